"""The brief derivation as a section of a document."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from rbd.analysis.brief import Brief, Ratio, needed_by
from rbd.analysis.brief.style import Readable
from rbd.analysis.claims import deciding
from rbd.analysis.dossier import Dossier
from rbd.bands import figure
from rbd.views import brief as view
from rbd.views.report import measuring
from rbd.views.report.document import INDENT, Block, Cell, Column, Inline, Paragraph, Section, Span, Table

TITLE = "Derivation in brief"
_INDEXED = re.compile(r"([A-Za-zβλ][A-Za-z0-9]*)((?:_[A-Za-z0-9]+)+)")
_MOST_KEPT_TOGETHER = 0.7 * measuring.HEIGHT
_STYLE = Readable()


def subscripted(formula: str) -> tuple[Inline, ...]:
    """A formula in which an underscore opens a subscript.

    >>> subscripted("2·λ_du_A")
    ('2·λ', Span(text='du,A', role='subscript'))
    """
    parts: list[Inline] = []
    end = 0
    for found in _INDEXED.finditer(formula):
        parts += [formula[end : found.end(1)], Span(found[2][1:].replace("_", ","), "subscript")]
        end = found.end()
    return (*parts, formula[end:]) if formula[end:] else tuple(parts)


def derivation(dossier: Dossier) -> Section:
    brief = dossier.brief
    if isinstance(brief, str):
        return Section(TITLE, [Paragraph(f"There is none for this function. {brief}")])
    blocks = [*_sums(brief), *_symbols(brief), _terms(brief), _outcome(brief, dossier)]
    is_short = sum(measuring.heights(blocks)) < _MOST_KEPT_TOGETHER
    return Section(f"{TITLE}, by {brief.method}", blocks, paging="one-page" if is_short else None)


def _listed(items: Iterable[tuple[Inline, ...]]) -> tuple[Inline, ...]:
    return (*(part for item in items for part in (";  ", *item)), ".")[1:]


def _on_one_line(formula: str) -> tuple[Inline, ...]:
    return subscripted(formula.replace(" ", "\xa0").replace("/", "/\u2060"))


def _sums(brief: Brief) -> Iterator[Block]:
    channels = needed_by(brief.leading).channels
    if not channels:
        return
    rules = map(_on_one_line, view.rules(brief))
    yield Paragraph(("Summed over a channel's parts: ", *_listed(rules)), "lead")
    columns = [Column("Sum", "maths"), Column("From", "maths"), Column("Value", "numbers"), Column("Channel: devices")]
    rows: list[list[Cell]] = [
        [subscripted(_STYLE.symbol(atom)), subscripted(view.working(atom)), figure(atom.value), view.holders(atom)]
        for atom in channels
    ]
    yield Table(columns, rows)


def _ratio(ratio: Ratio) -> tuple[Inline, ...]:
    """Its meaning may hold tags, whose underscores are their own."""
    text = view.ratio_text(ratio, _STYLE)
    formula = text.removesuffix(f" ({ratio.meaning})")
    return (*subscripted(formula), text[len(formula) :])


def _symbols(brief: Brief) -> Iterator[Block]:
    items = [
        _on_one_line(f"{_STYLE.symbol(atom)} = {view.quantity_text(atom.parameter, atom.value)}")
        for atom in view.free_inputs(brief)
    ]
    items += map(_ratio, view.shown_ratios(brief))
    if items:
        yield Paragraph(("With ", *_listed(items)), "lead")


def _terms(brief: Brief) -> Table:
    rows: list[list[Cell]] = []
    for row in view.term_rows(brief, _STYLE):
        if row.label:
            rows.append([*(Span(text, "strong") for text in (row.label, row.value, row.share)), row.meaning])
        else:
            rows.append([(INDENT, *subscripted(row.formula)), row.value, row.share, row.meaning])
    columns = [Column("Subsystem and its terms"), Column("Value", "numbers"), Column("Share", "numbers")]
    return Table([*columns, Column("Failures")], rows)


def _outcome(brief: Brief, dossier: Dossier) -> Paragraph:
    """It is a check on the verdict's figure, which may be by another method."""
    result = dossier.verdict.result
    outcome = Span(f"{view.outcome(brief, dossier.study.high_demand)}, by {brief.method}.", "strong")
    decides = deciding(result, dossier.study.high_demand)
    if result.method == brief.method or decides is None:
        return Paragraph(outcome)
    quantity = f"PFH of {figure(decides)}/h" if dossier.study.high_demand else f"PFDavg of {figure(decides)}"
    return Paragraph((outcome, f" The verdict rests on the {quantity}, by {result.method}."))
