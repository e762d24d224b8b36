"""What the comparisons of two models find, before it is traced to their functions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from rbd.language.quantities import write_value
from rbd.model.parameters import CRITERIA, PARAMETERS, Value
from rbd.notices import listing

KINDS = ("function", "logic", "piping", "input", "requirement", "justification", "other")
_AS_IF_ABSENT: dict[str, float | str] = {
    **dict.fromkeys(("lambda_dd", "lambda_dr", "p_tif", "test_offset", "test_duration", "pst_duration", "hft"), 0),
    **dict.fromkeys(("testing", "renewal"), "synchronised"),
    "proof_coverage": 1,
    "on_detected": "alarm",
    "beta_factor": "none",
    "causes": "independent",
    "demand": "low",
}


class Change(NamedTuple):
    """One change. ``before`` is None for what is new, and ``after`` for what is gone.

    ``kind`` is "function", "logic", "piping", "input", "requirement", "justification" or "other".
    """

    kind: str
    subjects: tuple[str, ...]
    parameter: str
    before: str | None
    after: str | None

    def __str__(self) -> str:
        what = ": ".join(filter(None, [listing(self.subjects), self.parameter]))
        if self.before is not None and self.after is not None:
            return f"{what}{' ' if self.parameter else ': '}{self.before} -> {self.after}"
        stated = self.after if self.before is None else self.before
        return f"{what} {'added' if self.before is None else 'removed'}{f': {stated}' if stated else ''}"


@dataclass(eq=False)
class Finding:
    """It bears on each function that holds one of its ``nodes``, or that is one of its ``blocks``. Names are folded."""

    change: Change
    subjects: dict[str, None] = field(default_factory=dict)
    nodes: set[str] = field(default_factory=set)
    blocks: set[str] = field(default_factory=set)
    values: dict[str, dict[str, Value]] = field(default_factory=dict)
    """Where only a number has changed: the new values, by the component's key in the old model."""

    @property
    def is_cause(self) -> bool:
        return self.change.kind == "input" and self.change.subjects[0].startswith("beta(")


class Findings(dict[tuple[Change, str], Finding]):
    """The same change to several subjects is one finding, unless they are of different ``sort``."""

    def add(self, change: Change, nodes: Iterable[str] = (), blocks: Iterable[str] = (), sort: str = "") -> Finding:
        key = change._replace(subjects=()), sort
        if key not in self:
            self[key] = Finding(change)
        finding = self[key]
        finding.subjects.update(dict.fromkeys(change.subjects))
        finding.nodes.update(nodes)
        finding.blocks.update(blocks)
        return finding


def size_of(value: Value) -> float | str:
    """Equal for a value in two units, whose last digits may differ."""
    is_count = (PARAMETERS.get(value.parameter) or CRITERIA[value.parameter]).dimension == "count"
    return value.word if value.word and not is_count else float(f"{value.number:.12g}")


def meant(values: Mapping[str, Value]) -> dict[str, float | str]:
    """Without the values that say what would be assumed anyway."""
    sizes = {name: size_of(value) for name, value in values.items()}
    return {name: size for name, size in sizes.items() if size != _AS_IF_ABSENT.get(name)}


def differing(old: Mapping[str, Value], new: Mapping[str, Value]) -> Iterator[str]:
    """The parameters that differ, but for one that only follows another, as ``mrt`` follows ``mttr``."""
    if old.keys() == new.keys() and all((a.number, a.word) == (new[n].number, new[n].word) for n, a in old.items()):
        return
    before, after = meant(old), meant(new)
    for name in dict.fromkeys([*before, *after]):
        is_stated = any(name in values and values[name].parameter == name for values in (old, new))
        if is_stated and before.get(name) != after.get(name):
            yield name


def text_of(value: Value | None) -> str | None:
    if value is None:
        return None
    parameter = PARAMETERS.get(value.parameter) or CRITERIA[value.parameter]
    if parameter.dimension == "rate" and value.parameter != "pfh":
        return f"{value.number * 1e9:.12g} FIT"
    return write_value(parameter, float(f"{value.number:.12g}"), value.word)


def stated_text(values: Mapping[str, Value]) -> list[str]:
    return [f"{name} = {text_of(value)}" for name, value in values.items() if value.parameter == name]
