"""The panel with the model's errors and warnings, beneath its text."""

from __future__ import annotations

from collections.abc import Sequence

from nicegui import ui

from rbd.app.files.reader import PASSING_FAULTS
from rbd.app.page.widgets import Jump, box, place_link
from rbd.app.state import Phase, WorkbenchState
from rbd.errors import Problem
from rbd.notices import Notice, grouped

_MOST_SHOWN = 30
_TRYING_AGAIN = "Another program may hold the file for a moment. The workbench keeps trying to read it."


class Problems:
    """Lists the errors, each with a link to its place, and then the warnings and notes, which can be folded."""

    def __init__(self, workbench: WorkbenchState, jump: Jump) -> None:
        self._workbench, self._jump = workbench, jump
        self._shown: tuple[Phase, list[Problem], tuple[Notice, ...]] | None = None
        self._panel = box("problems", "section").props('aria-label="Errors and warnings" tabindex=0')
        with self._panel:
            self._errors = ui.element("div")
            with ui.element("details").props("open") as self._foldable:
                with ui.element("summary"):
                    self._count = ui.label()
                self._notices = ui.element("div")
        self._foldable.set_visibility(False)

    def refresh(self) -> None:
        """List the messages again if they have changed. The old list stays while an edit is being evaluated."""
        workbench = self._workbench
        of_model = workbench.assessment.model.warnings if workbench.assessment and workbench.phase == "fresh" else ()
        notices = grouped([*(workbench.document.notices if workbench.document else ()), *of_model])
        if (workbench.phase == "working" and workbench.assessment) or self._shown == (
            workbench.phase,
            workbench.problems,
            notices,
        ):
            return
        self._shown = workbench.phase, workbench.problems, notices
        with self._errors.clear():
            self._add_errors(workbench.problems)
            if workbench.phase == "fresh" and not (workbench.problems or notices):
                ui.label("No errors or warnings").classes("problem place")
        notes = sum(notice.note for notice in notices)
        self._count.set_text(f"Warnings: {len(notices) - notes:,}. Notes: {notes:,}.")
        self._foldable.set_visibility(bool(notices))
        with self._notices.clear():
            _add_notices(notices)

    def _add_errors(self, problems: Sequence[Problem]) -> None:
        for message, place in problems[:_MOST_SHOWN]:
            with box("problem"):
                ui.label("Error").classes("status bad")
                place_link(place, self._jump)
                ui.label(message)
        _add_count_of_rest(problems)
        if any(problem.code in PASSING_FAULTS for problem in problems):
            ui.label(_TRYING_AGAIN).classes("problem place")


def _add_notices(notices: Sequence[Notice]) -> None:
    for notice in sorted(notices, key=lambda notice: notice.note)[:_MOST_SHOWN]:
        with box("problem"):
            kind, tone = ("Note", "neutral") if notice.note else ("Warning", "caution")
            ui.label(kind).classes(f"status {tone}")
            ui.label(str(notice))
    _add_count_of_rest(notices)


def _add_count_of_rest(messages: Sequence[object]) -> None:
    if rest := messages[_MOST_SHOWN:]:
        ui.label(f"And {len(rest):,} more.").classes("problem")
