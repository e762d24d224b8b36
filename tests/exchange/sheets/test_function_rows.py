"""The rows of a sheet of functions. The module ``cases`` explains how a case is written."""

from tests.exchange.sheets.cases import cases, check, load

WIDE = "SIF|Sensors|Final elements|Required SIL"
F1 = f"{WIDE}//F1|P1|V1|1"
TWIN = "twin: F1 = series(P1, V1); require F1(sil = 1)"
ROWS = "SIF|Subsystem|Tags|Voting|Beta"


@cases(f"""
Titles, totals and footnotes are no functions
    {F1}//Unit 10|||//Total|||2//Total|two tags||//1)|see the manual||//|see the manual||//2.|||
    {TWIN}
    says: total_row (row 4, row 5)

A function whose name starts as a total does is read if it has logic
    {WIDE}//Total trip|P1, P9|V9|1//Sum alarm|1oo2(P2, P3)|series(V1)|
    text: P1: ()
    twin: "Total trip" = series(P1, P9, V9); require "Total trip"(sil = 1)
    twin: "Sum alarm" = series(1oo2(P2, P3), V1)

A row without a name continues the function above
    {F1}//|P2||//||V2|//|Close V3|Close V4|
    twin: F1 = series(P1, P2, V1, V2, V3, V4); require F1(sil = 1)

A row is read if any of its cells holds a tag
    {F1}//|P2|see below|//|Trip P3|see above|
    refused: undeclared_name 1!C3; undeclared_name 1!C4

A note that names a tag is no row of its function
    {F1}//|Note on P1 only||
    {TWIN}

A function with a name and words in place of tags is refused
    {F1}//F2|to be decided||
    refused: undeclared_name 1!B3

A function with no tags and no target is left out
    {F1}//F2|||//~F3|||
    {TWIN}
    says: empty_function (F2); struck_row (F3 in row 4)

A sheet of targets may name a function without a target
    {F1}
    SIF|Description|Required RRF//F1|High pressure|50//F2|Spare|
    twin: F1 = series(P1, V1); require F1(sil = 1, rrf = 50)

A struck function is left out with the rows that continue it
    {WIDE}//~F2|P2|V2|1//|P3||//F1|P1|V1|1//|~P4||
    {TWIN}
    says: struck_row (F2 in row 2, F2 in row 3, F1 in row 5)

A row that is only partly struck is read
    {F1}//|~P2|V2|
    twin: F1 = series(P1, P2, V1, V2); require F1(sil = 1)
    says: struck_cell 1!B3 > F1

A struck function is read if the model uses it
    {WIDE}//~F1|P1|V1|//|P2||
    both: require F1(sil = 1)
    twin: F1 = series(P1, P2, V1)
    says: struck_row_used 1!A2 > F1

A struck function that the model uses gives way to a row with the same name
    {WIDE}//~F1|P2|V2|//F1|P1|V1|
    text: require F1(sil = 1)
    {TWIN}
    says: struck_row (F1 in row 2)

The target of a struck function is left out with that function
    {F1}//~F2|~P2|~V2|
    SIF|Required RRF//F2|50
    {TWIN}
    says: struck_row (F2, F2 in row 3)

The text may give the logic of a struck function
    {F1}//~F2|~P2|~V2|
    SIF|Required RRF//F2|50
    both: F2 = series(P3)
    {TWIN}; require F2(rrf = 50)
    says: struck_row (F2 in row 3)

A struck target does not excuse a target without logic
    {F1}
    SIF|Required RRF//~F2|~20//F2|50
    refused: unknown_block 2!A3

The first row must name its function
    {WIDE}//|P2|V2|1//F1|P1|V1|1
    refused: row_without_function 1!A2

A whole function cannot stand twice, apart or on two sheets
    {F1}//F2|P2|V2|1//F1|P3|V3|1
    SIF|Sensors//F2|P4
    refused: defined_twice 1!A4; defined_twice 2!A2

The next row may repeat the name, and so may a later row with one subsystem
    {F1}//F1|P2|V2|1//F2|P9|V9|//F1|P3||//|P4|V4|
    twin: F1 = series(P1, P2, P3, P4, V1, V2, V4); F2 = series(P9, V9); require F1(sil = 1)

The next row is another function if its description differs
    SIF|Description|Sensors|Final elements//F1|High|P1|V1//F1|Low|P2|V2
    refused: defined_twice 1!A3

A row without a name may be a function if it has all its subsystems, another description and a target
    SIF|Description|Sensors|Final elements|Required SIL|Required RRF//F1|High|P1|V1|1|//|Low|P2|V2|1|
    //F2|High|P1|V1|1|//|Low|P2|V2||//|High|P3|V3|1|//|Low|P4||1|
    twin: F1 = series(P1, P2, V1, V2); F2 = series(P1, P2, P3, P4, V1, V2, V3); require F1(sil = 1); require F2(sil = 1)
    says: unnamed_function 1!C3 > F1

The name of another function with more words is a finding on both
    {WIDE}//F1|P1|V1|//F1 continued|P2|V2|//F3 new|P3|V3|
    twin: F1 = series(P1, V1); "F1 continued" = series(P2, V2); "F3 new" = series(P3, V3)
    says: unread_words > F1 F1 continued

A row with a number for its name is read if it names a tag beside other cells
    SIF|Description|Sensors|Final elements//1|High|Trip P1|Close V1//2||Note on P9 only|
    twin: "1" = series(P1, V1)
    says: stray_value 1!C3 > 1

A row with one subsystem is not a whole function
    SIF|Description|Tags|Voting|Required SIL//F1|High|P1||1//F2|Low|P2||//F1|Other|V1||//|Third|V2||1
    twin: F1 = series(P1, V1, V2); F2 = series(P2); require F1(sil = 1)

A function may use a function although a sheet lists the tags
    Tag|SC//P1|3//V1|3
    {WIDE}//F1|P1|F2|//F2|P1|V1|
    twin: F1 = series(P1, V1)
""")
def test_rows(case):
    check(case)


