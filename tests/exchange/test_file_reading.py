"""The rarer things that a file, a number format or the rows of a program may hold, and the limits on them."""

import io
import struct
import zipfile
from datetime import date
from decimal import Decimal

import pytest
import xlwt

import rbd
from rbd import limits
from rbd.errors import ArgumentError, LimitError, RbdError
from rbd.exchange.tables.formats.caveats import caveats_of
from rbd.exchange.tables.formats.display import BUILT_IN, number_cell, text_cell
from rbd.exchange.tables.formats.files import read_tables
from rbd.exchange.tables.formats.given_rows import table_of
from rbd.exchange.tables.formats.grid import Budget, Cell, TableBuilder
from rbd.exchange.tables.formats.texts import Font, rich_text
from rbd.exchange.tables.ledger import cell_name
from tests.exchange.surveying import table


def shown(cell):
    """Write a cell as its text, with "~" if it is struck through, "=" if it is a stored number, and its faults."""
    kinds = [item.kind.name for item in (cell.fault, *cell.caveats) if item]
    return " ".join([f"{'~' * cell.struck}{'=' * cell.stored}{cell.text}", *kinds])


def cells_of(sheet):
    return {
        cell_name((row.number, column)): shown(cell)
        for row in sheet.rows
        for column, cell in enumerate(row.cells)
        if cell.text
    }


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")

    def read(data, name="a.xlsx", score=len):
        (folder / name).write_bytes(data)
        return read_tables(folder / name, score)[0]

    return read


