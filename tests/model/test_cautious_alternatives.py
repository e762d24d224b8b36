"""When a function makes each assumption, and exactly what its cautious alternative changes (docs/verification.md)."""

import pytest

import rbd
from rbd.model.assumptions import ASSUMPTIONS, cautious_variants
from rbd.model.assumptions.assumption import Context
from rbd.model.assumptions.calendar import in_step
from rbd.model.assumptions.layers import OF_LAYERS
from rbd.model.model import PlantFacts
from rbd.model.scenarios import layers_in_parallel, shared_tags
from rbd.model.variants import edited
from tests.support.models import cases, stated

YEAR = 8760
DATA = "default(lambda_du = 100 FIT, proof_test = 1 y, mttr = 8 h)\n"
BRIDGE = "pipe s -- a: A\npipe s -- b: B\npipe a -- b: C\npipe a -- t: D\npipe b -- t: E\n"
LINKED = {"causes": "linked"}


def linear_pfd(components):
    return sum(
        sum(map(item.number, ["pfd", "probability", "p_tif"])) + item.number("lambda_du") * item.proof_interval / 2
        for item in components
    )


def function(text, high_demand=False, has_confidence=False):
    model = rbd.parse(DATA + text)
    scope = layers_in_parallel(model, model.scenarios["H"][0]) if model.hazards else model.scope("T")
    return scope, Context(model.facts, high_demand, has_confidence, linear_pfd)


def check(assumption, case, **options):
    """A case has a model, the subjects, and the changes. A value of None is taken away.

    The key ``beta(...)`` has the statements of the alternative, if they differ.
    """
    text, subjects, expected = case
    scope, context = function(text, **options)
    found = assumption.subjects(scope, context)
    assert sorted(found) == subjects.split()
    variant = edited(scope, assumption.alternative(scope, context, found)) if found else scope
    changes = {}
    for key in scope.order:
        old, new = stated(scope.nodes[key]), stated(variant.nodes[key])
        if old != new:
            changes[key] = {name: new.get(name) for name in old | new if old.get(name) != new.get(name)}
    old, new = (
        {" ".join(cause.members): round(cause.shares[0], 9) for cause in item.statements} for item in (scope, variant)
    )
    assert changes | ({} if old == new else {"beta(...)": new}) == expected


def each(keys, **values):
    return dict.fromkeys(keys.split(), values)


BETA = "default(beta = 5%)\n"
PAIRS = BETA + "X = 1oo2(A, B{})\nY = 1oo2(C, D{})\nT = 1oo2(X, Y{})\n"
SUMS = "X = 2oo2(A, B{})\nY = series(C, D)\nT = 1oo2(X, Y, beta = 5%{})\n"
LINK = ", causes = linked"