@cases("""
Targets may be repeated, and none, 0 and a say that no SIL is needed
    SIF|Tags|Required SIL|Required RRF//F1|P1|2|//F1|V1|SIL 2|200//F2|P1|none|//F3|P1|0|//F4|P1|a|none
    twin: F1 = series(P1, V1); F2 = series(P1); F3 = series(P1); F4 = series(P1); require F1(sil = 2, rrf = 200)

Rows must agree on a target, and a bad target is one error
    SIF|Tags|Required SIL|Required RRF//F1|P1|2|//F1|V1|1|//F2|P1|high|//F2|V1|1|//F3|P1|1|//F3|V1|high|//F4|P1||0
    refused: conflicting_values 1!C3; unknown_choice 1!C4; unknown_choice 1!C7; value_out_of_range 1!D8

One device that needs power is enough
    SIF|Tags|Required SIL|Trip//F1|P1|1|DTT//F1|V1||ETT//F2|P1|1|ETT//F2|V1||DTT//F3|P1|1|DTT//F3|V1||-
    twin: F1 = series(P1, V1); F2 = series(P1, V1); F3 = series(P1, V1); require F3(sil = 1, trip = de-energise)
    twin: require F1(sil = 1, trip = energise); require F2(sil = 1, trip = energise)

A trip principle that is not understood stays open
    SIF|Tags|Required SIL|Trip//F1|P1|1|High level//F2|P1|1|DTT/ETT
    twin: F1 = series(P1); F2 = series(P1); require F1(sil = 1); require F2(sil = 1, trip = energise)
    says: unread_words 1!D2 > F1

A target must fit the demand mode
    SIF|Tags|Required RRF|Demand mode//F1|P1|50|High
    refused: mixed_demand_modes 1!A2

The demand mode of a row goes to the requirement that the text gives that function
    SIF|Tags|Demand mode//F1|P1|High//F2|P1|Low//F3|P1|High
    text: require F1(sil = 1); require F2(sil = 1); require F3(sil = 1, demand = low)
    twin: F1 = series(P1); F2 = series(P1); F3 = series(P1)
    twin: require F1(sil = 1, demand = high); require F2(sil = 1); require F3(sil = 1, demand = low)

The requirement of the text must fit the demand mode of the row
    SIF|Tags|Demand mode//F1|P1|High
    text: require F1(rrf = 50)
    refused: mixed_demand_modes

The results of the author are never an error or a finding
    SIF|Tags|Required SIL|Calculated PFDavg//F1|P1|1|0.01//F1|V1||1e-2//F2|P1||good//F3|P1||~0.02 (old)//F3|V1||0.03
    //F4|P1||-//F5|||0.04//F6|||0.05
    both: F6 = series(P1)
    twin: F1 = series(P1, V1); F2 = series(P1); F3 = series(P1, V1); F4 = series(P1); require F1(sil = 1)
    twin: stated F1(pfd = 0.01); stated F3(pfd = 0.02); stated F6(pfd = 0.05)
    says: unread_result (F2 in row 4 of sheet 1, F3 in row 6 of sheet 1, F5)

A result leaves the findings and errors of the other cells as they are
    SIF|Tags|Required SIL|Calculated PFDavg//F1|P1|~1|~0.01
    twin: F1 = series(P1); require F1(sil = 1); stated F1(pfd = 0.01)
    says: struck_cell 1!C2 > F1
""")
def test_targets_and_results(case):
    check(case)


