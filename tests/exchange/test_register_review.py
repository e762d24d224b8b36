"""The review leaves open exactly the cells that may bear on a figure, and reaches exactly the functions concerned.

Each case has its sheets, its findings, and perhaps a map. ``surveying`` explains how both are written.
"""

import pytest

from tests.exchange.surveying import (
    DEVICES,
    SIFS,
    TAGS,
    expected,
    on_devices,
    on_functions,
    on_tags,
    outcome,
    states,
    survey,
    with_column,
)

THREE_SIFS = f"{SIFS}//F3|PT-2|PLC-1|XV-2|1"
BASIS = "Parameter|Value//MTTR|8 h"
CHANNELS = (
    "SIF|SIL|Subsystem|Tag|Voting|Model|TI (y)//F1|1|Sensor|PT-1|1oo1|P|1//F1|1|Final element|XV-1|1oo1|V|1//"
    "F2|1|Sensor|PT-2|1oo1|P|1//F2|1|Final element|XV-2|1oo1|V|1"
)
PIPES = {
    "SIFs": SIFS.replace("XV-1", "isolate(tank, drum)").replace("XV-2", "none"),
    "Pipes": "From|To|Valves//tank|tee|XV-1//tee|drum|",
}
FORM = "SIF: F3//SIL: 1//Tag|Voting|DU (FIT)|TI (y)//PT-3|1oo1|100|1//XV-3|1oo1|900|1"


def on_channels(*cells):
    """Column H of a table that gives both the tags and the functions."""
    return {"Tags": None, "SIFs": with_column(CHANNELS, *cells)}


def under_functions(rows):
    """Further rows from row 4."""
    return {"SIFs": f"{SIFS}//{rows}"}


def under_tags(rows):
    """Further rows from row 7."""
    return {"Tags": f"{TAGS}//{rows}"}


def unread(text):
    return {"Other": text}


COLUMNS = {
    "an unread column reaches its filled rows": (on_tags("Odd", "x"), "unread_column Tags:D1,D2 F1"),
    "an unread column of dashes is a remark": (on_tags("Odd", "-", "n/a"), ""),
    "an empty column with an unknown heading is a remark": (on_tags("Odd"), ""),
    "a column that repeats the tag is a remark": (on_tags("Odd", "PT-1", "PT-2"), ""),
    "a column that repeats the function of a channel is a remark": (on_channels("Odd", "F1", "XV-1"), ""),
    "a tag in an unread column of tags is reached too": (on_tags("Odd", "XV-2"), "unread_column Tags:D1,D2 F1 F2"),
    "and so beside channels": (on_channels("Odd", "XV-2"), "unread_column SIFs:H1,H2 F1 F2"),
    "but not on a sheet of functions": (on_functions("Odd", "XV-2"), "unread_column SIFs:F1,F2 F1"),
    "a default that repeats its name is open": (
        {"Basis": with_column(BASIS, "Odd", "MTTR")},
        "unread_column Basis:C1,C2 F1 F2",
    ),
    "a type that no tag has reaches nothing": (on_devices("Odd", "", "", "x"), "unread_column Devices:D1,D4"),
    "a type reaches the tags that have it as a part": (
        on_devices("Odd", "", "", "x") | {"Tags": TAGS.replace("XV-2|V", "XV-2|Both")},
        "unread_column Devices:D1,D4 F2",
        "type Both = series(Body: V, Coil: S)",
    ),
    "a required block inside a function is a function": (
        on_tags("Odd", "x"),
        "unread_column Tags:D1,D2 F1 Outer",
        "Outer = series(F1, XV-2)\nrequire Outer(sil = 1)",
    ),
    "a type reaches its tags": (
        on_devices("Odd", "", "", "x") | {"Tags": TAGS.replace("XV-2|V", "XV-2|S")},
        "unread_column Devices:D1,D4 F2",
    ),
    "a pipe reaches the functions of its valves": (
        PIPES | {"Pipes": with_column(PIPES["Pipes"], "Odd", "x")},
        "unread_column Pipes:D1,D2 F1; missing_subsystem F2",
    ),
    "a pipe without a valve reaches every function": (
        PIPES | {"Pipes": with_column(PIPES["Pipes"], "Odd", "x", "x")},
        "unread_column Pipes:D1,D2,D3 F1 F2; missing_subsystem F2",
    ),
    "a unit beside an empty value is used": (
        {"Tags": with_column(TAGS, "Service|MRT|Unit", "|8|h", "||h")},
        "",
    ),
    "a unit that follows no value is open": (
        {"Tags": with_column(with_column(TAGS, "Service", "Inlet"), "Unit", "h")},
        "unread_column Tags:E1,E2 F1",
        'column "Unit" = unit',
    ),
    "a unit is a remark on a sheet without values": (
        {"Tags": "Tag|Model|Unit//PT-1/2|P|Boiler//XV-1/2|V|Boiler//PLC-1|L|Boiler"},
        "",
        'default(proof_test = 1 y)\ncolumn "Unit" = unit',
    ),
    "an unused unit beside channels": (on_channels("Service|MRT|Unit", "|8|h", "||h"), ""),
    "a value that only a vote can take is open": (on_tags("Beta", "5%"), "unread_column Tags:D1,D2 F1"),
    "and so on a sheet with no other value": (
        {"More": "Tag|Model|Beta//XV-1|V|5%"},
        "unread_column More:C1,C2 F1",
    ),
    "the unit of a default that is a choice is used": ({"Basis": "Parameter|Value|Unit//Demand mode|Low|mode"}, ""),
}

