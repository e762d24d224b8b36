"""Which row heads a table, which kind of sheet it is, and which meaning each of its columns is given.

Each case has its sheets, then perhaps a map, and then the tables that must be found. See ``sheet_layouts.described``.
"""

import pytest

from rbd.exchange.tables.formats import given_rows
from rbd.exchange.tables.layouts import closing_rows
from rbd.exchange.tables.layouts.classifying import layout_of
from rbd.exchange.tables.layouts.other_columns import family_of
from rbd.exchange.tables.layouts.references import types_in
from rbd.exchange.tables.release_1 import LIST_RULES
from tests.exchange.sheet_layouts import described, register_of, statements_of, table_of

DEVICES, AS_DEVICES = "Model|DU\nPX|1\nBV|1\nSV|1", "Devices: model|lambda_du"
TAGS, AS_TAGS = "Tag|TI\nP1|1", "Instruments: tag|proof_test"


def case(*sheets, told="", gives=(), statement="workbook"):
    return sheets, told, statement, [gives] if isinstance(gives, str) else list(gives)


def old_list(*sheets, **others):
    return case(*sheets, **others, statement="components")


HEADING_ROWS = {
    "the row with the most headings wins": case(
        "Tag|TI\n\nTag|TI|DU", gives="Instruments at 3: tag|proof_test|lambda_du"
    ),
    "of equal rows the first wins": case("Tag|TI\n\nTag|DU", gives=AS_TAGS),
    "a column of tags wins over a column of names": case("Name|TI\n\nTag|DU", gives="Instruments at 3: tag|lambda_du"),
    "one more heading wins over a column of tags": case(
        "Tag|TI\n\nName|DU|DD", gives="Instruments at 3: tag|lambda_du|lambda_dd"
    ),
    "the search ends at the first value": case(f"{TAGS}\nP2|2|\nTag|a|b|c|d|DU|DD", gives=f"{AS_TAGS}|-|-|-|-|-"),
    "a figure under a label does not end the search": case(
        "Tag|Model\nP1|5\nTag|DU|DD", gives=["Instruments at 3: tag|lambda_du|lambda_dd"]
    ),
    "a row with a figure needs two more headings": case(
        "Tag|Model\n\nTag|DU|DD|DR|5", gives="Instruments at 3: tag|lambda_du|lambda_dd|lambda_dr|-"
    ),
    "one more heading is not enough for a row with a figure": case(
        "Name|Type\n\nTag|DU|DD|5", gives="Instruments: tag|type|-|-"
    ),
    "the first heading row may hold a figure": case("Tag|TI|5\n\nTag|DU", gives=f"{AS_TAGS}|-"),
    "the headings may stand in row 100": case("x\n" * 99 + TAGS, gives="Instruments at 100: tag|proof_test"),
    "the headings may not stand in row 101": case("x\n" * 100 + TAGS),
    "a letter names a column without a title": case(
        "|TI\nP1|1", told='column "column A" = tag', gives="Instruments: tag|proof_test"
    ),
    "a letter may name an empty column": case(TAGS, told='column "column C" = mttr', gives=f"{AS_TAGS}|mttr"),
    "only the group tells repeated titles apart": case(
        "|Partial stroke|\nTag|Interval|Test coverage|Test coverage",
        told='column "x" = remark',
        gives="Instruments at 2: tag|pst|pst_coverage|-",
    ),
    "a single title keeps its meaning after a group": case(
        "|Partial stroke||Site\nTag|Interval|Test coverage|TI",
        gives="Instruments at 2: tag|pst|proof_coverage|proof_test",
    ),
}

KINDS = {
    "tags with a model are instruments": case("Tag|Model\nP1|PX", gives="Instruments: tag|model"),
    "tags with a parent are instruments": case("Tag|Part of\nP1|P2", gives="Instruments: tag|part_of"),
    "tags with only a kind and a role are no data": case("Tag|Kind|Role\nP1|Radar|Sensor"),
    "a name with a type is an instrument": case("Name|Type\nP1|PX", gives="Instruments: tag|type"),
    "a name in another language is an instrument": case("Naam|TI\nP1|1", gives=AS_TAGS),
    "an item is an instrument": case("Item|TI\nP1|1", gives=AS_TAGS),
    "a name with only a maker is no data": case("Name|Maker\nP1|North"),
    "two general names give no tag": case("Name|Item|TI\nP1|a|1"),
    "a number is no tag": case("No.|TI\n7|1"),
    "a model with data is a device": case(DEVICES, gives=AS_DEVICES),
    "a model without data is no device": case("Model|Maker\nPX|North"),
    "a type names the devices if no model does": case("Type|DU\nPX|1", gives=AS_DEVICES),
    "an ID beside a name is the model": case("Name|ID|DU\nRadar|R1|1", gives="Devices: remark|model|lambda_du"),
    "an ID does not replace the model": case(
        "Name|ID|Model|DU\nRadar|R1|PX|1", gives="Devices: remark|-|model|lambda_du"
    ),
    "an ID without data is no model": case("Name|ID|Maker\nRadar|R1|North", told='sheet "S" = devices'),
    "pipes need both ends and valves": case(
        "From|To|Tag|TI\na|b|X1|1", "From|Valves\na|X1", gives="Pipes: from|to|valves|-"
    ),
    "pipes need no other column": case("From|To|Valves\na|b|X1", gives="Pipes: from|to|valves"),
    "pipes win over instruments": case("From|To|Tag|TI|DU", gives="Pipes: from|to|valves|-|-"),
    "a subsystem makes functions": case("SIF|Sensors|Tag|TI|DU", gives="Functions: function|tags of sensors|tags|-|-"),
    "tags with a vote are functions": case("SIF|Tags|Voting\nF1|P1|1oo1", gives="Functions: function|tags|voting"),
    "tags with a criterion are functions": case("SIF|Tags|Trip\nF1|P1|DTT", gives="Functions: function|tags|trip"),
    "tags with data are instruments, although they have targets": case(
        "SIF|Tag|SIL|RRF|TI", gives="Instruments: function|tag|-|-|proof_test"
    ),
    "tags with a beta are functions if more headings say so": case(
        "SIF|Tags|Voting|Beta", gives="Functions: function|tags|voting|beta"
    ),
    "tags with a PFD are instruments if no function is named": case(
        "Tag|PFD|Parameter|Value|Item", gives="Instruments: tag|pfd|-|-|remark"
    ),
    "names with data may be functions": case(
        "Name|SIF|SIL|RRF|Voting|TI", gives="Functions: remark|function|sil|rrf|voting|-"
    ),
    "tags alone give no logic": case("SIF|Tags\nF1|P1"),
    "a vote alone gives no logic": case("SIF|Voting\nF1|1oo1"),
    "a target is enough": case("SIF|SIL\nF1|1", gives="Functions: function|sil"),
    "a result is enough": case("SIF|Achieved SIL\nF1|1", gives="Functions: function|stated_sil"),
    "a target needs a function": case("Name|SIL\nF1|1"),
    "an ID names the functions before a name does": case(
        "Name|ID|Sensors|Final elements|SIL", gives="Functions: remark|function|tags of sensors|tags of final|sil"
    ),
    "a plain tag names the functions before an ID does": case(
        "ID|Sensors|Final elements|Tag|Voting", gives="Functions: remark|tags of sensors|tags of final|function|voting"
    ),
    "a number may name the functions": case(
        "No.|Sensors|Final elements|SIL", gives="Functions: function|tags of sensors|tags of final|sil"
    ),
    "a guessed function needs two subsystems": case("ID|Sensors|SIL"),
    "a guessed function needs a vote or a target": case("ID|Sensors|Final elements"),
    "subsystems need a name for their function": case("Sensors|Final elements|SIL"),
    "names and values are defaults": case("Parameter|Value\nAuthor|North\nMTTR|8 h", gives="Defaults: parameter|value"),
    "a default may name its subsystem": case("Parameter|Value\nSensor TI|1 y", gives="Defaults: parameter|value"),
    "the map may explain a default": case(
        "Parameter|Value\nCycle|1 y", told='column "Cycle" = pst', gives="Defaults: parameter|value"
    ),
    "a cover is no sheet of defaults": case("Parameter|Value\nMaker|North"),
    "an empty sheet of defaults is read": case("Parameter|Value", gives="Defaults: parameter|value"),
    "a subsystem may have its own values": case(
        "Parameter|Sensors|Scope\nTI|1 y|all", gives="Defaults: parameter|value of sensors|applies_to"
    ),
    "defaults need no headings": case(
        "Basis\nMTTR|8|h\nTI|1|y\nAuthor|me", gives="Defaults at 0: parameter|value|unit"
    ),
    "more than half of the rows must be defaults": case("MTTR|8 h\nAuthor|me"),
    "defaults without headings start in column A": case("|MTTR|8 h\n|TI|1 y"),
    "defaults without headings may have 100 rows": case("SC|3\n" * 100, gives="Defaults at 0: parameter|value"),
    "defaults without headings may not have more": case("SC|3\n" * 101),
    "an old list is only instruments": old_list(TAGS, DEVICES, "SIF|SIL\nF1|1", "MTTR|8 h", gives=AS_TAGS),
}

