"""Which value a component or vote gets: settings, then its own, its type's and the default."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import takewhile
from types import MappingProxyType
from typing import NamedTuple

from rbd.errors import Location, Problem
from rbd.model.completeness import faults_of
from rbd.model.declarations import Doubt, Setting, Values
from rbd.model.forms import drop_default_rate, form_of, number_of, settle_form
from rbd.model.nodes import Component
from rbd.model.parameters import FOR_PLANS, FORMS, INTERVALS, KIND_OF, OF_STROKES, PARAMETERS, RATES, SAFE_RATES, Value
from rbd.notices import Notice

Levels = Sequence[Values]
"""The places where a node's values may be stated, nearest first."""

UNCHANGED = "This --set changes nothing"
_UNFOLLOWED = "A changed interval reaches a component whose pfd does not follow it; give it lambda_du instead"
_OUTRANKED = (
    "A further rate makes this a component with rates, so a default lambda_du is used in place of "
    "its pfd or probability"
)
_DISAGREES = "The {} is passed over for another form of the dangerous rate, and disagrees with it"
_OUTLIVED = "The mission or the proof test interval is beyond the useful_life, where the rates no longer hold"
_MTBF = "An mtbf is taken as if every failure were dangerous and undetected"
_SPREAD_OF_FIELD = "Field data give the spread of lambda_du, so the error_factor does not act on it"
_OUTWEIGHED = "The component's own rate counts only as one failure's worth beside the field data that it inherits"
_FOR_EACH_PART = (
    "A rate on a tag of parts goes to each part, in place of its own, and so counts several times; state it on a part"
)
_OTHER_FORMS = {*FORMS[1:], "dc"}
_OF_ANY_KIND = {"device_type", "hft", "sc", "route", "useful_life", "p_tif", "error_factor"}
_OF_COMPONENTS = {name for name, parameter in PARAMETERS.items() if parameter.holder == "component"}
_APPLICABLE: dict[str | None, set[str]] = {
    "pfd": {"pfd", "pfh", "proof_test", "test_offset", "test_duration", "sff", *FOR_PLANS, *_OF_ANY_KIND},
    "probability": {"probability", "sff", *_OF_ANY_KIND},
    "rates": _OF_COMPONENTS - {"pfd", "probability", "sff"},
    None: _OF_COMPONENTS,
}


class _Resolved(NamedTuple):
    kind: str | None
    values: Values
    remarks: list[str]


