"""Measures each speed target as a ratio, side by side in one run.

    python benchmarks/run.py [GROUP ...] [--aralia FOLDER]

The group "peer" needs the extra "benchmark". The group "aralia" needs scram, and a folder with the
Aralia trees and their expected.csv. The group "uncertainty" uses scram too. The exit status is 1 if a target is missed.
"""

import argparse
import compileall
import csv
import json
import math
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

import arrays
import edits
import plants
import refusals as refused
import registers
import reports
import samples
import sheets
import spreads
from openpyxl import Workbook

import rbd

HERE = Path(__file__).parent
BURNER = HERE.parent / "models" / "burner_train.rbd"
HEATER = BURNER.with_name("heater.rbd")
Task = Callable[[], object]


class Measure(NamedTuple):
    name: str
    value: float
    reference: float
    most: float
    """The highest ratio of the two that meets the target."""


def python(*arguments: object) -> Task:
    command = [sys.executable, *map(str, arguments)]

    def run() -> bytes:
        done = subprocess.run(command, capture_output=True)
        if done.returncode > 1 or b"Traceback" in done.stderr:  # 1 is a requirement that is not met
            raise RuntimeError(done.stderr.decode())
        return done.stdout

    return run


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


def megabytes(*arguments: object) -> float:
    """The most memory that one Python process takes."""
    child = subprocess.Popen([sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    assert status == 0
    return usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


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
        used = megabytes("-m", "rbd", "eval", files[0], "--method", "exact")
        yield Measure("exact, the same 30,000: MB of memory / 1,000", used, 1_000, 1)
    awkward = {
        "997 h beside 8760 h": ["A.proof_test=997h", "proof_test=8760h"],
        "daily PSTs for 25 y": ["proof_test=1y", "pst=1d", "pst_coverage=60%", "proof_coverage=90%", "mission=25y"],
    }
    for name, settings in awkward.items():
        options = [f"--set={setting}" for setting in ("lambda_du=1e-6/h", "beta=5%", *settings)]
        task = command("eval", "2oo3(A,B,C)", *options)
        yield side_by_side(f"eval, {name} / burner train", task, command("eval", BURNER), 3)


def batches() -> Iterator[Measure]:
    rates = arrays.rates(10_000)
    yield side_by_side(
        "evaluate_many, 10,000 sets / NumPy by hand", lambda: arrays.by_rbd(rates), lambda: arrays.by_hand(rates), 5, 9
    )
    worst = abs(arrays.by_rbd(rates) / arrays.by_hand(rates) - 1).max()
    yield Measure("the same, largest difference in millionths / 1", 1e6 * worst, 1, 1)
    if hasattr(os, "wait4"):
        yield Measure("evaluate_many, a million sets: MB of memory / 500", megabytes(HERE / "arrays.py", 10**6), 500, 1)


def planning() -> Iterator[Measure]:
    verify = command("verify", HEATER)
    solve = command("solve", HEATER, "--block", "SIF-201", "--vary", "SIF-201.proof_test")
    yield side_by_side("solve, SIF-201 / verify, heater", solve, verify, 2)
    yield side_by_side("pst, heater / verify, heater", command("pst", HEATER), verify, 2)


def plans() -> Iterator[Measure]:
    file = saved("shared.rbd", plants.shared_plant(1_000))
    yield side_by_side("plan / verify, 1,000 functions", command("plan", file), command("verify", file), 15, 2)
    gap = rbd.plan(rbd.load(file)).gap
    yield Measure("the same, proven gap in % / 1", math.inf if gap is None else 100 * gap, 1, 1)


def uncertainty() -> Iterator[Measure]:
    sampled = command("uncertainty", HEATER, "--set=error_factor=3", "--samples", spreads.SAMPLES)
    yield side_by_side("uncertainty, 4,096 samples / verify, heater", sampled, command("verify", HEATER), 10, 3)
    if not shutil.which("scram"):
        print("uncertainty: the rest is skipped, because it needs scram")
        return
    timed, constant = spreads.exported(HEATER)
    tree, heater = rbd.import_file(constant).model, rbd.load(HEATER, settings=["error_factor=3"])
    rounds = [(spreads.by_rbd(tree), spreads.by_scram(constant)) for _ in range(9)]
    ours, theirs = map(min, zip(*rounds, strict=True))
    yield Measure("4,096 samples of SIF-101 with constant events / SCRAM", ours.seconds, theirs.seconds, 1)
    yield Measure("the same, difference of the means in % / 3", 100 * abs(ours.mean / theirs.mean - 1), 3, 1)
    whole = command("uncertainty", saved("constant.rbd", rbd.import_file(constant).text))
    yield side_by_side("the same, whole process", whole, lambda: spreads.by_scram(constant), math.inf, 3)
    rounds = [(spreads.by_rbd(heater, spreads.FUNCTION), spreads.by_scram(timed)) for _ in range(3)]
    ours, theirs = map(min, zip(*rounds, strict=True))
    yield Measure("SIF-101 as it is: its mean over 20 y / SCRAM at one time", ours.seconds, theirs.seconds, math.inf)


def peer() -> Iterator[Measure]:
    if not find_spec("repyability"):
        print("peer: skipped, because RePyability is not installed")
        return
    file = saved("plant.rbd", samples.plant(1_000))
    model = rbd.load(file)
    ours = [found.trusted.pfd_avg for found in rbd.compare(model, "exact")]  # their time holds no imports either
    rounds = []
    for _ in range(3):
        start = time.perf_counter()
        theirs = json.loads(python(HERE / "peer.py", 1_000)())
        their_process = time.perf_counter() - start
        our_process = seconds(command("eval", file, "--method", "exact"))
        rounds.append((seconds(lambda: rbd.compare(model, "exact")), theirs["seconds"], our_process, their_process))
    best = list(map(min, zip(*rounds, strict=True)))
    yield Measure("exact, 1,000 functions / RePyability", *best[:2], 1 / 100)
    yield Measure("the same, whole process", *best[2:], 1 / 12)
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

    def theirs() -> None:
        for arguments in scram:
            subprocess.run(arguments, check=True)

    yield side_by_side(
        f"import and exact, {len(files)} Aralia trees / SCRAM",
        lambda: [rbd.evaluate(rbd.import_file(file).model).pfd_avg for file in files],
        theirs,
        2,
        3,
    )
    script = "import rbd, sys; print(rbd.evaluate(rbd.import_file(sys.argv[1]).model).pfd_avg)"
    ours = [python("-c", script, file) for file in files]
    yield side_by_side(
        "the same, a process for each tree on both sides", lambda: [run() for run in ours], theirs, math.inf, 2
    )


def pids() -> Iterator[Measure]:
    many, few = sheets.saved(50), sheets.saved(5)
    yield side_by_side("import_file, 50 / 5 sheets", lambda: sheets.imported(many), lambda: sheets.imported(few), 12, 9)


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
    file = saved("required.rbd", samples.plant(1_000, with_requirements=True))
    reference = command("eval", file, "--method", "exact")
    yield side_by_side("verify / exact, 1,000 functions", command("verify", file), reference, 3, 3)


def reporting() -> Iterator[Measure]:
    for name, arguments, reference, most, rounds in reports.comparisons():
        yield side_by_side(name, command(*arguments), command(*reference), most, rounds)


def workbooks() -> Iterator[Measure]:
    (book, text), (small, _) = registers.save(1_000), registers.save(100)
    verify = command("verify", book)
    yield side_by_side("verify, 1,000 functions as a workbook / as text", verify, command("verify", text), 3, 2)
    yield side_by_side("verify, workbooks of 1,000 / 100 functions", verify, command("verify", small), 12, 2)
    yield side_by_side("the same two, loading alone", lambda: rbd.load(book), lambda: rbd.load(small), 12, 3)


def refusals() -> Iterator[Measure]:
    for name, task, asked, most in refused.cases():
        yield side_by_side(f"{name} / {asked}, burner train", task, command(asked, BURNER), most, 3)


def workbench() -> Iterator[Measure]:
    if not edits.IS_AVAILABLE:
        print("workbench: skipped, because it needs Chromium and the extra test")
        return
    large = saved("edited.rbd", samples.plant(1_000, with_requirements=True))
    for name, file, before, most in (
        ("a valve type of the heater", HEATER, '"8000"(lambda_du = ', 0.5),
        ("the heater's default interval, which reaches all", HEATER, "proof_test = 1", 0.5),
        ("a valve of 1,000 functions", large, "XV-0B: (lambda_du = ", 0.5),
        ("their default interval, which reaches all", large, "proof_test = ", math.inf),
    ):
        with edits.editing(file, before) as edit:
            rounds = [(edit(), seconds(command("verify", file))) for _ in range(5)]
        yield Measure(f"workbench, edit of {name} / verify", *map(min, zip(*rounds, strict=True)), most)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    groups = {
        group.__name__: group
        for group in (
            evaluation,
            formulae,
            drawing,
            calendars,
            batches,
            planning,
            plans,
            uncertainty,
            peer,
            piping,
            pids,
            verification,
            reporting,
            workbooks,
            workbench,
            refusals,
        )
    }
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
                target = "none" if math.isinf(most) else f"{most:.3g}{verdict}"
                print(
                    f"| {title} | {value:.3g} | {reference:.3g} | {value / reference:.3g} | {target} |",
                    flush=True,
                )
        os.chdir(HERE)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