@cases(
    {
        "a vote over channels": (BETA + "T = 1oo2(series(A, B), C)", "", {}),
        "nested votes": (PAIRS.format("", "", ""), "T", each("X Y T", **LINKED)),
        "nested votes without a beta": ("T = 1oo2(1oo2(A, B), C)", "", {}),
        "all are linked": (PAIRS.format(LINK, LINK, LINK), "", {}),
        "an independent vote under a linked vote": (PAIRS.format("", LINK, LINK), "X", each("X", **LINKED)),
        "a series between them": (BETA + f"X = 1oo2(A, B)\nT = 1oo2(series(X, K), C{LINK})", "X", each("X", **LINKED)),
        "one linked holder is enough": (
            BETA + f"X = 1oo2(A, B)\nT = series(X, 1oo2(X, C{LINK}))",
            "X",
            each("X", **LINKED),
        ),
        "a linked vote beside it": (BETA + f"T = series(1oo2(A, B), 1oo2(C, D{LINK}))", "", {}),
        "a linked sum above it": (BETA + f"T = 2oo2(1oo2(A, B), C{LINK})", "", {}),
        "a linked vote without a beta above it": (f"T = 1oo2(1oo2(A, B, beta = 5%), C{LINK})", "", {}),
        "a beta on an NooN": (BETA + "T = 2oo2(A, 1oo2(B, C))", "T", each("T T#1", **LINKED)),
        "a beta on an NooN of channels": (
            BETA + "X = 2oo2(A, B)\nT = series(X, 1oo2(C, D))",
            "X",
            each("X T#1", **LINKED),
        ),
        "a vote over a plain sum": (SUMS.format("", ""), "", {}),
        "a vote over a linked sum": (SUMS.format(", beta = 5%" + LINK, ""), "", {}),
        "a sum hides the classes": (SUMS.format("", ", beta_d = 1%") + "U = series(T)", "T", each("X T", **LINKED)),
        "one vote with classes is enough": (
            "X = 2oo2(A, B)\nY = 1oo2(X, C, beta = 5%, beta_d = 1%)\nT = series(Y, 1oo2(D, E, beta = 5%))",
            "Y",
            each("X Y T#1", **LINKED),
        ),
        "a sum of votes": (
            "X = 2oo2(1oo2(A, B, causes = linked), K)\nT = 1oo2(X, C, beta = 5%)",
            "T",
            each("X T", **LINKED),
        ),
        "an independent mesh": (
            BRIDGE + "T = isolate(s, t, beta = 5%, causes = independent)",
            "T",
            each("T", **LINKED),
        ),
        "a chain of statements": ("T = 1oo3(A, B, C)\nbeta(A, B) = 5%\nbeta(B, C) = 4%", "T", each("T", **LINKED)),
        "one statement over tags": ("T = 2oo3(A, B, C)\nbeta(A, B) = 5%", "", {}),
        "a statement over votes": (
            f"X = 1oo2(A, B{LINK})\nY = 1oo2(C, D{LINK})\nT = 2oo3(X, Y, E)\nbeta(X, Y) = 5%",
            "T",
            each("T", **LINKED),
        ),
        "members in one channel": (
            "T = 1oo2(series(A, B), C, causes = linked)\nbeta(A, B) = 5%",
            "A B",
            {"beta(...)": {}},
        ),
        "a member that fails the function": (
            f"T = series(A, 1oo3(B, C, D{LINK}))\nbeta(A, B, C) = 5%\nbeta(D, K) = 4%",
            "A",
            {"beta(...)": {"B C": 0.05, "D K": 0.04}},
        ),
        "one member in the function": (
            "T = series(A, B)\nbeta(A, K) = 5%\nU = 1oo2(B, C)\nbeta(B, C) = 1%\nV = series(K, 1oo2(A, series(L, M)))",
            "",
            {},
        ),
        "the statement of a linked NooN": (f"T = 2oo2(A, B{LINK})\nbeta(A, B) = 5%", "", {}),
    }
)
def test_betas(case):
    check(ASSUMPTIONS["betas"], case)


TEN = {"beta": 0.1, **LINKED}
UNLIKE = "B: (lambda_du = 400 FIT)\n"


