"""Sheets with a row for each device in the order of the signal. The module ``cases`` explains how a case is written."""

from tests.exchange.sheets.cases import cases, check

CHAIN = 'text: sheet "1" = chains\nSIF|Tag|Device|Voting|Beta|SC'
WITH_ROLES = 'text: sheet "1" = chains\nSIF|Subsystem|Tag|Voting|Beta|SC'
PAIR = "F1|P1, P2|Transmitter|1oo2||3"


@cases(f"""
A general name gives each channel its own part, and a row without a tag goes by its kind
    {CHAIN}//{PAIR}//|Barrier||1oo2||2//||Sensor|1oo2||//||Relay|||1//F2|Barrier|Zener|||2
    twin: P1, P2: (sc = 3); "F1 Barrier A", "F1 Barrier B", "F2 Zener": (sc = 2); "F1 Relay": (sc = 1)
    twin: F1 = series(1oo2(series(P1, "F1 Barrier A", "F1 Sensor A"), series(P2, "F1 Barrier B", "F1 Sensor B")),
    twin: "F1 Relay"); F2 = series("F2 Zener")

A general name may hold its vote, and names a type unless its row has data
    SIF|Tag|Voting|λDU (FIT)|SC//F1|Radar (1oo2)|||3//F2|Radar|1oo1|50|
    text: sheet "1" = chains; type Radar(lambda_du = 100 FIT, mttr = 8 h)
    twin: "F1 Radar A", "F1 Radar B": (lambda_du = 100 FIT, mttr = 8 h, sc = 3); "F2 Radar": (lambda_du = 50 FIT)
    twin: F1 = 1oo2("F1 Radar A", "F1 Radar B"); F2 = series("F2 Radar")

A name that is declared is one device for all functions
    {CHAIN}//F1|Main PLC||1oo1||//F2|Main PLC||1oo1||//F2|Relay||1oo1||
    Tag|SC//Relay|2
    both: "Main PLC": (sc = 3)
    twin: Relay: (sc = 2); F1 = series("Main PLC"); F2 = series("Main PLC", Relay)

A general name that may stand for more devices stays open
    {CHAIN}//F1|2 x relay||1oo2||3//F2|Relay and fuse||1oo1||3//F3|Relay and fuse||1oo2||3//F4||Relay and fuse|1oo1||3
    twin: F1 = 1oo2("F1 2 x relay A", "F1 2 x relay B"); F2 = series("F2 Relay and fuse")
    twin: F3 = 1oo2("F3 Relay and fuse A", "F3 Relay and fuse B"); F4 = series("F4 Relay and fuse")
    says: unread_words 1!B2 1!B3 > F1 F2

A general name cannot stand for groups, and a bad voting is refused
    {CHAIN}//{PAIR}//|Barrier||2 x 1oo2||3//|B1||most||3
    refused: bad_groups 1!B3; unknown_voting 1!D4

A tag number alone is a device, but titles, notes and totals are not
    {CHAIN}//F1|P1||||//|Outputs||||//|Area B2 north||||//|Total||||3//|Subtotal sensors||||3//|V1||||//||Valves|||
    twin: F1 = series(P1, V1)
    says: total_row

A device whose name starts as a total does is read
    {CHAIN}//F1|Total flow meter||1oo1||3//|Sum amplifier|Amplifier|||3//||Total relay|1oo1||3
    twin: F1 = series("F1 Total flow meter", "F1 Amplifier", "F1 Total relay")

A row may give only the target of its function
    SIF|Tag|Voting|Required SIL|SC//F1|||2|//|P1|1oo1||3//Total|||2|//F2||||
    text: sheet "1" = chains
    twin: F1 = series(P1); require F1(sil = 2)
    says: total_row; empty_function (F2)

A struck function is left out, but a struck device of another function is read
    {CHAIN}//F1|~P1|Radar|1oo1||3//~F2|~P2|~Radar|~1oo1||~3
    twin: F1 = series(P1)
    says: struck_row; struck_cell 1!B2 > F1; struck_row_used 1!B2 > F1

The rows of one tag are its parts, named by their kind
    SIF|Tag|Device|Model|Voting|λDU (FIT)//F1|V1|Solenoid|Z8|1oo1|300//|V1|Valve|Z9|1oo1|900
    text: sheet "1" = chains
    twin: "V1/Solenoid": (lambda_du = 300 FIT); "V1/Valve": (lambda_du = 900 FIT)
    twin: F1 = series("V1/Solenoid", "V1/Valve")

Unless the map says chains, each repeated vote is a finding
    SIF|Tag|Device|Voting|SC//F1|P1, P2|Transmitter|1oo2|3//|Barrier|Barrier|1oo2|3//|L1|PLC|1oo1|3//F2|L1|PLC|1oo1|3
    twin: F1 = series(1oo2(series(P1, "F1 Barrier A"), series(P2, "F1 Barrier B")), L1); F2 = series(L1)
    says: chains_or_channels 1!D2 1!D3 > F1

A row with a figure needs a tag or a kind
    {CHAIN}//{PAIR}//|-||1oo2||3
    refused: row_without_tag 1!B3

A row of totals may count the tags
    SIF|Tag|Voting|SC//F1|P1|1oo1|3//Total|1||3
    text: sheet "1" = chains
    twin: F1 = series(P1)
    says: total_row

A finding on a row without a device reaches its function
    SIF|Tag|Voting|Required SIL|SC//F1|||~2|//|P1|1oo1||3
    text: sheet "1" = chains
    twin: F1 = series(P1); require F1(sil = 2)
    says: struck_cell 1!D2 > F1

A slashed tag in a chain is a list
    {CHAIN}//F1|PT-1A/B|Radar|||3
    twin: F1 = series(PT-1A, PT-1B)
""")
def test_rows(case):
    check(case)


