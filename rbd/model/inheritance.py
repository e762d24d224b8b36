"""Which value a component or vote gets: settings, then its own, its type's and the default."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import takewhile
from types import MappingProxyType

from rbd.bands import percent
from rbd.errors import Location, Problem
from rbd.model.declarations import Setting, Values
from rbd.model.nodes import Component
from rbd.model.parameters import INTERVALS, KIND_OF, PARAMETERS, RATES, SAFE_RATES, Value
from rbd.notices import Notice

Levels = Sequence[Values]
"""The places where a node's values may be stated, nearest first."""

UNCHANGED = "This --set changes nothing"
_HARDWARE = {"device_type", "hft", "sc"}
_OF_COMPONENTS = {name for name, parameter in PARAMETERS.items() if parameter.holder == "component"}
_APPLICABLE: dict[str | None, set[str]] = {
    "pfd": {"pfd", "proof_test", "test_offset", "sff", *_HARDWARE},
    "probability": {"probability", "sff", *_HARDWARE},
    "rates": _OF_COMPONENTS - {"pfd", "probability", "sff"},
    None: _OF_COMPONENTS,
}


class Inheritance:
    """Resolves nodes one by one, and keeps account of the values that took effect."""

    def __init__(self, settings: Sequence[Setting]) -> None:
        self.problems: list[Problem] = []
        self._settings = {setting.value: setting for setting in settings}
        self._used: set[Value] = set()
        self._idle: dict[Value, None] = {}
        self._changing: set[Value] = set()
        self._hidden: dict[str, list[str]] = {}
        self._outranked: list[str] = []
        self._unfollowed: list[str] = []
        self._resolved: dict[tuple[int, ...], tuple[str | None, Values, bool]] = {}
        self._alive: list[Levels] = []  # the cache's keys are ids, which must not be reused

    def component(self, tag: str, levels: Levels, type_name: str | None, at: Location | None) -> Component:
        levels = [level for level in levels if level]
        identity = tuple(map(id, levels))
        if identity not in self._resolved:
            self._alive.append(levels)
            self._resolved[identity] = self._resolve(tag, levels, at)
        kind, values, unfollowed = self._resolved[identity]
        if unfollowed:
            self._unfollowed.append(tag)
        self._find_hidden(tag, values, levels)
        return Component(tag, kind, values, type_name, at)

    def vote(self, label: str, levels: Levels, takes_parameters: bool) -> Values:
        nearest = {name: value for name, value in _nearest(levels).items() if name not in _OF_COMPONENTS}
        values = nearest if takes_parameters else {}
        self.account(nearest.values(), values, levels)
        self._find_hidden(label, values, levels)
        return MappingProxyType(values)

    def _find_hidden(self, label: str, values: Values, levels: Levels) -> None:
        """A setting on a default or a type is hidden wherever a nearer value is stated."""
        if not self._settings:
            return
        for value in (value for level in levels for value in level.values()):
            if value in self._settings and values.get(value.parameter, value) not in self._settings:
                self._hidden.setdefault(self._settings[value].text.rpartition("=")[0].strip(), []).append(label)

    def account(self, offered: Iterable[Value], taken: Values, levels: Levels) -> None:
        for value in offered:
            if taken.get(value.parameter) is not value:
                self._idle[value] = None
                continue
            self._used.add(value)
            if value in self._settings:
                stated = (level[value.parameter] for level in levels if value.parameter in level)
                replaced = next((other for other in stated if other is not value), None)
                if replaced is None or (replaced.number, replaced.word) != (value.number, value.word):
                    self._changing.add(value)

    def notices(self) -> list[Notice]:
        idle = [
            f"{value.parameter} of {value.owner or 'default'}"
            for value in self._idle
            if value not in self._used and value not in self._settings and value.known
        ]
        unchanged = [setting.text for value, setting in self._settings.items() if value not in self._changing]
        findings = {
            "Stated but not used, because nothing that it reaches takes it (a pfd includes everything, "
            "rates give their own sff, pst needs pst_coverage, and a series has no vote parameters)": idle,
            "A further rate makes this a component with rates, so a default lambda_du is used in place of "
            "its pfd or probability": self._outranked,
            UNCHANGED: unchanged,
        }
        return [Notice(text, subjects) for text, subjects in findings.items() if subjects] + self.unfollowed()

    def unfollowed(self) -> list[Notice]:
        """What a setting was meant for, and does not change."""
        findings = {
            f"These keep a value of their own, which {address} does not change; set it on a block to reach them": labels
            for address, labels in self._hidden.items()
        }
        text = "A changed interval reaches a component whose pfd does not follow it; give it lambda_du instead"
        return [Notice(text, labels) for text, labels in (findings | {text: self._unfollowed}).items() if labels]

    def _resolve(self, tag: str, levels: Levels, at: Location | None) -> tuple[str | None, Values, bool]:
        nearest = {name: value for name, value in _nearest(levels).items() if name in _OF_COMPONENTS}
        deciding = next((depth for depth, level in enumerate(levels) if level.keys() & KIND_OF.keys()), None)
        kind = None if deciding is None else self._kind(levels[deciding])
        values = {name: value for name, value in nearest.items() if name in _APPLICABLE[kind]}
        if kind == "rates":
            nearer = takewhile(lambda level: "lambda_du" not in level, levels)
            if "lambda_du" in values and any(level.keys() & {"pfd", "probability"} for level in nearer):
                self._outranked.append(tag)
            self._settle_safe_rate(values, levels)
            self._settle_stroke_test(tag, values)
            self.problems += [Problem(f"{tag} {fault}", at) for fault in _gaps(values)]
        overruled = {name for name in nearest if name in KIND_OF and name not in values}
        self.account((value for name, value in nearest.items() if name not in overruled), values, levels)
        if kind == "rates" and "mrt" not in values and "mttr" in values:
            values["mrt"] = values["mttr"]
        changed = any(nearest.get(name) in self._settings for name in INTERVALS) or any(
            "proof_test" in level for level in levels[:deciding] if _tested_at(levels, deciding)
        )
        return kind, MappingProxyType(values), kind == "pfd" and changed

    def _kind(self, level: Values) -> str:
        first, *others = (value for name, value in level.items() if name in KIND_OF)
        kind = KIND_OF[first.parameter]
        self.problems += [
            Problem(
                f"{other.parameter} and {first.parameter} are two kinds of failure data. Keep one of them.",
                other.location,
            )
            for other in others
            if KIND_OF[other.parameter] != kind
        ]
        return kind

    def _settle_safe_rate(self, values: dict[str, Value], levels: Levels) -> None:
        """``lambda_s`` and its two parts are alternatives, and the nearest level picks one."""
        level = next((level for level in levels if level.keys() & SAFE_RATES), {})
        if "lambda_s" not in level:
            values.pop("lambda_s", None)
            return
        for part in ("lambda_sd", "lambda_su"):
            values.pop(part, None)
            if part in level:
                message = f"lambda_s already includes {part}. Give lambda_s, or lambda_sd and lambda_su."
                self.problems.append(Problem(message, level[part].location))

    def _settle_stroke_test(self, tag: str, values: dict[str, Value]) -> None:
        """A default or a setting may hold half of a PST, for those components that state the rest."""
        interval, coverage = values.get("pst"), values.get("pst_coverage")
        if interval and coverage:
            limit = values["proof_coverage"].number if "proof_coverage" in values else 1.0
            if coverage.number > limit:
                message = (
                    f"{tag} has pst_coverage = {percent(coverage.number)}, above its proof_coverage of "
                    f"{percent(limit)}. A proof test reveals all that a partial stroke test does."
                )
                self.problems.append(Problem(message, coverage.location))
            return
        if interval and interval.owner and interval not in self._settings:
            message = f"{tag} has a pst but no pst_coverage. Add one, such as pst_coverage = 60%."
            self.problems.append(Problem(message, interval.location))
        values.pop("pst", None)
        values.pop("pst_coverage", None)


