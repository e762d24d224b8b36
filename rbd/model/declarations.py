"""What the author of a model stated, before values are inherited and the model is checked.

The readers of texts, tables and graphs all produce ``Declarations``, and ``build`` makes a model from them.
A model's graph stores these classes by their names and the names of their fields (see ``snapshot``). A class that
``Declarations`` holds must therefore be defined or imported here, and must be a named tuple or a dataclass.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from copy import copy
from dataclasses import dataclass, field, fields, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from rbd.errors import Location, Problem, Source
from rbd.model.names import Spellings, fold
from rbd.model.nodes import Mesh, Pipe, Requirement
from rbd.model.parameters import Value
from rbd.notices import Notice

if TYPE_CHECKING:
    from rbd.codes.code import Code

Values = Mapping[str, Value]

SERIES_WORDS = ("series", "assembly")
"""The words for a vote that needs all its children, and that has no common cause."""
NETWORK_WORDS = ("isolate", "connect")
"""The words for a block whose logic is derived from the piping."""

DOCUMENT_ENTRIES = ("number", "revision", "date", "prepared", "checked", "approved")
"""What ``document(...)`` can state."""


REVISION_ENTRIES = ("date", "description", "prepared", "checked", "approved")
"""What a ``revision`` statement can state."""


class Reference(NamedTuple):
    """A name, with the place where a statement or a cell uses it."""

    name: str
    location: Location | None = None


class ComponentDeclaration(NamedTuple):
    """A tag, or a part of a type, with its type and the values that it states itself."""

    tag: str
    values: Values
    type: Reference | None = None
    location: Location | None = None


class TypeDeclaration(NamedTuple):
    """A type of device, with the values that its components inherit.

    A type that is made of ``parts`` is a series of those parts, or an ``assembly``. Each part inherits its values.
    """

    name: str
    values: Values
    location: Location | None = None
    parts: tuple[ComponentDeclaration, ...] = ()
    assembly: bool = False


class VoteDeclaration(NamedTuple):
    """A block that works when at least ``m`` of its ``children`` work.

    ``key`` is the name of the block. A vote that is not ``named`` has a key from ``Declarations.fresh_key``.
    """

    key: str
    named: bool
    m: int
    children: tuple[Reference, ...]
    values: Values
    location: Location | None = None
    series: bool = False
    mesh: Mesh | None = None
    """Piping that does not reduce to votes. If there is any, it decides in place of ``m``."""
    network: str | None = None
    """The key of the ``isolate`` or ``connect`` that this vote is derived from, if there is one."""
    assembly: bool = False
    """Whether this is a series that the architectural rules see as one element."""
    type: str | None = None
    """The type, if this vote is a tag that is made of parts."""


class NetworkDeclaration(NamedTuple):
    """A block that must isolate or connect the junctions in ``sources`` and those in ``sinks``."""

    key: str
    named: bool
    goal: str
    """Either ``"isolate"`` or ``"connect"``."""
    sources: tuple[Reference, ...]
    sinks: tuple[Reference, ...]
    values: Values
    location: Location | None = None


class CauseDeclaration(NamedTuple):
    """A ``beta(...)`` statement, which declares a common cause among some tags or blocks."""

    members: tuple[Reference, ...]
    beta: Value


class Justification(NamedTuple):
    """The author's reason why a condition holds for one function, or for every function if ``block`` is None."""

    condition: str
    block: Reference | None
    text: str


class Doubt(NamedTuple):
    """A reason to doubt the data of some components or votes. It is a condition on any verdict that they bear on."""

    text: str
    names: tuple[str, ...]
    code: str = ""
    """The code of the finding. It is empty in a graph that release 2 saved."""
    types: tuple[str, ...] = ()
    """The types whose rows it concerns. A tag that an amendment gives such a type gets the finding too."""
    on_every_function: bool = False
    """Whether it bears on all functions, and so also on a function that an amendment adds."""


class StatedDoubt(NamedTuple):
    """A ``doubt`` statement. It opens the ``condition``, data or piping, for every function that holds the subject."""

    condition: str
    subject: Reference
    text: str
    code: str = ""
    """The code of the finding. It is empty in a graph that release 2 saved."""


