"""Opening and saving: the buttons in the top bar, their dialogs, and the files that are dropped on the page."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from nicegui import ui
from nicegui.events import GenericEventArguments

from rbd import limits
from rbd.app.files import opening
from rbd.app.files.document import ConflictError, Document
from rbd.app.files.folder import ENDINGS
from rbd.app.files.unsaved import Recovered
from rbd.app.jobs import Job
from rbd.app.page.recovery import description_of
from rbd.app.page.widgets import box, showing_errors
from rbd.app.state import WorkbenchState
from rbd.errors import RbdError
from rbd.notices import listing


class _Drop(ui.element, component="drop.js"):
    """The element that uploads the files that are dropped on the page, or picked in the browser."""


class Files:
    """The name of the open file, with the buttons and the dialogs that open and save it."""

    def __init__(self, workbench: WorkbenchState) -> None:
        self._workbench = workbench
        self._name = ui.label().classes("file-name")
        self._saved_label = ui.label().classes("file-state").props("role=status")
        ui.space()
        ui.button("Open", icon="folder_open", color=None, on_click=self._show_open_dialog).props("flat")
        ui.button("Save", icon="save", color=None, on_click=self.save).props("flat title=Ctrl-S")
        ui.button("Save as", color=None, on_click=lambda: self._ask_name("")).props("flat")
        self._drop = _Drop().on("received", self._received).on("refused", lambda event: self._refuse(event.args))
        self._drop.props.update(limit=limits.INPUT_BYTES, accept=",".join(f".{ending}" for ending in ENDINGS))
        with ui.dialog().props("transition-duration=0") as self._open_dialog:
            self._choices = box("dialog chooser")
        with ui.dialog().props("transition-duration=0") as self._save_as_dialog, box("dialog"):
            ui.label("Save as").classes("dialog-title")
            self._reason = ui.label().classes("fault-text").props("role=alert")
            self._new_name = ui.input("File name").props("autofocus").on("keydown.enter", self._save_as)
            with box("form"):
                ui.button("Save", on_click=self._save_as)
                ui.button("Cancel", on_click=self._save_as_dialog.close).props("outline")
        if workbench.document is None:
            self._show_open_dialog()

    def conflict_banner(self) -> None:
        """Add the banner that appears when the file has changed on disk."""
        with box("conflict").props("role=alert") as self._conflict:
            ui.label("The file has changed on disk, and may differ from this text.")
            ui.button("Save as", on_click=lambda: self._ask_name("")).props("outline dense")
            ui.button("Load the file", on_click=self._revert).props("outline dense")
        self._conflict.set_visibility(False)

    def refresh(self) -> None:
        """Show the name of the file, and whether it is saved."""
        document = self._workbench.document
        self._conflict.set_visibility(bool(document and document.in_conflict))
        self._name.set_text(document.name if document else "No model is open")
        if document:
            unsaved = f"from {document.origin}, not saved" if document.origin else "saved"
            self._saved_label.set_text("● unsaved changes" if document.is_edited else unsaved)

    def save(self) -> None:
        """Save the text. If that would replace someone else's file, ask for another name."""
        with showing_errors():
            try:
                self._workbench.save()
            except ConflictError as error:
                self._ask_name(str(error))

    def _ask_name(self, reason: str) -> None:
        """Open the dialog "Save as" with a free name, and with the reason why another name is needed."""
        if document := self._workbench.document:
            self._reason.set_text(reason)
            self._new_name.set_value(self._workbench.folder.free_name(document.name))
            self._save_as_dialog.open()

    def _save_as(self) -> None:
        try:
            self._workbench.save(self._new_name.value or "")
        except RbdError as error:
            self._reason.set_text(str(error))
        else:
            self._save_as_dialog.close()

    def _revert(self) -> None:
        with showing_errors():
            self._workbench.revert()
            ui.notify("The file is loaded. Ctrl-Z in the editor brings your text back.")

    def _show_open_dialog(self) -> None:
        """List the unsaved drafts, the files of the folder and the examples."""
        workbench, folder = self._workbench, self._workbench.folder
        with self._choices.clear():
            ui.label("Open a model").classes("dialog-title")
            with box("drop-hint"):
                ui.label("Drop a model file, a workbook or a P&ID anywhere on the page. It is copied into the folder.")
                ui.button("Browse").props("outline").on(
                    "click", js_handler=f"() => getElement({self._drop.id}).browse()"
                )
            with box("choices"):
                with box("choice-list"):
                    for draft in workbench.drafts:
                        self._add_choice(draft.name, "Your unsaved text", partial(lambda kept: kept, draft))
                    for recovered in workbench.copies.recovered:
                        with box("choice", "button").on("click", partial(self._restore, recovered)):
                            ui.label(recovered.unsaved.name).classes("name")
                            ui.label(f"Recovered text, {description_of(recovered)}").classes("place")
                    ui.label(f"In {folder.root.name or folder.root}").classes("part")
                    names = folder.names()
                    for name in names:
                        self._add_choice(name, "", partial(opening.of_files, folder, [name]))
                    if not names:
                        ui.label("There is no model here yet.").classes("place")
                with box("choice-list"):
                    ui.label("New").classes("part")
                    self._add_choice("An empty model", "Build it with forms.", partial(opening.of_nothing, folder))
                    ui.label("Examples").classes("part")
                    for name, summary in opening.example_summaries().items():
                        self._add_choice(name, summary, partial(opening.of_example, folder, name))
        self._open_dialog.open()

    def _add_choice(self, name: str, remark: str, make: Callable[[], Document]) -> None:
        """Add a line to that list. A click on the line opens the document that ``make`` returns."""
        with box("choice", "button").on("click", partial(self._open, make)):
            ui.label(name).classes("name")
            if remark:
                ui.label(remark).classes("place")

    async def _open(self, make: Callable[[], Document]) -> None:
        with showing_errors():
            self._workbench.open(await Job(make).result())
            self._open_dialog.close()

    def _restore(self, recovered: Recovered) -> None:
        with showing_errors():
            self._workbench.restore(recovered)
            self._open_dialog.close()

    async def _received(self, event: GenericEventArguments) -> None:
        """Open the files that have just been uploaded."""
        names, dropped_as = list(event.args["names"]), list(event.args["droppedAs"])
        ui.notify(f"The workbench works on its copy in the folder: {listing(names)}")
        await self._open(partial(opening.of_dropped_files, self._workbench.folder, names, dropped_as))

    @staticmethod
    def _refuse(reason: str) -> None:
        """Show why an upload was refused."""
        with showing_errors():
            raise RbdError(reason, code="upload_refused")
