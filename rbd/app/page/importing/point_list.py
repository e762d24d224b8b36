"""The list of open points, which leads through the import, and beneath it what the user has settled."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from nicegui import ui

from rbd.app.mapping import points, wording
from rbd.app.mapping.explanations import Explanation
from rbd.app.mapping.points import Explain, Point, TakeBack
from rbd.app.mapping.sheets import Workbooks
from rbd.app.page.background import ignoring_repeats
from rbd.app.page.frame import Frame
from rbd.app.page.importing.forms import MapForms, needs_form
from rbd.app.page.redrawing import Item, KeptItems, text_item
from rbd.app.page.widgets import box, set_class, showing_errors
from rbd.exchange.tables.ledger import cell_name
from rbd.notices import listing

_MOST_SHOWN = 50
_ON_SINGLE_CLICK = "(event) => event.detail > 1 || emit()"
"""JavaScript that drops the second click of a double click, which may land on a way of the next point."""
_CATCH_FOCUS = """for (const wait of [30, 300]) setTimeout(() => {
    const point = document.querySelector('.point.chosen .point-title, .all-settled');
    if (document.activeElement !== document.body) return;
    point?.focus();
    point?.closest('.point')?.scrollIntoView({block: 'nearest'});
}, wait)"""
"""JavaScript that moves the keyboard's focus to the chosen point, if the button that had the focus has gone."""


class _PointBox(NamedTuple):
    """The elements of one point."""

    whole: ui.element
    title: ui.element
    ways: KeptItems


