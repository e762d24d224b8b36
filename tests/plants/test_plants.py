"""Registers in five layouts give what their authors mean, with a short map and without a change to any cell."""

import shutil
from functools import cache
from pathlib import Path

import pytest
from openpyxl import load_workbook

import rbd
from rbd.cli import run
from rbd.codes import tables as codes
from rbd.codes.code import Code
from tests.support import close

PLANTS = Path(__file__).parent
WITH_MAPS = ["station", "loops", "tank_farm", "reactor"]
OF_THE_READER = {code.name for code in vars(codes).values() if isinstance(code, Code)}


@cache
def register(name):
    return rbd.load(PLANTS / (f"{name}_map.rbd" if name in WITH_MAPS else f"{name}.xlsx"))


def figures(model):
    return {name: rbd.evaluate(model, block=name, method="exact").pfd_avg for name in model.functions}


def targets(model):
    return {
        name: {key: value.number for key, value in requirement.values.items() if key != "trip"}
        for name, requirement in model.requirements.items()
    }


def assert_are_twins(model, twin):
    assert figures(model) == {name: close(figure, rel=1e-6) for name, figure in figures(twin).items()}
    assert targets(model) == targets(twin)


@pytest.mark.parametrize("name", [*WITH_MAPS, "heater"])
def test_a_register_gives_the_figures_of_its_twin_and_leaves_no_cell_open(name):
    model = register(name)
    assert_are_twins(model, rbd.load(PLANTS / f"{name}.rbd"))
    planted = [("matrix_no_trip", "C&E")] if name == "station" else []
    assert [item.code.name for item in model.findings if item.code.name in OF_THE_READER] == [
        code for code, _ in planted
    ]
    open_cells = {account.sheet: account.cells["open"] for account in model.declarations.accounts}
    assert {sheet: count for sheet, count in open_cells.items() if count} == {sheet: 1 for _, sheet in planted}


def test_the_station_shows_its_two_planted_errors_and_no_false_one():
    model = register("station")
    (finding,) = [finding for finding in model.findings if finding.code.name in OF_THE_READER]
    assert finding.tags == ("SIF-5001",)
    assert "matrix" in finding.text
    assert "10-ESDV-102" in finding.text
    verdicts = {verdict.block: verdict for verdict in rbd.verify(model)}
    assert "data" in verdicts["SIF-5001"].conditions
    assert [name for name, verdict in verdicts.items() if "lopa" in verdict.conditions] == ["SIF-1002"]
    hazards = {hazard.block: hazard for hazard in rbd.lopa(model)}
    assert len(hazards) == 27
    assert hazards["H-1002"].needs == {"SIF-1002": close(1 / 100)}
    assert [name for name, hazard in hazards.items() if {*hazard.conditions} - {"data", "capability"}] == []
    assert all(
        "capability" in verdicts[f"SIF{name[1:]}"].conditions
        for name, hazard in hazards.items()
        if "capability" in hazard.conditions
    )
    assert hazards["H-4002"].conditions == ("capability",)


def test_a_second_valve_in_the_station_passes_and_tells_what_the_matrix_needs():
    option = next(item for item in rbd.improve(register("station"), block="SIF-1004")[0].options if item.added)
    (verdict,) = rbd.verify(option.model, block="SIF-1004")
    assert (verdict.met, verdict.conditions) == (True, ())
    assert option.matrix_changes == ("add 10-XV-111B to SIF-1004",)
    assert [item.subjects for item in verdict.warnings if item.code == "matrix_needs_change"] == [option.matrix_changes]


def test_import_proposes_to_check_the_station_against_its_documents():
    statements = rbd.import_file(PLANTS / "station.xlsx").text.splitlines()
    assert {'sheet "C&E" = matrix', 'sheet "LOPA" = scenarios'} <= set(statements)


@pytest.mark.parametrize("name", WITH_MAPS)
def test_a_map_is_short(name):
    lines = (PLANTS / f"{name}_map.rbd").read_text(encoding="utf-8").splitlines()
    assert len([line for line in lines if line and not line.startswith("#")]) <= 25


def test_the_heater_has_no_warning_but_for_its_struck_row():
    assert [warning.code for warning in register("heater").warnings] == ["struck_row"]


def test_the_station_has_roles_kinds_and_remarks():
    model = register("station")
    words = {
        key: {name: model.nodes[key].values[name].word for name in ("role", "kind")}
        for key in ("SIS-01", "10-XV-111/Solenoid")
    }
    assert words == {
        "SIS-01": {"role": "logic_solver", "kind": "Safety PLC, redundant"},
        "10-XV-111/Solenoid": {"role": "final_element", "kind": "Solenoid valve, DTT"},
    }
    stroked = [part for part in model.nodes["10-ESDV-101"].children if "pst" in model.nodes[part].values]
    assert stroked == ["10-ESDV-101/Device", "10-ESDV-101/Actuator"]
    assert model.requirements["SIF-3001"].values["trip"].word == "energise"
    declared = rbd.from_graph(model.graph).declarations
    assert declared.function_details["SIF-1004"] == {"Remarks": "HOLD 3: second valve?"}
    assert declared.type_details["FD-14"]["model"] == "T31"
    assert declared.function_details["SIF-2102"]["Other effects in the matrix"] == "21-XV-202, 21-BDV-203"


def test_the_warning_names_both_rows_that_disagree():
    (warning,) = [warning for warning in register("station").warnings if warning.code == "rows_disagree"]
    assert "30-ESDV-301 is 2 y (sheet SIF List, J30) and not 1 y (sheet SIF List, J37)" in warning


