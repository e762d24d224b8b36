"""Each rule for a LOPA worksheet and for a cause and effect matrix. ``surveying`` explains the notation."""

import pytest

from rbd.exchange.tables.documents.marks import Legend, says_trip
from tests.exchange.surveying import expected, outcome, states, survey, table
from tests.exchange.test_documents import HEAD, LEGEND, ROW, START, matrix, on_its_side

PLANT = {
    "Tags": "Tag|Probability|Part of//PT-1A/B/C|0.01//LT-2|0.02//XV-1|0.003//XY-1|0.001|XV-1//XV-2|0.005//XV-3|0.005",
    "SIFs": "SIF|Sensors|Sensor voting|Final elements|Target RRF//"
    "SIF-1|PT-1A/B/C|2oo3|XV-1|100//SIF-2|LT-2|1oo1|XV-2|20",
}


def read(kind, sheet, statements="", **sheets):
    named = f'sheet "Doc" = {kind}\n' if kind else ""
    return survey({"Doc": sheet, **sheets}, named + statements, PLANT)


def scenarios(found):
    """Write each scenario as its hazard, its tolerable frequency, its name, its frequency and its factors."""
    declared = found.model.declarations
    tolerable = {hazard.name: hazard.tolerable.number * 8760 for hazard in declared.hazards}
    assert len(tolerable) == len(declared.hazards)
    credits = {item.tag: f"{item.values['probability'].number:g}" for item in declared.components if "/" in item.tag}
    return [
        " ".join(
            [
                f"{item.hazard.name} {tolerable[item.hazard.name]:g} {item.name} {item.frequency.number * 8760:g}",
                *(credits.get(name, name) for name in item.layer_names),
                *(f"x{modifier.number:g}" for modifier in item.modifiers),
                *(f"failed:{tag.name}" for tag in item.failed),
            ]
        )
        for item in declared.scenarios
    ]


# The headings from column E, the cells under them, the factors of the scenario, and the findings.
LAYERS = {
    "a tag without a credit counts with its data": ("IPL|IPL PFD", "XV-3|", "XV-3", ""),
    "a dash gives a tag no credit": ("IPL|IPL PFD", "XV-3|-", "", ""),
    "none gives words no credit": ("IPL|IPL PFD", "Alarm|none", "", ""),
    "a function counts in spite of a dash": ("IPL|IPL PFD", "SIF-2|-", "SIF-2", ""),
    "a credit of 1 takes a function out": ("IPL|IPL PFD", "SIF-2|1", "", ""),
    "a credit of 1 needs no layer": ("IPL|IPL PFD", "|1", "", ""),
    "a credit without a layer": ("IPL|IPL PFD|SIF", "|0.1|SIF-2", "0.1 SIF-2", "credit_without_layer Doc:F2 SIF-2"),
    "a tag with a credit": ("IPL|IPL PFD", "XV-3|0.1", "0.1", "credit_replaces_data Doc:E2"),
    "a tag and words with a credit": ("IPL|IPL PFD", "XV-3, alarm|0.1", "0.1", ""),
    "two functions in one cell": ("SIF", "SIF-1, SIF-2", "SIF-1 SIF-2", ""),
    "a tag beside a function": ("SIF", "SIF-2, XV-3", "SIF-2", "unread_words Doc:E2 SIF-2"),
    "words beside one of two functions": (
        "SIF",
        "SIF-1, SIF-2 if armed",
        "SIF-1 SIF-2",
        "unread_words Doc:E2 SIF-1 SIF-2",
    ),
    "a function under a heading of credits": ("PSV PFD", "SIF-2", "SIF-2", ""),
    "words under a heading of credits beside a tag": ("PSV PFD|IPL", "-|XV-3", "XV-3", ""),
    "no modifier": ("Ignition|Occupancy", "none|0.5", "x0.5", ""),
    "a credit as the target allows": ("IPL|IPL PFD", "SIF-2|0.05", "SIF-2", ""),
    "a credit just beyond the target": ("IPL|IPL PFD", "SIF-2|0.04999", "SIF-2", "lopa_asks_more Doc:F2 SIF-2"),
    "the targets of two functions multiply": ("IPL|IPL RRF", "SIF-1, SIF-2|2000", "SIF-1 SIF-2", ""),
    "but no further": ("IPL|IPL RRF", "SIF-1, SIF-2|2001", "SIF-1 SIF-2", "lopa_asks_more Doc:F2 SIF-1 SIF-2"),
    "a requirement is of the column of functions": (
        "IPL|SIF|Required RRF",
        "SIF-1|SIF-2|50",
        "SIF-1 SIF-2",
        "lopa_asks_more Doc:G2 SIF-1 SIF-2",
    ),
    "or else of the functions among the layers": (
        "IPL|Required RRF",
        "SIF-2|50",
        "SIF-2",
        "lopa_asks_more Doc:F2 SIF-2",
    ),
    "a requirement is not of a tag": ("IPL|Required RRF", "XV-3|50", "XV-3", ""),
    "or of a credit": ("PSV PFD|Required RRF", "0.1|50", "0.1", ""),
    **{
        f"the required SIL {level}": ("SIF|Required SIL", f"SIF-2|{level}", "SIF-2", "")
        for level in ("1", "SIL a", "no SIL", "none")
    },
    **{
        f"the required {form} {cell}": (f"SIF|Required {form}", f"SIF-2|{cell}", "SIF-2", findings)
        for form, cell, findings in [
            ("RRF", "none", ""),
            ("RRF", "0", ""),
            ("PFD", "0", "lopa_asks_more Doc:F2 SIF-2"),
            ("SIL", "5", "unread_column Doc:F1,F2 SIF-2"),
            ("RRF", "high", "unread_column Doc:F1,F2 SIF-2"),
            ("RRF", "-3", "unread_column Doc:F1,F2 SIF-2"),
        ]
    },
    "a credit names the tag of an earlier layer": (
        "SIF|IPL|IPL PFD",
        "SIF-2|Alarm on LT-2|0.1",
        "SIF-2 0.1",
        "credit_shares_tag Doc:F2 SIF-2",
    ),
    "two credits name one tag": (
        "IPL 1|IPL 1 PFD|IPL 2|IPL 2 PFD",
        "Loop LIC-7|0.1|Alarm on LIC-7|0.2",
        "0.1 0.2",
        "credit_shares_tag Doc:E2; credit_shares_tag Doc:G2",
    ),
    "a credit names a part of a tag": (
        "IPL 1|IPL 2|IPL 2 PFD",
        "XV-1|Vent by XY-1|0.2",
        "XV-1 0.2",
        "credit_shares_tag Doc:F2",
    ),
    "one failed tag takes a credit out": ("IPL|IPL PFD|Failed tags", "Loop LIC-7 with LV-7|0.1|LV-7", "", ""),
    "a failed tag of the model": ("SIF|Failed tags", "SIF-2|lt-2", "SIF-2 failed:LT-2", ""),
    "no failed tag": ("SIF|Failed tags", "SIF-2|none", "SIF-2", ""),
}


