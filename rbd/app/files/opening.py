"""Makes a document from an example, a model file, a workbook, a P&ID or a fault tree."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import takewhile
from pathlib import Path

from rbd import bundle
from rbd.app.files.document import Document
from rbd.app.files.folder import Folder, numbered_names, plain_name
from rbd.codes.drawings import STARTER_DOES_NOT_LOAD, VALVE_WITHOUT_CREDIT
from rbd.errors import RbdError, UsageError, printable
from rbd.files import reading_through
from rbd.importing import import_file
from rbd.language.spelling import quoted, unquote
from rbd.loading import is_table
from rbd.notices import listing

_WORKBOOK_STATEMENT, _TABLE_STATEMENT = (
    re.compile(rf'^[ \t]*(?:{keywords})[ \t]+("(?:[^"\\\n]|\\.)*")', re.MULTILINE | re.IGNORECASE)
    for keywords in ("workbook", "workbook|components")
)


def start_on(argument: str | None) -> tuple[Folder, Document | None]:
    """Return the folder and the document that the command line names.

    The folder becomes the current folder, which keeps the names of files short in reports.
    """
    path = Path(os.path.realpath(argument or "."))
    if not os.path.exists(path):
        if argument and argument in (*bundle.examples(), *bundle.WORKBOOKS):
            folder = Folder(".")
            return folder, of_example(folder, argument)
        raise UsageError(
            printable(f"There is no file or folder {argument}. Run rbd app alone to pick an example."),
            code="no_such_file",
            subjects=[str(argument)],
        )
    folder = Folder(path if path.is_dir() else path.parent)
    os.chdir(folder.root)
    return folder, None if path.is_dir() else of_files(folder, [path.name])


def example_summaries() -> dict[str, str]:
    """Return the name of each bundled example, with a line that describes it."""
    summaries = {name: example.summary for name, example in bundle.examples().items()}
    return {
        **summaries,
        bundle.REGISTER: "A workbook to fill in, with the heater as its example.",
        bundle.STATION: "The workbook of a compressor station, which the tutorial imports.",
    }


def of_nothing(folder: Folder) -> Document:
    """Return an empty model that is not saved yet."""
    return Document(folder, folder.free_name("model.rbd"), "", origin="an empty model")


def of_example(folder: Folder, name: str) -> Document:
    """Return an example as a document that is not saved yet. A file that it reads is copied into the folder."""
    if name == bundle.REGISTER:
        from rbd.exchange.tables.template.register import register

        return of_files(folder, [folder.receive(f"{name}.xlsx", register())])
    if name == bundle.STATION:
        return of_files(folder, [folder.receive(f"{name}.xlsx", bundle.station_workbook())])
    example = bundle.example_named(name)

    def copied(match: re.Match[str]) -> str:
        keyword, file = match.groups()
        return f"{keyword} {quoted(folder.receive(file, example.path.with_name(file).read_bytes()))}"

    text = bundle.READS_A_FILE.sub(copied, example.text)
    return Document(folder, folder.free_name(example.path.name), text, origin=f"the example {example.name}")


def of_files(folder: Folder, names: Sequence[str]) -> Document:
    """Return the document for some files of the folder.

    They must be one model file with any tables that it reads, or the sheets of one workbook, P&ID or fault tree.
    """
    for name in names:
        if not os.path.exists(folder.admit(folder.path(name))):
            raise UsageError(printable(f"There is no file {name}."), code="no_such_file", subjects=[name])
    tables = [name for name in names if is_table(name)]
    xml_files = [name for name in names if name.lower().endswith(".xml")]
    models = [name for name in names if name not in (*tables, *xml_files)]
    if not names or len(models) > 1 or (xml_files and len(xml_files) < len(names)):
        raise UsageError(
            printable(f"These are not one model: {listing(names)}. Open one at a time."),
            code="not_one_model",
            subjects=names,
        )
    if models:
        return Document.of_file(folder, models[0])
    if tables and (saved_map := _saved_map_of(folder, tables)):
        return saved_map
    name = folder.free_name(Path(names[0]).with_suffix(".rbd").as_posix())
    if tables:
        return Document(folder, name, _text_that_reads(tables, Path(name).parent), origin=listing(names))
    with reading_through(folder.admit):
        imported = import_file([folder.path(xml_file) for xml_file in xml_files])
    # If the model does not load, the editor shows its errors, so the warning that lists them is left out.
    # The drawing shows which valves earn no credit, and a click changes that, so that warning is left out too.
    left_out = STARTER_DOES_NOT_LOAD, VALVE_WITHOUT_CREDIT
    warnings = tuple(notice for notice in imported.warnings if not notice.is_a(*left_out))
    return Document(folder, name, imported.text, origin=listing(names), notices=warnings)


def of_dropped_files(folder: Folder, names: Sequence[str], dropped_as: Sequence[str]) -> Document:
    """Return the document for files that were dropped under some names, and are stored under ``names``.

    A table that was stored under a new name is a new revision. A model file that was dropped with it must read that
    revision. A revision that was dropped alone starts with a copy of the map of the latest revision that has a map.
    """
    document = of_files(folder, names)
    wanted = dict(zip(names, map(plain_name, dropped_as), strict=True))
    revisions = {name: stored for stored, name in wanted.items() if name != stored and is_table(stored)}
    if not revisions:
        return document
    if not all(map(is_table, names)):
        text = _reading_revisions(folder, document.text, revisions)
        return Document(folder, folder.free_name(document.name), text, origin=listing(names))
    if document.on_disk is None and len(names) == 1:
        (stored,) = names
        earlier_names = takewhile(
            lambda name: name != stored and os.path.lexists(folder.path(name)), numbered_names(wanted[stored])
        )
        for earlier in reversed(list(earlier_names)):
            if saved_map := _saved_map_of(folder, [earlier]):
                text = _reading_revisions(folder, saved_map.text, {earlier: stored})
                return Document(folder, document.name, text, origin=f"{stored} with the map {saved_map.name}")
    return document


def _reading_revisions(folder: Folder, text: str, revisions: Mapping[str, str]) -> str:
    """Return the text of a model, so that it reads new revisions of some tables. The keys are the earlier names."""
    by_path = {os.path.realpath(folder.path(earlier)): revision for earlier, revision in revisions.items()}

    def renamed(statement: re.Match[str]) -> str:
        revision = by_path.get(_file_named(statement[1], folder.root))
        return statement[0].replace(statement[1], quoted(revision)) if revision else statement[0]

    return _TABLE_STATEMENT.sub(renamed, text)


def _file_named(in_quotes: str, within: Path) -> str:
    """Return the real path of the file that a statement names."""
    return os.path.realpath(within / unquote(in_quotes).replace("\\", "/"))


def _saved_map_of(folder: Folder, tables: Sequence[str]) -> Document | None:
    """Return the model file beside some workbooks that reads them all, or None if there is no such file.

    Of several files, that with the name of the workbook is taken, and otherwise the file that was saved last.
    """
    first = Path(tables[0])
    wanted = {os.path.realpath(folder.path(table)) for table in tables}
    maps: dict[Document, tuple[bool, float]] = {}
    for path in folder.path(first.parent.as_posix()).glob("[!.]*.[rR][bB][dD]"):
        with suppress(RbdError, OSError, ValueError):  # A file that cannot be read is no map.
            document = Document.of_file(folder, (first.parent / path.name).as_posix())
            if wanted <= {_file_named(file, path.parent) for file in _WORKBOOK_STATEMENT.findall(document.text)}:
                maps[document] = path.stem == first.stem, path.stat().st_mtime
    return max(maps, key=lambda document: maps[document], default=None)


def _text_that_reads(tables: Sequence[str], within: Path) -> str:
    """Return a model file that reads some tables. The user edits this text, because a workbook is never written to."""
    statements = [f"workbook {quoted(Path(os.path.relpath(table, within)).as_posix())}" for table in tables]
    remark = "# Edit the workbook in its own program. When you save it there, this page follows."
    return "\n".join([remark, "# Statements of your own, such as column or justify, go below.", *statements, ""])
