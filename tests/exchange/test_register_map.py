"""Each statement of a map changes just the cells that it names, and ``rbd import`` proposes the statements."""

from pathlib import Path

import pytest

import rbd
from rbd.exchange.tables.mapping import is_distinctive, read_statement
from rbd.exchange.tables.release_1 import heading_of
from rbd.exchange.tables.starter import Starter
from rbd.loading import survey_register
from tests.exchange.surveying import (
    SIFS,
    SOUND,
    TAGS,
    errors_of,
    expected,
    load,
    on_functions,
    on_tags,
    outcome,
    states,
    survey,
    with_column,
)

SOON = {"Tags": TAGS.replace("XV-2|V|1", "XV-2|V|plan 2")}


def years(model, tag="XV-2"):
    return model.nodes[tag].number("proof_test") / 8760


def leaves(model, function):
    return sorted(key for key in model.scope(function).order if not getattr(model.nodes[key], "children", ()))


@pytest.mark.parametrize(
    ("statements", "interval"),
    [
        ('read "plan {n}" as "{n}"', 2),
        ('read "plan {n}" as "{n}"\nread "plan 2" as "3"', 3),
        ('read "plan 2" as "3"\nread "plan 2" on "Tags" as "4"', 4),
        ('read "plan 2" on "SIFs" as "3"\nread "plan {n}" as "5"', 5),
        ('read "plan 2" in "Model" as "3"\nread "plan 2" in "TI" as "6"', 6),
        ('read "plan 2" as ignore\ndefault(proof_test = 7 y)', 7),
        ('read "plan 2" as remark\nread "plan {n}" in "TI" as proof_test "{n} y"', 2),
    ],
)
def test_the_narrowest_statement_explains_a_cell(statements, interval):
    model = survey(SOON, statements).model
    assert (years(model), years(model, "XV-1")) == (interval, 1)


@pytest.mark.parametrize(
    ("statements", "tags"),
    [
        ('read "S" as part', ["XV-1/Device", "XV-1/Part"]),
        ('read "S" in "Comment" as part', ["XV-1/Device", "XV-1/Part"]),
        ('read "S" in "Service" as part', ["XV-1"]),
        ('read "S" on "SIFs" as part', ["XV-1"]),
        ('read "S" as needs "PT-2"', ["PT-2", "XV-1"]),
        ('read "{any}" in "Comment" as needs "PT-2"\nread "Inlet" as needs "XV-2"', ["PT-2", "XV-1", "XV-2"]),
    ],
)
def test_a_statement_adds_a_part_to_the_rows_that_it_fits(statements, tags):
    model = survey(on_tags("Comment|Service", "", "", "S|Inlet"), statements).model
    assert (leaves(model, "F1"), leaves(model, "F2")) == (["PLC-1", "PT-1", *tags], ["PLC-1", "PT-2", "XV-2"])


def test_a_statement_adds_a_need_for_each_cell_of_a_row():
    model = survey(on_tags("Comment|Note", "", "", "Via PT-2|Via XV-2"), 'read "Via {tag}" as needs "{tag}"').model
    assert leaves(model, "F1") == ["PLC-1", "PT-1", "PT-2", "XV-1", "XV-2"]


def test_a_statement_fills_the_column_that_has_its_meaning():
    found = survey(on_tags("Comment", "", "", "", "Offshore"), 'read "Offshore" as proof_test "3"')
    assert (outcome(found), years(found.model), years(found.model, "XV-1")) == ([], 3, 1)
    assert states(found, "Tags") == "uuur uuu uuu uuu uuiu uuu"
    assert found.sheets[1].account.ignored == ('the cells that the text "Offshore" overrides',)


def test_a_statement_explains_the_empty_cells_of_rows_of_data():
    tags = TAGS.replace("XV-2|V|1", "Valves//Tag|Model|TI (y)//XV-2|V|")
    for meaning in ("", "proof_test"):
        found = survey({"Tags": tags}, f'read "" in "TI" as {meaning} "3"')
        assert (outcome(found), years(found.model)) == ([], 3)
        assert states(found, "Tags") == "uuu uuu uuu uuu r rrr uu uuu"
    assert outcome(survey({"Tags": tags}, 'read "{any}" in "TI" as "3"\nread "" in "TI" as "3"')) == []


