"""Each check of a model, on both sides of its limit: the exact errors, or the exact remarks with their reach."""

import pytest

import rbd
from tests.support.models import cases, errors, remarks, stated

DATA = "default(lambda_du = 200 FIT, proof_test = 1 y, beta = 5%)\n"
TRIO = "T = 1oo3(A, B, C)\n"
UNIT = "type Unit = series(X: (lambda_du = 5 FIT), Y: (lambda_du = 7 FIT))\n"
TWO_TYPES = "type P(lambda_d = 90 FIT)\ntype V(lambda_d = 70 FIT)\nA: P\nB: V\nT = series(A, B)\ndefault(mttr = 8 h)\n"
HAZARD = "hazard H(tolerable = 1e-5/y)\n"
YEARLY = "proof_test = 1 y"
RATE = f"lambda_du = 100 FIT, {YEARLY}"


def scenario(layers, more="", name="S", frequency="0.1/y"):
    return f"scenario {name}(hazard = H, frequency = {frequency}, layers = [{layers}]{more})\n"


def on_a(codes):
    """Each code is a finding on A. A code with a minus sign is only a warning."""
    return {code.strip("-"): "" if code.startswith("-") else "A" for code in codes.split()}


@pytest.mark.parametrize(
    ("values", "codes"),
    [
        (f"{RATE}, pst = 1 y, pst_coverage = 50%", "-pst_never_done"),
        (f"{RATE}, pst = 24 h, pst_coverage = 50%", ""),
        (f"{RATE}, pst = 23.5 h, pst_coverage = 50%", "frequent_pst"),
        ("lambda_du = 1 FIT, proof_test = 24 h", ""),
        ("lambda_du = 1 FIT, proof_test = 23.5 h", "frequent_proof_test"),
        (f"{RATE}, mission = 1 y", ""),
        (f"{RATE}, mission = 11 months", "short_mission"),
        ("pfd = 0.5, proof_test = 100 h, pfh = 1e-4/h", ""),
        ("pfd = 0.5, proof_test = 100 h, pfh = 0.995e-4/h", "low_pfh"),
        (f"lambda_du = 1e-12/h, {YEARLY}", ""),
        (f"lambda_du = 0.9e-12/h, {YEARLY}", "tiny_rate"),
        (f"lambda_du = 1e-5/y, {YEARLY}", "low_rate_per_year"),
        (f"lambda_du = 1.1e-5/y, {YEARLY}", ""),
        (f"lambda_du = 1e-5/y, lambda_dd = 1/y, mttr = 8 h, {YEARLY}", "low_rate_per_year"),
        (f"{RATE}, lambda_s = 1e-6/y, lambda_dd = 0/y", ""),
        ("lambda_du = 0, lambda_s = 9 FIT", "-never_fails"),
        ("lambda_du = 0, p_tif = 1e-4", ""),
        (f"lambda_du = 0, {YEARLY}", "-never_fails"),
        ("lambda_du = 0, lambda_dd = 9 FIT, mttr = 0", ""),
        ("probability = 0", "-never_fails"),
        (f"{RATE}, mission = 10 y, useful_life = 10 y", ""),
        (f"{RATE}, mission = 11 y, useful_life = 10 y", "useful_life"),
        ("pfd = 0.1, proof_test = 2 y, useful_life = 1 y", "useful_life"),
        (f"b10d = 8760, cycles = 1/h, {YEARLY}", ""),
        (f"b10d = 8759, cycles = 1/h, {YEARLY}", "useful_life"),
        # One failure in 1e6 h has a lower 5% bound of -ln(0.95) / 1e6 h, which is 51.3 FIT.
        (f"lambda_du = 52 FIT, failures = 1, service_time = 1e6 h, {YEARLY}", ""),
        (f"lambda_du = 51 FIT, failures = 1, service_time = 1e6 h, {YEARLY}", "refuted_rate"),
        (f"{RATE}, failures = 0, service_time = 1e6 h, error_factor = 3", "unused_error_factor"),
        (f"mtbf = 100 y, {YEARLY}", "-mtbf_as_dangerous"),
        (f"{RATE}, mtbf = 1.05e7 h", ""),
        (f"{RATE}, mtbf = 1.06e7 h", "rates_disagree"),
        (f"{RATE}, lambda_d = 105 FIT", ""),
        (f"{RATE}, lambda_d = 106 FIT", "no_repair_time"),
        (f"{RATE}, lambda_d = 96 FIT", ""),
        (f"{RATE}, lambda_d = 94 FIT", "rates_disagree"),
        (f"{RATE}, lambda_dr = 50 FIT, mission = 9 y, lambda_d = 150 FIT", ""),
        (f"{RATE}, lambda_dd = 100 FIT, mttr = 8 h, pfh = 100 FIT", ""),
        (f"{RATE}, lambda_dd = 100 FIT, mttr = 8 h, pfh = 200 FIT", ""),
        (f"{RATE}, lambda_dd = 100 FIT, mttr = 8 h, pfh = 150 FIT", "rates_disagree"),
        (f"{RATE}, lambda_dd = 900 FIT, mttr = 8 h, dc = 90.9%", ""),
        (f"{RATE}, lambda_dd = 900 FIT, mttr = 8 h, dc = 91.1%", "rates_disagree"),
        (f"{RATE}, lambda_dd = 100 FIT, mttr = 8 h, dc = 52%", ""),
        (f"{RATE}, lambda_dd = 100 FIT, mttr = 8 h, dc = 53%", "rates_disagree"),
        (f"{RATE}, dc = 3%", "rates_disagree -value_without_effect"),
        ("lambda_du = 0, dc = 50%", "-never_fails -value_without_effect"),
        (f"pfh = 100 FIT, dc = 60%, {YEARLY}", "-value_without_effect"),
        (f"lambda_d = 100 FIT, dc = 60%, lambda_dd = 60 FIT, mttr = 8 h, {YEARLY}", ""),
        (f"lambda_d = 100 FIT, dc = 60%, lambda_dd = 50 FIT, mttr = 8 h, {YEARLY}", "rates_disagree"),
        ("pfd = 0.1, proof_coverage = 90%", "unused_value"),
        ("pfd = 0.1, proof_coverage = 100%", "-value_without_effect"),
        ("pfd = 0.1, renewal_time = 1 h", "unused_value"),
        ("pfd = 0.1, renewal_time = 0", "-value_without_effect"),
        ("pfd = 0.1, mttr = 8 h", "-value_without_effect"),
        (f"{RATE}, pst_duration = 1 h", "-value_without_effect"),
        (f"{RATE}, pst = none, pst_coverage = 50%, pst_duration = 1 h", ""),
        ("pfd = 0.1, pst = 1 months, pst_duration = 1 h", "unused_value -value_without_effect"),
        ("lambda_du = 0, p_tif = 1e-4, test_duration = 1 h", "unused_value"),
    ],
)
def test_the_values_of_one_component(values, codes):
    assert remarks(rbd.parse(f"A: ({values})\nB: (pfd = 0.1)\nT = series(A, B)")) == on_a(codes)