@cases(
    {
        "no beta": ("T = 1oo2(A, B)", "T", {"T": TEN}),
        "an NooN": ("T = 2oo2(A, B)", "", {}),
        "a beta_d alone": ("T = 1oo2(A, B, beta_d = 3%)", "T", {"T": TEN}),
        "a beta_d of 0": ("T = 1oo2(A, B, beta = 5%, beta_d = 0, beta_r = 1%)", "T", {"T": {"beta_d": None}}),
        "unlike channels": (UNLIKE + "T = 1oo2(A, B)", "T", {"T": {"beta": 0.2, **LINKED}}),
        "at most 100%": ("B: (lambda_du = 90000 FIT)\nT = 1oo2(A, B)", "T", {"T": {"beta": 1, **LINKED}}),
        "the factor is at least 1": (
            "C: (lambda_du = 800 FIT, proof_test = 1 months)\nT = 2oo3(A, B, C)",
            "T",
            {"T": TEN},
        ),
        "a mesh takes no factor": (UNLIKE + BRIDGE + "T = isolate(s, t)", "T", {"T": {"beta": 0.1}}),
        "a vote among the children": (
            UNLIKE + "X = 1oo2(A, K, beta = 5%)\nT = 1oo2(X, B)",
            "T",
            {"T": TEN, "X": LINKED},
        ),
        "the votes above are linked": (
            "X = 1oo2(A, B)\nY = 1oo2(X, C, beta = 5%)\nT = series(Y, 1oo2(D, E, beta = 5%))",
            "X",
            {"X": TEN, "Y": LINKED},
        ),
        "statements join all": ("T = 1oo3(A, B, C)\nbeta(A, B) = 5%\nbeta(B, C) = 5%", "", {}),
        "statements join two groups": ("T = 1oo4(A, B, C, D)\nbeta(A, B) = 5%\nbeta(C, D) = 5%", "T", {"T": TEN}),
        "a part has one partner outside": (
            "B: (lambda_du = 200 FIT)\nT = series(1oo2(series(A, K), B), L)\nbeta(A, B) = 5%\nbeta(K, L) = 5%",
            "T#1",
            {"T#1": TEN},
        ),
    }
)
def test_no_cause(case):
    check(ASSUMPTIONS["no_cause"], case)


MIXED = "A: (pfd = 0.001)\nB: (probability = 0.001, sc = 2)\nT = 1oo2(A, B, beta = 5%)"


@cases(
    {
        "the geometric mean over the lowest": (
            UNLIKE + "T = 1oo2(A, B, beta = 5%, beta_d = 60%)",
            "T",
            {"T": {"beta": 0.1, "beta_d": 1}},
        ),
        "a small difference": ("B: (lambda_du = 121 FIT)\nT = 1oo2(A, B, beta = 10%)", "T", {"T": {"beta": 0.11}}),
        "the second lowest decides a 2oo3": (
            "C: (lambda_du = 800 FIT)\nT = 2oo3(A, B, C, beta = 5%)",
            "T",
            {"T": {"beta": 0.1}},
        ),
        "never below 1": ("A: (lambda_du = 10 FIT)\nT = 2oo3(A, B, C, beta = 5%)", "", {}),
        "like devices on other intervals": ("B: (proof_test = 4 y)\nT = 1oo2(A, B, beta = 5%)", "", {}),
        "unlike devices with one figure": (
            "B: (lambda_du = 400 FIT, proof_test = 3 months)\nT = 1oo2(A, B, beta = 5%)",
            "",
            {},
        ),
        "the lesser ratio": (
            "B: (lambda_du = 400 FIT, proof_test = 4 y)\nT = 1oo2(A, B, beta = 5%)",
            "T",
            {"T": {"beta": 0.1}},
        ),
        "the figures alone": (
            "A: (pfd = 0.001)\nB: (pfd = 0.009)\nT = 1oo2(A, B, beta = 5%)",
            "T",
            {"T": {"beta": 0.15}},
        ),
        "a channel without a rate": (
            "A: (lambda_du = 0, p_tif = 1.752e-3)\nT = 1oo2(A, B, beta = 5%)",
            "T",
            {"T": {"beta": 0.1}},
        ),
        "a channel that never fails": ("A: (lambda_du = 0)\nT = 1oo2(A, B, beta = 5%)", "", {}),
        "100% after the factor": (
            "C: (lambda_du = 800 FIT)\nT = 2oo3(A, B, C, beta = 30%, beta_factor = pds)",
            "T",
            {"T": {"beta": 0.5}},
        ),
        "100% before the factor": (
            "B, C: (lambda_du = 800 FIT)\nT = 1oo3(A, B, C, beta = 30%, beta_factor = pds)",
            "T",
            {"T": {"beta": 1}},
        ),
        "no beta, an NooN, a mesh, or votes": (
            UNLIKE
            + BRIDGE
            + "T = series(1oo2(B, K), 2oo2(B, L, beta = 5%), isolate(s, t, beta = 5%), 1oo2(1oo2(M, N), P, "
            "beta = 5%))\nP: (pfd = 0.1)",
            "",
            {},
        ),
        "a statement": (
            UNLIKE + "T = 2oo3(A, B, C)\nbeta(A, B) = 5%\nbeta(A, C) = 4%",
            "T",
            {"beta(...)": {"A B": 0.1, "A C": 0.04}},
        ),
        "a statement in a 1oo3": (
            "B: (lambda_du = 121 FIT)\nT = 1oo3(A, B, C)\nbeta(A, B) = 95%",
            "T",
            {"beta(...)": {"A B": 1}},
        ),
        "a small rise of a statement": (
            "B: (lambda_du = 121 FIT)\nT = 1oo2(series(A, K), B)\nbeta(A, B) = 10%",
            "T",
            {"beta(...)": {"A B": 0.11}},
        ),
        "a statement within one channel": (UNLIKE + "T = 1oo2(series(A, B), C)\nbeta(A, B) = 5%", "", {}),
        "the vote's own statement": (UNLIKE + "T = 1oo2(A, B)\nbeta(A, B) = 5%", "T", {"T": {"beta": 0.1}}),
        "mixed data become constant": (MIXED, "T", {"A": {"pfd": None, "proof_test": None, "probability": 0.001}}),
    }
)
def test_unlike(case):
    check(ASSUMPTIONS["unlike"], case)


