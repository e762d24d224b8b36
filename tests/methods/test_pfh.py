"""PFH as the rate at which a working function fails, detected failures, and the mean over a plant's life."""

import itertools
import math
import random

import pytest

import rbd
from tests.support import close, said, vote
from tests.support.brute_force import YEAR
from tests.support.linked import Part, Vote, tree_mean, tree_text
from tests.support.markov import Channel, model_text, solve_chain

DIAGNOSED = "default(lambda_du = 2e-6/h, lambda_dd = 3e-6/h, proof_test = 1 y, mttr = 8 h, beta = 10%, beta_d = 5%)\n"


def evaluate(text, *settings, method="exact"):
    return rbd.evaluate(rbd.parse(text, settings=settings), method)


def test_the_chain_gives_figures_that_are_known_by_hand():
    assert solve_chain(1, [Channel(1e-5, 2e-5)]).pfh == close(3e-5)
    survives = math.exp(-1e-5 * YEAR)
    assert solve_chain(1, [Channel(1e-5)] * 2).pfh == close(-math.log(2 * survives - survives**2) / YEAR, 1e-5)


@pytest.mark.parametrize("interval", ["1d", "1y", "5y", "30y"])
def test_one_channel_fails_at_its_dangerous_rate_whatever_the_interval(interval):
    assert evaluate("T = A", "lambda_du=1.2e-5/h", f"proof_test={interval}").pfh == close(1.2e-5, 1e-6)
    assert evaluate(DIAGNOSED + "T = A", f"proof_test={interval}").pfh == close(5e-6, 1e-6)


def test_every_class_of_failure_counts_once():
    tests = ["pst=3months", "pst_coverage=60%", "proof_coverage=90%", "mission=10y", "lambda_dr=1e-6/h"]
    assert evaluate(DIAGNOSED + "T = series(A, B)", *tests).pfh == close(2 * 6e-6, 1e-6)


@pytest.mark.parametrize("data", ["pfd = 1e-4", "probability = 1e-4"])
def test_a_component_without_rates_leaves_no_pfh(data):
    assert evaluate(f"{DIAGNOSED}B: ({data})\n1oo2(A, B)").pfh is None


def test_figures_of_an_independent_script():
    pair = evaluate(vote(1, 2), "lambda_du=3e-7/h", "lambda_dd=5e-6/h", "proof_test=1y", "mttr=72h", "beta=5%")
    assert pair.pfh == close(2.81174063514e-7, 1e-3)
    alarm = evaluate(DIAGNOSED + vote(2, 3))
    assert (alarm.pfd_avg, alarm.pfh) == close((1.1234694802e-3, 5.65344908553e-7), 2e-3)
    for action in ("vote", "trip"):
        assert evaluate(DIAGNOSED + vote(2, 3), f"on_detected={action}").pfh == close(2.83122452804e-7, 2e-3)


@pytest.mark.parametrize(("m", "n"), [(1, 2), (2, 2), (1, 3), (2, 3)])
@pytest.mark.parametrize(("beta", "beta_d"), [(0, 0), (0.1, 0.02)])
@pytest.mark.parametrize("channel", [Channel(3e-7, 5e-6), Channel(5e-5, 1e-5)], ids=["diagnosed", "often failed"])
def test_like_channels_against_the_chain(m, n, beta, beta_d, channel):
    options = {"beta": beta, "beta_d": beta_d, "mttr": 72}
    result = evaluate(model_text(m, [channel] * n, **options))
    assert (result.pfd_avg, result.pfh) == close(tuple(solve_chain(m, [channel] * n, **options)), 1e-3)


