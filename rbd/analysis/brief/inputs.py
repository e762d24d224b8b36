"""The model's values as symbols. One is shared only by values that are stated in one place or belong to one type."""

from __future__ import annotations

import re
from collections.abc import Hashable
from dataclasses import dataclass

from rbd.analysis.brief.terms import Atom
from rbd.model.model import Model
from rbd.model.names import in_ascii
from rbd.model.nodes import Vote
from rbd.model.parameters import PARAMETERS, Parameter, Value

_LONGEST_INDEX = 24
_WORD = re.compile("[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[0-9]+")


@dataclass(frozen=True, eq=False)
class Input(Atom):
    """``key`` is the same in every function. ``owner`` is a type, a tag or a vote, or empty for a default."""

    parameter: Parameter = PARAMETERS["pfd"]
    owner: str = ""
    key: Hashable = None
    stated: Value | None = None
    """The first of the values that it stands for."""


def sharing(model: Model, value: Value) -> tuple[Hashable, str]:
    """What a value has in common with those that take the same symbol, and whose it is."""
    outline, owner = model.outline, value.owner
    kind = None
    if value.parameter == "beta_factor":
        kind = owner
    elif owner in outline.wholes:
        kind = outline.wholes[owner].type
    elif (tag := outline.components.get(owner)) and tag.type:
        kind = tag.type.name
    elif owner in outline.types:
        kind = owner
    return ((value.parameter, value.number, kind), kind) if kind else (value, owner)


class Names:
    """Gives out indices that keep each stem's symbols apart."""

    def __init__(self) -> None:
        self._taken: set[tuple[str, str]] = set()

    def index(self, stem: str, wish: str) -> str:
        plain = _shortened(wish) or ("x" if wish else "")
        index, number = plain, 1
        while (stem, index) in self._taken or f"{stem}_{index}" in _STEMS:
            number += 1
            index = f"{plain}_{number}".lstrip("_")
        self._taken.add((stem, index))
        return index


def _shortened(name: str) -> str:
    """As many whole words as fit an index. Only a first word that is too long by itself is cut.

    >>> _shortened("Pressure transmitter, smart"), _shortened("GuidedWaveRadarTransmitter"), _shortened("PT-101A")
    ('Pressuretransmittersmart', 'GuidedWaveRadar', 'PT101A')
    """
    index = ""
    for word in _WORD.findall(in_ascii(name)):
        if index and len(index + word) > _LONGEST_INDEX:
            break
        index += word
    return index[:_LONGEST_INDEX]


_STEMS = {parameter.symbol for parameter in PARAMETERS.values()}


class Inputs:
    """With ``identical``, all equal values of a parameter are one symbol."""

    def __init__(self, model: Model, names: Names, identical: bool) -> None:
        self._model = model
        self._names = names
        self._identical = identical
        self._by_key: dict[Hashable, Input] = {}
        self._by_value: dict[Value, Input] = {}

    def of(self, value: Value) -> Input:
        if value not in self._by_value:
            key, owner = sharing(self._model, value)
            key = (value.parameter, value.number) if self._identical else key
            if key not in self._by_key:
                self._by_key[key] = self._made(value, key, owner)
            self._by_value[value] = self._by_key[key]
        return self._by_value[value]

    def _made(self, value: Value, key: Hashable, owner: str) -> Input:
        parameter = PARAMETERS[value.parameter]
        vote = self._model.nodes.get(owner)
        wish = owner
        if isinstance(vote, Vote) and not vote.named:  # it goes by its first tag
            owner, first = vote.label, vote.children[0]
            while isinstance(inner := self._model.nodes[first], Vote) and not inner.named:
                first = inner.children[0]
            wish = "piping" if vote.network else first.partition("/")[0]
        index = self._names.index(parameter.symbol, wish)
        return Input(parameter.symbol, index, value.number, parameter.is_small, parameter, owner, key, value)
