"""What the model derives from its statements: defaults, parts, piping, common causes, shifts, draws and outages."""

import itertools
import random
from fractions import Fraction

import pytest

import rbd
from rbd.model.assumptions.betas import with_independent_networks
from rbd.model.building.build import revised
from rbd.model.justifications import reasons_for
from rbd.model.names import Spellings, near_misses, suggestion
from rbd.model.outage import Certain, State, in_outage, nodes_in_state
from rbd.model.parameters import PARAMETERS
from rbd.model.piping.mesh_order import front_width, sweep_order
from rbd.model.piping.open_routes import written_route
from rbd.model.subsystems import subsystems_of
from rbd.model.timing import divides, exact_hours
from rbd.model.traversal import children_first, modules
from rbd.model.values.credible_rates import is_of_kind, lowest_credible_rate
from rbd.model.values.shared_draws import joint_draws, own_draws
from rbd.model.variants import NewVoting, edited
from tests.support import close, vote
from tests.support.models import cases, errors, logic, remarks, stated

DATA = "default(lambda_du = 100 FIT, proof_test = 1 y)\n"
BRIDGE = "pipe s -- a: A\npipe s -- b: B\npipe a -- b: C\npipe a -- t: D\npipe b -- t: E\n"
UNIT = "type Unit = series(X: (sc = 1), Y: (sc = 2))\n"
NESTED = UNIT + "type Skid = series(P: Unit, Q: (sc = 3))\n"


def scope_of(text):
    return rbd.parse(DATA + text).scope("T")


def values_named(text, name, settings=()):
    nodes = rbd.parse(DATA + text, settings=settings).nodes
    return {key: stated(node)[name] for key, node in nodes.items() if name in node.values}


KINDS = 'default for "valve"(beta = 3%, role = final_element)\ndefault for "ball valve"(beta = 4%)\n'
KINDS += 'default for "solenoid"(beta = 9%)\ndefault for final_elements(beta = 2%)\n'
VALVES = 'A, B: (kind = "ball valve")\nG: (kind = "gate valve")\nR, S: (kind = "solenoid")\n'


@cases(
    {
        "the most specific kind": (KINDS + VALVES + "T = 1oo2(A, B)", "beta", {"T": 0.04}),
        "the kind that all have": (KINDS + VALVES + "T = 1oo2(A, G)", "beta", {"T": 0.03}),
        "the role that a kind gives": (KINDS + VALVES + "T = 1oo2(A, R)", "beta", {"T": 0.02}),
        "the highest kind in every channel": (
            KINDS + VALVES + "T = 1oo2(series(A, R), series(B, S))",
            "beta",
            {"T": 0.09},
        ),
        "a lower kind in every channel": (
            KINDS.replace("9%", "1%") + VALVES + "T = 1oo2(series(A, R), series(G, S))",
            "beta",
            {"T": 0.02},
        ),
        "a kind in every channel, and no other beta": (
            'default for "solenoid"(beta = 9%)\n' + VALVES + "T = 1oo2(series(A, R), S)",
            "beta",
            {"T": 0.09},
        ),
        "a beta_d must pass the beta": (
            'default(beta = 9%)\ndefault for "solenoid"(beta_d = 9%)\n' + VALVES + "T = 1oo2(series(A, R), S)",
            "beta_d",
            {},
        ),
        "a vote sees the outermost tag": (
            KINDS.replace("4%", "1%")
            + NESTED
            + 'A, B: Skid(kind = "ball valve")\nA/P, B/P: (kind = "relay")\nT = 1oo2(A, B)',
            "beta",
            {"T": 0.01},
        ),
        "an own role wins": (
            KINDS + 'A: (kind = "valve", role = sensor)\ndefault for sensors(sc = 1)\nT = series(A)',
            "sc",
            {"A": 1},
        ),
        "a role gives a kind": (
            'default for sensors(kind = "switch")\ndefault for "switch"(sc = 1)\nA: (role = sensor)\nT = series(A, B)',
            "sc",
            {"A": 1},
        ),
        "parts take the times of their tag's kind": (
            UNIT + 'default for "valve"(mttr = 8 h, hft = 1)\nA: Unit(kind = "valve")\nT = series(A)',
            "mttr",
            {"A/X": 8, "A/Y": 8},
        ),
        "parts take nothing else of it": (
            UNIT + 'default for "valve"(mttr = 8 h, hft = 1)\nA: Unit(kind = "valve")\nT = series(A)',
            "hft",
            {},
        ),
        "parts take no kind": (UNIT + 'A: Unit(kind = "valve")\nT = series(A)', "kind", {}),
        "a part keeps its own kind": (
            'type U = series(X: (kind = "relay"), Y: (p_tif = 0.1))\nA: U\nT = series(A)',
            "kind",
            {"A/X": "relay"},
        ),
        "the tag wins over the brackets": (
            NESTED + "A: Skid(sc = 4)\nA/P/Y: (sc = 3)\nT = series(A)",
            "sc",
            {"A/P/X": 4, "A/P/Y": 3, "A/Q": 4},
        ),
        "the brackets win over the end of the type": (
            "type U = series(X: (sc = 1), Y: (hft = 1), sc = 2)\nA: U\nT = series(A)",
            "sc",
            {"A/X": 1, "A/Y": 2},
        ),
        "a p_tif counts once": (NESTED + "A: Skid(p_tif = 0.1)\nT = series(A)", "p_tif", {"A/P/X": 0.1}),
        "it goes to the first free part": (
            "type R(p_tif = 0.2)\ntype U = series(X: R, Y: (p_tif = 0.3), Z: (sc = 1))\nA: U(p_tif = 0.1)\n"
            "T = series(A)",
            "p_tif",
            {"A/X": 0.2, "A/Y": 0.3, "A/Z": 0.1},
        ),
        "so does a set on the tag": (
            NESTED + "A: Skid\nT = series(A, K)\nset T(p_tif = 0.1)",
            "p_tif",
            {"A/P/X": 0.1, "K": 0.1},
        ),
        "so does a set on the type": (
            NESTED + "A: Skid\nT = series(A)\nset Skid(p_tif = 0.1)",
            "p_tif",
            {"A/P/X": 0.1},
        ),
        "a set on one part reaches it": (
            NESTED + "A: Skid\nT = series(A)\nset A/Q(p_tif = 0.1)",
            "p_tif",
            {"A/Q": 0.1},
        ),
        "the last set on a type wins": (
            "type R(sc = 1)\nA: R\nT = series(A)\nset R(sc = 2)\nset R(sc = 3)",
            "sc",
            {"A": 3},
        ),
        "a stroke test needs a coverage": (
            "A: (pst_coverage = 50%)\nB: (pst = 9 h, pst_coverage = 9%)\nT = series(A, B, C)\nset T(pst = 730 h)",
            "pst",
            {"A": 730, "B": 730},
        ),
        "none reaches every tag": (
            "default(pst = 9 h, pst_coverage = 9%)\nT = series(A, B)\nset A(pst = none)",
            "pst",
            {"B": 9},
        ),
        "a set on a vote changes its statement": (
            "T = 1oo2(A, B)\nU = 2oo2(A, B)\nbeta(A, B) = 5%\nset T(beta = 9%)",
            "beta",
            {"T": 0.09, "U": 0.09},
        ),
        "piping is linked unless it says otherwise": (
            "pipe a -- b: A, B\npipe b -- c: C\nT = isolate(a, b)\nU = isolate(b, c)\n"
            "V = connect(a, b, causes = independent)",
            "causes",
            {"T": "linked", "V": "independent"},
        ),
    }
)
def test_which_nodes_take_a_value(case):
    assert values_named(*case[:2]) == case[2]