@pytest.mark.parametrize(
    ("m", "channels"),
    [
        (1, [Channel(1e-6), Channel(8e-6)]),
        (2, [Channel(1e-7), Channel(4e-6), Channel(5e-6)]),
        (1, [Channel(1e-6, 2e-6), Channel(3e-6, 6e-6)]),
        (1, [Channel(3e-6), Channel(3e-6, proof_test=3 * YEAR)]),
        (1, [Channel(3e-6), Channel(3e-6, test_offset=YEAR / 2)]),
        (2, [Channel(3e-6, test_offset=n * YEAR / 3) for n in range(3)]),
    ],
    ids=["rates", "one better of three", "detected rates", "intervals", "staggered 1oo2", "staggered 2oo3"],
)
def test_unlike_channels_against_the_chain(m, channels):
    result = evaluate(model_text(m, channels, beta=0.1, beta_d=0.1))
    assert (result.pfd_avg, result.pfh) == close(tuple(solve_chain(m, channels, beta=0.1, beta_d=0.1)), 2e-3)


@pytest.mark.parametrize("logic", ["1oo2(A, B, beta = 10%)", "1oo2(series(A), series(B))\nbeta(A, B) = 10%"])
def test_two_channels_fail_together_at_the_lesser_rate_whichever_has_the_lower_hazard(logic):
    """The channel with the higher rate is tested so often that it mostly has the lower hazard."""
    channels = [Channel(1e-7, proof_test=5 * YEAR), Channel(4e-7, proof_test=YEAR / 12)]
    result = evaluate(
        f"A: (lambda_du = 1e-7/h, proof_test = 5 y)\nB: (lambda_du = 4e-7/h, proof_test = 730 h)\n{logic}"
    )
    assert result.pfh == close(solve_chain(1, channels, beta=0.1).pfh, 0.01)


def test_linked_nesting_has_the_pfh_of_the_flat_vote():
    text = "default(lambda_du = 2.5e-6/h, lambda_dd = 4e-6/h, proof_test = 1 y, mttr = 8 h, mrt = 0)\n"
    result = evaluate(text + "1oo2(1oo2(A, B), C)", "beta=10%", "beta_d=3%", "causes=linked")
    assert result.pfh == close(solve_chain(1, [Channel(2.5e-6, 4e-6)] * 3, beta=0.1, beta_d=0.03).pfh, 1e-3)


def test_a_mesh_fails_at_beta_times_the_rate_of_its_weakest_link():
    pipes = "pipe s -- a: A\npipe s -- b: B\npipe a -- b: C\npipe a -- t: D\npipe b -- t: E\n"
    result = evaluate(pipes + "isolate(s, t, beta = 10%)", "lambda_du=1e-7/h", "proof_test=1y")
    assert result.pfh == close(0.1 * 2e-7 + 2 * 1e-7**2 * YEAR, 1e-3)  # and two routes of two valves


def test_a_vote_that_is_nearly_always_failed_keeps_a_pfh_of_the_order_of_its_channels():
    """With one channel left it fails at that channel's rate, and never faster than both together."""
    assert 0.98e-3 < evaluate(vote(1, 2), "lambda_du=1e-3/h", "proof_test=10y").pfh <= 2e-3


@pytest.mark.parametrize("method", rbd.METHODS)
@pytest.mark.parametrize("action", ["vote", "trip"])
def test_a_detected_failure_that_trips_is_left_out_by_every_method(action, method):
    text = DIAGNOSED + vote(2, 3)
    acting = evaluate(text, f"on_detected={action}", method=method)
    assert acting.pfd_avg == close(evaluate(text.replace("3e-6/h", "0"), method=method).pfd_avg)
    assert acting.pfd_avg < evaluate(text, method=method).pfd_avg


@pytest.mark.parametrize("method", rbd.METHODS)
def test_an_alarm_is_the_default(method):
    stated, unstated = (evaluate(DIAGNOSED + vote(1, 2), *more, method=method) for more in (["on_detected=alarm"], []))
    assert (stated.pfd_avg, stated.pfh) == (unstated.pfd_avg, unstated.pfh)


def test_each_component_has_its_own_action():
    text = DIAGNOSED + "A: (on_detected = trip)\nT = series(A, B)"
    assert evaluate(text).pfh == close(2e-6 + 5e-6, 1e-6)
    assert evaluate(text, method="t6a").failure_rate == close(2e-6 + 5e-6)


