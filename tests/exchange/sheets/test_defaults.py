"""The defaults on their own sheet and in notes. The module ``cases`` explains how a case is written."""

import pytest

from tests.exchange.sheets.cases import cases, check, load

PLANT = """Tag|Device|λDU (FIT)//P1, P2|Transmitter|100//V1|Ball valve|100//V2|Contactor|100
    SIF|Sensors|Voting|Final elements|Voting|Required SIL//F1|P1, P2|1oo2|V1, V2|1oo2|1
    twin: P1, P2: (lambda_du = 100 FIT, role = sensor, kind = "Transmitter")
    twin: V1: (lambda_du = 100 FIT, role = final_element, kind = "Ball valve")
    twin: V2: (lambda_du = 100 FIT, role = final_element, kind = "Contactor")
    twin: F1 = series(1oo2(P1, P2), 1oo2(V1, V2))"""
"""Two sheets and their twin, without the requirement."""
LOW = f"{PLANT}\ntwin: require F1(sil = 1)"
SMALL = "both: P1: (lambda_du = 100 FIT); F1 = series(P1)"


@cases(f"""
The unit stands in the name, in the cell or beside the cell
    Parameter|Value|Unit//MTTR (h)|8|-//Proof test interval|6|[months]//Mission time|10 y|//SC|3|//MRT||//~Grace||
    {SMALL}
    twin: default(mttr = 8 h, proof_test = 6 months, mission = 10 y, sc = 3)

The unit may stand in the heading of the values
    Parameter|Value (h)//MTTR|8//MRT (hours)|4
    {SMALL}
    twin: default(mttr = 8 h, mrt = 4 h)

Two units for one default leave it open
    Parameter|Value|Unit//Proof test interval (years)|2|months//MTTR (h)|8|hours
    {SMALL}
    twin: default(proof_test = 2 months, mttr = 8 h)
    says: unread_words 1!B2 > F1

An unknown unit is refused, also for a share
    Parameter|Value|Unit//MTTR|8|moons//Proof test coverage|0.9|moons//Fault reaction|trip|moons
    {SMALL}
    refused: unknown_column_unit 1!B2; unknown_column_unit 1!B3

No other default settles the decimal mark
    Parameter|Value//MTTR (h)|0,5//Proof test interval (h)|8,760
    {SMALL}
    refused: ambiguous_number 1!B3

A default cannot stand twice
    Parameter|Value//MTTR|8 h//MTTR|8 h//MRT, sensors|8 h//MRT, sensors|9 h
    {SMALL}
    refused: default_row_twice 1!B3; default_row_twice 1!B5

A bad default is refused once
    Parameter|Value//MTTR|soon//MTTR|8 h
    {SMALL}
    refused: not_a_number 1!B2

A struck default is left out
    Parameter|Value//~MTTR|~1 h//MTTR|8 h
    {SMALL}
    twin: default(mttr = 8 h)
    says: struck_row (MTTR in row 2)

An unknown default stays open, unless it is blank or a plain remark
    Parameter|Value|Unit//MTTR|8 h|//Grace|3|months//Author|Miller|//Margin|-|//Basis|4 years|//|5 h|//Kind|Valve|
    {SMALL}
    twin: default(mttr = 8 h)
    says: unread_default 1!A3 1!A6 1!A8 1!B3 1!B6 1!B7 1!B8 1!C3 > F1

One value that may change a figure is enough to leave an unknown default open
    Parameter|Sensors|Final elements//MTTR|8 h|8 h//Margin|-|2//Basis|Manual|4 years
    {SMALL}
    says: unread_default 1!A3 1!A4 1!B3 1!B4 1!C3 1!C4 > F1

A name with words that are not understood holds for every device, with a finding
    Parameter|Value//Proof test interval (when dry)|2 y
    {SMALL}
    twin: default(proof_test = 2 y)
    says: unread_default 1!A2 > F1

The map explains, ignores or excuses a default
    Parameter|Value//MTTR|8 h//Cycle|6//Pause (days)|2//Grace|3 months//Margin|20%//Regime|high
    text: column "Cycle" = proof_test in months
    text: column "Pause (days)" = mrt
    text: column "Grace" = ignore
    text: column "Margin" = remark
    text: column "Regime" = demand
    text: require F1(sil = 1)
    {SMALL}
    twin: default(mttr = 8 h, proof_test = 6 months, mrt = 2 days)
    twin: require F1(sil = 1, demand = high)

A statement that gives no parameter does not explain a default
    Parameter|Value//MTTR|8 h//Grace|3 months
    text: column "Grace" = tag
    {SMALL}
    twin: default(mttr = 8 h)
    says: unread_default 1!A3 1!B3 > F1; unmatched_column > F1

A PST in seconds is not read
    Parameter|Value|Unit//MTTR|8 h|//PST|30|s//PST interval|2 min|
    {SMALL}
    twin: default(mttr = 8 h)
    says: pst_as_safety_time 1!B3 1!B4 > F1

None as a default says that there is no stroke test
    Parameter|Value//PST interval|n/a
    {SMALL}; default(pst_coverage = 60%)
    twin: default(pst = none)

Under any other name, n/a gives no default
    Parameter|Value//MTTR|n/a
    {SMALL}; default(pst = 3 months, pst_coverage = 60%)

A bad value of a default that release 2 did not read is a finding
    Parameter|Value//MTTR|8 h//Demand mode|sometimes//B10d|many//MRT, sensors|soon
    {SMALL}
    twin: default(mttr = 8 h)
    says: unread_words 1!B3 1!B4 1!B5 > F1

A bad value is refused if the map names its default
    Parameter|Value//MTTR|8 h//Regime|sometimes
    text: column "Regime" = demand
    {SMALL}
    refused: unknown_choice 1!B3

The other defaults settle the decimal mark of a share
    Parameter|Value//MTTR (h)|0,5//Proof test coverage (%)|99,125//Mission time|20 y
    {SMALL}
    twin: default(mttr = 0.5 h, proof_coverage = 99.125%, mission = 20 y)
""")
def test_rows(case):
    check(case)