@pytest.mark.parametrize("name", LAYERS)
def test_the_layers_of_a_row(name):
    headings, cells, factors, findings = LAYERS[name]
    found = read("scenarios", f"{START}{headings}//{ROW}{cells}")
    assert outcome(found) == expected(findings)
    assert scenarios(found) == [f"H-1 0.0001 Blocked outlet 0.1 {factors}".strip()]


FIRST = f"{START}SIF//H-1|Leak|0.1|1e-4|SIF-2"
LEAK = "H-1 0.0001 Leak 0.1 SIF-2"
IN_TEXT = "hazard H-1(tolerable = 1e-5/y)\nscenario Leak(hazard = H-1, frequency = 1/y, layers = [])"

# The sheet, its map, its scenarios, and its findings.
ROWS = {
    "a struck row": (f"{FIRST}//~H-2|~Fire|~0.2|~1e-4|", "", [LEAK], ""),
    "a struck scenario of a hazard that stands": (f"{FIRST}//H-1|~Fire|~0.2|1e-4|", "", [LEAK], ""),
    "a struck hazard without a scenario": (f"{FIRST}//~H-1|||~1e-6|", "", [LEAK], ""),
    "one struck cell": (f"{FIRST}//|Fire|~0.2", "", [LEAK, "H-1 0.0001 Fire 0.2"], "struck_cell Doc:C3"),
    "a row for the hazard alone": (f"{START}SIF//H-1|||1e-4//|Leak|0.1||SIF-2", "", [LEAK], ""),
    "a title for the hazard": (f"{FIRST}//Burst//|Fire|0.2|1e-3", "", [LEAK, "Burst 0.001 Fire 0.2"], ""),
    "a tolerable frequency alone": (f"{FIRST}//|||1e-6", "", [LEAK], "stray_value Doc:D3 SIF-1 SIF-2"),
    "a frequency alone is a scenario": (f"{FIRST}//||0.2", "", [LEAK, "H-1 0.0001 H-1 0.2"], ""),
    "a title in the first column": (
        "Cause|Hazard|Frequency (/yr)|TMEL (/yr)|SIF//Leak|H-1|0.1|1e-4|SIF-2//Utilities",
        "",
        [LEAK],
        "",
    ),
    "a cause in the first column, with its frequency": (
        "Cause|Hazard|Frequency (/yr)|TMEL (/yr)|SIF//Leak|H-1|0.1|1e-4|SIF-2//Fire||0.2",
        "",
        [LEAK, "H-1 0.0001 Fire 0.2"],
        "",
    ),
    "the map says that no tag has failed": (
        FIRST.replace("Leak", "LT-2 low"),
        'read "LT-2 low" as failed "none"',
        ["H-1 0.0001 LT-2 low 0.1 SIF-2"],
        "",
    ),
    "a total of results": (f"{START}SIF|Mitigated frequency//H-1|Leak|0.1|1e-4|SIF-2//Total|||||1e-5", "", [LEAK], ""),
    "a cause that is named Total": (f"{FIRST}//|Total|0.2", "", [LEAK, "H-1 0.0001 Total 0.2"], ""),
    "the lowest tolerable frequency": (
        f"{FIRST}//H-1|Fire|0.2|1e-5",
        "",
        ["H-1 1e-05 Leak 0.1 SIF-2", "H-1 1e-05 Fire 0.2"],
        "",
    ),
    "two scenarios with one name": (f"{FIRST}//|Leak|0.2", "", [LEAK, "H-1 0.0001 Leak-2 0.2"], ""),
    "two hazards with a scenario of one name": (f"{FIRST}//H-2|Leak|0.2|1e-3", "", [LEAK, "H-2 0.001 Leak 0.2"], ""),
    "a scenario with the name of a tag": (FIRST.replace("Leak", "XV-3"), "", ["H-1 0.0001 XV-3-2 0.1 SIF-2"], ""),
    "a hazard with the name of a function": (FIRST.replace("H-1", "SIF-2"), "", [f"Hazard SIF-2{LEAK[3:]}"], ""),
    "the text adds to a hazard": (FIRST, IN_TEXT, ["H-1 1e-05 Leak 1", "H-1 1e-05 Leak-2 0.1 SIF-2"], ""),
    "the text has another hazard": (FIRST, IN_TEXT.replace("H-1", "H-2"), ["H-2 1e-05 Leak 1", LEAK], ""),
    "hazards without words": (
        FIRST.replace("H-1", "*") + "//**|Fire|0.2|1e-3",
        "",
        [f"*{LEAK[3:]}", "** 0.001 Fire 0.2"],
        "",
    ),
    "a longer name of a hazard with the same function": (
        FIRST.replace("H-1", "Burst") + "//Burst again|Fire|0.2|1e-3|SIF-2",
        "",
        [f"Burst{LEAK[3:]}", "Burst again 0.001 Fire 0.2 SIF-2"],
        "split_hazard Doc:A3 SIF-2",
    ),
    "a longer name with another function": (
        f"{FIRST}//H-1 again|Fire|0.2|1e-3|SIF-1",
        "",
        [LEAK, "H-1 again 0.001 Fire 0.2 SIF-1"],
        "",
    ),
    "no column of hazards, and a function for each row": (
        "Scenario|Frequency (/yr)|TMEL (/yr)|SIF//S1|0.1|1e-4|SIF-1//S2|0.2|1e-3|SIF-2",
        "",
        ["S1 0.0001 S1 0.1 SIF-1", "S2 0.001 S2 0.2 SIF-2"],
        "",
    ),
    "no column of names": (
        "Cause|Frequency (/yr)|TMEL (/yr)|SIF//Leak|0.1|1e-4|SIF-2//Fire|0.2|1e-3|SIF-2",
        "",
        ["sheet Doc, row 2 0.0001 Leak 0.1 SIF-2", "sheet Doc, row 3 0.001 Fire 0.2 SIF-2"],
        "split_hazard Doc:B2,B3 SIF-2",
    ),
    "the map empties the name of a credit": (
        f"{START}IPL|IPL PFD//H-1|Leak|0.1|1e-4|Alarm on LT-2|0.1",
        'read "Alarm on LT-2" as remark',
        ["H-1 0.0001 Leak 0.1 0.1"],
        "",
    ),
    "the heading of a credit names a tag": (
        f"{START}SIF|Alarm LT-2 PFD//H-1|Leak|0.1|1e-4|SIF-2|0.1",
        'column "Alarm LT-2 PFD" = credit_pfd',
        [f"{LEAK} 0.1"],
        "credit_shares_tag Doc:F2 SIF-2",
    ),
    "the cause names a tag of one layer": (
        f"{START}PSV PFD|SIF//H-1|LT-2 low|0.1|1e-4|0.1|SIF-2",
        "",
        ["H-1 0.0001 LT-2 low 0.1 0.1 SIF-2"],
        "cause_in_layer Doc:B2 SIF-2",
    ),
    "the cause names a tag that has failed": (
        f"{START}SIF|Failed tags//H-1|LT-2 low|0.1|1e-4|SIF-2|LT-2",
        "",
        ["H-1 0.0001 LT-2 low 0.1 SIF-2 failed:LT-2"],
        "",
    ),
    "without a cause, the scenario names it": (
        FIRST.replace("Cause", "Scenario").replace("Leak", "LT-2 low"),
        "",
        ["H-1 0.0001 LT-2 low 0.1 SIF-2"],
        "cause_in_layer Doc:B2 SIF-2",
    ),
}


