"""PFDavg, SIL, formulae and diagrams of safety functions.

>>> import rbd
>>> model = rbd.parse("1oo2(A, B)", settings=["pfd=5.7e-3", "beta=5%"])
>>> round(rbd.evaluate(model, method="groot").pfd_avg, 9)
0.000285

The names in ``__all__`` are the public interface. Each is imported on first use, so that a command
pays only for the libraries that it needs.
"""

from importlib import import_module
from typing import Any

from rbd.version import VERSION as __version__

_HOMES = {
    "rbd.errors": ("RbdError", "ModelError", "UsageError", "NotApplicableError", "LimitError"),
    "rbd.loading": ("load", "parse"),
    "rbd.bundle": ("examples",),
    "rbd.model.model": ("Model",),
    "rbd.methods": ("METHODS",),
    "rbd.methods.result": ("Result", "Claim"),
    "rbd.analysis.comparison": ("evaluate", "compare", "Comparison"),
    "rbd.analysis.derivation": ("formula", "Formula"),
    "rbd.analysis.planning.curve": ("curve", "Curve"),
    "rbd.analysis.planning.sweep": ("sweep", "Sweep"),
    "rbd.analysis.planning.solve": ("solve", "Solution"),
    "rbd.analysis.planning.stroke_tests": ("pst", "StrokeBenefit"),
    "rbd.analysis.drivers.cut_sets": ("cutsets", "CutSets"),
    "rbd.analysis.drivers.importance": ("importance", "Importance"),
    "rbd.analysis.verification.spurious": ("spurious_trips", "SpuriousTrips"),
    "rbd.analysis.verification.verdict": ("verify", "Verdict"),
    "rbd.language.writer": ("write",),
    "rbd.importing": ("import_file", "Imported"),
    "rbd.views.export": ("export",),
    "rbd.views.diagram": ("draw", "Drawing"),
    "rbd.views.report": ("report", "Report"),
}
_HOME_OF = {name: module for module, names in _HOMES.items() for name in names}
__all__ = ["__version__", "borcsok", *_HOME_OF]


def __getattr__(name: str) -> Any:
    if name == "borcsok":
        return import_module("rbd.methods.borcsok")
    if name not in _HOME_OF:
        raise AttributeError(f"module 'rbd' has no attribute {name!r}")
    globals()[name] = value = getattr(import_module(_HOME_OF[name]), name)
    return value


def __dir__() -> list[str]:
    return sorted(__all__)
