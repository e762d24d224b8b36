"""The rules of the closed forms, each against a hand calculation, and the exact set of notes that each method gives."""

import itertools
import math
from fractions import Fraction

import pytest

import rbd
from rbd.methods import borcsok, derive, formula_size, method_named
from rbd.methods.algebra import FLOATS, Algebra, symmetric_sum
from rbd.methods.polynomial import Polynomial, degree_of, powers_of, variable
from rbd.methods.t6a.factors import Sawtooth, nested_factor, product_mean
from rbd.model.parameters import Value
from tests.support import close
from tests.support.models import cases

YEAR = 8760
DATA = "default(lambda_du = 1e-6/h, proof_test = 1 y)\n"
P = 1e-6 * YEAR / 2
BRIDGE = "pipe s -- a: A\npipe s -- b: B\npipe a -- b: C\npipe a -- t: D\npipe b -- t: E\n"
RISING = "A: (pfd = 1e-3)\nB: (pfd = 2e-3)\nC: (pfd = 4e-3)\nD: (pfd = 8e-3)\n"
CONSTANT = RISING.replace("pfd", "probability")
STROKED = "pst = 3 months, pst_coverage = 50%"
WORN = "proof_coverage = 80%, mission = 10 y"
RICH = f"A, B: ({STROKED}, {WORN}, lambda_dr = 1e-7/h, lambda_dd = 1e-5/h, mttr = 8 h, mrt = 20 h)\n"
LATENT = 1e-6 * (0.5 * 2190 + 0.3 * YEAR + 0.3 * 10 * YEAR) / 2
LINK = "causes = linked"


def evaluate(text, method):
    return rbd.evaluate(rbd.parse(DATA + text), method)