@pytest.mark.parametrize("name", ROWS)
def test_the_rows_of_a_worksheet(name):
    sheet, statements, lines, findings = ROWS[name]
    found = read("scenarios", sheet, statements)
    assert outcome(found) == expected(findings)
    assert scenarios(found) == lines


@pytest.mark.parametrize(
    ("row", "warnings"),
    [("H-1|Fire|0.2|1e-4", []), ("H-1|Fire|0.2|1e-3", ["rows_disagree"]), ("Total|||||1e-5", ["total_row"])],
)
def test_a_warning_says_what_a_worksheet_does_not_give(row, warnings):
    found = read("scenarios", f"{START}SIF|Mitigated frequency//{ROW}SIF-2//{row}")
    assert [warning.code for warning in found.warnings if warning.code in ("rows_disagree", "total_row")] == warnings


def test_a_finding_on_a_row_reaches_its_hazard_and_its_cause_is_a_note():
    found = read("scenarios", f"Scenario|{START}SIF|Odd//S1|{ROW}SIF-2|x//S2|H-2|S2|0.1|1e-4|SIF-1")
    declared = found.model.declarations
    assert [doubt.names for doubt in declared.doubts] == [("H-1", "SIF-2")]
    assert [(subject.name, text) for subject, text in declared.notes] == [("S1", "Blocked outlet")]


