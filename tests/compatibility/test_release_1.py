"""What release 1 promised. Later releases may add keys, options and arguments, but never take one away.

``outputs.json`` and ``interface.json`` record that release. They guard against change, and are no reference
for correctness: the other tests are. Change a figure in them only to correct a wrong result.
"""

import inspect
import json
import shlex
from pathlib import Path

import pytest

import rbd
from rbd.cli import commands
from tests.support import close

RELEASE = Path(__file__).with_name("release_1")
OUTPUTS = json.loads((RELEASE / "outputs.json").read_text(encoding="utf-8"))
INTERFACE = json.loads((RELEASE / "interface.json").read_text(encoding="utf-8"))
PROSE = {
    "warnings",
    "reason",
    "rules",
    "required",
    "achieved",
    "text",
    "steps",
    "rate_steps",
    "expression",
    "conditions",
}


def assert_holds(now, then, path=()):
    if path and path[-1] in PROSE:
        assert type(now) is type(then), path
    elif isinstance(then, dict):
        for key, value in then.items():
            assert_holds(now[key], value, (*path, key))
    elif isinstance(then, list):
        for index, pair in enumerate(zip(now, then, strict=True)):
            assert_holds(*pair, (*path, index))
    elif isinstance(then, float) and path[-1] != "deviation":
        assert now == close(then, 1e-5), path
    else:
        assert now == (pytest.approx(then, abs=1e-5) if isinstance(then, float) else then), path


@pytest.mark.parametrize("call", OUTPUTS)
def test_its_models_give_its_json(run, call):
    command, model, *options = shlex.split(call)
    assert_holds(run(command, RELEASE / model, *options, "--json").json, OUTPUTS[call])


@pytest.mark.parametrize("name", INTERFACE["commands"])
def test_its_options_remain(name):
    assert set(INTERFACE["commands"][name]) <= {
        option for item in commands.commands[name].params for option in item.opts
    }


@pytest.mark.parametrize("name", INTERFACE["functions"])
def test_its_arguments_remain(name):
    function = getattr(rbd.borcsok, name[8:]) if name.startswith("borcsok.") else getattr(rbd, name)
    now = [str(item.replace(annotation=item.empty)) for item in inspect.signature(function).parameters.values()]
    then = INTERFACE["functions"][name]
    assert all(old in (new, new.partition("=")[0]) for old, new in zip(then, now, strict=False))  # or has got a default
    assert len(now) >= len(then)
    assert all("=" in added for added in now[len(then) :])


@pytest.mark.parametrize("name", INTERFACE["classes"])
def test_its_attributes_remain(name):
    kind = getattr(rbd, name)
    assert set(INTERFACE["classes"][name]) <= {*dir(kind), *getattr(kind, "__dataclass_fields__", ())}
