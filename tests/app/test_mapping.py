"""The edits that the tab "Import" makes to a map, and how a saved map is found again."""

import os
import shutil

import pytest

import rbd
from rbd.app.files import opening
from rbd.app.mapping import wording
from rbd.app.mapping.explanations import Explanation, stated_in, without_explanation
from rbd.app.mapping.points import Explain, GiveValue, TakeBack, points_of, ways_for_cell
from rbd.app.mapping.sheets import WorkbookReader
from rbd.errors import UsageError
from rbd.exchange.tables.headings.heading import KINDS_WITH_HEADINGS, SheetKind
from rbd.exchange.tables.headings.statements import read_meaning
from rbd.exchange.tables.mapping import SHEET_MEANINGS
from tests.plants.test_plants import PLANTS, WITH_MAPS

LIST = "Tag,Lambda DU (FIT),Cycle (months),Remarks\nXV-1,900,6,{x}\nXV-2,900,6,TAG\nXV-3,900,12,new seat\n"
HEAD = 'workbook "list.csv"\nTrip = series(XV-1)\n'


@pytest.fixture
def read(folder):
    folder.path("list.csv").write_text(LIST)
    return lambda text: WorkbookReader(folder).read("map.rbd", HEAD + text)


@pytest.mark.parametrize("text", ['2" # \\ "x', '" = ignore', "“curly”", "a in b"])
@pytest.mark.parametrize("keyword", ["sheet", "notes", "column", "read", "skip"])
def test_a_statement_reads_back_with_the_texts_of_the_user(keyword, text):
    explanation = {
        "sheet": Explanation("sheet", text, "ignore"),
        "notes": Explanation("notes", text),
        "column": Explanation("column", text, "proof_test", "months", sheet=text),
        "read": Explanation("read", text, "needs", "", text, text, text),
        "skip": Explanation("skip", text, column=text, sheet=text),
    }[keyword]
    assert stated_in(explanation.statement()) == [(explanation, 1)]


@pytest.mark.parametrize(
    ("before", "new", "after"),
    [
        (
            '# Why\ncolumn "cycle" = ignore  # for now\n',
            Explanation("column", "Cycle (months)", "proof_test", sheet="list.csv"),
            '# Why\ncolumn "Cycle (months)" on "list.csv" = proof_test  # for now\n',
        ),
        (
            'sheet "A", "B" = ignore # old\n',
            Explanation("sheet", "b", "remark"),
            'sheet "A" = ignore\nsheet "b" = remark # old\n',
        ),
        (
            'read "new seat" as remark\n',
            Explanation("skip", "new seat", column="Remarks"),
            'skip "Remarks" = "new seat"\n',
        ),
        (
            'read "6" in "Cycle" as "12"\n# End\n',
            Explanation("read", "6", replacement="9", column="Remarks"),
            'read "6" in "Cycle" as "12"\nread "6" in "Remarks" as "9"\n# End\n',
        ),
        (
            'read "TAG" as channels\n',
            Explanation("read", "TAG", "subsystem", replacement="sensor"),
            'read "TAG" as channels\nread "TAG" as subsystem "sensor"\n',
        ),
    ],
)
def test_an_answer_replaces_only_the_earlier_answer_on_the_same_thing(read, before, new, after):
    assert read(before).text_with(new) == HEAD + after


def test_taking_an_answer_back_leaves_its_comment():
    text = 'column "A" = ignore  # Why\ncolumn "B" = ignore\n'
    assert [without_explanation(text, stated) for stated in stated_in(text)] == [
        '# Why\ncolumn "B" = ignore\n',
        'column "A" = ignore  # Why\n',
    ]


def test_braces_in_a_cell_never_leave_other_rows_out(read):
    workbooks = read("")
    ways = ways_for_cell(workbooks, workbooks.sheets[0], (2, 3))
    with pytest.raises(UsageError, match="other texts too"):
        workbooks.text_with(next(way.explanation for way in ways if way.explanation.keyword == "skip"))


def test_a_line_break_cannot_start_a_second_statement(read):
    with pytest.raises(UsageError, match="cannot hold"):
        read("").text_with(Explanation("read", "6", replacement="x\nset XV-1(pfd = 0)"))


@pytest.mark.parametrize("line", ['column "Gone" = pst in months', 'column "Cycle" = proof_test in weeks'])
def test_an_answer_that_does_not_fit_can_be_taken_back_from_its_point(read, line):
    points = points_of(read(f"default(proof_test = 1 y)\n{line}\n"))
    assert [way.stated.line for point in points for way in point.ways if isinstance(way, TakeBack)] == [4]


def test_no_sheet_outside_the_folder_is_shown(folder):
    workbooks = WorkbookReader(folder).read("map.rbd", 'workbook "../secret.csv"\n')
    assert (workbooks.sheets, [error.code for error in workbooks.survey.errors]) == ([], ["outside_folder"])


def test_a_workbook_is_read_again_when_it_changes(folder):
    reader = WorkbookReader(folder)
    for tag in ("XV-1", "XV-100"):
        folder.path("list.csv").write_text(f"Tag,PFD\n{tag},0.1\n")
        assert reader.read("map.rbd", HEAD).sheets[0].text_at((2, 0)) == tag