@pytest.mark.parametrize(
    ("headings", "cells", "error"),
    [
        ("IPL", "XV-2, XV-3", "unknown_layer Doc:E2"),
        ("IPL", "Close XV-3", "unknown_layer Doc:E2"),
        ("SIF|SIF credit", "Trip|0.1", "unknown_credit_form Doc:F1"),
        ("IPL|IPL PFD", "Loop LIC-7 or SIF-9|0.1", "unknown_layer Doc:E2"),
        ("IPL|IPL RRF", "Alarm|0", "impossible_credit Doc:F2"),
        ("IPL|IPL RRF", "|0.5", "impossible_credit Doc:F2"),
        ("IPL|IPL PFD", "|#N/A", "error_in_cell Doc:F2"),
        ("PSV PFD", "low", "not_a_number Doc:E2"),
        ("IPL|IPL PFD", "|low", "not_a_number Doc:F2"),
        ("SIF|Required RRF", "SIF-2|5 h", "unexpected_unit Doc:F2"),
    ],
)
def test_a_bad_layer_is_one_error(headings, cells, error):
    assert outcome(read("scenarios", f"{START}{headings}//{ROW}{cells}")) == [error]


def test_a_cause_without_a_frequency_is_no_title():
    assert outcome(read("scenarios", f"{FIRST}//|Fire")) == ["scenario_without_frequency Doc:C3"]


def test_words_under_the_functions_earn_no_credit():
    found = read("scenarios", f"{START}SIF|Odd//{ROW}Trip|0.1", 'column "Odd" = credit_pfd')
    assert outcome(found) == ["unknown_layer Doc:E2"]


@pytest.mark.parametrize(
    ("requirement", "asked", "findings"),
    [
        ("require Extra(sil = 1, rrf = 50)", 50, ""),
        ("require Extra(sil = 2, pfd = 0.02)", 100, ""),
        ("require Extra(sil = 1)", 11, "lopa_asks_more Doc:F2 Extra"),
        ("", 1, ""),
        ("", 1.5, "lopa_asks_more Doc:F2 Extra"),
    ],
)
def test_the_strictest_target_of_a_function_counts(requirement, asked, findings):
    found = read("scenarios", f"{START}SIF|Required RRF//{ROW}Extra|{asked}", f"Extra = series(XV-3)\n{requirement}")
    assert outcome(found) == expected(findings)


CHAINS = "SIF|SIL|Tag|Voting|Probability//" + "//".join(
    f"F{n}|1|{tag}|1oo1|0.01" for n in (1, 2) for tag in (f"PT-{n}", "Logic solver", f"XV-{n}")
)


