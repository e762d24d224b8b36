"""Each command gives sound figures or a reason, on awkward models that amendments and hazards have changed."""

import re

import pytest

from rbd import limits

BASIS = "default(proof_test = 1 y, mttr = 8 h, error_factor = 3)\nrequire F(sil = 2)\n"
MODELS = {
    "lone": "default(lambda_du = 900 FIT)\nF = A",
    "mesh": "default(lambda_du = 900 FIT)\nF = isolate(i, o, beta = 5%)\n"
    "pipe i -- l: A\npipe i -- r: B\npipe l -- o: C\npipe r -- o: D\npipe l -- r: E, (HV)",
    "shared": "default(lambda_du = 900 FIT)\nF = 2oo3(1oo2(A, B, beta = 5%), series(A, C), series(B, C))",
    "near one": "default(lambda_du = 0.5/h)\nF = 1oo2(A, B)",
}
HAZARD = "hazard H(tolerable = 1e-5/y)\nscenario S(hazard = H, frequency = 0.1/y, "
STATEMENTS = [
    "default for sensors(test_duration = 4 h)\nset A(role = sensor, b10d = 1e5, cycles = 20/d)",
    "copy A as A2\nadd channel A2 beside A as 1oo2(beta = 10%)\nstated F(pfd = 1)",
    HAZARD + "layers = [F], failed = [A])",
    HAZARD + "layers = [A, F], modifiers = [0])\nchange requirement of F(trip = energise)",
]
COMMANDS = [
    *("verify", "lopa", "eval", "formula --brief", "curve", "cutsets", "importance", "pst", "logic"),
    *("solve --vary proof_test", "sweep --vary proof_test=1y,2y", "outage --each", "outage --failed A"),
    *("uncertainty --samples 64", "improve", "plan", "draw -o out.svg", "export -o out.xml", "diff m.rbd"),
]


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("model", MODELS)
def test_a_command_gives_sound_figures_or_a_reason(run, tmp_path, model, command):
    """The statements and the form of the output take turns, so that every command meets every statement."""
    turn = list(MODELS).index(model) + COMMANDS.index(command)
    (tmp_path / "base.rbd").write_text(f"{BASIS}{MODELS[model]}\n", encoding="utf-8")
    (tmp_path / "m.rbd").write_text(f'include "base.rbd"\n{STATEMENTS[turn % 4]}\n', encoding="utf-8")
    as_json = ["--json"] if turn % 3 else []
    outcome = run(*command.split(), "m.rbd", *as_json)
    assert outcome.status in (0, 1, 2), outcome.err
    assert not re.search(r"\b(nan|inf|infinity)\b", outcome.out, re.IGNORECASE)
    assert not re.search(r'"(pfd_avg|pfh|frequency|achieved|hours)": -', outcome.out)
    if outcome.status == 2:
        assert re.match(r"error: (There is no hazard|No component has a partial|t6a does not apply)", outcome.err)


@pytest.mark.parametrize("options", [[], ["--brief"]])
def test_a_refused_formula_names_the_command_that_gives_a_figure(run, options):
    outcome = run("formula", "1oo2(A, B)", "--set", "lambda_du=0.5/h", "--set", "proof_test=1y", *options)
    assert "run rbd eval with --method exact" in outcome.err


@pytest.mark.parametrize(
    ("cost", "headline", "heading"),
    [("", "The number of proof tests is 2 a year", "Tests a year"), (", test_cost = 50", "cost 100", "Cost a year")],
)
def test_a_plan_without_costs_counts_tests(run, tmp_path, cost, headline, heading):
    text = f"A: (lambda_du = 900 FIT, proof_test = 6 months{cost})\nF = A\nrequire F(sil = 2)\n"
    (tmp_path / "m.rbd").write_text(text, encoding="utf-8")
    out = run("plan", "m.rbd").out
    assert headline in out
    assert heading in out
    run("plan", "m.rbd", "-o", "plan.csv")
    assert f"{heading}, plan" in (tmp_path / "plan.csv").read_text(encoding="utf-8")


def test_ranges_of_tags_are_refused_as_soon_as_they_pass_the_limit(run, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "COMPONENTS", 150)
    (tmp_path / "list.csv").write_text("Tag,PFD\n" + "".join(f"{stem}V-100..199,0.01\n" for stem in "XYZ"))
    (tmp_path / "m.rbd").write_text('components "list.csv"\nF = XV-100\n')
    assert "at least 200 components" in run("eval", "m.rbd").err


def test_measuring_ranges_do_not_count_as_tags(run, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "WORKBOOK_ENTRIES", 1000)
    rows = "".join(f"PT-{number},0 to 600 bar,0...250,0.01\n" for number in range(5))
    (tmp_path / "list.csv").write_text(f"Tag,Range,Set point,PFD\n{rows}")
    (tmp_path / "m.rbd").write_text('components "list.csv"\nF = PT-1\n')
    assert run("eval", "m.rbd").status == 0