STATED_KINDS = {
    "stated instruments need only tags": case(
        "Tag|Foo\nP1|x", told='sheet "S" = instruments', gives="Instruments: tag|-"
    ),
    "stated instruments need only names": case("Name\nP1", told='sheet "S" = instruments', gives="Instruments: tag"),
    "stated instruments are never devices": case(DEVICES, told='sheet "S" = instruments'),
    "stated devices need only models": case("Model\nPX", told='sheet "S" = devices', gives="Devices: model"),
    "the names of stated devices are models": case("Name|DU\nPX|1", told='sheet "S" = devices', gives=AS_DEVICES),
    "the tags of stated devices give way to models": case(
        "Tag|Model|DU\nP1|PX|1", told='sheet "S" = devices', gives="Devices: -|model|lambda_du"
    ),
    "stated functions need only names": case("Name|Foo", told='sheet "S" = functions', gives="Functions: function|-"),
    "stated functions keep their column": case(
        "Name|SIF", told='sheet "S" = functions', gives="Functions: remark|function"
    ),
    "stated functions need a name": case("Voting|SIL", told='sheet "S" = functions'),
    "stated defaults need no parameter": case(
        "Parameter|Value\nAuthor|me", told='sheet "S" = defaults', gives="Defaults: parameter|value"
    ),
    "stated defaults start at their first pair": case(
        "Basis\n|Cycle|1\n||x|y|z", told='sheet "S" = defaults', gives="Defaults at 0: -|parameter|value|unit|-"
    ),
    "stated defaults without a pair start in column A": case(
        "|Basis\n|none", told='sheet "S" = defaults', gives="Defaults at 0: parameter|value"
    ),
    "a stated worksheet may repeat its layers": case(
        "IEF (/y)|Description|Description|Alarm|PSV",
        told='sheet "S" = scenarios',
        gives="Scenarios: frequency in /y|description|description|layer|layer",
    ),
    "a stated matrix may have many effects": case(
        "Cause|X1|X2\nP1|X|X", told='sheet "S" = matrix', gives="Matrix: cause|effect|effect"
    ),
    "stated pipes are never defaults": case("MTTR|8 h", told='sheet "S" = pipes'),
    "stated results are no targets": case(
        "SIF|SIL|RRF|Target PFD|Achieved RRF",
        told='sheet "S" = results',
        gives="Functions: function|stated_sil|rrf|pfd|stated_rrf",
    ),
}

SEVERAL_TABLES = {
    "other headings start another table": case(
        f"{TAGS}\nModel|DU\nPX|1\nSIF|SIL\nF1|1",
        gives=[AS_TAGS, "Devices at 3: model|lambda_du", "Functions at 5: function|sil"],
    ),
    "the same headings do not": case(f"{TAGS}\n{TAGS}", gives=AS_TAGS),
    "the row under the headings does not": case("Tag|TI\nModel|DU\nP1|1", gives=AS_TAGS),
    "a row with a number does not": case(f"{TAGS}\nModel|DU|.5", gives=f"{AS_TAGS}|-"),
    "a row with a typed figure does not": case(f"{TAGS}\nModel|DU|5 h", gives=f"{AS_TAGS}|-"),
    "a row with a tag does not": case(f"{TAGS}\nModel|DU|XV-1", gives=f"{AS_TAGS}|-"),
    "one heading does not": case(f"{TAGS}\nTag\nP2", told='sheet "S" = instruments', gives=AS_TAGS),
    "half a row of headings does not": case(f"{TAGS}\nModel|DU|Agreed TI|foo", gives=f"{AS_TAGS}|-|-"),
    "most of a row of headings does": case(
        f"{TAGS}\nModel|||DU|foo", gives=[AS_TAGS, "Devices at 3: model|-|-|lambda_du|-"]
    ),
    "headings that make no table do not": case(f"{TAGS}\nMaker|Source\nP2|1", gives=AS_TAGS),
    "the table starts at the row that heads it": case(
        f"{TAGS}\nMaker|Source\nP2|1\nModel|DU\nPX|1", gives=[AS_TAGS, "Devices at 5: model|lambda_du"]
    ),
    "defaults without headings are one table": case(
        "MTTR|8 h\nTI|1 y\nSC|3\nMaker|Source", gives="Defaults at 0: parameter|value"
    ),
    "an old list is one table": old_list(f"{TAGS}\nTag|DU\nP2|1", gives=AS_TAGS),
}

