"""How a measure is taken and shown."""

import math
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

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
    unit: str = "s"

    def cells(self) -> list[str]:
        target = "none" if math.isinf(self.most) else _ratio(self.most)
        amounts = (_amount(number, self.unit) for number in (self.value, self.reference))
        return [self.name, *amounts, _ratio(self.value / self.reference), target]

    @property
    def is_met(self) -> bool:
        return self.value / self.reference <= self.most


class Amount(NamedTuple):
    """A measure with a limit of its own, and no reference."""

    name: str
    value: float
    most: float
    unit: str

    def cells(self) -> list[str]:
        return [self.name, _amount(self.value, self.unit), "", "", _amount(self.most, self.unit)]

    @property
    def is_met(self) -> bool:
        return self.value <= self.most


Measures = Iterator[Measure | Amount]


def _amount(number: float, unit: str) -> str:
    if unit == "s" and number < 1:
        number, unit = 1000 * number, "ms"
    return f"{float(f'{number:.3g}'):,g}{'' if unit == '%' else ' '}{unit}"


def _ratio(ratio: float) -> str:
    return f"1/{1 / ratio:.3g}" if ratio < 0.1 else f"{ratio:.3g}"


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
