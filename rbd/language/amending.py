"""Writes the amendments that make a change to a model, for the programs that propose or draw such changes.

Most functions return lines to add at the end of the model's text. ``rbd.loading.with_statements`` tries them out.

A ``key`` is a key of ``model.nodes``. ``function`` is the function in which the change holds, and None means
everywhere. What stands on a pipe always changes everywhere. ``values`` maps parameters to texts with their units, and
``logic`` is an expression of the language.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path
from string import ascii_uppercase
from types import MappingProxyType
from typing import NamedTuple

from rbd.errors import ModelError, UsageError
from rbd.files import TABLE_ENDINGS, PathLike
from rbd.language.quantities import read_value, write_value
from rbd.language.spelling import quoted, spelt
from rbd.language.statements.piping import pipe_statement
from rbd.language.writing import written_parameters
from rbd.model.building.amending.draft import WITH_PARTS, Place
from rbd.model.declarations import NetworkDeclaration, Setting
from rbd.model.model import Model
from rbd.model.names import fold
from rbd.model.nodes import Pipe, Vote
from rbd.model.parameters import CRITERIA, PARAMETERS, ROLES, Parameter
from rbd.model.traversal import children_first

Texts = Mapping[str, str]
_NO_VALUES: Texts = MappingProxyType({})
_WORDS_OF_SENTENCES = frozenset(["default", "type", "beside", "channel", "pipe", "valve", "function", "requirement"])


def name_text(name: str) -> str:
    """Spell a name for an amendment. A workbook's tag stands for its whole channel there."""
    name = name.removesuffix(WITH_PARTS)
    return quoted(name) if name.lower() in _WORDS_OF_SENTENCES else spelt(name)


def written_values(values: Texts, known: Mapping[str, Parameter] = PARAMETERS) -> dict[str, str]:
    """Check each value, and write it so that no typed sign can end the statement."""
    written = {}
    for name, text in values.items():
        value = read_value(known[name], text)
        is_plain = text.isascii() and text.isprintable() and not value.word and not set(text) & set('",()#')
        written[name] = text.strip() if is_plain else write_value(known[name], value.number, value.word)
    return written


def assignments(values: Texts, known: Mapping[str, Parameter] = PARAMETERS) -> list[str]:
    """Write each value as ``name = value``."""
    return [f"{name} = {text}" for name, text in written_values(values, known).items()]


def call(head: str, items: Sequence[str]) -> str:
    """Write a word with some items in brackets, or the word alone if there are no items."""
    return f"{head}({', '.join(items)})" if items else head


# Values, types and requirements


def set_values(model: Model, name: str, values: Texts, of_type: bool = False) -> list[str]:
    """Override values of a tag, a part, a named block or a type. For a vote without a name, use ``change_vote``."""
    is_ambiguous = of_type and fold(name) in model.declarations.names
    target = spelt(name) if name.endswith(WITH_PARTS) else name_text(name)
    return [f"set {'type ' * is_ambiguous}{call(target, assignments(values))}"]


def set_defaults(role_or_kind: str, values: Texts) -> list[str]:
    """Change the defaults for a role or a kind, or the plain defaults if ``role_or_kind`` is empty."""
    target = f"{role_or_kind}s" if role_or_kind in ROLES else quoted(role_or_kind)
    return [f"set {call(f'default for {target}' if role_or_kind else 'default', assignments(values))}"]


def change_type(tag: str, type_name: str) -> list[str]:
    """Give a tag or a part another type."""
    return [f"change type of {name_text(tag)} to {spelt(type_name)}"]


def change_requirement(model: Model, function: str, values: Texts) -> list[str]:
    """Give a function exactly these criteria. With no criteria, remove its requirement."""
    old = model.requirements.get(function)
    lines = [f"remove requirement of {spelt(function)}"] if old and not values.keys() >= old.values.keys() else []
    return lines + ([f"change requirement of {call(spelt(function), assignments(values, CRITERIA))}"] if values else [])


# Logic