RESULTS = "SIF|Sensors|Logic solver|Final elements|{}//F1|PT-1|PLC-1|XV-1|{}"
HEADINGS = {
    "unknown words in a heading reach its filled rows": (
        on_tags("MTTR offshore (h)", "8"),
        "loose_heading Tags:D1 F1",
    ),
    "unknown words over an empty column do no harm": (on_tags("MTTR offshore (h)"), ""),
    "the map settles unknown words": (on_tags("SC (pending)", "3"), "", 'column "SC (pending)" = sc'),
    "one unknown word in brackets is enough": (on_tags("SC (IEC foo)", "3"), "loose_heading Tags:D1 F1"),
    "known words and numbers in brackets": (on_tags("SC (IEC 61508)", "3"), ""),
    "three letters in brackets": (on_tags("SC (xyz)", "3"), "loose_heading Tags:D1 F1"),
    "a title in two rows": (
        {"Tags": "Tag|Model|TI (y)|SC (pending)//^|^|^|^//" + with_column(TAGS, "", "3").partition("//")[2]},
        "loose_heading Tags:D1 F1",
    ),
    "two letters in brackets": (on_tags("SC (xy)", "3"), ""),
    "a result in brackets": (on_tags("SC (achieved)", "3"), "loose_heading Tags:D1 F1"),
    "a plain PFD beside a named target": (
        {"SIFs": RESULTS.format("Target SIL|PFD", "1|0.05")},
        "target_or_result SIFs:F1 F1",
    ),
    "a plain PFH beside a named target": (
        {"SIFs": RESULTS.format("Target SIL|PFH (/h)", "1|1e-6")},
        "target_or_result SIFs:F1 F1",
    ),
    "a plain PFD beside a plain target": ({"SIFs": RESULTS.format("SIL|PFD", "1|0.05")}, ""),
    "a named PFD beside a named target": ({"SIFs": RESULTS.format("Target SIL|Target PFD", "1|0.05")}, ""),
    "a plain PFD beside its result": ({"SIFs": RESULTS.format("Target SIL|PFD|Achieved PFD", "1|0.05|0.005")}, ""),
    "a plain RRF beside a named target": ({"SIFs": RESULTS.format("Target SIL|RRF", "1|20")}, ""),
    "a plain RRF beside a named target and a result": (
        {"SIFs": RESULTS.format("Target SIL|RRF|Achieved PFD", "1|20|0.005")},
        "target_or_result SIFs:F1 F1",
    ),
    "a plain RRF beside its result": ({"SIFs": RESULTS.format("Target SIL|RRF|Achieved RRF", "1|20|200")}, ""),
    "a plain RRF beside a plain target and a result": (
        {"SIFs": RESULTS.format("SIL|RRF|Achieved PFD", "1|20|0.005")},
        "",
    ),
    "a longest interval where no column gives the interval": (
        {"Tags": "Tag|Model|Max TI (y)//PT-1|P|2//PT-2|P|//XV-1/2|V|//PLC-1|L|"},
        "interval_as_limit Tags:C2 F1",
        "default(proof_test = 1 y)",
    ),
    "a longest interval that the map confirms": (
        {"Tags": TAGS.replace("TI", "Max TI")},
        "",
        'default(proof_test = 1 y)\ncolumn "Max TI" = max_proof_test',
    ),
    "a longest interval under the name of its parameter": (
        {"Tags": TAGS.replace("TI", "max_proof_test")},
        "",
        "default(proof_test = 1 y)",
    ),
    "an empty column of longest intervals": (
        {"Tags": TAGS.replace("TI", "Max TI").replace("|1", "|")},
        "",
        "default(proof_test = 1 y)",
    ),
    "a longest interval beside the interval": (on_tags("Max TI (y)", "2"), ""),
}


def grouped(group, first=""):
    """A group in row 1 over the columns D and E, which are filled for PT-1 alone."""
    return {"Tags": f"{first}|||{group}|<//" + with_column(with_column(TAGS, "SC", "3"), "HFT", "0")}


GROUPS = {
    "an unknown group reaches the rows that fill its columns": (grouped("Obscure"), "loose_heading Tags:D1 F1"),
    "a merged group beside a title": (grouped("Obscure", "Unit 10"), "loose_heading Tags:D1 F1"),
    "one unknown word in a group is enough": (grouped("General obscure"), "loose_heading Tags:D1 F1"),
    "another merged cell does not matter": (
        {"Tags": grouped("Obscure", "Unit 10")["Tags"].replace("PT-2|P", "PT-2|^")},
        "loose_heading Tags:D1 F1",
    ),
    "a title is no group": ({"Tags": f"Obscure list|Old//{TAGS}"}, ""),
    "one group over all columns": ({"More": "Obscure|<//Tag|SC//XV-1|3"}, ""),
    "a group with a unit": ({"Tags": "|||General (hours)|<//" + with_column(TAGS, "MTTR|MRT", "8|8")}, ""),
    "a group of known words": (grouped("Reliability details 2"), ""),
    "a group of remarks": (grouped("Datasheet (LOPA)"), ""),
    "a group of eight known words": (grouped("general " * 7 + "details"), ""),
    "nine words are prose": (grouped("general " * 8 + "details"), "loose_heading Tags:D1 F1"),
    "the map explains each column of a group": (grouped("Obscure"), "", 'column "SC" = sc\ncolumn "HFT" = hft'),
    "an unknown group over remarks": ({"Tags": "|||Obscure|<//" + with_column(TAGS, "Service|Maker", "Inlet|N")}, ""),
    "an unknown group reaches the tags in its columns": (
        {"Tags": "|||Obscure|<//" + with_column(TAGS, "Part of|Service", "XV-2|Inlet")},
        "loose_heading Tags:D1 F1 F2; part_without_tag F1",
    ),
}

