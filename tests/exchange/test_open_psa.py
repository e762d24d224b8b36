import csv
import re
import shutil
import subprocess

import pytest

import rbd
from tests.support import AWKWARD_TAGS, DATA, MODELS, close, needs_data, quoted, said

EVENTS = "".join(
    f'<define-basic-event name="{n}"><float value="{p}"/></define-basic-event>'
    for n, p in zip("abcd", (0.1, 0.2, 0.3, 0.4), strict=True)
)
A, B, C, D = (f'<basic-event name="{name}"/>' for name in "abcd")
ONE, HUGE = '<int value="1"/>', '<float value="1e999"/>'
BRIDGE = """default(lambda_du = 5e-6/h, proof_test = 1 y)
PSU: (lambda_du = 1e-7/h, proof_test = 2 y)
Top = 1oo4(series(PSU, A, D), series(PSU, B, E), series(A, C, E), series(B, C, D))
"""
EXPORTS = {
    "hipps": (MODELS / "hipps.rbd").read_text(),
    "bridge": BRIDGE,
    "unlike members": "A: (pfd = 1e-4)\nB, C: (pfd = 4e-3)\nTop = 2oo3(A, B, C, beta = 10%)\nbeta(A, B) = 2%",
    "staggered": "default(lambda_du = 3e-6/h, proof_test = 1 y, testing = staggered)\n"
    "Top = 1oo3(10XV-101, XV.101, xv_101)",
    "residual": """default(lambda_du = 3e-6/h, proof_test = 1 y, proof_coverage = 80%, mission = 3 y)
        default(renewal_time = 1 d)
        Top = 1oo2(A, B, beta = 5%)""",
    "mesh": """default(pfd = 0.02, beta = 3%)
        pipe s -- a: A
        pipe s -- b: B
        pipe a -> b: C
        pipe a -- t: D
        pipe b -- t: E
        Top = connect(s, t)""",
    "awkward tags": f"default(pfd = 1e-3)\nTop = series({', '.join(map(quoted, AWKWARD_TAGS))})",
    "lone": "A: (pfd = 1e-3)\nTop = A",
}


def gate(formula, name="top"):
    return f'<define-gate name="{name}">{formula}</define-gate>'


def event(name, expression):
    return f'<define-basic-event name="{name}">{expression}</define-basic-event>'


@pytest.fixture
def imported(tmp_path):
    def imported(*lines, events=EVENTS, prologue=""):
        path = tmp_path / "tree.xml"
        body = "\n".join(lines)
        path.write_text(
            f'{prologue}<opsa-mef><define-fault-tree name="t">\n{body}\n</define-fault-tree>'
            f"<model-data>{events}</model-data></opsa-mef>"
        )
        return rbd.import_file(path)

    return imported


def probability(made):
    figure = rbd.evaluate(rbd.parse(made.text)).pfd_avg
    assert rbd.evaluate(made.model).pfd_avg == close(figure)
    return figure


def test_atleast_counts_failures_and_moon_counts_successes(imported):
    made = imported(gate(f'<atleast min="3">{A}{B}{C}{D}</atleast>'))
    assert "top = 2oo4(a, b, c, d)" in made.text
    assert probability(made) == close(0.0024 + 0.006 * 0.6 + 0.008 * 0.7 + 0.012 * 0.8 + 0.024 * 0.9)


def test_nested_formulae_and_gates(imported):
    made = imported(gate(f'<or><and>{A}{B}{A}</and><event name="g"/></or>'), gate(C, "g"))
    assert probability(made) == close(1 - 0.98 * 0.7)
    assert said(made.warnings, "Left out", "d")


@pytest.mark.parametrize(("state", "expected"), [("true", 1 - 0.9 * 0.8), ("false", 0.02)])
def test_house_events_are_folded_in(imported, state, expected):
    house = f'<define-house-event name="h"><constant value="{state}"/></define-house-event>'
    assert probability(imported(gate(f'<atleast min="2">{A}{B}<house-event name="h"/></atleast>'), house)) == close(
        expected
    )


