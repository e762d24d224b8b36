"""XIncludes, which reach only the files in and under the folders of the files that were given."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import unquote

from rbd import limits
from rbd.errors import ModelError, Source, UsageError, printable
from rbd.exchange.markup import Element, read_xml
from rbd.files import read_bytes

_ADDRESS = re.compile(r"[A-Za-z][\w+.-]*:|[/\\]")
"""The start of a URL, a drive, a network share or an absolute path."""
_POINTER = re.compile(r"xpointer\(((?:/(?:\*|[\w-]+))+)\)")

_Chain = tuple[Path, ...]
"""A file, last, and those that led to it."""


def with_includes(roots: Sequence[Element]) -> tuple[list[Element], list[Source]]:
    """The roots with each include replaced by what it names, and all the files read. A file counts once."""
    given = {_real(root.location.source.name): root for root in roots}
    includer = _Includer(roots)
    for path, root in given.items():
        if path not in includer.whole:
            includer.expand(root, path)
    own = [root for path, root in given.items() if path not in includer.whole]
    return own, [*(root.location.source for root in own), *includer.sources.values()]


def _real(path: str | Path) -> Path:
    return Path(os.path.realpath(path))


def _refusal(include: Element, why: str) -> ModelError:
    return ModelError.at(include.location, printable(f"Cannot include '{include.get('href')[:200]}': {why}"))


class _Includer:
    def __init__(self, roots: Sequence[Element]) -> None:
        self.sources: dict[Path, Source] = {}
        """The files that were included."""
        self.whole: set[Path] = set()
        """Those of them of which nothing was left out."""
        self._folders = {_real(Path(root.location.source.name).parent) for root in roots}
        self._at_top: set[tuple[Path, str]] = set()
        self._includes = self._bytes = self._elements = 0

    def expand(self, root: Element, path: Path) -> None:
        pending: list[tuple[Element, _Chain]] = [(root, (path,))]
        while pending:
            top, chain = pending.pop()
            for parent in [item for item in top.walk() if item.children and item.all("include")]:
                waiting = [(child, chain) for child in reversed(parent.children)]
                parent.children = []
                while waiting:
                    child, led = waiting.pop()
                    if child.tag == "include":
                        waiting += reversed(self._included(child, led, parent is root))
                        continue
                    parent.children.append(child)
                    if led is not chain:
                        pending.append((child, led))

    def _included(self, include: Element, chain: _Chain, is_at_top: bool) -> list[tuple[Element, _Chain]]:
        name, path = self._target(include)
        if path in chain:
            raise _refusal(include, "it includes itself, directly or through other files. Remove one include.")
        if is_at_top:
            if (path, include.get("xpointer")) in self._at_top:
                return []
            self._at_top.add((path, include.get("xpointer")))
        try:
            data = read_bytes(path)
        except UsageError as error:
            raise _refusal(include, str(error)) from None
        self._count(include, size=len(data), includes=1)
        root = read_xml(data, name)
        self._count(include, elements=sum(1 for _ in root.walk()))
        self.sources.setdefault(path, root.location.source)
        selected = _selected(include, root)
        if selected == root.children:
            self.whole.add(path)
        return [(element, (*chain, path)) for element in selected]

    def _target(self, include: Element) -> tuple[str, Path]:
        """Its name for messages, and its real path. Nothing is opened before both are known to lie inside."""
        href = unquote(include.get("href"))
        if include.get("parse") not in ("", "xml") or not href or "\0" in href or include.get("xml:base"):
            raise _refusal(include, "only an XML file that href names can be included.")
        if _ADDRESS.match(href):
            raise _refusal(include, "it is a URL or an absolute path. Copy the file beside this one, and name it so.")
        folder = Path(include.location.source.name).parent
        plain = Path(os.path.normpath(_real(folder) / href))
        if not (self._is_inside(plain) and self._is_inside(path := _real(plain))):
            raise _refusal(include, "it lies outside the folder of the files given. Copy it into that folder.")
        if not os.path.isfile(path):
            raise _refusal(include, "there is no such file. Check its name.")
        name = os.path.normpath(folder / href)
        return name if _real(name) == path else str(path), path

    def _is_inside(self, path: Path) -> bool:
        return any(map(path.is_relative_to, self._folders))

    def _count(self, include: Element, size: int = 0, elements: int = 0, includes: int = 0) -> None:
        self._bytes += size
        self._elements += elements
        self._includes += includes
        for total, limit, what in (
            (self._includes, limits.XML_INCLUDES, "includes"),
            (self._bytes, limits.INPUT_BYTES, "included bytes"),
            (self._elements, limits.XML_ELEMENTS, "included elements"),
        ):
            if total > limit:
                raise _refusal(include, f"the model passes the limit of {limit:,} {what}.")


def _selected(include: Element, root: Element) -> list[Element]:
    """What an include takes from its file. A whole model gives its contents."""
    found = [root]
    if pointer := include.get("xpointer"):
        match = _POINTER.fullmatch(pointer)
        if not match:
            raise _refusal(include, "its xpointer is no plain path. Write it as in xpointer(/opsa-mef/*).")
        first, *steps = match[1].split("/")[1:]
        found = [root] if first in ("*", root.tag) else []
        for step in steps:
            found = [child for element in found for child in element.children if step in ("*", child.tag)]
        if not found:
            raise _refusal(include, "its xpointer selects nothing. Check it against the file.")
    return [part for element in found for part in (element.children if element.tag == "opsa-mef" else [element])]