def change_vote(model: Model, function: str | None, key: str, m: int, values: Texts = _NO_VALUES) -> list[str]:
    """Give a vote another M or other values. For a vote that piping gives, change the values of its whole network."""
    vote = model.nodes[key]
    if isinstance(vote, Vote) and vote.network:
        network = _network(model, vote.network)
        sources, sinks = ([end.name for end in ends] for ends in (network.sources, network.sinks))
        return change_network(model, function, network.key, sources, sinks, values)
    place, within = _place(model, function, key)
    return [f"change {place} to {call(f'{m}oo{len(vote.children)}', assignments(values))}{within}"]


def add_channel(
    model: Model, function: str | None, key: str, logic: str, m: int | None = None, values: Texts = _NO_VALUES
) -> list[str]:
    """Add a child to a vote, which then needs ``m`` of its children. By default it keeps its M."""
    vote, (place, within) = model.nodes[key], _place(model, function, key)
    assert isinstance(vote, Vote)
    voting = call(f"{m or vote.m}oo{len(vote.children) + 1}", assignments(values))
    return [f"add channel {logic} to {place} as {voting}{within}"]


def add_channel_beside(
    model: Model,
    function: str | None,
    key: str,
    logic: str,
    m: int = 1,
    values: Texts = _NO_VALUES,
    others: Sequence[str] = (),
) -> list[str]:
    """Make a tag or a block the first channel of a new vote, which also has ``logic`` and any ``others``."""
    place, within = _place(model, function, key)
    voting = call(f"{m}oo{2 + len(others)}", assignments(values))
    return [f"add channel {', '.join([logic, *others])} beside {place} as {voting}{within}"]


def add_in_series(model: Model, function: str | None, key: str, logic: str, before: bool = False) -> list[str]:
    """Add something that must also act, after or ``before`` a tag or a block."""
    place, within = _place(model, function, key)
    return [f"add {logic} in series {'before' if before else 'after'} {place}{within}"]


def remove(model: Model, function: str | None, key: str, m: int | None = None) -> list[str]:
    """Take a tag or a block out of its series or its vote. The vote then needs ``m`` of the children that are left."""
    if key in model.outline.on_pipes:
        return remove_valve(key)
    place, within = _place(model, function, key)
    voting = ""
    if m is not None:
        votes = model.scope(function).votes if function else model.votes
        voting = f" as {m}oo{next(len(vote.children) for vote in votes if key in vote.children) - 1}"
    return [f"remove {place}{within.replace(' in ', ' from ', 1)}{voting}"]


def remove_from(model: Model, function: str | None, key: str, holder: str, m: int | None = None) -> list[str]:
    """Take a child out of one series or vote. Other blocks keep that child, and so does its pipe if it has one."""
    outer, within = _place(model, function, holder)
    draft, voting = model.outline.places, f" as {m}oo{len(model.nodes[holder].children) - 1}" if m else ""
    if sum(key in draft.children(block) for block in draft.under([holder])) == 1:
        for place in _places(model, key):
            with suppress(ModelError):
                if draft.find(place, [holder]) == [key]:
                    return [f"remove {_place_text(place)} from {outer}{within}{voting}"]
    message = f"{model.nodes[key].label} occurs more than once in this block, so no statement can name one place."
    raise UsageError(message, code="place_cannot_be_named", subjects=[key])


def replace(model: Model, function: str | None, key: str, logic: str) -> list[str]:
    """Put new logic in the place of a tag or a block."""
    place, within = _place(model, function, key)
    return [f"replace {place} with {logic}{within}"]


def add_function(name: str, logic: str, requirement: Texts = _NO_VALUES) -> list[str]:
    """Add a function, with its requirement if it has one."""
    required = [f"change requirement of {call(spelt(name), assignments(requirement, CRITERIA))}"] if requirement else []
    return [f"add function {spelt(name)} = {logic}", *required]


def remove_function(name: str) -> list[str]:
    """Remove a function."""
    return [f"remove function {spelt(name)}"]


class Copy(NamedTuple):
    """A like channel: the ``statements`` that declare its tags, its ``expression``, and the new name of each tag."""

    statements: list[str]
    expression: str
    tags: dict[str, str]


