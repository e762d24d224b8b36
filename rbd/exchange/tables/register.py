"""Runs the steps that read all the tables of a model into its declarations."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from rbd.codes import tables as codes
from rbd.errors import Location, ModelError, Problem, RbdError, Source
from rbd.exchange.tables import release_1
from rbd.exchange.tables.cells.tags import listed_tags
from rbd.exchange.tables.documents.matrix import Matrix
from rbd.exchange.tables.documents.matrix_check import check_against_matrix
from rbd.exchange.tables.documents.proposing import proposal_for
from rbd.exchange.tables.documents.scenarios import ScenarioReader
from rbd.exchange.tables.formats.files import read_tables
from rbd.exchange.tables.formats.grid import Row, Table
from rbd.exchange.tables.headings.heading import Certainty, SheetKind
from rbd.exchange.tables.headings.vocabulary import CHANNEL, GROUP, IGNORE, KIND, MODEL, PART, REMARK, SERVICE, TAG
from rbd.exchange.tables.layouts.classifying import layout_of, layouts_of_sheet, list_of_tags, relate_sheets
from rbd.exchange.tables.layouts.columns import choose_columns, record_columns
from rbd.exchange.tables.layouts.forms import add_columns_from_outside
from rbd.exchange.tables.layouts.layout import Layout
from rbd.exchange.tables.layouts.matrix import turned, with_causes_in_rows
from rbd.exchange.tables.layouts.other_columns import (
    decide_on_chains,
    explain_columns_of_functions,
    explain_other_columns,
)
from rbd.exchange.tables.layouts.references import link_devices
from rbd.exchange.tables.ledger import Advice, CellState, Ledger, Message, SheetLedger, sheet_name
from rbd.exchange.tables.mapping import CHAINS, CHANNELS, MATRIX, RESULTS, SCENARIOS, RegisterMap
from rbd.exchange.tables.release_1 import LIST_RULES, NEW_SINCE_RELEASE_2, WORKBOOK_RULES, NewColumns, Rules
from rbd.exchange.tables.review import findings
from rbd.exchange.tables.review.accounting import TableAccountant
from rbd.exchange.tables.review.comments import review_comments
from rbd.exchange.tables.review.holdings import Holdings
from rbd.exchange.tables.review.lost_parts import warn_of_lost_parts
from rbd.exchange.tables.review.missing_functions import advise_on_missing_functions
from rbd.exchange.tables.review.unread import review_unread_sheet
from rbd.exchange.tables.sheets.chains import name_the_devices
from rbd.exchange.tables.sheets.channels import Channels
from rbd.exchange.tables.sheets.defaults import DefaultReader
from rbd.exchange.tables.sheets.device_data import DeviceData
from rbd.exchange.tables.sheets.devices import read_devices
from rbd.exchange.tables.sheets.functions import NO_COLUMN_OF_FUNCTIONS, FunctionReader, add_to_stated_requirements
from rbd.exchange.tables.sheets.instruments import InstrumentReader, check_size_of_lists
from rbd.exchange.tables.sheets.pipes import read_pipes
from rbd.exchange.tables.sheets.sheet import RegisterSheet
from rbd.exchange.tables.sheets.usage import UsedNames
from rbd.model.declarations import Declarations, TableDeclaration
from rbd.model.names import fold
from rbd.model.parameters import CRITERIA, OF_COMPONENTS, TARGETS
from rbd.notices import Notice, listing

OpenedFiles = dict[tuple[Path, Rules], tuple[list[Table], list[Notice]]]
"""The tables and warnings of each file, kept so that a further attempt to load the model need not open it again."""

_NEEDS_OF_A_LIST = (
    "It needs a column called Tag, and one for a type or a parameter, such as Lambda DU (FIT), separated by commas, "
    "semicolons or tabs."
)
_NEEDS_OF_A_WORKBOOK = (
    "A sheet needs headings such as Tag and Model, Model and Lambda DU (FIT), or SIF and Sensors. "
    "Explain other headings with column statements."
)


_NEEDS_OF_A_STATED_SHEET = {
    **dict.fromkeys(("instruments", CHAINS, CHANNELS), "tag"),
    **dict.fromkeys(("functions", RESULTS), "function"),
    "devices": "model",
    "pipes": "from, to and valves",
    SCENARIOS: "frequency",
    MATRIX: "cause, with the tags of the effects beside it",
}
_WITHOUT_A_MAP = ", in the model file that rbd import starts"


class _File(NamedTuple):
    """The tables of one file, the layouts of the tables that can be read, and the rules by which they are read."""

    tables: Sequence[Table]
    """The sheets that the map does not set aside, as the map explains their cells."""
    layouts: list[Layout]
    rules: Rules
    refusal: Problem | None = None
    """The error to give if no table of the file can be read."""


class Register:
    """All the tables that a model names. ``read`` adds what they say to the declarations of the model.

    With ``allows_unknown_files``, a workbook with no known sheet is not refused, so that it can be described.
    """

    def __init__(
        self, declared: Declarations, new_columns: NewColumns, opened: OpenedFiles, allows_unknown_files: bool = False
    ) -> None:
        self.declared = declared
        self.ledger = Ledger()
        self.map = RegisterMap(declared, self.ledger)
        self.sheets: list[RegisterSheet] = []
        self.unread_tables: list[Table] = []
        self.holdings: Holdings | None = None
        """Which functions hold which tags. It is None until the sheets have been read."""
        self._new_columns, self._opened, self._allows_unknown_files = new_columns, opened, allows_unknown_files
        self._files: list[_File] = []

    def read(self, folder: Path, given: Table | None = None) -> None:
        """Read the files that the model names, from a folder, and the rows that a program has ``given``."""
        self._open_files(folder)
        if given is not None:
            self._open_given_rows(given)
        self._settle_layouts()
        check_size_of_lists(self._of_kind(SheetKind.INSTRUMENTS))
        self._read_and_review_sheets()

    # Files

    def _open_files(self, folder: Path) -> None:
        """Open each file. An error in a file stops the reading, and points at the statement that names the file."""
        for statement in self.declared.tables:
            try:
                self._open(folder / statement.file.name.replace("\\", "/"), statement)
            except ModelError as error:
                raise ModelError([*self.declared.problems, *error.problems]) from None
            except RbdError as error:
                if statement.file.location is None:
                    raise
                problem = Problem(str(error), statement.file.location, code=error.code, subjects=error.subjects)
                raise ModelError([*self.declared.problems, problem]) from None

    def _open(self, path: Path, statement: TableDeclaration) -> None:
        (_, place), only_sheet, is_workbook = statement
        rules = WORKBOOK_RULES if is_workbook else LIST_RULES
        if (path, rules) not in self._opened:
            self._opened[path, rules] = read_tables(path, lambda rows: self._score(path, rows, rules))
        tables, notices = self._opened[path, rules]
        if only_sheet is not None:
            tables = [table for table in tables if fold(table.source.sheet or "") == fold(only_sheet)]
            if not tables:
                message = f"{path} has no sheet named {only_sheet}."
                raise ModelError.at(place, message, code="unknown_sheet", subjects=[only_sheet])
        message = f"{path} has no heading row. {_NEEDS_OF_A_WORKBOOK if is_workbook else _NEEDS_OF_A_LIST}"
        is_allowed = self._allows_unknown_files and any(table.rows for table in tables)
        self._add_file(
            tables, rules, None if is_allowed else Problem(message, place, code="no_heading_row", subjects=[str(path)])
        )
        self.declared.sources.append(tables[0].source)
        self.declared.notices += notices

    def _score(self, path: Path, rows: Sequence[Row], rules: Rules) -> int:
        """Count the headings that are understood in some rows of a text file, by which its separator is chosen.

        Without any, a file that may be shown counts by its columns. Any other file must never be quoted.
        """
        source = Source(str(path), sheet="")
        table = Table(source, list(rows))
        table = self.map.explained(table, SheetLedger(table))
        stated_as, statements = self.map.meaning_of_sheet(source), self.map.columns.on(source)
        is_set_aside = stated_as in (IGNORE, REMARK)
        table = with_causes_in_rows(table, statements) if stated_as == MATRIX else table
        layout = None if is_set_aside else layout_of(table, rules, statements, stated_as)
        layout = layout or (None if rules.reads_only_instruments else list_of_tags(table, statements))
        widths = sorted(min(len(row.cells), 99) for row in rows) if self._allows_unknown_files or is_set_aside else []
        return 100 * len(layout.headings) if layout else widths[len(widths) // 2] if widths else 0

    def _open_given_rows(self, table: Table) -> None:
        self.declared.sources.append(table.source)
        if len(table.rows) < 2:
            self.ledger.leave_open(Message(codes.EMPTY_LIST, "components has no rows"), None, (), None)
            return
        message = (
            "components needs a heading called Tag, and one for a type or a parameter, such as Lambda DU (FIT). "
            f"Its headings are: {listing(table.source.headings, 12)}."
        )
        self._add_file([table], LIST_RULES, Problem(message, code="no_heading_row", subjects=table.source.headings))

    def _add_file(self, stored_tables: Sequence[Table], rules: Rules, refusal: Problem | None) -> None:
        """Apply the map to the sheets of a file, and find the heading row and the kind of each of their tables."""
        tables, layouts = [], []
        for stored in stored_tables:
            sheet, stated_as = self.ledger.add_sheet(stored), self.map.meaning_of_sheet(stored.source)
            if stated_as in (IGNORE, REMARK):
                _set_aside(sheet, stated_as)
                refusal = None
                continue
            statements = self.map.columns.on(stored.source)
            if stated_as == MATRIX and not rules.reads_only_instruments:
                explained = self.map.explained(stored, SheetLedger(stored))
                if with_causes_in_rows(explained, statements) is not explained:
                    sheet.table, sheet.upright = turned(stored), stored
            tables.append(table := self.map.explained(sheet.table if sheet.upright else stored, sheet))
            of_sheet = layouts_of_sheet(table, rules, statements, stated_as)
            if stated_as and not of_sheet and not rules.reads_only_instruments:
                self._refuse_stated_sheet(table, stated_as)
                refusal = None
            for layout in of_sheet:
                if rules.prefers_name_column:
                    release_1.keep_tags_in_name_column(layout, self.declared.names)
                self.map.apply_to_columns(layout)
            if of_sheet and not rules.reads_only_instruments:
                add_columns_from_outside(
                    of_sheet, statements, sheet, {fold(block.key) for block in self.declared.blocks}
                )
            layouts += of_sheet
        self._files.append(_File(tables, layouts, rules, refusal))

    def _refuse_stated_sheet(self, table: Table, stated_as: str) -> None:
        needed = _NEEDS_OF_A_STATED_SHEET.get(stated_as, "parameter and value")
        content = "a matrix" if stated_as == MATRIX else stated_as
        message = (
            f"The map says that this sheet holds {content}, but no heading there is known to give {needed}. "
            f'Explain the heading, as in: column "HEADING" = {needed.split()[0].rstrip(",")}'
        )
        place = Location(table.source, table.rows[0].number if table.rows else 1)
        problem = Problem(message, place, code="sheet_lacks_column", subjects=[sheet_name(table.source)])
        self.declared.problems.append(problem)
        self.ledger.advice.append(Advice(problem, (), is_root_cause=True))

    # Layouts

    def _settle_layouts(self) -> None:
        """Choose the columns of each table, with all the sheets in view, and make the sheets that the readers read."""
        declared = self.declared
        workbooks = [file for file in self._files if not file.rules.reads_only_instruments]
        relate_sheets([file.layouts for file in workbooks], self.map.columns)
        type_names = {fold(declaration.name) for declaration in declared.types}
        for file in self._files:
            problems = {id(layout): choose_columns(layout, type_names, file.rules) for layout in file.layouts}
            if file.rules.withholds_new_columns:
                file.layouts[:] = self._new_columns.withhold(file.layouts)
            declared.problems += [problem for layout in file.layouts for problem in problems[id(layout)]]
        self._link_devices(workbooks, type_names)
        for file in self._files:
            for layout in [
                item for item in file.layouts if item.kind == SheetKind.DEVICES and MODEL not in item.meanings
            ]:
                file.layouts.remove(layout)  # Its only column of names has turned out to hold the types A and B.
            if file.refusal and not file.layouts:
                raise ModelError([*declared.problems, file.refusal])
            self._explain_columns(file, type_names)
        for file in self._files:
            self._make_sheets(file)

    def _link_devices(self, workbooks: Sequence[_File], type_names: set[str]) -> None:
        """Link the tags to their devices. A table with only a column of tags is read if it turns out to name types."""
        lists = [
            (file, layout)
            for file in workbooks
            for table in _without_layout(file)
            if (layout := list_of_tags(table, self.map.columns.on(table.source)))
        ]
        linked = link_devices(
            [layout for file in workbooks for layout in file.layouts], (layout for _, layout in lists), type_names
        )
        for file, layout in lists:
            if any(layout is other for other in linked):
                self.map.apply_to_columns(layout)
                file.layouts.append(layout)

    def _explain_columns(self, file: _File, type_names: set[str]) -> None:
        tags: set[str] = set()

        def is_tag(name: str) -> bool:
            if not tags:
                layouts = (layout for other in self._files for layout in other.layouts)
                texts = {text for layout in layouts for text in layout.texts(layout.column(TAG))}
                tags.update((fold(tag) for text in texts for tag in listed_tags(text)), self.declared.names, [""])
            return fold(name) in tags

        for layout in file.layouts:
            if layout.kind == SheetKind.FUNCTIONS:
                explain_columns_of_functions(layout, type_names)
        for layout in file.layouts:
            if not (layout.sibling and layout.kind == SheetKind.FUNCTIONS):
                withheld = self._new_columns.reasons_by_column(layout.table.source)
                explain_other_columns(
                    layout, file.rules, type_names, is_tag, withheld if file.rules.withholds_new_columns else ()
                )
                self.map.add_stated_columns([layout, layout.sibling] if layout.sibling else [layout])
        for layout in () if file.rules.reads_only_instruments else file.layouts:
            self._new_columns.withhold_from_workbook(layout, _unknown_to_release_2(layout))
        for layout in file.layouts:
            if layout.kind == SheetKind.FUNCTIONS:
                decide_on_chains(layout)
            record_columns(layout, self.map.columns.on(layout.table.source))

    def _make_sheets(self, file: _File) -> None:
        sheets = {
            id(layout): RegisterSheet(
                layout, self.declared, file.rules, self.ledger, self.map.columns.on(layout.table.source)
            )
            for layout in file.layouts
        }
        for sheet in sheets.values():
            sheet.sibling = sheets[id(sheet.layout.sibling)] if sheet.layout.sibling else None
        self.sheets += sheets.values()
        self.unread_tables += _without_layout(file)

    def _of_kind(self, kind: SheetKind) -> list[RegisterSheet]:
        return [sheet for sheet in self.sheets if sheet.kind == kind]

    @property
    def _tables(self) -> list[RegisterSheet]:
        """One sheet for each table. A table that is read in two ways is given as its instruments."""
        return [sheet for sheet in self.sheets if not (sheet.sibling and sheet.kind == SheetKind.FUNCTIONS)]

    # Rows

    def _read_and_review_sheets(self) -> None:
        """Read the kinds of sheet in the order in which they refer to each other, and then review every sheet."""
        declared, ledger = self.declared, self.ledger
        if not declared.blocks:
            advise_on_missing_functions(self.sheets)
        self._refuse_chains_without_functions()
        channels = Channels(declared, ledger)
        devices, defaults = DeviceData(declared, channels, ledger), DefaultReader(declared, self._kinds_of_device())
        self._name_devices_of_chains(channels)
        used = UsedNames(declared, self.sheets, ledger)
        for sheet in self._of_kind(SheetKind.DEFAULTS):
            defaults.read(sheet)
        for sheet in self._of_kind(SheetKind.DEVICES):
            read_devices(sheet, used.types)
        InstrumentReader(declared, used, channels, devices).read(self._of_kind(SheetKind.INSTRUMENTS))
        channels.declare_for_model_text(used.in_model_text)
        functions = FunctionReader(declared, channels, devices, used.tags)
        functions.read(self._of_kind(SheetKind.FUNCTIONS))
        for sheet in self._of_kind(SheetKind.PIPES):
            read_pipes(sheet, channels)
        for sheet in self._tables:
            if self.map.reads_notes_on(sheet.table.source):
                defaults.read_notes(sheet)
        add_to_stated_requirements(declared, defaults.criteria)
        functions.declare(defaults.criteria)
        defaults.halve_betas()
        devices.apply()
        channels.warn_of_unlisted_tags()
        self.holdings = Holdings(declared, channels, devices)
        self._read_documents(channels, self.holdings)
        self._review(self.holdings, defaults, channels)
        needs_map = not self._allows_unknown_files and any(
            table.whole and table.file.location is None for table in declared.tables
        )
        ledger.close(declared, devices.reached_by_finding_on, _WITHOUT_A_MAP if needs_map else "")

    def _read_documents(self, channels: Channels, holdings: Holdings) -> None:
        """Read the LOPA worksheets, and check the functions against the cause and effect matrix."""
        if worksheets := self._of_kind(SheetKind.SCENARIOS):
            ScenarioReader(self.declared, holdings).read(worksheets)
        if matrices := [Matrix(sheet, holdings) for sheet in self._of_kind(SheetKind.MATRIX)]:
            check_against_matrix(matrices, self.declared, channels, holdings, self.ledger)

    def _propose_documents(self, file: _File) -> set[Source]:
        """Leave each sheet open that looks like a LOPA worksheet or a matrix, and return those sheets.

        The proposal is sure unless the sheet is read as something that no other sheet gives, such as the targets.
        """
        proposed = set()
        for table in () if file.rules.reads_only_instruments else file.tables:
            own = [layout for layout in file.layouts if layout.table.source is table.source]
            gives_devices = any(layout.kind != SheetKind.FUNCTIONS or layout.has_subsystems for layout in own)
            if gives_devices or self.map.meaning_of_sheet(table.source):
                continue
            others = (sheet for sheet in self._of_kind(SheetKind.FUNCTIONS) if sheet.layout not in own)
            is_sure = not own or any(not sheet.columns.keys().isdisjoint(TARGETS) for sheet in others)
            if message := proposal_for(table, self.map.columns.on(table.source), is_sure):
                cells = [
                    (row.number, column) for row in table.rows for column, cell in enumerate(row.cells) if cell.text
                ]
                self.ledger.leave_open(message, table.source, () if own else cells, None)
                proposed.add(table.source)
        return proposed

    def _refuse_chains_without_functions(self) -> None:
        for sheet in self._of_kind(SheetKind.INSTRUMENTS):
            has_advice = any(advice.is_root_cause for advice in self.ledger.advice)
            if sheet.layout.stated_as in (CHAINS, CHANNELS) and not sheet.sibling:
                message = NO_COLUMN_OF_FUNCTIONS
                problem = Problem(
                    message, sheet.layout.heading_place(0), code="rows_without_function", subjects=[sheet.label]
                )
                self.declared.problems.append(problem)
                self.ledger.advice += [] if has_advice else [Advice(problem, (), is_root_cause=True)]

    def _kinds_of_device(self) -> set[str]:
        """Return every description of a device, so that the words of a default can be held against them."""
        levels = [item.values for item in self.declared.types] + [item.values for item in self.declared.components]
        kinds = {values[KIND].word for values in levels if KIND in values}
        for sheet in self.sheets:
            meaning = SERVICE if sheet.kind == SheetKind.DEVICES and KIND not in sheet.columns else KIND
            kinds.update(sheet.layout.texts(sheet.columns.get(meaning)))
        return kinds

    def _name_devices_of_chains(self, channels: Channels) -> None:
        chains = [sheet for sheet in self._of_kind(SheetKind.FUNCTIONS) if sheet.layout.is_chain]
        lists = [sheet for sheet in self._of_kind(SheetKind.INSTRUMENTS) if chains and not sheet.sibling]
        listed = {
            fold(tag)
            for sheet in lists
            for text in sheet.layout.texts(sheet.columns[TAG])
            for tag in (text, *listed_tags(text))
        }
        for sheet in chains:
            name_the_devices(sheet, channels.defined | listed)

    def _review(self, holdings: Holdings, defaults: DefaultReader, channels: Channels) -> None:
        for sheet in self._tables:
            withheld = self._new_columns.reasons_by_column(sheet.table.source)
            TableAccountant(sheet, holdings, defaults, withheld).account()
        for sheet in self.sheets:
            findings.warn_of_favourable_blanks(sheet, holdings)
        for sheet in self._of_kind(SheetKind.INSTRUMENTS):
            warn_of_lost_parts(sheet, holdings, channels)
        for cells in self.ledger.sheets.values():
            tables = [sheet for sheet in self._tables if sheet.cells is cells]
            review_comments(cells, tables, self.map, self.ledger, holdings, self.declared)
        findings.warn_of_intervals_read_as_limits(self.sheets, holdings)
        findings.warn_of_devices_without_kind(self.declared, defaults)
        findings.warn_of_general_logic_solvers(self.declared, self.ledger, holdings)
        for file in self._files:
            proposed = self._propose_documents(file)
            for table in (table for table in _without_layout(file) if table.source not in proposed):
                reason, sheet_ledger = (
                    self._new_columns.reason_for_sheet(table.source),
                    self.ledger.sheets[table.source],
                )
                review_unread_sheet(
                    self.ledger, sheet_ledger, table, holdings, reason, file.rules.reads_only_instruments
                )
        self.map.report_unmatched()


def _unknown_to_release_2(layout: Layout) -> list[int]:
    """Return the columns of data that release 2 left unread, unless the map asks for them."""
    new = {PART, *NEW_SINCE_RELEASE_2}
    if layout.kind == SheetKind.FUNCTIONS:
        new |= {MODEL, GROUP, CHANNEL, *OF_COMPONENTS} - CRITERIA.keys()
    return [
        column for column, item in layout.headings.items() if item.meaning in new and item.certainty < Certainty.STATED
    ]


def _without_layout(file: _File) -> list[Table]:
    read = {layout.table.source for layout in file.layouts}
    return [table for table in file.tables if table.rows and table.source not in read]


def _set_aside(sheet: SheetLedger, stated_as: str) -> None:
    """Claim every cell of a sheet that the map ignores, or calls a remark."""
    for row in sheet.table.rows:
        sheet.claim_row(row.number, CellState.IGNORED if stated_as == IGNORE else CellState.REMARK)
    if stated_as == IGNORE:
        sheet.ignored["the whole sheet"] = None
