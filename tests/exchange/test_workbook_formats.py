"""workbooks/looks.xlsx was written with XlsxWriter, and LibreOffice saved it as looks.xls and looks.ods."""

import io
import random
import zipfile
from contextlib import suppress
from pathlib import Path

import pytest
import xlwt

import rbd
from rbd.errors import LimitError, RbdError, UsageError
from rbd.exchange.tables.formats.display import number_cell
from rbd.exchange.tables.formats.files import read_tables

FOLDER = Path(__file__).with_name("workbooks")
XLSX, XLS, ODS = ((FOLDER / f"looks.{ending}").read_bytes() for ending in ("xlsx", "xls", "ods"))
SHEET = "xl/worksheets/sheet1.xml"
ONE = 'office:value-type="float" office:value="1"'


def repacked(data, change=lambda name, content: content, **added):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as new:
        for name, content in ({name: change(name, old.read(name)) for name in old.namelist()} | added).items():
            new.writestr(name, content)
    return packed.getvalue()


def replaced(data, *pairs):
    for old, new in pairs:
        data = repacked(data, lambda _, content, old=old, new=new: content.replace(old.encode(), new.encode()))
    return data


def xlsx(rows, after="", before=""):
    return repacked(XLSX, **{SHEET: f"{before}<worksheet><sheetData>{rows}</sheetData>{after}</worksheet>"})


def ods(rows):
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    body = f"<office:body><office:spreadsheet><table:table>{rows}</table:table></office:spreadsheet></office:body>"
    return repacked(ODS, **{"content.xml": f"<office:document-content {spaces}>{body}</office:document-content>"})


def ods_row(cell, rows=1, columns=1):
    cell = f'<table:table-cell table:number-columns-repeated="{columns}" {cell}/>'
    return f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'


STRICT = replaced(
    XLSX,
    ("http://schemas.openxmlformats.org/spreadsheetml/2006/main", "http://purl.oclc.org/ooxml/spreadsheetml/main"),
    ("http://schemas.openxmlformats.org/officeDocument/2006/", "http://purl.oclc.org/ooxml/officeDocument/"),
)
MACROS = replaced(XLSX, ("openxmlformats-officedocument.spreadsheetml.sheet.main", "ms-excel.sheet.macroEnabled.main"))
FILES = {"a.xlsx": XLSX, "a.xls": XLS, "a.ods": ODS, "strict.xlsx": STRICT, "a.xlsm": MACROS, "misnamed.CSV": XLS}


@pytest.fixture
def read(tmp_path):
    def read(data, name="a.xlsx"):
        (tmp_path / name).write_bytes(data)
        return read_tables(tmp_path / name, len)

    return read


def last_cells(found):
    return {row.number: row.cells[-1] for row in found[0][0].rows}


@pytest.mark.parametrize(
    ("stored", "shown"), [("_x03BB_DU", "λDU"), ("a_x005F_x03BB_", "a_x03BB_"), ("a_xD83D_", "a_xD83D_")]
)
def test_a_character_may_be_stored_by_its_code(read, stored, shown):
    assert last_cells(read(xlsx(f'<row><c t="inlineStr"><is><t>{stored}</t></is></c></row>')))[1].text == shown


@pytest.mark.parametrize("name", FILES)
def test_every_format_reads_as_it_shows(read, name):
    (looks, old), notices = found = read(FILES[name], name)
    cells = last_cells(found)
    shown = {1: "5.5%", 2: "12 months", 3: "XV-007", 4: "5 %", 5: "1 year", 6: "6 months", 7: "1.5e-07 /h", 8: "8760"}
    shown |= {10: "0", 11: "12-PT-101", 12: "24 h", 14: "0.5", 15: "12 months", 16: "3", 17: "-2 h", 19: "gone"}
    shown |= {20: "all gone", 22: "4", 24: "6", 27: "both", 28: "both", 29: "two\nlines"}
    assert {row: cells[row].text for row in shown if not cells[row].fault} == shown
    faults = {9: "another scale", 13: "a date", 18: "a truth value", 21: "partly struck", 23: "an error"}
    assert [row for row, cause in faults.items() if cause not in cells[row].fault.explanation] == []
    assert [row for row, cell in cells.items() if cell.struck] == [19, 20, 22]
    assert looks.merged == ((27, 2, 28, 3),)
    assert [[cell.text for cell in row.cells] for row in old.rows] == [["2", "2 y", "2"]] * 2
    assert (len(looks.hidden_rows), looks.hidden, old.hidden, notices) == (1, False, True, [])


@pytest.mark.parametrize(
    ("value", "form", "text"),
    [
        (8760, "#\\ ##0", "8760"),
        (1.5, '0 "y"', "1.5 y"),
        (500, '"$"#,##0.00', "500"),
        (500, "#,##0\\ [$€-407]", "500"),
        (3, "0\\ \\m\\o", "3 mo"),
        (3, '0 "a;b"', "3 a;b"),
        (24, '[<12]0 "months";0 "weeks"', "24 weeks"),
        (99, '[=99]"none";0', "none"),
        (7, ";;;", "7"),
        (1, "0.00%", "100%"),
        (5, "0E+00", "5"),
    ],
)
def test_number_formats(value, form, text):
    cell = number_cell(float(value), form, struck=False)
    assert (cell.text, cell.fault) == (text, None)