UNSEEN = {
    "a hidden row": ({"Tags": TAGS.replace("XV-2", "[hidden row]XV-2")}, "hidden_rows Tags:A5,B5,C5 F2"),
    "a hidden row of remarks": (under_tags("[hidden row]Valves"), ""),
    "a hidden sheet reaches its own rows": (
        {"More": "[hidden sheet]Tag|SC//XV-1|3"},
        "hidden_rows More F1",
    ),
    "a hidden column reaches every row, by its heading": (
        on_tags("[hidden column]SC", "3"),
        "hidden_rows Tags:D1,D2 F1 F2",
    ),
    "a hidden column that the map ignores": (on_tags("[hidden column]SC", "3"), "", 'column "SC" = ignore'),
    "a hidden column that is not read": (
        on_tags("[hidden column]Odd", "x"),
        "hidden_rows Tags:D1,D2 F1 F2; unread_column Tags:D1,D2 F1",
    ),
    "all rows are hidden": ({"More": "Tag|SC//[hidden row]XV-1|3"}, "hidden_rows More:A2,B2 F1"),
    "a value under a merged cell in an empty column": (
        on_tags("Service|SC", "Inlet|<3"),
        "merged_cell Tags:D2 F1; untrusted_cell Tags:E2 F1",
    ),
    "a dash under a merged cell in a column that is not read": (on_tags("Service|Odd", "Inlet|<-"), ""),
    "a footnote on a value": ({"Tags": TAGS.replace("XV-2|V|1", "XV-2|V|1ᵃ")}, "untrusted_cell Tags:C5 F2"),
    "a footnote on a remark": (on_tags("Service", "Inletᵃ"), ""),
    "a value under a merged cell": ({"Tags": TAGS.replace("PT-2|P|1", "PT-2|P|^4")}, "untrusted_cell Tags:C3 F2"),
    "a remark under a merged cell": (on_tags("Service", "Inlet", "^Outlet"), ""),
    "a value under a merged title": (under_tags("|||Valves|<old"), ""),
    "a cell that is merged over a used column": (on_tags("SC|HFT", "2|<"), "merged_cell Tags:D2 F1"),
    "a cell that is merged over two rows": (
        on_tags("SC|HFT", "|", "|", "2|<", "|^"),
        "merged_cell Tags:D4,D5 F1 F2",
    ),
    "a dash that is merged over a used column": (on_tags("SC|HFT", "-|<"), ""),
    "a none that is merged over a used column": (on_tags("PST (y)|HFT", "none|<"), ""),
    "a cell that is merged over a remark": (on_tags("SC|Service|HFT", "2|<|0"), ""),
    "a lost part may belong to any tag": (on_tags("Service|Part of", "Inlet|<"), "merged_cell Tags:D2 F1 F2"),
    "a struck cell": ({"Tags": TAGS.replace("XV-2|V|1", "XV-2|V|~1")}, "struck_cell Tags:C5 F2"),
    "a struck row that is used is one finding": (
        {"Tags": TAGS.replace("XV-2|V|1", "~XV-2|~V|~1")},
        "struck_row_used Tags:A5 F2",
    ),
    "a skipped row that is used is one finding": (
        on_tags("Status", "Void"),
        "struck_row_used Tags:A2 F1",
        'skip "Status" = "Void"',
    ),
}

