import os
import subprocess
import sys

import pytest

import rbd
from rbd import limits
from tests.support import close, vote


def nested(depth, head="series"):
    return "T = " + "".join(f"{head}(A{n}, " for n in range(depth)) + "Z" + ")" * depth


def test_the_deepest_nesting_works_everywhere():
    model = rbd.parse(nested(1000), settings=["probability=1e-6"])
    assert rbd.evaluate(model, "t6a").pfd_avg == close(1001e-6)
    assert rbd.evaluate(rbd.parse(rbd.write(model))).pfd_avg == close(1 - (1 - 1e-6) ** 1001)
    assert rbd.cutsets(model).count == 1001
    assert rbd.formula(model, "groot").value == close(1001e-6)
    assert "A999" in rbd.draw(model).dot


@pytest.mark.parametrize(
    "text", [nested(1001), nested(5000), "\n".join(f"B{n} = B{n + 1}" for n in range(1001))], ids=len
)
def test_deeper_nesting_is_refused(text):
    with pytest.raises(rbd.RbdError, match="limit of 1,000 deep"):
        rbd.parse(text)


def test_the_widest_redundant_vote():
    model = rbd.parse(vote(999, 1000), settings=["probability=1e-5"])
    assert rbd.evaluate(model).pfd_avg == close(1 - (1 - 1e-5) ** 1000 - 1000e-5 * (1 - 1e-5) ** 999, 1e-7)
    with pytest.raises(rbd.ModelError, match="limit is 1,000"):
        rbd.parse(vote(1, 1001))


def test_too_many_components_and_bytes_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "COMPONENTS", 10)
    with pytest.raises(rbd.LimitError, match="11 components"):
        rbd.parse(vote(11, 11))
    with pytest.raises(rbd.LimitError, match="50 MB"):
        rbd.parse("#" * 50_000_001)


def test_a_block_used_many_times_is_computed_once():
    lines = [f"B{n} = series(L{n}, R{n})\nL{n} = B{n + 1}\nR{n} = B{n + 1}" for n in range(100)]
    model = rbd.parse("\n".join(lines), settings=["pfd=1e-3"])
    assert [rbd.evaluate(model, method).pfd_avg for method in ("t6a", "exact")] == close([1e-3, 1e-3])
    assert "B99" in rbd.draw(model).dot


def test_a_long_chain_of_shared_items_fits_the_native_stack():
    count, p = 3000, 1e-3
    model = rbd.parse(
        f"T = series({', '.join(f'1oo2(A{n}, A{n + 1})' for n in range(count))})", settings=[f"probability={p}"]
    )
    working, failed = 1 - p, p  # no two neighbours have failed so far, by the state of the last
    for _ in range(count):
        working, failed = (working + failed) * (1 - p), working * p
    assert rbd.evaluate(model).pfd_avg == close(1 - working - failed, 1e-8)


def test_tangled_logic_is_refused_by_the_name_of_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "DIAGRAM_NODES", 256)
    votes = ", ".join(f"1oo3(A{n}, A{n * 7 % 41 + 41}, A{(n + 5) % 41})" for n in range(41))
    with pytest.raises(rbd.LimitError, match="256 nodes"):
        rbd.compare(rbd.parse(f"T = series({votes})", settings=["probability=0.01"]))


def grid(side):
    pairs = [(a, b) for a in range(side) for b in range(side - 1)]
    pipes = [f"pipe j{a}.{b} -- j{a}.{b + 1}: H{a}.{b}\npipe j{b}.{a} -- j{b + 1}.{a}: V{a}.{b}" for a, b in pairs]
    return "\n".join([*pipes, f"T = isolate(j0.0, j{side - 1}.{side - 1})"])


def test_a_grid_has_as_many_cut_sets_as_self_avoiding_routes():
    assert rbd.cutsets(rbd.parse(grid(6), settings=["pfd=1e-2"])).count == 1_262_816  # OEIS A007764


def test_a_long_ladder_of_crossovers_is_a_narrow_mesh():
    pipes = (f"pipe s -- a{n}: A{n}\npipe a{n} -- t: B{n}\npipe a{n} -- a{n + 1}: X{n}" for n in range(40))
    assert rbd.cutsets(rbd.parse("\n".join([*pipes, "isolate(s, t)"]), settings=["pfd=1e-2"])).count == 40 * 40


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("T = A" + "\n" * 3_000_001, "3,000,000 lines"),
        ('T = "' + "a" * 1_000_000, "10,000 characters"),
        (grid(12), "wider than the limit"),
        (grid(6) + "\ndefault(beta = 5%, testing = staggered, causes = independent)", "change places"),
        (vote(150, 300) + "\nbeta(C0, C1) = 1%", "limit of 20,000"),
    ],
    ids=["lines", "quote", "mesh", "layers", "vote"],
)
def test_work_that_would_never_end_is_refused(text, words):
    with pytest.raises(rbd.RbdError, match=words):
        rbd.evaluate(rbd.parse(text, settings=["pfd=1e-3"]))


@pytest.mark.skipif(sys.platform != "linux", reason="caps the address space as Linux does")
def test_many_shared_functions_under_a_cap_on_memory():
    script = """
import resource, rbd
resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
text = "\\n".join(f"F{n} = 1oo2(series(S, A{n}), series(S, B{n}))" for n in range(300))
print(len(rbd.compare(rbd.parse(text, settings=["pfd=1e-3"]))))
"""
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, env=environment).stdout == b"300\n"