@cases(
    {
        "every term of a channel": (
            "groot t6a",
            RICH + "T = series(A)\nset A(p_tif = 1e-4, renewal_time = 87.6 h)",
            LATENT + 0.8e-6 * 20 + 8e-5 + 1e-4 + 1e-3,
        ),
        "iec repairs every failure": ("iec", RICH + "T = series(A)", LATENT + 1.1e-6 * 20 + 8e-5),
        "a constant with a p_tif": ("groot t6a", "A: (probability = 1e-3, p_tif = 1e-4)\nT = series(A)", 1.1e-3),
        "a constant beside a vote": ("iec", "A: (probability = 1e-3)\nT = series(A, 1oo2(B, C))", 1e-3 + 4 / 3 * P**2),
        "channels in series": ("iec t6a groot", "T = 1oo2(series(A, B), series(C, D))", 16 / 3 * P**2),
        "a pfd as a rate": ("iec t6a", "A, B: (pfd = 1e-3)\nT = 1oo2(A, B, beta = 10%)", 4 / 3 * 0.9e-3**2 + 1e-4),
        "channels that never fail": ("iec t6a groot", "A, B: (lambda_du = 0)\nT = series(1oo2(A, B), C)", P),
        "a beta_d alone": ("groot", "T = 1oo2(A, B, beta_d = 10%)", 4 / 3 * P**2),
        "Annex B with every term": (
            "iec",
            "A, B: (lambda_dd = 3e-6/h, mttr = 8 h, mrt = 20 h)\nT = 1oo2(A, B, beta = 10%, beta_d = 50%)",
            2 * 2.4e-6**2 * (4400 / 4 + 6) * (2940 / 4 + 6) + 1e-7 * 4400 + 1.5e-6 * 8,
        ),
        "a pfd beside detected failures": (
            "iec",
            "A, B: (pfd = 1e-3, proof_test = 1000 h)\n"
            "C, D: (lambda_du = 0, lambda_dd = 2e-6/h, mttr = 8 h)\nT = 1oo2(series(A, C), series(B, D), beta_d = 50%)",
            2 * 3e-6**2 * (250 + 4) * (1000 / 6 + 4) + 8e-6,
        ),
        "a beta over votes": (
            "t6a",
            CONSTANT + "T = 1oo2(1oo2(A, B), 1oo2(C, D), beta = 10%)",
            2e-7 + 1.8e-6 * (32e-6 - 2e-7),
        ),
        "the M lowest": ("groot", RISING + "T = 2oo3(C, B, A, beta = 10%, beta_d = 1%)", 3e-4),
        "an NooN gains its beta": ("groot groot-full", RISING + "T = 2oo2(A, B, beta = 10%, beta_d = 1%)", 3.3e-3),
        "a statement in a sum": ("groot", RISING + "T = series(A, B, C)\nbeta(A, B) = 10%", 7.3e-3),
        "both terms": ("groot-full", RISING + "T = 2oo3(A, B, C)\nbeta(B, C) = 10%", 4 / 3 * 14e-6 + 2e-4),
        "the best tree of a chain": (
            "groot",
            RISING + "T = 1oo3(A, B, C)\nbeta(A, C) = 5%\nbeta(A, B) = 10%\nbeta(B, C) = 20%",
            1e-3 * 0.02,
        ),
        "each linked set of a chain": (
            "groot",
            RISING + "T = 2oo4(A, B, C, D)\nbeta(A, B) = 10%\nbeta(B, C) = 20%\nbeta(C, D) = 30%",
            1e-3 * 0.02 + 2e-3 * 0.06,
        ),
        "like votes with other betas": ("groot", "T = series(1oo2(A, B, beta = 10%), 1oo2(C, D, beta = 20%))", 0.3 * P),
        "like votes with other members": (
            "groot",
            RISING + "E: (pfd = 1e-3)\nF: (pfd = 2e-3)\nG: (pfd = 4e-3)\n"
            "T = series(2oo3(A, B, C, beta = 1%), 2oo3(E, F, G, beta = 1%))\nbeta(A, B) = 10%\nbeta(F, G) = 10%",
            3.6e-4,
        ),
        "the second lowest common part": (
            "t6a",
            CONSTANT + "T = 2oo3(C, A, B, beta = 10%)",
            2e-4 + 0.9e-3 * 1.8e-3 + 2.7e-3 * 3.8e-3,
        ),
        "the layers of a statement": (
            "t6a",
            CONSTANT + "T = series(1oo3(A, B, C), D)\nbeta(A, B, C, D) = 10%",
            1e-4 + 1e-4 + 2e-4 + 7.6e-3 + 0.9e-3 * 1.8e-3 * 3.6e-3,
        ),
        "a linked vote takes the weakest link": (
            "t6a",
            CONSTANT + f"X = 2oo3(A, B, C, beta = 50%, {LINK})\nT = 1oo2(X, D, beta = 10%, {LINK})",
            3e-4 + (1e-3 + 0.5e-3 * 1e-3 + 1.5e-3 * 3e-3 - 3e-4) * 7.7e-3,
        ),
        "but never more than the block": (
            "t6a",
            CONSTANT + f"T = 1oo2(1oo2(A, B, {LINK}), D, beta = 10%, {LINK})",
            2e-6,
        ),
        "tied members share their curves": (
            "t6a",
            "B: (test_offset = 6 months)\nX = 1oo2(A, B, beta = 100%)\nT = 1oo2(X, C)",
            (4 / 3 + 5 / 6) / 2 * P**2,
        ),
        "tests that a mission cuts short": (
            "t6a",
            "A: (mission = 30 months)\nB: (lambda_du = 0, lambda_dr = 1e-6/h, mission = 30 months)\nT = 1oo2(A, B)",
            2.5 * P**2 * (1 + 1 / 3 / 2.5),
        ),
        "shifted tests within a mission": (
            "t6a",
            "A: (mission = 3 y, test_offset = 6 months)\n"
            "B: (lambda_du = 0, lambda_dr = 1e-6/h, mission = 3 y)\nT = 1oo2(A, B)",
            4 * P**2 * (3 / 4 - 1 / 24),
        ),
        "a staggered vote": (
            "t6a",
            "T = 1oo2(A, B, beta = 10%, testing = staggered)",
            5 / 6 * (0.9 * P) ** 2 + 0.05 * P,
        ),
        "one of three channels differs": (
            "t6a",
            "C: (lambda_du = 2e-6/h)\nT = 1oo3(A, B, C, testing = staggered)",
            2 * 2 / 3 * P**3,
        ),
        "the last of three differs": (
            "t6a",
            "C: (lambda_du = 2e-6/h)\nT = 2oo3(A, B, C, testing = staggered)",
            5 * 8 / 9 * P**2,
        ),
        "a staggered vote with a shared tag": (
            "t6a",
            "T = series(1oo2(A, B, beta = 100%, testing = staggered), 1oo2(A, C))",
            P / 2,
        ),
    }
)
def test_figures(case):
    methods, text, expected = case
    for method in methods.split():
        assert evaluate(text, method).pfd_avg == close(expected)


