"""Sheets that are no plain tables: forms and section rows, LOPA worksheets, and cause and effect matrices."""

import pytest

from rbd.exchange.tables.formats.grid import Cell, CoveredValue, Row, cell_at
from rbd.exchange.tables.layouts.matrix import matrix_layout, turned, with_causes_in_rows
from rbd.exchange.tables.layouts.worksheet import layer_columns, worksheet_layout
from rbd.exchange.tables.ledger import CellState
from tests.exchange.sheet_layouts import described, register_of, spelt, statements_of, table_of

TABLE = "Tag|Voting|DU|DD|DR\nP1|1oo1|1"
BY_SECTIONS, BY_SHEET = 'column "section rows" = function', 'column "sheet name" = function'

# Each case has a sheet and a map. For each column that is made, it has the meaning and the cells beneath the headings.
FORMS = {
    "a field stands beside its label": (f"SIF:|F1||Target SIL|2\n\n{TABLE}", "", {"function": "F1", "sil": "2"}),
    "a field may share the cell of its label": (
        f"SIF: F1|Achieved RRF: 300\n\n{TABLE}",
        "",
        {"function": "F1", "stated_rrf": "300"},
    ),
    "a label is no value": (f"Description:|SIF:|F1|SIL:\n\n{TABLE}", "", {"function": "F1"}),
    "a value is no label": (f"Description|SIL|SIF|F1\n\n{TABLE}", "", {"description": "SIL", "function": "F1"}),
    "a loose label and a label of a vote give nothing": (
        f"SIF: F1|Agreed SIL: 2|Beta: 5%|Foo: 1\n\n{TABLE}",
        "",
        {"function": "F1"},
    ),
    "the map may explain a label": (
        f"Foo: F1|Bar: 5%\n\n{TABLE}",
        'column "Foo" = function\ncolumn "Bar" = beta',
        {"function": "F1", "beta": "5%"},
    ),
    "the PFD of a form is a target and no failure data": (
        f"SIF: F1|PFD: 0.01\n\n{TABLE}",
        "",
        {"function": "F1", "pfd": "0.01"},
    ),
    "fields need a function": (f"SIL: 2\n\n{TABLE}", "", {}),
    "a form about a block of the text is only a list": (f"SIF: F1|SIL: 2\n\n{TABLE}", "F1 = P1", {}),
    "a list without a vote is no form": ("SIF: F1\n\nTag|DU\nP1|1", "", {}),
    "a stated chain needs no vote": ("SIF: F1\n\nTag|DU\nP1|1", 'sheet "S" = channels', {"function": "F1"}),
    "a column of functions wins over a field": ("SIF: F1|SIL: 2\n\nSIF|Tag|Voting|DU\nF2|P1|1oo1|1", "", {}),
    "a heading is no field": ("Tag|SIL|Voting|DU\nP1||1oo1|1", BY_SHEET, {"function": "S"}),
    "a field beneath the headings is not read": (f"{TABLE}\nSIF: F1", "", {}),
    "the name of the sheet may be the function": (f"SIL: 2\n\n{TABLE}", BY_SHEET, {"function": "S", "sil": "2"}),
    "section rows name the subsystems, until another section": (
        "SIF|Tag|Voting|DU\nF1|P0|1oo1\nSensors\nF1|P1|1oo1\nSpares\nF1|P2|1oo1\nFinal elements\nF1|X1|1oo1",
        "",
        {"subsystem": "||Sensors||||Final elements"},
    ),
    "section rows name the subsystems of a sheet of functions": (
        "SIF|Tags|Voting\nSensors\nF1|P1|1oo1",
        "",
        {"subsystem": "|Sensors"},
    ),
    "a column of subsystems wins over section rows": ("SIF|Part|Tags|Voting\nSensors\nF1|Final|P1|1oo1", "", {}),
    "a column for each subsystem needs no section rows": ("SIF|Sensors|Voting\nSensors\nF1|P1|1oo1", "", {}),
    "a sheet of targets needs no section rows": ("SIF|SIL|Voting\nSensors\nF1|1|1oo1", "", {}),
    "section rows may name and describe the functions": (
        "SIL: 2\n\nTag|Voting|DU\nF1: High level\nP1|1oo1\nFinal elements\nX1|1oo1\n"
        "SIF 2 - Low\nP2|1oo1\nOld drum 3 high\nP3|1oo1",
        BY_SECTIONS,
        {
            "subsystem": "|||Final elements||||",
            "function": "|F1||F1||SIF 2||Old drum 3 high",
            "description": "|High level||High level||Low||",
        },
    ),
    "only a row with a tag or with four cells gets the field": (
        "SIF: F1\n\nTag|Voting|DU|Kind|Notes\nP1|1oo1\nTag|Voting|DU|Kind|Notes\n|1oo1|1|a\n|1oo1|1|a|b\nP2",
        "",
        {"function": "F1|||F1|"},
    ),
}


