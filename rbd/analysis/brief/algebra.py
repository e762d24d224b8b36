"""The number type that runs the closed-form rules on summed channels, and keeps each block's terms."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from rbd.analysis.brief.channels import Channels
from rbd.analysis.brief.inputs import Inputs, Names
from rbd.analysis.brief.terms import Atom, Bracket, Terms
from rbd.methods.algebra import Algebra, Figures, Number, Remembering
from rbd.methods.channel import Means
from rbd.model.nodes import Component, Node
from rbd.model.parameters import Value
from rbd.model.periods import exact_hours

_LONGEST_SHARES = 6
"""Symbols before the failures of one term."""


@dataclass(frozen=True, eq=False)
class Ratio(Atom):
    """A quotient, or a product of shares, that is too long to stand in a term."""

    definition: Terms = field(default_factory=lambda: Terms.of(0))
    meaning: str = ""


class InInputs(Remembering):
    """Terms in the model's own values."""

    symbolic = True

    def __init__(self, inputs: Inputs) -> None:
        super().__init__()
        self.inputs = inputs

    def value(self, value: Value | None, absent: float = 0) -> Number:
        if value is None or not value.number:
            return absent if value is None else 0
        return Terms.of(self.inputs.of(value))

    def ratio(self, numerator: int | Fraction | float, denominator: int = 1) -> Number:
        return numerator / denominator if isinstance(numerator, float) else Fraction(numerator) / denominator

    def total(self, numbers: Iterable[Number]) -> Number:
        return Terms.total(numbers)

    def lowest(self, numbers: Sequence[Number], count: int) -> Number:
        return Terms.total(sorted(numbers, key=float)[:count])


class InChannels(InInputs):
    """``found`` holds the terms of each node, by its key and the suffix of the step."""

    def __init__(self, inputs: Inputs, channels: Channels, names: Names) -> None:
        super().__init__(inputs)
        self._channels = channels
        self._names = names
        self._ratios: dict[Terms, Terms] = {}
        self._counts: Counter[str] = Counter()
        self._in_inputs = InInputs(inputs)
        self.found: dict[tuple[str, str], Terms] = {}

    def length(self, interval: Value | None, absent: Number = 0) -> Number:
        """A number: all the devices on a cycle share it, so no one device's symbol should stand for it."""
        return absent if interval is None else exact_hours(interval.number)

    def of_component(self, rule: Callable[[Component, Algebra], Figures], component: Component) -> Figures:
        is_means = isinstance(self._in_inputs.of_component(rule, component), Means)
        summed: Any = self._channels.means_of(component) if is_means else self._channels.rates_of(component)
        figures: Figures = summed
        return figures

    def step(self, node: Node, rule: str, *parts: Number, suffix: str = "") -> Number:
        """The step that adds a bypass is kept apart, because a series is bypassed for less than its parts' sum."""
        whole = Terms.total(parts)
        self.found[node.key, suffix] = Terms.total(parts[1:]) if suffix == "total" else whole
        return whole

    def term(self, number: Number, name: str | None = None, rule: str = "partial sum") -> Number:
        if name != "r" or not isinstance(number, Terms) or next(number.atoms(), None) is None:
            return number
        return self._named("r", number, rule)

    def tidied(self, term: Terms) -> Terms:
        """One term with the shares before its failures at their shortest, or as a named factor if that is long."""
        shares, failures = term.split()
        if not any(isinstance(factor, Bracket) for product in shares.products for factor, _ in product):
            return term
        shares = min(shares, shares.multiplied_out().factored(), key=_length)
        is_long = _length(shares) > _LONGEST_SHARES
        return (self._named("k", shares, "what the betas of the nested votes leave") if is_long else shares) * failures

    def _named(self, stem: str, definition: Terms, meaning: str) -> Terms:
        if definition not in self._ratios:
            self._counts[stem] += 1
            index = self._names.index(stem, str(self._counts[stem]))
            self._ratios[definition] = Terms.of(Ratio(stem, index, definition.value, False, definition, meaning))
        return self._ratios[definition]


def _length(terms: Terms) -> int:
    return sum(1 for _ in terms.atoms()) if terms or not terms.value else _LONGEST_SHARES + 1