@pytest.mark.parametrize(
    ("method", "text", "rate"),
    [
        ("t6a", RICH + "T = series(A, C)", 1.21e-5),
        ("iec", RICH + "T = series(A, C)", 2.1e-6),
        ("t6a", "T = 1oo2(series(A, B), C, beta = 10%)", 1e-7 + 2e-6 * 0.9 * P + 1e-6 * 1.9 * P),
        ("iec", "T = 2oo3(A, B, C, beta = 10%)", 1e-7 + 6 * 0.9e-6 * 0.9 * P),
        ("iec", "A, B: (pfd = 1e-3, pfh = 1e-7/h)\nT = 1oo2(A, B)", 2 * 1e-7 * 1e-3),
        ("iec", "A: (test_duration = 4 h)\nT = 1oo2(A, B)", 2e-6 * P),
        ("iec", "A: (test_duration = 4 h)\nB: (test_duration = 4 h, test_offset = 1 h)\nT = 1oo2(A, B)", None),
        ("groot", "T = series(A)", None),
    ],
)
def test_failure_rates(method, text, rate):
    assert evaluate(text, method).rate == (rate and close(rate))


def bypassed(**tags):
    return "".join(f"{tag}: (lambda_du = 0, test_duration = {text})\n" for tag, text in tags.items())


@cases(
    {
        "the shorter of two": (bypassed(A="4 h", B="3 h") + "T = 1oo2(A, B)", 3),
        "tests that meet every six years": (
            bypassed(A="6 h, proof_test = 2 y, test_offset = 1 y", B="6 h, proof_test = 3 y, test_offset = 2 y")
            + "T = 1oo2(A, B)",
            1,
        ),
        "three tests that meet": (
            bypassed(A="30 h, proof_test = 2 y", B="30 h, proof_test = 3 y", C="30 h, proof_test = 5 y")
            + "T = 1oo3(A, B, C)",
            1,
        ),
        "tests that meet after a hundred years": (
            bypassed(A="50 h, proof_test = 4 y", B="50 h, proof_test = 25 y") + "T = 1oo2(A, B)",
            0.5,
        ),
        "tests that meet later": (
            bypassed(A="50 h, proof_test = 2 y", B="50 h, proof_test = 51 y") + "T = 1oo2(A, B)",
            0,
        ),
        "a rare bypass adds what it lasts longer": (
            bypassed(A="1 h", B="3 h, proof_test = 2 y", C="7 h, proof_test = 4 y") + "T = series(A, B, C)",
            1 + 2 / 2 + 4 / 4,
        ),
        "a shorter rare bypass adds nothing": (bypassed(A="4 h", B="3 h, proof_test = 2 y") + "T = series(A, B)", 4),
        "a proof test meets a stroke test": (
            bypassed(A="4 h, test_offset = 3 months", B=f"0, {STROKED}, pst_duration = 1 h") + "T = 1oo2(A, B)",
            1,
        ),
        "a renewal adds tests": (bypassed(A="3 h, mission = 18 months", B="3 h") + "T = 1oo2(A, B)", 4),
        "an offset undoes staggering": (
            bypassed(A="3 h, test_offset = 4 months", B="3 h")
            + "C: (lambda_du = 0)\nT = 2oo3(A, B, C, testing = staggered)",
            3,
        ),
        "an offset undoes a turn": (
            bypassed(A="3 h, test_offset = 3 h", B="3 h") + "T = 1oo2(A, B, testing = sequential)",
            3,
        ),
        "one ends as the other begins": (
            bypassed(A="9 h, test_offset = 2 h", B="3 h, test_offset = 5 h") + "T = 1oo2(A, B)",
            0,
        ),
    }
)
def test_the_hours_a_year_for_which_bypasses_defeat_a_function(case):
    assert evaluate(case[0], "groot").pfd_avg * YEAR == close(case[1])


