"""A LOPA worksheet gives hazards, and each function is checked against it and against the cause and effect matrix."""

import pytest

import rbd
from rbd.loading import survey_register
from tests.exchange.registers import rows_of, save
from tests.support import close

PLANT = {
    "Tags": """
        Tag|Probability|Part of
        PT-1A/B/C|0.01|
        LT-2|0.02|
        XV-1|0.003|
        XY-1|0.001|XV-1
        XV-2|0.005|
        XV-3|0.005|""",
    "Functions": """
        SIF|Sensors|Sensor voting|Final elements|Target RRF
        SIF-1|PT-1A/B/C|2oo3|XV-1|100
        SIF-2|LT-2|1oo1|XV-2|20""",
}
PFD_OF_SIF_2 = 1 - 0.98 * 0.995


@pytest.fixture
def survey(tmp_path):
    def read(kind, sheet, statements=""):
        save(tmp_path / "plant.xlsx", PLANT | {"Doc": sheet.replace("//", "\n")})
        named = f'sheet "Doc" = {kind}\n' if kind else ""
        return survey_register(f'workbook "plant.xlsx"\n{named}{statements}', tmp_path)

    return read


def points(survey):
    assert survey.errors == ()
    return {(point.code, *point.functions) for point in survey.open_points}


def products(survey):
    return {hazard.block: hazard.product for hazard in rbd.lopa(survey.model)}


START = "Hazard|Cause|Frequency (/yr)|TMEL (/yr)|"
ROW = "H-1|Blocked outlet|0.1|1e-4|"


@pytest.mark.parametrize(
    ("sheet", "statements"),
    [
        (f"{START}IPL|IPL PFD|SIF//{ROW}Relief valve|0.01|SIF-2", ""),
        (f"{START}SIF|IPL PFD|IPL//{ROW}SIF-2|0.01|Relief valve", ""),
        (f"{START}Alarm RRF|PSV RRF|SIF//{ROW}10|10|SIF-2", ""),
        (f"{START}PSV (orders of magnitude)|BPCS (orders of magnitude)|SIF//{ROW}2|0|SIF-2", ""),
        (f"{START}IPL 1|IPL 2|IPL1 PFD|IPL2 PFD//{ROW}Relief valve|SIF-2|0.01|0.05", ""),
        (
            f"{START}Ignition|Occupancy (%)|SIF|SIF PFD|Mitigated frequency//{ROW}0.1|10|SIF-2|0.05|5e-5",
            "",
        ),
        (f"{START}IPL|Credit|SIF//{ROW}Relief valve|2|SIF-2", 'column "Credit" = credit_orders'),
        (f"{START}PSV PFD|SIS (PFD)//{ROW}0.01|SIF-2", 'column "SIS (PFD)" = credit_pfd'),
        (f"{START}IPL|PFD|IPL|PFD|SIF//{ROW}Relief valve|0.01|Training|-|SIF-2", ""),
        (
            "Hazard|Initiating event|<|Independent protection layers (PFD)|<|SIF|Tolerable frequency (/yr)//"
            "^|Description|Frequency (/yr)|Flare|Dike|^|^//H-1|Blocked outlet|0.1|0.1|0.1|SIF-2|1e-4",
            "",
        ),
        (
            "Hazard|Cause|Frequency (/yr)|IPL 1|<|IPL 2|<//^|^|^|Description|RRF|Description|RRF//"
            "H-1|Blocked outlet|0.1|Relief valve|100|SIF-2|20",
            "hazard H-1(tolerable = 1e-4/y)",
        ),
        (
            "Hazard|Wie oft|Severity|PSV PFD|SIF//H-1|0.1|C4|0.01|SIF-2",
            'column "Wie oft" = frequency in /y\ncolumn "Severity" = tolerable\nread "C4" as "1e-4/y"',
        ),
    ],
)
def test_every_layout_of_a_worksheet_gives_the_same_scenario(survey, sheet, statements):
    read = survey("scenarios", sheet, statements)
    assert points(read) == set()
    assert products(read) == {"H-1": close(0.1 * 0.01 * PFD_OF_SIF_2)}
    assert not any(sheet.account.cells["open"] for sheet in read.sheets)
    assert rbd.lopa(rbd.parse(rbd.write(read.model)))[0].product == close(0.1 * 0.01 * PFD_OF_SIF_2)


@pytest.mark.parametrize("hazard", ["^|Fire|0.2|^", "|Fire|0.2|", "h 1|Fire|0.2|1e-3"])
def test_the_scenarios_of_a_hazard_are_added_up(survey, hazard):
    read = survey("scenarios", f"{START}SIF//{ROW}SIF-2//{hazard}|SIF-2")
    (hazard,) = rbd.lopa(read.model)
    assert (hazard.product, hazard.tolerable) == (close(0.3 * PFD_OF_SIF_2), close(1e-4))


