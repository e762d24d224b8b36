"""What the title of one column means: by its words, by the group above it, or by a statement of the map."""

import pytest

from rbd.errors import Source
from rbd.exchange.tables.headings import descriptions, meanings, sentences
from rbd.exchange.tables.headings.documents import ideas_in, meaning_in_matrix, meaning_in_worksheet
from rbd.exchange.tables.headings.heading import Certainty, Heading, SheetKind, parameter_of
from rbd.exchange.tables.headings.patterns import filled_in, is_on_sheet, pattern_of
from rbd.exchange.tables.headings.statements import AllColumnStatements, read_meaning, spelt_meaning, split_meaning
from rbd.exchange.tables.headings.titles import Title, tidy, titles_of, unit_of
from rbd.exchange.tables.headings.wording import is_known_word, words_of
from rbd.model.parameters import CRITERIA, PARAMETERS
from tests.exchange.sheet_layouts import declarations_of, spelt, statements_of, table_of

INSTRUMENTS, FUNCTIONS = SheetKind.INSTRUMENTS, SheetKind.FUNCTIONS

HEADINGS = {
    INSTRUMENTS: {
        "TI (months)": "proof_test in months",
        "TI (per valve)": "proof_test in per valve",
        "Tag (new)": "tag in new",
        "Type A/B (61508)": "device_type in 61508",
        "Useful life (y)": "useful_life in y",
        "Prüfintervall (h) (Monate)": "proof_test in Monate",
        "Test period in months": "proof_test in in months",
        "Test period, y": "proof_test in y",
        "Test period/y": "proof_test in y",
        "FIT dangerous undetected": "lambda_du in FIT",
        "Days between tests": "proof_test in Days",
        "Diagnostic coverage %": "dc in %",
        "Diagnostic coverage ‰": "-",
        "Diagnostic coverage ppm": "-",
        "Diagnostic coverage 1": "dc",
        "Diagnostic coverage 12": "-",
        "Model ^1": "model",
        "Maker months": "-",
        "Test period FIT": "proof_test~",
        "Lambda D per hour": "lambda_d in per hour",
        "Agreed test period": "proof_test~",
        "Agreed vendor test period": "proof_test~",
        "Agreed previous test period": "-",
        "Agreed test period x12y": "-",
        "Agreed spurious TI": "-",
        "Agreed extended TI": "-",
        "Agreed DU 10^-9/h": "-",
        "Agreed maker": "-",
        "Agreed target PFD": "-",
        "Agreed PFD": "pfd~",
        "Agreed target TI": "proof_test~",
        "DC voltage": "-",
        "Agreed DC (%)": "dc in %~",
        "Agreed safe rate": "lambda_s~",
        "Failures": "failures",
        "Failure": "-",
        "Renewal": "renewal",
        "Overhaul": "-",
        "Sensor TI": "-",
        "DU DD": "-",
        "Total safe": "lambda_s",
    },
    FUNCTIONS: {
        "Sensors": "tags of sensors",
        "Final element group": "tags of final",
        "Sensor voting": "voting of sensors",
        "Sensor beta (%)": "beta of sensors in %",
        "Sensor cable": "-",
        "Sensor logic": "-",
        "Sensor description": "-",
        "Sensor PFD": "-",
        "Testing": "testing",
        "Failures": "-",
        "Max PFD": "pfd",
        "Element": "subsystem",
        "Data": "-",
    },
    SheetKind.PIPES: {"Upstream": "from", "Tag": "valves", "TI": "-"},
    SheetKind.DEFAULTS: {"Description": "parameter", "Wert": "value", "TI": "-"},
    SheetKind.MATRIX: {"Tag": "-"},
}


@pytest.mark.parametrize("kind", HEADINGS)
def test_the_meaning_of_a_title_on_each_kind_of_sheet(kind):
    assert {title: spelt(meanings.read_heading(title, kind)) for title in HEADINGS[kind]} == HEADINGS[kind]


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("TI (y)", Heading("proof_test", "y", Certainty.FIRST_RELEASE)),
        ("Test period (y)", Heading("proof_test", "y", Certainty.USUAL)),
        ("TI (1) (y)", Heading("proof_test", "y", Certainty.FIRST_RELEASE)),
        ("PST (coverage)", Heading("pst_coverage", "", Certainty.USUAL)),
    ],
)
def test_a_spelling_of_release_1_is_surest_unless_its_brackets_hold_no_unit(title, expected):
    assert meanings.read_heading(title) == expected


