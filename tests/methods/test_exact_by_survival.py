"""``exact`` against a short, independent calculation that follows the steps in docs/methods.md.

A set S of channels survives with the probability exp(-E). E is the sum of their hazards, in which each common cause
counts only with the highest common part in S. Inclusion and exclusion over the sets gives any logic.
"""

import itertools
import math

import numpy as np
import pytest

import rbd
from rbd.methods import exact
from rbd.methods.exact import average, engine, grid, moments, rise, structure
from rbd.methods.exact.windows import windows_of
from rbd.model.outage import State, in_outage
from rbd.model.variants import NewVoting, edited
from tests.support import close
from tests.support.models import cases

YEAR, STEP = 8760, 73
"""Every test, repair and bypass in these models ends at a multiple of the step."""
GAUSS = (1 + np.array([-1, 1]) / math.sqrt(3)) / 2
TIMES = ((np.arange(2 * YEAR // STEP)[:, None] + GAUSS) * STEP).ravel()
DATA = "default(lambda_du = 3e-6/h, proof_test = 1 y)\n"
STROKED = "default(pst = 4 months, pst_coverage = 70%)\n"
WORN = "default(proof_coverage = 80%, mission = 2 y)\n"
DETECTED = "default(lambda_dd = 4e-5/h, mttr = 146 h, mrt = 73 h)\n"
UNLIKE = "A: (lambda_du = 9e-6/h)\nB: (lambda_du = 5e-6/h, test_offset = 5 months)\nC: (proof_test = 2 y)\n"
BETAS = "beta = 20%, beta_d = 5%, beta_r = 40%"


def classes_of(scope, component, times):
    """The hazards and the rates of the classes: stroke, proof, residual, detected, constant and downtime."""
    number, interval, shift = component.number, component.proof_interval, scope.shifts.get(component.key)
    test_shift, renewal_shift, earlier = map(float, shift or (0, 0, 0))
    turns = np.arange(-8, 30)
    tests = number("test_offset") + (test_shift + turns) * interval - earlier
    renewals = (renewal_shift + turns) * number("mission") if number("mission") else np.array([-1e9])
    strokes = (tests[:, None] + np.arange(0, interval, number("pst") or interval)).ravel()

    def exposure(revealing):
        tested = revealing[np.searchsorted(revealing + number("mrt"), times) - 1]
        return times - np.maximum(tested, renewals[np.searchsorted(renewals, times) - 1])

    stroke, proof, rate = number("pst_coverage"), number("proof_coverage", 1), number("lambda_du")
    rates = np.array([stroke * rate, (proof - stroke) * rate, (1 - proof) * rate, number("lambda_dd"), 0, 0])
    hazards = np.zeros((6, len(times)))
    hazards[:3] = rates[:3, None] * [exposure(strokes), exposure(tests), exposure(np.array([-1e9]))]
    hazards[3] = rates[3] * number("mttr")
    hazards[4] = -math.log((1 - number("probability")) * (1 - number("p_tif")))
    hazards[5] = 40.0 * (tests[np.searchsorted(tests, times)] - times < number("test_duration"))
    hazards[5] -= math.log(1 - number("renewal_time") / number("mission", 1))
    return np.stack([hazards, np.broadcast_to(rates[:, None], hazards.shape)], axis=1)


def curves(scope, key=None, by_shocks=False, times=TIMES):
    """PFD(t) of a node, and the rate at which the node fails while it works."""
    classes = {item.key: classes_of(scope, item, times) for item in scope.components}

    def works(key, working):
        node = scope.nodes[key]
        return sum(works(child, working) for child in node.children) >= node.m if node.children else key in working

    def exponent(tags):
        total = sum(classes[tag].sum(axis=0) for tag in tags)
        for cause in scope.acting_causes:
            shares = np.array([*cause.shares, 0])[[0, 0, 2, 1, 0, 3], None, None]
            held = [[tag for tag in scope.under(member) if tag in tags] for member in cause.members]
            parts = np.array([shares * sum(classes[tag] for tag in some) for some in held if some] or [0 * shares])
            highest = parts.max(axis=0).sum(axis=0) if by_shocks else parts.sum(axis=1).max(axis=0)
            total = total - parts.sum(axis=(0, 1)) + highest
        return total

    weights, pfd, frequency = {}, 1, 0
    for size in range(1, len(classes) + 1):
        for tags in map(frozenset, itertools.combinations(classes, size)):
            if weight := works(key or scope.root, tags) - sum(n for other, n in weights.items() if other < tags):
                weights[tags], (hazard, growth) = weight, exponent(tags)
                pfd, frequency = pfd - weight * np.exp(-hazard), frequency + weight * growth * np.exp(-hazard)
    return pfd, frequency / np.maximum(1 - pfd, 1e-300)


def mean_of(scope):
    usual, by_shocks = (curves(scope, by_shocks=choice)[0].mean() for choice in (False, True))
    return by_shocks if usual < 0.993 * by_shocks else usual


WITH_RATES = {
    "every class in one channel": STROKED + WORN + DETECTED + "A: (p_tif = 1e-3, renewal_time = 9 h)\nT = series(A)",
    "like channels": WORN + DETECTED + f"T = 2oo3(A, B, C, {BETAS})",
    "two unlike channels": UNLIKE + "T = 1oo2(A, B, beta = 20%)",
    "two of three unlike channels": UNLIKE + DETECTED + f"T = 2oo3(A, B, C, {BETAS})",
    "one of three unlike channels": UNLIKE + "T = 1oo3(A, B, C, beta = 20%)",
    "two of five": UNLIKE + "D: (lambda_du = 1e-6/h)\nT = 2oo5(A, B, C, D, E, beta = 20%)",
    "an NooN": UNLIKE + "T = 3oo3(A, B, C, beta = 20%)",
    "no common cause": UNLIKE + "T = 2oo4(A, D, E, B)",
    "channels in series": WORN + DETECTED + UNLIKE + f"T = 1oo2(series(A, C), series(B, D), {BETAS})",
    "downtime is not common": WORN + "A, B: (renewal_time = 200 h)\nT = 1oo2(A, B, beta = 20%)",
    "a channel with a shared part": DETECTED + f"X = series(series(A, K), series(C, K))\nT = 1oo2(X, B, {BETAS})",
    "a series with and without classes": DETECTED + f"T = series(1oo2(A, B, {BETAS}), C)",
    "bypasses in turn": "A, B: (test_duration = 146 h)\nT = 1oo2(A, B, beta = 20%, testing = sequential)",
    "one bypass": "B: (test_duration = 146 h, test_offset = 73 h)\nT = 1oo2(A, B, beta = 20%)",
    "staggered renewals": WORN + f"T = 1oo2(A, B, {BETAS}, renewal = staggered, testing = staggered)",
    "renewals without tests": "A, B: (lambda_du = 0, lambda_dd = 1e-5/h, mttr = 73 h)\nT = series(A, 1oo2(B, C))",
    "a shared tag": UNLIKE + "X = 1oo2(A, B, beta = 20%)\nY = 1oo2(A, C)\nT = series(X, Y, D)",
    "statements": UNLIKE + "X = 2oo3(A, B, C)\nT = 1oo2(X, D)\nbeta(A, B, D) = 20%\nbeta(B, C) = 10%",
    "like blocks, used twice": "X = 1oo2(A, B)\nY = 1oo2(C, D)\nZ = series(X, Y)\nT = 2oo3(Z, X, E)",
}
STAGGERED = "beta = 30%, testing = staggered"
BY_SHOCKS = {
    "a vote": STROKED + f"T = 3oo4(A, B, C, D, {STAGGERED})",
    "a vote with every class": STROKED + WORN + DETECTED + "A: (p_tif = 0.01)\nB: (lambda_dd = 1e-4/h)\n"
    f"T = 3oo4(A, B, C, D, {STAGGERED}, beta_d = 50%, beta_r = 60%, renewal = staggered)",
    "an NooN": STROKED + f"T = 2oo2(A, B, {STAGGERED})",
    "a statement": STROKED
    + "T = series(3oo4(A, B, C, D, testing = staggered), E)\nbeta(A, B, C, D, E) = 30%\nE: (lambda_du = 1e-8/h)",
    "a vote with a shared tag": STROKED + f"T = series(3oo4(A, B, C, D, {STAGGERED}), 1oo2(A, E))",
    "a 1ooN needs none": STROKED + f"T = 1oo3(A, B, C, {STAGGERED})",
    "a constant": "A: (probability = 0.01, p_tif = 0.002)\nT = 1oo2(A, B, beta = 20%)",
}


@cases(WITH_RATES)
def test_the_mean_the_frequency_and_each_block(case):
    model = rbd.parse(DATA + case)
    scope, result = model.scope(), rbd.evaluate(model)
    assert (result.pfd_avg, result.pfh) == close([curve.mean() for curve in curves(scope)], 1e-5)
    for key, pfd in result.nodes.items():
        if scope.nodes[key].children or key == "A":
            assert pfd == close(curves(scope, key)[0].mean(), 1e-5)


@cases(BY_SHOCKS)
def test_the_shock_model_counts_where_it_is_clearly_higher(case):
    model = rbd.parse(DATA + case)
    # A vote ranks the common parts of its children once for all classes, which is right to the first order.
    assert exact.evaluate(model.scope()).pfd_avg == close(mean_of(model.scope()), 5e-3 if DETECTED in case else 1e-4)


def plant():
    """Functions of one shape, whose numbers, calendars and bypasses differ."""
    text = DATA + STROKED + WORN
    for n, (rate, months, hours) in enumerate([(3, 12, 0), (9, 12, 0), (5, 8, 73), (2, 12, 0), (4, 24, 146)]):
        text += f"A{n}: (lambda_du = {rate}e-6/h, proof_test = {months} months, test_duration = {hours} h)\n"
        text += f"T{n} = series(2oo3(A{n}, B{n}, C{n}, beta = {10 + n}%, testing = staggered), D{n})\n"
    model = rbd.parse(text)
    return [model.scope(key) for key in model.functions]


SMALL_MEMORY = [
    *[(average, "_PANELS_IN_GROUP", 60), (rise, "_PANELS_IN_GROUP", 60), (engine, "_POINTS_IN_CACHE", 350)],
    *[(engine, "_RECENT", 1), (moments, "_EXPOSURES_KEPT", 1), (structure, "_CIRCUITS_KEPT", -9)],
]


@pytest.mark.parametrize("limits", [[(grid, "_WORTH_COMPARING", 2)], SMALL_MEMORY], ids=["at once", "in chunks"])
def test_each_row_of_a_batch_has_its_own_figures(monkeypatch, limits):
    for limit in limits:
        monkeypatch.setattr(*limit)
    scopes = plant()
    [alike] = exact.by_shape(scopes)
    for outcome in alike.evaluate():
        assert outcome.pfd_avg == close(mean_of(outcome.scope), 1e-6)
        trace = outcome.trace()
        assert (trace.values * trace.weights).sum() == close(outcome.pfd_avg)
    same_calendar = [scopes[n] for n in (0, 1, 3)]
    found = [outcome.pfd_avg for outcome in exact.by_shape(same_calendar)[0].evaluate()]
    assert found == close(list(map(mean_of, same_calendar)), 1e-6)


def test_only_the_rows_that_are_wholly_bypassed_lose_their_pfh():
    text = "A: (test_duration = 4 h)\nB: (test_duration = 0)\nC: (test_duration = 0, lambda_du = 1/h)\n"
    model = rbd.parse(DATA + text + "".join(f"T{tag} = series({tag}, K)\n" for tag in "ABC"))
    [alike] = exact.by_shape([model.scope(key) for key in model.functions])
    assert [outcome.pfh for outcome in alike.evaluate()] == [None, close(6e-6), close(1 + 3e-6)]


def test_the_peaks_of_a_batch_lie_before_the_tests():
    model = rbd.parse(
        DATA + "A: (proof_test = 2 y)\nB, C: (proof_test = 1 y)\nT = series(B)\nU = series(A)\nV = series(C)"
    )
    [alike] = exact.by_shape([model.scope(key) for key in "TUV"])
    assert average.peaks_of(*alike.compiled()) == close([-math.expm1(-3e-6 * YEAR * years) for years in (1, 2, 1)])
    for text in (BY_SHOCKS["a vote"], "A: (proof_test = 52 weeks)\nT = 1oo2(A, B)"):
        assert average.peaks_of(*exact.Alike([rbd.parse(DATA + text).scope()], []).compiled()) is None


def test_the_greatest_rise_is_that_of_the_worse_model():
    scope = rbd.parse(
        f"{DATA}{STROKED}T = 1oo4(A, B, C, D, {STAGGERED})\nA: (lambda_du = 1e-7/h, p_tif = 3e-3)"
    ).scope()
    variant = edited(scope, [NewVoting("T", 4, scope.nodes["T"].children)])
    times = (np.arange(YEAR // STEP)[:, None] * STEP + [1e-6, STEP - 1e-6]).ravel()
    usual, *variants = (curves(*case, times)[0] for case in [(scope, "T", 0), (variant, "T", 0), (variant, "T", 1)])
    assert (variants[1] - usual).max() > 1.002 * (variants[0] - usual).max()
    assert rise.greatest_rises([(scope, variant), (scope, None)]) == {
        (scope, variant): close((variants[1] - usual).max(), 1e-4),
        (scope, None): close(1 - usual.min(), 1e-8),
    }


def test_a_rise_can_peak_between_the_tests():
    """Without one channel of a 1oo2, the rise is q - q², which is highest at q = 1/2."""
    scope = rbd.parse(DATA + "A, B: (lambda_du = 2e-4/h)\nT = 1oo2(A, B)").scope()
    pair = scope, in_outage(scope, {"A": State.BYPASSED})
    assert rise.greatest_rises([pair]) == {pair: close(0.25, 5e-4)}


@pytest.mark.parametrize("rate", [1e-9, 1e-7, 1e-5, 3e-4, 0.01])
def test_the_mean_and_the_time_in_each_band_of_one_channel(rate):
    result = rbd.evaluate(rbd.parse(f"A: (lambda_du = {rate}/h, proof_test = 1 y)\nT = series(A)"))
    assert result.pfd_avg == close(1 + math.expm1(-rate * YEAR) / (rate * YEAR), 1e-6)
    below = [1, *(min(1, -math.log1p(-edge) / rate / YEAR) for edge in (0.1, 0.01, 1e-3, 1e-4)), 0]
    assert result.time_in_band == pytest.approx(-np.diff(below), abs=2e-5)


@pytest.mark.parametrize("points", [2, 3])
def test_the_quadrature_rules_are_exact_for_polynomials(points):
    for (nodes, weights), degree in [(grid.gauss(points), 2 * points - 1), (grid.KRONROD, 9)]:
        assert [weights[0] @ nodes**power for power in range(degree + 1)] == close(1 / np.arange(1, degree + 2))
    errors = [abs(grid.KRONROD.weights[1] @ grid.NODES**power) > 1e-12 for power in range(7)]
    assert errors == [False] * 6 + [True]


@pytest.mark.parametrize(
    ("intervals", "windows"),
    [
        ([], [("constant", 1)]),
        ([YEAR, 25 * YEAR], [("period", 25 * YEAR)]),
        ([2 * YEAR, 13 * YEAR], [("period", 26 * YEAR), ("life", 25 * YEAR)]),
        ([YEAR, 20000.001], [("horizon", 3045 * 20000.001), ("life", 25 * YEAR)]),
    ],
)
def test_the_spans_of_time_to_average_over(intervals, windows):
    calendars = frozenset(exact.calendar.Calendar(interval, 0, 0, 0, 0, 0) for interval in intervals)
    found = [(window.kind, window.length) for window in windows_of(calendars)]
    assert found == [(kind, close(length)) for kind, length in windows]


def test_failures_that_only_a_renewal_reveals_follow_staggered_renewals():
    """Two sawtooths that are half a cycle apart have the mean product 5/24."""
    text = "A, B: (lambda_du = 0, lambda_dr = 1e-10/h, mission = 1e4 h)\nT = 1oo2(A, B, renewal = staggered)"
    assert rbd.evaluate(rbd.parse(text)).pfd_avg == close(1e-12 * 5 / 24, 1e-5)


def test_a_vote_that_has_all_but_failed_takes_the_sum_of_the_rates_of_its_children():
    assert rbd.evaluate(rbd.parse(DATA + "A, B: (lambda_du = 1/h)\nT = 1oo2(A, B)")).pfh == close(2, 2e-3)


@pytest.mark.parametrize(("intervals", "tests"), [([10, 1000], 101), ([YEAR, 3 * YEAR, 8 * YEAR], 24)])
def test_a_span_may_hold_as_many_tests_as_the_limit(monkeypatch, intervals, tests):
    calendars = frozenset(exact.calendar.Calendar(interval, 0, 0, 0, 0, 0) for interval in intervals)
    monkeypatch.setattr(rbd.limits, "CALENDAR_EVENTS", tests)
    windows_of.__wrapped__(calendars)
    monkeypatch.setattr(rbd.limits, "CALENDAR_EVENTS", tests - 1)
    with pytest.raises(rbd.LimitError):
        windows_of.__wrapped__(calendars)
