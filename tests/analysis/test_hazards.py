"""Hazards and their layers of protection. Expected values are by hand, or by the enumeration in tests/support."""

import math
import random
import xml.etree.ElementTree as ET

import pytest

import rbd
from rbd.analysis.lopa.figures import HazardFigures
from rbd.analysis.lopa.guard import HazardGuard
from rbd.app.assessment import Assessment
from rbd.model.outage import State
from rbd.views import outages
from rbd.views.diagram.scenarios import draw_scenarios
from tests.support import AWKWARD_TAGS, MODELS, close, quoted
from tests.support.brute_force import YEAR, random_sample


def scenario(layers, more="", frequency="0.1/y", name="S", hazard="H"):
    return f"scenario {name}(hazard = {hazard}, frequency = {frequency}, layers = [{layers}]{more and ', '}{more})\n"


def with_hazard(text, layers, tolerable, more=""):
    return f"{text}\nhazard H(tolerable = {tolerable}/y)\n{scenario(layers, more)}"


def checked(text):
    (verdict,) = rbd.lopa(rbd.parse(text))
    return verdict


def conditions(text):
    return {verdict.block: verdict.conditions for verdict in rbd.verify(rbd.parse(text))}


def reasons(verdict):
    return [item.code for result in verdict.scenarios for item in result.differences]


TWO_TRIPS = """default(sc = 3)
A: (probability = 0.02)
B: (probability = 0.03)
XV: (probability = 0.01)
PSV: (probability = 0.01)
First = series(A, XV)
Second = series(B, XV)
"""
ALIKE = """type PT(lambda_du = 1000 FIT, proof_test = 1 y)
A, B: PT
First = A
Second = B
"""
X = 1e-6 * YEAR


# The two figures


@pytest.mark.parametrize("seed", range(40))
def test_the_enumeration_agrees_on_random_layers_with_shared_items(seed):
    rng = random.Random(seed)
    sample = random_sample(rng, causes=seed % 3, intervals=(YEAR, YEAR / 2, 2 * YEAR), constants=True)
    others = [key for key in (*sample.votes, *sample.components) if key != sample.top]
    layers = [sample.top, *rng.sample(others, rng.randint(1, 2))][:: rng.choice([1, -1])]
    layers = layers if seed % 2 else rng.sample([*others, sample.top], 3)
    verdict = checked(with_hazard(sample.text(), ", ".join(layers), 1e-4, "modifiers = [0.5, 20%]"))
    assert verdict.product == close(0.01 * math.prod(sample.mean(layer) for layer in layers), 1e-5)
    sample.votes["Layers"] = (1, layers)
    assert verdict.frequency == close(0.01 * sample.mean(), 1e-4)


@pytest.mark.parametrize("seed", range(15))
def test_the_enumeration_agrees_when_a_tag_has_failed(seed):
    rng = random.Random(seed)
    sample = random_sample(rng, intervals=(YEAR, YEAR / 2), constants=True)
    layers, tag = rng.sample([*sample.votes, *sample.components], 2), rng.choice(list(sample.components))
    verdict = checked(with_hazard(sample.text(), ", ".join(layers), 1e-4, f"failed = [{tag}]"))
    sample.votes["Layers"], sample.components[tag] = (1, layers), (None, 1 - 1e-15)
    assert verdict.frequency == close(0.1 * sample.mean(), 1e-5)


def test_a_shared_valve_is_named_and_decides_the_verdict():
    verdict = checked(with_hazard(TWO_TRIPS, "First, Second", 2e-4))
    assert verdict.product == close(0.1 * (1 - 0.98 * 0.99) * (1 - 0.97 * 0.99))
    assert verdict.frequency == close(0.1 * (0.01 + 0.99 * 0.02 * 0.03))
    assert (verdict.met, verdict.shared, reasons(verdict)) == (False, ("XV",), ["shared"])


def test_layers_that_are_tested_together_give_four_thirds_and_no_default_beta_acts():
    verdict = checked(with_hazard(f"default(beta = 10%)\n{ALIKE}", "First, Second", 1))
    assert verdict.frequency / verdict.product == close(4 / 3, 2e-3)
    assert reasons(verdict) == ["test_dates"]


@pytest.mark.parametrize("members", ["A, B", "First, Second"])
def test_a_common_cause_between_layers_counts_and_is_no_finding(members):
    verdict = checked(with_hazard(f"{ALIKE}beta({members}) = 5%", "First, Second", 1))
    assert verdict.frequency == close(0.1 * (0.05 * X / 2 + (0.95 * X) ** 2 / 3), 3e-3)
    assert (reasons(verdict), verdict.findings, verdict.claims) == (["common_cause", "test_dates"], (), {})


