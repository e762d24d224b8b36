import shutil
import subprocess

import pytest

import rbd
from tests.support import AWKWARD_TAGS, MODELS, close, quoted

NAMES = [*AWKWARD_TAGS, "lambda", "beta", "Min", "E", "PFD", "1210", "__import__('os')", '"""', "coding: x", "Üß"]
AWKWARD = "\n".join(
    [
        "default(beta = 5%)",
        *(f"{quoted(name)} = 1oo2({quoted(name + '!')}, {quoted(name + '?')})" for name in NAMES),
        *(
            f"{quoted(name + end)}: (pfd = {n + 1}{len(end * n) or ''}e-5)"
            for n, name in enumerate(NAMES)
            for end in "!?"
        ),
        f"{quoted('}{ $')} = series({', '.join(map(quoted, NAMES))})",
    ]
)
CASES = [
    (AWKWARD, "groot-full"),
    (AWKWARD, "t6a"),
    (MODELS / "hipps.rbd", "t6a"),
    (MODELS / "burner_train.rbd", "t6a"),
    (MODELS / "hipps.rbd", "iec"),
]
IDS = ["awkward groot", "awkward t6a", "hipps", "burner train", "iec"]


def test_the_text_keeps_the_papers_order(run):
    assert "= 6·(1 + β)²·β²·PFD" in run("formula", MODELS / "burner_train.rbd", "--method", "groot").out
    assert "Top = 4/3·PFD² + β·PFD" in run("formula", "1oo2(A,B)", "--method", "groot-full", "--identical").out
    assert "PFD_U = (1 − β)·λ_du·T/2" in run("formula", "2oo3(A,B,C)", "--identical").out


@pytest.mark.parametrize(("model", "method"), CASES, ids=IDS)
def test_the_python_function_runs_and_gives_the_figure(run, model, method):
    code = run("formula", model, "--method", method, "--format", "python").out
    module = {}
    exec(code, module)
    assert code.isascii()
    assert module["pfd_avg"]() == close(run("eval", model, "--method", method, "--json").result["pfd_avg"])


def test_the_python_function_warns_outside_its_conditions(run):
    module = {}
    exec(run("formula", MODELS / "burner_train.rbd", "--method", "groot", "--format", "python").out, module)
    with pytest.warns(UserWarning, match="holds only while"):
        module["pfd_avg"](beta=0.5)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.parametrize(("model", "method"), CASES, ids=IDS)
def test_the_latex_compiles(run, tmp_path, model, method):
    (tmp_path / "f.tex").write_text(
        run("formula", model, "--method", method, "--format", "latex").out, encoding="ascii"
    )
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "f.tex"], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout[-600:]


def test_jupyter_shows_maths():
    shown = rbd.formula(rbd.load(MODELS / "burner_train.rbd"), "groot")._repr_latex_()
    assert shown.startswith("$$")
    assert r"6 \cdot (1 + \beta)^{2} \cdot \beta^{2} \cdot \mathrm{PFD}" in shown
