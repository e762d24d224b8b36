"""What a sheet of functions gives its devices. The module ``cases`` explains how a case is written."""

import pytest

from rbd.errors import ModelError
from tests.exchange.sheets.cases import cases, check, load

WIDE = "SIF|Sensors|Final elements"
TYPES = "both: type PX(lambda_du = 100 FIT); type BV(lambda_du = 900 FIT); type SV(lambda_du = 300 FIT)"
RATES = "both: default(lambda_du = 100 FIT, mission = 20 y)"
F1 = "twin: F1 = series(P1, V1)"
TWO = "twin: F1 = series(P1, V1); F2 = series(P1, V1)"


@cases(f"""
A part, and a tag within a block, inherit the role of their column
    Tag|Part of|SC//V1||3//S1|V1|3
    {WIDE}//F1|Pair|V1
    both: Pair = 1oo2(P1, series(P2, P3))
    twin: F1 = series(Pair, V1, S1)
    roles: P1, P2, P3 | | V1, S1

The column of a tag wins over the role that the tag inherits
    Tag|Part of|SC//V1||3//S1|V1|3//P1||3//B1|P1|3
    {WIDE}//F1|P1, S1|V1//F2|P2|Pair
    both: Pair = 1oo2(P2, "P1/all"); P2: ()
    twin: "P1/all" = series(P1, B1); F1 = series(P1, B1, S1, V1); F2 = series(P2, Pair)
    roles: P1, P2, S1 | | V1

A role that the tag or its type states wins over its column
    {WIDE}//F1|P1, P2|V1
    both: type Relay(role = logic_solver); P1: Relay; P2: (role = logic_solver); V1: ()
    twin: F1 = series(P1, P2, V1); set V1(role = final_element)
    roles: | P1, P2 | V1

A tag with two roles has none, which is a finding if a default is for one of them
    {WIDE}//F1|P1|V1//F2|P2|P1//F3|P2|V1
    both: default for sensor(mttr = 8 h)
    {F1}; F2 = series(P2, P1); F3 = series(P2, V1); P2: (role = sensor); V1: (role = final_element)
    roles: P2 | | V1
    says: role_not_known > F1 F2

A network among the final elements makes every valve a final element
    Tag|Part of|SC//V1||3//S1|V1|3//P1||3
    {WIDE}//F1|P1|isolate(a, b)
    From|To|Valves//a|b|V1
    twin: "V1/all" = series(V1, S1); pipe a -- b: "V1/all"; F1 = series(P1, isolate(a, b))
    roles: P1 | | V1, S1

So does a block that holds a network
    {WIDE}//F1|P1|Shut
    both: Shut = series(V2, isolate(a, b)); pipe a -> b: V1
    twin: F1 = series(P1, Shut)
    roles: P1 | | V1, V2

A network among the sensors gives the valves no role
    {WIDE}//F1|Open|V2//F2|connect(a, b)|Plain
    both: Open = connect(a, b); pipe a -> b: V1; Plain = series(V2)
    twin: F1 = series(Open, V2); F2 = series(connect(a, b), Plain)
    roles: | | V2

A function without logic is one component of the function that uses it, with a finding
    {WIDE}|TI//F1|P1|F2|2 y//F2|||//F3|P1|F4|//F4|P1|V1|
    {RATES}
    twin: P1, F2: (proof_test = 2 y); F1 = series(P1, F2); F3 = series(P1, V1)
    says: empty_function; unlisted_tag > F1

A tag that is spelt almost like another tag, or like a type, is a finding
    {WIDE}//F1|PT-101|XV-1//F2|PT101|XV-1//F3|PT-101|BV
    both: PT-101: (); type BV(sc = 3)
    twin: F1 = series(PT-101, XV-1); F2 = series(PT101, XV-1); F3 = series(PT-101, BV)
    says: unlisted_tag > F2 F3

A network in the cell of the sensors gives the valves no role
    {WIDE}//F1|connect(a, b)|V2
    both: pipe a -> b: V1
    twin: F1 = series(connect(a, b), V2)
    roles: | | V2
""")
def test_roles(case):
    check(case)


