"""Each assumption gives the figure of the model in which its cautious alternative is written out by hand."""

import random
import re

import pytest

import rbd
from rbd.model.assumptions import ASSUMPTIONS
from rbd.model.assumptions.calendar import in_step
from rbd.model.values.credible_rates import lowest_credible_rate
from tests.support import MODELS, close

YEARLY = "default(proof_test = 1 y, sc = 3)\n"
LIKE = YEARLY + "default(lambda_du = 2500 FIT)\n"


def claims(text):
    return rbd.evaluate(rbd.parse(text)).claims


def figure(text):
    return rbd.evaluate(rbd.parse(text)).pfd_avg


def verdict(text, block="Top"):
    return rbd.verify(rbd.parse(text), block=block)[0]


def changed(text, changes):
    for old, new in changes.items():
        assert old in text
        text = text.replace(old, new)
    return text


SEVERAL_COVERAGES = (
    YEARLY
    + """
A: (lambda_du = 900 FIT, proof_coverage = 90%, mission = 15 y)
B: (lambda_du = 900 FIT)
Top = series(A, B)"""
)

BY_HAND = [
    ("no_cause", LIKE + "Top = 1oo2(A, B)", {"B)": "B, beta = 10%)"}),
    ("no_cause", LIKE + "Top = 1oo2(A, B, beta = 0, beta_r = 0)", {"beta = 0, beta_r = 0": "beta = 10%"}),
    (
        "no_cause",
        LIKE + "Top = 1oo2(1oo2(A, B), C, beta = 5%)",
        {"B)": "B, beta = 10%, causes = linked)", "5%": "5%, causes = linked"},
    ),
    (
        "no_cause",
        LIKE + "Top = 1oo2(1oo2(A, B, beta = 5%), C)",
        {"5%": "5%, causes = linked", "C)": "C, beta = 10%, causes = linked)"},
    ),
    (
        "no_cause",
        LIKE + "default(lambda_dd = 9000 FIT, mttr = 72 h)\nTop = 1oo2(A, B, beta = 5%, beta_d = 0)",
        {", beta_d = 0": ""},
    ),
    ("no_cause", LIKE + "Top = 1oo2(series(P, A), series(Q, B))\nbeta(P, Q) = 5%", {"B))": "B), beta = 10%)"}),
    ("no_cause", LIKE + "Top = 1oo3(A, B, C)\nbeta(A, B) = 5%", {"C)\n": "C, beta = 10%, causes = linked)\n"}),
    ("betas", LIKE + "Top = series(A, B, C)\nbeta(A, B, C) = 10%", {"beta(A, B, C) = 10%": ""}),
    ("betas", LIKE + "Top = series(A, B, 1oo2(C, D))\nbeta(A, B, C, D) = 10%", {"beta(A, B, C, D)": "beta(C, D)"}),
    (
        "calendar",
        LIKE + "A: (proof_test = 2 y)\nB: (proof_test = 5 y)\nTop = 1oo3(A, B, C, beta = 10%)",
        {"2 y": "2.5 y", "1 y": "1.25 y"},
    ),
    (
        "calendar",
        LIKE + "default(pst_coverage = 60%)\nA: (pst = 90 d)\nB: (pst = 3 months)\nTop = 1oo2(A, B, beta = 10%)",
        {"90 d": "3 months"},
    ),
    (
        "calendar",
        LIKE + "default(proof_coverage = 70%)\nA: (mission = 10 y)\nB: (mission = 12 y)\nTop = 1oo2(A, B, beta = 10%)",
        {"10 y": "12 y"},
    ),
    ("coverage", LIKE + "A: (mission = 20 y)\nTop = A", {"20 y": "20 y, proof_coverage = 70%"}),
    (
        "coverage",
        LIKE + "A: (mission = 20 y, pst = 1 month, pst_coverage = 80%)\nTop = A",
        {"20 y": "20 y, proof_coverage = 80%"},
    ),
    ("coverage", SEVERAL_COVERAGES, {"FIT)": "FIT, proof_coverage = 70%, mission = 15 y)"}),
    ("coverage", SEVERAL_COVERAGES.replace("90%", "55%"), {"FIT)": "FIT, proof_coverage = 55%, mission = 15 y)"}),
    (
        "defaults",
        LIKE + "default(pst = 1 month, pst_coverage = 60%)\nA: (lambda_du = 9 FIT)\nTop = series(A, B)",
        {"pst = 1 month, ": ""},
    ),
    (
        "defaults",
        LIKE + "default(pst_coverage = 60%)\nA: (lambda_du = 9 FIT)\nTop = series(A, B)\nset Top(pst = 1 month)",
        {"set Top(pst = 1 month)": ""},
    ),
    (
        "defaults",
        YEARLY + "default(mttr = 8 h, dc = 90%)\nA: (lambda_d = 900 FIT)\nB: (mttf_d = 90 y)\nTop = series(A, B)",
        {", dc = 90%": ""},
    ),
    (
        "field_data",
        YEARLY + "A: (lambda_d = 1000 FIT, dc = 90%, mttr = 99 h, failures = 1, service_time = 1e6 h)\nTop = A",
        {"lambda_d = 1000 FIT, dc = 90%": "lambda_dd = 900 FIT"},
    ),
    (
        "low_rate",
        YEARLY + 'A: (lambda_d = 240 FIT, dc = 90%, mttr = 99 h, kind = "Ball valve")\nTop = A',
        {"lambda_d = 240 FIT, dc = 90%": "lambda_du = 300 FIT, lambda_dd = 216 FIT"},
    ),
]


