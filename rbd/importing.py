"""From another tool's file to a model file."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from rbd.arguments import checked
from rbd.errors import ModelError, UsageError, printable
from rbd.exchange.dexpi.starter import is_dexpi, starter_model
from rbd.exchange.markup import read_xml
from rbd.exchange.open_psa.reading import read_fault_trees
from rbd.files import PathLike, read_bytes, refuse_overwrite, write_whole
from rbd.language.writer import write
from rbd.loading import parse, settable
from rbd.model.build import build
from rbd.model.model import Model
from rbd.notices import Notice


@dataclass(frozen=True)
class Imported:
    """``model`` is None for a starter model that does not load until it is mended; the warnings say why."""

    model: Model | None
    warnings: tuple[Notice, ...]
    _write: Callable[[], str] = field(repr=False)

    @cached_property
    def text(self) -> str:
        """The model file."""
        return self._write()

    @checked
    def save(self, path: PathLike, *, force: bool = False) -> None:
        if not force:
            refuse_overwrite(path)
        write_whole(path, self.text)


@checked
def import_file(
    path: PathLike, *, sources: Sequence[str] = (), sinks: Sequence[str] = (), credit: Sequence[str] = ()
) -> Imported:
    """Read Open-PSA fault trees, or the piping of a DEXPI P&ID.

    Args:
        path: The XML file.
        sources: For a P&ID, the equipment to isolate from the ``sinks``.
        sinks: The equipment at the other end.
        credit: Valves that close on demand, besides the actuated fail-closed ones.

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
    root = read_xml(read_bytes(path), str(path))
    lists = [[names] if isinstance(names, str) else names for names in (sources, sinks, credit)]
    if is_dexpi(root):
        text, notices = starter_model(root, *lists)
        try:
            return Imported(parse(text), tuple(notices), lambda: text)
        except ModelError as error:
            faults = [problem.message for problem in error.problems]
            return Imported(None, (*notices, Notice("The model needs mending before it loads", faults)), lambda: text)
    if root.tag != "opsa-mef":
        raise ModelError.at(root.location, "This is neither Open-PSA (opsa-mef) nor DEXPI Proteus XML (PlantModel).")
    if any(lists):
        raise UsageError("--from, --to and --credit are for P&IDs, and this is a fault tree.")
    declared = read_fault_trees([root], None)
    model = settable(build(declared))
    remarks = [f"Imported from {Path(path).name}.", *(notice.in_full() for notice in declared.notices)]
    heading = "".join(f"# {printable(remark)}\n" for remark in remarks)
    return Imported(model, model.warnings, lambda: f"{heading}\n{write(model)}")