FIELD = "failures = 0, service_time = 1e6 h"
HARMLESS = {"value_without_effect": ""}
DEFAULT_TEST = {"proof_test": 8760}


@cases(
    {
        "a nearer form replaces all forms": (
            "",
            "lambda_du = 5 FIT, pfh = 5 FIT",
            "lambda_d = 9 FIT",
            {"lambda_d": 9e-9},
            "",
        ),
        "a nearer rate keeps the detected rest": (
            "",
            "lambda_d = 90 FIT, lambda_du = 10 FIT, mttr = 8 h",
            "lambda_du = 5 FIT",
            {"lambda_du": 5e-9, "lambda_dd": 8e-8, "mttr": 8, "mrt": 8},
            "",
        ),
        "a nearer rate keeps the share of a dc": (
            "",
            "lambda_d = 90 FIT, dc = 50%, mttr = 8 h",
            "lambda_du = 5 FIT",
            {"lambda_du": 5e-9, "lambda_dd": 4.5e-8, "mttr": 8, "mrt": 8},
            "",
        ),
        "a default dc gives no rest": ("dc = 50%", "lambda_d = 90 FIT", "lambda_du = 5 FIT", {"lambda_du": 5e-9}, ""),
        "a default total gives no rest": (
            "lambda_d = 90 FIT",
            "dc = 50%",
            "lambda_du = 5 FIT",
            {"lambda_du": 5e-9},
            "rates_disagree",
        ),
        "the rest is repaired at once": (
            "",
            "",
            "lambda_d = 90 FIT, lambda_du = 10 FIT",
            {"lambda_du": 1e-8, "lambda_dd": 8e-8, "mttr": 0, "mrt": 0},
            "no_repair_time",
        ),
        "rounding gives no rest": ("", "", "lambda_d = 101 FIT, lambda_du = 100 FIT", {"lambda_du": 1e-7}, ""),
        "a total loses an outer lambda_dd": (
            "",
            "lambda_du = 5 FIT, lambda_dd = 7 FIT",
            "mttf_d = 1e6 h",
            {"mttf_d": 1e6},
            "rates_disagree",
        ),
        "a default lambda_dd is not missed": ("lambda_dd = 7 FIT", "", "mttf_d = 1e6 h", {"mttf_d": 1e6}, ""),
        "a pfh joins the pfd of a type": ("", "pfd = 0.001", "pfh = 1e-6/h", {"pfd": 0.001, "pfh": 1e-6}, ""),
        "a pfh replaces a default pfd": ("pfd = 0.001", "", "pfh = 1e-6/h", {"pfh": 1e-6}, ""),
        "a pfh joins a default that has one": (
            "pfd = 0.001, pfh = 2e-6/h",
            "",
            "pfh = 1e-6/h",
            {"pfd": 0.001, "pfh": 1e-6},
            "",
        ),
        "a pfh replaces the rate of a type": ("", "lambda_du = 5 FIT", "pfh = 1e-6/h", {"pfh": 1e-6}, ""),
        "a pfd replaces rates": ("", "lambda_du = 5 FIT", "pfd = 0.001", {"pfd": 0.001}, ""),
        "a safe rate displaces a pfd": (
            "lambda_du = 5 FIT",
            "pfd = 0.001",
            "lambda_s = 9 FIT",
            {"lambda_du": 5e-9, "lambda_s": 9e-9},
            "default_rate_replaces_pfd",
        ),
        "an own rate may displace a pfd": ("", "pfd = 0.001", "lambda_du = 5 FIT", {"lambda_du": 5e-9}, ""),
        "lambda_s replaces its parts": (
            "",
            "lambda_du = 5 FIT, lambda_su = 1 FIT",
            "lambda_s = 9 FIT",
            {"lambda_du": 5e-9, "lambda_s": 9e-9},
            "",
        ),
        "a part replaces lambda_s": (
            "",
            "lambda_du = 5 FIT, lambda_s = 9 FIT",
            "lambda_su = 1 FIT",
            {"lambda_du": 5e-9, "lambda_su": 1e-9},
            "",
        ),
        "field data replace a default b10d": (
            "b10d = 1e6, cycles = 1/h",
            "",
            FIELD,
            {"failures": 0, "service_time": 1e6},
            "",
        ),
        "field data alone have no dc": ("", "dc = 50%", FIELD, {"failures": 0, "service_time": 1e6}, ""),
        "field data keep the rate of a type": (
            "",
            "lambda_du = 5 FIT",
            FIELD,
            {"lambda_du": 5e-9, "failures": 0, "service_time": 1e6},
            "",
        ),
        "inherited field data outweigh a rate": (
            "",
            FIELD,
            "lambda_du = 5 FIT",
            {"lambda_du": 5e-9, "failures": 0, "service_time": 1e6},
            "own_rate_outweighed",
        ),
        "a default error_factor is no mistake": (
            "error_factor = 3",
            "",
            FIELD,
            {"error_factor": 3, "failures": 0, "service_time": 1e6},
            "",
        ),
        "cycles go with their b10d": ("", "b10d = 1e6, cycles = 1/h", "lambda_du = 5 FIT", {"lambda_du": 5e-9}, ""),
        "default cycles need no b10d": ("cycles = 1/h", "", "lambda_du = 5 FIT", {"lambda_du": 5e-9}, ""),
        "a default pst needs no coverage": ("pst = 1 months", "", "lambda_du = 5 FIT", {"lambda_du": 5e-9}, ""),
        "none removes a stroke test": (
            "",
            "pst = 1 months, pst_coverage = 50%",
            "lambda_du = 5 FIT, pst = none",
            {"lambda_du": 5e-9},
            "",
        ),
        "a pfd is tested less often": (
            "",
            "pfd = 0.1, proof_test = 6 months",
            YEARLY,
            {"pfd": 0.1},
            "pfd_ignores_interval",
        ),
        "a pfd is tested more often": ("", "pfd = 0.1, proof_test = 2 y", YEARLY, {"pfd": 0.1}, "-pfd_keeps_its_value"),
        "a pfd is tested as often": ("", "pfd = 0.1", YEARLY, {"pfd": 0.1}, "-pfd_keeps_its_value"),
        "a pfd comes with its interval": ("", "proof_test = 6 months", f"pfd = 0.1, {YEARLY}", {"pfd": 0.1}, ""),
    }
)
def test_what_a_tag_takes_from_the_default_its_type_and_itself(case):
    default, of_type, own, values, codes = case
    model = rbd.parse(f"default({YEARLY}, {default})\ntype X({of_type})\nA: X({own})\nT = series(A)")
    assert stated(model.nodes["A"]) == DEFAULT_TEST | values
    assert remarks(model) | HARMLESS == on_a(codes) | HARMLESS