# A group is surely above its column, or it may end earlier, or it may end earlier but the title is repeated.
SURE, UNSURE, REPEATED = "sure", "unsure", "repeated"


@pytest.mark.parametrize(
    ("kind", "group", "own", "reach", "expected"),
    [
        (INSTRUMENTS, "Failure rates (FIT)", "DU", SURE, "lambda_du in FIT"),
        (INSTRUMENTS, "Failure rates (FIT)", "DU", UNSURE, "lambda_du in FIT"),
        (INSTRUMENTS, "Failure rates (FIT)", "DU (/h)", SURE, "lambda_du in /h"),
        (INSTRUMENTS, "Failure rates (FIT)", "TI", SURE, "proof_test"),
        (INSTRUMENTS, "Failure rates (FIT)", "Tag", SURE, "tag"),
        (INSTRUMENTS, "Site (FIT)", "DU", SURE, "lambda_du in FIT"),
        (INSTRUMENTS, "Site (FIT)", "DU", UNSURE, "lambda_du"),
        (INSTRUMENTS, "FIT", "DU", UNSURE, "lambda_du"),
        (INSTRUMENTS, "Proof test (yr)", "Interval", UNSURE, "proof_test in yr"),
        (INSTRUMENTS, "Proof test in yr", "Interval", UNSURE, "proof_test in in yr"),
        (INSTRUMENTS, "Proof test (yr)", "Interval (months)", UNSURE, "proof_test in months"),
        (INSTRUMENTS, "Overhaul (h)", "Interval", UNSURE, "mission in h"),
        (INSTRUMENTS, "Proof test", "Coverage", UNSURE, "proof_coverage"),
        (INSTRUMENTS, "Proof test", "Agreed", SURE, "-"),
        (INSTRUMENTS, "Partial stroke", "Test coverage", SURE, "pst_coverage"),
        (INSTRUMENTS, "Partial stroke", "Test coverage", REPEATED, "pst_coverage"),
        (INSTRUMENTS, "Partial stroke", "Test coverage", UNSURE, "proof_coverage"),
        (INSTRUMENTS, "Parent", "Tag", SURE, "tag"),
        (INSTRUMENTS, "Previous", "TI", SURE, "-"),
        (INSTRUMENTS, "Previous", "TI", REPEATED, "-"),
        (INSTRUMENTS, "Previous", "TI", UNSURE, "proof_test"),
        (INSTRUMENTS, "Previous", "Test period", UNSURE, "-"),
        (INSTRUMENTS, "Previous", "Tag", SURE, "tag"),
        (INSTRUMENTS, "Sensors", "TI", SURE, "proof_test"),
        (FUNCTIONS, "Results", "PFD", SURE, "-"),
        (FUNCTIONS, "Results", "Target PFD", SURE, "pfd"),
        (FUNCTIONS, "Sensors", "Voting", UNSURE, "voting of sensors"),
        (FUNCTIONS, "Sensors", "Final element beta", SURE, "beta of final"),
        (FUNCTIONS, "Design", "Voting", SURE, "voting"),
        (FUNCTIONS, "Sensors", "PFD", SURE, "-"),
        (FUNCTIONS, "Sensors", "PFD", REPEATED, "-"),
        (FUNCTIONS, "Sensors", "PFD", UNSURE, "pfd"),
        (FUNCTIONS, "Sensors", "Target PFD", SURE, "pfd"),
    ],
)
def test_a_title_is_read_together_with_its_group(kind, group, own, reach, expected):
    assert spelt(meanings.read_title(Title(0, own, group, reach == SURE), kind, None, reach == REPEATED)) == expected