class Inheritance:
    """Resolves nodes one by one, and keeps account of the values that took effect."""

    def __init__(self, settings: Sequence[Setting]) -> None:
        self.problems: list[Problem] = []
        self._settings = {setting.value: setting for setting in settings}
        self._used: set[Value] = set()
        self._idle: dict[Value, None] = {}
        self._changing: set[Value] = set()
        self._hidden: dict[str, list[str]] = {}
        self._remarks: dict[str, list[str]] = {}
        self.for_all_parts: set[Value] = set()
        """The values that a tag or a type of several parts hands down to each."""
        self._resolved: dict[tuple[tuple[Value, ...], ...], _Resolved] = {}

    def component(self, tag: str, levels: Levels, type_name: str | None, at: Location | None) -> Component:
        levels = [level for level in levels if level]
        identity = tuple([tuple(level.values()) for level in levels])
        if identity not in self._resolved:
            self._resolved[identity] = self._resolve(tag, levels, at)
        kind, values, remarks = self._resolved[identity]
        for text in remarks:
            self._remarks.setdefault(text, []).append(tag)
        self._find_hidden(tag, values, levels)
        return Component(tag, kind, values, type_name, at)

    def vote(self, label: str, levels: Levels, takes_parameters: bool, is_derived: bool) -> Values:
        nearest = {name: value for name, value in _nearest(levels).items() if name not in _OF_COMPONENTS}
        values = dict(nearest) if takes_parameters else {}
        if is_derived:
            values.pop("beta_factor", None)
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
            "rates give their own sff, pst needs pst_coverage, dc needs lambda_d or mttf_d, a bypass needs its test, "
            "a series has no vote parameters, and piping no beta_factor)": idle,
            **{text: tags for text, tags in self._remarks.items() if text not in (_UNFOLLOWED, _OUTLIVED)},
            UNCHANGED: unchanged,
        }
        return [
            Notice(text, names, note=text == _MTBF) for text, names in findings.items() if names
        ] + self.unfollowed()

    def doubts(self) -> list[Doubt]:
        return [Doubt(_OUTLIVED, tuple(self._remarks[_OUTLIVED]))] if _OUTLIVED in self._remarks else []

    def unfollowed(self) -> list[Notice]:
        """What a setting was meant for and does not change, and what it takes beyond a useful life."""
        findings = {
            f"These keep a value of their own, which {address} does not change; set it on a block to reach them": labels
            for address, labels in self._hidden.items()
        }
        findings |= {text: self._remarks.get(text, []) for text in (_UNFOLLOWED, _OUTLIVED)}
        return [Notice(text, labels) for text, labels in findings.items() if labels]

    def _resolve(self, tag: str, levels: Levels, at: Location | None) -> _Resolved:
        nearest = {name: value for name, value in _nearest(levels).items() if name in _OF_COMPONENTS}
        deciding = _deciding_level(levels)
        kind = None if deciding is None else self._kind(levels[deciding])
        values = {name: value for name, value in nearest.items() if name in _APPLICABLE[kind]}
        overruled = {name for name in nearest if name in KIND_OF}
        remarks = []
        if kind == "rates":
            if not nearest.keys().isdisjoint(_OTHER_FORMS):
                remarks += [_DISAGREES.format(name) for name in settle_form(values, levels)]
                overruled |= {"dc"} if "lambda_dd" in values or nearest.keys() & FORMS[1:] else set()
                remarks += [_MTBF] * ("mtbf" in values)
            if "failures" in values:
                drop_default_rate(values)
                remarks += _displaced_by_field_data(values, levels)
            if nearest.keys() & {"pfd", "probability"} and form_of(values):
                nearer = takewhile(lambda level: not form_of(level), levels)
                remarks += [_OUTRANKED] * any(level.keys() & {"pfd", "probability"} for level in nearer)
            self._settle_safe_rate(values, levels)
            if self.for_all_parts and any(values.get(name) in self.for_all_parts for name in RATES):
                remarks.append(_FOR_EACH_PART)
            if "proof_test" not in values:
                values.pop("test_duration", None)
        has_no_strokes = "pst" in values and values["pst"].word == "none"
        if has_no_strokes:
            overruled |= {"pst_coverage", "pst_duration"}
        elif kind == "rates":
            self._settle_stroke_test(tag, values)
        self.account((v for name, v in nearest.items() if name in values or name not in overruled), values, levels)
        for name in OF_STROKES if has_no_strokes else ():
            values.pop(name, None)
        self.problems += faults_of(tag, kind, values, at)
        if kind == "rates" and "mrt" not in values and "mttr" in values:
            values["mrt"] = values["mttr"]
        if kind == "pfd" and (
            any(nearest.get(name) in self._settings for name in INTERVALS)
            or any("proof_test" in level for level in levels[:deciding] if _tested_at(levels, deciding))
        ):
            remarks.append(_UNFOLLOWED)
        longest = max(number_of(nearest.get(name)) for name in ("mission", "proof_test"))
        if "useful_life" in values and longest > values["useful_life"].number:
            remarks.append(_OUTLIVED)
        return _Resolved(kind, MappingProxyType(values), remarks)

    def _kind(self, level: Values) -> str:
        first, *others = (
            value for name, value in level.items() if name in KIND_OF and (name != "pfh" or "pfd" not in level)
        )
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
        """A default, a setting or a tag of several parts may hold half of a PST, for those that state the rest."""
        interval = values.get("pst")
        if interval and "pst_coverage" in values:
            return
        if interval and interval.owner and interval not in self._settings and interval not in self.for_all_parts:
            message = f"{tag} has a pst but no pst_coverage. Add one, such as pst_coverage = 60%."
            self.problems.append(Problem(message, interval.location))
        for name in OF_STROKES:
            values.pop(name, None)


def _displaced_by_field_data(values: dict[str, Value], levels: Levels) -> list[str]:
    if not form_of(values):
        values.pop("dc", None)
    nearer = takewhile(lambda level: "failures" not in level, levels)
    findings = {
        _SPREAD_OF_FIELD: "error_factor" in values and values["error_factor"].owner,
        _OUTWEIGHED: any(map(form_of, nearer)),
    }
    return [text for text, holds in findings.items() if holds]


def _deciding_level(levels: Levels) -> int | None:
    """The nearest that has failure data. A lone ``pfh`` goes beside a ``pfd`` further out, unless that is a default."""
    with_data = [depth for depth, level in enumerate(levels) if not KIND_OF.keys().isdisjoint(level)]
    for depth in with_data:
        if levels[depth].keys() & KIND_OF.keys() != {"pfh"}:
            pfd = levels[depth].get("pfd")
            return depth if pfd and (pfd.owner or "pfh" in levels[depth]) else with_data[0]
    return with_data[0] if with_data else None


def _nearest(levels: Levels) -> dict[str, Value]:
    values: dict[str, Value] = {}
    for level in reversed(levels):
        values.update(level)
    return values


def _tested_at(levels: Levels, depth: int | None) -> bool:
    """Whether an interval was stated with the failure data or beyond it, for a nearer one to change."""
    return any("proof_test" in level for level in levels[depth:])
