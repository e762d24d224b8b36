"""A model as an Open-PSA file, or its results as a spreadsheet."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from rbd.analysis.comparison import Comparison, compare, methods_in
from rbd.analysis.fault_tree import fault_tree
from rbd.errors import UsageError
from rbd.files import PathLike, format_of, refuse_input, write_whole
from rbd.language.quantities import write_number
from rbd.model.model import Model
from rbd.notices import Notice, grouped
from rbd.progress import track
from rbd.views.mef import as_mef
from rbd.views.spreadsheet import Rows, as_csv, as_xlsx


def export(
    model: Model, path: PathLike, *, block: str | None = None, methods: Iterable[str] = ()
) -> tuple[Notice, ...]:
    """Write ``.xml`` (Open-PSA), or ``.csv`` or ``.xlsx`` with a row of results for each function.

    ``methods`` picks the results, as in :func:`rbd.compare`. The warnings are returned.
    """
    kind = format_of(path, ("xml", "csv", "xlsx"))
    refuse_input(path, model.declarations.sources)
    if kind != "xml":
        found = compare(model, methods, block=block)
        write_whole(path, (as_csv if kind == "csv" else as_xlsx)(_rows(found, model.warnings)))
        return grouped(notice for comparison in found for notice in comparison.warnings)
    if methods:
        raise UsageError("--method is for CSV and XLSX results. An Open-PSA file holds the model itself.")
    trees = [(model.scope(key), fault_tree(model.scope(key))) for key in track(model.select(block), "Exporting")]
    write_whole(path, as_mef(trees))
    periods = [f"{write_number(tree.period)} for {scope.root}" for scope, tree in trees]
    text = "For the PFDavg, run SCRAM with --probability true --sil true --time-step 1, and this --mission-time"
    return (*model.warnings, Notice(text, periods, note=True))


def _rows(comparisons: Sequence[Comparison], of_model: Sequence[Notice]) -> Rows:
    """The model's own warnings stand once, in the first row."""
    methods = methods_in(comparisons)
    header = ["Function", "Method", "PFDavg", "RRF", "SIL band", "Peak PFD", "PFH (1/h)"]
    rows: list[list[str | float | None]] = [[*header, *(f"PFDavg by {method}" for method in methods), "Warnings"]]
    common = {notice.text for notice in of_model}
    for comparison in comparisons:
        result, results = comparison.trusted, comparison.results
        notices = (notice for notice in comparison.warnings if len(rows) == 1 or notice.text not in common)
        rows.append(
            [
                *(
                    comparison.block,
                    result.method,
                    result.pfd_avg,
                    result.rrf,
                    result.sil,
                    result.pfd_max,
                    result.pfh,
                ),
                *(results[method].pfd_avg if method in results else None for method in methods),
                " | ".join(notices),
            ]
        )
    return rows