@pytest.mark.parametrize(
    ("meaning", "is_in_group", "expected"),
    [("pfd", True, "pfd of sensors"), ("pfd", False, "pfd"), ("sil", True, "sil"), ("beta", False, "beta of sensors")],
)
def test_a_stated_pfd_under_a_subsystem_is_failure_data(meaning, is_in_group, expected):
    stated = Heading(meaning, certainty=Certainty.STATED)
    assert spelt(meanings.read_title(Title(0, "X", "Sensors", is_in_group), FUNCTIONS, stated, False)) == expected


def test_a_pfd_is_a_target_only_for_a_whole_function():
    assert parameter_of("pfd", FUNCTIONS) is parameter_of("stated_pfd", FUNCTIONS) is CRITERIA["pfd"]
    assert parameter_of("pfd", FUNCTIONS, "final") is parameter_of("pfd", INSTRUMENTS) is PARAMETERS["pfd"]
    assert parameter_of("sil", FUNCTIONS, "final") is CRITERIA["sil"]
    assert parameter_of("beta", FUNCTIONS) is PARAMETERS["beta"]
    assert parameter_of("pfd", SheetKind.SCENARIOS) is None


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        (Title(0, "Total calculated PFH (/h)"), "stated_pfh in /h"),
        (Title(0, "RRF", "Achieved", True), "stated_rrf"),
        (Title(0, "RRF", "Achieved", False), "-"),
        (Title(0, "Target RRF", "Achieved", True), "-"),
        (Title(0, "Calculated beta"), "-"),
    ],
)
def test_the_title_of_a_result(title, expected):
    assert spelt(meanings.read_result(title)) == expected


RECOGNISERS = {
    meanings.heads_results: (
        ["Achieved", "Results of this study"],
        ["Design", "Target and result", "Results of this new study"],
    ),
    meanings.heads_numbering: (["Item no.", "Loop #", "P&ID", "PID", "Rev"], ["", "No. of tests"]),
    descriptions.heads_remarks: (["By", "Checked by", "Sensor range (bar) 2"], ["", "Of", "Sensor", "Range factor"]),
    descriptions.names_only_some_devices: (["Ball valves", "Kleppen"], ["Final elements", ""]),
    is_known_word: (["interval", "2", "61511"], ["agreed", "12"]),
    sentences.may_change_a_figure: (
        [
            "tested after 2y",
            "after 2yr",
            "5% of 3 items",
            "3 items at 8 h",
            "votes 1oo2",
            "Rates are in FIT",
            "energise to trip",
        ],
        ["3 items", "see 3d", "de-energise to trip", "FIT = failures per 1e9 hours"],
    ),
}


@pytest.mark.parametrize("recognise", RECOGNISERS, ids=lambda function: function.__name__)
def test_what_a_text_is_taken_for(recognise):
    accepted, refused = RECOGNISERS[recognise]
    assert [text for text in (*accepted, *refused) if recognise(text)] == accepted


READERS = {
    descriptions.subsystem_named: {"2 Logic solver": "logic", "Sensors and valves": "", "Group": ""},
    descriptions.role_named: {"Aktorik": "final_element", "Barrier": ""},
    descriptions.without_subsystem: {"Sensor subsystem - TI / y": "TI / y", "Sensor-model": "Sensor-model"},
    descriptions.trip_named: {"Ruhestrom": "de-energise", "DTT and Arbeitsstrom": "energise", "DTT/High": ""},
    unit_of: {
        "TI (y)": "y",
        "TI h": "h",
        "TI d": "",
        "TI yr": "yr",
        "DU per hour": "per hour",
        "Week count": "Week",
        "Day count": "",
        "Share % of all": "%",
    },
    words_of: {
        "Tags": ("tag",),
        "LDU sensor1": ("lambda", "du", "sensor", "1"),
        "Probability of failure on demand": ("pfd",),
        "Nr": ("no",),
        "Partial stroke test": ("pst", "test"),
        "Testdauer": ("test", "duration"),
        "Reparaturzeitfaktor": ("repair", "time", "factor"),
        "TagID": ("tag", "id"),
        "Typa": ("typa",),
        "IDs": ("ids",),
        "Failures": ("failure",),
        "Testing": ("test",),
        "test" * 10: ("test",) * 10,
        "test" * 10 + "s": ("test" * 10 + "s",),
    },
    sentences.votes_in: {"1OO2, later 2oo3": ["1oo2", "2oo3"], "room 2": []},
    sentences.modes_in: {"High demand, ETT": ("demand", "trip"), "Low demand, DTT": ()},
    sentences.sentences_of: {"Note 1: TI is 1 y. Beta is 5%.\n\n2) See  SRS": ["TI is 1 y", "Beta is 5%", "See SRS"]},
    sentences.unit_stated_in: {
        "Intervals are in months": (("proof_test", "pst"), "in months"),
        "Intervals are in FIT": ((), ""),
        "Rates are doubtful": ((), ""),
    },
    sentences.values_stated_in: {
        "MTTR: 8 h": [("MTTR", "8 h", "")],
        "TI is 1 y on sensors, 2 y for valves": [("TI", "1 y", "sensors"), ("TI", "2 y", "valves")],
        "TI: " + "1" * 295: [("TI", "1" * 295, "")],
        "TI: " + "1" * 296: [],
        "See the SRS": [],
    },
}


