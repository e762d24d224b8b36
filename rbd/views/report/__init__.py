"""The calculation report: a document composed from the functions' studies, then set by a format's writer."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from rbd.analysis.dossier import Dossier
from rbd.analysis.study import Study
from rbd.analysis.verification.verdict import Verdict, choices, to_assess
from rbd.arguments import checked
from rbd.errors import UsageError, printable
from rbd.files import PathLike, format_of, write_whole
from rbd.memory import without_collecting
from rbd.model.model import Model
from rbd.notices import Notice, grouped
from rbd.views.report import fonts
from rbd.views.report.composing import compose
from rbd.views.report.document import Document
from rbd.views.report.html_writer import as_html
from rbd.views.report.pdf_writer import as_pdf

__all__ = ["DETAILS", "FORMATS", "Report", "report", "report_of"]

FORMATS = ("html", "htm", "pdf", "xlsx")
DETAILS = ("summary", "normal", "full")


@dataclass(frozen=True, eq=False)
class Report:
    """A calculation report. ``html`` is one page that needs nothing else, and is the same for the same input."""

    html: str = field(repr=False)
    verdicts: tuple[Verdict, ...] = field(repr=False)
    warnings: tuple[Notice, ...]
    _document: Document | None = field(default=None, repr=False)
    _dossiers: tuple[Dossier, ...] = field(default=(), repr=False)

    @checked
    def render(self, kind: str) -> bytes:
        """The bytes of an html or a pdf file, or with xlsx those of the verification workbook."""
        if kind not in FORMATS:
            raise UsageError(printable(f"There is no report format {kind}. Use one of: html, pdf, xlsx."))
        if kind in ("html", "htm"):
            return self.html.encode()
        if self._document is None:
            raise UsageError(f"This report holds only its HTML. Make it with rbd.report to write {kind}.")
        if kind == "pdf":
            return as_pdf(self._document)
        from rbd.views.workbook import verification_workbook

        first = self._dossiers[0]
        return verification_workbook([dossier.study for dossier in self._dossiers], first.method, first.route)

    @checked
    def save(self, path: PathLike, *, force: bool = False) -> tuple[Notice, ...]:
        """The ending picks the format: .html, .pdf or .xlsx. It returns any warnings on the file itself.

        A workbook that rbd did not write is replaced only with ``force``.
        """
        kind = format_of(path, FORMATS)
        if kind == "xlsx":
            from rbd.exchange.tables.writing import write_spreadsheet

            write_spreadsheet(path, self.render(kind), force)
        else:
            write_whole(path, self.render(kind))
        return tuple(fonts.warnings(set(self.html))) if kind == "pdf" else ()


@checked
def report(
    model: Model, *, method: str = "exact", route: str | None = None, block: str | None = None, detail: str = "normal"
) -> Report:
    """Write the calculation report: each function's verdict, diagram, figures, derivation and inputs.

    Parameters
    ----------
    model
        From :func:`rbd.load` or :func:`rbd.parse`.
    method
        The method that the verdicts rest on, as for :func:`rbd.verify`.
    route
        The route for the architectural constraints, where a requirement names none, as for :func:`rbd.verify`.
    block
        Report on this block alone. By default, on every function and every other block that has a requirement.
    detail
        ``"summary"`` has no pages for the functions, and ``"normal"`` at most two for each. ``"full"`` adds the other
        methods, the cut sets and the whole derivation.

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
    (method, route), detail = choices(method, route), _detail(detail)
    return report_of(to_assess(model, block), method=method, route=route, detail=detail)


@without_collecting()
def report_of(
    studies: Sequence[Study], *, method: str = "exact", route: str | None = None, detail: str = "normal"
) -> Report:
    """The report on some studies of one model. What they have already worked out is not worked out again."""
    (method, route), detail = choices(method, route), _detail(detail)
    if not studies:
        raise UsageError("There is no function to report on.")
    model = studies[0].model
    dossiers = tuple(Dossier(study, method, route, in_full=detail == "full") for study in studies)
    warnings = grouped([*model.warnings, *(notice for dossier in dossiers for notice in dossier.warnings)])
    document = compose(model, dossiers, detail, warnings)
    return Report(as_html(document), tuple(dossier.verdict for dossier in dossiers), warnings, document, dossiers)


def _detail(text: str) -> str:
    if text.lower() not in DETAILS:
        raise UsageError(printable(f"There is no detail {text}. Use one of: {', '.join(DETAILS)}."))
    return text.lower()
