"""The names, values and units in the cells of any sheet. The module ``cases`` explains how a case is written."""

import pytest

import rbd
from rbd.errors import ModelError
from tests.exchange.sheets.cases import cases, check

F1 = "both: F1 = series(P1)"
BOTH = "both: F1 = series(P1, P2)"
BASIS = "both: default(mttr = 8 h, mission = 20 y)"
STROKED = "text: default(pst = 3 months, pst_coverage = 60%)"


@cases(f"""
A tag that a spreadsheet has made into a decimal number is whole again
    Tag|SC//101.0|3//102,00|2//1.10|1
    text: F1 = series("101", "102", "1.10")
    twin: "101": (sc = 3)
    twin: "102": (sc = 2)
    twin: "1.10": (sc = 1)
    twin: F1 = series("101", "102", "1.10")

A declared name is taken as it is written
    Tag|SC//101.0|3//NA|2
    text: F1 = series("101.0", NA)
    twin: "101.0": (sc = 3)
    twin: NA: (sc = 2)
    twin: F1 = series("101.0", NA)

An error in place of a tag is refused once
    Tag|λDU (FIT)//P1|100//#REF!|50
    {F1}
    refused: error_in_cell 1!A3

A control character in a tag is refused
    Tag|SC//P1|3//P\x072|
    {F1}
    refused: control_character 1!A3

An error in place of a value is refused
    Tag|λDU (FIT)|Job//P1|#N/A|//P2|100|#REF!//P3|#REF!|
    text: column "Job" = role
    {F1}
    refused: error_in_cell 1!B2; error_in_cell 1!C3; error_in_cell 1!B4

A struck value is read, with a finding
    Tag|λDU (FIT)//P1|~100
    {F1}
    twin: P1: (lambda_du = 100 FIT)
    says: struck_cell 1!B2 > F1

Words after a value leave its cell open
    Tag|λDU (FIT)//P1|100 (when heated)
    {F1}
    twin: P1: (lambda_du = 100 FIT)
    says: unread_words 1!B2 > F1

A role may be named in the words of a subsystem
    Tag|Role|SC//P1|Sensor subsystem|3//P2|Final element|3
    {BOTH}
    roles: P1 | | P2

A name is read with all its words
    Tag|λDU (FIT)|Test group//P1|100|0,5 North
    {F1}
    twin: P1: (lambda_du = 100 FIT, test_group = "0,5 North")

The headings of a further printed page are no row
    |Failure rates (1e-9/h)|//Tag|DU|DD//P1|100|1//|Failure rates (1e-9/h)|//Tag|DU|DD//P2|50|2
    {BASIS}
    {BOTH}
    twin: P1: (lambda_du = 100 FIT, lambda_dd = 1 FIT)
    twin: P2: (lambda_du = 50 FIT, lambda_dd = 2 FIT)

A row of signatures is no row of data
    Tag|Model|λDU (FIT)//P1||100//Checked by:|Miller|2020-01-31
    {F1}
    twin: P1: (lambda_du = 100 FIT)

A beta on a sheet of instruments is not read
    Tag|λDU (FIT)|Beta//P1|100|5%
    {F1}
    twin: P1: (lambda_du = 100 FIT)
    says: unread_column 1!C1 1!C2 > F1

An error in a text that the map has moved points at the cell in the file
    Tag|Remarks|SC//P1|Every soon|3
    text: read "Every {{time}}" as proof_test "{{time}}"
    {F1}
    refused: not_a_number 1!B2

Any cell may call a row without a tag a total, but a row with a tag goes by its tag
    Tag|Service|Part of|λDU (FIT)//P1|||100//S1|Total flow|P1|50//|Total||150
    text: F1 = series("P1/all")
    twin: F1 = series(P1, S1)
    says: total_row (row 4)

A sheet may have only its headings
    Tag|λDU (FIT)
    {F1}
""")
def test_cells(case):
    check(case)