def test_a_confirmation_holds_beside_a_statement_that_replaces_the_text():
    sheets = {"Loops": "SIF|Tag|Voting|Probability//F|Valves|1oo2|0.01"}
    replacing = 'read "Valves" as "Main valves"\n'
    assert len(survey(sheets, replacing, {}).open_points) == 1
    found = survey(sheets, replacing + 'read "Val{rest}" as channels', {})
    assert (outcome(found), leaves(found.model, "F")) == ([], ["Main valves A", "Main valves B"])


@pytest.mark.parametrize(("status", "skipped"), [("", "row 3, row 4"), ("Kept", "row 3")])
def test_a_row_shares_the_status_of_its_function_unless_it_has_its_own(status, skipped):
    sheet = f"SIF|Tag|Voting|Probability|Status//F1|A|1oo1|0.1//F2|B|1oo1|0.1|Old//|C|1oo1|0.1|{status}//F3|D|1oo1|0.1"
    found = survey({"Loops": sheet}, 'skip "Status" = "Old"', {})
    (note,) = [notice for notice in found.warnings if notice.startswith("The map leaves these rows out")]
    assert ", ".join(sorted({subject[-5:] for subject in note.subjects})) == skipped


def test_a_replaced_text_stays_struck_through():
    sheets = {"Tags": TAGS.replace("XV-2|V|1", "XV-2|V|~soon")}
    assert outcome(survey(sheets, 'read "soon" as "2"')) == ["struck_cell Tags:C5 F2"]


ROWS = "SIF|Subsystem|Tags|SIL|Status//F1|Sensor|PT-1|1|{}//|Final|XV-1||{}//F2|Sensor|PT-2|1|//|Final|XV-2"


@pytest.mark.parametrize(
    ("statuses", "statement", "tags"),
    [
        (("Old", ""), 'skip "Status" = "Old"', {"F2": ["PT-2", "XV-2"]}),
        (("", "Old"), 'skip "Status" = "Old"', {"F1": ["PT-1"], "F2": ["PT-2", "XV-2"]}),
        (("Old", ""), 'skip "Status" on "Tags" = "Old"', {"F1": ["PT-1", "XV-1"], "F2": ["PT-2", "XV-2"]}),
    ],
)
def test_a_skipped_function_takes_its_further_rows_with_it(statuses, statement, tags):
    model = survey({"SIFs": ROWS.format(*statuses)}, statement).model
    assert {function: leaves(model, function) for function in model.functions} == tags


@pytest.mark.parametrize(
    ("statements", "letters", "ignored", "notes"),
    [
        (
            'skip "Status" = "Old", "Void"',
            "uuuuur uuuuu iiiiii",
            ('the rows with "Old" under "Status"',),
            ["struck_row"],
        ),
        ('read "Old" as ignore', "uuuuur uuuuu uuuuui", ('the text "Old"',), []),
        ('read "Old" as remark', "uuuuur uuuuu uuuuur", (), []),
        ('sheet "SIFs" = ignore\nF = XV-1', "iiiiii iiiii iiiiii", ("the whole sheet",), []),
        ('sheet "S{rest}" = ignore\nsheet "SIFs" = remark\nF = XV-1', "rrrrrr rrrrr rrrrrr", (), []),
    ],
)
def test_the_report_lists_what_the_map_ignores(statements, letters, ignored, notes):
    found = survey(on_functions("Status", "", "Old"), statements)
    assert (states(found, "SIFs"), found.sheets[-1].account.ignored) == (letters, ignored)
    assert [warning.code for warning in found.warnings if warning.code not in ("spare_type", "unused_tag")] == notes


@pytest.mark.parametrize(
    ("statement", "warning"),
    [
        ('read notes on "Tags"', ""),
        ('read notes on "Other"', "idle_statement"),
        ('sheet "Other" = remark', "idle_statement"),
        ('sheet "Other" = pipes', "unmatched_column"),
        ('sheet "Tags" = instruments', ""),
        ('column "Gone" = remark', "idle_statement"),
        ('column "Gone" on "Tags" = sc', "unmatched_column"),
        ('sheet "Ta{rest}" = ignore\nsheet "Tags" = instruments', ""),
        ('read "Gone" as part', "idle_statement"),
        ('read "P" as from', "idle_statement"),
        ('read "P" as "P"', ""),
        ('read "P" as service', ""),
        ('skip "Tag" = "XV-9"', "idle_statement"),
    ],
)
def test_a_statement_that_changes_nothing_gets_a_warning(statement, warning):
    found = survey({}, statement)
    assert [notice.code for notice in found.warnings if notice.code != "spare_type"] == expected(warning)
    assert outcome(found) == (["unmatched_column F1 F2"] if warning == "unmatched_column" else [])


