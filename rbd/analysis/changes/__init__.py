"""Management of change: what differs between two models, and what that does to each function."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from rbd.analysis.changes.findings import Change, Finding
from rbd.analysis.changes.pricing import bears_on_figures, figures_of, variants
from rbd.analysis.changes.tracing import Side, Tracing
from rbd.analysis.study import Study, studies_of
from rbd.analysis.verification.verdict import Verdict, choices, verdict_of
from rbd.arguments import checked
from rbd.memory import without_collecting
from rbd.methods.result import Claim
from rbd.model.model import Model
from rbd.notices import Notice, grouped
from rbd.progress import track
from rbd.records import Results, Rows, Tabular

__all__ = ["Change", "Difference", "Differences", "diff"]

_UNTRACED = Change("other", ("a doubt on the data, or a detail of the structure",), "", "as it was", "changed")


@dataclass(frozen=True)
class Difference(Tabular):
    """One function that has changed. ``before`` is None if it is new, and ``after`` if it is gone.

    ``alone`` has the figures that a change would give without the others, where they can be told apart.
    """

    block: str
    before: Verdict | None
    after: Verdict | None
    changes: tuple[Change, ...]
    alone: Mapping[Change, Claim] = field(default_factory=dict)

    @property
    def lost(self) -> bool:
        """Whether a requirement was met and no longer is. One that has been removed is not met."""
        return bool(self.before and self.before.met) and not (self.after and self.after.met)

    @property
    def opened(self) -> tuple[str, ...]:
        """The conditions that are open now, and were not."""
        earlier = self.before.conditions if self.before else ()
        return tuple(name for name in self.after.conditions if name not in earlier) if self.after else ()

    def _rows(self) -> Rows:
        row: dict[str, object] = {"block": self.block}
        for when, verdict in (("before", self.before), ("after", self.after)):
            row[f"pfd_avg_{when}"] = verdict and verdict.result.pfd_avg
            row[f"pfh_{when}"] = verdict and verdict.result.pfh
            row[f"status_{when}"] = verdict and verdict.status
            row[f"conditions_{when}"] = verdict and verdict.conditions
        yield row | {"lost": self.lost, "changes": "; ".join(map(str, self.changes))}


class Differences(Results[Difference]):
    """A list of the functions that have changed.

    ``changes`` has every change, even one that reaches no function. ``unchanged`` names the other functions.
    """

    changes: tuple[Change, ...] = ()
    unchanged: tuple[str, ...] = ()
    warnings: tuple[Notice, ...] = ()

    def _notes(self) -> Iterable[str]:
        return self.warnings


@checked
def diff(old: Model, new: Model, *, route: str | None = None) -> Differences:
    """Find what has changed between two models, and the figures and verdicts that it moves, by ``exact``.

    Args:
        old: The model before the change.
        new: The model after it.
        route: The route for the requirements that name none, as for :func:`rbd.verify`.

    Example:
        >>> import rbd
        >>> old = rbd.parse("A: (lambda_du = 1e-6/h, proof_test = 1 y)\\nTrip = series(A)\\nrequire Trip(sil = 2)")
        >>> (trip,) = rbd.diff(old, old.with_settings("A.proof_test=3y"))
        >>> str(trip.changes[0]), trip.lost
        ('A: proof_test 1 y -> 3 y', True)
    """
    _, route = choices("exact", route)
    with without_collecting():
        return _differences(Tracing(old, new), route)


def _differences(traced: Tracing, route: str | None) -> Differences:
    earlier, later = _studies(traced.old, traced.of_block), _studies(traced.new, traced.of_block)
    apart = {
        name: variants(earlier[name].scope, later[name].scope, findings)
        for name, findings in traced.of_block.items()
        if name in earlier and name in later and earlier[name].scope.has_data and later[name].scope.has_data
    }
    figures = figures_of(scope for scopes in apart.values() for scope in scopes.values())
    found = Differences()
    for name, findings in track(list(traced.of_block.items()), "Comparing"):
        before, after = (verdict_of(side[name], "exact", route) if name in side else None for side in (earlier, later))
        findings = [item for item in findings if _concerns(item, before, after)]
        if not findings and before and after and _is_same(before, after):
            continue
        alone = {item.change: figures[scope] for item, scope in apart.get(name, {}).items() if scope in figures}
        if before and after:
            alone |= _without_pricing(findings, after)
        changes = tuple(item.change for item in findings) or (_UNTRACED,)
        found.append(Difference((later.get(name) or earlier[name]).block, before, after, changes, alone))
    untraced = [_UNTRACED] * any(_UNTRACED in item.changes for item in found)
    found.changes = (*(item.change for item in traced.findings), *untraced)
    changed = {item.block for item in found}
    found.unchanged = tuple(
        key for name, key in traced.new.assessed.items() if name in traced.old.assessed and key not in changed
    )
    of_verdicts = (notice for item in found if item.after for notice in item.after.warnings)
    found.warnings = grouped([*traced.old.model.warnings, *traced.new.model.warnings, *of_verdicts])
    return found


def _studies(side: Side, names: Iterable[str]) -> dict[str, Study]:
    present = [name for name in names if name in side.keys]
    return dict(zip(present, studies_of(side.model, (side.keys[name] for name in present)), strict=True))


def _is_same(before: Verdict, after: Verdict) -> bool:
    figures = ((before.result.pfd_avg, after.result.pfd_avg), (before.result.pfh or 0, after.result.pfh or 0))
    standing = {(item.status, item.sil, item.conditions, item.justified) for item in (before, after)}
    return len(standing) == 1 and all(math.isclose(*pair, rel_tol=1e-9) for pair in figures)


def _concerns(finding: Finding, *verdicts: Verdict | None) -> bool:
    """A justification is nothing to a function that does not rest on its condition."""
    change = finding.change
    return change.kind != "justification" or any(item and change.parameter in item.justified for item in verdicts)


def _without_pricing(findings: list[Finding], after: Verdict) -> dict[Change, Claim]:
    """The only change that bears on the figures has moved them all the way."""
    moving = list(filter(bears_on_figures, findings))
    return {moving[0].change: Claim(after.result.pfd_avg, after.result.pfh)} if len(moving) == 1 else {}