def test_a_skipped_scenario_does_not_take_the_next_one_with_it(survey):
    sheet = f"{START}SIF|Status//{ROW}SIF-2|Deleted//|Fire|0.2|1e-4||"
    assert products(survey("scenarios", sheet, 'skip "Status" = "Deleted"')) == {"H-1": close(0.2)}


@pytest.mark.parametrize(
    ("sheet", "code", "cell"),
    [
        (f"{START}SIF//{ROW}SIF-9", "unknown_layer", (2, 5)),
        (f"{START}IPL|IPL PFD//{ROW}SIF-9|0.01", "unknown_layer", (2, 5)),
        (f"{START}IPL|IPL PFD//{ROW}Alarm|", "unknown_layer", (2, 5)),
        (f"{START}IPL 1|IPL 2//{ROW}SIF-2|SIF-2", "repeated_layer", (2, 6)),
        (f"{START}IPL|IPL credit//{ROW}Alarm|1", "unknown_credit_form", (1, 6)),
        (f"{START}BPCS//{ROW}0.1", "unknown_credit_form", (1, 5)),
        (f"{START}PSV PFD//{ROW}0", "impossible_credit", (2, 5)),
        (f"{START}PSV RRF//{ROW}0.01", "impossible_credit", (2, 5)),
        (f"{START}PSV PFD//{ROW}100", None, (2, 5)),
        (f"{START}Ignition//{ROW}2", None, (2, 5)),
        (f"{START}SIF|Failed tags//{ROW}SIF-2|LT-9", "unknown_failed_tag", (2, 6)),
        (f"{START}SIF//H-1|Fire||1e-4|SIF-2", "scenario_without_frequency", (2, 3)),
        (f"{START}SIF//|Fire|0.1|1e-4|SIF-2", "scenario_without_hazard", (2, 1)),
        (f"{START}SIF//H-1|Fire|0.1||SIF-2", "hazard_without_tolerable", (2, 1)),
        (f"{START}Frequency (/h)//{ROW}1", "rival_columns", (1, 5)),
        ("Hazard|Frequency|TMEL (/yr)|SIF//H-1|0.1|1e-4|SIF-2", "missing_unit", (2, 2)),
    ],
)
def test_a_fault_in_a_worksheet_is_a_located_error(survey, sheet, code, cell):
    (error,) = survey("scenarios", sheet).errors
    assert (error.location.source.sheet, error.location.line, error.location.column) == ("Doc", *cell)
    assert error.code == code or code is None


@pytest.mark.parametrize(
    ("sheet", "code"),
    [
        (f"{START}SIF|Required RRF//{ROW}SIF-2|50", "lopa_asks_more"),
        (f"{START}SIF|Required SIL//{ROW}SIF-2|SIL 2", "lopa_asks_more"),
        (f"{START}IPL|IPL PFD//{ROW}SIF-2|0.01", "lopa_asks_more"),
        (f"{START}IPL|IPL PFD|SIF//{ROW}Alarm on LT-2|0.1|SIF-2", "credit_shares_tag"),
        (f"{START}IPL|IPL PFD|SIF//{ROW}XV-3|0.001|SIF-2", "credit_replaces_data"),
        (f"{START}IPL|IPL PFD|SIF//{ROW}None|0.1|SIF-2", "credit_without_layer"),
        (f"{START}PSV PFD|PFD|SIF//{ROW}0.1|0.1|SIF-2", "loose_heading"),
        (f"{START}Xyzzy|SIF//{ROW}0.1|SIF-2", "unread_column"),
        (f"{START}SIF//{ROW}SIF-2 if armed", "unread_words"),
        (f"{START}SIF//{ROW}SIF-2//H-1 (continued)|Fire|0.1|1e-4|SIF-2", "split_hazard"),
        ("Scenario|Frequency (/yr)|TMEL (/yr)|SIF//S1|0.1|1e-4|SIF-2//S2|0.1|1e-4|SIF-2", "split_hazard"),
    ],
)
def test_a_doubtful_worksheet_opens_a_finding_on_its_function(survey, sheet, code):
    assert points(survey("scenarios", sheet)) == {(code, "SIF-2")}


@pytest.mark.parametrize(
    ("cause", "layers", "if_failed"),
    [("LT-2 reads low", "-|-|SIF-2", 0.1), ("LIC-7 fails", "Control loop LIC-7|0.1|SIF-2", 0.1 * PFD_OF_SIF_2)],
)
def test_a_tag_of_the_cause_in_a_layer_is_a_finding_until_the_map_decides(survey, cause, layers, if_failed):
    sheet = f"{START}IPL|IPL PFD|SIF//H-1|{cause}|0.1|1e-4|{layers}"
    (point,) = survey("scenarios", sheet).open_points
    assert (point.code, point.functions) == ("cause_in_layer", ("SIF-2",))
    failed, sound = (survey("scenarios", sheet, choice) for choice in point.choices)
    assert points(failed) == points(sound) == set()
    assert rbd.lopa(failed.model)[0].frequency == close(if_failed)
    assert rbd.lopa(sound.model)[0].frequency < if_failed / 5


