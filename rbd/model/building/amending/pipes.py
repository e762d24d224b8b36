"""The amendments of piping: to add or remove a pipe or a valve, and to change a network."""

from __future__ import annotations

from collections.abc import Sequence

from rbd.model.building.amending.draft import WITH_PARTS, Draft, Place
from rbd.model.building.amending.logic import state_values, with_known_junctions
from rbd.model.declarations import NetworkDeclaration, Reference
from rbd.model.names import fold
from rbd.model.nodes import Pipe


def add_pipe(pipe: Pipe, draft: Draft) -> None:
    """Add a pipe, on which a workbook's tags stand with their parts."""
    start, end = map(draft.declared.junctions.first, (pipe.start, pipe.end))
    valves = [
        (draft.with_parts(tag) if earns_credit else draft.declared.names.first(tag), earns_credit)
        for tag, earns_credit in pipe.valves
    ]
    draft.declared.pipes.append(Pipe.with_valves(start, end, pipe.one_way, valves, pipe.location))


def remove_pipe(wanted: Pipe, draft: Draft) -> None:
    """Remove the pipe between two junctions. Where several pipes join them, the valves must say which is meant."""

    def ends(pipe: Pipe) -> list[str]:
        names = [fold(pipe.start), fold(pipe.end)]
        return names if wanted.one_way else sorted(names)

    def valves(pipe: Pipe) -> set[str]:
        return {fold(item).removesuffix(WITH_PARTS) for item in pipe.items}

    between = [pipe for pipe in draft.declared.pipes if ends(pipe) == ends(wanted)]
    alike = [pipe for pipe in between if valves(pipe) == valves(wanted)]
    bracketed = {fold(tag) for _, tag in wanted.without_credit}
    found = [pipe for pipe in alike if bracketed <= {fold(tag) for _, tag in pipe.without_credit}]
    found = found or ([] if wanted.valves else between)
    if not found:
        others = f" Between these junctions there is: {'; '.join(map(str, between))}" if between else ""
        raise draft.refuse(f"The model has no pipe {wanted}.{others}", "unknown_pipe", str(wanted))
    if len(found) > 1 and valves(found[0]) != valves(wanted):
        message = f"Several pipes join these junctions. Name the valves too, as in: remove pipe {found[0]}"
        raise draft.refuse(message, "ambiguous_pipe", str(wanted))
    draft.note_earlier(f"pipe {found[0]}")
    draft.declared.pipes.remove(found[0])
    _take_off_pipes(draft, found[0].items)


def add_valve(is_in_line: bool, new: Reference, existing: Reference, draft: Draft) -> None:
    """Put a valve in line with another valve, or on a pipe of its own that goes round that one valve."""
    spellings, added = _spellings_on_pipes(draft, existing), (draft.with_parts(new.name), True)
    pipes = []
    for pipe in draft.declared.pipes:
        valves = pipe.valves
        index = next((index for index, (tag, _) in enumerate(valves) if tag in spellings), None)
        if index is None:
            pipes.append(pipe)
            continue
        if any(tag in (added[0], draft.spelt(new.name)) for tag, _ in valves):
            raise draft.refuse(f"{new.name} is already on this pipe.", "item_twice_on_pipe", new)
        before, old, after = valves[:index], valves[index], valves[index + 1 :]
        if is_in_line:
            pipes.append(_holding(pipe, [*before, old, added, *after]))
            continue
        inlet = draft.declared.junctions.unique(f"{existing.name}.in") if before else pipe.start
        outlet = draft.declared.junctions.unique(f"{existing.name}.out") if after else pipe.end
        pipes += [_holding(pipe._replace(end=inlet), before)] if before else []
        pipes.append(_holding(pipe._replace(start=inlet, end=outlet), [old]))
        pipes.append(Pipe.with_valves(inlet, outlet, pipe.one_way, [added], new.location))
        pipes += [_holding(pipe._replace(start=outlet), after)] if after else []
    draft.declared.pipes = pipes


def remove_valve(valve: Reference, draft: Draft) -> None:
    """Take a valve off its pipe. The pipe stays, and is open at that place."""
    spellings = _spellings_on_pipes(draft, valve)
    draft.declared.pipes = [
        _holding(pipe, [(tag, earns_credit) for tag, earns_credit in pipe.valves if tag not in spellings])
        for pipe in draft.declared.pipes
    ]
    _take_off_pipes(draft, spellings)


def set_credit(earns_credit: bool, valve: Reference, draft: Draft) -> None:
    """Give a valve credit, or take its credit away, on every pipe that has the valve. The valve is still drawn."""
    name, spellings = draft.spelt(valve.name), _spellings_on_pipes(draft, valve)
    new = (draft.with_parts(name) if earns_credit else name, earns_credit)
    draft.declared.pipes = [
        _holding(pipe, [new if tag in spellings else (tag, had_credit) for tag, had_credit in pipe.valves])
        for pipe in draft.declared.pipes
    ]
    if not earns_credit:
        _take_off_pipes(draft, spellings)


def _take_off_pipes(draft: Draft, items: Sequence[str]) -> None:
    """Record that some items have left the piping. All functions share the piping, so that holds for the plant."""
    draft.released.update(dict.fromkeys(items))
    draft.removed.update(draft.under(items))


def _holding(pipe: Pipe, valves: Sequence[tuple[str, bool]]) -> Pipe:
    """Return the same pipe with other valves. Each valve is a tag, and whether the valve earns credit."""
    return Pipe.with_valves(pipe.start, pipe.end, pipe.one_way, valves, pipe.location)


def _spellings_on_pipes(draft: Draft, valve: Reference) -> tuple[str, str]:
    """Return the name of a valve without its parts and with them. Refuse a valve that is on no pipe."""
    on_pipes = {tag for pipe in draft.declared.pipes for tag, _ in pipe.valves}
    name = draft.spelt(valve.name)
    if name not in on_pipes:
        name = draft.known(valve)
    spellings = name, draft.spelt(name + WITH_PARTS)
    if on_pipes.isdisjoint(spellings):
        message = f"{name} is not on any pipe. Name a valve that a pipe holds."
        raise draft.refuse(message, "valve_not_on_pipe", valve)
    return spellings


def change_network(place: Place, new: NetworkDeclaration, within: Sequence[Place], draft: Draft) -> None:
    """Give a network other ends, or other values. It keeps the values that the statement does not give."""
    scope, new = draft.scope(within), with_known_junctions(draft, new)
    for key in draft.split_off(draft.find(place, scope), scope):
        old = draft.blocks.get(key)
        if not isinstance(old, NetworkDeclaration):
            message = f"{place} is not a network. To put a network in its place, write: replace {place} with ..."
            raise draft.refuse(message, "place_is_no_network", place)
        sources, sinks = (", ".join(end.name for end in ends) for ends in (old.sources, old.sinks))
        draft.note_earlier(f"{old.goal}([{sources}], [{sinks}])")
        draft.put(old._replace(goal=new.goal, sources=new.sources, sinks=new.sinks))
        state_values(draft, key, new.values)
