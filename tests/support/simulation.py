"""An event simulation of one vote of like channels. It draws failures and follows tests; it has no formulae."""

import math
import random


def simulate(*, m, n, rate, beta, proof_test, pst, coverage, mrt, staggered, years, seed):
    """The share of time that fewer than m channels work, and its standard error over twenty batches."""
    rng = random.Random(seed)
    end = years * 8760.0
    outages = [[] for _ in range(n)]

    def strike(channel, time, stroke_finds_it):
        shift = channel * proof_test / n if staggered else 0.0
        last_proof = shift + math.floor((time - shift) / proof_test) * proof_test
        found = last_proof + proof_test
        if stroke_finds_it:
            found = min(found, last_proof + (math.floor((time - last_proof) / pst) + 1) * pst)
        outages[channel].append((time, found + mrt))

    for channels, share in [*(([channel], 1 - beta) for channel in range(n)), (range(n), beta)]:
        time = rng.expovariate(share * rate)
        while time < end:
            stroke_finds_it = rng.random() < coverage
            for channel in channels:
                strike(channel, time, stroke_finds_it)
            time += rng.expovariate(share * rate)

    changes = sorted(
        (time, step, channel)
        for channel in range(n)
        for span in outages[channel]
        for time, step in zip(span, (1, -1), strict=True)
    )
    faults, batches, previous = [0] * n, [0.0] * 20, 0.0
    for time, step, channel in changes:
        if faults.count(0) < m and previous < end:
            batches[int(20 * previous / end)] += (time - previous) * 20 / end
        faults[channel] += step
        previous = time
    mean = sum(batches) / 20
    return mean, math.sqrt(sum((batch - mean) ** 2 for batch in batches) / 19 / 20)