@pytest.mark.parametrize(("name", "text", "changes"), BY_HAND)
def test_a_cautious_figure_is_that_of_the_alternative_written_by_hand(name, text, changes):
    assert claims(text)[name].pfd_avg == close(figure(changed(text, changes)), 1e-6)
    assert claims(text)[name].pfd_avg > figure(text)


NOT_MADE = [
    ("betas", LIKE + "Top = 1oo2(A, B, beta = 10%)"),
    ("no_cause", LIKE + "Top = 2oo2(A, B)"),
    ("no_cause", LIKE + "Top = 1oo2(series(P, A), series(Q, B))\nbeta(P, Q) = 5%\nbeta(A, B) = 5%"),
    ("no_cause", LIKE + "Top = 1oo3(A, B, C)\nbeta(A, B) = 5%\nbeta(B, C) = 5%"),
    ("unlike", LIKE + "A: (proof_test = 4 y)\nTop = 1oo2(A, B, beta = 10%)"),
    ("unlike", LIKE + "A: (lambda_du = 10 FIT)\nTop = 2oo3(A, B, C, beta = 10%)"),
    ("unlike", LIKE + "pipe a -- b: A\npipe a -- b: B\npipe b -- c: C\nTop = isolate(a, c, beta = 10%)"),
    ("calendar", LIKE + "A: (proof_test = 4 y)\nTop = 1oo2(A, B, beta = 10%)"),
    ("calendar", LIKE + "A: (proof_test = 5 y)\nB: (proof_test = 2 y)\nTop = series(A, B)"),
    ("bypass", LIKE + "default(test_duration = 4 h, test_group = Loop)\nTop = series(A, B)"),
    ("bypass", LIKE + "default(test_duration = 4 h, role = sensor)\nTop = series(A, B)"),
    ("bypass", LIKE + "default(test_duration = 4 h)\nB: (test_offset = 4 h)\nTop = series(A, B)"),
    ("bypass", LIKE + "default(test_duration = 4 h)\nTop = series(1oo2(A, B, testing = sequential), C)"),
    ("bypass", LIKE + "A, C: (test_duration = 4 h)\nTop = series(1oo2(A, B), C)"),
    ("coverage", LIKE + "Top = A"),
    ("coverage", LIKE + "A: (mission = 20 y, lambda_dr = 5 FIT)\nTop = A"),
    ("coverage", LIKE + "A: (mission = 20 y, proof_coverage = 100%)\nTop = series(A, B)"),
    ("defaults", LIKE + "default(pst = 1 month, pst_coverage = 60%)\nA: (sc = 2)\nTop = series(A, B)"),
    (
        "defaults",
        LIKE + "default(pst = 1 month, pst_coverage = 60%)\nA: (lambda_du = 9 FIT, pst = none)\nTop = series(A, B)",
    ),
    ("field_data", YEARLY + "A: (lambda_du = 2000 FIT, failures = 1, service_time = 1e6 h)\nTop = A"),
    ("low_rate", YEARLY + 'A: (lambda_du = 120 FIT, kind = "Ball valve actuator")\nTop = A'),
    ("spread", LIKE + "Top = A\nrequire Top(sil = 1)"),
]


