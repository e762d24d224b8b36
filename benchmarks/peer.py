"""The plant of samples.py in RePyability. Prints the seconds that its evaluation took, and the figures."""

import json
import sys
import time

import samples
from repyability import BetaFactor, CCFGroup, RepairableRBD
from surpyval import Exponential


def component(fit: float, **inspection: float) -> dict:
    life = Exponential.from_params([fit * 1e-9])
    return {"reliability": life, "repairability": "instant", "inspection": {"interval": 8760.0} | inspection}


def function(number: int) -> RepairableRBD:
    sensor, solver, valve = samples.function_rates(number)
    sensors, valves = ["PT-A", "PT-B", "PT-C"], ["XV-A", "XV-B"]
    edges = [edge for tag in sensors for edge in (("in", tag), (tag, "PLC"))]
    edges += [edge for tag in valves for edge in (("PLC", tag), (tag, "out"))]
    components = dict.fromkeys(sensors, component(sensor)) | {"PLC": component(solver)}
    components |= dict.fromkeys(valves, component(valve, interval=730.0, coverage=0.6, full_test=8760.0))
    groups = [CCFGroup(sensors, BetaFactor(0.05)), CCFGroup(valves, BetaFactor(0.1))]
    return RepairableRBD(edges, components, k={"PLC": 2}, ccf_groups=groups)


if __name__ == "__main__":
    diagrams = [function(number) for number in range(int(sys.argv[1]))]
    start = time.perf_counter()
    figures = [float(diagram.mean_unavailability()) for diagram in diagrams]
    print(json.dumps({"seconds": time.perf_counter() - start, "figures": figures}))
