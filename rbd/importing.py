"""From another tool's file to a model file."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from rbd.arguments import checked
from rbd.errors import ModelError, UsageError, printable
from rbd.exchange.dexpi.starter import is_dexpi, starter_model
from rbd.exchange.markup import Element, read_xml
from rbd.exchange.open_psa.reading import read_fault_trees
from rbd.exchange.open_psa.results import warnings_of
from rbd.files import PathLike, check_size, read_bytes, refuse_overwrite, write_whole
from rbd.language.writer import write
from rbd.loading import is_table, parse, settable
from rbd.memory import without_collecting
from rbd.model.build import build
from rbd.model.model import Model
from rbd.notices import Notice


@dataclass(frozen=True)
class Imported:
    """``model`` is None for a starter model that does not load until it is mended; the warnings say why.

    For a workbook, ``account`` tells how each sheet and column was understood.
    """

    model: Model | None
    warnings: tuple[Notice, ...]
    _write: Callable[[], str] = field(repr=False)
    account: str = ""
    _write_in: Callable[[Path], str] | None = field(default=None, repr=False)

    @cached_property
    def text(self) -> str:
        """The model file."""
        return self._write()

    def text_at(self, path: PathLike) -> str:
        """The model file as it must read to stand at a path, from where it names its workbook."""
        return self._write_in(Path(path).parent) if self._write_in else self.text

    @checked
    def save(self, path: PathLike, *, force: bool = False) -> None:
        if not force:
            refuse_overwrite(path)
        write_whole(path, self.text_at(path))


@checked
def import_file(
    path: PathLike | Sequence[PathLike],
    *,
    sources: Sequence[str] = (),
    sinks: Sequence[str] = (),
    credit: Sequence[str] = (),
    mission_time: float | None = None,
) -> Imported:
    """Read Open-PSA fault trees or the piping of a DEXPI P&ID, or make a starter model for a workbook.

    Args:
        path: The XML file, or several of one kind that make one model. Or a workbook, or its sheets as CSV files.
        sources: For a P&ID, the equipment to isolate from the ``sinks``.
        sinks: The equipment at the other end.
        credit: Valves that close on demand, besides the actuated fail-closed ones.
        mission_time: For fault trees, the mission time in hours.

    Example:
        >>> import rbd
        >>> import pathlib, tempfile
        >>> model = rbd.parse("Trip = 1oo2(A, B)", settings=["probability=0.01"])
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "trip.xml")
        ...     warnings = rbd.export(model, path)
        ...     round(rbd.evaluate(rbd.import_file(path).model).pfd_avg, 9)
        0.0001
    """
    paths = _distinct([path] if isinstance(path, str | os.PathLike) else path)
    if any(map(is_table, paths)):
        if sources or sinks or credit or mission_time is not None:
            raise UsageError("--from, --to, --credit and --mission-time are not for workbooks.")
        return _of_workbooks([Path(file) for file in paths])
    roots = _read_all(paths)
    lists = [[names] if isinstance(names, str) else names for names in (sources, sinks, credit)]
    if _are_drawings(roots):
        if mission_time is not None:
            raise UsageError("--mission-time is for fault trees, and this is a P&ID.")
        text, notices = starter_model(roots, *lists)
        try:
            return Imported(parse(text), tuple(notices), lambda: text)
        except ModelError as error:
            faults = [problem.message for problem in error.problems]
            return Imported(None, (*notices, Notice("The model needs mending before it loads", faults)), lambda: text)
    if any(lists):
        raise UsageError("--from, --to and --credit are for P&IDs, and this is a fault tree.")
    if mission_time is not None and not 0 < mission_time < math.inf:
        raise UsageError("The mission time must be finite and above zero.")
    declared = read_fault_trees(roots, mission_time)
    model = settable(build(declared))
    names = ", ".join(Path(file).name for file in paths)
    remarks = [f"Imported from {names}.", *(notice.in_full() for notice in declared.notices)]
    heading = "".join(f"# {printable(remark)}\n" for remark in remarks)
    return Imported(model, warnings_of(model), lambda: f"{heading}\n{write(model)}")


def _of_workbooks(paths: Sequence[Path]) -> Imported:
    from rbd.exchange.tables.starter import Starter

    starter = Starter(paths)
    text = starter.text(Path())
    try:
        model = parse(text, name="<starter>")
    except ModelError as error:
        notices = [Notice(f"To mend before the model loads: {line.splitlines()[0]}") for line in error.lines()]
        return Imported(None, tuple(notices), lambda: text, starter.account(), starter.text)
    return Imported(model, model.warnings, lambda: text, starter.account(), starter.text)


def _distinct(paths: Sequence[PathLike]) -> list[PathLike]:
    """A file that is named twice is read once, or each of its valves and gates would be there twice."""
    first: dict[str, PathLike] = {}
    for path in paths:
        first.setdefault(str(path) if "\0" in str(path) else os.path.realpath(path), path)
    if not first:
        raise UsageError("Name at least one file to import.")
    return list(first.values())


@without_collecting()
def _read_all(paths: Sequence[PathLike]) -> list[Element]:
    roots, size = [], 0
    for path in paths:
        data = read_bytes(path)
        size += len(data)
        check_size(size, printable(f"{path}, with the files before it,"))
        roots.append(read_xml(data, str(path)))
    return roots


def _are_drawings(roots: Sequence[Element]) -> bool:
    """Whether the files are all P&IDs, rather than all fault trees."""
    drawings = [root.location.source.name for root in roots if is_dexpi(root)]
    trees = [root.location.source.name for root in roots if root.tag == "opsa-mef"]
    for root in roots:
        if root.tag != "opsa-mef" and not is_dexpi(root):
            raise ModelError.at(root.location, "This is neither Open-PSA (opsa-mef) nor DEXPI (PlantModel or Model).")
    if drawings and trees:
        raise UsageError(printable(f"{drawings[0]} is a P&ID and {trees[0]} is a fault tree. Import each kind apart."))
    return bool(drawings)
