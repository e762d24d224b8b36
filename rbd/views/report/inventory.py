"""The inputs of all the functions, each once: devices, tags, defaults, and votes with requirements."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from rbd.analysis.dossier import Dossier
from rbd.analysis.variants import stroked
from rbd.bands import figure
from rbd.errors import Location
from rbd.model.model import Model
from rbd.model.nodes import Component, Node, Vote
from rbd.model.parameters import CRITERIA, PARAMETERS, Parameter, Value
from rbd.views.brief import quantity_text
from rbd.views.report import statements
from rbd.views.report.document import INDENT, Block, Cell, Column, Paragraph, Section, Span, Table, plain

_RATES = {"lambda_du": "λDU", "lambda_dd": "λDD", "lambda_s": "λS"}
_OF_DEVICES = {**_RATES, "proof_coverage": "PTC", "pst_coverage": "PSC", "device_type": "Type", "sc": "SC"}
_DEVICES_KEY = (
    "Rates are in FIT, failures in 10⁹ hours: dangerous undetected, dangerous detected and safe. PTC and PSC are the "
    "coverages of the proof test and of the partial stroke test, and SC is the systematic capability. "
    "Without a PTC here, on the tag or as a default, the proof test is taken to find every failure."
)
_TAGS_KEY = (
    "Rates are in FIT. Rates and intervals are those that take effect, wherever they are stated. The source is that "
    "of the tag's own values; the others come from its device or the defaults. The PFDavg is that of one tag or part "
    "alone. Tags that are alike share a row."
)


class _Row(NamedTuple):
    """Of a tag or a part. Like tags have equal rows."""

    part: str
    service: str
    device: str
    numbers: tuple[str, ...]
    others: tuple[str, ...]


def sections(model: Model, dossiers: Sequence[Dossier]) -> list[Section]:
    nodes: dict[str, Node] = {}
    figures: dict[str, float] = {}
    with_strokes: set[str] = set()
    for dossier in dossiers:
        scope = dossier.study.scope
        fresh = [node for key in scope.order if key not in nodes and _is_tag(node := scope.nodes[key])]
        nodes.update((node.key, node) for node in fresh)
        figures.update((node.key, dossier.verdict.result.nodes[node.key]) for node in fresh)
        with_strokes.update(component.key for component in stroked(scope))
    components = [node for node in nodes.values() if isinstance(node, Component)]
    tags = [*_Tags(model, nodes, figures, with_strokes).table(), *_defaults(components)]
    return [
        *_devices(model, components),
        Section("Tags", tags, "tags"),
        *_votes(model, dossiers),
    ]


def _is_tag(node: Node) -> bool:
    return isinstance(node, Component) or node.type is not None


def _shown(value: Value, known: Mapping[str, Parameter] = PARAMETERS) -> str:
    return value.word or quantity_text(known[value.parameter], value.number)


def _stated(values: Iterable[Value], known: Mapping[str, Parameter] = PARAMETERS) -> list[str]:
    return list(dict.fromkeys(f"{value.parameter} = {_shown(value, known)}" for value in values))


def _fit(rate: float | None) -> str:
    return "-" if rate is None else quantity_text(PARAMETERS["lambda_du"], rate).removesuffix(" FIT")


def _table(columns: Sequence[Column], rows: Sequence[Sequence[Cell]], key: str = "") -> list[Block]:
    """It has a key above it, and no column that is empty throughout. Each row ends in its source."""
    sources = [plain(row[-1]) for row in rows]
    if home := statements.commonest_sheet(sources):
        key += f" A source that names no file is in {home}."
        rows = [[*row[:-1], source.removeprefix(f"{home}, ")] for row, source in zip(rows, sources, strict=True)]
    used = [index for index in range(len(columns)) if any(row[index] not in ("", "-", ()) for row in rows)]
    table = Table([columns[index] for index in used], [[row[index] for index in used] for row in rows], dense=True)
    return [Paragraph(key.strip(), "aside"), table] if key else [table]


def _is_of_device(value: Value, component: Component) -> bool:
    return value.owner == component.type != component.key


def _devices(model: Model, components: Sequence[Component]) -> list[Section]:
    stated: dict[str, dict[Value, None]] = {}
    for component in components:
        if component.type:
            own = (value for value in component.stated if _is_of_device(value, component))
            stated.setdefault(component.type, {}).update(dict.fromkeys(own))
    rows: list[list[Cell]] = []
    for kind in model.declarations.types:
        if kind.name not in stated:
            continue
        values, details = stated[kind.name], model.declarations.type_details.get(kind.name, {})
        tabled = {value.parameter: value for value in values if value.parameter in _OF_DEVICES}
        cells = [_shown(tabled[name]).removesuffix(" FIT") if name in tabled else "-" for name in _OF_DEVICES]
        others = statements.unbroken(_stated(value for value in values if value not in tabled.values()))
        what = ", ".join(filter(None, [details.get("maker"), details.get("service")]))
        source = statements.sources(values, kind.location)
        rows.append([Span(kind.name, "strong"), what, *cells, others, details.get("source", ""), source])
    numbers = (Column(heading, "numbers") for heading in _OF_DEVICES.values())
    columns = [Column("Device", "words"), Column("Maker, kind"), *numbers]
    columns += [Column("Other values"), Column("Data from"), Column("Source")]
    return [Section("Devices", _table(columns, rows, _DEVICES_KEY), "devices")] if rows else []


class _Tags:
    def __init__(
        self, model: Model, nodes: Mapping[str, Node], figures: Mapping[str, float], with_strokes: set[str]
    ) -> None:
        self._details, self._of_types = model.declarations.tag_details, model.declarations.type_details
        self._nodes, self._figures, self._with_strokes = nodes, figures, with_strokes

    def table(self) -> list[Block]:
        parts = {child for node in self._nodes.values() for child in node.children}
        tags = sorted((key for key in self._nodes if key not in parts), key=_natural_order)
        rows: list[list[Cell]] = []
        for alike, group in groupby(tags, lambda tag: [self._row(tag, key) for key in self._members(tag)]):
            names = list(group)
            for row, keys in zip(alike, zip(*map(self._members, names), strict=True), strict=True):
                name = (INDENT, row.part) if row.part else Span(", ".join(names), "strong")
                others = statements.unbroken(row.others)
                rows.append([name, row.service, row.device, *row.numbers, others, self._source(keys)])
        headings = (*_RATES.values(), "Proof test", "Stroke test", "PFDavg")
        columns = [Column("Tag"), Column("Service"), Column("Device", "words")]
        columns += [*(Column(heading, "numbers") for heading in headings), Column("Other values"), Column("Source")]
        return _table(columns, rows, _TAGS_KEY)

    def _members(self, tag: str) -> list[str]:
        """The tag, and then its parts, each before its own."""
        found, pending = [], [tag]
        while pending:
            found.append(key := pending.pop())
            pending += (child for child in reversed(self._nodes[key].children) if child in self._nodes)
        return found

    def _own(self, key: str) -> list[Value]:
        node = self._nodes[key]
        if isinstance(node, Vote):
            return []
        return [value for value in node.stated if value.owner and not _is_of_device(value, node)]

    def _source(self, keys: Sequence[str]) -> str:

        declared: list[Location | None] = [self._nodes[key].location for key in keys]
        return statements.sources((value for key in keys for value in self._own(key)), *declared)

    def _row(self, tag: str, key: str) -> _Row:
        node = self._nodes[key]
        of_type = self._of_types.get(node.type or "", {})
        details = dict(self._details.get(key, {}))
        for name in ("maker", "source"):  # the table of devices has these
            if details.get(name) == of_type.get(name):
                details.pop(name, None)
        part = "" if key == tag else key.removeprefix(f"{tag}/")
        device = ", ".join(filter(None, [node.type or details.get("model"), details.get("maker")]))
        numbers, tabled = self._numbers(node) if isinstance(node, Component) else (["", "", "", "", ""], set())
        others = _stated(value for value in self._own(key) if value.parameter not in tabled)
        others += [f"data: {details['source']}"] if "source" in details else []
        return _Row(part, details.get("service", ""), device, (*numbers, figure(self._figures[key])), tuple(others))

    def _numbers(self, item: Component) -> tuple[list[str], set[str]]:
        """The rates and the intervals, and the parameters that these account for."""
        dangerous = [item.number(name) if item.kind == "rates" else None for name in ("lambda_du", "lambda_dd")]
        is_stroked = item.key in self._with_strokes and "pst" in item.values
        tabled = {"lambda_du", "lambda_dd", "lambda_s", "proof_test", *(["pst"] if is_stroked else [])}
        is_tested = "proof_test" in item.values or item.kind == "pfd"
        proof_test = quantity_text(PARAMETERS["proof_test"], item.proof_interval) if is_tested else "-"
        stroke_test = _shown(item.values["pst"]) if is_stroked else "no"
        return [*map(_fit, [*dangerous, item.safe_rate]), proof_test, stroke_test], tabled


def _defaults(components: Sequence[Component]) -> list[Block]:
    values = dict.fromkeys(value for component in components for value in component.stated if not value.owner)
    rows: list[list[Cell]] = [
        [statements.unbroken(_stated([value])), PARAMETERS[value.parameter].help, statements.sources([value])]
        for value in values
    ]
    columns = [Column("Default", "words"), Column("Meaning"), Column("Source")]
    lead = Paragraph("These hold wherever a tag and its device state no other value.", "lead")
    return [Section("Defaults", [lead, Table(columns, rows, dense=True)])] if rows else []


def _votes(model: Model, dossiers: Sequence[Dossier]) -> list[Section]:
    stated: dict[object, tuple[str, list[Value], Mapping[str, Parameter]]] = {}
    for dossier in dossiers:
        scope = dossier.study.scope
        if requirement := model.requirements.get(scope.root):
            stated[scope.root, "requirement"] = f"{scope.root}, required", [*requirement.values.values()], CRITERIA
        for vote in (vote for vote in scope.votes if vote.values):
            values = list(dict.fromkeys(vote.values.values()))
            holder = vote.label if not vote.network else f"The votes of the piping in {_network(model, vote.network)}"
            stated[holder, *values] = holder, values, PARAMETERS
        for cause in (cause for cause in scope.causes if cause.vote is None):
            stated[cause.beta] = scope.cause_label(cause), [cause.beta] if cause.beta else [], PARAMETERS
    rows: list[list[Cell]] = [
        [holder, statements.unbroken(_stated(values, known)), statements.sources(values)]
        for holder, values, known in stated.values()
    ]
    columns = [Column("Applies to"), Column("Values"), Column("Source")]
    return [Section("Requirements, votes and common causes", _table(columns, rows), "votes")] if rows else []


def _network(model: Model, key: str) -> str:
    node = model.nodes.get(key)
    return key if isinstance(node, Vote) and node.named else model.declarations.owner_of(key) or key


def _natural_order(tag: str) -> list[tuple[str, int, str]]:
    """Numbers sort by their size, so that PT-9 stands before PT-10."""
    pieces = re.findall(r"(\D*)(\d*)", tag.casefold())
    return [(letters, len(digits.lstrip("0")), digits.lstrip("0")) for letters, digits in pieces]
