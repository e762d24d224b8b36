"""The amendments of logic: to change a vote, and to add, remove or replace a channel or a device.

``within`` holds the places of the ``in`` phrases of a statement. Without any, the change holds wherever the place is.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from rbd.model.building.amending.draft import WITH_PARTS, Block, Draft, Place
from rbd.model.common_causes.statements import conflicting_betas
from rbd.model.declarations import NetworkDeclaration, Reference, Setting, Values, VoteDeclaration
from rbd.model.names import fold


class Expression(NamedTuple):
    """New logic. It is a name alone, or the key of the first of some ``blocks``, whose keys are still provisional."""

    root: Reference
    blocks: tuple[Block, ...] = ()


class Voting(NamedTuple):
    """A MooN that a statement asks for, with values for that vote."""

    m: int
    n: int
    values: Values


def change_vote(place: Place, voting: Voting, within: Sequence[Place], draft: Draft) -> None:
    """Give a vote another M, or other values."""
    scope = draft.scope(within)
    for key in draft.split_off(_votes_at(draft, place, scope), scope):
        _reshape(draft, key, draft.vote(key).children, voting)


def add_channel(new: Expression, place: Place, voting: Voting | None, within: Sequence[Place], draft: Draft) -> None:
    """Add a child to a vote. The vote keeps its M, unless the statement gives another ``voting``."""
    scope = draft.scope(within)
    for key in draft.split_off(_votes_at(draft, place, scope), scope):
        vote = draft.vote(key)
        count = len(vote.children)
        if voting is None and vote.m == count > 1:
            message = (
                f"Every child of {place} must act, so say what the vote becomes, as in: as {count + 1}oo{count + 1}. "
                "To make one child redundant, add the channel beside that child."
            )
            raise draft.refuse(message, "voting_not_stated", place)
        children = (*vote.children, build_expression(draft, new, key))
        _reshape(draft, key, children, voting or Voting(vote.m, count + 1, {}))


def add_channels_beside(
    new: Sequence[Expression], place: Place, voting: Voting | None, within: Sequence[Place], draft: Draft
) -> None:
    """Put a new vote in the place of a tag or a block. That tag or block is the first channel of the vote."""
    for holder, key in _uses(draft, place, within):
        children = (Reference(key, place.location), *(build_expression(draft, item, holder) for item in new))
        vote = VoteDeclaration(draft.fresh_key(holder), False, 1, children, {}, draft.record.location)
        draft.put(vote)
        _reshape(draft, vote.key, children, voting or Voting(1, len(children), {}), is_new=True)
        _substitute(draft, holder, key, Reference(vote.key, vote.location))


def add_in_series(is_before: bool, new: Expression, place: Place, within: Sequence[Place], draft: Draft) -> None:
    """Add something that must also act, before or after a tag or a block."""
    for holder, key in _uses(draft, place, within):
        added, vote = build_expression(draft, new, holder), draft.vote(holder)
        if vote.series:
            index = draft.children(holder).index(key) + (not is_before)
            children = (*vote.children[:index], added, *vote.children[index:])
            draft.put(vote._replace(m=len(children), children=children))
            continue
        pair = (added, Reference(key, place.location)) if is_before else (Reference(key, place.location), added)
        series = VoteDeclaration(draft.fresh_key(holder), False, 2, pair, {}, draft.record.location, series=True)
        draft.put(series)
        _substitute(draft, holder, key, Reference(series.key, series.location))


def replace_child(place: Place, new: Expression, within: Sequence[Place], draft: Draft) -> None:
    """Put new logic in the place of a tag or a block. The new logic may hold that tag or block."""
    for holder, key in _uses(draft, place, within):
        child = build_expression(draft, new, holder)
        _substitute(draft, holder, key, child)
        if not new.blocks:
            draft.copies.append((key, child.name))  # What takes the place of a device is open to its common causes.
        draft.replacements.append((draft.under([key]), draft.under([child.name])))
        if not within:
            draft.removed.update(draft.under([key]))
            is_the_place = fold(key.removesuffix(WITH_PARTS)) == fold(str(place)).removesuffix(WITH_PARTS)
            if is_the_place and not new.blocks:
                draft.rename_in_scenarios(key, child.name)


def remove_child(
    whole_channel: bool, place: Place, voting: Voting | None, within: Sequence[Place], draft: Draft
) -> None:
    """Take a tag or a block out, or the ``whole_channel`` that holds it. A vote keeps its M as far as it can."""
    for holder, key in _uses(draft, place, within, whole_channel):
        vote = draft.vote(holder)
        children = tuple(child for child in vote.children if child.name != key)
        if not children:
            message = f"Nothing would be left of the block that holds {place}. Remove or replace that whole block."
            raise draft.refuse(message, "last_child_removed", place)
        if not within:
            draft.removed.update(draft.under([key]))
        if vote.series and voting is None:
            draft.put(vote._replace(m=len(children), children=children))
        else:
            _reshape(draft, holder, children, voting or Voting(min(vote.m, len(children)), len(children), {}))
        if len(children) == 1 and not vote.named:
            for outer in list(draft.parents[holder]):
                if children[0].name not in draft.children(outer):
                    _substitute(draft, outer, holder, children[0])


def add_function(name: Reference, logic: Expression, draft: Draft) -> None:
    """Define a further function, in which a workbook's tags stand with their parts."""
    key = draft.spelt(name.name)
    if draft.has(key):
        raise draft.refuse(f"The model already has a {key}. Choose another name.", "defined_twice", name)
    key = draft.declared.names.first(key)
    draft.extend_findings(key, lambda doubt: doubt.on_every_function)
    root = build_expression(draft, logic, key)
    draft.put(VoteDeclaration(key, True, 1, (root,), {}, name.location, series=True))
    if logic.blocks:
        draft.put(draft.blocks[root.name]._replace(key=key, named=True, location=name.location))
        draft.share_statements(root.name, key)