@pytest.mark.parametrize("plant", WITH_MAPS)
def test_each_point_of_a_plant_has_a_way_and_no_way_keeps_a_word_in_capitals(folder, plant):
    shutil.copy(PLANTS / f"{plant}.xlsx", folder.root)
    points = points_of(WorkbookReader(folder).read("map.rbd", f'workbook "{plant}.xlsx"'))
    assert points
    assert [point.text for point in points if point.is_error and not point.ways] == []
    for way in (way for point in points for way in point.ways):
        assert isinstance(way, Explain | GiveValue)
        if isinstance(way, Explain) and not way.questions:
            assert way.explanation.meaning.islower() or not way.explanation.meaning


@pytest.mark.parametrize("kind", [kind for kind in KINDS_WITH_HEADINGS if kind != SheetKind.DEFAULTS])
def test_every_meaning_on_offer_is_one_that_the_reader_takes(kind):
    assert [word for word in wording.column_meanings([kind]) if not read_meaning(word, kind)] == []
    assert any(list(wording.kinds_of(meaning)) == [kind] for meaning in SHEET_MEANINGS)


@pytest.mark.parametrize(
    "sheet_meaning", [meaning for meaning in SHEET_MEANINGS if meaning not in ("remark", "ignore")]
)
def test_no_two_meanings_of_a_column_look_alike(sheet_meaning):
    labels = list(wording.column_meanings(wording.kinds_of(sheet_meaning)).values())
    assert [label for label in labels if labels.count(label) > 1] == []


def test_a_workbook_opens_with_the_map_that_reads_it(folder):
    for name, text in {
        "list.csv": LIST,
        "list.rbd": '# workbook "list.csv"\nTrip = series(A)\n',
        "other.rbd": 'workbook "other.csv"\n',
    }.items():
        folder.path(name).write_text(text)
    document = opening.of_files(folder, ["list.csv"])
    assert (document.name, document.on_disk) == ("list-2.rbd", None)
    document.save()
    assert opening.of_files(folder, ["list.csv"]).name == "list-2.rbd"
    os.utime("list-2.rbd", (1, 1))
    document.save("later.rbd")
    assert opening.of_files(folder, ["list.csv"]).name == "later.rbd"


@pytest.mark.parametrize(("subject", "is_justified"), [("SIF-5001", True), ("SIF-1001", False)])
def test_a_finding_is_settled_only_by_a_justification_for_its_own_function(folder, subject, is_justified):
    shutil.copy(PLANTS / "station.xlsx", folder.root)
    text = (PLANTS / "station_map.rbd").read_text(encoding="utf-8") + f'justify matrix_no_trip for {subject} "Why"\n'
    points = points_of(WorkbookReader(folder).read("map.rbd", text))
    assert [(list(point.functions), point.is_justified) for point in points] == [(["SIF-5001"], is_justified)]


def test_the_example_station_is_the_workbook_that_the_tests_check(folder, run):
    assert opening.of_example(folder, "station").name == "station.rbd"
    assert folder.path("station.xlsx").read_bytes() == (PLANTS / "station.xlsx").read_bytes()
    assert run("example", "station", "-o", str(folder.path("copy.xlsx"))).status == 0
    assert folder.path("copy.xlsx").read_bytes() == (PLANTS / "station.xlsx").read_bytes()


def test_a_dropped_revision_starts_with_the_map_of_the_latest_revision_that_has_one(folder):
    def drop(name, pfd):
        stored = folder.receive(name, f"Tag,PFD\nA,{pfd}\n".encode())
        return opening.of_dropped_files(folder, [stored], [name])

    drop("list.csv", 0.1)
    first_map = 'workbook "./list.csv"  # list.csv\nworkbook "other.csv"\nTrip = series(A)\n'
    folder.path("map.rbd").write_text(first_map)
    second = drop("list.csv", 0.2)
    assert (second.name, second.on_disk, second.origin) == ("list-2.rbd", None, "list-2.csv with the map map.rbd")
    assert second.text == first_map.replace("./list.csv", "list-2.csv")
    second.text += "# checked\n"
    second.save()
    assert drop("list.csv", 0.3).text == second.text.replace("list-2.csv", "list-3.csv")
    assert drop("list.csv", 0.1).name == "map.rbd"
    assert "Trip" not in drop("list-4.csv", 0.4).text  # The user's own number may stand for another plant.


@pytest.mark.parametrize("keyword", ["components", "workbook"])
def test_a_model_that_is_dropped_with_a_revised_list_reads_that_revision(folder, keyword):
    model = f'{keyword} "list.csv"\nTrip = series(A)\n'.encode()
    for pfd in (0.001, 0.2):
        names = [folder.receive("m.rbd", model), folder.receive("list.csv", f"Tag,PFD\nA,{pfd}\n".encode())]
        document = opening.of_dropped_files(folder, names, ["m.rbd", "list.csv"])
        assert rbd.evaluate(rbd.parse(document.text, folder=folder.root)).pfd_avg == pytest.approx(pfd)
    assert folder.path("m.rbd").read_bytes() == model