def test_a_setting_changes_a_statement_a_type_or_a_default():
    text = DATA + "type R(sc = 1)\nA: R\nT = 1oo3(A, B, C)\nbeta(A, B) = 5%"
    model = rbd.parse(text, settings=["beta(B,A)=9%", "r.sc=2", "hft=1", "hft=2"])
    assert [cause.shares for cause in model.causes] == [(0.09,) * 3]
    assert (model.nodes["A"].number("sc"), model.nodes["A"].number("hft")) == (2, 2)
    assert "setting_without_effect" in remarks(model)
    assert "setting_without_effect" not in remarks(rbd.parse(text, settings=["beta(B,A)=9%"]))
    assert errors(text, settings=["beta(A,C)=9%", "Q.sc=1"]) == ["unknown_common_cause A C", "unknown_setting_target Q"]


@pytest.mark.parametrize(
    ("table", "n", "factors"),
    [
        *[("iec", 2, [1]), ("iec", 3, [0.5, 1.5]), ("iec", 4, [0.3, 0.6, 1.75]), ("iec", 5, [0.2, 0.4, 0.8, 2])],
        *[("pds", 2, [1]), ("pds", 3, [0.5, 2]), ("pds", 4, [0.3, 1.1, 2.8]), ("pds", 5, [0.2, 0.8, 1.6, 3.6])],
        ("pds", 6, [0.15, 0.6, 1.2, 1.9, 4.5]),
    ],
)
def test_the_factors_on_beta_are_those_of_their_tables(table, n, factors):
    votes = (rbd.parse(vote(m, n, f"beta_r = 10%, beta_factor = {table}")).nodes["Top"] for m in range(1, n + 1))
    assert [item.cause.shares for item in votes] == [close((0, 0, factor / 10)) for factor in [*factors, 1]]


LINK = "causes = linked"
CHAIN = "\nbeta(A, B) = 5%\nbeta(B, C) = 3%"
JOINED = ["ABC 3 linked", "AB 2 linked"]