@pytest.mark.parametrize(
    ("sheets", "statements", "errors"),
    [
        ({}, 'sheet "Tags" = list', "unknown_sheet_meaning line 2"),
        ({}, 'sheet "Tags" = instruments\nsheet "tags" = instruments', "sheet_explained_twice line 3"),
        ({}, 'read "V" as ignore "S"', "bad_read_statement line 2"),
        ({"Other": "//Thing|Wear//A|1"}, 'sheet "Other" = devices', "sheet_lacks_column Other:A2"),
        ({"Other": ""}, 'sheet "Other" = devices', "sheet_lacks_column Other:A1"),
        ({"Devices": "Thing|Wear//P|1"}, 'sheet "Devices" = devices\nA = F9', "sheet_lacks_column Devices:A1"),
        (
            {"Devices": "Thing|Wear//P|1"},
            'sheet "Devices" = devices\nA: (sc = 9)',
            "sheet_lacks_column Devices:A1; unknown_choice line 3",
        ),
        ({}, 'read "V" as thing', "unknown_column_meaning line 2"),
        ({}, 'sheet "Tags" = chains\nA: (sc = 9)', "rows_without_function Tags:A1; unknown_choice line 3"),
        (SOON, 'sheet "Tags" = chains', "rows_without_function Tags:A1"),
        ({}, 'sheet "Tags" = chains', "rows_without_function Tags:A1"),
        ({}, 'workbook "plant.xlsx" sheet "Other"', "unknown_sheet line 2"),
        ({"Devices": None, "Tags": None, "SIFs": "Thing|Wear//A|1"}, "", "no_heading_row line 1"),
        ({"Devices": None, "Tags": None}, 'sheet "SIFs" = pipes', "sheet_lacks_column SIFs:A1"),
    ],
)
def test_a_misread_sheet_is_one_error(sheets, statements, errors):
    with pytest.raises(rbd.ModelError) as caught:
        load(sheets, statements)
    assert sorted(errors_of(caught.value.problems)) == expected(errors)


def test_a_file_whose_sheets_are_all_set_aside_is_not_refused():
    assert load({"Other": "Thing|900"}, 'sheet "Other" = ignore\nF = series(A)', {}).functions == ("F",)


def test_a_long_text_is_matched_by_its_start_and_a_common_text_by_its_column():
    assert read_statement("a" * 150, "remark") == f'read "{"a" * 150}" as remark'
    assert read_statement("a" * 151, "remark") == f'read "{"a" * 80}{{rest}}" as remark'
    assert [is_distinctive(text) for text in ("two words", "word", "12 months")] == [True, False, False]


def numbered(*numbers, heading="Pos"):
    """A sheet of chains whose rows have these numbers, and name no function."""
    rows = (f"{number}|XV-{index}|1oo1|0.01" for index, number in enumerate(numbers, start=1))
    return {"Loops": "//".join([f"{heading}|Tag|Voting|Probability", *rows])}


CUT = 'column "Pos" = function before last "."'


@pytest.mark.parametrize(
    ("last", "errors"),
    [
        ("A.3|XV-9|1oo1|0.01", ""),
        ("Total|||0.02", ""),
        ("Checked by:|Smith", ""),
        ("See the study||for these", ""),
        ("See the study||||a|b", ""),
        ("See the study||||a|b|c", "bad_row_number Loops:A4"),
        ("~B|~XV-9|~1oo1|~0.01", ""),
        ("B|XV-9|1oo1|0.01", "bad_row_number Loops:A4"),
        ("B|XV-9||0.01", "bad_row_number Loops:A4"),
        ("A.3 new|XV-9|1oo1|0.01", "bad_row_number Loops:A4"),
        ("New A.3|XV-9|1oo1|0.01", "bad_row_number Loops:A4"),
        ("A.2.1|XV-9|1oo1|0.01", "bad_row_number Loops:A3"),
        ("#REF!|XV-9|1oo1|0.01", "error_in_cell Loops:A4"),
    ],
)
def test_a_function_is_cut_only_from_a_plain_number(last, errors):
    sheet = numbered("A.1", "A.2")["Loops"].replace("Probability", "Probability|Area|Node|Comment")
    found = survey({"Loops": f"{sheet}//{last}"}, CUT, {})
    assert errors_of(found.errors) == expected(errors)
    assert errors or [function.name for function in found.functions] == ["A"]


