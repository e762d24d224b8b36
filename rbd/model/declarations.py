"""What a model's author stated, before inheritance and validation. Every reader produces this."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from rbd.errors import Location, Problem, Source
from rbd.model.names import Spellings, fold
from rbd.model.nodes import Mesh, Pipe, Requirement
from rbd.model.parameters import Value
from rbd.notices import Notice

Values = Mapping[str, Value]

SERIES_WORDS = ("series", "assembly")
CONDITIONS = ("betas", "calendar", "no_cause", "internal_hft", "capability", "rrf_band", "method", "data", "piping")
"""What a verdict can rest on, and so what ``justify`` can name."""

DOCUMENT_ENTRIES = ("number", "revision", "date", "prepared", "checked", "approved")
"""What ``document(...)`` can state."""


class Reference(NamedTuple):
    name: str
    location: Location | None = None


class ComponentDeclaration(NamedTuple):
    tag: str
    values: Values
    type: Reference | None = None
    location: Location | None = None


class TypeDeclaration(NamedTuple):
    """A type that is made of ``parts`` is a series of them, or an ``assembly``. Its values reach each."""

    name: str
    values: Values
    location: Location | None = None
    parts: tuple[ComponentDeclaration, ...] = ()
    assembly: bool = False


class VoteDeclaration(NamedTuple):
    key: str
    named: bool
    m: int
    children: tuple[Reference, ...]
    values: Values
    location: Location | None = None
    series: bool = False
    mesh: Mesh | None = None
    network: str | None = None
    """The ``isolate`` or ``connect`` that it is derived from, if any."""
    assembly: bool = False
    type: str | None = None


class NetworkDeclaration(NamedTuple):
    key: str
    named: bool
    goal: str
    """Either ``"isolate"`` or ``"connect"``."""
    sources: tuple[Reference, ...]
    sinks: tuple[Reference, ...]
    values: Values
    location: Location | None = None


class CauseDeclaration(NamedTuple):
    members: tuple[Reference, ...]
    beta: Value


class Justification(NamedTuple):
    """The author's reason why a condition holds, for one function or, with no ``block``, for all."""

    condition: str
    block: Reference | None
    text: str


class Doubt(NamedTuple):
    """A reason to doubt the data of some components or votes. It is a condition on any verdict that they bear on."""

    text: str
    names: tuple[str, ...]


class StatedDoubt(NamedTuple):
    """A ``doubt`` statement. It opens the ``condition``, data or piping, for every function that holds the subject."""

    condition: str
    subject: Reference
    text: str


class TableDeclaration(NamedTuple):
    """A file to read, or one ``sheet`` of it. ``components`` reads its instruments, and ``workbook`` the ``whole``."""

    file: Reference
    sheet: str | None = None
    whole: bool = False


class ColumnDeclaration(NamedTuple):
    """What the author says that a heading means. ``location`` is that of the meaning."""

    heading: Reference
    meaning: str
    unit: str = ""
    location: Location | None = None


class Setting(NamedTuple):
    """An override of a default (no targets), of a type, component or block, or of a cause's beta."""

    text: str
    targets: tuple[str, ...]
    value: Value
    on_node: bool = False
    """The target is a component or block, even if a type has its name too."""


@dataclass
class Declarations:
    """Names here are already in their first spelling, which the three ``Spellings`` keep."""

    sources: list[Source] = field(default_factory=list)
    defaults: dict[str, Value] = field(default_factory=dict)
    types: list[TypeDeclaration] = field(default_factory=list)
    components: list[ComponentDeclaration] = field(default_factory=list)
    blocks: list[VoteDeclaration | NetworkDeclaration] = field(default_factory=list)
    causes: list[CauseDeclaration] = field(default_factory=list)
    pipes: list[Pipe] = field(default_factory=list)
    requirements: list[Requirement] = field(default_factory=list)
    justifications: list[Justification] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    """Those that a reader has found, and has warned of itself."""
    stated_doubts: list[StatedDoubt] = field(default_factory=list)
    tables: list[TableDeclaration] = field(default_factory=list)
    columns: list[ColumnDeclaration] = field(default_factory=list)
    type_details: dict[str, dict[str, str]] = field(default_factory=dict)
    """For the report: the ``maker``, data ``source`` and ``service`` (its description) that a table gives a type."""
    tag_details: dict[str, dict[str, str]] = field(default_factory=dict)
    """The same for a tag, and its ``model`` where that names no type."""
    title: str = ""
    document: dict[str, str] = field(default_factory=dict)
    notes: list[tuple[Reference | None, str]] = field(default_factory=list)
    names: Spellings = field(default_factory=Spellings)
    type_names: Spellings = field(default_factory=Spellings)
    junctions: Spellings = field(default_factory=Spellings)
    problems: list[Problem] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)

    @property
    def parts(self) -> list[ComponentDeclaration]:
        """Those of all the types."""
        return [part for kind in self.types for part in kind.parts]

    def fresh_key(self, owner: str, count: int) -> str:
        """A key for the ``count``-th unnamed vote inside a block, which no name of the model has."""
        key = f"{owner}#{count}"
        while fold(key) in self.names:
            key += "#"
        return key

    @staticmethod
    def owner_of(key: str) -> str:
        """The block that holds an unnamed vote."""
        return key.rstrip("#").rpartition("#")[0]