@cases(
    {
        "independent statements": ("T = 1oo3(A, B, C)" + CHAIN, ["AB 5", "BC 3"]),
        "a chain": (f"T = 1oo3(A, B, C, {LINK})" + CHAIN, JOINED),
        "equal links": (
            f"T = 1oo4(A, B, C, D, {LINK})\nbeta(A, B) = 3%\nbeta(C, D) = 3%\nbeta(B, C) = 3%",
            ["ABCD 3 linked"],
        ),
        "a low link leaves the chain of the others": (
            f"T = 2oo4(A, B, C, D, {LINK})\nbeta(A, B) = 7%\nbeta(B, C) = 5%\nbeta(C, D) = 1%",
            ["ABCD 1 linked", "ABC 4 linked", "AB 2 linked"],
        ),
        "two chains": (
            f"T = 1oo4(A, B, C, D, {LINK})\nbeta(A, B) = 5%\nbeta(C, D) = 3%",
            ["AB 5 linked", "CD 3 linked"],
        ),
        "each defeats the vote": (f"T = 2oo3(A, B, C, {LINK})" + CHAIN, ["AB 5 linked", "BC 3 linked"]),
        "a chain through series": (f"T = 1oo3(series(A, K), B, C, {LINK})" + CHAIN, JOINED),
        "a chain of blocks": (f"A = series(K, L)\nT = 1oo3(A, B, C, {LINK})" + CHAIN, JOINED),
        "a block that defeats the vote": (
            f"B = series(K, L)\nT = 2oo3(A, B, C, {LINK})" + CHAIN,
            ["AB 5 linked", "BC 3 linked"],
        ),
        "a chain across linked votes": (f"T = 1oo2(1oo2(A, B, {LINK}), C, {LINK})" + CHAIN, JOINED),
        "a series joins no linked votes": (
            f"default({LINK})\nT = series(1oo2(A, K), 1oo2(B, L), 1oo2(C, M))" + CHAIN,
            ["AB 5", "BC 3"],
        ),
        "an independent vote breaks the chain": (
            f"T = 1oo3(1oo2(A, K), B, C, {LINK})" + CHAIN,
            ["AB 5", "BC 3 linked"],
        ),
        "a beta_d keeps a vote out of the chain": (
            f"T = 1oo2(1oo2(A, B, beta_d = 1%, {LINK}), C, {LINK})" + CHAIN,
            ["AB 5 linked", "BC 3 linked"],
        ),
        "so does a factor": (
            f"T = 1oo2(1oo2(A, B, beta_factor = iec, {LINK}), C, {LINK})" + CHAIN,
            ["AB 5 linked", "BC 3 linked"],
        ),
        "so does an independent vote": (
            f"T = series(1oo2(A, B), 1oo3(B, C, D, {LINK}))" + CHAIN,
            ["AB 5", "BC 3 linked"],
        ),
        "the statement of a vote that it defeats": (
            f"T = series(1oo2(A, B, {LINK}), C)" + CHAIN,
            ["AB 5 linked", "BC 3"],
        ),
        "a linked sum has no common cause": (f"T = 3oo3(A, B, C, beta = 9%, {LINK})\nbeta(A, B) = 5%", []),
        "a member of the sum stands elsewhere too": (
            f"T = 1oo2(3oo3(A, B, C, {LINK}), series(A, K))\nbeta(A, B) = 5%",
            ["AB 5"],
        ),
        "a statement is cut down": ("T = 1oo3(A, B, C)\nU = series(D)\nbeta(A, B, D) = 5%\nbeta(C, D) = 3%", ["AB 5"]),
        "the worst of two votes": (
            f"T = series(1oo3(A, B, C, beta = 5%), 2oo3(A, B, C, beta = 3%, {LINK}))",
            ["ABC 5 linked"],
        ),
        "a missing beta is the lower": ("T = series(1oo3(A, B, C, beta_d = 5%), 2oo3(A, B, C, beta = 3%))", ["ABC 3"]),
        "a mesh and its own statement": (BRIDGE + "T = isolate(s, t)\nbeta(A, B, C, D, E) = 5%", ["ABCDE 5 linked"]),
        "a chain in a mesh": (BRIDGE + "T = isolate(s, t)" + CHAIN, JOINED),
        "a route of a mesh": (
            BRIDGE + "T = isolate(s, t, beta = 1%)\nbeta(A, D) = 5%\nbeta(D, E) = 3%",
            ["ABCDE 1 linked", "AD 5 linked", "DE 3 linked"],
        ),
        "a route against the order of a pipe": (
            BRIDGE + "T = isolate(s, t)\nbeta(B, C, D) = 5%\nbeta(D, E) = 3%",
            ["BCD 5 linked", "DE 3 linked"],
        ),
        "a cut of a mesh": (BRIDGE + "T = connect(s, t)" + CHAIN, ["AB 5 linked", "BC 3 linked"]),
    }
)
def test_the_common_causes_that_act(case):
    causes = scope_of(case[0]).acting_causes
    found = [f"{''.join(sorted(item.members))} {100 * item.shares[0]:.6g}{' linked' * item.linked}" for item in causes]
    assert sorted(found) == sorted(case[1])


def test_a_linked_common_cause_looks_into_linked_votes_and_series_of_votes():
    text = f"In = 1oo2(A, B, {LINK})\nS = series(In, C)\nOwn = 1oo2(D, 1oo2(E, F, {LINK}))\n"
    scope = scope_of(text + f"T = 1oo3(S, Own, series(G, H), beta = 5%, {LINK})")
    assert scope.votes_with_weakest_link == {"S", "In"}


@pytest.mark.parametrize(
    ("network", "word"), [("beta = 5%", "independent"), ("", None), ("beta = 5%, causes = linked", None)]
)
def test_the_variant_without_the_default_link_of_piping(network, word):
    variant = with_independent_networks(scope_of(f"pipe a -- b: A, B\npipe a -- b: C\nT = isolate(a, b, {network})"))
    assert (variant and stated(variant.nodes["T"])["causes"]) == word


@cases(
    {
        "the order of the flow": ("pipe m -- s: B, A\npipe t -- n: E, D\npipe m -- n: C", "1oo5(A, B, C, D, E)", {}),
        "the order of the pipes": (
            "pipe m -- t: A\npipe s -- t: B\npipe s -- t: C\npipe s -- m: D",
            "3oo3(1oo2(D, A), B, C)",
            {},
        ),
        "an open pipe joins two junctions": (
            "pipe s -- m: A\npipe m -- n\npipe s -- n: B\npipe n -- t: C",
            "1oo2(2oo2(A, B), C)",
            {},
        ),
        "an open pipe from the source": (BRIDGE.replace("s -- a: A", "s -> a"), "2oo2(1oo2(2oo2(B, C), E), D)", {}),
        "an open pipe to the sink": (BRIDGE.replace("b -- t: E", "b -> t"), "2oo2(1oo2(A, 2oo2(C, D)), B)", {}),
        "a bypassed valve": (
            "pipe s -- m: A\npipe m -> n\npipe m -- n: B\npipe n -- t: C",
            "1oo2(A, C)",
            {"unused_pipes": ""},
        ),
        "a bypassed mesh": (
            "pipe s -- p: K\npipe p -> a\npipe a -> q\npipe p -- b: A\npipe a -- b: B\npipe b -- q: C\npipe q -- t: L",
            "1oo2(K, L)",
            {"unused_pipes": ""},
        ),
        "a pipe against the flow": (
            "pipe s -- m: A\npipe n -> m: B\npipe m -- n: C\npipe n -- t: D",
            "1oo3(A, C, D)",
            {"unused_pipes": ""},
        ),
        "a line against the flow": (
            "pipe s -- m: A\npipe n -> x: B\npipe x -> m: K\npipe m -- n: C\npipe n -- t: D",
            "1oo3(A, C, D)",
            {"unused_pipes": ""},
        ),
        "a pipe for the return": ("pipe s -> t: A\npipe t -> s: A", "series(A)", {"unused_pipes": ""}),
        "twins count once": ("pipe s -- t: A, B, (H)\npipe t -- s: B, A", "1oo2(A, B)", {}),
        "a dead end": ("pipe s -- t: A\npipe s -- x: B", "series(A)", {"unused_pipes": "", "dead_end_junctions": ""}),
        "no way out": (
            "pipe s -- t: A\npipe s -> x: B\npipe t -> x: C",
            "series(A)",
            {"unused_pipes": "", "dead_end_junctions": ""},
        ),
        "no way in": (
            "pipe s -- t: A\npipe x -> s: B\npipe x -> t: C",
            "series(A)",
            {"unused_pipes": "", "dead_end_junctions": ""},
        ),
        "a pipe after a bridge": (BRIDGE.replace("t:", "m:") + "pipe m -- t: K", "1oo2(mesh, K)", {}),
        "a pipe beside a bridge": ("pipe s -- t: K\n" + BRIDGE, "2oo2(K, mesh)", {}),
    }
)
def test_the_votes_of_piping(case):
    model = rbd.parse(f"{DATA}{case[0]}\nT = isolate(s, t, beta = 5%)\nU = 1oo2(M, N, beta = 5%)")
    found = logic(model, "T")
    for mesh in (item for item in model.votes if item.mesh):
        assert sorted(mesh.children) == list("ABCDE")
        found = found.replace(logic(model, mesh.key), "mesh")
    said = {code: keys for code, keys in remarks(model).items() if code != "value_without_effect"}
    assert (found, said) == case[1:]


