"""Assemblies, types that are made of parts, and a route for each component."""

import pytest

import rbd
from tests.support import close, said

DATA = "default(proof_test = 1 y, sc = 3)\n"
TYPES = """type Solenoid(lambda_du = 200 FIT)
type Ball(lambda_du = 900 FIT, pst = 3 months, pst_coverage = 60%)
"""
ESDV = "type ESDV = assembly(SOV: Solenoid, Body: Ball)\n"
PAIR = ESDV + "XV-1, XV-2: ESDV\nTop = 1oo2(XV-1, XV-2, beta = 10%)"
SOV, BODY = 200e-9 * 4380, 900e-9 * (0.6 * 1095 + 0.4 * 4380)  # linear means, as t6a has them


def parse(text, *settings):
    return rbd.parse(DATA + TYPES + text, settings=settings)


def linear(text, *settings):
    return rbd.evaluate(parse(f"{text}\nTop = XV-1", *settings), "t6a").pfd_avg


def verify(text, *settings):
    (verdict,) = rbd.verify(rbd.parse(DATA + text, settings=settings))
    return verdict


@pytest.mark.parametrize("head", ["assembly", "series"])
def test_the_reference_value(head):
    assert rbd.evaluate(parse(PAIR.replace("assembly", head))).pfd_avg == close(0.000313732109433, 1e-5)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (ESDV + "XV-1: ESDV", SOV + BODY),
        (ESDV + "XV-1: ESDV(pst = none, proof_test = 2 y)", 1100e-9 * 8760),
        (ESDV + "XV-1: ESDV(pst = 6 months)", SOV + 900e-9 * (0.6 * 2190 + 0.4 * 4380)),
        (ESDV + "XV-1: ESDV(test_duration = 4 h)", SOV + BODY + 4 / 8760),
        (ESDV + "XV-1: ESDV(p_tif = 1e-3)", SOV + BODY + 1e-3),
        (ESDV + "XV-1: ESDV\nXV-1/SOV: (lambda_du = 400 FIT)", 2 * SOV + BODY),
        (ESDV + "XV-1: ESDV(pst = none, proof_test = 2 y)\nxv-1/sov: (proof_test = 1 y)", SOV + 900e-9 * 8760),
        ("type E = series(SOV: (lambda_du = 600 FIT), Body: Ball)\nXV-1: E", 3 * SOV + BODY),
        ("type E = series(SOV: Solenoid, Body: Ball(pst = none))\nXV-1: E", 1100e-9 * 4380),
        ("type E = series(A: Solenoid, B: Solenoid(proof_test = 1 y), proof_test = 3 y)\nXV-1: E", 4 * SOV),
        ("type E = series(A: Solenoid(proof_test = 3 y), B: Solenoid)\nXV-1: E(proof_test = 2 y)", 4 * SOV),
        (ESDV + "type E = series(Relay: Solenoid, Valve: ESDV)\nXV-1: E(p_tif = 1e-3)", 2 * SOV + BODY + 1e-3),
        ("type E = series(A: Solenoid(p_tif = 2e-3), B: Ball)\nXV-1: E(p_tif = 1e-3)", SOV + BODY + 3e-3),
        (ESDV + "XV-1: ESDV(p_tif = 1e-3)\nXV-1/SOV: (p_tif = 1e-5)", SOV + BODY + 1.01e-3),
    ],
)
def test_which_value_a_part_takes(text, expected):
    assert linear(text) == close(expected)


@pytest.mark.parametrize(
    ("setting", "expected"),
    [
        ("Solenoid.lambda_du=400FIT", 2 * SOV + BODY),
        ("XV-1/SOV.lambda_du=400FIT", 2 * SOV + BODY),
        ("ESDV.pst=none", 1100e-9 * 4380),
        ("XV-1.pst=none", 1100e-9 * 4380),
        ("ESDV.p_tif=1e-3", SOV + BODY + 1e-3),
        ("XV-1.p_tif=1e-3", SOV + BODY + 1e-3),
        ("Top.p_tif=1e-3", SOV + BODY + 1e-3),
    ],
)
def test_settings_reach_the_parts(setting, expected):
    assert linear(ESDV + "XV-1: ESDV", setting) == close(expected)


def test_one_part_of_one_tag_is_changed_alone():
    blocks = rbd.evaluate(parse(f"{PAIR}\nXV-1/SOV: (lambda_du = 400 FIT)"), "t6a").blocks
    assert (blocks["XV-1"], blocks["XV-2"]) == close((2 * SOV + BODY, SOV + BODY))


def test_parts_keep_their_own_figures(run):
    shown = run("importance", DATA + TYPES + PAIR).out
    assert all(f"XV-{number}/{part}" in shown for number in (1, 2) for part in ("SOV", "Body"))


def test_a_tag_that_no_block_uses_is_no_function():
    model = parse(f"{PAIR}\nXV-3: ESDV")
    assert list(model.functions) == ["Top"]
    assert said(model.warnings, "no block uses", "XV-3")


def test_a_part_that_is_left_out_is_said():
    assert said(parse(ESDV + "XV-1: ESDV\nTop = XV-1/SOV").warnings, "XV-1/Body")


def test_a_tags_p_tif_never_displaces_that_of_a_part():
    kind = "type E = series(A: Solenoid(p_tif = 2e-3), B: Ball(p_tif = 2e-3))\n"
    with pytest.raises(rbd.ModelError, match="Every part of XV-1 has a p_tif"):
        linear(kind + "XV-1: E(p_tif = 1e-4)")


