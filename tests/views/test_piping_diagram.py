"""The piping view is read back from its geometry alone, and must give the network that was drawn."""

import itertools
import random

import networkx as nx
import pytest

import rbd
from tests.support import AWKWARD_TAGS, MODELS, quoted
from tests.views.test_diagram import assert_clean, keys, texts

BRIDGE = "pipe s -- a: A\npipe s -- b: B\npipe a -- b: E\npipe a -- t: C\npipe b -- t: D\n"
RING = "pipe s -- a: A\npipe a -- t: B\npipe t -- b: C\npipe b -- c: D\npipe c -- s: E\n"
BRANCHES = (
    "pipe s -- a: A\npipe a -- t: B\npipe s -- b: C\npipe b -- t: D\npipe s -- t: E\n"
    "pipe b -> c: F\npipe c -- vent: G, H\npipe c -- drain\npipe purge -> b: I\npipe t -- flue: J\n"
)


def grid(size, seed):
    names = {(0, 0): "s", (size - 1, size - 1): "t"}
    edges = list(nx.grid_2d_graph(size, size).edges)
    random.Random(seed).shuffle(edges)
    ends = ([names.get(node, f"n{node[0]}_{node[1]}") for node in edge] for edge in edges)
    return "".join(f"pipe {start} -- {end}: V{number}\n" for number, (start, end) in enumerate(ends))


def random_network(rng):
    """A route of two-way pipes with valves from each source, and then anything."""
    names = ["s", "t", *(f"{rng.choice(['j', 'a-junction-with-a-long-name-'])}{n}" for n in range(rng.randint(2, 9)))]
    tags = (f"{rng.choice(['V', 'XV-10', 'A-very-long-tag-of-a-valve-'])}{n}" for n in itertools.count())
    lines = [f"pipe {one} -- {other}: {next(tags)}" for one, other in (("s", names[2]), ("s2", "t"), (names[2], "t"))]
    lines.append(f"pipe {names[2]} -- t2: {next(tags)}")
    for _ in range(rng.randint(0, 14)):
        start, end = rng.sample(names, 2)
        fewest = int(start in ("s", "t") or end in ("s", "t"))
        valves = ", ".join(next(tags) for _ in range(rng.randint(fewest, 3)))
        lines.append(f"pipe {start} {rng.choice(['--', '--', '->'])} {end}" + (f": {valves}" if valves else ""))
    rng.shuffle(lines)
    return "\n".join([*lines, rng.choice(["isolate(s, t)", "connect(s, t)", "isolate([s, s2], [t, t2])", ""])])


def piping(text):
    return rbd.draw(rbd.parse(text), view="piping")._scene


def at(x, y):
    return round(x + 1e-7, 3), round(y + 1e-7, 3)  # lengths often end in an exact half


def sides(shape):
    return at(shape.x, shape.y + shape.height / 2), at(shape.x + shape.width, shape.y + shape.height / 2)


def of_kind(scene, kind):
    return [shape for shape in scene.shapes if shape.kind == kind]


def hops(scene):
    return [wire for wire in scene.wires if wire.curved and wire.points[0] != wire.points[-1]]


def segments(scene):
    straight = (wire for wire in scene.wires if not wire.curved and not wire.arrow)
    return [sorted((at(*a), at(*b))) for wire in straight for a, b in itertools.pairwise(wire.points)]


def assert_lines_meet_only_at_their_ends(scene):
    for (a, b), (c, d) in itertools.combinations(segments(scene), 2):
        low, high = tuple(map(max, a, c)), tuple(map(min, b, d))
        if low[0] <= high[0] and low[1] <= high[1]:
            assert low == high
            assert low in {a, b} & {c, d}


def assert_shows(scene, pipes):
    """Bare pipe joins points into pieces. Each piece must touch just the valves that it does in the model."""
    drawn = nx.Graph(segments(scene))
    dots = {at((w.points[0][0] + w.points[3][0]) / 2, w.points[0][1]) for w in scene.wires if len(w.points) == 7}
    assert {point for point, degree in drawn.degree if degree > 2} <= dots
    drawn.add_edges_from((at(*hop.points[0]), at(*hop.points[-1])) for hop in hops(scene))
    loose = {point for point, degree in drawn.degree if degree == 1}
    assert loose <= {side for shape in of_kind(scene, "valve") + of_kind(scene, "junction") for side in sides(shape)}
    stated = nx.Graph()
    for pipe in pipes:
        chain = [pipe.start, *((item, side) for item in pipe.items for side in "io"), pipe.end]
        stated.add_edges_from(zip(chain[::2], chain[1::2], strict=True))
    valves = {side: valve.key for valve in of_kind(scene, "valve") for side in sides(valve)}
    found = [sorted(valves[point] for point in piece if point in valves) for piece in nx.connected_components(drawn)]
    expected = [sorted(end[0] for end in piece if isinstance(end, tuple)) for piece in nx.connected_components(stated)]
    assert sorted(found) == sorted(expected)
    assert sum(bool(wire.arrow) for wire in scene.wires) == sum(pipe.one_way for pipe in pipes)


