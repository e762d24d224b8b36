import random

import pytest

import rbd
from rbd.bands import figure, pfh_band, rrf_figure, sil_band
from tests.support import close, said, vote
from tests.support.brute_force import failing_sets, minimal, random_sample

ROUTE_1H = {  # the highest SIL at HFT 0, 1 and 2, by the lowest SFF of each band
    "A": {0: (1, 2, 3), 60: (2, 3, 4), 90: (3, 4, 4), 99: (3, 4, 4)},
    "B": {0: (0, 1, 2), 60: (1, 2, 3), 90: (2, 3, 4), 99: (3, 4, 4)},
}
TINY = "default(lambda_du = 0.001 FIT, proof_test = 1 y)\n"


def verify(text, *settings, **options):
    return rbd.verify(rbd.parse(text, settings=settings), **options)[0]


@pytest.mark.parametrize("device", "AB")
@pytest.mark.parametrize("hft", [0, 1, 2, 3])
@pytest.mark.parametrize(
    ("sff", "band"), [(0, 0), (59.99, 0), (60, 60), (89.99, 60), (90, 90), (98.99, 90), (99, 99), (99.99, 99)]
)
def test_each_cell_and_edge_of_route_1h(device, hft, sff, band):
    rates = [f"lambda_du={(100 - sff) / 100:.6f}FIT", f"lambda_s={sff / 200:.6f}FIT", f"lambda_dd={sff / 200:.6f}FIT"]
    verdict = verify(
        vote(1, hft + 1) + "\nrequire Top(sil = 2, route = 1H)",
        *rates,
        "proof_test=1y",
        "mttr=8h",
        f"device_type={device}",
    )
    expected = ROUTE_1H[device][band][min(hft, 2)]
    assert (verdict.hft, verdict.sil, verdict.met) == (hft, expected, expected >= 2)


@pytest.mark.parametrize("route", ["2H", "61511", None])
@pytest.mark.parametrize(("demand", "needed"), [("low", (0, 0, 1, 2)), ("high", (0, 1, 1, 2))])
def test_each_cell_of_route_2h_and_iec_61511(route, demand, needed):
    for sil, least in enumerate(needed, start=1):
        for hft in range(3):
            verdict = verify(f"{TINY}{vote(1, hft + 1)}\nrequire Top(sil = {sil}, demand = {demand})", route=route)
            assert (verdict.met, verdict.met or verdict.limiting) == (
                (True, True) if hft >= least else (False, "architecture")
            )


@pytest.mark.parametrize(("edge", "sil"), [(1e-1, 0), (1e-2, 1), (1e-3, 2), (1e-4, 3)])
def test_each_band_edge(edge, sil):
    for value, band in ((edge, sil), (edge * (1 - 1e-12), sil), (edge * (1 - 1e-7), sil + 1), (edge * 1.001, sil)):
        assert sil_band(value) == pfh_band(value / 1e4) == band
        assert sil_band(float(figure(value))) == sil_band(1 / float(rrf_figure(value).replace(",", ""))) == band
    assert not verify(f"{vote(1, 1)}\nC0: (pfd = {edge}, hft = 2)\nrequire Top(sil = {sil + 1})").met
    assert verify(f"{vote(1, 1)}\nrequire Top(pfd = {edge}, rrf = {1 / edge})", f"pfd={edge}").met


@pytest.mark.parametrize("seed", range(25))
def test_fault_tolerance_against_enumeration(seed):
    sample = random_sample(random.Random(seed), causes=1)
    sets = minimal(failing_sets(sample, {tag: ({tag},) for tag in sample.components}))
    verdict = verify(f"{sample.text()}\nrequire {sample.top}(sil = 1)")
    assert verdict.hft == min(map(len, sets)) - 1
    expected = {tag: min(len(chosen) for chosen in sets if tag in chosen) - 1 for tag in set().union(*sets)}
    assert {element.tag: element.hft for element in verdict.elements} == expected


def test_a_certified_unit_brings_its_own_tolerance():
    text = TINY + "T = series(2oo3(A, B, C), PLC)\nrequire T(sil = 3)"
    assert (verify(text).hft, verify(text).met) == (0, False)
    assert (verify(text, "PLC.hft=1").hft, verify(text, "PLC.hft=1").met) == (1, True)


