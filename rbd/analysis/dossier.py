"""Everything that a calculation report says about one block, but for its pictures."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from rbd.analysis.comparison import Comparison, refereed
from rbd.analysis.derivation import Formula, formula_of
from rbd.analysis.drivers.cut_sets import CutSets, cut_sets_of
from rbd.analysis.planning.curve import Curve, curve_of
from rbd.analysis.study import Study
from rbd.analysis.variants import stroked
from rbd.analysis.verification.verdict import Verdict
from rbd.errors import LimitError, NotApplicableError
from rbd.model.nodes import Vote
from rbd.model.scope import Scope
from rbd.notices import Notice, grouped

Part = TypeVar("Part")
_CUT_SETS = 10


@dataclass(frozen=True)
class Dossier:
    """A part that cannot be had is a string, which says why.

    ``contributions`` pairs each subsystem, of which any one fails the block, with its PFDavg.
    """

    scope: Scope
    verdict: Verdict
    comparison: Comparison
    contributions: tuple[tuple[str, float], ...]
    curve: Curve | str
    cut_sets: CutSets | str
    formula: Formula | str
    warnings: tuple[Notice, ...]
    """Those of this block alone, without the model's."""


def dossier(study: Study, verdict: Verdict) -> Dossier:
    scope, method = study.scope, verdict.result.method
    cut_sets = _attempt(lambda: cut_sets_of(study, _CUT_SETS))
    notices = [*verdict.warnings, *(() if isinstance(cut_sets, str) else cut_sets.warnings)]
    common = {notice.text for notice in study.model.warnings}
    return Dossier(
        scope=scope,
        verdict=verdict,
        comparison=refereed(study, ()),
        contributions=tuple((scope.nodes[part].label, verdict.result.nodes[part]) for part in _subsystems(scope)),
        curve=_attempt(lambda: curve_of(study, at=[0], without_pst=bool(stroked(scope)))),
        cut_sets=cut_sets,
        formula=_attempt(lambda: formula_of(study, "t6a" if method == "exact" else method, identical=True)),
        warnings=grouped(notice for notice in notices if notice.text not in common),
    )


def _attempt(make: Callable[[], Part]) -> Part | str:
    try:
        return make()
    except (NotApplicableError, LimitError) as error:
        return str(error)


def _subsystems(scope: Scope) -> list[str]:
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
