"""Amendments that touch common causes, types, parts and pipes. Each must equal the same change written by hand."""

import pytest

import rbd
from tests.support import close

DEVICES = """default(proof_test = 1 y, beta = 5%, lambda_du = 200 FIT)
type Ball(lambda_du = 900 FIT, role = final_element)
type Gate(lambda_du = 400 FIT)
type Unit = series(Body: Ball, Coil: (lambda_du = 50 FIT))
"""
TRIO = "T = 1oo3(A, B, C)\n"
SHARED = "X = series(A, B)\nY = series(C, D)\nBoth = 1oo3(X, Y, Z)\nT = series(Both, E)\nU = series(Both, F)\n"
PIPES = "pipe a -- b: V1\npipe a -- b: V2, V3\npipe b -- c: V4\n"
LIST = (
    'Tag,Part of,Lambda DU (FIT),Proof test\nXV-1,,900,1 y\nSOV-1,XV-1,300,1 y\nXV-2,,700,1 y\nAIR,"XV-1, XV-2",100,1 y'
)


def figures(text, **options):
    model = rbd.parse(DEVICES + text, **options)
    return {key: rbd.evaluate(model, block=key).pfd_avg for key in model.functions}


@pytest.mark.parametrize(
    ("amended", "by_hand"),
    [
        (TRIO + "beta(A, B) = 20%\nset beta(A, B) = 30%", TRIO + "beta(A, B) = 30%"),
        (TRIO + "beta(A, B) = 20%\nbeta(B, C) = 9%\nremove beta(B, C)", TRIO + "beta(A, B) = 20%"),
        (TRIO + "beta(A, B, C) = 20%\nchange T to 2oo3(beta = 30%)", "T = 2oo3(A, B, C, beta = 30%)"),
        (TRIO + "beta(A, B) = 20%\nchange T to 2oo3(beta = 30%)", "T = 2oo3(A, B, C, beta = 30%)\nbeta(A, B) = 20%"),
        (TRIO + "add function U = 1oo2(A, D)\nchange U to 2oo2", TRIO + "U = 2oo2(A, D)"),
        (TRIO + "beta(A, B) = 20%\nremove A", "T = 1oo2(B, C)"),
        (TRIO + "beta(A, B) = 20%\ncopy A as D\nadd channel D to T\nremove A", "T = 1oo3(B, C, D)\nbeta(B, D) = 20%"),
        (TRIO + "beta(A, B) = 20%\nreplace A with D\nreplace D with E", "T = 1oo3(E, B, C)\nbeta(E, B) = 20%"),
        (TRIO + "beta(A, B) = 20%\nreplace A with D\nreplace B with E", "T = 1oo3(D, E, C)\nbeta(D, E) = 20%"),
        (
            TRIO + "A, B, D: Unit\nbeta(A, B) = 20%\nreplace A with D",
            "T = 1oo3(D, B, C)\nB, D: Unit\nbeta(D, B) = 20%",
        ),
        (TRIO + "beta(A, B) = 20%\nreplace A with D", "T = 1oo3(D, B, C)\nbeta(D, B) = 20%"),
        (
            "T = 2oo5(A, B, C, D, E)\nbeta(A, B, C) = 20%\nbeta(D, E) = 9%\nremove A",
            "T = 2oo4(B, C, D, E)\nbeta(B, C) = 20%\nbeta(D, E) = 9%",
        ),
        (
            TRIO + "beta(B, C) = 20%\ncopy A as D\nadd channel D to T",
            "T = 1oo4(A, B, C, D)\nbeta(B, C) = 20%",
        ),
        (
            "T = 1oo2(A, B)\nU = 2oo3(A, B, C)\nbeta(A, B) = 20%\nadd channel D to T",
            "T = 1oo3(A, B, D, beta = 20%)\nU = 2oo3(A, B, C)\nbeta(A, B) = 20%",
        ),
        (
            SHARED + "beta(X, Y) = 20%\nadd K in series after A in T",
            SHARED.replace("T = series(Both", "T = series(1oo3(W, Y, Z)")
            + "W = series(A, K, B)\nbeta(X, Y) = 20%\nbeta(W, Y) = 20%",
        ),
        (
            "A, B: Ball\nT = 1oo2(A, B)\ndefault for final_elements(beta = 9%)\n"
            "set default for final_elements(beta = 20%, proof_test = 2 y)",
            "A, B: Ball(proof_test = 2 y)\nT = 1oo2(A, B, beta = 20%)",
        ),
        (
            "A, B: Ball\nT = series(A, B)\ndefault for final_elements(proof_test = 2 y)\nchange type of A to Gate",
            "A: Gate(proof_test = 2 y)\nB: Ball(proof_test = 2 y)\nT = series(A, B)",
        ),
        ("A: Unit\nT = series(A)\nchange type of A/Body to Gate", "A: (lambda_du = 450 FIT)\nT = series(A)"),
        ("A: Ball\nT = series(A)\nset A(lambda_du = 1 FIT)\nchange type of A to Gate", "A: Gate\nT = series(A)"),
        (
            "A: Unit\nA/Body: (lambda_du = 5000 FIT)\nT = series(A)\ncopy A as B\nadd B in series after A",
            "A, B: (lambda_du = 5050 FIT)\nT = series(A, B)",
        ),
        (
            "A: Ball\nT = series(A, B)\ncopy A/all as C\nadd C/all in series before B",
            "A, C: Ball\nT = series(A, B, C)",
        ),
        (
            PIPES + "T = series(isolate(a, b), isolate(b, c))\nchange isolate(a, b) to isolate(a, b, beta = 20%)",
            PIPES + "T = series(isolate(a, b, beta = 20%), isolate(b, c))",
        ),
        (
            PIPES + "T = series(isolate(a, c), connect(a, c))\nchange connect(a, c) to connect(a, b)",
            PIPES + "T = series(isolate(a, c), connect(a, b))",
        ),
        (PIPES + "T = series(K, L)\nreplace K with isolate(A, C)", PIPES + "T = series(isolate(a, c), L)"),
        (PIPES + "T = isolate(a, c)\nremove pipe a -- b: V2, V3", "pipe a -- c: V1, V4\nT = isolate(a, c)"),
    ],
)
def test_an_amendment_equals_the_change_by_hand(amended, by_hand):
    assert figures(amended) == close(figures(by_hand))


