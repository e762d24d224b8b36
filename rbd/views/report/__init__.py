"""The calculation report.

A report is made in three steps. The builders in ``rbd.views.sections`` turn results into the plain blocks of
``document.py``. Then ``composing.py`` puts the blocks together as one document. Last, ``html_writer.py`` or
``pdf_writer.py`` writes the document as a file.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from rbd.analysis.lopa.verdict import HazardVerdict
from rbd.analysis.report_data import ReportData, report_data_of
from rbd.analysis.study import Study
from rbd.analysis.verification.verdict import Verdict, choices, to_assess
from rbd.arguments import checked
from rbd.errors import UsageError, printable
from rbd.files import PathLike, format_of, write_atomically
from rbd.memory import without_collecting
from rbd.model.model import Model
from rbd.notices import Notice, grouped
from rbd.views.report.composing import compose
from rbd.views.report.document import Document
from rbd.views.report.html_writer import as_html
from rbd.views.report.pdf_writer import as_pdf
from rbd.views.report.plant_data import hazards_of
from rbd.views.sections.places import DETAILS

__all__ = ["DETAILS", "FORMATS", "Report", "report", "report_of"]

FORMATS = ("html", "htm", "pdf", "xlsx")


@dataclass(frozen=True, eq=False)
class Report:
    """A calculation report. ``html`` is one page that needs nothing else, and is the same for the same input."""

    html: str = field(repr=False)
    verdicts: tuple[Verdict, ...] = field(repr=False)
    warnings: tuple[Notice, ...]
    _document: Document | None = field(default=None, repr=False)
    _functions: tuple[ReportData, ...] = field(default=(), repr=False)
    hazards: tuple[HazardVerdict, ...] = field(default=(), repr=False)

    @checked
    def render(self, kind: str) -> bytes:
        """Return the bytes of the report as "html" or "pdf", or the bytes of the verification workbook as "xlsx"."""
        if kind not in FORMATS:
            message = printable(f"There is no report format {kind}. Use one of: html, pdf, xlsx.")
            raise UsageError(message, code="unknown_report_format", subjects=[kind])
        if kind in ("html", "htm"):
            return (self.html or (as_html(self._document) if self._document else "")).encode()
        if self._document is None:
            message = f"This report holds only its HTML. Make it with rbd.report to write {kind}."
            raise UsageError(message, code="report_has_only_html", subjects=[kind])
        if kind == "pdf":
            return as_pdf(self._document)[0]
        from rbd.views.workbook import verification_workbook

        first = self._functions[0]
        return verification_workbook([data.study for data in self._functions], first.method, first.route)

    @checked
    def save(self, path: PathLike, *, force: bool = False) -> tuple[Notice, ...]:
        """Write the report to a file, and return the warnings about that file, such as characters that a PDF lacks.

        The ending of the path chooses the format: .html, .pdf or .xlsx. A workbook that rbd did not write is replaced
        only with ``force``.
        """
        kind = format_of(path, FORMATS)
        if kind == "pdf" and self._document:
            pdf, warnings = as_pdf(self._document)
            write_atomically(path, pdf)
            return tuple(warnings)
        if kind == "xlsx":
            from rbd.exchange.tables.writing import write_spreadsheet

            write_spreadsheet(path, self.render(kind), force)
        else:
            write_atomically(path, self.render(kind))
        return ()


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
    >>> "2.42e-4" in written.html, "met if: capability" in written.html
    (True, True)
    """
    (method, route), detail = choices(method, route), _checked_detail(detail)
    return report_of(to_assess(model, block), method=method, route=route, detail=detail)


@without_collecting()
def report_of(
    studies: Sequence[Study],
    *,
    method: str = "exact",
    route: str | None = None,
    detail: str = "normal",
    with_html: bool = True,
) -> Report:
    """Write the report on some studies of one model. A result that a study already has is not calculated again.

    Without ``with_html`` the attribute ``html`` stays empty, which saves time if another format is wanted.
    """
    (method, route), detail = choices(method, route), _checked_detail(detail)
    if not studies:
        raise UsageError("There is no function to report on.", code="no_function")
    model = studies[0].model
    functions = tuple(report_data_of(studies, method, route, in_full=detail == "full"))
    hazards = hazards_of(studies)
    of_hazards = (notice for verdict in hazards for notice in verdict.warnings)
    warnings = grouped([*model.warnings, *(notice for data in functions for notice in data.warnings), *of_hazards])
    document = compose(model, functions, detail, warnings, hazards)
    return Report(
        as_html(document) if with_html else "",
        tuple(data.verdict for data in functions),
        warnings,
        document,
        functions,
        hazards=tuple(hazards),
    )


def _checked_detail(text: str) -> str:
    """Return a level of detail in its usual spelling, or refuse an unknown level."""
    if text.lower() not in DETAILS:
        message = printable(f"There is no detail {text}. Use one of: {', '.join(DETAILS)}.")
        raise UsageError(message, code="unknown_detail", subjects=[text])
    return text.lower()