@pytest.mark.parametrize(("name", "text"), NOT_MADE)
def test_a_sound_model_makes_no_such_assumption(name, text):
    assert name not in claims(text)


def test_every_assumption_has_a_figure_by_hand_and_a_sound_model():
    # Tests below calculate the figures of unlike and bypass. The assumption spread changes only a percentile.
    checked_in_another_way = {"unlike", "bypass", "spread"}
    assert {row[0] for row in BY_HAND} | checked_in_another_way == set(ASSUMPTIONS), "Add a row to BY_HAND."
    assert {row[0] for row in NOT_MADE} == set(ASSUMPTIONS), "Add a row to NOT_MADE."


UNLIKE = "default(proof_test = 2 y, sc = 3)\nXV: (lambda_du = 3000 FIT)\nK: (lambda_du = 600 FIT)\n"


@pytest.mark.parametrize(
    ("name", "logic"),
    [
        ("unlike", "Top = 1oo2(XV, K, beta = 10%)"),
        ("unlike", "Top = 1oo2(XV, K)\nbeta(XV, K) = 10%"),
        ("unlike", "P, Q: (probability = 0)\nTop = 1oo2(series(P, XV), series(Q, K))\nbeta(XV, K) = 10%"),
        ("no_cause", "Top = 1oo2(XV, K)"),
    ],
)
def test_a_valve_beside_a_much_better_contactor(name, logic):
    """The figure is from an independent script."""
    assert claims(UNLIKE + logic)[name].pfd_avg == close(1.29992767e-3, 1e-4)


def test_the_factor_for_unlike_channels_counts_once_in_all():
    found = claims(UNLIKE + "A, B: (lambda_du = 1 FIT)\nTop = series(1oo2(XV, K), 2oo2(A, B, beta = 1%))")
    assert found["all"].pfd_avg == close(1.29992767e-3 + 2 * 1e-9 * 8760, 1e-3)


def test_channels_with_different_kinds_of_data_are_compared_by_their_means():
    text = "A: (pfd = 0.01)\nB: (probability = 0.01)\nTop = 1oo2(A, B, beta = 10%)"
    assert claims(text)["unlike"].pfd_avg == close(0.1 * 0.01 + (0.9 * 0.01) ** 2, 0.01)


def test_bypasses_of_separate_subsystems_add():
    text = "default(lambda_du = 1 FIT, proof_test = 1 y)\n"
    text += "A: (test_duration = 4 h)\nB: (test_duration = 6 h)\nC: (test_duration = 2 h)\n"
    assert claims(text + "Top = series(A, B, C)")["bypass"].pfd_avg == close(12 / 8760 + 3 * 1e-9 * 4380, 1e-3)


def test_intervals_are_raised_to_the_nearest_that_keeps_step():
    assert in_step([8760, 26 * 168]) == {8760: 8760, 26 * 168: 4380}


@pytest.mark.parametrize(
    ("kind", "fit"),
    [
        ("Trunnion ball valve", 300),
        ("Ball valve, close on trip", 300),
        ("Ball valve with actuator", 300),
        ("Ball valve actuator", 120),
        ("Actuators for ball valves", 120),
        ("Actuator solenoid", 0),
        ("Gate valve", 0),
        ("Differential pressure transmitter 3051", 20),
        ("Pressure transmitter barrier", 0),
        ("Switch, temperature", 50),
        ("Kugelhahn DN200", 300),
    ],
)
def test_a_kind_matches_by_the_thing_that_it_names(kind, fit):
    assert lowest_credible_rate(kind) == close(fit * 1e-9, 1e-9)


# Each of these two alternatives alone raises 6.6e-3 to below 8.5e-3. Together they give 9.8e-3.
TWO = """
default(proof_test = 1 y, sc = 3, hft = 1)
A: (lambda_du = 10 FIT, kind = "ball valve")
B: (lambda_du = 1430 FIT)
C: (lambda_du = 70 FIT, mission = 20 y)
Top = series(A, B, C)
require Top(pfd = 9e-3)
"""