def test_a_stored_zero_is_doubted_only_in_a_file_that_asks_to_be_recalculated(read):
    assert "recalculate" in last_cells(read(XLSX))[25].fault.explanation
    for data in (replaced(XLSX, ('fullCalcOnLoad="1"', "")), XLS, ODS):
        assert last_cells(read(data))[25][:3] == ("0", True, None)
    array = '<row><c><f t="array" ref="A1:A2">B1:B2</f><v>0</v></c></row>' + "<row><c><v>0</v></c></row>" * 2
    assert [bool(cell.fault) for cell in last_cells(read(xlsx(array))).values()] == [True, True, False]


def test_a_formula_with_no_value_is_not_an_empty_cell(read):
    book, old = xlwt.Workbook(), io.BytesIO()
    book.add_sheet("A").write(0, 0, xlwt.Formula("2*3"))
    book.save(old)
    for data in (old.getvalue(), xlsx("<row><c><f>2*3</f></c></row>"), ods(ods_row('table:formula="of:=2*3"'))):
        assert "no stored value" in last_cells(read(data))[1].fault.explanation


def test_a_struck_row_strikes_the_cells_with_no_style_of_their_own(read):
    struck = zipfile.ZipFile(io.BytesIO(XLSX)).read(SHEET).decode().partition('r="B19" s="')[2].partition('"')[0]
    (table, _), _ = read(xlsx(f'<row s="{struck}" customFormat="1"><c><v>1</v></c><c s="0"><v>2</v></c></row>'))
    assert [cell.struck for cell in table.rows[0].cells] == [True, False]


def test_empty_repeats_cost_nothing_and_keep_the_row_numbers(read):
    assert list(last_cells(read(ods(ods_row("", 10**6, 16384) + ods_row(ONE, 2))))) == [10**6 + 1, 10**6 + 2]


@pytest.mark.parametrize(
    "make",
    [
        lambda: ods(ods_row(ONE, rows=10**9)),
        lambda: ods(ods_row(ONE, columns=10**9)),
        lambda: ods(ods_row(ONE, 10**4, 10**3)),
        lambda: ods(ods_row(f'office:value-type="string" office:string-value="{"x" * 10**4}"', rows=10**4)),
        lambda: xlsx('<row><c r="XFD1"><v>1</v></c></row>' * 1300),
        lambda: xlsx("<row/>" * 4_000_001),
    ],
)
def test_a_small_file_cannot_pass_the_limits(read, make):
    with pytest.raises(LimitError, match="limit of"):
        read(make())


def renamed_stream(name):
    start = XLS.index("Workbook".encode("utf-16-le"))
    entry = name.encode("utf-16-le").ljust(64, b"\0") + bytes([2 * len(name) + 2])
    return XLS[:start] + entry + XLS[start + len(entry) :]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: renamed_stream("EncryptedPackage"), "password"),
        (lambda: XLS.replace(b"\xe1\x00\x02\x00\xb0\x04", b"\x2f\x00\x02\x00\x00\x00"), "password"),
        (lambda: repacked(ODS, **{"META-INF/manifest.xml": "<encryption-data/>"}), "password"),
        (lambda: renamed_stream("WordDocument"), "not a workbook"),
        (lambda: replaced(ODS, ("office:spreadsheet", "office:text")), "not a workbook"),
        (lambda: replaced(XLSX, ("workbook.xml", "workbook.bin")), "xlsb"),
        (lambda: b"<html><table><tr><td>Tag", "HTML or XML"),
        (lambda: b"%PDF-1.7", "PDF"),
        (lambda: XLSX[:3000], "cut short"),
        (lambda: xlsx("", before='<!DOCTYPE a [<!ENTITY b "c">]>'), "entity"),
    ],
)
def test_a_file_that_cannot_be_read_gets_its_cause(read, make, cause):
    with pytest.raises(UsageError, match=cause):
        read(make(), "a.xls")


def test_damage_raises_only_the_packages_own_errors(read, capsys):
    chance = random.Random(15)

    def damaged(data):
        data = bytearray(data)
        data[chance.randrange(len(data))] = chance.choice(b'019"<\0\xff')
        return bytes(data)

    def some_parts(_, content):
        return damaged(content) if content and chance.random() < 0.2 else content

    outcomes = []
    for _ in range(30):
        for data in (damaged(damaged(XLS)), repacked(XLSX, some_parts), repacked(ODS, some_parts)):
            with suppress(RbdError):
                outcomes.append(read(data))
    assert 0 < len(outcomes) < 90
    assert capsys.readouterr() == ("", "")


def test_an_old_workbook_gives_a_figure(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("List")
    for column, (heading, value, form) in enumerate([("Tag", 7, '"XV-"0'), ("PFD", 0.05, "0%")]):
        sheet.write(0, column, heading)
        sheet.write(1, column, value, xlwt.easyxf(num_format_str=form))
    book.save(tmp_path / "list.xls")
    assert rbd.evaluate(rbd.parse('components "list.xls"\nTop = XV-7', folder=tmp_path)).pfd_avg == pytest.approx(0.05)