def test_a_pfh_does_not_compare_the_shapes_of_curves():
    check(ASSUMPTIONS["unlike"], (MIXED, "", {}), high_demand=True)
    one_pfd = "K: (pfd = 1.314e-3)\nT = 1oo2(series(A, K), B, beta = 5%)"
    check(ASSUMPTIONS["unlike"], (one_pfd, "T", {"T": {"beta": 0.1}}), high_demand=True)


def test_the_factor_for_unlike_channels_counts_once_among_all_the_alternatives():
    variants = cautious_variants(*function(UNLIKE + "A: (test_offset = 1 months)\nT = 1oo2(A, B)"))
    assert list(variants) == ["calendar", "no_cause", "all"]
    assert stated(variants["all"].nodes["T"]) == {"beta": 0.2, "testing": "sequential", **LINKED}
    assert list(cautious_variants(*function("T = 1oo2(A, B)"))) == ["no_cause"]


IN_TURN = {"testing": "sequential"}
OFFSET = "(test_offset = 1 months)\n"
NO_OFFSET = {"test_offset": None}


@cases(
    {
        "staggered tests": ("T = 1oo2(A, B, testing = staggered)", "T", {"T": IN_TURN}),
        "nothing is tested": (
            "A, B: (probability = 0.1)\nT = 1oo2(A, B, testing = staggered, renewal = staggered)",
            "",
            {},
        ),
        "staggered renewals": (
            "A: (mission = 9 y)\nT = 1oo2(A, B, renewal = staggered)",
            "T",
            {"T": {"renewal": "synchronised"}},
        ),
        "an offset": (f"A: {OFFSET}T = 1oo2(A, B)", "A T", {"T": IN_TURN, "A": NO_OFFSET}),
        "one offset for all": (f"A, B: {OFFSET}T = 1oo2(A, B)", "", {}),
        "an offset against the renewals": (
            "A, B: (test_offset = 1 months, mission = 9 y)\nT = 1oo2(A, B)",
            "A B",
            each("A B", **NO_OFFSET),
        ),
        "an offset outside the vote": (
            f"K: {OFFSET}C: (probability = 0.1)\nT = series(K, 1oo3(A, B, C))",
            "K",
            {"K": NO_OFFSET},
        ),
        "intervals that drift": (
            "A: (proof_test = 5 y)\nB: (proof_test = 2 y)\nT = 1oo3(A, B, C)",
            "B C",
            {"B": {"proof_test": 2.5 * YEAR}, "C": {"proof_test": 1.25 * YEAR}},
        ),
        "intervals in step": ("A: (proof_test = 3 y)\nT = 1oo2(A, B)", "", {}),
        "intervals in series": ("A: (proof_test = 18 months)\nT = 2oo2(A, B)", "", {}),
        "like channels": ("A, C: (proof_test = 18 months)\nT = 1oo2(series(A, B), series(C, D))", "", {}),
        "the worst parts differ": (
            "A, C: (proof_test = 18 months)\nD: (lambda_du = 160 FIT)\nT = 1oo2(series(A, B), series(C, D))",
            "B D",
            each("B D", proof_test=1.5 * YEAR),
        ),
        "the worst parts are alike": (
            "A, C: (proof_test = 18 months)\nD: (lambda_du = 140 FIT)\nB: (pfd = 6e-4)\n"
            "T = 1oo2(series(A, B), series(C, D))",
            "",
            {},
        ),
        "a pfd is the worst part": (
            "A, C: (proof_test = 18 months)\nB: (pfd = 7e-4)\nT = 1oo2(series(A, B), series(C, D))",
            "B D",
            each("B D", proof_test=1.5 * YEAR),
        ),
        "the lightest parts do not count": (
            "A, C: (proof_test = 18 months)\nK: (lambda_du = 1 FIT, proof_test = 18 months)\n"
            "T = 1oo2(series(A, B, K), series(C, D))",
            "",
            {},
        ),
        "a rise calls for another": (
            "A: (proof_test = 18 months)\nT = series(1oo2(B, C), 1oo2(A, B))\nC: (proof_test = 4 months)",
            "B C",
            {"B": {"proof_test": 1.5 * YEAR}, "C": {"proof_test": 4.5 * 730}},
        ),
        "a device that no test helps": (
            "A: (lambda_du = 0, lambda_dd = 9 FIT, proof_test = 18 months)\nT = 1oo2(A, B)",
            "",
            {},
        ),
        "strokes and missions": (
            "A: (pst = 3 months, pst_coverage = 50%, mission = 15 y)\n"
            "B: (pst = 2 months, pst_coverage = 50%, mission = 10 y)\nT = 1oo2(A, B)",
            "B",
            {"B": {"pst": 2190, "mission": 15 * YEAR}},
        ),
    }
)
def test_calendar(case):
    check(ASSUMPTIONS["calendar"], case)