def test_parameters_units_and_periodic_tests(imported):
    made = imported(
        gate('<basic-event name="v"/>'),
        '<define-parameter name="rate" unit="fit"><int value="500"/></define-parameter>',
        '<define-parameter name="tau"><mul><int value="2"/><float value="4380"/></mul></define-parameter>',
        event(
            "v",
            '<label>Inlet valve</label><periodic-test><parameter name="rate"/><parameter name="tau"/>'
            '<float value="730"/><system-mission-time/></periodic-test>',
        ),
    )
    assert "v: (lambda_du = 5e-7/h, proof_test = 1 y, test_offset = 1 month)" in made.text
    assert 'note v "Inlet valve"' in made.text


GROUP = """<define-CCF-group name="pumps" model="{}"><members><basic-event name="p"/><basic-event name="q"/></members>
<distribution><float value="0.001"/></distribution><factor level="2"><float value="0.1"/></factor></define-CCF-group>"""
PUMPS = gate('<and><basic-event name="p"/><basic-event name="q"/></and>')


def test_a_beta_factor_group(imported):
    assert probability(imported(PUMPS, GROUP.format("beta-factor"))) == close(1e-4 + 9e-4**2, 1e-3)


def test_names_that_differ_in_case_or_container_stay_apart(imported):
    half = event("a", '<float value="0.5"/>')
    private = f'<define-component name="sub" role="private">{gate(A, "g")}{half}</define-component>'
    made = imported(
        gate(f'<and>{A}<basic-event name="A"/><gate name="t.sub.g"/></and>'),
        event("A", '<float value="0.7"/>'),
        private,
    )
    assert probability(made) == close(0.1 * 0.7 * 0.5)


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ([gate(f"<or>{A}\n<not>{B}</not></or>")], "3:1: Cannot import the gate top: it uses <not>"),
        ([gate(f"<xor>{A}{B}</xor>")], "2:25: .*gate top.*<xor>"),
        ([gate(A), event("w", "<Weibull/>")], "3:.*basic event w.*<Weibull>"),
        (
            [gate(A), event("w", '<exponential><float value="1e-6"/><system-mission-time/></exponential>')],
            "w.*<exponential>",
        ),
        ([gate(A), event("w", '<float value="1.5"/>')], "w.*between 0 and 1"),
        ([gate(A), event("w", '<float value="nan"/>')], "w.*not a number"),
        (
            [gate(A), event("w", f"<periodic-test>{ONE * 3}<add>{HUGE}<system-mission-time/></add></periodic-test>")],
            "w.*not taken at",
        ),
        ([PUMPS, GROUP.format("MGL")], "pumps.*'MGL'"),
        ([gate('<gate name="missing"/>')], "missing: it is not defined"),
        ([gate('<gate name="g"/>'), gate('<or><gate name="top"/></or>', "g")], "contains itself"),
        ([gate(f'<atleast min="3">{A}{B}</atleast>')], "bad min"),
        ([gate(f'<or>{A}<constant value="true"/></or>')], "always fails"),
        ([gate(A), gate(B)], "defined twice"),
        ([gate(A), '<define-substitution name="s"/>'], "<define-substitution> s"),
        (
            [
                gate(A),
                event("w", '<parameter name="p"/>'),
                '<define-parameter name="p"><parameter name="p"/></define-parameter>',
            ],
            "cycle",
        ),
        ([gate("<or>" * 2000 + A + "</or>" * 2000)], "1,000 deep"),
        ([gate(A)[:-3]], "not well-formed"),
    ],
)
def test_what_has_no_counterpart_is_refused_by_name_and_line(imported, lines, words):
    with pytest.raises(rbd.ModelError, match=words):
        imported(*lines)


def test_entities_are_refused_and_a_named_dtd_is_not_read(imported, tmp_path):
    (tmp_path / "other.dtd").write_text("not a DTD")
    for entity in ('"text"', 'SYSTEM "other.dtd"'):
        with pytest.raises(rbd.ModelError, match="entity"):
            imported(gate(A), prologue=f"<!DOCTYPE opsa-mef [<!ENTITY e {entity}>]>")
    assert probability(imported(gate(A), prologue='<!DOCTYPE opsa-mef SYSTEM "other.dtd">')) == close(0.1)