@cases(f"""
The logic solver parts the sensors from the final elements
    {CHAIN}//F1|B1|Barrier|||3//|L1|PLC|||3//|N1|Link|||3//|L2|PLC|||3//|R1|Relay|||3
    twin: F1 = series(B1, L1, N1, L2, R1)
    roles: B1 | L1, N1, L2 | R1

A sensor or a valve is no logic solver, whatever its name says
    {CHAIN}//F1|P1|SIS transmitter|||3//|B1|Barrier|||3//|L1|PLC|||3//|R1|Relay|||3//|V1|SIS valve|||3
    twin: F1 = series(P1, B1, L1, R1, V1)
    roles: P1, B1 | L1 | R1, V1

Without a logic solver, the last sensor and the first valve decide
    {CHAIN}//F1|P1|Probe|||3//|B1|Cable|||3//|P2|Transmitter|||3//|R1|Relay|||3//|S1|Solenoid|||3//|B2|Booster|||3
    //|V1|Valve|||3
    twin: F1 = series(P1, B1, P2, R1, S1, B2, V1)
    roles: P1, B1, P2 | | S1, B2, V1

Without a sensor or without a valve, the other rows get no role
    {CHAIN}//F1|R1|Relay|||3//|V1|Valve|||3//F2|P1|Radar|||3//|R2|Relay|||3//F3|V2|Valve|||3
    //F4|L1|PLC|||3//|R3|Relay|||3//F5|B1|Barrier|||3//|L1|PLC|||3
    twin: F1 = series(R1, V1); F2 = series(P1, R2); F3 = series(V2); F4 = series(L1, R3); F5 = series(B1, L1)
    roles: P1, B1 | L1 | V1, V2, R3
    says: missing_subsystem > F5

Rows that are not in the order of the signal get no roles
    {CHAIN}//F1|P1|Radar|||3//|L1|PLC|||3//|P2|Radar|||3//F2|V1|Valve|||3//|L1|PLC|||3//|V2|Valve|||3
    //F3|V3|Valve|||3//|P3|Radar|||3//F4|S1|Valve sensor|||3
    twin: F1 = series(P1, L1, P2); F2 = series(V1, L1, V2); F3 = series(V3, P3); F4 = series(S1)
    roles: | |

A stated role wins over the name, and places the other rows
    SIF|Subsystem|Tag|Device|Voting|SC//F1|Other|B1|Barrier||3//|Logic solver|R1|Solenoid driver||3//|Other|R2|Relay||3
    //F2|Sensor|P1|Radar||3//|Logic solver|R3|Relay||3//|Sensor|P2|Radar||3
    text: sheet "1" = chains
    twin: F1 = series(B1, R1, R2); F2 = series(P1, R3, P2)
    roles: B1, P1, P2 | R1, R3 | R2

A chain lacks a subsystem that most chains have, unless a role is not known
    {CHAIN}//F1|P1|Radar|||3//|V1|Valve|||3//F2|P1|Radar|||3//|V1|Valve|||3//F3|P1|Radar|||3//|V1|Valve|||3
    //F4|P1|Radar|||3//F5|P1|Radar|||3//|R1|Relay|||3
    twin: F1 = series(P1, V1); F2 = series(P1, V1); F3 = series(P1, V1); F4 = series(P1); F5 = series(P1, R1)
    says: missing_subsystem > F4

A chain without its logic solver has a finding although a role is not known
    {CHAIN}//F1|P1|Radar|||3//|L1|PLC|||3//F2|P1|Radar|||3//|L1|PLC|||3//F3|P1|Radar|||3//|R1|Relay|||3
    twin: F1 = series(P1, L1); F2 = series(P1, L1); F3 = series(P1, R1)
    says: missing_subsystem > F3
""")
def test_roles(case):
    check(case)


