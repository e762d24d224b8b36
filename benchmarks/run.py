"""Measures each speed target as a ratio, side by side in one run.

    python benchmarks/run.py [GROUP ...] [--aralia FOLDER]

The group "peer" needs the extra "benchmark". The group "aralia" needs scram, and a folder with the
Aralia trees and their expected.csv. The exit status is 1 if a target is missed.
"""

import argparse
import compileall
import csv
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import samples
from openpyxl import Workbook

import rbd

HERE = Path(__file__).parent
BURNER = HERE.parent / "models" / "burner_train.rbd"
Task = Callable[[], object]


class Measure(NamedTuple):
    name: str
    value: float
    reference: float
    most: float
    """The highest ratio of the two that meets the target."""


def python(*arguments: object) -> Task:
    command = [sys.executable, *map(str, arguments)]
    return lambda: subprocess.run(command, check=True, capture_output=True).stdout


def command(*arguments: object) -> Task:
    return python("-m", "rbd", *arguments)


def seconds(task: Task) -> float:
    start = time.perf_counter()
    task()
    return time.perf_counter() - start


def side_by_side(name: str, task: Task, reference: Task, most: float, rounds: int = 5) -> Measure:
    """The best of some rounds, in which the two take turns."""
    times = [(seconds(task), seconds(reference)) for _ in range(rounds)]
    return Measure(name, min(first for first, _ in times), min(second for _, second in times), most)


def saved(name: str, text: str) -> Path:
    Path(name).write_text(text, encoding="utf-8")
    return Path(name)


def evaluation() -> Iterator[Measure]:
    imports = python("-c", "import lark, networkx, numpy")
    yield side_by_side("eval, burner train / importing lark, networkx, numpy", command("eval", BURNER), imports, 1.5, 9)
    large, small = (command("eval", saved(f"long{n}.rbd", samples.long_function(n))) for n in (30_000, 3_000))
    yield side_by_side("eval, 30,000 / 3,000 components", large, small, 12, 3)


def formulae() -> Iterator[Measure]:
    imports = python("-c", "import sympy")
    yield side_by_side("t6a formula, burner train / importing sympy", command("formula", BURNER), imports, 3)
    network = command("formula", saved("network.rbd", samples.network(200)))
    yield side_by_side("t6a formula, 200 components / importing sympy", network, imports, 3)
    longer = command("formula", saved("longer.rbd", samples.network(2_000)))
    yield Measure("t6a formula, kB of text for 2,000 / 200 components", len(longer()) / 1e3, len(network()) / 1e3, 12)


def drawing() -> Iterator[Measure]:
    large = command("draw", saved("draw.rbd", samples.long_function(1_000)), "-o", "large.svg")
    yield side_by_side("draw, 1,000 components / burner train", large, command("draw", BURNER, "-o", "small.svg"), 3)


def calendars() -> Iterator[Measure]:
    files = [saved(f"stroked{n}.rbd", samples.stroked_function(n)) for n in (30_000, 3_000)]
    large, small = (command("eval", file, "--method", "exact") for file in files)
    yield side_by_side("exact, monthly PSTs for 20 y, 30,000 / 3,000 components", large, small, 12, 3)
    if hasattr(os, "wait4"):
        child = subprocess.Popen(
            [sys.executable, "-m", "rbd", "eval", files[0], "--method", "exact"], stdout=subprocess.DEVNULL
        )
        megabytes = os.wait4(child.pid, 0)[2].ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
        yield Measure("exact, the same 30,000: MB of memory / 1,000", megabytes, 1_000, 1)
    awkward = {
        "997 h beside 8760 h": ["A.proof_test=997h", "proof_test=8760h"],
        "daily PSTs for 25 y": ["proof_test=1y", "pst=1d", "pst_coverage=60%", "proof_coverage=90%", "mission=25y"],
    }
    for name, settings in awkward.items():
        options = [f"--set={setting}" for setting in ("lambda_du=1e-6/h", "beta=5%", *settings)]
        task = command("eval", "2oo3(A,B,C)", *options)
        yield side_by_side(f"eval, {name} / burner train", task, command("eval", BURNER), 3)