@pytest.mark.parametrize("rule", FORMS)
def test_what_stands_outside_the_columns_becomes_a_column(rule):
    text, told, expected = FORMS[rule]
    layout = register_of([text], told).sheets[-1].layout
    made = {
        spelt(layout.headings.get(column)): "|".join(cell_at(row, column).text for row in layout.rows)
        for column in layout.of_function | (layout.sibling.of_function if layout.sibling else set())
    }
    assert made == expected


def test_a_note_in_a_field_is_a_remark_on_the_function():
    assert register_of([f"SIF: F1|Notes|new\n\n{TABLE}"]).declared.function_details == {"F1": {"Notes": "new"}}


def test_the_instruments_of_a_form_take_only_the_function_from_its_fields():
    sheets = register_of([f"SIF: F1|PFD: 0.01\n\n{TABLE}"]).sheets
    assert [described(sheet.layout) for sheet in sheets] == [
        "Instruments at 3: tag|-|lambda_du|lambda_dd|lambda_dr|function|-",
        "Functions at 3: tags|voting|-|-|-|function|pfd",
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Tag|Voting\nP1|1oo1", ["Instruments: tag|-|function", "Functions: tags|voting|function"]),
        ("Tag|DU\nP1|1", ["Instruments: tag|lambda_du|function"]),
        ("Name|Foo\nP1|x", []),
        ("Model|Foo\nPX|x", []),
    ],
)
def test_a_column_of_tags_is_enough_if_the_map_names_the_functions(text, expected):
    register = register_of([text], BY_SHEET)
    assert [described(sheet.layout) for sheet in register.sheets] == expected
    assert len(list(register.map.columns.unmatched())) == (not expected)


def test_each_cell_of_a_field_is_used_and_a_signature_is_still_a_signature():
    register = register_of([f"SIF|F1|SIL: 2\n\n{TABLE}\nChecked by:|North"])
    (cells,), layout = register.ledger.sheets.values(), register.sheets[0].layout
    assert [cells.state((1, column)) for column in range(3)] == [CellState.USED] * 3
    assert [layout.origins[4, column] for column in (5, 6)] == [(1, 1), (1, 2)]
    assert list(layout.texts(0)) == ["P1"]


def test_a_made_cell_points_at_its_section_row():
    assert register_of(["SIF|Tags|Voting\n|Sensors\nF1|P1|1oo1"]).sheets[0].layout.origins == {(3, 3): (2, 1)}