@cases(f"""
A voting belongs to the tags before it, and a single beta to every vote
    SIF|Sensors|Voting|Logic solver|Final elements|Voting|Beta//F1|P1, P2, P3|2oo3|L1|V1, V2|1oo2|5%
    twin: F1 = series(2oo3(P1, P2, P3, beta = 5%), L1, 1oo2(V1, V2, beta = 5%))
    roles: P1, P2, P3 | L1 | V1, V2

A voting may stand before its tags, and each subsystem may have its own beta
    SIF|Voting|Sensors|Beta|Voting|Final elements|Beta//F1|2oo3|P1, P2, P3|5%|1oo2|V1, V2|10%
    twin: F1 = series(2oo3(P1, P2, P3, beta = 5%), 1oo2(V1, V2, beta = 10%))
    roles: P1, P2, P3 | | V1, V2

A column that names its subsystem may stand after another subsystem
    SIF|Sensor voting|Sensors|FE voting|Final elements|Sensor beta//F1|2oo3|P1, P2, P3|1oo2|V1, V2|5%
    twin: F1 = series(2oo3(P1, P2, P3, beta = 5%), 1oo2(V1, V2))

Tags after a voting start a further subsystem
    SIF|Sensor 1|Sensor 2|Voting|Sensor 3|Sensor 4|Voting//F1|P1|P2|1oo2|P3|P4|2oo2
    twin: F1 = series(1oo2(P1, P2), 2oo2(P3, P4))

A voting needs a column of tags
    SIF|Sensors|Voting|FE voting|Logic solver beta//F1|P1|1oo1|1oo2|5%
    refused: missing_tag_column 1!D1; missing_tag_column 1!E1

A vote needs tags, but 1oo1 does not
    SIF|Sensor 1|Sensor 2|Voting|Final elements//F1|||1oo2|V1//F2|||1oo1|V1//F3||none|1oo2|V1
    refused: vote_without_tags 1!B2

A bad voting is the only error of its function
    {ROWS}|Required SIL//F1|Sensor|P1|most||1//F2|Sensor|P1|1oo2||1//F2|Sensor|P2|most||
    refused: unknown_voting 1!D2; unknown_voting 1!D4

Words beside a voting or beside tags leave the cell open
    {ROWS}//F1|Sensor|P1, P2|1oo2 in summer|//F2|Sensor|P1, P2 (inlet)|1oo2|
    twin: F1 = 1oo2(P1, P2); F2 = 1oo2(P1, P2)
    says: unread_words 1!C3 1!D2 > F1 F2

A plus under a vote has two readings
    {ROWS}//F1|Final element|V1 + V2|1oo2|
    twin: F1 = 1oo2(V1, V2)
    says: two_readings 1!C2 > F1

The vote may stand in the cell of the tags, in its row, or in both
    {ROWS}//F1||P1, P2 (1oo2)||5%//F2||P1, P2 (1oo2)|1oo2|5%//F3||1oo2(P1, P2)|1oo2|5%//F4||1oo2: "P1", "P2"||5%
    twin: F1 = 1oo2(P1, P2, beta = 5%); F2 = 1oo2(P1, P2, beta = 5%); F3 = 1oo2(P1, P2, beta = 5%)
    twin: F4 = 1oo2(P1, P2, beta = 5%)

The two votes must agree
    {ROWS}//F1||P1, P2 (1oo2)|2oo2|//F2||1oo2: "P1", "P2"|2oo2|
    refused: conflicting_votes 1!D2; conflicting_votes 1!D3

Two cells of one subsystem must agree on its vote
    SIF|Sensor 1|Sensor 2//F1|P1 (1oo2)|P2 (2oo2)
    refused: conflicting_votes 1!C2

An error in the tags points at the tags, and too many channels at the vote
    {ROWS}//F1||P1, P2, P3|2 x 1oo2|//F2||P1, P2, P3|1oo2|//F3||P1, P2, P3 (1oo2)||//F4||1oo2(P1, P2||
    //F5||1oo2(P1, P2)|2 x 1oo2|
    refused: bad_groups 1!C2; wrong_number_of_children 1!D3; wrong_number_of_children 1!C4; bad_expression 1!C5
    refused: bad_groups 1!C6

Groups may fill several columns
    SIF|Sensor 1|Sensor 2|Voting|Beta//F1|P1, P2|P3, P4|2 x 1oo2|5%
    twin: F1 = series(1oo2(P1, P2, beta = 5%), 1oo2(P3, P4, beta = 5%))
    says: two_readings 1!B2 > F1

A declared name is one tag, whatever it looks like, and so is a name in quotes
    {ROWS}//F1||none||//F1||1oo2(X)||//F1||series("P1/2", PT-1A/B)||
    both: "none": (); "1oo2(X)": ()
    twin: F1 = series("none", "1oo2(X)", "P1/2", PT-1A, PT-1B)

A tag that several rows repeat counts once
    {ROWS}//F1|Sensor|P1||//F1|Sensor|P1||
    twin: F1 = series(P1)

A name with spaces needs its failure data or its type
    SIF|Sensors|Sensor λDU (FIT)|Sensor TI|Sensor model|Final elements//F1|Main radar|100|1 y||V1
    //F2|Side radar|||PX|V1
    both: type PX(lambda_du = 50 FIT)
    twin: "Main radar": (lambda_du = 100 FIT); "Side radar": PX
    twin: F1 = series("Main radar", V1); F2 = series("Side radar", V1)

An interval, a 1oo1 or another channel does not declare a name with spaces
    SIF|Tags|Voting|TI//F1|Main radar||1 y//F2|Side radar|1oo1|//F3|Top radar, P1|1oo2|
    text: sheet "1" = functions
    refused: undeclared_name 1!B2; undeclared_name 1!B3; undeclared_name 1!B4

A beta goes to the outermost votes that state none
    {ROWS}//F1||series(1oo2(P1, 1oo2(P2, P3)), 1oo2(V1, V2, β = 2%))||5%
    twin: F1 = series(1oo2(P1, 1oo2(P2, P3), beta = 5%), 1oo2(V1, V2, beta = 2%))

A beta that does not reach a vote or a block is a finding, and beside plain tags only a warning
    {ROWS}//F1||1oo2(P1, P2, beta = 2%)||5%//F2||Pair, P3||5%//F3||P1||5%//F4||P1||0%//F5||F6||5%//F6||P3||
    both: Pair = 1oo2(V1, V2)
    twin: F1 = 1oo2(P1, P2, beta = 2%); F2 = series(Pair, P3); F3 = series(P1); F4 = series(P1); F5 = series(P3)
    says: unused_vote_value 1!E2 1!E3 1!E6 > F1 F2 F5; value_without_vote (beta of F3 in row 4)

A choice that reaches no vote has a warning too
    SIF|Tags|Voting|Test strategy//F1|P1||staggered
    twin: F1 = series(P1)
    says: value_without_vote (testing of F1 in row 2)

A value on a row without tags is a finding
    SIF|Subsystem|Tags|Voting|Beta|TI|Required SIL//F1||||10%|4 y|1//|Sensor|P1, P2|1oo2|||
    text: sheet "1" = functions
    twin: F1 = 1oo2(P1, P2); require F1(sil = 1)
    says: unused_vote_value 1!E2 > F1; unused_device_value 1!F2 > F1

A value needs no tags in its row if the row with the tags repeats it, or if there is no such subsystem
    SIF|Sensors|Logic solver|Logic solver TI|Final elements|FE voting|FE beta|FE TI//F1|P1|none|4 y|V1, V2|1oo2|5%|2 y
    //|P2|||||5%|2 y//|P3|||||-|
    twin: F1 = series(P1, P2, P3, 1oo2(V1, V2, beta = 5%)); V1, V2: (proof_test = 2 y)

A value does not reach the logic that the text gives
    SIF|Sensors|Final elements|TI|Required SIL//F1|||4 y|1//F2|P2|V2|4 y|
    both: F1 = series(P1, V1)
    twin: P2, V2: (proof_test = 4 y); F2 = series(P2, V2); require F1(sil = 1)
    says: unused_device_value 1!D2 > F1

A bad target does not hide the good target beside it, and gives one error
    SIF|Tags|Voting|Required SIL|Required RRF|Demand mode//F1|P1||1|many|High
    refused: not_a_number 1!E2

A refused subsystem is not also reported as missing, or as too few channels
    SIF|Sensors|Voting|Final elements|Voting//F1|Main radar||V1, V2|2oo3//F2|1oo2(P1, P2)|2 x 1oo2|V1, V2|2oo3
    //F3|1oo2: "P1", "P2"|2oo2|V1, V2|2oo3
    refused: undeclared_name 1!B2; bad_groups 1!B3; conflicting_votes 1!C4

The tags within a vote get the role of their column
    SIF|Sensors|Final elements//F1|1oo2(P1, series(P2, P3))|series(V2, isolate(a, b))
    both: pipe a -> b: V1
    twin: F1 = series(1oo2(P1, series(P2, P3)), V2, isolate(a, b))
    roles: P1, P2, P3 | | V1, V2
""")
def test_subsystems(case):
    check(case)