@pytest.mark.parametrize(
    ("pipes", "expected"),
    [
        ("pipe s -- t: A\npipe t -- s: A", "repeated_pipe A"),
        ("pipe s -> t: A\npipe s -> t: A", "repeated_pipe A"),
        ("pipe s -> t: A\npipe t -- s: A", "repeated_pipe A"),
        ("pipe t -> s: A", "no_route s t"),
        ("pipe s -- t: A\nU = series(connect(s, [t, s]))", "junction_at_both_ends s"),
        ("pipe s -- x: A", "unknown_junction t"),
        ("pipe s -- t: A\npipe s -- m: (H)\npipe m -- t", "route_without_valve s m t"),
    ],
)
def test_piping_that_is_refused(pipes, expected):
    assert errors(f"{DATA}{pipes}\nT = isolate(s, t)") == [expected]


def failed_by(model, key, failed):
    node = model.nodes[key]
    if not node.children:
        return key in failed
    down = {child for child in node.children if failed_by(model, child, failed)}
    return flows(node.mesh.pipes, down, node.mesh.source, node.mesh.sink) if node.mesh else len(down) >= node.k


def flows(pipes, open_valves, source, sink):
    reached = {source}
    for pipe in [pipe for pipe in pipes if open_valves.issuperset(pipe.items)] * len(pipes):
        if pipe.start in reached or (pipe.end in reached and not pipe.one_way):
            reached |= {pipe.start, pipe.end}
    return sink in reached


@pytest.mark.parametrize("seed", range(12))
def test_derived_votes_fail_exactly_when_flow_passes(seed):
    rng = random.Random(seed)
    ends = [*itertools.pairwise("sabct"), *(rng.sample("sabct", 2) for _ in range(3))]
    pipes = "".join(f"pipe {a} {rng.choice(['--', '->'])} {b}: V{n}\n" for n, (a, b) in enumerate(ends))
    model = rbd.parse(f"{pipes}pipe {' -> '.join(rng.sample('abc', 2))}\nT = isolate(s, t)")
    for state in range(2 ** len(ends)):
        failed = {f"V{n}" for n in range(len(ends)) if state >> n & 1}
        assert failed_by(model, "T", failed) == flows(model.declarations.pipes, failed, "s", "t")


def ladder(rungs):
    rails = [(f"{side}{n}", f"{side}{n + 1}") for side in "ab" for n in range(rungs - 1)]
    return [("s", "a0"), *rails, *((f"a{n}", f"b{n}") for n in range(rungs)), (f"b{rungs - 1}", "t")]


def test_a_sweep_keeps_its_front_narrow():
    """A ladder needs a front of two junctions. Three ladders side by side need no more, if each is done in its turn."""
    links = [tuple(end if end in "st" else copy + end for end in link) for copy in "xyz" for link in ladder(4)]
    order = sweep_order(links, "s", "t")
    assert sorted(order) == list(range(len(links)))
    assert front_width([set(links[index]) - {"s", "t"} for index in order]) == 2
    assert front_width([{"a", "b"}, {"c"}, {"a", "c"}, {"b"}]) == 3


@pytest.mark.parametrize("seed", range(8))
def test_a_module_is_reached_only_through_its_top(seed):
    rng = random.Random(seed)
    graph = {
        node: rng.sample(range(node + 1, 12), min(11 - node, rng.choice([0, 1, 2, 2]) if node else 3))
        for node in range(12)
    }
    under = {node: set(children_first([node], graph.get)) for node in children_first([0], graph.get)}
    expected = {
        top
        for top, inside in under.items()
        if not any(child in inside - {top} for other in under.keys() - inside for child in graph[other])
    }
    assert modules(0, graph.get) == expected


@pytest.mark.parametrize(
    ("tag", "known", "is_near"),
    [
        *[("PT_1", "PT-1", True), ("XV-1O", "XV-10", True), ("Pmp", "Pump", True), ("Puump", "Pump", True)],
        *[("A1", "A_1", True), ("1O", "10", True), ("A123", "AB123", True)],
        *[("Pamp", "Pump", True), ("Pmup", "Pump", True), ("Ppmu", "Pump", False), ("Umpp", "Pump", False)],
        *[("Cat", "Car", False), ("A123", "B123", False), ("AB12", "CB12", True), ("1210", "1215", False)],
        *[("XV-1A", "XV-1B", False), ("XV-1A", "XV-1", False), ("PumpA", "PumpB", False), ("Pumpa", "Pumpb", True)],
        *[("PT-101", "LT-101", False), ("XT-101", "LT-101", True), ("PT-101", "PS-101", True), ("Pupx", "Pump", False)],
        *[("x" * 39 + "a", "x" * 39 + "b", True), ("x" * 40 + "a", "x" * 40 + "b", False)],
    ],
)
def test_a_near_miss_is_one_typing_mistake_and_no_sibling(tag, known, is_near):
    assert list(near_misses([tag], [known])) == [(tag, known)] * is_near
    assert list(near_misses([known], [tag])) == [(known, tag)] * is_near


