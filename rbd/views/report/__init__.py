"""The calculation report: a document composed from the functions' studies, then set by a format's writer."""

from __future__ import annotations

from dataclasses import dataclass, field

from rbd.analysis.dossier import Dossier
from rbd.analysis.verification.verdict import Verdict, choices, to_assess
from rbd.arguments import checked
from rbd.files import PathLike, format_of, write_whole
from rbd.model.model import Model
from rbd.notices import Notice, grouped
from rbd.views.report.composing import compose
from rbd.views.report.html_writer import as_html

__all__ = ["Report", "report"]


@dataclass(frozen=True, eq=False)
class Report:
    """A calculation report. ``html`` is one page that needs nothing else, and is the same for the same input."""

    html: str = field(repr=False)
    verdicts: tuple[Verdict, ...] = field(repr=False)
    warnings: tuple[Notice, ...]

    @checked
    def save(self, path: PathLike) -> None:
        """Write it to a file whose name ends in .html or .htm."""
        format_of(path, ("html", "htm"))
        write_whole(path, self.html)


@checked
def report(model: Model, *, method: str = "exact", route: str | None = None, block: str | None = None) -> Report:
    """Write the calculation report: each function's verdict, diagram, figures, derivation and inputs.

    Parameters
    ----------
    model
        From :func:`rbd.load` or :func:`rbd.parse`.
    method
        The method that the verdicts rest on, as for :func:`rbd.verify`. The others are shown beside it.
    route
        The route for the architectural constraints, where a requirement names none, as for :func:`rbd.verify`.
    block
        Report on this block alone. By default, on every function and every other block that has a requirement.

    Examples
    --------
    >>> import rbd
    >>> model = rbd.parse('''
    ... default(lambda_du = 1e-6/h, proof_test = 1 y, beta = 5%)
    ... Trip = 1oo2(A, B)
    ... require Trip(sil = 2)
    ... ''')
    >>> written = rbd.report(model)
    >>> [(verdict.block, verdict.met) for verdict in written.verdicts]
    [('Trip', True)]
    >>> "One cause fails A and B together" in written.html
    True
    """
    method, route = choices(method, route)
    dossiers = [Dossier(study, method, route) for study in to_assess(model, block)]
    html = as_html(compose(model, dossiers))
    notices = [*model.warnings, *(notice for dossier in dossiers for notice in dossier.warnings)]
    return Report(html, tuple(dossier.verdict for dossier in dossiers), grouped(notices))