def test_assumptions_that_miss_the_target_only_together_are_each_a_condition():
    assert verdict(TWO).conditions == ("coverage", "low_rate")
    assert verdict(TWO.replace("9e-3", "1e-2")).provisos == ()


def test_a_justified_assumption_is_not_tried_with_the_others_but_is_shown():
    found = verdict(TWO + 'justify low_rate for A "Proven in use."')
    assert (found.conditions, found.justified) == ((), ("low_rate",))


def test_the_unjustified_assumptions_are_tried_together_beside_one_that_decides_alone():
    text = (
        TWO.replace("B, C)", "B, C, 1oo2(D, E))") + 'D, E: (probability = 0.01, hft = 0)\njustify no_cause "Diverse."'
    )
    assert verdict(text.replace("9e-3", "9.2e-3")).conditions == ("coverage", "low_rate")


def test_a_justification_for_a_tag_answers_for_that_tag_alone():
    text = (
        YEARLY
        + "A, B: (lambda_du = 900 FIT, mission = 20 y)\nTop = series(A, B)\n"
        + 'require Top(sil = 2)\njustify coverage for A "Yes."'
    )
    assert verdict(text).conditions == ("coverage",)
    assert verdict(text.replace("for A", "for A, B")).conditions == ()


def test_the_justification_of_a_function_does_not_pass_to_a_function_that_holds_it():
    text = (
        LIKE
        + 'Pair = 1oo2(A, B)\nTop = Pair\nrequire Top(sil = 3)\nrequire Pair(sil = 3)\njustify no_cause for Pair "Yes."'
    )
    assert [item.conditions for item in rbd.verify(rbd.parse(text))] == [("no_cause",), ()]


@pytest.mark.parametrize(
    ("text", "line", "completed"),
    [
        (LIKE + "Top = 1oo2(A, B)\nrequire Top(sil = 3)", "beta(A, B) = ...%", "beta(A, B) = 5%"),
        (LIKE + "Top = 1oo2(A, B, beta = 0)\nrequire Top(sil = 3)", "set Top(beta = ...%)", "set Top(beta = 5%)"),
        (
            LIKE + "A: (mission = 20 y)\nTop = A\nrequire Top(rrf = 50)",
            "set A(proof_coverage = ...%)",
            "set A(proof_coverage = 99%)",
        ),
        (UNLIKE + "Top = 1oo2(XV, K, beta = 10%)\nrequire Top(sil = 3)", 'justify unlike for Top "The reason."', None),
    ],
)
def test_the_line_that_the_terminal_shows_settles_the_condition(run, text, line, completed):
    shown = run("verify", text, "--strict")
    assert (shown.status, line in shown.out) == (1, True)
    assert run("verify", f"{text}\n{completed or line}", "--strict").status == 0


def test_an_assumption_that_decides_nothing_stays_in_the_report(run):
    text = LIKE + "Top = 1oo2(1oo2(A, B), C, beta = 10%)\ndefault(beta = 10%)\nrequire Top(sil = 2)"
    shown = run("verify", text)
    assert "linked" not in shown.out + shown.err
    assert "so their betas multiply" in rbd.report(rbd.parse(text)).html


def test_the_report_says_when_proof_tests_are_taken_to_be_perfect():
    page = rbd.report(rbd.parse(LIKE + "Top = A\nrequire Top(sil = 1)")).html
    assert "proof tests are taken to be perfect" in page
    assert (
        "proof tests are taken to be perfect" not in rbd.report(rbd.load(MODELS / "heater.rbd"), detail="summary").html
    )


def test_a_variant_of_one_function_still_knows_the_coverages_of_the_plant():
    text = SEVERAL_COVERAGES.replace("Top = series(A, B)", "Other = A\nTop = B\nrequire Top(sil = 2)")
    (solution,) = rbd.solve(rbd.parse(text), "B.proof_test", block="Top")
    assert "coverage" in solution.result.claims