def test_iec_assumes_that_the_plant_trips_and_says_so():
    result = evaluate(DIAGNOSED + "T = A", method="iec")
    assert result.pfh == close(2e-6)
    assert said(result.warnings, "trip")


def test_detected_failures_that_decide_a_verdict_name_the_remedy(run):
    def verify(*settings):
        text = "A: (lambda_du = 5e-7/h, lambda_dd = 9e-6/h, proof_test = 1 y, mttr = 8 h, sc = 3)\nT = A\n"
        outcome = run("verify", text + "require T(pfh = 1e-6/h)", *(f"--set={setting}" for setting in settings))
        return outcome.status, "on_detected = trip" in outcome.out + outcome.err

    assert verify() == (1, True)
    assert verify("on_detected=alarm") == (1, False)
    assert verify("on_detected=trip")[0] == 0
    assert verify("A.lambda_du=2e-6/h") == (1, False)  # it would be missed even so


@pytest.mark.parametrize("seed", range(25))
def test_a_longer_interval_on_like_channels_never_lowers_a_figure(seed):
    rng = random.Random(seed)
    n = rng.randint(1, 4)
    logic = rng.choice([vote(rng.randint(1, n), n), "1oo2(1oo2(A, B), C)", "2oo3(series(A, B), 1oo2(C, D), E)"])
    settings = [
        f"lambda_du={10 ** rng.uniform(-7, -4.5)}/h",
        f"lambda_dd={rng.choice([0, 1e-6, 2e-5])}/h",
        f"mttr={rng.choice([8, 72])}h",
        f"beta={rng.choice([0, 0.02, 0.1])}",
        f"causes={rng.choice(['linked', 'independent'])}",
        f"testing={rng.choice(['synchronised', 'staggered'])}",
        f"on_detected={rng.choice(['alarm', 'trip'])}",
    ]
    results = [evaluate(logic, *settings, f"proof_test={months}months") for months in (1, 6, 12, 13, 60, 120)]
    for shorter, longer in itertools.pairwise(results):
        assert longer.pfd_avg > shorter.pfd_avg
        assert longer.pfh >= shorter.pfh * (1 - 1e-6)


def drifting_pair(interval, offset=0.0):
    """A yearly test beside one that slips against it."""
    return Vote(1, (Part("A", 2.5e-6), Part("B", 2.5e-6, interval, offset)), 0.1, "independent")


WEEKS_52 = drifting_pair(8736.0)  # the two calendars meet again after 364 years


def test_credit_that_takes_centuries_to_arrive_is_not_taken():
    result = evaluate(tree_text(WEEKS_52))
    assert result.pfd_avg == close(1.14103464067e-3, 2e-3)  # of an independent script
    assert result.pfd_avg == close(tree_mean(WEEKS_52, years=25), 1e-4)
    assert said(result.warnings, "25", "years")


def test_the_long_run_counts_where_the_first_decades_are_better():
    pair = drifting_pair(8736.0, offset=YEAR / 2)
    long_run = tree_mean(pair, years=364, panels=1)
    assert tree_mean(pair, years=25) < 0.9 * long_run
    assert evaluate(tree_text(pair)).pfd_avg == close(long_run, 1e-4)


def test_a_longer_mission_is_the_plants_life():
    assert evaluate(tree_text(WEEKS_52), "A.mission=40y").pfd_avg == close(tree_mean(WEEKS_52, years=40), 1e-4)


def test_a_period_within_the_plants_life_is_averaged_whole():
    pair = drifting_pair(13 * YEAR / 12)
    result = evaluate(tree_text(pair))
    assert (result.pfd_avg, result.period) == close((tree_mean(pair, years=13), 13 * YEAR), 1e-5)


@pytest.mark.parametrize("command", ["curve", "cutsets", "importance"])
def test_other_commands_use_the_same_window(command, run):
    assert run(command, tree_text(WEEKS_52), "--json").result["pfd_avg"] == close(tree_mean(WEEKS_52, years=25), 1e-4)
