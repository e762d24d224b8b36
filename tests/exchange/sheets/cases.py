"""Reads and checks the cases of this folder. Each case is one rule of the reader, on a workbook of a few cells.

An empty line ends a case, and a semicolon parts the items of a line.
The first line states the rule. Each further line is a sheet, or starts with a key:

    Tag|SC//P1|3   A sheet, with // between its rows and bars between its cells. The sheets are named 1, 2 and so on.
                   A line that starts with // continues the sheet.
                   In a cell, ~ strikes the text through, = stores a number, and ¶ starts a new line.
    text:          Statements of the model's own text. With `components` among the keys, sheet 1 is an instrument list.
    twin:          The same model as a text. The logic, the pipes and the requirements must be equal. So must the
                   values of the components if the twin states any, and their kinds and roles if it states those.
    both:          Statements of both the text and the twin. The default proof test is yearly, unless the twin
                   states another default.
    roles:         The sensors | the logic solvers | the final elements. No other component may have a role.
    says:          All the warnings of the reader. An open point is its code, its cells, and after > the functions that
                   it reaches. Any other warning is its code, and perhaps its subjects in brackets.
    refused:       All the errors, each as its code and its cell. A missing parameter does not count.
"""

import re
from collections import defaultdict
from unittest.mock import patch

import pytest

import rbd
from rbd.codes import tables as codes
from rbd.codes.code import Code
from rbd.errors import ModelError
from rbd.exchange.tables import assembling, register
from rbd.exchange.tables.formats.grid import Budget, TableBuilder
from rbd.exchange.tables.formats.texts import typed_cell
from rbd.exchange.tables.ledger import Ledger, cell_name
from rbd.model.parameters import HOURS_PER_YEAR, ROLES

OF_THE_READER = {code.name for code in vars(codes).values() if isinstance(code, Code)}


def cases(text):
    """Give a test each case of a text, as its argument ``case``."""
    parameters = []
    for block in text.strip().split("\n\n"):
        rule, *lines = (line.strip() for line in block.split("\n"))
        case = defaultdict(list)
        for line in lines:
            if keyed := re.fullmatch(r"(text|twin|both|roles|says|refused|components): ?(.*)", line):
                case[keyed[1]].append(keyed[2])
            elif line.startswith("//"):
                case["sheets"][-1] += line
            else:
                case["sheets"].append(line)
        assert case.keys() & {"twin", "both", "refused"}, rule
        parameters.append(pytest.param(dict(case), id=rule))
    return pytest.mark.parametrize("case", parameters)


def _cell(text):
    typed = typed_cell(text.lstrip("~=").replace("¶", "\n"))
    return typed._replace(struck=text.startswith("~"), stored=text.startswith("="))


def _table(name, text):
    builder = TableBuilder(name, Budget("plant.xlsx"))
    for number, row in enumerate(text.split("//"), start=1):
        builder.add(number, {column: _cell(cell) for column, cell in enumerate(row.split("|"), start=1) if cell})
    return builder.table("")


def load(*sheets, text="", is_list=False):
    """Load a workbook whose sheets are in memory, which is much quicker than a file."""
    tables = [_table(str(number), sheet) for number, sheet in enumerate(sheets, start=1)]
    with patch.object(register, "read_tables", lambda *_: (tables, [])):
        return rbd.parse(f'{"components" if is_list else "workbook"} "plant.xlsx"\n{text}')


def _numbers(values, without=()):
    return {name: value.word or f"{value.number:.9g}" for name, value in sorted(values.items()) if name not in without}


def _terms(model, key):
    """Return the terms that are in series under a node. The names of blocks and the order of terms do not count."""
    node = model.nodes[key]
    if not node.children:
        return [key]
    terms = [_terms(model, child) for child in node.children]
    if node.series:
        return sorted({term for own in terms for term in own})
    return [f"{node.voting}({', '.join(sorted(map(' + '.join, terms)))}; {_numbers(node.values)})"]


def _logic(model):
    return {
        "functions": {name: _terms(model, name) for name in model.functions},
        "pipes": [str(pipe) for pipe in model.declarations.pipes],
        "requirements": {name: _numbers(item.values) for name, item in model.requirements.items()},
        "results": {name: _numbers(values) for name, values in model.stated_results.items()},
    }


def _warnings(model, ledger, expected):
    cells, reached = defaultdict(set), defaultdict(set)
    for entry in ledger.entries:
        cells[entry.message.code.name].update(f"{entry.source.sheet}!{cell_name(cell)}" for cell in entry.cells)
    for finding in model.findings:
        reached[finding.code.name].update(
            name for name in model.functions if not set(finding.tags).isdisjoint(model.scope(name).order)
        )
    for code in {notice.code for notice in model.warnings} & OF_THE_READER:
        subjects = [subject for notice in model.warnings if notice.code == code for subject in notice.subjects]
        if code in cells:
            yield " ".join([code, *sorted(cells[code]), *([">", *sorted(reached[code])] if reached[code] else [])])
        else:
            yield f"{code} ({', '.join(subjects)})" if any(f"{code} (" in item for item in expected) else code


def _error(problem):
    place = problem.location
    if place is None or place.source.sheet is None:
        return problem.code
    return f"{problem.code} {place.source.sheet}!{cell_name((place.line, place.column - 1))}"


def _listed(case, key):
    return sorted(item for line in case.get(key, ()) for item in line.split("; "))


def _statements(case, key):
    has_interval = re.search(r"default\([^)]*proof_test", " ".join(case.get("twin", ())))
    yearly = [] if has_interval or "refused" in case else ["default(proof_test = 1 y)"]
    return "\n".join([*case.get(key, ()), *case.get("both", ()), *yearly]).replace("; ", "\n")


def check(case):
    def read():
        return load(*case["sheets"], text=_statements(case, "text"), is_list="components" in case)

    if "refused" in case:
        with patch.object(assembling, "_join_alike", list), pytest.raises(ModelError) as raised:
            read()
        assert sorted(_error(item) for item in raised.value.problems if item.code != "missing_parameter") == _listed(
            case, "refused"
        )
        return
    ledgers = []
    with patch.object(register, "Ledger", lambda: ledgers.append(Ledger()) or ledgers[-1]):
        model = read()
    twin = rbd.parse(_statements(case, "twin"))
    assert _logic(model) == _logic(twin)
    values = [value for component in twin.components for value in component.values.values()]
    if stated := {item.parameter for item in values if item.owner or item.number != HOURS_PER_YEAR}:
        without = {"role", "kind"} - stated
        ours, theirs = ({item.key: _numbers(item.values, without) for item in one.components} for one in (model, twin))
        assert ours == theirs
    for line in case.get("roles", ()):
        roles = {tag: role for role, tags in zip(ROLES, line.split("|"), strict=True) for tag in tags.split(",")}
        expected = {tag.strip(): role for tag, role in roles.items() if tag.strip()}
        assert {item.key: item.word("role") for item in model.components if item.word("role")} == expected
    assert sorted(_warnings(model, ledgers[-1], _listed(case, "says"))) == _listed(case, "says")
