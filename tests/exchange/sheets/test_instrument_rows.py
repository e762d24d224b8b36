"""The tags, types and parts on a sheet of instruments. The module ``cases`` explains how a case is written."""

from unittest.mock import patch

import pytest

from rbd import limits
from rbd.errors import RbdError
from rbd.exchange.tables.sheets.device_data import DeviceData
from tests.exchange.sheets.cases import cases, check, load

F1 = "both: F1 = series(P1)"
P1 = f"{F1}\ntwin: P1: (lambda_du = 100 FIT)"
TYPES = "both: type PX(lambda_du = 100 FIT); type BV(lambda_du = 900 FIT); type SV(lambda_du = 300 FIT)"
DEVICES = "Model|λDU (FIT)//PX|100//BV|900//SV|300\ntwin" + TYPES.removeprefix("both")


@cases(f"""
Titles and totals are no components
    Tag|Model|λDU (FIT)//Pressure, level and flow||//P1||100//Total||100//|Spare parts|
    {P1}
    says: total_row (row 4)

A row that starts as a total does is read if the model uses its name
    Tag|λDU (FIT)//Total flow|100
    both: F1 = series("Total flow")
    twin: "Total flow": (lambda_du = 100 FIT)

A list of names without numbers is a list if the model uses any of them
    Tag|λDU (FIT)//Inlet, Outlet|100//Left, Right|50
    both: F1 = series(Inlet)
    twin: Inlet: (lambda_du = 100 FIT)

A list is a list if any of its names looks like a tag
    Tag|Part of|λDU (FIT)//P1||100//Barrier, B1|P1|50//Cable, gland|P1|5
    text: F1 = series("P1/all")
    twin: P1: (lambda_du = 100 FIT); Barrier, B1: (lambda_du = 50 FIT); "Cable, gland": (lambda_du = 5 FIT)
    twin: F1 = series(P1, Barrier, B1, "Cable, gland")

A tag of a list cannot have a second row
    Tag|λDU (FIT)//P1|100//P1, P2|50
    {F1}
    refused: defined_twice 1!A3

An instrument list keeps such a list as one name
    Tag|λDU (FIT)//P1|100//P1, P2|50//P3, P4|70
    components:
    both: F1 = series(P1, P3)
    twin: P1: (lambda_du = 100 FIT); P3: (lambda_du = 70 FIT)

A tag without data is listed
    Tag|Solenoid|λDU (FIT)//P1|S1|100//S1, Cable|-|//Section||
    text: F1 = series("P1/all")
    twin: F1 = series(P1, S1)

A row with a figure, a known type or a label needs a tag
    Tag|Service|Model|λDU (FIT)//P1|||100//|||50//||PX|//|Inlet|Z 9|
    {TYPES}
    {F1}
    refused: row_without_tag 1!A3; row_without_tag 1!A4; row_without_tag 1!A5

In an instrument list, a row with only a label needs no tag
    Tag|Service|Model|Type|λDU (FIT)//P1||||100//||||50//|||PX|//|Inlet|Z 9||
    components:
    {TYPES}
    {F1}
    refused: row_without_tag 1!A3; row_without_tag 1!A4

A struck row needs no tag
    Tag|Service|λDU (FIT)//P1||100//||~50
    {P1}
    says: struck_row (row 3)

Of a struck row, only the used tags that have no other row are read
    Tag|λDU (FIT)//~P1, P2, P3|~50//P1|100
    both: F1 = series(P1); F2 = series(P2)
    twin: P1: (lambda_du = 100 FIT); P2: (lambda_du = 50 FIT)
    says: struck_row (P1 in row 2, P3 in row 2); struck_row_used 1!A2 > F2

A row that the map skips is treated as a struck row
    Tag|Status|λDU (FIT)//P1|Old|100//P2|Old|50
    text: skip "Status" = "Old"
    {P1}
    says: struck_row (P2 in row 3); struck_row_used 1!A2 > F1

A pipe, a common cause or the name of a part uses a struck tag
    Tag|Type|λDU (FIT)//~V1||~900//~P2||~50//~V2|~Set|
    both: pipe a -> b: V1; F1 = isolate(a, b); F2 = series(P3, "V2/Body"); beta(P2, P3) = 5%
    both: type Set = series(Body: (lambda_du = 5 FIT)); P3: (lambda_du = 50 FIT)
    twin: V1: (lambda_du = 900 FIT); P2: (lambda_du = 50 FIT); V2: Set
    says: struck_row_used 1!A2 1!A3 1!A4 > F1 F2

A struck function does not keep its struck tags
    Tag|λDU (FIT)//P1|100//~P2|~50//~P3|~50
    SIF|Tags|Voting//F1|P1//|~P3//~F2|P2
    twin: F1 = series(P1); P1: (lambda_du = 100 FIT)
    says: struck_row

A function uses a struck tag that stands among other words
    Tag|λDU (FIT)//~V1|~900//~V2|~900
    SIF|Tags|Voting//F1|V2, Close V1
    twin: F1 = series(V1, V2); V1, V2: (lambda_du = 900 FIT)
    says: struck_row_used 1!A2 1!A3 > F1

A row that is only partly struck keeps its struck tags
    Tag|λDU (FIT)//~P1|~100
    SIF|Tags|Voting//F1|P1|~1oo1
    twin: F1 = series(P1); P1: (lambda_du = 100 FIT)
    says: struck_row_used 1!A2 > F1; struck_cell 2!C2 > F1
""")
def test_tags(case):
    check(case)


