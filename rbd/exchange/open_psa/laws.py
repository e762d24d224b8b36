"""The expressions of an Open-PSA file as failure data: constants, and the periodic-test law."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import reduce
from typing import NamedTuple

from rbd.errors import ModelError
from rbd.exchange.markup import Element
from rbd.exchange.open_psa.references import Definition, Directory, content
from rbd.language.quantities import read_value, unit_scale, write_number
from rbd.model.parameters import PARAMETERS, Value

_OPERATIONS: dict[str, Callable[[Sequence[float]], float]] = {
    "add": sum,
    "mul": math.prod,
    "neg": lambda numbers: -numbers[0],
    "sub": lambda numbers: numbers[0] - sum(numbers[1:]),
    "div": lambda numbers: reduce(lambda left, right: left / right, numbers),
}
_UNITS = {"hours": "h", "hours-1": "/h", "years": "y", "years-1": "/y", "fit": "FIT"}
_PLAIN_UNITS = ("", "float", "int", "bool", "demands")
_DEEPEST = 100

Term = tuple[Element, str]
"""An expression, and the path of the container that it stands in."""


class RefusalError(Exception):
    """The element, and why it cannot be imported."""


class _Number(NamedTuple):
    """``time`` is how many times the mission time is added to it."""

    value: float
    unit: str = ""
    time: int = 0


class Laws:
    """Times are hours and rates per hour, as in MEF tools, unless a parameter declares its unit."""

    def __init__(self, directory: Directory) -> None:
        self._directory = directory
        self._known: dict[Definition, _Number] = {}
        self.late_first_tests: list[str] = []

    def failure_data(self, element: Element, path: str, owner: str) -> dict[str, Value]:
        element, path = self._followed(element, path)
        if element.tag != "periodic-test":
            return {"probability": self.value("probability", (element, path), owner)}
        arguments = content(element)
        if len(arguments) != 4:
            raise RefusalError(element, "uses a <periodic-test> with a repair rate or test duration, not the plain one")
        rate, interval, first = (
            self.value(name, (argument, path), owner)
            for name, argument in zip(("lambda_du", "proof_test", "test_offset"), arguments, strict=False)
        )
        time = self._number(arguments[3], path, 0)
        if time.time != 1 or not math.isfinite(time.value):
            raise RefusalError(element, "has a <periodic-test> that is not taken at <system-mission-time>")
        if first.number - time.value > interval.number:
            self.late_first_tests.append(owner)
        values = {"lambda_du": rate, "proof_test": interval}
        if offset := (first.number - time.value) % interval.number:
            values["test_offset"] = Value("test_offset", offset, owner=owner, location=first.location)
        return values

    def value(self, name: str, term: Term, owner: str) -> Value:
        parameter, (element, path) = PARAMETERS[name], term
        number = self._number(element, path, 0)
        if number.time:
            raise RefusalError(element, "depends on the mission time in a way that has no counterpart")
        if unit_scale(parameter, number.unit or parameter.unit) is None:
            raise RefusalError(element, f"has a {name} in the wrong unit ({number.unit})")
        try:
            return read_value(
                parameter,
                f"{write_number(number.value)} {number.unit or parameter.unit}",
                owner,
                element.location,
            )
        except ModelError as error:
            raise RefusalError(
                element, f"has {error.problems[0].message.partition(' Did you')[0].rstrip('.')}"
            ) from None

    def _followed(self, element: Element, path: str) -> Term:
        """A law may stand in a parameter."""
        original = element, path
        for _ in range(_DEEPEST):
            if element.tag != "parameter":
                break
            definition = self._parameter(element, path)
            element, path = definition.body[0], definition.path
        return (element, path) if element.tag == "periodic-test" else original

    def _parameter(self, reference: Element, path: str) -> Definition:
        definition = self._directory.find(reference, path)
        if definition is None or len(definition.body) != 1:
            raise RefusalError(reference, f"uses the parameter {reference.get('name')}, which has no value")
        return definition

    def _number(self, element: Element, path: str, depth: int) -> _Number:
        tag, unit = element.tag, element.get("unit")
        if depth > _DEEPEST:
            raise RefusalError(element, f"has parameters in a cycle, or nested more than {_DEEPEST} deep")
        if tag in ("float", "int"):
            try:
                return _Number(float(element.get("value")))
            except ValueError:
                raise RefusalError(
                    element, f"has the value '{element.get('value')[:40]}', which is no number"
                ) from None
        if tag == "system-mission-time" and unit in ("", "hours"):
            return _Number(0.0, time=1)
        if tag == "parameter":
            definition = self._parameter(element, path)
            if definition not in self._known:
                inner = self._number(definition.body[0], definition.path, depth + 1)
                self._known[definition] = _in_unit(inner, definition.element)
            return _in_unit(self._known[definition], element)
        if tag not in _OPERATIONS or not content(element):
            raise RefusalError(element, f"uses <{tag}>; only constants and <periodic-test> have a counterpart")
        operands = [self._number(operand, path, depth + 1) for operand in content(element)]
        if any(operand.unit not in ("", "h", "/h") for operand in operands):
            raise RefusalError(element, "calculates with a unit other than hours, which may or may not be converted")
        time = sum(operand.time for operand in operands)
        if time and tag != "add":
            raise RefusalError(element, "depends on the mission time in a way that has no counterpart")
        try:
            return _Number(_OPERATIONS[tag]([operand.value for operand in operands]), time=time)
        except ArithmeticError:
            raise RefusalError(element, "divides by zero") from None


def _in_unit(number: _Number, element: Element) -> _Number:
    stated = element.get("unit")
    if stated in _PLAIN_UNITS:
        return number
    if stated not in _UNITS or number.unit not in ("", _UNITS[stated]) or (number.time and stated != "hours"):
        raise RefusalError(element, f"has an unknown or conflicting unit, {stated}")
    return number._replace(unit=_UNITS[stated])
