import re
import subprocess
import sys

import pytest

import rbd
from tests.support import ROOT

SCRIPT = """\
import rbd
model = rbd.load("plant.rbd").with_settings("beta=5%")
reveal_type(model)
reveal_type(rbd.evaluate(model).pfd_avg)
reveal_type(rbd.verify(model)[0].met)
reveal_type(rbd.verify(model).to_records())
rbd.evalute(model)
rbd.evaluate("plant.rbd")
rbd.cutsets(model, limt=3)
"""


def test_mypy_gives_a_users_script_real_types(tmp_path):
    pytest.importorskip("mypy")
    script = tmp_path / "study.py"
    script.write_text(SCRIPT + "".join(f"reveal_type(rbd.{name})\n" for name in rbd.__all__), encoding="utf-8")
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", "--no-site-packages", "--config-file="]
    command += [f"--cache-dir={tmp_path / 'cache'}", script]
    output = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False).stdout
    types = [kind.replace("builtins.", "") for kind in re.findall(r'Revealed type is "(.*)"', output)]
    assert types[:4] == ["rbd.model.model.Model", "float", "bool | None", "list[dict[str, Any]]"], output
    assert len(types) == 4 + len(rbd.__all__)
    assert "Any" not in types
    errors = re.findall(r":(\d+): error: .*\[(.*)\]", output)
    assert errors == [("7", "attr-defined"), ("8", "arg-type"), ("9", "call-arg")], output


def test_importing_the_package_loads_none_of_it():
    script = "import sys, rbd; print(*sorted(name for name in sys.modules if name.startswith('rbd')))"
    loaded = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True)
    assert loaded.stdout.split() == ["rbd", "rbd.version"]
