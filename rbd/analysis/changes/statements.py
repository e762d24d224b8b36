"""The changes to pipes, stated causes, requirements and justifications."""

from __future__ import annotations

from collections.abc import Hashable

from rbd.analysis.changes.findings import Change, Findings, meant, stated_text, text_of
from rbd.model.model import Model
from rbd.model.names import fold
from rbd.model.nodes import Pipe


def compare_statements(old: Model, new: Model, blocks: set[str], found: Findings) -> None:
    """``blocks`` are the folded names of those that both models have."""
    _causes(old, new, found)
    _requirements(old, new, blocks, found)
    _justifications(old, new, blocks, found)


def pipe_identity(pipe: Pipe) -> Hashable:
    ends = [fold(pipe.start), fold(pipe.end)]
    return *(ends if pipe.one_way else sorted(ends)), pipe.one_way, frozenset(map(fold, pipe.items))


def changed_pipes(old: Model, new: Model) -> list[tuple[Change, Pipe]]:
    before, after = ({pipe_identity(pipe): pipe for pipe in model.declarations.pipes} for model in (old, new))
    return [
        *((Change("piping", ("pipe",), "", str(pipe), None), pipe) for key, pipe in before.items() if key not in after),
        *((Change("piping", ("pipe",), "", None, str(pipe)), pipe) for key, pipe in after.items() if key not in before),
    ]


def _causes(old: Model, new: Model, found: Findings) -> None:
    before, after = ({frozenset(map(fold, cause.members)): cause for cause in model.causes} for model in (old, new))
    for members, cause in (before | after).items():
        was, now = (text_of(causes[members].beta) if members in causes else None for causes in (before, after))
        if was != now:
            found.add(
                Change("input", (f"beta({', '.join(cause.members)})",), "", was, now),
                members,
                sort=str(sorted(members)),
            )


def _requirements(old: Model, new: Model, blocks: set[str], found: Findings) -> None:
    before, after = ({fold(key): need for key, need in model.requirements.items()} for model in (old, new))
    for name, need in (before | after).items():
        sides = [needs[name].values if name in needs else {} for needs in (before, after)]
        if name in blocks and meant(sides[0]) != meant(sides[1]):
            was, now = (", ".join(stated_text(values)) or None for values in sides)
            found.add(Change("requirement", (need.block,), "", was, now), blocks=[name])


def _justifications(old: Model, new: Model, blocks: set[str], found: Findings) -> None:
    before, after = _reasons(old), _reasons(new)
    for (condition, name), (block, _) in (before | after).items():
        was, now = (reasons.get((condition, name), ("", None))[1] for reasons in (before, after))
        if was != now:
            change = Change("justification", (block or "every function",), condition, was, now)
            found.add(change, blocks=[name] if name else blocks)


def _reasons(model: Model) -> dict[tuple[str, str], tuple[str | None, str]]:
    return {
        (condition, fold(block or "")): (block, '"' + " ".join(" ".join(sorted(texts)).split()) + '"')
        for (condition, block), texts in model.justifications.items()
    }