class PointList:
    """Lists the points. The chosen point shows its ways, and ``show_cell`` is called with that point.

    A point keeps its elements from one survey to the next. So each button looks its point up when it is clicked.
    """

    def __init__(self, frame: Frame, show_cell: Callable[[Point], object]) -> None:
        self._frame, self._show_cell = frame, show_cell
        self._forms: MapForms | None = None
        self._points: dict[str, Point] = {}
        self._answers: dict[Explanation, TakeBack] = {}
        self._boxes: dict[str, _PointBox] = {}
        self._picked = ""
        """The key of the point that the user has clicked. Without such a point, the first point is chosen."""
        self.area = box("points", "section").props('aria-label="Open points"')
        self._items = KeptItems(self.area)

    @property
    def chosen(self) -> Point | None:
        """The point that shows its ways."""
        return self._points.get(self._picked) or next(iter(self._points.values()), None)

    def clear(self, message: str) -> None:
        """Show a message in place of the points."""
        self._points, self._answers, self._boxes, self._picked = {}, {}, {}, ""
        self._items.show([text_item(message, "points-intro place", "role=status")])

    def show(self, workbooks: Workbooks, open_points: Sequence[Point], forms: MapForms) -> None:
        """List the points of a new survey. The point that the user has clicked stays chosen while it is listed."""
        self._forms = forms
        self._points = {key_of(point): point for point in open_points[:_MOST_SHOWN]}
        self._answers = {stated.explanation: points.take_back(stated) for stated in workbooks.stated}
        self._boxes = {key: shown for key, shown in self._boxes.items() if key in self._points}
        if self._picked not in self._points:
            self._picked = ""
        items = list(self._summary([point for point in open_points if not point.is_justified], len(open_points)))
        items += ((key, partial(self._add_point, key)) for key in self._points)
        if rest := open_points[_MOST_SHOWN:]:
            items.append(text_item(f"{len(rest):,} more follow these.", "points-intro place"))
        if self._answers:
            items.append(text_item("Your answers", "points-heading"))
        items += ((answer, partial(self._add_answer, answer)) for answer in self._answers)
        self._items.show(items)
        self._open_chosen()

    def _pick(self, key: str) -> None:
        self._picked = key
        self._open_chosen()
        self._show_cell(self._points[key])

    def _open_chosen(self) -> None:
        """Show the ways of the chosen point, and of no other point."""
        for key, (whole, title, ways) in self._boxes.items():
            is_chosen = self._points[key] is self.chosen
            set_class(whole, "chosen", is_chosen)
            title.props["aria-expanded"] = str(is_chosen).lower()
            ways.show([(key, partial(self._add_ways, key))] if is_chosen else [])
        self.area.client.run_javascript(_CATCH_FOCUS)

    def _summary(self, open_points: Sequence[Point], count_with_justified: int) -> Iterator[Item]:
        count = len(open_points)
        if not count:
            heading = "No point is open" if count_with_justified else "Every cell is accounted for"
            yield text_item(heading, "points-heading all-settled status good", "tabindex=-1")
            intro = "Check the diagram of each function. Save keeps your answers beside the workbook."
        else:
            yield text_item(f"{count:,} open point{'s' * (count > 1)}", "points-heading", "role=status")
            intro = "Until a point is settled, the verdicts that it bears on read “met if”."
            if open_points[0].is_error:
                intro = "There are no figures until the errors are corrected."
            elif any(point.is_error for point in open_points):
                intro = "There are no figures yet, because something is missing. Settle the points from the top, "
                intro += "because an open cell may hold what is missing."
        yield text_item(intro, "points-intro place")
        if not any(point.is_error or point.ways for point in open_points):
            yield "Show the verdicts", self._add_way_onwards

    def _add_way_onwards(self) -> None:
        ui.button("Show the verdicts", on_click=lambda: self._frame.show_tab("Verdicts")).classes("onwards")

    def _add_point(self, key: str) -> None:
        with box("point") as whole:
            with box("point-title", "button").on("click", partial(self._pick, key)) as title:
                _add_title(self._points[key])
            self._boxes[key] = _PointBox(whole, title, KeptItems(box("point-ways")))

    def _add_ways(self, key: str) -> None:
        point = self._points[key]
        if point.question and not point.is_justified:
            ui.label(point.question)
        if point.functions:
            ui.label(f"It bears on {listing(point.functions, 3)}.").classes("place")
        if not (point.ways or point.is_error or point.is_justified):
            ui.label("Correct the design or the workbook, or justify this finding under Verdicts.")
        if point.functions and not (point.ways or point.is_error):
            with box("way", "button").on("click", partial(self._show_verdict, point.functions[0])):
                ui.label(f"Show the verdict of {point.functions[0]}")
        for index, way in enumerate(point.ways):
            take = ignoring_repeats(partial(self._take_way, key, index))
            with box("way", "button").on("click", take, js_handler=_ON_SINGLE_CLICK):
                ui.label(way.label + "…" * needs_form(way))
                if isinstance(way, Explain) and way.is_clear:
                    ui.label("The sheet clearly points to this.").classes("place")
        if (sheet := point.sheet) and point.cells and sheet.account.kind:
            with box("way other", "button").on("click", partial(self._explain_cell, key)):
                is_heading = point.cells[0][0] == sheet.heading_row
                ui.label(f"Explain {'the column' if is_heading else 'the cell'} in another way…")
        if place := point.place_in_text:
            with box("way other", "button").on("click", lambda: self._frame.jump_to(place)):
                ui.label(f"Show line {place.line} of the text")

    def _add_answer(self, answer: Explanation) -> None:
        with box("settled"):
            ui.label(wording.sentence_of(answer))
            button = ui.button("Take back", color=None).classes("link")
            button.on("click", ignoring_repeats(partial(self._take_back, answer)), js_handler=_ON_SINGLE_CLICK)
            button.props("flat dense").props["aria-label"] = self._answers[answer].label

    async def _take_way(self, key: str, index: int) -> None:
        """Act on a way at once, or open its form if the way has questions."""
        point = self._points.get(key)
        if not (point and self._forms):
            return  # Another answer has settled the point meanwhile.
        way = point.ways[index]
        with self.area, showing_errors():
            if needs_form(way):
                self._forms.ask(way.label, point.text, [way], point.sheet)
            else:
                await self._forms.take(way, point.sheet)

    async def _take_back(self, answer: Explanation) -> None:
        if self._forms and answer in self._answers:
            with self.area, showing_errors():
                await self._forms.take(self._answers[answer])

    def _explain_cell(self, key: str) -> None:
        point = self._points[key]
        assert self._forms
        assert point.sheet
        with showing_errors():
            self._forms.explain_cell(point.sheet, point.cells[0])

    def _show_verdict(self, function: str) -> None:
        self._frame.workbench.choose(function)
        self._frame.show_tab("Verdicts")


def key_of(point: Point) -> str:
    """Return a text that is the same for the same point of two surveys. Each survey has sheets of its own."""
    sheet = point.sheet and (point.sheet.name, point.sheet.heading_row, point.sheet.account.kind)
    place = point.place_in_text and (point.place_in_text.line, point.place_in_text.column)
    ways = [way.label if isinstance(way, TakeBack) else way for way in point.ways]
    return repr((point._replace(sheet=None, place_in_text=None, ways=()), sheet, place, ways))


def _add_title(point: Point) -> None:
    with box("point-place"):
        state, tone = ("Justified", "good") if point.is_justified else ("Open", "caution")
        ui.label("Error" if point.is_error else state).classes("status bad" if point.is_error else f"status {tone}")
        if point.sheet:
            cells = [cell_name(position) for position in point.cells[:2]]
            more = f" and {len(point.cells) - 1:,} more" if len(point.cells) > 2 else ""
            ui.label(", ".join([point.sheet.name, *(cells[:1] if more else cells)]) + more).classes("place")
    ui.label(point.text).classes("point-text")
    if point.quote:
        ui.label(wording.in_quotes(point.quote)).classes("point-quote")