def remove_function(name: Reference, draft: Draft) -> None:
    """Remove a function with its requirement, its credit as a layer, and the tags that only this function uses."""
    key = draft.known(name)
    if key not in draft.blocks or draft.parents.get(key) or key in draft.on_pipes():
        raise draft.refuse(
            f"{key} is not a function. To take it out of a block, write: remove {key}", "no_function", name
        )
    draft.declared.requirements = [item for item in draft.declared.requirements if item.block != key]
    draft.drop_layers([key])
    draft.released[key] = None


def build_expression(draft: Draft, expression: Expression, holder: str) -> Reference:
    """Add the blocks of new logic that will stand in the block ``holder``, and return its root."""
    holders = draft.above([holder])
    keys: dict[str, str] = {}

    def resolved(child: Reference) -> Reference:
        if child.name in keys:
            return child._replace(name=keys[child.name])
        ending = fold(child.name + WITH_PARTS)
        is_in_own_channel = any(fold(key) == ending or fold(key).endswith(f"/{ending}") for key in holders)
        return child._replace(name=draft.spelt(child.name) if is_in_own_channel else draft.with_parts(child.name))

    for block in expression.blocks:
        keys[block.key] = draft.fresh_key(holder)
        draft.put(VoteDeclaration(keys[block.key], False, 1, (), {}))  # This reserves the key.
    for block in expression.blocks:
        key = keys[block.key]
        if isinstance(block, VoteDeclaration):
            draft.put(block._replace(key=key, named=False, children=tuple(map(resolved, block.children))))
        else:
            draft.put(with_known_junctions(draft, block)._replace(key=key, named=False))
        state_values(draft, key, block.values)
    return resolved(expression.root)


def with_known_junctions(draft: Draft, network: NetworkDeclaration) -> NetworkDeclaration:
    """Return a network whose ends are spelt as the pipes spell them."""
    sources, sinks = (
        tuple(end._replace(name=draft.declared.junctions.first(end.name)) for end in ends)
        for ends in (network.sources, network.sinks)
    )
    return network._replace(sources=sources, sinks=sinks)


def state_values(draft: Draft, key: str, values: Values) -> None:
    """Give values to one vote or network. They also win over an earlier ``set`` on a block that holds the vote."""
    block, declared = draft.blocks[key], draft.declared
    own = {name: replace(value, owner=key) for name, value in values.items()}
    replaced = (block.values[name] for name in own if block.values.get(name, values[name]) is not values[name])
    draft.record = draft.record._replace(replaced=(*draft.record.replaced, *replaced))
    for name, value in own.items():
        if any(setting.value.parameter == name for setting in declared.settings):
            declared.settings.append(
                Setting(draft.record.text, (key,), value, on_node=True, is_stated=True, alone=True)
            )
    draft.put(block._replace(values={**block.values, **own}))


def _votes_at(draft: Draft, place: Place, scope: Sequence[str] | None) -> list[str]:
    keys = draft.find(place, scope)
    if not all(isinstance(draft.blocks.get(key), VoteDeclaration) and not key.endswith(WITH_PARTS) for key in keys):
        message = (
            f"{place} is not a vote. Name the vote, or write vote({place}) for the lowest vote that holds {place}."
        )
        raise draft.refuse(message, "place_is_no_vote", place)
    return keys


def _uses(draft: Draft, place: Place, within: Sequence[Place], whole_channel: bool = False) -> list[tuple[str, str]]:
    """Return each use of a place, as the key of the vote that holds the place and the key of the child."""
    scope = draft.scope(within)
    for key in draft.find(place, scope):
        _give_a_holder(draft, key, place, scope)
    inside = None if scope is None else set(draft.under(scope))

    def uses_of(keys: Sequence[str]) -> list[tuple[str, str]]:
        return [(holder, key) for key in keys for holder in draft.parents[key] if inside is None or holder in inside]

    uses = uses_of([_own_logic(draft, key, scope) for key in draft.find(place, scope)])
    if whole_channel:
        reached = list(uses)
        for holder, _ in reached:
            if draft.vote(holder).series:
                reached += (use for use in uses_of([holder]) if use not in reached)
        uses = [use for use in reached if not draft.vote(use[0]).series]
    if not uses:
        message = f"{place} is in no {'vote' if whole_channel else 'block'}, so there is nothing to change."
        raise draft.refuse(message, "place_not_found", place)
    before = [(holder, draft.children(holder).index(key)) for holder, key in uses]
    holders = draft.split_off([holder for holder, _ in uses], scope)
    return [(holder, draft.children(holder)[index]) for holder, (_, index) in zip(holders, before, strict=True)]