def zipped(parts, method=zipfile.ZIP_STORED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return data.getvalue()


STYLES = """<a><numFmts><numFmt numFmtId="164" formatCode='@" h"'/></numFmts>
    <fonts><font/><font><strike/></font><font><strike val="0"/></font>
    <font><vertAlign val="superscript"/></font></fonts>
    <cellXfs><xf/><xf fontId="1"/><xf fontId="2"/><xf fontId="3"/>
    <xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></a>"""


def xlsx(*sheets, settings="", entries="", styles=STYLES, method=zipfile.ZIP_STORED, text="one"):
    """The smallest workbook with these rows. The styles are struck, not struck, raised, a date and a text in hours."""
    numbers = range(len(sheets))
    entries += "".join(f'<sheet name="S{number}" id="{number}"/>' for number in numbers)
    links = "".join(f'<link Id="{number}" Type="a/worksheet" Target="{number}.xml"/>' for number in numbers)
    return zipped(
        {
            "xl/workbook.xml": f"<workbook>{settings}<sheets>{entries}</sheets></workbook>",
            "xl/_rels/workbook.xml.rels": f'<a>{links}<link Id="chart" Type="a/chartsheet" Target="c.xml"/></a>',
            "xl/sharedStrings.xml": f"<a><si><t>{text}</t><rPh><t>sound</t></rPh></si><si><r><t>two</t></r></si></a>",
            **({"xl/styles.xml": styles} if styles else {}),
            **{f"xl/{number}.xml": f"<worksheet>{rows}</worksheet>" for number, rows in enumerate(sheets)},
        },
        method,
    )


ONE = "<c><v>1</v></c>"
STALE = '<calcPr fullCalcOnLoad="1"/>'


@pytest.mark.parametrize(
    ("cell", "settings", "expected"),
    [
        ('<c s="1"><v>1</v></c>', "", "~=1"),
        ('<c s="2"><v>1</v></c>', "", "=1"),
        ('<c s="3"><v>1</v></c>', "", "=1 WHOLLY_RAISED"),
        ('<c s="4"><v>366.5</v></c>', "<workbookPr/>", "1900-12-31 12:00:00 DATE"),
        ('<c s="4"><v>366</v></c>', '<workbookPr date1904="1"/>', "1905-01-01 DATE"),
        ('<c s="4"><v>2</v></c>', "", "1900-01-01 DATE"),
        ('<c s="5" t="s"><v>0</v></c>', "", "one h"),
        ('<c s="1" t="s"><v>1</v></c>', "", "~two"),
        ('<c t="b"><v>0</v></c>', "", "False TRUTH_VALUE"),
        ('<c t="b" s="1"><v>1</v></c>', "", "~True TRUTH_VALUE"),
        ('<c t="d"><v>2024-01-02</v></c>', "", "2024-01-02 DATE"),
        ('<c t="e"><v>#ODD</v></c>', "", "#ODD ERROR"),
        ('<c t="str"><f/><v>12 h</v><extLst/></c>', "", "12 h"),
        ('<c t="str"><f/><v/></c>', "", None),
        ('<c t="str" s="1"><f/></c>', "", "~= UNCALCULATED"),
        ("<c><f/><v/></c>", "", "= UNCALCULATED"),
        ("<c><v/></c>", "", None),
        ("<extLst><v>1</v></extLst>", "", None),
        ("<c><f/><v>0</v></c>", "", "=0"),
        ("<c><f/><v>0.0</v></c>", STALE, "=0 STALE_ZERO"),
        ("<c><v>0</v><extLst/></c>", STALE, "=0"),
        ('<c t="s"><f/><v>0</v></c>', STALE, "one NOT_CALCULATED"),
        ('<c t="str"><f/><v/></c>', STALE, None),
    ],
)
def test_a_cell_of_an_xlsx_file(read, cell, settings, expected):
    (sheet,) = read(xlsx(f"<row>{cell}</row>", settings=settings))
    assert cells_of(sheet) == ({"A1": expected} if expected else {})


def test_the_cells_of_an_xlsx_file_keep_their_places(read):
    rows = f'<row r="3" s="2">{ONE}<c r="ab3"><v>2</v></c>{ONE}</row><row>{ONE}</row>'
    after = '<col min="2" max="3" hidden="1"/><col min="4" max="4" width="0.5"/><mergeCell ref="$B$7:$D$9"/>'
    entries = '<sheet name="Chart" id="chart"/><sheet name="Macros" id=""/>'
    (sheet,) = read(xlsx(rows + after, entries=entries))
    assert cells_of(sheet) == {"A3": "=1", "AB3": "=2", "AC3": "=1", "A4": "=1"}
    assert (sheet.hidden, sheet.hidden_rows, sheet.hidden_columns) == (False, set(), {1, 2})
    assert sheet.merged == ((7, 2, 9, 4),)
    assert cells_of(read(xlsx(f"<row>{ONE}</row>", styles=""))[0]) == {"A1": "=1"}


def test_the_formulae_of_one_sheet_do_not_mark_the_next_sheet(read):
    array = f'<row>{ONE}<c><f t="array" ref="B1:C1"/><v>1</v></c>{ONE}{ONE}</row><sheetCalcPr/>'
    first, second = read(xlsx(array, f"<row>{ONE * 2}</row>", settings=STALE))
    assert cells_of(first) == {"A1": "=1", "B1": "=1 NOT_CALCULATED", "C1": "=1 NOT_CALCULATED", "D1": "=1"}
    assert cells_of(second) == {"A1": "=1", "B1": "=1"}


SPACES = " ".join(
    f'xmlns:{name[:2]}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
)
SPACES += ' xmlns:calc="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"'
ODS_STYLES = """<automatic-styles>
    <style name="struck"><a text-line-through-style="solid"/></style><style name="heir" parent-style-name="struck"/>
    <style name="plain" parent-style-name="struck"><a text-line-through-type="none"/></style>
    <style name="up"><a text-position="super"/></style><style name="down"><a text-position="-33%"/></style>
    <style name="own" data-style-name="form"/>{}</automatic-styles>"""


def ods(rows, form="", before="", **parts):
    body = f"<body><spreadsheet>{before}<ta:table>{rows}</ta:table></spreadsheet></body>"
    return zipped({"content.xml": f"<a {SPACES}>{ODS_STYLES.format(form)}{body}</a>", **parts})


def ods_cell(attributes, content=""):
    return f"<ta:table-cell {attributes}>{content}</ta:table-cell>"


def ods_row(*cells, attributes=""):
    return f"<ta:table-row {attributes}>{''.join(cells)}</ta:table-row>"


def number(value, kind="float"):
    return f'of:value-type="{kind}" of:value="{value}"'


FORMULA, OWN = 'ta:formula="1"', 'ta:style-name="own"'


@pytest.mark.parametrize(
    ("attributes", "content", "expected"),
    [
        (f'{number(1)} ta:style-name="heir"', "", "~=1"),
        (f'{number(1)} ta:style-name="plain"', "", "=1"),
        (f'{number(1)} ta:style-name="down"', "", "=1"),
        (number(0.5, "percentage"), "", "=50%"),
        (number(0), "", "=0"),
        (number(1), "<te:p>TRUE</te:p>", "True TRUTH_VALUE"),
        (number(1), "<te:p>#NV</te:p>", "#NV ERROR"),
        (number(1), "<te:p>#odd</te:p>", "=1"),
        (f"{number(0)} {FORMULA}", "", "= UNCALCULATED"),
        (f"{number(0)} {FORMULA}", "<te:p>0</te:p>", "=0"),
        (f"{number(1)} {FORMULA}", "", "=1"),
        (f'{number(0)} calc:value-type="error"', "", "#N/A ERROR"),
        (f'of:value-type="string" {FORMULA}', "<te:p>#odd</te:p>", "#odd"),
        (f'of:string-value="" {FORMULA}', "", None),
        ('of:value-type="float"', "<te:p>12</te:p>", "12"),
        ('of:value-type="string" of:string-value="12 h"', "", "12 h"),
        ('of:value-type="string"', "", None),
        ('of:value-type="time" of:time-value="PT8H"', "<te:p>8:00</te:p>", "PT8H DATE"),
        ('of:value-type="date"', "<te:p>May</te:p>", "May DATE"),
        ('of:value-type="boolean" of:boolean-value="true"', "", "True TRUTH_VALUE"),
        ("", "<te:p>a<te:s/>b<of:note>no</of:note>c</te:p><te:p>d</te:p>", "a bc\nd"),
        ('ta:style-name="struck"', '<te:p>5E<te:span te:style-name="up">-3</te:span></te:p>', "~5E-3"),
        ('ta:style-name="up"', '<te:p><te:span te:style-name="struck">2</te:span></te:p>', "~2 WHOLLY_RAISED"),
    ],
)
def test_a_cell_of_an_ods_file(read, attributes, content, expected):
    (sheet,) = read(ods(ods_row(ods_cell(attributes, content))))
    assert cells_of(sheet) == ({"A1": expected} if expected else {})


def number_style(content, tag="number-style", name="form"):
    return f'<{tag} name="{name}">{content}</{tag}>'


def padded(more="", content=""):
    return number_style(f'<number min-integer-digits="4" {more}>{content}</number>')


@pytest.mark.parametrize(
    ("form", "expected"),
    [
        (padded(), "=0012"),
        (number_style("<number/>"), "=12"),
        (padded('decimal-places="1"'), "=12"),
        (padded('grouping="true"'), "=12"),
        (padded('display-factor="1000"'), "=12 SCALED"),
        *(
            (padded(content=f'<embedded-text position="{position}">-T-</embedded-text>'), text)
            for position, text in [(0, "=0012"), (1, "=001-T-2"), (3, "=0-T-012"), (4, "=0012")]
        ),
        (number_style("<text/><number/><text>%</text>"), "=12 %"),
        (number_style("<number/><text>%</text>", "percentage-style"), "=1200%"),
        (number_style("<scientific-number/><text>/h</text>"), "=12 /h"),
        (number_style("", "time-style"), "1900-01-11 DATE"),
        (
            number_style("<number/><text>y</text>", name="other")
            + number_style('<number/><text>h</text><map condition="value() != 1" apply-style-name="other"/>'),
            "=12 y",
        ),
    ],
)
def test_a_number_style_of_an_ods_file(read, form, expected):
    (sheet,) = read(ods(ods_row(ods_cell(f"{number(12)} {OWN}")), form))
    assert cells_of(sheet) == {"A1": expected}


def test_the_cells_of_an_ods_file_keep_their_places_and_take_the_style_of_their_row_or_column(read):
    columns = '<ta:table-column ta:number-columns-repeated="2"/>'
    columns += '<ta:table-column ta:default-cell-style-name="struck" ta:visibility="collapse"/>'
    repeated = ods_cell(f'{number(1)} ta:number-columns-repeated="4"')
    spanned = ods_cell('ta:number-columns-spanned="2"'), ods_cell(number(2))
    rows = ods_row(repeated) + ods_row(
        *spanned, attributes='ta:default-cell-style-name="struck" ta:visibility="filter"'
    )
    linked = f"<ta:table ta:name=\"'other.ods'#Sheet\">{rows}</ta:table>"
    (sheet,) = read(ods(f"{columns}<ta:table-row-group>{rows}</ta:table-row-group>", before=linked))
    assert cells_of(sheet) == {"A1": "=1", "B1": "=1", "C1": "~=1", "D1": "=1", "B2": "~=2"}
    assert (sheet.merged, sheet.hidden_rows, sheet.hidden_columns) == (((2, 1, 2, 2),), {2}, {2})
    assert read(ods(ods_row(ods_cell('ta:number-rows-spanned="2"'))))[0].merged == ((1, 1, 2, 1),)


@pytest.mark.parametrize(("setting", "caveat"), [("AutoCalculate", " NOT_CALCULATED"), ("ShowGrid", "")])
def test_only_the_formulae_of_an_ods_file_may_be_outdated(read, setting, caveat):
    settings = f'<a><config-item name="{setting}">false</config-item><config-item name="Other">true</config-item></a>'
    row = ods_row(ods_cell(f"{number(1)} {FORMULA}"), ods_cell(number(1)), ods_cell(FORMULA))
    (sheet,) = read(ods(row, **{"settings.xml": settings}))
    assert cells_of(sheet) == {"A1": f"=1{caveat}", "B1": "=1", "C1": "= UNCALCULATED"}


def xls(fill, *replacements):
    book, file = xlwt.Workbook(), io.BytesIO()
    fill(book.add_sheet("A"))
    book.save(file)
    data = file.getvalue()
    for old, new in replacements:
        assert old in data
        data = data.replace(old, new, 1)
    return data


def test_the_cells_of_an_xls_file(read):
    def fill(sheet):
        sheet.parent.dates_1904 = True
        sheet.write(1, 0, " ")
        sheet.write(1, 1, True)
        sheet.row(1).set_cell_error(2, "#DIV/0!")
        sheet.write(1, 3, date(2024, 1, 2), xlwt.easyxf(num_format_str="M/D/YY"))
        sheet.write(1, 4, xlwt.Formula("1"), xlwt.easyxf("font: struck_out on"))
        sheet.write_rich_text(1, 5, ["5E", ("-3", xlwt.easyfont("escapement superscript")), ("/h", xlwt.Font())])
        sheet.write_merge(3, 4, 1, 3, "wide")
        sheet.col(1).width, sheet.col(3).hidden, sheet.col(4).width = 0, True, 9
        sheet.row(3).hidden = True

    (sheet,) = read(xls(fill))
    assert cells_of(sheet) == {
        "B2": "True TRUTH_VALUE",
        "C2": "#DIV/0! ERROR",
        "D2": "2024-01-02 DATE",
        "E2": "~= UNCALCULATED",
        "F2": "5E-3/h",
        "B4": "wide",
    }
    assert (sheet.merged, sheet.hidden_rows, sheet.hidden_columns) == (((4, 2, 5, 4),), {4}, {1, 3})


# Two records of two bytes, which xlrd does not need, become the records RecalcId and Uncalced of [MS-XLS].
SIGNED = struct.pack("<HH", 0x40, 2), struct.pack("<HH", 0x1C1, 2)
WAITING = struct.pack("<HH", 0x0C, 2), struct.pack("<HH", 0x5E, 2)


@pytest.mark.parametrize(
    ("records", "mode", "on_saving", "zero", "ninety"),
    [
        ([], 1, 0, "=0 STALE_ZERO", "=90"),
        ([SIGNED], 1, 0, "=0", "=90"),
        ([SIGNED], 0, 1, "=0", "=90"),
        ([SIGNED], 0, 0, "=0 NOT_CALCULATED", "=90 NOT_CALCULATED"),
        ([SIGNED, WAITING], 1, 1, "=0 STALE_ZERO", "=90 NOT_CALCULATED"),
    ],
)
def test_the_formulae_of_an_xls_file_are_trusted_only_if_it_was_calculated(
    read, records, mode, on_saving, zero, ninety
):
    def fill(sheet):
        sheet.calc_mode, sheet.save_recalc = mode, on_saving
        for column, value in enumerate([xlwt.Formula("0"), xlwt.Formula("90"), 5]):
            sheet.write(0, column, value)

    values = [(b"\x03\0\0\0\0\0\xff\xff", struct.pack("<d", value)) for value in (0, 90)]
    assert cells_of(read(xls(fill, *values, *records))[0]) == {"A1": zero, "B1": ninety, "C1": "=5"}


def encrypted(data):
    """Set the first flag of the first entry in the directory of a zip file."""
    start = data.index(b"PK\x01\x02") + 8
    return data[:start] + b"\x01" + data[start + 1 :]


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (encrypted(xlsx("")), "encrypted_workbook"),
        (xlsx("", method=zipfile.ZIP_BZIP2), "damaged_workbook"),
        (xlsx(f'<row r="0">{ONE}</row>'), "damaged_workbook"),
        (xlsx('<row><c r="A-1"><v>1</v></c></row>'), "damaged_workbook"),
        (ods(ods_row(attributes='ta:number-rows-repeated="0"')), "damaged_workbook"),
        (xlsx(), "no_sheets"),
        (zipped({"xl/workbook.xml": "<document/>"}), "not_a_workbook"),
        (zipped({"letter.xml": "<workbook/>"}), "not_a_workbook"),
        (zipped({"mimetype": "text"}), "not_a_workbook"),
        (b"%PDF-1.7", "pdf_as_table"),
        (b'a,b\n1,2\n"3,4\n', "unclosed_quote"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_is_refused_with_its_code(read, data, code):
    with pytest.raises(RbdError) as caught:
        read(data)
    assert getattr(caught.value, "problems", [caught.value])[0].code == code


def test_only_a_file_with_the_ending_of_a_table_is_opened(read, tmp_path):
    (tmp_path / "folder.csv").mkdir()
    with pytest.raises(RbdError, match="is not a file"):
        read_tables(tmp_path / "folder.csv", len)
    with pytest.raises(RbdError, match="csv"):
        read(b"a,b", "a.key")


def test_a_text_file_keeps_the_numbers_of_its_rows(read):
    def columns(rows):
        return len(rows[-1].cells)

    assert cells_of(read(b'a;"b;c" ;\n;;\n;;d\n', "a.csv", columns)[0]) == {"A1": "a", "B1": "b;c", "C3": "d"}
    assert cells_of(read(b"sep=:\na,b,c:d\n", "a.csv", columns)[0]) == {"A1": "sep=", "A2": "a,b,c", "B2": "d"}
    assert read(b'"a', "a.csv", lambda rows: 0)[0].rows == []


def spend(what):
    """Build a sheet with a row of two cells that is repeated, hidden and merged."""
    sheet = TableBuilder("A", Budget("a.ods"))
    sheet.add(1, {1: Cell("ab"), 3: Cell("cde")}, times=2)
    sheet.hidden_columns += [range(-5, 99)] * (what == "hidden")
    sheet.merged += [(1, 1, 2, 2)] * (what == "merged")
    return sheet.table("")


@pytest.mark.parametrize(
    ("limit", "what", "needed"),
    [
        ("CELLS", "", 2 * 3),
        ("INPUT_BYTES", "", 2 * 5),
        ("WORKBOOK_ENTRIES", "", 2 + 3),  # The repeated row counts like three cells.
        ("WORKBOOK_ENTRIES", "hidden", 5 + 3),
        ("WORKBOOK_ENTRIES", "merged", 5 + 2 * 3 + 1),  # Two rows with two cells are searched, and one cell is copied.
    ],
)
def test_a_sheet_may_just_reach_each_limit(monkeypatch, limit, what, needed):
    monkeypatch.setattr(limits, limit, needed)
    assert len(spend(what).rows) == 2
    monkeypatch.setattr(limits, limit, needed - 1)
    with pytest.raises(LimitError):
        spend(what)


@pytest.mark.parametrize(
    ("limit", "size", "make"),
    [
        ("WORKBOOK_ENTRIES", 1000, lambda: xlsx('<row><c><f t="array" ref="AAA1:CAA1"/></c></row>')),
        ("WORKBOOK_ENTRIES", 1000, lambda: xlsx("<row/>" * 1000)),
        ("WORKBOOK_ENTRIES", 1000, lambda: ods(ods_row(ods_cell('ta:number-columns-repeated="400"', "<a/><a/>")))),
        ("WORKBOOK_ENTRIES", 100, lambda: b"Tag\nXV-1..101"),
        ("WORKBOOK_ENTRIES", 100, lambda: xls(lambda sheet: None)),
        ("WORKBOOK_ENTRIES", 2000, lambda: xls(lambda sheet: sheet.write(2000, 0, 1))),
        ("WORKBOOK_ENTRIES", 500, lambda: xlsx('<row><c t="s"><v>0</v></c></row>', text="a" * 50_000)),
        ("INPUT_BYTES", 9000, lambda: zipped({"unused": " " * 9001}, zipfile.ZIP_DEFLATED)),
        ("INPUT_BYTES", 9000, lambda: xlsx(" " * 1000, entries='<sheet name="Again" id="0"/>' * 9)),
    ],
)
def test_what_costs_time_counts_against_a_limit(read, monkeypatch, limit, size, make):
    monkeypatch.setattr(limits, limit, size)
    with pytest.raises(LimitError):
        read(make())


def test_an_xls_file_counts_six_bytes_as_one_entry(read, monkeypatch):
    data = xls(lambda sheet: sheet.write(0, 0, 1))
    monkeypatch.setattr(limits, "WORKBOOK_ENTRIES", len(data) // 6)
    assert cells_of(read(data)[0]) == {"A1": "=1"}


def test_a_merged_cell_fills_its_first_column_and_covers_the_rest():
    builder = TableBuilder("A", Budget("a.ods"))
    for row in table("x|x|x|x//a|top|top|b//c||under|d//e|f|g|h").rows:
        builder.add(row.number, dict(enumerate(row.cells, start=1)))
    builder.merged = [(2, 2, 3, 3)]
    merged = builder.table("")
    assert [row.cells[1].text for row in merged.rows] == ["x", "top", "top", "f"]
    assert merged.covered == ((3, 2, "under"),)


def test_only_a_filled_cell_is_hidden():
    sheet = table("[hidden column]|a//b|c//[hidden row]|d")
    assert [(caveat.kind.name, caveat.text) for caveat in caveats_of(sheet)] == [
        ("HIDDEN_COLUMN", "b"),
        ("HIDDEN_ROW", "d"),
    ]


def test_the_built_in_formats_of_dates_and_percentages():
    """ECMA-376, part 1, 18.8.30, with the formats for East Asia and Thailand."""
    dates = [(14, 22), (27, 36), (45, 47), (50, 58), (71, 81)]
    assert {key for key, form in BUILT_IN.items() if number_cell(1.0, form, False).fault} == {
        key for first, last in dates for key in range(first, last + 1)
    }
    assert {key for key, form in BUILT_IN.items() if "%" in form} == {9, 10, 67, 68}


@pytest.mark.parametrize(
    ("value", "form", "expected"),
    [
        (0.5, '# ?/8" h"', "=0.5 h"),
        (5, "0 8", "=5 8"),
        (5, "0%%", "=500% SCALED"),
        (5000, "0,", "=5000 SCALED"),
        (5, "0[$FIT-409]", "=5 FIT"),
        (5, "[Red]0_)", "=5"),
        (5, "00.00", "=5"),
        (1234, '0"-T-"00', "=12-T-34"),
        (1234, '0" "0"/"00', "=12/34"),
        (0, '"none"', "=0"),
        (0.5, '"none"', "none"),
        (0, '"-"0"-"', "=0"),
        (-2, '"("0")"', "=-2"),
        (1, '"-"0', "=-1"),
        (12, '[<12]0" months"', "=12"),
        (12, '[<=12]0" months"', "=12 months"),
        (999_999_999_999_999, "0", "=999999999999999"),
        (1e15, "0", "=1000000000000000.0"),
        (1e300, "yyyy", "##### DATE"),
        (float("nan"), "0", "#NUM! ERROR"),
    ],
)
def test_a_number_format(value, form, expected):
    assert shown(number_cell(float(value), form, False)) == expected


def test_only_the_section_for_texts_adds_to_a_text():
    assert [text_cell(Cell(text), '0" y";@" h"').text for text in ("8", "")] == ["8 h", ""]
    assert number_cell(1.0, " " * 999 + "0", False).text == "1"
    with pytest.raises(ValueError, match="so long"):
        number_cell(1.0, " " * 1000 + "0", False)


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        (["5×10", "-12"], "5×10⁻¹²"),
        (["5×10", "-13"], "5×10⁻¹ POWER_OR_FOOTNOTE FOOTNOTE"),
        (["5×10", "-003"], "5×10⁻⁰ POWER_OR_FOOTNOTE FOOTNOTE"),
        (["5×10", "-", "3"], "5×10⁻3"),
        (["5×10", "-3)"], "5×10⁻³)"),
        (["10", "-3"], "10⁻³"),
        (["10-", "3"], "10⁻³"),
        (["5E-", "3"], "5E-3"),
        (["5E", "3 ", "h"], "5E3 h"),
        (["5E", "-3, a", "h"], "5E-3 h FOOTNOTE"),
        (["5×10⁻⁷ h⁻¹ᵃ or 2ᵇ"], "5×10⁻⁷ h⁻¹ or 2 FOOTNOTE FOOTNOTE"),
        (["5 h", "-1"], "5 h⁻¹"),
        (["5 m", "4"], "5 m FOOTNOTE"),
        (["5", " ", "h"], "5 h"),
        ([" ", "1"], "1 WHOLLY_RAISED"),
    ],
)
def test_a_raised_text(parts, expected):
    assert shown(rich_text((part, Font(raised=index % 2 == 1)) for index, part in enumerate(parts))) == expected


def test_the_rows_of_a_program_are_cells():
    rows = [
        {"A": 12.0, "B": Decimal("0.5"), "C": 10**400},
        {"B": None, "C": float("nan")},
        {"A": True, "B": "x", "C": date.min},
    ]
    found = table_of(rows)
    assert [row.number for row in found.rows] == [0, 1, 3]
    assert list(cells_of(found).values()) == [
        *["A", "B", "C", "=12", "=0.5", f"={10**400}"],
        *["True OTHER_OBJECT", "x", "0001-01-01 OTHER_OBJECT"],
    ]


def test_only_a_named_index_of_a_data_frame_is_a_column():
    import pandas

    frame = pandas.DataFrame({"Tag": ["A"], "SC": [3]})
    for same in (frame, frame.set_index("Tag"), frame.set_index("Tag", drop=False)):
        assert cells_of(table_of(same)) == {"A0": "Tag", "B0": "SC", "A1": "A", "B1": "=3"}


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ("list.csv", "bad_components"),
        ({"Tag": "A"}, "bad_components"),
        (3, "bad_components"),
        ([["A"]], "bad_components_row"),
        ([{"Tag": "A", None: ["5"]}], "too_many_cells"),
    ],
)
def test_rows_that_are_no_mappings_are_refused(rows, code):
    with pytest.raises(ArgumentError) as caught:
        table_of(rows)
    assert caught.value.code == code
    assert ("Row 1 " in str(caught.value)) == isinstance(rows, list)


def test_an_empty_list_of_rows_is_a_finding_on_every_function():
    model = rbd.parse("Top = series(A)\nA: (probability = 0.1)", components=[{"Tag": None}])
    assert [(doubt.code, doubt.names) for doubt in model.declarations.doubts] == [("empty_list", ("Top",))]
    assert [source.name for source in model.declarations.sources] == ["<text>", "<components>"]
