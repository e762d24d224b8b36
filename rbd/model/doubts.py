"""Inputs that are valid, but so unusual that a verdict must not rest on them unchecked."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from rbd.model.declarations import Doubt
from rbd.model.forms import refutes
from rbd.model.nodes import Cause, Component, Pipe, Vote
from rbd.model.parameters import BETAS, HOURS_PER_YEAR, Value
from rbd.notices import listing

_LOWEST_BETA = 0.005
"""The least that IEC 61508-6 Annex D gives."""
_DANGEROUS_RATES = ("lambda_du", "lambda_dd", "lambda_dr", "lambda_d", "pfh")
_HOURLY_LOOKING = 1.0001e-5 / HOURS_PER_YEAR
"""A rate per year up to this has the digits that a rate per hour usually has."""


def _looks_hourly(component: Component) -> bool:
    per_year = [value for value in component.stated if value.per_year and value.parameter in _DANGEROUS_RATES]
    return any(0 < rate.number <= _HOURLY_LOOKING for rate in per_year)


_OF_COMPONENTS: dict[str, Callable[[Component], bool]] = {
    "A proof test more than once a day is unusual; check the unit": lambda item: item.number("proof_test", 24) < 24,
    "A partial stroke test more than once a day is unusual; check the unit": lambda item: item.number("pst", 24) < 24,
    "A lambda_du below 0.001 FIT is unusual; check the unit": lambda item: 0 < item.number("lambda_du") < 1e-12,
    "The field data refute the stated rate, so they count alone": lambda item: refutes(item.values),
    "A rate per year is so low that it may be meant per hour; check the unit": _looks_hourly,
}


def components_that(rules: Mapping[str, Callable[[Component], bool]], components: Sequence[Component]) -> list[Doubt]:
    """Each rule's text with the tags that it holds for. Components with the same values are judged once."""
    judged: dict[tuple[Value, ...], list[str]] = {}
    tags: dict[str, list[str]] = {text: [] for text in rules}
    for component in components:
        found = judged.get(component.stated)
        if found is None:
            found = judged[component.stated] = [text for text, holds in rules.items() if holds(component)]
        for text in found:
            tags[text].append(component.key)
    return [Doubt(text, tuple(names)) for text, names in tags.items() if names]


def doubts_of(components: Sequence[Component], votes: Sequence[Vote], causes: Sequence[Cause]) -> list[Doubt]:
    tiny = [vote.key for vote in votes if vote.cause and _is_tiny(vote.cause)]
    tiny += [member for cause in causes if _is_tiny(cause) for member in cause.members]
    of_betas = Doubt(
        "A beta between 0 and 0.5% is unusual; check that it is not a share written as a percentage", tuple(tiny)
    )
    return components_that(_OF_COMPONENTS, components) + ([of_betas] if tiny else [])


def loose_ends(pipes: Sequence[Pipe]) -> str:
    """What the condition ``piping`` asks of the branches that no function uses."""
    named = listing(list(dict.fromkeys(f"[{pipe}]" for pipe in pipes)))
    return f"No flow must pass by {named}, which leaves the routes and ends nowhere"


def _is_tiny(cause: Cause) -> bool:
    return any(0 < beta.number < _LOWEST_BETA for name in BETAS if (beta := getattr(cause, name)))
