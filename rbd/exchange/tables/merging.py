"""Cells that are merged across columns, and so seem to fill one that stays empty."""

from __future__ import annotations

from bisect import bisect_left, bisect_right

from rbd.exchange.tables import vocabulary as v
from rbd.exchange.tables.measures import is_blank, says_none
from rbd.exchange.tables.reading import cell_at
from rbd.exchange.tables.sheet import Sheet
from rbd.model.declarations import Doubt

_DECIDING = (v.MODEL, v.TYPE, v.PART_OF, v.TAGS, v.VOTING, v.VALVES, v.DIRECTION, v.ONE_WAY, v.VALUE, v.UNIT)


def doubt_merged(sheet: Sheet) -> None:
    """Doubt each row in which such a cell covers a column that bears on a result."""
    deciding = [at for at, heading in sheet.headings.items() if at in sheet.parameters or heading.meaning in _DECIDING]
    numbers = [row.number for row in sheet.rows]
    of_lost_parts = set()
    for top, left, bottom, right in sheet.table.merged:
        covered = [column for column in deciding if left <= column < right]
        for row in sheet.rows[bisect_left(numbers, top) : bisect_right(numbers, bottom)] if covered else ():
            text = cell_at(row, left - 1).text
            for column in () if is_blank(text) or says_none(text) else covered:
                doubt = f'A merged cell counts only in its first column, so "{sheet.column_name(column)}" is empty'
                sheet.doubted[doubt].append(row.number)
                if sheet.headings[column].meaning == v.PART_OF and row.number in sheet.bearing:
                    of_lost_parts.add(doubt)
    for doubt in of_lost_parts:  # such a part may belong to any tag
        sheet.declared.doubts.append(Doubt(doubt, tuple(item.tag for item in sheet.declared.components)))