ANYWHERE = ['column "HEADING" = function', 'column "sheet name" = function']
TEN = [f"A.{count}" for count in range(1, 11)]


@pytest.mark.parametrize(
    ("numbers", "is_cut"),
    [
        (["A.1", "A.2", "B.0"], True),
        (["A.1", "A.2", "B.2"], False),
        (["A.1", "A.3", "A.2", "B.1"], False),
        (["A.1", "B.1"], False),
        ([*TEN[:9], "x"], True),
        ([*TEN[:8], "x"], False),
    ],
)
def test_numbers_that_count_the_rows_of_each_function_are_proposed(numbers, is_cut):
    (point,) = survey(numbered(*numbers), "", {}).open_points
    assert (point.code, point.cells, point.is_error) == ("rows_without_function", ((1, 2),), True)
    assert (list(point.choices), point.is_sure) == ([CUT] * is_cut + ANYWHERE, is_cut)


@pytest.mark.parametrize(
    ("title", "is_proposed"), [("Trip A", True), ("Sensors", False), ("See the study.", False), ("a" * 80, False)]
)
def test_the_titles_of_sections_are_proposed_if_they_may_name_functions(title, is_proposed):
    sheet = f"Tag|Voting|Probability//{title}//XV-1|1oo1|0.01//XV-2|x|0.01//Final elements//XV-3|1oo1|0.01"
    (point,) = survey({"Loops": sheet}, "", {}).open_points
    assert list(point.choices) == ['column "section rows" = function'] * is_proposed + ANYWHERE


@pytest.mark.parametrize(
    ("sheets", "statements", "keyword", "errors"),
    [
        ({"Loops": "SIF|Tag|Odd|Probability//F1|XV-1|1oo1|0.01"}, "", "workbook", "rows_without_function Loops:C1"),
        (numbered("A.1") | {"SIFs": "SIF|SIL//A|1"}, "", "workbook", "rows_without_function Loops:C1"),
        ({"Loops": "Tag|Odd|Probability//XV-1|x|0.01"}, "", "workbook", "no_function line 1"),
        (numbered("A.1"), "", "components", "no_function line 1"),
        (numbered("A.1"), "F = series(XV-1, XV-9)", "workbook", "no_failure_data line 2"),
        (numbered("A.1") | {"SIFs": "SIF|Sensors//F|XV-9"}, "", "workbook", "no_failure_data SIFs:B2"),
    ],
)
def test_votes_without_a_function_are_the_error_only_if_nothing_gives_logic(sheets, statements, keyword, errors):
    assert errors_of(survey(sheets, statements, {}, keyword).errors) == [errors]


def test_a_sheet_that_names_its_functions_is_offered_its_column_of_votes():
    (point,) = survey({"Loops": "SIF|Tag|Odd|Probability//F1|XV-1|1oo1|0.01"}, "", {}).open_points
    assert (point.choices, point.is_sure) == (('column "Odd" = voting',), False)


def test_advice_is_an_open_point_only_if_no_sheet_is_misread():
    found = survey(on_functions("Voting", "most") | {"Other": "Thing"}, 'sheet "Other" = pipes')
    assert [point.code for point in found.open_points if point.is_error] == []


def starter(sheets, start=SOUND):
    return Starter([Path("plant.xlsx")], lambda statements: survey(sheets, "\n".join(statements), start))


def test_the_starter_writes_the_sure_statements_and_then_those_that_follow():
    sheets = {"Loops": f"{numbered('A.1', 'A.2')['Loops']}//SC: 3"}
    found = starter(sheets, {})
    assert found.statements == [CUT, 'read notes on "Loops"']
    assert found.text(Path()).startswith(f'workbook "plant.xlsx"\n{CUT}\nread notes on "Loops"\n\n# Sheet Loops')