@pytest.mark.parametrize("read", READERS, ids=lambda function: function.__name__)
def test_what_is_read_from_a_text(read):
    assert {text: read(text) for text in READERS[read]} == READERS[read]


def test_a_sentence_about_the_unit_of_rates_covers_every_rate():
    names, unit = sentences.unit_stated_in("All failure rates are in FIT (failures per 1e9 h)")
    assert ({"lambda_du", "lambda_dd", "lambda_s"} <= set(names), "proof_test" in names, unit) == (
        True,
        False,
        "in FIT",
    )


def test_a_title_is_cut_to_two_hundred_characters():
    assert tidy("a\n b" + "c" * 300) == "a b" + "c" * 196


TITLES = {
    "a merged group ends with its cell": ("|G|<|\na|b|c|d", "a|G b!|G c!|d"),
    "a group that is not merged may go on": ("|G||H|\na|b|c|d|e", "a|G b!|G c|H d!|H e"),
    "a group may start in the first column": ("G||H\na|b|c", "G a!|G b|H c!"),
    "a title may fill both rows, and ends the group": ("G|b||d\na|^|c|", "G a!|b|c|d"),
    "a merged cell in another row limits no group": ("|G|\na|b|c\nx|y|<", "a|G b!|G c"),
    "the title of the sheet is no group": ("Plant\na|b", "a|b"),
    "a lone title with a unit is a group": ("Rates (FIT)\na|b", "Rates (FIT) a!|Rates (FIT) b"),
    "a short lone text heads an empty cell": ("one two three\n|b", "one two three|b"),
    "a long lone text heads nothing": ("one two three four\n|b", "b"),
    "a long text beside another text is a title": ("one two three four|G\n|b", "one two three four|G b!"),
    "a row with a number holds no groups": ("G|5\na|b", "a|b"),
}


@pytest.mark.parametrize("rule", TITLES)
def test_the_titles_of_a_heading_row(rule):
    """An exclamation mark shows that a title is surely in its group."""
    text, expected = TITLES[rule]
    titles = titles_of(table_of(text), 1).values()
    assert "|".join(title.names[0] + "!" * title.is_surely_in_group for title in titles) == expected


def test_only_the_row_right_above_holds_groups():
    assert (
        titles_of(table_of("G|H\n\na|b"), 1)
        == titles_of(table_of("a|b\nG|H"), 0)
        == {0: Title(0, "a"), 1: Title(1, "b")}
    )


def test_a_column_without_a_title_goes_by_its_letter():
    assert [title.names for title in (Title(5), Title(5, "b", "G"))] == [("column F",), ("G b", "b")]


