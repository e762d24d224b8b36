"""A block's inputs with their sources, and its assumptions in words."""

from __future__ import annotations

from pathlib import PurePath
from typing import NamedTuple

from rbd.bands import percent
from rbd.language.quantities import write_number, write_value
from rbd.model.model import Model
from rbd.model.names import fold
from rbd.model.nodes import Cause, Node
from rbd.model.parameters import PARAMETERS, Value
from rbd.model.review import undefeated
from rbd.model.scope import Scope
from rbd.notices import listing


class Input(NamedTuple):
    holders: str
    parameter: str
    value: str
    source: str


def file_name(name: str) -> str:
    """Without its folder, so that a report does not depend on where it was made."""
    return PurePath(name).name


def inputs(model: Model, scope: Scope) -> list[Input]:
    """Each stated value once, with all that take it."""
    holders: dict[Value, dict[str, None]] = {}
    nodes: list[Node] = [*scope.components, *scope.votes]
    for node in nodes:
        for value in node.values.values():
            holders.setdefault(value, {})[node.label] = None
    for cause in scope.causes:
        if cause.vote is None and cause.beta:
            holders.setdefault(cause.beta, {})[scope.cause_label(cause)] = None
    rows = [Input(", ".join(names), value.parameter, _value(value), _source(value)) for value, names in holders.items()]
    if scope.root in model.requirements:
        stated = model.requirements[scope.root].values.values()
        rows += [
            Input(
                "the requirement",
                v.parameter,
                v.word or write_number(v.number) + "/h" * (v.parameter == "pfh"),
                _source(v),
            )
            for v in stated
        ]
    first = {names: None for names, *_ in rows}
    place = {names: index for index, names in enumerate(first)}
    return sorted(rows, key=lambda row: place[row.holders])


def _value(value: Value) -> str:
    return write_value(PARAMETERS[value.parameter], float(f"{value.number:.6g}"), value.word)


def _source(value: Value) -> str:
    at = value.location
    if at is None:
        return "set by a program"
    name = file_name(at.source.name)
    if not at.source.sha256:
        return f"{name} {at.source.text}"
    return f"{name}, line {at.line}" if at.source.sheet is None else at.within(name)


def notes(model: Model, scope: Scope) -> list[str]:
    """The author's notes on a block's components, types and blocks."""
    declared = model.declarations
    types = {component.type for component in scope.components}
    return [
        f"{subject.name}: {text}"
        for subject, text in declared.notes
        if subject
        and (
            declared.names.get(fold(subject.name)) in scope.parents
            or declared.type_names.get(fold(subject.name), "") in types
        )
    ]


def assumptions(scope: Scope) -> list[str]:
    lines = [_in_words(scope, cause) for cause in scope.causes]
    if len(scope.causes) > 1:
        lines.append("These causes are independent of each other, and there are no others.")
    lines += [
        f"No single cause defeats {vote.label}."
        for vote in undefeated(scope.votes, [cause for cause in scope.causes if cause.vote is None])
    ]
    for vote in scope.votes:
        for parameter, what in (("testing", "proof tested"), ("renewal", "renewed")):
            if vote.staggered(parameter):
                lines.append(f"The children of {vote.label} are {what} in rotation, evenly spread over the interval.")
    if scope.shared:
        lines.append(f"Each of these is one item, used in several places: {listing(scope.shared, None)}.")
    yearly = [item for item in scope.components if item.kind == "pfd" and "proof_test" not in item.values]
    if yearly:
        names = listing([item.key for item in yearly], None)
        lines.append(f"No interval is stated, so a yearly proof test is taken for: {names}.")
    instant = [item.key for item in scope.components if item.number("lambda_du") and "mrt" not in item.values]
    if instant:
        lines.append(
            f"No repair time is stated, so a failure that a test finds is mended at once in: {listing(instant, None)}."
        )
    return lines


def _in_words(scope: Scope, cause: Cause) -> str:
    beta, detected, residual = cause.shares
    *others, last = (scope.nodes[member].label for member in cause.members)
    classes = [
        f"{percent(share)} of the {name} ones"
        for name, share in (("detected", detected), ("residual", residual))
        if share != beta
    ]
    rest = f" ({', '.join(classes)})" if classes else ""
    members = f"{', '.join(others)} and {last}"
    return f"One cause fails {members} together, with {percent(beta)} of their dangerous failures{rest}."