def test_the_starter_offers_the_same_statements_once():
    text = starter(on_tags("Status", "Spare") | on_functions("Status", "Spare")).text(Path())
    assert (text.count('skip "Status" = "Spare"'), text.count("Each paragraph below is an open point")) == (1, 1)


def test_the_starter_describes_each_column_each_function_and_each_open_point():
    sheets = {
        "Devices": None,
        "Tags": "Tag|DU (FIT)|TI (y)|SC (pending)|Odd|Area//PT-1|100|1|3|x|North//XV-1|900|1",
        "SIFs": "SIF|Sensors|Final elements|SIL//F1|PT-1|XV-1|1",
        "Cover": "Utilities",
        "Costs": "900",
    }
    assert starter(sheets).account() == (
        "Sheet Tags: Instruments, headings in row 1. Cells: 10 used, 2 remark, 3 open\n"
        "  A  Tag           tag\n"
        "  B  DU (FIT)      lambda_du in FIT\n"
        "  C  TI (y)        proof_test in y\n"
        "  D  SC (pending)  sc, but OPEN\n"
        "  E  Odd           NOT READ\n"
        "  F  Area          remark\n\n"
        "Sheet SIFs: Functions, headings in row 1. Cells: 8 used\n"
        "  A  SIF             function\n"
        "  B  Sensors         sensors\n"
        "  C  Final elements  final_elements\n"
        "  D  SIL             sil\n\n"
        "Sheet Cover: not read. Cells: 1 remark\n\n"
        "Sheet Costs: NOT READ. Cells: 1 open\n\n"
        "The functions, as they are understood. A tag stands for itself with its parts.\n"
        "  F1 = series(PT-1, XV-1)  requires sil = 1\n\n"
        "1 function, 0 errors, 3 open points"
    )


@pytest.mark.parametrize(
    ("sheets", "lines"),
    [
        (
            on_tags("Odd", "x"),
            'not read (D1, D2). It bears on F1.\n# column "Odd" = remark\n# column "Odd" = ignore\n\n# Sheet',
        ),
        (on_tags("Comment", "Spare"), '(D2): "Spare". It bears on F1.\n# skip "Comment" = "Spare"\n'),
        ({"Tags": TAGS.replace(" (y)", "")}, 'months.\ncolumn "TI" = proof_test in UNIT\n\n# Sheet'),
        (on_functions("Voting", "most", "most"), '(SIFs, F2, F3).\n# read "most" in "Voting" as "MooN"\n\n# Sheet'),
        (SOON, '"plant.xlsx"\n\n# These errors must be corrected before the model loads.\n# plant.xlsx, sheet Tags'),
        (SOON, "requires sil = 1\n#   F2 = series(PT-2, PLC-1, XV-2)  requires sil = 1  HAS 1 ERROR\n"),
    ],
)
def test_the_starter_comments_on_what_only_the_author_can_settle(sheets, lines):
    assert lines in starter(sheets).text(Path()).replace("\n#   ", " ").replace(" F2 = ", "\n#   F2 = ")


@pytest.mark.parametrize(
    ("sheets", "statements", "faulty", "sound"),
    [
        (SOON, "", ["F2"], ("F1",)),
        ({"SIFs": SIFS.replace("XV-1|1", "XV-1|9")}, "", ["F1"], ("F2",)),
        ({"Tags": TAGS.replace("L|1", "L|x")}, "", ["F1", "F2"], None),
        ({"Basis": "Parameter|Value//MTTR|8 h//SC|9"}, "", [], None),
        (SOON, "A: (sc = 9)", ["F2"], None),
        (SOON, 'sheet "Devices" = pipes', ["F1", "F2"], None),
    ],
)
def test_the_other_functions_load_only_if_every_error_is_placed(sheets, statements, faulty, sound):
    found = survey(sheets, statements)
    assert [function.name for function in found.functions if function.errors] == faulty
    assert (found.model, found.partial_model and found.partial_model.functions) == (None, sound)