def _is_outermost(draft: Draft, key: str, scope: Sequence[str] | None) -> bool:
    return key in draft.blocks and (key in (scope or ()) or not (draft.parents.get(key) or key in draft.on_pipes()))


def _own_logic(draft: Draft, key: str, scope: Sequence[str] | None) -> str:
    """Return the child that stands for a place. For a whole function, that is the only child of the function."""
    return draft.children(key)[0] if _is_outermost(draft, key, scope) else key


def _give_a_holder(draft: Draft, key: str, place: Place, scope: Sequence[str] | None) -> None:
    """Make a function's own logic, or an item on a pipe, the child of a series, to change it like any child."""
    declared, at = draft.declared, draft.record.location
    if draft.part_of_type(key) and not draft.parents.get(key):
        message = f"{key} is a part of a type, and all tags of that type have this part. Change the type of the tag."
        raise draft.refuse(message, "part_of_a_type", place)
    if _is_outermost(draft, key, scope):
        if len(draft.children(key)) != 1:
            block = draft.blocks[key]
            inner = block._replace(key=draft.fresh_key(key), named=False)
            draft.put(inner)
            draft.put(
                VoteDeclaration(key, block.named, 1, (Reference(inner.key, at),), {}, block.location, series=True)
            )
    elif scope is None and key in draft.on_pipes():
        holder = declared.names.unique(f"{key.removesuffix(WITH_PARTS)}/group")
        draft.put(VoteDeclaration(holder, True, 1, (Reference(key, at),), {}, at, series=True))
        declared.pipes = [
            pipe._replace(items=tuple(holder if item == key else item for item in pipe.items))
            for pipe in declared.pipes
        ]


def _substitute(draft: Draft, holder: str, old: str, new: Reference) -> None:
    _take_over_common_cause(draft, holder)
    vote = draft.vote(holder)
    draft.put(vote._replace(children=tuple(new if child.name == old else child for child in vote.children)))


def _reshape(draft: Draft, key: str, children: tuple[Reference, ...], voting: Voting, is_new: bool = False) -> None:
    """Give a vote its new children and its new voting, which must fit each other."""
    if voting.n != len(children):
        message = f"The vote would have {len(children)} children, so it cannot be a {voting.m}oo{voting.n}."
        raise draft.refuse(message, "wrong_number_of_children", key)
    if not is_new:
        _take_over_common_cause(draft, key)
        old = draft.vote(key)
        draft.note_earlier("series" if old.series else f"{old.m}oo{len(old.children)}")
    if "beta" in voting.values:
        _refuse_lower_beta(draft, key, children, voting.values["beta"].number)
    vote = draft.vote(key)
    is_series = len(children) == 1 or (vote.series and voting.m == voting.n and not voting.values)
    values, is_assembly = {} if is_series else vote.values, vote.assembly and is_series
    draft.put(vote._replace(m=voting.m, children=children, values=values, series=is_series, assembly=is_assembly))
    state_values(draft, key, voting.values)
    if "beta" in voting.values:
        causes, members = draft.declared.causes, {child.name for child in children}
        for index, statement in enumerate(causes):
            if {member.name for member in statement.members} == members:
                causes[index] = statement._replace(beta=draft.vote(key).values["beta"])


def _refuse_lower_beta(draft: Draft, key: str, children: Sequence[Reference], beta: float) -> None:
    """Refuse to lower a ``beta(...)`` statement through one vote, because the statement acts in other votes too."""
    for statement in draft.declared.causes:
        names = [member.name for member in statement.members]
        if set(names) == {child.name for child in children} and beta < statement.beta.number:
            stated = f"beta({', '.join(names)})"
            message = (
                f"{stated} is higher, and acts in every function that holds two of its members. "
                f"To lower it for all of them, first write: set {stated} = ...%"
            )
            raise draft.refuse(message, "shared_beta_lowered", key)


def _take_over_common_cause(draft: Draft, key: str) -> None:
    """Make a ``beta(...)`` over exactly the children of a vote the beta of that vote, so that new children share it."""
    vote, children = draft.vote(key), set(draft.children(key))
    for statement in list(draft.declared.causes):
        if not vote.series and {member.name for member in statement.members} == children:
            draft.declared.problems += conflicting_betas(vote.values.get("beta"), statement)
            draft.put(vote._replace(values={"beta": statement.beta, **vote.values}))
            holders_by_child = [set(draft.above([child])) - {child} for child in children]
            above_vote = set(draft.above([key]))
            elsewhere = [holders - above_vote for holders in holders_by_child]
            members_meet_elsewhere = sum(map(len, elsewhere)) > len(set().union(*elsewhere))
            if not members_meet_elsewhere and children.isdisjoint(draft.on_pipes()):
                draft.declared.causes.remove(statement)