def test_names_are_made_free_and_proposed():
    names = Spellings()
    assert [names.unique(wish) for wish in ("Pump", "PUMP", "PUMP", "pump")] == ["Pump", "PUMP-2", "PUMP-3", "pump-4"]
    assert names.first("\uff30ump\u20132") == "PUMP-2"
    assert [suggestion(name, ["Valve"]) for name in ("valv", "Pump")] == [" Did you mean Valve?", ""]


@pytest.mark.parametrize(
    ("kind", "fit"),
    [
        *[("DP transducer", 20), ("Pressure switches", 50), ("Temperature switch", 50), ("Ball valve actuator", 120)],
        *[("Valves, ball", 300), ("Ball valve with actuator", 300), ("Valve with ball actuator", 0), ("Switch", 0)],
        ("Spare, ball valve", 300),
    ],
)
def test_the_lowest_credible_rate_follows_the_device_that_a_text_names(kind, fit):
    assert lowest_credible_rate(kind) == close(fit * 1e-9)
    assert not is_of_kind(kind, "ball")


@cases(
    {
        "nested turns add up": (
            "T = 1oo2(A, 1oo3(B, C, D, testing = staggered), testing = staggered)",
            {"B": (1 / 2, 0, 0), "C": (5 / 6, 0, 0), "D": (1 / 6, 0, 0)},
        ),
        "only a mission is renewed": (
            "A, B, C: (mission = 9 y)\nT = 1oo2(A, 1oo3(B, D, C, renewal = staggered), renewal = staggered)",
            {"B": (0, 1 / 2, 0), "C": (0, 1 / 6, 0)},
        ),
        "a constant has no calendar": (
            "B: (probability = 0.1)\nT = 1oo3(A, B, C, testing = staggered)",
            {"C": (2 / 3, 0, 0)},
        ),
        "a turn lasts as its longest part": (
            "B: (test_duration = 2 h)\nC: (test_duration = 3 h)\nT = 1oo2(A, series(B, C), testing = sequential)",
            {"A": (0, 0, 3)},
        ),
        "or as all the turns within": (
            "B: (test_duration = 2 h)\nC: (test_duration = 3 h)\n"
            "T = 1oo2(A, 1oo2(B, C, testing = sequential), testing = sequential)",
            {"A": (0, 0, 5), "B": (0, 0, 3)},
        ),
        "a shared tag without a bypass": (
            "B: (test_duration = 2 h)\nT = 1oo2(series(A, K), series(B, K), testing = sequential)",
            {"A": (0, 0, 2)},
        ),
    }
)
def test_the_shifts_of_tests_renewals_and_bypasses(case):
    scope = scope_of(case[0])
    shifts = {item.key: tuple(map(float, scope.shifts[item.key])) for item in scope.components}
    shifts.pop("K", None)  # It has no bypass, so its turn does not matter.
    assert {key: shift for key, shift in shifts.items() if any(shift)} == case[1]


def test_times_are_compared_apart_from_rounding():
    assert exact_hours(8760 / 7) == Fraction(8760, 7)
    assert exact_hours(1 + 1 / 9999991) == Fraction(9999992, 9999991)
    assert [divides(0.1, 0.3), divides(1, 3 + 1.5e-9), divides(2, 3)] == [True, False, False]


SPREAD = "default(error_factor = 3)\n"
OTHER = "(lambda_du = 200 FIT)\n"


@cases(
    {
        "equal data in any form": (
            SPREAD + f"B: (mtbf = 1e7 h)\nC: {OTHER}D: (error_factor = 1)\nT = series(A, B, C, D)",
            ["A B", "C"],
        ),
        "a type": (SPREAD + "type R(sc = 1)\nA: R\nB: R(lambda_du = 5 FIT)\nT = series(A, B, C)", ["A B", "C"]),
        "one part of one type": (
            SPREAD + UNIT + f"A, Bb: Unit\nA/X: {OTHER}A/Y, Bb/Y: (lambda_du = 5 FIT)\nT = series(A, Bb, C)",
            ["A/X Bb/X C", "A/Y Bb/Y"],
        ),
        "a common cause joins its members": (
            SPREAD + f"B: {OTHER}C: (lambda_du = 5 FIT)\nT = series(1oo2(A, B, beta = 5%), C)",
            ["A B", "C"],
        ),
        "two draws become one": (SPREAD + f"B: {OTHER}T = 1oo2(A, B, beta = 5%)", ["A B"]),
        "like channels stay apart": (
            SPREAD + f"B, D: {OTHER}T = 1oo2(series(A, B), series(C, D), beta = 5%)",
            ["A C", "B D"],
        ),
        "joins pass on": (
            SPREAD + f"B: {OTHER}C: (lambda_du = 5 FIT)\nD: (lambda_du = 6 FIT)\nT = series(A, B, C, D)\n"
            "beta(A, D) = 5%\nbeta(B, D) = 5%\nbeta(B, C) = 5%",
            ["A B C D"],
        ),
        "equal betas": (
            "default(beta = 5%, beta_error_factor = 2)\nX = 1oo2(A, B)\nY = 1oo2(C, D)\n"
            "Z = 1oo2(E, F, beta_d = 1%)\nT = series(X, Y, Z, 1oo2(G, H, beta = 0))",
            ["X Y", "Z"],
        ),
    }
)
def test_the_inputs_that_share_a_draw(case):
    scope = scope_of(case[0])
    own, groups = own_draws(scope), {}
    joint = joint_draws(scope, own)
    for key, draw in own.items():
        groups.setdefault(joint.get(draw, draw), []).append(key)
    assert sorted(" ".join(sorted(keys)) for keys in groups.values()) == case[1]


@pytest.mark.parametrize(
    ("subjects", "reasons"),
    [([], []), (["A"], ["a"]), (["A", "X"], ["a", "x"]), (["B"], ["x"]), (["A", "D"], []), (["Own"], [])],
)
def test_the_reasons_for_tags_must_cover_all_the_subjects(subjects, reasons):
    text = "X = series(B, C)\nOwn = series(E)\nT = series(D, Own, X, A)\nrequire Own(sil = 1)\n"
    for name, reason in [("for A", "a"), ("for X", "x"), ("for Own", "own"), ("for T", "t"), ("", "all")]:
        text += f'justify data {name} "{reason}"\n'
    model = rbd.parse(DATA + text)
    assert sorted(reasons_for(model, model.scope("T"), "data", subjects)) == sorted(["t", "all", *reasons])


