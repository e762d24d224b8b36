"""The laws of an Open-PSA file as failure data: constants, periodic-test, exponential and GLM."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from rbd.errors import ModelError
from rbd.exchange.markup import Element
from rbd.exchange.open_psa.expressions import DEEPEST, OF_MISSION_TIME, Expressions, Number
from rbd.exchange.open_psa.references import Directory, RefusalError, content
from rbd.language.quantities import read_value, unit_scale, write_number
from rbd.model.parameters import PARAMETERS, Value
from rbd.notices import Notice

_ARGUMENTS = {"periodic-test": 4, "exponential": 2, "GLM": 4}
_SMALL = 0.01
"""Up to this probability, a law at a fixed time is taken to be in proportion to its rate. That errs upwards."""
_TESTED_AT_THE_END = (
    "A failure that is never repaired is a rate that is tested at the mission time, so the file's probability at "
    "that time is the PFD just before the test, and not the PFDavg"
)
_DETECTED = "A GLM is a detected failure with its repair time, in the long run"
_ON_DEMAND = "A GLM's probability on demand is kept for all time, as p_tif, which is on the safe side"

Data = dict[str, Value]


class Laws:
    """Times are hours and rates per hour, as in MEF tools, unless a parameter declares its unit."""

    def __init__(self, directory: Directory, mission_time: float | None) -> None:
        self._expressions = Expressions(directory)
        self._mission_time = mission_time
        self.notices: list[Notice] = []
        self.uncertain: dict[Value, Number] = {}
        """The values that rest on deviates, each with the deviates that it was worked out from."""
        self.has_used_mission_time = False

    def failure_data(self, element: Element, path: str, owner: str) -> Data:
        law, path = self._followed(element, path)
        if law.tag not in _ARGUMENTS:
            return {"probability": self.value("probability", law, path, owner)}
        if len(content(law)) != _ARGUMENTS[law.tag]:
            why = f"uses <{law.tag}> with {len(content(law))} arguments, and only that with {_ARGUMENTS[law.tag]}"
            raise RefusalError(law, f"{why} has a counterpart")
        numbers = [self._expressions.number(argument, path) for argument in content(law)]
        _check_units(law, numbers[1:] if law.tag == "GLM" else numbers)
        if law.tag == "periodic-test":
            return self._tested(law, numbers, owner)
        if law.tag == "exponential":
            numbers = [Number(0.0), numbers[0], Number(0.0), numbers[1]]  # a GLM that starts whole, with no repair
        return self._repairable(law, numbers, owner)

    def value(self, name: str, element: Element, path: str, owner: str) -> Value:
        return self._value(name, self._expressions.number(element, path), element, owner)

    def _tested(self, law: Element, numbers: Sequence[Number], owner: str) -> Data:
        rate, interval, first = (
            self._value(name, number, law, owner)
            for name, number in zip(("lambda_du", "proof_test", "test_offset"), numbers, strict=False)
        )
        time = numbers[3]
        if time.time != 1 or not math.isfinite(time.value):
            raise RefusalError(law, "has a <periodic-test> that is not taken at <system-mission-time>")
        if time.deviates:
            self.uncertain[replace(first)] = time
        wait = first.number - time.value
        if wait > interval.number * (1 + 1e-12):
            raise RefusalError(
                law,
                f"has its first test at {write_number(wait)} h, later than its interval of "
                f"{write_number(interval.number)} h. A model's tests are periodic from the start, which would "
                "hide that wait. Bring the first test within the interval, or make the interval as long",
            )
        values = {"lambda_du": rate, "proof_test": interval}
        if offset := wait % interval.number:
            values["test_offset"] = replace(first, number=offset)
        return values

    def _repairable(self, law: Element, numbers: Sequence[Number], owner: str) -> Data:
        *_, time = numbers
        initial, rate, repair = (
            self._value(name, number, law, owner)
            for name, number in zip(("p_tif", "lambda_du", "lambda_du"), numbers, strict=False)
        )
        for value in (rate, repair):  # only checked here; the data take other values that follow from them
            self.uncertain.pop(value, None)
        if not time.time:
            hours = self._value("mttr", time, law, owner).number
            chance = _unavailability(initial.number, rate.number, repair.number, hours)
            deviates = tuple(deviate for number in numbers for deviate in number.deviates)
            follows_rate = numbers[1].is_multiple and len(deviates) == 1 and not initial.number and chance <= _SMALL
            number = Number(chance, deviates=deviates, is_multiple=follows_rate)
            return {"probability": self._value("probability", number, law, owner)}
        if time.time < 0 or time.value or time.deviates:
            raise RefusalError(law, OF_MISSION_TIME)
        on_demand = {"p_tif": initial} if initial.number else {}
        if not repair.number:
            self.notices.append(Notice(_TESTED_AT_THE_END, [owner], note=True))
            rate = self._value("lambda_du", numbers[1]._replace(value=numbers[1].value * time.time), law, owner)
            return {"lambda_du": rate, "proof_test": self._mission(law, owner), **on_demand}
        self.notices.append(Notice(_DETECTED, [owner], note=True))
        if on_demand:
            self.notices.append(Notice(_ON_DEMAND, [owner]))
        return {
            "lambda_du": self._value("lambda_du", Number(0.0), law, owner),
            "lambda_dd": self._value("lambda_dd", numbers[1], law, owner),
            "mttr": self._value("mttr", Number(1 / repair.number, deviates=numbers[2].deviates), law, owner),
            **on_demand,
        }

    def _mission(self, law: Element, owner: str) -> Value:
        if self._mission_time is None:
            raise MissionTimeError(law, "runs over the mission time")
        self.has_used_mission_time = True
        return self._value("proof_test", Number(self._mission_time), law, owner)

    def _value(self, name: str, number: Number, element: Element, owner: str) -> Value:
        parameter = PARAMETERS[name]
        unit = number.unit or parameter.unit
        if number.time:
            raise RefusalError(element, OF_MISSION_TIME)
        if unit_scale(parameter, unit) is None:
            raise RefusalError(element, f"has a {name} in the wrong unit ({unit})")
        try:
            value = read_value(parameter, f"{write_number(number.value)} {unit}", owner, element.location)
        except ModelError as error:
            why = error.problems[0].message.partition(" Did you")[0].rstrip(".")
            raise RefusalError(element, f"has {why}") from None
        if number.deviates:
            self.uncertain[value] = number
        return value

    def _followed(self, element: Element, path: str) -> tuple[Element, str]:
        """A law may stand in a parameter."""
        original = element, path
        for _ in range(DEEPEST):
            if element.tag != "parameter":
                break
            definition = self._expressions.parameter(element, path)
            element, path = definition.body[0], definition.path
        return (element, path) if element.tag in _ARGUMENTS else original


class MissionTimeError(RefusalError):
    """A law needs the mission time, which the format leaves to the user."""


def _check_units(law: Element, numbers: Sequence[Number]) -> None:
    """Beside years, a bare number may be meant in years or in hours. Zero is the same in both."""
    in_years = any(number.unit in ("y", "/y") for number in numbers)
    if in_years and any((number.value or number.time not in (0, 1)) and not number.unit for number in numbers):
        raise RefusalError(
            law,
            f"has a <{law.tag}> with years beside a number with no unit, which could be years or hours. "
            'Put each rate and time in a parameter with its unit, as in unit="years" or unit="hours-1"',
        )


def _unavailability(initial: float, rate: float, repair: float, hours: float) -> float:
    """The GLM law at one time."""
    if not rate + repair:
        return initial
    settled = -math.expm1(-(rate + repair) * hours)
    return rate / (rate + repair) * settled + initial * (1 - settled)