TABLES_TOGETHER = {
    "names that other rows call a model are devices": case(
        "Model|Name|DU\nMark 2|PX|1",
        "Tag|Type\nP1|px",
        gives=["Devices: model_name|model|lambda_du", "Instruments: tag|type"],
    ),
    "names need no failure data to be devices": case(
        "Name|TI\nPX|1", "Tag|Model\nP1|PX", gives=["Devices: model|proof_test", "Instruments: tag|model"]
    ),
    "tags never become devices": case(
        "Tag|DU\nPX|1", "Tag|Model\nP1|PX", gives=["Instruments: tag|lambda_du", "Instruments: tag|model"]
    ),
    "stated instruments stay instruments": case(
        "Name|TI\nPX|1", "Tag|Model\nP1|PX", told='sheet "S" = instruments', gives=[AS_TAGS, "Instruments: tag|model"]
    ),
    "a sheet does not refer to itself": case("Name|Model|TI\nPX|PX|1", gives="Instruments: tag|model|proof_test"),
    "models with data are devices beside any list of tags": case(
        "Name|Model|DU\nRadar|PX|1", TAGS, "Name|TI\nP2|1", gives=["Devices: remark|model|lambda_du", AS_TAGS, AS_TAGS]
    ),
    "models with data are instruments beside a list of names": case(
        "Name|Model|DU\nP1|PX|1", "Name|TI\nP2|1", gives=["Instruments: tag|model|lambda_du", AS_TAGS]
    ),
    "models without failure data stay instruments": case(
        "Name|Model|TI\nP2|PX|1", TAGS, gives=["Instruments: tag|model|proof_test", AS_TAGS]
    ),
    "names without models stay instruments": case("Name|DU\nP2|1", TAGS, gives=["Instruments: tag|lambda_du", AS_TAGS]),
    "items with models are devices": case("Item|Model|DU\n1|PX|1", gives="Devices: remark|model|lambda_du"),
    "items with types are instruments": case("Item|Type|DU\nP1|PX|1", gives="Instruments: tag|kind|lambda_du"),
    "instruments with a function and a vote give the logic too": case(
        "SIF|Subsystem|Tag|Channel|Service|Model|PFD|Voting|Beta|SIL",
        gives=[
            "Instruments: function|-|tag|-|service|model|pfd|-|beta|-",
            "Functions: function|subsystem|tags|channel|-|-|-|voting|beta|sil",
        ],
    ),
    "a role is the subsystem of such rows": case(
        "SIF|Role|Tag|Voting|DU",
        gives=["Instruments: function|-|tag|-|lambda_du", "Functions: function|subsystem|tags|voting|-"],
    ),
    "instruments give no logic without a vote": case("SIF|Tag|DU|SIL", gives="Instruments: function|tag|lambda_du|-"),
    "instruments give no logic without a function": case("Tag|DU|Voting", gives="Instruments: tag|lambda_du|-"),
    "names give no logic": case("SIF|Name|DU|DD|Voting", gives="Instruments: function|tag|lambda_du|lambda_dd|-"),
    "instruments give no logic if another sheet does": case(
        "SIF|Tag|DU|Voting",
        "SIF|Sensors",
        "SIF|SIL",
        gives=[
            "Instruments: function|tag|lambda_du|-",
            "Functions: function|tags of sensors",
            "Functions: function|sil",
        ],
    ),
    "a sheet of targets gives no logic": case(
        "SIF|Tag|DU|Voting",
        "SIF|SIL",
        gives=["Instruments: function|tag|lambda_du|-", "Functions: function|sil", "Functions: function|tags|-|voting"],
    ),
    "stated instruments give no logic": case(
        "SIF|Tag|DU|Voting", told='sheet "S" = instruments', gives="Instruments: function|tag|lambda_du|-"
    ),
    "stated channels need neither a vote nor the title Tag": case(
        "SIF|Name|DU",
        "SIF|Sensors",
        told='sheet "S" = channels',
        gives=[
            "Instruments: function|tag|lambda_du",
            "Functions: function|tags of sensors",
            "Functions: function|tags|-",
        ],
    ),
}

REFERENCES = {
    "a reference that the tags use is the type": case(
        "Ref|Model|DU\nR1|PX|1\nR2|PX|1",
        "Tag|Model|Ref\nP1|PX|R1",
        gives=["Devices: model|model_name|lambda_du", "Instruments: tag|model_name|model"],
    ),
    "a reference may stand beside a name and a model": case(
        "Key|Model|DU\nR1|PX|1",
        "Tag|Model\nP1|R1",
        gives=["Devices: model|model_name|lambda_du", "Instruments: tag|model"],
    ),
    "a column with another title is no reference": case(
        "Foo|Model|DU\nR1|PX|1", "Tag|Model\nP1|R1", gives=["Devices: -|model|lambda_du", "Instruments: tag|model"]
    ),
    "any column may name devices that have no names": case(
        "Foo|Type|DU\nR1|A|1",
        "Tag|Model\nP1|R1",
        told='column "Type" = device_type\ncolumn "Bar" = remark',
        gives=["Instruments: tag|model"],
    ),
    "a data reference may be the type": case(
        "Data reference|Model|DU\nR1|PX|1",
        "Tag|Data reference|TI\nP1|R1|1",
        gives=["Devices: model|model_name|lambda_du", "Instruments: tag|model|proof_test"],
    ),
    "a stated source is no reference": case(
        "Ref|Model|DU\nR1|PX|1",
        "Tag|Foo|TI\nP1|R1|1",
        told='column "Foo" = source',
        gives=["Devices: -|model|lambda_du", "Instruments: tag|source|proof_test"],
    ),
    "a stated model stays the type": case(
        "Key|Model|DU\nR1|PX|1",
        "Tag|Key|TI\nP1|R1|1",
        told='column "Model" = model',
        gives=["Devices: -|model|lambda_du", "Instruments: tag|-|proof_test"],
    ),
    "names with failure data are types if tags refer to them": case(
        "Name|Foo|DU\nR1|x|1",
        "Tag|Bar\nP1|R1",
        "Tag|Bar\nP2|R9",
        gives=["Devices: model|-|lambda_du", "Instruments: tag|model~"],
    ),
    "a list of names has no other reference than its titles say": case(
        "Name|Foo|DU\nR1|x|1",
        "Tag|Bar|TI\nP1|x|1",
        gives=["Instruments: tag|-|lambda_du", "Instruments: tag|-|proof_test"],
    ),
    "a list of names gives way to its reference": case(
        "Name|Key|DU\nRadar|R1|1",
        "Tag|Key|TI\nP1|R1|1",
        gives=["Devices: remark|model|lambda_du", "Instruments: tag|model|proof_test"],
    ),
    "names without failure data are no types": case(
        "Name|TI\nR1|1", "Tag|Bar|TI\nP1|R1|1", gives=[AS_TAGS, "Instruments: tag|-|proof_test"]
    ),
    "a list of names refers to no device": case(
        DEVICES, "Name|Bar|TI\nP1|PX|1", gives=[AS_DEVICES, "Instruments: tag|-|proof_test"]
    ),
    "numbers agree by chance": case(
        "Key|Model|DU\n7|PX|1",
        "Tag|Bar|TI\nP1|7|1",
        gives=["Devices: -|model|lambda_du", "Instruments: tag|-|proof_test"],
    ),
    "keys that are not all numbers do not": case(
        "Key|Model|DU\n7|PX|1\nR8|BV|1",
        "Tag|Bar\nP1|7",
        gives=["Devices: model|model_name|lambda_du", "Instruments: tag|model~"],
    ),
    "numbers under a model do not": case(
        "Key|Model|DU\n7|PX|1",
        "Tag|Model\nP1|7",
        gives=["Devices: model|model_name|lambda_du", "Instruments: tag|model"],
    ),
    "numbers under a data reference do not": case(
        "Key|Model|DU\n7|PX|1",
        "Tag|Data ID\nP1|7",
        gives=["Devices: model|model_name|lambda_du", "Instruments: tag|model"],
    ),
    "models that say the same stay the types": case(
        "Key|Model|DU\nR1|PX|1\nR2|BV|1",
        "Tag|Model|Key\nP1|PX|R1\nX1|BV|-",
        gives=["Devices: remark|model|lambda_du", "Instruments: tag|model|remark"],
    ),
    "one model that says otherwise makes the reference the type": case(
        "Key|Model|DU\nR1|PX|1\nR2|BV|1",
        "Tag|Model|Key\nP1|PX|R1\nX1|PX|R2",
        gives=["Devices: model|model_name|lambda_du", "Instruments: tag|model_name|model"],
    ),
    "the fullest column of types is the model": case(
        DEVICES,
        "Tag|Foo|Bar|Solenoid\nP1|PX|PX|SV\nX1|-|BV|SV\nX2|||SV",
        gives=[AS_DEVICES, "Instruments: tag|-|model~|part"],
    ),
    "half of the cells must name types": case(
        DEVICES,
        "Tag|Foo\nP1|PX\nP2|a\nP3|none\nP4|-",
        "Tag|Foo\nP5|PX\nP6|a\nP7|b",
        gives=[AS_DEVICES, "Instruments: tag|model~"],
    ),
    "a type that names devices needs no other column": case(
        DEVICES, "Tag|Model|Type|Foo\nP1|x|PX|PX", gives=[AS_DEVICES, "Instruments: tag|model|type|-"]
    ),
    "a stated model needs no other column": case(
        DEVICES,
        "Tag|Bar|Foo\nP1|x|PX",
        told='column "Bar" = model',
        gives=[AS_DEVICES, "Instruments: tag|model|-"],
    ),
}

