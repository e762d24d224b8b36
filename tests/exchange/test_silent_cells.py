"""An empty cell "Part of", a remark on the mode and the comment of a cell must not pass silently."""

import zipfile
from pathlib import Path

import pytest
from openpyxl import load_workbook
from openpyxl.comments import Comment

import rbd
from rbd.exchange.tables.formats.files import read_tables
from tests.exchange.registers import save

PLANTS = Path(__file__).parents[1] / "plants"
TAGS = """Tag|Model|Service|Probability|Part of|Remarks
    PT-1|PX|Pressure|0.001||
    PT-2|PX|Pressure|0.001||
    XV-1|BV|Inlet|0.002||
    XV-2|BV|Outlet|0.002||
    XY-1|SV||0.001|XV-1|"""
FUNCTIONS = """SIF|Description|Sensors|Final elements|Target RRF|Remarks
    SIF-1|{description}|PT-1|XV-1|100|{remark}
    SIF-2|Low pressure|PT-2|XV-2|100|"""


def book(tmp_path, tags=TAGS, description="High pressure", remark="", **sheets):
    functions = FUNCTIONS.format(description=description, remark=remark)
    return save(tmp_path / "plant.xlsx", {"Tags": tags, "Functions": functions} | sheets)


def load(path, statements=""):
    return rbd.parse(f'workbook "{path.name}"\n{statements}', folder=path.parent)


def findings(path, statements=""):
    return {(item.code, verdict.block) for verdict in rbd.verify(load(path, statements)) for item in verdict.findings}


@pytest.mark.parametrize(
    ("row", "functions"),
    [
        ("XY-2|SV||0.001||", ["SIF-2"]),
        ("ZZ-77|SV||0.001||", ["SIF-2"]),
        ("IS-2|Z7||0.001||", ["SIF-2"]),
        ("K-77|Z7|Interposing relay|0.001||", ["SIF-1", "SIF-2"]),
        ("XY-2|SV||0.001|XV-2|", []),
        ("XY-2|SV||0.001|-|", []),
        ("XY-2|SV|Spare solenoid|0.001||", []),
        ("PT-2B|PX|Pressure|0.001||", []),
        ("TI-77|Z7|Local gauge|0.001||", []),
    ],
)
def test_a_part_of_nothing_is_told_from_a_spare_tag(tmp_path, row, functions):
    assert findings(book(tmp_path, f"{TAGS}\n{row}")) == {("lost_part", name) for name in functions}


@pytest.mark.parametrize("statement", ['read "XY-2" in "Tag" as part_of "XV-2"', 'read "" in "Part of" as "-"'])
def test_the_map_settles_a_part_of_nothing(tmp_path, statement):
    path = book(tmp_path, f"{TAGS}\nXY-2|SV||0.001||")
    assert statement.replace("XV-2", "TAG") in "".join(load(path).warnings)
    assert findings(path, statement) == set()


def test_no_empty_cell_part_of_in_the_heater_lowers_a_figure_silently(tmp_path):
    workbook = load_workbook(PLANTS / "heater.xlsx")
    (heading,) = [cell for sheet in workbook for row in sheet.rows for cell in row if cell.value == "Part of"]
    filled = [
        cell for cell in heading.parent[heading.column_letter][heading.row :] if cell.value and not cell.font.strike
    ]
    model = rbd.load(PLANTS / "heater.xlsx")
    held = {name: set(model.scope(name).order) for name in model.functions}
    assert len(filled) > 6
    for cell in filled[:: len(filled) // 6]:
        owner, cell.value = cell.value, None
        workbook.save(tmp_path / "heater.xlsx")
        cell.value, changed = owner, rbd.load(tmp_path / "heater.xlsx")
        for name in model.functions:
            keys = changed.scope(name).order
            lost = {key for key in held[name].difference(keys) if not model.nodes[key].children}
            assert not lost or any(key in changed.findings_by_node for key in keys), (cell.coordinate, name)


@pytest.mark.parametrize(
    ("cells", "is_open"),
    [
        ({"remark": "High demand"}, True),
        ({"remark": "continuous"}, True),
        ({"remark": "Runs in continuous mode"}, True),
        ({"remark": "Energize to trip"}, True),
        ({"description": "Deluge (ETT)"}, True),
        ({"tags": TAGS + "Energised to close"}, True),
        ({"remark": "Low demand, de-energise to trip"}, False),
        ({"description": "Continuous blowdown"}, False),
    ],
)
def test_a_remark_on_the_mode_is_a_finding(tmp_path, cells, is_open):
    assert findings(book(tmp_path, **cells)) == ({("remark_states_mode", "SIF-1")} if is_open else set())


def test_the_offered_statement_gives_the_function_its_mode(tmp_path):
    path, statement = book(tmp_path, remark="Energise to trip"), 'read "Energise to trip" as trip "energise"'
    assert statement in "".join(load(path).warnings)
    assert findings(path, statement) == {("energise_to_trip", "SIF-1")}


def with_comment(tmp_path, sheet, cell, text):
    workbook = load_workbook(path := book(tmp_path))
    workbook[sheet][cell].comment = Comment(text, "Engineer")
    workbook.save(path)
    return path


@pytest.mark.parametrize(
    ("sheet", "cell", "text", "functions"),
    [
        ("Tags", "D2", "Should be 0.01", ["SIF-1"]),
        ("Functions", "E3", "Engineer:\nthe LOPA says 300", ["SIF-2"]),
        ("Tags", "A5", "Tested every 4 years", ["SIF-2"]),
        ("Tags", "F4", "Bypassed since March", ["SIF-1"]),
        ("Functions", "D2", "XV-2 must close too", ["SIF-1"]),
        ("Functions", "C2", "Will be 2oo2", ["SIF-1"]),
        ("Functions", "A2", "High demand", ["SIF-1"]),
        ("Tags", "D1", "These hold for 6 months only", ["SIF-1", "SIF-2"]),
        ("Functions", "E2", "Checked 2024-03-01 against rev 3", []),
        ("Functions", "E2", "Raised from 50", []),
        ("Functions", "E2", "To be raised from 100 to 300", ["SIF-1"]),
        ("Functions", "D2", "XV-1 is at the inlet", []),
        ("Tags", "A1", "Tags follow the site standard", []),
    ],
)
def test_the_comment_of_a_cell_is_searched_like_a_remark(tmp_path, sheet, cell, text, functions):
    path = with_comment(tmp_path, sheet, cell, text)
    assert findings(path) == {("unread_comment", name) for name in functions}
    (mention,) = load(path).warnings
    assert cell in mention
    assert load(path, f'read "{" ".join(text.split())}" as remark').warnings == ()


def test_damaged_comments_are_a_finding_and_the_cells_are_still_read(tmp_path):
    with zipfile.ZipFile(path := with_comment(tmp_path, "Tags", "A2", "Fine")) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content[:60] if "comments/" in name else content)
    assert findings(path) == {("unread_comment", "SIF-1"), ("unread_comment", "SIF-2")}