def test_the_year_of_a_pfd_without_an_interval_earns_no_credit():
    model = rbd.parse("A: (pfd = 0.01)\nB: (pfd = 0.01, proof_test = 2 y)\nT = 1oo2(A, B, beta = 5%)")
    variant = cautious_variants(model.scope(), Context(model.facts, False, False, linear_pfd))["calendar"]
    assert [item.proof_interval for item in variant.components] == [2 * YEAR, 2 * YEAR]


def test_intervals_in_step_divide_each_other():
    assert in_step([7, 3, 1, 3]) == {7: 7, 3: 3.5, 1: 3.5 / 3}


def bypassed(**tags):
    return "".join(f"{tag}: (test_duration = {text})\n" for tag, text in tags.items())


TWO = "T = series(A, B)"
FOUR = bypassed(A="4 h", B="4 h", C="4 h", D="3 h")


@cases(
    {
        "each waits for the one before": (
            bypassed(A="4 h", B="3 h", C="2 h") + "T = series(A, B, K, C)",
            "A B C",
            {"B": {"test_offset": 3}, "C": {"test_offset": 5}},
        ),
        "one subsystem": (bypassed(A="4 h") + TWO, "", {}),
        "one test_group": (bypassed(A="4 h, test_group = G", B="3 h, test_group = g") + TWO, "", {}),
        "two groups in a subsystem": (
            bypassed(A="4 h, test_group = G", B="4 h, test_group = G", C="4 h, test_group = F")
            + "X = series(B, C)\nT = series(A, X)",
            "A X",
            each("B C", test_offset=4),
        ),
        "the later one begins at the end": (bypassed(A="4 h", B="3 h, test_offset = 3 h") + TWO, "", {}),
        "the later one begins before the end": (
            bypassed(A="1 h", B="3 h, test_offset = 2 h") + TWO,
            "A B",
            {"B": {"test_offset": 5}},
        ),
        "the first begins at the end": (bypassed(A="4 h, test_offset = 5 h", B="9 h, test_offset = 1 h") + TWO, "", {}),
        "the first begins before the end": (
            bypassed(A="4 h, test_offset = 4 h", B="1 h, test_offset = 1 h") + TWO,
            "A B",
            {"B": {"test_offset": 2}},
        ),
        "intervals that meet": (
            bypassed(A="4 h, proof_test = 8 months", B="3 h, test_offset = 4 months") + TWO,
            "A B",
            {"B": {"test_offset": 2923}},
        ),
        "intervals that never meet": (
            bypassed(A="4 h, proof_test = 8 months", B="3 h, test_offset = 2 months") + TWO,
            "",
            {},
        ),
        "two of three meet": (
            bypassed(A="4 h", B="3 h", C="2 h, test_offset = 99 h") + "T = series(A, B, C)",
            "A B C",
            {"B": {"test_offset": 3}, "C": {"test_offset": 104}},
        ),
        "a vote is bypassed as a whole": (FOUR + "X = 1oo2(C, D)\nT = series(A, X)", "A X", each("C D", test_offset=4)),
        "one channel of a vote": (FOUR + "T = series(A, 1oo2(C, K))", "", {}),
        "a vote takes turns": (FOUR + "T = series(A, 1oo2(C, D, testing = sequential))", "", {}),
        "an NooN takes turns": (
            FOUR + "X = 2oo2(C, D, testing = sequential)\nT = series(A, X)",
            "A X",
            each("C D", test_offset=7),
        ),
        "turns move a bypass": (
            bypassed(A="4 h, test_offset = 99 h", C="4 h") + "X = 2oo2(C, K, testing = sequential)\nT = series(A, X)",
            "A X",
            each("C K", test_offset=4),
        ),
        "the longest of one role": (
            bypassed(A="1 h", B="4 h, role = sensor", C="3 h, role = sensor") + "T = series(A, B, C)",
            "A B C",
            each("B C", test_offset=4),
        ),
        "shared and untested tags stay": (
            FOUR + "K: (probability = 0.1)\nX = series(A, D, K)\nT = series(A, X)",
            "A X",
            {"D": {"test_offset": 4}},
        ),
        "one valve of a mesh": (
            bypassed(K="4 h", A="3 h") + BRIDGE + "X = isolate(s, t)\nT = series(X, K)",
            "K X",
            {"K": {"test_offset": 4}},
        ),
    }
)
def test_bypass(case):
    check(ASSUMPTIONS["bypass"], case)