def test_a_failed_tag_leaves_its_vote_and_may_take_its_twins_with_it():
    text = "A, B, C: (probability = 0.01)\nTrip = 2oo3(A, B, C, beta = 5%)"
    verdict = checked(with_hazard(text, "Trip", 1, "failed = [A]"))
    assert verdict.frequency == close(0.1 * (1 - 0.95 * 0.99**2))
    assert (verdict.product, reasons(verdict)) == (checked(with_hazard(text, "Trip", 1)).product, ["failed"])


def test_a_failed_tag_outside_the_layers_acts_through_its_common_cause():
    text = "Control, A: (probability = 0.01)\nTrip = A\n"
    verdict = checked(with_hazard(f"{text}beta(Control, A) = 5%", "Trip", 1, "failed = Control"))
    assert (verdict.frequency, verdict.warnings) == (close(0.1 * (1 - 0.95 * 0.99)), ())
    (note,) = checked(with_hazard(text, "Trip", 1, "failed = Control")).warnings
    assert note.code == "failed_tag_without_effect"


def test_a_device_that_is_only_a_layer_is_used_and_is_no_function():
    text = "type Relief = series(Pilot: (probability = 0.01), Main: (probability = 0.02))\nPSV: Relief\n"
    model = rbd.parse(with_hazard(f"{text}Dike: (probability = 0.1)", "PSV, Dike", 1e-3))
    assert (model.functions, model.warnings) == ((), ())
    for again in (model, rbd.parse(rbd.write(model)), rbd.from_graph(model.graph)):
        assert rbd.lopa(again)[0].frequency == close(0.1 * (1 - 0.99 * 0.98) * 0.1)


def test_a_tag_of_a_workbook_is_a_layer_with_its_parts(tmp_path):
    (tmp_path / "list.csv").write_text("Tag,Part of,PFD\nXV-1,,0.01\nSOV-1,XV-1,0.02\nPT-1,,0.01\n")
    model = rbd.parse(with_hazard('components "list.csv"\nTrip = PT-1', "XV-1", 1), folder=tmp_path)
    assert (rbd.lopa(model)[0].frequency, model.functions) == (close(0.1 * (1 - 0.99 * 0.98), 5e-3), ("Trip",))


def test_layers_that_exact_refuses_are_not_met_and_open_the_condition():
    text = f"default(sc = 3)\n{ALIKE}Pair = 1oo2(A, B, beta = 5%, testing = staggered)\nrequire Second(sil = 1)"
    text = with_hazard(text, "Pair, Second", 1)
    verdict = checked(text)
    assert (verdict.status, verdict.met, verdict.frequency) == ("not assessed", False, None)
    assert conditions(text)["Second"] == ("lopa",)


# What a hazard needs of a function

NEEDS = """default(sc = 3)
XV: (probability = 0.002)
Alarm, Dike: (probability = 0.1)
Trip = XV
hazard H(tolerable = 1e-5/y)
"""


def test_the_need_leaves_room_for_the_other_scenarios():
    text = NEEDS + scenario("Alarm, Trip, Dike")
    assert checked(text).needs == {"Trip": 0.01}
    assert checked(text + scenario("Dike", frequency="4e-5/y", name="T")).needs == {"Trip": 0.006}
    assert checked(text + scenario("", frequency="1e-5/y", name="T")).needs == {"Trip": 0}


@pytest.mark.parametrize(("target", "opened"), [("sil = 2", ()), ("rrf = 100", ()), ("rrf = 99", ("lopa",))])
def test_a_target_must_be_as_strict_as_the_hazard_needs(target, opened):
    text = f"{NEEDS}require Trip({target})\n{scenario('Alarm, Trip, Dike')}"
    assert conditions(text) == {"Trip": opened}
    assert conditions(f'{text}justify lopa for Trip "The LOPA is being revised."') == {"Trip": ()}


