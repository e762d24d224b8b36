"""A derivation as a section of a document."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Expr, Symbol

from rbd.analysis.derivation import Formula
from rbd.analysis.derivation.notation import Notation
from rbd.analysis.derivation.steps import Step
from rbd.views.derivation import explanation, legend_row, outcome
from rbd.views.report.document import Block, Bullets, Column, Equation, Maths, Paragraph, Section, Span, Table

_MOST_STEPS = 150


def derivation(formula: Formula | str) -> Section:
    """A string says why there is no formula."""
    if isinstance(formula, str):
        return Section("Derivation", [Paragraph(formula)])
    if len(formula.steps) > _MOST_STEPS:
        count = f"{len(formula.steps):,}"
        return derivation(
            f"The derivation has {count} steps, too many to print here. The command rbd formula gives them."
        )
    blocks: list[Block] = [_equation(formula, step) for step in formula.steps]
    blocks.append(Paragraph(Span(outcome(formula)[0], "strong")))
    blocks += [Paragraph(remark, "aside") for remark in formula.remarks]
    if formula.conditions:
        relations = [Maths(condition, formula.ranks) for condition in formula.conditions]
        blocks += [Paragraph("This holds while:", "lead"), Bullets(relations, "maths")]
    return Section(f"Derivation, by {formula.method}", [*blocks, _legend(formula)])


class _Unwritten(Notation):
    """Keeps each sum that it is asked to write, since the notation is the writer's to choose."""

    def __init__(self, formula: Formula) -> None:
        super().__init__(formula.ranks)
        self.sums: list[Maths] = []

    def terms(self, parts: Sequence[Expr]) -> list[str]:
        self.sums.append(Maths(tuple(parts), self._ranks))
        return []


def _equation(formula: Formula, step: Step) -> Equation:
    forms = _Unwritten(formula)
    formula.forms(step, forms)
    return Equation(explanation(step), Maths((step.symbol,), formula.ranks), forms.sums)


def _legend(formula: Formula) -> Table:
    symbols: dict[str, Symbol] = {symbol.name: symbol for symbol in formula.ranks}
    rows = [(Maths((symbols[item.name],), formula.ranks), *legend_row(item)) for item in formula.legend]
    return Table([Column("Symbol", "maths", width=0.25), Column("Value", "words"), Column("Meaning")], rows)