PARTIAL = "K: (proof_coverage = {}, mission = 9 y)\nL: (proof_coverage = 95%, mission = 8 y)\nU = series(K, L)\n"
STROKES = "default(pst = 1 months, pst_coverage = 50%)\n"
NO_STROKES = {"pst": None, "pst_coverage": None}
TOTAL = "A: (lambda_d = 100 FIT)\nB: (lambda_d = 200 FIT)\n"
FIELD = "failures = 1, service_time = 1e6 h"


@cases(
    {
        "the textbook": ("coverage", TWO, "", {}),
        "a mission": ("coverage", "A: (mission = 9 y)\n" + TWO, "A", {"A": {"proof_coverage": 0.7}}),
        "a coverage elsewhere": (
            "coverage",
            PARTIAL.format("90%") + "B: (proof_test = 10 y)\n" + TWO,
            "A B",
            {"A": {"proof_coverage": 0.7, "mission": 9 * YEAR}, "B": {"proof_coverage": 0.7, "mission": 10 * YEAR}},
        ),
        "the lowest, or the stroke test's": (
            "coverage",
            PARTIAL.format("40%")
            + "A: (mission = 5 y)\nB: (mission = 5 y, pst = 1 months, pst_coverage = 50%)\n"
            + TWO,
            "A B",
            {"A": {"proof_coverage": 0.4}, "B": {"proof_coverage": 0.5}},
        ),
        "nothing is left open": (
            "coverage",
            PARTIAL.format("40%") + "A: (pfd = 0.1)\nB: (lambda_du = 0)\nC: (lambda_dr = 0)\nT = series(A, B, C, K)",
            "",
            {},
        ),
        "no mission anywhere": (
            "coverage",
            "K: (lambda_du = 0, proof_coverage = 90%)\nT = series(A, K)",
            "A",
            {"A": {"proof_coverage": 0.7, "mission": 25 * YEAR}},
        ),
        "a stroke test": ("defaults", STROKES + UNLIKE + TWO, "A B", each("A B", **NO_STROKES)),
        "only its coverage": (
            "defaults",
            "default(pst_coverage = 50%)\n" + UNLIKE + TWO + "\nset T(pst = 1 months)",
            "A B",
            each("A B", **NO_STROKES),
        ),
        "like devices": ("defaults", STROKES + TWO, "", {}),
        "a dc": ("defaults", "default(dc = 50%)\n" + TOTAL + TWO, "A B", each("A B", dc=None)),
        "a dc of 0": ("defaults", "default(dc = 0)\n" + TOTAL + TWO, "", {}),
        "a dc that is set": (
            "defaults",
            "default(dc = 50%)\nK: (lambda_d = 9 FIT)\nU = series(K)\n" + TOTAL + TWO + "\nset T(dc = 60%)",
            "",
            {},
        ),
        "worse experience": (
            "field_data",
            f"A: (lambda_d = 400 FIT, dc = 50%, {FIELD})\n" + TWO,
            "A",
            {"A": {"lambda_d": None, "dc": None, "lambda_dd": 2e-7}},
        ),
        "the same experience": ("field_data", f"A: (lambda_du = 1e-6/h, {FIELD})\nB: ({FIELD})\n" + TWO, "", {}),
        "a low rate": (
            "low_rate",
            'A: (lambda_d = 200 FIT, dc = 50%, lambda_dr = 50 FIT, mission = 9 y, kind = "ball valve")\n' + TWO,
            "A",
            {"A": {"lambda_d": None, "dc": None, "lambda_dd": 1e-7, "lambda_du": 2.5e-7}},
        ),
        "a credible rate, and a pfd": (
            "low_rate",
            'A: (lambda_du = 300 FIT, kind = "ball valve")\nB: (pfd = 1e-9, kind = "ball valve")\n' + TWO,
            "",
            {},
        ),
        "no spread": (
            "spread",
            f"A: (error_factor = 2)\nB: ({FIELD})\nT = series(A, B, C)",
            "C",
            {"C": {"error_factor": 3}},
        ),
    }
)
def test_the_values_of_components(case):
    check(ASSUMPTIONS[case[0]], case[1:], has_confidence=True)


