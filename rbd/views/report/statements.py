"""A block's inputs with their sources, and its assumptions in words."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import PurePath
from typing import NamedTuple

from rbd.bands import figure, percent
from rbd.language.quantities import write_value
from rbd.model.model import Model
from rbd.model.names import fold
from rbd.model.nodes import Cause
from rbd.model.parameters import CRITERIA, LINKED, PARAMETERS, Value
from rbd.model.review import undefeated
from rbd.model.scope import Scope
from rbd.notices import listing

_ON_DETECTED = {
    "alarm": "raises an alarm, and the channel is down until it is repaired",
    "vote": "makes the channel vote to trip",
    "trip": "trips the function",
}
_FACTOR_TABLES = {"iec": "IEC 61508-6, Table D.5", "pds": "the PDS method"}
_READINGS = {
    "p_tif": "A p_tif is a constant probability that no test lowers. It is open to beta, in",
    "mtbf": "Every failure that an mtbf counts is taken as dangerous and undetected, in",
    "pfh": "A pfh beside a pfd gives only the frequency of failure, and by itself is taken as lambda_du, in",
}


class Input(NamedTuple):
    holders: str
    values: list[str]
    source: str


def file_name(name: str) -> str:
    """Without its folder, so that a report does not depend on where it was made."""
    return PurePath(name).name


def inputs(model: Model, scope: Scope) -> list[Input]:
    """Each stated value once. Those that one line or row gives to the same holders stand together."""
    stated = [(", ".join(names), PARAMETERS, value) for value, names in scope.values.items()]
    if scope.root in model.requirements:
        stated += [("the requirement", CRITERIA, value) for value in model.requirements[scope.root].values.values()]
    rows: dict[str, dict[str, list[str]]] = {}
    for holders, known, value in stated:
        text = write_value(known[value.parameter], float(f"{value.number:.6g}"), value.word)
        rows.setdefault(holders, {}).setdefault(_source(value), []).append(f"{value.parameter} = {text}")
    return [Input(holders, values, source) for holders, sources in rows.items() for source, values in sources.items()]


def _source(value: Value) -> str:
    at = value.location
    if at is None:
        return "the default for piping" if value is LINKED else "set by a program"
    name, sheet = file_name(at.source.name), at.source.sheet
    if not at.source.sha256:
        return f"{name} {at.source.text}"
    return f"{name}, line {at.line}" if sheet is None else f"{name}{f', sheet {sheet}' if sheet else ''}, row {at.line}"


def notes(model: Model, scope: Scope) -> list[str]:
    """The author's notes on a block's components, types and blocks."""
    declared = model.declarations
    types = {scope.nodes[key].type for key in scope.order}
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
    lines = [_in_words(scope, cause) for cause in scope.acting]
    if scope.relaying or any(scope.linked_mesh(cause) for cause in scope.acting):
        lines.append("A linked cause takes its share of the weakest set of channels that keeps each member working.")
    elif len(scope.acting) > 1:
        lines.append("These causes are independent of each other, and there are no others.")
    for action, meaning in _ON_DETECTED.items():
        if tags := [item.key for item in scope.components if item.number("lambda_dd") and item.on_detected == action]:
            lines.append(f"A detected dangerous failure {meaning}, in: {listing(tags, None)}.")
    if renewed := [item.key for item in scope.components if item.number("renewal_time")]:
        lines.append(f"As in T6A043, renewal_time is taken as independent between channels: {listing(renewed, None)}.")
    lines += [
        f"No single cause defeats {vote.label}."
        for vote in undefeated(scope.votes, [cause for cause in scope.acting if cause.vote is None])
    ]
    for vote in scope.votes:
        for parameter, what in (("testing", "proof tested"), ("renewal", "renewed")):
            if vote.staggered(parameter):
                lines.append(f"The children of {vote.label} are {what} in rotation, evenly spread over the interval.")
    lines += [*_of_bypasses(scope), *_of_data(scope)]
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


def _of_bypasses(scope: Scope) -> Iterator[str]:
    if not scope.has_bypass:
        return
    tags = listing([item.key for item in scope.components if item.bypass], None)
    yield (
        f"These are bypassed, and cannot act, for their test_duration or pst_duration up to each such test: {tags}. "
        "A bypass is open to no common cause. Channels on one calendar are bypassed together, unless tested in turn."
    )
    for vote in scope.votes:
        if vote.sequential:
            yield f"The children of {vote.label} are tested in turn: no two are bypassed at once."


def _of_data(scope: Scope) -> Iterator[str]:
    """How the data were read, where they are not stated as lambda_du."""
    for parameter, meaning in _READINGS.items():
        if tags := [item.key for item in scope.components if parameter in item.values]:
            yield f"{meaning}: {listing(tags, None)}."
    derived: dict[tuple[float, float], list[str]] = {}
    for item in scope.components:
        if item.kind == "rates" and "lambda_du" not in item.values:
            derived.setdefault((item.number("lambda_du"), item.number("lambda_dd")), []).append(item.key)
    for (undetected, detected), tags in derived.items():
        rates = f"lambda_du = {figure(undetected)}/h and lambda_dd = {figure(detected)}/h"
        yield f"The stated data give {rates} for: {listing(tags, None)}."
    if assemblies := [vote.label for vote in scope.votes if vote.assembly]:
        names = listing(assemblies, None)
        yield f"The architectural rules see each assembly as one element, by its parts' summed rates: {names}."


def _in_words(scope: Scope, cause: Cause) -> str:
    beta, detected, residual = (float(f"{share:.12g}") for share in cause.shares)
    *others, last = (scope.nodes[member].label for member in cause.members)
    classes = [
        f"{percent(share)} of the {name} ones"
        for name, share in (("detected", detected), ("residual", residual))
        if share != beta
    ]
    rest = f" ({', '.join(classes)})" if classes else ""
    members = f"{', '.join(others)} and {last}"
    sentence = f"One cause fails {members} together, with {percent(beta)} of their dangerous failures{rest}."
    if cause.factor and cause.vote:
        table = _FACTOR_TABLES[scope.nodes[cause.vote].values["beta_factor"].word]
        sentence += f" That includes the factor of {cause.factor.number:g} for a {cause.factor.owner} by {table}."
    return sentence