WORKSHEETS = {
    "a worksheet needs a frequency": ("Hazard|Cause|TMEL", "", None),
    "the row with the most titles wins": ("IEF|Cause\n\nIEF|Cause|Hazard\n\nIEF", "", " at 3: frequency|cause|hazard"),
    "of equal rows the last wins": ("IEF|Cause\n\nIEF|Hazard", "", " at 3: frequency|hazard"),
    "the search ends at the first figure": ("Rev|2\nIEF\n0.1|x\nIEF|Cause", "", " at 2: frequency|-"),
    "the headings may stand in row 40": ("x\n" * 39 + "IEF", "", " at 40: frequency"),
    "the headings may not stand in row 41": ("x\n" * 40 + "IEF", "", None),
    "a letter names a column": ("|Cause\n0.1|x", 'column "column A" = frequency in /y', ": frequency in /y|cause"),
    "only a figure has a unit": ("IEF (per year)|Cause (h)", "", ": frequency in per year|cause"),
    "a unit is taken out only once": ("y IEF (y)|Frequency y (y)", "", ": frequency in y~|frequency in y~"),
    "a group lends its meaning and its unit where it surely reaches": (
        "Frequency (/y)|<|Tolerable|\nInitiating|Tolerable|Cause|Cause",
        "",
        " at 2: frequency in /y|tolerable in /y|tolerable|cause",
    ),
    "any words may name a layer under its group": (
        "|IPL PFD|<|<|Site\nIEF|Flare|Flare RRF|Notes|Alarm PFD",
        "",
        " at 2: frequency|credit_pfd|credit_rrf|-|credit_pfd~",
    ),
    "a description under a group is no remark": ("|IPL|Foo\nIEF|Description|Bar", "", " at 2: frequency|layer|-"),
    "a loose result is left open": ("IEF|Total|Total foo|Flare PFD", "", ": frequency|remark|-|credit_pfd~"),
    "one figure makes a layer a credit": (
        "IEF|BPCS|Alarm|PSV\n0.1|0.1|LAH|-\n0.1|LIC|-|none",
        "",
        ": frequency|credit|layer|layer",
    ),
    "a stated layer stays a layer": ("IEF|BPCS\n0.1|0.1", 'column "BPCS" = layer', ": frequency|layer"),
    "a modifier without any digit is a description": (
        "IEF|Ignition|Occupancy|Exposure|Cause\n0.1|hot|p 0.5|-|x\n0.1|cold|day|none|y\n||x|Exposure",
        "",
        ": frequency|description|modifier|modifier|cause",
    ),
    "an ID names the hazard, and a plain title comes before a description": (
        "IEF|Hazard|Hazard no.|Scenario description|Scenario",
        "",
        ": frequency|description|hazard|description|scenario",
    ),
    "a sure title names the hazard": ("IEF|Foo hazard no.|Hazard", "", ": frequency|description~|hazard"),
    "a lone PFD is left open": ("IEF|PFD|Alarm PFD", "", ": frequency|credit_pfd~|credit_pfd"),
    "a stated PFD is not": ("IEF|PFD", 'column "PFD" = credit_pfd', ": frequency|credit_pfd"),
    "the PFD of all layers is a credit if no layer is listed": ("IEF|IPL PFD", "", ": frequency|credit_pfd"),
    "the PFD of all layers is left open beside a layer": (
        "IEF|IPL PFD|Alarm RRF",
        "",
        ": frequency|credit_pfd~|credit_rrf",
    ),
    "a PFD after its layer is sure": ("IEF|Alarm|PFD", "", ": frequency|layer|credit_pfd"),
    "a group names the layer where it surely reaches": (
        "|Alarm||Site\nIEF|PFD|RRF|",
        "",
        " at 2: frequency|credit_pfd|credit_rrf~|-",
    ),
}


@pytest.mark.parametrize("rule", WORKSHEETS)
def test_the_columns_of_a_lopa_worksheet(rule):
    text, told, expected = WORKSHEETS[rule]
    assert described(worksheet_layout(table_of(text), statements_of(told))) == (expected and f"Scenarios{expected}")


