"""The design options of a function that is not met, side by side with how the function stands today."""

from __future__ import annotations

from functools import partial

from nicegui import ui

from rbd.analysis.defaults import DESIGN_OPTIONS
from rbd.analysis.design_options.improving import improvement_of
from rbd.analysis.design_options.result import DesignOption, Improvement
from rbd.app import content
from rbd.app.assessment import Assessment, VerdictSummary
from rbd.app.jobs import Job
from rbd.app.page.background import Background, ignoring_repeats
from rbd.app.page.forms import FormDialog
from rbd.app.page.widgets import box, focus, html_area, showing_errors
from rbd.app.state import WorkbenchState
from rbd.notices import listing
from rbd.views import design_options as view
from rbd.views.report.document import Figure, Paragraph, Status

TAB = "Options"


def has_options(standing: VerdictSummary) -> bool:
    """Tell whether a search for options makes sense: the function has a figure, and misses its requirement."""
    return standing.met is False and not standing.refusal


class Options:
    """Searches for the options of the chosen function while they are on show. One click applies an option."""

    def __init__(self, workbench: WorkbenchState) -> None:
        self._workbench = workbench
        self._searching_all: tuple[Assessment, str] | None = None
        self.pane = box("decision options", "section").props("aria-label=Options tabindex=-1")
        self._search = Background[tuple[Assessment, Improvement]](self.pane, self._show, self._show_remark)

    def refresh(self, *, is_shown: bool) -> None:
        """Search again for a new model or another function. The earlier options go at once."""
        assessment, block = self._workbench.assessment, self._workbench.chosen
        self.pane.set_visibility(is_shown)
        if not (is_shown and assessment and block):
            self._search.cancel()
            return
        study, most = assessment.studies[block], None if self._searching_all == (assessment, block) else DESIGN_OPTIONS
        if self._search.load((study, most), lambda: (assessment, improvement_of(study, None, most))):
            self._show_remark(f"Searching for the smallest changes with which {block} would be met…")

    def _show_remark(self, remark: str) -> None:
        with self.pane.clear():
            ui.label(remark).props("role=status")

    def _show(self, searched: tuple[Assessment, Improvement]) -> None:
        assessment, found = searched
        headings, (today, *of_options) = view.header(found), view.rows(found)
        with self.pane.clear():
            count = f" Options that meet the requirement: {len(found.options)}." if found.options else ""
            ui.label(view.headline(found) + count).classes("name").props("role=status")
            with box("cards"):
                with box("card today"):
                    _add_title("Today", assessment.standings[found.block].status)
                    _add_figures(headings, today)
                    for sentence in found.limits:
                        ui.label(sentence)
                for number, (option, cells) in enumerate(zip(found.options, of_options, strict=True), start=1):
                    with box("card").props(f'role=group aria-label="Option {number}"'):
                        _add_title(f"Option {number}", _status_of(option))
                        _add_figures(headings, cells)
                        self._add_changes(assessment, option)
            with box("form"):
                ui.label(" ".join(found.left_out)).classes("place")
                if found.can_search_further:
                    further = partial(self._search_further, assessment, found.block)
                    ui.button("Search further", on_click=further, color=None).props("flat dense").classes("link")

    def _search_further(self, assessment: Assessment, block: str) -> None:
        self._searching_all = assessment, block
        focus(self.pane)
        self.refresh(is_shown=True)

    def _add_changes(self, assessment: Assessment, option: DesignOption) -> None:
        with box("form"):
            ui.button("Apply", on_click=ignoring_repeats(partial(self._apply_at_once, assessment, option)))
            ui.button("Show diagram", on_click=partial(self._preview, assessment, option)).props("flat")
        with box("changes", "ul"):
            for change in option.changes:
                with ui.element("li"):
                    ui.label(f"{change.text}.")
        if option.moves:
            ui.label(f"It also moves {listing(option.moves)}. {view.moves_text(option)}").classes("place")
        if option.matrix_changes:
            ui.label(view.matrix_text(option)).classes("place")

    async def _apply(self, assessment: Assessment, option: DesignOption) -> None:
        await self._workbench.add_statements_found_in(
            assessment, view.commented_statements(option), f"Apply an option to {option.block}"
        )

    async def _apply_at_once(self, assessment: Assessment, option: DesignOption) -> None:
        with self.pane, showing_errors():
            await self._apply(assessment, option)

    async def _preview(self, assessment: Assessment, option: DesignOption) -> None:
        """Draw the function with an option, in a dialog from which the option can be applied."""
        apply = partial(self._apply, assessment, option)
        with FormDialog(f"{option.block} with this option", "Apply", apply, intro=option.text, wide=True).fields:
            picture = html_area("sheet preview")
        picture.set_content(content.as_html([Paragraph("Drawing…", "aside")]))
        with self.pane, showing_errors():
            svg = await Job(lambda: view.draw_option(option).render("svg", "option").decode()).result()
            picture.set_content(content.as_html([Figure(svg, f"The diagram of {option.block} with this option")]))


def _status_of(option: DesignOption) -> Status:
    return Status(f"met if: {', '.join(option.conditions)}", "caution") if option.conditions else Status("met", "good")


def _add_title(title: str, status: Status) -> None:
    with box("card-title"):
        ui.label(title).classes("name")
        ui.label(status.text).classes(f"status {status.tone}")


def _add_figures(headings: list[str], cells: list[str]) -> None:
    """Add the figures of one row of the table of options. The first and last cells of that row are not figures."""
    with box("card-figures"):
        for heading, cell in zip(headings[1:-1], cells[1:-1], strict=True):
            with ui.element("div"):
                ui.label(heading).classes("place")
                ui.label(cell).classes("amount")