def test_what_is_not_stated_is_never_passed():
    text = TINY + vote(1, 2) + "\nrequire Top(sil = 2)"
    assert verify(text).not_assessed == ("systematic capability",)
    assert said(verify(text).warnings, "not assessed")
    assert verify(text, "sc=2").not_assessed == ()
    assert (verify(text, "C0.sc=1").met, verify(text, "C0.sc=1").limiting) == (False, "systematic capability")
    by_1h = verify(text, route="1H")
    assert (by_1h.met, by_1h.status, by_1h.sil) == (False, "not assessed", None)
    frequency = verify("T = A\nrequire T(pfh = 1e-7/h)", "pfd=1e-9")
    assert (frequency.met, frequency.status) == (False, "not assessed")


def test_high_demand_is_judged_on_the_frequency():
    verdict = verify("T = A\nrequire T(pfh = 1e-7/h)", "lambda_du=2e-7/h", "proof_test=1d")
    assert (verdict.met, verdict.margin, verdict.limiting) == (False, close(0.5, 1e-5), "PFH")


def test_the_exit_status_tells_a_check_whether_all_is_met(run):
    text = "default(pfd = 5e-3)\nF = A\nG = B\nH = C\nrequire F(sil = 2)\n"
    assert run("verify", text).status == 0
    outcome = run("verify", text + "require G(rrf = 500)", "--json")
    assert (outcome.status, [entry["met"] for entry in outcome.json["results"]]) == (1, [True, False, None])
    assert run("verify", "1oo2(A,B)", "--set", "pfd=1e-3").status == 2


RATE, BETA, MTTR = 2e-6, 0.1, 8


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1oo2(A, B)", (2 - BETA) * RATE),
        ("2oo3(A, B, C)", 6 * ((1 - BETA) * RATE) ** 2 * MTTR + BETA * RATE),
        ("2oo2(A, B)", 2 * ((1 - BETA) * RATE) ** 2 * MTTR + BETA * RATE),
        ("series(A, 1oo2(B, C), D)", (4 - BETA) * RATE),
        ("1oo2(series(S, A), series(S, B), beta = 0)", 3 * RATE),
        ("2oo3(A, B, C, beta = 0)\nbeta(A, B) = 10%", 2 * (0.81 + 0.9 + 0.9) * RATE**2 * MTTR + BETA * RATE),
        (
            "pipe s -- a: A\npipe s -- b: B\npipe a -- b: C\npipe a -- t: D\npipe b -- t: E\nisolate(s, t, beta = 0)",
            4 * RATE**2 * MTTR + 6 * RATE**3 * MTTR**2,
        ),
    ],
)
def test_spurious_trips(text, expected):
    settings = [
        "lambda_du=0",
        f"lambda_sd={RATE / 4}/h",
        f"lambda_su={RATE * 3 / 4}/h",
        f"beta={BETA}",
        f"mttr={MTTR}h",
    ]
    trips = rbd.spurious_trips(rbd.parse(text, settings=settings))
    assert (trips.rate, trips.mean_time) == close((expected, 1 / expected))


def test_spurious_trips_without_safe_rates_are_not_assessed():
    assert rbd.spurious_trips(rbd.parse(TINY + vote(1, 2))).rate is None
    assert said(
        rbd.spurious_trips(rbd.parse(TINY + vote(1, 2), settings=["C0.lambda_s=1FIT"])).warnings, "too low", "C1"
    )


def test_a_verdict_that_needs_multiplied_betas_is_said():
    text = "default(pfd = 5e-3, beta = 5%)\nT = 1oo2(1oo2(A, B), C)\nrequire T(sil = {})"
    assert said(verify(text.format(4)).warnings, "open condition betas")
    assert not said(verify(text.format(3)).warnings, "open condition betas")


def test_the_bundled_heater_is_sound():
    """The three figures are those of an independent calculation of that plant."""
    verdicts = {verdict.block: verdict for verdict in rbd.verify(rbd.load(rbd.examples()["heater"].path))}
    found = [verdicts[name].result.pfd_avg for name in ("SIF-101", "SIF-106", "SIF-201")]
    assert found == close([1.846e-3, 2.900e-3, 2.070e-3], 3e-4)
    assert [(verdict.provisos, verdict.warnings) for verdict in verdicts.values()] == [((), ())] * 12