@pytest.mark.parametrize(
    ("tolerable", "frequency", "opened"),
    [(2e-3, 0.1, ()), (5e-4, 0.1, ("lopa",)), (1e-5, 0.1, ("lopa",)), (1, 2, ("lopa",))],
)
def test_a_function_inside_a_layer_answers_for_its_hazard(tolerable, frequency, opened):
    """The layer has a PFD of about 2e-3, and of about 1.1e-2 with the function at its limit."""
    text = f"""default(sc = 3)
        A, B: (probability = 0.001)
        Trip = A
        Layer = series(Trip, B)
        require Trip(rrf = 100)
        hazard H(tolerable = {tolerable}/y)
        {scenario("Layer", frequency=f"{frequency}/y")}"""
    assert conditions(text)["Trip"] == opened


TWO_VALVES = """type Valve(lambda_du = 500 FIT, proof_test = 1 y)
XV-1, XV-2: Valve
First = XV-1
Second = XV-2
require First(sil = 2)
justify no_cause "The valves are in different units."
"""


@pytest.mark.parametrize(("tolerable", "limit_from"), [(2e-5, None), (1e-5, "H"), (1e-7, None)])
def test_solve_keeps_a_hazard_met_that_is_met_today(tolerable, limit_from):
    """The PFDavg is about λT/2, and the frequency about 0.1 * (λT)²/3 a year."""
    model = rbd.parse(with_hazard(TWO_VALVES, "First, Second", tolerable))
    (solution,) = rbd.solve(model, "Valve.proof_test", block="First")
    hours = (math.sqrt(3 * tolerable / 0.1) if limit_from else 0.02) / 5e-7
    assert (solution.value, solution.limit_from) == (close(hours, rel=0.01), limit_from)
    assert solution.months == int(solution.value / 730)


def test_solve_finds_a_shorter_interval_that_falls_into_step_with_another_layer():
    """In step at 4 years, the frequency is 0.1 * (λT)²/3 = 1.01e-5. At the target's limit they drift apart."""
    text = f'{TWO_VALVES}set XV-2(proof_test = 4 y)\njustify calendar "The dates are kept."'
    model = rbd.parse(with_hazard(text, "First, Second", 9.9e-6))
    (solution,) = rbd.solve(model, "XV-1.proof_test", block="First")
    assert (solution.months, solution.limit_from) == (47, "H")


def test_solve_raises_a_lower_limit_for_a_hazard():
    """The frequency is about 0.1 * T / (2 * MTTF)."""
    text = "XV: (mttf_d = 1000 y, dc = 0, proof_test = 1 y)\nTrip = XV\nrequire Trip(sil = 2)"
    (solution,) = rbd.solve(rbd.parse(with_hazard(text, "Trip", 1e-4)), "XV.mttf_d")
    assert (solution.side, solution.value, solution.limit_from) == ("at least", close(500 * YEAR, rel=0.01), "H")


def test_the_table_of_bypasses_has_the_hours_of_a_hazard_whose_layers_share_a_tag():
    """Without XV, both layers have failed. The frequency then rises from about 1.06e-3 to 0.1 a year."""
    text = f"{TWO_TRIPS}require First(rrf = 10)\nrequire Second(rrf = 10)"
    model = rbd.parse(with_hazard(text, "First, Second", 1.2e-3))
    normal = 0.1 * (0.01 + 0.99 * 0.02 * 0.03)
    table = rbd.outage_table(model)
    rows = {row.tag: row for row in table}
    assert rows["XV"].hazards == (("H", close(YEAR * (1.2e-3 - normal) / (0.1 - normal))),)
    assert rows["XV"].hours == rows["XV"].cautious_hours == rows["XV"].hazards[0].hours
    assert "hazard_bears_fewer_hours" in [warning.code for warning in table.warnings]
    assert "This hazard has only 12 h" in outages.table_text(table)
    assert ["XV", 12, "Hazard H"] in [row[:3] for row in outages.table_rows(table)]


def test_a_limit_on_the_pfh_counts_too():
    text = "XV: (lambda_du = 100 FIT, proof_test = 1 y, sc = 3, hft = 1)\nTrip = XV\nrequire Trip(pfh = 1e-6/h)"
    assert conditions(with_hazard(text, "Trip", 4.4e-4)) == {"Trip": ()}
    assert conditions(with_hazard(text, "Trip", 4.3e-4)) == {"Trip": ("lopa",)}


def test_a_hazard_that_is_not_met_opens_the_condition_although_its_product_is_tolerable():
    text = f"{TWO_TRIPS}require First(pfd = 0.04)\nrequire Second(pfd = 0.04)"
    assert conditions(with_hazard(text, "First, Second", 2e-4)) == {"First": ("lopa",), "Second": ("lopa",)}
    assert conditions(with_hazard(text, "First, Second", 2e-3)) == {"First": (), "Second": ()}


