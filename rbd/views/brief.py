"""A brief derivation as rows, which the terminal and the report both set."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from rbd.analysis.brief import Brief, Input, Ratio, Summed, needed_by, what_fails
from rbd.analysis.brief.style import Readable
from rbd.analysis.claims import with_band
from rbd.bands import figure
from rbd.language.quantities import write_value
from rbd.model.nodes import Component
from rbd.model.parameters import PARAMETERS, Parameter, Value
from rbd.notices import listing
from rbd.views.layout import WIDTH, paragraph, sections, table

_LONGEST_RATIO = 8
_HALVED = ("pst", "proof_test", "mission")


class Row(NamedTuple):
    """A subsystem's own row has a ``label``. Each of its terms has a ``formula``, and says what fails in it."""

    label: str
    formula: str
    value: str
    share: str
    meaning: str = ""


def quantity_text(parameter: Parameter, number: float) -> str:
    """Rates are in FIT."""
    if parameter.dimension == "rate":
        return f"{number * 1e9:,.6g} FIT"
    return write_value(parameter, float(f"{number:.6g}"))


def device_of(component: Component) -> str:
    return component.type or component.key


def working(atom: Summed) -> str:
    """The summed rate times its time, in numbers."""
    if atom.rate is None or atom.hours is None:
        return atom.kind.rule
    rate, time = quantity_text(PARAMETERS["lambda_du"], float(f"{atom.rate:.4g}")), PARAMETERS[atom.kind.time]
    return f"{rate} · {quantity_text(time, atom.hours)}{'/2' if atom.kind.time in _HALVED else ''}"


def holders(atom: Summed) -> str:
    """The channels that a figure holds for, and the devices that are summed in it."""
    first, *others = (name.removesuffix("/all") for name in dict.fromkeys(atom.channels))
    devices = " + ".join(map(device_of, atom.parts))
    where = first + (f" and {len(others)} alike" if others else "")
    return where if devices == first else f"{where}: {devices}"


def rules(brief: Brief) -> list[str]:
    """What each letter in the leading terms stands for. The sums are over a channel's parts."""
    kinds = dict.fromkeys(atom.kind for atom in needed_by(brief.leading).channels)
    return [f"{Readable().stem(kind.stem)} = {kind.rule}" for kind in kinds]


def shown_ratios(brief: Brief) -> list[Ratio]:
    """Those that stand in the leading terms."""
    used = {atom for term in brief.leading for atom in term.atoms()}
    return [atom for atom in needed_by(brief.leading).ratios if atom in used]


def _is_spelt_out(ratio: Ratio) -> bool:
    atoms = list(ratio.definition.atoms())
    return len(atoms) <= _LONGEST_RATIO and not any(isinstance(atom, Ratio) for atom in atoms)


def ratio_text(ratio: Ratio, style: Readable) -> str:
    """A long one is given in words. The other formats and the workbook have it in full."""
    if _is_spelt_out(ratio):
        return f"{style.symbol(ratio)} = {style.write(ratio.definition)} = {ratio.value:.3g}"
    return f"{style.symbol(ratio)} = {ratio.value:.3g} ({ratio.meaning})"


def free_inputs(brief: Brief) -> list[Input]:
    """The symbols that stand in the leading terms themselves, and not only in a channel's sum."""
    needed = needed_by(brief.leading)
    written = [*brief.leading, *(ratio.definition for ratio in shown_ratios(brief) if _is_spelt_out(ratio))]
    used = {atom for terms in written for atom in terms.atoms()}
    return [atom for atom in needed.inputs if atom in used]


def device_rows(brief: Brief) -> tuple[list[str], list[list[str]]]:
    """The headings and rows of the data that the sums are made from. Times stand beside the sums instead."""
    needed = needed_by(brief.leading)
    used = {atom.parameter.name for atom in needed.inputs}
    names = [name for name, parameter in PARAMETERS.items() if name in used and parameter.holder == "component"]
    names = [name for name in names if PARAMETERS[name].dimension in ("rate", "share", "probability", "lifetime")]

    def cell(value: Value | None) -> str:
        return quantity_text(PARAMETERS[value.parameter], value.number) if value else "-"

    parts = (part for atom in needed.channels for part in atom.parts)
    rows = dict.fromkeys((device_of(part), *(cell(part.values.get(name)) for name in names)) for part in parts)
    return ["Device", *(Readable().stem(PARAMETERS[name].symbol) for name in names)], list(map(list, rows))


def term_rows(brief: Brief, style: Readable) -> Iterator[Row]:
    def numbers(value: float) -> tuple[str, str]:
        return figure(value), f"{brief.share(value):.1%}"

    for subsystem in (subsystem for subsystem in brief.subsystems if subsystem.leading):
        yield Row(subsystem.label, "", *numbers(subsystem.value))
        for term in subsystem.leading:
            yield Row("", style.write(term), *numbers(term.value), what_fails(term))
    if brief.rest:
        minor = [subsystem.label for subsystem in brief.subsystems if subsystem.value and not subsystem.leading]
        yield Row("All terms under 1%", "", *numbers(brief.rest), f"with {listing(minor, 2)}" if minor else "")


def outcome(brief: Brief, high_demand: bool) -> str:
    has_band = high_demand == brief.of_rate
    return f"{brief.quantity} = {with_band(brief.value, brief.of_rate) if has_band else figure(brief.value)}"


def as_text(brief: Brief, high_demand: bool) -> str:
    style, needed = Readable(), needed_by(brief.leading)
    header, devices = device_rows(brief)
    sums = [
        [style.symbol(atom), f"= {working(atom)}", f"= {figure(atom.value)}", holders(atom)] for atom in needed.channels
    ]
    ratios = [ratio_text(atom, style) for atom in shown_ratios(brief)]
    inputs = [f"{style.symbol(atom)} = {quantity_text(atom.parameter, atom.value)}" for atom in free_inputs(brief)]
    terms = [[row.label or f"  {row.formula}", row.value, row.share, row.meaning] for row in term_rows(brief, style)]
    working_lines = [
        _listed(["Summed over a channel's parts:", *rules(brief)]) if sums else "",
        table([], sums, "<<<<"),
        _listed([*inputs, *ratios]),
    ]
    return sections(
        "\n".join(
            [paragraph(f"{brief.quantity} of {brief.block}, by {brief.method}, in brief"), table(header, devices)]
        ),
        "\n".join(filter(None, working_lines)),
        "\n".join(filter(None, [table([], terms, "<>><"), outcome(brief, high_demand)])),
    )


def _listed(items: list[str]) -> str:
    """As many to a line as fit, with none broken."""
    lines: list[str] = []
    for item in items:
        if lines and len(lines[-1]) + len(item) + 3 <= WIDTH:
            lines[-1] += f"   {item}"
        else:
            lines.append(f"  {item}")
    return "\n".join(lines)
