"""The one folder in which the workbench may read and write."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from itertools import count, islice
from pathlib import Path

from rbd.errors import CONTROL, UsageError, printable
from rbd.files import TABLE_ENDINGS, PathLike, check_size, format_of, write_atomically

ENDINGS = ("rbd", "xml", *TABLE_ENDINGS)
"""The endings of the files that the workbench can open."""
Stamp = tuple[int, ...] | None
_MOST_FILES_LISTED = 500
_MOST_FOLDERS_SEARCHED = 2_000


class Folder:
    """A folder with all the folders beneath it. Every path that the workbench uses must pass ``admit``."""

    def __init__(self, root: PathLike) -> None:
        self.root = Path(os.path.realpath(root))

    def admit(self, path: PathLike) -> Path:
        """Return the real path of a file, and refuse a file outside the folder, also one that a link leads to.

        The path counts from the current folder. The file need not exist.
        """
        if "\0" in str(path):
            raise UsageError(printable(f"{path} is no file name."), code="bad_file_name", subjects=[str(path)])
        real = Path(os.path.realpath(path))
        if not real.is_relative_to(self.root):
            raise UsageError(
                printable(
                    f"{path} lies outside the folder that the workbench was started on. "
                    "Copy it into that folder, or start the workbench on one that holds it."
                ),
                code="outside_folder",
                subjects=[str(path)],
            )
        if os.path.exists(real) and not os.path.isfile(real):
            raise UsageError(printable(f"{path} is not a file."), code="not_a_file", subjects=[str(path)])
        return real

    def path(self, name: str) -> Path:
        """Turn a name within the folder into a path from the current folder. Messages then show that short path."""
        return Path(os.path.relpath(self.root)) / name

    def names(self) -> list[str]:
        """Return the names of the files that can be opened. Files in the nearest folders come first."""
        return list(islice(self._names(), _MOST_FILES_LISTED))

    def _names(self) -> Iterator[str]:
        """Search the folders level by level.

        Hidden files, the lock files of Office and links to outside are left out.
        """
        folders = [self.root]
        for folder in islice(folders, _MOST_FOLDERS_SEARCHED):
            try:
                entries = sorted(os.scandir(folder), key=lambda entry: entry.name.lower())
            except OSError:
                continue
            for entry in entries:
                path = Path(entry.path)
                if entry.name.startswith((".", "~$")) or CONTROL.search(entry.name):
                    continue
                if entry.is_dir(follow_symlinks=False):
                    folders.append(path)
                elif path.suffix.lower()[1:] in ENDINGS and Path(os.path.realpath(path)).is_relative_to(self.root):
                    yield path.relative_to(self.root).as_posix()

    def free_name(self, name: str, holding: bytes | None = None) -> str:
        """Return this name, or the name with a number, so that no file is replaced.

        A name counts as free too if its file holds exactly the bytes ``holding``.
        """
        return next(numbered for numbered in numbered_names(name) if self._is_free(self.root / numbered, holding))

    @staticmethod
    def _is_free(path: Path, holding: bytes | None) -> bool:
        if holding is None or os.path.islink(path) or not os.path.isfile(path):
            return not os.path.lexists(path)
        return path.stat().st_size == len(holding) and path.read_bytes() == holding

    def receive(self, name: str, data: bytes) -> str:
        """Store a file that was dropped on the page, without replacing any file. Return the name that it got."""
        name = plain_name(name)
        format_of(name, ENDINGS)
        check_size(len(data), name)
        name = self.free_name(name, data)
        if not os.path.exists(target := self.admit(self.path(name))):
            write_atomically(target, data)
        return name


def plain_name(name: str) -> str:
    """Return the name of a dropped file without its folders, its control characters and any dot that would hide it."""
    return CONTROL.sub("_", re.split(r"[/\\:]", name)[-1]).lstrip(".")


def numbered_names(name: str) -> Iterator[str]:
    """Yield without end the names that the files of one name get in turn: a.xlsx, a-2.xlsx, a-3.xlsx and so on."""
    wanted = Path(name)
    yield wanted.as_posix()
    yield from (wanted.with_stem(f"{wanted.stem}-{number}").as_posix() for number in count(2))


def stamp_of(path: PathLike) -> Stamp:
    """Return a value that changes whenever a file is written, replaced or removed."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino
