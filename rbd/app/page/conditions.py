"""The boxes in which the user justifies the conditions and findings of a verdict, or withdraws a justification."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from nicegui import ui

from rbd.app import justifying
from rbd.app.assessment import message_of
from rbd.app.justifying import Point
from rbd.app.page.background import Background, ignoring_repeats
from rbd.app.page.redrawing import Item, KeptItems, text_item
from rbd.app.page.widgets import box, focus
from rbd.app.state import WorkbenchState
from rbd.errors import RbdError
from rbd.notices import listing

_MOST_BOXES = 40


class ConditionBoxes:
    """One box for each condition and finding. A reason that is half typed stays in its box while the model changes."""

    def __init__(self, workbench: WorkbenchState) -> None:
        self._workbench = workbench
        self._typed: dict[tuple[str, tuple[str, ...]], str] = {}
        self.pane = box("decision conditions", "section").props('aria-label="Conditions and findings" tabindex=-1')
        self._boxes = KeptItems(self.pane)

    def show(self, points: Sequence[Point]) -> None:
        """Show these points, with the open points first."""
        open_first = sorted(points, key=lambda point: bool(point.justification))
        items: list[Item] = [(point, partial(self._add_box, point)) for point in open_first[:_MOST_BOXES]]
        if rest := open_first[_MOST_BOXES:]:
            items.append(text_item(f"There are {len(rest):,} more. The open ones are listed first."))
        self._boxes.show(items)

    def _add_box(self, point: Point) -> None:
        with box("condition justified" if point.justification else "condition open"):
            with box("condition-title"):
                ui.label(f"{point.opens}: {point.name}" if point.opens else point.name).classes("name")
                state, tone = ("justified", "good") if point.justification else ("open", "caution")
                ui.label(state).classes(f"status {tone}")
                ui.label(point.text).classes("what")
            row = box("form")
            fault = ui.label().classes("fault-text").props("role=alert")
            if point.justification:
                self._add_justification(point, row, fault)
            else:
                self._add_field(point, row, fault)

    def _add_field(self, point: Point, row: ui.element, fault: ui.label) -> None:
        key = point.name, point.subjects

        @ignoring_repeats
        async def justify() -> None:
            try:
                self._workbench.fresh_results()
                statement = justifying.statement_for(point, field.value or "")
                await self._workbench.add_statements([statement], f"Justify {point.name}")
            except RbdError as error:
                fault.set_text(message_of(error))
            else:
                self._typed.pop(key, None)
                focus(self.pane)

        with row:
            field = ui.input(f"Justification of {point.name}", value=self._typed.get(key, "")).classes("reason")
            field.props('autogrow placeholder="Why is this acceptable? The report prints your reason."')
            field.on_value_change(lambda: self._typed.update({key: field.value or ""}))
            field.on("keydown.enter.exact.prevent", justify)
            ui.button("Justify", on_click=justify)
        instead = f" You can also state what is missing, as in: {point.remedies[0]}" if point.remedies else ""
        if point.remedies and point.remedies[0].startswith("set "):
            instead = " You can also enter the missing value: click the device under Diagram, and press Change values."
        ui.label(point.reach + instead).classes("place")

    def _add_justification(self, point: Point, row: ui.element, fault: ui.label) -> None:
        subjects = list(dict.fromkeys(given.subject or "the whole plant" for given in point.given))
        with row:
            ui.label(point.justification).classes("reason quotation")
            ui.button("Withdraw", on_click=ignoring_repeats(partial(self._withdraw, point, fault))).props("outline")
        ui.label(f"This justification is given for {listing(subjects)}.").classes("place")

    async def _withdraw(self, point: Point, fault: ui.label) -> None:
        try:
            text = justifying.text_without(self._workbench.fresh_results().model, point.given)
            await self._workbench.change(text, f"Withdraw the justification of {point.name}")
        except RbdError as error:
            fault.set_text(message_of(error))
        else:
            focus(self.pane)


class FunctionConditions(ConditionBoxes):
    """The boxes of the chosen function."""

    def __init__(self, workbench: WorkbenchState) -> None:
        super().__init__(workbench)
        self._block: str | None = None
        self._background = Background[list[Point]](self.pane, self.show, lambda _: self.show([]))

    def refresh(self, *, is_shown: bool) -> None:
        """Find the points of the chosen function. The boxes of another function are removed at once."""
        assessment, block = self._workbench.assessment, self._workbench.chosen
        self.pane.set_visibility(is_shown)
        if block != self._block:
            self._block = block
            self._background.cancel()
            self.show([])
        if is_shown and assessment and block:
            data = assessment.report_data(block)
            self._background.load((assessment, block), lambda: justifying.points_of_function(data.study, data.verdict))
