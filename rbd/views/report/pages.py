"""A function on two pages. What does not fit goes to the annex, and a line near the top says so."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rbd.analysis.dossier import Dossier
from rbd.analysis.verification.verdict import MET_IF
from rbd.bands import figure
from rbd.views.chart import chart
from rbd.views.diagram import drawing_of
from rbd.views.report import findings, measuring, working
from rbd.views.report.document import Bar, Block, Cell, Column, Figure, Link, Paragraph, Section, Table, Text

PAGES = 2
_MOST_SHARES = 10
_MOST_DRAWN = 300
"""No more components than this fit a page, so a larger function is not laid out to find that out."""
_DEPTHS = (None, 2, 1)


class Part(NamedTuple):
    """The lower its ``need``, the sooner it gives way. ``name`` stands in the line that says so."""

    name: str
    blocks: Sequence[Block]
    need: int


def parts_of(dossier: Dossier, description: str, anchor: str) -> list[Part]:
    """All that is said of one function, in its order. A new part needs only a line here."""
    verdict = dossier.verdict
    doubts = [notice for notice in dossier.warnings if not notice.note and not notice.startswith(MET_IF)]
    parts = [
        Part("description", described(description), need=7),
        Part("criteria", [findings.criteria(verdict)], need=9),
        Part("conditions on the verdict", findings.conditions(verdict), need=8),
        Part("claims", findings.claims(verdict), need=6),
        Part("uncertainty", findings.uncertainty(dossier.uncertainty), need=6),
        Part("warnings", findings.warnings("Warnings", doubts), need=6),
        Part("block diagram", [Section("Block diagram", list(_diagram(dossier, "rbd", anchor)))], need=3),
        Part("piping", _piping(dossier, anchor), need=1),
        Part("shares by subsystem", [shares(dossier, _MOST_SHARES)], need=5),
        Part("PFD in time", [pfd_in_time(dossier)], need=4),
        Part("derivation", [working.derivation(dossier)], need=2),
    ]
    return [part for part in parts if part.blocks]


def described(description: str) -> list[Block]:
    return [Paragraph(description, "description")] if description else []


def fitted(title: Text, parts: Sequence[Part], annex: str) -> tuple[list[Block], list[Block]]:
    """The blocks for the function's own pages, and those for its section of the annex, which has that anchor."""
    heights = [measuring.heights(part.blocks) for part in parts]
    heading = measuring.heading_height(title)

    def blocks(kept: set[int]) -> list[Block]:
        moved = [part.name for index, part in enumerate(parts) if index not in kept]
        found = [block for index in sorted(kept) for block in parts[index].blocks]
        words = ("Too large for these two pages, and so in the ", Link("annex", annex), f": {', '.join(moved)}.")
        return [*found[:1], Paragraph(words, "headline"), *found[1:]] if moved else found

    def fits(kept: set[int]) -> bool:
        pointer = [] if len(kept) == len(parts) else [measuring.POINTER]
        pieces = [heading, *pointer, *(height for index in sorted(kept) for height in heights[index])]
        return measuring.pages(pieces) <= PAGES

    kept = set(range(len(parts)))
    if not fits(kept):
        kept = set()
        for index in sorted(range(len(parts)), key=lambda index: -parts[index].need):
            if fits(kept | {index}):
                kept.add(index)
    return blocks(kept), [block for index, part in enumerate(parts) if index not in kept for block in part.blocks]


def _diagram(dossier: Dossier, view: str, anchor: str) -> Iterator[Block]:
    """A block diagram that is too large for a page closes its named blocks."""
    study, method = dossier.study, dossier.verdict.result.method
    depths = _DEPTHS[len(study.scope.components) > _MOST_DRAWN :] if view == "rbd" else _DEPTHS[:1]
    for depth in depths:
        drawing = drawing_of(study, view, method, depth=depth, width_mm=measuring.WIDTH_MM, compact=True)
        picture = Figure(drawing.render("svg", f"{anchor}{view}").decode())
        if measuring.is_legible(picture):
            yield picture
            if depth:
                yield Paragraph("Some named blocks are closed to fit the page. rbd draw opens them all.", "aside")
            return
    yield Paragraph(f"It is too large to read on a page. The command rbd draw --view {view} gives it whole.")


def _piping(dossier: Dossier, anchor: str) -> list[Section]:
    if not dossier.study.model.networks(dossier.study.block):
        return []
    return [Section("Piping", list(_diagram(dossier, "piping", anchor)))]


def shares(dossier: Dossier, most: int | None = None) -> Section:
    """Beyond ``most`` subsystems, the smallest are gathered in one row."""
    found = dossier.contributions
    total = sum(pfd for _, pfd in found)
    if most and len(found) > most:
        found = sorted(found, key=lambda item: -item[1])
        others = found[most - 1 :]
        found[most - 1 :] = [(f"The other {len(others):,} subsystems", sum(pfd for _, pfd in others))]
    rows: list[list[Cell]] = []
    for name, pfd in found:
        share = pfd / total if total else 0.0
        rows.append([name, figure(pfd), f"{share:.1%}", Bar(share)])
    columns = [Column("Subsystem"), Column("PFDavg", "numbers"), Column("Share of their sum", "numbers")]
    table = Table([*columns, Column("", width=0.25)], rows)
    return Section("Contribution by subsystem", [table], paging="one-page" if len(rows) <= _MOST_SHARES else None)


def pfd_in_time(dossier: Dossier) -> Section:
    curve, verdict = dossier.curve, dossier.verdict
    if isinstance(curve, str):
        return Section("PFD in time", [Paragraph(curve)])
    svg = chart(curve, verdict.targets, measuring.WIDTH)
    blocks: list[Block] = [Figure(svg, f"PFD of {curve.block} over its test calendar")]
    if verdict.high_demand:
        blocks.append(Paragraph("The target is on the PFH, so neither it nor these bands apply to the curve.", "aside"))
    return Section("PFD in time" + ("" if verdict.result.method == "exact" else ", by exact"), blocks)