@pytest.mark.parametrize(("layers", "findings"), [("F1, F2", "general_logic_solver F1 F2"), ("F1, PT-2", "")])
def test_general_logic_solvers_of_one_scenario_may_be_one(layers, findings):
    statements = f"""sheet "Loops" = chains
        hazard H(tolerable = 1e-5/y)
        scenario S(hazard = H, frequency = 1/y, layers = [{layers}])"""
    assert outcome(survey({"Loops": CHAINS}, statements, {})) == expected(findings)


def sif_1(sensors, vote="", final="XV-1"):
    return {"SIFs": PLANT["SIFs"].replace("PT-1A/B/C|2oo3|XV-1", f"{sensors}|{vote}|{final}")}


def causes(cell, vote=""):
    return matrix(f"{cell}|{vote}|SIF-1|X||")


WRONG_VOTE = "matrix_vote Doc:B2 SIF-1"
WRONG_LOGIC = "matrix_vote Doc:A2 SIF-1"
NO_TRIP = "matrix_no_trip Doc:A2 SIF-1"
LACKS = "matrix_lacks_tag SIF-1"

# The matrix, its findings, and any other sheets.
MATRICES = {
    "no vote is stated": (causes("PT-1A/B/C"), ""),
    "a vote beside the tags": (causes("PT-1A/B/C (1oo3)"), WRONG_LOGIC),
    "a vote within the logic": (causes("(PT-1A + PT-1B) or PT-1C"), WRONG_LOGIC, sif_1("PT-1A/B/C", "1oo3")),
    "another sensor in the vote": (causes("PT-1A, PT-1B, LT-2", "2oo3"), f"{LACKS}; {WRONG_VOTE}"),
    "one sensor is missing": (causes("PT-1A/B", "2oo3"), LACKS),
    "each sensor of a 1oo2 trips alone": (
        matrix("PT-1A|1oo1|SIF-1|X||//PT-1B|1oo1|SIF-1|X||"),
        "",
        sif_1("PT-1A/B", "1oo2"),
    ),
    "a sensor of a 2oo2 trips alone": (
        matrix("PT-1A|1oo1|SIF-1|X||//PT-1B||SIF-1|X||"),
        "",
        sif_1("PT-1A/B", "2oo2"),
    ),
    "a sensor of a 2oo3 trips alone": (matrix("PT-1A|1oo1|SIF-1|X||//PT-1B/C||SIF-1|X||"), WRONG_VOTE),
    "a 1oo3 over a 1oo2": (causes("PT-1A/B", "1oo3"), WRONG_VOTE, sif_1("PT-1A/B", "1oo2")),
    "a 2oo2 over a 1oo2": (causes("PT-1A/B", "2oo2"), WRONG_VOTE, sif_1("PT-1A/B", "1oo2")),
    "a 2oo2 over a series": (causes("PT-1A/B", "2oo2"), "", sif_1("PT-1A/B")),
    "a 1oo2 over a series": (causes("PT-1A/B", "1oo2"), WRONG_VOTE, sif_1("PT-1A/B")),
    "both must act in a 2oo2": (causes("PT-1A and PT-1B"), "", sif_1("PT-1A/B", "2oo2")),
    "both must act in a 1oo2": (causes("PT-1A and PT-1B"), WRONG_LOGIC, sif_1("PT-1A/B", "1oo2")),
    "a plus says that both must act": (causes("PT-1A + PT-1B", "1oo1"), WRONG_VOTE, sif_1("PT-1A/B", "1oo2")),
    "a list that ends in and states no vote": (causes("PT-1A, PT-1B and PT-1C"), ""),
    "a series within a vote has that vote": (
        causes("PT-1A/B/C", "1oo2"),
        "",
        sif_1("1oo2(series(PT-1A, PT-1B), 1oo1(PT-1C))"),
    ),
    "without a column of votes, the cause has the finding": (
        f"Cause tag|SIF|XV-1|XV-2//LT-2|||X//PT-1A/B/C (1oo3)||X|//{LEGEND}",
        "matrix_vote Doc:A3 SIF-1",
    ),
    "the first idle sensor has the finding": (
        matrix("PT-1A|2oo3|SIF-1|X||//PT-1B|2oo3|SIF-1|||X//PT-1C|2oo3|SIF-1|||X"),
        "matrix_no_trip Doc:A3 SIF-1",
    ),
    "one of two rows of a function is enough": (matrix(second="LT-2|1oo1|SIF-2|||X//LT-2|1oo1|SIF-2||X|"), ""),
    "the row of another function does not count": (matrix("PT-1A/B/C|2oo3|SIF-2|X||"), LACKS),
    "a tag under the functions names no function": (matrix("PT-1A/B/C|2oo3|XV-3|X||"), ""),
    "a tag or its solenoid is enough": (matrix(head=HEAD.replace("XV-3", "XY-1")), ""),
    "a tag needs a mark in each of its columns": (matrix(head=HEAD.replace("XV-3", "XV-1")), NO_TRIP),
    "the solenoid stands for its valve": (matrix(head=HEAD.replace("XV-1", "XY-1")), ""),
    "a vote of one is no vote": (causes("PT-1A/B", "1oo2"), "", sif_1("1oo2(1oo1(PT-1A), PT-1B)")),
    "a 1oo2 with another sensor": (causes("PT-1A, LT-2", "1oo2"), f"{LACKS}; {WRONG_VOTE}", sif_1("PT-1A/B", "1oo2")),
    "a title that names a tag is no cause": (matrix(second="See LT-2"), "matrix_lacks_tag SIF-2"),
    "a note beside a cause of no function": (
        matrix(head=f"Odd|{HEAD}", first="|PT-1A/B/C|2oo3||X||//x|LT-9|1oo1||||X", second="|LT-2|1oo1|SIF-2||X|"),
        "unread_column Doc:A1,A3",
    ),
    "a note beside a cause reaches only the function that it names": (
        matrix(head=f"Odd|{HEAD}", first="|PT-1A/B/C|2oo3||X||//x|LT-2|1oo1|SIF-1|X", second="|LT-2|1oo1|SIF-2||X|"),
        "unread_column Doc:A1,A3 SIF-1",
    ),
    "two letters beside an effect": (matrix(head=HEAD.replace("XV-1", "XV-1 if")), "unread_words Doc:D1 SIF-1"),
    "one letter beside an effect": (matrix(head=HEAD.replace("XV-1", "XV-1 Q")), ""),
    "a word for a trip beside an effect": (matrix(head=HEAD.replace("XV-1", "XV-1 safety shutdown")), ""),
    "figures that describe the effects": (
        matrix(head="|||30 min|1 h|2 h//|||XV-1|XV-2|XV-3//|||4 h|5 h|6 h//Tag|Voting|SIF"),
        "",
    ),
    "a figure further above the effects": (
        matrix(head="|||30 min//|||Inlet|Outlet|Vent//|||XV-1|XV-2|XV-3//Tag|Voting|SIF"),
        "stray_value Doc:D1 SIF-1 SIF-2",
    ),
    "a struck cause": (matrix("~PT-1A/B/C|2oo3|SIF-1|X||"), LACKS),
    "a struck mark": (matrix("PT-1A/B/C|2oo3|SIF-1|~X||"), NO_TRIP),
    "a struck effect": (matrix(head=HEAD.replace("XV-1", "~XV-1")), LACKS),
    "a dash is no mark": (matrix("PT-1A/B/C|2oo3|SIF-1|-||"), NO_TRIP),
    "none is no mark": (matrix("PT-1A/B/C|2oo3|SIF-1|none||"), NO_TRIP),
    "an unknown mark on an effect that is not counted": (matrix("PT-1A/B/C|2oo3|SIF-1|X|?|"), "matrix_mark Doc:E2"),
    "an unknown mark in a row without a function": (matrix("PT-1A/B/C|2oo3||?||"), "matrix_mark Doc:D2 SIF-1"),
    "an unknown mark of a cause without a tag": (
        matrix(second="LT-2|1oo1|SIF-2||X|//Hand|any||?"),
        "matrix_mark Doc:D4",
    ),
    "a legend under the effects": (matrix(legend=f"|||{LEGEND}"), ""),
    "words beside an effect": (matrix(head=HEAD.replace("XV-1", "XV-1 if armed")), "unread_words Doc:D1 SIF-1"),
    "an action beside an effect": (matrix(head=HEAD.replace("XV-1", "Trip XV-1 and XY-1 / A")), ""),
    "a note on a cause reaches its function": (
        matrix(head=f"Odd|{HEAD}", first="x|PT-1A/B/C|2oo3||X||", second="|LT-2|1oo1|SIF-2||X|"),
        "unread_column Doc:A1,A2 SIF-1",
    ),
    "each valve of a network is a final element": (
        matrix(),
        NO_TRIP,
        sif_1("PT-1A/B/C", "2oo3", "isolate(tank, drum)") | {"Pipes": "From|To|Valves//tank|drum|XV-1, XV-3"},
    ),
    "a function without final elements": (
        matrix(),
        f"{LACKS}; missing_subsystem SIF-1",
        sif_1("PT-1A/B/C", "2oo3", ""),
    ),
}


