"""What each release promised. Later releases may add keys, options and arguments, but never take one away.

``outputs.json`` and ``interface.json`` record a release (see ``record.py``). They guard against change, and are no
reference for correctness: the other tests are. Change a figure in them only to correct a wrong result.
"""

import json
import shlex
from operator import attrgetter
from pathlib import Path

import pytest

import rbd
from rbd.cli import commands
from tests.compatibility.record import arguments_of, attributes_of
from tests.support import close

RELEASES = sorted(Path(__file__).parent.glob("release_*"))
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
    "justification",
    "what",
    "limit",
}


def recorded(file, part=None):
    """Each entry of each release's record, as the test's folder, name and what was so then."""
    cases = []
    for folder in RELEASES:
        record = json.loads((folder / file).read_text(encoding="utf-8"))
        entries = (record[part] if part else record).items()
        cases += [pytest.param(folder, name, then, id=f"{folder.name} {name}") for name, then in entries]
    return pytest.mark.parametrize(("folder", "name", "then"), cases)


def assert_holds(now, then, path=()):
    if path and path[-1] in PROSE and not isinstance(then, float):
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


@recorded("outputs.json")
def test_its_models_give_its_json(run, monkeypatch, folder, name, then):
    monkeypatch.chdir(folder)
    assert_holds(run(*shlex.split(name), "--json").json, then)


@recorded("interface.json", "commands")
def test_its_options_remain(folder, name, then):
    assert set(then) <= {option for item in commands.commands[name].params for option in item.opts}


@recorded("interface.json", "functions")
def test_its_arguments_remain(folder, name, then):
    now = arguments_of(attrgetter(name)(rbd))
    assert all(old in (new, new.partition("=")[0]) for old, new in zip(then, now, strict=False))  # or has got a default
    assert len(now) >= len(then)
    assert all("=" in added for added in now[len(then) :])


@recorded("interface.json", "classes")
def test_its_attributes_remain(folder, name, then):
    assert set(then) <= set(attributes_of(getattr(rbd, name)))