@cases(f"""
None under the interval or the coverage means that there is no stroke test
    Tag|λDU (FIT)|PST interval|PST coverage//P1|100|n/a|//P2|100||none//P3|100|-|
    {STROKED}
    text: F1 = series(P1, P2, P3)
    twin: default(lambda_du = 100 FIT, pst = 3 months, pst_coverage = 60%)
    twin: P1, P2: (pst = none)
    twin: F1 = series(P1, P2, P3)

A PST in seconds earns no credit
    Tag|λDU (FIT)|PST//P1|100|30 s//P2|100|2 months
    {STROKED}
    {BOTH}
    twin: default(lambda_du = 100 FIT, pst_coverage = 60%)
    twin: P1: (pst = none)
    twin: P2: (pst = 2 months)
    says: pst_as_safety_time 1!C2 > F1

A column of process safety times takes the default stroke test away, but not that of the row
    Tag|λDU (FIT)|PST (s)|PST interval (months)//P1|100|30|//P2|100|30|2//P3|100|-|
    {STROKED}
    text: F1 = series(P1, P2, P3)
    twin: default(lambda_du = 100 FIT, pst = 3 months, pst_coverage = 60%)
    twin: P1: (pst = none)
    twin: P2: (pst = 2 months)
    twin: F1 = series(P1, P2, P3)
    says: pst_as_safety_time 1!C2 1!C3 > F1

A fixed PFD or probability may say that it has no stroke test
    Tag|PFD|Probability|PST interval//P1|0.01||none//P2||0.1|none
    {BOTH}
    twin: P1: (pfd = 0.01)
    twin: P2: (probability = 0.1)

The failure data of the row, or else of its type, decide whether none is kept as a stroke test
    Tag|Model|λDU (FIT)|PST interval//P1|Fixed||none//P2|Fixed|100|none
    text: type Fixed(pfd = 0.01)
    {BOTH}
    twin: P1: (pfd = 0.01)
    twin: P2: (lambda_du = 100 FIT, pst = none)

Seconds in the row of units make a PST a process safety time
    Tag|λDU|PST interval//|FIT|s//P1|100|30
    {STROKED}
    {F1}
    twin: P1: (lambda_du = 100 FIT, pst = none, pst_coverage = 60%)
    says: pst_as_safety_time 1!C3 > F1
""")
def test_stroke_tests(case):
    check(case)