@cases(f"""
The words of a name limit a default to roles or kinds
    Parameter|Value//MTTR (h), sensors|8//Final element MRT (h)|4//Mission time (ball valves and contactors only)|9 y
    //Proof test interval for transmitters|2 y
    {LOW}
    twin: default for sensor(mttr = 8 h, proof_test = 2 y)
    twin: default for final_element(mrt = 4 h, mission = 9 y)
    says: limited_default (ball valve, contactor, transmitter)

A role may have no stroke test, although the other devices have one
    Parameter|Value//PST interval|3 months//PST interval, sensors|n/a//PST coverage|60%
    {LOW}
    twin: default(pst = 3 months, pst_coverage = 60%); default for sensor(pst = none)

Valves are not all the final elements
    Parameter|Value//MTTR, valves|8 h
    {LOW}
    twin: default for "ball valve"(mttr = 8 h)
    says: limited_default (valve)

A list with an unknown kind, or a numbered sensor, limits nothing and stays open
    Parameter|Value//MTTR (sensors and pumps)|8 h//MRT (sensor 2)|4 h
    {LOW}
    twin: default(mttr = 8 h, mrt = 4 h)
    says: unread_default 1!A2 1!A3 > F1

A column or a remark limits a default
    Parameter|Value|Applies to|Remarks//MTTR|8 h|Sensors|//MRT|4 h|All|//SC|3||Final elements only
    //Mission time, sensors|9 y|Sensors|From the manual
    {LOW}
    twin: default(mrt = 4 h)
    twin: default for sensor(mttr = 8 h, mission = 9 y)
    twin: default for final_element(sc = 3)

A remark that may limit or change a default stays open
    Parameter|Value|Remarks|Source//MTTR|8 h|Except in winter|//MRT|4 h|Sensors|//SC|3|Was 2 years ago|
    //Mission time, sensors|9 y|Final elements only|//Proof test interval|1 y||Manual of 2 years ago
    {LOW}
    twin: default(mttr = 8 h, mrt = 4 h, sc = 3, proof_test = 1 y)
    twin: default for sensor(mission = 9 y)
    says: unread_words 1!C2 1!C3 1!C4 1!C5 > F1

A column that the map calls a remark limits nothing
    Parameter|Value|Remarks//MTTR|8 h|Sensors only
    text: column "Remarks" = remark
    {LOW}
    twin: default(mttr = 8 h)

Each subsystem may have its own column of values
    Parameter|Sensors|Final elements//MTTR (h)|8|24//MRT (h)|-|4//SC, sensors|3|
    {LOW}
    twin: default for sensor(mttr = 8 h, sc = 3)
    twin: default for final_element(mttr = 24 h, mrt = 4 h)

A default under a subsystem stays open if its words limit it further
    Parameter|Sensors|Final elements//MTTR (h)|8|8//MRT (ball valves only)||4 h
    {LOW}
    twin: default(mttr = 8 h)
    twin: default for final_element(mrt = 4 h)
    says: unread_words 1!C3 > F1

The map limits a default to a role or to kinds
    Parameter|Value//SC|3//Pause|8 h//Wait|4 h
    text: column "Pause" = mttr of sensors
    text: column "Wait" = mrt of "ball valve" and "pump"
    {LOW}
    twin: default(sc = 3)
    twin: default for sensor(mttr = 8 h)
    twin: default for "ball valve"(mrt = 4 h)
    says: limited_default (ball valve, pump)

A device without a kind may lack a default whose words name a kind
    Parameter|Value//MTTR, radar|8 h
    Tag|Device|SC//P1|Radar|3//P2||3
    both: F1 = series(P1); F2 = series(P2)
    says: limited_default; unread_default > F2

The map settles which kinds a default is for
    Parameter|Value//SC|3//Pause|8 h
    Tag|Device|SC//P1|Radar|3//P2||3
    text: column "Pause" = mttr of "radar"
    both: F1 = series(P1); F2 = series(P2)
    says: limited_default
""")
def test_limited_defaults(case):
    check(case)


