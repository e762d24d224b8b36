"""Piping from a sheet that has a row for each pipe."""

from __future__ import annotations

from rbd.exchange.tables.channels import Channels
from rbd.exchange.tables.measures import says_none
from rbd.exchange.tables.reading import Row
from rbd.exchange.tables.sheet import STRUCK, Sheet
from rbd.exchange.tables.vocabulary import DIRECTION, FROM, ONE_WAY, TO, VALVES
from rbd.exchange.tables.wording import key
from rbd.model.nodes import Pipe

_FORWARD, _BACK, _BOTH = "->", "<-", "--"
_DIRECTIONS = {
    key(spelling): direction
    for direction, spellings in {
        _FORWARD: "->, -->, →, >, =>, one way, forward, unidirectional, from to, einseitig, eine richtung, vorwarts, "
        "sens unique, unidirectionnel, een richting, eenrichting, enkel",
        _BACK: "<-, <--, ←, <, reverse, backward, ruckwarts, inverse, terug",
        _BOTH: "--, <->, <-->, ↔, <>, both, both ways, two way, bidirectional, beide, beide richtungen, beidseitig, "
        "les deux, deux sens, double sens, bidirectionnel, beide richtingen, tweerichting",
    }.items()
    for spelling in spellings.split(",")
}
_YES = ("yes", "y", "x", "ja", "oui")


def read_pipes(sheet: Sheet, channels: Channels) -> None:
    declared = sheet.declared
    for row in sheet.entries():
        ends = [sheet.name(row, FROM), sheet.name(row, TO)]
        valves = sheet.text(row, sheet.columns[VALVES])
        if sheet.cell(row, FROM).struck and sheet.cell(row, TO).struck:
            sheet.left_out[STRUCK].append(f"row {row.number}")
        elif all(ends):
            tags = [] if says_none(valves) else channels.listed(valves)
            items = tuple(map(channels.whole, tags))
            if len(set(items)) < len(items):
                sheet.fault(
                    row, sheet.columns[VALVES], "An item stands twice on this pipe. Give each valve its own tag."
                )
            direction = _direction(sheet, row)
            start, end = map(declared.junctions.first, reversed(ends) if direction == _BACK else ends)
            place = sheet.place(row, sheet.columns[VALVES if items else FROM])
            declared.pipes.append(Pipe(start, end, direction != _BOTH, items, place))
            sheet.bearing[row.number] += items
        elif (any(ends) and valves) or any(map(channels.is_declared, channels.listed(valves))):
            sheet.fault(row, sheet.columns[TO if ends[0] else FROM], "This pipe lacks an end. Name its junction.")
        elif any(end and " " not in end and not end.endswith(":") and not end.isupper() for end in ends):
            sheet.left_out["Rows with only one junction are left out"].append(f"row {row.number}")


def _direction(sheet: Sheet, row: Row) -> str:
    meaning = DIRECTION if DIRECTION in sheet.columns else ONE_WAY
    text = sheet.name(row, meaning)
    if not text or says_none(text):
        return _BOTH
    if meaning == ONE_WAY and key(text) in _YES:
        return _FORWARD
    if key(text) not in _DIRECTIONS:
        sheet.fault(row, sheet.columns[meaning], f"'{text[:40]}' is no direction. Write one way, or both ways.")
    return _DIRECTIONS.get(key(text), _BOTH)
