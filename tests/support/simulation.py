"""An event simulation of one vote of like channels. It draws failures and follows tests; it has no formulae."""

import math
import random


def simulate(*, m, n, rate, beta, proof_test, pst, coverage, mrt, years, seed, staggered=False, **bypass):
    """The share of time that fewer than m channels work, and its standard error over twenty batches.

    ``bypass`` may hold ``test_duration``, ``pst_duration`` and ``in_turn``.
    """
    rng = random.Random(seed)
    end = years * 8760.0
    shifts, outages = _timetable(n, proof_test, pst, staggered, end, **bypass)

    def strike(channel, time, stroke_finds_it):
        shift = shifts[channel]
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


def _timetable(n, proof_test, pst, staggered, end, test_duration=0.0, pst_duration=0.0, in_turn=False):
    """When each channel's calendar starts, and the spans for which it is in bypass. Each span ends with its test."""
    turn = max(test_duration, pst_duration) if in_turn else 0.0
    shifts = [staggered * channel * proof_test / n - (n - 1 - channel) * turn for channel in range(n)]
    strokes = [(count * pst, pst_duration) for count in range(1, math.ceil(proof_test / pst))]
    tests = [(time, duration) for time, duration in [*strokes, (proof_test, test_duration)] if duration]
    starts = [cycle * proof_test for cycle in range(int(end / proof_test))] if tests else []
    return shifts, [
        [(shift + start + time - duration, shift + start + time) for start in starts for time, duration in tests]
        for shift in shifts
    ]
