"""The sheets of pipes and of devices. The module ``cases`` explains how a case is written."""

from tests.exchange.sheets.cases import cases, check, load

PIPES = "From|To|Valves|Direction//a|b|V1|->"
SHUT = "text: F1 = isolate(a, b)"
SHUT_BY_V1 = "twin: pipe a -> b: V1\ntwin: F1 = isolate(a, b)"


@cases(f"""
A pipe without a direction passes flow both ways, and a reversed arrow swaps its ends
    From|To|Valves|Direction//a|c|V1|//c|d|V2|none//e|d|V3|<-//e|f|none|one way//f|b||both
    {SHUT}
    twin: pipe a -- c: V1
    twin: pipe c -- d: V2
    twin: pipe d -> e: V3
    twin: pipe e -> f
    twin: pipe f -- b
    twin: F1 = isolate(a, b)

Yes under One way makes a pipe one way
    From|To|Valves|One way//a|c|V1|yes//c|d|V2|no//b|d|V3|<-
    {SHUT}
    twin: pipe a -> c: V1
    twin: pipe c -- d: V2
    twin: pipe d -> b: V3
    twin: F1 = isolate(a, b)

Yes is no direction
    From|To|Valves|Direction//a|b|V1|yes
    {SHUT}
    refused: unknown_direction 1!D2

A valve cannot stand twice on a pipe
    From|To|Valves//a|b|V1, V1
    {SHUT}
    refused: valve_twice_on_pipe 1!C2

A row with valves needs both ends
    {PIPES}//a||V2|//|b|V3|
    {SHUT}
    refused: pipe_without_end 1!B3; pipe_without_end 1!A4

A row without ends is refused if any of its valves is declared
    {PIPES}//||V1, V9|
    Tag|SC//V1|3
    {SHUT}
    refused: pipe_without_end 1!A3

A junction alone may be a leak path of any function
    {PIPES}//drain|||//|vent||
    {SHUT}
    {SHUT_BY_V1}
    says: pipe_with_one_end 1!A3 1!B4 > F1

Titles and footnotes are no pipes
    {PIPES}//Main line|||//Notes:|||//FUEL|||//||see drawing|
    {SHUT}
    {SHUT_BY_V1}

A pipe that is struck through is left out, and so is the struck row of its valve
    {PIPES}//~a|~b|~V2|~->
    Tag|SC//V1|3//~V2|~3
    {SHUT}
    {SHUT_BY_V1}
    says: struck_row (row 3, V2 in row 3)

A pipe with one end struck through is read
    From|To|Valves|Direction//a|~b|V1|->
    {SHUT}
    {SHUT_BY_V1}
    says: struck_cell 1!B2 > F1

A struck valve that a pipe uses is read
    {PIPES}
    Tag|SC//~V1|~3
    {SHUT}
    {SHUT_BY_V1}
    says: struck_row_used 2!A2 > F1

A valve on a pipe stands for its whole channel
    {PIPES}
    Tag|Part of|SC//V1||3//S1|V1|3
    SIF|Sensors|Final elements//F1|V1|isolate(a, b)
    twin: pipe a -> b: "V1/all"
    twin: "V1/all" = series(V1, S1)
    twin: F1 = series("V1/all", isolate(a, b))
    roles: V1 | |
""")
def test_pipes(case):
    check(case)


DEVICES = "Model|λDU (FIT)//PX|100"
P1_OF_PX = "Tag|Model//P1|PX\ntext: F1 = series(P1)"
P1_AT_100 = "twin: P1: (lambda_du = 100 FIT)\ntwin: F1 = series(P1)"


@cases(f"""
Titles, totals and struck rows are no devices
    Model|λDU (FIT)//Transmitters|//PX|100//~PY|~50//Total|150
    {P1_OF_PX}
    {P1_AT_100}
    says: struck_row (PY in row 4); total_row (row 5)

A struck device gives way to a row with the same name
    Model|λDU (FIT)//~PX|~5//PX|100
    {P1_OF_PX}
    {P1_AT_100}
    says: struck_row (PX in row 2)

A struck device that a tag has is read
    Model|λDU (FIT)//~PX|~100
    {P1_OF_PX}
    {P1_AT_100}
    says: struck_row_used 1!A2 > F1

A device that only a struck tag has is left out with that tag
    {DEVICES}//~PY|~50
    Tag|Model//P1|PX//~P2|~PY
    text: F1 = series(P1)
    {P1_AT_100}
    says: struck_row

The device of a struck tag is read if the model uses that tag
    Model|λDU (FIT)//~PX|~100
    Tag|Model//~P1|~PX
    text: F1 = series(P1)
    {P1_AT_100}
    says: struck_row_used 1!A2 2!A2 > F1

A device in use is read although its name starts as a total does
    Model|λDU (FIT)//Total flow|100
    text: P1: "Total flow"
    text: F1 = series(P1)
    {P1_AT_100}

A device with data needs a name
    {DEVICES}//|50
    {P1_OF_PX}
    refused: row_without_model 1!A3

The description of a device is its kind, and c/w means with
    Model|Description|λDU (FIT)//PX|Valve c/w actuator|100
    {P1_OF_PX}
    twin: P1: (lambda_du = 100 FIT, kind = "Valve with actuator")
    twin: F1 = series(P1)

A column of kinds wins over the description
    Model|Device|Description|λDU (FIT)//PX|Radar|Tall tanks|100//PY|#REF!|Low tanks|50
    Tag|Model|Service//P1|PX|Inlet//P2|PY|Outlet
    text: F1 = series(P1, P2)
    twin: P1: (lambda_du = 100 FIT, kind = "Radar")
    twin: P2: (lambda_du = 50 FIT)
    twin: F1 = series(P1, P2)

A struck device is read if a sheet of functions names it
    Model|λDU (FIT)//~PX|~100//BV|900
    SIF|Sensors|Sensor model|Final elements|FE model//F1|P1|PX|V1|BV
    twin: P1: (lambda_du = 100 FIT); V1: (lambda_du = 900 FIT); F1 = series(P1, V1)
    says: struck_row_used 1!A2 > F1
""")
def test_devices(case):
    check(case)


def test_the_report_gets_the_details_of_devices_and_tags():
    declared = load(
        "Maker|Model|Device|λDU (FIT)|Data source//North|PX|Radar|100|Manual//|PY||50|",
        "Tag|Service|Model|λDU (FIT)//P1|Inlet|PX|//P2||Z 9|70",
        "Tag|Maker|Service|SC//P1|South|Other|3",
        text="F1 = series(P1, P2)\ndefault(proof_test = 1 y)",
    ).declarations
    assert declared.type_details == {"PX": {"maker": "North", "service": "Radar", "source": "Manual"}}
    assert declared.tag_details == {"P1": {"service": "Inlet", "maker": "South"}, "P2": {"model": "Z 9"}}
