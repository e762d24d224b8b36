import itertools
import random
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextToPath

import rbd
from rbd.analysis.study import Study
from rbd.views.diagram import drawing_of
from tests.support import AWKWARD_TAGS, MODELS, quoted, vote

SVG = "{http://www.w3.org/2000/svg}"
SOLID = ("box", "bubble", "text", "junction", "caption", "valve")
BURNER = rbd.load(MODELS / "burner_train.rbd")
AWKWARD = rbd.parse(
    f"default(pfd = 1e-3)\n{quoted('<i>Top</i> &lt;')} = series({', '.join(map(quoted, AWKWARD_TAGS))})"
)


def texts(drawing, tag="text"):
    return [element.text for element in ElementTree.fromstring(drawing.render("svg")).iter(SVG + tag)]


def random_tree(rng):
    names = (f"{rng.choice(['V', 'XV-', 'WWW@', 'Абв', 'Long-tag-of-a-valve-'])}{n}" for n in itertools.count())
    blocks, used = [], []

    def grow(depth):
        if depth == 0 or (depth < 3 and rng.random() < 0.3):
            used.append(next(names))
            return quoted(used[-1])
        children = [grow(depth - 1) for _ in range(rng.choice([1, 2, 2, 3, 7 if depth < 3 else 2]))]
        children += [quoted(used[0])] * (rng.random() < 0.1 and quoted(used[0]) not in children)
        head = rng.choice(
            ["series", f"{len(children)}oo{len(children)}", f"{rng.randint(1, len(children))}oo{len(children)}"]
        )
        text = f"{head}({', '.join(children)})"
        if rng.random() < 0.7:
            return text
        blocks.append(f"{quoted(name := next(names))} = {text}")
        return quoted(name)

    top = grow(3)
    return rbd.parse("\n".join([f"Top = {top}", *blocks]), settings=["pfd=1e-3", f"beta={rng.choice([0, 0.025])}"])


def overlap(one, other, slack=0.01):
    return all(
        a + slack < b + size_b and b + slack < a + size_a
        for a, size_a, b, size_b in (
            (one.x, one.width, other.x, other.width),
            (one.y, one.height, other.y, other.height),
        )
    )


def contains(outer, inner):
    return (
        outer.x <= inner.x
        and outer.y <= inner.y
        and inner.x + inner.width <= outer.x + outer.width + 0.01
        and inner.y + inner.height <= outer.y + outer.height + 0.01
    )


def assert_clean(scene):
    solid = [shape for shape in scene.shapes if shape.kind in SOLID]
    frames = [shape for shape in scene.shapes if shape.kind in ("frame", "group")]
    assert not any(overlap(*pair) for pair in itertools.combinations(solid, 2))
    for frame, other in itertools.product(frames, solid + frames):
        assert not overlap(frame, other) or contains(frame, other) or (other in frames and contains(other, frame))
    measure = TextToPath().get_text_width_height_descent
    for shape in solid:
        assert contains(shape._replace(x=0, y=0, width=scene.width, height=scene.height), shape)
        font = FontProperties(
            family="DejaVu Sans", size=shape.size, weight="bold" if shape.bold and shape.kind == "text" else "normal"
        )
        assert all(measure(line, font, ismath=False)[0] <= shape.width for line in shape.lines)
        assert len(shape.lines) * shape.size * 1.2 <= shape.height
    for (x0, y0), (x1, y1) in (
        piece for wire in scene.wires if not wire.curved for piece in itertools.pairwise(wire.points)
    ):
        assert min(abs(x0 - x1), abs(y0 - y1)) < 1e-6, "a slanted wire"
        piece = solid[0]._replace(x=min(x0, x1), y=min(y0, y1), width=abs(x1 - x0), height=abs(y1 - y0))
        for shape in solid:
            if shape.kind != "bubble":
                assert not overlap(piece, shape)
                continue
            cx, cy = shape.x + shape.width / 2, shape.y + shape.height / 2
            dx, dy = max(piece.x - cx, cx - piece.x - piece.width, 0), max(piece.y - cy, cy - piece.y - piece.height, 0)
            assert (dx**2 + dy**2) ** 0.5 > shape.width / 2 - 0.01