CELLS_DECIDE = {
    "a type that holds A and B is the device type": case(
        "Tag|Type\nP1|A\nP2|Type B\nP3|-", gives="Instruments: tag|device_type"
    ),
    "a type that holds other names is a type": case("Tag|Type\nP1|A\nP2|PX", gives="Instruments: tag|type"),
    "an empty type is a type": case("Tag|Type\nP1", gives="Instruments: tag|type"),
    "a declared type A is a type": case("Tag|Type\nP1|A", told="type A(pfd = 0.1)", gives="Instruments: tag|type"),
    "a stated type is a type": case("Tag|Type\nP1|A", told='column "Type" = type', gives="Instruments: tag|type"),
    "one A makes the device type of devices": case(
        "Model|Type|DU\nPX|A|1\nBV|C|1", gives="Devices: model|device_type|lambda_du"
    ),
    "other types of devices are kinds": case("Model|Type|DU\nPX|Radar|1", gives="Devices: model|kind|lambda_du"),
    "a device type without A or B names types": case("Tag|Device type\nP1|PX", gives="Instruments: tag|type"),
    "a device type with an A is the device type": case(
        "Tag|Device type\nP1|PX\nP2|A", gives="Instruments: tag|device_type"
    ),
    "a type A/B never names types": case("Tag|Type IEC\nP1|PX", gives="Instruments: tag|device_type"),
    "a device type of an old list never names types": old_list(
        "Tag|Device type\nP1|PX", gives="Instruments: tag|device_type"
    ),
    "a beta that holds only choices is the factor": case(
        "SIF|Sensors|Beta\nF1|P1|IEC", gives="Functions: function|tags of sensors|beta_factor"
    ),
    "a beta with one figure is the beta": case(
        "SIF|Sensors|Beta\nF1|P1|IEC\nF2|P1|5%", gives="Functions: function|tags of sensors|beta"
    ),
    "a beta factor with one figure is the beta": case(
        "SIF|Sensors|CMooN\nF1|P1|IEC\nF2|P1|5%", gives="Functions: function|tags of sensors|beta"
    ),
    "a beta factor without figures is the factor": case(
        "SIF|Sensors|CMooN\nF1|P1|PDS", gives="Functions: function|tags of sensors|beta_factor"
    ),
    "a PST in seconds is a safety time": case(
        "Tag|PST (s)|TI (s)", gives="Instruments: tag|process safety time in s|proof_test in s"
    ),
    "an operating time in seconds is no field data": case(
        "Tag|TI|Operating time (s)\nP1|1|5",
        "Tag|TI|Operating time\nP1|1|5 s\nP2|1|5 y",
        "Tag|TI|Operating time\nP1|1|5 y",
        gives=[f"{AS_TAGS}|-", f"{AS_TAGS}|-", f"{AS_TAGS}|service_time"],
    ),
    "a useful life is the mission only in an old list": old_list("Tag|Useful life", gives="Instruments: tag|mission"),
    "a useful life is no mission in a workbook": case("Tag|Useful life", gives="Instruments: tag|useful_life"),
    "a unit column needs one unit": case(
        "Tag|TI|Unit\nP1|1|y\nP2|1|north", "Tag|TI|Unit\nP3|1|north", gives=[f"{AS_TAGS}|unit", f"{AS_TAGS}|remark"]
    ),
    "the unit column of defaults needs none": case(
        "Parameter|Value|Unit\nSC|3|x", gives="Defaults: parameter|value|unit"
    ),
    "a trip needs one principle": case(
        "SIF|SIL|Trip\nF1|1|DTT always\nF2|1|High",
        "SIF|SIL|Trip\nF3|1|Energise to trip",
        "SIF|SIL|Trip\nF4|1|High level",
        gives=["Functions: function|sil|trip", "Functions: function|sil|trip", "Functions: function|sil|-"],
    ),
    "a role needs only roles": case(
        "Tag|TI|Role\nP1|1|Sensor", "Tag|TI|Role\nP2|1|Sensor\nP3|1|Lead", gives=[f"{AS_TAGS}|role", f"{AS_TAGS}|-"]
    ),
    "cycles need a unit in each cell or in the title": case(
        "Tag|TI|Cycles\nP1|1|5/y",
        "Tag|TI|Cycles (/y)\nP2|1|5",
        "Tag|TI|Cycles\nP3|1|5/y\nP4|1|5",
        gives=[f"{AS_TAGS}|cycles", f"{AS_TAGS}|cycles in /y", f"{AS_TAGS}|-"],
    ),
    "a kind needs a title that is wholly known": case(
        "Tag|TI|Kind\nP1|1|Radar", "Tag|TI|Agreed kind\nP2|1|Radar", gives=[f"{AS_TAGS}|kind", f"{AS_TAGS}|-"]
    ),
    "the PFD of another layer is no target": case(
        "||Other layers|\nSIF|SIL|PFD|RRF\nF1|1|0.1|10",
        "SIF|SIL|Alarm RRF|Alarm beta\nF2|1|10|5%",
        "Tag|Alarm PFD\nP1|0.1",
        gives=["Functions at 2: function|sil|-|rrf", "Functions: function|sil|-|beta~", "Instruments: tag|pfd~"],
    ),
    "an everyday title needs one value": case(
        "Tag|TI|Agreed MTTR|Safe SD|Total safe\nP1|1|soon|open|open\nP2|1|8 h (site)|open|open",
        gives=f"{AS_TAGS}|mttr~|-|-",
    ),
    "an everyday title needs no value if it is empty": case("Tag|TI|Total safe\nP1|1|-", gives=f"{AS_TAGS}|lambda_s"),
    "a clear title needs no value": case(
        "Tag|Safe|Repair time|Agreed MRT (h)|Agreed test period|Agreed test coverage|Agreed test group\nP1|x|x|x|x|x|x",
        gives="Instruments: tag|lambda_s|mttr|mrt in h~|proof_test~|proof_coverage~|test_group~",
    ),
    "a route and a mode need one choice": case(
        "SIF|SIL|Route|Mode\nF1|1|north|auto",
        "SIF|SIL|Route|Mode\nF2|1|north|auto\nF3|1|Route 2H|low",
        "SIF|SIL|Demand mode\nF4|x|auto",
        gives=["Functions: function|sil|-|-", "Functions: function|sil|route|demand", "Functions: function|sil|demand"],
    ),
    "a new title in an old list needs one choice": old_list(
        "Tag|TI|SIL capability|Role|Test group|Route\nP1|1|soon|Sensors|x|north",
        gives=f"{AS_TAGS}|-|role|test_group|remark",
    ),
    "a route with a figure stays open in an old list": old_list(
        "Tag|TI|Route\nP1|1|north\nP2|1|3rd tray", gives=f"{AS_TAGS}|-"
    ),
}

