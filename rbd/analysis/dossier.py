"""Everything that a calculation report says about one block, but for its pictures."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from rbd.analysis.comparison import Comparison, compare
from rbd.analysis.curve import Curve, curve
from rbd.analysis.cut_sets import CutSets, cutsets
from rbd.analysis.derivation import Formula, formula
from rbd.analysis.variants import stroked
from rbd.analysis.verification import Verdict
from rbd.errors import LimitError, NotApplicableError
from rbd.methods.caveats import FOR_VERIFY_ONLY
from rbd.model.model import Model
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


def dossier(model: Model, verdict: Verdict) -> Dossier:
    key, scope = verdict.block, model.scope(verdict.block)
    comparison = compare(model, block=key)[0]
    cut_sets = _attempt(lambda: cutsets(model, block=key, limit=_CUT_SETS))
    method = verdict.result.method
    notices = [
        *comparison.warnings,
        *verdict.warnings,
        *(() if isinstance(cut_sets, str) else cut_sets.warnings),
    ]
    common = {FOR_VERIFY_ONLY, *(notice.text for notice in model.warnings)}
    return Dossier(
        scope=scope,
        verdict=verdict,
        comparison=comparison,
        contributions=tuple((scope.nodes[part].label, verdict.result.nodes[part]) for part in _subsystems(scope)),
        curve=_attempt(lambda: curve(model, block=key, at=[0], without_pst=bool(stroked(model, key)))),
        cut_sets=cut_sets,
        formula=_attempt(lambda: formula(model, "t6a" if method == "exact" else method, block=key, identical=True)),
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
