"""Applies the map to the tables, so that the readers see each cell as its author has explained it.

The map is the statements ``sheet``, ``column``, ``read`` and ``skip``. It refers to headings and to texts, and never to
the numbers of rows, so that it still fits the next revision of the workbook. No file is ever changed.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from rbd.codes import tables as codes
from rbd.errors import Location, Problem, Source
from rbd.exchange.tables.cells.measures import is_figure
from rbd.exchange.tables.cells.spelling import spelling_key
from rbd.exchange.tables.formats.grid import EMPTY, Cell, Row, Table, cell_at
from rbd.exchange.tables.headings.heading import DOCUMENTS, KINDS_WITH_HEADINGS, Heading
from rbd.exchange.tables.headings.patterns import filled_in, is_on_sheet, on_one_line, pattern_of
from rbd.exchange.tables.headings.statements import (
    AllColumnStatements,
    Cut,
    read_meaning,
    split_meaning,
    unknown_meaning,
)
from rbd.exchange.tables.headings.titles import Title, names_and_units
from rbd.exchange.tables.headings.vocabulary import FUNCTION, IGNORE, NEEDS, PART, REMARK, TAG, TAGS
from rbd.exchange.tables.layouts.closing_rows import is_row_of_signatures, is_row_of_totals
from rbd.exchange.tables.layouts.layout import Layout
from rbd.exchange.tables.ledger import CellState, Ledger, Message, SheetLedger
from rbd.language.spelling import quoted
from rbd.model.declarations import CellReading, Declarations, RowSkip
from rbd.model.names import suggestion
from rbd.notices import Notice

CHAINS, CHANNELS, RESULTS, SHARED = "chains", "channels", "results", "shared"
SCENARIOS, MATRIX = (kind.lower() for kind in DOCUMENTS)
SHEET_MEANINGS = (
    *("instruments", "devices", "functions", CHAINS, CHANNELS, RESULTS, "pipes", "defaults"),
    *(SCENARIOS, MATRIX, REMARK, IGNORE),
)
"""What a ``sheet`` statement can say."""
_SETTLED_AS = {REMARK: CellState.REMARK, IGNORE: CellState.IGNORED}
_CONFIRMATIONS = (CHANNELS, SHARED)
"""The words by which a ``read`` statement confirms how the reader has taken a name under a vote."""


def read_statement(text: str, meaning: str) -> str:
    """Spell a ``read`` statement about a cell. A long text is matched by its start."""
    text = on_one_line(text)
    return f"read {quoted(text if len(text) <= 150 else text[:80] + '{rest}')} as {meaning}"


def is_distinctive(text: str) -> bool:
    """Tell whether a statement about a text needs no column. A figure or a single word may stand in other columns."""
    return len(text.split()) > 1 and not is_figure(text)


class RegisterMap:
    """The statements of a map. It remembers which of them have found their sheet, their column or their cell."""

    def __init__(self, declared: Declarations, ledger: Ledger) -> None:
        self._declared, self._ledger = declared, ledger
        self.columns = AllColumnStatements(declared)
        self._matched: set[object] = set()
        self._readings = [reading for reading in declared.cell_readings if self._is_valid(reading)]
        self._readings.sort(key=_precedence)
        self._check_sheet_statements()

    def _is_valid(self, reading: CellReading) -> bool:
        (text, place), meaning = reading.text, reading.meaning.lower()
        takes_no_text = meaning in (*_SETTLED_AS, *_CONFIRMATIONS)
        if meaning and not takes_no_text and not any(read_meaning(meaning, kind) for kind in KINDS_WITH_HEADINGS):
            self._declared.problems.append(unknown_meaning(meaning, place))
        elif takes_no_text and reading.replacement is not None:
            message = f"No text follows {meaning}. Write: {read_statement(text, meaning)}"
            self._declared.problems.append(Problem(message, place, code="bad_read_statement", subjects=[meaning]))
        else:
            return True
        return False

    def _check_sheet_statements(self) -> None:
        first_places: dict[str, Location | None] = {}
        for (name, place), meaning, place_of_meaning in self._declared.sheets:
            if meaning.lower() not in SHEET_MEANINGS:
                hint = suggestion(meaning, SHEET_MEANINGS) or f" Write one of: {', '.join(SHEET_MEANINGS)}."
                message = f"A sheet cannot be {meaning}.{hint}"
                problem = Problem(message, place_of_meaning, code="unknown_sheet_meaning", subjects=[meaning])
                self._declared.problems.append(problem)
            elif (first := first_places.setdefault(name.lower(), place)) is not place:
                message = f"This sheet is explained twice. The first is at {first}. Keep one."
                self._declared.problems.append(Problem(message, place, code="sheet_explained_twice", subjects=[name]))

    # Sheets

    def meaning_of_sheet(self, source: Source) -> str:
        """Return what the map says that a sheet is, or "". A plain name wins over a name with a placeholder."""
        fitting = [item for item in self._declared.sheets if is_on_sheet(item.sheet.name, source)]
        self._matched.update(fitting)
        fitting.sort(key=lambda item: pattern_of(item.sheet.name).after is not None)
        return next((item.meaning.lower() for item in fitting if item.meaning.lower() in SHEET_MEANINGS), "")

    def reads_notes_on(self, source: Source) -> bool:
        fitting = [item for item in self._declared.sheets_with_notes if is_on_sheet(item.name, source)]
        self._matched.update(fitting)
        return bool(fitting)

    # Cells, before the headings are known

    def explained(self, table: Table, sheet: SheetLedger) -> Table:
        """Return a copy of a table in which the ``read`` statements without a column have been applied."""
        copy = table._replace(rows=list(table.rows))
        readings = [item for item in self._on(table.source) if not item.column and not _gives_a_column(item)]
        for index, row in enumerate(table.rows if readings else ()):
            cells = [self._explain(readings, sheet, row, column) for column in range(len(row.cells))]
            copy.rows[index] = Row(row.number, cells)
        return copy

    def settles_comment(self, source: Source, text: str) -> bool:
        """Tell whether a ``read`` statement calls the text of a comment a remark, or ignores it."""
        settling = (item for item in self._on(source) if item.meaning.lower() in _SETTLED_AS and not item.column)
        fitting = [item for item in settling if pattern_of(item.text.name).match(text) is not None]
        self._matched.update(fitting)
        return bool(fitting)

    def _on(self, source: Source) -> list[CellReading]:
        return [reading for reading in self._readings if is_on_sheet(reading.sheet, source)]

    def _explain(self, readings: Sequence[CellReading], sheet: SheetLedger, row: Row, column: int) -> Cell:
        """Return a cell as the first statement that fits its text explains it. A confirmation is only recorded."""
        cell, position = cell_at(row, column), (row.number, column)
        for reading in readings:
            words = pattern_of(reading.text.name).match(cell.text) if cell.text or reading.column else None
            if words is None:
                continue
            self._matched.add(reading)
            meaning = reading.meaning.lower()
            if meaning in _CONFIRMATIONS:
                sheet.confirmed[position] = meaning
                continue
            if reading.replacement:
                return Cell(filled_in(reading.replacement, words, reading.text.name), struck=cell.struck)
            sheet.claim(position, _SETTLED_AS.get(meaning, CellState.IGNORED))
            if meaning != REMARK:
                sheet.ignored[f"the text {quoted(on_one_line(cell.text)[:80])}"] = None
            return EMPTY
        return cell

    # Cells and rows, once the headings are known

    def apply_to_columns(self, layout: Layout) -> None:
        """Apply the statements that name a column: each ``skip``, each ``read ... in``, and the cut of a number."""
        source = layout.table.source
        sheet = self._ledger.sheets[source]
        for skip in self._declared.row_skips:
            if is_on_sheet(skip.sheet, source):
                for column in _columns_named(layout, skip.column.name):
                    self._skip_rows(layout, sheet, skip, column)
        readings: dict[int, list[CellReading]] = {}
        for reading in self._on(source):
            if reading.column and not _gives_a_column(reading):
                for column in _columns_named(layout, reading.column):
                    readings.setdefault(column, []).append(reading)
        for column, of_column in readings.items():
            for index, row in _rows_of_data(layout):
                if (cell := self._explain(of_column, sheet, row, column)) is not cell_at(row, column):
                    layout.write(index, column, cell)
        self._cut_names_of_functions(layout)

    def _skip_rows(self, layout: Layout, sheet: SheetLedger, skip: RowSkip, column: int) -> None:
        """Strike the rows through. The rows that continue a function share the status of its first row."""
        function_column = None if layout.kind in DOCUMENTS else layout.column(FUNCTION)
        is_function_skipped = False
        for index, row in _rows_of_data(layout):
            text = cell_at(sheet.rows[row.number], column).text
            is_skipped = pattern_of(skip.text).match(text) is not None
            if function_column is not None and cell_at(row, function_column).text:
                is_function_skipped = is_skipped
            elif is_function_skipped and not text:
                is_skipped = True
            if is_skipped:
                self._matched.add(skip)
                layout.table.rows[index] = Row(
                    row.number, [cell._replace(struck=bool(cell.text)) for cell in row.cells]
                )
                sheet.skipped_rows.add(row.number)
                sheet.ignored[f"the rows with {quoted(skip.text)} under {quoted(skip.column.name)}"] = None

    def _cut_names_of_functions(self, layout: Layout) -> None:
        """Cut the name of each function out of the number of its row, where the ``column`` statement says how."""
        statements = self.columns.on(layout.table.source)
        for column in range(layout.width if self._declared.columns else 0):
            statement = statements.find(layout.title(column).names)
            cut = split_meaning(statement.meaning).cut if statement else None
            if cut:
                self._cut_column(layout, column, cut)

    def _cut_column(self, layout: Layout, column: int, cut: Cut) -> None:
        """Cut each cell of a column. A cell that is unlike the others would silently start a function of its own."""
        rows = [(index, row) for index, row in _rows_of_data(layout) if _has_data(layout, row)]
        cells = [(index, row, cell) for index, row in rows if (cell := cell_at(row, column)).text and not cell.fault]
        names = {cut.of(cell.text)[0] for _, _, cell in cells}
        fewest_spaces = min((name.count(" ") for name in names), default=0)
        for index, row, cell in cells:
            name, rest = cut.of(cell.text)
            layout.write(index, column, cell._replace(text=name, stored=False))
            has_words = " " in rest or name.count(" ") > fewest_spaces
            if (has_words or not rest or cell.text in names) and not cell.struck:
                advice = read_statement(cell.text, '"NUMBER"')
                message = f"This is not the plain number of a row, so its function is not clear. Write: {advice}"
                place = Location(layout.table.source, row.number, column + 1)
                self._declared.problems.append(Problem(message, place, code="bad_row_number", subjects=[cell.text]))

    def add_stated_columns(self, layouts: Sequence[Layout]) -> None:
        """Apply each ``read ... as MEANING`` to one table. Its text goes into a column of that meaning."""
        table = layouts[0].table
        sheet = self._ledger.sheets[table.source]
        for reading in filter(_gives_a_column, self._on(table.source)):
            meant = ((layout, read_meaning(reading.meaning, layout.kind)) for layout in layouts)
            layout, heading = next((pair for pair in meant if pair[1]), (layouts[0], None))
            if heading is None:
                continue
            columns = list(_columns_named(layout, reading.column)) if reading.column else range(layout.width)
            target = None
            for index, row in _rows_of_data(layout):
                stored = sheet.rows[row.number]
                for column in columns:
                    cell = cell_at(stored, column)
                    words = pattern_of(reading.text.name).match(cell.text) if cell.text or reading.column else None
                    if words is None:
                        continue
                    self._matched.add(reading)
                    text = (
                        filled_in(reading.replacement, words, reading.text.name) if reading.replacement else cell.text
                    )
                    target = _column_for(layout, heading) if target is None else target
                    if heading.meaning in (PART, NEEDS) and (earlier := cell_at(table.rows[index], target).text):
                        text = f"{earlier}, {text}"
                    elif target != column and cell_at(stored, target).text:
                        sheet.claim((row.number, target), CellState.IGNORED)
                        sheet.ignored[f"the cells that the text {quoted(reading.text.name)} overrides"] = None
                    layout.write(index, target, Cell(text, struck=cell.struck), (row.number, column))

    # The statements that fit nothing

    def report_unmatched(self) -> None:
        """Warn of each statement that changes nothing. A meaning that is lost is a finding on every function."""
        declared = self._declared
        for statement, hint in self.columns.unmatched():
            (title, place), meaning = statement.heading, statement.meaning
            sheets = f"sheet {statement.sheet} has no" if statement.sheet else "no sheet that is read has a"
            reason = f'{sheets} column "{title}"' + (
                "" if meaning.lower() in _SETTLED_AS else f" that can give {meaning}"
            )
            self._report("column", place, f"{reason}.{hint}", meaning)
        names = [source.sheet for source in self._ledger.sheets if source.sheet]
        for (name, place), meaning, _ in (item for item in declared.sheets if item not in self._matched):
            self._report("sheet", place, f'there is no sheet "{name}".{suggestion(name, names)}', meaning)
        for name, place in (item for item in declared.sheets_with_notes if item not in self._matched):
            self._report("read", place, f'no sheet "{name}" is read.{suggestion(name, names)}')
        for text, place in (item.text for item in self._readings if item not in self._matched):
            self._report("read", place, f'no cell that it can explain holds just "{text}".')
        skips_that_fit = {skip.column for skip in declared.row_skips if skip in self._matched}
        for skip in (item for item in declared.row_skips if item.column not in skips_that_fit):
            self._report("skip", skip.column.location, f'no row holds "{skip.text}" under "{skip.column.name}".')

    def _report(self, keyword: str, place: Location | None, reason: str, meaning: str = IGNORE) -> None:
        if meaning.lower() in _SETTLED_AS:
            text = f"The {keyword} statement at {place} changes nothing, because {reason}"
            self._declared.notices.append(Notice(text, code=codes.IDLE_STATEMENT))
        else:
            message = Message(
                codes.UNMATCHED_COLUMN, f"A {keyword} statement changes nothing, because {reason}".rstrip(".")
            )
            self._ledger.leave_open(message, None, (), None, [str(place)])


def _precedence(reading: CellReading) -> tuple[bool, bool, bool]:
    """Sort the confirmations first, then plain texts before placeholders, and then the narrower statements."""
    has_placeholder = pattern_of(reading.text.name).after is not None
    return reading.meaning.lower() not in _CONFIRMATIONS, has_placeholder, not reading.sheet


def _gives_a_column(reading: CellReading) -> bool:
    return reading.meaning.lower() not in ("", *_SETTLED_AS, *_CONFIRMATIONS)


def _columns_named(layout: Layout, name: str) -> Iterator[int]:
    """Yield the columns that a statement calls by this name. The name may leave out the group and the unit."""
    for column in range(layout.width):
        titles = layout.title(column).names
        spellings = (*titles, *(short for title in titles for short, _ in names_and_units(title)))
        if spelling_key(name) in map(spelling_key, spellings):
            yield column


def _rows_of_data(layout: Layout) -> Iterator[tuple[int, Row]]:
    """Yield the rows with their indices, without the titles of sections, the notes and the repeated headings."""
    headings = layout.table.rows[layout.heading_index].cells if layout.heading_index >= 0 else []
    for index, row in layout.numbered_rows():
        if sum(bool(cell.text) for cell in row.cells) > 1 and row.cells != headings:
            yield index, row


def _has_data(layout: Layout, row: Row) -> bool:
    if is_row_of_signatures(row) or is_row_of_totals(row):
        return False
    columns = [column for column, heading in layout.headings.items() if heading.meaning in (TAG, TAGS)]
    is_full = sum(bool(cell.text) for cell in row.cells) > 3
    return is_full or not columns or any(cell_at(row, column).text for column in columns)


def _column_for(layout: Layout, heading: Heading) -> int:
    """Return the column of a meaning. A new column is added if the sheet has none, and always for parts."""
    for column, other in layout.headings.items():
        is_same = (other.meaning, other.subsystem) == (heading.meaning, heading.subsystem)
        if is_same and heading.meaning not in (PART, NEEDS):
            return column
    column = layout.width
    layout.titles[column] = Title(column, heading.meaning.capitalize())
    layout.headings[column] = heading
    return column
