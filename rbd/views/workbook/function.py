"""The sheet of one function: its brief derivation as live formulae, beside the figure of ``exact``."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rbd.analysis.brief import (
    Brief,
    Input,
    Premise,
    Ratio,
    Subsystem,
    Summed,
    Terms,
    brief_method,
    brief_of,
    needed_by,
    what_fails,
)
from rbd.analysis.brief.terms import order_of
from rbd.analysis.study import Study
from rbd.errors import LimitError, NotApplicableError
from rbd.views.brief import holders
from rbd.views.workbook.cells import Cell, Sheet
from rbd.views.workbook.formulae import Formulae, Legend, steady
from rbd.views.workbook.inputs import InputSheet

WIDTHS = (70, 12, 12, 42, 56)
RESULT, STATUS = "$B$4", "$B$5"
HOLDS = "holds"
VOID = "NOT VALID"
_FIRST_TERM = 11
_TOLERANCE = "1E-9"
_MOST_FROZEN = 0.01


class Working(NamedTuple):
    """All that a function's sheet is made from. Each of the ``defined`` comes after any that it uses."""

    brief: Brief
    inputs: list[Input]
    defined: list[Summed | Ratio]


def working_of(study: Study, method: str) -> Working | str:
    """Or else the reason why there is none. ``exact`` and ``iec`` have no brief form, so ``t6a`` stands in."""
    try:
        brief = brief_of(study, brief_method(method), with_premises=True)
    except (NotApplicableError, LimitError) as refusal:
        return str(refusal)
    terms = [term for subsystem in brief.subsystems for term in (*subsystem.leading, *subsystem.small)]
    needed = needed_by([*terms, *(side for premise in brief.premises for side in (premise.lower, premise.higher))])
    return Working(brief, needed.inputs, [*needed.channels, *needed.ratios])


