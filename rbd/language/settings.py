"""Overrides as ``--set`` spells them: ``beta=5%``, ``Valve.proof_test=2y`` or ``beta(A,B)=3%``."""

from __future__ import annotations

import re
from typing import NamedTuple

from rbd.errors import Location, ModelError, Source
from rbd.language.quantities import find_parameter, read_value, write_value
from rbd.language.typography import plain_model_text
from rbd.language.words import unquote
from rbd.model.declarations import Setting
from rbd.model.parameters import PARAMETERS, Parameter, Value

_CAUSE = re.compile(r"(?:beta|β)\s*\((.*,.*)\)", re.IGNORECASE)


class Address(NamedTuple):
    """A parameter, and where it is to be changed: the left side of a setting."""

    text: str
    targets: tuple[str, ...]
    parameter: Parameter

    def set_to(self, number: float, word: str = "") -> Setting:
        text = f"{self.text}={write_value(self.parameter, number, word)}"
        at = Location(Source("--vary", text), 1, 1, len(text))
        return Setting(text, self.targets, Value(self.parameter.name, number, word, " ".join(self.targets), at))


def read_address(text: str, at: Location | None = None) -> Address:
    spelt = plain_model_text(text).strip()
    if cause := _CAUSE.fullmatch(spelt):
        members = re.findall(r'"(?:[^"\\]|\\.)*"|[^,\s]+', cause[1])
        return Address(spelt, tuple(map(unquote, members)), PARAMETERS["beta"])
    target, _, name = spelt.rpartition(".")
    parameter = find_parameter(name.strip(), PARAMETERS, at)
    return Address(spelt, (unquote(target.strip()),) if target else (), parameter)


def read_setting(text: str) -> Setting:
    at = Location(Source("--set", text), 1, 1, len(text))
    address, right = _sides(text, at, "A setting is written like beta=5% or Valve.proof_test=2y.")
    return Setting(text, address.targets, read_value(address.parameter, right, " ".join(address.targets), at))


def read_values(text: str) -> tuple[Address, list[Setting]]:
    """A parameter with several values, as ``--vary`` spells it."""
    at = Location(Source("--vary", text), 1, 1, len(text))
    address, right = _sides(text, at, "List the values, each with its unit, as in Valve.proof_test=1y,2y,3y.")
    values = [read_value(address.parameter, item, at=at) for item in right.split(",")]
    return address, [address.set_to(value.number, value.word) for value in values]


def read_time(text: str, option: str) -> float:
    """A time with its unit, in hours."""
    time = Parameter(option, "component", "duration", "", "a moment")
    return read_value(time, text, at=Location(Source(option, text), 1, 1, len(text))).number


def _sides(text: str, at: Location, advice: str) -> tuple[Address, str]:
    left, equals, right = text.rpartition("=")
    if not equals:
        raise ModelError.at(at, advice)
    return read_address(left, at), right
