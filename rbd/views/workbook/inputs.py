"""The sheet of inputs: each stated value once, for all the functions."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from rbd.analysis.brief import Input
from rbd.analysis.brief.inputs import sharing
from rbd.analysis.study import Study
from rbd.language.quantities import write_time
from rbd.model.model import Model
from rbd.model.parameters import HOURS_PER_MONTH, HOURS_PER_YEAR, INTERVALS, PARAMETERS, Value
from rbd.notices import listing
from rbd.views.workbook.cells import Book, Cell

_FIRST_ROW = 9
_MOST_NAMED = 6
_HOURS = {"y": HOURS_PER_YEAR, "months": HOURS_PER_MONTH, "month": HOURS_PER_MONTH}
_HEADINGS = ("Of", "Parameter", "Value", "Unit", "Meaning", "Applies to", "Source")


@dataclass
class _Entry:
    value: Value
    owner: str
    holders: dict[str, None] = field(default_factory=dict)


class InputSheet:
    """``valid``, ``growth`` and ``retimed`` are references to its checks on what has been typed into it."""

    def __init__(self, book: Book, studies: Sequence[Study], used: Iterable[Input]) -> None:
        self._sheet = sheet = book.sheet("Inputs", (28, 16, 11, 8, 44, 60, 30, 11, 13, 10, 8, 10))
        self._model = studies[0].model
        self.valid, self.growth, self.retimed = (sheet.reference(f"$C${row}") for row in (4, 5, 6))
        entries = _stated(studies)
        live = set()
        for atom in used:
            assert atom.stated
            entries.setdefault(atom.key, _Entry(atom.stated, atom.owner))
            live.add(atom.key)
        owners = {owner: place for place, owner in enumerate(dict.fromkeys(item.owner for item in entries.values()))}
        names = list(PARAMETERS)
        ordered = sorted(
            entries,
            key=lambda key: (
                (entry := entries[key]).owner != "",
                entry.owner not in self._model.outline.types,
                owners[entry.owner],
                names.index(entry.value.parameter),
            ),
        )
        self._rows = {key: row for row, key in enumerate((key for key in ordered if key in live), _FIRST_ROW)}
        last = _FIRST_ROW + max(len(self._rows), 1) - 1
        self._open(last)
        for key, row in self._rows.items():
            self._live(row, entries[key])
        sheet.paragraph(last + 2, "Not live: no formula uses these. They are zero or 100%, or bear on no term.")
        sheet.headings(last + 3, *_HEADINGS)
        for row, key in enumerate((key for key in ordered if key not in live), last + 4):
            value = entries[key].value
            shown, unit = (value.word, "") if value.word else _in_unit(value)[:2]
            self._described(row, entries[key], Cell(shown, "fixed number"), unit)

    def reference(self, atom: Input) -> str:
        return f"Inputs!$I${self._rows[atom.key]}"

    def _open(self, last: int) -> None:
        sheet = self._sheet
        sheet.put(1, Cell("Inputs", "title"))
        sheet.paragraph(2, "Change a yellow cell, in the unit beside it. It changes for all that it applies to.")
        checks = (
            ("Values out of range", f"SUM(K{_FIRST_ROW}:K{last})", 0),
            ("All changes together, as a factor", f"MAX(1,PRODUCT(J{_FIRST_ROW}:J{last}))", 1),
            ("Intervals changed", f"SUM(L{_FIRST_ROW}:L{last})", 0),
        )
        for row, (label, formula, value) in enumerate(checks, 4):
            sheet.put(row, Cell(label, "line"), None, Cell(value, "number", formula))
        sheet.headings(
            _FIRST_ROW - 1, *_HEADINGS, "In the model", "In formulae (h, 1/h)", "Changed by", "Out of range", "Retimed"
        )
        sheet.raw.freeze_panes(_FIRST_ROW - 1, 0)
        sheet.raw.repeat_rows(_FIRST_ROW - 2)
        sheet.highlight(f"C{_FIRST_ROW}:C{last}", f"$K{_FIRST_ROW}>0", sheet.book.alarm)

    def _live(self, row: int, entry: _Entry) -> None:
        parameter = PARAMETERS[entry.value.parameter]
        shown, unit, scale = _in_unit(entry.value)
        now, was = f"C{row}", f"H{row}"
        lowest, highest = (0, 100) if parameter.dimension == "choice" else parameter.range
        ratios = [f"{now}/{was}", f"{was}/{now}"]
        if unit == "%" and shown < 100:
            ratios.append(f"(100-{now})/(100-{was})")
        in_range = f"AND(ISNUMBER({now}),I{row}>={lowest:G},I{row}<={highest:G})"
        self._described(
            row,
            entry,
            Cell(shown, "input"),
            unit,
            Cell(shown, "fixed number"),
            Cell(entry.value.number, "figure", now if scale == 1 else f"{now}*{scale:G}"),
            Cell(1, "factor", f"IFERROR(MAX({','.join(ratios)}),1000)"),
            Cell(0, "number", f"IFERROR(IF({in_range},0,1),1)"),
            Cell(0, "number", f"IF({now}={was},0,1)") if parameter.name in INTERVALS else None,
        )

    def _described(self, row: int, entry: _Entry, shown: Cell, unit: str, *more: Cell | None) -> None:
        parameter = PARAMETERS[entry.value.parameter]
        node = self._model.nodes.get(entry.owner) if entry.owner not in self._model.outline.types else None
        owner = node.label if node else entry.owner or "default"
        holders = listing(list(entry.holders), _MOST_NAMED) if entry.holders else ""
        source = _source(self._model, entry)
        self._sheet.put(row, owner, parameter.name, shown, Cell(unit, "number"), parameter.help, holders, source, *more)


def _stated(studies: Sequence[Study]) -> dict[Hashable, _Entry]:
    entries: dict[Hashable, _Entry] = {}
    for study in studies:
        for value, holders in study.scope.values.items():
            if value.parameter != "causes" or value.location:
                key, owner = sharing(study.model, value)
                entries.setdefault(key, _Entry(value, owner)).holders.update(dict.fromkeys(holders))
    return entries


def _in_unit(value: Value) -> tuple[float, str, float]:
    """The number as an engineer states it, its unit, and what that unit is in hours or per hour."""
    parameter = PARAMETERS[value.parameter]
    unit, scale = {"rate": ("FIT", 1e-9), "share": ("%", 0.01)}.get(parameter.dimension, (parameter.unit, 1.0))
    if unit == "h" and (larger := write_time(value.number).rpartition(" ")[2]) in _HOURS:
        unit, scale = "years" if larger == "y" else "months", _HOURS[larger]
    return float(f"{value.number / scale:.15g}"), unit, scale


def _source(model: Model, entry: _Entry) -> str:
    """The data source that a table names, and the place of the statement without the folders of this machine."""
    declared, at = model.declarations, entry.value.location
    details = declared.type_details.get(entry.value.owner) or declared.tag_details.get(entry.value.owner) or {}
    place = str(at).replace(at.source.name, Path(at.source.name).name, 1) if at else ""
    if at and at.source.sheet is None:
        place = f"{Path(at.source.name).name}, line {at.line}"
    setting = next((f"--set {item.text}" for item in model.settings if item.value is entry.value), "")
    return setting or "; ".join(filter(None, [details.get("source"), place]))
