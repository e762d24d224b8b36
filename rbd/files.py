"""Reading users' files however they were saved, and writing files whole or not at all."""

from __future__ import annotations

import codecs
import hashlib
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import BinaryIO

from rbd import limits
from rbd.errors import LimitError, Source, UsageError, printable
from rbd.notices import Notice

PathLike = str | os.PathLike[str]

WORKBOOK_ENDINGS = ("xlsx", "xlsm", "xls", "ods")
TABLE_ENDINGS = ("csv", "tsv", "txt", *WORKBOOK_ENDINGS)
"""What a table's name may end in. A ``txt`` file is a table only where a statement names it as one."""
PICTURE_ENDINGS = ("svg", "png", "pdf")

_ON_WINDOWS = sys.platform == "win32"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

_gate: ContextVar[Callable[[PathLike], PathLike] | None] = ContextVar("gate", default=None)


@contextmanager
def reading_through(gate: Callable[[PathLike], PathLike]) -> Iterator[None]:
    """Within this, ``gate`` sees each file before it is read. It gives the path to open, or refuses by raising."""
    token = _gate.set(gate)
    try:
        yield
    finally:
        _gate.reset(token)


def bundled(folder: str) -> Path:
    """Find ``grammar`` or ``models``: inside an installed package, or beside it in a checkout."""
    package = Path(__file__).parent
    return package / folder if (package / folder).is_dir() else package.parent / folder


def check_size(size: int, name: str) -> None:
    if size > limits.INPUT_BYTES:
        raise LimitError(f"{name} is larger than the limit of {limits.INPUT_BYTES // 10**6} MB of input.")


def read_stream(stream: BinaryIO, name: str) -> bytes:
    data = stream.read(limits.INPUT_BYTES + 1)
    check_size(len(data), name)
    return data


def admitted(path: PathLike) -> Path:
    """The path to open, once any gate has let it through."""
    gate = _gate.get()
    return Path(gate(path) if gate else path)


def read_bytes(path: PathLike) -> bytes:
    try:
        with open(admitted(path), "rb") as stream:
            return read_stream(stream, str(path))
    except (OSError, ValueError) as error:
        raise UsageError(printable(f"Cannot read {path}: {_reason(error)}.")) from None


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def decode(data: bytes, name: str) -> tuple[Source, list[Notice]]:
    """Decode a text file, and end every line in a line feed.

    A byte-order mark decides; then UTF-16 is told by its zero bytes; then UTF-8 is tried.
    What remains is read as Windows-1252, with a warning, because code pages cannot be told apart.
    """
    encoding = next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    head = data[:2000]
    if encoding is None and head.count(0) * 4 > len(head):
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    notices = []
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise UsageError(f"{name} is not valid {encoding} text at byte {error.start}. Save it as UTF-8.") from None
        if _is_mostly_utf8(data):
            line = data.count(b"\n", 0, error.start) + 1
            raise UsageError(printable(f"{name} is UTF-8 but for a stray byte on line {line}. Retype it.")) from None
        text = data.decode("cp1252", errors="replace")
        notices.append(Notice("Not UTF-8, so read as Windows-1252; save as UTF-8 if letters look wrong", [name]))
    if "\0" in text:
        raise UsageError(printable(f"{name} is not a text file."))
    return Source(name, unix_lines(text), digest(data)), notices


def _is_mostly_utf8(data: bytes) -> bool:
    """Text in a code page hardly ever forms valid sequences, so reading this as one would garble it."""
    text = data.decode("utf-8", errors="replace")
    stray = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", errors="ignore")) - stray >= stray


def unix_lines(text: str) -> str:
    """End lines in a line feed, and drop the marks that old tools leave at either end of a file."""
    return re.sub("\r+\n|[\r\x0b\x0c\x85\u2028\u2029]", "\n", text).lstrip("\ufeff").rstrip("\x1a")


def write_whole(path: PathLike, content: bytes | str) -> None:
    """Write beside the target and then rename, so that a failure leaves an existing file whole."""
    data = content.encode("utf-8") if isinstance(content, str) else content
    try:
        target = Path(path)
        if target.exists() and not target.is_file():
            target.write_bytes(data)  # a device or a pipe must not be renamed over
        else:
            _replace(Path(os.path.realpath(target)), data)
    except (OSError, ValueError) as error:
        raise UsageError(printable(f"Cannot write {path}: {_reason(error)}.")) from None


def refuse_overwrite(path: PathLike) -> None:
    if os.path.lexists(path):
        raise UsageError(printable(f"{path} exists. Choose another name, or replace it with --force."))


def refuse_input(path: PathLike, inputs: Iterable[Source]) -> None:
    """Results must never replace a file that they were calculated from."""
    if os.path.exists(path) and any(os.path.exists(item.name) and os.path.samefile(path, item.name) for item in inputs):
        raise UsageError(printable(f"{path} is an input of this model. Write to another file."))


def _replace(target: Path, data: bytes) -> None:
    scratch = target.with_name(f".rbd-{os.urandom(6).hex()}.tmp")
    try:
        with open(scratch, "xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists() and not _ON_WINDOWS:  # there, a scratch file made read-only could not be removed
            scratch.chmod(target.stat().st_mode)
        os.replace(scratch, target)
    finally:
        scratch.unlink(missing_ok=True)


def _reason(error: Exception) -> str:
    reason = str(getattr(error, "strerror", None) or error).lower()
    if _ON_WINDOWS and isinstance(error, PermissionError):  # which is all that it says of a file that Excel has open
        return f"{reason}. If it is open in another program, close it there"
    return reason


def format_of(path: PathLike, formats: tuple[str, ...]) -> str:
    """The format that a file's ending names, which must be one of ``formats``."""
    ending = Path(path).suffix.lower().lstrip(".")
    if ending not in formats:
        choices = ", ".join(f".{name}" for name in formats)
        raise UsageError(printable(f"Cannot tell the format of {path}. End its name in one of: {choices}."))
    return ending