@cases(f"""
The longer interval and the lower coverage count
    {WIDE}|TI|PTC//F1|P1|V1|2 y|70%//F2|P1|V1|3 y|90%
    {RATES}
    {TWO}; P1, V1: (proof_test = 3 y, proof_coverage = 70%)
    says: rows_disagree

The own value of a tag competes, and so does the rate of its type, but not the interval of its type
    {WIDE}|Sensor λDU (FIT)|TI//F1|P1|V1|50|2 y
    text: type PX(lambda_du = 100 FIT, proof_test = 5 y); P1: PX; V1: (lambda_du = 900 FIT, proof_test = 3 y)
    {F1}; P1: (lambda_du = 100 FIT, proof_test = 2 y); V1: (lambda_du = 900 FIT, proof_test = 3 y)
    says: rows_disagree

The own rate of a tag hides the rate of its type
    {WIDE}|Sensor λDU (FIT)//F1|P1|V1|50
    {TYPES}; P1: PX(lambda_du = 50 FIT)
    {F1}

Rows cannot disagree on a choice or an offset
    {WIDE}|Late|Action//F1|P1|V1|1 months|trip//F2|P1|V2|2 months|alarm
    {RATES}
    text: column "Late" = test_offset of sensors; column "Action" = on_detected of sensors
    refused: conflicting_values 1!D3; conflicting_values 1!E3

A bad value is one error
    {WIDE}|Late//F1|P1|V1|1 months//F2|P1|V1|soon
    {RATES}
    text: column "Late" = test_offset of sensors
    refused: not_a_number 1!D3

Each subsystem takes its own columns
    SIF|Subsystem|Tags|Sensor TI|Final element TI//F1|Sensor|P1|2 y|//|Final element|V1||3 y
    {RATES}
    {F1}; P1: (proof_test = 2 y); V1: (proof_test = 3 y)

Intervals and the coverage reach the parts of a tag, but a rate does not, and nothing reaches a supply
    Tag|Part of|Feed|SC//V1||Air|3//S1|V1||3//Air|||3//P1|||3
    {WIDE}|FE λDU (FIT)|FE TI|FE PTC//F1|P1|V1|900|2 y|70%
    {RATES}
    text: column "Feed" = needs
    twin: default(sc = 3); V1: (lambda_du = 900 FIT, proof_test = 2 y, proof_coverage = 70%)
    twin: S1: (proof_test = 2 y, proof_coverage = 70%); F1 = series(P1, V1, S1, Air)

A value reaches each device of a tag that has several rows
    Tag|Model//V1|BV//V1|SV//P1|PX
    {WIDE}|FE TI|FE DC//F1|P1|V1|2 y|0%
    {TYPES}
    twin: P1: PX; "V1/BV": BV(proof_test = 2 y, dc = 0%); "V1/SV": SV(proof_test = 2 y, dc = 0%)
    twin: F1 = series(P1, "V1/BV", "V1/SV")

A value reaches the tags of a block, but not the valves of a network
    {WIDE}|FE TI//F1|P1|Shut|2 y//F2|P1|isolate(c, d)|2 y//F3|P1|Plain|2 y
    {RATES}; Shut = series(V2, isolate(a, b)); pipe a -> b: V1; pipe c -> d: V3; Plain = series(V4)
    twin: V2, V4: (proof_test = 2 y); F1 = series(P1, Shut); F2 = series(P1, isolate(c, d)); F3 = series(P1, Plain)
    says: unused_device_value > F1 F2

A row gives the type and the parts of its tags
    {WIDE}|FE model|Solenoid//F1|P1|V1|BV + PX|SV//F2|P1|V2|BV|none//F3|P1|V2|BV|
    {TYPES}
    text: column "Solenoid" = part of final_elements
    twin: "V1/Device", V2: BV; "V1/PX": PX; "V1/Solenoid": SV; F1 = series(P1, "V1/Device", "V1/PX", "V1/Solenoid")
    twin: F2 = series(P1, V2); F3 = series(P1, V2)

Rows must agree on the type and on the parts of a tag
    {WIDE}|Make|Extra//F1|P1|V1|BV|SV//F2|P1|V1|PX|PX
    {TYPES}
    text: column "Make" = model of final_elements; column "Extra" = part of final_elements
    refused: conflicting_values 1!D3; conflicting_values 1!E3

Types that are not known, or that no plus joins, leave the cell open
    {WIDE}|FE model//F1|P1|V1|BV//F2|P1|V2|BV, SV//F3|P1|V3|Z9//F4|P1|V4|A+B//F5|P1|V5|BV//F6|P1|V6|BV
    {TYPES}; type "A+B"(lambda_du = 5 FIT)
    twin: V1, V5, V6: BV; V4: "A+B"; F1 = series(P1, V1); F2 = series(P1, V2); F3 = series(P1, V3); F4 = series(P1, V4)
    twin: F5 = series(P1, V5); F6 = series(P1, V6)
    says: unread_words 1!D3 1!D4 > F2 F3

A type must exist if the map names its column
    {WIDE}|Make//F1|P1|V1|Z9
    {TYPES}
    text: column "Make" = model of final_elements
    refused: unknown_type 1!D2

Tags with the same parts may have different types
    {WIDE}|FE model|Extra//F1|P1|V1|BV|SV//F2|P1|V2|PX|SV
    {TYPES}
    text: column "Extra" = part of final_elements
    twin: "V1/Device": BV; "V2/Device": PX; "V1/Extra", "V2/Extra": SV
    twin: F1 = series(P1, "V1/Device", "V1/Extra"); F2 = series(P1, "V2/Device", "V2/Extra")

The warning names the value that is used, and the best value
    {WIDE}|Sensor TI//F1|P1|V1|2 y//F2|P1|V1|3 y
    {RATES}
    text: P1: (proof_test = 1 y)
    {TWO}; P1: (proof_test = 3 y)
    says: rows_disagree (proof_test of P1 is 3 y (sheet 1, D3) and not 1 y (<text>:2:19))

A value under another subsystem stays open
    SIF|Subsystem|Tags|Sensor TI//F1|Sensor|P1|2 y//|Final element|V1|3 y
    {RATES}
    {F1}; P1: (proof_test = 2 y)
    says: unread_column 1!D1 1!D3 > F1
""")
def test_values(case):
    check(case)


