"""What the panels of one page share: the state, and the ways in which one panel leads to another."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Protocol

from nicegui import ui

from rbd.app.page.widgets import Jump
from rbd.app.state import WorkbenchState
from rbd.model.model import Model


class Refreshed(Protocol):
    """A part of the page that follows the state."""

    def refresh(self) -> None:
        """Show the current state."""


class Panel(Refreshed, Protocol):
    """The content of one tab. ``refresh`` is called when the state changes, and when the user picks a tab."""

    @property
    def pane(self) -> ui.element:
        """The element that holds the whole panel. It is visible only while its tab is chosen."""


@dataclass
class Frame:
    """The page around the panels."""

    workbench: WorkbenchState
    show_tab: Callable[[str], object]
    """Chooses the tab of that name."""
    jump_to: Jump
    """Opens the text pane at a place in the text."""
    inspect: Callable[[str | None], None]
    """Shows a component or a vote in the inspector."""
    panels: dict[str, Panel] = field(default_factory=dict)
    """The panel of each tab, by the name of the tab."""
    tabs: dict[str, ui.tab] = field(default_factory=dict)
    """Each tab by its name. A panel that has nothing to show for a model may hide its tab."""
    inspector_extras: list[Callable[[Model, str], object]] = field(default_factory=list)
    """Each function adds its own buttons to the inspector. It is called with the model and the key of the node."""