@cases(
    {
        "a longer interval for a pfd": ("A: (pfd = 0.1)", "A.proof_test=13months", on_a("pfd_ignores_interval")),
        "a pfd is for a year": ("A: (pfd = 0.1)", "A.proof_test=1y", on_a("-pfd_keeps_its_value")),
        "a pfd has its own interval": (
            "A: (pfd = 0.1, proof_test = 3 y)",
            "A.proof_test=2y",
            on_a("-pfd_keeps_its_value"),
        ),
        "a pfd is set with its interval": ("A: (pfd = 0.1)", "A.proof_test=2y A.pfd=0.2", on_a("-pfd_keeps_its_value")),
        "a mission for a pfd": ("A: (pfd = 0.1)", "A.mission=9y", on_a("-pfd_keeps_its_value -setting_without_effect")),
        "the same number": ("A: (pfd = 0.1)", "A.pfd=0.1", on_a("-setting_without_effect")),
        "another word": (f"A: ({RATE}, on_detected = trip)", "A.on_detected=vote", {}),
        "a lost setting": ("A: (pfd = 0.1)", "A.proof_coverage=50%", on_a("unused_setting")),
        "a lost set": ("A: (pfd = 0.1)\nset A(proof_coverage = 50%)", "", on_a("unused_setting")),
        "a set may repeat a value or give way": ("A: (pfd = 0.1)\nset A(pfd = 0.1, sc = 1)\nset A(sc = 2)", "", {}),
        "a hidden default": ("A: (pfd = 0.1)", "pfd=0.2", on_a("-hidden_setting -setting_without_effect")),
    }
)
def test_settings(case):
    text, settings, expected = case
    assert remarks(rbd.parse(f"{text}\nT = series(A)", settings=settings.split())) == expected


