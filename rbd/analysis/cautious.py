"""The notes that tell a reader how much a figure rests on favourable assumptions."""

from __future__ import annotations

from rbd.analysis.study import Study, once
from rbd.analysis.targets import all_met, band_of, deciding_figure, figure_with_band, targets_of
from rbd.bands import figure
from rbd.codes import verification as codes
from rbd.errors import REFUSALS
from rbd.methods.result import CautiousFigures, Result
from rbd.model.assumptions import ALL, ASSUMPTIONS, assumption_named
from rbd.model.assumptions.betas import with_independent_networks
from rbd.model.assumptions.no_cause import NO_CAUSE
from rbd.notices import Notice

_NOTABLE = 1.05
"""A cautious figure is worth a note if it is more than this many times the figure itself."""
_MOST_SHARED_ITEMS = 50
"""With more shared components and blocks than this, the common causes that are missing take long to calculate."""
_OF_NETWORKS = (
    "The common causes of piping are linked by default, which gives a higher figure than independent common causes "
    "do. If you can show that they are independent, write causes = independent in the isolate or connect. The "
    "figures are"
)


@once
def notable_assumptions(study: Study) -> dict[str, CautiousFigures]:
    """Return the cautious figures that a reader must be told of.

    A cautious figure is notable if it is over 5% higher, or if it changes the SIL band or the verdict. The figure with
    all the alternatives is notable only if it also differs so from each single one.
    """
    if not study.cautious_figures():
        return {}
    try:
        result = study.result("exact")
    except REFUSALS:
        return dict(study.cautious_figures())
    targets = targets_of(study.model, study.block)
    high = study.high_demand and result.pfh is not None

    def differs_notably(cautious: CautiousFigures, beside: Result | CautiousFigures) -> bool:
        without, own = deciding_figure(cautious, high), deciding_figure(beside, high)
        if without is None or own is None:
            return own is not None
        changes_verdict = all_met(targets, cautious) != all_met(targets, beside)
        return without > _NOTABLE * own or band_of(without, high) != band_of(own, high) or changes_verdict

    notable: dict[str, CautiousFigures] = {}
    for name, cautious in study.cautious_figures().items():
        if all(
            differs_notably(cautious, beside) for beside in (result, *(notable.values() if name == ALL.name else ()))
        ):
            notable[name] = cautious
    return notable


def assumption_notes(study: Study, where: str = "") -> list[Notice]:
    """Make a note for each notable assumption. ``where`` is added to the name of the function.

    Common causes on every gate can make a large fault tree many times slower. A note is not worth that time, so
    every assumption is then named without its figure. A verdict always calculates the figures.
    """
    if not study.assumptions:
        return []
    if _is_large_fault_tree(study):
        text = "The figure {} takes long to calculate, so only rbd verify gives it for"
        return [_note(name, text.format(ASSUMPTIONS[name].label), study.block + where) for name in study.assumptions]
    return [
        _note(
            name,
            f"{assumption_named(name).label.capitalize()}, the figure is",
            f"{figure_with_band(cautious, study.high_demand)} for {study.block}{where}",
        )
        for name, cautious in notable_assumptions(study).items()
    ]


def _note(name: str, text: str, subject: str) -> Notice:
    assumption = assumption_named(name)
    opening = "" if assumption is ALL else f"The figure rests on an assumption ({name}). {assumption.statement} "
    return Notice(opening + text, [subject], note=True, code=codes.RESTS_ON_ASSUMPTION)


def _is_large_fault_tree(study: Study) -> bool:
    """Tell whether a function lacks betas, and has many items that stand under several votes."""
    shared = (key for key, parents in study.scope.parents.items() if len(parents) > 1)
    return NO_CAUSE.name in study.assumptions and len(list(shared)) > _MOST_SHARED_ITEMS


def network_notes(study: Study) -> list[Notice]:
    """Make a note for piping whose default of linked causes raises the figure by over 5%. It gives both figures."""
    variant = with_independent_networks(study.scope) if study.scope.has_linked_votes else None
    if variant is None:
        return []
    networks = [vote for vote in study.scope.votes if vote.key == vote.network]
    keys = [study.block, *(vote.key for vote in networks)]
    try:
        linked, independent = study.outcome().of_nodes(keys), study.outcome(variant).of_nodes(keys)
    except REFUSALS:
        return []

    def both(key: str) -> str:
        return f"{figure(linked[key])} against {figure(independent[key])}"

    found = []
    for vote in (vote for vote in networks if linked[vote.key] > _NOTABLE * independent[vote.key]):
        own = "" if vote.key == study.block else f"; {vote.key if vote.named else 'its piping'} {both(vote.key)}"
        found.append(f"{study.block} ({both(study.block)}{own})")
    return [Notice(_OF_NETWORKS, found, note=True, code=codes.LINKED_PIPING)] if found else []