@pytest.mark.parametrize("seed", range(24))
def test_random_trees_have_no_overlap_no_clipped_text_and_no_wire_through_a_box(seed):
    model = random_tree(random.Random(seed))
    assert_clean(rbd.draw(model, view="tree" if seed % 4 == 0 else "rbd", heat=seed % 5 == 0)._scene)


def test_the_burner_train_is_legible_on_a4_landscape():
    scene = rbd.draw(BURNER)._scene
    scale = min(785 / scene.width, 538 / scene.height)  # the page less 10 mm margins, in points
    assert min(shape.size for shape in scene.shapes if shape.lines) * scale >= 7
    assert_clean(scene)


def test_a_long_series_wraps_to_a_pages_proportions():
    scene = rbd.draw(rbd.parse(vote(200, 200)))._scene
    assert 1 < scene.width / scene.height < 2.2
    assert_clean(scene)


def test_children_keep_the_models_order():
    boxes = [shape for shape in rbd.draw(rbd.parse("series(1oo3(Z, A, M), K)"))._scene.shapes if shape.kind == "box"]
    assert [box.lines[0] for box in sorted(boxes, key=lambda box: (box.x, box.y))] == ["Z", "A", "M", "K"]


def test_figures_follow_the_method_and_depth_folds():
    assert "Main · 2.99e-5" in texts(rbd.draw(BURNER, method="groot"))
    folded = texts(rbd.draw(BURNER, depth=1))
    assert {"Main", "Ignition", "3.27e-5"} <= set(folded)
    assert "1210" not in folded
    assert "1228" not in texts(rbd.draw(BURNER, block="main"))
    assert "2.85e-4" in texts(rbd.draw(BURNER, view="tree", method="groot"))


def test_causes_and_shared_items_are_marked_and_explained():
    shown = texts(rbd.draw(rbd.parse("1oo2(series(S, A), series(S, B))\nbeta(A, B) = 3%")))
    assert (shown.count("[C1]"), shown.count("[shared]")) == (2, 2)
    assert "[C1] common cause of A, B: β 3%" in shown


def test_heat_darkens_with_importance():
    model = rbd.parse("series(A, B, C, D)", settings=["A.pfd=7e-3", "B.pfd=2e-3", "C.pfd=5e-4", "D.pfd=1e-5"])
    fills = {
        shape.lines[0]: shape.fill.replace("white", "#ffffff")
        for shape in rbd.draw(model, heat=True)._scene.shapes
        if shape.lines
    }
    greys = [
        sum(weight * value for weight, value in zip((0.3, 0.59, 0.11), bytes.fromhex(fills[tag][1:]), strict=True))
        for tag in "ABCD"
    ]
    assert all(lighter - darker > 30 for darker, lighter in itertools.pairwise(greys))


@pytest.mark.parametrize("view", ["rbd", "tree"])
def test_tags_appear_as_typed_in_svg_and_its_tooltips(view):
    drawing = rbd.draw(AWKWARD, view=view)
    assert set(AWKWARD_TAGS) <= set(texts(drawing))
    assert set(AWKWARD_TAGS) <= {tooltip.split("\n")[0] for tooltip in texts(drawing, "title")}
    assert any(text.startswith("<i>Top</i> &lt;") for text in texts(drawing))
    assert drawing._repr_svg_() == drawing.svg


def test_tags_appear_as_typed_when_the_dot_file_is_painted():
    import pygraphviz

    svg = pygraphviz.AGraph(string=rbd.draw(AWKWARD).dot).draw(format="svg", prog="dot")
    assert set(AWKWARD_TAGS) <= {element.text for element in ElementTree.fromstring(svg).iter(SVG + "text")}


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
def test_tags_appear_as_typed_in_pdf(tmp_path):
    rbd.draw(AWKWARD, view="tree").save(tmp_path / "d.pdf")
    text = subprocess.run(
        ["pdftotext", "-enc", "UTF-8", tmp_path / "d.pdf", "-"], capture_output=True, encoding="utf-8"
    ).stdout
    assert all(tag in text for tag in AWKWARD_TAGS if tag.isascii())


def test_the_piping_view_names_the_likeliest_failure():
    assert any(
        text.endswith(": 1228, 1320, 1326")
        for text in texts(rbd.draw(rbd.load(MODELS / "burner_pipes.rbd"), view="piping"))
    )
    model = rbd.parse(
        "pipe s -- a: A, B\npipe a -> t: C\npipe a -> t: D\nconnect(s, t)", settings=["pfd=1e-3", "B.pfd=2e-3"]
    )
    assert any(
        text.endswith("block every route, by their own PFDs: B") for text in texts(rbd.draw(model, view="piping"))
    )