@cases(f"""
High demand and energising go to every requirement
    Parameter|Value//SC|3//Demand mode|High//Trip principle|ETT
    {PLANT}
    twin: default(sc = 3)
    twin: require F1(sil = 1, demand = high, trip = energise)

Low demand and de-energising add nothing
    Parameter|Value//SC|3//Demand mode|Low//Trip principle|DTT
    {LOW}
    twin: default(sc = 3)

One subsystem that needs power is enough
    Parameter|Sensors|Final elements//SC|3|3//Trip principle|DTT|ETT
    {PLANT}
    twin: default(sc = 3)
    twin: require F1(sil = 1, trip = energise)

A demand mode cannot be limited to some devices
    Parameter|Value|Applies to//SC|3|//Demand mode|High|Sensors//Sensor trip principle|ETT|
    {PLANT}
    twin: default(sc = 3)
    twin: require F1(sil = 1, demand = high)
    says: unread_words 1!C3 > F1; unread_default 1!A4 1!B4 > F1

The value tells a beta from the factor of a vote
    Parameter|Value//Beta factor|5%//Beta|pds
    {LOW}
    twin: default(beta = 5%, beta_factor = pds)

Half of beta halves each beta that has no beta_d
    Parameter|Value//Beta|4%//Beta, sensors|6%//βD|Half of β
    text: F2 = series(1oo2(V1, V2, beta = 10%), 2oo3(P1, P2, V1, beta = 10%, beta_d = 8%))
    {PLANT.replace("1oo2(P1, P2)", "1oo2(P1, P2, beta = 6%, beta_d = 3%)")}
    twin: default(beta = 4%, beta_d = 2%)
    twin: require F1(sil = 1)
    twin: F2 = series(1oo2(V1, V2, beta = 10%, beta_d = 5%), 2oo3(P1, P2, V1, beta = 10%, beta_d = 8%))

Half of beta is read with a finding if it is struck through
    Parameter|Value//Beta|4%//βD|~Half of β
    {LOW}
    twin: default(beta = 4%, beta_d = 2%)
    says: struck_cell 1!B3 > F1

Half of beta cannot be limited to a role
    Parameter|Value//Beta|4%//βD, sensors|Half of β
    {LOW}
    twin: default(beta = 4%)
    says: unread_words 1!B3 > F1
""")
def test_defaults_of_requirements_and_votes(case):
    check(case)


