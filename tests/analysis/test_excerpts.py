"""In a large plant, the design options come from excerpts of the model. They must be those of the whole model."""

from pathlib import Path

import pytest

import rbd
from rbd.analysis.design_options import excerpt, plant
from tests.support import close

PLANT = """default(proof_test = 1 y, sc = 3)
type Valve(lambda_du = 3000 FIT)
XV-1, XV-2, XV-3, XV-4: Valve
PT-1, PT-2: (lambda_du = 200 FIT)
Far: (lambda_du = 100 FIT)
Trip = series(PT-1, XV-1)
Neighbour = series(PT-2, XV-1)
Partner = series(XV-2)
Distant = series(XV-3, Far)
Spare = series(XV-4)
require Trip(sil = 2)
require Neighbour(sil = 1)
require Partner(sil = 1)
hazard H(tolerable = 3e-5/y)
scenario S(hazard = H, frequency = 0.1/y, layers = [Neighbour, Partner])
"""


def options(model, block):
    return [
        (item.text, item.conditions, item.moves, item.matrix_changes, [item.pfd_avg, item.added_test_cost])
        for item in rbd.improve(model, block=block)[0].options
    ]


def compare(monkeypatch, model, block):
    """Return the functions of each excerpt that was used."""
    expected = [(*rest, [close(number) for number in numbers]) for *rest, numbers in options(model, block)]
    used = []

    def recording(*arguments):
        used.append(excerpt.excerpt_of(*arguments))
        return used[-1]

    monkeypatch.setattr(plant, "LARGE_PLANT", 0)
    monkeypatch.setattr(plant, "excerpt_of", recording)
    monkeypatch.setattr(excerpt, "LARGEST_SHARE", 1)
    assert expected
    assert options(model, block) == expected
    return {function for item in used if item for function in item.functions}


@pytest.mark.parametrize(
    ("more", "functions"),
    [
        ("", {"Trip", "Neighbour", "Partner"}),
        ("set Far(proof_coverage = 80%, mission = 10 y)", {"Trip", "Neighbour", "Partner", "Distant"}),
        ("beta(XV-1, XV-3) = 20%", {"Trip", "Neighbour", "Partner", "#XV-3"}),
        (
            "Outer = series(Trip, Far)\nset Outer(mttr = 8 h, lambda_dd = 500 FIT)",
            {"Neighbour", "Partner", "Outer"},
        ),
    ],
)
def test_an_excerpt_gives_the_options_of_the_whole_model(monkeypatch, more, functions):
    assert compare(monkeypatch, rbd.parse(PLANT + more), "Trip") == functions


def test_an_excerpt_of_a_workbook_gives_the_options_of_the_whole_workbook(monkeypatch):
    station = rbd.load(Path(__file__).parents[1] / "plants" / "station_map.rbd")
    assert "SIF-1004" in compare(monkeypatch, station, "SIF-1004")
    assert rbd.improve(station, block="SIF-1004", most=1)[0].options[0].model.functions == station.functions


def test_an_excerpt_that_would_lose_a_value_or_a_fact_is_refused(monkeypatch):
    monkeypatch.setattr(excerpt, "LARGEST_SHARE", 1)
    assert excerpt.excerpt_of(rbd.parse(PLANT), ["Trip"], []).functions == ("Trip",)
    for more in ("set Neighbour(proof_test = 4 y)", "set Far(proof_coverage = 80%, mission = 10 y)"):
        assert excerpt.excerpt_of(rbd.parse(PLANT + more), ["Trip"], []) is None