@pytest.mark.parametrize(
    ("meaning", "titles"),
    {
        "tolerable": "TMEL, Target frequency",
        "frequency": "IEF, Initiating event frequency",
        "remark": "Mitigated frequency, Total PFD, Severity",
        "required_pfd": "SIF PFD, Target PFD",
        "required_sil": "SIL",
        "required_orders": "Required risk reduction orders",
        "modifier": "Ignition, Enabling PFD",
        "credit_pfd": "IPL2 PFD, Alarm trip PFD",
        "credit_rrf": "Alarm RRF",
        "credit_orders": "Risk reduction orders",
        "credit": "Credit, IPL PFD/RRF",
        "function": "SIF",
        "description": "Modifier description, SIF description, Description",
        "failed": "Failed IPL",
        "layer": "Safeguards, BPCS",
        "cause": "Cause, Cause of hazard",
        "hazard": "Consequence",
        "scenario": "Scenario, No., No. 1",
        "": "Tolerable PFD, SIL/RRF, Required PFD/RRF, SIF PFD/RRF, Ignition RRF, Cause PFD, Hazard frequency, Tag no.",
    }.items(),
)
def test_the_titles_of_a_lopa_worksheet(meaning, titles):
    found = {title: meaning_in_worksheet(ideas_in(title)) for title in titles.split(", ")}
    assert found == dict.fromkeys(found, meaning)


@pytest.mark.parametrize(
    ("meaning", "titles"),
    {
        "voting": "Voting, Input logic",
        "description": "Service, Cause description",
        "function": "SIF, Cause function tag no.",
        "cause": "Cause, Tag name, Cause sensor tag no. name",
        "": "Pump voting, SIF SIL, No., Alarm tag",
    }.items(),
)
def test_the_titles_of_a_matrix(meaning, titles):
    found = {title: meaning_in_matrix(ideas_in(title)) for title in titles.split(", ")}
    assert found == dict.fromkeys(found, meaning)


@pytest.mark.parametrize(
    ("pattern", "text", "words"),
    [
        ("Void", " VOID ", ""),
        ("Void", "Voided", None),
        ("a {x} b", "A  new one B", "new one"),
        ("a {x} b", "c new b", None),
        ("a {x} b", "a new c", None),
        ("ab{x}ba", "abba", ""),
        ("ab{x}ba", "aba", None),
        ("{x}", "", None),
        ("{x} or {y}", "a or {y}", "a"),
    ],
)
def test_a_text_of_the_map_matches_a_whole_cell(pattern, text, words):
    assert pattern_of(pattern).match(text) == words


def test_a_placeholder_is_filled_in_only_if_the_pattern_has_it():
    assert [filled_in("see {x}", "PT-1", pattern) for pattern in ("a {x}", "a")] == ["see PT-1", "see {x}"]


@pytest.mark.parametrize(("sheet", "names"), [("Loop 1", ["", "loop {n}"]), ("", ["", "tags", "tags.csv"])])
def test_a_sheet_goes_by_its_name_or_else_by_its_file(sheet, names):
    source = Source("data/tags.csv", sheet=sheet)
    assert [name for name in ("", "loop {n}", "tags", "tags.csv", "Cover") if is_on_sheet(name, source)] == names


@pytest.mark.parametrize(
    ("words", "text", "pieces"),
    [
        ("before first", "1.2.3", ("1", "2.3")),
        ("before last", "1.2 . 3", ("1.2", "3")),
        ("after first", "1.2.3", ("2.3", "1")),
        ("AFTER LAST", "1.2.3", ("3", "1.2")),
        ("after first", "123", ("123", "")),
    ],
)
def test_the_name_of_a_function_is_cut_out_of_a_cell(words, text, pieces):
    assert split_meaning(f'function {words} "."').cut.of(text) == pieces


STATED_MEANINGS = {
    FUNCTIONS: {
        "Proof_Test of sensors": "proof_test of sensors",
        "final_elements_beta": "beta of final",
        "logic_solver": "tags of logic",
        "tag": "tags",
        "tag of sensors": "tags of sensors",
        "role": "subsystem",
        'function after first "."': "function",
        'beta after first "."': "-",
        'sensors after first "."': "-",
        "beta of cables": "-",
        "sensors_beta %": "-",
        "agreed sensors beta": "-",
        "architecture": "-",
        "": "-",
    },
    SheetKind.DEVICES: {"needs": "needs", "role": "role", "sensors": "-", "beta of sensors": "-", "voting": "-"},
    SheetKind.DEFAULTS: {"value of sensors": "value of sensors", "applies_to": "applies_to", "tag": "-"},
}


