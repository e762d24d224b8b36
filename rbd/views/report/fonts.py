"""The PDF's fonts. They come with matplotlib, so every computer sets the same pages."""

from __future__ import annotations

from importlib.util import find_spec
from pathlib import Path

from rbd.notices import Notice

_FACES = ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "DejaVuSansMono.ttf")
_KNOWN = frozenset([*map(chr, range(0x17F)), *"βλΣ−–…≤≥⁰⁴⁵⁶⁷⁸⁹→\u200b\u2060"])
"""These need no look into the font, which would load matplotlib."""


def files() -> list[Path]:
    spec = find_spec("matplotlib")
    folder = Path(str(spec and spec.origin)).parent / "mpl-data" / "fonts" / "ttf"
    return [folder / name for name in _FACES if (folder / name).is_file()]


def lacking(characters: set[str]) -> list[str]:
    """Those that the fonts have no glyph for. A matplotlib that is packaged without its fonts has none at all."""
    doubtful, found = characters - _KNOWN, files()
    if doubtful and found:
        from rbd.views.plots import load_matplotlib

        load_matplotlib()
        from matplotlib.ft2font import FT2Font

        doubtful -= set(map(chr, FT2Font(str(found[0])).get_charmap()))
    return sorted(doubtful)


def warnings(characters: set[str]) -> list[Notice]:
    text = (
        "The PDF's own fonts lack some characters. They are set in a font of this computer if it has one, "
        "and else show as boxes. Look at them, or write HTML"
    )
    missing = [f"{character} (U+{ord(character):04X})" for character in lacking(characters)]
    return [Notice(text, missing)] if missing else []