@pytest.mark.parametrize(("layers", "rate"), [("Alarm, Trip", 0.2 + 0.7), ("Trip, Alarm", 2 + 0.7)])
def test_the_demand_rate_counts_the_earlier_layers_of_all_hazards_and_no_modifier(layers, rate):
    text = f"{NEEDS.replace('1e-5', '1')}require Trip(sil = 2)\nhazard G(tolerable = 1/y)\n"
    text += scenario(layers, "modifiers = [0.1]", "2/y") + scenario("Trip, Dike", frequency="0.7/y", hazard="G")
    assert rbd.lopa(rbd.parse(text))[0].demand_rates == {"Trip": close(rate)}
    assert conditions(text) == {"Trip": ("lopa",) if rate > 1 else ()}


# Assumptions, findings and conditions


def test_alike_components_in_different_layers_are_an_assumption():
    text = with_hazard(ALIKE, "First, Second", 1e-5)
    verdict = checked(text)
    assert verdict.claims == {"no_cause": close(0.1 * (0.1 * X / 2 + (0.9 * X) ** 2 / 3), 3e-3)}
    assert (verdict.met, verdict.conditions) == (True, ("no_cause",))
    assert verdict.remedies == {"no_cause": ("beta(A, B) = ...%",)}
    for answer in ("for H", "for A, B", ""):
        assert checked(f'{text}justify no_cause {answer} "They are far apart."').justified == ("no_cause",)
    assert checked(f'{text}justify no_cause for First, Second "Each is sound."').conditions == ("no_cause",)
    assert checked(f"{text}beta(A, B) = 0%").conditions == ("no_cause",)


def test_the_type_of_alike_components_survives_write():
    model = rbd.parse(
        with_hazard(ALIKE.replace("A, B: PT", "A: PT\nB: PT(lambda_du = 900 FIT)"), "First, Second", 1e-5)
    )
    assert rbd.lopa(rbd.parse(rbd.write(model)))[0].conditions == ("no_cause",)


@pytest.mark.parametrize(
    "text",
    [
        "A, B: (probability = 0.1)\nFirst = A\nSecond = B",
        "A: (pfd = 0.01)\nB: (pfd = 0.02)\nFirst = A\nSecond = B",
        "A, B: (pfd = 0.01)\nFirst = 1oo2(A, B, beta = 5%)\nSecond = B",
    ],
)
def test_no_common_cause_is_assumed_of_credits_of_unlike_components_or_within_one_layer(text):
    assert checked(with_hazard(text, "First, Second", 1)).claims == {}


def test_a_missing_beta_would_also_let_the_twins_of_a_failed_tag_fail():
    verdict = checked(with_hazard("A, B: (probability = 0.01)\nTrip = 1oo2(A, B)", "Trip", 2e-3, "failed = [A]"))
    assert (verdict.frequency, verdict.conditions) == (close(1e-3), ("no_cause",))
    assert verdict.claims == {"no_cause": close(0.1 * (1 - 0.9 * 0.99))}


def test_the_bypasses_within_a_layer_are_an_assumption_of_the_hazard():
    text = "PT, XV: (lambda_du = 1 FIT, proof_test = 1 y, test_duration = 8 h)\nDike: (probability = 0.1)\n"
    verdict = checked(with_hazard(f"{text}Trip = series(PT, XV)", "Trip, Dike", 1.5e-5))
    assert (verdict.claims, verdict.conditions) == (
        {"bypass": close(0.01 * (16 / YEAR + 1e-9 * YEAR), 1e-2)},
        ("bypass",),
    )


def test_assumptions_that_miss_only_together_are_each_a_condition():
    text = "A, B: (lambda_du = 1000 FIT, proof_test = 1 y, mission = 10 y)\nFirst = A\nSecond = B"
    cautious = checked(with_hazard(text, "First, Second", 1)).claims
    between = (max(cautious["no_cause"], cautious["coverage"]) + cautious["all"]) / 2
    assert checked(with_hazard(text, "First, Second", between)).conditions == ("no_cause", "coverage")


def test_a_finding_on_a_layer_is_a_condition_of_the_hazard(run, tmp_path):
    text = with_hazard(f'{TWO_TRIPS}doubt data for PSV "It is never tested."', "First, PSV", 1)
    assert checked(text).conditions == ("data",)
    assert checked(f'{text}justify data for H "It is."').justified == ("data",)
    (tmp_path / "m.rbd").write_text(text)
    assert (run("lopa", "m.rbd").status, run("lopa", "m.rbd", "--strict").status) == (0, 1)


