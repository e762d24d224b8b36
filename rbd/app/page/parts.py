"""What several panels are made of."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from nicegui import ui

from rbd.app.jobs import Job, StoppedError
from rbd.app.origins import place_text
from rbd.errors import Location, RbdError

Found = TypeVar("Found")
Jump = Callable[[Location], None]


def style_controls() -> None:
    ui.colors(primary="#0b5cad", negative="#a40e26", positive="#116329")
    ui.button.default_props("no-caps unelevated :ripple=false")
    ui.tabs.default_props("no-caps dense active-color=primary")
    ui.input.default_props("outlined dense stack-label")
    ui.select.default_props("outlined dense options-dense stack-label")


def box(classes: str, tag: str = "div") -> ui.element:
    return ui.element(tag).classes(classes)


def sheet(classes: str = "sheet") -> ui.html:
    """For HTML from ``content``, in which users' text is already escaped."""
    return ui.html(sanitize=False).classes(classes)


def mark(element: ui.element, name: str, is_on: bool) -> None:
    element.classes(add=name if is_on else None, remove=None if is_on else name)


def place_link(place: Location | None, jump: Jump) -> None:
    """A line of the text is a button. A cell of a workbook is only named."""
    if place and place.source.sheet is None:
        ui.button(place_text(place), on_click=lambda: jump(place), color=None).props("flat dense").classes("link")
    else:
        ui.label(place_text(place)).classes("place").props["title"] = str(place or "")


@contextmanager
def telling_errors() -> Iterator[None]:
    try:
        yield
    except RbdError as error:
        ui.notify(str(error).splitlines()[0], type="negative", multi_line=True, timeout=10_000, close_button="Close")
    except StoppedError:
        pass


class Progress:
    """A bar with a Cancel button, which shows while a job runs. A new job replaces the one before."""

    def __init__(self) -> None:
        self._cancel: Callable[[], None] = lambda: None
        with box("progress") as self._row:
            self._task = ui.label().props("role=status")
            self._bar = ui.linear_progress(show_value=False, size="6px").props("instant-feedback rounded")
            ui.button("Cancel", on_click=self.cancel).props("outline")
        self._row.set_visibility(False)

    @property
    def is_running(self) -> bool:
        return bool(self._row.visible)

    def cancel(self) -> None:
        self._cancel()

    async def run(self, title: str, work: Callable[[], Found]) -> Found:
        self.cancel()
        job = Job(work)
        self._cancel = job.cancel

        def show() -> None:
            self._task.set_text(f"{job.task or title}…")
            self._bar.set_value(job.share)
            self._bar.props["indeterminate"] = not job.share

        show()
        with self._row:
            timer = ui.timer(0.2, show)
        self._row.set_visibility(True)
        try:
            return await job.result()
        finally:
            timer.cancel()
            if self._cancel == job.cancel:
                self._row.set_visibility(False)