@cases(f"""
A row of units beneath the headings gives the units
    Tag|λDU|TI (months)|SC//|[1e-9/h]|months|-//P1|100|6|3
    {F1}
    twin: P1: (lambda_du = 100 FIT, proof_test = 6 months, sc = 3)

The row of units must agree with the headings
    Tag|λDU (FIT)|TI (months)//|FIT|years//P1|100|6
    {F1}
    refused: conflicting_units 1!C1

A first row with a tag is no row of units
    Tag|TI//h|months//P1|6 months
    text: F1 = series(h, P1)
    refused: not_a_number 1!B2

A first row with a tag that is spelt as a unit is still read
    Tag|λDU (FIT)//FIT|//P1|100
    text: F1 = series(FIT, P1)
    twin: P1: (lambda_du = 100 FIT)
    twin: F1 = series(FIT, P1)

A first row that holds a figure is no row of units
    Tag|λDU|TI//|FIT|6 months//P1|100 FIT|1 y
    {F1}
    refused: row_without_tag 1!A2

A column of units serves the columns of one dimension before it
    Tag|TI (months)|λDU|λDD|Unit|MTTR|Unit//P1|6|100|200|FIT|2|days//P2|6|1e-7|2e-7|/h|8 h|-
    {BOTH}
    twin: default(proof_test = 6 months, lambda_du = 100 FIT, lambda_dd = 200 FIT)
    twin: P1: (mttr = 48 h)
    twin: P2: (mttr = 8 h)

The unit of a row must agree with that of its heading
    Tag|TI (months)|Unit//P1|6|months//P2|1|years
    {BOTH}
    refused: conflicting_units 1!B3

An unknown unit in a row is refused
    Tag|TI|Unit//P1|6|months//P2|1 y|moons
    {BOTH}
    refused: unknown_column_unit 1!B3

A unit that does not fit a share leaves the unit of its heading
    Tag|λDU (FIT)|PTC (%)|Unit//P1|100|90|months
    {BASIS}
    {F1}
    twin: P1: (lambda_du = 100 FIT, proof_coverage = 90%)

An unknown unit in a heading is refused once
    Tag|TI (moons)//P1|6//P2|7
    {BOTH}
    refused: unknown_column_unit 1!B1

An unknown unit in a statement is refused at that statement
    Tag|Cycle//P1|6
    text: column "Cycle" = proof_test in moons
    {F1}
    refused: unknown_column_unit

A number needs a unit
    Tag|TI|PTC|Cycle//P1|6|90|8
    text: column "Cycle" = mttr
    {F1}
    refused: missing_unit 1!B2; share_without_percent 1!C2; missing_unit 1!D2

A note gives its unit to the rates that have none
    Tag|λDU|λDD (FIT)|TI (months)//P1|=100|=200|=6//Failure rates are in FIT
    {BASIS}
    {F1}
    twin: P1: (lambda_du = 100 FIT, lambda_dd = 200 FIT, proof_test = 6 months)

A note far to the right gives its unit too
    Tag|λDU|SC//P1|100|3//||Failure rates are in FIT
    {F1}
    twin: P1: (lambda_du = 100 FIT, sc = 3)

A note that contradicts a heading gives no unit
    Tag|λDU|λDD (1/h)//P1|100|2e-7//Failure rates are in FIT
    {F1}
    refused: missing_unit 1!B2

A struck note gives no unit
    Tag|λDU//P1|100//~Failure rates are in FIT
    {F1}
    refused: missing_unit 1!B2

A number with two readings is refused
    Tag|λDU (FIT)|TI (y)//P1|1,250|0,5
    {F1}
    refused: ambiguous_number 1!B2

A stored number does not show the decimal mark of the typed numbers
    Tag|λDU (FIT)//P1|1.250//P2|=0.5
    {BOTH}
    refused: ambiguous_number 1!B2

The own column settles a decimal mark, a stored number has none, and a share is never in the thousands
    Tag|λDU (FIT)|TI (y)|PTC (%)//P1|1,250|=1.125|99,125//P2|0,5||
    {BASIS}
    {BOTH}
    twin: P1: (lambda_du = 1.25 FIT, proof_test = 1.125 y, proof_coverage = 99.125%)
    twin: P2: (lambda_du = 0.5 FIT)

An instrument list borrows the decimal mark of another column, with a finding
    Tag|λDU (FIT)|TI (y)//P1|1,250|0,5
    components:
    {F1}
    twin: P1: (lambda_du = 1.25 FIT, proof_test = 0.5 y)
    says: decimal_mark 1!B2 > F1
""")
def test_units_and_decimal_marks(case):
    check(case)


@pytest.mark.parametrize(
    ("rows", "refused"),
    [
        pytest.param("P1,100,\nP2,100,,,x", [(3, 4)], id="A filled cell stands beyond the headings"),
        pytest.param("P1,100,\nP2,0,5,\nP3,9,,", [(3, 4)], id="A split number makes a row longer"),
        pytest.param("P1,0,5,\nP2,100,", [(2, 4)], id="The first row is longer than the last row"),
        pytest.param("P1,100,5,\nP2,100,5,", [], id="All the rows end with a separator"),
        pytest.param("P1,100,\nP2,100,,", [], id="A longer row holds no split number"),
    ],
)
def test_a_row_of_a_text_file_is_refused_if_its_cells_have_slipped(tmp_path, rows, refused):
    (tmp_path / "tags.csv").write_text(f"Tag,λDU (FIT),λDD (FIT)\n{rows}", encoding="utf-8")
    try:
        rbd.parse('workbook "tags.csv"\nF1 = series(P1, P2)\ndefault(proof_test = 1 y, mttr = 8 h)', folder=tmp_path)
        problems = []
    except ModelError as error:
        problems = [(item.code, item.location.line, item.location.column) for item in error.problems]
    assert problems == [("too_many_cells", *place) for place in refused]
