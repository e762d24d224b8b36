"""A table of results holds its figures as numbers and its texts as texts, and the example register is the heater."""

import io
import math

from openpyxl import load_workbook

import rbd
from rbd.exchange.tables import output_checksum
from rbd.exchange.tables.template.register import register
from rbd.exchange.tables.writing import as_csv, as_xlsx, write_rows
from tests.support import close


def test_a_csv_file_holds_no_formula_and_no_stray_separator():
    assert (
        as_csv([["=1", "a", -1.5, None, math.inf], ["a;b", "c", 2]]) == b"'=1,a,-1.5,,infinite\r\n" + b'"a;b","c",2\r\n'
    )
    assert as_csv([["λ" * 32_001]]).decode("utf-8") == "\ufeff" + "λ" * 32_000 + "\r\n"


def test_a_workbook_holds_no_formula_and_shows_a_small_figure_in_full():
    rows = [["=1", "Figure"], ["Small", 0.099], ["Large", 0.1], ["None", 0.0]]
    sheet = load_workbook(io.BytesIO(as_xlsx(rows))).active
    assert [list(row) for row in sheet.values] == rows
    assert [(cell.data_type, cell.quotePrefix, cell.font.bold) for cell in sheet["A"][:2]] == [
        ("s", True, True),
        ("s", False, False),
    ]
    assert [cell.number_format for cell in sheet["B"][1:]] == ["0.000E+00", "#,##0.0#", "#,##0.0#"]


def test_a_huge_workbook_is_not_unpacked_for_its_checksum(tmp_path, monkeypatch):
    write_rows(tmp_path / "a.xlsx", [["Tag"]])
    assert output_checksum.is_as_we_wrote_it(tmp_path / "a.xlsx")
    monkeypatch.setattr(output_checksum, "_MOST_BYTES", 100)
    assert not output_checksum.is_as_we_wrote_it(tmp_path / "a.xlsx")


def test_the_example_register_has_every_value_and_target_of_the_heater(tmp_path):
    def values(model):
        """The values of the devices of each function, which the two models name differently, and its targets."""
        names = ("lambda_du", "lambda_dd", "lambda_s", "proof_test", "proof_coverage", "pst", "pst_coverage", "hft")
        targets = {item.block: item.values for item in model.declarations.requirements}
        for function in model.functions:
            yield from (targets[function][name].number for name in sorted(targets[function]))
            keys = set(model.scope(function).order)
            devices = (item.values for item in model.components if item.key in keys)
            for device in sorted(
                [own[name].number if name in own else 0 for name in (*names, "sc")] for own in devices
            ):
                yield from device

    (tmp_path / "plant.xlsx").write_bytes(register())
    twin = rbd.load(rbd.examples()["heater"].path)
    assert list(values(rbd.load(tmp_path / "plant.xlsx"))) == close(list(values(twin)))