@cases(
    {
        "neighbours of one role": (
            "A, B, D: (role = sensor)\nC: (role = logic_solver)\nT = series(series(E, F, A, B, C, D))",
            ["E", "F", "A B", "C", "D"],
        ),
        "a vote is one subsystem": ("T = 2oo2(A, B)", ["T"]),
        "so is a tag of parts": (UNIT + "A: Unit\nT = series(A)", ["A"]),
    }
)
def test_subsystems(case):
    assert [" ".join(item.keys) for item in subsystems_of(scope_of(case[0]))] == case[1]


@pytest.mark.parametrize(
    ("old", "m", "children", "new"),
    [("series", 2, "AB", "series"), ("series", 1, "AB", "1oo2"), ("2oo3", 2, "AB", "2oo2"), ("2oo3", 1, "A", "series")],
)
def test_a_variant_with_another_voting(old, m, children, new):
    scope = scope_of(f"default(beta = 5%)\nT = {old}(A, B, C)")
    top = edited(scope, [NewVoting("T", m, tuple(children))]).nodes["T"]
    assert (top.voting, bool(top.cause)) == (new, new == "2oo2")


def test_a_vote_without_a_name_is_described_by_its_children():
    model = rbd.parse(
        "T = series(1oo4(A, B, C, D), 1oo5(E, F, G, H, K), 2oo2(series(L, M), 1oo2(N, P), causes = linked))"
    )
    labels = [model.nodes[key].label for key in model.nodes["T"].children]
    assert labels == ["1oo4(A, B, C, D) in T", "1oo5(E ... K) in T", "2oo2(L ... P) in T"]


def test_a_block_guards_the_hazards_of_the_layers_that_hold_it():
    text = "In = series(A)\nT = series(In, B)\nU = series(C)\nrequire In(sil = 1)\nrequire T(sil = 1)\n"
    model = rbd.parse(
        DATA + text + "hazard H(tolerable = 1e-5/y)\nscenario S(hazard = H, frequency = 1/y, layers = [T])"
    )
    assert model.layers_around == {"In": ["T"]}
    assert [model.hazards_guarded_by(key) for key in ("In", "T", "U")] == [["H"], ["H"], []]
    assert model.select_assessed(None) == ("T", "U", "In")


STATES = {"-": State.BYPASSED, "+": State.TRIPPED, "!": State.FAILED}
TWINS = "common cause of "
LINES = "pipe s -- m: A\npipe m -- t: B, C\npipe m -- t: D\nT = isolate(s, t, beta = 5%, causes = independent{})"


def outage(text, tags):
    return in_outage(scope_of(text), {tag[1:]: STATES[tag[0]] for tag in tags.split()})


@cases(
    {
        "a bypass lowers N": ("T = 2oo3(A, B, C)", "-A", "2oo2(B, C)", []),
        "a trip lowers M too": ("T = 2oo3(A, B, C)", "+A", "1oo2(B, C)", []),
        "a block takes its tags with it": ("X = series(A, B)\nT = 1oo3(X, A, C)", "-X", "series(C)", []),
        "a twin event": (
            "T = 1oo3(A, B, C, beta = 5%, beta_factor = iec)",
            "!A",
            f"series(1oo2(B, C), {TWINS}A, B, C)",
            [0.05],
        ),
        "a factor can raise it": (
            "T = 2oo3(A, B, C, beta = 10%, beta_factor = pds)",
            "!A",
            f"series(2oo2(B, C), {TWINS}A, B, C)",
            [0.2],
        ),
        "a beta_d gives none": ("T = 1oo2(A, B, beta_d = 5%)", "!A", "series(B)", []),
        "other votes get none": (
            "default(beta = 5%)\nT = 1oo2(2oo2(A, B), 1oo2(C, D), beta = 0)",
            "!A",
            "series(1oo2(C, D))",
            [],
        ),
        "the highest event of two votes": (
            "T = series(1oo3(A, B, C, beta = 5%), 2oo3(B, C, A, beta = 9%), 1oo3(C, A, B, beta = 7%))",
            "!A",
            "series("
            + ", ".join(f"series({left}, {TWINS}A, B, C)" for left in ("1oo2(B, C)", "2oo2(B, C)", "1oo2(C, B)"))
            + ")",
            [0.09],
        ),
        "the twins of a statement": (
            "T = 1oo3(A, B, C)\nbeta(A, B) = 5%\nbeta(B, C) = 4%",
            "!A",
            f"1oo2(series(B, {TWINS}A, B), C)",
            [0.05],
        ),
        "the failed tag is in another function": (
            "T = 1oo2(B, C)\nU = series(A)\nbeta(A, B) = 5%",
            "!A",
            f"1oo2(series(B, {TWINS}A, B), C)",
            [0.05],
        ),
        "the twin is in another function": ("T = 1oo2(A, C)\nU = series(B)\nbeta(A, B) = 5%", "!A", "series(C)", []),
        "two failed members are each other's twins": (
            "T = 1oo4(A, B, C, D)\nbeta(A, B, C) = 5%",
            "!A !B",
            f"1oo2(series(C, {TWINS}A, B, C), D)",
            [0.05],
        ),
        "a failed block is not its own twin": (
            "X = 1oo2(A, B)\nT = 1oo3(X, C, D)\nbeta(X, C) = 5%",
            "!A",
            f"1oo3(series(B), series(C, {TWINS}X, C), D)",
            [0.05],
        ),
        "lines with other betas stay apart": (
            "pipe s -- m: A\npipe m -- t: B, C\npipe m -- t: D\nT = isolate(s, t)\nbeta(B, C) = 5%",
            "+D",
            "1oo2(A, 1oo2(B, C))",
            [],
        ),
        "the new votes of a mesh get free keys": (
            BRIDGE + "pipe t -- u: K\npipe t -- u: L\nT = isolate(s, u)",
            "+C",
            "1oo2(2oo2(1oo2(A, D), 1oo2(B, E)), 2oo2(K, L))",
            [],
        ),
        "the statement of the vote counts once": (
            "T = 1oo2(A, B)\nbeta(A, B) = 5%",
            "!A",
            f"series(series(B), {TWINS}A, B)",
            [0.05],
        ),
        "a line joins its line": (LINES.format(""), "+D", "1oo3(A, B, C)", []),
        "staggered votes stay apart": (LINES.format(", testing = staggered"), "+D", "1oo2(A, series(1oo2(B, C)))", []),
        "so does other logic": (
            "W = 1oo3(B, C, D)\npipe s -- t: A, W\nT = isolate(s, t)",
            "-D",
            "1oo2(A, 1oo2(B, C))",
            [],
        ),
        "so do lines side by side": (
            "pipe s -- m: A\npipe m -- t: B\npipe m -- t: C\npipe m -- t: D\nT = isolate(s, t)",
            "+D",
            "1oo2(A, 2oo2(B, C))",
            [],
        ),
        "pipes side by side join": (
            "pipe s -- t: A\npipe s -- m: D\npipe m -- t: B\npipe m -- t: C\nT = isolate(s, t)",
            "-D",
            "3oo3(A, B, C)",
            [],
        ),
        "a shut crossover": (BRIDGE + "T = isolate(s, t)", "+C", "2oo2(1oo2(A, D), 1oo2(B, E))", []),
        "an open crossover": (BRIDGE + "T = connect(s, t)", "+C", "2oo2(1oo2(A, B), 1oo2(D, E))", []),
        "one shut valve shuts its pipe": (
            BRIDGE.replace("C", "C, K") + "T = isolate(s, t)",
            "+C",
            "2oo2(1oo2(A, D), 1oo2(B, E))",
            [],
        ),
    }
)
def test_what_remains_in_an_outage(case):
    scope = outage(*case[:2])
    assert logic(scope, scope.root) == case[2]
    assert [item.number("probability") for item in scope.components if item.key.startswith(TWINS)] == close(case[3])