NETWORK = "pipe a -- b: A, B, C\nT = isolate(a, b{})\n"
STROKED = "pst = 1 months, pst_coverage = 50%"
PST_BY_TYPE = TWO_TYPES.replace("90 FIT", "90 FIT, pst_coverage = 50%").replace("70 FIT", "70 FIT, pst_coverage = 60%")


@cases(
    {
        "a vote without a beta": ("T = 1oo2(A, B, beta = 0)", {"no_common_cause": ""}),
        "a beta_d is no beta": ("T = 1oo2(A, B, beta = 0, beta_d = 5%)", {"no_common_cause": ""}),
        "a statement defeats the vote": ("T = 2oo3(A, B, C, beta = 0)\nbeta(A, B) = 5%", {}),
        "a statement is too small": ("T = 1oo3(A, B, C, beta = 0)\nbeta(A, B) = 5%", {"no_common_cause": ""}),
        "a statement reaches through series": ("T = 1oo2(series(A, K), series(B, L), beta = 0)\nbeta(A, B) = 5%", {}),
        "a failed block counts once": (
            "X = series(A, B)\nT = 1oo2(X, C, beta = 0)\nU = series(X, A)\nbeta(X, A) = 5%",
            {"no_common_cause": ""},
        ),
        "a beta of 0.5%": ("T = 1oo2(A, B, beta = 0.5%, beta_d = 0)", {}),
        "one tiny beta": ("T = 1oo2(A, B, beta_d = 0.49%)", {"tiny_beta": "T"}),
        "a tiny statement": (TRIO + 'beta(A, B, Q) = 0.4%\nnote Q "Elsewhere."', {"tiny_beta": "A B Q"}),
        "an unknown member": (TRIO + "beta(A, B, Q) = 5%", {"unknown_cause_member": "A B Q"}),
        "a statement below the default": ("T = 1oo2(A, B)\nbeta(A, B) = 4%", {"lowered_beta": "T"}),
        "a statement at the default": ("T = 1oo2(A, B)\nbeta(A, B) = 5%", {}),
        "a low beta of an NooN is cautious": ("T = 2oo2(A, B)\nbeta(A, B) = 4%", {}),
        "members in different functions": (
            "T = series(A)\nU = series(B)\nbeta(A, B) = 5%",
            {"unused_common_cause": ""},
        ),
        "members in different layers": (
            "T = series(A)\nU = series(B)\nbeta(A, B) = 5%\n" + HAZARD + scenario("T, U"),
            {},
        ),
        "one member in the layers": (
            "T = series(A)\nU = series(B)\nbeta(A, B) = 5%\n" + HAZARD + scenario("T"),
            {"unused_common_cause": ""},
        ),
        "two valves of a linked network": (NETWORK.format("") + "beta(A, B) = 5%", {"beta_on_top_of_network": ""}),
        "two valves of one network of two": (
            NETWORK.format("") + "pipe c -- d: D, E\nU = isolate(c, d)\nbeta(A, B, D) = 5%",
            {"beta_on_top_of_network": ""},
        ),
        "one valve of a linked network": (NETWORK.format("") + "U = series(T, K)\nbeta(A, K) = 5%", {}),
        "all the valves of a line": (NETWORK.format("") + "beta(A, B, C) = 5%", {}),
        "an independent network": (NETWORK.format(", causes = independent") + "beta(A, B) = 5%", {}),
        "one lower beta": ("T = 1oo2(A, B, beta_d = 1%)\nU = 1oo2(A, B)", {"different_betas": "T"}),
        "one lower beta in other logic": (
            "T = 1oo3(A, B, C, beta_d = 1%)\nU = 2oo3(A, B, C)",
            {"different_betas": "T"},
        ),
        "a factor lowers a beta": ("T = 1oo3(A, B, C, beta_factor = iec)\nU = 1oo3(A, B, C)", {"different_betas": "T"}),
        "factors of other logic differ": ("T = 1oo3(A, B, C, beta_factor = iec)\nU = 2oo3(A, B, C)", {}),
        "the lower beta of an NooN": ("T = 2oo2(A, B, beta = 1%)\nU = 1oo2(A, B)", {}),
        "piping takes no factor": (NETWORK.format(", beta_factor = iec"), {"unused_value": "T"}),
        "piping loses nothing with none": (NETWORK.format(", beta_factor = none"), {"value_without_effect": ""}),
        "a series loses nothing": (
            "T = series(A, B)\nU = 1oo2(C, D)\nset T(beta = 9%)",
            {"setting_without_effect": ""},
        ),
        "a note on a tag, a type or the model": (TRIO + 'type X(sc = 1)\nA: X\nnote A "a"\nnote X "x"\nnote "m"', {}),
        "a note on an unknown name": (TRIO + 'note Q "q"', {"note_on_unknown_name": ""}),
        "a misspelt tag": ("Valve1: (sc = 1)\nT = 1oo2(Valve1, Valv1)", {"misspelt_tag": "Valv1"}),
        "a misspelt block": ("Inputs = series(A)\nT = 1oo2(Inptus, B)", {"misspelt_tag": "Inptus"}),
        "a type as a tag": ("type X(sc = 1)\nA: X\nT = 1oo2(A, X)", {"type_as_tag": "X"}),
        "a spare tag": (TRIO + "D: (sc = 1)", {"unused_tag": ""}),
        "a spare tag of parts": (TRIO + UNIT + "D: Unit", {"unused_tag": ""}),
        "an unused part": (UNIT + "A: Unit\nT = 1oo2(A/X, B)", {"unused_part": "A/X"}),
        "a rate for every part": (
            UNIT + "A: Unit(lambda_du = 9 FIT)\nT = 1oo2(A, B)",
            {"rate_on_every_part": "A/X A/Y"},
        ),
        "a type for the tags with default data": (
            TRIO + "type X(sc = 1)\ntype Y(sc = 1)\nA: Y\nB: (pfd = 0.1)",
            {"unused_type": "C"},
        ),
        "a spare type": ("type X(sc = 1)\nA, B: (lambda_du = 5 FIT)\nT = 1oo2(A, B)", {"spare_type": ""}),
        "a type that was taken away": (
            TRIO + "type X(sc = 1)\ntype Y(sc = 2)\ntype Z(sc = 2)\nA: X\nB: Z\nchange type of A to Y\nremove B",
            {},
        ),
        "a default for a role that nobody has": (
            TRIO + "A: (role = sensor)\ndefault for final_elements(sc = 1)",
            {"unused_default": "B C"},
        ),
        "a default dc on two types": (TWO_TYPES + "default(dc = 50%)", {"default_dc": ""}),
        "a default dc of 0": (TWO_TYPES + "default(dc = 0)", {}),
        "a default dc on one type": ("A, B: (lambda_d = 9 FIT, mttr = 8 h)\nT = 1oo2(A, B)\ndefault(dc = 50%)", {}),
        "a default pst on two types": (TWO_TYPES + f"default({STROKED})", {"pst_on_several_types": ""}),
        "a default pst on one type of parts": (UNIT + f"A, B: Unit\nT = 1oo2(A, B)\ndefault({STROKED})", {}),
        "a stroke test is set on a block": (TWO_TYPES + f"set T({STROKED})", {"pst_set_on_block": "A B"}),
        "two types of three share the coverage": (
            TWO_TYPES + f"C: (sc = 1)\nU = series(T, C)\nset U({STROKED})\nset C(pst_coverage = 9%)",
            {"pst_set_on_block": "A B C"},
        ),
        "only the coverage is set on a block": (
            TWO_TYPES + "default(pst = 1 months)\nset T(pst_coverage = 50%)",
            {"pst_on_several_types": ""},
        ),
        "only the pst is set on a block": (PST_BY_TYPE + "set T(pst = 1 months)", {"pst_on_several_types": ""}),
        "a scenario that never happens": (
            TRIO + HAZARD + scenario("T") + scenario("T", name="Never", frequency="0"),
            {"scenario_never_happens": "H"},
        ),
        "a finding of the author": (TRIO + 'doubt piping for A "Old."', {"stated_piping_finding": "A"}),
        "a statement about a valve in brackets": (
            'pipe a -- b: A, B, (HV)\nT = isolate(a, b)\njustify data for HV "Locked."',
            {},
        ),
    }
)
def test_remarks(case):
    assert remarks(rbd.parse(DATA + case[0] + "\nSpare = 1oo2(M, N)\nM, N: (pfd = 0.1, role = sensor)")) == case[1]