@cases(
    {
        "the first ends within the second": (
            "groot",
            bypassed(A="1 h, test_offset = 8 h", B="3 h, test_offset = 9 h") + "T = 1oo2(A, B)",
            "bypasses_overlap",
        ),
        "the second ends within the first": (
            "groot",
            bypassed(B="1 h, test_offset = 8 h", A="3 h, test_offset = 9 h") + "T = 1oo2(A, B)",
            "bypasses_overlap",
        ),
        "one pair of several overlaps": (
            "groot",
            bypassed(
                A="1 h, test_offset = 4 months",
                C="1 h, test_offset = 99 h",
                B="3 h, proof_test = 8 months, test_offset = 1 h",
            )
            + "T = 1oo2(series(A, C), B)",
            "bypasses_overlap",
        ),
        "a sum above 1": (
            "groot",
            "A, B: (probability = 0.5)\nC: (probability = 1e-9)\nT = series(A, B, C)",
            "probability_above_one",
        ),
        "a mesh": ("groot", BRIDGE + "T = isolate(s, t)", "method_needs_votes"),
        "a shared tag": ("iec", "T = series(A, 1oo2(A, B))", "method_needs_tree"),
        "a statement across votes": (
            "groot",
            "T = series(A, 1oo2(B, C))\nbeta(A, B) = 5%",
            "common_cause_crosses_votes",
        ),
        "a statement": ("iec", "T = 2oo3(A, B, C)\nbeta(A, B) = 5%", "method_has_no_pair_betas"),
        "an NooN as a channel": ("iec", "T = 1oo2(2oo2(A, B), 2oo2(C, D))", "method_needs_channels"),
        "a constant in a channel": (
            "iec",
            "A: (probability = 0.1)\nT = 1oo2(series(A, B), C)",
            "method_needs_channels",
        ),
        "a second channel that differs": (
            "iec",
            "B: (mttr = 1 h)\nT = 1oo3(A, B, C)",
            "method_needs_identical_channels",
        ),
    }
)
def test_refusals(case):
    with pytest.raises(rbd.NotApplicableError) as raised:
        evaluate(case[1], case[0])
    assert raised.value.code == case[2]


def test_a_sum_of_one_is_still_a_probability():
    result = evaluate(
        "A: (probability = 0.33)\nB: (probability = 0.56)\nC: (probability = 0.11)\nT = series(A, B, C)", "groot"
    )
    assert result.pfd_avg == result.blocks["T"] == 1


def test_a_method_is_known_by_its_name():
    assert method_named("Groot_Full") == "groot-full"
    with pytest.raises(rbd.UsageError):
        method_named("markov")


PAIR = "T = 1oo2(A, B, beta = 10%{})"
OF_METHODS = {
    *("bypass_exposure", "betas_for_channels_only", "no_renewals_to_stagger", "calendar_credit", "linear_range"),
    *("groot_independent_failures", "iec_detected_failures", "t6a_staggered_credit", "t6a_repair_time"),
    *("wholly_bypassed", "averaging_horizon", "period_beyond_life"),
}