def layers(names):
    return f"\nhazard H(tolerable = 1e-5/y)\nscenario S(hazard = H, frequency = 0.1/y, layers = [{names}])"


APART = "X = series(A)\nY = series(B)\n"


@cases(
    {
        "like devices in two layers": (APART + layers("X, Y"), "A B", {"beta(...)": {"A B": 0.1}}),
        "unlike devices": (UNLIKE + APART + layers("X, Y"), "", {}),
        "fixed credits": ("A, B: (probability = 0.1)\n" + APART + layers("X, Y"), "", {}),
        "a statement joins them": (APART + "beta(A, B) = 1%" + layers("X, Y"), "", {}),
        "one layer holds both": ("X = series(A, B)\nY = series(B)" + layers("X, Y"), "", {}),
        "a tag of both layers has no stranger": (
            "X = series(A, C)\nY = series(B, C)" + layers("X, Y"),
            "A B",
            {"beta(...)": {"A B": 0.1}},
        ),
        "a layer joins one, and a statement the other": (
            "X = series(A, C)\nY = series(B)\nbeta(A, B) = 1%" + layers("X, Y"),
            "B C",
            {"beta(...)": {"A B": 0.01, "C B": 0.1}},
        ),
        "a statement leaves one out": (
            APART + "Z = series(C)\nbeta(A, B) = 1%" + layers("X, Y, Z"),
            "A B C",
            {"beta(...)": {"A B": 0.01, "A B C": 0.1}},
        ),
        "the betas stay within 100%": (
            "X = 1oo2(A, C, beta = 1%, beta_d = 96%)\nY = series(B)" + layers("X, Y"),
            "A B C",
            {"beta(...)": {"A C B": 0.04}},
        ),
        "the betas are at 100%": (
            "X = 1oo2(A, C, beta = 100%)\nY = series(B)" + layers("X, Y"),
            "A B C",
            {"beta(...)": {"A C B": 0}},
        ),
        "a vote in the only layer": ("X = 1oo2(A, B)" + layers("X"), "X", {"X": TEN}),
    }
)
def test_no_cause_among_layers(case):
    check(OF_LAYERS["no_cause"], case)


