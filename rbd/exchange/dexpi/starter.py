"""A starter model from a DEXPI P&ID."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from rbd.errors import ModelError, UsageError, printable
from rbd.exchange.dexpi.plant import FAIL_CLOSED, Plant
from rbd.exchange.markup import Element
from rbd.language.writer import pipe_statement, spelt
from rbd.model.names import fold, suggestion
from rbd.model.nodes import Pipe
from rbd.notices import Notice, listing

_ADVICE = """\
# Check these pipes against the drawing before you rely on them. A valve earns credit only where its tag
# stands after the colon of a pipe. All pipes are two-way: a check valve is a valve that can fail too.
#
# Add failure data and a beta, for instance with default(...), types or an instrument list."""


def is_dexpi(root: Element) -> bool:
    """Version 2 has a format of its own, whose root is Model, and is refused."""
    versions = [information.get("ApplicationVersion") for information in root.all("PlantInformation")]
    if (root.tag == "Model" and root.all("Import", "Object")) or any(version.startswith("2.") for version in versions):
        raise ModelError.at(root.location, "This is DEXPI 2.0, which cannot be read. Export DEXPI 1.x (Proteus XML).")
    return root.tag == "PlantModel"


def starter_model(
    root: Element, sources: Sequence[str], sinks: Sequence[str], credit: Sequence[str]
) -> tuple[str, list[Notice]]:
    """Actuated fail-closed valves earn credit, and those that ``credit`` names; ``"all"`` names every one."""
    if bool(sources) != bool(sinks):
        raise UsageError("Give both --from and --to, or neither.")
    plant = Plant(root)
    if not plant.lines:
        raise ModelError.at(root.location, "This P&ID has no piping.")
    valves = list(plant.valves.values())
    tags = {valve.tag: [valve.tag] for valve in valves if valve.in_line}
    credited = {valve.tag for valve in valves if valve.in_line and valve.action == FAIL_CLOSED}
    credited.update(_resolved(credit, tags | {"all": list(tags)}, "valve"))
    others = [valve for valve in valves if valve.tag not in credited]
    name = Path(root.location.source.name).name
    parts = [printable(f"# The piping of {name}.") + f"\n#\n{_ADVICE}"]
    if plant.unconnected:
        heading = "WARNING: unconnected segments. A missing pipe makes isolation look better than it is."
        parts.append(_comment(heading, plant.unconnected))
    for line in plant.lines:
        remarks = [f"{valve}{'' if valve.tag in credited else ' (no credit)'}" for valve in line.valves]
        items = tuple(valve.tag for valve in line.valves if valve.tag in credited)
        parts.append(
            f"{_comment(f'Line {line.number}', remarks)}\n{pipe_statement(Pipe(line.start, line.end, False, items))}"
        )
    if others:
        parts.append(
            _comment(
                "These valves earn no credit. Decide for each whether it closes on demand.",
                list(map(str, others)),
            )
        )
    junctions = {end: [end] for line in plant.lines for end in line[:2]}
    piped = {tag: [side for side in sides if side in junctions] for tag, sides in plant.equipment.items()}
    junctions |= {tag: sides for tag, sides in piped.items() if sides}
    if sources:
        ends = (_resolved(names, junctions, "piped equipment or junction") for names in (sources, sinks))
        texts = (spelt(end[0]) if len(end) == 1 else f"[{', '.join(map(spelt, end))}]" for end in ends)
        parts.append(f"Isolation = isolate({', '.join(texts)})")
    else:
        parts.append("# Then name the function, as in: Isolation = isolate(from, to)")
    findings = {
        "UNCONNECTED SEGMENTS: a missing pipe makes isolation look better than it is, so check": plant.unconnected,
        "The piping goes on in other drawings, whose routes are not in the model": plant.off_page,
        "Valves that earn no credit unless you add them to their pipe, or use --credit": [v.tag for v in others],
    }
    return "\n\n".join(parts) + "\n", [Notice(text, subjects) for text, subjects in findings.items() if subjects]


def _comment(heading: str, lines: Sequence[str]) -> str:
    return "\n".join([f"# {heading}", *(f"#   {line}" for line in lines)])


def _resolved(names: Sequence[str], known: dict[str, list[str]], kind: str) -> list[str]:
    folded = {fold(name): meant for name, meant in known.items()}
    for name in names:
        if fold(name) not in folded:
            hint = suggestion(name, known) or f" It has: {listing(sorted(known), 20)}."
            raise UsageError(printable(f"The P&ID has no {kind} named {name}.{hint}"))
    return list(dict.fromkeys(item for name in names for item in folded[fold(name)]))