def test_a_tag_of_parts_stands_on_a_pipe():
    model = parse(ESDV + "XV-1, XV-2: ESDV\npipe a -- b: XV-1, XV-2\nTop = isolate(a, b, beta = 10%)")
    assert rbd.evaluate(model).pfd_avg == close(0.000313732109433, 1e-5)


def test_the_text_and_the_graph_keep_an_assembly():
    model = parse(f"{PAIR}\nXV-1/SOV: (lambda_s = 9000 FIT)\nrequire Top(sil = 3, route = 1H)", "device_type=A")
    for copy in (rbd.parse(rbd.write(model)), rbd.from_graph(model.graph)):
        (verdict,) = rbd.verify(copy)
        assert {item.tag: round(item.sff, 3) for item in verdict.elements} == {"XV-1": 0.891, "XV-2": 0}
        assert verdict.result.pfd_avg == close(0.000313732109433, 1e-5)


def test_the_new_keyword_is_still_a_tag():
    assert rbd.evaluate(rbd.parse("assembly: (pfd = 1e-3)\nTop = assembly")).pfd_avg == close(1e-3, 1e-6)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("type E = series(A: Solenoid, a: Ball)", "two parts"),
        ("type E = series(A: Solenoid, B: E)", "part of itself"),
        ("type E = series(Solenoid, Ball)", "name and a type"),
        ("type E = 1oo2(A: Solenoid, B: Solenoid)", "assembly"),
        ("type E = series(A: Solenod)", "Solenoid"),
        ("Other = assembly(1oo2(A, B), C)\ntype E(pfd = 1e-3)", "only components"),
        ("Other = assembly(A, B, beta = 5%)\ntype E(pfd = 1e-3)", "no common cause"),
    ],
)
def test_faults_are_located(text, message):
    with pytest.raises(rbd.ModelError, match=message) as caught:
        parse(f"{text}\nXV-1: E\nTop = XV-1")
    assert caught.value.problems[0].location.line == 4


def test_a_misspelt_part_is_said():
    assert said(parse(f"{PAIR}\nXV-1/SVO: (lambda_du = 9000 FIT)").warnings, "XV-1/SVO")


PARTS = """default(device_type = A, mttr = 8 h)
S: (lambda_du = 100 FIT, lambda_s = 1500 FIT)
V: (lambda_du = 700 FIT, lambda_s = 0)
require Top(sil = 2, route = 1H)
"""


@pytest.mark.parametrize(("head", "sil"), [("series", 1), ("assembly", 2)])
def test_an_assembly_has_one_safe_failure_fraction(head, sil):
    verdict = verify(f"{PARTS}Top = {head}(S, V)")
    assert (verdict.sil, verdict.met) == (sil, sil == 2)


def test_an_assembly_has_its_summed_rates_and_the_worst_of_the_rest():
    settings = ["S.lambda_dd=200FIT", "S.device_type=B", "V.sc=2", "S.hft=2", "V.hft=1"]
    (element,) = verify(f"{PARTS}Top = assembly(S, V)", *settings).elements
    assert (element.sff, element.dc) == close((1700 / 2500, 200 / 1000))
    assert (element.device_type, element.sc, element.hft) == ("B", 2, 1)


@pytest.mark.parametrize("other", ["(pfd = 1e-4, device_type = A)", "(lambda_du = 1 FIT)"])
def test_a_part_without_an_sff_or_a_type_leaves_the_assembly_not_assessed(other):
    text = f"S: (lambda_du = 1 FIT, lambda_s = 99 FIT, device_type = A)\nV: {other}\nTop = assembly(S, V)"
    assert verify(f"{text}\nrequire Top(sil = 2, route = 1H)").status == "not assessed"


def test_a_part_that_also_stands_alone_is_judged_alone():
    assert not verify(f"{PARTS}Top = series(assembly(S, V), series(V))").met


ROUTES = """PLC: (lambda_du = 2 FIT, lambda_dd = 500 FIT, mttr = 8 h, device_type = B, route = 1H)
V1, V2: (lambda_du = 900 FIT, device_type = A)
Top = series(PLC, 1oo2(V1, V2, beta = 10%))
require Top(sil = 3, route = 2H)
"""


@pytest.mark.parametrize(("settings", "sil"), [([], 3), (["PLC.route=2H"], 2), (["V1.route=1H"], 2)])
def test_a_components_route_wins_over_the_requirements(settings, sil):
    verdict = verify(ROUTES, *settings)
    assert (verdict.sil, verdict.met) == (sil, sil == 3)


@pytest.mark.parametrize(("routes", "sil"), [(("1H", "1H"), 3), (("1H", "2H"), 2), (("2H", "1H"), 2)])
def test_an_assembly_passes_the_route_of_each_part(routes, sil):
    """Its SFF of 95% allows SIL 3 by Route 1H, and no fault tolerance SIL 2 by Route 2H."""
    settings = ["V.lambda_du=10FIT", "S.lambda_s=2090FIT", f"S.route={routes[0]}", f"V.route={routes[1]}"]
    assert verify(f"{PARTS}Top = assembly(S, V)", *settings).sil == sil


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        (f"{PARTS}Top = assembly(S, V)", ["1H", "SFF of 65.2%"]),
        (ROUTES, ["1H", "2H", "SFF of 99.6%"]),
        (
            "A: (lambda_d = 100 FIT, dc = 59.99%, mttr = 8 h, device_type = B, route = 2H)\nT = A\nrequire T(sil = 1)",
            ["2H", "coverage of 59.9%"],
        ),
    ],
)
def test_verify_shows_what_decided(text, shown, run):
    printed = " ".join(run("verify", DATA + text).out.split())
    assert [words for words in shown if words not in printed] == []
