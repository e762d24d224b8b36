"""The model's errors and warnings, beneath its text."""

from __future__ import annotations

from nicegui import ui

from rbd.app.bench import Bench, State
from rbd.app.page.parts import Jump, box, place_link
from rbd.errors import Problem
from rbd.notices import Notice, grouped

_MOST = 30


class Problems:
    def __init__(self, bench: Bench, jump: Jump) -> None:
        self._bench, self._jump = bench, jump
        self._shown: tuple[State, list[Problem], tuple[Notice, ...]] | None = None
        self._panel = box("problems", "section").props('aria-label="Errors and warnings" tabindex=0')

    def refresh(self) -> None:
        bench = self._bench
        of_model = bench.assessment.model.warnings if bench.assessment and bench.state == "fresh" else ()
        notices = grouped([*(bench.document.notices if bench.document else ()), *of_model])
        if (bench.state == "working" and bench.assessment) or self._shown == (bench.state, bench.problems, notices):
            return
        self._shown = bench.state, bench.problems, notices
        with self._panel.clear():
            for message, place in bench.problems[:_MOST]:
                with box("problem"):
                    ui.label("Error").classes("status bad")
                    place_link(place, self._jump)
                    ui.label(message)
            for notice in notices[:_MOST]:
                with box("problem"):
                    ui.label("Note" if notice.note else "Warning").classes(
                        f"status {'neutral' if notice.note else 'caution'}"
                    )
                    ui.label(str(notice))
            if rest := len(bench.problems[_MOST:]) + len(notices[_MOST:]):
                ui.label(f"And {rest:,} more.").classes("problem")
            if bench.state == "fresh" and not (bench.problems or notices):
                ui.label("No errors or warnings").classes("problem place")