LIST = "Tag|Device|λDU (FIT)//P1|Radar|100"
WITH_NOTES = """text: read notes on "1"
    both: F1 = series(P1); F2 = series(P2); P2: (lambda_du = 50 FIT, role = final_element)
    twin: P1: (lambda_du = 100 FIT)"""


@cases(f"""
A sentence, or a label with its value, gives a default
    {LIST}//MTTR (h): 8. SC = 3.//MRT:|4 h//Mission time|9 y//Fault reaction: trip
    {WITH_NOTES}
    twin: default(mttr = 8 h, sc = 3, mrt = 4 h, mission = 9 y, on_detected = trip)

A note limits its values to roles and kinds
    {LIST}//MTTR is 8 h for radar and 24 h for final elements//Final element MRT: 4 h
    {WITH_NOTES}
    twin: default for final_element(mttr = 24 h, mrt = 4 h)
    twin: set P1(mttr = 8 h)

A note counts only if all of it is understood
    {LIST}//MTTR is 8 h for radar and 24 h for pumps//Sensor MRT: 4 h for radar//MRT (when dry): 4 h
    //Mission time: 8,760 h//PST: 30 min//Grace: 3 months//MRT: 4 h or so//Demand mode: high demand for radar
    //Test group: 2 years//PST (min): 30
    {WITH_NOTES}
    says: stray_value 1!A10 1!A11 1!A12 1!A3 1!A4 1!A5 1!A6 1!A7 1!A8 1!A9 > F1 F2

A struck note, or a struck value beside its label, gives no default
    {LIST}//~MTTR: 8 h//MRT:|~4 h
    {WITH_NOTES}
    says: struck_row

Notes give no defaults unless the map says so
    {LIST}//MTTR: 8 h//SC: high
    text: F1 = series(P1)
    twin: P1: (lambda_du = 100 FIT); F1 = series(P1)
    says: stray_value 1!A3 1!A4 > F1

A note may repeat a default
    {LIST}//MTTR: 8 h//MTTR: 8 hours
    {WITH_NOTES}
    twin: default(mttr = 8 h)

A note must not contradict a default
    {LIST}//MTTR: 8 h//MTTR:|9 h
    {WITH_NOTES}
    refused: default_row_twice 1!B4

A note may give the interval of the stroke tests
    {LIST}//PST interval: 3 months//MRT: 30 min
    {WITH_NOTES}; default(pst = 3 months, mrt = 0.5 h)
    both: default(pst_coverage = 60%)

The cells of a row of data are no notes
    Tag|Remarks|λDU (FIT)//P1|SC: 3|100//~P3|SC: 2|~100
    {WITH_NOTES}
    says: struck_row
""")
def test_notes(case):
    check(case)


def test_the_account_of_a_sheet_counts_the_ignored_defaults():
    (account,) = load(
        "Parameter|Value|Unit//MTTR|8|h//Grace|3|months//Margin|20%|//Author|Miller|//~MRT|~4 h|",
        text='column "Grace" = ignore\ncolumn "Margin" = remark\nF1 = series(P1)',
    ).declarations.accounts
    assert account.cells == {"used": 6, "remark": 4, "ignored": 5, "open": 0}
    assert account.ignored == ('the default "Grace"', "the rows that are struck through")


FUNCTION = "SIF|Sensors|Final elements|Required SIL//F1|P1|V1|1"


@pytest.mark.parametrize(
    ("row", "criterion", "word"),
    [("Demand mode|High", "demand", "high"), ("Trip principle|Energise", "trip", "energise")],
)
def test_a_sheet_that_gives_only_a_mode_is_read_or_else_is_a_finding(row, criterion, word):
    assert load(FUNCTION, f"Parameter|Value//{row}").requirements["F1"].values[criterion].word == word
    assert "unread_sheet" in [finding.code.name for finding in load(FUNCTION, row).findings]


@pytest.mark.parametrize("row", ["Demand mode|Low", "Trip principle|De-energise", "Priority|High"])
def test_a_sheet_with_only_the_usual_mode_is_no_finding(row):
    assert "unread_sheet" not in [finding.code.name for finding in load(FUNCTION, row).findings]


def test_a_sheet_may_be_one_default_without_headings():
    assert load(FUNCTION, "MTTR|8 h").declarations.defaults["mttr"].number == 8