def test_a_modifier_of_zero_is_a_finding():
    model = rbd.parse(with_hazard(TWO_TRIPS, "First, PSV", 1, "modifiers = [0,1]"))
    assert [finding.code for finding in rbd.lopa(model)[0].findings] == ["scenario_never_happens"]
    assert rbd.lopa(rbd.parse(rbd.write(model)))[0].conditions == ("data",)


# Bad input


@pytest.mark.parametrize(
    ("line", "code", "marked"),
    [
        (scenario("First, Secnd"), "unknown_layer", "Secnd"),
        (scenario("First, first"), "repeated_layer", "first"),
        (scenario("First", "modifiers = [0.5, 1.5]"), "modifier_out_of_range", "1.5"),
        (scenario("First", "modifiers = [half]"), "not_a_number", "half"),
        (scenario("First", frequency="0.25"), "missing_unit", "0.25"),
        (scenario("First", "failed = [PT-9]"), "unknown_failed_tag", "PT-9"),
        (scenario("First", "modifier = [0.5]"), "unknown_parameter", "modifier"),
        (scenario("First", "layers = [PSV]"), "parameter_given_twice", "layers"),
        (scenario("First", frequency="[A]"), "list_not_expected", "frequency"),
        (scenario("First", hazard="Fire"), "unknown_hazard", "Fire"),
        (scenario("First", hazard="H x"), "name_expected", "H x"),
        (scenario("First", name="Other"), "defined_twice", "Other"),
        ("scenario Bare(hazard = H, frequency = 1/y)", "incomplete_scenario", "Bare"),
        ("hazard Fire(tolerable = 1e-5/y)", "hazard_without_scenario", "Fire"),
        ("hazard Fire(tolerable = 1e-5)", "missing_unit", "1e-5"),
        ("hazard Fire()", "hazard_without_tolerable", "Fire"),
        (f"hazard Fire(tolerable = 0/y)\n{scenario('', hazard='Fire')}", "nothing_is_tolerable", "0/y"),
        (f"hazard First(tolerable = 1/y)\n{scenario('', hazard='First')}", "hazard_named_like_block", "First"),
    ],
)
def test_a_mistake_gets_one_located_error(line, code, marked):
    before = f"default(pfd = 0.1)\n{TWO_TRIPS}hazard H(tolerable = 1/y)\n{scenario('PSV', name='Other')}"
    with pytest.raises(rbd.ModelError) as raised:
        rbd.parse(before + line)
    (problem,) = raised.value.problems
    place = problem.location
    assert (problem.code, place.line) == (code, before.count("\n") + 1)
    assert line[place.column - 1 :][: place.length] == marked


def test_betas_that_only_a_scenario_brings_together_must_stay_within_100_percent():
    text = "default(pfd = 0.01)\nFirst = 1oo2(A, B, beta = 60%)\nSecond = C\nbeta(A, C) = 60%"
    with pytest.raises(rbd.ModelError) as raised:
        rbd.parse(with_hazard(text, "First, Second", 1))
    assert raised.value.problems[0].code == "betas_above_100_percent"


def test_a_list_may_span_lines_and_hold_comments_and_keywords():
    text = 'hazard, failed: (probability = 0.1)\nhazard "A fire"(Tolerable = 1/y)\n'
    text += 'scenario S(\nhazard = "a fire",\nlayers = [\nhazard, # first\n"failed",\n],\nfrequency = 1 per year)'
    assert checked(text).frequency == close(0.01)


# Changes to a plant

PLANT = with_hazard(
    f"{TWO_TRIPS}require First(pfd = 0.1)\nrequire Second(pfd = 0.1)\nThird = A", "First, Second, PSV", 5e-5
)


@pytest.mark.parametrize(
    "change",
    [
        ("PSV: (probability = 0.01)", "PSV: (probability = 0.1)"),
        ("require Second(pfd = 0.1)", "require Second(pfd = 0.6)"),
        ("B: (probability = 0.03)", "B: (probability = 0.03)\nbeta(PSV, XV) = 10%"),
        ("5e-05/y", "1e-6/y"),
        ("0.1/y", "1/y"),
    ],
)
def test_a_change_outside_a_function_reaches_its_condition_in_diff_and_in_the_workbench(change):
    old, new = rbd.parse(PLANT), rbd.parse(PLANT.replace(*change))
    found = rbd.diff(old, new)
    first = next(item for item in found if item.block == "First")
    assert (first.opened, first.changes, found.unchanged) == (("lopa",), found.changes, ("Third",))
    assert [(item.block, item.changes, item.lost) for item in found.hazards] == [
        ("H", found.changes, "require" not in change[0])
    ]
    assessment = Assessment(new, Assessment(old))
    assert [item.name for item in assessment.standings["First"].provisos] == ["lopa"]
    assert "Third" not in assessment.evaluated


