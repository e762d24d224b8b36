"""Which common causes act under linked votes. The expected values follow from the rules in docs/methods.md."""

import dataclasses

import pytest

import rbd
from rbd.model.common_causes.cause import CommonCause
from rbd.model.parameters import BETAS, Value


def acting(text):
    """Return the shares of each acting common cause, by its members."""
    scope = rbd.parse(f"default(pfd = 1e-2)\n{text}").scope("T")
    found = {"".join(sorted(cause.members)): cause.shares for cause in scope.acting_causes}
    assert len(found) == len(scope.acting_causes)
    return found


def chain_with_a_vote(own_betas=""):
    """The statement over A and B is the common cause of the inner vote. It shares B with the other statement."""
    inner = f"1oo2(A, B{own_betas})"
    return f"default(causes = linked)\nT = 1oo2({inner}, C)\nbeta(A, B) = 10%\nbeta(B, C) = 10%"


def test_a_vote_with_three_equal_betas_joins_a_chain():
    assert acting(chain_with_a_vote()) == {"ABC": (0.1, 0.1, 0.1)}


@pytest.mark.parametrize(
    ("own_betas", "shares"), [(", beta_d = 50%", (0.1, 0.5, 0.1)), (", beta_r = 50%", (0.1, 0.1, 0.5))]
)
def test_a_vote_with_unequal_betas_keeps_its_own_common_cause(own_betas, shares):
    assert acting(chain_with_a_vote(own_betas)) == {"AB": shares, "BC": (0.1, 0.1, 0.1)}


def bridge(goal, middle, pairs):
    """Valve C bridges the line A, D and the line B, E. One route passes A, C and E, from p to q.

    A further valve F must work too, so that the bridge is a mesh within a linked 2oo2 vote.
    """
    further, sink = ("i -- o", "o") if goal == "isolate" else ("o -- end", "end")
    pipes = f"pipe i -- p: A\npipe i -- q: B\npipe {middle}: C\npipe p -- o: D\npipe q -- o: E"
    statements = "".join(f"\nbeta({', '.join(members)}) = 10%" for members in pairs)
    return acting(f"{pipes}\npipe {further}: F\nT = {goal}(i, {sink}){statements}")


@pytest.mark.parametrize(
    ("middle", "expected"),
    [
        ("p -- q", {"ACE", "AB"}),
        ("q -- p", {"ACE", "AB"}),
        ("p -> q", {"ACE", "AB"}),
        ("q -> p", {"ABCE"}),
    ],
)
def test_a_leak_against_a_one_way_pipe_does_not_defeat_an_isolation(middle, expected):
    """A common cause that does not defeat the mesh alone joins the chain, which is then worse than its two links."""
    assert set(bridge("isolate", middle, ["ACE", "AB"])) == expected


@pytest.mark.parametrize(("middle", "expected"), [("p -> q", {"BCD"}), ("q -> p", {"BD", "BC"})])
def test_a_connection_cannot_use_a_one_way_pipe_backwards(middle, expected):
    """Without B and D, the only route is the one from p to q."""
    assert set(bridge("connect", middle, ["BD", "BC"])) == expected


def test_a_common_cause_has_one_share_for_each_beta_parameter():
    """A new parameter of the family "beta" needs a field in ``CommonCause``, and a place in ``shares``."""
    betas = {name: Value(name, (index + 1) / 100) for index, name in enumerate(BETAS)}
    assert set(BETAS) <= {field.name for field in dataclasses.fields(CommonCause)}
    cause = CommonCause(("A", "B"), **betas)
    assert cause.betas == tuple(betas.values())
    assert cause.shares == tuple(beta.number for beta in betas.values())


@pytest.mark.parametrize("method", ["exact", "t6a"])
@pytest.mark.parametrize(
    ("logic", "betas", "share"),
    [
        ("connect(s, t)", {"A, B": 5, "A, C, E": 3}, 0.08),
        ("2oo4(A, B, C, D, causes = linked)", {"A, B": 5, "B, C": 5, "C, D": 0.5}, 0.05),
    ],
    ids=["two common causes each fail the mesh", "a low beta does not break the chain of two higher betas"],
)
def test_a_further_common_cause_never_lowers_the_figure(logic, betas, share, method):
    pipes = "pipe s -- a: A\npipe s -- b: B\npipe a -- b: C\npipe a -- t: D\npipe b -- t: E\n"
    statements = "".join(f"\nbeta({members}) = {beta}%" for members, beta in betas.items())
    model = rbd.parse(f"default(probability = 1e-6)\n{pipes}T = {logic}{statements}")
    assert rbd.evaluate(model, method).pfd_avg == pytest.approx(share * 1e-6, rel=1e-3)
