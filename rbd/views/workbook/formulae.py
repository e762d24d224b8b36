"""Terms as formulae of a spreadsheet, with their values."""

from __future__ import annotations

import math

from rbd.analysis.brief import Input, Terms
from rbd.analysis.brief.style import Readable, Style
from rbd.analysis.brief.terms import Atom, Factor
from rbd.views.workbook.cells import Cell
from rbd.views.workbook.inputs import InputSheet

_LONGEST_FORMULA = 8000
"""Excel reads 8,192 characters."""
_NOISE = 1e-9


class _Remembering(Style):
    """The same brackets recur in dozens of terms."""

    def __init__(self) -> None:
        self._written: dict[tuple[Factor, int], str] = {}

    def _factor(self, factor: Factor, exponent: int) -> str:
        if (factor, exponent) not in self._written:
            self._written[factor, exponent] = super()._factor(factor, exponent)
        return self._written[factor, exponent]


class Legend(_Remembering, Readable):
    """The text beside a formula."""


class Formulae(_Remembering):
    """For one sheet. ``frozen`` is the largest share of any cell that had to be written as a number."""

    plus = "+"
    minus = "-"

    def __init__(self, inputs: InputSheet) -> None:
        super().__init__()
        self._inputs = inputs
        self._places: dict[Atom, str] = {}
        self._values: dict[Factor, float] = {}
        self.frozen = 0.0

    def place(self, atom: Atom, definition: Terms, reference: str) -> Cell:
        """The cell that defines an atom. Later formulae refer to it."""
        cell = self.cell(definition)
        assert isinstance(cell.value, float)
        self._places[atom], self._values[atom] = reference, cell.value
        return cell

    def cell(self, terms: Terms, look: str = "figure") -> Cell:
        formula, value = self.write(terms), self._value(terms)
        if len(formula) > _LONGEST_FORMULA:
            self.frozen = 1.0
            return Cell(value, "fixed")
        dropped = terms.value - value  # a very long sum keeps only its largest products
        if abs(dropped) > _NOISE * abs(terms.value) > 0:
            self.frozen = max(self.frozen, abs(dropped / terms.value))
            dropped = steady(dropped)
            return Cell(value + dropped, look, f"{formula}+{self.number(dropped)}")
        return Cell(value, look, formula)

    def symbol(self, atom: Atom) -> str:
        return self._inputs.reference(atom) if isinstance(atom, Input) else self._places[atom]

    def number(self, value: float) -> str:
        return f"{value:.15G}"

    def power(self, base: str, exponent: int) -> str:
        return f"{base}^{exponent}"

    def write(self, terms: Terms) -> str:
        """Excel reads -x^2 as (-x)^2."""
        text = super().write(terms)
        return f"0{text}" if text.startswith("-") else text

    def _value(self, terms: Terms) -> float:
        """In an order of its own, so that even the last digit is the same in each run."""
        return math.fsum(
            number * math.prod(sorted(self._of_factor(factor) ** power for factor, power in product))
            for product, number in terms.products.items()
        )

    def _of_factor(self, factor: Factor) -> float:
        if factor not in self._values:
            self._values[factor] = factor.value if isinstance(factor, Atom) else self._value(factor.terms)
        return self._values[factor]


def steady(number: float) -> float:
    """A difference of two sums, without the digits that depend on the order of adding."""
    return float(f"{number:.5e}")
