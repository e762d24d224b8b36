"""The six-device function of samples.py for many sets of rates: by rbd, and in NumPy for that one shape."""

import sys

import numpy as np
import samples

import rbd

MODEL = rbd.parse(samples.plant(1))


def rates(count: int) -> np.ndarray:
    """Of the sensors, the logic solver and the valves, per hour."""
    spread = np.random.default_rng(1).lognormal(0, 0.7, (3, count))
    return np.array(samples.function_rates(0))[:, None] * 1e-9 * spread


def by_rbd(rates: np.ndarray) -> np.ndarray:
    sensor, solver, valve = rates
    values = {f"PT-0{letter}.lambda_du": sensor for letter in "ABC"} | {"PLC-0.lambda_du": solver}
    return rbd.evaluate_many(MODEL, values | {f"XV-0{letter}.lambda_du": valve for letter in "AB"}).pfd_avg


def by_hand(rates: np.ndarray) -> np.ndarray:
    """Four Gauss points in each month between two partial stroke tests."""
    sensor, solver, valve = rates[:, :, None]
    nodes, weights = np.polynomial.legendre.leggauss(4)
    since_stroke = np.tile((nodes + 1) * 365, 12)
    since_test = since_stroke + np.repeat(730 * np.arange(12), 4)
    of_sensor, of_valve = sensor * since_test, valve * (0.6 * since_stroke + 0.4 * since_test)
    one_sensor, one_valve = -np.expm1(-0.95 * of_sensor), -np.expm1(-0.9 * of_valve)
    no_single = np.exp(-(0.05 * of_sensor + solver * since_test + 0.1 * of_valve))
    working = no_single * (1 - one_sensor * one_sensor * (3 - 2 * one_sensor)) * (1 - one_valve * one_valve)
    return (1 - working) @ np.tile(weights / 24, 12)


if __name__ == "__main__":
    print(by_rbd(rates(int(sys.argv[1]))).mean())