def test_the_results_of_the_loops_are_compared_and_are_no_targets():
    (verdict,) = rbd.verify(register("loops"), block="1.3")
    assert (verdict.stated_pfd, verdict.result.pfd_avg) == (5.53e-5, close(3.64e-3, rel=2e-3))


def revised(tmp_path, name, edit):
    book = load_workbook(PLANTS / f"{name}.xlsx")
    edit(book)
    book.save(tmp_path / f"{name}.xlsx")
    return rbd.load(shutil.copy(PLANTS / f"{name}_map.rbd", tmp_path))


def test_the_map_of_the_station_fits_a_later_revision(tmp_path):
    def edit(book):
        book["Assumptions"]["B7"], book["Assumptions"]["B9"], book["Assumptions"]["B10"] = 2, 50, 36
        index = book["Instrument Index"]
        index.insert_rows(5, 2)
        new_rows = [
            ["23-CB-001", "", "Breaker", "", "", "", "", "FD-18", "FD-16", "-", "-", "Needs UPS-110"],
            ["23-PT-201A/B", "", "Pressure transmitter", "", "", "", "", "FD-01", "FD-10", "-", "-"],
        ]
        for number, cells in enumerate(new_rows, start=5):
            for column, text in enumerate(cells, start=1):
                index.cell(number, column, text or None)
        cells = ["SIF-2301", "", "23-PT-201A/B", "1oo2", "SIS-01", "23-CB-001", "1oo1", "ETT", 6, 36, "-", "SIL 1", 20]
        for column, text in enumerate(cells, start=1):
            book["SIF List"].cell(40, column, text or None)

    twin = (PLANTS / "station.rbd").read_text(encoding="utf-8")
    for old, new in [
        ("beta = 5%", "beta = 2%"),
        ("pst_coverage = 60%", "pst_coverage = 50%"),
        ("48 months", "36 months"),
    ]:
        twin = twin.replace(old, new)
    twin += """
        23-PT-201A, 23-PT-201B: FD-01-set(proof_test = 6 months)
        23-CB-001: FD-18-set(proof_test = 36 months)
        SIF-2301 = series(1oo2(23-PT-201A, 23-PT-201B, beta = 2%), SIS-01, 23-CB-001, UPS-110)
        require SIF-2301(sil = 1, rrf = 20)
    """
    assert_are_twins(revised(tmp_path, "station", edit), rbd.parse(twin))


def test_the_map_of_the_loops_fits_a_later_revision(tmp_path):
    def edit(book):
        sheet = book["Loops"]
        sheet.delete_rows(66, 2)
        for number, (tag, item, rate, vote) in enumerate(
            [
                ("TT-1001A/B", "Transmitter", 1e-7, "1oo2"),
                ("Logic Solver", "Safety PLC", 2e-9, "1oo1"),
                ("K-9", "Contactor", 8e-7, "1oo1"),
            ],
            start=1,
        ):
            sheet.append([f"10.12.{number}", tag, item, None, None, None, None, rate, vote, 4380, 8])
        sheet.append([None, "Failure rates are per hour. Beta is 3% for sensors and 15% for final elements."])
        book["Summary"].append(["10.12", "Temperature high", "SIL 1", 2e-3, "SIL 2"])

    twin = (PLANTS / "loops.rbd").read_text(encoding="utf-8").replace("beta = 5%", "beta = 3%").replace("10%", "15%")
    twin += """
        default(proof_test = 4380 h)
        A, B: (lambda_du = 100 FIT)
        CPU: (lambda_du = 2 FIT)
        K: (lambda_du = 800 FIT)
        "10.12" = series(1oo2(A, B, beta = 3%), CPU, K)
        require "10.12"(sil = 1)
    """
    assert_are_twins(revised(tmp_path, "loops", edit), rbd.parse(twin))


def test_import_proposes_the_whole_map_of_the_loops(tmp_path, capsys):
    assert run(["import", str(PLANTS / "loops.xlsx"), "-o", str(tmp_path / "loops.rbd")]) == 0
    assert '1.3 = series(2oo3(series(PT-107A, "1.3 Input barrier A"), ' in capsys.readouterr().out
    assert_are_twins(rbd.load(tmp_path / "loops.rbd"), rbd.load(PLANTS / "loops.rbd"))


def test_the_loops_without_a_map_give_one_error_whose_advice_works():
    with pytest.raises(rbd.ModelError) as caught:
        rbd.load(PLANTS / "loops.xlsx")
    (problem,) = caught.value.problems
    statement = 'column "column A" on "Loops" = function before last "."'
    assert statement in problem.message
    model = rbd.parse(f'workbook "loops.xlsx"\n{statement}', folder=PLANTS)
    assert {"chains_or_channels", "stray_value"} <= {finding.code.name for finding in model.findings}


def test_import_shows_what_is_open_in_the_station():
    imported = rbd.import_file(PLANTS / "station.xlsx")
    assert '# read "Needs UPS-110" as needs "UPS-110"' in imported.text
    points = {point.quote: point.functions for point in imported.survey.open_points}
    assert points["HOLD 3: second valve?"] == ("SIF-1004",)
    assert len(points["Needs UPS-110"]) == 17
    lines = {function.name: function.logic for function in imported.survey.functions}
    assert lines["SIF-2107"] == "series(2oo2(21-VT-221X, 21-VT-221Y), 2oo2(21-VT-222X, 21-VT-222Y), SIS-01, 21-CB-001)"
