"""The verdicts of one model. Only the functions that differ from an earlier model's are evaluated."""

from __future__ import annotations

from collections.abc import Hashable
from typing import NamedTuple

from rbd.analysis.dossier import Dossier
from rbd.analysis.study import Study, evaluate_together
from rbd.analysis.verification.conditions import Condition
from rbd.analysis.verification.verdict import verdict_of
from rbd.app.fingerprint import Fingerprints
from rbd.errors import ModelError, Problem, RbdError
from rbd.model.model import Model
from rbd.model.nodes import Component
from rbd.model.scope import missing_data
from rbd.progress import track
from rbd.views import verdicts
from rbd.views.report import findings
from rbd.views.report.document import Status

METHOD = "exact"


class Standing(NamedTuple):
    """What the table shows of a verdict. It holds no part of a model, so no place in it can go out of date.

    ``cells`` are under ``verdicts.HEADER``. A function that has no verdict has a ``refusal``, which says why.
    """

    cells: tuple[str, ...]
    status: Status
    met: bool | None = None
    achieved: float | None = None
    margin: float | None = None
    limit: float | None = None
    provisos: tuple[Condition, ...] = ()
    refusal: str = ""

    def cell(self, heading: str) -> str:
        return self.cells[verdicts.HEADER.index(heading)]


class Assessment:
    """Its ``studies`` are all of this model. Those that were not ``evaluated`` do their work only if they are asked."""

    def __init__(self, model: Model, earlier: Assessment | None = None) -> None:
        self.model = model
        self.studies = {key: Study(model, key) for key in model.assessed}
        fingerprints = Fingerprints(model)
        self.fingerprints: dict[str, Hashable] = {key: fingerprints.of(it.scope) for key, it in self.studies.items()}
        known = self._unchanged(earlier) if earlier else {}
        self.evaluated = [key for key in self.studies if key not in known]
        evaluate_together([self.studies[key] for key in self.evaluated])
        known |= {key: _standing(self.studies[key]) for key in track(self.evaluated, "Verifying")}
        self.standings: dict[str, Standing] = {key: known[key] for key in self.studies}

    def _unchanged(self, earlier: Assessment) -> dict[str, Standing]:
        return {
            key: earlier.standings[key]
            for key, fingerprint in self.fingerprints.items()
            if fingerprint == earlier.fingerprints.get(key)
        }

    def dossier(self, block: str) -> Dossier:
        return Dossier(self.studies[block], METHOD, None)

    def gaps(self) -> list[Problem]:
        """The components that have no failure data. The model can be drawn without."""
        return missing_data(node for node in self.model.nodes.values() if isinstance(node, Component))


def message_of(error: RbdError) -> str:
    return error.problems[0].message if isinstance(error, ModelError) else str(error)


def _standing(study: Study) -> Standing:
    try:
        verdict = verdict_of(study, METHOD, None)
    except RbdError as error:
        status = Status("NO FIGURE", "bad")
        reason = message_of(error)
        cells = (study.block, *["-"] * (len(verdicts.HEADER) - 2), status.text)
        return Standing(cells, status, met=False if study.block in study.model.requirements else None, refusal=reason)
    limit = min((target.limit for target in verdict.targets), default=None)
    cells, status = tuple(verdicts.row(verdict)), findings.status(verdict)
    return Standing(cells, status, verdict.met, verdict.achieved, verdict.margin, limit, verdict.provisos)
