"""How the T6A expansion splits a cause's members into common and independent failures."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from rbd.methods.algebra import Number
from rbd.methods.polynomial import Polynomial
from rbd.methods.t6a.blocks import NEVER, Block, Failure, betas_by_class
from rbd.methods.t6a.cycles import PROOF, RENEWAL, STROKE, Cycles
from rbd.model.nodes import Cause

_TIE = 1e-12
_TERMS = {
    STROKE: ("PFD_P", "one channel's own failures that a partial stroke test reveals"),
    PROOF: ("PFD_U", "one channel's own undetected failures"),
    RENEWAL: ("PFD_R", "one channel's own residual failures"),
    "": ("PFD_D", "one channel's own downtime, or constant part"),
}


class Taken(NamedTuple):
    """What a cause takes out of a block: a share of each class, or else a ``part`` of its weakest link."""

    shares: dict[str, Number]
    part: Failure = NEVER


class Exposure:
    """What each member of one cause has open to it: g = β·q, class by class.

    A linked cause takes β times a member's weakest link instead, but never more than the whole member.

    The paper drops β·λdu·MRT from the common cause while it takes it out of the channels;
    ``with_repair`` puts it back, to measure that loss.
    """

    def __init__(self, cause: Cause, members: Sequence[Block], cycles: Cycles, with_repair: bool) -> None:
        self.members = members
        self.cycles = cycles
        self.algebra = algebra = cycles.algebra
        self.betas = betas_by_class(cause, algebra)
        self._open = {name: beta for name, beta in self.betas.items() if beta and (with_repair or name != "repair")}
        self._links = [block.link if cause.linked else None for block in members]
        self._wholly_open: set[int] = set()
        self.means = [
            self._capped(index) if link else self._mean(members[index]) for index, link in enumerate(self._links)
        ]
        self.sizes = [algebra.estimate(mean) for mean in self.means]
        self.ranked = sorted(range(len(members)), key=self.sizes.__getitem__)

    def _mean(self, block: Block) -> Number:
        if not block.channel:
            return self.betas["undetected"] * block.mean
        parts = block.parts
        return self.algebra.total(
            beta * self.cycles.mean(parts[name].pfd) for name, beta in self._open.items() if name in parts
        )

    def _capped(self, index: int) -> Number:
        block, algebra = self.members[index], self.algebra
        opened = self._mean(block.weakest)
        if algebra.estimate(opened) > algebra.estimate(block.mean) * (1 + _TIE):
            algebra.assume_ordered(block.mean, opened)
            self._wholly_open.add(index)
            return block.mean
        algebra.assume_ordered(opened, block.mean)
        return opened

    def _failure(self, index: int) -> Failure:
        if index in self._wholly_open:
            return Failure.total(self.members[index].parts.values(), self.algebra)
        parts = (self._links[index] or self.members[index]).parts
        return Failure.total((parts[name] * beta for name, beta in self._open.items() if name in parts), self.algebra)

    def _ratio(self, lower: int, higher: int) -> Number:
        rule = "a lower member's common-cause part over a higher one's"
        return self.algebra.term(self.means[lower] / self.means[higher], "r", rule)

    def _tied(self, one: int, other: int) -> bool:
        return math.isclose(self.sizes[one], self.sizes[other], rel_tol=_TIE)

    def at_rank(self, rank: int) -> Failure:
        """g* of the member with this rank from the lowest. Where means tie, the average of those tied."""
        star = self.ranked[rank]
        tied = [index for index in self.ranked if self._tied(index, star)]
        failures = [self._failure(index) for index in tied]
        if all(self._alike(failure, failures[0]) for failure in failures[1:]):
            return failures[tied.index(star)]
        for index in tied:
            self.algebra.assume_equal(self.means[index], self.means[star])
        average: Failure = Failure.total(failures, self.algebra) * self.algebra.ratio(1, len(tied))
        return average

    def _alike(self, one: Failure, other: Failure) -> bool:
        estimate = self.algebra.estimate
        return one == other or all(
            left.terms.keys() == right.terms.keys()
            and all(math.isclose(estimate(left.terms[m]), estimate(right.terms[m]), rel_tol=_TIE) for m in left.terms)
            for left, right in ((one.pfd, other.pfd), (one.rate, other.rate))
        )

    def taken(self, rank: int) -> list[Taken]:
        """What each member gives to a cause as large as the one at this rank: min(g, g*) of its g."""
        star = self.ranked[rank]
        shares: list[Number] = [1] * len(self.members)
        for place, index in enumerate(self.ranked):
            if place < rank:
                self.algebra.assume_ordered(self.means[index], self.means[star])
            elif place > rank:
                self.algebra.assume_ordered(self.means[star], self.means[index])
                if self.sizes[index]:
                    shares[index] = self._ratio(star, index)
        return [
            Taken({}, self._failure(index) * share)
            if self._links[index]
            else Taken({name: share * beta for name, beta in self.betas.items()})
            for index, share in enumerate(shares)
        ]

    def layers(self) -> list[tuple[list[int], Failure]]:
        """The cause as events, each with the members that it fails.

        The first is β times the lowest member and fails them all. Each further one is what the next
        member has open beyond that, so that one good member does not erase the cause of the others.
        """
        layers = [(sorted(self.ranked), self.at_rank(0))]
        for rank, (below, index) in enumerate(pairwise(self.ranked[:-1]), start=1):
            if self._tied(below, index):
                self.algebra.assume_equal(self.means[below], self.means[index])
            else:
                self.algebra.assume_ordered(self.means[below], self.means[index])
                beyond = 1 - self._ratio(below, index)
                layers.append((sorted(self.ranked[rank:]), self.at_rank(rank) * beyond))
        return layers

    def repair_share(self) -> float:
        """The most that the dropped repair term is of any member's open part."""
        estimate, beta = self.algebra.estimate, self.betas["repair"]
        return max(
            (
                estimate(beta * block.parts["repair"].pfd.terms[0]) / size
                for member, link, size in zip(self.members, self._links, self.sizes, strict=True)
                if size and "repair" in (block := link or member).parts
            ),
            default=0.0,
        )


def own_failure(block: Block, taken: Sequence[Taken], cycles: Cycles) -> Failure:
    """What is left of a block once its causes have their shares. As in the paper, its rate stays whole."""
    algebra = cycles.algebra
    kept = []
    for name, part in block.parts.items():
        share = 1 - algebra.total(item.shares.get(name, 0) for item in taken)
        kept.append(Failure(part.pfd * share, part.rate) if taken else part)
    kept += [Failure(item.part.pfd * -1) for item in taken if item.part.pfd.terms]
    failure = Failure.total(kept, algebra)
    if not (block.channel and algebra.symbolic):
        return failure
    pfd = failure.pfd.map(lambda phase, number: algebra.term(number, *_TERMS[min(cycles.roles(phase), default="")]))
    rate = Polynomial({0: block.rate})
    return Failure(pfd, rate)
