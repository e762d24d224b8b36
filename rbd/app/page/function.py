"""The chosen function: its verdict, and one view of it at a time."""

from __future__ import annotations

from collections.abc import Callable, Hashable

from nicegui import background_tasks, ui

from rbd.app import content
from rbd.app.assessment import Assessment, message_of
from rbd.app.bench import Bench
from rbd.app.jobs import Job, StoppedError
from rbd.app.page.parts import box, mark, sheet
from rbd.errors import RbdError
from rbd.views.report.document import Paragraph

_PICK = """(event) => {
    const shape = event.target.closest('[data-key]');
    if (!shape || (event.key && event.key !== 'Enter' && event.key !== ' ')) return;
    event.preventDefault();
    emit(shape.dataset.key);
}"""
_NO_FUNCTION = "The model has no function yet. Name one, as in: Isolation = isolate(from, to)"


class FunctionPanel:
    def __init__(self, bench: Bench, inspect: Callable[[str], None]) -> None:
        self._bench = bench
        self._key: Hashable = None
        self._job: Job[str] | None = None
        with box("function", "section").props('aria-label="The chosen function"'):
            self._headline = sheet("verdict")
            with ui.tabs(value="Diagram").props("align=left") as self._tabs:  # type: ignore[arg-type]
                self._piping = {name: ui.tab(name) for name in content.VIEWS}["Piping"]
            self._view = sheet("sheet view").props("tabindex=0 role=tabpanel")
        self._tabs.on_value_change(self.refresh)
        for event in ("click", "keydown"):
            self._view.on(event, lambda picked: inspect(picked.args), js_handler=_PICK)

    def refresh(self) -> None:
        assessment, block = self._bench.assessment, self._bench.chosen
        if assessment is None or block is None:
            self._headline.set_content("")
            self._load(assessment, lambda: _without_function(assessment))
            return
        description = assessment.model.descriptions.get(block, "")
        self._headline.set_content(content.headline(assessment.standings[block], description))
        has_piping = bool(assessment.model.networks(block))
        self._piping.set_enabled(has_piping)
        if self._tabs.value == "Piping" and not has_piping:
            self._tabs.set_value("Diagram")
        view = str(self._tabs.value)
        self._load(content.view_key(assessment, block, view), lambda: content.view_of(assessment, block, view))

    def _load(self, key: Hashable, work: Callable[[], str]) -> None:
        """The old view is marked as out of date until the new one is there."""
        if key == self._key:
            return
        if self._job:
            self._job.cancel()
        self._key, self._job = key, Job(work)
        mark(self._view, "waiting", True)
        background_tasks.create(self._show(self._job))

    async def _show(self, job: Job[str]) -> None:
        try:
            html = await job.result()
        except StoppedError:
            return
        except RbdError as error:
            html = content.as_html([Paragraph(message_of(error))])
        if job is self._job:
            self._view.set_content(html)
            self._view.props["aria-label"] = self._tabs.value
            mark(self._view, "waiting", False)


def _without_function(assessment: Assessment | None) -> str:
    """A P&ID that has just been imported has only its pipes."""
    return content.of_pipes(assessment.model, _NO_FUNCTION) if assessment else ""
