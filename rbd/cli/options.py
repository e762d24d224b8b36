"""The arguments that several commands share."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from rbd.errors import UsageError, printable
from rbd.files import read_stream
from rbd.model.names import Spellings

if TYPE_CHECKING:
    from rbd.model.model import Model

ModelArgument = Annotated[
    str,
    Argument(metavar="MODEL", help='A model file, - for standard input, or an expression such as "1oo2(A,B)".'),
]
Block = Annotated[str | None, Option("--block", metavar="NAME", help="Take this block only.")]
Settings = Annotated[
    list[str] | None,
    Option(
        "--set",
        metavar="P=V",
        help="Set a default (beta=5%), or override a type, component or block (Valve.proof_test=2y).",
    ),
]
Json = Annotated[bool, Option("--json", help="Print one JSON object.")]
Force = Annotated[bool, Option("--force", help="Replace the file if it exists.")]
Method = Annotated[str, Option("--method", metavar="M", help="groot, groot-full, t6a, iec or exact.")]
Methods = Annotated[
    list[str] | None,
    Option("--method", metavar="M", help="groot, groot-full, t6a, iec or exact. Default: all that apply."),
]

NOT_MET = 1
BAD_INPUT = 2
INTERRUPTED = 130


def examples(*lines: str) -> str:
    """An epilogue for a command's help, which is not to be wrapped."""
    return "\b\nExamples:\n" + "\n".join(f"  {line}" for line in lines)


def read_model(argument: str, settings: list[str] | None, *, require_data: bool = False) -> Model:
    from rbd import bundle, loading

    if argument == "-":
        data = read_stream(sys.stdin.buffer, "Standard input")
        return loading.from_bytes(data, "<stdin>", Path(), settings or (), require_data)
    if not os.path.exists(argument):
        if ("(" in argument or "=" in argument) and not argument.lower().endswith(".rbd"):
            return loading.parse(argument, settings=settings or (), require_data=require_data, name="<expression>")
        if (name := Path(argument).stem) in bundle.examples():
            raise UsageError(
                printable(
                    f"There is no file {argument}. Save the bundled model first: rbd example {name} -o {name}.rbd"
                )
            )
    return loading.load(argument, settings=settings or (), require_data=require_data)


def one_file_each(path: str, blocks: Sequence[str]) -> list[Path]:
    """Several functions get a picture each, with the function's name after the file's."""
    target = Path(path)
    if len(blocks) == 1:
        return [target]
    names = Spellings()
    endings = (names.unique(re.sub(r"[^\w.-]+", "_", block)[:60]) for block in blocks)
    return [target.with_name(f"{target.stem}-{ending}{target.suffix}") for ending in endings]