JOINED = "1oo2(series(P1, B1), series(P2, B2)"
BETAS = "both: default for sensor(beta = 5%); default for final_element(beta = 10%)"


@cases(f"""
Rows with the same vote, role and beta are one subsystem
    {WITH_ROLES}//F1|Sensor|P1, P2|1oo2|5%|3//|Sensor|B1, B2|1oo2||3//|Sensor|C1, C2|1oo2|5%|3
    twin: F1 = 1oo2(series(P1, B1, C1), series(P2, B2, C2), beta = 5%)

Another vote, role or beta starts another subsystem
    {WITH_ROLES}//F1|Sensor|P1, P2|1oo2||3//|Sensor|B1, B2|1oo2|5%|3//|Sensor|C1, C2|1oo2|2%|3
    //|Sensor|D1, D2|2oo2|2%|3//|Final element|V1, V2|2oo2|2%|3
    twin: F1 = series({JOINED}, beta = 5%), 1oo2(C1, C2, beta = 2%), 2oo2(D1, D2, beta = 2%), 2oo2(V1, V2, beta = 2%))

Another group starts another subsystem
    SIF|Subsystem|Group|Tag|Voting|SC//F1|Sensor|A|P1, P2|1oo2|3//|Sensor||B1, B2|1oo2|3//|Sensor|B|C1, C2|1oo2|3
    text: sheet "1" = chains
    twin: F1 = series({JOINED}), 1oo2(C1, C2))

A row without a role joins the vote, takes the highest beta and has a finding
    {CHAIN}//F1|P1, P2|Radar|1oo2|2%|3//|B1, B2|Relay|1oo2|5%|3//|C1, C2|Cable|1oo2|3%|3
    twin: F1 = 1oo2(series(P1, B1, C1), series(P2, B2, C2), beta = 5%)
    says: role_not_known 1!B3 1!B4 > F1

A row without a role does not join sensors to final elements
    {CHAIN}//F1|P1, P2|Radar|1oo2||3//|B1, B2|Relay|1oo2||3//|V1, V2|Valve|1oo2||3
    twin: F1 = series({JOINED}), 1oo2(V1, V2))
    says: role_not_known 1!B3 > F1

A row without a role and without a beta takes the highest beta of any role
    {CHAIN}//F1|P1, P2|Relay|1oo2|2%|3//|B1, B2|Cable|1oo2||3//F2|R1, R2|Relay|1oo2|2%|3//F3|V1, V2|Valve|1oo2|2%|3
    //F4|C1, C2|Relay|1oo2|20%|3//|D1, D2|Cable|1oo2||3
    {BETAS}
    twin: F1 = {JOINED}, beta = 10%); F2 = 1oo2(R1, R2, beta = 2%); F3 = 1oo2(V1, V2, beta = 2%)
    twin: F4 = 1oo2(series(C1, D1), series(C2, D2), beta = 20%)
    says: role_not_known 1!B2 1!B3 1!B4 1!B6 1!B7 > F1 F2 F4

The plain default may be the highest beta
    {CHAIN}//F1|R1, R2|Relay|1oo2||3
    {BETAS}; default(beta = 15%)
    twin: F1 = 1oo2(R1, R2, beta = 15%)
    says: role_not_known 1!B2 > F1

A single row needs no role if no beta depends on the role
    {CHAIN}//F1|R1, R2|Relay|1oo2||3
    twin: F1 = 1oo2(R1, R2)

The channels pass a 1oo1 row of their own role, which they share
    {WITH_ROLES}//F1|Sensor|P1, P2|1oo2||3//|Sensor|U1|1oo1||3//|Sensor|U2|1oo1||3//|Sensor|B1, B2|1oo2||3
    //|Sensor|C1, C2|1oo2||3
    text: read "U2" as shared
    twin: F1 = series(1oo2(series(P1, B1, C1), series(P2, B2, C2)), U1, U2)
    says: shared_item 1!C3 > F1

The channels do not pass a row of another role
    {WITH_ROLES}//F1|Sensor|P1, P2|1oo2||3//|Sensor|U1|1oo1||3//|Logic solver|L1|1oo1||3//|Sensor|B1, B2|1oo2||3
    twin: F1 = series(1oo2(P1, P2), U1, L1, 1oo2(B1, B2))

The channels do not pass a row if no role is known
    {CHAIN}//F1|P1, P2|Relay|1oo2||3//|U1|Fuse|1oo1||3//|B1, B2|Cable|1oo2||3
    twin: F1 = series(1oo2(P1, P2), U1, 1oo2(B1, B2))

A single tag among rows of several tags is shared, unless the map says channels
    {WITH_ROLES}//F1|Sensor|P1, P2|1oo2|5%|3//|Sensor|U1|1oo2|5%|3//|Sensor|Q1, Q2|1oo2||3//|Sensor|B1|1oo2||3
    text: read "B1" as channels
    twin: F1 = series(1oo2(series(P1, Q1, "B1 A"), series(P2, Q2, "B1 B"), beta = 5%), U1)
    says: shared_item 1!C3 > F1

A single tag among general names stands for like channels, unless the map says shared
    {CHAIN}//F1|P1|Radar|1oo2||3//|U1|Probe|1oo2||3//|Sensor||1oo2||3//F2|P2|Radar|1oo2|5%|3//F3|U1|Probe|1oo2||3
    text: read "U1" as shared
    twin: F1 = series(1oo2(series("P1 A", "F1 Sensor A"), series("P1 B", "F1 Sensor B")), U1)
    twin: F2 = 1oo2("P2 A", "P2 B", beta = 5%); F3 = series(U1)
    says: like_channels 1!B2 1!B5 > F1 F2

As many like rows as the vote has channels are those channels
    {CHAIN}//F1|P1|Radar|1oo2||3//|P2|Radar|1oo2||3//|B1|Probe|1oo2||3//|B2|Probe|1oo2||3
    twin: F1 = {JOINED})

Like rows that are too many for the vote are shared
    {CHAIN}//{PAIR}//|B1|Probe|1oo2||3//|B2|Probe|1oo2||3//|B3|Probe|1oo2||3
    twin: F1 = series(1oo2(P1, P2), B1, B2, B3)
    says: shared_item 1!B3 1!B4 1!B5 > F1

Two like rows of two tags are parts of two channels
    {CHAIN}//{PAIR}//|B1, B2|Transmitter|1oo2||3
    twin: F1 = {JOINED})

A row whose tags do not fit the vote is refused
    {CHAIN}//{PAIR}//|B1, B2, B3|Probe|1oo2||3
    refused: wrong_number_of_children 1!D3

Logic in one cell does not stand for like channels
    {CHAIN}//F1|(P1 or P2)|Radar|1oo3||3
    refused: wrong_number_of_children 1!D2

The channels may pass shared rows twice, and a later row of another role ends the vote
    {WITH_ROLES}//F1|Logic solver|L1|1oo1||3//|Final element|P1, P2|1oo2||3//|Final element|U1|1oo1||3
    //|Final element|B1, B2|1oo2||3//|Final element|U2|1oo1||3//|Final element|C1, C2|1oo2||3
    twin: F1 = series(L1, 1oo2(series(P1, B1, C1), series(P2, B2, C2)), U1, U2)
    says: shared_item 1!C4 1!C6 > F1

The channels may pass a shared row, and then take a row without a role
    {CHAIN}//{PAIR}//|U1|Probe|1oo1||3//|B1, B2|Probe|1oo2||3//|C1, C2|Cable|1oo2||3
    twin: F1 = series(1oo2(series(P1, B1, C1), series(P2, B2, C2)), U1)
    says: shared_item 1!B3 > F1; role_not_known 1!B5 > F1
""")
def test_votes(case):
    check(case)
