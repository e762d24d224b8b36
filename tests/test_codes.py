"""Every error, warning and note has a code, and no code in the package reads the text of a message."""

import ast
import importlib
import pickle
import pkgutil
import re
from collections import Counter, defaultdict

import pytest

import rbd
from rbd import codes
from rbd.codes.code import Code
from rbd.model.conditions import CONDITIONS
from tests.support import ROOT

NEED_A_CODE = {
    "Problem",
    "ModelError.at",
    "UsageError",
    "ArgumentError",
    "NotApplicableError",
    "LimitError",
    "DiagramLimitError",
    "ConflictError",
}
DECLARED = [
    (name, item)
    for module in pkgutil.iter_modules(codes.__path__)
    for name, item in vars(importlib.import_module(f"rbd.codes.{module.name}")).items()
    if isinstance(item, Code)
]


@pytest.fixture(scope="module")
def nodes():
    """Every node of the source with its place, by the class of the node."""
    found = defaultdict(list)
    for path in sorted((ROOT / "rbd").rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call | ast.Attribute | ast.Compare | ast.alias):
                found[type(node)].append((f"{path.name}:{node.lineno}", node))
    return found


def test_every_error_is_made_with_a_code(nodes):
    calls = [(place, call) for place, call in nodes[ast.Call] if ast.unparse(call.func) in NEED_A_CODE]
    assert len(calls) > 200
    assert [place for place, call in calls if "code" not in [keyword.arg for keyword in call.keywords]] == []


def test_the_names_of_codes_are_unique_and_are_not_those_of_conditions():
    names = Counter([*(code.name for _, code in DECLARED), *CONDITIONS])
    assert [name for name, count in names.items() if count > 1 or not re.fullmatch(r"[a-z][a-z0-9_]*", name)] == []


def test_every_code_of_the_catalogue_is_used(nodes):
    used = {node.attr for _, node in nodes[ast.Attribute]} | {node.name for _, node in nodes[ast.alias]}
    assert [name for name, _ in DECLARED if name not in used] == []


def test_a_guard_is_a_known_condition():
    assert {code.condition for _, code in DECLARED} - {""} <= set(CONDITIONS)


def test_no_code_searches_the_text_of_a_message(nodes):
    """It looks for the usual forms: ``"..." in problem.message``, ``notice.startswith(...)`` and their like."""
    text_of_message = re.compile(
        r".*\.(message|explanation)|(notice|warning)(\.text)?|str\((error|problem)\)|error\.reason"
    )
    searched = [
        (place, node.value) for place, node in nodes[ast.Attribute] if node.attr in ("startswith", "endswith", "find")
    ]
    searched += [
        (place, node.comparators[0])
        for place, node in nodes[ast.Compare]
        if isinstance(node.ops[0], ast.In | ast.NotIn)
    ]
    searched += [
        (place, call.args[-1])
        for place, call in nodes[ast.Call]
        if call.args and getattr(call.func, "attr", "") in ("search", "match", "fullmatch")
    ]
    assert [place for place, node in searched if text_of_message.fullmatch(ast.unparse(node))] == []


def test_a_warning_is_a_text_that_keeps_its_code():
    (warning,) = rbd.parse("Trip = 1oo2(A, B)", settings=["pfd=1e-3"]).warnings
    copy = pickle.loads(pickle.dumps(warning))
    assert isinstance(copy, str)
    assert (copy, copy.code, copy.subjects, copy.may_be_too_good) == (warning, "no_common_cause", ("Trip",), True)


def test_a_problem_has_a_code_and_still_unpacks_as_a_pair():
    with pytest.raises(rbd.ModelError) as raised:
        rbd.parse("A: Valve\nTrip = series(A)")
    (problem,) = pickle.loads(pickle.dumps(raised.value)).problems
    message, location = problem
    assert (problem.code, problem.subjects, location.line) == ("unknown_type", ("Valve",), 1)
    assert "Valve" in message