def test_each_function_gets_a_file_of_its_own(run, tmp_path):
    assert run("draw", 'F = A\n"../G" = B\n"..\\G" = C', "-o", "d.png").status == 0
    files = sorted(tmp_path.iterdir())
    assert [file.name for file in files] == ["d-.._G-2.png", "d-.._G.png", "d-F.png"]
    assert all(file.read_bytes().startswith(b"\x89PNG") for file in files)


def test_heat_reaches_the_components_of_channels_under_a_cause():
    model = rbd.parse("2oo3(series(A, B), series(C, D), series(E, F), beta = 10%)", settings=["pfd=1e-3"])
    for view in ("rbd", "tree"):
        assert "white" not in {
            shape.fill
            for shape in rbd.draw(model, heat=True, view=view)._scene.shapes
            if shape.kind == "box" and shape.lines
        }


def keys(drawing):
    return {element.get("data-key") for element in ElementTree.fromstring(drawing.render("svg")).iter()} - {None}


def printed(drawing):
    """The SVG's width in mm, and its smallest type in points once it is fitted to 180 mm."""
    root = ElementTree.fromstring(drawing.render("svg"))
    width = float(root.get("width").removesuffix("pt"))
    scale = min(width, 180 / 25.4 * 72) / float(root.get("viewBox").split()[2])
    return width / 72 * 25.4, scale * min(float(text.get("font-size")) for text in root.iter(SVG + "text"))


@pytest.mark.parametrize("parts", [False, True])
def test_each_function_of_the_heater_is_legible_on_a_portrait_page(parts):
    model = rbd.load(MODELS / "heater.rbd")
    for key in model.functions:
        study = Study(model, key)
        for view in ("rbd", "piping") if model.networks(key) else ("rbd",):
            compact = drawing_of(study, view, "exact", parts=parts, width_mm=180, compact=True)
            width, size = printed(compact)
            assert width <= 180.1
            assert size >= 6.5
            assert not any("by exact" in text for text in texts(compact))
            assert parts or printed(drawing_of(study, view, "exact"))[1] >= 6.5


@pytest.mark.parametrize("width_mm", [80, 120, 250])
def test_a_diagram_wraps_to_the_width_that_is_asked_for(width_mm):
    drawing = drawing_of(Study(rbd.parse(vote(30, 30)), None), "rbd", "exact", width_mm=width_mm, compact=True)
    assert 0.75 * width_mm < printed(drawing)[0] <= width_mm + 0.1
    assert drawing._scene.scale * 8.5 >= 6.5
    assert_clean(drawing._scene)


@pytest.mark.parametrize(
    "tag", ["Plant/Unit_12/Heater/XV-1234-Actuator", "a valve on the north side " * 3 + "A", "W" * 70]
)
@pytest.mark.parametrize("view", ["rbd", "tree"])
def test_a_long_tag_wraps_and_loses_nothing(tag, view):
    scene = rbd.draw(rbd.parse(f"Top = 1oo2({quoted(tag)}, B)"), view=view)._scene
    (box,) = (shape for shape in scene.shapes if shape.key == tag)
    assert "".join(box.lines) == tag
    assert box.width < 150
    assert_clean(scene)


def test_a_2oo2_without_a_beta_is_told_from_a_series():
    assert "2oo2" in texts(rbd.draw(rbd.parse("series(2oo2(A, B), C)")))
    assert "Pair · 2oo2" in texts(rbd.draw(rbd.parse("Top = series(Pair, C)\nPair = 2oo2(A, B)")))
    assert texts(rbd.draw(rbd.parse("Top = series(series(A, B), C)"))) == ["Top", "A", "B", "C"]


@pytest.mark.parametrize("view", ["rbd", "tree"])
def test_components_and_votes_carry_their_keys(view):
    assert keys(rbd.draw(AWKWARD, view=view)) == {*AWKWARD_TAGS, "<i>Top</i> &lt;"}
    assert keys(rbd.draw(BURNER, view=view)) == set(Study(BURNER, None).scope.nodes)


def test_an_identifier_stays_text():
    assert ElementTree.fromstring(rbd.draw(BURNER).render("svg", '"><b>')).get("id") == '"><b>'