@cases(
    {
        "a plain vote": ("exact t6a iec groot", PAIR.format(""), ""),
        "a bypass in a vote": (
            "t6a groot",
            "A: (test_duration = 4 h)\nT = series(1oo2(A, B, beta = 10%), C)",
            "bypass_exposure",
        ),
        "a bypass in a series": ("t6a", "A: (test_duration = 4 h)\nT = series(A, B)", ""),
        "a function is wholly bypassed": ("exact", "A: (test_duration = 4 h)\nT = series(A, B)", "wholly_bypassed"),
        "a function without a PFH anyway": ("exact", "A: (pfd = 0.01, test_duration = 4 h)\nT = series(A, B)", ""),
        "one channel is bypassed": ("exact", "A: (test_duration = 4 h)\n" + PAIR.format(""), ""),
        "a beta_d over votes": ("t6a", "T = 1oo2(1oo2(A, B), C, beta = 10%, beta_d = 5%)", "betas_for_channels_only"),
        "a beta_d over linked votes": ("t6a", f"T = 1oo2(1oo2(A, B), C, beta = 10%, beta_d = 5%, {LINK})", ""),
        "a beta_d over channels": ("t6a", "T = 1oo2(series(A, B), C, beta = 10%, beta_d = 5%)", ""),
        "one beta over votes": ("t6a", "T = 1oo2(1oo2(A, B), C, beta = 10%)", ""),
        "one mission to stagger": (
            "t6a",
            "A: (mission = 9 y)\n" + PAIR.format(", renewal = staggered"),
            "calendar_credit",
        ),
        "staggered tests": ("t6a", PAIR.format(", testing = staggered"), "calendar_credit t6a_staggered_credit"),
        "staggered constants": ("t6a", CONSTANT + PAIR.format(", testing = staggered"), ""),
        "a staggered mesh": (
            "t6a",
            BRIDGE + "T = isolate(s, t, beta = 10%, testing = staggered, causes = independent)",
            "calendar_credit",
        ),
        "an offset": ("t6a", "A: (test_offset = 1 months)\n" + PAIR.format(""), "calendar_credit"),
        "an offset in series": ("t6a", "A: (test_offset = 1 months)\nT = 2oo2(A, B)", ""),
        "intervals in step": (
            "t6a",
            "A: (test_offset = 13 months, proof_test = 2 y, pst = 5 months, pst_coverage = 9%)\n"
            "B: (test_offset = 1 months)\n" + PAIR.format(""),
            "",
        ),
        "intervals that drift": (
            "exact",
            "A: (proof_test = 52 weeks)\n" + PAIR.format(""),
            "calendar_credit period_beyond_life",
        ),
        "λT just within the range": ("groot", "A: (lambda_du = 1e-5/h, proof_test = 9999 h)\nT = series(A)", ""),
        "λT beyond it, despite strokes": (
            "groot",
            f"A: (lambda_du = 1e-5/h, proof_test = 10001 h, {STROKED})\nT = series(A)",
            "linear_range",
        ),
        "the peak of all classes": (
            "groot",
            f"A: (lambda_du = 1e-5/h, {STROKED}, lambda_dr = 5.2e-7/h, mission = 10 y)\nT = series(A)",
            "linear_range",
        ),
        "groot leaves out 10.4%": ("groot", "A, B: (pfd = 0.0087)\n" + PAIR.format(""), "groot_independent_failures"),
        "groot leaves out 9.9%": ("groot", "A, B: (pfd = 0.0082)\n" + PAIR.format(""), ""),
        "iec leaves out detected failures": (
            "iec",
            "A: (lambda_dd = 1e-6/h, mttr = 8 h)\nT = series(A, B)",
            "iec_detected_failures",
        ),
        "iec gives no PFH at all": (
            "iec",
            "A: (lambda_dd = 1e-6/h, mttr = 8 h)\nB: (pfd = 0.01)\nT = series(A, B)",
            "",
        ),
        "repairs would add 2.2%": (
            "t6a",
            "A, B: (lambda_du = 1e-8/h, mrt = 96 h)\n"
            "T = series(1oo2(A, B, beta = 10%), 1oo2(C, D, beta = 1e-6))\nC, D: (lambda_du = 1e-9/h)",
            "t6a_repair_time",
        ),
        "repairs would add 1.8%": ("t6a", "A, B: (lambda_du = 1e-8/h, mrt = 80 h)\n" + PAIR.format(""), ""),
        "repairs of one channel": (
            "t6a",
            "A: (mrt = 200 h)\nB: (lambda_du = 2e-6/h, mrt = 1 h)\n" + PAIR.format(""),
            "t6a_repair_time",
        ),
        "repairs after a statement": (
            "t6a",
            "A, B: (mrt = 200 h)\nT = 2oo3(A, B, C)\nbeta(A, B) = 90%\nbeta(A, C) = 1%",
            "t6a_repair_time",
        ),
    }
)
def test_notes(case):
    methods, text, codes = case
    for method in methods.split():
        assert {warning.code for warning in evaluate(text, method).warnings} & OF_METHODS == set(codes.split())


