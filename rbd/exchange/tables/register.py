"""Reads all the tables of a model into its declarations."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from rbd.errors import ModelError, Problem, RbdError, Source
from rbd.exchange.tables import vocabulary as v
from rbd.exchange.tables.census import check_tags
from rbd.exchange.tables.channels import Channels
from rbd.exchange.tables.columns import settle
from rbd.exchange.tables.defaults import read_defaults
from rbd.exchange.tables.devices import read_devices, warn_of_missing_coverage
from rbd.exchange.tables.functions import Functions
from rbd.exchange.tables.headings import DEFAULTS, DEVICES, FUNCTIONS, INSTRUMENTS, PIPES, Certainty
from rbd.exchange.tables.instruments import Instruments
from rbd.exchange.tables.layout import Layout
from rbd.exchange.tables.merging import doubt_merged
from rbd.exchange.tables.pipes import read_pipes
from rbd.exchange.tables.reading import Row, Table, cell_at, read_tables
from rbd.exchange.tables.sheet import Sheet
from rbd.exchange.tables.statements import ColumnStatements
from rbd.exchange.tables.survey import layout_of, relate, survey
from rbd.exchange.tables.titles import Title
from rbd.exchange.tables.unread import Unread, borne_on_by_tags, findings, holds_figures, unread_columns
from rbd.exchange.tables.usage import Usage
from rbd.model.declarations import Declarations, Doubt, TableDeclaration
from rbd.model.names import fold
from rbd.model.parameters import PARAMETERS
from rbd.model.traversal import children_first
from rbd.notices import Notice, listing

Novelty = tuple[str, str | None, int]
"""A file, a sheet and a column (or -1 for all) that ``components`` reads, and release 1 did not."""
Files = dict[tuple[Path, bool], tuple[list[Table], list[Notice]]]

_NEEDS = {
    False: "It needs a column called Tag, and one for a type or a parameter, such as Lambda DU (FIT), "
    "parted by commas, semicolons or tabs.",
    True: "A sheet needs headings such as Tag and Model, Model and Lambda DU (FIT), or SIF and Sensors.",
}


class Register:
    """``withheld`` are the novelties to leave unread, each with the reason. ``files`` keeps what has been read."""

    def __init__(self, declared: Declarations, withheld: Mapping[Novelty, str], files: Files) -> None:
        self.surveying = False
        """Whether a workbook with no known sheet is described, and not refused."""
        self.declared, self._withheld, self._files = declared, withheld, files
        self.sheets: list[Sheet] = []
        self.passed_over: list[Table] = []
        self.unread: dict[Sheet, list[Unread]] = {}
        self.novelties: list[Novelty] = []
        self._stated = ColumnStatements(declared)
        self._opened: list[tuple[Sequence[Table], list[Layout], bool]] = []

    def read(self, folder: Path, given: Table | None = None) -> None:
        for statement in self.declared.tables:
            try:
                self._open(folder / statement.file.name.replace("\\", "/"), statement)
            except ModelError as error:
                raise ModelError([*self.declared.problems, *error.problems]) from None
            except RbdError as error:
                if statement.file.location is None:
                    raise
                raise ModelError([*self.declared.problems, Problem(str(error), statement.file.location)]) from None
        if given is not None:
            self._open_given(given)
        relate([layouts for _, layouts, whole in self._opened if whole], self._stated)
        for opened in self._opened:
            self._take(*opened)
        check_tags(self._of_kind(INSTRUMENTS))
        self._read_sheets()

    def _open(self, path: Path, statement: TableDeclaration) -> None:
        (_, at), sheet, whole = statement

        def fit(rows: Sequence[Row]) -> int:
            layout = layout_of(Table(Source(str(path), sheet=""), list(rows)), whole, self._stated)
            return len(layout.headings) if layout else 0

        if (path, whole) not in self._files:
            self._files[path, whole] = read_tables(path, fit)
        tables, notices = self._files[path, whole]
        if sheet is not None:
            tables = [table for table in tables if fold(table.source.sheet or "") == fold(sheet)]
            if not tables:
                raise ModelError.at(at, f"{path} has no sheet named {sheet}.")
        is_surveyed = self.surveying and any(table.rows for table in tables)
        if not (self._survey(tables, whole) or is_surveyed):
            advice = " Explain other headings with column statements." if whole else ""
            raise ModelError.at(at, f"{path} has no heading row. {_NEEDS[whole]}{advice}")
        self.declared.sources.append(tables[0].source)
        self.declared.notices += notices

    def _open_given(self, table: Table) -> None:
        self.declared.sources.append(table.source)
        if len(table.rows) < 2:
            self.declared.notices.append(Notice("components has no rows"))
        elif not self._survey([table], whole=False):
            message = (
                "components needs a heading called Tag, and one for a type or a parameter, such as Lambda DU (FIT). "
                f"Its headings are: {listing(table.source.headings, 12)}."
            )
            raise ModelError([*self.declared.problems, Problem(message)])

    def _survey(self, tables: Sequence[Table], whole: bool) -> bool:
        """Whether a file has any sheet to read."""
        layouts = survey(tables, whole, self._stated, self.declared.names)
        self._opened.append((tables, layouts, whole))
        return bool(layouts)

    def _take(self, tables: Sequence[Table], layouts: list[Layout], whole: bool) -> None:
        types = {fold(kind.name) for kind in self.declared.types}
        problems = {id(layout): settle(layout, types, whole) for layout in layouts}
        if not whole and any(map(_was_known, layouts)):
            layouts = [layout for layout in layouts if self._without_novelties(layout)]
        for layout in layouts:
            self.declared.problems += problems[id(layout)]
            self._apply_statements(layout)
            self.sheets.append(Sheet(layout, self.declared, whole))
        taken = {id(layout.table) for layout in layouts}
        for table in tables:
            if id(table) not in taken and table.rows:
                self._pass_over(table, whole)

    def _apply_statements(self, layout: Layout) -> None:
        """A column with no heading goes by its letter."""
        width = max(len(row.cells) for row in layout.table.rows) if self.declared.columns else 0
        for column in range(width):
            names = layout.titles.get(column, Title(column)).names
            kind = INSTRUMENTS if layout.kind == DEVICES else layout.kind
            heading = None if column in layout.titles else self._stated.heading(names, kind)
            if heading and (heading.meaning == v.IGNORE or heading.meaning not in layout.meanings):
                layout.headings[column] = heading
            self._stated.account(names, layout.headings.get(column), layout.kind)

    def _without_novelties(self, layout: Layout) -> bool:
        """Take out the columns that are withheld. Return whether the sheet is read at all."""
        source = layout.table.source
        if not _was_known(layout):
            is_stated = any(heading.certainty == Certainty.STATED for heading in layout.headings.values())
            self.novelties += [] if is_stated else [(source.name, source.sheet, -1)]
            return (source.name, source.sheet, -1) not in self._withheld
        for column, heading in list(layout.headings.items()):
            if heading.certainty < Certainty.FIRST_RELEASE and heading.meaning in (
                v.MODEL,
                v.PART_OF,
                v.UNIT,
                *PARAMETERS,
            ):
                self.novelties.append((source.name, source.sheet, column))
                if self.novelties[-1] in self._withheld:
                    del layout.headings[column]
        return True

    def _pass_over(self, table: Table, whole: bool) -> None:
        self.passed_over.append(table)
        name = table.source.sheet or ""
        if not whole:
            text = "Sheets are ignored that lack a Tag column, or a known column beside it"
            reason = self._withheld.get((table.source.name, name, -1))
            self.declared.notices.append(
                Notice(f"Sheet {name} is ignored. {reason}") if reason else Notice(text, [name])
            )
        elif holds_figures(table):
            text = (
                "Sheets with figures are not read, as their headings are not known; column statements can explain them"
            )
            self.declared.notices.append(Notice(text, [name]))

    def _of_kind(self, kind: str) -> list[Sheet]:
        return [sheet for sheet in self.sheets if sheet.kind == kind]

    def _read_sheets(self) -> None:
        declared = self.declared
        usage, channels = Usage(declared, self.sheets), Channels(declared)
        blocks = {fold(block.key) for block in declared.blocks}
        for sheet in self._of_kind(DEFAULTS):
            read_defaults(sheet, self._stated)
        for sheet in self._of_kind(DEVICES):
            read_devices(sheet, usage.types)
        Instruments(declared, usage, channels).read(self._of_kind(INSTRUMENTS))
        tags = set(channels.defined)
        channels.serve_text(usage.text)
        Functions(declared, channels, usage.tags).read(self._of_kind(FUNCTIONS))
        for sheet in self._of_kind(PIPES):
            read_pipes(sheet, channels)
        components = tags - blocks
        for sheet in self.sheets:
            self.unread[sheet] = unread_columns(sheet, tags if sheet.kind == FUNCTIONS else components)
            declared.doubts += borne_on_by_tags(sheet, self.unread[sheet], components)
            doubt_merged(sheet)
            self._report(sheet)
        self._doubt_limits()
        warn_of_missing_coverage(declared, self._of_kind(DEVICES))
        channels.report_unlisted()
        self._stated.report_unmatched()

    def _doubt_limits(self) -> None:
        """Registers also call the proof test interval a maximum, and it would then fall back to the default."""
        if any("proof_test" in sheet.columns for sheet in self.sheets):
            return
        for sheet in self.sheets:
            for column in (at for at, item in sheet.parameters.items() if item.name.endswith("_proof_test")):
                name, (meaning, _, certainty, _) = sheet.column_name(column), sheet.headings[column]
                rows = [row.number for row in sheet.rows if cell_at(row, column).text]
                if rows and certainty != Certainty.STATED and not name.lower().startswith(meaning):
                    doubt = f'The column "{name}" in {sheet.label} only limits a plan, and none gives the proof_test'
                    mend = f'Write either column "{name}" = proof_test or column "{name}" = {meaning}'
                    self.declared.notices.append(Notice(f"{doubt}. {mend}"))
                    self.declared.doubts.append(Doubt(doubt, self._borne_on(sheet, rows)))

    def _report(self, sheet: Sheet) -> None:
        source = sheet.table.source
        reasons = {at: why for (*place, at), why in self._withheld.items() if place == [source.name, source.sheet]}
        for notice, doubt, rows in findings(sheet, self.unread[sheet], reasons):
            self.declared.notices.append(notice)
            if names := self._borne_on(sheet, sheet.bearing if rows is None else rows):
                self.declared.doubts.append(Doubt(doubt, names))

    def _borne_on(self, sheet: Sheet, rows: Iterable[int]) -> tuple[str, ...]:
        """The components and blocks that some rows bear on. A default, or a pipe with no valve, may bear on any."""
        declared = self.declared
        named = [sheet.bearing[row] for row in rows if row in sheet.bearing]
        if named and (sheet.kind == DEFAULTS or not all(named)):
            blocks = (block.key for block in declared.blocks if block.named)
            return tuple(dict.fromkeys([*(need.block for need in declared.requirements), *blocks]))
        names = dict.fromkeys(name for row in named for name in row)
        if sheet.kind != DEVICES or not names:
            return tuple(names)
        holders: dict[str, list[str]] = {}
        for kind in declared.types:
            for part in kind.parts:
                holders.setdefault(part.type.name if part.type else "", []).append(kind.name)
        types = set(children_first(names, lambda name: holders.get(name, [])))
        return tuple(item.tag for item in declared.components if item.type and item.type.name in types)


def _was_known(layout: Layout) -> bool:
    """Whether release 1 read this sheet."""
    known = {item.meaning for item in layout.headings.values() if item.certainty == Certainty.FIRST_RELEASE}
    return v.TAG in known and len(known) > 1
