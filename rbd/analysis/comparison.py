"""The methods side by side, with ``exact`` as their referee."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from rbd.bands import band_name
from rbd.errors import DiagramLimitError, LimitError, NotApplicableError
from rbd.methods import METHODS, evaluate, method_named
from rbd.methods.result import Result
from rbd.model.model import Model
from rbd.notices import Notice, grouped
from rbd.progress import track

_TOLERATED = 0.05


@dataclass(frozen=True)
class Comparison:
    """One function. ``skipped`` holds the reason for each method that does not apply to it."""

    block: str
    results: Mapping[str, Result]
    skipped: Mapping[str, str]
    exact: Result | None
    """The referee's result, even if it was not asked for."""
    warnings: tuple[Notice, ...]

    @property
    def trusted(self) -> Result:
        """The result to quote: that of ``exact``, or else the highest."""
        return self.results.get("exact") or max(self.results.values(), key=lambda result: result.pfd_avg)

    def deviation(self, method: str) -> float | None:
        """How far a method lies above ``exact``, as a share of it. Below zero it is optimistic."""
        if self.exact is None or not self.exact.pfd_avg:
            return None
        return self.results[method].pfd_avg / self.exact.pfd_avg - 1


def compare(model: Model, methods: Iterable[str] = (), *, block: str | None = None) -> list[Comparison]:
    """Evaluate each function by some methods, which must apply, or else by all that do."""
    asked = tuple(dict.fromkeys(map(method_named, [methods] if isinstance(methods, str) else methods)))
    return [_compare(model, asked, key) for key in track(model.select(block), "Evaluating")]


def methods_in(comparisons: Sequence[Comparison]) -> list[str]:
    """The methods that gave a result for any function, in their usual order."""
    return [method for method in METHODS if any(method in comparison.results for comparison in comparisons)]


def _compare(model: Model, asked: tuple[str, ...], key: str) -> Comparison:
    results, skipped = {}, {}
    limit = None
    for method in dict.fromkeys((*(asked or METHODS), "exact")):
        try:
            if limit:
                raise limit
            results[method] = evaluate(model, method, block=key)
        except (NotApplicableError, LimitError) as error:
            if method in asked or (method == "exact" and not results):
                raise
            limit = error if isinstance(error, DiagramLimitError) else None
            skipped[method] = error.reason if isinstance(error, NotApplicableError) else str(error)
    exact = results.get("exact")
    shown = {method: results[method] for method in asked or results}
    notices = [notice for result in shown.values() for notice in result.warnings]
    notices += (
        _refereed(shown, exact) if exact else [Notice("Not checked against exact", [f"{key} ({skipped['exact']})"])]
    )
    return Comparison(key, shown, skipped, exact, grouped(notices))


def _refereed(results: Mapping[str, Result], exact: Result) -> list[Notice]:
    notices = []
    for method, result in results.items():
        better = result.sil > exact.sil
        if better or result.pfd_avg < (1 - _TOLERATED) * exact.pfd_avg:
            band = f", {band_name(result.sil)} instead of {band_name(exact.sil)}" if better else ""
            finding = f"{result.block} ({1 - result.pfd_avg / exact.pfd_avg:.1%} lower{band})"
            notices.append(Notice(f"{method} is optimistic beside exact", [finding]))
        rate = result.pfh if result.failure_rate is None else result.failure_rate
        if rate is not None and exact.pfh and rate < (1 - _TOLERATED) * exact.pfh:
            finding = f"{result.block} ({1 - rate / exact.pfh:.1%} lower)"
            notices.append(Notice(f"{method} gives a rate below the PFH of exact", [finding]))
    if len({result.sil for result in results.values()}) > 1:
        text = "The methods disagree on the SIL band. Trust exact, which gives"
        notices.append(Notice(text, [f"{band_name(exact.sil)} for {exact.block}"], note=True))
    return notices