SLASHED = "Tag|λDU (FIT)//PT-1A/B|100"
AS_TWO = "twin: PT-1A, PT-1B: (lambda_du = 100 FIT)"


@cases(f"""
A slashed tag without a vote is one device, with a finding
    {SLASHED}
    SIF|Tags|Voting//F1|PT-1A/B|1oo1//F2|PT-1A/B|
    twin: "PT-1A/B": (lambda_du = 100 FIT); F1 = series("PT-1A/B"); F2 = series("PT-1A/B")
    says: slashed_tag > F1 F2

A slashed tag is one channel if the vote counts it as one
    {SLASHED}//P2|100
    SIF|Tags|Voting//F1|PT-1A/B, P2|1oo2
    twin: "PT-1A/B", P2: (lambda_du = 100 FIT); F1 = 1oo2("PT-1A/B", P2)
    says: slashed_tag > F1

A slashed tag is a list if any vote takes it apart
    {SLASHED}
    SIF|Tags|Voting//F1|PT-1A/B|1oo2//F2|PT-1A/B|
    {AS_TWO}; F1 = 1oo2(PT-1A, PT-1B); F2 = series(PT-1A, PT-1B)

A vote in the cell takes a slashed tag apart
    {SLASHED}
    SIF|Tags|Voting//F1|PT-1A/B (1oo2)|
    {AS_TWO}; F1 = 1oo2(PT-1A, PT-1B)

An expression takes a slashed tag apart
    {SLASHED}
    SIF|Tags|Voting//F1|1oo2(PT-1A/B)//F2|PT-1A/B
    {AS_TWO}; F1 = 1oo2(PT-1A, PT-1B); F2 = series(PT-1A, PT-1B)

Groups take a slashed tag apart
    {SLASHED}//PT-2A/B|100
    SIF|Tags|Voting//F1|PT-1A/B¶PT-2A/B|2 x 1oo2
    {AS_TWO}; PT-2A, PT-2B: (lambda_du = 100 FIT); F1 = series(1oo2(PT-1A, PT-1B), 1oo2(PT-2A, PT-2B))

A slashed tag is a list if one of its tags is used alone
    {SLASHED}
    SIF|Tags|Voting//F1|PT-1A/B//F2|PT-1A
    {AS_TWO}; F1 = series(PT-1A, PT-1B); F2 = series(PT-1A)

A slashed tag is a list if no row has just that tag
    Tag|λDU (FIT)//PT-1A|100//PT-1B|100
    SIF|Tags|Voting//F1|PT-1A/B
    {AS_TWO}; F1 = series(PT-1A, PT-1B)

A slashed name that is no list, or that the text uses, needs no finding
    {SLASHED}//XV-1/SOV|50
    SIF|Tags|Voting//F1|PT-1A/B, XV-1/SOV
    both: F2 = series("PT-1A/B")
    twin: "PT-1A/B": (lambda_du = 100 FIT); "XV-1/SOV": (lambda_du = 50 FIT); F1 = series("PT-1A/B", "XV-1/SOV")
""")
def test_slashed_tags(case):
    check(case)


