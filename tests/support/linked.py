"""Linked causes worked plainly from their definition: on trees by enumeration, on pipes by trying every valve set."""

import itertools
import math
from typing import NamedTuple

import numpy as np

YEAR = 8760.0


class Part(NamedTuple):
    tag: str
    rate: float
    interval: float = YEAR
    offset: float = 0.0


class Vote(NamedTuple):
    """``causes`` is "linked" or "independent", or None for a ``series``."""

    m: int
    children: tuple
    beta: float = 0.0
    causes: str | None = None


def parts_of(block):
    return [block] if isinstance(block, Part) else [part for child in block.children for part in parts_of(child)]


def expression(block):
    if isinstance(block, Part):
        return block.tag
    children = ", ".join(map(expression, block.children))
    if block.causes is None:
        return f"series({children})"
    return f"{block.m}oo{len(block.children)}({children}, beta = {block.beta}, causes = {block.causes})"


def tree_text(block):
    lines = [
        f"{tag}: (lambda_du = {rate!r}/h, proof_test = {interval} h, test_offset = {offset} h)"
        for tag, rate, interval, offset in parts_of(block)
    ]
    return "\n".join([*lines, f"Top = {expression(block)}"])


def all_linked(block):
    if isinstance(block, Part):
        return block
    return block._replace(children=tuple(map(all_linked, block.children)), causes=block.causes and "linked")


def fewer_work(m, failed):
    """The chance that fewer than m independent children work, given each one's chance of having failed."""
    return sum(
        math.prod(1 - chance if up else chance for up, chance in zip(state, failed, strict=True))
        for state in itertools.product([False, True], repeat=len(failed))
        if sum(state) < m
    )


def hazards(block, times):
    """The block's hazard H and its weakest link W at each time."""
    if isinstance(block, Part):
        hazard = block.rate * ((times - block.offset) % block.interval)
        return hazard, hazard
    whole, weakest = map(np.array, zip(*(hazards(child, times) for child in block.children), strict=True))
    link = np.sort(weakest, axis=0)[: block.m].sum(axis=0)
    independent = block.causes == "independent"
    if block.m == len(block.children) and not independent:
        return whole.sum(axis=0), link

    # The cause draws one exponential threshold, and fails each child whose open hazard lies above it.
    opened = block.beta * whole if independent else np.minimum(block.beta * weakest, whole)
    pfd = 0.0
    for low, high in itertools.pairwise([0.0, *np.sort(opened, axis=0), np.inf]):
        between = np.exp(-low) * -np.expm1(low - high)
        pfd = pfd + between * fewer_work(block.m, np.where(opened > low, 1.0, -np.expm1(opened - whole)))
    hazard = -np.log1p(-pfd)
    return hazard, hazard if independent else link


def tree_mean(block, years=2, panels=24):
    """The mean PFD over the first years, by Gauss points on so many panels between one test and the next."""
    end = years * YEAR
    tests = np.unique([0, end, *(t for part in parts_of(block) for t in np.arange(part.offset, end, part.interval))])
    edges = np.unique(np.linspace(tests[:-1], tests[1:], panels + 1))
    nodes, weights = np.polynomial.legendre.leggauss(4)
    widths = np.diff(edges)[:, None]
    hazard, _ = hazards(block, (edges[:-1, None] + widths * (nodes + 1) / 2).ravel())
    return float(-np.expm1(-hazard) @ (widths * weights / 2).ravel() / end)


def random_tree(rng, *, causes=("linked", "independent"), intervals=(YEAR,), offsets=(0.0,), scale=3e-6):
    loose = [
        Part(f"C{index}", rng.uniform(0.1, 1) * scale, rng.choice(intervals), rng.choice(offsets))
        for index in range(rng.randint(4, 8))
    ]
    while len(loose) > 1:
        rng.shuffle(loose)
        children = tuple(loose.pop() for _ in range(min(len(loose), rng.randint(2, 3))))
        if rng.random() < 0.2:
            loose.append(Vote(len(children), children))
        else:
            m = rng.choice([1, rng.randint(1, len(children))])
            loose.append(Vote(m, children, rng.choice([0.02, 0.05, 0.1, 0.2]), rng.choice(causes)))
    return loose[0]


class Pipe(NamedTuple):
    """A pipe with one valve, whose probability of failure is constant."""

    start: str
    end: str
    probability: float
    one_way: bool = False


def network_text(pipes, kind, parameters):
    lines = [
        f"V{index}: (probability = {chance!r})\npipe {start} {'->' if one_way else '--'} {end}: V{index}"
        for index, (start, end, chance, one_way) in enumerate(pipes)
    ]
    return "\n".join([*lines, f"Top = {kind}(s, t, {parameters})"])


def random_pipe(rng, junctions, scale):
    return Pipe(*rng.sample(junctions, 2), rng.uniform(0.1, 1) * scale, rng.random() < 0.15)


def random_network(rng, scale):
    """A line from s to t and some more pipes between its junctions, which often make a mesh."""
    junctions = ["s", *"abcd"[: rng.randint(2, 4)], "t"]
    line = [Pipe(start, end, rng.uniform(0.1, 1) * scale) for start, end in itertools.pairwise(junctions)]
    return junctions, line + [random_pipe(rng, junctions, scale) for _ in range(rng.randint(1, 4))]


def flows(open_pipes):
    reached = {"s"}
    for _ in open_pipes:
        reached |= {pipe.end for pipe in open_pipes if pipe.start in reached}
        reached |= {pipe.start for pipe in open_pipes if pipe.end in reached and not pipe.one_way}
    return "t" in reached


def network_terms(pipes, kind):
    """The least hazard of a set of valves that alone does the job, and the hazard with no cause at all."""
    weakest, pfd = math.inf, 0.0
    for state in itertools.product([False, True], repeat=len(pipes)):
        working = [pipe for pipe, up in zip(pipes, state, strict=True) if up]
        failed = [pipe for pipe, up in zip(pipes, state, strict=True) if not up]
        if flows(working) if kind == "connect" else not flows(failed):
            weakest = min(weakest, sum(-math.log1p(-pipe.probability) for pipe in working))
        else:
            pfd += math.prod(1 - pipe.probability for pipe in working) * math.prod(pipe.probability for pipe in failed)
    return weakest, -math.log1p(-pfd)
