"""Formulae as HTML. Plain markup and CSS need no maths font or script, and long sums wrap by themselves."""

from __future__ import annotations

from rbd.analysis.derivation.notation import Unicode

_LONGEST_FRACTION = 900


class Html(Unicode):
    """Symbols are ASCII identifiers, so nothing here needs escaping."""

    times = "·<wbr>"

    def symbol(self, name: str) -> str:
        stem, *indices = super().symbol(name).split("_")
        letter = f"<i>{stem}</i>" if len(stem) == 1 else stem
        return f"{letter}<sub>{','.join(indices)}</sub>" if indices else letter

    def power(self, base: str, exponent: int) -> str:
        return f"{base}<sup>{exponent}</sup>"

    def quotient(self, above: str, below: list[str]) -> str:
        if len(above) > _LONGEST_FRACTION:
            return super().quotient(above, below)
        return f'<span class="fraction"><span>{above}</span><span>{self.times.join(below)}</span></span>'