@cases(f"""
The model wins over the type, with a finding if they differ
    Tag|Model|Type//P1|PX|BV//P2|PX|px//P3|Z 9|BV
    {TYPES}
    both: F1 = series(P1); F2 = series(P2, P3)
    twin: P1, P2: PX; P3: BV
    says: two_readings 1!C2 > F1

In an instrument list the type wins, and a model is only a label
    Tag|Model|Type//P1|PX|BV//P2|Z 9|//P3|PX|
    components:
    {TYPES}
    both: F1 = series(P1, P2, P3)
    twin: P1: BV; P3: PX

In an instrument list the type must be declared
    Tag|Model|Type//P1|PX|Z9
    components:
    {TYPES}
    {F1}
    refused: unknown_type 1!C2

A row without data needs a known model or type
    Tag|Model|Type//P1|Z9|//P2||Z8//P3||PX
    {TYPES}
    both: F1 = series(P1, P2, P3); default(lambda_du = 1 FIT)
    refused: unknown_type 1!B2; unknown_type 1!C3

A model must be known although there are no types
    Tag|Model//P1|Z9
    {F1}
    refused: unknown_type 1!B2

Without any types, a type is only a label
    Tag|Type|SC//P1|Radar|3
    {F1}
    twin: P1: (sc = 3)

Without any types, a model is only a label if the defaults give failure data
    Tag|Model//P1|Z9
    both: default(lambda_du = 100 FIT)
    {F1}

A row with its own data needs no known model
    Tag|Model|λDU (FIT)//P1|Z9|100
    {TYPES}
    {P1}

A model that the sheet of devices lacks is a finding, but a type is not
    {DEVICES}
    Tag|Model|Type|λDU (FIT)//P1|Z9||100//P2||Radar|100//P3||PX|
    both: F1 = series(P1); F2 = series(P2, P3)
    twin: P1, P2, P3: PX
    says: unlisted_model 2!B2 > F1

Types that a plus joins are the parts of each tag
    {DEVICES}
    Tag|Model//V1, V2|BV + SV
    text: F1 = 1oo2(V1, V2)
    twin: "V1/Device", "V2/Device": BV; "V1/SV", "V2/SV": SV
    twin: F1 = 1oo2(series("V1/Device", "V1/SV"), series("V2/Device", "V2/SV"))

Types go to the tags in their order, and to each line of tags
    Tag|Model//S1 + V1¶S2 + V2|SV + BV//P1, V3|PX, BV//S4 + V4|SV, BV
    {TYPES}
    both: F1 = series(S1, V1, S2, V2, P1, V3, S4, V4)
    twin: S1, S2, S4: SV; V1, V2, V3, V4: BV; P1: PX

Types that do not fit the tags are refused
    Tag|Model//S1 + V1 + V2¶V3|SV + BV//S4 + V4¶V5|SV + PX//P1, P2, P3|PX, BV//S6 + V6¶S7 + V7|SV, BV//P9|PX
    {TYPES}
    both: F1 = series(S1, S4, P1, S6)
    refused: unknown_type 1!B2; unknown_type 1!B3; unknown_type 1!B4; unknown_type 1!B5

A type may have a plus in its name, and a row with its own data lists no types
    Tag|Model|λDU (FIT)//V1|BV + SV|//V2|PX + SV|70
    {TYPES}; type "BV + SV"(lambda_du = 5 FIT)
    both: F1 = series(V1, V2)
    twin: V1: "BV + SV"; V2: (lambda_du = 70 FIT)

Only the listed type decides whether a tag with none as its stroke test has rates
    Tag|Model|PST interval//P1|Fixed|none//V1|BV|none
    {TYPES}; type Fixed(pfd = 0.01)
    both: F1 = series(P1, V1)
    twin: P1: Fixed; V1: BV(pst = none)

In an instrument list, a model with a plus is only a label
    Tag|Model|λDU (FIT)//V1|BV + SV|
    components:
    {TYPES}; F1 = series(V1)
""")
def test_types(case):
    check(case)


