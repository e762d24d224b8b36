"""From ``isolate`` and ``connect`` over pipes to flat votes, and meshes for what does not reduce."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import count

import networkx as nx

from rbd.errors import ModelError, Problem
from rbd.model.declarations import Declarations, NetworkDeclaration, Reference, VoteDeclaration
from rbd.model.names import suggestion
from rbd.model.nodes import Mesh, Pipe
from rbd.model.piping.reduction import Group, Valve, reduce_network
from rbd.model.piping.routes import Run, flow_graph, on_routes, renamed
from rbd.notices import Notice, listing


def derive_votes(
    declared: Declarations, problems: list[Problem], notices: list[Notice]
) -> tuple[list[VoteDeclaration], dict[str, list[Pipe]]]:
    """Every block as votes, in the order of the declarations, and the loose branches of each network."""
    plant = _Plant(declared)
    problems += _repeated(declared.pipes)
    votes: list[VoteDeclaration] = []
    for block in declared.blocks:
        if isinstance(block, VoteDeclaration):
            votes.append(block)
            continue
        try:
            votes += plant.votes(block)
        except ModelError as error:
            problems += error.problems
            votes.append(VoteDeclaration(block.key, block.named, 1, (), {}, block.location))
    notices += plant.unused()
    return votes, plant.loose_branches()


def _repeated(pipes: Sequence[Pipe]) -> Iterator[Problem]:
    """A pasted line would turn one flat vote into nested ones, and so multiply betas."""
    first: dict[tuple[frozenset[str], ...], Pipe] = {}
    for pipe in pipes:
        other = first.setdefault((frozenset([pipe.start, pipe.end]), frozenset(pipe.items)), pipe)
        is_return = pipe.one_way and other.one_way and pipe.start != other.start
        if pipe.items and other is not pipe and not is_return:
            yield Problem(f"This pipe repeats the one at {other.location}. Remove it, or mend its tags.", pipe.location)


class _Plant:
    def __init__(self, declared: Declarations) -> None:
        self.declared = declared
        self.pipes = declared.pipes
        graph = nx.Graph((pipe.start, pipe.end) for pipe in self.pipes)
        self._system_of = {name: index for index, names in enumerate(nx.connected_components(graph)) for name in names}
        self._systems: dict[int, list[Run]] = {}
        for index, pipe in enumerate(self.pipes):
            self._systems.setdefault(self._system_of[pipe.start], []).append(Run(index, pipe))
        self._routes: dict[str, set[int]] = defaultdict(set)
        """The pipes that each network uses."""
        self._ends: set[str] = set()
        self._keys = {block.key for block in declared.blocks}

    def votes(self, network: NetworkDeclaration) -> list[VoteDeclaration]:
        runs, source, sink = self._between_ends(network)
        runs = on_routes(runs, source, sink)
        if not runs:
            raise ModelError.at(
                network.location,
                f"There is no route from {source} to {sink}. Check the junctions' spelling and the one-way pipes.",
            )
        self._routes[network.key].update(run.position for run in runs if not run.pipe.items)
        top = reduce_network(_without_open_pipes(runs, source, sink, network), source, sink)
        return list(self._declare(network, top))

    def _between_ends(self, network: NetworkDeclaration) -> tuple[list[Run], str, str]:
        """The pipes that hang together with a network's ends, with each list of ends as one junction."""
        ends = (*network.sources, *network.sinks)
        problems = [
            Problem(f"No pipe has a junction named {name}.{suggestion(name, self._system_of)}", at)
            for name, at in ends
            if name not in self._system_of
        ]
        sources, sinks = ([end.name for end in side] for side in (network.sources, network.sinks))
        problems += [
            Problem(f"{name} stands at both ends, so there is a route with no valve.", at)
            for name, at in network.sinks
            if name in sources
        ]
        if problems:
            raise ModelError(problems)
        self._ends.update(sources, sinks)
        runs = sorted(run for system in {self._system_of[end.name] for end in ends} for run in self._systems[system])
        source, sink = " or ".join(sources), " or ".join(sinks)
        return renamed(runs, dict.fromkeys(sources, source) | dict.fromkeys(sinks, sink)), source, sink

    def _declare(self, network: NetworkDeclaration, top: Group | Valve) -> Iterator[VoteDeclaration]:
        owner = network.key if network.named else self.declared.owner_of(network.key)
        fresh = (self.declared.fresh_key(owner, number) for number in count(1))
        keys = (key for key in fresh if key not in self._keys)
        pending = [(network.key, top if isinstance(top, Group) else Group("line", [top]))]
        while pending:
            key, group = pending.pop()
            children: dict[str, Reference] = {}
            nested = []
            for member in group.in_order():
                if isinstance(member, Valve):
                    self._routes[network.key].add(member.position)
                    children.setdefault(member.item, Reference(member.item, self.pipes[member.position].location))
                else:
                    inner = next(keys)
                    self._keys.add(inner)
                    children[inner] = Reference(inner, network.location)
                    nested.append((inner, member))
            pending += reversed(nested)
            mesh = Mesh(network.goal, *group.ends, tuple(run.pipe for run in group.runs)) if group.runs else None
            one_is_enough = mesh or (group.kind == "line") == (network.goal == "isolate")
            m = 1 if one_is_enough else len(children)
            named = network.named and key == network.key
            members = tuple(children.values())
            yield VoteDeclaration(
                key, named, m, members, network.values, network.location, mesh=mesh, network=network.key
            )

    @cached_property
    def _dropped(self) -> list[Pipe]:
        used = set().union(*self._routes.values())
        return [pipe for index, pipe in enumerate(self.pipes) if index not in used] if self._ends else []

    @cached_property
    def _dead_ends(self) -> list[str]:
        sole = _sole_neighbours(self.pipes) - self._ends
        return [name for name in dict.fromkeys(end for pipe in self.pipes for end in pipe[:2]) if name in sole]

    def loose_branches(self) -> dict[str, list[Pipe]]:
        """For each network, the unused pipes that leave its routes towards a dead end. Any could be a leak path."""
        if not self._dropped:
            return {}
        junctions = {
            key: {end for index in used for end in self.pipes[index][:2]} for key, used in self._routes.items()
        }
        passed = set().union(*junctions.values())
        # Unused pipes hang together only through the junctions that no route passes.
        graph = nx.Graph()
        graph.add_nodes_from(self._dropped)
        graph.add_edges_from((pipe, end) for pipe in self._dropped for end in pipe[:2] if end not in passed)
        leaving: dict[str, set[Pipe]] = defaultdict(set)
        dead_ends = set(self._dead_ends)
        for branch in nx.connected_components(graph):
            pipes = [item for item in branch if isinstance(item, Pipe)]
            roots = {end for pipe in pipes for end in pipe[:2] if end in passed}
            if len(branch) > len(pipes) and (len(roots) == 1 or not dead_ends.isdisjoint(branch)):
                for pipe in pipes:
                    for end in roots.intersection(pipe[:2]):
                        leaving[end].add(pipe)
        place = {pipe: index for index, pipe in enumerate(self._dropped)}
        found = {
            key: {pipe for end in ends & leaving.keys() for pipe in leaving[end]} for key, ends in junctions.items()
        }
        return {key: sorted(pipes, key=place.__getitem__) for key, pipes in found.items() if pipes}

    def unused(self) -> list[Notice]:
        if not self._dropped:
            return []
        dropped, dead_ends = self._dropped, self._dead_ends
        text = "Pipes on no route, or bypassed, are left out; a misspelt junction can hide a leak path"
        notices = [Notice(text, [f"[{pipe}]" for pipe in dropped])]
        return notices + ([Notice("Dead-end junctions", dead_ends)] if dead_ends else [])


def _sole_neighbours(pipes: Sequence[Pipe]) -> set[str]:
    """Junctions that flow cannot pass through: with one neighbour, no way in, or no way out."""
    graph = flow_graph(pipes)
    return {
        name
        for name in graph
        if not graph.pred[name] or not graph.succ[name] or len({*graph.pred[name], *graph.succ[name]} - {name}) < 2
    }


def _without_open_pipes(runs: list[Run], source: str, sink: str, network: NetworkDeclaration) -> list[Run]:
    """Junctions that pipes with no valve tie together are one junction."""
    bare = flow_graph(run.pipe for run in runs if not run.pipe.items)
    bare.add_nodes_from([source, sink])
    if nx.has_path(bare, source, sink):
        route = listing(nx.shortest_path(bare, source, sink), 20).replace(", ", " -> ")
        raise ModelError.at(network.location, f"The route {route} has no valve, so it is always open.")
    same = {name: min(names) for names in nx.strongly_connected_components(bare) for name in names}
    same |= dict.fromkeys([source, *nx.descendants(bare, source)], source)
    same |= dict.fromkeys([sink, *nx.ancestors(bare, sink)], sink)
    return renamed(runs, same)