REMARKS = {
    "a status in a sentence of a comment": (on_tags("Comment", "Now spare"), "doubtful_status Tags:D2 F1"),
    "a status in a sentence of a status": (on_tags("State", "Now spare"), "doubtful_status Tags:D2 F1"),
    "a status alone under any remark": (on_tags("Service", "Spare"), "doubtful_status Tags:D2 F1"),
    "a status in a sentence of a service": (on_tags("Service", "Spare pump inlet"), ""),
    "a struck status": (on_tags("Comment", "~Spare"), ""),
    "the map calls the column a remark": (on_tags("Comment", "Spare"), "", 'column "Comment" = remark'),
    "the map calls the column a status": (
        on_tags("Odd", "Spare"),
        "doubtful_status Tags:D2 F1",
        'column "Odd" = status',
    ),
    "a status in the name of a function": (
        {"SIFs": SIFS.replace("F2", "F2 future")},
        "doubtful_status SIFs:A3 F2 future",
    ),
    "another interval in a comment": (on_tags("Comment", "Tested every 4 years"), "stray_value Tags:D2 F1"),
    "the row's own interval in a comment": (on_tags("Comment", "Tested every 1 year"), ""),
    "an interval in a service": (on_tags("Service", "Tank for 4 years"), ""),
    "a SIL in a comment on a device": (on_tags("Comment", "Certified SIL 3"), ""),
    "a SIL in a comment on a function": (on_functions("Comment", "Now SIL 3"), "stray_value SIFs:F2 F1"),
    "a mode in a comment": (on_functions("Comment", "High demand"), "remark_states_mode SIFs:F2 F1"),
    "a struck mode": (on_functions("Comment", "~High demand"), ""),
    "a mode that the map calls a remark": (on_functions("Comment", "High demand"), "", 'column "Comment" = remark'),
    "a mode under a service that the map names": (
        on_tags("Odd", "Energise to trip"),
        "remark_states_mode Tags:D2 F1",
        'column "Odd" = service',
    ),
    "a lone time is an unread figure": (on_tags("Comment", "4 years"), "unread_column Tags:D2 F1"),
    "a time under a heading of figures": (on_tags("Closing time", "4 min"), ""),
    "a lone time under a service": (on_tags("Service", "4 years"), ""),
    "one letter is no sure unit": (on_tags("Location", "4 h"), ""),
    "two letters are a unit": (on_tags("Location", "4 yr"), "unread_column Tags:D2 F1"),
    "a figure with another unit": (on_tags("Location", "4 metres"), ""),
    "a comment names a tag of another function": (on_tags("Comment", "See XV-2"), "remark_names_tag Tags:D2 F1"),
    "a comment names a tag of the same function": (on_tags("Comment", "See XV-1"), ""),
    "one foreign tag is enough": (on_tags("Comment", "See XV-1 and XV-2"), "remark_names_tag Tags:D2 F1"),
    "a short form names its tags": (on_tags("Comment", "See XV-1/2"), "remark_names_tag Tags:D2 F1"),
    "a comment names another function": (on_functions("Comment", "As F2"), ""),
    "a service mentions a tag": (on_tags("Service", "Drum, upstream of XV-2"), ""),
    "a service is only a tag": (on_tags("Service", "XV-2"), "remark_names_tag Tags:D2 F1"),
    "a row that is in no function may be a part": (
        {"Tags": with_column(f"{TAGS}//XY-2|S|1", "Comment", *[""] * 5, "Drives XV-2")},
        "remark_names_tag Tags:D7 F2",
    ),
    "a type that is in no function is no part": (on_devices("Comment", "", "", "Drives XV-2"), ""),
    "a comment on a default names a tag": (
        {"Basis": with_column(BASIS, "Comment", "See XV-2")},
        "remark_names_tag Basis:C2 F1 F2",
    ),
    "a comment on a default names a function": ({"Basis": with_column(BASIS, "Comment", "See F2")}, ""),
    "a tag is in the function that it names": (on_tags("SIF", "F1", "F2", "F1", "F2", "F1, F2"), ""),
    "a tag is not in the function that it names": (on_tags("SIF", "F2"), "remark_names_tag Tags:D2 F2"),
    "a name without a digit counts only alone": (
        {"Tags": with_column(TAGS.replace("XV-2", "Vent"), "Comment", "Near the Vent 2", "", "Vent")}
        | {"SIFs": SIFS.replace("XV-2", "Vent")},
        "remark_names_tag Tags:D4 F1",
    ),
}

