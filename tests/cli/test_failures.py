"""No failure exits with 0, or with 1, which means "not met"."""

import os
import subprocess
import sys

import pytest

from rbd import loading
from rbd.cli import commands, console
from tests.support import MODELS

HIPPS = str(MODELS / "hipps.rbd")
full_disk = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")


def on_full_disk(stream, *arguments):
    with open("/dev/full", "w") as full:
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, stream: full}
        return subprocess.run([sys.executable, "-m", "rbd", *arguments], text=True, check=False, **streams)


@full_disk
@pytest.mark.parametrize("arguments", [["verify", HIPPS], ["--help"], ["--version"]])
def test_output_to_a_full_disk(arguments):
    done = on_full_disk("stdout", *arguments)
    assert done.returncode == 2
    assert done.stderr.count("\n") == 1
    assert "No space left" in done.stderr


@full_disk
@pytest.mark.parametrize("arguments", [["eval", "1oo2(A,B)", "--set", "pfd=0.01"], ["nonsense"]])
def test_a_warning_or_error_that_is_lost_to_a_full_disk(arguments):
    assert on_full_disk("stderr", *arguments).returncode == 2


@full_disk
@pytest.mark.parametrize(("command", "name"), [("export", "a.xlsx"), ("curve", "a.csv"), ("logic", "a.rbd")])
def test_a_file_on_a_full_disk(run, command, name):
    os.symlink("/dev/full", name)
    outcome = run(command, HIPPS, "-o", name, "--force")
    assert (outcome.status, outcome.out) == (2, "")
    assert "no space left" in outcome.err


class Panic(BaseException):
    pass


def failing(fault):
    def fail(*_, **__):
        raise fault

    return fail


@pytest.mark.parametrize("fault", [ZeroDivisionError("x\x1b[2J"), RecursionError(), Panic(), SystemExit(1)])
def test_an_unexpected_failure_has_its_own_status(run, monkeypatch, fault):
    monkeypatch.setattr(loading, "load", failing(fault))
    outcome = run("verify", HIPPS)
    assert outcome.status == 3
    assert outcome.err.startswith(f"error: rbd failed unexpectedly ({type(fault).__name__}")
    assert outcome.err.count("\n") == 1
    assert "\x1b" not in outcome.err


@pytest.mark.parametrize("name", commands.commands)
def test_so_it_has_in_every_command(run, monkeypatch, name):
    command = commands.commands[name]
    monkeypatch.setattr(command, "params", [])
    monkeypatch.setattr(command, "callback", failing(KeyError("x")))
    assert run(name).status == 3


def test_the_traceback_can_be_had(run, monkeypatch):
    monkeypatch.setenv("RBD_TRACEBACK", "1")
    monkeypatch.setattr(console, "report", failing(KeyError("x")))
    outcome = run("verify", HIPPS)
    assert outcome.status == 3
    assert "verifying.py" in outcome.err
