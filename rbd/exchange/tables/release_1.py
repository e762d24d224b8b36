"""The rules that keep every instrument list of release 1 loading, with the meaning that it had then.

Release 1 had only the statement ``components``, and knew few headings. It ignored every other column, so an old list
may hold anything under a heading that is understood today. Three things protect such a list:

- ``heading_of`` gives the headings of release 1 their old meaning.
- ``LIST_RULES`` names each way in which ``components`` reads a sheet differently from ``workbook``.
- ``NewColumns`` and ``load_without_new_columns`` leave a column unread if only that column stops the model loading.

``NewColumns`` protects a workbook of release 2 in the same way, from the columns that release 2 did not read.

The headings and rules here record a release, so a new parameter adds nothing to them.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from rbd.errors import ModelError, Source
from rbd.exchange.tables.cells.measures import scale_of
from rbd.exchange.tables.cells.spelling import spelling_key
from rbd.exchange.tables.headings.heading import Certainty, Heading
from rbd.exchange.tables.headings.titles import names_and_last_units, tidy
from rbd.exchange.tables.headings.vocabulary import MODEL, PART_OF, TAG, TYPE, UNIT
from rbd.exchange.tables.layouts.layout import Layout
from rbd.model.model import Model
from rbd.model.names import fold
from rbd.model.parameters import PARAMETERS


class Rules(NamedTuple):
    """How the sheets of one file are read. Each field names a rule that holds for instrument lists alone."""

    reads_only_instruments: bool
    """Sheets of devices, functions, pipes and defaults are not read."""
    withholds_new_columns: bool
    """A column or a sheet that release 1 did not read is left unread if the model would not load with it."""
    forgives_new_headings: bool
    """A column that release 1 did not read is passed over if it holds prose in place of choices or of the tags that
    its rows are part of, or if it has a rival column."""
    prefers_name_column: bool
    """A column such as Name holds the tags if the model uses its names. See ``keep_tags_in_name_column``."""
    reads_useful_life_as_mission: bool
    """The title "Useful life" gives the mission, unless another column does."""
    device_type_is_a_or_b: bool
    """The title "Device type" always gives the type A or B of IEC 61508-2, and never names a type of the model."""
    borrows_decimal_mark: bool
    """A number such as 1,250 takes the decimal mark of the other columns, with a finding in place of an error."""
    keeps_tag_lists_whole: bool
    """A cell such as "A, B" is one tag, if A or B also has a row of its own."""
    prefers_type_to_model: bool
    """The column Type always names a type. The column Model is only a label, unless it names a declared type."""
    keeps_repeated_rows_apart: bool
    """Two rows with the same tag are never joined into one component."""


LIST_RULES = Rules._make(True for _ in Rules._fields)
"""The rules of the statement ``components``, and of rows that a program gives."""
WORKBOOK_RULES = Rules._make(False for _ in Rules._fields)
"""The rules of the statement ``workbook``."""

NEW_SINCE_RELEASE_2 = ("b10d", "cycles")
"""The parameters of components that release 2 did not have."""

_HEADINGS = {
    TAG: "tag, tags, tag no, tag nr, tag number, tag name, tag id, instrument tag, device tag, valve tag",
    TYPE: "type, component type, type name",
    "pfd": "pfd avg, average pfd",
    "lambda_du": "du, l du, du rate, du failure rate, dangerous undetected, dangerous undetected failure rate",
    "lambda_dd": "dd, l dd, dd rate, dd failure rate, dangerous detected, dangerous detected failure rate",
    "lambda_dr": "dr",
    "lambda_s": "safe, safe failure rate",
    "lambda_sd": "sd, safe detected",
    "lambda_su": "su, safe undetected",
    "proof_test": "ti, t1, pti, test interval, proof test interval, proof interval",
    "test_offset": "offset",
    "proof_coverage": "ptc, cpt, proof test coverage",
    "pst": "pvst, pst interval, pvst interval, partial stroke, partial stroke interval, partial stroke test interval",
    "pst_coverage": "pstc, dc pst, pvst coverage, partial stroke coverage, partial stroke test coverage",
    "mission": "mt, mission time, useful life, lifetime",
    "mttr": "mean time to restore, mean time to restoration, mean time to repair",
    "mrt": "mean repair time",
    "device_type": "type ab",
    "sc": "systematic capability",
    "hft": "internal hft",
    **dict.fromkeys(("probability", "renewal_time", "sff", "beta", "beta_d", "beta_r", "testing", "renewal"), ""),
}
"""The spellings that release 1 knew for each meaning, besides the name of the meaning itself."""

NAME_AS_TAG = Heading(TAG, certainty=Certainty.FIRST_RELEASE)
"""Release 1 took the tags from a column such as Name or ID, if it knew no other column of tags."""

_MEANINGS = {
    spelling_key(spelling): meaning
    for meaning, spellings in _HEADINGS.items()
    for spelling in (meaning, *filter(None, spellings.split(",")))
}
_BRACKETED = re.compile(r"(.*?)[(\[{](.*)[)\]}]\W*", re.DOTALL)


@lru_cache(maxsize=4096)
def heading_of(text: str) -> Heading | None:
    """Read a title that is spelled as release 1 asked. Whatever stands in its brackets is its unit."""
    text = tidy(text)
    if (bracketed := _BRACKETED.fullmatch(text)) and spelling_key(bracketed[1]) in _MEANINGS:
        return Heading(_MEANINGS[spelling_key(bracketed[1])], bracketed[2].strip(), Certainty.FIRST_RELEASE)
    for name, unit in (*names_and_last_units(text), (text, "")):
        meaning = _MEANINGS.get(spelling_key(name))
        if meaning and (not unit or (meaning in PARAMETERS and scale_of(PARAMETERS[meaning], unit))):
            return Heading(meaning, unit, Certainty.FIRST_RELEASE)
    return None


def is_useful_life(text: str) -> bool:
    """Tell whether a title is "Useful life", which meant the mission in release 1 and is a parameter of its own too."""
    return spelling_key(text).startswith("usefullife")


def useful_life_heading(layout: Layout, column: int) -> Heading | None:
    """Return the heading of a column "Useful life" in an instrument list, or None for any other column."""
    heading = layout.headings[column]
    if heading.meaning != "useful_life" or not is_useful_life(layout.titles[column].own):
        return None
    if "mission" in layout.meanings:
        return heading
    return heading._replace(meaning="mission", certainty=Certainty.FIRST_RELEASE)


def keep_tags_in_name_column(layout: Layout, names: Container[str]) -> None:
    """Take the tags from a column such as Name, if the model uses its names and release 1 knew no other tag column."""
    column = layout.column(TAG)
    if column is None or layout.name_column is None or layout.headings[column].certainty != Certainty.USUAL:
        return
    if any(fold(text) in names for text in layout.texts(layout.name_column)):
        del layout.headings[column]
        layout.headings[layout.name_column] = NAME_AS_TAG


class NewColumn(NamedTuple):
    """A column of an instrument list that release 1 did not read. A ``column`` of None stands for the whole sheet."""

    file: str
    sheet: str | None
    column: int | None = None


class NewColumns:
    """Finds the new columns during one attempt to load a model, and takes out those that are withheld."""

    def __init__(self, withheld: Mapping[NewColumn, str] | None = None) -> None:
        self.found: list[NewColumn] = []
        self._withheld = withheld or {}
        """The columns to leave unread, each with the reason that its warning gives."""

    def withhold(self, layouts: list[Layout]) -> list[Layout]:
        """Take the withheld columns out of the layouts of one file, and return the layouts that are still read."""
        if not any(map(_was_read, layouts)):
            return layouts  # Release 1 refused this file, so no old model depends on it.
        kept = []
        for layout in layouts:
            sheet = NewColumn(layout.table.source.name, layout.table.source.sheet)
            if _was_read(layout):
                self._withhold_columns(layout, sheet)
                kept.append(layout)
                continue
            if not any(heading.certainty == Certainty.STATED for heading in layout.headings.values()):
                self.found.append(sheet)
            if sheet not in self._withheld:
                kept.append(layout)
        return kept

    def _withhold_columns(self, layout: Layout, sheet: NewColumn) -> None:
        for column, heading in list(layout.headings.items()):
            if heading.certainty < Certainty.FIRST_RELEASE and heading.meaning in (MODEL, PART_OF, UNIT, *PARAMETERS):
                self.found.append(sheet._replace(column=column))
                if self.found[-1] in self._withheld:
                    del layout.headings[column]

    def withhold_from_workbook(self, layout: Layout, columns: Iterable[int]) -> None:
        """Record some columns of a workbook that release 2 did not read, and take out those that are withheld."""
        for column in columns:
            self.found.append(NewColumn(layout.table.source.name, layout.table.source.sheet, column))
            if self.found[-1] in self._withheld:
                del layout.headings[column]

    def reason_for_sheet(self, source: Source) -> str:
        """Return why a whole sheet is withheld, or "" if it is not."""
        return self._withheld.get(NewColumn(source.name, source.sheet or ""), "")

    def reasons_by_column(self, source: Source) -> dict[int, str]:
        """Return why each withheld column of a sheet is withheld."""
        return {
            column: reason
            for (file, sheet, column), reason in self._withheld.items()
            if (file, sheet) == (source.name, source.sheet) and column is not None
        }


def _was_read(layout: Layout) -> bool:
    """Tell whether release 1 read this sheet. It needed a column of tags, and one more column that it knew."""
    known = {heading.meaning for heading in layout.headings.values() if heading.certainty == Certainty.FIRST_RELEASE}
    return TAG in known and len(known) > 1


def load_without_new_columns(
    found: Sequence[NewColumn], attempt: Callable[[NewColumns], Model | ModelError]
) -> Model | None:
    """Load a model that has failed to load, without each new column that stops it.

    All the new columns are withheld first, and are then given back one by one. Return None if the model fails even
    without them.
    """
    withheld = dict.fromkeys(found, "")
    if not withheld or isinstance(attempt(NewColumns(withheld)), ModelError):
        return None
    for column in list(withheld):
        del withheld[column]
        if isinstance(outcome := attempt(NewColumns(withheld)), ModelError):
            withheld[column] = f"With it, the model would not load: {outcome.problems[0].message.rstrip('.')}."
    outcome = attempt(NewColumns(withheld))
    assert isinstance(outcome, Model)  # An earlier attempt has loaded without the same columns.
    return outcome