NOTES = {
    "words in two columns of data": (
        {"More": "Tag|SC|HFT//XV-1|3|0//|see|study|here"},
        "unread_row More:B3,C3,D3 F1 F2",
    ),
    "words in one column of data": ({"More": "Tag|SC|HFT//XV-1|3|0//|see|-|here"}, ""),
    "words of which some are struck": ({"More": "Tag|SC|HFT//XV-1|3|0//|~see|study"}, ""),
    "words that the map explains": ({"More": "Tag|SC|HFT//XV-1|3|0//|see|study"}, "", 'read "see" as remark'),
    "words beneath the devices": ({"Devices": "Model|λDU (FIT)|SC//P|100//V|900//L|9//|see|study"}, ""),
    "a total of several columns": ({"More": "Tag|SC|HFT//XV-1|3|0//Total|3|0"}, ""),
    "a total beneath the defaults": ({"Basis": "Parameter|Value|Odd//MTTR|8 h//Total||3"}, ""),
    "a unit in a note beside channels": (
        {"Tags": None, "SIFs": "Test intervals are in years////" + CHANNELS.replace("TI (y)", "TI")},
        "",
    ),
    "a default in one cell beside a label": ({"SIFs": f"Project: 4 years////{SIFS}"}, "stray_value SIFs:A1 F1 F2"),
    "a number in one cell with its label": ({"SIFs": f"Factor: 3////{SIFS}"}, ""),
    "a title above some rows": ({"SIFs": SIFS.replace("F2", "Utilities//F2")}, ""),
    "a status beside a title": ({"SIFs": SIFS.replace("F2", "Utilities|||||Future//F2")}, ""),
    "a title": (under_functions("Fuel gas system"), ""),
    "a time in a note": (under_functions("Tested every 4 years"), "stray_value SIFs:A4 F1 F2"),
    "a struck note": (under_functions("~Tested every 4 years"), ""),
    "a default in two cells": ({"SIFs": f"MTTR:|8 h////{SIFS}"}, "stray_value SIFs:A1,B1 F1 F2"),
    "a default that the map reads": (under_functions("MTTR: 8 h"), "", 'read notes on "SIFs"'),
    "a default that holds in any case": (under_functions("Demand mode: low"), ""),
    "high demand": (under_functions("Demand mode: high"), "stray_value SIFs:A4 F1 F2"),
    "a parameter without a figure": (under_functions("MTTR: to follow"), "stray_value SIFs:A4 F1 F2"),
    "a number after an unknown label": ({"SIFs": f"Factor:|3////{SIFS}"}, "stray_value SIFs:A1,B1 F1 F2"),
    "a word after an unknown label": ({"SIFs": f"Factor:|none////{SIFS}"}, ""),
    "a number after the label of a remark": ({"SIFs": f"Project:|3////{SIFS}"}, ""),
    "a number after the label of a number": ({"SIFs": f"Job no:|3////{SIFS}"}, ""),
    "a bare number above the headings": ({"SIFs": f"Unit|3////{SIFS}"}, ""),
    "a bare number that starts its row": (under_functions("3"), ""),
    "a bare number beneath the table": ({"Basis": f"{BASIS}//Later||3"}, "stray_value Basis:C3 F1 F2"),
    "a bare number beneath remarks": ({"Basis": "Parameter|Value|Remark//MTTR|8 h//Later||3"}, ""),
    "six words with a tag": (under_functions("The seat of XV-2 may leak"), "stray_value SIFs:A4 F2"),
    "five words with a tag are a title": (under_functions("The trips that close XV-2"), ""),
    "the first row is a title": ({"SIFs": f"All the trips that close XV-2////{SIFS}"}, ""),
    "a sentence that names only a function": (under_functions("See the old study of F2"), ""),
    "a tag that is in no function may bear on all": (
        under_functions("The coil XY-9 also drives XV-2") | under_tags("XY-9|S|1"),
        "stray_value SIFs:A4 F1 F2",
    ),
    "a status above some rows": ({"SIFs": SIFS.replace("F2", "Future work//F2")}, "stray_value SIFs:A3 F1 F2"),
    "a status of five words": (
        {"SIFs": SIFS.replace("F2", "Future work on the drum//F2")},
        "stray_value SIFs:A3 F1 F2",
    ),
    "a status in a long title": ({"SIFs": SIFS.replace("F2", "Future work on the old drum//F2")}, ""),
    "a status beneath all rows": (under_functions("Future"), ""),
    "a status above the headings": ({"SIFs": f"Future////{SIFS}"}, ""),
    "words among the tags": (under_functions("||and the relay"), "stray_value SIFs:C4 F2"),
    "words among the tags, after an empty row": (under_functions("//||and the relay"), ""),
    "the name of a subsystem among the tags": (under_functions("||Final elements"), ""),
    "words in the second column": (under_functions("|see the study"), ""),
    "words under a target": (under_functions("||||see the study"), ""),
    "a note on a form reaches its function": (
        {"SIFs": f"Tested every 4 years//{FORM}", "Form": FORM.replace("3", "4")},
        "stray_value SIFs:A1 F3",
    ),
    "a note among sections that name functions reaches all": (
        {"SIFs": "Every 4 years////No|Tag|Voting|Probability//F3//1|PT-3|1oo1|0.01//2|XV-3|1oo1|0.01"},
        "stray_value SIFs:A1 Extra F3",
        'column "section rows" on "SIFs" = function\nExtra = series(XV-1)',
    ),
    "a row of totals": (under_functions("Total||||2"), ""),
}

