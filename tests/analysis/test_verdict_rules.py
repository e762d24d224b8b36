"""The steps of a verdict, each against the rules in docs/verification.md."""

import math

import pytest

import rbd
from rbd.analysis.study import Study
from rbd.analysis.verification.conditions import missed_without
from rbd.analysis.verification.criteria import Needs, share_text
from rbd.analysis.verification.findings import findings_of
from rbd.analysis.verification.hardware import Element, elements_of
from rbd.analysis.verification.stated import StatedFigure
from rbd.analysis.verification.subsystems import combined, common_causes_between, shared_between
from rbd.analysis.verification.verdict import needs_of
from tests.support import close
from tests.support.models import cases

DATA = "default(lambda_du = 10 FIT, proof_test = 1 y, mttr = 8 h)\n"
SC = "default(sc = 3)\n"
ONE = "T = series(A)\n"
VOTE = "T = 1oo2(A, B, beta = 10%)\n"


def verdict_on(text, **options):
    return rbd.verify(rbd.parse(DATA + text), block="T", **options)[0]


@cases(
    {
        "all is met": (SC + ONE + "require T(sil = 2)", "met", 2, "architecture", ""),
        "the figure fails": (SC + "A: (pfd = 0.02)\n" + ONE + "require T(sil = 2)", "not met", 1, "PFDavg", ""),
        "the architecture fails": (SC + ONE + "require T(sil = 3)", "not met", 2, "architecture", ""),
        "the weakest element fails": (
            SC + "T = series(1oo2(A, B, beta = 10%), C)\nrequire T(sil = 3)",
            "not met",
            2,
            "architecture",
            "",
        ),
        "one known capability fails": (
            "A: (sc = 1)\n" + VOTE + "require T(sil = 2)",
            "not met",
            1,
            "systematic capability",
            "",
        ),
        "the failing criterion limits": (
            "A: (sc = 1, pfd = 2e-3)\n" + ONE + "require T(rrf = 900)",
            "not met",
            1,
            "PFDavg",
            "",
        ),
        "an unknown capability": (
            "A: (sc = 2)\n" + VOTE + "require T(sil = 2)",
            "met",
            3,
            "architecture",
            "capability",
        ),
        "an unknown architecture": (
            SC + ONE + "require T(sil = 1, route = 1H)",
            "not assessed",
            None,
            "architecture",
            "",
        ),
        "an unknown PFH": (
            SC + "A: (pfd = 1e-3)\n" + ONE + "require T(sil = 1, demand = high)",
            "not assessed",
            None,
            "PFH",
            "",
        ),
        "no SIL is allowed": (
            SC + "A: (device_type = B)\n" + ONE + "require T(sil = 1, route = 1H)",
            "not met",
            0,
            "architecture",
            "",
        ),
        "a figure within the architecture": (SC + ONE + "require T(rrf = 1000)", "met", 2, "architecture", ""),
        "a figure beyond the architecture": (
            SC + ONE + "require T(rrf = 1001, pfd = 0.05)",
            "met",
            2,
            "architecture",
            "rrf_band",
        ),
        "a figure beyond one capability": (
            "A: (sc = 1)\nB: (sc = 3)\n" + VOTE + "require T(rrf = 200)",
            "met",
            1,
            "systematic capability",
            "rrf_band",
        ),
        "unknown limits bound no figure": (
            ONE + "require T(rrf = 20000, route = 1H)",
            "not assessed",
            None,
            "architecture",
            "",
        ),
        "an hft in a vote decides": (
            "default(sc = 4, hft = 1)\n" + VOTE + "require T(sil = 4)",
            "met",
            4,
            "PFDavg",
            "internal_hft",
        ),
        "an hft in a vote is not needed": (
            "default(sc = 4, hft = 1)\n" + VOTE + "require T(sil = 3)",
            "met",
            4,
            "PFDavg",
            "",
        ),
        "an hft outside a vote": (
            "default(sc = 3, hft = 1)\n" + ONE + "require T(sil = 3)",
            "met",
            3,
            "architecture",
            "",
        ),
    }
)
def test_the_status_the_sil_the_limit_and_the_conditions(case):
    verdict = verdict_on(case[0])
    assert (verdict.status, verdict.sil, verdict.limiting, " ".join(verdict.conditions)) == case[1:]