@pytest.mark.parametrize(
    ("text", "unused"),
    [
        ("X = 1oo2(A, B, testing = staggered, beta_d = 5%)", ["testing = staggered", "beta_d"]),
        (
            "A: (mission = 9 y)\nX = 1oo2(A, B, renewal = staggered, beta_r = 5%)",
            ["renewal = staggered", "beta_r", "mission without residual failures"],
        ),
        (f"X = 1oo2(A, B, beta = 5%, {LINK})", ["causes = linked"]),
        (f"A: (test_offset = 0, mission = 9 y, renewal_time = 1 h)\nX = 1oo2(A, B, {LINK})", []),
        ("A: (test_offset = 1 h)\nX = series(A)", ["test_offset"]),
    ],
)
def test_the_inputs_that_groot_does_not_use(text, unused):
    warnings = evaluate(f"{text}\nT = series(X, K)", "groot").warnings
    assert [name for warning in warnings if warning.code == "not_used" for name in warning.subjects] == unused


class Recording(Algebra):
    """Floats, with the orders and the equalities on which a formula would rest."""

    symbolic = True

    def __init__(self):
        self.relations = set()

    def assume_ordered(self, lower, higher):
        self.relations.add(f"{lower:.4g} <= {higher:.4g}")

    def assume_equal(self, one, other):
        self.relations.add(f"{one:.4g} = {other:.4g}")


@cases(
    {
        "the rank of each member": (
            "t6a",
            CONSTANT + "T = 2oo3(C, A, B, beta = 10%)",
            "0.0001 <= 0.0002, 0.0002 <= 0.0004",
        ),
        "the layers": (
            "t6a",
            CONSTANT
            + "E: (probability = 1e-3)\nT = 1oo5(A, B, C, E, F)\nF: (probability = 0.1)\nbeta(A, B, C, E) = 10%",
            "0.0001 = 0.0001, 0.0001 <= 0.0002, 0.0002 <= 0.0004",
        ),
        "the weakest link": (
            "t6a",
            CONSTANT + f"E: (probability = 0.1)\nT = 1oo2(2oo4(D, A, C, B, {LINK}), E, beta = 10%, {LINK})",
            "0.001 <= 0.004, 0.002 <= 0.004, 0.002 <= 0.008, 1.2e-07 <= 0.0003, 1.2e-07 <= 0.01",
        ),
        "the ratio of two intervals": ("t6a", "A: (proof_test = 2 y)\nT = 1oo2(A, B)", "1.752e+04 = 1.752e+04"),
        "one cycle": ("t6a", "A: (proof_test = 12 months)\nT = 1oo2(A, B)", "8760 = 8760"),
        "an offset": ("t6a", "A: (test_offset = 100 h)\nT = series(A)", "100 = 100"),
        "strokes within proof tests": ("t6a", f"A, B: ({STROKED})\nT = 1oo2(A, B)", "2190 <= 8760"),
        "proof tests within a mission": ("t6a", f"A, B: ({WORN})\nT = 1oo2(A, B)", "8760 <= 8.76e+04"),
        "strokes that do not divide their interval": (
            "t6a",
            "A: (pst = 5 months, pst_coverage = 100%)\n"
            "B: (lambda_du = 0, lambda_dr = 1e-6/h, mission = 2 y)\nT = 1oo2(A, B)",
            "8760 = 8760, 1.752e+04 = 1.752e+04",
        ),
        "an offset of a staggered channel": (
            "t6a",
            "B: (test_offset = 100 h)\nT = 1oo2(A, B, testing = staggered)",
            "100 = 100, 8760 = 8760",
        ),
        "channels in rotation": (
            "t6a",
            f"A, B: ({STROKED})\nT = 1oo2(A, B, testing = staggered)",
            "0.5 = 0.5, 1e-06 = 1e-06, 2190 = 2190, 8760 = 8760",
        ),
        "like channels": ("iec", "T = 1oo2(A, B)", "0 = 0, 0.00438 = 0.00438, 1e-06 = 1e-06"),
        "the order of betas": (
            "groot",
            "T = 1oo3(A, B, C)\nbeta(A, C) = 5%\nbeta(A, B) = 10%\nbeta(B, C) = 20%",
            "0.05 <= 0.1, 0.1 <= 0.2",
        ),
        "a chain without a choice": ("groot", "T = 1oo3(A, B, C)\nbeta(A, B) = 10%\nbeta(B, C) = 20%", ""),
    }
)
def test_the_relations_that_a_formula_rests_on(case):
    method, text, relations = case
    scope, algebra = rbd.parse(DATA + text).scope(), Recording()
    assert derive(scope, method, algebra).pfd["T"] == close(derive(scope, method, FLOATS).pfd["T"])
    assert algebra.relations == set(filter(None, relations.split(", ")))