LIST = "Tag|DU (FIT)|TI (y)|PTC//PT-1|100|1|{}//PT-2|100|1|{}//XV-1|900|1|{}//XV-2|900|1|{}//PLC-1|9|1|{}"
NO_COVERAGE_ON_XV_2 = on_tags("PTC", "90%", "90%", "70%", "", "99%")
MISSION = "default(mission = 20 y)\n"
BLANKS = {
    "a blank coverage": (NO_COVERAGE_ON_XV_2, "blank_coverage Tags F2", MISSION),
    "a dash is no blank": (on_tags("PTC", "90%", "90%", "70%", "-", "99%"), "", MISSION),
    "half of the rows are not most": (on_functions("Demand mode", "Low"), ""),
    "three of five rows are most": (on_tags("MTTR (h)", "8", "", "8", "", "8"), "favourable_blank Tags F2"),
    "two of five rows are not": (on_tags("MTTR (h)", "8", "", "8"), ""),
    "a blank that is not favourable": (on_tags("SC", "3", "", "3", "", "3"), ""),
    "a default fills the blank": (NO_COVERAGE_ON_XV_2, "", MISSION + "default(proof_coverage = 60%)"),
    "a default for its role": (NO_COVERAGE_ON_XV_2, "", MISSION + "default for final_element(proof_coverage = 60%)"),
    "a default for its kind": (NO_COVERAGE_ON_XV_2, "", MISSION + 'default for "valve"(proof_coverage = 60%)'),
    "a default for another role leaves the blank": (
        NO_COVERAGE_ON_XV_2,
        "blank_coverage Tags F2",
        MISSION + "default for sensor(proof_coverage = 60%)",
    ),
    "a default for another kind leaves the blank": (
        NO_COVERAGE_ON_XV_2,
        "blank_coverage Tags F2",
        MISSION + 'default for "transmitter"(proof_coverage = 60%)',
    ),
    "its type fills the blank": (NO_COVERAGE_ON_XV_2 | on_devices("PTC", "", "60%"), "", MISSION),
    "a blank on a type": (on_devices("PTC", "90%", "", "90%", "99%"), "blank_coverage Devices F1 F2", MISSION),
    "a fixed probability needs no coverage": (
        {"Tags": with_column(LIST.format(*["90%"] * 5), "Probability").replace("XV-2|900|1|90%|", "XV-2||||0.01")},
        "",
        MISSION,
    ),
    "the PFD of a data sheet includes its coverage": (
        {"Tags": with_column(LIST.format(*["90%"] * 5), "PFD").replace("XV-2|900|1|90%|", "XV-2||1||0.01")},
        "",
        MISSION,
    ),
    "one part lacks the coverage": (
        {"Tags": NO_COVERAGE_ON_XV_2["Tags"].replace("XV-2|V", "XV-2|Both")} | on_devices("PTC", "", "60%"),
        "blank_coverage Tags F2",
        MISSION + "type Both = series(Body: V, Coil: S)",
    ),
    "each part has the coverage": (
        {"Tags": NO_COVERAGE_ON_XV_2["Tags"].replace("XV-2|V", "XV-2|Both")} | on_devices("PTC", "", "60%", "90%"),
        "",
        MISSION + "type Both = series(Body: V, Coil: S)",
    ),
    "a default for the kind of a tag reaches its parts": (
        on_tags("MTTR (h)|Device|Solenoid", "8", "8", "8", "|Damper|S", "8"),
        "",
        'default for "damper"(mttr = 24 h)',
    ),
    "a blank on a function reaches its devices": (
        {"SIFs": with_column(f"{SIFS}//F3|PT-3|PLC-1|XV-1|1", "MTTR (h)", "8", "8")} | under_tags("PT-3|P|1"),
        "favourable_blank SIFs F3",
    ),
    "a blank way to trip": ({"SIFs": with_column(THREE_SIFS, "Trip", "DTT", "", "ETT")}, "favourable_blank SIFs F2"),
    "one row of a function gives its demand mode": (on_channels("Demand mode", "Low", "Low", "Low"), ""),
    "parts are compared among the tags of one model": (on_tags("Solenoid", "S", "S", "", "", "S"), ""),
    "a blank part among the tags of one model": (
        {"Tags": with_column(f"{TAGS}//XV-3|V|1", "Solenoid", "", "", "S", "", "", "S")},
        "favourable_blank Tags F2",
    ),
    "a blank beside a column that the map makes": (
        on_tags("MTTR (h)|Comment", "8", "", "8|Piloted", "", "8"),
        "favourable_blank Tags F2",
        'read "Piloted" as part "S"',
    ),
    "each row of a function needs its own repair time": (
        {"SIFs": "SIF|Sensors|Final elements|MTTR (h)//F1|PT-1||8//F1||XV-1|//F2|PT-2|XV-2|8"},
        "favourable_blank SIFs F1",
    ),
    "a part that the map gives to some rows": (
        {"Tags": with_column(f"{TAGS}//XV-3|V|1", "Comment", "", "", "Piloted", "", "", "Piloted")},
        "",
        'read "Piloted" as part "S"',
    ),
}

FOR_VALVES = {"Basis": "Parameter|Value|Remark//MTTR|8 h|Ball valve only"}
KINDS = {
    "every device states its kind": (FOR_VALVES, ""),
    "a type states no kind": (
        FOR_VALVES | {"Devices": f"{DEVICES}//W||900", "Tags": TAGS.replace("XV-2|V", "XV-2|W")},
        "unread_default Basis F2",
    ),
    "a tag states its own kind": (
        FOR_VALVES | on_tags("Device", "", "", "", "Damper") | {"Devices": f"{DEVICES}//W||900"},
        "",
    ),
    "a type of parts has the kinds of its parts": (
        FOR_VALVES | {"Tags": TAGS.replace("XV-2|V", "XV-2|Both")},
        "",
        "type Both = series(Body: V, Coil: S)",
    ),
    "a fixed probability takes no repair time": (
        FOR_VALVES | {"Tags": with_column(TAGS, "Probability").replace("XV-2|V|1|", "XV-2|||0.01")},
        "",
    ),
    "a fixed probability takes a systematic capability": (
        {"Basis": "Parameter|Value|Remark//SC|2|Ball valve only"}
        | {"Tags": with_column(TAGS, "Probability").replace("XV-2|V|1|", "XV-2|||0.01")},
        "unread_default Basis F2",
    ),
}