def peer() -> Iterator[Measure]:
    if not find_spec("repyability"):
        print("peer: skipped, because RePyability is not installed")
        return
    file = saved("plant.rbd", samples.plant(1_000))
    start = time.perf_counter()
    theirs = json.loads(python(HERE / "peer.py", 1_000)())
    their_process = time.perf_counter() - start
    model = rbd.load(file)
    rbd.evaluate(rbd.load(BURNER))  # their time holds no imports either
    start = time.perf_counter()
    ours = [rbd.evaluate(model, block=name).pfd_avg for name in model.functions]
    yield Measure("exact, 1,000 functions / RePyability", time.perf_counter() - start, theirs["seconds"], 1 / 10)
    yield Measure("the same, whole process", seconds(command("eval", file, "--method", "exact")), their_process, 1 / 3)
    worst = max(abs(one / other - 1) for one, other in zip(ours, theirs["figures"], strict=True))
    yield Measure("the same, largest difference in % / 0.2", 100 * worst, 0.2, 1)


def aralia(folder: Path | None) -> Iterator[Measure]:
    if not (folder and shutil.which("scram")):
        print("aralia: skipped, because it needs --aralia and scram")
        return
    with open(folder / "expected.csv", newline="") as table:
        files = [folder / f"{row['tree']}.xml" for row in csv.DictReader(table) if row["minimal_cut_sets"]]
    # With a limit of order 1 SCRAM still finds the exact probability, and spends no time on listing cut sets.
    scram = [["scram", "--bdd", "--probability", "true", "-l", "1", "-o", os.devnull, file] for file in files]
    yield side_by_side(
        f"import and exact, {len(files)} Aralia trees / SCRAM",
        lambda: [rbd.evaluate(rbd.import_file(file).model).pfd_avg for file in files],
        lambda: [subprocess.run(arguments, check=True) for arguments in scram],
        2,
        3,
    )


def piping() -> Iterator[Measure]:
    burner = command("eval", BURNER)
    for name, text in (("3,000 valves", samples.valve_trains(3_000)), ("6 by 6 grid", samples.valve_grid(6))):
        yield side_by_side(f"eval, {name} / burner train", command("eval", saved("pipes.rbd", text)), burner, 5)
    for count in (20_000, 2_000):
        rows = samples.instrument_rows(count)
        saved(f"list{count}.csv", "\n".join(",".join(map(str, row)) for row in rows))
        workbook = Workbook()
        for row in rows:
            workbook.active.append(row)
        workbook.save(f"list{count}.xlsx")
    for kind in ("csv", "xlsx"):
        large, small = (f'components "list{count}.{kind}"\nTop = XV-1' for count in (20_000, 2_000))
        tasks = [lambda text=text: rbd.parse(text) for text in (large, small)]
        yield side_by_side(f"loading {kind.upper()}, 20,000 / 2,000 rows", *tasks, 13, 3)


def verification() -> Iterator[Measure]:
    files = {n: saved(f"required{n}.rbd", samples.plant(n, with_requirements=True)) for n in (1_000, 200, 20)}
    reference = command("eval", files[1_000], "--method", "exact")
    yield side_by_side("verify / exact, 1,000 functions", command("verify", files[1_000]), reference, 3, 3)
    large, small = (command("report", files[n], "-o", "report.html") for n in (200, 20))
    yield side_by_side("report, 200 / 20 functions", large, small, 12, 1)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    groups = {group.__name__: group for group in (evaluation, formulae, drawing, calendars, peer, piping, verification)}
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=", ".join([*groups, "aralia"]))
    parser.add_argument("--aralia", type=lambda text: Path(text).resolve())
    given = parser.parse_args()
    groups["aralia"] = lambda: aralia(given.aralia)
    if unknown := set(given.groups) - groups.keys():
        parser.error(f"no such group: {', '.join(unknown)}")
    compileall.compile_dir(Path(rbd.__file__).parent, quiet=1)  # as an installation does
    missed = False
    print("| Measure | Value | Reference | Ratio | Target |\n| --- | ---: | ---: | ---: | ---: |")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in given.groups or groups:
            for title, value, reference, most in groups[name]():
                verdict = "" if value / reference <= most else " MISSED"
                missed |= bool(verdict)
                print(
                    f"| {title} | {value:.2f} | {reference:.2f} | {value / reference:.3g} | {most:.3g}{verdict} |",
                    flush=True,
                )
        os.chdir(HERE)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