@pytest.mark.parametrize("k", range(1, 7))
def test_the_sum_of_all_products(k):
    values = [2, 3, 3, 5, 3, 7]
    assert symmetric_sum(values, k, FLOATS) == close(sum(map(math.prod, itertools.combinations(values, k))))


def test_polynomials():
    x, y = variable(0), variable(3)
    one, other = Polynomial({x: 2, y: 3}), Polynomial({x: 2, y: -3})
    assert (one * other).terms == {2 * x: 4, 2 * y: -9}
    assert (one + other).terms == (Polynomial({x: 2}) * 2).terms == {x: 4}
    assert (one == Polynomial({y: 3, x: 2}), one == other, one == one.terms) == (True, False, False)
    assert (degree_of(2 * x + y), list(powers_of(2 * x + y))) == (3, [(0, 2), (3, 1)])


def test_the_paper_s_factor_for_a_cycle_within_a_longer_one():
    """T6A043, section 8.4: 1 + P1/Z + P2/Z², where P2 counts only if both exponents are at least 2."""
    assert nested_factor(1, 2, 0.1, FLOATS) == close(1 + 0.5 * 0.1)
    assert nested_factor(2, 3, 0.1, FLOATS) == close(1 + 0.1 + (-0.0004847 * 4 + 0.01047 * 2 - 0.01054) * 12 * 0.01)


@pytest.mark.parametrize("as_fraction", [False, True])
def test_the_mean_product_of_sawtooths(as_fraction):
    def tooth(period, shift=0, **more):
        return Sawtooth(Fraction(period), Fraction(shift), **more)

    assert product_mean(((tooth(1), 1), (tooth(1, "1/2"), 1)), as_fraction) == close(5 / 6)
    assert product_mean(((tooth(2, spread=2), 2), (tooth(1), 1)), as_fraction) == close(7 / 6)
    assert product_mean(((tooth(2, within=(Fraction(3),)), 1), (tooth(3), 1)), as_fraction) == close(8 / 9)
    assert product_mean(((tooth(100_003), 2), (tooth(100_019), 3)), as_fraction) == close(4 / 3 * 2)