STROKED = f"{WIDE}|PST interval//F1|P1|V1|3 months"
V1_STROKED = f"{F1}; set V1(pst = 3 months)"


@cases(f"""
A stroke test reaches only the final elements that have a stroke coverage
    {WIDE}|PST interval//F1|P1|V1, V2|3 months
    {RATES}; P1, V1: (pst_coverage = 60%)
    twin: F1 = series(P1, V1, V2); set V1(pst = 3 months)

A stroke test that reaches no device has a warning
    {STROKED}//F2|P1|V2|none
    {RATES}; default for sensor(pst_coverage = 60%); default for "pump"(pst_coverage = 60%); V1: (kind = "Valve")
    {F1}; F2 = series(P1, V2); P1: (role = sensor)
    twin: V2: (role = final_element); set V1(role = final_element)
    says: stroke_without_coverage (3 months (sheet 1, D2))

The stroke coverage may stand in the row, and a subsystem without a role may be stroked
    SIF|Tags|PST interval|PST coverage//F1|V1|3 months|60%
    {RATES}
    text: sheet "1" = functions
    twin: F1 = series(V1); V1: (pst = 3 months, pst_coverage = 60%)

The stroke coverage may be a default
    {STROKED}
    {RATES}; default(pst_coverage = 60%)
    {V1_STROKED}

The stroke coverage may be a default for the role
    {STROKED}
    {RATES}; default for final_element(pst_coverage = 60%); V1: (role = final_element); P1: (role = sensor)
    {V1_STROKED}

The stroke coverage may be a default for the kind of the type or of the tag
    {STROKED}
    {RATES}; default for "valve"(pst_coverage = 60%); type BV(kind = "Body"); V1: BV(kind = "Ball valve")
    {V1_STROKED}

The stroke coverage may be that of a part of the type
    {WIDE}|PST interval//F1|P1|V1|3 months//F2|P1|V2|2 months
    {RATES}; type BV(pst_coverage = 60%); type Set = series(Body: BV, Pilot: ()); V1: Set
    both: type Kit = series(Body: (pst_coverage = 50%)); V2: Kit
    {V1_STROKED}; F2 = series(P1, V2); set V2(pst = 2 months)

The stroke coverage may be that of a part in a column
    {WIDE}|PST interval|Extra//F1|P1|V1|3 months|SV
    {RATES}; type SV(pst_coverage = 60%)
    text: column "Extra" = part of final_elements
    twin: type Set = series(Device: (), Extra: SV); V1: Set(pst = 3 months); F1 = series(P1, V1)

No stroke test is less favourable than any interval
    {STROKED}//F2|P1|V1|n/a
    {RATES}; V1: (pst_coverage = 60%)
    {TWO}; set V1(pst = none)
    says: rows_disagree
""")
def test_stroke_tests(case):
    check(case)


def test_an_error_about_a_tag_that_only_a_function_names_points_at_its_cell():
    with pytest.raises(ModelError) as raised:
        load(f"{WIDE}//F1|P1|V1", text="default(lambda_du = 100 FIT)\nP1: (proof_test = 1 y)")
    (problem,) = raised.value.problems
    assert (problem.code, problem.location.line, problem.location.column) == ("missing_parameter", 2, 3)