def test_every_format_gives_the_same_comments():
    paths = sorted((Path(__file__).parent / "workbooks").glob("looks.*"))
    comments = [[table.comments for table in read_tables(path, len)[0]] for path in paths]
    assert {path.suffix for path in paths} >= {".xlsx", ".xls", ".ods"}
    assert any(comments[0])
    assert all(own == comments[0] for own in comments)


HEAD = "Description|Sensors|Final elements|Target RRF"


@pytest.mark.parametrize(
    ("functions", "names", "codes"),
    [
        (f"SIF|Loop No.|{HEAD}\nSIF-1|P-1|High|PT-1|XV-1|100\nSIF-2|P-2|Low|PT-2|XV-2|100", ("P-1", "P-2"), set()),
        (
            f"SIF No.|Loop No.|{HEAD}\nSIF-1|P-1|High|PT-1|XV-1|100\nSIF-2|P-2|Low|PT-2|XV-2|100",
            ("SIF-1", "SIF-2"),
            set(),
        ),
        (f"Loop No.|SIF|{HEAD}\nP-1|SIF-1|High|PT-1|XV-1|100\nP-1|SIF-2|Low|PT-2|XV-2|100", ("SIF-1", "SIF-2"), set()),
        (
            "SIF|Loop No.|Subsystem|Tags|Target RRF\nSIF-1|P-1|Sensors|PT-1|100\nSIF-1|X-1|Final elements|XV-2|",
            ("SIF-1",),
            set(),
        ),
        (
            f"SIF|Loop No.|{HEAD}\nSIF-1|P-1|High|PT-1|XV-1|100\nSIF-1|P-2|Low|PT-2|XV-2|100",
            ("P-1", "P-2"),
            {"unread_column"},
        ),
    ],
)
def test_a_loop_number_beside_the_sif_is_open_only_if_it_may_split_a_function(tmp_path, functions, names, codes):
    tags = "Tag|SIF|Loop No.|Probability\nPT-1|SIF-1|P-1|0.001\nPT-2||P-2|0.001\nXV-1||X-1|0.001\nXV-2||X-2|0.001"
    path = book(tmp_path, tags, Functions=functions)
    assert load(path).functions == names
    assert {code for code, _ in findings(path)} == codes


TERMS = """Term|Meaning
    MooN|M out of N, such as 1oo2
    1oo2|One out of two
    ETT|Energise to trip
    FIT|Failures per 1e9 hours"""


@pytest.mark.parametrize(
    ("name", "more", "is_open"),
    [
        ("Abbreviations", "", False),
        ("Abbreviations", "\nMTTR|Mean time to restore, taken as 72 h", True),
        ("Abbreviations", "\nValves|All are voted 2oo2", True),
        ("Votes", "", True),
    ],
)
def test_a_sheet_of_abbreviations_may_explain_a_vote(tmp_path, name, more, is_open):
    assert bool(findings(book(tmp_path, **{name: TERMS + more}))) == is_open


def test_the_annex_of_the_report_names_each_open_cell(tmp_path):
    assert "Functions: F2." in rbd.report(load(book(tmp_path, remark="On hold"))).html
