"""What the shapes of a diagram say: tags, figures, betas and marks, and the legend that explains them."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from rbd.bands import figure, percent
from rbd.language.quantities import write_value
from rbd.methods.result import Result
from rbd.model.linking import keeps_its_cause
from rbd.model.nodes import Cause, Vote
from rbd.model.parameters import PARAMETERS
from rbd.model.scope import Scope
from rbd.notices import listing
from rbd.views.diagram.scene import FAINT, INK, TINT, Scene, Shape, tag_lines, text, text_size, wrapped
from rbd.views.evaluation import band_text

# ColorBrewer's Oranges (Brewer and Harrower). They differ in lightness, so they survive grey print.
_HEAT = (
    (0.5, "#a63603", "50% or more"),
    (0.1, "#fd8d3c", "10% to 50%"),
    (0.01, "#fdd0a2", "1% to 10%"),
    (0, "white", "under 1%"),
)
_FOLDED = "#f1f3f5"
_WIDEST_FRAME_TITLE = 280
_LONGEST_TOOLTIP = 600


class Labels:
    """``heat`` holds each node's share of the result, if the diagram is to be shaded."""

    def __init__(self, scope: Scope, result: Result | None, heat: Mapping[str, float] | None) -> None:
        self.scope = scope
        self.result = result
        self._heat = heat
        self._shared = set(scope.shared)
        self._stated = [cause for cause in scope.causes if cause.vote is None]
        self._marks: dict[str, list[str]] = {}
        for number, cause in enumerate(self._stated, start=1):
            for member in cause.members:
                self._marks.setdefault(member, []).append(f"C{number}")
        self._has_folded = False

    def pfd(self, key: str) -> list[str]:
        return [figure(self.result.nodes[key])] if self.result else []

    def marks(self, key: str, hidden: Sequence[str] = ()) -> list[str]:
        """A tag also bears the marks of its ``hidden`` parts."""
        marks = list(dict.fromkeys(mark for item in (key, *hidden) for mark in self._marks.get(item, ())))
        if key in self._shared:
            marks.append("shared")
        elif self._has_shared(hidden):
            marks.append("shared part")
        return [f"[{listing(marks, 4)}]"] if marks else []

    def _has_shared(self, keys: Sequence[str]) -> bool:
        return not self._shared.isdisjoint(keys)

    def voting(self, vote: Vote) -> list[str]:
        beta = [_beta(vote.cause)] if vote.cause and keeps_its_cause(vote) else []
        timing = ["staggered"] * vote.staggers + ["sequential"] * vote.sequential
        return ["mesh" if vote.mesh else vote.voting, *beta, *timing]

    def parts_of(self, key: str) -> list[str]:
        """Each part of a tag, with its figure. Any other node has none."""
        node = self.scope.nodes[key]
        parts = node.children if isinstance(node, Vote) and node.type else ()
        return [" ".join([part.removeprefix(f"{key}/"), *self.pfd(part)]) for part in parts]

    def tooltip(self, key: str) -> str:
        node = self.scope.nodes[key]
        lines = [node.label[:_LONGEST_TOOLTIP], *(f"PFDavg {pfd}" for pfd in self.pfd(key))]
        lines += [f"{name} = {write_value(PARAMETERS[name], v.number, v.word)}" for name, v in node.values.items()]
        lines += self.parts_of(key)
        return "\n".join(lines + ([f"importance {self._heat[key]:.1%}"] if self._heat else []))

    def box(self, key: str, folded: bool = False) -> Shape:
        """A component, or a block that is shown without its insides."""
        node = self.scope.nodes[key]
        kind = [" · ".join(self.voting(node))] if isinstance(node, Vote) else []
        name = [] if isinstance(node, Vote) and not node.named else tag_lines(key)
        hidden: list[str] = []
        if folded and isinstance(node, Vote) and node.type:
            kind, hidden = tag_lines(node.type), self.scope.under(key)[:-1]
        lines = (*name, *kind, *self.pfd(key), *self.marks(key, hidden))
        width, height = text_size(lines, 10)
        self._has_folded |= folded
        under = self.scope.under(key) if self._heat else [key]
        fill, ink = self._shade(under, _FOLDED if kind else "white")
        box = Shape("box", 0, 0, max(46, width + 10), height + 7, lines, 10, fill=fill, ink=ink, bold=folded)
        return self._standing_for(key, box)

    def _standing_for(self, key: str, shape: Shape) -> Shape:
        return shape._replace(key=key, tooltip=self.tooltip(key))

    def bubble(self, vote: Vote) -> Shape:
        lines = tuple(self.voting(vote))
        width, height = text_size(lines, 8.5)
        diameter = max(30, math.hypot(width, height) + 2)
        fill, ink = self._shade([vote.key], TINT)
        return self._standing_for(vote.key, Shape("bubble", 0, 0, diameter, diameter, lines, 8.5, fill=fill, ink=ink))

    def frame_title(self, vote: Vote, is_root: bool) -> Shape | None:
        """A named block has a frame. So has an NooN, which its line alone would not tell from a series."""
        voting = self.voting(vote)
        is_plain = len(voting) == 1 and not vote.assembly and (vote.series or len(vote.children) == 1)
        parts = [] if vote.redundant or is_plain else voting
        if vote.named and not is_root:
            title = " · ".join([vote.key, *parts, *self.pfd(vote.key), *self.marks(vote.key)])
            lines = wrapped(title, 9.5, _WIDEST_FRAME_TITLE, bold=True)
            return self._standing_for(vote.key, text(0, 0, lines, 9.5, bold=True))
        return self._standing_for(vote.key, text(0, 0, [" · ".join(parts)], 8.5, ink=FAINT)) if parts else None

    def _shade(self, keys: list[str], plain: str) -> tuple[str, str]:
        if self._heat is None:
            return plain, INK
        share = max(self._heat[key] for key in keys)
        fill = next(colour for least, colour, _ in _HEAT if share >= least)
        return fill, "white" if fill == _HEAT[0][1] else INK

    def title(self) -> str:
        result = self.result
        outcome = f": PFDavg {figure(result.pfd_avg)} ({band_text(result)}), by {result.method}" if result else ""
        return self.scope.label + outcome

    def legend(self) -> list[str]:
        lines = [
            f"[C{number}] common cause of {listing(cause.members)}: β {percent(cause.shares[0])}"
            for number, cause in enumerate(self._stated, start=1)
        ]
        if linked := [
            vote.label for vote in self.scope.votes if vote.linked and vote.cause and vote.network in (None, vote.key)
        ]:
            lines.append(f"Linked causes, so betas do not multiply and an NooN is the plain sum: {listing(linked, 4)}")
        tables = sorted(
            {vote.values["beta_factor"].word for vote in self.scope.votes if vote.cause and vote.cause.factor}
        )
        lines += [f"β × C: the beta, times the vote's factor by beta_factor = {' or '.join(tables)}"] if tables else []
        if any(vote.sequential for vote in self.scope.votes):
            lines.append("sequential: the children are bypassed for their tests one after another")
        lines += ["[shared] one and the same item, used in several places"] if self._shared else []
        return lines + (["A heavy border marks a block whose insides are not shown."] if self._has_folded else [])

    def key_to_shades(self) -> Scene | None:
        if self._heat is None:
            return None
        heading = text(0, 0, ["Share of the result (Fussell-Vesely), with common causes:"], 8.5)
        scene = Scene(heading.width, 28, [heading])
        x = 0.0
        for _, colour, meaning in reversed(_HEAT):
            label = text(x + 20, 15, [meaning], 8.5)
            scene.shapes += [Shape("box", x, 15, 16, 11, fill=colour), label]
            x = label.x + label.width + 8
        scene.width = max(scene.width, x)
        return scene


def _beta(cause: Cause) -> str:
    factor = cause.factor.number if cause.factor else 1
    return f"β {percent(float(f'{cause.shares[0] / factor:.4g}'))}" + (f" × {factor:g}" if cause.factor else "")
