"""What a graph's names and attributes mean, and which of them can be read."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from numbers import Real
from typing import Any

import networkx as nx

from rbd.arguments import described
from rbd.errors import CONTROL, ModelError
from rbd.language.quantities import read_value
from rbd.model.declarations import SERIES_WORDS
from rbd.model.names import fold, suggestion
from rbd.model.parameters import PARAMETERS, Value
from rbd.model.snapshot import SNAPSHOT
from rbd.notices import listing

Attributes = Mapping[str, Any]

MARKS = ("network", "shares_cause")
_OF_KIND = {"component": ("kind", "type", *MARKS), "vote": ("kind", "voting", "m", "named", "type", *MARKS)}
_FOR_DRAWING = ("name", "label", "pos", "color", "fillcolor", "shape", "style", "node_default", "edge_default")


def kind_of(graph: nx.DiGraph, key: str) -> str:
    return "vote" if graph.succ[key] else "component"


def stated(attributes: Attributes) -> dict[str, Any]:
    """An attribute that is None is absent."""
    return {name: value for name, value in attributes.items() if value is not None and name not in _FOR_DRAWING}


def faults_of(graph: nx.DiGraph) -> Iterator[str]:
    """What keeps a graph from being read at all."""
    if not graph.number_of_edges():
        yield "The graph has no edge. Add one from each vote to each of its children."
        return
    spellings: dict[str, str] = {}
    for key in graph:
        if not _is_name(key):
            yield f"The node {key!r} needs a name: a text with no control character and no space at its ends."
        elif spellings.setdefault(fold(key), key) != key:
            yield f"The nodes {spellings[fold(key)]} and {key} are one name, whatever the letter case. Rename one."
        else:
            yield from (f"Node {key} {fault}" for fault in _node_faults(graph, key))
    for start, end, attributes in graph.edges(data=True):
        for name in stated(attributes):
            yield f"The edge from {start} to {end} has the attribute {name}, but only nodes take any. Remove it."
    for name in stated(graph.graph):
        if name != SNAPSHOT:
            yield f"The graph has the attribute {name}, which cannot be read. Remove it, or put it on a node."
    if not nx.is_directed_acyclic_graph(graph):
        cycle = [str(start) for start, _ in nx.find_cycle(graph)]
        yield f"These nodes form a cycle: {listing(cycle, 12)}. A block cannot contain itself."


def _is_name(name: object) -> bool:
    return isinstance(name, str) and bool(name) and name == name.strip() and not CONTROL.search(name)


def _node_faults(graph: nx.DiGraph, key: str) -> Iterator[str]:
    attributes, kind = stated(graph.nodes[key]), kind_of(graph, key)
    shape = f"has {'children' if kind == 'vote' else 'no children'}, so it is a {kind}"
    if str(attributes.get("kind", kind)) != kind:
        yield f"{shape}, but its kind is {attributes['kind']}. Edges run from each vote to its children."
        return
    known = [*_OF_KIND[kind], *(name for name, parameter in PARAMETERS.items() if parameter.holder == kind)]
    for name, value in attributes.items():
        if name in known and not isinstance(value, str | Real):
            yield f"has {described(value)} as its {name}. Give a number or a text."
        elif name not in known and (name in PARAMETERS or any(name in names for names in _OF_KIND.values())):
            yield f"{shape}, which takes no {name}. Edges run from each vote to its children."
        elif name not in known:
            hint = suggestion(str(name), known) or f" A {kind} takes: {', '.join(known)}."
            yield f"has the unknown attribute {name}.{hint}"
    if "type" in attributes and not _is_name(attributes["type"]):
        yield f"has {described(attributes['type'])} as its type. Give a name."
    if kind == "component" and not graph.pred[key]:
        yield "is the child of no vote. Add an edge to it, or remove it."


def value_of(key: str, name: str, given: object) -> Value:
    """A number is in hours, per hour or a share, as ``Model.graph`` gives it. A text states its unit."""
    try:
        return read_value(PARAMETERS[name], str(given), key, implied=None if isinstance(given, str) else Fraction(1))
    except ModelError as error:
        raise ModelError.at(None, f"Node {key}: {error}") from None


def voting_of(key: str, attributes: Attributes, count: int) -> tuple[int, bool]:
    """How many of ``count`` children must work, and whether they are a series, by ``voting`` or ``m`` or both."""
    voting, m = str(attributes.get("voting", "")).lower(), attributes.get("m")
    if m is not None and (isinstance(m, bool) or m not in range(1, count + 1)):
        raise ModelError.at(None, f"Node {key} has m = {m!r}. Give a whole number from 1 to its {count} children.")
    if "voting" not in attributes:
        if m is None and count > 1:
            raise ModelError.at(None, f'Node {key} has children but no voting. Give it one, as in voting="1oo{count}".')
        return int(m or 1), count == 1
    spelt = f"{count}oo{count}" if voting in SERIES_WORDS else f"1oo{count}" if voting == "parallel" else voting
    found = re.fullmatch(r"([1-9]\d{0,6})oo(\d{1,7})", spelt, re.ASCII)
    if not found or int(found[1]) > int(found[2]):
        mend = "Write MooN (such as 2oo3), series, assembly or parallel."
        raise ModelError.at(None, f"Node {key} has the voting {voting}. {mend}")
    if int(found[2]) != count:
        raise ModelError.at(None, f"Node {key} is a {voting} but has {count} children. Mend its edges or its voting.")
    if m not in (None, int(found[1])):
        raise ModelError.at(None, f"Node {key} has the voting {voting} but m = {m}. Keep one.")
    return int(found[1]), voting in SERIES_WORDS