def test_a_function_beside_an_error_keeps_all_that_is_its_own():
    sheets = {
        "Tags": with_column(SOON["Tags"], "Solenoid", "", "", "S", "-"),
        "SIFs": with_column(SIFS, "Achieved PFD", "0.01", "0.02"),
    }
    statements = 'justify coverage for F1 "Tested."\njustify coverage for F2 "Tested."'
    model = survey(sheets, statements + "\nXV-1/Solenoid: (proof_test = 1000 h)").partial_model
    assert model.nodes["XV-1/Solenoid"].number("proof_test") == 1000
    declared = model.declarations
    assert leaves(model, "F1") == ["PLC-1", "PT-1", "XV-1/Device", "XV-1/Solenoid"]
    assert [item.block.name for item in (*declared.stated_results, *declared.justifications)] == ["F1", "F1"]
    assert [(doubt.code, doubt.names) for doubt in declared.doubts] == [("incomplete_register", ("F1",))]


@pytest.mark.parametrize(
    "logic",
    [
        "series(1oo2(PT-1, PT-2, beta = 5%), XV-1, Inner)",
        "isolate(tank, [drum, flare])",
        "2oo3(PT-1, PT-2, PLC-1)",
    ],
)
def test_the_survey_writes_the_logic_of_a_function_on_one_line(logic):
    sheets = on_tags("Part of", "", "", "", "XV-1") | {
        "SIFs": None,
        "Pipes": "From|To|Valves//tank|drum|PT-1//tank|flare|PT-2",
    }
    found = survey(
        sheets, f"F = {logic.replace('XV-1', 'XV-1/all')}\nInner = series(PLC-1)\nrequire F(sil = 1, rrf = 20)"
    )
    assert found.functions[0][:3] == ("F", logic, "sil = 1, rrf = 20")


def test_a_survey_returns_the_error_of_a_file_that_no_statement_names(tmp_path):
    assert errors_of(survey_register("", workbooks=[tmp_path / "absent.csv"]).errors) == ["cannot_read nowhere"]


def test_an_unread_sheet_is_offered_a_statement_for_each_unknown_heading():
    sheet = "Spares//Thing|Maker|7|Wear|Tear//A|North|1|2|3//Later|Rows//B|4"
    (point,) = survey({"Other": sheet}, 'column "Tear" = remark').open_points
    assert point.choices[2:] == ('column "Thing" = MEANING', 'column "Wear" = MEANING')


def messages(sheets, statements="", **options):
    with pytest.raises(rbd.ModelError) as caught:
        load(sheets, statements, **options)
    return [problem.message for problem in caught.value.problems]


def test_one_mistake_in_a_column_is_one_error():
    sheets = on_tags("SC|HFT", "x|0", "y|0", "3|z", "z|0") | {"More": "Tag|SC//PLC-1|x"}
    assert [message.partition("(Likewise ")[2] for message in messages(sheets)] == ["", "in rows 3, 5.)", ""]


@pytest.mark.parametrize(
    ("sheets", "errors"),
    [
        (on_functions("Voting", "most", "some"), "unknown_voting SIFs:F2"),
        ({"Tags": TAGS.replace("|1", "|")}, "missing_parameter Tags:A2"),
        ({"Tags": TAGS.replace("P|1", "P|"), "More": "Tag|Model|Part of//XY-1|S|XV-1"}, "missing_parameter More:A2"),
        (on_tags("SC", "#REF!", "[date]", "[date]"), "error_in_cell Tags:D2; date_in_cell Tags:D3"),
        (on_tags("MTTR", "1 h", "2", "3", "4 lb"), "missing_unit Tags:D3; unknown_unit Tags:D5"),
    ],
)
def test_errors_are_joined_only_if_they_give_the_same_advice(sheets, errors):
    assert sorted(errors_of(survey(sheets).errors)) == expected(errors)


def test_loading_names_what_was_not_read_too():
    (message,) = messages({"Tags": TAGS.replace("TI (y)", "Odd")})
    assert "This may be the reason: The column of figures" in message


@pytest.mark.parametrize(
    ("title", "heading"),
    [
        ("TI", ("proof_test", "")),
        ("TI months", ("proof_test", "months")),
        ("TI (any words)", ("proof_test", "any words")),
        ("TI FIT", None),
        ("Tag months", None),
        ("Odd", None),
    ],
)
def test_the_headings_of_release_1(title, heading):
    found = heading_of(title)
    assert (found and (found.meaning, found.unit)) == heading


