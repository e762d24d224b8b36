"""A channel's parts summed into one set of rates: one figure for each way in which its failures come to light."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from rbd.analysis.brief.inputs import Names
from rbd.analysis.brief.terms import Atom, Terms
from rbd.methods.algebra import Algebra
from rbd.methods.channel import Means, Rates, means_of, rates_of
from rbd.model.nodes import Component
from rbd.model.scope import Scope


class Kind(NamedTuple):
    """A class of failures. Its mean is the summed ``rate`` times the ``time``, halved if that is an interval."""

    stem: str
    meaning: str
    rule: str
    rate: str = ""
    time: str = ""
    cycle: tuple[str, ...] = ()
    """The parameters in which parts must agree to be summed."""


_TESTS = ("proof_test", "test_offset", "mission")
KINDS = {
    "stroke": Kind("S", "found by a stroke test", "ΣC_pst·λ_du·T_pst/2", "stroke", "pst", ("pst", *_TESTS)),
    "proof": Kind("U", "found by a proof test", "Σ(C_proof − C_pst)·λ_du·T/2", "proof", "proof_test", _TESTS),
    "residual": Kind(
        "R", "found only by renewal", "Σ((1 − C_proof)·λ_du + λ_dr)·MT/2", "residual", "mission", ("mission",)
    ),
    "repair": Kind("M", "under repair after a test", "ΣC_proof·λ_du·MRT", "tested", "mrt", ("mrt",)),
    "detected": Kind("D", "detected, under repair", "Σλ_dd·MTTR", "detected", "mttr", ("mttr",)),
    "renewal": Kind("Z", "out for renewal", "ΣT_renewal/MT"),
    "constant": Kind("K", "constant", "Σ(P + P_tif)"),
}
"""By the fields of ``Means``."""
_STATED = Kind("U", "the stated PFDavg", "ΣPFD", cycle=_TESTS)
_RATES = {
    "tested": Kind("lambda_U", "rate that tests find", "ΣC_proof·λ_du"),
    "residual": Kind("lambda_R", "rate that only renewal finds", "Σ((1 − C_proof)·λ_du + λ_dr)"),
    "detected": Kind("lambda_D", "detected rate", "Σλ_dd"),
}


@dataclass(frozen=True, eq=False)
class Summed(Atom):
    """One class of a channel's failures. ``definition`` gives it in the inputs.

    ``rate`` and ``hours`` are the summed rate and the time that give it, where it has that form. ``parts`` are the
    components of the first of the like ``channels`` that it holds for.
    """

    kind: Kind = _STATED
    definition: Terms = field(default_factory=lambda: Terms.of(0))
    rate: float | None = None
    hours: float | None = None
    parts: tuple[Component, ...] = ()
    channels: list[str] = field(default_factory=list)


class Channels:
    """In ``means`` and ``rates`` the first part of each sum stands for all of it, so that the rules need no change."""

    def __init__(self, scope: Scope, apart: set[str], inputs: Algebra, names: Names, with_rates: bool) -> None:
        self._scope = scope
        self._inputs = inputs
        self._names = names
        self._summed: dict[Hashable, Summed] = {}
        self.means: dict[str, dict[str, Terms]] = {component.key: {} for component in scope.components}
        self.rates: dict[str, dict[str, Terms]] = {component.key: {} for component in scope.components}
        for key, parts in _channels(scope, apart).items():
            self._sum_means(key, parts)
            if with_rates:
                self._sum_rates(key, parts)

    def _sum_means(self, channel: str, parts: Sequence[Component]) -> None:
        groups: dict[tuple[str, Kind, Hashable], list[Component]] = {}
        for part in parts:
            for name, mean in zip(Means._fields, means_of(part, self._inputs), strict=True):
                if mean:
                    kind = _STATED if (part.kind, name) == ("pfd", "proof") else KINDS[name]
                    groups.setdefault((name, kind, tuple(map(part.number, kind.cycle))), []).append(part)
        for (name, kind, _), group in groups.items():
            definition = Terms.total(getattr(means_of(part, self._inputs), name) for part in group)
            self.means[group[0].key][name] = Terms.of(self._atom(kind, definition, group, channel))

    def _sum_rates(self, channel: str, parts: Sequence[Component]) -> None:
        for name, kind in _RATES.items():
            if group := [part for part in parts if getattr(rates_of(part, self._inputs), name)]:
                definition = Terms.total(getattr(rates_of(part, self._inputs), name) for part in group)
                self.rates[group[0].key][name] = Terms.of(self._atom(kind, definition, group, channel))

    def _atom(self, kind: Kind, definition: Terms, parts: Sequence[Component], channel: str) -> Summed:
        if (kind, definition) not in self._summed:
            rate = sum(getattr(rates_of(part), kind.rate) for part in parts) if kind.rate else None
            hours = parts[0].number(kind.time) if kind.time else None
            index = self._names.index(kind.stem, parts[0].key.partition("/")[0])
            self._summed[kind, definition] = Summed(
                kind.stem, index, definition.value, True, kind, definition, rate, hours, tuple(parts)
            )
        atom = self._summed[kind, definition]
        atom.channels.append(self._scope.nodes[channel].label)
        return atom

    def means_of(self, component: Component) -> Means:
        return Means(**self.means[component.key])

    def rates_of(self, component: Component) -> Rates:
        return Rates(**dict.fromkeys(Rates._fields, 0) | self.rates[component.key])


def _channels(scope: Scope, apart: set[str]) -> dict[str, list[Component]]:
    """The components of each longest series that fail as one. What is shared or has a cause of its own stays apart."""
    members = {member for cause in scope.causes for member in cause.members}
    top = {scope.root: scope.root}
    for vote in reversed(scope.votes):
        for child in vote.children:
            joins = (
                vote.key in scope.channels
                and len(scope.parents[child]) == 1
                and not (child in members or child in apart)
            )
            top[child] = top[vote.key] if joins else child
    channels: dict[str, list[Component]] = {}
    for component in scope.components:
        channels.setdefault(top[component.key], []).append(component)
    return channels