@pytest.mark.parametrize("name", MATRICES)
def test_a_function_is_compared_with_the_matrix(name):
    sheet, findings, *others = MATRICES[name]
    assert outcome(read("matrix", sheet, **dict(*others))) == expected(findings)


@pytest.mark.parametrize(
    ("statements", "findings"),
    [
        ("Extra = series(XV-3)", "matrix_lacks_tag Extra"),
        ("Extra = series(PT-1A, XV-3)", "matrix_lacks_tag Extra"),
        ("Extra = series(LT-9, XV-3)\nLT-9: (probability = 0.1)", ""),
        ("Extra = series(LT-9, XV-9)\nLT-9, XV-9: (probability = 0.1)", "matrix_lacks_tag Extra"),
        ("Extra = series(LT-9, XV-3, K-1)\nLT-9, K-1: (probability = 0.1)", ""),
        (
            "Extra = series(LT-9, XV-3, K-1)\nLT-9: (probability = 0.1)\n"
            "type K(probability = 0.1, role = final_element)\nK-1: K",
            "matrix_lacks_tag Extra",
        ),
    ],
)
def test_a_tag_without_a_role_takes_it_from_its_type_or_from_the_matrix(statements, findings):
    sheet = matrix(second="LT-2|1oo1|SIF-2||X|//LT-9|1oo1||||X")
    assert outcome(read("matrix", sheet, statements)) == expected(findings)


