"""A block's inputs with their sources, and its assumptions in words."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from pathlib import PurePath
from typing import NamedTuple

from rbd.bands import figure, percent
from rbd.errors import Location
from rbd.language.quantities import write_value
from rbd.model.model import Model
from rbd.model.names import fold
from rbd.model.nodes import Cause
from rbd.model.parameters import CRITERIA, LINKED, PARAMETERS, Value
from rbd.model.review import undefeated
from rbd.model.scope import Scope
from rbd.notices import Notice
from rbd.views.report.document import Inline, Span

_ON_DETECTED = {
    "alarm": "raises an alarm, and the channel is down until it is repaired",
    "vote": "makes the channel vote to trip",
    "trip": "trips the function",
}
_BYPASS = (
    "A bypass is open to no common cause. Channels on one calendar are bypassed together, unless tested in turn. "
    "These are bypassed, and cannot act, for their test_duration or pst_duration up to each such test"
)
_NUMBERED = re.compile(r"([^;]*, sheet [^;]*), rows? \d")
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
    return "the default for piping" if value is LINKED else places([value.location])


def sources(values: Iterable[Value], *others: Location | None) -> str:
    """Where some values are stated. ``others`` are further places, if they are known."""
    stated = list(values)
    found = places([*filter(None, others), *(value.location for value in stated if value is not LINKED)])
    return "; ".join(filter(None, [found, _source(LINKED) if LINKED in stated else ""]))


def places(locations: Iterable[Location | None]) -> str:
    """Each file or sheet once, with its lines or rows."""
    numbers: dict[tuple[str, str], set[int]] = {}
    for at in locations:
        if at is None:
            numbers["set by a program", ""] = set()
            continue
        name, sheet = file_name(at.source.name), at.source.sheet
        if at.source.sha256:
            where = f"{name}, sheet {sheet}" if sheet else name
            numbers.setdefault((where, "line" if sheet is None else "row"), set()).add(at.line)
        else:
            numbers[f"{name} {at.source.text}", ""] = set()
    return "; ".join(
        f"{where}, {unit}{'s' * (len(lines) > 1)} {_ranges(sorted(lines))}" if lines else where
        for (where, unit), lines in numbers.items()
    )


def commonest_sheet(sources: Iterable[str]) -> str:
    """The sheet that most of these name, so that a table can say it once."""
    counts = Counter(found[1] for source in sources if (found := _NUMBERED.match(source)))
    return next((name for name, _ in counts.most_common(1)), "")


def _ranges(numbers: list[int]) -> str:
    """
    >>> _ranges([2, 3, 4, 9])
    '2–4, 9'
    """
    runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def unbroken(values: Sequence[str]) -> tuple[Inline, ...]:
    """A list that breaks only after its commas."""
    parts: list[Span | str] = []
    for value in values[:-1]:
        parts += [Span(f"{value},", "unbroken"), " "]
    if values:
        parts.append(Span(values[-1], "unbroken"))
    return tuple(parts)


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


def assumptions(scope: Scope) -> Iterator[Notice]:
    """One that holds for some tags has them as its subjects, so that those of many functions can be merged."""
    yield from map(Notice, _of_votes(scope))
    components = scope.components
    tags = {
        f"A detected dangerous failure {meaning}, in": [
            item.key for item in components if item.number("lambda_dd") and item.on_detected == action
        ]
        for action, meaning in _ON_DETECTED.items()
    }
    tags |= {
        "As in T6A043, renewal_time is taken as independent between channels": [
            item.key for item in components if item.number("renewal_time")
        ],
        _BYPASS: [item.key for item in components if item.bypass] if scope.has_bypass else [],
        **_of_data(scope),
        "Each of these is one item, used in several places": scope.shared,
        "No interval is stated, so a yearly proof test is taken for": [
            item.key for item in components if item.kind == "pfd" and "proof_test" not in item.values
        ],
        "No repair time is stated, so a failure that a test finds is mended at once in": [
            item.key for item in components if item.number("lambda_du") and "mrt" not in item.values
        ],
    }
    yield from (Notice(text, subjects) for text, subjects in tags.items() if subjects)


def sentence(assumption: Notice) -> str:
    return assumption.in_full() + ("." if assumption.subjects else "")


def _of_votes(scope: Scope) -> Iterator[str]:
    yield from (_in_words(scope, cause) for cause in scope.acting)
    if scope.relaying or any(scope.linked_mesh(cause) for cause in scope.acting):
        yield "A linked cause takes its share of the weakest set of channels that keeps each member working."
    elif len(scope.acting) > 1:
        yield "The common causes of the function are independent of each other, and there are no others."
    for vote in undefeated(scope.votes, [cause for cause in scope.acting if cause.vote is None]):
        yield f"No single cause defeats {vote.label}."
    for vote in scope.votes:
        for parameter, what in (("testing", "proof tested"), ("renewal", "renewed")):
            if vote.staggered(parameter):
                yield f"The children of {vote.label} are {what} in rotation, evenly spread over the interval."
        if scope.has_bypass and vote.sequential:
            yield f"The children of {vote.label} are tested in turn: no two are bypassed at once."


def _of_data(scope: Scope) -> dict[str, list[str]]:
    """How the data were read, where they are not stated as lambda_du."""
    tags = {
        meaning: [item.key for item in scope.components if parameter in item.values]
        for parameter, meaning in _READINGS.items()
    }
    for item in scope.components:
        if item.kind == "rates" and "lambda_du" not in item.values:
            undetected, detected = figure(item.number("lambda_du")), figure(item.number("lambda_dd"))
            text = f"The stated data give lambda_du = {undetected}/h and lambda_dd = {detected}/h for"
            tags.setdefault(text, []).append(item.key)
    text = "The architectural rules see each assembly as one element, by its parts' summed rates"
    return tags | {text: [vote.label for vote in scope.votes if vote.assembly]}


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
