import math
import random

import numpy as np
import pytest

import rbd
from tests.support import MODELS, close, said, vote
from tests.support.brute_force import YEAR, events_of, failing_sets, minimal, quadrature, random_sample


def sampled(seed):
    sample = random_sample(random.Random(seed), causes=seed % 3, intervals=(YEAR, YEAR / 2), constants=True, like=True)
    times, weights = quadrature(panels=8)
    events = events_of(sample, times)
    return rbd.parse(sample.text()), events, failing_sets(sample, events), weights


def event_named(name):
    return frozenset(name[5:-1].split(", ")) if name.startswith("beta(") else name


@pytest.mark.parametrize("seed", range(40))
def test_cut_sets_against_enumeration(seed):
    model, events, failing, weights = sampled(seed)
    expected = {chosen: math.prod(events[name][1] for name in chosen) @ weights for chosen in minimal(failing)}
    found = rbd.cutsets(model, limit=1000)
    assert found.count == len(expected)
    assert {frozenset(map(event_named, names)): mean for names, mean in found.cut_sets} == close(expected, 1e-6)
    assert [mean for _, mean in rbd.cutsets(model, limit=3).cut_sets] == close(
        sorted(expected.values())[::-1][:3], 1e-6
    )
    small = rbd.cutsets(model, limit=1000, order=2)
    assert small.count_within_order == len(small.cut_sets) == sum(len(chosen) <= 2 for chosen in expected)
    assert {*found.single_points, *map(event_named, found.single_causes)} == {
        name for name in events if {name} in failing
    }


@pytest.mark.parametrize("seed", range(30))
def test_importance_against_enumeration(seed):
    model, events, failing, weights = sampled(seed)

    def mean(forced):
        chance = {name: np.full(len(weights), forced[name]) if name in forced else p for name, (_, p) in events.items()}
        return (
            sum(math.prod(p if name in chosen else 1 - p for name, p in chance.items()) for chosen in failing) @ weights
        )

    top = mean({})
    found = rbd.importance(model).events
    assert len(found) == len(events)
    for item in found:
        certain, never = (mean({event_named(item.event): value}) for value in (1.0, 0.0))
        assert (item.birnbaum, item.fussell_vesely) == pytest.approx(
            (certain - never, 1 - never / top), rel=1e-6, abs=1e-12
        )
        assert (item.raw, item.rrw) == close((certain / top, top / never if never else math.inf), 1e-6)


def test_a_dominant_event_keeps_the_digits_of_its_rrw():
    model = rbd.parse("Z: (probability = 0.01)\nseries(Z, 1oo4(A, B, C, D))", settings=["probability=1e-5"])
    assert rbd.importance(model).events[0].rrw == close(1e18)


def test_an_infinite_rrw_is_shown_and_the_json_stays_valid(run):
    assert "infinite" in run("importance", "1oo2(A,B)", "--set", "pfd=1e-3").out
    event = run("importance", "1oo2(A,B)", "--set", "pfd=1e-3", "--json").result["events"][0]
    assert (event["rrw"], event["rrw_infinite"]) == (None, True)


def test_very_many_equal_sets_are_counted_and_not_listed():
    lines = ", ".join(f"series({', '.join(f'C{row}-{n}' for n in range(10))})" for row in range(12))
    found = rbd.cutsets(rbd.parse(f"parallel({lines})", settings=["pfd=1e-3"]), limit=5)
    assert (found.count, len(found.cut_sets)) == (10**12, 5)


def test_unlike_members_give_a_layer_of_their_own():
    model = rbd.parse("C0: (pfd = 1e-4)\n" + vote(2, 3, "beta = 10%"), settings=["pfd=4e-3"])
    (names, mean), *_ = rbd.cutsets(model).cut_sets
    assert (names, mean) == (("beta(C0, C1, C2), on C1, C2 only",), close(3.9e-4, 5e-3))


def test_causes_over_blocks_are_said_to_be_upper_bounds():
    assert said(rbd.cutsets(rbd.load(MODELS / "burner_train.rbd")).warnings, "upper bounds")
    assert not said(rbd.importance(rbd.load(MODELS / "hipps.rbd")).warnings, "upper bounds")