def test_the_margin_and_the_fault_tolerance_are_the_lowest():
    verdict = verdict_on(
        "C: (pfd = 1e-3)\nA, B: (probability = 1e-9)\nT = series(1oo2(A, B), C)\nrequire T(sil = 1, rrf = 500)"
    )
    assert (verdict.margin, verdict.hft) == (close(2, 1e-5), 0)
    assert verdict.checks[1].achieved == "HFT 0, SIL 2 by IEC 61511 (C)"
    assert verdict.remedies["capability"] == tuple(f"set {tag}(sc = ...)" for tag in "ABC")


@cases(
    {
        "a SIL without a capability": (ONE + "require T(sil = 1)", "no_capability"),
        "a figure above the architecture": (ONE + "require T(rrf = 10)", "no_sil_required"),
        "a figure at the architecture": ("A: (pfd = 2e-3)\n" + ONE + "require T(rrf = 10)", ""),
        "no architecture is allowed": (
            "A: (pfd = 0.05, sff = 10%, device_type = B)\n" + ONE + "require T(rrf = 10, route = 1H)",
            "no_sil_required",
        ),
        "an unknown architecture below any band": ("A: (pfd = 0.5)\n" + ONE + "require T(rrf = 1.5, route = 1H)", ""),
        "a trip would meet the target": (
            SC + "A: (lambda_dd = 2e-6/h)\n" + ONE + "require T(pfh = 1e-6/h)",
            "alarm_decides",
        ),
        "the alarm is stated": (
            SC + "A: (lambda_dd = 2e-6/h, on_detected = alarm)\n" + ONE + "require T(pfh = 1e-6/h)",
            "",
        ),
        "a trip would not be enough": (SC + "A: (lambda_dd = 2e-6/h)\n" + ONE + "require T(pfh = 1e-9/h)", ""),
        "the target is met anyway": (SC + "A: (lambda_dd = 2e-6/h)\n" + ONE + "require T(pfh = 9e-6/h)", ""),
    }
)
def test_the_notes_on_a_verdict(case):
    codes = {warning.code for warning in verdict_on(case[0]).warnings}
    assert codes & {"no_capability", "no_sil_required", "alarm_decides", "no_requirement"} == set(case[1].split())


@cases(
    {
        "each is harmless": ({}, {"all": 1}, 9, ""),
        "one misses alone": ({}, {"betas": 9, "all": 9}, 9, "betas"),
        "one cannot be calculated": ({}, {"unlike": None, "all": 9}, 9, "unlike"),
        "they miss together": ({}, {"all": 9}, 1, "betas calendar unlike"),
        "the unjustified miss together": ({"betas"}, {"betas": 9, "all": 9}, 9, "betas calendar unlike"),
        "the unjustified are met together": ({"betas"}, {"betas": 9, "all": 9}, 1, "betas"),
        "only all miss": ({"betas"}, {"all": 9}, 1, "betas"),
        "one unjustified is not tried again": ({"betas", "unlike"}, {"all": 1}, 9, ""),
    }
)
def test_the_assumptions_that_become_conditions(case):
    justified, figures, of_unjustified, expected = case
    answers = {name: ["A reason."] * (name in justified) for name in ("betas", "calendar", "unlike")}
    without = dict.fromkeys(answers, 1) | figures
    found = missed_without(answers, without, lambda: of_unjustified, is_met=lambda figure: figure == 1, shown=str)
    assert sorted(found) == expected.split()


def test_a_figure_that_is_not_known_meets_no_target():
    needs = needs_of(Study(rbd.parse(DATA + ONE + "require T(sil = 1)"), "T"), None)
    assert [needs.are_met_by(figure) for figure in (None, 0.2, 0.02)] == [False, False, True]


