"""A starter model from the sheets of a DEXPI P&ID."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from rbd.errors import ModelError, UsageError, printable
from rbd.exchange.dexpi.objects import read_objects
from rbd.exchange.dexpi.plant import Plant
from rbd.exchange.dexpi.proteus import read_proteus
from rbd.exchange.dexpi.sheet import FAIL_CLOSED, Sheet
from rbd.exchange.markup import Element
from rbd.language.writer import pipe_statement, spelt
from rbd.memory import without_collecting
from rbd.model.names import fold, suggestion
from rbd.model.nodes import Pipe
from rbd.notices import Notice, listing

_ADVICE = """\
# Check these pipes against the drawing before you rely on them. A valve earns credit only where its tag
# stands after the colon of a pipe. All pipes are two-way: a check valve is a valve that can fail too.
#
# Add failure data and a beta, for instance with default(...), types or an instrument list."""


def is_dexpi(root: Element) -> bool:
    """Version 1 is Proteus XML. Version 2 has a format of its own."""
    return root.tag == "PlantModel" or (root.tag == "Model" and bool(root.all("Import", "Object")))


@without_collecting()
def starter_model(
    roots: Sequence[Element], sources: Sequence[str], sinks: Sequence[str], credit: Sequence[str]
) -> tuple[str, list[Notice]]:
    """Actuated fail-closed valves earn credit, and those that ``credit`` names; ``"all"`` names every one."""
    if bool(sources) != bool(sinks):
        raise UsageError("Give both --from and --to, or neither.")
    plant = Plant([_sheet(root, len(roots) > 1) for root in roots])
    if not plant.lines:
        raise ModelError.at(roots[0].location, "This P&ID has no piping.")
    valves = list(plant.valves.values())
    tags = {valve.tag: [valve.tag] for valve in valves if not valve.obstacle}
    credited = {valve.tag for valve in valves if not valve.obstacle and valve.actions == (FAIL_CLOSED,)}
    credited.update(_resolved(credit, tags | {"all": list(tags)}, "valve"))
    others = [valve for valve in valves if valve.obstacle or valve.tag not in credited]
    notices = [Notice(text, subjects) for text, subjects in _findings(plant, credited).items() if subjects]
    names = ", ".join(Path(root.location.source.name).name for root in roots)
    parts = [printable(f"# The piping of {names}.") + f"\n#\n{_ADVICE}"]
    parts += (_comment(f"WARNING: {_in_lower_case(notice.text)}:", notice.subjects) for notice in notices)
    parts += _pipes(plant, credited)
    if others:
        heading = "These valves earn no credit. Decide for each whether it closes on demand."
        parts.append(_comment(heading, list(map(str, others))))
    if idle := [valve.tag for valve in others if not valve.obstacle]:
        notices.append(Notice("Valves that earn no credit unless you add them to their pipe, or use --credit", idle))
    parts.append(_function(plant, sources, sinks))
    return "\n\n".join(parts) + "\n", notices


def _sheet(root: Element, one_of_several: bool) -> Sheet:
    sheet = Sheet(root, one_of_several)
    (read_proteus if root.tag == "PlantModel" else read_objects)(root, sheet)
    return sheet


def _findings(plant: Plant, credited: set[str]) -> dict[str, list[str]]:
    valves = plant.valves.values()
    times = Counter(valve.tag for valve in valves)
    return {
        "UNCONNECTED SEGMENTS: a missing pipe makes isolation look better than it is, so check": plant.unconnected,
        "Connections that are not understood, and are read so as to keep every leak path": plant.not_understood,
        "The piping goes on in other drawings, whose routes are not in the model": plant.off_page,
        "Exchangers that are one junction, as the drawing does not tell two sides apart": plant.sides_joined,
        "Tags that stand on several valves, each taken as one valve; if they are several, give each its own tag": [
            tag for tag, count in times.items() if count > 1
        ],
        "Valves whose fail actions disagree, and so earn no credit": [
            valve.tag for valve in valves if len(valve.actions) > 1 and valve.tag not in credited
        ],
        "Valves that are taken as open junctions, and earn no credit there": [
            f"{valve.tag} ({valve.obstacle})" for valve in valves if valve.obstacle
        ],
        "A pipe does not say which side of the valve it joins, and is put on the free side, so check": [
            valve.tag for valve in valves if valve.side_assumed and not valve.obstacle and valve.tag in credited
        ],
    }


def _in_lower_case(text: str) -> str:
    opening, colon, rest = text.partition(":")
    return f"{opening.lower()}{colon}{rest}"


def _pipes(plant: Plant, credited: set[str]) -> Iterator[str]:
    """One valve that is drawn twice between the same junctions is one pipe."""
    written = set()
    for line in plant.lines:
        numbers = ", ".join(dict.fromkeys(segment.line for segment in line.segments))
        remarks = [f"{valve}{'' if valve.tag in credited else ' (no credit)'}" for valve in line.valves]
        heading = f"Line {numbers} ({', '.join(segment.name for segment in line.segments)})"
        items = tuple(dict.fromkeys(valve.tag for valve in line.valves if valve.tag in credited))
        statement = pipe_statement(Pipe(line.start, line.end, False, items))
        key = frozenset([line.start, line.end]), frozenset(items)
        yield f"{_comment(heading, remarks)}\n{'# Drawn again: ' if items and key in written else ''}{statement}"
        written.add(key)


def _function(plant: Plant, sources: Sequence[str], sinks: Sequence[str]) -> str:
    if not sources:
        return "# Then name the function, as in: Isolation = isolate(from, to)"
    junctions = {end: [end] for line in plant.lines for end in (line.start, line.end)}
    piped = {tag: [side for side in sides if side in junctions] for tag, sides in plant.equipment.items()}
    junctions |= {tag: sides for tag, sides in piped.items() if sides}
    ends = (_resolved(names, junctions, "piped equipment or junction") for names in (sources, sinks))
    texts = (spelt(end[0]) if len(end) == 1 else f"[{', '.join(map(spelt, end))}]" for end in ends)
    return f"Isolation = isolate({', '.join(texts)})"


def _comment(heading: str, lines: Sequence[str]) -> str:
    return "\n".join([f"# {heading}", *(f"#   {line}" for line in lines)])


def _resolved(names: Sequence[str], known: dict[str, list[str]], kind: str) -> list[str]:
    folded = {fold(name): meant for name, meant in known.items()}
    for name in names:
        if fold(name) not in folded:
            hint = suggestion(name, known) or f" It has: {listing(sorted(known), 20)}."
            raise UsageError(printable(f"The P&ID has no {kind} named {name}.{hint}"))
    return list(dict.fromkeys(item for name in names for item in folded[fold(name)]))
