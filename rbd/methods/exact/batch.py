"""The numbers that a structure is evaluated with. Each *row* of a batch is one whole set of them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rbd.logic.arrays import Floats, Integers
from rbd.methods.algebra import FLOATS, Varied
from rbd.methods.exact.calendar import TIMING, Calendar, calendar_of
from rbd.methods.exact.structure import Slot, Structure
from rbd.methods.exact.terms import Terms, terms_of
from rbd.model.nodes import Cause
from rbd.model.parameters import Value

Timing = tuple[Calendar | None, ...]
"""The calendar of each slot."""


class Batch(NamedTuple):
    terms: Floats
    """By slot, field of ``Terms`` and row."""
    betas: Floats
    """By cause, class of failure and row."""
    timings: list[Timing]
    timing: Integers
    """Which of the ``timings`` each row has."""

    @classmethod
    def of(cls, rows: Sequence[tuple[Sequence[Slot], Sequence[Cause]]]) -> Batch:
        """A row for each of some blocks of one shape, from its slots and causes."""
        timings: dict[Timing, int] = {}
        timing = [timings.setdefault(tuple([calendar_of(*slot) for slot in slots]), len(timings)) for slots, _ in rows]
        terms = [term for slots, _ in rows for component, _ in slots for term in terms_of(component, FLOATS)]
        betas = [share for _, causes in rows for cause in causes for share in cause.shares]
        return cls(
            np.array(terms, dtype=float).reshape(len(rows), -1, len(Terms._fields)).transpose(1, 2, 0),
            np.array(betas, dtype=float).reshape(len(rows), len(rows[0][1]), 3).transpose(1, 2, 0),
            list(timings),
            np.array(timing),
        )

    @classmethod
    def single(cls, structure: Structure) -> Batch:
        """The numbers of the block that the structure was compiled from."""
        return cls.of([(structure.slots, structure.causes)])

    @classmethod
    def varied(cls, structure: Structure, columns: Mapping[Value, Floats]) -> Batch:
        """The same, with a column of numbers in place of each of some stated values."""
        size = len(next(iter(columns.values())))
        algebra = Varied(columns)
        terms = np.empty((len(structure.slots), len(Terms._fields), size))
        for slot, (component, _) in enumerate(structure.slots):
            for field, term in enumerate(terms_of(component, algebra)):
                terms[slot, field] = term
        betas = np.empty((len(structure.causes), 3, size))
        for index, cause in enumerate(structure.causes):
            for field, beta in enumerate(algebra.betas(cause)):
                betas[index, field] = beta
        return cls(terms, betas, *_timings(structure.slots, columns, size))

    @property
    def size(self) -> int:
        return len(self.timing)

    def only(self, rows: Integers) -> Batch:
        """Some of the rows, in any order and as often as they are named."""
        return Batch(self.terms[:, :, rows], self.betas[:, :, rows], self.timings, self.timing[rows])

    def calendars(self, timing: int) -> frozenset[Calendar]:
        return frozenset(calendar for calendar in self.timings[timing] if calendar)


def _timings(slots: Sequence[Slot], columns: Mapping[Value, Floats], size: int) -> tuple[list[Timing], Integers]:
    in_calendars = {component.values.get(name) for component, _ in slots for name in TIMING}
    varied = [value for value in columns if value in in_calendars]
    if not varied:
        return [tuple(calendar_of(*slot) for slot in slots)], np.zeros(size, dtype=np.int64)
    distinct, timing = np.unique(np.column_stack([columns[value] for value in varied]), axis=0, return_inverse=True)
    algebras = (Varied(dict(zip(varied, numbers, strict=True))) for numbers in distinct.tolist())
    return [tuple([calendar_of(*slot, algebra) for slot in slots]) for algebra in algebras], timing.ravel()