def assert_reads_left_to_right(scene, sources, sinks):
    plates = {"".join(plate.lines): plate for plate in of_kind(scene, "junction")}
    valves = [valve.x for valve in of_kind(scene, "valve")]
    assert max(plates[name].x + plates[name].width for name in sources) < min(plates[name].x for name in sinks)
    assert max(plates[name].x + plates[name].width for name in sources) < min(valves)
    assert max(valves) < min(plates[name].x for name in sinks)


@pytest.mark.parametrize("seed", range(60))
def test_a_random_network_is_square_whole_and_free_of_overlaps(seed):
    text = random_network(random.Random(seed))
    model = rbd.parse(text)
    scene = rbd.draw(model, view="piping")._scene
    graph = nx.Graph((pipe.start, pipe.end) for pipe in model.declarations.pipes)
    shown = nx.node_connected_component(graph, "s") if model.functions else graph
    assert_clean(scene)
    assert_lines_meet_only_at_their_ends(scene)
    assert_shows(scene, [pipe for pipe in model.declarations.pipes if pipe.start in shown])
    if model.functions:
        assert_reads_left_to_right(scene, *((["s", "s2"], ["t", "t2"]) if "[" in text else (["s"], ["t"])))


@pytest.mark.parametrize("pipes", [BRIDGE, RING, BRANCHES, grid(4, 1), grid(4, 2)], ids=range(5))
def test_a_network_that_needs_no_crossing_has_none(pipes):
    model = rbd.parse(pipes + "isolate(s, t)", settings=["pfd=1e-2"])
    scene = rbd.draw(model, view="piping")._scene
    assert not hops(scene)
    assert_clean(scene)
    assert_shows(scene, model.declarations.pipes)
    assert_reads_left_to_right(scene, ["s"], ["t"])


@pytest.mark.parametrize("junction", ["s", "a", "t", "alone"])
def test_a_pipe_may_return_to_its_own_junction(junction):
    model = rbd.parse(f"{RING}pipe {junction} -> {junction}: L1, L2")
    scene = rbd.draw(model, view="piping")._scene
    assert_clean(scene)
    assert_shows(scene, model.declarations.pipes)


def test_a_crossing_is_a_hop():
    pipes = "".join(f"pipe s{i} -- t{j}: V{i}{j}\n" for i in range(3) for j in range(3))
    scene = piping(pipes + "isolate([s0, s1, s2], [t0, t1, t2])")
    assert hops(scene)
    assert_lines_meet_only_at_their_ends(scene)


@pytest.mark.parametrize(("block", "sources"), [("SIF-101", ["fuel"]), ("SIF-106", ["fuel", "pilot"])])
def test_the_heater_ends_at_the_firebox(block, sources):
    model = rbd.load(MODELS / "heater.rbd")
    scene = rbd.draw(model, block=block, view="piping")._scene
    assert_reads_left_to_right(scene, sources, ["firebox"])
    assert_shows(scene, model.declarations.pipes)
    assert_clean(scene)


def test_arrows_and_valves_follow_the_flow_in_a_recycle():
    scene = piping("pipe s -- a: A\npipe a -> b: B, C\npipe b -> a: R1, R2\npipe b -- t: D\nisolate(s, t)")
    valve = {shape.key: sides(shape)[0] for shape in of_kind(scene, "valve")}
    assert valve["B"] < valve["C"]
    assert valve["R2"] < valve["R1"]
    points_right = {at(*wire.arrow)[1]: wire.arrow[0] > wire.points[-1][0] for wire in scene.wires if wire.arrow}
    assert points_right == {valve["B"][1]: True, valve["R1"][1]: False}


def test_networks_that_follow_one_another_are_drawn_in_that_order():
    scene = piping("pipe m -- t: B\npipe s -- m: A\nseries(isolate(m, t), isolate(s, m))")
    assert_reads_left_to_right(scene, ["s"], ["t"])


def test_names_stay_text_and_valves_carry_their_keys():
    pipes = "".join(f"pipe {quoted('<s> &')} -- t: {quoted(tag)}\n" for tag in AWKWARD_TAGS)
    drawing = rbd.draw(rbd.parse(pipes), view="piping")
    assert keys(drawing) == set(AWKWARD_TAGS)
    assert {"<s> &", *AWKWARD_TAGS} <= set(texts(drawing))
