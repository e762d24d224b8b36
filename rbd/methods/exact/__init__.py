"""The model evaluated in time, with no linearisation. It is the referee of the closed forms."""

from __future__ import annotations

from collections.abc import Sequence

from rbd.methods import caveats
from rbd.methods.exact.average import average
from rbd.methods.exact.engine import Engine
from rbd.methods.result import Result
from rbd.model.parameters import HOURS_PER_YEAR
from rbd.model.scope import Scope
from rbd.notices import Notice


def evaluate(scope: Scope, method: str) -> Result:
    found = average(Engine(scope), {vote.key for vote in scope.votes if vote.named})
    means = found.means

    def of_nodes(keys: Sequence[str]) -> dict[str, float]:
        lacking = [key for key in keys if key not in means]
        complete = average(Engine(scope, lacking), set(lacking)).means | means if lacking else means
        return {key: complete[key] for key in keys}

    notices = caveats.calendar_credit(scope)
    if found.is_horizon:
        text = "The test intervals have no short common period, so exact averages over this horizon"
        notices.append(Notice(text, [f"{found.period / HOURS_PER_YEAR:,.1f} years for {scope.label}"], note=True))
    return Result(
        block=scope.root,
        method=method,
        pfd_avg=means[scope.root],
        pfh=found.frequency if scope.has_rates else None,
        pfd_max=float(found.curve.max()),
        _time_in_band=found.time_in_band,
        period=None if found.grid.constant else found.period,
        warnings=tuple(notices),
        _scope=scope,
        _figures=of_nodes,
    )
