"""Models just past a limit, each beside the command that must refuse it."""

import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import samples

from rbd import limits


def nested_votes(depth: int) -> str:
    lines = ["default(lambda_du = 100 FIT, proof_test = 1 y, beta = 5%)", "B0 = 1oo2(X, Y)"]
    return "\n".join([*lines, *(f"B{n} = 1oo2(C{n}, B{n - 1})" for n in range(1, depth))])


def _refusal(command: str, text: str) -> Callable[[], None]:
    file = Path(f"refused-{command}.rbd")
    file.write_text(text, encoding="utf-8")

    def run() -> None:
        done = subprocess.run([sys.executable, "-m", "rbd", command, file], capture_output=True)
        if done.returncode != 2 or b"limit" not in done.stderr:
            raise RuntimeError(f"It is not refused for a limit: {done.stderr.decode()}")

    return run


def cases() -> Iterator[tuple[str, Callable[[], None], str, float]]:
    """The name, the refusal, its command, and the highest ratio to that command on the burner train."""
    too_many = f"{samples.long_function(limits.COMPONENTS)}\nOne = series(More)"
    yield "refusing 200,001 components", _refusal("eval", too_many), "eval", 4
    yield "refusing a formula 1,000 deep", _refusal("formula", nested_votes(limits.NESTING)), "formula", 4