TURNS = "A: (test_duration = {} h)\nT = {}(A, B, C, testing = {})\nrequire T(sil = 1)"
UNSEEN = "A: (lambda_du = 0, lambda_dd = 9 FIT{})\n"
BY_2H = "T = series(A, B)\nB: (device_type = A)\nrequire T(sil = 1, route = 2H)"


@cases(
    {
        "a long turn": (TURNS.format(176, "1oo3", "sequential"), {"long_bypass": ("T",)}),
        "a short turn": (TURNS.format(175, "1oo3", "sequential"), {}),
        "two faults fail the vote": (TURNS.format(176, "2oo3", "sequential"), {}),
        "no turns": (TURNS.format(176, "1oo3", "synchronised"), {}),
        "a channel never fails unseen": (UNSEEN.format("") + VOTE, {"no_undetected_failures": ("A",)}),
        "a subsystem never fails unseen": (UNSEEN.format("") + "T = series(A, B)", {"no_undetected_failures": ("A",)}),
        "only a part of a channel": (UNSEEN.format("") + "T = 1oo2(series(A, B), C)", {}),
        "a p_tif is unseen": (UNSEEN.format(", p_tif = 1e-5") + VOTE, {}),
        "a p_tif in high demand": (
            "A: (p_tif = 1e-5)\n" + VOTE + "require T(pfh = 1e-6/h)",
            {"p_tif_in_high_demand": ("A",)},
        ),
        "a low pfh in high demand": (
            "A: (pfd = 0.1, pfh = 1e-9/h)\n" + ONE + "require T(pfh = 1e-6/h)",
            {"low_pfh": ("A",)},
        ),
        "a low pfh in low demand": (
            "A: (pfd = 0.1, pfh = 1e-9/h)\n" + ONE + "require T(sil = 1, trip = de-energise)",
            {},
        ),
        "an error_factor without a confidence": ("A: (failures = 0, service_time = 9 y, error_factor = 2)\n" + ONE, {}),
        "an error_factor with a confidence": (
            "A: (failures = 0, service_time = 9 y, error_factor = 2)\n" + ONE + "require T(sil = 1, confidence = 90%)",
            {"unused_error_factor": ("A",)},
        ),
        "energise to trip": (ONE + "require T(sil = 1, trip = energise)", {"energise_to_trip": ("T",)}),
        "type B without rates": ("A: (pfd = 0.01, device_type = B)\n" + BY_2H, {"unknown_diagnostics": ("A",)}),
        "type B with rates, and type A without": (
            "A: (device_type = B)\nK: (pfd = 0.01, device_type = A)\nT = series(A, K)\nrequire T(sil = 1, route = 2H)",
            {},
        ),
        "no type and few diagnostics": (BY_2H, {"no_device_type": ("A",)}),
        "no type and enough diagnostics": ("A: (lambda_dd = 15 FIT)\n" + BY_2H, {}),
        "the route of one component": (
            "A: (route = 2H)\nT = series(A, B)\nrequire T(sil = 1)",
            {"no_device_type": ("A",)},
        ),
        "no SIL is required": (ONE + "require T(rrf = 10, route = 2H)", {}),
        "a loose pipe": ("pipe s -- t: A\npipe s -- x: B\nT = isolate(s, t)", {"loose_pipe": ("T",)}),
    }
)
def test_the_findings_of_a_function(case):
    study = Study(rbd.parse(DATA + case[0]), "T")
    assert {item.code: item.tags for item in findings_of(study, needs_of(study, None))[0]} == case[1]


ASSEMBLY = "T = assembly(A, B)"
RATES = "A: (lambda_du = 10 FIT, lambda_dr = 10 FIT, mission = 9 y, lambda_dd = 30 FIT, lambda_s = 40 FIT{})\n"