HEAD = "Cause tag|Voting|SIF|XV-1|XV-2|XV-3"
LEGEND = "X = trip, A = alarm only"


def matrix(first="PT-1A/B/C|2oo3|SIF-1|X||", second="LT-2|1oo1|SIF-2||X|", head=HEAD, legend=LEGEND):
    return f"{head}//{first}//{second}//{legend}"


def on_its_side(sheet):
    rows = rows_of(sheet.replace("//", "\n"))
    merges = {"<": "^", "^": "<"}
    columns = ([row[index] if index < len(row) else "" for row in rows] for index in range(max(map(len, rows))))
    return "//".join("|".join(merges.get(cell, cell) for cell in column) for column in columns)


MATRICES = [
    (matrix(), set()),
    (matrix("PT-1A..C|2 out of 3||X|X|A"), set()),
    (matrix("PT-1A|2oo3|SIF-1|X||//PT-1B|^|^|X||//PT-1C|^|^|X||"), set()),
    (matrix(head="Cause tag|Voting|SIF|XY-1|Close XV-2|Horn"), set()),
    (matrix("PT-1A/B/C|2oo3|SIF-1|●||", "LT-2|1oo1|SIF-2||C|", legend="Legend//●|Shutdown//C|Close valve"), set()),
    (matrix(second="LT-2|1oo1||A||//LT-2|1oo1|||X|//Manual stop||SIF-9|X|X|X"), set()),
    (matrix(head="Causes|<|<|Effects|<|<//|||XV-1|XV-2|XV-3//Tag|Voting|SIF|Close|Close|Open"), set()),
    (matrix("PT-1A/B/C|2oo3|SIF-1||X|"), {("matrix_no_trip", "SIF-1")}),
    (matrix("PT-1A/B/C|2oo3|SIF-1|A||"), {("matrix_no_trip", "SIF-1")}),
    (matrix("PT-1A/B|2oo3|SIF-1|X||//PT-1C|2oo3|SIF-1|||X"), {("matrix_no_trip", "SIF-1")}),
    (matrix(second="LT-2|1oo1|SIF-2|||X//LT-2|1oo1|SIF-1||X|"), {("matrix_no_trip", "SIF-2")}),
    (matrix(head="|||XV-1|XV-2|<//Tag|Voting|SIF|Close|Open|Close"), {("matrix_no_trip", "SIF-2")}),
    (matrix("PT-1A/B/C|3oo3|SIF-1|X||"), {("matrix_vote", "SIF-1")}),
    (matrix("PT-1A/B/C|1oo3|SIF-1|X||"), {("matrix_vote", "SIF-1")}),
    (matrix(second="LT-2, LT-3|2oo2|SIF-2||X|"), {("matrix_vote", "SIF-2")}),
    (matrix(second="LT-3|1oo1|SIF-2||X|"), {("matrix_lacks_tag", "SIF-2")}),
    (matrix(head="Cause tag|Voting|SIF|XV-1|XV-4|XV-3"), {("matrix_lacks_tag", "SIF-2")}),
    (matrix("PT-1A/B/C|2oo3|SIF-1|T||", legend=f"{LEGEND}, T = trip after a delay"), {("matrix_mark", "SIF-1")}),
    (matrix(legend=""), {("matrix_mark", "SIF-1", "SIF-2")}),
]


@pytest.mark.parametrize("turn", [str, on_its_side])
@pytest.mark.parametrize(("sheet", "expected"), MATRICES)
def test_each_function_is_checked_against_the_matrix(survey, sheet, expected, turn):
    read = survey("matrix", turn(sheet))
    assert points(read) == expected
    assert all("matrix" in point.text for point in read.open_points)
    assert list(read.model.functions) == ["SIF-1", "SIF-2"]
    assert bool(read.sheets[-1].account.cells["open"]) <= bool(expected)


def test_the_map_says_what_a_mark_means_and_wins_over_the_legend(survey):
    sheet = matrix(legend="")
    (point,) = survey("matrix", sheet).open_points
    trip, no_trip = point.choices
    assert points(survey("matrix", sheet, trip)) == set()
    assert points(survey("matrix", matrix(), no_trip)) == {("matrix_no_trip", "SIF-1"), ("matrix_no_trip", "SIF-2")}


def test_an_effect_that_a_function_does_not_count_is_only_listed(survey):
    read = survey("matrix", matrix(second="LT-2|1oo1|SIF-2||X|X"))
    assert points(read) == set()
    assert read.functions[1].remarks == {"Other effects in the matrix": "XV-3"}
    assert rbd.evaluate(read.model, block="SIF-2").pfd_avg == close(PFD_OF_SIF_2)


