"""Every parameter, described once for the parser, tables, settings, formulae and docs."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from rbd.errors import Location

Dimension = Literal[
    "share", "probability", "rate", "interval", "duration", "lifetime", "count", "factor", "number", "choice", "name"
]
Holder = Literal["component", "vote", "requirement"]

HOURS_PER_MONTH = 730
HOURS_PER_YEAR = 8760

_RANGES: dict[str, tuple[float, float]] = {
    "share": (0, 1),
    "probability": (0, 1),
    "rate": (0, 1000),
    "interval": (1e-3, 1e8),
    "duration": (0, 10**8),
    "lifetime": (1e-3, 1e15),
    "factor": (1, 1e30),
    "number": (0, 1e12),
}
_TIMINGS = ("synchronised", "staggered")
_ROUTES = ("61511", "1H", "2H")
_ON_DETECTED = ("alarm", "vote", "trip")


@dataclass(frozen=True, eq=False)
class Parameter:
    """Times are in hours and rates per hour. ``symbol`` is its name in formulae."""

    name: str
    holder: Holder
    dimension: Dimension
    symbol: str
    help: str
    choices: tuple[str, ...] = ()
    counts_once: bool = False
    """Whether, on a tag that is made of parts, it goes to one part and not to each."""

    @property
    def is_number(self) -> bool:
        return not self.choices and self.dimension != "name"

    @property
    def range(self) -> tuple[float, float]:
        return _RANGES[self.dimension]

    @property
    def is_small(self) -> bool:
        """Whether a formula counts it as one failure, when it ranks its terms."""
        return self.dimension in ("probability", "rate") or self.name in ("renewal_time", *DURATIONS)

    @property
    def is_void_at_zero(self) -> bool:
        """Zero means no interval, no lifetime or no test at all, so it is no harmless value."""
        return self.dimension in ("interval", "lifetime") or self.name == "proof_coverage"

    @property
    def unit(self) -> str:
        return {"rate": "/h", "interval": "h", "duration": "h", "lifetime": "h"}.get(self.dimension, "")


PARAMETERS = {
    parameter.name: parameter
    for parameter in (
        Parameter("pfd", "component", "probability", "PFD", "PFDavg of a proof-tested device"),
        Parameter("probability", "component", "probability", "P", "constant probability of failure"),
        Parameter("lambda_du", "component", "rate", "lambda_du", "dangerous undetected failure rate"),
        Parameter("lambda_dd", "component", "rate", "lambda_dd", "dangerous detected failure rate"),
        Parameter("lambda_dr", "component", "rate", "lambda_dr", "dangerous rate that only renewal reveals"),
        Parameter("lambda_d", "component", "rate", "lambda_d", "dangerous failure rate"),
        Parameter("dc", "component", "share", "DC", "diagnostic coverage"),
        Parameter("mttf_d", "component", "lifetime", "MTTF_d", "mean time to dangerous failure"),
        Parameter("pfh", "component", "rate", "PFH", "frequency of dangerous failure"),
        Parameter("mtbf", "component", "lifetime", "MTBF", "mean time between failures"),
        Parameter("failures", "component", "number", "n", "dangerous undetected failures seen in service"),
        Parameter("service_time", "component", "lifetime", "T_service", "time in service, of all devices together"),
        Parameter("error_factor", "component", "factor", "", "95th percentile of the failure data over their median"),
        Parameter("p_tif", "component", "probability", "P_tif", "failures that no test finds", counts_once=True),
        Parameter("lambda_s", "component", "rate", "lambda_s", "safe failure rate"),
        Parameter("lambda_sd", "component", "rate", "lambda_sd", "safe detected failure rate"),
        Parameter("lambda_su", "component", "rate", "lambda_su", "safe undetected failure rate"),
        Parameter("proof_test", "component", "interval", "T", "proof test interval"),
        Parameter("test_offset", "component", "duration", "T_offset", "shift of the proof tests"),
        Parameter("proof_coverage", "component", "share", "C_proof", "share that a proof test reveals"),
        Parameter("pst", "component", "interval", "T_pst", "partial stroke test interval"),
        Parameter("pst_coverage", "component", "share", "C_pst", "share that a partial stroke test reveals"),
        Parameter("test_duration", "component", "duration", "D_test", "time in bypass for a proof test"),
        Parameter("pst_duration", "component", "duration", "D_pst", "time in bypass for a partial stroke test"),
        Parameter("mission", "component", "interval", "MT", "renewal interval"),
        Parameter("mttr", "component", "duration", "MTTR", "downtime after a detected failure"),
        Parameter("mrt", "component", "duration", "MRT", "downtime after a failure found by a test"),
        Parameter("renewal_time", "component", "duration", "T_renewal", "downtime for renewal"),
        Parameter("on_detected", "component", "choice", "", "what a detected failure does", _ON_DETECTED),
        Parameter("device_type", "component", "choice", "", "device type of IEC 61508-2", ("A", "B")),
        Parameter("hft", "component", "count", "", "internal fault tolerance of a unit", ("0", "1", "2")),
        Parameter("sc", "component", "count", "", "systematic capability", ("1", "2", "3", "4")),
        Parameter("sff", "component", "share", "", "safe failure fraction of a unit without rates"),
        Parameter("route", "component", "choice", "", "rules for the architecture", _ROUTES),
        Parameter("useful_life", "component", "interval", "", "time for which the failure rates hold"),
        Parameter("test_cost", "component", "number", "", "cost of one proof test", counts_once=True),
        Parameter("test_group", "component", "name", "", "the devices that are proof tested together"),
        Parameter("min_proof_test", "component", "interval", "", "shortest interval that a plan may choose"),
        Parameter("max_proof_test", "component", "interval", "", "longest interval that a plan may choose"),
        Parameter("beta", "vote", "share", "beta", "common-cause share of undetected failures"),
        Parameter("beta_d", "vote", "share", "beta_d", "common-cause share of detected failures"),
        Parameter("beta_r", "vote", "share", "beta_r", "common-cause share of residual failures"),
        Parameter("beta_factor", "vote", "choice", "C_MooN", "factor on beta for the vote", ("none", "iec", "pds")),
        Parameter("beta_error_factor", "vote", "factor", "", "95th percentile of beta over its median"),
        Parameter("causes", "vote", "choice", "", "whether nested causes are one", ("independent", "linked")),
        Parameter("testing", "vote", "choice", "", "timing of the children's tests", (*_TIMINGS, "sequential")),
        Parameter("renewal", "vote", "choice", "", "timing of the children's renewals", _TIMINGS),
    )
}

CRITERIA = {
    parameter.name: parameter
    for parameter in (
        Parameter("sil", "requirement", "count", "", "safety integrity level", ("1", "2", "3", "4")),
        Parameter("pfd", "requirement", "probability", "", "highest PFDavg"),
        Parameter("rrf", "requirement", "factor", "", "lowest risk reduction factor"),
        Parameter("pfh", "requirement", "rate", "", "highest frequency of dangerous failure"),
        Parameter("confidence", "requirement", "share", "", "probability with which the target must be met"),
        Parameter("demand", "requirement", "choice", "", "demand mode", ("low", "high")),
        Parameter("route", "requirement", "choice", "", "rules for the architecture", _ROUTES),
    )
}
"""What a requirement can state."""

SAFE_RATES = ("lambda_s", "lambda_sd", "lambda_su")
FORMS = ("lambda_du", "lambda_d", "mttf_d", "pfh", "mtbf")
"""The ways to state a dangerous rate. Within one level, an earlier one wins."""
FIELD_DATA = ("failures", "service_time")
FOR_PLANS = ("test_cost", "test_group", "min_proof_test", "max_proof_test")
RATES = (*FORMS, *FIELD_DATA, "lambda_dd", "lambda_dr", *SAFE_RATES)
DURATIONS = {"test_duration": "proof_test", "pst_duration": "pst"}
"""Each bypass, and the interval of its test."""
FOR_VERIFICATION = (
    *SAFE_RATES,
    "device_type",
    "hft",
    "sc",
    "sff",
    "route",
    "useful_life",
    "error_factor",
    "beta_error_factor",
    *FOR_PLANS,
)
"""What bears on no PFD."""
BETAS = ("beta", "beta_d", "beta_r")
INTERVALS = ("proof_test", "pst", "mission")
OF_STROKES = ("pst", "pst_coverage", "pst_duration")
KIND_OF = {"pfd": "pfd", "probability": "probability", **dict.fromkeys(RATES, "rates")}
"""The kind of failure data that a parameter gives to a component."""


@dataclass(frozen=True, eq=False, slots=True)
class Value:
    """A parameter as stated in one place. All that inherit it hold this same object."""

    parameter: str
    number: float
    word: str = ""
    """The choice, for a parameter that is not a number."""
    owner: str = ""
    """The type, component or vote that states it; empty for a default."""
    location: Location | None = None
    known: bool = True
    """False for a stand-in, which lets a formula be derived without numbers."""
    per_year: bool = False
    """True for a rate that was written per year."""


LINKED = Value("causes", 0, "linked")
"""What the votes of a network take where the model does not state ``causes``."""
