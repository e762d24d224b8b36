"""Everything that a calculation report says about one block, but for its pictures."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeVar

from rbd.analysis.brief import Brief, brief_method, brief_of
from rbd.analysis.comparison import Comparison, refereed
from rbd.analysis.drivers.cut_sets import CutSets, cut_sets_of
from rbd.analysis.planning.curve import Curve, curve_of
from rbd.analysis.study import Study, once
from rbd.analysis.uncertainty.spread import Uncertainty, uncertainty_of
from rbd.analysis.variants import stroked
from rbd.analysis.verification.verdict import Verdict, verdict_of
from rbd.errors import LimitError, NotApplicableError
from rbd.model.nodes import Vote
from rbd.model.scope import Scope
from rbd.notices import Notice, grouped

if TYPE_CHECKING:
    from rbd.analysis.derivation import Formula

Part = TypeVar("Part")
_CUT_SETS = 10


@dataclass(frozen=True)
class Dossier:
    """A study as a report reads it. A part is worked out only if it is read, so a short report costs less.

    A part that cannot be had is a string, which says why.
    """

    study: Study
    method: str
    route: str | None
    in_full: bool = False
    """Whether the report has the cut sets, and the curve without stroke tests."""

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self.study, self.method, self.route)

    @property
    def comparison(self) -> Comparison:
        return refereed(self.study, ())

    @property
    def contributions(self) -> list[tuple[str, float]]:
        """Each subsystem, of which any one fails the block, with its PFDavg."""
        scope, figures = self.study.scope, self.verdict.result.nodes
        return [(scope.nodes[part].label, figures[part]) for part in _contributors(scope)]

    @property
    def parts(self) -> list[tuple[str, str, float]]:
        """Each tag that is made of parts, and then each of its parts: the name, the type and the PFDavg."""
        scope, figures = self.study.scope, self.verdict.result.nodes
        keys = dict.fromkeys(key for vote in scope.votes if vote.type for key in (vote.key, *vote.children))
        return [(key, scope.nodes[key].type or "", figures[key]) for key in keys]

    @property
    def curve(self) -> Curve | str:
        return _attempt(lambda: _curve(self.study, self.in_full))

    @property
    def cut_sets(self) -> CutSets | str:
        return _attempt(lambda: cut_sets_of(self.study, _CUT_SETS))

    @property
    def uncertainty(self) -> Uncertainty | str | None:
        """None if nothing in the block is uncertain."""
        return _attempt(lambda: uncertainty_of(self.study)) if self.study.scope.is_uncertain else None

    @property
    def brief(self) -> Brief | str:
        return _attempt(lambda: brief_of(self.study, brief_method(self.method)))

    @property
    def formula(self) -> Formula | str:
        from rbd.analysis.derivation import formula_of  # it loads SymPy

        method = "t6a" if self.method == "exact" else self.method
        return _attempt(lambda: formula_of(self.study, method, identical=False, by_type=True))

    @property
    def warnings(self) -> tuple[Notice, ...]:
        """Those of this block alone, without the model's."""
        notices = list(self.verdict.warnings)
        if self.in_full and not isinstance(cut_sets := self.cut_sets, str):
            notices += cut_sets.warnings
        common = {notice.text for notice in self.study.model.warnings}
        return grouped(notice for notice in notices if notice.text not in common)


@once
def _curve(study: Study, in_full: bool) -> Curve:
    return curve_of(study, at=[0], without_pst=in_full and bool(stroked(study.scope)))


def _attempt(make: Callable[[], Part]) -> Part | str:
    try:
        return make()
    except (NotApplicableError, LimitError) as error:
        return str(error)


def _contributors(scope: Scope) -> list[str]:
    """Open the block's outer NooNs, down to named blocks, redundant votes and components."""
    parts: dict[str, None] = {}
    pending = [(scope.root, True)]
    while pending:
        key, is_whole = pending.pop()
        node = scope.nodes[key]
        if isinstance(node, Vote) and not node.redundant and (is_whole or not node.named):
            pending += ((child, is_whole and len(node.children) == 1) for child in reversed(node.children))
        else:
            parts[key] = None
    return list(parts)