RIVALS = {
    "the surer title is read": case("Tag|Test period|TI", gives="Instruments: tag|-|proof_test"),
    "two uncertain titles are both left open": case(
        "Tag|DU|Agreed TI|Wanted TI", gives="Instruments: tag|lambda_du|-|-"
    ),
    "two new titles of an old list are both left open": old_list(
        "Tag|DU|Test period|Test frequency", gives="Instruments: tag|lambda_du|-|-"
    ),
    "the first of two new labels of an old list is read": old_list(
        "Tag|DU|Part of|Parent", gives="Instruments: tag|lambda_du|part_of|-"
    ),
    "the word target wins": case("SIF|SIL|Target SIL", gives="Functions: function|-|sil"),
    "the word tag wins": case("Device no.|Messstelle|TI", gives="Instruments: remark|tag|proof_test"),
    "a second name of the function describes it": case(
        "Function|SIF no.|Loop|SIL\nHigh level|F1|L1|1", gives="Functions: description|function|-|sil"
    ),
    "a further name of the function is a remark if it is prose": case(
        "SIF no.|Description|Function|Loop|SIL\nF1|x|High level|L 1|1\nF2|x|Low level|L2|1",
        gives="Functions: function|description|remark|-|sil",
    ),
    "an instrument has no description of its function": case(
        "Tag|TI|SIF no.|Function\nP1|1|F1|High level", gives=f"{AS_TAGS}|function|remark"
    ),
    "a second description is a remark": case(
        "Tag|TI|Kind|Kind\nP1|1|a|b",
        "Tag|TI|Source|Failure rate source",
        gives=[f"{AS_TAGS}|kind|remark", f"{AS_TAGS}|source|remark"],
    ),
    "a second value in prose is no remark": case("Tag|TI|Test period\nP1|1|2 y", gives=f"{AS_TAGS}|-"),
    "a function may repeat its tags and its votes": case(
        "SIF|Tags|Voting|Tags|Voting", gives="Functions: function|tags|voting|tags|voting"
    ),
    "each subsystem may have its values": case(
        "Parameter|Sensors|Final elements\nTI|1 y|2 y", gives="Defaults: parameter|value of sensors|value of final"
    ),
    "each value may have its unit": case(
        "Tag|TI|Unit|MTTR|Unit\nP1|1|y|8|h", gives="Instruments: tag|proof_test|unit|mttr|unit"
    ),
}