SHEETS = {
    "words": (unread("Cover//North refinery|Utilities"), ""),
    "a figure": (unread("Thing|900"), "unread_sheet Other:A1,B1 F1 F2"),
    "a figure in the first column": (unread("900|Thing"), "unread_sheet Other:A1,B1 F1 F2"),
    "the numbers of the rows": (unread("1|Thing//2|Other thing"), ""),
    "a tag": (unread("Replace XV-2"), "unread_sheet Other:A1 F2"),
    "a function": (unread("F1"), "unread_sheet Other:A1 F1"),
    "a tag that is in no function": (unread("XY-9") | under_tags("XY-9|S|1"), "unread_sheet Other:A1 F1 F2"),
    "a time in a sentence": (unread("Cover//Test it every 4 years"), "unread_sheet Other:A1,A2 F1 F2"),
    "a labelled number": (unread("Project|4410"), ""),
    "a labelled time": (unread("Project|4y"), "unread_sheet Other:A1,B1 F1 F2"),
    "a number under a comment": (unread("Note|4410"), "unread_sheet Other:A1,B1 F1 F2"),
    "two numbers after a label": (unread("Project|4410|3"), "unread_sheet Other:A1,B1,C1 F1 F2"),
    "a column of revisions": (unread("Why|Rev//First|0//Second|B//Third|1.1"), ""),
    "an empty row ends the revisions": (unread("Why|Rev////Valve|3"), "unread_sheet Other:A1,B1,A3,B3 F1 F2"),
    "a word ends the revisions": (
        unread("Why|Rev//Test|Wear//Valve|3"),
        "unread_sheet Other:A1,B1,A2,B2,A3,B3 F1 F2",
    ),
    "a column of other numbers": (unread("Why|Item//Valve|3"), "unread_sheet Other:A1,B1,A2,B2 F1 F2"),
    "a date": (unread("Thing|[date]"), ""),
    "a truth value": (unread("Thing|[true]"), ""),
    "a corrected word": (unread("Thing|[new was old]"), ""),
    **{
        f"the figure {cell}": (unread(f"Thing|{cell}"), "unread_sheet Other:A1,B1 F1 F2")
        for cell in ("[duration]", "36:00", "[12 was 6]", "#REF!")
    },
    "our own instructions": (unread("How to fill in this workbook//XV-2|900"), ""),
    "the map ignores the sheet": (unread("XV-2|900"), "", 'sheet "Other" = ignore'),
}

CASES = {
    f"{subject}: {name}": case
    for subject, cases in {
        "columns": COLUMNS,
        "headings": HEADINGS,
        "groups": GROUPS,
        "unseen": UNSEEN,
        "remarks": REMARKS,
        "notes": NOTES,
        "blanks": BLANKS,
        "kinds": KINDS,
        "unread sheets": SHEETS,
    }.items()
    for name, case in cases.items()
}


@pytest.mark.parametrize("name", CASES)
def test_the_findings_of_a_register(name):
    sheets, findings, *statements = CASES[name]
    assert outcome(survey(sheets, *statements)) == expected(findings)


@pytest.mark.parametrize(
    ("sheets", "statements", "letters"),
    [
        (on_functions("Odd", "-", "F2"), "", "uuuuur uuuuur uuuuur"),
        (on_functions("Odd", "x"), "", "uuuuuo uuuuuo uuuuu"),
        (on_functions("RRF", "-", "20"), "", "uuuuuu uuuuuu uuuuuu"),
        (on_functions("Comment", "-", "Fine"), "", "uuuuur uuuuur uuuuur"),
        (on_functions("Odd", "-", "x"), 'column "Odd" = ignore', "uuuuui uuuuui uuuuui"),
        (on_functions("Odd", "x", "y"), 'read "x" as remark\nread "y" as ignore', "uuuuur uuuuur uuuuui"),
        (under_functions("~F3|~PT-1|~PLC-1|~XV-1|~1"), "", "uuuuu uuuuu uuuuu iiiii"),
        (under_functions("MTTR: 8 h//Title"), 'read notes on "SIFs"', "uuuuu uuuuu uuuuu u r"),
        (
            {"SIFs": "|||||General|<|Misc|<//" + with_column(SIFS, "RRF|Comment|Area|Node")},
            "",
            ".....u.r uuuuuurrr uuuuu uuuuu",
        ),
    ],
)
def test_each_cell_is_used_a_remark_or_ignored(sheets, statements, letters):
    found = survey(sheets, statements)
    assert states(found, "SIFs") == letters
    assert bool(found.sheets[-1].account.ignored) == ("i" in letters)


@pytest.mark.parametrize(
    ("sheets", "statements", "kind", "last_columns"),
    [
        (on_functions("Odd", "-", "x"), 'column "Odd" = ignore', "functions", [("F", "Odd", "ignored", "ignore", "")]),
        (
            on_functions("PFH (/h)|", "1e-6|x"),
            "",
            "functions",
            [("F", "PFH (/h)", "used", "pfh", "/h"), ("G", "column G", "open", "", "")],
        ),
        (
            on_channels("Area", "North"),
            "",
            "channels",
            [("G", "TI (y)", "used", "proof_test", "y"), ("H", "Area", "remark", "remark", "")],
        ),
        (on_channels(""), 'sheet "SIFs" = chains', "chains", [("G", "TI (y)", "used", "proof_test", "y")]),
        ({"SIFs": f"{SIFS}////Tag|SC//XV-1|3"}, "", "functions", [("E", "SIL", "used", "sil", "")]),
    ],
)
def test_the_account_of_a_sheet_says_what_each_column_gives(sheets, statements, kind, last_columns):
    sheet = survey(sheets, statements).sheets[-1]
    assert (sheet.account.kind, sheet.heading_row) == (kind, 1)
    assert list(sheet.account.columns[-len(last_columns) :]) == last_columns


@pytest.mark.parametrize(
    ("row", "code", "is_note"), [("~XV-3|~V|~1", "struck_row", False), ("Total||5", "total_row", True)]
)
def test_a_row_that_is_left_out_gets_a_warning(row, code, is_note):
    assert [notice.note for notice in survey(under_tags(row)).warnings if notice.code == code] == [is_note]