@cases(
    {
        "rates add": (
            RATES.format(", device_type = A, sc = 2") + "B: (device_type = A, sc = 3)\n" + ASSEMBLY,
            (0, close(0.7), "A", 2, close(0.5)),
        ),
        "one part of type B": (
            "A: (device_type = B, sc = 1, hft = 1)\nB: (hft = 2)\n" + ASSEMBLY,
            (1, 0, "B", None, 0),
        ),
        "one part without a type": ("A: (device_type = A)\n" + ASSEMBLY, (0, 0, None, None, 0)),
        "the lower of a stated SFF and the rates": (
            RATES.format("") + "B: (pfd = 0.1, sff = 90%)\n" + ASSEMBLY,
            (0, close(7 / 9), None, None, None),
        ),
        "one part without an SFF": (
            "A: (pfd = 0.1)\nB: (pfd = 0.1, sff = 90%)\n" + ASSEMBLY,
            (0, None, None, None, None),
        ),
        "no rates at all": ("A: (lambda_du = 0)\n" + ONE, (0, None, None, None, None)),
        "a partner that is always renewed": ("B: (mission = 1 y, renewal_time = 1 y)\n" + VOTE, (0, 0, None, None, 0)),
        "a partner that is often renewed": (
            "B: (mission = 1 y, renewal_time = 8759 h)\n" + VOTE,
            (1, 0, None, None, 0),
        ),
        "a partner that has failed": ("B: (p_tif = 1)\n" + VOTE, (0, 0, None, None, 0)),
        "the smallest cut set counts": ("T = series(1oo3(A, B, C), 1oo2(A, D), 1oo2(K, L))", (1, 0, None, None, 0)),
    }
)
def test_the_first_element(case):
    assert elements_of(rbd.parse(DATA + case[0]).scope("T"))[0][1:6] == case[1]


def test_the_strictest_route_of_an_element_decides():
    element = Element("A", 0, 0.5, "A", None, routes=("", "1H"))
    assert (element.deciding_route("2H", False), element.highest_sil("2H", False)) == ("1H", 1)
    assert Element("A", 0, None, "B", None, 0.5, ("2H", "1H")).highest_sil("2H", False) is None
    assert element._replace(hft=3).highest_sil("2H", False) == 3
    assert [share_text(share) for share in (0.8999, 0.9, 0.29)] == ["89.9%", "90%", "29%"]


def test_a_stated_figure_differs_by_more_than_a_fifth():
    assert [StatedFigure(False, 1e-3, ours).differs for ours in (1.2e-3, 1.21e-3, 0.84e-3, 0.83e-3)] == [0, 1, 0, 1]
    assert verdict_on(ONE + "require T(sil = 1)\nstated T(rrf = 200, pfh = 1e-7/h)").stated_pfd == 0.005
    assert verdict_on(ONE + "require T(sil = 1)\nstated T(pfh = 1e-7/h)").stated_pfd is None


def test_the_rows_of_a_data_sheet_and_what_joins_them():
    text = "A, B: (probability = 1e-3, role = sensor, sc = 2)\nC, D: (probability = 0.01, sc = 3)\n"
    text += "X = series(A, B, 1oo2(C, D), series(A))\nT = series(X)\nrequire T(sil = 2)\n"
    model = rbd.parse(text + "beta(B, C) = 1e-9\nbeta(A, B) = 1e-9")
    rows = rbd.verify(model, method="t6a")[0].subsystems
    assert [row.pfd_avg for row in rows] == close([2e-3, 1e-4, 1e-3], 1e-6)
    assert [row.share for row in rows] == close([20 / 31, 1 / 31, 10 / 31], 1e-6)
    assert [(row.role, row.hft, row.sil, row.sc) for row in rows] == [
        ("sensor", 0, 2, 2),
        (None, 1, 3, 3),
        ("sensor", 0, 2, 2),
    ]
    assert (shared_between(rows), common_causes_between(model.scope(), rows)) == (["A"], ["beta(B, C)"])
    rest = combined(model.scope(), Needs((), False, "61511"), rows[1:])
    assert (rest.pfd_avg, rest.pfh, rest.share) == (close(1.1e-3, 1e-6), None, close(11 / 31, 1e-6))
    assert (rest.components, rest.hft, rest.sil, rest.sc) == (("C", "D", "A"), 0, 2, 2)


