import random

import pytest

import rbd
from tests.support import AWKWARD_TAGS, close, quoted
from tests.support.brute_force import YEAR, random_sample

MESHES = """default(pfd = 1e-2, beta = 5%, testing = staggered)
pipe s -- a: V0, W0
pipe s -> b: V1
pipe a -- b: V2
pipe a -- m: V3
pipe b -- m: V4
pipe m -- c: V5
pipe m -- d: V6
pipe d -> c
pipe c -- t: V8
pipe d -- t: V9
V3: (pfd = 0.05)
Top = isolate(s, t)
"""
CAUSES = """default(lambda_du = 1e-6/h, lambda_dd = 1e-6/h, mttr = 3 d, proof_test = 997 h, beta = 5%, beta_d = 1%)
Top = series(1oo2(A, B), 2oo3(C, D, E, beta = 2%), parallel(F), 1oo2(G, H, beta = 0))
beta(A, B) = 7%
beta(C, D, Elsewhere) = 3%
Other = Elsewhere
"""


def figures(model):
    return {(item.block, name): result.pfd_avg for item in rbd.compare(model) for name, result in item.results.items()}


def assert_round_trip(model):
    again = rbd.parse(rbd.write(model))
    assert figures(again) == close(figures(model), 1e-12)
    return again


@pytest.mark.parametrize("name", rbd.examples())
def test_bundled_models_read_back_the_same(name):
    model = rbd.load(rbd.examples()[name].path)
    assert assert_round_trip(model).requirements.keys() == model.requirements.keys()


@pytest.mark.parametrize("seed", range(30))
def test_random_models_read_back_the_same(seed):
    sample = random_sample(random.Random(seed), causes=2, intervals=(YEAR, YEAR / 2), constants=True, scale=1e-6)
    assert_round_trip(rbd.parse(sample.text(), settings=["beta=3%"]))


@pytest.mark.parametrize("text", [MESHES, CAUSES])
def test_meshes_and_replaced_betas_read_back_the_same(text):
    assert_round_trip(rbd.parse(text))


def test_awkward_tags_read_back_as_typed():
    model = rbd.parse(f"default(pfd = 1e-3)\nTop = parallel({', '.join(map(quoted, AWKWARD_TAGS))})")
    assert list(assert_round_trip(model).nodes["Top"].children) == AWKWARD_TAGS
