import json

import pytest
from openpyxl import load_workbook

import rbd
from rbd.cli import run


@pytest.fixture
def plant(tmp_path):
    assert run(["example", "register", "-o", str(tmp_path / "plant.xlsx")]) == 0
    return tmp_path / "plant.xlsx"


def test_the_register_gives_the_heaters_verdicts_with_no_warning(plant):
    model, twin = rbd.load(plant), rbd.load(rbd.examples()["heater"].path)
    assert not model.warnings
    assert model.functions == twin.functions
    for ours, theirs in zip(rbd.verify(model), rbd.verify(twin), strict=True):
        assert ours.met == theirs.met
        figures = [rbd.evaluate(one, block=ours.block).pfd_avg for one in (model, twin)]
        assert figures[0] == pytest.approx(figures[1], rel=1e-6)


def test_the_drop_down_list_of_models_is_that_of_the_devices(plant):
    workbook = load_workbook(plant)
    (choices,) = workbook["Instruments"].data_validations.dataValidation
    assert "C500" in choices.sqref
    assert choices.formula1.startswith("Devices!$A$2:")
    assert workbook["Instruments"]["C1"].value == workbook["Devices"]["A1"].value == "Model"


def test_a_filled_in_register_is_replaced_only_by_force(plant):
    plant.write_bytes(b"a week of work")
    assert run(["example", "register", "-o", str(plant)]) == 2
    assert plant.read_bytes() == b"a week of work"
    assert run(["example", "register", "-o", str(plant), "--force"]) == 0
    assert "Functions" in load_workbook(plant)


def test_the_register_is_listed_and_says_how_to_save_it(capsys, tmp_path):
    run(["example", "--json"])
    assert "register" in json.dumps(json.loads(capsys.readouterr().out))
    for options in ([], ["-o", str(tmp_path / "plant.rbd")]):
        assert run(["example", "register", *options]) == 2
        assert "-o plant.xlsx" in capsys.readouterr().err