def like_copy(
    model: Model, key: str, function: str | None = None, taken: Iterable[str] = (), names: Texts = _NO_VALUES
) -> Copy:
    """Copy a tag or a channel. A tag that another channel of the same vote already shares is not copied.

    The new tags avoid the names of the model, and the names that are ``taken``. ``names`` holds the new name that
    the user has chosen for a tag. A tag that keeps its own name is shared, and is not copied.
    """

    def inner(name: str) -> Sequence[str]:
        node = model.nodes[name]
        return () if node.type or name.endswith(WITH_PARTS) else node.children

    votes = model.scope(function).votes if function else model.votes
    siblings = {child for vote in votes if key in vote.children and not vote.series for child in vote.children}
    shared = set(children_first(siblings - {key}, inner)) - {key}
    avoided = set(map(fold, taken))
    texts: dict[str, str] = {}
    tags: dict[str, str] = {}
    for name in children_first([key], inner):
        node = model.nodes[name]
        if name in shared and (not isinstance(node, Vote) or node.named):
            texts[name] = name_text(name)
        elif isinstance(node, Vote) and inner(name):
            if node.mesh:
                raise UsageError("Piping cannot be copied as a channel. Add valves to it.", code="piping_copied")
            texts[name] = call(
                node.voting, [*(texts[child] for child in node.children), *written_parameters(node.values)]
            )
        else:
            tag = original_tag(model, name)
            free = (
                new
                for new in _like_names(tag)
                if fold(new) not in avoided and fold(new) not in model.declarations.names
            )
            tags[tag] = names.get(tag) or next(free)
            avoided.add(fold(tags[tag]))
            texts[name] = name_text(tags[tag])
    return Copy(
        [f"copy {name_text(old)} as {name_text(new)}" for old, new in tags.items() if old != new], texts[key], tags
    )


def original_tag(model: Model, key: str) -> str:
    """Return the tag of a node. A channel that was split off for one function has that function before its tag."""
    tag = key.removesuffix(WITH_PARTS)
    while key.endswith(WITH_PARTS) and "/" in tag and fold(tag) not in model.declarations.names:
        tag = tag.partition("/")[2]
    return tag


def _like_names(tag: str) -> Iterator[str]:
    """Propose names for a copy: XV-1B for XV-1 and for XV-1A, and then XV-1C and so on."""
    has_letter = tag[-1] in ascii_uppercase and tag[-2:-1].isdigit()
    stem = tag[:-1] if has_letter else tag if tag[-1].isdigit() else f"{tag}-"
    yield from (stem + letter for letter in ascii_uppercase[1:])
    yield from (f"{tag}-{number}" for number in count(2))


def _place(model: Model, function: str | None, key: str) -> tuple[str, str]:
    """Return how a statement names a node, and the ``in`` phrases that must follow. Both are tried out first."""
    draft = model.outline.places
    node = model.nodes[key]
    if isinstance(node, Vote) and node.network not in (None, key):
        raise UsageError("This vote follows from the piping. Change the pipes or the valves.", code="vote_of_piping")
    holders = [name for name in draft.above([key])[::-1] if name != key and draft.blocks[name].named]
    outer = [function] if function in holders else []
    if function in holders:
        holders = [name for name in holders if name in set(draft.under(outer))]
    channels = [name for name in holders if name.endswith(f"{key}{WITH_PARTS}")][:1]
    for within in ([*channels, *outer], *([name, *outer] for name in holders if name not in outer)):
        for place in _places(model, key):
            try:
                scope = draft.find(Place("", (within[0],))) if within else None
                if draft.find(place, scope) == [key]:
                    return _place_text(place), "".join(f" in {spelt(name)}" for name in within)
            except ModelError:
                continue
    message = f"No statement can tell {node.label} from another block with the same tags. Give it a name."
    raise UsageError(message, code="place_cannot_be_named", subjects=[key])


def _place_text(place: Place) -> str:
    names = list(map(spelt if place.head in ("isolate", "connect") else name_text, place.names))
    return call(place.head, names) if place.head else names[0]


