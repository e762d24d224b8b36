"""The commands that plan tests: curve, sweep, solve and pst."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Annotated, Any

from typer import Exit, Option, Typer

from rbd.cli import console
from rbd.cli.options import (
    NOT_MET,
    Block,
    Json,
    Method,
    ModelArgument,
    Settings,
    examples,
    one_file_each,
    read_model,
)
from rbd.files import format_of, write_whole
from rbd.progress import track

app = Typer()

_FORMATS = ("csv", "xlsx", "svg", "png", "pdf")
Output = Annotated[
    str | None,
    Option("--output", "-o", metavar="FILE", help="A table (.csv, .xlsx) or a plot (.svg, .png, .pdf)."),
]


def _save(output: str, found: Sequence[Any], rows: Callable[[Any], Any], plotter: str) -> Iterable[Path]:
    """One table for all the functions, or a plot for each."""
    kind = format_of(output, _FORMATS)
    if kind in ("csv", "xlsx"):
        from rbd.views.spreadsheet import as_csv, as_xlsx

        write_whole(output, (as_csv if kind == "csv" else as_xlsx)(rows(found)))
        return [Path(output)]
    from rbd.views import plots

    paths = one_file_each(output, [item.block for item in found])
    for item, path in track(list(zip(found, paths, strict=True)), "Plotting"):
        write_whole(path, getattr(plots, plotter)(item, kind))
    return paths


@app.command(
    epilog=examples(
        "rbd curve models/hipps.rbd --at 6months --at 1y",
        "rbd curve models/hipps.rbd --without-pst -o sawtooth.png",
    )
)
def curve(
    model: ModelArgument,
    at: Annotated[list[str] | None, Option("--at", metavar="TIME", help="A moment, with its unit.")] = None,
    until: Annotated[str | None, Option("--until", metavar="TIME", help="The end. Default: one period.")] = None,
    without_pst: Annotated[bool, Option("--without-pst", help="Add the curve without partial stroke tests.")] = False,
    output: Output = None,
    block: Block = None,
    settings: Settings = None,
    json: Json = False,
) -> None:
    """PFD(t) as a table, CSV or sawtooth plot."""
    from rbd.analysis.curve import curve as find
    from rbd.language.settings import read_time
    from rbd.views import planning as view

    times, end = (
        [read_time(text, "--at") for text in at or ()],
        read_time(until, "--until") if until else None,
    )
    read = read_model(model, settings, require_data=block is None)
    found = [
        find(read, block=key, at=times, until=end, without_pst=without_pst)
        for key in track(read.select(block), "Evaluating")
    ]
    files = _save(output, found, view.curve_sheet, "plot_curve") if output else ()
    console.show(found, lambda item: view.curve_text(item, bool(at)), view.curve_entry, json, files)


@app.command(
    epilog=examples(
        "rbd sweep models/hipps.rbd --vary proof_test=6months,1y,2y,4y",
        "rbd sweep models/hipps.rbd --vary Valve.proof_test=1y,2y,3y --vary Valves.beta=5%,10% -o sweep.png",
    )
)
def sweep(
    model: ModelArgument,
    vary: Annotated[list[str], Option("--vary", metavar="P=V1,V2,...", help="P as for --set. Once or twice.")],
    method: Method = "exact",
    output: Output = None,
    block: Block = None,
    settings: Settings = None,
    json: Json = False,
) -> None:
    """The result over the values of one or two parameters."""
    from rbd.analysis.sweep import sweep as find
    from rbd.views import planning as view

    if output:
        format_of(output, _FORMATS)
    found = find(read_model(model, settings), vary, method=method, block=block)
    files = _save(output, found, view.sweep_sheet, "plot_sweep") if output else ()
    console.show(found, view.sweep_text, view.sweep_entry, json, files)


@app.command(
    epilog=examples(
        "rbd solve models/hipps.rbd --vary Valve.proof_test --target sil=3",
        "rbd solve models/hipps.rbd --vary Valve.pst_coverage --target pfd=3e-4",
    )
)
def solve(
    model: ModelArgument,
    vary: Annotated[str, Option("--vary", metavar="P", help="The parameter, as for --set.")],
    target: Annotated[
        str, Option("--target", metavar="T=V", help="pfd=1e-3, rrf=1000, sil=2, peak=5e-3 or pfh=1e-7/h.")
    ],
    method: Method = "exact",
    block: Block = None,
    settings: Settings = None,
    json: Json = False,
) -> None:
    """The limiting value of a parameter that meets a target."""
    from rbd.analysis.solve import solve as find
    from rbd.views import planning as view

    found = find(read_model(model, settings), vary, target, method=method, block=block)
    console.show(found, view.solution_text, view.solution_entry, json)
    if not all(solution.met for solution in found):
        raise Exit(NOT_MET)


@app.command(epilog=examples("rbd pst models/hipps.rbd", "rbd pst models/hipps.rbd --set Valve.pst=1month"))
def pst(model: ModelArgument, block: Block = None, settings: Settings = None, json: Json = False) -> None:
    """What the partial stroke tests are worth."""
    from rbd.analysis.stroke_tests import pst as find
    from rbd.views import planning as view

    found = find(read_model(model, settings, require_data=block is None), block=block)
    console.show(found, view.benefit_text, view.benefit_entry, json)
