"""The targets on evaluating, deriving and drawing one function, however large."""

import os

import arrays
import refusals as refused
import samples
from measuring import BURNER, HERE, Amount, Measure, Measures, command, megabytes, python, saved, side_by_side
from openpyxl import Workbook

import rbd


def evaluation() -> Measures:
    imports = python("-c", "import lark, networkx, numpy")
    yield side_by_side("eval, burner train / importing lark, networkx, numpy", command("eval", BURNER), imports, 1.5, 9)
    large, small = (command("eval", saved(f"long{n}.rbd", samples.long_function(n))) for n in (30_000, 3_000))
    yield side_by_side("eval, 30,000 / 3,000 components", large, small, 12, 3)


def formulae() -> Measures:
    imports = python("-c", "import sympy")
    yield side_by_side("t6a formula, burner train / importing sympy", command("formula", BURNER), imports, 3)
    network = command("formula", saved("network.rbd", samples.network(200)))
    yield side_by_side("t6a formula, 200 components / importing sympy", network, imports, 3)
    longer = command("formula", saved("longer.rbd", samples.network(2_000)))
    yield Measure("t6a formula, text for 2,000 / 200 components", len(longer()) / 1e3, len(network()) / 1e3, 12, "kB")


def drawing() -> Measures:
    large = command("draw", saved("draw.rbd", samples.long_function(1_000)), "-o", "large.svg")
    yield side_by_side("draw, 1,000 components / burner train", large, command("draw", BURNER, "-o", "small.svg"), 3)


def calendars() -> Measures:
    files = [saved(f"stroked{n}.rbd", samples.stroked_function(n)) for n in (30_000, 3_000)]
    large, small = (command("eval", file, "--method", "exact") for file in files)
    yield side_by_side("exact, monthly PSTs for 20 y, 30,000 / 3,000 components", large, small, 12, 3)
    if hasattr(os, "wait4"):
        used = megabytes("-m", "rbd", "eval", files[0], "--method", "exact")
        yield Amount("exact, the same 30,000: memory", used, 1_000, "MB")
    awkward = {
        "997 h beside 8760 h": ["A.proof_test=997h", "proof_test=8760h"],
        "daily PSTs for 25 y": ["proof_test=1y", "pst=1d", "pst_coverage=60%", "proof_coverage=90%", "mission=25y"],
    }
    for name, settings in awkward.items():
        options = [f"--set={setting}" for setting in ("lambda_du=1e-6/h", "beta=5%", *settings)]
        task = command("eval", "2oo3(A,B,C)", *options)
        yield side_by_side(f"eval, {name} / burner train", task, command("eval", BURNER), 3)


def batches() -> Measures:
    rates = arrays.rates(10_000)
    yield side_by_side(
        "evaluate_many, 10,000 sets / NumPy by hand", lambda: arrays.by_rbd(rates), lambda: arrays.by_hand(rates), 5, 9
    )
    worst = abs(arrays.by_rbd(rates) / arrays.by_hand(rates) - 1).max()
    yield Amount("the same, largest difference", 1e6 * worst, 1, "ppm")
    if hasattr(os, "wait4"):
        yield Amount("evaluate_many, a million sets: memory", megabytes(HERE / "arrays.py", 10**6), 500, "MB")


def piping() -> Measures:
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
        yield side_by_side(f"loading {kind.upper()}, 20,000 / 2,000 rows", *tasks, 13)


def refusals() -> Measures:
    for name, task, asked, most in refused.cases():
        yield side_by_side(f"{name} / {asked}, burner train", task, command(asked, BURNER), most, 3)
