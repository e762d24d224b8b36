"""From a file or a text to a model."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from rbd.errors import ModelError, Source, UsageError, printable
from rbd.files import PathLike, check_size, decode, digest, read_bytes, unix_lines
from rbd.language.settings import read_setting
from rbd.language.statements import read_declarations
from rbd.model.build import build
from rbd.model.model import Model
from rbd.notices import Notice


def load(path: PathLike, *, settings: Iterable[str] = (), require_data: bool = False) -> Model:
    """Read a model file.

    ``settings`` are overrides as ``--set`` spells them, such as ``"Valve.proof_test=2y"``.
    A component without failure data can still be drawn and put in a formula, so it is an error
    only when it is evaluated, or here if ``require_data`` is set.
    """
    if Path(path).suffix.lower() in (".csv", ".tsv", ".xlsx"):
        raise UsageError(printable(f'{path} is a table. A model file reads it with: components "{Path(path).name}"'))
    return from_bytes(read_bytes(path), str(path), Path(path).parent, settings, require_data)


def parse(
    text: str,
    *,
    settings: Iterable[str] = (),
    require_data: bool = False,
    name: str = "<text>",
    folder: PathLike = ".",
) -> Model:
    """Read a model from a text, as :func:`load` does. Instrument lists are looked for in ``folder``."""
    data = text.encode("utf-8", errors="replace")
    check_size(len(data), name)
    return _read(Source(name, unix_lines(text), digest(data)), [], Path(folder), settings, require_data)


def from_bytes(data: bytes, name: str, folder: Path, settings: Iterable[str], require_data: bool) -> Model:
    source, notices = decode(data, name)
    if source.text.lstrip().startswith("<"):
        raise UsageError(printable(f"{name} is XML, not a model file. Convert it with rbd import."))
    return _read(source, notices, folder, settings, require_data)


def _read(source: Source, notices: list[Notice], folder: Path, texts: Iterable[str], complete: bool) -> Model:
    declared = read_declarations(source)
    declared.notices += notices
    if declared.tables:
        from rbd.exchange.tables.instruments import read_instrument_lists

        read_instrument_lists(declared, folder)
    settings = []
    for text in [texts] if isinstance(texts, str) else texts:
        try:
            settings.append(read_setting(text))
        except ModelError as error:
            declared.problems += error.problems
    return build(declared, settings, require_data=complete)
