"""The panel of the chosen function: its verdict, and one view of it at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

from nicegui import ui

from rbd.app import content
from rbd.app.assessment import Assessment, VerdictSummary
from rbd.app.page import options
from rbd.app.page.background import Background
from rbd.app.page.conditions import FunctionConditions
from rbd.app.page.editing import buttons
from rbd.app.page.frame import Frame
from rbd.app.page.redrawing import Item, KeptItems
from rbd.app.page.verdict_table import VerdictTable
from rbd.app.page.widgets import box, html_area
from rbd.model.declarations import NetworkDeclaration
from rbd.model.piping.open_routes import OpenRoute
from rbd.views.report.document import Paragraph
from rbd.views.sections.places import Tab

ON_SHAPE_PICKED = """(event) => {
    const shape = event.target.closest('[data-key]');
    if (!shape || (event.key && event.key !== 'Enter' && event.key !== ' ')) return;
    event.preventDefault();
    emit(shape.dataset.key);
}"""
"""JavaScript that reports the key of a shape when the user clicks it, or presses Enter or Space on it."""
_CATCH_FOCUS = (
    "setTimeout(() => document.activeElement.matches('body, .options *') && getHtmlElement({id}).focus(), 50)"
)
"""JavaScript that moves the keyboard's focus to the view, if the button that had the focus has gone."""


class VerdictsPanel:
    """The first tab: the table of all verdicts, and beneath it the chosen function."""

    def __init__(self, frame: Frame) -> None:
        with box("pane") as self.pane:
            with box("start-page"):
                buttons.add_start_page(frame.workbench)
            self._table, self._function = VerdictTable(frame.workbench), FunctionPanel(frame)

    def refresh(self) -> None:
        """Show the current results."""
        self._table.refresh()
        self._function.refresh()


class FunctionPanel:
    """Shows the chosen function, or the piping of a model that has no function or no figures yet."""

    def __init__(self, frame: Frame) -> None:
        self._frame, self._workbench = frame, frame.workbench
        self._document = frame.workbench.document
        with box("function", "section").props('aria-label="The chosen function"'):
            with box("function-head"):
                self._headline = html_area("verdict")
                self._buttons = KeptItems(box("actions"))
            with ui.tabs(value=Tab.DIAGRAM.value).props("align=left") as self._tabs:  # type: ignore[arg-type]
                self._piping = {name: ui.tab(name) for name in content.VIEWS}[Tab.PIPING]
                self._options_tab = ui.tab(options.TAB)
            self._piping_tools = KeptItems(box("actions piping-tools"))
            with box("views"):
                self._options = options.Options(frame.workbench)
                self._conditions = FunctionConditions(frame.workbench)
                self._view = html_area("sheet view").props("tabindex=0 role=tabpanel")
        self._load = Background[str](self._view, self._show, self._refuse).load
        self._tabs.on_value_change(self.refresh)
        for event in ("click", "keydown"):
            self._view.on(event, lambda picked: frame.inspect(picked.args), js_handler=ON_SHAPE_PICKED)

    def refresh(self) -> None:
        """Show the verdict at once, and start to make the view of the chosen tab."""
        workbench = self._workbench
        assessment, block, design = workbench.assessment, workbench.chosen, workbench.design
        if workbench.document is not self._document:
            self._document = workbench.document
            self._tabs.set_value(Tab.DIAGRAM.value)
        if workbench.has_open_routes:
            problems = workbench.problems
            self._tabs.set_value(Tab.PIPING.value)
            self._headline.set_content(content.headline_of_open_routes())
            self._show_buttons(None, None, [item.network for item in problems if isinstance(item, OpenRoute)])
            self._load(design, lambda: content.of_open_routes(problems))
        elif assessment is None or block is None:
            has_pipes = bool(assessment and assessment.model.declarations.pipes)
            if has_pipes:
                self._tabs.set_value(Tab.PIPING.value)
            self._headline.set_content("")
            self._show_buttons(None, None, [] if has_pipes else None)
            self._load(assessment, lambda: content.of_piping(assessment, None) if assessment else "")
        else:
            self._show_function(assessment, block)
        self._refresh_decisions(assessment.standings[block] if assessment and block else None)

    def _show_function(self, assessment: Assessment, block: str) -> None:
        model = assessment.model
        self._headline.set_content(content.headline(assessment.standings[block], model.descriptions.get(block, "")))
        self._piping.set_enabled(bool(model.declarations.pipes))
        if self._tabs.value == Tab.PIPING and not model.declarations.pipes:
            self._tabs.set_value(Tab.DIAGRAM.value)
        view = str(self._tabs.value)
        self._show_buttons(assessment, block, model.networks(block) if view == Tab.PIPING else None)
        work = partial(content.of_piping) if view == Tab.PIPING else partial(content.view_of, view=view)
        if view != options.TAB:
            self._load(content.view_key(assessment, block, view), lambda: work(assessment, block))

    def _show_buttons(
        self, assessment: Assessment | None, block: str | None, networks: list[NetworkDeclaration] | None
    ) -> None:
        """Add the buttons beside the verdict, and those above the piping if any ``networks`` are on show, even none."""
        design = self._workbench.design
        self._buttons.show(
            self._buttons_of_function(assessment.standings[block], block) if assessment and block else ()
        )
        if design and networks is not None:
            self._piping_tools.show(buttons.piping_buttons(self._workbench, design, networks))
        else:
            self._piping_tools.show(())

    def _buttons_of_function(self, standing: VerdictSummary, block: str) -> Iterator[Item]:
        """Yield the button Edit. A verdict that is not plainly met also gets a button that leads to a decision."""

        def button(label: str, props: str, act: Callable[[], object]) -> Item:
            return (label, block), lambda: ui.button(label, on_click=act).props(props)

        if options.has_options(standing):
            yield button("Show options", "dense", lambda: self._tabs.set_value(options.TAB))
        elif any(condition.is_open for condition in standing.provisos):
            yield button("Show conditions", "dense", lambda: self._tabs.set_value(Tab.CONDITIONS.value))
        yield button("Edit", "outline dense", lambda: self._frame.inspect(block))

    def _refresh_decisions(self, standing: VerdictSummary | None) -> None:
        """Show the boxes of the conditions, or the options. A function that needs no option returns to its diagram."""
        has_options = standing is not None and options.has_options(standing)
        self._options_tab.set_enabled(has_options)
        if self._tabs.value == options.TAB and not has_options:
            self._tabs.set_value(Tab.DIAGRAM.value)
            self._view.client.run_javascript(_CATCH_FOCUS.format(id=self._view.id))
        self._view.set_visibility(self._tabs.value != options.TAB)
        self._options.refresh(is_shown=self._tabs.value == options.TAB)
        self._conditions.refresh(is_shown=self._tabs.value == Tab.CONDITIONS)

    def _show(self, html: str) -> None:
        self._view.set_content(html)
        self._view.props["aria-label"] = self._tabs.value

    def _refuse(self, message: str) -> None:
        self._show(content.as_html([Paragraph(message)]))