def test_diff_fails_when_a_hazard_is_lost(run, tmp_path):
    (tmp_path / "old.rbd").write_text(PLANT)
    (tmp_path / "new.rbd").write_text(PLANT.replace("0.1/y", "1/y"))
    outcome = run("diff", "old.rbd", "new.rbd")
    assert (outcome.status, "NO LONGER MET: H (its frequency)" in outcome.out) == (1, True)
    (hazard,) = run("diff", "old.rbd", "new.rbd", "--json").json["hazards"]
    assert hazard["after"]["frequency"] == close(0.01 * (0.01 + 0.99 * 0.02 * 0.03))
    assert run("diff", "old.rbd", "old.rbd", "--json").json["hazards"] == []


def test_the_guard_tells_which_hazards_a_change_loses():
    model = rbd.parse(PLANT)
    guard = HazardGuard(model)
    for setting, lost in (("XV.probability=0.02", []), ("XV.probability=0.06", ["H"])):
        changed = model.with_settings(setting)
        assert guard.lost_in(changed) == lost
    assert guard.lost_in(rbd.parse(f"{PLANT}beta(PSV, XV) = 10%")) == ["H"]


def test_a_bypass_raises_the_frequency():
    figures = HazardFigures(rbd.parse(PLANT))
    assert figures.frequency("H", {"A": State.BYPASSED}) == close(0.1 * (1 - 0.97 * 0.99) * 0.01)
    assert figures.frequency("H", {"PSV": State.BYPASSED, "XV": State.BYPASSED}) == close(0.1)


def test_a_layer_that_leaves_the_graph_earns_no_credit():
    graph = rbd.parse(PLANT).graph.copy()
    graph.remove_node("PSV")
    assert rbd.lopa(rbd.from_graph(graph))[0].frequency == close(0.1 * (0.01 + 0.99 * 0.02 * 0.03))


def test_an_amendment_in_one_function_leaves_a_block_that_is_a_layer_as_it_is():
    text = "default(probability = 0.1)\nPair = 1oo2(A, B)\nTrip = series(Pair, XV)\n"
    verdict = checked(with_hazard(f"{text}add channel C to Pair as 1oo3 in Trip", "Pair", 1))
    assert verdict.frequency == close(0.1 * 0.01)


# Outputs


def test_the_drawing_and_the_report_mark_shared_tags_and_keep_text_as_text():
    valve, sensor, hazard = map(quoted, AWKWARD_TAGS[:3])
    text = f"default(pfd = 0.01)\nFirst = series({sensor}, {valve})\nSecond = series(B, {valve})\n"
    text += f"hazard {hazard}(tolerable = 1/y)\n" + scenario("First, Second", f"failed = [{sensor}]", hazard=hazard)
    words = "".join(ET.fromstring(draw_scenarios(checked(text)).svg).itertext())
    assert f"SHARED: {AWKWARD_TAGS[0]}" in words
    assert f"FAILED{AWKWARD_TAGS[1]}" in words
    page = rbd.report(rbd.parse(text)).html
    assert ("Hazards met: 1 of 1." in page, "Hazards that it guards" in page, "<b>1</b>" in page) == (True, True, False)


def test_the_hazards_of_the_heater_are_met_and_add_no_condition():
    model = rbd.load(MODELS / "heater_hazards.rbd")
    assert [(verdict.met, verdict.conditions) for verdict in rbd.lopa(model)] == [(True, ())] * 4
    assert "XV-210" in rbd.lopa(model, block="sif-202")[0].shared
    assert not any(verdict.conditions for verdict in rbd.verify(model))


def test_the_example_is_saved_with_the_model_that_it_includes(run):
    assert run("example", "heater_hazards", "-o", "heater.rbd").status == 2
    assert run("example", "heater_hazards", "-o", "first.rbd").status == 0
    assert run("example", "heater_hazards", "-o", "second.rbd").status == 0
    assert run("lopa", "second.rbd", "--strict").status == 0