def test_import_never_overwrites_without_force(run, imported, tmp_path):
    imported(gate(A))
    (tmp_path / "m.rbd").write_text("mine")
    assert run("import", "tree.xml", "-o", "m.rbd").status == 2
    assert (tmp_path / "m.rbd").read_text() == "mine"
    assert run("import", "tree.xml", "-o", "m.rbd", "--force").status == 0


def aralia():
    if not DATA.is_dir():
        return []
    with open(DATA / "aralia" / "expected.csv", newline="") as table:
        return [row for row in csv.DictReader(table) if row["minimal_cut_sets"]]


@needs_data
@pytest.mark.parametrize("row", aralia(), ids=lambda row: row["tree"])
def test_the_aralia_trees(row):
    found = rbd.cutsets(rbd.parse(rbd.import_file(DATA / "aralia" / f"{row['tree']}.xml").text), limit=3)
    assert (float(f"{found.pfd_avg:.6g}"), found.count) == (float(row["probability"]), int(row["minimal_cut_sets"]))


@needs_data
def test_the_aralia_tree_with_negation_is_refused():
    with pytest.raises(rbd.ModelError, match=r"das9601.xml:95:1: Cannot import the gate g67: it uses <xor>"):
        rbd.import_file(DATA / "aralia" / "das9601.xml")


@pytest.mark.parametrize("name", EXPORTS)
def test_an_export_reads_back_to_the_same_figure(tmp_path, name):
    model = rbd.parse(EXPORTS[name])
    rbd.export(model, tmp_path / "out.xml")
    assert rbd.evaluate(rbd.import_file(tmp_path / "out.xml").model).pfd_avg == close(rbd.evaluate(model).pfd_avg, 1e-6)


@pytest.mark.skipif(not shutil.which("scram"), reason="scram is not installed")
@pytest.mark.parametrize("name", EXPORTS)
def test_scram_solves_an_export_to_the_same_figure(tmp_path, name):
    model = rbd.parse(EXPORTS[name])
    hours = rbd.export(model, tmp_path / "out.xml")[-1].subjects[0].split()[0]
    options = ["--probability", "true", "--sil", "true", "--time-step", "1", "--mission-time", hours]
    report = subprocess.run(
        ["scram", *options, tmp_path / "out.xml"], capture_output=True, text=True, check=True
    ).stdout
    assert float(re.search(r'PFD-avg="(.*?)"', report)[1]) == close(rbd.evaluate(model).pfd_avg, 1e-3)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ((MODELS / "burner_train.rbd").read_text(), r"beta of 2oo2\(1210 ... 1235\) in Main is over sub-networks"),
        ((MODELS / "staggered_2oo3.rbd").read_text(), "TT-2: its renewal falls between"),
        (
            "default(pfd = 1e-3)\n1oo2(A, B, beta = 5%, testing = staggered)",
            r"beta\(A, B\) is over unlike or staggered",
        ),
        ("V: (lambda_du = 1 FIT, proof_test = 1 y, pst = 1 week, pst_coverage = 50%)\nT = V", "V: its intervals"),
    ],
    ids=["sub-networks", "renewal", "staggered", "weekly"],
)
def test_what_has_no_faithful_form_is_not_exported(tmp_path, text, words):
    with pytest.raises(rbd.NotApplicableError, match=words):
        rbd.export(rbd.parse(text), tmp_path / "out.xml")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("encoding", ["utf-16", "gbk", "shift_jis"])
def test_a_declared_encoding_is_honoured(tmp_path, encoding):
    body = gate('<basic-event name="弁"/>') + event("弁", '<float value="0.5"/>')
    text = f'<?xml version="1.0" encoding="{encoding}"?><opsa-mef><model-data>{body}</model-data></opsa-mef>'
    (tmp_path / "tree.xml").write_bytes(text.encode(encoding))
    assert "top = 弁" in rbd.import_file(tmp_path / "tree.xml").text
