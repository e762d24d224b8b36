"""The models that the benchmarks time. Rates differ between components, so that nothing is computed just once."""


def rate(number: int) -> float:
    return 200 + 0.37 * (number % 5000)


def long_function(components: int, default: str = "") -> str:
    """One function: a series of named 2oo3 and 1oo2 votes."""
    lines = [f"default(proof_test = 1 y, mttr = 8 h, beta = 5%{default})"]
    groups = range(components // 5)
    for n in groups:
        lines += [
            f"PT-{n}A, PT-{n}B, PT-{n}C: (lambda_du = {rate(n) / 100:.6g} FIT)",
            f"XV-{n}A, XV-{n}B: (lambda_du = {rate(n) / 40:.6g} FIT)",
            f"Loop{n} = series(2oo3(PT-{n}A, PT-{n}B, PT-{n}C), 1oo2(XV-{n}A, XV-{n}B))",
        ]
    return "\n".join([*lines, f"Plant = series({', '.join(f'Loop{n}' for n in groups)})"])


def stroked_function(components: int) -> str:
    return long_function(components, ", pst = 1 month, pst_coverage = 60%, proof_coverage = 90%, mission = 20 y")


def network(components: int) -> str:
    """One function: a series of stations, each two trains of nested votes over its own kind of valve."""
    lines = ["default(proof_test = 1 y, beta = 5%)"]
    groups = range(components // 10)
    for n in groups:
        a, b, c, d, e, f, g, h, i, j = tags = [f"V{n}-{place}" for place in range(10)]
        lines += [
            f"{', '.join(tags)}: (lambda_du = {rate(n):.6g} FIT)",
            f"Station{n} = 1oo2(2oo2(1oo2({a}, {b}), 1oo2({c}, {d})), 2oo2(2oo3({e}, {f}, {g}), 1oo3({h}, {i}, {j})))",
        ]
    return "\n".join([*lines, f"Plant = series({', '.join(f'Station{n}' for n in groups)})"])


def function_rates(number: int) -> tuple[float, float, float]:
    """The sensor, logic solver and valve of one function, in FIT."""
    return rate(number), rate(number) / 50, 4 * rate(number)


def plant(functions: int, *, with_requirements: bool = False) -> str:
    """Each function is a 2oo3, a logic solver, and a 1oo2 with monthly partial stroke tests."""
    lines = ["default(proof_test = 1 y)"]
    lines += ["default(lambda_s = 500 FIT, mttr = 8 h, sc = 3)"] * with_requirements
    for n in range(functions):
        sensor, solver, valve = function_rates(n)
        lines += [
            f"PT-{n}A, PT-{n}B, PT-{n}C: (lambda_du = {sensor:.10g} FIT)",
            f"PLC-{n}: (lambda_du = {solver:.10g} FIT)",
            f"XV-{n}A, XV-{n}B: (lambda_du = {valve:.10g} FIT, pst = 1 month, pst_coverage = 60%)",
            f"SIF{n} = series(2oo3(PT-{n}A, PT-{n}B, PT-{n}C, beta = 5%), PLC-{n}, 1oo2(XV-{n}A, XV-{n}B, beta = 10%))",
        ]
        lines += [f"require SIF{n}(sil = 2)"] * with_requirements
    return "\n".join(lines)


def valve_trains(valves: int) -> str:
    """Series-parallel piping: trains side by side, each of three stages of five lines with two valves."""
    lines = ["default(pfd = 1e-3, beta = 5%)", "Shutoff = isolate(inlet, outlet)"]
    for train in range(valves // 30):
        stops = ["inlet", f"t{train}a", f"t{train}b", "outlet"]
        for stage in range(3):
            names = (f"V{train}-{stage}-{line}" for line in range(5))
            lines += [f"pipe {stops[stage]} -- {stops[stage + 1]}: {name}A, {name}B" for name in names]
    return "\n".join(lines)


def valve_grid(side: int) -> str:
    """A square of junctions with a valve between all neighbours, from one corner to the other."""
    lines = ["default(pfd = 5.7e-3, beta = 5%)", f"Shutoff = isolate(j0.0, j{side - 1}.{side - 1})"]
    for row in range(side):
        for column in range(side - 1):
            lines.append(f"pipe j{row}.{column} -- j{row}.{column + 1}: H{row}.{column}")
            lines.append(f"pipe j{column}.{row} -- j{column + 1}.{row}: V{row}.{column}")
    return "\n".join(lines)


def instrument_rows(rows: int) -> list[list[str | float]]:
    header: list[str | float] = ["Tag", "Lambda DU (FIT)", "Proof test [months]"]
    return [header, *([f"XV-{n}", round(rate(n), 2), 12] for n in range(rows))]