@pytest.mark.parametrize(
    ("statement", "code"),
    [
        ("copy T as U", "block_copied"),
        ("copy A/Body as D", "part_of_a_type"),
        ("copy B as A", "defined_twice"),
        ("change type of T to Gate", "block_has_no_type"),
        ("change type of A/Coil to Gate", "part_of_a_type"),
        ("remove A/Coil", "part_of_a_type"),
        ("add function T = 1oo2(B, C)", "defined_twice"),
        ("remove function B", "no_function"),
        ("remove function Inner", "no_function"),
        ("remove channel K", "place_not_found"),
        ("remove K", "last_child_removed"),
        ("remove beta(B, C)", "unknown_common_cause"),
        ("remove requirement of T", "no_requirement_to_remove"),
        ("remove pipe a -- b", "ambiguous_pipe"),
        ("add valve V3 in line with V2", "item_twice_on_pipe"),
        ("set type Globe(mttr = 8 h)", "unknown_type"),
        ("set Gate(mttr = 8 h)", "ambiguous_setting_target"),
    ],
)
def test_an_amendment_that_does_not_fit_is_refused(statement, code):
    plant = PIPES + "A: Unit\nInner = series(K)\nT = series(A, 1oo2(B, C), Inner, Gate, isolate(a, c))\n"
    with pytest.raises(rbd.ModelError) as raised:
        rbd.parse(DEVICES + plant + statement)
    assert [problem.code for problem in raised.value.problems] == [code]


def test_a_removed_requirement_leaves_the_others():
    text = TRIO + "U = series(A, D)\nrequire T(sil = 1)\nrequire U(sil = 2)\nremove requirement of T"
    assert list(rbd.parse(DEVICES + text).requirements) == ["U"]


def test_a_copy_keeps_the_findings_of_its_original():
    text = 'T = series(A, B)\ndoubt data for A "Old."\ncopy A as C\nadd function U = series(C, D)\nrequire U(sil = 1)'
    [verdict] = rbd.verify(rbd.parse(DEVICES + text), block="U")
    assert [finding.tags for finding in verdict.findings if "Old" in finding.text] == [("C",)]


@pytest.mark.parametrize(("target", "changed"), [("XV-1", {"XV-1"}), ("XV-1/all", {"XV-1", "SOV-1", "AIR"})])
def test_a_rate_that_is_set_on_a_whole_channel_reaches_all_its_rows(tmp_path, target, changed):
    (tmp_path / "list.csv").write_text(LIST)
    text = f'workbook "list.csv"\nset {target}(lambda_du = 5000 FIT)\nadd function T = 1oo2(XV-1, XV-2)'
    model = rbd.parse(text, folder=tmp_path)
    assert {item.key for item in model.components if item.number("lambda_du") > 4e-6} == changed


