"""The model's text."""

from __future__ import annotations

from collections.abc import Callable

import nicegui.elements.codemirror  # noqa: F401  (it offers CodeMirror to editor.js)
from nicegui import ui
from nicegui.events import GenericEventArguments

from rbd import limits
from rbd.app.bench import Bench
from rbd.app.document import Document
from rbd.errors import Location

_MOST_MARKS = 200


class _CodeMirror(ui.element, component="editor.js"):
    """NiceGUI's own sends changes and not texts, so one lost message would put the figures beside another text."""


class Editor:
    """Each text that the server puts in has a new revision. An edit of an earlier one is overtaken, and is dropped."""

    def __init__(self, bench: Bench, save: Callable[[], None]) -> None:
        self._bench = bench
        self._document: Document | None = None
        self._text = ""
        self._revision = self._edits = 0
        self._element = _CodeMirror().classes("editor").on("edited", self._edited).on("save", save)
        self._element.on("refused", lambda: ui.notify(f"A model is at most {limits.INPUT_BYTES // 10**6} MB of text."))
        self._element.props["limit"] = limits.INPUT_BYTES

    def _edited(self, event: GenericEventArguments) -> None:
        self._edits = event.args["edits"]
        if event.args["revision"] == self._revision:
            self._text = event.args["text"]
            self._bench.edit(self._text)
        self.refresh()

    def refresh(self) -> None:
        bench, document = self._bench, self._bench.document
        if document and (document is not self._document or document.text != self._text):
            self._revision += 1
            self._element.run_method("show", document.text, self._revision, document is not self._document)
            self._document, self._text = document, document.text
        if bench.state != "working":
            marks = [
                [place.line, place.column, place.length, message]
                for message, place in bench.problems[:_MOST_MARKS]
                if place and place.source.sheet is None
            ]
            self._element.run_method("settle", self._edits, marks)

    def jump_to(self, place: Location) -> None:
        self._element.run_method("jump", place.line, place.column, place.length)