def test_bypasses_are_kept_apart_within_each_layer():
    text = FOUR + "X = series(A, D)\nY = series(B)" + layers("X, Y")
    check(OF_LAYERS["bypass"], (text, "A D", {"D": {"test_offset": 3}}))


def test_a_tag_that_layers_share_stands_for_its_parts():
    text = "type U = series(P: (sc = 1), Q: (sc = 1))\nA: U\nIn = series(A, B)\nX = series(In, C)\nY = series(In, D)"
    assert shared_tags(function(text + layers("X, Y"))[0]) == ["A", "B"]


@pytest.mark.parametrize(
    ("name", "text", "line"),
    [
        ("no_cause", "X = series(B, C)\nT = 1oo2(A, X)", "beta(A, X) = ...%"),
        ("no_cause", "T = 1oo2(A, series(B, C))", "set T(beta = ...%)"),
        ("no_cause", "T = 1oo2(A, B, beta = 5%, beta_r = 0)", "set T(beta_r = ...%)"),
        ("no_cause", "pipe a -- b: A, B\npipe a -- b: C\nT = isolate(a, b)", "set T(beta = ...%)"),
        ("no_cause", APART + layers("X, Y"), "beta(A, B) = ...%"),
        ("no_cause", "X = 1oo2(A, series(B, C))" + layers("X"), "set X(beta = ...%)"),
        ("coverage", "A: (mission = 9 y)\n" + TWO, "set A(proof_coverage = ...%)"),
        ("coverage", PARTIAL.format("90%") + TWO, "set A(proof_coverage = ...%, mission = ... y)"),
        ("defaults", "default(dc = 50%)\n" + TOTAL + TWO, "default for sensors(dc = ...%)"),
        ("defaults", STROKES + UNLIKE + TWO, "default for final_elements(pst = ... months)"),
    ],
)
def test_a_remedy_states_what_is_missing(name, text, line):
    scope, context = function(text)
    assumption = (OF_LAYERS if "hazard" in text else ASSUMPTIONS)[name]
    assert assumption.remedy(scope, assumption.subjects(scope, context), str).partition("  ")[0] == line


def test_the_facts_of_two_plants_are_the_more_cautious_of_each():
    assert PlantFacts(0.5, 10, False).beside(PlantFacts(0.9, 20, True)) == (0.5, 20, True)
    assert rbd.parse(DATA + TWO).facts == (1, 0, False)
