"""A hazard takes no credit that an amendment has removed, or that the hardware of a function does not support."""

import pytest

import rbd
from tests.support import close

PLANT = """PT, PT-2, PT-9: (probability = 0.02)
XV, XV-2: (probability = 0.01)
XV-9: (probability = 0.05)
Trip = series(1oo2(PT, PT-2, beta = 10%), XV, XV-2)
hazard H(tolerable = 1/y)
"""


def hazard_of(scenario, amendment):
    model = rbd.parse(f"{PLANT}scenario S(hazard = H, frequency = 0.1/y, {scenario})\n{amendment}")
    (verdict,) = rbd.lopa(model)
    return verdict


@pytest.mark.parametrize(
    ("amendment", "pfd", "findings"),
    [
        ("replace XV with XV-9", 0.05, []),
        ("replace XV with series(XV-9, PT-9)", 1, []),
        ("remove XV", 1, []),
        ("replace XV with 1oo2(XV, XV-9, beta = 10%)", 0.01, []),
        ("replace XV with XV-9 in Trip", 0.01, ["scenario_not_amended"]),
        ("remove XV in Trip", 0.01, ["scenario_not_amended"]),
        ("remove function Trip", 0.01, ["scenario_not_amended"]),
        ("Other = XV\nremove XV in Trip", 0.01, []),
        ("pipe a -- b: XV, XV-9\nShut = isolate(a, b)\nremove XV in Trip\nremove valve XV", 1, []),
    ],
)
def test_a_layer_follows_the_amendments(amendment, pfd, findings):
    verdict = hazard_of("layers = [XV]", amendment)
    assert verdict.frequency == close(0.1 * pfd)
    assert [finding.code for finding in verdict.findings] == findings
    assert verdict.conditions == ("data",) * len(findings)
    assert ("layer_removed" in [warning.code for warning in verdict.warnings]) == (pfd == 1)


def test_a_replacement_that_is_a_layer_already_earns_its_credit_once():
    assert hazard_of("layers = [XV, XV-9]", "replace XV with XV-9").product == close(0.1 * 0.05)


def test_a_failed_tag_follows_its_replacement():
    scenario = "layers = [Trip], failed = [XV]"
    assert hazard_of(scenario, "replace XV with XV-9").frequency == close(0.1)
    assert hazard_of(scenario, "replace XV with XV-9 in Trip").conditions == ("data",)


def conditions(device, requirement, tolerable, more="", layer="Trip"):
    """The function has a PFDavg of 2e-4, and one demand in ten years."""
    text = f"""A: (probability = 2e-4{device})
        Trip = A
        require Trip({requirement})
        hazard H(tolerable = {tolerable}/y)
        scenario S(hazard = H, frequency = 0.1/y, layers = [{layer}])
        {more}"""
    (verdict,) = rbd.lopa(rbd.parse(text))
    assert verdict.met
    return verdict.conditions, verdict.justified


@pytest.mark.parametrize(
    ("device", "requirement", "tolerable", "expected"),
    [
        (", sc = 3", "sil = 2", 1e-4, ()),  # An HFT of 0 allows SIL 2, and so a PFDavg of 1e-3.
        (", sc = 3", "sil = 2", 9e-5, ("rrf_band",)),
        (", sc = 3", "sil = 3", 9e-5, ("rrf_band",)),
        (", sc = 3, hft = 1", "sil = 3", 9e-5, ()),
        (", sc = 1", "sil = 2", 1e-3, ()),
        (", sc = 1", "sil = 2", 9e-4, ("rrf_band",)),
        (", sc = 3", "sil = 2, route = 1H", 9e-3, ("rrf_band",)),
        (", hft = 1", "sil = 2", 9e-3, ("capability",)),
        (", hft = 1", "sil = 2", 1e-2, ()),
        (", hft = 1", "rrf = 100", 9e-3, ()),
    ],
)
def test_a_hazard_rests_on_the_hardware_of_its_function(device, requirement, tolerable, expected):
    assert conditions(device, requirement, tolerable) == (expected, ())


@pytest.mark.parametrize("subject", ["Trip", "H"])
def test_a_justification_for_the_function_or_for_the_hazard_settles_the_condition(subject):
    justification = f'justify capability for {subject} "Prior use."'
    assert conditions(", hft = 1", "sil = 2", 1e-3, justification) == ((), ("capability",))


def test_a_function_inside_a_layer_passes_on_its_conditions_and_its_findings():
    outer = "B: (probability = 1e-5)\nOuter = series(Trip, B)"
    assert conditions(", hft = 1", "sil = 2, trip = energise", 1e-3, outer, "Outer")[0] == ("capability", "data")


@pytest.mark.parametrize(("tolerable", "expected"), [(9e-6, ("internal_hft",)), (1e-5, ())])
def test_a_hazard_rests_on_an_hft_that_may_count_twice(tolerable, expected):
    text = f"""A, B: (probability = 2e-4, sc = 4, hft = 1)
        Trip = 1oo2(A, B, beta = 10%)
        require Trip(sil = 4)
        hazard H(tolerable = {tolerable}/y)
        scenario S(hazard = H, frequency = 0.1/y, layers = [Trip])"""
    assert rbd.lopa(rbd.parse(text))[0].conditions == expected