TWO = "SIF|Sensors|Final elements"
AS_TWO = "Functions: function|tags of sensors|tags of final"
VALUES_OF_DEVICES = {
    "an interval applies to every subsystem": case(
        f"{TWO}|TI (y)\nF1|P1|X1|1\nF2|P1|X1|later", gives=f"{AS_TWO}|proof_test in y"
    ),
    "a value needs a figure": case(f"{TWO}|TI (y)\nF1|P1|X1|later", gives=f"{AS_TWO}|-"),
    "a value needs a sure title": case(f"{TWO}|Agreed TI\nF1|P1|X1|1 y", gives=f"{AS_TWO}|-"),
    "a value needs tags": case("SIF|SIL|TI (y)\nF1|1|1", gives="Functions: function|sil|-"),
    "an SC or an HFT may be that of the vote": case(
        f"{TWO}|Sensor SC|Sensor PFD|Sensor probability\nF1|P1|X1|2|0.1|0.1", gives=f"{AS_TWO}|-|-|-"
    ),
    "a safe rate is a value": case(f"{TWO}|Sensor SU\nF1|P1|X1|2 FIT", gives=f"{AS_TWO}|lambda_su of sensors"),
    "a rate after the last tags has no subsystem": case(f"{TWO}|DU\nF1|P1|X1|5 FIT", gives=f"{AS_TWO}|-"),
    "a rate beside the only tags is theirs": case(
        "SIF|Sensors|DU\nF1|P1|5 FIT", gives="Functions: function|tags of sensors|lambda_du"
    ),
    "a rate between tags belongs to the tags before": case(
        "SIF|Sensors|DU|DD|TI|Final elements\nF1|P1|5 FIT|5 FIT|1 y|X1",
        gives="Functions: function|tags of sensors|lambda_du of sensors|lambda_dd of sensors|proof_test|tags of final",
    ),
    "a rate needs a neighbour with a subsystem": case(
        "SIF|DU|Sensors|Foo|DD|Final elements\nF1|5 FIT|P1|x|5 FIT|X1",
        gives="Functions: function|-|tags of sensors|-|-|tags of final",
    ),
    "a repeated interval belongs to the tags before": case(
        "SIF|Sensors|TI|Final elements|TI\nF1|P1|1 y|X1|2 y",
        gives="Functions: function|tags of sensors|proof_test of sensors|tags of final|proof_test of final",
    ),
    "an interval with a subsystem repeats no other": case(
        f"{TWO}|TI|Sensor TI\nF1|P1|X1|2 y|1 y", gives=f"{AS_TWO}|proof_test|proof_test of sensors"
    ),
    "subsystems under a group of intervals are no tags": case(
        f"|||Test interval (months)|\n{TWO}|Sensors|Final elements\nF1|P1|X1|12|24",
        gives="Functions at 2: function|tags of sensors|tags of final"
        "|proof_test of sensors in months|proof_test of final in months",
    ),
    "such columns do not count as tags": case(
        "||Test interval||Site\nSIF|Sensors|Sensors||DU\nF1|P1|1 y||5 FIT",
        gives="Functions at 2: function|tags of sensors|proof_test of sensors|-|lambda_du",
    ),
    "stated tags stay tags": case(
        "|Test interval\nSIF|Sensors\nF1|12",
        told='column "Sensors" = sensors',
        gives="Functions at 2: function|tags of sensors",
    ),
    "a group gives its subsystem and its unit": case(
        "||Sensors (months)|Site (h)|\nSIF|Sensors|TI|MTTR|MRT\nF1|P1|12|8|8",
        gives="Functions at 2: function|tags of sensors|proof_test of sensors in months|mttr in h|mrt",
    ),
    "a value under a group of results is not read": case(
        "||Previous\nSIF|Sensors|TI\nF1|P1|1 y",
        "||Previous|<\nSIF|Sensors|TI|MTTR\nF2|P1|1 y|8 h",
        gives=["Functions at 2: function|tags of sensors|-", "Functions at 2: function|tags of sensors|-|-"],
    ),
    "a PST in seconds is a remark": case(
        "SIF|Valves|PST|MTTR\nF1|X1|30 s|5 min\nF2|X1|3|5 min",
        "SIF|Valves|PST (s)\nF3|X1|30",
        gives=["Functions: function|tags of final|remark|mttr", "Functions: function|tags of final|remark"],
    ),
    "a model and a part must name types": case(
        DEVICES,
        f"{TWO}|Solenoid|Sensor model|Valve type|Barrier|Foo\nF1|P1|X1|SV|PX|x|x|PX",
        gives=[AS_DEVICES, f"{AS_TWO}|part of final|model of sensors|-|-|-"],
    ),
    "letters under Channel are no tags": case(
        "SIF|Tag|Channel|Group|Voting\nF1|P1|Ch. A|g|1oo2\n|Tag|Channel\n|P2|-\n|P3|B",
        gives="Functions: function|tags|channel|group|voting",
    ),
    "a leg is a channel": case("SIF|Tag|Leg|Voting\nF1|P1|A|1oo2", gives="Functions: function|tags|channel|voting"),
    "tags under Channel are tags": case(
        "SIF|Tag|Channel|Voting\nF1|P1|A|1oo2\n|P2|PT-3", gives="Functions: function|tags|tags|voting"
    ),
    "the only tags stay tags": case("SIF|Channel|Voting\nF1|A|1oo1", gives="Functions: function|tags|voting"),
    "stated tags are no letters": case(
        "SIF|Tag|Channel|Voting\nF1|P1|A|1oo2",
        told='column "Channel" = tags',
        gives="Functions: function|tags|tags|voting",
    ),
    "a row of subsystems has no channel": case(f"{TWO}|Leg\nF1|P1|X1|A", gives=f"{AS_TWO}|-"),
    "a group needs tags": case("SIF|SIL|Group\nF1|1|g", gives="Functions: function|sil|-"),
    "a plain PFD is a result between a target and a result": case(
        "SIF|Target SIL|PFD|PFH|RRF|Achieved SIL",
        "SIF|Target SIL|PFD",
        "SIF|SIL|PFD|Achieved SIL",
        "SIF|Max PFD|Achieved SIL",
        gives=[
            "Functions: function|sil|stated_pfd|stated_pfh|rrf|stated_sil",
            "Functions: function|sil|pfd",
            "Functions: function|sil|pfd|stated_sil",
            "Functions: function|pfd|stated_sil",
        ],
    ),
    "a stated PFD stays a target": case(
        "SIF|Target SIL|PFD|Achieved SIL", told='column "PFD" = pfd', gives="Functions: function|sil|pfd|stated_sil"
    ),
}

