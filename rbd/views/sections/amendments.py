"""The annex that accounts for the input: what was read, what was ignored, and each value that was overridden."""

from __future__ import annotations

from rbd.codes.tables import ROWS_DISAGREE
from rbd.model.declarations import ColumnAccount, SheetAccount
from rbd.model.model import Model
from rbd.model.parameters import CRITERIA, PARAMETERS, Value
from rbd.views.formula.brief import quantity_text
from rbd.views.report.document import Block, Bullets, Cell, Column, Paragraph, Section, Table
from rbd.views.report.plant_data import PlantData
from rbd.views.report.sources import Sources
from rbd.views.wording import channel_namer

_STATES = {"used": "Used", "remark": "Remarks", "ignored": "Ignored", "open": "Not understood"}
_ABOUT_CELLS = (
    "Every filled cell is counted once. A remark bears on no figure. "
    "A cell that is not understood is a finding on each function that it may bear on."
)


def account_of_input(plant: PlantData) -> list[Section]:
    """Show a reader who has only the workbook how it was read, and where the report departs from it."""
    blocks = [
        *_sheets(plant.model),
        *_ignored(plant.model),
        *_readings(plant.model),
        *_conflicts(plant.model),
        *_overrides(plant.model),
    ]
    return [Section("Annex: what was read, ignored and overridden", blocks, "amendments")] if blocks else []


def _sheets(model: Model) -> list[Block]:
    """Tabulate what became of the cells of each sheet, and the meaning that each column was given."""
    accounts = model.declarations.accounts
    if not accounts:
        return []
    counts: list[list[Cell]] = [
        [item.file, item.sheet, item.kind or "not read", *(f"{item.cells.get(state, 0):,}" for state in _STATES)]
        for item in accounts
    ]
    count_columns = [
        *map(Column, ("File", "Sheet", "Read as")),
        *(Column(name, "numbers") for name in _STATES.values()),
    ]
    meanings: list[list[Cell]] = [
        [item.sheet or item.file, _STATES[state], "; ".join(map(_column_text, in_state))]
        for item in accounts
        for state in _STATES
        if (in_state := [column for column in item.columns if column.state == state])
    ]
    meaning_columns = [Column("Sheet"), Column("State", "words"), Column("Columns, and what they were read as")]
    blocks: list[Block] = [Paragraph(_ABOUT_CELLS, "lead"), Table(count_columns, counts, dense=True)]
    if lines := [_open_cells_text(item) for item in accounts if item.open_cells]:
        blocks.append(Paragraph(f"These cells are not understood, or disagree with a function. {' '.join(lines)}"))
    if meanings:
        blocks.append(Table(meaning_columns, meanings, dense=True))
    return [Section("What was read", blocks)]


def _open_cells_text(account: SheetAccount) -> str:
    further = account.cells["open"] - len(account.open_cells)
    return (
        f"{account.sheet or account.file}: {', '.join(account.open_cells)}{f' and {further:,} more' * bool(further)}."
    )


def _column_text(column: ColumnAccount) -> str:
    meaning = " in ".join(filter(None, [column.meaning.replace("_", " "), column.unit]))
    return f"{column.letter} “{column.title}”" + (f" → {meaning}" if meaning and column.state == "used" else "")


def _ignored(model: Model) -> list[Block]:
    """List what the map ignores and what is struck through."""
    accounts = model.declarations.accounts
    lines = [f"{item.sheet or item.file}: {'; '.join(item.ignored)}." for item in accounts if item.ignored]
    content = Bullets(lines) if lines else Paragraph("Nothing was ignored.")
    return [Section("What was ignored", [content])] if accounts else []


def _readings(model: Model) -> list[Block]:
    """Tabulate the cells that the map reads as something other than their own text."""
    rows: list[list[Cell]] = [
        [
            item.text.name,
            ", ".join(filter(None, [item.sheet, item.column])) or "anywhere",
            ": ".join(filter(None, [item.meaning.replace("_", " "), item.replacement])) or "nothing",
            Sources([], declared_at=[item.text.location]).text(),
        ]
        for item in model.declarations.cell_readings
    ]
    columns = [*map(Column, ("A cell that says", "Where", "Was read as", "Source"))]
    return [Section("Cells that the author has explained", [Table(columns, rows, dense=True)])] if rows else []


def _conflicts(model: Model) -> list[Block]:
    """List the values that one row of a workbook states and another row overrides."""
    lines = [notice.in_full() for notice in model.warnings if notice.is_a(ROWS_DISAGREE)]
    return [Section("Values on which rows disagree", [Bullets(lines)])] if lines else []


def _overrides(model: Model) -> list[Block]:
    """Tabulate each amendment and each setting, with the values that it replaces."""
    as_stated = channel_namer(model, " with its parts") or str
    rows: list[list[Cell]] = []
    for applied in model.declarations.applied_amendments:
        replaced = [*applied.replaced, *(old for value in applied.values for old in model.overridden.get(value, ()))]
        earlier = dict.fromkeys([*applied.earlier, *map(_earlier_value, replaced)])
        source = Sources([], declared_at=[applied.location]).text()
        rows.append([as_stated(applied.text), "; ".join(earlier) or "-", source])
    for setting in model.settings:
        earlier = dict.fromkeys(map(_earlier_value, model.overridden.get(setting.value, ())))
        rows.append([as_stated(setting.text), "; ".join(earlier) or "-", "--set"])
    lead = Paragraph("These statements change the other inputs. All the figures of this report include them.", "lead")
    table = Table([Column("Statement"), Column("In place of"), Column("Source")], rows, dense=True)
    return [Section("Amendments", [lead, table])] if rows else []


def _earlier_value(value: Value) -> str:
    parameter = PARAMETERS.get(value.parameter) or CRITERIA[value.parameter]
    text = value.word or quantity_text(parameter, value.number)
    return f"{value.parameter} = {text} ({Sources([value]).text()})"