USES = "SIF|Tags|Voting//F1|V1, V2|1oo2"
VALVES = "twin: V1, V2: (lambda_du = 900 FIT); S1, S2: (lambda_du = 300 FIT)"
WITH_PART = "Tag|Part of|λDU (FIT)//V1||900//S1|V1|300"


@cases(f"""
Each tag gets its own part if the row names one part for each
    Tag|Solenoid|λDU (FIT)//V1, V2|S1, S2|900//S1, S2|none|300
    {USES}
    {VALVES}; F1 = 1oo2(series(V1, S1), series(V2, S2))

Otherwise all the tags share the parts, and no tag is a part of itself
    Tag|Solenoid|λDU (FIT)//V1, V2|S1|900//S1|S1|300
    {USES}
    {VALVES}; F1 = 1oo2(series(V1, S1), series(V2, S1))

Every tag needs every supply
    Tag|Feed|λDU (FIT)//V1, V2|S1, S2|900//S1, S2||300
    {USES}
    text: column "Feed" = needs
    {VALVES}; F1 = 1oo2(series(V1, S1, S2), series(V2, S1, S2))

A part that is not known leaves its cell open
    Tag|Solenoid|λDU (FIT)//V1|S1|900//V2|S1, S9|900//S1|-|300
    {USES}
    {VALVES}; F1 = 1oo2(series(V1, S1), V2)
    says: unread_words 1!B3 > F1

A part must exist if the map names its column, and a supply must be a tag
    Tag|Extra|Feed|λDU (FIT)//V1|S9||900//V2||SV|900
    {TYPES}
    text: column "Extra" = part; column "Feed" = needs; F1 = series(V1, V2)
    refused: unknown_part 1!B2; unknown_part 1!C3

A single part is named by its column, and several parts by their types
    Tag|Model|Solenoid//V1|BV|SV//V2|BV|SV + PX
    {TYPES}
    text: F1 = series(V1, V2)
    twin: "V1/Device", "V2/Device": BV; "V1/Solenoid", "V2/SV": SV; "V2/PX": PX
    twin: F1 = series("V1/Device", "V1/Solenoid", "V2/Device", "V2/SV", "V2/PX")

Test times hold for all the parts, the rate for the device, and the coverage for the parts that state none
    Tag|Solenoid|Barrier|Device|λDU (FIT)|TI|PTC//V1|SV|IS|Valve|900|2 y|70%
    {TYPES}; type IS(lambda_du = 5 FIT, proof_coverage = 99%); default(mission = 20 y)
    text: F1 = series(V1)
    twin: "V1/Device": (lambda_du = 900 FIT, proof_test = 2 y, proof_coverage = 70%)
    twin: "V1/Solenoid": SV(proof_test = 2 y, proof_coverage = 70%); "V1/Barrier": IS(proof_test = 2 y)
    twin: F1 = series("V1/Device", "V1/Solenoid", "V1/Barrier")

Only the device itself has the kind of its type, and a part may have a row of its own
    Tag|Model|Solenoid|λDU (FIT)//V1|BV|SV|//V1/Device|||700
    text: type BV(lambda_du = 900 FIT, kind = "Valve"); type SV(lambda_du = 300 FIT); F1 = series(V1)
    twin: "V1/Device": (lambda_du = 700 FIT, kind = "Valve"); "V1/Solenoid": (lambda_du = 300 FIT)
    twin: F1 = series("V1/Device", "V1/Solenoid")

Two sheets must agree on a part
    Tag|Model|Solenoid//V1|BV|SV
    Tag|Model|Solenoid//V1|BV|PX
    {TYPES}
    text: column "Solenoid" = part; F1 = series(V1)
    refused: conflicting_values 2!C2

The parts of parts are in the channel, and a row is no part of itself
    Tag|Part of|λDU (FIT)//V1|V1|900//V2|V2|900//S1|V1|300//S2|S1|300
    {USES}
    {VALVES}; F1 = 1oo2(series(V1, S1, S2), V2)

A part may belong to a tag that only a function names
    Tag|Part of|λDU (FIT)//S1|Inlet|300
    SIF|Tags|Voting//F1|Inlet
    twin: F1 = series(Inlet, S1)
    says: unlisted_tag > F1

A part of an unknown tag is refused
    Tag|Part of|λDU (FIT)//P1||100//S1|V9|300//S2|Skid|300
    {F1}
    refused: part_of_unknown_tag 1!B3; part_of_unknown_tag 1!B4

A column Part of that names no tags is a finding on every function
    Tag|Part of|λDU (FIT)//P1||100//S1|Skid|300
    {P1}
    says: part_of_no_tag 1!B3 > F1

An instrument list passes such a column over
    Tag|Part of|λDU (FIT)//P1||100//S1|Skid|300
    components:
    {P1}

An empty column Part of says nothing
    Tag|Part of|λDU (FIT)//P1||100
    {P1}

A vote of the text that uses a tag without all its parts has a finding
    {WITH_PART}//S2|V1|300//V2||900
    text: F1 = series(V1, S1); F2 = series("V1/all"); F3 = series(V2)
    {VALVES}; F1 = series(V1, S1); F2 = series(V1, S1, S2); F3 = series(V2)
    says: tag_without_parts > F1

A pipe of the text that uses a tag without its parts has a finding
    {WITH_PART}//V2||900
    both: pipe a -> b: V1; pipe c -> d: V2; F1 = isolate(a, b); F2 = isolate(c, d)
    says: tag_without_parts > F1

The text may list a tag with all its parts
    {WITH_PART}
    both: F1 = series(V1, S1)

A sheet may write the whole channel, even of a tag without parts
    {WITH_PART}//V2||900
    SIF|Tags|Voting//F1|1oo2("v1/all", "V2/all")|//F2|V1|
    {VALVES}; F1 = 1oo2(series(V1, S1), V2); F2 = series(V1, S1)

The text may declare the whole channel itself
    {WITH_PART}//V2||900
    SIF|Tags|Voting//F1|V1//F2|V2/all
    both: "V1/all" = series(V1, S1, V2); "V2/all" = 1oo2(V2, S1)
    twin: F1 = series("V1/all"); F2 = series("V2/all")

A function that holds a part without its tag has a finding
    {WITH_PART}//S2|S1|300//V2||900
    SIF|Tags|Voting//F1|S1, V2//F2|V1, S2//F3|V2//F4|S1, Shut//F5|series(S1, isolate(a, b))
    both: Shut = series("V1/all"); pipe a -> b: V2
    twin: "V1/all" = series(V1, S1, S2); F1 = series(S1, S2, V2); F2 = series(V1, S1, S2); F3 = series(V2)
    twin: F4 = series(Shut); F5 = series(S1, S2, isolate(a, b))
    says: part_without_tag > F1

A supply may stand in a function by itself
    Tag|Feed|λDU (FIT)//V1|S1|900//S1||300
    SIF|Tags|Voting//F1|V1//F2|S1
    text: column "Feed" = needs
    twin: F1 = series(V1, S1); F2 = series(S1)

A tag that no sheet lists has a finding, but the part of a listed tag has none
    Tag|Model|Solenoid//V1|BV|SV
    SIF|Tags|Voting//F1|V9//F2|V1/Solenoid
    {TYPES}
    twin: F1 = series(V9); F2 = series("V1/Solenoid")
    says: unlisted_tag > F1

A function may hold nothing but a part
    {WITH_PART}
    SIF|Tags|Voting//F1|S1
    twin: F1 = series(S1)
    says: part_without_tag > F1
""")
def test_parts(case):
    check(case)