OTHER_COLUMNS = {
    "a type beside other data is a kind": case(
        "Tag|Type|Model\nP1|Radar|PX",
        "Tag|Type|TI\nP2|Radar|1",
        gives=["Instruments: tag|kind|model", "Instruments: tag|type|proof_test"],
    ),
    "a type that names one device stays a type": case(
        DEVICES, "Tag|Type|DU\nP1|PX|1\nP2|Radar|1", gives=[AS_DEVICES, "Instruments: tag|type|lambda_du"]
    ),
    "a type beside a kind stays a type": case(
        "Tag|Type|Kind|DU\nP1|x|y|1", gives="Instruments: tag|type|kind|lambda_du"
    ),
    "a stated type is no kind": case(
        "Tag|Type|DU\nP1|x|1", told='column "Type" = type', gives="Instruments: tag|type|lambda_du"
    ),
    "the type of an old list is no kind": old_list("Tag|Type|DU\nP1|x|1", gives="Instruments: tag|type|lambda_du"),
    "a part needs one type or one tag": case(
        DEVICES,
        "Tag|TI|Solenoid|Relay|Barrier|Foo\nP1|1|SV|K9, P2|x|P2\nP2|1|x|x|x|P1",
        gives=[AS_DEVICES, f"{AS_TAGS}|part|part|-|-"],
    ),
    "a device has no parts": case("Model|DU|Solenoid\nPX|1|PX", gives=f"{AS_DEVICES}|-"),
    "an old list has no parts": old_list("Tag|TI|Relay\nP1|1|P2\nP2|1", gives=f"{AS_TAGS}|-"),
    "the first column of kinds is read": case(
        "Tag|TI|Class|Category|Device class\nP1|1|7|Radar|Level\nP2|1|9|7|Level", gives=f"{AS_TAGS}|-|kind|remark"
    ),
    "a kind may have every word of kinds": case(
        "Tag|TI|Art of device item kind type description element class category\nP1|1|Radar", gives=f"{AS_TAGS}|kind"
    ),
    "a column without a title is no kind": case("Tag|TI\nP1|1|Radar", gives=f"{AS_TAGS}|-"),
    "a remark that names devices stays open": case(
        DEVICES, "Tag|Model|Notes\nP1|PX|BV", gives=[AS_DEVICES, "Instruments: tag|model|-"]
    ),
    "a remark of a device may name devices": case("Model|DU|Notes\nPX|1|PX", gives=f"{AS_DEVICES}|remark"),
    "a second model is a remark": case(
        "Tag|Model|Model|Model\nP1|a|b|c", gives="Instruments: tag|model|model_name|remark"
    ),
    "a subsystem is the role if all its cells are roles": case(
        "Tag|TI|Subsystem|Part\nP1|1|Sensor|Sensor\nTag|TI|Subsystem|Part",
        "Tag|TI|Subsystem|Part|Foo\nP2|1|Sensor||Sensor\nP3|1|North",
        gives=[f"{AS_TAGS}|role|-", f"{AS_TAGS}|-|-|-"],
    ),
    "a status, a scope and a route": case(
        "Tag|TI|Status|Scope\nP1|1|new|all",
        "SIF|SIL|Class|Route\nF1|1|x|north",
        gives=[f"{AS_TAGS}|status|-", "Functions: function|sil|-|-"],
    ),
    "the first column may count one row": case(
        "Foo|Tag|TI|Bar\n1.|P1|1|1\nSensors", gives="Instruments: remark|tag|proof_test|-"
    ),
    "another column must count three rows": case(
        "Tag|TI|Foo|Bar|Baz (y)|Qux|Zed\nP1|1|1|1|1|1\nP2|1|2|2|2|2\nP3|1|3||3|4", gives=f"{AS_TAGS}|remark|-|-|-|-"
    ),
    "an empty first column counts nothing": case("Foo|Tag|TI\n|P1|1", gives="Instruments: -|tag|proof_test"),
    "a title of numbers needs only numbers": case(
        "Tag|TI|Foo no.|Bar no.\nP1|1|4.1|4\nP2|1|9|9 y\n||Sensors", gives=f"{AS_TAGS}|remark|-"
    ),
    "a row with two cells counts": case("Tag|TI|Foo no.\nP1||9 y", gives=f"{AS_TAGS}|-"),
    "a column of dates is a remark": case(
        "Tag|TI|Foo|Bar|Baz\nP1|1|1.2.2024|1.2.2024|@1900-01-12\nP2|1|@2024-02-01|5", gives=f"{AS_TAGS}|remark|-|-"
    ),
    "signatures say nothing about a column": case(
        "Tag|Type\nP1|A\nChecked by:|North", gives="Instruments: tag|device_type"
    ),
}

CASES = [
    pytest.param(*entry, id=rule)
    for table in (
        *(HEADING_ROWS, KINDS, STATED_KINDS, SEVERAL_TABLES, TABLES_TOGETHER, REFERENCES),
        *(CELLS_DECIDE, RIVALS, VALUES_OF_DEVICES, OTHER_COLUMNS),
    )
    for rule, entry in table.items()
]


def layouts_of(*arguments):
    return [sheet.layout for sheet in register_of(*arguments).sheets]


@pytest.mark.parametrize(("sheets", "told", "statement", "expected"), CASES)
def test_the_tables_of_a_workbook_and_their_columns(sheets, told, statement, expected):
    assert list(map(described, layouts_of(sheets, told, statement))) == expected


@pytest.mark.parametrize(
    ("text", "row_numbers"),
    [
        (f"{TAGS}\nDevices\nof north\nModel|DU\nPX|1", [[1, 2], [3, 4, 5, 6]]),
        (f"{TAGS}\nP2|1\nModel|DU\nPX|1", [[1, 2, 3], [4, 5]]),
        ("Tag|Model\nP1\nDevices\nTag|DU\nP2|1", [[1, 2], [3, 4, 5]]),
    ],
)
def test_the_title_of_a_section_belongs_to_the_table_beneath(text, row_numbers):
    assert [[row.number for row in layout.table.rows] for layout in layouts_of([text])] == row_numbers


def test_every_row_of_defaults_without_headings_is_read():
    (layout,) = layouts_of(["MTTR|8 h\nTI|1 y\nSC|3"])
    assert list(layout.texts(0)) == ["MTTR", "TI", "SC"]


def test_the_rows_of_a_program_have_their_headings_first():
    table = given_rows.table_of([{"A": "Tag", "B": "TI"}, {"A": "P1", "B": "1 y"}])
    assert layout_of(table, LIST_RULES, statements_of()) is None


def test_a_sheet_holds_at_most_twenty_tables():
    assert len(layouts_of(["Tag|TI\nP1|1\nTag|DU\nP1|1\n" * 11])) == 20


@pytest.mark.parametrize(
    ("text", "told", "errors"),
    [
        ("Tag|TI|T1|PTI", "", [(3, "proof_test", "column B", '"T1" = ignore'), (4, "proof_test", '"PTI" = ignore')]),
        ("Tag|Test period|Test frequency", "", [(3, "proof_test")]),
        ("Tag|TI|TI", "", [(3, "proof_test", "Keep one.")]),
        ("Tag|TI|TI", 'column "TI" = pst', [(3, "pst", "Keep one.")]),
        ("Tag|A|B", 'column "A" = pst\ncolumn "B" = pst', [(3, "pst", 'Change the statement about "B"')]),
        ("Tag|Tag|TI", "", [(2, "tag")]),
        ("SIF|SIL|SIL", "", [(3, "sil")]),
        ("Tag|TI|Beta|Beta|Kind|Kind|Model|Model", "", []),
        ("SIF|Achieved SIL|Achieved SIL", "", []),
    ],
)
def test_two_equal_columns_of_data_are_refused(text, told, errors):
    found = [item for item in register_of([text], told).declared.problems if item.code == "rival_columns"]
    assert [(item.location.line, item.location.column, *item.subjects) for item in found] == [
        (1, *own[:2]) for own in errors
    ]
    assert all(words in item.message for item, own in zip(found, errors, strict=True) for words in own[2:])


@pytest.mark.parametrize(
    ("costs", "errors"), [("5 EUR\nP2|7\nP3|9 EUR", []), ("5 USD\nP2|7 EUR", [(2, 2, "EUR", "USD")])]
)
def test_costs_must_be_in_one_currency(costs, errors):
    problems = register_of([f"Costs\nTag|Test cost\nP1|{costs}"]).declared.problems
    assert [(item.code, item.location.line, item.location.column, *item.subjects) for item in problems] == [
        ("mixed_currencies", *error) for error in errors
    ]