ADVICE = [
    (on_tags("Odd", "x"), "remark, ignore"),
    (on_tags("Odd", "7", "x"), "PARAMETER in UNIT, ignore"),
    (on_tags("Odd (h)", "7"), "PARAMETER, ignore"),
    (on_tags("Odd", "S", "x"), "part, ignore"),
    (on_tags("Odd", "XV-2, F1"), "part_of, part, needs, ignore"),
    (on_tags("Beta", "5%"), "ignore"),
    (on_devices("Odd", "S"), "remark, ignore"),
    (on_functions("Odd", "S"), "model, part, ignore"),
    (on_functions("Odd", "XV-2"), "sensors, logic_solver, final_elements, ignore"),
    (on_functions("Odd", "2oo3", "x"), "voting, ignore"),
    (on_functions("Odd", "DTT", "ETT"), "trip, remark, ignore"),
    (on_functions("Odd", "DTT", "Sensor"), "remark, ignore"),
    (on_functions("Odd", "Sensor", "Final element"), "subsystem, remark, ignore"),
    (on_functions("Odd", "High", "x"), "demand, remark, ignore"),
    (on_functions("IPL PFD", "0.1"), "ignore"),
    (on_functions("Sensor wear", "7"), "PARAMETER of sensors in UNIT, ignore"),
    (on_functions("Sensor SC", "3"), "sc of sensors, ignore"),
    (on_functions("Achieved wear", "7"), "PARAMETER in UNIT, ignore"),
    (on_channels("Odd", "High"), "demand, remark, ignore"),
]


@pytest.mark.parametrize(("sheets", "meanings"), ADVICE)
def test_an_unread_column_is_offered_the_meanings_that_fit_its_cells(sheets, meanings):
    (point,) = survey(sheets).open_points
    assert ", ".join(choice.partition(" = ")[2] for choice in point.choices) == meanings


@pytest.mark.parametrize(
    ("sheets", "first_choice", "is_sure"),
    [
        (on_functions("Status", "Deleted"), 'skip "Status" = "Deleted"', True),
        (on_functions("Status", "To be deleted"), 'skip "Status" = "To be deleted"', False),
        (on_functions("Comment", "Deleted"), 'skip "Comment" = "Deleted"', False),
        (on_functions("Status", "Hold"), 'read "Hold" in "Status" as remark', False),
        (on_tags("Comment", "Needs XV-2"), 'read "Needs XV-2" as needs "XV-2"', False),
        (on_tags("Comment", "See XV-2"), 'read "See XV-2" as remark', False),
        (on_functions("Comment", "Needs XV-2"), 'read "Needs XV-2" as remark', False),
        (under_functions("MTTR: 8 h"), 'read notes on "SIFs"', True),
        (under_functions("Every 4 years"), 'read "Every 4 years" as remark', False),
        (unread("Thing|Amount//Wear|7//Tear|8//Rust|9//MTTR|8 h//SC|3"), 'sheet "Other" = defaults', True),
        (unread("Thing|Amount//Wear|7//Tear|8//Rust|9//MTTR|8 h"), 'sheet "Other" = ignore', False),
        (unread("A|B|C//Wear|7//Tear|8//Rust|9//MTTR|8 h//SC|3"), 'sheet "Other" = defaults', True),
        (unread("A|B//Wear|7//Tear|8//Rust|9//MTTR offshore|8 h//SC|3"), 'sheet "Other" = ignore', False),
        (unread("A|B|C|D//Wear|7//Tear|8//Rust|9//MTTR|8 h//SC|3"), 'sheet "Other" = ignore', False),
    ],
)
def test_only_clear_evidence_makes_a_statement_sure(sheets, first_choice, is_sure):
    (point,) = survey(sheets).open_points
    assert (point.choices[0], point.is_sure) == (first_choice, is_sure)


@pytest.mark.parametrize(
    ("sheets", "types", "on_every_function"),
    [
        (on_devices("Odd", "", "", "x"), ("S",), False),
        (on_devices("MTTR (h)", "8", "", "8", "8"), ("V",), False),
        (on_tags("Odd", "x"), (), False),
        (
            under_functions("The seat of XV-2 may leak//The coil XY-9 also drives XV-2") | under_tags("XY-9|S|1"),
            (),
            True,
        ),
        (unread("Thing|900"), (), True),
    ],
)
def test_a_finding_says_what_it_would_reach_after_an_amendment(sheets, types, on_every_function):
    (doubt,) = survey(sheets).model.declarations.doubts
    assert (doubt.types, doubt.on_every_function) == (types, on_every_function)


@pytest.mark.parametrize(
    ("sheets", "ending"),
    [
        (on_tags("Odd", "x"), 'not read (D1, D2). Write either column "Odd" = remark or column "Odd" = ignore'),
        (on_tags("[hidden column]SC", "3"), "or delete it (sheet Tags, D1, D2)"),
        (on_tags("Comment", "See XV-2"), '(D2): "See XV-2". Write either read "See XV-2" as remark or'),
        (on_tags("Comment", "See XV-2", "See XV-1"), '(D2, D3): "See XV-2" and 1 more. Write'),
        (on_tags("MTTR (h)", "8", "", "8", "", "8"), "is taken as 0: PT-2, XV-2. Write"),
    ],
)
def test_one_warning_says_where_a_finding_is(sheets, ending):
    found = survey(sheets)
    (warning,) = [warning for warning in found.warnings if warning.code == found.open_points[0].code]
    assert ending in warning