def test_the_stand_ins_for_expressions_follow_the_rules_of_arithmetic():
    algebra = formula_size._Counting(id)
    values = [Value("beta", number) for number in (2.0, 5.0, 0.0)]
    a, b, zero = map(algebra.value, values)
    assert (zero, algebra.value(None, 3), a == algebra.value(values[0]), a == b) == (0, 3, True, False)
    for one, other, size in [
        (a + b, algebra.total([b, 1, a, -1]), 7),
        ((a - b) * (a + b), a**2 - b * b, -21),
        (1 - a / b, (b - a) * (1 / b), 0.6),
        (3 / a, algebra.ratio(6, 4) * (2 / a), 1.5),
        (algebra.lowest([b, a, b], 2), b + a, 7),
    ]:
        assert not one - other
        assert [algebra.estimate(one), algebra.estimate(other)] == close([size, size])
    assert algebra.estimate(10**400) == math.inf


def test_each_different_partial_result_counts_once_against_the_limit(monkeypatch):
    monkeypatch.setattr(rbd.limits, "FORMULA_TERMS", 2)
    algebra, value = formula_size._Counting(id), Value("beta", 2.0)
    a = algebra.value(value)
    for number in (a, a - a, a / a, 7, algebra.step(None, "", a, 1), a * a, a * a, a + 2):
        algebra.term(number)
    with pytest.raises(rbd.LimitError):
        algebra.term(a + 3)


def test_the_approximation_for_stroke_tests_holds_below_a_fiftieth():
    assert [borcsok.approximation_holds(100, hours) for hours in (5000, 5001)] == [False, True]


SLOW = "lambda_du = 0, lambda_dr = 1e-12/h, mission"
CLASSES = "lambda_dd = 1e-10/h, mttr = 50 h, mrt = 0"


@cases(
    {
        "an offset and staggering add": "B: (test_offset = 11 months)\nT = 1oo3(A, B, C, testing = staggered)",
        "tests within a mission": f"B: ({SLOW} = 3 y)\nA: (mission = 3 y)\nT = 1oo2(A, B)",
        "strokes within the tests": f"A: ({STROKED})\nT = 1oo2(A, B)",
        "shifted strokes": f"A: ({STROKED}, test_offset = 4 months)\nT = 1oo2(A, B)",
        "tests cut the strokes short": (
            "A: (pst = 5 months, pst_coverage = 50%, test_offset = 1 months)\nT = 1oo2(A, B)"
        ),
        "staggered strokes out of step": (
            "A, B: (pst = 4 months, pst_coverage = 90%)\nT = 1oo2(A, B, testing = staggered)"
        ),
        "staggered channels of two intervals": (
            "A, C: (proof_test = 2 y)\nT = 1oo2(series(A, B), series(C, D), testing = staggered)"
        ),
        "a staggered vote within a product": "T = 1oo2(2oo3(A, B, C, testing = staggered), D)",
        "a staggered vote over a vote": "T = 1oo2(A, 1oo2(B, C), testing = staggered)",
        "many terms": (
            "A: (proof_test = 2 y)\nB: (proof_test = 4 y)\nC: (proof_test = 6 months)\n"
            "D: (lambda_du = 1e-15/h, p_tif = 1e-9)\nT = 1oo2(3oo5(A, B, C, D, E), 3oo4(F, G, H, K))\n"
            "F: (proof_test = 4 y)\nG: (test_offset = 1 months)"
        ),
        "a common cause within a channel": (
            f"A, B, C, D: ({CLASSES})\n"
            "T = 1oo2(series(series(A, B), K), series(series(C, D), L), beta = 10%, beta_d = 50%)\n"
            "beta(A, B) = 40%\nbeta(C, D) = 40%"
        ),
        "a series of a channel and a vote": (
            f"A, B: ({CLASSES})\nT = 1oo2(series(A, 2oo2(C, D)), series(B, 2oo2(E, F)), beta = 10%, beta_d = 50%)"
        ),
        "a linked mesh": BRIDGE + "A: (lambda_du = 5e-12/h)\nT = isolate(s, t, beta = 10%)",
    }
)
def test_t6a_is_the_limit_of_exact_for_small_rates(case):
    model = rbd.parse(f"default(lambda_du = 1e-12/h, proof_test = 1 y)\n{case}")
    assert rbd.evaluate(model, "t6a").pfd_avg == close(rbd.evaluate(model).pfd_avg, 1e-5)