IN_FUNCTIONS = "SIF|Tag|Voting|Model|λDU (FIT)|TI"


@cases(f"""
Several sheets may add to one tag, and may repeat its values
    Tag|Model|Device|TI//P1|||2 y
    Tag|Model|Device|TI|SC//P1|PX|Radar|24 months|3
    Tag|Model|Device|MTTR//P1|px|Gauge|8 h
    {TYPES}
    {F1}
    twin: P1: PX(proof_test = 2 y, sc = 3, mttr = 8 h, kind = "Radar")

Two lists must agree on every value of a tag
    Tag|SC|TI//P1|3|1 y
    Tag|SC|TI//P1|3|2 y
    {F1}
    refused: defined_twice 2!A2

A third row must agree with both the rows before it
    Tag|SC//P1|3
    Tag|TI//P1|1 y
    Tag|TI//P1|2 y
    {F1}
    refused: defined_twice 3!A2

Instrument lists never join their rows
    Tag|SC//P1|3
    Tag|TI//P1|1 y
    components:
    {F1}
    refused: defined_twice 2!A2

Rows of one tag with different models are its parts
    Tag|Model//V1|BV//V1|SV
    SIF|Tags|Voting//F1|V1
    {TYPES}
    text: F2 = series(V1); F3 = series("V1/all")
    twin: "V1/BV": BV; "V1/SV": SV; V1 = series("V1/BV", "V1/SV"); F1 = series(V1); F2 = series(V1); F3 = series(V1)

Different models on two sheets are parts too
    Tag|Model//V1|BV
    Tag|Model//V1|SV
    {TYPES}
    text: F1 = series(V1)
    twin: "V1/BV": BV; "V1/SV": SV; F1 = series("V1/BV", "V1/SV")

The service tells rows with failure data apart
    Tag|Service|λDU (FIT)//V1|Body|900//V1|Drive|300
    text: F1 = series(V1)
    twin: "V1/Body": (lambda_du = 900 FIT); "V1/Drive": (lambda_du = 300 FIT); F1 = series("V1/Body", "V1/Drive")

The service does not tell rows without failure data apart
    Tag|Service|SC//P1|Body|3//P1|Drive|2
    {F1}
    refused: defined_twice 1!A3

Every row of a repeated tag must name a device of its own
    Tag|Model|λDU (FIT)//V1|BV|//V1||50//V2|BV|//V2|SV|//V2|BV|
    {TYPES}
    text: F1 = series(V1, V2)
    refused: defined_twice 1!A3; defined_twice 1!A5; defined_twice 1!A6

The kind tells rows apart where the model cannot
    Tag|Device|Model|λDU (FIT)//V1|Valve|BV|//V1|Drive||300//V2|Pilot|SV|//V2|Dump|SV|
    {TYPES}
    text: F1 = series(V1, V2)
    twin: F1 = series("V1/BV", "V1/Drive", "V2/Pilot", "V2/Dump")

A row without a kind goes by its model
    Tag|Device|Model|λDU (FIT)//V1||BV|//V1|Drive||300
    {TYPES}
    text: F1 = series(V1)
    twin: F1 = series("V1/BV", "V1/Drive")

A tag in several functions takes the less favourable values
    {IN_FUNCTIONS}//F1|P1|1oo1|Z9|100|1 y//F2|P1|1oo1|Z9|200|1 y//F3|P1|1oo1|||3 y
    twin: P1: (lambda_du = 200 FIT, proof_test = 3 y); F1 = series(P1); F2 = series(P1); F3 = series(P1)
    says: rows_disagree

Different rates are one device only under one name
    {IN_FUNCTIONS}//F1|P1|1oo1|Z9|100|1 y//F2|P1|1oo1||200|1 y
    refused: defined_twice 1!B3

Functions cannot disagree on a value that has no less favourable side
    SIF|Tag|Voting|λDU (FIT)|Offset//F1|P1|1oo1|100|1 months//F2|P1|1oo1|100|2 months
    refused: defined_twice 1!B3

A function may disagree with the list on an interval
    Tag|λDU (FIT)|TI//P1|100|1 y
    SIF|Tag|Voting|λDU (FIT)|TI//F1|P1|1oo1|100|2 y
    text: sheet "2" = channels
    twin: P1: (lambda_du = 100 FIT, proof_test = 2 y); F1 = series(P1)
    says: rows_disagree

A row of a function only uses a tag that is declared elsewhere, and its interval reaches the parts
    {WITH_PART}
    {IN_FUNCTIONS}//F1|V1|1oo1|||2 y//F1|P1|1oo1|||3 y
    text: sheet "2" = channels; P1: (lambda_du = 100 FIT)
    twin: V1: (lambda_du = 900 FIT, proof_test = 2 y); S1: (lambda_du = 300 FIT, proof_test = 2 y)
    twin: P1: (lambda_du = 100 FIT, proof_test = 3 y); F1 = series(V1, S1, P1)

A row with failure data declares its tag again
    {IN_FUNCTIONS}//F1|P1|1oo1||100|1 y
    text: P1: (lambda_du = 50 FIT)
    refused: defined_twice 1!B2

A function that repeats a tag declares its devices
    SIF|Tag|Device|Voting|TI//F1|P1|Radar|1oo1|1 y//F1|P1|Barrier|1oo1|2 y
    Tag|SC//P1|3
    text: sheet "1" = channels
    twin: F1 = series("P1/Radar", "P1/Barrier")

The data of a row go to each tag in its logic
    {IN_FUNCTIONS}//F1|1oo2(P1, P2)|||100|1 y//F2|P3, P4 (1oo2)|||200|1 y//F3|(P5 + P6) or P7|||300|1 y
    //F4|Main valve|1oo1||900|1 y
    twin: P1, P2: (lambda_du = 100 FIT); P3, P4: (lambda_du = 200 FIT); P5, P6, P7: (lambda_du = 300 FIT)
    twin: "Main valve": (lambda_du = 900 FIT); F4 = series("Main valve")
    twin: F1 = 1oo2(P1, P2); F2 = 1oo2(P3, P4); F3 = 1oo2(series(P5, P6), P7)

One tag with further words is the name of its device
    {IN_FUNCTIONS}//F1|P1 (inlet)|1oo1||100|1 y//F2|Close V1|1oo1||900|1 y
    twin: "P1 (inlet)": (lambda_du = 100 FIT); V1: (lambda_du = 900 FIT); F1 = series("P1 (inlet)"); F2 = series(V1)

A stroke test on the row of a function needs a device with a stroke coverage
    SIF|Tag|Voting|λDU (FIT)|PST interval|PST coverage//F1|P1|1oo1|100|2 months|//F1|V1|1oo1|900|3 months|60%
    twin: P1: (lambda_du = 100 FIT); V1: (lambda_du = 900 FIT, pst = 3 months, pst_coverage = 60%); F1 = series(P1, V1)
    says: stroke_without_coverage

The row of a function with a model declares its tag, and the other rows add to that tag
    {IN_FUNCTIONS}//F1|P1|1oo1|PX||1 y//F2|P1|1oo1|||2 y//F3|P2|1oo1|PX||1 y
    Tag|SC//P2|3
    text: sheet "1" = channels
    {TYPES}
    twin: P1: PX(proof_test = 2 y); P2: PX(sc = 3); F1 = series(P1); F2 = series(P1); F3 = series(P2)
    says: rows_disagree

Different functions may call one tag by different kinds
    SIF|Tag|Device|Voting|λDU (FIT)//F1|P1|Radar|1oo1|100//F2|P1|Level|1oo1|100
    twin: P1: (lambda_du = 100 FIT); F1 = series(P1); F2 = series(P1)

The kind names the parts of a tag in a chain, although a list also has that tag
    SIF|Tag|Device|Model|Voting|λDU (FIT)//F1|V1|Solenoid|Z8|1oo1|300//|V1|Valve|Z9|1oo1|900
    Tag|SC//V1|3
    text: sheet "1" = chains
    twin: F1 = series("V1/Solenoid", "V1/Valve")

Rows of one tag with different types are its parts
    Tag|Type//V1|BV//V1|SV
    {TYPES}
    text: F1 = series(V1)
    twin: "V1/BV": BV; "V1/SV": SV; F1 = series("V1/BV", "V1/SV")

A row of a function declares a tag that no list has
    SIF|Tag|Device|Voting|SC//F1|P1|Radar|1oo1|3
    twin: P1: (sc = 3, kind = "Radar"); F1 = series(P1)
""")
def test_rows_with_the_same_tag(case):
    check(case)