@pytest.mark.parametrize(
    ("other", "pfh", "shares"), [("lambda_du = 30 FIT", 3e-8, [0.25, 0.75]), ("pfd = 0.1", None, [None] * 2)]
)
def test_in_high_demand_the_rows_share_the_pfh(other, pfh, shares):
    rows = verdict_on(f"B: ({other})\nT = series(A, B)\nrequire T(pfh = 1e-6/h)", method="iec").subsystems
    assert [row.figure(True) for row in rows] == [close(1e-8), pfh and close(pfh)]
    assert [row.share for row in rows] == [share and close(share) for share in shares]


SAFE = "default(lambda_du = 0)\nA: (lambda_s = 1e-4/h, mttr = 10 h)\nB: (lambda_s = 2e-4/h, mttr = 20 h)\n"
THIRD = "C: (lambda_s = 4e-4/h, mttr = 5 h)\n"
DETECTING = (
    "default(lambda_du = 0, mttr = 10 h, on_detected = {})\nA: (lambda_dd = 1e-4/h)\nB, C: (lambda_dd = 2e-4/h)\n"
)


@cases(
    {
        "a common cause counts once": (SAFE + "T = 1oo2(A, B, beta = 10%)", 2.8e-4 + 1e-5, None, ""),
        "both must trip": (SAFE + "T = 2oo2(A, B, beta = 10%)", 0.9e-4 * 1.9e-4 * 30 + 1e-5, 2.9e-4, ""),
        "a vote waits with its own downtime": (
            SAFE + THIRD + "T = 2oo2(series(A, B), C)\nset T(role = sensor)",
            3e-4 * 2e-3 + 4e-4 * 5e-3,
            None,
            "",
        ),
        "one final element among the roles": (
            SAFE + THIRD + "T = 2oo3(A, B, C)\nset A(role = final_element)",
            2e-8 * 30 + 4e-8 * 15 + 8e-8 * 25,
            7e-4,
            "",
        ),
        "a statement stays for the slower member": (
            SAFE + THIRD + "T = 3oo3(A, B, C)\nbeta(A, B) = 100%\nset T(role = sensor)",
            1e-4 * 4e-4 * 25,
            None,
            "",
        ),
        "a statement is taken from its members": (
            SAFE + THIRD + "T = 1oo3(A, B, C)\nbeta(A, B) = 10%",
            6.9e-4,
            None,
            "",
        ),
        "a tag without a safe rate": (SAFE + "T = series(A, K)", 1e-4, None, "no_safe_rate"),
        "no repair time in a vote": (
            SAFE + "C: (lambda_s = 1e-4/h)\nT = 2oo2(A, C)",
            1e-8 * 10,
            2e-4,
            "no_trip_repair_time",
        ),
        "a repair time of 0": (SAFE + "C: (lambda_s = 1e-4/h, mttr = 0)\nT = 2oo2(A, C)", 1e-8 * 10, 2e-4, ""),
        "no repair time in a series": (SAFE + "C: (lambda_su = 1e-4/h)\nT = series(A, C)", 2e-4, None, ""),
        "no proof test": (
            SAFE + "C: (lambda_su = 1e-4/h, mttr = 5 h)\nT = series(2oo2(A, C))",
            1e-8 * 15,
            2e-4,
            "no_trip_proof_test",
        ),
        "a failure waits for its test": (
            SAFE + "C: (lambda_su = 1e-6/h, proof_test = 100 h, mrt = 7 h)\nT = 2oo2(A, C)",
            1e-10 * 67,
            1.01e-4,
            "",
        ),
        "both kinds of safe failure": (
            SAFE + "C: (lambda_su = 1e-6/h, lambda_sd = 1e-6/h, proof_test = 100 h, mttr = 4 h)\nT = 2oo2(A, C)",
            1e-10 * (14 + 64),
            1.02e-4,
            "",
        ),
        "any valve of a network": (
            SAFE + THIRD + "pipe s -- t: A, B\npipe s -- t: C\nT = isolate(s, t)",
            3e-4 * 2e-3 + 4e-4 * 5e-3,
            7e-4,
            "",
        ),
        "a direct trip adds to both rates": (
            SAFE + "C: (lambda_s = 0, lambda_dd = 5e-4/h, mttr = 1 h, on_detected = trip)\nT = series(2oo2(A, B), C)",
            5e-4 + 2e-8 * 30,
            8e-4,
            "",
        ),
        "a vote takes no beta_d": (
            DETECTING.format("vote") + "T = 1oo2(1oo2(A, B), C, beta = 50%, beta_d = 10%)",
            4.8e-4,
            None,
            "no_safe_rate",
        ),
        "direct trips of a vote share nothing": (
            DETECTING.format("trip") + "T = 1oo2(1oo2(A, B), C, beta = 50%)",
            5e-4,
            None,
            "no_safe_rate",
        ),
        "detected failures vote": (
            DETECTING.format("vote") + "K: (lambda_dd = 0)\nT = 1oo2(series(A, K), B, beta = 50%, beta_d = 10%)",
            2.9e-4,
            None,
            "no_safe_rate",
        ),
        "detected failures trip": (
            DETECTING.format("trip") + "T = 2oo2(series(A, B), C, beta = 50%, beta_d = 10%)",
            4.8e-4,
            4.8e-4,
            "no_safe_rate",
        ),
        "detected failures only alarm": (DETECTING.format("alarm") + "T = 1oo2(A, B)", None, None, ""),
    }
)
def test_spurious_trips(case):
    text, rate, partial_rate, codes = case
    trips = rbd.spurious_trips(rbd.parse(text))
    expected = [number and close(number) for number in (rate, partial_rate, rate and 1 / rate)]
    assert [trips.rate, trips.partial_rate, trips.mean_time] == expected
    assert [warning.code for warning in trips.warnings] == codes.split()