def test_a_supply_does_not_stand_for_the_tag_that_needs_it():
    found = read("matrix", matrix("PT-1A/B/C|2oo3|SIF-1|||X"), 'read "0.003" as needs "XV-3"')
    assert outcome(found) == [NO_TRIP]


@pytest.mark.parametrize(
    ("kind", "sheet", "amendments", "codes"),
    [
        ("scenarios", f"{START}SIF//H-1|XV-3 fails|0.1|1e-4|SIF-2", "", ["cause_in_layer"]),
        ("scenarios", f"{START}SIF//H-1|XV-3 fails|0.1|1e-4|SIF-2", 'read "XV-3 fails" as failed "none"', []),
        ("scenarios", f"{START}SIF|IPL|IPL PFD//{ROW}SIF-2|Shut XV-3|0.1", "", ["credit_shares_tag"]),
        ("scenarios", f"{START}SIF//H-2|XV-3 fails|0.1|1e-4//{ROW}SIF-2", IN_TEXT, []),
        ("matrix", matrix(second="LT-2|1oo1|SIF-2|||X"), "", ["matrix_no_trip"]),
        ("matrix", matrix(second="LT-9|1oo1|SIF-2||X|X"), "", ["matrix_lacks_tag"]),
    ],
)
def test_an_amendment_brings_only_the_findings_that_are_new(kind, sheet, amendments, codes):
    model = read(kind, sheet, f"{amendments}\nadd channel XV-3 beside XV-2").model
    assert [item.code.name for item in model.findings if item.code.name.startswith(("matrix", "c"))] == codes


def test_a_valve_without_a_role_is_known_by_its_solenoid():
    sheet = matrix(head=HEAD.replace("XV-1", "XY-1"), first="PT-1A/B/C|2oo3|SIF-1||X|")
    found = read("matrix", sheet, SIFs="SIF|Tags|Voting|RRF//SIF-1|PT-1A, XV-1|2oo2|10")
    assert NO_TRIP in outcome(found)


@pytest.mark.parametrize(
    ("amendments", "changes"),
    [
        ("copy PT-1A as PT-1D\nreplace LT-2 with PT-1D\ncopy XV-2 as XV-4\nadd channel XV-4 beside XV-2", 3),
        ("replace XV-1 with XV-3", 1),
        ("K-1: (probability = 0.1, role = logic_solver)\nadd K-1 in series after LT-2", 0),
    ],
)
def test_an_amendment_lists_what_the_matrix_must_take_in(amendments, changes):
    model = read("matrix", matrix("PT-1A/B/C|2oo3|SIF-1|X||X"), amendments).model
    assert [item.code.name for item in model.findings if item.code.name.startswith("matrix")] == []
    assert sum(len(item.subjects) for item in model.warnings if item.code == "matrix_needs_change") == changes


def test_an_effect_that_a_function_does_not_count_is_a_note():
    notes = [
        [warning.subjects for warning in read("matrix", sheet).warnings if warning.code == "matrix_other_effects"]
        for sheet in (matrix(), matrix("PT-1A/B/C|2oo3|SIF-1|X|X|"))
    ]
    assert notes == [[], [("SIF-1 (XV-2)",)]]