class StatedResult(NamedTuple):
    """The figure that the author has worked out for a function. It is compared with ours, and is never a target.

    The parameter of the ``value`` is ``pfd``, ``rrf`` or ``pfh``.
    """

    block: Reference
    value: Value


class Hazard(NamedTuple):
    """An event that must not happen more often than is ``tolerable``. Like every rate, that is held per hour."""

    name: str
    tolerable: Value
    location: Location | None = None


class Scenario(NamedTuple):
    """One way to a hazard: an initiating event with its ``frequency``, and the ``layers`` that act on it in order.

    ``modifiers`` are probabilities, such as that of ignition. ``failed`` are the tags whose failure starts it.
    """

    name: str
    hazard: Reference
    frequency: Value
    layers: tuple[Reference, ...]
    modifiers: tuple[Value, ...] = ()
    failed: tuple[Reference, ...] = ()
    location: Location | None = None

    @property
    def layer_names(self) -> tuple[str, ...]:
        """The names of the layers, in the order in which they act."""
        return tuple([layer.name for layer in self.layers])


class TableDeclaration(NamedTuple):
    """A file of tables to read, or one ``sheet`` of that file.

    ``whole`` is true for a ``workbook`` statement, which reads everything. A ``components`` statement reads only the
    instruments.
    """

    file: Reference
    sheet: str | None = None
    whole: bool = False


class ColumnDeclaration(NamedTuple):
    """A ``column`` statement, which says what a heading means. ``location`` is the place of the meaning."""

    heading: Reference
    meaning: str
    unit: str = ""
    location: Location | None = None
    sheet: str = ""
    """The sheet to which the statement is limited, if any."""


class SheetDeclaration(NamedTuple):
    """A ``sheet`` statement, which says what the rows of a sheet are. ``location`` is the place of the meaning."""

    sheet: Reference
    meaning: str
    location: Location | None = None


class CellReading(NamedTuple):
    """A ``read`` statement, which explains each cell that holds just this ``text``.

    Without a ``meaning``, the cell is read as if it held the ``replacement``. With a meaning, the replacement is read
    as if it stood in a column of that meaning. ``column`` and ``sheet`` limit the statement, if they are not empty.
    """

    text: Reference
    replacement: str | None
    meaning: str = ""
    column: str = ""
    sheet: str = ""


class RowSkip(NamedTuple):
    """A ``skip`` statement, which leaves out each row that holds this ``text`` in a ``column``."""

    column: Reference
    text: str
    sheet: str = ""


class ColumnAccount(NamedTuple):
    """How one column of a sheet was read. Its ``state`` is "used", "remark", "ignored" or "open"."""

    letter: str
    title: str
    state: str
    meaning: str = ""
    """What the column gives, as a ``column`` statement would spell it, without the unit."""
    unit: str = ""


class SheetAccount(NamedTuple):
    """What became of the cells of one sheet. ``kind`` says what its rows are, and is empty if it was not read."""

    file: str
    sheet: str
    kind: str
    cells: Mapping[str, int]
    """The number of filled cells in each state: "used", "remark", "ignored" and "open"."""
    columns: tuple[ColumnAccount, ...] = ()
    ignored: tuple[str, ...] = ()
    """What the map ignores and what is struck through, in words, such as 'the column "Budget"'."""
    open_cells: tuple[str, ...] = ()
    """The names of the first open cells, such as "B7"."""


class Setting(NamedTuple):
    """An override of one value, as ``--set`` gives it.

    With no ``targets`` it overrides a default. One target is a type, a component or a block. Several targets are the
    members of a ``beta(...)`` statement.
    """

    text: str
    targets: tuple[str, ...]
    value: Value
    on_node: bool = False
    """Whether the target is known to be a component or a block, even if a type has the same name."""
    on_type: bool = False
    """Whether the target is known to be a type."""
    is_stated: bool = False
    """Whether a statement of the model gives it, and not ``--set``."""
    alone: bool = False
    """Whether it is for one vote or network only, and not for the votes that this vote holds."""
    as_part: bool = False
    """Whether the target gets it because the target is a part of the tag that a ``set`` statement names."""