def test_a_block_that_never_trips_has_no_end():
    assert rbd.spurious_trips(rbd.parse("A: (lambda_du = 0, lambda_s = 0)\nT = series(A)")).mean_time == math.inf


def test_each_open_finding_and_each_assumption_has_its_own_remedy():
    text = (
        SC + "pipe s -- t: A, B\npipe s -- x: K\nT = isolate(s, t)\nA, B: (lambda_du = 2500 FIT, useful_life = 1 h)\n"
    )
    verdict = verdict_on(text + 'require T(sil = 3, trip = energise)\njustify energise_to_trip "Monitored."')
    assert verdict.remedies == {
        "no_cause": ("set T(beta = ...%)",),
        "data": ('justify useful_life for T "The reason."',),
        "piping": ('justify loose_pipe for T "The reason."',),
    }
    assert (verdict.met, verdict.justified, list(verdict.claims)) == (True, (), ["no_cause"])


@pytest.mark.parametrize(
    ("route", "text"),
    [
        ("1H", "HFT 0, SIL 1 by Route 1H, with an SFF of 75% in type B"),
        ("2H", "HFT 0, SIL 2 by Route 2H, with a diagnostic coverage of 75% where type B needs 60%"),
        ("61511", "HFT 0, SIL 2 by IEC 61511"),
    ],
)
def test_the_architecture_names_the_share_that_decides(route, text):
    verdict = verdict_on("A: (lambda_dd = 30 FIT, device_type = B)\n" + ONE + "require T(rrf = 9)", route=route)
    assert verdict.checks[1] == ("architecture", "", text, "no requirement", verdict.sil)


@pytest.mark.parametrize(("target", "pfh"), [("pfh = 1e-6/h", close(1e-8)), ("sil = 1", None)])
def test_the_only_row_of_a_data_sheet_has_a_pfh_only_in_high_demand(target, pfh):
    assert [row.pfh for row in verdict_on(f"{ONE}require T({target})").subsystems] == [pfh]
