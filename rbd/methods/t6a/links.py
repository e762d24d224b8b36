"""The weakest link of a block in the T6A expansion. Which children make it up is decided by their means."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from rbd.methods.algebra import Algebra
from rbd.methods.t6a.blocks import Block
from rbd.model.nodes import Vote


def weakest_children(vote: Vote, children: Sequence[Block], algebra: Algebra) -> list[Block]:
    """The weakest links of a vote's M lowest children, or of the lightest set of items that alone works a mesh."""
    links = [child.weakest for child in children]
    sizes = [algebra.estimate(link.mean) for link in links]
    if vote.mesh:
        from rbd.logic.circuit import lightest_items

        chosen = lightest_items(vote, np.array(sizes)[:, None])[:, 0].tolist()
        algebra.remark(
            "The weakest set of items in a linked mesh is chosen by the present numbers. "
            "With other numbers the formula can only be too high."
        )
        return [link for link, needed in zip(links, chosen, strict=True) if needed]
    ranked = [links[index] for index in sorted(range(len(links)), key=sizes.__getitem__)]
    for lower in ranked[: vote.m] if vote.redundant else ():
        algebra.assume_ordered(lower.mean, ranked[vote.m].mean)
    for higher in ranked[vote.m + 1 :]:
        algebra.assume_ordered(ranked[vote.m - 1].mean, higher.mean)
    return ranked[: vote.m]