@pytest.mark.parametrize(("tags", "more"), [("A, B", ""), ("A, B, C", "1 more places.)")])
def test_an_error_about_missing_data_names_what_was_not_read(tags, more):
    first, second, other = survey(on_tags("Odd", "x"), f"F = series({tags})\nD: (sc = 9, pfd = 0.1)").errors
    assert [first.code, second.code, other.code] == ["no_failure_data", "no_failure_data", "unknown_choice"]
    assert ["This may be the reason: The column" in error.message for error in (first, second)] == [True, False]
    assert second.message.partition("(Data are missing in ")[2] == more


OLD_LIST = "Tag|DU (FIT)|TI (y)|{}//A|100|1|{}"


@pytest.mark.parametrize(
    ("sheets", "statements", "values", "findings"),
    [
        ({"List": OLD_LIST.format("Useful life (y)", "10")}, "", {"mission": 87600}, ""),
        ({"List": OLD_LIST.format("Gebrauchsdauer (y)", "10")}, "", {"useful_life": 87600}, ""),
        (
            {"List": OLD_LIST.format("Useful life (y)|MT (y)", "10|20")},
            "",
            {"useful_life": 87600, "mission": 175200},
            "",
        ),
        (
            {"List": OLD_LIST.format("Repair time|Test duration (h)", "8|4")},
            "",
            {"test_duration": 4},
            "withheld_column",
        ),
        (
            {"List": OLD_LIST.format("SC", "3"), "New": "Instrument no.|Repair time//B|8"},
            "",
            {"sc": 3},
            "withheld_sheet",
        ),
        ({"List": OLD_LIST.format("SC", "3"), "New": "Tag|Repair time//B|8"}, "", {"sc": 3}, "withheld_sheet"),
        ({"List": "Name|Instrument no.|DU (FIT)|TI (y)//A|B|100|1//C|D|100|1"}, "", {}, "unread_column"),
        ({"List": "Name|Instrument no.|DU (FIT)|TI (y)//B|A|100|1"}, "", {}, ""),
        ({"List": "Name|Tag|DU (FIT)|TI (y)//A|B|5|1//B|A|100|1"}, "", {}, "remark_names_tag"),
    ],
)
def test_a_list_keeps_the_meaning_that_it_had_in_release_1(sheets, statements, values, findings):
    model = load(sheets, f"Top = series(A)\n{statements}", {}, "components")
    component = model.nodes["A"]
    numbers = {name: component.number(name) for name in component.values}
    assert numbers == pytest.approx({"lambda_du": 1e-7, "proof_test": 8760} | values)
    assert [doubt.code for doubt in model.declarations.doubts] == expected(findings)


@pytest.mark.parametrize(
    ("sheets", "statements"),
    [
        ({"List": OLD_LIST.format("MTTR", "8")}, ""),
        ({"List": "Tag|MTTR//A|8", "Old": OLD_LIST.format("SC", "3").replace("A|", "B|")}, ""),
        ({"List": OLD_LIST.format("Repair time", "8")}, 'column "Repair time" = mttr'),
        ({"List": "Instrument no.|DU (FIT)|TI (y)|Repair time//A|100|1|8"}, ""),
        ({"List": OLD_LIST.format("SC", "3"), "New": "Thing|Repair time//B|8"}, 'column "Thing" = tag'),
    ],
    ids=["an old heading", "an old sheet", "a stated column", "a list that release 1 refused", "a stated sheet"],
)
def test_only_what_release_1_passed_over_is_withheld(sheets, statements):
    (message,) = messages(sheets, f"Top = series(A)\n{statements}", start={}, keyword="components")
    assert "the unit is missing" in message


def test_a_column_is_withheld_only_on_its_own_sheet():
    sheets = {"One": OLD_LIST.format("Repair time", "8"), "Two": "Tag|DU (FIT)|TI (y)|Comment//B|100|1|Fine"}
    model = load(sheets, "Top = series(A, B)", {}, "components")
    assert [(doubt.code, doubt.names) for doubt in model.declarations.doubts] == [("withheld_column", ("A",))]


def test_a_column_that_the_map_asks_for_is_never_withheld():
    (message,) = messages(on_functions("Test interval", "12"), 'column "Test interval" = proof_test')
    assert "the unit is missing" in message