@pytest.mark.parametrize(("turn", "cell"), [(str, (3, 2)), (on_its_side, (2, 3))])
def test_an_error_in_a_matrix_points_at_its_cell(survey, turn, cell):
    (error,) = survey("matrix", turn(matrix(second="LT-2|most|SIF-2||X|"))).errors
    assert (error.code, error.location.line, error.location.column) == ("unknown_voting", *cell)


@pytest.mark.parametrize(
    ("sheet", "kind"),
    [(matrix(), "matrix"), (on_its_side(matrix()), "matrix"), (f"{START}SIF//{ROW}SIF-9", "scenarios")],
)
def test_a_document_that_the_map_does_not_name_is_proposed_and_refuses_nothing(survey, sheet, kind):
    read = survey("", sheet)
    assert points(read) == {("unchecked_document", "SIF-1", "SIF-2")}
    assert (read.open_points[0].choices[0], read.open_points[0].is_sure) == (f'sheet "Doc" = {kind}', True)


def test_two_frequencies_under_one_heading_get_advice_that_can_be_followed(survey):
    (error,) = survey("scenarios", f"{START}Frequency (/yr)//{ROW}1").errors
    assert error.message.endswith("Remove one column, or give it another heading.")


# The documents and the amendments


def findings_after(survey, kind, sheet, amendments):
    read = survey(kind, sheet, amendments)
    assert points(read) == set()
    changes = [change for item in read.model.warnings if item.code == "matrix_needs_change" for change in item.subjects]
    of_documents = (item for item in read.model.findings if item.code.name.startswith(("matrix", "c", "lopa")))
    return {(item.code.name, *item.tags) for item in of_documents}, changes


@pytest.mark.parametrize(
    ("amendments", "findings", "changes"),
    [
        ("set XV-2(probability = 0.001)", set(), []),
        ("copy XV-1 as XV-1B\nadd channel XV-1B beside XV-1 in SIF-1", set(), ["add XV-1B to SIF-1"]),
        ("copy PT-1A as PT-1D\nadd channel PT-1D to vote(PT-1A) as 2oo4", set(), ["add PT-1D to SIF-1"]),
        ("copy LT-2 as LT-9\nreplace LT-2 with LT-9", set(), ["add LT-9 to SIF-2", "remove LT-2 from SIF-2"]),
        ("remove function SIF-2", set(), ["remove SIF-2"]),
        ("add channel XV-3 beside XV-2", {("matrix_no_trip", "SIF-2")}, []),
        ("replace XV-2 with XV-3", {("matrix_no_trip", "SIF-2")}, ["remove XV-2 from SIF-2"]),
        ("change vote(PT-1A) to 1oo3", {("matrix_vote", "SIF-1")}, []),
        ("remove PT-1C as 1oo2", {("matrix_vote", "SIF-1")}, ["remove PT-1C from SIF-1"]),
        ("XV-9: (probability = 0.01)\nadd channel XV-9 beside XV-2", {("matrix_lacks_tag", "SIF-2")}, []),
        ("add function SIF-3 = series(LT-2, XV-3)", {("matrix_lacks_tag", "SIF-3")}, []),
    ],
)
def test_an_amended_function_is_checked_against_the_matrix(survey, amendments, findings, changes):
    assert findings_after(survey, "matrix", matrix(), amendments) == (findings, changes)


@pytest.mark.parametrize(
    ("amendments", "code"),
    [
        ("add channel XV-3 beside XV-2", "credit_shares_tag"),
        ("add channel PT-1A beside LT-2", "cause_in_layer"),
        ("copy LT-2 as LT-7\nadd channel lt-7 beside LT-2", "cause_in_layer"),
        ("change requirement of SIF-2(rrf = 10)", "lopa_asks_more"),
        ("add channel PT-1B beside LT-2\nchange requirement of SIF-2(rrf = 30)", None),
    ],
)
def test_an_amended_function_is_checked_against_the_worksheet(survey, amendments, code):
    sheet = f"{START}IPL|IPL PFD|SIF|Required RRF//H-1|PT-1A or LT-7 fails|0.1|1e-4|Operator shuts XV-3|0.1|SIF-2|20"
    findings, _ = findings_after(survey, "scenarios", sheet, amendments)
    assert findings == ({(code, "H-1", "SIF-2")} if code else set())


def test_a_tag_that_stays_a_layer_keeps_its_parts(survey):
    read = survey("scenarios", f"{START}IPL//{ROW}XV-1", "replace XV-1 with XV-3 in SIF-1")
    assert products(read) == {"H-1": close(0.1 * (1 - 0.997 * 0.999))}
    assert read.model.functions == ("SIF-1", "SIF-2")
