"""Draws a list on the page again without losing the user's clicks.

A click is lost if its element is replaced before the click has reached the server. So an item of a list keeps its
elements for as long as the item stays the same. It also keeps the keyboard's focus, and any text that is half typed.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable

from nicegui import ui

Item = tuple[Hashable, Callable[[], object]]
"""A key, and the function that adds the item's elements. The key must hold all that the item shows and acts on."""


class KeptItems:
    """The content of an ``area``, as a list of items."""

    def __init__(self, area: ui.element) -> None:
        self.area = area
        self._elements: dict[tuple[Hashable, int], list[ui.element]] = {}

    def show(self, items: Iterable[Item]) -> None:
        """Show exactly these items, in this order. Only the items with a new key are drawn."""
        children, earlier = self.area.default_slot.children, self._elements
        repeats: Counter[Hashable] = Counter()
        self._elements = {}
        for key, add_elements in items:
            repeats[key] += 1
            elements = earlier.pop((key, repeats[key]), None)
            if elements is None:
                first_new = len(children)
                with self.area:
                    add_elements()
                elements = children[first_new:]
            self._elements[key, repeats[key]] = elements
        for elements in earlier.values():
            for element in elements:
                element.delete()
        in_order = [element for elements in self._elements.values() for element in elements]
        for index, element in enumerate(in_order):
            if children[index] is not element:
                element.move(target_index=index)


def text_item(text: str, classes: str = "", props: str = "") -> Item:
    """Return an item that is one label."""
    return (text, classes), lambda: ui.label(text).classes(classes).props(props)