@pytest.mark.parametrize(
    ("sheet", "letters"),
    [
        (matrix(legend="X = trip//A = alarm only"), "uuuuuu uuuu uuu.u u r"),
        (matrix("PT-1A/B/C|2oo3|SIF-1|X|~X|//~LT-3|1oo1||X"), "uuuuuu uuuui ii.i uuu.u u"),
        (matrix(head="|||Inlet 1 h|Outlet|Vent//|||XV-1|XV-2|XV-3//Tag|Voting|SIF"), "...rrr ...uuu uuu uuuu uuu.u u"),
        (on_its_side(matrix("PT-1A|2oo3|SIF-1|X||//PT-1B/C|^|^|X||")), "uuuuu uu.u uu.u uuu u..u u"),
    ],
)
def test_each_cell_of_a_matrix_has_its_state(sheet, letters):
    assert states(read("matrix", sheet), "Doc") == letters


def test_a_turned_matrix_keeps_the_places_of_its_errors_and_its_merged_cells():
    found = read("matrix", on_its_side(matrix(second="LT-2|most|SIF-2||X|")))
    assert (outcome(found), found.open_points[0].cells) == (["unknown_voting Doc:C2"], ((2, 2),))
    sheet = on_its_side(matrix(second="LT-2|1oo1|SIF-2||X|X", head="|||XV-1|XV-2|<//Tag|Voting|SIF|Close|Open|Close"))
    assert states(read("matrix", sheet), "Doc") == ".uuuu .uuu .uuu uru ur.u ur.u"


def test_a_skipped_cause_does_not_take_the_next_one_with_it():
    sheet = matrix("LT-9|1oo1|SIF-1|X|||Old//PT-1A/B/C|2oo3||X", head=f"{HEAD}|Status")
    assert outcome(read("matrix", sheet, 'skip "Status" = "Old"')) == []


def test_only_the_cells_of_the_matrix_are_turned():
    sheet = on_its_side(matrix(second="LT-2|1oo1|SIF-2|||X"))
    assert outcome(read("matrix", sheet, Other="Thing|900")) == [
        "matrix_no_trip Doc:C1 SIF-2",
        "unread_sheet Other:A1,B1 SIF-1 SIF-2",
    ]
    tags = PLANT["Tags"].replace("0.02", "low")
    assert outcome(read("matrix", sheet, Tags=tags)) == ["not_a_number Tags:B3"]


@pytest.mark.parametrize(
    ("legend", "mark", "trips"),
    [
        ("X = trip", "x", None),
        ("X = trip//X = close", "X", True),
        ("X = trip//X = alarm", "X", None),
        ("~X = trip", "X", None),
        ("ABC|Trip", "ABC", True),
        ("ABCD|Trip", "ABCD", None),
        ("X|Trip, A = alarm", "X", None),
        ("X|not", "X", None),
        ("X = trip, A = alarm, C = close", "C", True),
        ("", "Trip", True),
    ],
)
def test_only_a_clear_legend_explains_a_mark(legend, mark, trips):
    assert Legend(table(legend).rows).trips(mark) is trips


def test_a_denied_trip_is_no_trip():
    assert [says_trip(words) for words in ("no trip", "alarm", "the valve", "trip and reset")] == [
        False,
        False,
        None,
        None,
    ]


EFFECTS = "Cause tag|XV-8|XV-9//"


@pytest.mark.parametrize(
    ("sheet", "kind"),
    [
        ("Cause|Frequency (/yr)|IPL//Leak|0.1|Alarm", "scenarios"),
        ("Hazard|Frequency (/yr)|TMEL (/yr)|IPL//Leak|0.1|1e-4|Alarm", "scenarios"),
        ("Hazard|Frequency (/yr)|IPL//Leak|0.1|Alarm", ""),
        ("Cause|Frequency (/yr)//Leak|0.1", ""),
        (f"{EFFECTS}LT-2|ABC|Close", "matrix"),
        (f"{EFFECTS}LT-2|X|Close//LT-3|Close", ""),
        (f"{EFFECTS}LT-2|1|2", ""),
        ("Cause tag|XV-8//LT-2|X", ""),
    ],
)
def test_only_a_sheet_that_looks_like_a_document_is_proposed(sheet, kind):
    (point,) = read("", sheet).open_points
    assert (point.code, point.choices[0]) == (
        "unchecked_document" if kind else "unread_sheet",
        f'sheet "Doc" = {kind or "ignore"}',
    )


@pytest.mark.parametrize(("targets", "is_sure"), [("Target RRF", True), ("Area", False)])
def test_a_worksheet_that_alone_gives_the_targets_is_not_surely_a_worksheet(targets, is_sure):
    sheet = f"SIF|Required SIL|{START[:-1]}//SIF-2|1|{ROW[:-1]}"
    found = read("", sheet, SIFs=PLANT["SIFs"].replace("Target RRF", targets))
    (point,) = [point for point in found.open_points if point.code == "unchecked_document"]
    assert (point.is_sure, point.cells, set(point.functions)) == (is_sure, (), {"SIF-1", "SIF-2"})