@pytest.mark.parametrize(("text", "is_note"), [(PST_BY_TYPE, True), (TWO_TYPES + "default(pst_coverage = 5%)", False)])
def test_a_shared_pst_is_only_a_note_where_each_type_states_its_coverage(text, is_note):
    [warning] = rbd.parse(f"default({YEARLY}, pst = 1 months)\n{text}").warnings
    assert (warning.subjects, warning.note) == (("P", "V"), is_note)


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ("lambda_s = 5 FIT", ["missing_parameter A lambda_du"]),
        ("lambda_du = 5 FIT", ["missing_parameter A proof_test"]),
        ("mtbf = 5 y", ["missing_parameter A proof_test"]),
        ("lambda_du = 0, proof_coverage = 50%, dc = 50%", []),
        (f"b10d = 1e6, {YEARLY}", ["missing_parameter A cycles"]),
        (f"{RATE}, cycles = 1/h", ["missing_parameter A b10d"]),
        (f"failures = 1, {YEARLY}", ["missing_parameter A service_time"]),
        (f"service_time = 1 y, {YEARLY}", ["missing_parameter A failures"]),
        (FIELD, ["missing_parameter A proof_test"]),
        (f"{RATE}, lambda_dd = 5 FIT", ["missing_parameter A mttr"]),
        (f"lambda_d = 9 FIT, dc = 50%, {YEARLY}", ["missing_parameter A mttr"]),
        (f"{RATE}, lambda_dr = 5 FIT", ["missing_parameter A mission"]),
        (f"{RATE}, proof_coverage = 99%", ["missing_parameter A mission"]),
        (f"{RATE}, proof_coverage = 100%", []),
        (f"{RATE}, renewal_time = 1 h", ["missing_parameter A mission"]),
        (f"{RATE}, pst = 1 months", ["missing_parameter A pst_coverage"]),
        (f"lambda_d = 9 FIT, lambda_dd = 9 FIT, mttr = 8 h, {YEARLY}", []),
        (f"lambda_d = 9 FIT, lambda_dd = 10 FIT, mttr = 8 h, {YEARLY}", ["lambda_dd_above_total A"]),
        (f"{RATE}, {STROKED}, proof_coverage = 50%, mission = 9 y", []),
        (f"{RATE}, {STROKED}, proof_coverage = 49%, mission = 9 y", ["pst_coverage_above_proof_coverage A"]),
        (f"{RATE}, {STROKED}, pst_duration = 730 h", ["bypass_too_long A pst_duration"]),
        ("pfd = 0.1, test_duration = 8759 h", []),
        ("pfd = 0.1, test_duration = 8760 h", ["bypass_too_long A test_duration"]),
        ("pfd = 0.1, probability = 0.1", ["two_kinds_of_data probability pfd"]),
        ("probability = 0.1, pfh = 1e-6/h", ["two_kinds_of_data pfh probability"]),
    ],
)
def test_missing_and_contradictory_values(values, expected):
    assert errors(f"A: ({values})\nT = series(A)") == expected