@pytest.mark.parametrize(("tags", "outcome"), [("+A +B", Certain.WORKS), ("-A !B", Certain.DEFEATED)])
def test_an_outage_can_decide_a_vote(tags, outcome):
    assert outage("T = 2oo3(A, B, C)", tags) is outcome


def test_a_smaller_vote_keeps_its_turns_and_a_statement_stays_apart_from_its_beta():
    scope = outage("T = 1oo3(A, B, C, beta = 5%, testing = staggered)\nbeta(B, C) = 3%", "-A")
    assert [scope.shifts[tag].tests for tag in "BC"] == [Fraction(1, 3), Fraction(2, 3)]
    assert sorted(cause.shares[0] for cause in scope.acting_causes) == [0.03, 0.05]
    two_votes = "default(beta = 5%)\nT = series(1oo3(A, B, C), 1oo3(A, D, E))\nbeta(B, C) = 3%\nbeta(A, D, E) = 9%"
    assert sorted(cause.shares[0] for cause in outage(two_votes, "-A").acting_causes) == [0.03, 0.05, 0.09]


def test_a_channel_that_cannot_act_takes_only_its_own_tag_with_it():
    nodes = rbd.parse(DATA + UNIT + "A: Unit\nA/all = series(A, Card)\nT = series(A/all)").nodes
    assert set(nodes_in_state(nodes, {"A/all": State.BYPASSED})) == {"A/all", "A", "A/X", "A/Y"}
    assert set(nodes_in_state(nodes, {"A": State.TRIPPED, "Card": State.TRIPPED})) == {"A/all", "A", "Card"}


def test_a_smaller_vote_and_its_twin_event_keep_the_name_and_the_common_cause_in_their_places():
    scope = outage("T = 2oo4(A, B, C, D, beta = 5%)", "!A")
    inner = scope.nodes[scope.nodes["T"].children[0]]
    assert (scope.nodes["T"].named, inner.named, inner.cause.vote) == (True, False, inner.key)
    assert [outage(f"T = {voting}(A, B, C, beta = 5%)", "-A").nodes["T"].linked for voting in ("2oo3", "1oo3")] == [
        1,
        0,
    ]
    assert outage("T = 1oo2(A, B, beta = 5%)", "-A").causes == []
    assert not outage(
        "pipe s -- t: A\npipe s -- t: B\npipe s -- t: C\nT = isolate(s, t, causes = independent)", "+A"
    ).has_linked_votes


def test_the_nested_votes_of_a_staggered_mesh_leave_the_turns_to_their_valves():
    scope = outage(BRIDGE + "T = isolate(s, t, testing = staggered)", "+C")
    before = scope_of(BRIDGE + "T = isolate(s, t, testing = staggered)")
    assert [scope.shifts[tag] for tag in "ABDE"] == [before.shifts[tag] for tag in "ABDE"]
    assert [item.key for item in scope.votes if item.named] == ["T"]


def test_pipes_in_opposite_directions_are_no_twins():
    model = rbd.parse(BRIDGE.replace("a -- b: C", "a -> b: C\npipe b -> a: C, (H)") + "T = isolate(s, t)")
    assert [failed_by(model, "T", set(route)) for route in ("ACE", "BCD", "ABC")] == [True, True, False]


def test_each_nested_vote_of_piping_has_a_key_of_its_own():
    pipes = "pipe a -- b: A, B\npipe a -- b: C\npipe c -- d: D, E\npipe c -- d: F\n"
    model = rbd.parse(pipes + '"T#3": (sc = 1)\nT = series(isolate(a, b), connect(c, d), "T#3")\nU = isolate(a, b)')
    assert logic(model, "T") == "series(2oo2(1oo2(A, B), C), 1oo2(2oo2(D, E), F), T#3)"
    assert [item.key for item in model.votes if item.named] == ["T", "U"]
    assert model.nodes["U"].children == ("U#1", "C")
    assert [network.goal for network in model.networks("T")] == ["isolate", "connect"]


