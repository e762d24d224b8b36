"""How far staggering and testing in turn move each node on the calendar."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from rbd.errors import NotApplicableError
from rbd.model.nodes import Component, Vote


class Shift(NamedTuple):
    """``tests`` and ``renewals`` come later by these shares of their intervals, and tests earlier by some ``hours``."""

    tests: Fraction = Fraction(0)
    renewals: Fraction = Fraction(0)
    hours: float = 0.0


UNSHIFTED = Shift()


def shifts_of(components: Sequence[Component], votes: Sequence[Vote], root: str) -> dict[str, Shift]:
    """``votes`` come children first. Nested shifts add up.

    Staggering moves child i of N by i/N. In a sequential vote the last child keeps its place, and each other one is
    tested so much earlier that its bypass ends as the next one's begins.
    """
    tested = _over({item.key for item in components if item.kind != "probability"}, votes)
    renewed = _over({item.key for item in components if "mission" in item.values}, votes)
    turns = {component.key: component.bypass for component in components}
    for vote in votes:
        turns[vote.key] = (sum if vote.sequential else max)([turns[child] for child in vote.children])
    labels = {vote.key: vote.label for vote in votes}
    shifts = {root: UNSHIFTED}
    for vote in reversed(votes):
        tests, renewals, hours = shifts[vote.key]
        for index, child in reversed(list(enumerate(vote.children))):
            step = Fraction(index, len(vote.children))
            shift = Shift(
                (tests + step * vote.staggered("testing")) % 1 if child in tested else Fraction(0),
                (renewals + step * vote.staggered("renewal")) % 1 if child in renewed else Fraction(0),
                hours,
            )
            hours += turns[child] if vote.sequential else 0
            first = shifts.setdefault(child, shift)
            if (first.tests, first.renewals) != (shift.tests, shift.renewals):
                raise _on_two_calendars(labels.get(child, child), "staggering")
            if first.hours != shift.hours and turns[child]:
                raise _on_two_calendars(labels.get(child, child), "testing in turn")
    return shifts


def _over(keys: set[str], votes: Sequence[Vote]) -> set[str]:
    """Some components, and every vote that holds one."""
    for vote in votes:
        if not keys.isdisjoint(vote.children):
            keys.add(vote.key)
    return keys


def _on_two_calendars(label: str, reason: str) -> NotApplicableError:
    return NotApplicableError(
        f"{label} is shared, and {reason} would put it on two calendars at once. "
        "Make the votes synchronised and give the channels a test_offset instead."
    )
