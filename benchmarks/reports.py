"""The report in each format, against verify and against a plant of a tenth the size."""

from collections.abc import Iterator
from pathlib import Path

import samples

Arguments = tuple[object, ...]


def comparisons() -> Iterator[tuple[str, Arguments, Arguments, float, int]]:
    """Each is a name, two commands, the highest ratio of their times that meets the target, and the rounds to run."""
    small, large = Path("reported100.rbd"), Path("reported1000.rbd")
    for file, functions in ((small, 100), (large, 1_000)):
        file.write_text(samples.plant(functions, with_requirements=True), encoding="utf-8")
    for kind in ("html", "pdf", "xlsx"):
        hundred, thousand = (("report", file, "-o", f"report.{kind}") for file in (small, large))
        yield f"report as {kind.upper()} / verify, 100 functions", hundred, ("verify", small), 8, 3
        yield f"report as {kind.upper()}, 1,000 / 100 functions", thousand, hundred, 12, 2
