"""What every method returns."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from rbd.bands import risk_reduction, sil_band
from rbd.model.scope import Scope
from rbd.notices import Notice


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """One block by one method. Times are in hours and rates per hour; what a method lacks is None."""

    block: str
    method: str
    pfd_avg: float
    failure_rate: float | None = None
    """The system failure rate of ``t6a``."""
    pfh: float | None = None
    pfd_max: float | None = None
    period: float | None = None
    """The time that ``exact`` averaged over: the calendar's period, or else a horizon."""
    warnings: tuple[Notice, ...] = ()
    _scope: Scope = field(repr=False)
    _figures: Callable[[Sequence[str]], dict[str, float]] = field(repr=False)
    _time_in_band: Callable[[], tuple[float, ...]] | None = field(default=None, repr=False)

    @cached_property
    def time_in_band(self) -> tuple[float, ...] | None:
        """The share of time that PFD(t) spends in each band, from no SIL to SIL 4."""
        return self._time_in_band() if self._time_in_band else None

    @property
    def rrf(self) -> float:
        return risk_reduction(self.pfd_avg)

    @property
    def sil(self) -> int:
        """The low-demand band of the PFDavg, from 0 to 4. It is no claim: see :func:`rbd.verify`."""
        return sil_band(self.pfd_avg)

    @cached_property
    def blocks(self) -> dict[str, float]:
        """The PFDavg of each named block. Those that share items cost extra, so this is computed on use."""
        return self._figures([vote.key for vote in reversed(self._scope.votes) if vote.named])

    @cached_property
    def nodes(self) -> dict[str, float]:
        """The PFDavg of every component and vote, by its key in ``Model.graph``."""
        return self._figures(self._scope.order)