@pytest.mark.parametrize(
    ("sheet", "text"),
    [
        pytest.param("Tag|SC//P1|3//P2|3//P3|3//P4|3", "", id="rows"),
        pytest.param("Tag|SC//P1, P2|3//P3, P4|3", "", id="lists of tags"),
        pytest.param("SIF|Tags|Voting//F1|Valve|1oo4", "", id="like channels"),
        pytest.param("SIF|Tag|Voting|SC//F1|Valve|1oo2|3//|Pilot|1oo2|3", 'sheet "1" = chains', id="general names"),
    ],
)
def test_too_many_components_are_refused_before_the_model_is_built(sheet, text):
    with (
        patch.object(limits, "COMPONENTS", 3),
        patch.object(DeviceData, "apply", side_effect=AssertionError),
        pytest.raises(RbdError, match="limit"),
    ):
        load(sheet, text=text)


def test_struck_rows_and_totals_do_not_count_towards_the_limit():
    with patch.object(limits, "COMPONENTS", 3):
        assert load("Tag|SC//P1|3//P2|3//P3|3//~P4|3//Total|3", text="F1 = series(P1)").functions == ("F1",)


@pytest.mark.parametrize(
    "sheets",
    [
        pytest.param(["Tag|PFD|PST interval//V1|0.01|none"], id="no stroke test of a PFD"),
        pytest.param(["Tag|Probability|PST interval//V1|0.01|none"], id="no stroke test of a probability"),
        pytest.param(["Model|PFD//Fixed|0.01", "Tag|Model|PST interval//V1|Fixed|none"], id="or of such a type"),
        pytest.param(["Tag|PFD//V1|0.01", "SIF|Subsystem|Tags//F2|Final element|isolate(a, b)"], id="junctions"),
        pytest.param(
            ["Tag|Part of|PFD//V1||0.01//Gate||0.01//Pilot|Gate|0.01", "SIF|Tags|Voting//F2|Gate|2oo2"],
            id="what like channels are copied from",
        ),
    ],
)
def test_the_reader_declares_nothing_that_the_model_has_no_use_for(sheets):
    model = load(*sheets, text="pipe a -> b: V1\nF1 = isolate(a, b)")
    assert {warning.code for warning in model.warnings} <= {"like_channels"}
    assert {item.tag for item in model.declarations.components} == {item.key for item in model.components}
    assert not any("pst" in item.values for item in model.declarations.components)
    assert not model.declarations.whole_channels
