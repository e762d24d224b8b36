"""A spreadsheet replaces only a workbook that is as we wrote it."""

from pathlib import Path

import openpyxl
import pytest

import rbd
from tests.support import MODELS

HIPPS = MODELS / "hipps.rbd"
COMMANDS = [["export"], ["curve"], ["sweep", "--vary", "mttr=8h,24h"], ["report"]]


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_our_own_is_replaced_until_someone_has_saved_it(run, command):
    arguments = [*command, HIPPS, "-o", "out.xlsx"]
    assert [run(*arguments).status, run(*arguments).status] == [0, 0]
    edited = openpyxl.load_workbook("out.xlsx")
    edited.active["Z1"] = "Checked"
    edited.save("out.xlsx")
    assert openpyxl.load_workbook("out.xlsx").custom_doc_props.names == ["Written by rbd"]
    work = Path("out.xlsx").read_bytes()
    refused = run(*arguments)
    assert (refused.status, Path("out.xlsx").read_bytes()) == (2, work)
    assert "--force" in refused.err
    assert run(*arguments, "--force").status == 0
    assert openpyxl.load_workbook("out.xlsx").active["Z1"].value is None


def test_a_register_to_fill_in_is_no_result(run):
    run("example", "register", "-o", "plant.xlsx")
    assert "someone's work" in run("export", HIPPS, "-o", "plant.xlsx").err


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_not_even_force_replaces_an_input(run, command):
    run("example", "register", "-o", "plant.xlsx")
    register = Path("plant.xlsx").read_bytes()
    assert "is an input" in run(*command, "plant.xlsx", "-o", "plant.xlsx", "--force").err
    assert Path("plant.xlsx").read_bytes() == register


def test_python_keeps_what_is_no_workbook_but_fills_an_empty_file(tmp_path):
    model, path = rbd.load(HIPPS), tmp_path / "out.xlsx"
    path.write_bytes(b"\xd0\xcf\x11\xe0 encrypted")
    with pytest.raises(rbd.UsageError, match="force=True"):
        rbd.export(model, path)
    rbd.export(model, path, force=True)
    path.write_bytes(b"")
    rbd.export(model, path)
    assert openpyxl.load_workbook(path).active["A1"].value == "Function"
