"""The table of verdicts."""

from __future__ import annotations

from typing import Any

from nicegui import ui

from rbd.app.assessment import Standing
from rbd.app.bench import Bench
from rbd.views.verdicts import HEADER

_WORST_FIRST = ("bad", "caution", "good", "neutral")


class _Table(ui.element, component="plant.js"):
    pass


class Plant:
    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._shown: list[Standing] = []
        self._table = _Table().classes("plant").on("choose", lambda event: bench.choose(event.args))
        self._table.props["headings"] = list(HEADER)

    def refresh(self) -> None:
        assessment = self._bench.assessment
        standings = list(assessment.standings.values()) if assessment else []
        if standings != self._shown:
            places = {id(standing): index for index, standing in enumerate(self._shown)}
            self._table.run_method(
                "show", [places[id(item)] if id(item) in places else _row(item) for item in standings]
            )
            self._shown = standings
        self._table.run_method("select", self._bench.chosen)


def _row(standing: Standing) -> dict[str, Any]:
    """``ranks`` holds what a column is sorted by, where that is not its text."""
    ranks = {
        "Target": standing.limit,
        "Achieved": standing.achieved,
        "Margin": standing.margin if standing.margin is None else min(standing.margin, 1e300),
        "Verdict": _WORST_FIRST.index(standing.status.tone),
    }
    return {"cells": standing.cells, "tone": standing.status.tone, "met": standing.met, "ranks": ranks}