@pytest.mark.parametrize("kind", STATED_MEANINGS)
def test_the_meanings_that_a_statement_can_give(kind):
    headings = {text: read_meaning(text, kind) for text in STATED_MEANINGS[kind]}
    assert {text: spelt(heading) for text, heading in headings.items()} == STATED_MEANINGS[kind]
    assert all(read_meaning(spelt_meaning(heading), kind) == heading for heading in headings.values() if heading)


@pytest.mark.parametrize(
    ("meaning", "code", "advice"),
    [
        ("proof_test of sensors in y", None, ""),
        ('pst of "ball valve" and "actuator" in months', None, ""),
        ("route", None, ""),
        ("pst of cables", "unknown_column_subsystem", "sensors"),
        ("tag in y", "needless_unit", "Remove 'in y'"),
        ("device_type in y", "needless_unit", "Remove 'in y'"),
        ("proof_test in FIT", "unknown_column_unit", "months"),
        ('beta before last "."', "bad_cut", "function"),
        ("proof_test weeks", "unit_without_in", "proof_test in weeks"),
        ("proof_test in", "unit_without_in", "proof_test in months"),
        ("TI", "unknown_column_meaning", "Did you mean proof_test?"),
        ("votng", "unknown_column_meaning", "Did you mean voting?"),
        ("zzz qqq", "unknown_column_meaning", "Write a parameter"),
        ('tag\ncolumn "x" = model', "column_explained_twice", "Keep one"),
    ],
)
def test_a_faulty_statement_is_refused(meaning, code, advice):
    declared = declarations_of(f'column "X" = {meaning}')
    AllColumnStatements(declared)
    assert [(item.code, advice in item.message) for item in declared.problems] == [(code, True)] * bool(code)


def test_a_statement_finds_its_column():
    statements = statements_of(
        'column "A" on "S" = pst in d\ncolumn "A" = mttr\ncolumn "B" on "T" = mttr\ncolumn "C" = mrt\n'
        'column "G C" = mission\ncolumn "D" = voting\ncolumn "column C" = tag\ncolumn "column BA" = model'
    )
    names = [("A",), ("B",), ("C (h)",), ("G C", "C"), ("H (y) C", "C"), ("D",)]
    found = [spelt(statements.heading(name, INSTRUMENTS)) for name in names]
    assert found == ["pst in d", "-", "mrt in h", "mission", "mrt in y", "-"]
    assert statements.lettered_columns() == [2, 52]


@pytest.mark.parametrize(
    ("title", "unit", "codes"),
    [("X (y)", "years", []), ("X", "y", []), ("X (FIT)", "y", []), ("X (months)", "y", ["conflicting_units"])],
)
def test_a_statement_and_its_title_must_agree_on_the_unit(title, unit, codes):
    declared = declarations_of(f'column "X" = proof_test in {unit}\ncolumn "Cycle" = mttr\ncolumn "Y" = mrt')
    everywhere = AllColumnStatements(declared)
    statements = everywhere.on(Source("plant.csv"))
    statements.record_column((title,), statements.heading((title,), INSTRUMENTS), INSTRUMENTS)
    statements.record_column(("Cycles",), None, INSTRUMENTS)
    statements.record_column(("Y",), Heading("remark"), INSTRUMENTS)
    assert [problem.code for problem in declared.problems] == codes
    unmatched = {statement.heading.name: hint.strip() for statement, hint in everywhere.unmatched()}
    assert unmatched == {"Cycle": "Did you mean Cycles?", "Y": ""}


def test_a_proposed_statement_names_its_sheet_only_if_it_would_clash():
    statements = statements_of('column "Explained" = tag')
    for title, kind in [("Once", INSTRUMENTS), ("Twice", INSTRUMENTS), ("Twice", FUNCTIONS)]:
        statements.record_column((title,), None, kind)
    titles = ["Once", "Twice", "Explained", "column F"]
    assert [title for title in titles if statements.statement(title, "x") == f'column "{title}" on "S" = x'] == titles[
        1:
    ]