@cases(
    {
        "no function": ("A: (sc = 1)", ["no_function"]),
        "pipes alone": ("pipe a -- b: A", []),
        "a hazard alone": ("K: (probability = 0.1)\n" + HAZARD + scenario("K"), []),
        "a block contains itself": ("T = series(A, T)", ["cycle_of_blocks T"]),
        "a cycle beside a sound block": (
            "X = series(A)\nT = series(X, 1oo2(U, B))\nU = series(T)",
            ["cycle_of_blocks T U"],
        ),
        "a type contains itself": (UNIT + "type R = series(P: Unit, Q: R)\n" + TRIO, ["cycle_of_types R"]),
        "a child twice": ("T = 1oo2(A, A)", ["repeated_child A"]),
        "a vote in an assembly": ("T = assembly(series(A, 1oo2(B, C)), D)", ["vote_in_assembly T"]),
        "a series in an assembly": ("T = assembly(series(A, B), D)", []),
        "a type twice": (TRIO + "type X(sc = 1)\ntype X(sc = 2)", ["defined_twice X"]),
        "a requirement twice": (TRIO + "require T(sil = 1)\nrequire T(sil = 2)", ["defined_twice T"]),
        "a block named like a part": (UNIT + "A: Unit\nA/X = series(B)\nT = series(A)", ["defined_twice A/X"]),
        "an unknown type is said once": (TRIO + "A, B: X", ["unknown_type X"]),
        "statements on unknown blocks": (
            TRIO + 'require P(sil = 1)\nstated Q(pfd = 0.1)\njustify data for R "r"\ndoubt data for S "s"',
            [f"unknown_block {name}" for name in "PQRS"],
        ),
        "a confidence without a spread": (
            TRIO + "A: (error_factor = 1)\nset T(beta_error_factor = 1)\nrequire T(sil = 1, confidence = 90%)",
            ["confidence_without_uncertainty T"],
        ),
        "the spread of a beta is enough": (
            TRIO + "set T(beta_error_factor = 1.5)\nrequire T(sil = 1, confidence = 90%)",
            [],
        ),
        "the spread of one tag is enough": (TRIO + "A: (error_factor = 1.5)\nrequire T(sil = 1, confidence = 90%)", []),
        "a block and a tag in different votes": (
            "X = series(A)\nT = series(1oo2(X, B), C)\nbeta(X, C) = 5%",
            ["mixed_cause_members X C"],
        ),
        "layers are as children of one vote": (
            "T = series(A)\nU = series(B)\nbeta(T, U) = 5%\n" + HAZARD + scenario("T, U"),
            [],
        ),
        "two betas of one vote": ("T = 1oo2(A, B, beta = 8%)\nbeta(A, B) = 9%", ["conflicting_betas A B"]),
        "one beta, stated twice": ("T = 1oo2(A, B, beta = 9%)\nbeta(A, B) = 9%", []),
        "betas of exactly 100%": ("T = 1oo4(A, B, C, D, beta = 33%)\nbeta(A, B) = 56%\nbeta(A, C) = 11%", []),
        "betas above 100%": (
            "T = 1oo3(A, B, C, beta_d = 60%)\nbeta(A, B) = 41%",
            [f"betas_above_100_percent {tag} beta_d" for tag in "AB"],
        ),
        "betas of different functions": ("T = 1oo2(A, B, beta = 60%)\nU = 1oo2(A, C, beta = 60%)", []),
        "betas of different layers": (
            "T = 1oo2(A, B, beta = 60%)\nU = 1oo2(A, C, beta = 60%)\n"
            + HAZARD
            + scenario("", name="Bare")
            + scenario("T, U"),
            ["betas_above_100_percent A beta"],
        ),
        "a vote beyond the table of factors": ("T = 1oo6(A, B, C, D, E, F, beta_factor = iec)", ["no_beta_factor T"]),
        "an NooN needs no factor": ("T = 6oo6(A, B, C, D, E, F, beta_factor = iec)", []),
        "a set does not excuse a pst without a coverage": (
            "A: (pst = 1 months)\nB: (pst_coverage = 50%)\nT = series(A, B)\nset B(pst = 1 months)",
            ["missing_parameter A pst_coverage"],
        ),
        "no part can take a p_tif": (
            "type R(p_tif = 1e-4)\ntype U = series(X: (p_tif = 1e-4), Y: R, Z: (sc = 1))\n"
            "A: U(p_tif = 1e-3)\nA/Z: (p_tif = 1e-4)\nT = series(A)",
            ["no_part_takes_value A p_tif"],
        ),
        "an unknown hazard": (TRIO + scenario("T"), ["unknown_hazard H"]),
        "a hazard without a scenario": (TRIO + HAZARD, ["hazard_without_scenario H"]),
        "a hazard twice": (TRIO + HAZARD + HAZARD + scenario("T"), ["defined_twice H"]),
        "a scenario twice": (TRIO + HAZARD + scenario("T") * 2, ["defined_twice S"]),
        "a hazard named like a tag": ("T = series(H)\n" + HAZARD + scenario("T"), ["hazard_named_like_block H"]),
        "nothing is tolerable": (TRIO + "hazard H(tolerable = 0)\n" + scenario("T"), ["nothing_is_tolerable H"]),
        "wrong names in a scenario": (
            TRIO + HAZARD + scenario("T, T, Q", ", failed = [A, R]"),
            ["repeated_layer T", "unknown_failed_tag R", "unknown_layer Q"],
        ),
    }
)
def test_errors(case):
    assert errors(DATA + case[0]) == case[1]


