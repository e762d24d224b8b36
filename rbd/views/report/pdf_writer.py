"""A document as a PDF. report.typ sets it from JSON, so no text of the document is ever read as markup."""

from __future__ import annotations

import json
import re
import shutil
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from typing import Any, assert_never

from rbd.errors import UsageError, missing_extra
from rbd.memory import without_collecting
from rbd.views.report import fonts, measuring
from rbd.views.report.document import (
    Bar,
    Block,
    Bullets,
    Cell,
    Contents,
    Document,
    Equation,
    Figure,
    Link,
    Maths,
    Paragraph,
    Section,
    Span,
    Status,
    Table,
)
from rbd.views.report.working import subscripted

_TEMPLATE = Path(__file__).with_name("report.typ")
_MAY_BREAK = "\u200b"
_WORD = re.compile(r"[^\s\u200b]{5,}")
_TALLEST_ROW = 20
"""In lines. A longer row may run over the end of a page."""
_SURROGATE = re.compile("[\ud800-\udfff]")


def require_typst() -> None:
    if find_spec("typst") is None:
        raise missing_extra("Writing a PDF", "typst", "pdf")


@without_collecting()
def as_pdf(document: Document) -> bytes:
    require_typst()
    import typst

    data = _as_json(document)
    own_fonts = fonts.files()
    needs_others = not own_fonts or bool(fonts.lacking(set(data)))
    try:
        with tempfile.TemporaryDirectory() as folder:  # typst takes whole folders, and matplotlib's has other fonts
            for file in own_fonts:
                shutil.copy(file, folder)
            found = typst.Fonts(needs_others, needs_others, [folder])
            compiler = typst.Compiler(_TEMPLATE.read_bytes(), folder, found, sys_inputs={"document": data})
            pdf = compiler.compile(format="pdf", pdf_tags=False)
    except OSError as error:
        raise UsageError(f"Cannot set the PDF in the temporary folder: {str(error.strerror).lower()}.") from None
    assert isinstance(pdf, bytes)
    return pdf


def _as_json(document: Document) -> str:
    content = {
        "title": document.title,
        "heading": _inline(document.title, measuring.WIDTH / 22),
        "reference": document.reference,
        "runs": _runs(document),
    }
    return _SURROGATE.sub("?", json.dumps(content, ensure_ascii=False))


def _runs(document: Document) -> list[dict[str, Any]]:
    """Each run of pages, with the name that stands at their foot."""
    runs: list[dict[str, Any]] = [{"name": "", "items": []}]
    for block in (*document.front, *document.sections):
        if isinstance(block, Section) and block.paging == "new-page":
            runs.append({"name": block.running_name, "items": []})
        runs[-1]["items"] += _items(block, level=1)
    return runs


def _items(block: Block, level: int) -> Iterator[dict[str, Any]]:
    """A section is flattened into its heading and its blocks."""
    room = measuring.WIDTH / 15
    match block:
        case Section(paging="one-page"):
            yield {"kind": "together", "items": list(_items(replace(block, paging=None), level))}
        case Section():
            yield {
                "kind": "heading",
                "level": level,
                "text": _inline(block.title, room),
                "anchor": block.anchor,
            }
            yield from (item for inner in block.blocks for item in _items(inner, level + 1))
        case Paragraph():
            if block.role != "navigation":
                yield {"kind": "paragraph", "role": block.role, "text": _inline(block.text, room)}
        case Bullets():
            yield {"kind": "bullets", "role": block.role, "items": [_inline(item, room) for item in block.items]}
        case Contents():
            entries = [(_inline(entry.text, room), entry.anchor) for entry in block.entries]
            yield {"kind": "contents", "entries": entries}
        case Table():
            yield _table(block)
        case Figure():
            yield {"kind": "figure", "svg": block.svg, **measuring.fitted_size(block)}
        case Equation():
            forms = [_inline(form, room) for form in block.forms]
            caption, left = _inline(block.caption, room), _inline(block.left, room)
            yield {"kind": "equation", "caption": caption, "left": left, "forms": forms}
        case _:
            assert_never(block)


def _table(table: Table) -> dict[str, Any]:
    """A row of one line is told apart, because typst sets it in half the time if it need not measure it."""
    size, widths = measuring.type_size(table), measuring.column_widths(table)
    rooms = [(width - measuring.GUTTER) / size for width in widths]
    headings = [
        _breakable(column.heading, room / measuring.BOLD) for column, room in zip(table.columns, rooms, strict=True)
    ]
    rows = []
    for row, lines in zip(table.rows, measuring.row_lines(table, widths)[1:], strict=True):
        cells = [
            {"role": "code", "text": cell} if column.holds == "code" and isinstance(cell, str) else _inline(cell, room)
            for cell, column, room in zip(row, table.columns, rooms, strict=True)
        ]
        is_simple = lines == 1 and not table.form and not any(isinstance(cell, Maths) for cell in row)
        rows.append({"cells": cells, "simple": is_simple, "breakable": lines > _TALLEST_ROW})
    return {
        "kind": "table",
        "size": size,
        "form": table.form,
        "widths": widths,
        "numbers": [column.holds == "numbers" for column in table.columns],
        "headings": headings,
        "rows": rows,
    }


def _breakable(text: str, room: float) -> str:
    """A word that is wider than its room, in ems, may break anywhere."""

    def broken(word: re.Match[str]) -> str:
        return _MAY_BREAK.join(word[0]) if measuring.ems(word[0]) > room + 0.01 else word[0]

    return _WORD.sub(broken, text) if len(text) > room / 1.3 else text


def _inline(text: Cell, room: float) -> Any:
    match text:
        case str():
            return _breakable(text, room)
        case tuple():
            return [_inline(part, room) for part in text]
        case Span():
            share = measuring.BOLD if text.role == "strong" else 1
            words = _breakable(text.text, room / share)
            if text.role == "unbroken":
                return text.text.replace(" ", "\xa0") if measuring.ems(text.text) <= room else words
            return {"role": text.role, "text": words}
        case Status():
            return {"role": text.tone, "text": text.text}
        case Link():
            return {"role": "link", "text": _breakable(text.text, room), "anchor": text.anchor}
        case Maths():
            return _inline(subscripted(_written(text).replace("·", f"·{_MAY_BREAK}")), measuring.WIDTH)
        case Bar():
            return {"role": "bar", "share": text.share}
        case _:
            assert_never(text)


def _written(maths: Maths) -> str:
    from rbd.analysis.derivation.notation import Unicode  # it loads SymPy

    return maths.written(Unicode)
