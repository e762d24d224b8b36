"""An amended model has the logic, the values, the common causes and the remarks of the same model written by hand."""

import pytest

import rbd
from rbd.model.building.build import build
from rbd.model.declarations import Doubt
from tests.support.models import cases, errors, logic, meaning, remarks, stated

DATA = "default(lambda_du = 200 FIT, proof_test = 1 y, beta = 5%)\n"
TYPES = """type Ball(lambda_du = 900 FIT, role = final_element)
type Gate(lambda_du = 400 FIT)
type Probe(lambda_du = 70 FIT, role = sensor)
type Label(sc = 2)
type Unit = series(Body: Ball, Coil: (lambda_du = 50 FIT))
type Skid = series(Main: Unit, Vent: Gate)
Z1: Skid\nZ2: Probe\nZ3: Label\nSpare = series(Z1, Z2, Z3)
"""
TRIO = "T = 1oo3(A, B, C)\n"
SHARED = "In = 1oo2(A, B)\nT = series(In, C)\nU = series(In, D)\n"
HAZARD = "hazard H(tolerable = 1e-5/y)\nscenario S(hazard = H, frequency = 0.1/y, layers = [{}])\n"
PIPES = "T = isolate(a, b)\n"
LIST = """Tag,Part of,Lambda DU (FIT),Proof test,PST coverage,Device
XV,,900,1 y,60%
SOV,XV,300,1 y,
YV,,700,1 y,
ACT,YV,500,1 y,50%
HV,,200,1 y,,Valve
HV,,50,1 y,,Solenoid
FILTER,HV,10,1 y,
AIR,"XV, YV",100,1 y,
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("list")
    (path / "list.csv").write_text(LIST)
    return path


def assert_same(amended, by_hand, **options):
    one, other = rbd.parse(DATA + amended, **options), rbd.parse(DATA + by_hand, **options)
    assert meaning(one) == meaning(other)
    assert remarks(one).keys() - {"layer_removed", "scenario_not_amended"} == remarks(other).keys()
    assert one.requirements.keys() == other.requirements.keys()
    assert {item.key for item in one.components} == {item.key for item in other.components}


LOGIC = {
    "a vote keeps its M and its values": (
        "T = 2oo3(A, B, C, beta = 9%)\nadd channel D to T",
        "T = 2oo4(A, B, C, D, beta = 9%)",
    ),
    "one device becomes a 1oo2": ("T = series(A)\nadd channel B to T", "T = 1oo2(A, B)"),
    "a series stays a series": ("T = series(A, B)\nadd channel C to T as 3oo3", "T = series(A, B, C)"),
    "a series with a beta is a vote": ("T = series(A, B)\nchange T to 2oo2(beta = 9%)", "T = 2oo2(A, B, beta = 9%)"),
    "a series becomes redundant": ("T = series(A, B)\nchange T to 1oo2", "T = 1oo2(A, B)"),
    "an assembly stays one": ("T = assembly(A, B)\nadd channel C to T as 3oo3", "T = assembly(A, B, C)"),
    "a redundant assembly is a vote": ("T = assembly(A, B)\nchange T to 1oo2", "T = 1oo2(A, B)"),
    "a vote of one child has no beta": (
        "T = 1oo2(A, B, beta = 9%)\nU = 1oo2(C, D)\nremove A",
        "T = series(B)\nU = 1oo2(C, D)",
    ),
    "M falls only as far as it must": ("T = 3oo3(A, B, C)\nremove A", "T = 2oo2(B, C)"),
    "a series loses a child": ("T = series(A, B, C)\nremove B", "T = series(A, C)"),
    "a series loses a child and votes": ("T = series(A, B, C)\nremove B as 1oo2", "T = 1oo2(A, C)"),
    "a last child takes the place of its vote": ("T = series(1oo2(A, B), C)\nremove A", "T = series(B, C)"),
    "a last child is not listed twice": ("T = series(1oo2(A, B), B)\nremove A", "T = series(series(B), B)"),
    "a named block stays": ("In = 1oo2(A, B)\nT = series(In, C)\nremove A", "T = series(series(B), C)"),
    "before in a series": ("T = series(A, B)\nadd K in series before B", "T = series(A, K, B)"),
    "after in a series": ("T = series(A, B)\nadd K in series after A", "T = series(A, K, B)"),
    "before in a vote": ("T = 1oo2(A, B)\nadd K in series before A", "T = 1oo2(series(K, A), B)"),
    "after in a vote": ("T = 1oo2(A, B)\nadd K in series after A", "T = 1oo2(series(A, K), B)"),
    "after a function": ("T = 1oo2(A, B)\nadd K in series after T", "T = series(1oo2(A, B), K)"),
    "after a function of one child": ("T = series(A)\nadd K in series after T", "T = series(A, K)"),
    "inside the block that in names": (
        SHARED + "add K in series after In in In",
        SHARED.replace("1oo2(A, B)", "series(1oo2(A, B), K)"),
    ),
    "two channels beside one": ("T = series(A, K)\nadd channel B, C beside A", "T = series(1oo3(A, B, C), K)"),
    "a whole channel, through nested series": (
        "T = 1oo3(series(series(A, B), C), D, E)\nremove channel A",
        "T = 1oo2(D, E)",
    ),
    "a channel that is reached twice": (
        "T = 1oo3(series(series(A, B), series(A, C)), D, E)\nremove channel A",
        "T = 1oo2(D, E)",
    ),
    "nested new logic": (
        "T = series(A, B)\nreplace A with 1oo2(series(C, D), E, beta = 9%)",
        "T = series(1oo2(series(C, D), E, beta = 9%), B)",
    ),
    "the lowest vote": ("T = 1oo2(1oo2(A, B), C)\nchange vote(A) to 2oo2", "T = 1oo2(2oo2(A, B), C)"),
    "the lowest vote over both": ("T = 1oo2(1oo2(A, B), C)\nchange vote(A, C) to 2oo2", "T = 2oo2(1oo2(A, B), C)"),
    "a vote in one function": (
        "T = series(1oo2(A, B))\nU = series(1oo2(A, C))\nchange vote(A) to 2oo2 in U",
        "T = series(1oo2(A, B))\nU = series(2oo2(A, C))",
    ),
    "a function of one tag": (TRIO + "add function U = A", TRIO + "U = series(A)"),
    "a new vote wins over a set": (
        TRIO + "set T(testing = staggered, beta = 20%)\nchange T to 1oo3(beta = 9%)",
        "T = 1oo3(A, B, C, testing = staggered, beta = 9%)",
    ),
    "a new beta spares the inner votes": (
        "T = 1oo2(1oo2(A, B), C)\nset T(beta = 20%)\nchange T to 1oo2(beta = 9%)",
        "T = 1oo2(1oo2(A, B, beta = 20%), C, beta = 9%)",
    ),
    "new logic wins over a set": (
        TRIO + "set T(beta = 20%)\nreplace A with 1oo2(D, E, beta = 9%)",
        "T = 1oo3(1oo2(D, E, beta = 9%), B, C, beta = 20%)",
    ),
    "a new function wins over a set": (
        TRIO + "set T(beta = 20%)\nadd function U = 1oo2(D, E, beta = 9%)",
        "T = 1oo3(A, B, C, beta = 20%)\nU = 1oo2(D, E, beta = 9%)",
    ),
    "a tag that is taken out leaves": (
        TRIO + 'A: (mttr = 8 h)\nset A(sc = 2)\njustify data for A "No."\nremove A',
        "T = 1oo2(B, C)",
    ),
    "other tags keep their statements": (
        TRIO + 'set B(sc = 2)\ndoubt data for B "Old."\nremove A',
        'T = 1oo2(B, C)\nB: (sc = 2)\ndoubt data for B "Old."',
    ),
    "a block with a requirement stays": (
        "In = 1oo2(A, B)\nT = series(In, C)\nrequire In(sil = 1)\nremove In",
        "In = 1oo2(A, B)\nT = series(C)\nrequire In(sil = 1)",
    ),
    "a removed block is no layer": (
        "In = 1oo2(A, B)\nT = series(In, C)\n" + HAZARD.format("In") + "remove In",
        "T = series(C)\n" + HAZARD.format(""),
    ),
    "a function takes its statements with it": (
        SHARED + "require T(sil = 1)\nrequire U(sil = 1)\nstated U(pfd = 0.1)\nremove function U",
        "T = series(1oo2(A, B), C)\nrequire T(sil = 1)",
    ),
}
ONE_FUNCTION = {
    "the double keeps a set": (
        SHARED + "set In(beta = 9%)\nchange In to 2oo2 in T",
        "T = series(2oo2(A, B, beta = 9%), C)\nU = series(1oo2(A, B, beta = 9%), D)",
    ),
    "a second change finds the double": (
        SHARED + "change In to 2oo2 in T\nadd channel E to In as 2oo3 in T",
        "T = series(2oo3(A, B, E), C)\nU = series(1oo2(A, B), D)",
    ),
    "a block with a requirement is spared": (
        "In = 1oo2(A, B)\nT = series(In, C)\nrequire In(sil = 1)\nchange In to 2oo2 in T",
        "In = 1oo2(A, B)\nT = series(2oo2(A, B), C)\nrequire In(sil = 1)",
    ),
    "a layer is spared": (
        "In = 1oo2(A, B)\nT = series(In, C)\n" + HAZARD.format("In") + "change In to 2oo2 in T",
        "In = 1oo2(A, B)\nT = series(2oo2(A, B), C)\n" + HAZARD.format("In"),
    ),
    "a block on a pipe is spared": (
        "In = 1oo2(A, B)\npipe a -- b: In\nU = isolate(a, b)\nT = series(In, C)\nchange In to 2oo2 in T",
        "U = series(1oo2(A, B))\nT = series(2oo2(A, B), C)",
    ),
    "a block with two holders": (
        "X = 1oo2(A, B)\nIn = series(X, C)\nT = 1oo2(In, series(X, E))\nU = series(In, D)\nchange X to 2oo2 in T",
        "Y = 2oo2(A, B)\nT = 1oo2(series(Y, C), series(Y, E))\nU = series(series(1oo2(A, B), C), D)",
    ),
    "only the way to the place is doubled": (
        "X = 1oo2(A, B)\nY = 1oo2(C, D)\nT = series(X, Y)\nU = series(X, Y)\nchange X to 2oo2 in T\nchange Y to 2oo2",
        "T = series(2oo2(A, B), 2oo2(C, D))\nU = series(1oo2(A, B), 2oo2(C, D))",
    ),
    "a named block beside the way stays shared": (
        "X = 1oo2(A, B)\nY = 1oo2(C, D)\nIn = series(X, Y)\nT = series(In)\nU = series(In)\n"
        "change X to 2oo2 in T\nchange Y to 2oo2",
        "T = series(series(2oo2(A, B), 2oo2(C, D)))\nU = series(series(1oo2(A, B), 2oo2(C, D)))",
    ),
    "a double has its own unnamed votes": (
        "In = series(1oo2(A, B), 1oo2(C, D))\nT = series(In)\nU = series(In)\nremove A from T\n"
        "change vote(C) to 2oo2 in U",
        "T = series(series(B, 1oo2(C, D)))\nU = series(series(1oo2(A, B), 2oo2(C, D)))",
    ),
    "a set on the original spares every vote of the double": (
        "In = series(1oo2(A, B), 1oo2(C, D))\nT = series(In)\nU = series(In)\nremove A from T\nset In(beta = 9%)",
        "T = series(series(B, 1oo2(C, D)))\nU = series(series(1oo2(A, B, beta = 9%), 1oo2(C, D, beta = 9%)))",
    ),
    "a name means the original where a function holds both": (
        "In = series(A, B)\nT = series(1oo2(In, C), In)\nremove B from vote(C) in T\nreplace In with K in T",
        "T = series(1oo2(series(A), C), K)",
    ),
    "several in, the innermost first": (
        "In = 1oo2(A, B)\nT = series(In, A)\nU = series(In)\nreplace A with K in In in T",
        "T = series(1oo2(K, B), A)\nU = series(1oo2(A, B))",
    ),
    "within an unnamed vote": (
        "In = series(A, B)\nT = series(1oo2(In, C), In)\nremove B from vote(C) in T",
        "T = series(1oo2(series(A), C), series(A, B))",
    ),
    "a beta follows the double alone": (
        "X = series(A, B)\nY = series(C, D)\nT = 1oo3(X, Y, E)\nU = series(X, F)\nbeta(X, Y) = 9%\nremove A from T",
        "X = series(B)\nY = series(C, D)\nT = 1oo3(X, Y, E)\nU = series(series(A, B), F)\nbeta(X, Y) = 9%",
    ),
}
COMMON_CAUSES = {
    "a new channel shares the statement": (
        "T = 1oo2(A, B)\nbeta(A, B) = 9%\nadd channel C to T",
        "T = 1oo3(A, B, C, beta = 9%)",
    ),
    "a longer channel shares the statement": (
        "T = 1oo2(A, B)\nbeta(A, B) = 9%\nadd K in series after A",
        "T = 1oo2(series(A, K), B, beta = 9%)",
    ),
    "one member elsewhere needs no statement": (
        "T = 1oo2(A, B)\nU = series(A, K)\nbeta(A, B) = 9%\nadd channel C to T",
        "T = 1oo3(A, B, C, beta = 9%)\nU = series(A, K)",
    ),
    "the function above is not elsewhere": (
        "T = series(1oo2(A, B), K)\nbeta(A, B) = 9%\nadd channel C to vote(A)",
        "T = series(1oo3(A, B, C, beta = 9%), K)",
    ),
    "members on pipes keep the statement": (
        "T = 1oo2(A, B)\npipe a -- b: A\nU = isolate(a, b)\nbeta(A, B) = 9%\nadd channel C to T",
        "T = 1oo3(A, B, C, beta = 9%)\nU = series(A)\nbeta(A, B) = 9%",
    ),
    "a series takes over no statement": (
        "T = series(A, B)\nbeta(A, B) = 9%\nadd channel C to T as 3oo3",
        "T = series(A, B, C)\nbeta(A, B) = 9%",
    ),
    "a higher beta raises the shared statement": (
        "T = 1oo2(A, B)\nU = 2oo3(A, B, C)\nbeta(A, B) = 9%\nchange T to 2oo2(beta = 20%)",
        "T = 2oo2(A, B)\nU = 2oo3(A, B, C)\nbeta(A, B) = 20%",
    ),
    "the same beta is not lower": (
        "T = 1oo2(A, B)\nU = 2oo3(A, B, C)\nbeta(A, B) = 9%\nchange T to 2oo2(beta = 9%)",
        "T = 2oo2(A, B)\nU = 2oo3(A, B, C)\nbeta(A, B) = 9%",
    ),
    "another statement does not bound a beta": (
        TRIO + "beta(A, B) = 20%\nchange T to 2oo3(beta = 9%)",
        "T = 2oo3(A, B, C, beta = 9%)\nbeta(A, B) = 20%",
    ),
    "set beta changes its own members only": (
        TRIO + "beta(A, B) = 9%\nbeta(B, C) = 8%\nset beta(A, B) = 20%",
        TRIO + "beta(A, B) = 20%\nbeta(B, C) = 8%",
    ),
    "set beta spares a series": (
        "T = 1oo2(A, B)\nU = series(A, B)\nset beta(A, B) = 20%",
        "T = 1oo2(A, B, beta = 20%)\nU = series(A, B)",
    ),
    "two members remain": ("T = 1oo4(A, B, C, D)\nbeta(A, B, C) = 9%\nremove A", "T = 1oo3(B, C, D)\nbeta(B, C) = 9%"),
    "one member is no common cause": (TRIO + "beta(A, B) = 9%\nremove A", "T = 1oo2(B, C)"),
    "a copy joins each statement": (
        TRIO + "beta(B, C) = 8%\nbeta(A, B) = 9%\ncopy A as D\nadd channel D to T",
        "T = 1oo4(A, B, C, D)\nbeta(B, C) = 8%\nbeta(A, B, D) = 9%",
    ),
    "a copy in another function joins": (
        TRIO + "beta(A, B) = 9%\ncopy A as D\nadd function U = series(D, B)",
        TRIO + "U = series(D, B)\nbeta(A, B, D) = 9%",
    ),
    "a copy on a pipe joins": (
        PIPES + "pipe a -- b: A, K\nU = 1oo3(A, B, C)\nbeta(A, B) = 9%\ncopy A as D\nadd function V = series(A)\n"
        "add pipe c -- d: D\nadd function W = isolate(c, d)",
        PIPES + "pipe a -- b: A, K\nU = 1oo3(A, B, C)\nbeta(A, B, D) = 9%\nV = series(A)\nW = series(D)",
    ),
    "an unused copy does not join": (TRIO + "beta(A, B) = 9%\ncopy A as D", TRIO + "beta(A, B) = 9%\nD: (sc = 1)"),
    "a member does not join twice": (
        "T = 1oo3(A, B, C)\nU = series(A, K)\nbeta(A, B) = 9%\nreplace A with B in U",
        TRIO + "U = series(B, K)\nbeta(A, B) = 9%",
    ),
}
DEVICES = {
    "a type replaces the data, and not the tests": (
        "A: (lambda_du = 5 FIT, sc = 3, kind = Relay, proof_test = 2 y)\nT = series(A)\nchange type of A to Gate",
        "A: Gate(proof_test = 2 y)\nT = series(A)",
    ),
    "a type without data keeps them": (
        "A: (lambda_du = 5 FIT)\nT = series(A)\nchange type of A to Label",
        "A: Label(lambda_du = 5 FIT)\nT = series(A)",
    ),
    "a type of parts replaces the data": (
        "A: (lambda_du = 5 FIT)\nT = series(A)\nchange type of A to Unit",
        "A: Unit\nT = series(A)",
    ),
    "the role stays": (
        "A: Ball\nT = series(A)\nchange type of A to Gate",
        "A: Gate(role = final_element)\nT = series(A)",
    ),
    "the role of the new type wins": ("A: Ball\nT = series(A)\nchange type of A to Probe", "A: Probe\nT = series(A)"),
    "the role of a part stays": (
        "A: Unit\nT = series(A)\nchange type of A/Body to Gate",
        "A: Unit\nA/Body: Gate(role = final_element)\nT = series(A)",
    ),
    "a part of a part": (
        "A: Skid\nT = series(A)\nchange type of A/Main/Body to Probe",
        "A: Skid\nA/Main/Body: Probe\nT = series(A)",
    ),
    "only the tag's own set rate goes": (
        "T = series(A, B)\nset A, B(lambda_du = 5 FIT, mttr = 8 h)\nchange type of A to Gate",
        "A: Gate(mttr = 8 h)\nB: (lambda_du = 5 FIT, mttr = 8 h)\nT = series(A, B)",
    ),
    "a copy has the earlier sets alone": (
        "T = series(A, K)\nset A(sc = 2)\nset K(hft = 1)\ncopy A as B\nset A(mttr = 8 h)\nadd B in series after A",
        "A: (sc = 2, mttr = 8 h)\nB: (sc = 2)\nK: (hft = 1)\nT = series(A, B, K)",
    ),
    "a copy has the values of the parts": (
        "A: Unit\nA/Body: (sc = 2)\nT = series(A)\nset A/Coil(sc = 3)\ncopy A as B\nadd channel B beside A",
        "A, B: Unit\nA/Body, B/Body: (sc = 2)\nA/Coil, B/Coil: (sc = 3)\nT = series(1oo2(A, B))",
    ),
    "a copy takes no part of another tag": (
        "A: Unit\nZ1/Vent: (sc = 2)\nT = series(A)\ncopy A as B\nreplace A with B",
        "B: Unit\nZ1/Vent: (sc = 2)\nT = series(B)",
    ),
    "the parts of a copy join": (
        "A, C: Unit\nT = 1oo2(A, C)\nbeta(A/Coil, C/Coil) = 9%\ncopy A as B\nadd channel B to T",
        "A, B, C: Unit\nT = 1oo3(A, C, B)\nbeta(A/Coil, B/Coil, C/Coil) = 9%",
    ),
    "a tag leaves with its parts": (
        "A: Unit\nA/Body: (sc = 2)\nT = series(A, K)\nset A/Coil(sc = 3)\nremove A",
        "T = series(K)",
    ),
    "a tag stays for a part in use": (
        "A: Unit\nT = series(A, K)\nU = series(A/Body, A/Coil)\nremove A from T",
        "A: Unit\nT = series(K)\nU = series(A/Body, A/Coil)",
    ),
    "a type is set beside its tag": (
        "Gate: (sc = 2)\nA: Gate\nT = series(A, Gate)\nset type Gate(sc = 3)\nremove Z1",
        "Gate: (sc = 2)\nA: Gate(sc = 3)\nT = series(A, Gate)\nremove Z1",
    ),
    "defaults are replaced and added": (
        "A: Ball\nT = series(A)\ndefault for final_elements(sc = 1)\nset default(proof_test = 2 y)\n"
        "set default for final_elements(sc = 2, hft = 1)",
        "A: Ball\nT = series(A)\nset Spare, T(proof_test = 2 y)\ndefault for final_elements(sc = 2, hft = 1)",
    ),
}
PIPING = {
    "a two-way pipe has no direction": ("pipe a -- b: A\npipe a -- b: B\nremove pipe b -- a: B", "pipe a -- b: A"),
    "a one-way pipe has one": ("pipe a -> b: A\npipe b -> a: B\nremove pipe b -> a", "pipe a -> b: A"),
    "the brackets choose the pipe": (
        "pipe a -- b: A, (H)\npipe a -- b: A, (K)\npipe a -- b: B\nremove pipe a -- b: A, (H)",
        "pipe a -- b: A\npipe a -- b: B",
    ),
    "the first of two like pipes goes": (
        "pipe a -- b: A, (H)\npipe a -- b: A, (K)\nremove pipe a -- b: A",
        "pipe a -- b: A",
    ),
    "a valve in line": (
        "pipe a -- b: A, B\npipe a -- b: C\nadd valve K in line with A",
        "pipe a -- b: A, K, B\npipe a -- b: C",
    ),
    "a valve round the middle one": (
        "pipe a -- b: A, B, C\nadd valve K beside B",
        "pipe a -- m: A\npipe m -- n: B\npipe m -- n: K\npipe n -- b: C",
    ),
    "a valve round the only one": ("pipe a -- b: A\nadd valve K beside A", "pipe a -- b: A\npipe a -- b: K"),
    "a valve loses its credit": ("pipe a -- b: A, B\nA: (sc = 2)\nremove credit for A", "pipe a -- b: B"),
    "a valve on no route can be set": (
        "pipe a -- b: A\npipe c -- d: B\nset A, B(sc = 2)",
        "pipe a -- b: A\npipe c -- d: B\nset A(sc = 2)\nset B(sc = 1)",
    ),
    "a valve leaves": ("pipe a -- b: A, B\nA: (sc = 2)\nremove valve A", "pipe a -- b: B"),
    "a pipe leaves with its valves": (
        "pipe a -- b: A\npipe a -- b: B\nA: (sc = 2)\nremove pipe a -- b: A",
        "pipe a -- b: B",
    ),
    "a device in series with a valve": (
        "pipe a -- b: A, B\nadd K in series after A",
        "W = series(A, K)\npipe a -- b: W, B",
    ),
    "a device in series with a block": (
        "W = 1oo2(A, C)\npipe a -- b: W, B\nadd K in series after W",
        "W = series(1oo2(A, C), K)\npipe a -- b: W, B",
    ),
    "a network keeps its values": (
        "pipe a -- b: A, B\nchange T to isolate(a, b, beta = 9%)\nchange T to isolate(B, A, testing = staggered)",
        "pipe a -- b: B, A\nset T(beta = 9%, testing = staggered)",
    ),
    "a new beta reaches each vote": (
        "pipe a -- b: A, B\npipe a -- b: C\nset T(beta = 20%)\nchange T to isolate(a, b, beta = 9%)",
        "pipe a -- b: A, B\npipe a -- b: C\nset T(beta = 9%)",
    ),
}


@cases(LOGIC | ONE_FUNCTION | COMMON_CAUSES)
def test_logic(case):
    assert_same(*case)


@cases(DEVICES)
def test_devices(case):
    assert_same(*(TYPES + text for text in case))


@cases(PIPING)
def test_piping(case):
    assert_same(*(PIPES + text for text in case))


X, Y = "series(XV, SOV, AIR)", "series(YV, ACT, AIR)"
BOTH = "add function T = 1oo2(XV, YV)\n"
COPY = "series(ZV, ZV/SOV, AIR)"
CHANNELS = {
    "a tag stands with its parts": (BOTH, f"1oo2({X}, {Y})"),
    "a place is the whole channel": (BOTH + "replace XV with K", f"1oo2(K, {Y})"),
    "in reaches the tag alone": (
        BOTH + "add channel K beside XV in XV/all",
        f"1oo2(series(1oo2(XV, K), SOV, AIR), {Y})",
    ),
    "new logic in the channel holds the tag alone": (
        BOTH + "replace XV with 1oo2(XV, K) in XV/all",
        f"1oo2(series(1oo2(XV, K), SOV, AIR), {Y})",
    ),
    "new logic outside holds the channel": (BOTH + "replace YV with series(YV, K)", f"1oo2({X}, series({Y}, K))"),
    "a vote is found from a tag": (BOTH + "change vote(XV) to 2oo2", f"2oo2({X}, {Y})"),
    "a split channel stands for its tag": (
        BOTH + "add function U = series(XV)\nremove SOV from T\nadd K in series after XV in T",
        f"1oo2(series(series(XV, AIR), K), {Y})",
    ),
    "a split channel holds the tag alone": (
        BOTH + "add function U = series(XV)\nreplace SOV with 1oo2(SOV, XV) in T",
        f"1oo2(series(XV, 1oo2(SOV, XV), AIR), {Y})",
    ),
    "a copy shares the shared part": (BOTH + "copy XV as ZV\nadd channel ZV to T", f"1oo3({X}, {Y}, {COPY})"),
    "an unused copy is no function": (BOTH + "copy XV as ZV", f"1oo2({X}, {Y})"),
    "a tag of several rows stands for its parts": (
        BOTH + "add channel HV to T\nchange vote(HV) to 2oo3",
        f"2oo3({X}, {Y}, series(HV/Valve, HV/Solenoid, FILTER))",
    ),
    "a tag with parts can take a type": (
        BOTH + "type Gate(lambda_du = 5 FIT)\nchange type of XV to Gate",
        f"1oo2({X}, {Y})",
    ),
    "a copy of an unused tag": ("copy XV as ZV\nadd function T = series(ZV)", f"series({COPY})"),
    "a copy has the votes of its channel": (
        BOTH + "add channel K beside SOV\ncopy XV as ZV\nreplace XV with ZV",
        f"1oo2(series(ZV, 1oo2(ZV/SOV, ZV/K), AIR), {Y})",
    ),
    "a part that a block shares is not copied": (
        BOTH + "add function U = series(SOV)\ncopy XV as ZV\nreplace XV with ZV",
        f"1oo2(series(ZV, SOV, AIR), {Y})",
    ),
    "a part of a split channel is copied": (
        BOTH + "add function U = series(XV)\nadd K in series after SOV in U\ncopy XV as ZV\nreplace YV with ZV",
        f"1oo2({X}, {COPY})",
    ),
    "the text may use the copy": ("T = series(ZV, K)\ncopy XV as ZV", f"series({COPY}, K)"),
    "a pipe may use the copy": ("pipe a -- b: ZV, K\nT = isolate(a, b)\ncopy XV as ZV", f"1oo2({COPY}, K)"),
    "a new pipe holds channels": ("add pipe a -- b: XV, (YV), K\nT = isolate(a, b)", f"1oo2({X}, K)"),
    "credit brings the parts": (
        "add pipe a -- b: XV, (YV)\nT = isolate(a, b)\nadd credit for YV\nremove valve XV",
        f"series({Y})",
    ),
    "a pipe is named by its tags": (
        "add pipe a -- b: XV\nadd pipe a -- b: YV\nT = isolate(a, b)\nremove pipe a -- b: XV",
        f"series({Y})",
    ),
}


def with_list(folder, text):
    return rbd.parse(f'{DATA}workbook "list.csv"\n{text}', folder=folder)


@cases(CHANNELS)
def test_the_tags_of_a_workbook(folder, case):
    model = with_list(folder, case[0])
    assert logic(model, "T") == case[1]
    assert set(model.functions) <= {"T", "U"}


@cases(
    {
        "a test reaches the own parts": ("set XV(mttr = 8 h)", "mttr", "SOV XV"),
        "other values reach the tag alone": ("set XV(sc = 2)", "sc", "XV"),
        "the whole channel takes any value": ("set XV/all(sc = 2)", "sc", "AIR SOV XV"),
        "a tag of several rows passes values on": ("add channel HV to T\nset HV(sc = 2)", "sc", "HV/Solenoid HV/Valve"),
        "a part is set alone": ("set SOV(mttr = 8 h)", "mttr", "SOV"),
        "a stroke test needs a coverage": ("set YV(pst = 3 months, pst_coverage = 40%)", "pst", "ACT YV"),
        "a part without a coverage is not stroked": ("set XV(pst = 3 months)", "pst", "XV"),
        "a default coverage strokes no part": ("default(pst_coverage = 50%)\nset XV(pst = 3 months)", "pst", "XV"),
        "a default coverage strokes a whole channel": (
            "default(pst_coverage = 50%)\nset XV/all(pst = 3 months)",
            "pst",
            "AIR SOV XV",
        ),
        "a copy takes a set with its parts": (
            "set XV(mttr = 8 h)\ncopy XV as ZV\nadd channel ZV to T",
            "mttr",
            "SOV XV ZV ZV/SOV",
        ),
        "a copy takes the set of the channel": (
            "set XV/all(sc = 2)\ncopy XV as ZV\nreplace XV with ZV",
            "sc",
            "AIR ZV ZV/SOV",
        ),
    }
)
def test_which_rows_a_set_reaches(folder, case):
    text, parameter, tags = case
    model = with_list(folder, BOTH + text)
    assert sorted(item.key for item in model.components if parameter in item.values) == tags.split()


def test_a_beta_of_tags_is_that_of_their_channels(folder):
    assert stated(with_list(folder, BOTH + "set beta(XV, YV) = 20%").nodes["T"]) == {"beta": 0.2}


def test_a_setting_that_misses_the_parts_of_a_tag_is_a_finding(folder):
    model = with_list(folder, BOTH)
    for setting, reach in [("XV.mttr=8h", "XV/all"), ("XV.sc=2", None), ("SOV.mttr=8h", None)]:
        assert remarks(model.with_settings(setting)).get("setting_misses_parts") == reach


@cases(
    {
        "a channel is no vote": ("change XV to 1oo3", "place_is_no_vote XV"),
        "a copy cannot take the name of a channel": ("copy SOV as YV", "defined_twice YV"),
        "a valve is on its pipe with its parts": (
            "add pipe a -- b: XV, K\nadd valve XV in line with K",
            "item_twice_on_pipe XV",
        ),
        "a tag of several rows has no type": ("type Gate(sc = 1)\nchange type of HV to Gate", "block_has_no_type HV"),
        "a misspelt channel": ("remove QV/all", "unknown_place QV/all"),
    }
)
def test_refusals_in_a_workbook(folder, case):
    assert errors(f'{DATA}workbook "list.csv"\n{BOTH}{case[0]}', folder=folder) == [case[1]]


@cases(
    {
        "an NooN needs its new voting": ("T = 2oo2(A, B)\nadd channel C to T", "voting_not_stated T"),
        "the voting must fit": (TRIO + "change T to 1oo2", "wrong_number_of_children T"),
        "a tag is no vote": (TRIO + "change A to 1oo2", "place_is_no_vote A"),
        "a vote is no network": (TRIO + "change T to isolate(a, b)", "place_is_no_network T"),
        "an unknown place": (TRIO + "remove Q", "unknown_place Q"),
        "a place outside the block": (SHARED + "remove D from T", "place_not_found D"),
        "a block outside the block": (SHARED + "remove U from T", "place_not_found U"),
        "a series is no vote": ("T = series(A, B)\nchange vote(A) to 1oo2", "place_not_found A"),
        "the goal of a network counts": (
            PIPES + "pipe a -- b: A\nchange connect(a, b) to connect(b, a)",
            "place_not_found a b",
        ),
        "the ends of a network count": (
            PIPES + "pipe a -- b: A\nchange isolate(a, c) to connect(a, b)",
            "place_not_found a c",
        ),
        "the pipes belong to no function": (PIPES + "pipe a -- b: A, B\nremove A from T", "place_not_found A"),
        "a block on a pipe is no function": (
            PIPES + "W = series(A)\npipe a -- b: W\nremove function W",
            "no_function W",
        ),
        "a tag in a vote is on no pipe": (TRIO + "remove valve A", "valve_not_on_pipe A"),
        "the valves of a pipe must fit": (PIPES + "pipe a -- b: A\nremove pipe a -- b: B", "unknown_pipe a -- b: B"),
        "a copy cannot take a block's name": (TRIO + "copy A as T", "defined_twice T"),
        "an unknown type": (TRIO + "change type of A to Gate", "unknown_type Gate"),
        "no such common cause": (TRIO + "set beta(A, B) = 1%", "unknown_common_cause A"),
        "no such statement": (TRIO + "remove beta(A, B)", "unknown_common_cause A"),
        "a shared beta is not lowered": (
            "T = 1oo2(A, B)\nU = 2oo3(A, B, C)\nbeta(A, B) = 9%\nchange T to 2oo2(beta = 8%)",
            "shared_beta_lowered T",
        ),
        "a conflict stays one": (
            "T = 1oo2(A, B, beta = 8%)\nbeta(A, B) = 9%\nadd channel C to T",
            "conflicting_betas A B",
        ),
        "a block that is defined twice": (TRIO + TRIO + "remove A", "defined_twice T"),
        "a tag that is defined twice": (TRIO + "B: (sc = 1)\nB: (sc = 2)\nremove A", "defined_twice B"),
        "a statement with one member": (TRIO + "beta(B) = 1%\nremove A", "too_few_cause_members B"),
        "a requirement needs a target": (TRIO + "change requirement of T(route = 2H)", "requirement_without_target T"),
    }
)
def test_refusals(case):
    assert errors(DATA + case[0]) == [case[1]]


@cases(
    {
        "new logic in place of a member": (TRIO + "beta(A, B) = 9%\nreplace A with series(D, E)", "D E"),
        "one member of the old logic is enough": (
            "T = 1oo3(series(A, K), B, C)\nU = series(K)\nbeta(A, K, B) = 9%\nreplace series(A) with series(D, E) in T",
            "D E",
        ),
        "a new statement joins the new logic": (
            TRIO + "beta(A, B) = 9%\nbeta(D, B) = 8%\nreplace A with series(D, E)",
            None,
        ),
        "a statement with others does not": (
            TRIO + "beta(A, B) = 9%\nbeta(D, C) = 8%\nreplace A with series(D, E)",
            "D E",
        ),
        "the member stays in the new logic": (TRIO + "beta(A, B) = 9%\nreplace A with series(A, E)", None),
        "the replaced tag was no member": (TRIO + "beta(B, C) = 9%\nreplace A with series(D, E)", None),
        "all the members go": (
            "T = series(1oo3(A, B, K), C)\nbeta(A, B) = 9%\nreplace vote(A) with series(D, E)",
            None,
        ),
        "a tag of parts in another vote": (
            TYPES + TRIO + "A, B: Unit\nbeta(A, B) = 9%\ncopy A as D\nadd function U = series(D)",
            "D",
        ),
        "a block in another vote": (
            TRIO + "B = series(K, L)\nbeta(A, B) = 9%\ncopy A as D\nadd function U = series(D)",
            "D",
        ),
        "a tag of a plain type": (
            TYPES + TRIO + "A, B: Gate\nbeta(A, B) = 9%\ncopy A as D\nadd function U = series(D)",
            None,
        ),
    }
)
def test_a_new_device_that_misses_a_common_cause_is_a_finding(case):
    model = rbd.parse(DATA + case[0])
    assert remarks(model).get("copy_without_common_cause") == case[1]
    assert any(warning.code == "copy_without_common_cause" for warning in model.warnings) == bool(case[1])


@pytest.mark.parametrize(("layers", "left", "said"), [("T, U", ("T",), {"layer_removed": ""}), ("T", ("T",), {})])
def test_a_removed_function_is_no_layer(layers, left, said):
    other = "scenario Other(hazard = H, frequency = 0.1/y, layers = [T])\n"
    model = rbd.parse(DATA + SHARED + HAZARD.format(layers) + other + "remove function U")
    assert [scenario.layer_names for scenario in model.scenarios["H"]] == [left, ("T",)]
    assert remarks(model) == said


def test_a_changed_requirement_keeps_its_other_criteria_and_the_other_requirements():
    text = "require T(sil = 1, rrf = 50)\nrequire U(sil = 1)\nchange requirement of T(sil = 2)\n"
    model = rbd.parse(DATA + SHARED + text + "change requirement of In(rrf = 20)")
    numbers = {
        key: {name: value.number for name, value in item.values.items()} for key, item in model.requirements.items()
    }
    assert numbers == {"T": {"sil": 2, "rrf": 50}, "U": {"sil": 1}, "In": {"rrf": 20}}


def test_a_removal_keeps_the_statements_about_the_rest():
    text = 'stated T(pfd = 0.1)\njustify data "All."\njustify betas for T "One."\ndoubt data for C, D "Old."\n'
    model = rbd.parse(DATA + SHARED + text + "remove function U")
    assert [finding.tags for finding in model.findings] == [("C",)]
    assert list(model.stated_results) == ["T"]
    assert model.justifications == {("data", None): ["All."], ("betas", "T"): ["One."]}


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (SHARED + "remove A from T", "In T T/In U"),
        ("In = 1oo2(A, B)\nT = series(In, C)\nremove A from T", "In T"),
        ("In = series(A, B)\nT = series(1oo2(In, C), In)\nremove B from vote(C)", "In T T/In"),
        (SHARED + "add K in series after T\nadd function V = series(1oo2(A, K))", "In T U V"),
    ],
)
def test_only_a_shared_block_gets_a_copy_with_a_name(text, named):
    assert sorted(vote.key for vote in rbd.parse(DATA + text).votes if vote.named) == named.split()


@pytest.mark.parametrize(
    ("statement", "earlier", "replaced", "set_values"),
    [
        ("change In to 2oo2(beta = 20%, testing = staggered)", ("1oo2",), [0.09], []),
        ("change T to 1oo2", ("series",), [], []),
        ("add channel K beside A", (), [], []),
        ("change type of A to Label", ("type Gate",), [], []),
        ("change type of A to Ball", ("type Gate",), [3], []),
        ("set A(hft = 1)", (), [], [1]),
        ("set Gate(hft = 2)", (), [], [2]),
        ("set default(beta = 1%, sc = 2)", (), [0.05], []),
        ("set default for sensors(sc = 2)", (), [1], []),
        ("set beta(A, C) = 1%", (), [0.02], []),
        ("remove beta(A, C)", (), [0.02], []),
        ("change requirement of T(sil = 2, rrf = 200)", (), [1], []),
        ("remove requirement of T", (), [1], []),
        ("remove pipe a -- b: W", ("pipe a -- b: W",), [], []),
        ("change N to connect(a, b)", ("isolate([a], [b])",), [], []),
    ],
)
def test_each_amendment_records_what_it_replaces(statement, earlier, replaced, set_values):
    plant = "A: Gate(sc = 3)\nIn = 1oo2(A, B, beta = 9%)\nT = series(In, C)\nbeta(A, C) = 2%\nrequire T(sil = 1)\n"
    plant += "default for sensors(sc = 1)\npipe a -- b: V\npipe a -- b: W\nN = isolate(a, b)\n"
    [record] = rbd.parse(DATA + TYPES + plant + statement).declarations.applied_amendments
    assert record.earlier == earlier
    assert [value.number for value in record.replaced] == replaced
    assert [value.number for value in record.values] == set_values


def test_the_copy_of_a_channel_has_a_name_and_joins_the_common_causes_of_its_original(folder):
    text = "T = 1oo3(XV/all, YV/all, K)\nbeta(XV/all, YV/all) = 9%\ncopy XV as ZV\nadd channel ZV to T"
    model = with_list(folder, text)
    assert [cause.members for cause in model.causes] == [("XV/all", "YV/all", "ZV/all")]
    assert model.nodes["ZV/all"].named


def test_the_findings_and_the_details_of_a_table_follow_the_amendments():
    text = "copy A as D\nadd function U = series(D)\nchange type of A to Gate\nchange type of B to Skid"
    declared = rbd.parse(DATA + TYPES + TRIO + text).outline.stated.copy()
    declared.tag_details["A"] = {"maker": "Acme", "service": "Inlet"}
    declared.doubts += [
        Doubt("On a tag", ("A",)),
        Doubt("On the type of a part", ("Z1",), types=("Ball",)),
        Doubt("On every function", ("T",), on_every_function=True),
    ]
    model = build(declared)
    assert [finding.tags for finding in model.findings] == [("A", "D"), ("Z1", "B"), ("T", "U")]
    assert model.declarations.tag_details == {"A": {"service": "Inlet"}, "B": {}, "D": declared.tag_details["A"]}


def test_amendments_leave_the_stated_declarations_as_they_are():
    text = "default for sensors(sc = 1)\nset default for sensors(sc = 2)\nadd channel D to T"
    before = rbd.parse(DATA + TRIO + text).outline.stated
    assert before.defaults_for["sensor"]["sc"].number == 1
    assert [len(block.children) for block in before.blocks] == [3]
    before.copy().names.first("New")
    assert "new" not in before.names


@pytest.mark.parametrize(
    ("amendment", "layers"),
    [
        ("remove A", ("K",)),
        ("replace A with B", ("K",)),
        ("remove B", ("A/Body", "K")),
        ("replace K with K", ("A/Body", "K")),
    ],
)
def test_a_part_that_is_a_layer_leaves_with_its_tag(amendment, layers):
    text = "A: Unit\nT = series(A, K, 1oo2(B, C))\n" + HAZARD.format("A/Body, K") + amendment
    assert rbd.parse(DATA + TYPES + text).scenarios["H"][0].layer_names == layers


def test_a_channel_that_is_a_layer_stays_whole_when_its_function_goes(folder):
    model = with_list(folder, BOTH + "add K in series after SOV\n" + HAZARD.format("XV") + "remove function T")
    assert logic(model, model.scenarios["H"][0].layer_names[0]) == "series(XV, SOV, K, AIR)"
