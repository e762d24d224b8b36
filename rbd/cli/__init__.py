"""The command line: arguments and exit statuses only. A command imports what it needs when it runs."""

import gc
import os
import sys
import traceback
from collections.abc import Sequence
from contextlib import suppress

import click

from rbd.cli import (
    changing,
    console,
    deriving,
    drawing,
    evaluating,
    exchanging,
    explaining,
    planning,
    serving,
    verifying,
)
from rbd.cli.options import BAD_INPUT, DONE, FAILED, INTERRUPTED, examples
from rbd.cli.tasks import ByTask
from rbd.errors import ModelError, RbdError, printable
from rbd.version import VERSION

_LONGEST_FAULT = 200


@click.group(
    cls=ByTask,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog=examples(
        "rbd example register -o plant.xlsx",
        "rbd verify plant.xlsx",
        "rbd report plant.xlsx -o plant.pdf",
        'rbd eval "1oo2(A,B)" --set pfd=5.7e-3 --set beta=5%',
        "rbd verify --help",
    ),
)
@click.version_option(VERSION, message="rbd %(version)s")
def commands() -> None:
    """PFDavg, SIL, formulae and diagrams of safety functions.

    Exit status: 0 done, 1 a requirement or target is not met, 2 bad input or usage, or a file
    that cannot be written, 3 an unexpected failure.
    """


for module in (evaluating, deriving, drawing, planning, explaining, verifying, changing, exchanging, serving):
    for command in vars(module).values():
        if isinstance(command, click.Command):
            commands.add_command(command)


def run(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status. No failure gives 0, or 1, which means "not met"."""
    try:
        with console.progress_on_terminal():
            return commands.main(arguments, "rbd", standalone_mode=False, windows_expand_args=False) or 0
    except (click.Abort, KeyboardInterrupt):
        return INTERRUPTED
    except BaseException as error:  # a panic in a compiled library is no Exception
        if isinstance(error, SystemExit) and (error.code == DONE or isinstance(error.__context__, BrokenPipeError)):
            return DONE  # how click ends a shell's completion, and help that is piped to a reader that stops early
        with suppress(Exception):  # standard error may be on the full disk too
            _explain(error)
        return BAD_INPUT if isinstance(error, click.ClickException | RbdError | MemoryError | OSError) else FAILED


def _explain(error: BaseException) -> None:
    if isinstance(error, click.ClickException):
        error.show()
        return
    if isinstance(error, RbdError):
        problems = error.lines() if isinstance(error, ModelError) else [str(error)]
    elif isinstance(error, MemoryError):
        problems = ["There is not enough memory. Take one part at a time, with --block."]
    elif os.environ.get("RBD_TRACEBACK"):
        problems = ["".join(traceback.format_exception(error))]
    elif isinstance(error, OSError):
        problems = [printable(f"Cannot read or write {error.filename or 'a file'}: {error.strerror or error}.")]
    else:
        fault = printable(f"{type(error).__name__}: {error}"[:_LONGEST_FAULT])
        problems = [f"rbd failed unexpectedly ({fault}). Use no result of this run. RBD_TRACEBACK=1 shows where."]
    for problem in problems:
        console.write(f"error: {problem}", sys.stderr)


def main() -> None:
    console.prepare_streams()
    gc.set_threshold(700_000)  # a model is many small objects that all stay alive
    sys.set_int_max_str_digits(0)  # a count of cut sets can be that long
    status = run()
    console.drop_unwritten()
    gc.freeze()  # nothing needs collecting on the way out
    sys.exit(status)