@pytest.mark.parametrize(
    ("branch", "loose"),
    [
        ("pipe m -- x: K\npipe x -- y: L", ["m -- x: K"]),
        ("pipe m -- x: K\npipe x -- y: L\npipe y -- m: M", ["m -- x: K", "y -- m: M"]),
        ("pipe s -> x: K\npipe t -> x: L", ["s -> x: K", "t -> x: L"]),
        ("pipe t -> x: K\npipe x -> s: L", []),
        ("pipe t -> s: K", []),
        ("pipe x -- y: K", []),
    ],
)
def test_a_branch_is_loose_if_it_leaves_a_route_and_leads_nowhere(branch, loose):
    branches = rbd.parse(f"pipe s -- m: A\npipe m -- t: B\n{branch}\nT = isolate(s, t)").outline.loose_branches
    assert {key: list(map(str, pipes)) for key, pipes in branches.items()} == ({"T": loose} if loose else {})


def test_the_middle_of_a_very_long_route_is_left_out():
    names = list(map(str, range(21)))
    assert written_route(names[:20]).split(" -> ") == names[:20]
    assert written_route(names).split(" -> ") == [*names[:18], "...", "20"]


@pytest.mark.parametrize(
    ("values", "is_tested", "has_rate", "safe_rate"),
    [
        ("probability = 0.1", False, False, None),
        ("pfd = 0.1", True, False, None),
        ("pfd = 0.1, pfh = 1e-6/h", True, True, None),
        ("mttf_d = 100 y, lambda_sd = 1/h, lambda_su = 2/h", True, True, 3),
        ("lambda_du = 0, lambda_s = 0", False, True, 0),
        ("lambda_du = 0, test_duration = 0.5 h", True, True, None),
        ("failures = 0, service_time = 9 y", True, True, None),
    ],
)
def test_what_follows_from_the_values_of_a_component(values, is_tested, has_rate, safe_rate):
    component = scope_of(f"A: ({values})\nT = series(A)").nodes["A"]
    assert (component.is_proof_tested, component.has_rate, component.safe_rate) == (is_tested, has_rate, safe_rate)


def test_what_follows_from_the_declaration_of_a_parameter():
    names = ["pfd", "lambda_du", "renewal_time", "test_duration", "mttr", "proof_test", "proof_coverage", "kind", "sc"]
    assert [name for name in names if PARAMETERS[name].is_small] == names[:4]
    assert [name for name in names if PARAMETERS[name].is_void_at_zero] == names[5:7]
    assert [name for name in names if not PARAMETERS[name].is_number] == names[7:]


def test_a_block_is_found_by_its_name_or_refused():
    model = rbd.parse(DATA + 'Trip = series(A)\nU = series(B)\nnote "On all."\nnote U "On one."')
    assert (model.scope("tRIP").root, model.general_notes, model.descriptions) == (
        "Trip",
        ["On all."],
        {"U": "On one."},
    )
    for call, code in [
        (lambda: model.scope("Trap"), "unknown_block"),
        (model.scope, "block_not_chosen"),
        (rbd.parse("pipe a -- b: A").scope, "no_function"),
        (lambda: revised(model, "U", []).with_settings("sc=1"), "settings_on_variant"),
    ]:
        with pytest.raises(rbd.UsageError) as raised:
            call()
        assert raised.value.code == code


def test_a_model_without_data_can_be_read_but_not_evaluated():
    scope = rbd.parse("A: (pfd = 0.1)\nT = series(A, B)").scope()
    with pytest.raises(rbd.ModelError) as raised:
        scope.require_data()
    assert [problem.subjects for problem in raised.value.problems] == [("B",)]


def test_a_setting_knows_what_it_replaces_and_which_votes_hide_it():
    text = "default(beta = 5%)\nX = 1oo2(A, B, beta = 9%)\nT = series(X, 1oo2(C, D))"
    model = rbd.parse(DATA + text, settings=["beta=1%"])
    assert [(new.number, [old.number for old in olds]) for new, olds in model.overridden.items()] == [(0.01, [0.05])]
    assert [(warning.code, warning.subjects) for warning in model.warnings] == [("hidden_setting", ("X",))]


def test_a_scope_lists_who_takes_each_beta():
    text = "X = 1oo6(A, B, C, D, E, F, beta = 1%)\nY = 1oo7(A, B, C, D, E, F, G, beta = 2%)\n"
    scope = scope_of(text + "T = 1oo3(X, Y, series(K, L), beta = 3%)\nbeta(A, B) = 4%")
    betas = {value.number: labels for value, labels in scope.values.items() if value.parameter == "beta"}
    assert betas == {0.01: ["X"], 0.02: ["Y"], 0.03: ["T"], 0.04: ["beta(A, B)"]}
    labels = ["beta(A, B, C, D, E, F)", "beta of Y", "beta of T", "beta(A, B)"]
    assert list(map(scope.cause_label, scope.causes)) == labels


@pytest.mark.parametrize(
    ("text", "facts"),
    [
        ("A: (test_duration = 0)\nT = 1oo2(A, B, testing = sequential)", "has_rates is_tree"),
        (
            "A: (test_duration = 1 h)\nT = series(1oo2(A, B, testing = sequential), C)",
            "has_bypass has_shifts has_rates is_tree",
        ),
        ("A: (pfd = 0.1)\nT = series(A, 1oo2(B, C))", "is_tree is_textbook"),
        ("A: (pfd = 0.1, pfh = 1e-6/h)\nT = series(A, 2oo2(B, C))", "has_rates is_tree"),
        ("T = 1oo2(A, B, beta = 5%, causes = linked)", "has_rates is_tree is_textbook"),
        ("T = 1oo3(A, B, C, beta = 5%)\nbeta(A, B) = 1%", "has_rates"),
        ("T = series(A, 1oo2(A, B))", "has_rates"),
    ],
)
def test_the_facts_by_which_a_method_chooses_its_way(text, facts):
    scope, names = scope_of(text), ("has_bypass", "has_shifts", "has_rates", "is_tree", "is_textbook")
    assert [name for name in names if getattr(scope, name)] == facts.split()
