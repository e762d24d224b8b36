"""What a brief derivation has chosen by the size of its inputs, so that one can tell when other inputs undo it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from rbd.analysis.brief.algebra import InChannels
from rbd.analysis.brief.channels import Channels
from rbd.analysis.brief.inputs import Inputs, Names
from rbd.analysis.brief.terms import Terms
from rbd.methods.algebra import Number
from rbd.model.parameters import Value
from rbd.model.scope import Scope


class Premise(NamedTuple):
    """``lower`` is at most ``higher``, or the two are ``equal``."""

    lower: Terms
    higher: Terms
    equal: bool


class Noting(InChannels):
    """The same algebra, which also keeps each premise."""

    def __init__(self, inputs: Inputs, channels: Channels, names: Names) -> None:
        super().__init__(inputs, channels, names)
        self.premises: dict[Premise, None] = {}

    def _note(self, lower: Number, higher: Number, equal: bool) -> None:
        premise = Premise(Terms.of(lower), Terms.of(higher), equal)
        if premise.lower != premise.higher and [*premise.lower.atoms(), *premise.higher.atoms()]:
            self.premises[premise] = None

    def assume_ordered(self, lower: Number, higher: Number) -> None:
        if lower:
            self._note(lower, higher, equal=False)

    def assume_equal(self, one: Number, other: Number) -> None:
        self._note(one, other, equal=True)

    def lowest(self, numbers: Sequence[Number], count: int) -> Number:
        ranked = sorted(numbers, key=float)
        for lower in ranked[:count]:
            for higher in ranked[count:]:
                self.assume_ordered(lower, higher)
        return super().lowest(numbers, count)

    def value(self, value: Value | None, absent: float = 0) -> Number:
        """A beta of 100% leaves nothing, so the terms of what it leaves are not there."""
        number = super().value(value, absent)
        if value and value.number == 1 and value.parameter.startswith("beta"):
            self.assume_equal(number, 1)
        return number


def note_coverages(scope: Scope, algebra: Noting) -> None:
    """A class of failures that is empty has no term, and one that went below zero would flatter the rest."""
    for component in scope.distinct.values():
        stroke, proof, dc = map(component.values.get, ("pst_coverage", "proof_coverage", "dc"))
        if stroke and stroke.number:
            whole = 1 if algebra.is_whole(proof) else algebra.value(proof)
            if stroke.number == float(whole):
                algebra.assume_equal(algebra.value(stroke), whole)
            elif whole != 1:
                algebra.assume_ordered(algebra.value(stroke), whole)
        if dc and dc.number == 1:
            algebra.assume_equal(algebra.value(dc), 1)