@cases(
    {
        "nested blocks": (
            "NESTING",
            3,
            "X = series(A)\nY = series(X)\nZ = series(B)\nT = series(Y, Z)",
            "nested_too_deep T",
        ),
        "nested types": (
            "NESTING",
            3,
            UNIT + "type Two = series(P: Unit)\ntype Three = series(P: Two, Q: Unit)\nA: Three\nT = series(B)",
            "nested_too_deep Three",
        ),
        "children of a vote": ("REDUNDANT_CHILDREN", 3, TRIO + "U = 4oo4(A, B, C, D)", "too_many_children T"),
        "components": ("COMPONENTS", 4, "X = series(A, B)\nT = series(X, C)\nD: (sc = 1)", "too_many_components"),
        "parts": (
            "COMPONENTS",
            6,
            UNIT + "type Two = series(P: Unit, Q: Unit)\nA: Two(proof_test = 1 y)\nT = series(A)",
            "too_many_components",
        ),
    }
)
def test_a_model_may_reach_a_limit_but_not_pass_it(monkeypatch, case):
    limit, size, text, error = case
    monkeypatch.setattr(rbd.limits, limit, size)
    assert errors(text) == []
    monkeypatch.setattr(rbd.limits, limit, size - 1)
    if limit == "COMPONENTS":
        with pytest.raises(rbd.LimitError) as raised:
            rbd.parse(text)
        assert raised.value.code == error
    else:
        assert errors(text) == [error]
