"""From the text in the editor to a model, with no file read outside the folder."""

from __future__ import annotations

from pathlib import Path

from rbd.app.folder import Folder, Stamp, stamp_of
from rbd.errors import Source
from rbd.files import PathLike, check_size, reading_through
from rbd.language.reparsing import Reparser
from rbd.language.statements import read_declarations
from rbd.loading import from_declarations
from rbd.model.model import Model


class Reader:
    """It parses again only what has changed since its last text, so only one thread may read with it at a time."""

    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        self._parse = Reparser()
        self._tables: dict[PathLike, Stamp] = {}

    def read(self, source: Source) -> Model:
        check_size(len(source.text), source.name)
        tables: dict[PathLike, Stamp] = {}

        def gate(path: PathLike) -> Path:
            real = self._folder.admit(path)
            tables.setdefault(path, stamp_of(path))
            return real

        try:
            with reading_through(gate):
                within = self._folder.path(source.name).parent
                return from_declarations(lambda: read_declarations(source, self._parse), within)
        finally:
            self._tables = tables

    def tables_have_changed(self) -> bool:
        """Whether a table that the last text named has since been saved, made or removed."""
        return any(stamp_of(path) != stamp for path, stamp in self._tables.items())