LISTED = "Tag|SC//P1|3//Valves|3"


@cases(f"""
Rows are the channels of a vote until that vote is full
    {ROWS}//F1|Sensor|P1|1oo2|5%//||P2||//||P3|1oo2|//||P4|1oo2|2%//||P5||
    twin: F1 = series(1oo2(P1, P2, beta = 5%), 1oo2(P3, P4, beta = 2%), P5)
    roles: P1, P2, P3, P4, P5 | |

The rows of one vote must agree on its beta
    {ROWS}//F1|Sensor|P1|1oo2|5%//||P2||2%
    refused: conflicting_values 1!E3

Another vote, subsystem or group starts a new vote
    SIF|Subsystem|Group|Tags|Voting//F1|Sensor||P1, P2|2oo3//|||P3|1oo1//F2|Sensor||P1, P2|2oo3//|Final element||V1|
    //F3|Sensor|A|P1, P2|2oo3//||B|P3|
    refused: wrong_number_of_children 1!E2; wrong_number_of_children 1!E4; wrong_number_of_children 1!E6

Rows with the same letter are in series
    SIF|Subsystem|Channel|Tags|Voting//F1|Final element|A|V1|1oo2//||B|V2|//||A|S1, V1|1oo2//||B|S2|//|||V3|
    twin: F1 = series(1oo2(series(V1, S1), series(V2, S2)), V3)

The tags of one row with a letter are one channel
    SIF|Subsystem|Channel|Tags|Voting//F1|Final element|A|V1, S1|1oo2//||B|V2|
    twin: F1 = 1oo2(series(V1, S1), V2)

One letter does not stand for like channels
    SIF|Subsystem|Leg|Tags|Voting//F1|Final element|A|V1|1oo2
    text: column "Leg" = channel
    refused: wrong_number_of_children 1!E2

Unlike tags under a repeated vote may be a chain
    {ROWS}//F1|Final element|XV-1|1oo2|//||SV-1|1oo2|//F2|Final element|XV-1|1oo2|//||XV-2|1oo2|
    //F3|Final element|XV-1|1oo2|//||SV-1||
    twin: F1 = 1oo2(XV-1, SV-1); F2 = 1oo2(XV-1, XV-2); F3 = 1oo2(XV-1, SV-1)
    says: chains_or_channels 1!C3 > F1

Full votes of unlike tags may be a chain, unless their subsystem or group differs
    SIF|Subsystem|Group|Tags|Voting//F1|Sensor|A|P1, P2|1oo2//|Sensor|A|B1, B2|1oo2
    //F2|Sensor||P1, P2|1oo2//|Final element||V1, V2|1oo2//F3|Sensor|A|P1, P2|1oo2//||B|B1, B2|1oo2
    //F4|Sensor||P1|1oo1//|||B1|1oo1//F5|Sensor||P1, P2|1oo2//|||P3, P4|1oo2
    twin: F1 = series(1oo2(P1, P2), 1oo2(B1, B2)); F2 = series(1oo2(P1, P2), 1oo2(V1, V2))
    twin: F3 = series(1oo2(P1, P2), 1oo2(B1, B2)); F4 = series(P1, B1); F5 = series(1oo2(P1, P2), 1oo2(P3, P4))
    says: chains_or_channels 1!D3 > F1

The kind of device decides whether rows are unlike, but like tags are channels
    SIF|Tag|Device|Voting|SC//F1|PT-1|Radar|1oo2|3//F1|LT-1|Radar|1oo2|3//F2|PT-2|Radar|1oo2|3//F2|PT-3|Float|1oo2|3
    //F3|PT-4, PT-5|Radar|1oo2|3//F3|PT-6, PT-7|Barrier|1oo2|3//F4|PT-8|Radar|1oo2|3//F4|LT-2||1oo2|3
    //F5|PT-4, PT-5|Radar|1oo2|3//F5|PT-10, PT-11||1oo2|3
    twin: F1 = 1oo2(PT-1, LT-1); F2 = 1oo2(PT-2, PT-3); F3 = series(1oo2(PT-4, PT-5), 1oo2(PT-6, PT-7))
    twin: F4 = 1oo2(PT-8, LT-2); F5 = series(1oo2(PT-4, PT-5), 1oo2(PT-10, PT-11))
    says: chains_or_channels 1!B7 1!B9 > F3 F4

The map settles that unlike rows are channels
    SIF|Tag|Voting|SC//F1|XV-1|1oo2|3//F1|SV-1|1oo2|3
    text: sheet "1" = channels
    twin: F1 = 1oo2(XV-1, SV-1)

One name under a vote stands for like channels, with a finding
    {ROWS}//F1|Final element|Shut-off valves|1oo2|5%//F2|Sensor|P9|2oo3|
    twin: F1 = 1oo2("Shut-off valves A", "Shut-off valves B", beta = 5%); F2 = 2oo3("P9 A", "P9 B", "P9 C")
    roles: P9 A, P9 B, P9 C | | Shut-off valves A, Shut-off valves B
    says: like_channels 1!C2 1!C3 > F1 F2

A listed tag under a vote lacks a channel, but a listed general name does not
    {LISTED}
    {ROWS}//F1|Sensor|P1|1oo2|5%//F2|Final element|Valves|1oo2|
    refused: too_few_channels 2!D2

The map confirms like channels, which all functions share
    {LISTED}
    {ROWS}//F1|Sensor|P1|1oo2|//F2|Sensor|P1|2oo3|
    text: read "P1" as channels
    twin: "P1 A", "P1 B", "P1 C": (sc = 3); F1 = 1oo2("P1 A", "P1 B"); F2 = 2oo3("P1 A", "P1 B", "P1 C")

A tag with its data in its own row stands for like channels, and stays if something uses the tag alone
    SIF|Tag|Voting|λDU (FIT)//F1|P1|1oo2|100//F2|P1|1oo1|100
    twin: P1, "P1 A", "P1 B": (lambda_du = 100 FIT); F1 = 1oo2("P1 A", "P1 B"); F2 = series(P1)
    says: like_channels 1!B2 > F1 F2

A vote that has lost a struck row lacks a channel
    {ROWS}//F1|Sensor|P1|1oo2|//||~P2||
    refused: too_few_channels 1!D2

A block or a function does not stand for like channels
    {ROWS}//F1|Sensor|Pair|1oo2|//F2|Sensor|F3|1oo2|//F3|Sensor|P3||//F4||series(P1, P2)|1oo2|
    text: Pair = series(P1, P2)
    refused: wrong_number_of_children 1!D2; wrong_number_of_children 1!D3; wrong_number_of_children 1!D5

Like channels have their own parts, but share a supply and a part of another tag
    Tag|Part of|Feed|λDU (FIT)//Valve||Air|900//Pilot|Valve||300//Relay|Valve, V9||50//Air|||5//V9|||900
    {ROWS}//F1|Final element|Valve|1oo2|
    text: column "Feed" = needs; read "Valve" in "Tags" as channels
    twin: "Valve A", "Valve B": (lambda_du = 900 FIT); "Pilot A", "Pilot B": (lambda_du = 300 FIT)
    twin: Relay: (lambda_du = 50 FIT); Air: (lambda_du = 5 FIT)
    twin: F1 = 1oo2(series("Valve A", "Pilot A", Relay, Air), series("Valve B", "Pilot B", Relay, Air))

A channel that is copied stays if a function or a pipe uses that channel
    Tag|Part of|SC//Valve||3//Pilot|Valve|2//Gate||1//Vent||1
    {ROWS}//F1||Valve|1oo2|//F2||Gate|1oo2|//F3||isolate(a, b)||//F4||Vent|1oo2|//F5||Vent||
    From|To|Valves//a|b|Valve, Gate
    twin: Valve, "Valve A", "Valve B": (sc = 3); Pilot, "Pilot A", "Pilot B": (sc = 2)
    twin: Gate, "Gate A", "Gate B", Vent, "Vent A", "Vent B": (sc = 1)
    twin: "Valve/all" = series(Valve, Pilot); pipe a -- b: "Valve/all", Gate; F3 = isolate(a, b); F5 = series(Vent)
    twin: F1 = 1oo2(series("Valve A", "Pilot A"), series("Valve B", "Pilot B"))
    twin: F2 = 1oo2("Gate A", "Gate B"); F4 = 1oo2("Vent A", "Vent B")
    says: like_channels 2!C2 2!C3 2!C5 > F1 F2 F4

Like channels have the parts that a column gives
    Tag|Model|Solenoid//Valve|BV|SV
    {ROWS}//F1||Valve|1oo2|
    both: type BV(lambda_du = 900 FIT); type SV(lambda_du = 300 FIT)
    twin: "Valve A/Device", "Valve B/Device": BV; "Valve A/Solenoid", "Valve B/Solenoid": SV
    twin: F1 = 1oo2(series("Valve A/Device", "Valve A/Solenoid"), series("Valve B/Device", "Valve B/Solenoid"))
    says: like_channels 2!C2 > F1
""")
def test_channels(case):
    check(case)