class Derivation:
    """Writes the live part of a sheet: leading terms, then channels, premises and the terms under 1%."""

    def __init__(self, sheet: Sheet, working: Working, inputs: InputSheet) -> None:
        self._sheet = sheet
        self._brief = working.brief
        self._inputs = inputs
        self._formulae = Formulae(inputs)
        self._readable = Legend()
        subsystems = working.brief.subsystems
        end_of_terms = _FIRST_TERM + sum(1 + len(item.leading) + _has_rest(item) for item in subsystems)
        row = self._definitions(end_of_terms + 1, working.defined)
        row = self._symbols(row, working)
        row, self._broken = self._premises(row, working.brief.premises)
        leading = [[self._formulae.cell(term) for term in item.leading] for item in subsystems]
        small = [self._small_cells(item) for item in subsystems]
        self.value = _sum(cell for cells in (*leading, *small) for cell in cells)
        rests = self._small_terms(row, small)
        totals = self._leading_terms(leading, rests)
        unit = " (1/h)" if self._brief.of_rate else ""
        label = f"{self._brief.quantity}{unit} by {self._brief.method}, live"
        sheet.put(4, Cell(label, "bold"), Cell(self.value, "total", totals))
        sheet.put(5, "Does the derivation hold for these inputs?", Cell(HOLDS, "line", self._status()))
        sheet.highlight("B5:D5", f'{STATUS}<>"{HOLDS}"', sheet.book.alarm)
        sheet.highlight("B4", is_void(STATUS), sheet.book.void)

    def _definitions(self, row: int, atoms: Sequence[Summed | Ratio]) -> int:
        self._sheet.headings(row, "Channels, each summed over its parts", "Value", "", "What it is", "Of")
        for line, atom in enumerate(atoms, row + 1):
            cell, symbol = self._formulae.place(atom, atom.definition, f"$B${line}"), self._readable.symbol(atom)
            if isinstance(atom, Summed):
                self._sheet.put(line, f"{symbol} = {atom.kind.rule}", cell, None, atom.kind.meaning, holders(atom))
            else:
                self._sheet.put(line, f"{symbol} = {self._readable.write(atom.definition)}", cell, None, atom.meaning)
        return row + len(atoms) + 2

    def _symbols(self, row: int, working: Working) -> int:
        """The inputs that stand in the terms themselves."""
        written = [term for item in working.brief.subsystems for term in (*item.leading, *item.small)]
        written += [atom.definition for atom in working.defined if isinstance(atom, Ratio)]
        used = {atom for terms in written for atom in terms.atoms()}
        atoms = [atom for atom in working.inputs if atom in used]
        if not atoms:
            return row
        self._sheet.headings(row, "Symbols from the sheet Inputs", "Value", "Unit", "What it is", "Of")
        for line, atom in enumerate(atoms, row + 1):
            cells = self._formulae.cell(Terms.of(atom)), Cell(atom.parameter.unit, "number")
            self._sheet.put(line, self._readable.symbol(atom), *cells, atom.parameter.help, atom.owner or "default")
        return row + len(atoms) + 2

    def _premises(self, row: int, premises: Sequence[Premise]) -> tuple[int, str]:
        """The next free row, and a formula that is true once any premise fails."""
        if not premises:
            return row, ""
        self._sheet.headings(row, "Choices that the derivation has made", "Left", "Right", "Still true?", "")
        for line, (lower, higher, equal) in enumerate(premises, row + 1):
            text = f"{self._readable.write(lower)} {'=' if equal else '≤'} {self._readable.write(higher)}"
            excess = f"ABS(B{line}-C{line})" if equal else f"B{line}-C{line}"
            check = Cell("yes", "text", f'IFERROR(IF({excess}<={_TOLERANCE}*ABS(C{line}),"yes","no"),"no")')
            self._sheet.put(line, text, self._formulae.cell(lower), self._formulae.cell(higher), check)
        checks = f"D{row + 1}:D{row + len(premises)}"
        self._sheet.highlight(checks, f'D{row + 1}="no"', self._sheet.book.alarm)
        return row + len(premises) + 2, f'COUNTIF({checks},"no")>0'

    def _small_cells(self, subsystem: Subsystem) -> list[Cell]:
        unlisted = [Cell(steady(subsystem.unlisted), "fixed")] if subsystem.unlisted else []
        return [*map(self._formulae.cell, subsystem.small), *unlisted]

    def _small_terms(self, row: int, small: Sequence[list[Cell]]) -> list[Cell | None]:
        """For each subsystem, the cell that sums them."""
        if any(small):
            self._sheet.headings(row, "Terms under 1%", "Value", "Share", "What fails", "Subsystem")
        rests: list[Cell | None] = []
        for subsystem, cells in zip(self._brief.subsystems, small, strict=True):
            for line, (term, cell) in enumerate(zip(subsystem.small, cells, strict=False), row + 1):
                self._term(line, term, cell, subsystem.label)
            last = row + len(cells)
            if subsystem.unlisted:
                self._line(last, Cell("Terms too many to list", "term"), cells[-1], "NOT LIVE", subsystem.label)
            rests.append(Cell(_sum(cells), "figure", f"SUM(B{row + 1}:B{last})") if cells else None)
            row = last
        return rests

    def _leading_terms(self, leading: Sequence[list[Cell]], rests: Sequence[Cell | None]) -> str:
        """Returns the formula of the whole. SUBTOTAL leaves out the subtotals within its range."""
        row = _FIRST_TERM
        self._sheet.headings(row - 1, "Subsystems and their leading terms", "Value", "Share", "What fails", "")
        for subsystem, cells, rest in zip(self._brief.subsystems, leading, rests, strict=True):
            parts = [*cells, *([rest] if rest else [])]
            formula = f"SUBTOTAL(9,B{row + 1}:B{row + len(parts)})" if parts else ""
            self._line(row, Cell(subsystem.label, "bold"), Cell(_sum(parts), "total", formula))
            for line, (term, cell) in enumerate(zip(subsystem.leading, cells, strict=True), row + 1):
                self._term(line, term, cell)
            if rest:
                self._line(row + len(parts), Cell("Terms under 1%, listed below", "term"), rest)
            row += len(parts) + 1
        return f"SUBTOTAL(9,B{_FIRST_TERM}:B{row - 1})"

    def _term(self, row: int, term: Terms, cell: Cell, *more: str) -> None:
        meaning = what_fails(term) if len(term.products) == 1 else ""
        self._line(row, Cell(self._readable.write(term), "term"), cell, meaning, *more)

    def _line(self, row: int, label: Cell, cell: Cell, *more: str) -> None:
        share = _sum([cell]) / self.value if self.value else 0.0
        self._sheet.put(row, label, cell, Cell(share, "share", f"IF({RESULT}=0,0,B{row}/{RESULT})"), *more)

    def _status(self) -> str:
        """The first of the reasons for doubt that applies."""
        inputs = self._inputs
        reasons = [
            (f"{inputs.valid}>0", f"{VOID}: an input is out of range"),
            (f"ISERROR({RESULT})", f"{VOID}: run rbd with these inputs"),
            (self._broken, f"{VOID}: a choice no longer holds; run rbd"),
            (self._frozen_could_matter(), f"{VOID}: terms that are not live may matter; run rbd"),
            (f"OR({RESULT}<0,{RESULT}>1)", f"{VOID}: beyond the method's range; run rbd"),
            (f"{inputs.retimed}>0", "approximate: the test factors are those of the old intervals"),
        ]
        formula = f'"{HOLDS}"'
        for condition, text in reversed(reasons):
            formula = f'IF({condition},"{text}",{formula})' if condition else formula
        return formula

    def _frozen_could_matter(self) -> str:
        """What is not live is taken to grow with every change, to a higher power than any term that is listed."""
        subsystems = self._brief.subsystems
        frozen = sum(abs(item.unlisted) for item in subsystems) + self._formulae.frozen * self.value
        if not frozen:
            return ""
        terms = (term for item in subsystems for term in (*item.leading, *item.small))
        order = 1 + max((order_of(product) for term in terms for product in term.products), default=1)
        return f"IFERROR({frozen:.2E}*({self._inputs.growth}^{order}-1)>{_MOST_FROZEN}*{RESULT},TRUE)"


def is_void(status: str) -> str:
    return f'LEFT({status},{len(VOID)})="{VOID}"'


def _has_rest(subsystem: Subsystem) -> bool:
    return bool(subsystem.small or subsystem.unlisted)


def _sum(cells: Iterable[Cell]) -> float:
    return math.fsum(float(cell.value or 0) for cell in cells)
