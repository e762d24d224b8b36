"""A Markov chain of one vote. It counts the transitions that fail a working function; it has no formulae."""

import itertools
import math
from typing import NamedTuple

import numpy as np

STEP = 36.5  # hours; a month is 20 steps, and every test must fall on one


class Channel(NamedTuple):
    lambda_du: float
    lambda_dd: float = 0.0
    proof_test: float = 8760.0
    test_offset: float = 0.0


class Figures(NamedTuple):
    pfd_avg: float
    pfh: float


def model_text(m, channels, *, beta=0.0, beta_d=0.0, mttr=8.0):
    """The same vote as a model. A test mends its channel at once, so ``mrt`` is 0."""
    lines = [
        f"C{index}: (lambda_du = {du!r}/h, lambda_dd = {dd!r}/h, proof_test = {interval} h, test_offset = {offset} h)"
        for index, (du, dd, interval, offset) in enumerate(channels)
    ]
    tags = ", ".join(f"C{index}" for index in range(len(channels)))
    top = f"Top = {m}oo{len(channels)}({tags}, beta = {beta}, beta_d = {beta_d})"
    return "\n".join([f"default(mttr = {mttr} h, mrt = 0)", *lines, top])


def shocks(rates, beta):
    """Each way to fail, as the channels struck and the rate. Any two fail together at beta times the lesser rate."""
    found = {frozenset([index]): (1 - beta) * rate for index, rate in enumerate(rates)}
    for below, level in itertools.pairwise([0.0, *sorted(set(rates))]):
        struck = frozenset(index for index, rate in enumerate(rates) if rate >= level)
        found[struck] = found.get(struck, 0.0) + beta * (level - below)
    return {struck: rate for struck, rate in found.items() if rate > 0}


def subsets(items):
    return [frozenset(chosen) for size in range(len(items) + 1) for chosen in itertools.combinations(items, size)]


def exponential(matrix):
    """By a Taylor series of a small fraction of the matrix, squared back up."""
    halvings = max(0, math.ceil(math.log2(np.abs(matrix).sum(axis=1).max() * 8)))
    total = term = np.eye(len(matrix))
    for order in range(1, 10):
        term = term @ matrix / (2**halvings * order)
        total = total + term
    return np.linalg.matrix_power(total, 2**halvings)


def solve_chain(m, channels, *, beta=0.0, beta_d=0.0, mttr=8.0):
    """The long-run PFDavg, and the mean rate at which the function fails given that it works.

    A state is the set of channels with a hidden failure, and the set of detected failures under repair.
    """
    undetected = shocks([channel.lambda_du for channel in channels], beta)
    detected = shocks([channel.lambda_dd for channel in channels], beta_d)
    states = list(itertools.product(subsets(range(len(channels))), subsets(detected)))
    number = {state: index for index, state in enumerate(states)}
    works = np.array([len(channels) - len(hidden.union(*repairs)) >= m for hidden, repairs in states])

    rates = np.zeros((len(states), len(states)))
    for (hidden, repairs), origin in number.items():
        for struck, rate in undetected.items():
            rates[origin, number[hidden | struck, repairs]] += rate
        for struck, rate in detected.items():
            rates[origin, number[hidden, repairs ^ {struck}]] += 1 / mttr if struck in repairs else rate
    failing = rates[:, ~works].sum(axis=1) * works
    half_step = exponential((rates - np.diag(rates.sum(axis=1))) * STEP / 2)

    mended = [[number[hidden - {index}, repairs] for hidden, repairs in states] for index in range(len(channels))]
    period = math.lcm(*(round(channel.proof_test / STEP) for channel in channels))
    chances, history = np.eye(len(states))[0], []
    for step in range(2 * period):  # the first period only settles the chain
        for channel, targets in zip(channels, mended, strict=True):
            if (step * STEP - channel.test_offset) % channel.proof_test == 0:
                chances = np.bincount(targets, chances, len(states))
        chances = chances @ half_step
        history.append((chances[~works].sum(), chances @ failing / chances[works].sum()))
        chances = chances @ half_step
    return Figures(*map(float, np.mean(history[period:], axis=0)))
