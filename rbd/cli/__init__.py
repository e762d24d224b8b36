"""The command line: arguments and exit statuses only. A command imports what it needs when it runs."""

import gc
import sys
from collections.abc import Sequence

import click

from rbd.cli import console, deriving, drawing, evaluating, exchanging, explaining, planning, verifying
from rbd.cli.options import BAD_INPUT, INTERRUPTED, examples
from rbd.errors import ModelError, RbdError
from rbd.version import VERSION


@click.group(
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog=examples(
        "rbd example burner_train | rbd eval -",
        'rbd eval "1oo2(A,B)" --set pfd=5.7e-3 --set beta=5%',
        "rbd eval --help",
    ),
)
@click.version_option(VERSION, message="rbd %(version)s")
def commands() -> None:
    """PFDavg, SIL, formulae and diagrams of safety functions.

    Exit status: 0 done, 1 a requirement or target is not met, 2 bad input or usage.
    """


for module in (evaluating, deriving, drawing, planning, explaining, verifying, exchanging):
    for command in vars(module).values():
        if isinstance(command, click.Command):
            commands.add_command(command)


def run(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    try:
        with console.progress_on_terminal():
            return commands.main(arguments, "rbd", standalone_mode=False, windows_expand_args=False) or 0
    except click.ClickException as error:
        error.show()
    except RbdError as error:
        for problem in error.lines() if isinstance(error, ModelError) else [str(error)]:
            console.write(f"error: {problem}", sys.stderr)
    except MemoryError:
        console.write("error: There is not enough memory. Take one part at a time, with --block.", sys.stderr)
    except (click.Abort, KeyboardInterrupt):
        return INTERRUPTED
    return BAD_INPUT


def main() -> None:
    console.prepare_streams()
    gc.set_threshold(700_000)  # a model is many small objects that all stay alive
    sys.set_int_max_str_digits(0)  # a count of cut sets can be that long
    status = run()
    gc.freeze()  # nothing needs collecting on the way out
    sys.exit(status)