@pytest.mark.parametrize(
    ("titles", "layers"),
    [
        ("IPL 1|IPL 2|IPL 2 PFD|IPL 1 PFD", [(1, 4), (2, 3)]),
        ("IPL 1|PFD|IPL 2|PFD|RRF", [(1, 2), (3, 4), (None, 5)]),
        ("PFD|IPL 1", [(None, 1), (2, None)]),
        ("IPL 1|PFD|IPL 1 PFD", [(1, 3), (None, 2)]),
        ("Alarm|Cause|Alarm|Alarm PFD", [(1, None), (3, 4)]),
        ("Alarm|Alarm PFD|Alarm RRF", [(1, 2), (None, 3)]),
        ("Alarm|Alarm PFD|Cause|Alarm", [(1, 2), (4, None)]),
        ("IPL PFD|Safeguards", [(2, 1)]),
        ("PFD|Safeguards", [(None, 1), (2, None)]),
        ("IPL PFD|Safeguards|IPL 2", [(None, 1), (2, None), (3, None)]),
        ("IPL PFD|Safeguards|RRF", [(None, 1), (2, 3)]),
        ("IPL PFD|Safeguards|IPL|RRF", [(None, 1), (2, None), (3, 4)]),
        ("IPL 1|Alarm PFD", [(1, 2)]),
        ("IPL 1|IPL 1 PFD|IPL 2|IPL 3", [(1, 2), (3, None), (4, None)]),
        ("IPL 1|IPL 2|IPL 1 PFD", [(1, 3), (2, None)]),
        ("SIF|Credit", [(1, 2)]),
        ("SIF|Alarm PFD", [(1, None), (None, 2)]),
    ],
)
def test_a_credit_belongs_to_the_layer_of_its_title_or_else_to_the_layer_before(titles, layers):
    assert layer_columns(worksheet_layout(table_of(f"IEF|{titles}"), statements_of())) == layers


def effects_of(layout):
    return "|".join(
        layout.titles[column].own for column, item in sorted(layout.headings.items()) if item.meaning == "effect"
    )


# Each case has a sheet, a map, the meanings of its columns, and the titles of its effects.
MATRICES = {
    "words after the first effect are effects too": (
        "Cause|Foo|Voting|X1|Horn||Notes\nP1|x|1oo1|X|X|X|new",
        "",
        ": cause|-|voting|effect|effect|-|-",
        "X1|Horn",
    ),
    "the effects may stand above the headings": ("|X1|X2\nCause||\nP1|X", "", " at 2: cause|effect|effect", "X1|X2"),
    "the effects may stand beneath the headings": (
        "Cause|Effects\n|X1|X2\nP1|X",
        "",
        " at 2: cause|effect|effect",
        "X1|X2",
    ),
    "the effects may stand twelve rows above the first cause": (
        "Cause|X1\n" + "x\n" * 11 + "P1|X",
        "",
        ": cause|effect",
        "X1",
    ),
    "the effects may not stand higher": ("Cause|X1\n" + "x\n" * 12 + "P1|X", "", None, ""),
    "a row of plain tags wins over a row of sentences": (
        "Cause|X1\n|Close Y1|Close Y2\nP1|X",
        "",
        ": cause|effect|-",
        "X1",
    ),
    "of two equal rows the lower holds the effects": ("Cause|X1\n|Y1\nP1|X\nP2|Z1|Z2", "", ": cause|effect|-", "Y1"),
    "sentences may name the effects": ("Cause|Close X1\n|Foo\nP1|X", "", ": cause|effect", "Close X1"),
    "a figure, a vote and a long text are no effects": (
        f"Cause|5 X9|2oo3|{'X1 '.ljust(200, 'z')}|{'X2 '.ljust(199, 'z')}\nP1",
        "",
        ": cause|-|-|-|effect",
        "X2 ".ljust(199, "z"),
    ),
    "a merged tag covers its columns": (
        "Cause|Close X1|<|X2\nP1",
        "",
        ": cause|effect|effect|effect",
        "Close X1|Close X1|X2",
    ),
    "a merged sentence covers one column": ("Cause|Close X1 now|<\nP1|X|X", "", ": cause|effect|-", "Close X1 now"),
    "a merged cell in another row covers nothing": ("Cause|X1|\nP1|X|<\nP2|X|X", "", ": cause|effect|-", "X1"),
    "the map may name an effect, or set one aside": (
        "Cause|Horn|X1|X2\nP1",
        'column "Horn" = effect\ncolumn "X2" = ignore',
        ": cause|effect|effect|ignore",
        "Horn|X1",
    ),
    "the map may set an effect aside by its tag": (
        "Cause|a|b\n|X1|X2\nP1",
        'column "X2" = ignore',
        ": cause|effect|ignore",
        "X1",
    ),
    "a stated effect takes its tag, and a column of votes has none": (
        "Cause|Voting|Foo|Horn\n\n|Y9|bar|X1\nP1",
        'column "Horn" = effect',
        ": cause|voting|-|effect",
        "X1",
    ),
    "the map may name the causes by their letter": ("|X1\nP1|X", 'column "column A" = cause', ": cause|effect", "X1"),
    "the column that says tag holds the causes": (
        "Cause|Tag|X1\nP1 high|P1\nP2 high",
        "",
        ": description|cause|effect",
        "X1",
    ),
    "the column with the most tags holds the causes": (
        "Tag|Cause|Sensor|X1\nx|P1|P1\nx|y|P2",
        "",
        ": description|description|cause|effect",
        "X1",
    ),
    "a stated column holds the causes": (
        "Tag|Foo|X1\nP1|P2",
        'column "Foo" = cause',
        ": description|cause|effect",
        "X1",
    ),
    "a matrix needs a cause with a tag": ("Cause|X1\nhigh level|X", "", None, ""),
    "a matrix needs an effect": ("Cause|Horn\nP1|X", "", None, ""),
    "the headings may stand in row 40": ("x\n" * 39 + "Cause|X1\nP1", "", " at 40: cause|effect", "X1"),
    "the headings may not stand in row 41": ("x\n" * 39 + "7\nCause|X1\nP1", "", None, ""),
}