class Amendment(NamedTuple):
    """A statement that changes what the other statements and the tables declare, such as ``set`` or ``add``."""

    text: str
    location: Location | None
    apply: Callable[[Any], None]
    """Makes the change to a ``Draft``. See ``rbd.model.building.amending``."""


class AppliedAmendment(NamedTuple):
    """What the report says about an amendment."""

    text: str
    location: Location | None = None
    values: tuple[Value, ...] = ()
    """The values of its settings. Only inheritance can tell what they replace: see ``Model.overridden``."""
    replaced: tuple[Value, ...] = ()
    """The other values that it has replaced or removed."""
    earlier: tuple[str, ...] = ()
    """The voting, the type or the piping that it has replaced."""


@dataclass
class Declarations:
    """Everything that the author stated. Each statement of the language declares which of these fields it fills.

    Letter case does not matter in a name. The names here are already in the spelling in which they first appeared.
    """

    sources: list[Source] = field(default_factory=list)
    defaults: dict[str, Value] = field(default_factory=dict)
    defaults_for: dict[str, dict[str, Value]] = field(default_factory=dict)
    """The values of each ``default for``, by its role or its kind. Add a value with ``add_default_for``."""
    types: list[TypeDeclaration] = field(default_factory=list)
    components: list[ComponentDeclaration] = field(default_factory=list)
    blocks: list[VoteDeclaration | NetworkDeclaration] = field(default_factory=list)
    causes: list[CauseDeclaration] = field(default_factory=list)
    pipes: list[Pipe] = field(default_factory=list)
    requirements: list[Requirement] = field(default_factory=list)
    justifications: list[Justification] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    """The findings of the reader of tables. That reader has added the warnings about them to ``notices``."""
    stated_doubts: list[StatedDoubt] = field(default_factory=list)
    stated_results: list[StatedResult] = field(default_factory=list)
    hazards: list[Hazard] = field(default_factory=list)
    scenarios: list[Scenario] = field(default_factory=list)
    tables: list[TableDeclaration] = field(default_factory=list)
    columns: list[ColumnDeclaration] = field(default_factory=list)
    sheets: list[SheetDeclaration] = field(default_factory=list)
    sheets_with_notes: list[Reference] = field(default_factory=list)
    """The sheets whose notes give defaults, by a ``read notes`` statement."""
    cell_readings: list[CellReading] = field(default_factory=list)
    row_skips: list[RowSkip] = field(default_factory=list)
    accounts: list[SheetAccount] = field(default_factory=list)
    """For the report: what became of the cells of each sheet."""
    function_details: dict[str, dict[str, str]] = field(default_factory=dict)
    """For the report: the remarks on each function, such as its set point, by the title of their column."""
    general_names: dict[str, str] = field(default_factory=dict)
    """For each component that a chain gives only a general name, that name, such as "Logic solver"."""
    includes: list[Reference] = field(default_factory=list)
    """The model files that ``include`` statements name, and that have not been read yet."""
    amendments: list[Amendment] = field(default_factory=list)
    """The amendments that are still to be applied, in their order. The declarations of a model have none left."""
    checks_of_amendments: list[Callable[[Declarations, Declarations, Mapping[str, str]], None]] = field(
        default_factory=list
    )
    """The checks against a LOPA worksheet or a matrix, which must run again when the amendments have been applied.

    Each check gets the declarations before and after the amendments, and the original of each copied tag. It adds its
    findings to the later declarations. The declarations of a model have no check left.
    """
    applied_amendments: list[AppliedAmendment] = field(default_factory=list)
    settings: list[Setting] = field(default_factory=list)
    """The settings that the amendments have made. Those of ``--set`` come after them."""
    retired_types: list[str] = field(default_factory=list)
    """The types that an amendment has taken from a tag, so that it is no mistake if no tag has them."""
    whole_channels: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """For each tag of a workbook that other rows are "part of", the components in the series ``TAG/all``."""
    type_details: dict[str, dict[str, str]] = field(default_factory=dict)
    """For the report: the ``maker``, data ``source`` and ``service`` (its description) that a table gives a type."""
    tag_details: dict[str, dict[str, str]] = field(default_factory=dict)
    """The same details for a tag, and the tag's ``model`` if that is not the name of a type."""
    title: str = ""
    document: dict[str, str] = field(default_factory=dict)
    revisions: dict[str, dict[str, str]] = field(default_factory=dict)
    """The history of the document: the entries of each revision by its name, the earliest first."""
    notes: list[tuple[Reference | None, str]] = field(default_factory=list)
    """The subject and the text of each note. A note on the model as a whole has no subject."""
    names: Spellings = field(default_factory=Spellings)
    """The first spelling of each tag and block. Types and junctions have names of their own, in the next fields."""
    type_names: Spellings = field(default_factory=Spellings)
    junctions: Spellings = field(default_factory=Spellings)
    problems: list[Problem] = field(default_factory=list)
    """The faults that the readers found. ``build`` raises them together with the faults that it finds."""
    notices: list[Notice] = field(default_factory=list)

    @property
    def parts(self) -> list[ComponentDeclaration]:
        """The parts of all the types."""
        return [part for declaration in self.types for part in declaration.parts]

    def copy(self) -> Declarations:
        """Return declarations to which statements can be added, while these declarations stay as they are."""
        copied = replace(self, **{item.name: copy(getattr(self, item.name)) for item in fields(self)})
        for name in ("names", "type_names", "junctions"):
            setattr(copied, name, Spellings(getattr(self, name)))
        copied.defaults_for = {target: dict(values) for target, values in self.defaults_for.items()}
        return copied

    @property
    def named_by_scenarios(self) -> list[Reference]:
        """The layers and the failed tags of all the scenarios."""
        return [name for scenario in self.scenarios for name in (*scenario.layers, *scenario.failed)]

    def add_finding(self, code: Code, text: str, subjects: Iterable[str], names: Iterable[str]) -> None:
        """Add a warning that lists the ``subjects``, and its finding on the tags, blocks or hazards in ``names``."""
        notice = Notice(text, subjects, code=code)
        self.notices.append(notice)
        self.doubts.append(Doubt(str(notice), tuple(names), code.name))

    def add_default_for(self, role_or_kind: str, value: Value) -> Value | None:
        """Add a default for one of ``ROLES``, or for a kind.

        If that default already has the parameter, nothing is added, and the earlier value is returned.
        """
        target = next((known for known in self.defaults_for if fold(known) == fold(role_or_kind)), role_or_kind)
        values = self.defaults_for.setdefault(target, {})
        if value.parameter in values:
            return values[value.parameter]
        values[value.parameter] = replace(value, owner="", default_for=target)
        return None

    @property
    def has_map(self) -> bool:
        """Whether any statement explains the sheets, the columns or the cells of a workbook."""
        return bool(self.columns or self.sheets or self.sheets_with_notes or self.cell_readings or self.row_skips)

    def fresh_key(self, owner: str, count: int) -> str:
        """Return a key such as ``Main#2`` for an unnamed vote in the block ``owner``. No name is equal to that key."""
        key = f"{owner}#{count}"
        while fold(key) in self.names:
            key += "#"
        return key

    @staticmethod
    def owner_of(key: str) -> str:
        """Return the name of the block that holds the unnamed vote with this key."""
        return key.rstrip("#").rpartition("#")[0]


def with_each_value(declared: Declarations, change: Callable[[Value], Value]) -> Declarations:
    """Return a copy of some declarations in which every value, in a statement of any kind, has passed a function."""

    def changed(item: Any) -> Any:
        """It nests only as deep as the classes of the declarations do."""
        if isinstance(item, Value):
            return change(item)
        if isinstance(item, Location | Problem | Spellings):
            return item
        if isinstance(item, Mapping):
            return {key: changed(entry) for key, entry in item.items()}
        if isinstance(item, list | tuple):
            return getattr(item, "_make", type(item))(map(changed, item))
        return item

    return replace(declared, **{item.name: changed(getattr(declared, item.name)) for item in fields(declared)})
