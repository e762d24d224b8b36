"""The symbols of a derivation. Their names are plain ASCII identifiers, whatever the model's tags are."""

from __future__ import annotations

import builtins
import keyword
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import sympy

from rbd.model.names import in_ascii
from rbd.model.parameters import PARAMETERS, Parameter, Value

_LONGEST_NAME = 32
_RESERVED = frozenset(
    [*keyword.kwlist, *dir(builtins), *dir(sympy), "warnings", *(item.symbol for item in PARAMETERS.values())]
)


class Quantity(NamedTuple):
    """A symbol for a parameter of the model. ``value`` is None where the model has no number."""

    name: str
    value: float | None
    parameter: Parameter
    owner: str

    @property
    def is_small(self) -> bool:
        """Whether it counts towards the order of a term: it makes a probability of failure."""
        return self.parameter.is_small


class Names:
    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._taken = set(taken)
        self._next: dict[str, int] = {}

    def fresh(self, wish: str, *, may_be_reserved: bool = False) -> str:
        """An unused identifier that resembles the wish, and that neither Python nor SymPy has a use for."""
        stem = "_".join(re.findall("[A-Za-z0-9]+", in_ascii(wish)))[:_LONGEST_NAME].rstrip("_")
        if not stem[:1].isalpha() or (stem in _RESERVED and not may_be_reserved):
            stem = f"B_{stem}".rstrip("_")
        name = stem
        while name in self._taken:
            self._next[stem] = self._next.get(stem, 1) + 1
            name = f"{stem}_{self._next[stem]}"
        self._taken.add(name)
        return name

    def for_value(self, value: Value, owner: str) -> str:
        base = PARAMETERS[value.parameter].symbol
        if not owner:
            return self.fresh(base, may_be_reserved=True)
        return self.fresh(f"{base}_{owner if re.search('[A-Za-z0-9]', owner) else 'x'}")


@lru_cache(maxsize=1 << 16)
def symbols_of(expression: sympy.Basic) -> frozenset[sympy.Symbol]:
    """As ``free_symbols``, which SymPy works out anew on every call."""
    return frozenset([expression]) if expression.is_Symbol else frozenset().union(*map(symbols_of, expression.args))
