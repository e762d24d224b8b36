"""Random small models, and their figures by enumerating every state."""

import itertools
import math
from dataclasses import dataclass, field

import numpy as np

YEAR = 8760.0


@dataclass
class Sample:
    """``votes`` maps each name to M and its children, with children first. A rate of None marks a constant."""

    components: dict = field(default_factory=dict)  # tag: (rate, interval or probability)
    votes: dict = field(default_factory=dict)
    causes: list = field(default_factory=list)  # (members, beta)

    @property
    def top(self):
        return list(self.votes)[-1]

    def text(self):
        lines = [
            f"{tag}: (probability = {x!r})" if rate is None else f"{tag}: (lambda_du = {rate!r}/h, proof_test = {x} h)"
            for tag, (rate, x) in self.components.items()
        ]
        lines += [f"{name} = {m}oo{len(kids)}({', '.join(kids)})" for name, (m, kids) in self.votes.items()]
        return "\n".join(lines + [f"beta({', '.join(members)}) = {beta!r}" for members, beta in self.causes])

    def fails(self, failed, block=None):
        failed = set(failed)
        for name, (m, children) in self.votes.items():
            if sum(child not in failed for child in children) < m:
                failed.add(name)
        return (block or self.top) in failed

    def hazards(self, times):
        return {
            tag: np.full(len(times), -math.log1p(-x)) if rate is None else rate * (times % x)
            for tag, (rate, x) in self.components.items()
        }

    def pfd(self, times, block=None):
        """Each cause is one exponential threshold, which fails the members whose open hazard lies above it."""
        hazards = self.hazards(times)
        tags = list(hazards)
        survive = {}  # the chance that all of a set work, which fixes the joint law
        for size in range(len(tags) + 1):
            for working in itertools.combinations(tags, size):
                total = sum((hazards[tag] for tag in working), np.zeros(len(times)))
                for members, beta in self.causes:
                    opened = [beta * hazards[tag] for tag in members if tag in working]
                    if opened:
                        total = total - sum(opened) + np.max(opened, axis=0)
                survive[frozenset(working)] = np.exp(-total.astype(np.longdouble))
        for tag in tags:  # by inclusion and exclusion, to the chance that exactly these work
            for working in survive:
                if tag not in working:
                    survive[working] = survive[working] - survive[working | {tag}]
        return sum(p for working, p in survive.items() if self.fails(set(tags) - working, block)).astype(float)

    def mean(self, block=None):
        times, weights = quadrature()
        return float(self.pfd(times, block) @ weights)


def quadrature(panels=96):
    """Gauss points over two years, with panel edges on every half year."""
    nodes, weights = np.polynomial.legendre.leggauss(4)
    width = 2 * YEAR / panels
    times = (np.arange(panels)[:, None] + (nodes + 1) / 2) * width
    return times.ravel(), np.tile(weights / 2 / panels, panels)


def random_sample(rng, *, shared=True, causes=0, intervals=(YEAR,), scale=1e-5, constants=False, like=False):
    """``like`` gives the members of each cause the same data."""
    sample = Sample()
    for index in range(rng.randint(3, 7)):
        constant = constants and rng.random() < 0.4
        data = (None, rng.uniform(0.01, 0.3)) if constant else (rng.uniform(0.1, 1) * scale, rng.choice(intervals))
        sample.components[f"C{index}"] = data
    loose, every = list(sample.components), list(sample.components)
    rng.shuffle(loose)
    while len(loose) > 1:
        children = [loose.pop() for _ in range(min(len(loose), rng.randint(2, 3)))]
        if shared and rng.random() < 0.6:
            children = list(dict.fromkeys([*children, rng.choice(every)]))
        name = f"B{len(sample.votes)}"
        sample.votes[name] = (rng.randint(1, len(children)), children)
        every.append(name)
        loose = [key for key in loose if key not in children]
        loose.insert(rng.randint(0, len(loose)), name)
    for _ in range(causes):
        members = sorted(rng.sample(list(sample.components), rng.randint(2, 3)))
        if members not in [members for members, _ in sample.causes]:
            sample.causes.append((members, round(rng.uniform(0.01, 0.25), 3)))
    if like:
        in_causes = {tag for members, _ in sample.causes for tag in members}
        sample.components.update(dict.fromkeys(sorted(in_causes), sample.components["C0"]))
    return sample


def events_of(sample, times):
    """For like members: each event's name, the components that it fails, and its probability."""
    hazards = sample.hazards(times)
    events = {}
    for tag, hazard in hazards.items():
        kept = 1 - sum(beta for members, beta in sample.causes if tag in members)
        events[tag] = ({tag}, -np.expm1(-kept * hazard))
    for members, beta in sample.causes:
        events[frozenset(members)] = (set(members), -np.expm1(-beta * hazards[members[0]]))
    return events


def failing_sets(sample, events):
    every = (chosen for size in range(len(events) + 1) for chosen in itertools.combinations(events, size))
    return {frozenset(chosen) for chosen in every if sample.fails(set().union(*(events[name][0] for name in chosen)))}


def minimal(sets):
    return {chosen for chosen in sets if not any(chosen - {name} in sets for name in chosen)}