@pytest.mark.parametrize("rule", MATRICES)
def test_the_causes_and_the_effects_of_a_matrix(rule):
    text, told, columns, effects = MATRICES[rule]
    layout = matrix_layout(table_of(text), statements_of(told))
    assert described(layout) == (columns and f"Matrix{columns}")
    if layout:
        assert effects_of(layout) == effects
        assert set(effects.split("|")) <= {cell.text for cell in layout.row_of_effects.cells}


@pytest.mark.parametrize(
    ("text", "is_turned"),
    [
        ("", False),
        ("Foo|Bar", False),
        ("Cause|X1\nP1|X", False),
        ("Foo|x\nCause|P1\nX1|X\nVoting|1oo1", True),
        ("Tag|P1\nX1|X\nSIF|F", True),
        ("Tag|X1|SIF\nP1|X\nService|a", False),
        ("Tag|P1\nX1|X\nX2|X", True),
        ("|Cause|P1|P2|P3|P4\nTag\nX1||X", True),
        ("||Tag|X1|X2|X3|X4\nCause\nP1", False),
    ],
)
def test_a_matrix_is_turned_if_its_titles_show_that_the_causes_are_columns(text, is_turned):
    table = table_of(text)
    assert with_causes_in_rows(table, statements_of()) == (turned(table) if is_turned else table)


def test_a_matrix_of_more_than_a_million_cells_is_not_turned():
    table = table_of("Tag|P1\nX1|X\nVoting|1oo1")
    table.rows.append(Row(500_001, [Cell("end")]))
    assert with_causes_in_rows(table, statements_of()) is table


def test_a_turned_table_keeps_its_merged_hidden_and_covered_cells():
    table = table_of("a|b|c|d|k\ne|M|<|f|\ng|^|<|h|\ni|j|l||")._replace(
        separator=";", merged=((2, 2, 3, 3), (4, 4, 4, 5)), hidden_rows={2}, hidden_columns={3}, covered=[(3, 1, "x")]
    )
    other = turned(table)
    assert [(row.number, "|".join(cell.text for cell in row.cells)) for row in other.rows] == list(
        enumerate(["a|e|g|i", "b|M||j", "c|M||l", "d|f|h", "k"], start=1)
    )
    assert (other.separator, other.merged) == ("", ((2, 2, 3, 3), (4, 4, 5, 4)))
    assert (other.hidden_rows, other.hidden_columns, other.covered) == ({4}, {1}, (CoveredValue(2, 2, "x"),))