def test_a_plan_does_not_rest_on_a_new_assumption():
    """At 10% the common cause alone is 0.1 * 900 FIT * T / 2, which passes 1e-3 at 2.5 years."""
    text = "default(lambda_du = 900 FIT, proof_test = 1 y, sc = 3)\nTop = 1oo2(A, B)\nrequire Top(sil = 3)"
    assert rbd.plan(rbd.parse(text)).intervals["A"] == 2 * 8760
    assert rbd.plan(rbd.parse(text + '\njustify no_cause "Diverse."')).intervals["A"] == 5 * 8760


def test_diff_sees_a_condition_that_another_function_brings():
    old = YEARLY + "A, B: (lambda_du = 1500 FIT)\nC: (lambda_du = 1 FIT)\nTop = A\nOther = C\nrequire Top(sil = 2)"
    new = old.replace("1 FIT", "1 FIT, proof_coverage = 90%, mission = 20 y")
    assert {item.block: item.opened for item in rbd.diff(rbd.parse(old), rbd.parse(new))}["Top"] == ("coverage",)


def test_the_heater_has_no_condition():
    assert [item.block for item in rbd.verify(rbd.load(MODELS / "heater.rbd")) if item.provisos] == []


def sound_plant(rng):
    """Three functions of usual shapes, in which every device states a coverage and every vote a beta."""
    lines = ["default(mission = 20 y, mttr = 24 h, sc = 3, hft = 2)"]

    def channel(name):
        data = f"lambda_du = {rng.choice([40, 300, 900])} FIT, proof_test = {rng.choice([1, 2, 4])} y"
        lines.append(f"{name}: ({data}, proof_coverage = {rng.choice([70, 90, 99])}%)")
        return name

    def subsystem(name):
        m, n = rng.choice([(1, 1), (1, 2), (2, 3), (2, 2), (1, 3)])
        children = [channel(f"{name}-{index}") for index in range(n)]
        if n == 2 and rng.random() < 0.3:
            children[0] = f"1oo2({children[0]}, {channel(name)}, causes = linked, beta = 10%)"
        return (
            children[0]
            if n == 1
            else f"{m}oo{n}({', '.join(children)}, causes = linked, beta = {rng.choice([2, 5, 10])}%)"
        )

    for name in ("F1", "F2", "F3"):
        lines.append(f"{name} = series({subsystem(name + 'S')}, {subsystem(name + 'V')})")
    return "\n".join(lines)


@pytest.mark.parametrize("seed", range(4))
def test_leaving_out_one_beta_or_coverage_never_gives_a_plain_met(seed):
    text = sound_plant(random.Random(seed)) if seed else rbd.write(rbd.load(MODELS / "heater.rbd"))
    text = re.sub("^require .*", "", text, flags=re.MULTILINE)
    model = rbd.parse(text)
    targets = "".join(
        f"\nrequire {found.block}(pfd = {0.999 * found.exact.pfd_avg!r})" for found in rbd.compare(model, ["exact"])
    )
    values = list(re.finditer(r", (beta|proof_coverage) = [\d.]+%", text))
    assert len(values) > 10
    for value in values:
        verdicts = rbd.verify(rbd.parse(text[: value.start()] + text[value.end() :] + targets))
        assert [item.block for item in verdicts if item.met and not item.conditions] == [], value


@pytest.mark.parametrize(("shared", "has_figure"), [(50, True), (51, False)])
def test_a_large_fault_tree_names_its_assumption_and_leaves_the_figure_to_the_verdict(shared, has_figure):
    common = ", ".join(f"S{number}" for number in range(shared))
    model = rbd.parse(
        f"default(probability = 1e-9)\nA, B: (probability = 0.01)\nT = 1oo2(series(A, {common}), series(B, {common}))\n"
        "require T(rrf = 2000)"
    )
    (note,) = (notice for notice in rbd.evaluate(model).warnings if notice.code == "rests_on_assumption")
    assert "(no_cause)" in note
    assert ("(SIL 2) for T" in note, "rbd verify" in note) == (has_figure, not has_figure)
    (verdict,) = rbd.verify(model)
    assert "no_cause" in verdict.conditions
    assert verdict.claims["no_cause"].pfd_avg == pytest.approx(0.1 * 0.01 + 0.01**2, rel=0.01)