def _nearest(levels: Levels) -> dict[str, Value]:
    values: dict[str, Value] = {}
    for level in reversed(levels):
        values.update(level)
    return values


def _tested_at(levels: Levels, depth: int | None) -> bool:
    """Whether an interval was stated with the failure data or beyond it, for a nearer one to change."""
    return any("proof_test" in level for level in levels[depth:])


def _gaps(values: Mapping[str, Value]) -> list[str]:
    """What a component with rates must state, and does not."""

    def positive(name: str) -> bool:
        return name in values and values[name].number > 0

    partial = "proof_coverage" in values and values["proof_coverage"].number < 1
    given = next((name for name in RATES if name in values), "a rate")
    needs = (
        ("lambda_du", True, given, "300 FIT (0 is allowed)"),
        ("proof_test", positive("lambda_du"), "lambda_du", "1 y"),
        ("mttr", positive("lambda_dd"), "lambda_dd", "8 h"),
        ("mission", positive("lambda_dr"), "lambda_dr", "15 y"),
        ("mission", partial and positive("lambda_du"), "a proof_coverage below 100%", "15 y"),
        ("mission", positive("renewal_time"), "a renewal_time", "15 y"),
    )
    return [
        f"has {reason} but no {name}. Add it, as in {name} = {example}."
        for name, needed, reason, example in needs
        if needed and name not in values
    ]
