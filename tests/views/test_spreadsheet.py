import csv

from openpyxl import load_workbook

import rbd
from tests.support import close, quoted

NAMES = ["=1+1", "+A", "-B", "@SUM(1)", "a;=2", "Ü"]
MODEL = rbd.parse("\n".join(f"{quoted(name)} = C{n}" for n, name in enumerate(NAMES)), settings=["pfd=2e-3"])


def test_csv_has_a_row_per_function_and_no_formulae(tmp_path):
    rbd.export(MODEL, tmp_path / "r.csv")
    with open(tmp_path / "r.csv", newline="", encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [row["Function"] for row in rows] == ["'=1+1", "'+A", "'-B", "'@SUM(1)", "a;=2", "Ü"]
    assert [float(row["PFDavg"]) for row in rows] == close([2e-3] * 6)
    assert '"a;=2"' in (tmp_path / "r.csv").read_text(encoding="utf-8")


def test_xlsx_keeps_tags_as_text_and_figures_as_numbers(tmp_path):
    rbd.export(MODEL, tmp_path / "r.xlsx", methods=["groot"])
    _, *rows = load_workbook(tmp_path / "r.xlsx").active.iter_rows()
    assert [(row[0].value, row[0].data_type) for row in rows] == [(name, "s") for name in NAMES]
    assert [cell.value for cell in rows[0][1:5]] == ["groot", 2e-3, 500, 2]
