import pytest
import sympy

import rbd
from tests.support import close, vote

DATA = "default(lambda_du = 1e-6/h, proof_test = 1 y)\n"
TABLES = {  # by N, for M = 1, 2, ...
    "iec": {2: [1], 3: [0.5, 1.5], 4: [0.3, 0.6, 1.75], 5: [0.2, 0.4, 0.8, 2]},
    "pds": {2: [1], 3: [0.5, 2], 4: [0.3, 1.1, 2.8], 5: [0.2, 0.8, 1.6, 3.6], 6: [0.15, 0.6, 1.2, 1.9, 4.5]},
}
CELLS = [
    (name, m, n, factor) for name, rows in TABLES.items() for n, row in rows.items() for m, factor in enumerate(row, 1)
]


def evaluate(text, *settings, method="exact"):
    return rbd.evaluate(rbd.parse(DATA + text, settings=settings), method)


@pytest.mark.parametrize(("table", "expected"), [("iec", 0.000711588046123), ("pds", 0.000924108875764)])
def test_reference_values(table, expected):
    assert evaluate(vote(2, 3), "beta=10%", f"beta_factor={table}").pfd_avg == close(expected, 1e-5)


@pytest.mark.parametrize(("table", "m", "n", "factor"), CELLS)
def test_each_cell_of_the_tables(table, m, n, factor):
    """Devices this good fail a vote only by its cause."""
    result = evaluate(vote(m, n, f"beta = 10%, beta_factor = {table}"), "probability=1e-9")
    assert result.pfd_avg == close(factor * 0.1 * 1e-9, 1e-6)


@pytest.mark.parametrize("method", ["exact", "t6a", "iec", "groot", "groot-full"])
def test_every_method_scales_all_three_betas(method):
    data = ["lambda_dd=2e-5/h", "mttr=72h", "proof_coverage=90%", "mission=10y"]
    scaled = evaluate(vote(2, 3, "beta = 10%, beta_d = 4%, beta_r = 20%, beta_factor = pds"), *data, method=method)
    by_hand = evaluate(vote(2, 3, "beta = 20%, beta_d = 8%, beta_r = 40%"), *data, method=method)
    for name in ("pfd_avg", "pfh", "failure_rate"):
        assert (getattr(scaled, name) or 0) == close(getattr(by_hand, name) or 0)


def test_spurious_trips_do_not_fall_by_the_factor_of_a_vote_that_one_channel_trips():
    """A 1oo3 trips at (3 - 2·β)·λS, so a lower beta can only raise the rate."""
    model = rbd.parse(DATA + vote(1, 3, "beta = 10%, beta_factor = iec"), settings=["lambda_s=1e-6/h", "mttr=8h"])
    assert 2.799e-6 < rbd.spurious_trips(model).rate < 3e-6


@pytest.mark.parametrize(
    "text",
    [
        vote(2, 2),
        vote(8, 8),
        vote(2, 3, "beta_factor = none"),
        "pipe a -- b: A, B, C\nTop = isolate(a, b)",
        "pipe a -- b: A, B, C, D, E, F, G\nTop = isolate(a, b)",
    ],
)
def test_what_takes_a_factor_of_one(text):
    assert evaluate(text, "beta=10%", "beta_factor=pds").pfd_avg == close(evaluate(text, "beta=10%").pfd_avg)


def test_a_written_vote_on_a_pipe_keeps_its_factor():
    text = "Inner = 2oo3(A, B, C)\npipe a -- b: Inner\nTop = isolate(a, b)"
    assert evaluate(text, "beta=10%", "beta_factor=pds").pfd_avg == close(0.000924108875764, 1e-5)


def test_a_beta_statement_over_all_the_children_is_scaled_too():
    text = vote(2, 3, "beta_factor = pds") + "\nbeta(C0, C1, C2) = 10%"
    assert evaluate(text).pfd_avg == close(0.000924108875764, 1e-5)


@pytest.mark.parametrize(("table", "m", "n"), [("iec", 2, 8), ("iec", 1, 6), ("pds", 6, 7)])
def test_a_vote_outside_the_table_is_an_error(table, m, n):
    with pytest.raises(rbd.ModelError, match=f"{m}oo{n}") as caught:
        evaluate(vote(m, n, f"beta = 10%, beta_factor = {table}"))
    assert caught.value.problems[0].location.line == 2


@pytest.mark.parametrize("name", ["beta", "beta_d", "beta_r"])
def test_a_beta_that_the_factor_takes_past_one_is_an_error(name):
    assert evaluate(vote(2, 3, f"{name} = 50%, beta_factor = pds")).pfd_avg > 0
    with pytest.raises(rbd.ModelError, match=f"beta_factor.*{name} of 120%") as caught:
        evaluate(vote(2, 3, f"{name} = 60%, beta_factor = pds"))
    assert caught.value.problems[0].location is not None


@pytest.mark.parametrize("method", ["t6a", "iec", "groot", "groot-full"])
def test_each_kind_of_vote_has_its_own_symbol(method):
    text = "default(beta = 5%, beta_factor = iec)\nTop = series(2oo3(A, B, C), 1oo3(D, E, F))"
    formula = rbd.formula(rbd.parse(DATA + text), method)
    factors = {name: value for name, value in formula.symbols.items() if name.startswith("C_")}
    assert sorted(factors.values()) == [0.5, 1.5]
    assert set(map(sympy.Symbol, factors)) <= formula.expression.free_symbols


def test_a_batch_of_betas_is_scaled():
    model = rbd.parse(DATA + vote(2, 3, "beta = 1%, beta_factor = pds"))
    assert rbd.evaluate_many(model, {"Top.beta": [0.075, 0.1]}).pfd_avg == close([7.11588046e-4, 9.24108876e-4], 1e-5)
