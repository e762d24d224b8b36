"""One function of the heater, sampled by SCRAM and by rbd.

SCRAM samples the probability at one time, and rbd the mean over time. They are the same figure where every event is
constant. So each periodic test of the export is replaced by its mean, λT/2, and both tools read that file.
"""

import subprocess
import time
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import rbd

SAMPLES = 4096
FUNCTION = "SIF-101"


class Run(NamedTuple):
    """The seconds are those of the sampling, with no start-up and no reading of the file."""

    seconds: float
    mean: float


def exported(heater: Path) -> tuple[Path, Path]:
    """The export as it is, and with constant events."""
    timed, constant = Path("timed.xml"), Path("constant.xml")
    rbd.export(rbd.load(heater, settings=["error_factor=3"]), timed, block=FUNCTION)
    tree = ElementTree.parse(timed)
    for law in tree.findall(".//periodic-test"):
        law.tag, law[:] = "mul", [*law[:2], ElementTree.Element("float", value="0.5")]
    tree.write(constant)
    return timed, constant


def by_scram(file: Path) -> Run:
    options = ["--bdd", "-l", "1", "--uncertainty", "true", "--num-trials", str(SAMPLES)]
    report = ElementTree.fromstring(subprocess.run(["scram", *options, file], capture_output=True, check=True).stdout)
    return Run(float(report.findtext(".//calculation-time/uncertainty")), float(report.find(".//mean").get("value")))


def by_rbd(model: rbd.Model, block: str | None = None) -> Run:
    start = time.perf_counter()
    (found,) = rbd.uncertainty(model, samples=SAMPLES, block=block)
    return Run(time.perf_counter() - start, found.mean)
