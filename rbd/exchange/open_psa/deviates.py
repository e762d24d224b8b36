"""The uncertain inputs of a function as deviates with a mean of 1, and the part of each event that they multiply.

The point values stay as they are: a hazard is only split into parts, which add up to it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field

from rbd.exchange.open_psa.teeth import Terms, Tooth, less, mean_of, weighted
from rbd.logic.gates import Key, Layer
from rbd.methods.exact.terms import constant_hazard
from rbd.model.kinds import kinds_of
from rbd.model.nodes import Cause, Component, Vote
from rbd.model.parameters import BETAS
from rbd.model.scope import Scope
from rbd.notices import Notice

_FIELD_DATA = (
    "Field data are a gamma deviate on all the dangerous rates, with the point value as its mean. "
    "Its samples are higher than those of rbd uncertainty"
)
_UNLIKE_SPREADS = "These share a draw but differ in spread, and in the file each spread is drawn apart"
_UNLIKE_MEMBERS = (
    "A cause follows its lowest member in each sample. In the file it keeps to the draws of the one that is lowest "
    "at the point values, so the spread differs"
)


@dataclass(frozen=True)
class Draw:
    """Equal where the model has one draw and one spread. ``shape`` is that of a gamma; without it, it is lognormal."""

    shared_by: Hashable
    error_factor: float
    shape: float = 0
    name: str = field(default="", compare=False)

    @property
    def reach(self) -> float:
        """A factor that hardly any sample passes."""
        return 10 if self.shape else self.error_factor**2


Parts = dict[tuple[Draw, ...], Terms]
"""A hazard, by the draws that multiply each part of it."""


class Deviates:
    """``classes`` has the hazards of each component, as ``classes_of`` gives them."""

    def __init__(self, scope: Scope, classes: Mapping[str, tuple[Terms, ...]]) -> None:
        self._scope = scope
        self._classes = classes
        kinds = kinds_of(scope.nodes[key] for key in scope.order)
        self._draws = {item.key: _draw_of(item, kinds[item.key]) for item in scope.components if item.is_uncertain}
        spreads = defaultdict(set)
        for draw in self._draws.values():
            spreads[draw.shared_by].add(draw)
        findings = {
            _FIELD_DATA: [key for key, draw in self._draws.items() if draw.shape],
            _UNLIKE_SPREADS: [key for key, draw in self._draws.items() if len(spreads[draw.shared_by]) > 1],
        }
        self.notices = [Notice(text, keys) for text, keys in findings.items() if keys]

    def split(self, key: Key, hazard: Terms) -> Parts:
        """The hazard of a component, or of a layer of a cause."""
        if not isinstance(key, Layer):
            return _in_proportion(hazard, self._make_up(str(key), (1, 1, 1, 1)))
        members = [self._make_up(member, (*key.cause.shares, 0)) for member in key.members]
        lowest = min(members, key=lambda parts: sum(map(mean_of, parts.values())))
        if any(parts.keys() != lowest.keys() or (len(parts) > 1 and parts != lowest) for parts in members):
            self.notices.append(Notice(_UNLIKE_MEMBERS, [self._scope.cause_label(key.cause)], note=True))
        return {(*draws, *self._of_beta(key.cause)): terms for draws, terms in _in_proportion(hazard, lowest).items()}

    def _make_up(self, key: str, weights: Sequence[float]) -> Parts:
        """The components under a key, added up. No draw acts on p_tif, or on the time that a renewal takes."""
        found: dict[tuple[Draw, ...], list[Terms]] = defaultdict(list)
        for tag in (tag for tag in self._scope.under(key) if tag in self._classes):
            component, classes = self._scope.nodes[tag], self._classes[tag]
            assert isinstance(component, Component)
            untested = {Tooth(): float(constant_hazard(component.number("p_tif")))}
            sure = weighted([untested, classes[-1]], [weights[0], weights[-1]])
            found[()].append(sure)
            found[(self._draws[tag],) if tag in self._draws else ()].append(less(weighted(classes, weights), sure))
        return {draws: total for draws, parts in found.items() if (total := weighted(parts, [1] * len(parts)))}

    def _of_beta(self, cause: Cause) -> tuple[Draw, ...]:
        vote = self._scope.nodes.get(cause.vote or "")
        if not (isinstance(vote, Vote) and vote.is_uncertain):
            return ()
        stated = frozenset((name, vote.values[name].number) for name in BETAS if name in vote.values)
        return (Draw(stated, vote.values["beta_error_factor"].number, name="beta"),)


def _draw_of(component: Component, kind: Hashable) -> Draw:
    name = kind if isinstance(kind, str) else component.key
    if "failures" in component.values:
        return Draw(kind, 1, component.number("failures") + 1, name)
    return Draw(kind, component.number("error_factor"), name=name)


def _in_proportion(hazard: Terms, make_up: Parts) -> Parts:
    """Each sawtooth is split as it is in ``make_up``."""
    whole = weighted(list(make_up.values()), [1] * len(make_up))
    parts: Parts = defaultdict(dict)
    for tooth, rate in hazard.items():
        shares = {draws: terms[tooth] / whole[tooth] for draws, terms in make_up.items() if tooth in terms}
        for draws, share in (shares or {(): 1.0}).items():
            parts[draws][tooth] = rate * share
    return dict(parts)
