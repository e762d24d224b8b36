"""From declarations and settings to a validated model, with all its errors reported at once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from types import MappingProxyType

from rbd.errors import ModelError, Problem
from rbd.memory import without_collecting
from rbd.model.beta_factors import outside_table
from rbd.model.causes import excess_problems, stated_twice, vote_cause
from rbd.model.declarations import Declarations, Setting, Values, VoteDeclaration
from rbd.model.doubts import doubts_of
from rbd.model.inheritance import Inheritance
from rbd.model.model import Model
from rbd.model.names import fold, suggestion
from rbd.model.nodes import Cause, Component, Node, Vote
from rbd.model.outline import Outline
from rbd.model.parameters import LINKED
from rbd.model.parts import COUNTED_ONCE
from rbd.model.review import review
from rbd.model.scope import missing_data
from rbd.model.traversal import children_first
from rbd.notices import Notice, grouped

_OF_A_CHANNEL = {"proof_test", "test_offset", "pst", "mission", "mttr", "mrt"}


@without_collecting()
def build(declared: Declarations, settings: Sequence[Setting] = (), *, require_data: bool = False) -> Model:
    """Components without failure data are an error only if ``require_data`` is set."""
    outline = Outline(declared)
    builder = _Builder(outline, tuple(settings))
    model = builder.model({**outline.used, **outline.votes}, outline.functions, require_data)
    _check_confidence(model)
    nodes = model.nodes.values()
    components, votes = [n for n in nodes if isinstance(n, Component)], [n for n in nodes if isinstance(n, Vote)]
    model = replace(model, doubts=(*doubts_of(components, votes, model.causes), *builder.inheritance.doubts()))
    notices = [*outline.notices, *review(model), *builder.inheritance.notices(), *builder.parts_left_out()]
    return replace(model, warnings=grouped(notices))


def _check_confidence(model: Model) -> None:
    message = (
        "{} has no uncertain input, so a confidence says nothing. "
        "State an error_factor, or failures and a service_time."
    )
    problems = [
        Problem(message.format(key), need.values["confidence"].location)
        for key, need in model.requirements.items()
        if "confidence" in need.values and not model.scope(key).is_uncertain
    ]
    if problems:
        raise ModelError(problems)


def revised(model: Model, block: str, settings: Sequence[Setting]) -> Model:
    """One block of a model under further settings, at the cost of that block alone.

    Its warnings are only those about what the settings do not reach.
    """
    builder = _Builder(model.outline, (*model.settings, *settings))
    variant = builder.model(model.scope(block).order, (block,), require_data=True)
    return replace(variant, warnings=(*builder.inheritance.unfollowed(), *builder.parts_left_out()))


class _Builder:
    def __init__(self, outline: Outline, settings: tuple[Setting, ...]) -> None:
        self.outline = outline
        self.declared = outline.declared
        self.settings = settings
        self.problems = list(outline.problems)
        self.inheritance = Inheritance(settings)
        self.stated = dict(outline.stated)
        self.default_levels: list[Values] = [self.declared.defaults]
        self.type_levels: dict[str, list[Values]] = defaultdict(list)
        self.node_levels: dict[str, list[Values]] = defaultdict(list)
        for setting in settings:
            self._apply(setting)

    def model(self, keys: Iterable[str], functions: tuple[str, ...], require_data: bool) -> Model:
        votes = self.outline.votes
        nodes: dict[str, Node] = {key: self._vote(votes[key]) if key in votes else self._component(key) for key in keys}
        self.problems += self.inheritance.problems
        if require_data:
            self.problems += missing_data(node for node in nodes.values() if isinstance(node, Component))
        causes = tuple(
            Cause(tuple(member.name for member in members), beta, beta, beta)
            for members, beta in self.stated.values()
            if beta.number
        )
        model = Model(MappingProxyType(nodes), functions, causes, (), self.outline, self.settings)
        self.problems += excess_problems(nodes, causes, (model.scope(key).causes for key in functions))
        if self.problems:
            raise ModelError(self.problems)
        return model

    def parts_left_out(self) -> list[Notice]:
        """In a workbook, the rows that are "part of" a tag are tested with it, but a setting on the tag misses them."""
        names = self.declared.names
        tags = {
            names.get(fold(tag), tag): None
            for setting in self.settings
            for tag in setting.targets
            if setting.value.parameter in _OF_A_CHANNEL and not setting.on_node and fold(f"{tag}/all") in names
        }
        return [Notice(f"{tag} is set without its parts. Set {tag}/all to reach them.") for tag in tags]

    def _apply(self, setting: Setting) -> None:
        """Put a setting in front of the values that it overrides. A later one wins."""
        outline, value = self.outline, setting.value
        level = {value.parameter: value}
        names = [self.declared.names.get(fold(target), target) for target in setting.targets]
        if not names:
            self.default_levels.insert(0, level)
            return
        if len(names) > 1:
            self._apply_to_cause(setting, frozenset(names))
            return
        name, kind = names[0], self.declared.type_names.get(fold(names[0]))
        is_node = name in outline.wholes or name in outline.votes or name in outline.used or name in outline.components
        if is_node and kind in outline.types and not setting.on_node:
            message = f"{name} is both a type and a block or tag. Rename one of them to set it."
            self.problems.append(Problem(message, value.location))
        elif is_node:
            under = dict.fromkeys(children_first([name], outline.children))
            for key in under:
                if self._takes(key, value.parameter, under):
                    self.node_levels[key].insert(0, level)
        elif kind in outline.types:
            self.type_levels[kind].insert(0, level)
        else:
            hint = suggestion(name, [*outline.types, *outline.votes, *outline.used])
            message = f"The model has no type, component or block named {name}.{hint}"
            self.problems.append(Problem(message, value.location))

    def _takes(self, key: str, parameter: str, tags: Collection[str]) -> bool:
        """What counts once goes to one part of each of some tags."""
        part = self.outline.parts.get(key) if parameter in COUNTED_ONCE else None
        return part is None or all(parameter in names for tag, names in part.takes_once.items() if tag in tags)

    def _around(self, tag: str) -> Iterator[Values]:
        """What reaches a part from its tag, and from that tag's type."""
        part = self.outline.parts[tag]
        for level in part.levels:
            settings = self.type_levels.get(level.type or "", ())
            yield from (item for item in settings if all(self._takes(tag, name, part.takes_once) for name in item))
            if level.for_all_parts:
                self.inheritance.for_all_parts.update(level.values.values())
            yield level.values

    def _apply_to_cause(self, setting: Setting, members: frozenset[str]) -> None:
        statement = self.stated.get(members)
        if statement is None:
            message = "The model has no beta(...) statement with these members to change."
            self.problems.append(Problem(message, setting.value.location))
            return
        level = {"beta": setting.value}
        self.inheritance.account([setting.value], level, [level, {"beta": statement.beta}])
        self.stated[members] = statement._replace(beta=setting.value)

    def _component(self, tag: str) -> Component:
        declaration = self.outline.components.get(tag)
        levels = list(self.node_levels.get(tag, ()))
        if declaration is None:
            return self.inheritance.component(tag, levels + self.default_levels, None, self.outline.used[tag])
        levels.append(declaration.values)
        if tag in self.outline.parts:
            levels += self._around(tag)
        kind = declaration.type.name if declaration.type else None
        if kind is not None:
            if kind not in self.outline.types:
                return Component(tag, "pfd", {}, kind, declaration.location)  # already reported as unknown
            levels += [*self.type_levels.get(kind, ()), self.outline.types[kind]]
        return self.inheritance.component(tag, levels + self.default_levels, kind, declaration.location)

    def _vote(self, vote: VoteDeclaration) -> Vote:
        children = tuple(child.name for child in vote.children)
        series = vote.series or len(children) == 1
        overrides = self.node_levels.get(vote.key, [])
        levels = [*overrides, vote.values, *self.default_levels]
        members = frozenset(children) if self.stated and not series else frozenset()
        if members in self.stated:  # one set of members is one cause
            self.problems += stated_twice(vote.values.get("beta"), self.outline.stated[members])
            levels.insert(len(overrides), {"beta": self.stated[members].beta})
        description = "" if vote.named else self.outline.description(vote)
        label = vote.key if vote.named else f"the vote {description}"
        values = self.inheritance.vote(label, levels, takes_parameters=not series, is_derived=vote.network is not None)
        if fault := outside_table(vote.m, len(children), values):
            self.problems.append(Problem(fault, vote.location))
        if members in self.stated:
            self.stated[members] = self.stated[members]._replace(beta=values["beta"])
        if vote.network and not series and "causes" not in values:
            values = MappingProxyType({**values, "causes": LINKED})
        cause = vote_cause(vote.key, vote.m, children, values)
        return Vote(
            vote.key,
            vote.named,
            vote.m,
            children,
            values,
            series,
            cause,
            vote.mesh,
            vote.location,
            description,
            vote.network,
            vote.assembly,
            vote.type,
        )