THREE = "SIF|Sensors|Logic solver|Final elements"
WHOLE = "|Sensor|P1||//|Logic solver|L1||//|Final element|V1||"
TWO_WHOLE = "twin: F1 = series(P1, L1, V1); F2 = series(P1, L1, V1)"


@cases(f"""
Every function needs its sensors and final elements
    {WIDE}//F1|P1||//F2|P1||//F3|P1|V1|//F4||V1|
    twin: F1 = series(P1); F2 = series(P1); F3 = series(P1, V1); F4 = series(V1)
    says: missing_subsystem > F1 F2 F4

A logic solver is missed if most functions have one, unless the cell says none
    {THREE}//F1|P1|L1|V1//F2|P1|L1|V1//F3|P1|L1|V1//F4|P1|-|V1//F5|P1|none|//|P2||V1
    {TWO_WHOLE}; F3 = series(P1, L1, V1); F4 = series(P1, V1); F5 = series(P1, P2, V1)
    says: missing_subsystem > F4

A logic solver is not missed if only half the functions have one
    {THREE}//F1|P1|L1|V1//F2|P1||V1
    twin: F1 = series(P1, L1, V1); F2 = series(P1, V1)

With a row for each subsystem, a function lacks what most functions have
    {ROWS}//F1{WHOLE}//F2{WHOLE}//F3|Sensor|P1||//|Logic solver|L1||//F4|Sensor|P1||//|Final element|V1||
    {TWO_WHOLE}; F3 = series(P1, L1); F4 = series(P1, V1)
    says: missing_subsystem > F3 F4

A subsystem whose role is not known may be the one that seems to be missing
    {ROWS}//F1{WHOLE}//F2{WHOLE}//F3|Sensor|P1||//|Other|V2||
    {TWO_WHOLE}; F3 = series(P1, V2)

A sheet lacks no subsystem for which it has no column
    {THREE}//F1|P1|L1|V1//F2|P1|L1|V1
    SIF|Sensors|Final elements//F3|P1|V1
    {TWO_WHOLE}; F3 = series(P1, V1)
""")
def test_missing_subsystems(case):
    check(case)


def test_the_report_gets_the_description_and_the_remarks_of_a_function():
    model = load(
        "SIF|Description|Tags|Voting|Set point|Location|Remarks//F1|High pressure|P1||5 bar|Deck|First"
        "//|Other|V1||-|Yard|Second",
        "SIF|Tags|Voting//F2|P2",
        "SIF|Description|Required SIL//F1||1//F2|Low level|",
    )
    assert model.descriptions == {"F1": "High pressure", "F2": "Low level"}
    assert model.declarations.function_details == {
        "F1": {"Set point": "5 bar", "Remarks": "First; Second", "Description": "Other"}
    }
