"""The tab "Import", which joins the open points, the sheets and the diagram."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial

from nicegui import ui

from rbd.app.files.document import Document
from rbd.app.mapping import wording
from rbd.app.mapping.points import Point, points_of
from rbd.app.mapping.sheets import Sheet, WorkbookReader, Workbooks, reads_tables
from rbd.app.page.background import Background
from rbd.app.page.frame import Frame
from rbd.app.page.importing.forms import MapForms
from rbd.app.page.importing.grid import SheetGrid
from rbd.app.page.importing.point_list import PointList, key_of
from rbd.app.page.importing.understood import UnderstoodFunction
from rbd.app.page.redrawing import KeptItems
from rbd.app.page.widgets import box, set_class
from rbd.errors import printable

TAB, _TAB_OF_RESULTS = "Import", "Verdicts"


class ImportPanel:
    """Shows the workbooks of the open model. They are surveyed only while this tab is chosen."""

    def __init__(self, frame: Frame) -> None:
        self._frame, self._workbench = frame, frame.workbench
        self._document: Document | None = None
        self._has_chosen_tab = False
        self._reader = WorkbookReader(frame.workbench.folder)
        self._workbooks: Workbooks | None = None
        self._forms: MapForms | None = None
        self._point_on_show: str | None = None
        self._files_changed_at = -1
        self._is_led_by_points = True
        with box("pane importing") as self.pane:
            self._points = PointList(frame, self._show_cell)
            self._points.area.on("click.capture", lambda: self._let_points_lead(True), args=[])
            with box("sheets-and-diagram"):
                with box("sheets") as self._sheets:
                    self._tabs = ui.tabs(on_change=self._show_sheet).props("align=left outside-arrows inline-label")
                    self._about_sheet = KeptItems(box("about-sheet"))
                    self._grid = SheetGrid(self._explain)
                self._understood = UnderstoodFunction(frame.workbench)
        self._sheet_tabs = KeptItems(self._tabs)
        self._background = Background[tuple[Workbooks, list[Point]]](self._points.area, self._show, self._points.clear)

    def refresh(self) -> None:
        """Survey the workbooks again if the text or one of their files has changed."""
        workbench, document = self._workbench, self._workbench.document
        if document is not self._document:
            self._start_on(document)
        has_tables = bool(document and reads_tables(document.text))
        self._frame.tabs[TAB].set_visibility(has_tables)
        if self.pane.visible and not has_tables:
            self._frame.show_tab(_TAB_OF_RESULTS)
        if document is None or not has_tables:
            return
        self._choose_first_tab(document)
        if self.pane.visible and (workbench.phase != "working" or self._workbooks is None):
            if self._reader.is_outdated():
                self._files_changed_at = workbench.evaluations
            key = document, document.name, document.text, self._files_changed_at
            is_started = self._background.load(key, partial(self._survey, document.name, document.text))
            if self._workbooks and (not is_started or workbench.phase == "broken"):
                self._understood.show(self._workbooks.survey)

    def _let_points_lead(self, is_led: bool) -> None:
        """The grid follows the list of points, unless the user was last at work in the grid itself."""
        self._is_led_by_points = is_led

    def _start_on(self, document: Document | None) -> None:
        self._document, self._has_chosen_tab = document, False
        self._let_points_lead(True)
        self._reader, self._workbooks, self._point_on_show = WorkbookReader(self._workbench.folder), None, None
        self._background.cancel()
        self._points.clear("Reading the workbook…")
        set_class(self._sheets, "without-sheets", True)
        self._understood.show(None)

    def _choose_first_tab(self, document: Document) -> None:
        """Start on this tab for a workbook that has no saved map, and for a saved map that does not load."""
        is_new_workbook = document.on_disk is None and not self._workbench.is_text_open
        if self._has_chosen_tab or not (is_new_workbook or self._workbench.phase != "working"):
            return
        self._has_chosen_tab = True
        if is_new_workbook or (self._workbench.phase == "broken" and not self._workbench.is_text_open):
            self._frame.show_tab(TAB)
        elif self.pane.visible:
            self._frame.show_tab(_TAB_OF_RESULTS)

    def _survey(self, name: str, text: str) -> tuple[Workbooks, list[Point]]:
        workbooks = self._reader.read(name, text)
        return workbooks, points_of(workbooks)

    def _show(self, surveyed: tuple[Workbooks, list[Point]]) -> None:
        """Show a new survey. The grid moves to the chosen point only if that is another point than before."""
        workbooks, points = surveyed
        self._workbooks, self._forms = workbooks, MapForms(self._workbench, workbooks)
        set_class(self._sheets, "without-sheets", not workbooks.sheets)
        tabs = [
            (
                str(index),
                printable(sheet.name),
                sum(point.sheet is sheet and not point.is_justified for point in points),
            )
            for index, sheet in enumerate(workbooks.sheets)
        ]
        self._sheet_tabs.show((tab, partial(_add_tab, *tab)) for tab in tabs)
        # A workbook that is being saved has no sheets for a moment. The chosen sheet stays chosen meanwhile.
        if workbooks.sheets and (self._point_on_show is None or self._sheet() is None):
            largest = max(workbooks.sheets, key=lambda sheet: sheet.account.cells["used"])
            self._tabs.set_value(str(workbooks.sheets.index(largest)))
        self._show_sheet()
        self._points.show(workbooks, points, self._forms)
        self._understood.show(workbooks.survey)
        chosen = self._points.chosen
        if chosen and self._is_led_by_points and key_of(chosen) != self._point_on_show:
            self._show_cell(chosen)
        self._point_on_show = key_of(chosen) if chosen else ""

    def _sheet(self) -> Sheet | None:
        sheets = self._workbooks.sheets if self._workbooks else []
        return next((sheet for index, sheet in enumerate(sheets) if str(index) == self._tabs.value), None)

    def _show_sheet(self) -> None:
        """Show the chosen sheet, what it is, and how many of its cells have each mark."""
        sheet = self._sheet()
        if not (sheet and self._workbooks and self._forms):
            return
        self._grid.show(sheet, self._workbooks)
        meaning = wording.short(wording.sheet_label(sheet.meaning)) if sheet.meaning else "Not read"
        counts = tuple(sheet.account.cells.items())
        self._about_sheet.show([(meaning, partial(self._add_meaning, meaning)), (counts, partial(_add_counts, counts))])

    def _add_meaning(self, meaning: str) -> None:
        ui.label("This sheet is")
        button = ui.button(meaning, on_click=self._explain_sheet)
        button.props("outline dense icon-right=arrow_drop_down").props["aria-label"] = f"This sheet is: {meaning}"
        ui.space()

    def _show_cell(self, point: Point) -> None:
        if self._workbooks and point.sheet:
            self._tabs.set_value(str(self._workbooks.sheets.index(point.sheet)))
            if point.cells:
                self._grid.point_at(point.cells[0])
        if point.functions:
            self._understood.choose(point.functions[0])

    def _explain_sheet(self) -> None:
        if self._forms and (sheet := self._sheet()):
            self._let_points_lead(False)
            self._forms.explain_sheet(sheet)

    def _explain(self, sheet: Sheet, column: int, row: int | None) -> None:
        assert self._forms
        self._let_points_lead(False)
        if row is None:
            self._forms.explain_column(sheet, column)
        else:
            self._forms.explain_cell(sheet, (row, column))


def _add_tab(name: str, label: str, open_points: int) -> None:
    with ui.tab(name, label):
        if open_points:
            ui.label(f"{open_points:,}").classes("count").props('title="Open points"')


def _add_counts(counts: Iterable[tuple[str, int]]) -> None:
    """Say how many cells have each mark."""
    for state, count in counts:
        ui.label(f"{count:,} {state}").classes("key").props["data-mark"] = state