LOOPS = {
    "a loop only describes a tag": ("Loop no.|SIF|Tag|TI\nL1|F1|P1|1", "remark|function"),
    "a title with a number wins": ("Loop|SIF no.|SIL\nL1|F1|1\nL2|F1|1", "description|function"),
    "a loop with a number names the same rows": ("SIF|Loop no.|SIL\nF1|L1|1\nF2|L2|1\nF2", "description|function"),
    "of equal names the first wins": ("Loop no.|SIF no.|Description|SIL\nL1|F1|x|1", "function|remark"),
    "a loop with several functions names none": (
        "Loop no.|SIF|Description|SIL\nL1|F1|x|1\nL1|F2|x|1",
        "remark|function",
    ),
    "a loop names the functions that are only described": (
        "Loop no.|SIF|Description|SIL\nL1|F1|x|1\nL1|High|x|1",
        "function|-",
    ),
    "a function with several whole rows stays open": (
        "Loop no.|SIF|Description|SIL\nL1|F1|x|1\nL2|F1|x|1",
        "function|-",
    ),
    "each subsystem may have its loop": (
        "Loop no.|SIF|Part|Tags\nL1|F1|Sensor|P1\nL2|F1|Final|X1",
        "description|function",
    ),
    "each channel may have its loop": (
        "Loop no.|SIF|Tag|Voting|DU\nL1|F1|P1|1oo2\nL2|F1|P2|1oo2",
        "description|function",
    ),
    "a row without a loop says nothing": ("SIF|Loop no.|Description|SIL\nF1|L1|x|1\nF1||x", "remark|function"),
    "of equal names the first wins, in either order": (
        "SIF no.|Loop no.|Description|SIL\nF1|L1|x|1",
        "function|remark",
    ),
    "a function is no SIF": ("Loop no.|Function|Tag|TI\nL1|F1|P1|1", "function|-"),
    "a stated loop names the functions": ("My loop|SIF|Tag|TI\nL1|F1|P1|1", "function|-"),
}


@pytest.mark.parametrize("rule", LOOPS)
def test_a_loop_beside_a_sif(rule):
    text, expected = LOOPS[rule]
    assert f": {expected}|" in described(layouts_of([text], 'column "My loop" = function')[-1])


def test_a_statement_is_matched_by_either_reading_of_a_table():
    told = 'column "Foo" = voting\ncolumn "Bar" = mttr\ncolumn "Baz" = pst'
    register = register_of(["SIF|Tag|Foo|Bar|Qux"], told)
    assert [statement.heading.name for statement, _ in register.map.columns.unmatched()] == ["Baz"]
    assert "Qux" in register.map.columns.titles_seen


def test_a_column_is_called_by_its_shortest_clear_name():
    (layout,) = layouts_of(["||G|H|Site|Tags\nSIF|Sensors|Beta|Beta|SIL|Final elements\nF1|P1|||||x"])
    names = ["SIF", "Sensors", "G Beta", "H Beta", "SIL", "Tags Final elements", "column G"]
    assert list(map(layout.column_name, range(layout.width))) == names


CHAINS = {
    "unlike devices, of which one has a general name": (True, "F1||XY-1|Solenoid|1oo2", "F1||Valve|Valve|1oo2"),
    "unlike devices that repeat their tags": (True, "F1||X1/2|Solenoid|1oo2", "||X1/2|Valve|1oo2"),
    "a later pair of rows": (True, "F1||P1|Radar|1oo1", "F0||P2|Radar|1oo2", "F1||Relay|a|1oo2", "F1||Valve|b|1oo2"),
    "unlike devices with tags of their own": (False, "F1||LT-1|Radar|1oo2", "F1||LS-2|Fork|1oo2"),
    "like devices": (False, "F1||Relay|Radar|1oo2", "F1||Valve|radar|1oo2"),
    "a device that is not described": (False, "F1||Relay|Radar|1oo2", "F1||Valve||1oo2"),
    "a row without a tag": (False, "F1||Relay|a|1oo2", "F1|||b|1oo2"),
    "two rows without tags": (False, "F1|||a|1oo2", "F1|||b|1oo2"),
    "rows without a vote": (False, "F1||Relay|a|", "F1||Valve|b|"),
    "rows with a 1oo1": (False, "F1||Relay|a|1oo1", "F1||Valve|b|1oo1"),
    "rows with different votes": (False, "F1||Relay|a|1oo2", "F1||Valve|b|2oo2"),
    "rows of different functions": (False, "F1||Relay|a|1oo2", "F2||Valve|b|1oo2"),
    "rows of different subsystems": (False, "F1|Logic|Relay|a|1oo2", "F1|Final|Valve|b|1oo2"),
    "rows of different groups": (False, "F1||Relay|a|1oo2||g", "F1||Valve|b|1oo2||h"),
}


@pytest.mark.parametrize("rule", CHAINS)
def test_rows_are_a_chain_if_they_cannot_be_the_channels_of_their_vote(rule):
    is_chain, *rows = CHAINS[rule]
    _, functions = layouts_of(["\n".join(["SIF|Subsystem|Tag|Kind|Voting|DU|Group", *rows])])
    assert functions.is_chain == is_chain


@pytest.mark.parametrize(
    ("rows", "told", "is_chain"),
    [
        ("\nF1|Relay|1oo2\nF1|Valve|1oo2", "", True),
        ("\nF1|Valve A|1oo2\nF1|Valve B|1oo2", "", False),
        ("|Leg\nF1|Relay|1oo2||A\nF1|Valve|1oo2||B", "", False),
        ("\nF1|Relay|1oo2\nF1|Valve|1oo2", 'sheet "S" = channels', False),
        ("\nF1|X1|1oo2\nF1|X2|1oo2", 'sheet "S" = chains', True),
    ],
)
def test_names_letters_or_the_map_decide_on_chains_if_no_column_gives_the_kind(rows, told, is_chain):
    assert layouts_of([f"SIF|Tag|Voting|DU{rows}"], told)[1].is_chain == is_chain


def test_the_family_of_a_tag():
    assert [family_of(name) for name in ("XV_1", "Valve-2", "Fan")] == ["xv", "valve", "fan"]


@pytest.mark.parametrize(
    ("text", "types"), [("F&G  panel", ["F&G panel"]), ("SV + BV,", ["SV", "BV"]), ("SV + Gadget", [])]
)
def test_a_cell_lists_types_only_if_every_piece_is_a_type(text, types):
    assert types_in(text, {"f&g panel", "sv", "bv"}) == types


@pytest.mark.parametrize(
    ("text", "is_signed", "is_total"),
    [
        ("|Checked by:|one two three four|@2024-02-01|1.2.2024", True, False),
        ("Checked by:|one two three four five", False, False),
        ("Checked by:|XV-1", False, False),
        ("Checked by:|tested annually", False, False),
        ("Checked by:|@1900-01-12", False, False),
        ("Checked|North", False, False),
        ("|Total|5||7 FIT", False, True),
        ("Total", False, False),
        ("Total|5|XV-1", False, False),
        ("Total loss of power|5", False, False),
    ],
)
def test_the_rows_that_close_a_table(text, is_signed, is_total):
    (row,) = table_of(text).rows
    assert (closing_rows.is_row_of_signatures(row), closing_rows.is_row_of_totals(row)) == (is_signed, is_total)
