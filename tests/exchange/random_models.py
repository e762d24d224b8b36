"""Seeded random functions with all that an export has to carry."""

import itertools
import random

BRIDGE = ("s -- a", "s -- b", "a -- b", "a -- t", "b -- t")


def random_model(seed):
    rng = random.Random(seed)
    tags, lines, names = [], [], (f"C{number}" for number in itertools.count())
    mission = rng.choice(["", "", "mission = 4 y", "mission = 5 y"])
    intervals = rng.choice([["1 y"], ["1 y"], ["6 months", "1 y", "2 y"], ["5 months", "1 y", "18 months"]])

    def sometimes(chance, text):
        return [text] if text and rng.random() < chance else []

    def data():
        if rng.random() < 0.15:
            return f"{rng.choice(['pfd', 'probability'])} = {rng.choice([1e-3, 1e-2])}"
        values = [
            f"lambda_du = {rng.choice([200, 1000, 5000])} FIT, proof_test = {rng.choice(intervals)}",
            *sometimes(1, mission),
            *sometimes(0.5, mission and "proof_coverage = 90%"),
            *sometimes(0.1, mission and "renewal_time = 1 d"),
            *sometimes(0.3, "lambda_dd = 3000 FIT, mttr = 24 h"),
            *sometimes(0.15, f"pst = {rng.choice(['1 month', '7 weeks'])}, pst_coverage = 60%"),
            *sometimes(0.1, "mrt = 48 h"),
            *sometimes(0.1, "p_tif = 1e-4"),
            *sometimes(0.1, "test_offset = 2 months"),
            *sometimes(0.05, "test_duration = 4 h"),
        ]
        return ", ".join(values)

    usual = data()

    def component():
        tags.append(next(names))
        lines.append(f"{tags[-1]}: ({usual if rng.random() < 0.6 else data()})")
        return tags[-1]

    def block(depth):
        if not depth or (depth < 3 and rng.random() < 0.45):
            return rng.choice(tags) if tags and rng.random() < 0.08 else component()
        if rng.random() < 0.06 and not any(line.startswith("pipe") for line in lines):
            lines.extend([f"pipe {ends}: {component()}" for ends in BRIDGE])
            return f"{rng.choice(['isolate', 'connect'])}(s, t, beta = 10%)"
        children = list(dict.fromkeys(block(depth - 1) for _ in range(rng.choice([2, 2, 3]))))
        if len(children) < 2 or rng.random() < 0.3:
            return f"series({', '.join(children)})"
        values = [
            *sometimes(0.8, f"beta = {rng.choice([2, 5, 10])}%"),
            *sometimes(0.15, "beta_d = 1%"),
            *sometimes(0.3, "causes = linked"),
            *sometimes(0.2, f"testing = {rng.choice(['staggered', 'staggered', 'sequential'])}"),
            *sometimes(0.1, mission and "renewal = staggered"),
        ]
        return f"{rng.randint(1, len(children))}oo{len(children)}({', '.join(children + values)})"

    lines.append(f"Top = {block(3)}")
    if len(tags) > 3:
        lines += sometimes(0.3, f"beta({', '.join(rng.sample(tags, 2))}) = 3%")
    return "\n".join(lines)
