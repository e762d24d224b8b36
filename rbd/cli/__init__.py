"""The command line: arguments and exit statuses only."""

import gc
import sys
from collections.abc import Sequence
from typing import Annotated

from typer import Exit, Option, Typer

from rbd.cli import console, deriving, drawing, evaluating, exchanging, explaining, planning, verifying
from rbd.cli.options import BAD_INPUT, INTERRUPTED, examples
from rbd.errors import ModelError, RbdError
from rbd.version import VERSION

app = Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog=examples(
        "rbd example burner_train | rbd eval -",
        'rbd eval "1oo2(A,B)" --set pfd=5.7e-3 --set beta=5%',
        "rbd eval --help",
    ),
)
for group in (evaluating, deriving, drawing, planning, explaining, verifying, exchanging):
    app.add_typer(group.app)


def _show_version(asked: bool) -> None:
    if asked:
        console.write(f"rbd {VERSION}")
        raise Exit


@app.callback()
def _options(
    version: Annotated[
        bool, Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """PFDavg, SIL, formulae and diagrams of safety functions.

    Exit status: 0 done, 1 a requirement or target is not met, 2 bad input or usage.
    """


def main(arguments: Sequence[str] | None = None) -> None:
    console.prepare_streams()
    gc.set_threshold(50_000)  # a model is many small objects that all stay alive
    try:
        with console.progress_on_terminal():
            app(args=arguments, prog_name="rbd", windows_expand_args=False)
    except RbdError as error:
        for problem in error.lines() if isinstance(error, ModelError) else [str(error)]:
            console.write(f"error: {problem}", sys.stderr)
        sys.exit(BAD_INPUT)
    except MemoryError:
        console.write("error: There is not enough memory. Take one part at a time, with --block.", sys.stderr)
        sys.exit(BAD_INPUT)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