@pytest.mark.parametrize("logic", ["series(XV-1/all, K)", "1oo2(XV-1/all, XV-2/all)"])
def test_a_part_that_another_tag_shares_keeps_its_tests_even_if_that_tag_is_not_used(tmp_path, logic):
    (tmp_path / "list.csv").write_text(LIST + "\nCOIL-1,SOV-1,50,1 y")
    model = rbd.parse(f'{DEVICES}workbook "list.csv"\nT = {logic}\nset XV-1(proof_test = 2 y)', folder=tmp_path)
    assert {item.key for item in model.components if item.number("proof_test") > 8760} == {"XV-1", "SOV-1", "COIL-1"}


def test_a_change_in_one_function_spares_another_that_reaches_the_block_through_a_shared_block():
    plant = "Inner = 1oo2(A, B)\nMiddle = 1oo2(Inner, C)\nU = series(Middle, D)\n"
    by_hand = "Own = 2oo2(A, B)\nT = series(1oo2(Own, C), 1oo2(Own, E))"
    amended = "T = series(Middle, 1oo2(Inner, E))\nchange Inner to 2oo2 in T"
    assert figures(plant + amended) == close(figures(plant + by_hand))


@pytest.mark.parametrize("statement", ["remove valve W", "remove credit for W", "remove pipe a -- b"])
def test_a_block_that_leaves_its_pipe_does_not_become_a_function(statement):
    pipes = "W = series(V1, S1)\npipe a -- b: W\npipe b -- c: V2\npipe a -- c: V3\nT = isolate([a, b], c)\n"
    assert rbd.parse(DEVICES + pipes + statement).functions == ("T",)


@pytest.mark.parametrize(
    ("amendments", "by_hand"),
    [
        ("add pipe a -- b: (H2), V2", "pipe a -- b: (H1), V1\npipe a -- b: V2"),
        ("add pipe a -- b: V2, (h2)\nadd credit for H2", "pipe a -- b: (H1), V1\npipe a -- b: V2, H2"),
        ("add pipe a -- b: (H2), V2\nremove pipe a -- b: (H1), V1", "pipe a -- b: V2"),
        ("remove valve H1", "pipe a -- b: V1"),
        ("add valve V2 in line with H1", "pipe a -- b: V2, V1"),
        ("add valve V2 beside V1\nadd credit for H1", "pipe a -- m: H1\npipe m -- b: V1\npipe m -- b: V2"),
        ("add valve V2 beside H1\nadd credit for H1", "pipe a -- m: H1\npipe a -- m: V2\npipe m -- b: V1"),
    ],
)
@pytest.mark.parametrize("goal", ["isolate", "connect"])
def test_a_valve_in_brackets_keeps_its_place_on_an_amended_pipe(amendments, by_hand, goal):
    function = f"T = {goal}(a, b)\n"
    assert figures(f"{function}pipe a -- b: (H1), V1\n{amendments}") == close(figures(function + by_hand))


@pytest.mark.parametrize(
    ("statement", "advice"),
    [
        ("add channel V5, (V6) beside V4", "Expected a name"),
        ("remove pipe b -- c: V4, (V6)", "Between these junctions there is: b -- c: V4"),
        ("set T(trip = energise)", "change requirement of"),
    ],
)
def test_a_misplaced_bracket_or_criterion_is_refused(statement, advice):
    with pytest.raises(rbd.ModelError, match=advice):
        rbd.parse(f"{DEVICES}{PIPES}T = isolate(a, c)\n{statement}")


def test_an_interval_for_a_part_reaches_the_part_of_that_part(tmp_path):
    rows = "Tag,Part of,Lambda DU (FIT),Proof test\nXV-1,,900,1 y\nSOV-1,XV-1,300,1 y\nRELAY-1,SOV-1,100,1 y"
    (tmp_path / "list.csv").write_text(rows)
    model = rbd.parse('workbook "list.csv"\nTrip = series(XV-1/all)\nset SOV-1(proof_test = 2 y)', folder=tmp_path)
    years = {component.key: component.number("proof_test") / 8760 for component in model.components}
    assert years == {"XV-1": 1, "SOV-1": 2, "RELAY-1": 2}
