"""The banners that keep unsaved text from being lost: for a server that has stopped, and for a recovered text."""

from __future__ import annotations

from functools import partial
from pathlib import PurePath

from nicegui import ui

from rbd.app.files.unsaved import Recovered
from rbd.app.page.forms import FormDialog
from rbd.app.page.redrawing import KeptItems
from rbd.app.page.widgets import box, showing_errors
from rbd.app.state import WorkbenchState

_MOST_OFFERED = 3


class _Connection(ui.element, component="connection.js"):
    """The banner that the browser shows by itself when the server has stopped."""


def description_of(recovered: Recovered) -> str:
    """Say when a recovered text was last edited."""
    return f"last edited on {recovered.written:%Y-%m-%d at %H:%M}"


class RecoveryBanners:
    """Offers the texts that an earlier run left unsaved, and warns if the current text has no copy on disk."""

    def __init__(self, workbench: WorkbenchState) -> None:
        self._workbench = workbench
        self._connection = _Connection()
        self._failure = ui.label().classes("notice-bar").props("role=alert")
        self._failure.set_visibility(False)
        self._offers = KeptItems(box("offers"))

    def refresh(self) -> None:
        """Show the newest recovered texts. The dialog Open lists them all."""
        document, copies = self._workbench.document, self._workbench.copies
        self._connection.props["file-name"] = PurePath(document.name).name if document else "model.rbd"
        self._failure.set_visibility(bool(copies.failure))
        self._failure.set_text(f"Save your text soon, because the workbench cannot keep a copy of it. {copies.failure}")
        self._offers.show((offer, partial(self._add_offer, offer)) for offer in copies.recovered[:_MOST_OFFERED])

    def _add_offer(self, recovered: Recovered) -> None:
        with box("notice-bar recovered").props("role=status"):
            ui.label(f"Unsaved text of {recovered.unsaved.name} was recovered. It was {description_of(recovered)}.")
            ui.button("Restore", on_click=partial(self._restore, recovered))
            ui.button("Discard", on_click=partial(self._ask_to_discard, recovered)).props("outline")

    def _restore(self, recovered: Recovered) -> None:
        with showing_errors():
            self._workbench.restore(recovered)

    def _ask_to_discard(self, recovered: Recovered) -> None:
        async def discard() -> None:
            self._workbench.discard(recovered)

        intro = f"The unsaved text of {recovered.unsaved.name} will be deleted. This cannot be undone."
        FormDialog("Discard the recovered text?", "Discard", discard, intro=intro)