def _places(model: Model, key: str) -> Iterator[Place]:
    """Propose ways to name a node, the shortest first."""
    node = model.nodes[key]
    if not isinstance(node, Vote) or node.named:
        yield Place("", (key.removesuffix(WITH_PARTS),))
        yield Place("", (original_tag(model, key),))
    elif node.network:
        network = _network(model, key)
        yield Place(network.goal, tuple(end.name for end in (*network.sources, *network.sinks)))
    else:

        def inner(name: str) -> Sequence[str]:
            child = model.nodes[name]
            return child.children if isinstance(child, Vote) and not child.named and not child.network else ()

        by_child = [
            [
                original_tag(model, name)
                for name in children_first([child], inner)
                if fold(name) in model.declarations.names
            ]
            for child in node.children
        ]
        is_series = model.outline.votes[key].series
        for names in ([tags[0] for tags in by_child if tags][:3], [tag for tags in by_child for tag in tags]):
            if names:
                yield Place("series" if is_series else "vote", tuple(dict.fromkeys(names)))


# Piping


def add_valve(new: str, existing: str, in_line: bool = True) -> list[str]:
    """Put a valve in line with the valve ``existing``, or beside it."""
    return [f"add valve {name_text(new)} {'in line with' if in_line else 'beside'} {name_text(existing)}"]


def remove_valve(key: str) -> list[str]:
    """Take a valve off its pipe, which stays."""
    return [f"remove valve {name_text(key)}"]


def set_credit(valve: str, earns_credit: bool) -> list[str]:
    """Give a valve credit for acting on demand, or take that credit away."""
    return [f"{'add' if earns_credit else 'remove'} credit for {name_text(valve)}"]


def add_pipe(pipe: Pipe) -> list[str]:
    """Add a pipe. A new junction needs no statement of its own."""
    return [f"add {_pipe_text(pipe)}"]


def remove_pipe(pipe: Pipe) -> list[str]:
    """Remove a pipe with its valves."""
    return [f"remove {_pipe_text(pipe)}"]


def _pipe_text(pipe: Pipe) -> str:
    return pipe_statement(pipe._replace(items=tuple(item.removesuffix(WITH_PARTS) for item in pipe.items)))


def change_network(
    model: Model,
    function: str | None,
    key: str,
    sources: Sequence[str],
    sinks: Sequence[str],
    values: Texts = _NO_VALUES,
) -> list[str]:
    """Give a network other ends or other values."""
    place, within = _place(model, function, key)
    ends = map(ends_text, (sources, sinks))
    return [f"change {place} to {call(_network(model, key).goal, [*ends, *assignments(values)])}{within}"]


def ends_text(junctions: Sequence[str]) -> str:
    """Write the sources or the sinks of a network."""
    return spelt(junctions[0]) if len(junctions) == 1 else f"[{', '.join(map(spelt, junctions))}]"


def _network(model: Model, key: str) -> NetworkDeclaration:
    return next(item for item in model.declarations.blocks if isinstance(item, NetworkDeclaration) and item.key == key)


# A whole file


def model_on_top_of(
    original: PathLike, output: PathLike, statements: Iterable[str], settings: Iterable[Setting] = ()
) -> str:
    """Return the text for the file ``output``: a model that reads a model file or a workbook, and adds statements.

    The ``settings`` with which the original was loaded become ``set`` statements.
    """
    try:
        path = Path(os.path.relpath(os.path.realpath(original), os.path.realpath(Path(output).parent)))
    except ValueError:  # On Windows, no relative path leads to another drive.
        path = Path(original).resolve()
    keyword = "workbook" if path.suffix.lower()[1:] in {*TABLE_ENDINGS} - {"txt"} else "include"
    return "\n".join([f"{keyword} {quoted(path.as_posix())}", *map(setting_statement, settings), *statements]) + "\n"


def setting_statement(setting: Setting) -> str:
    """Write an override, as ``--set`` gives it, as a ``set`` statement."""
    value = setting.value
    text = write_value(PARAMETERS[value.parameter], value.number, value.word)
    if len(setting.targets) > 1:
        return f"set beta({', '.join(map(spelt, setting.targets))}) = {text}"
    target = quoted(setting.targets[0]) if setting.targets else "default"
    if setting.targets and setting.targets[0].lower() not in _WORDS_OF_SENTENCES:
        target = spelt(setting.targets[0])
    return f"set {target}({value.parameter} = {text})"
