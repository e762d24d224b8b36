"""Tests that hold for every declared statement, so that a new statement cannot be dropped silently by any part."""

import dataclasses
import re

import pytest

import rbd
from rbd.errors import Location, Source
from rbd.language.catalogue import EXAMPLE_MODEL, Resolved, every_statement
from rbd.language.comparison import ByEffect, ByEntries, Entry, NotCompared, Reach
from rbd.language.reader import read_declarations, statement_of
from rbd.language.statements.descriptions import TITLE
from rbd.language.syntax.grammar import grammar_text
from rbd.language.syntax.parser import parse_statements
from rbd.language.syntax.reparsing import lines_before
from rbd.language.syntax.size_check import fewest_components
from rbd.model.declarations import Declarations
from tests.support import ROOT

SHARED_RULES = {"start", "_statement", "call", "arguments", "_argument", "group", "parameter", "names", "_name"}
SHARED_RULES |= {"_phrase", "without_credit"}
FIELDS_OF_NO_STATEMENT = {
    "sources": "It lists the files that were read.",
    "names": "Every statement records the spelling of the tags and blocks that it names.",
    "type_names": "Every statement records the spelling of the types that it names.",
    "junctions": "Every statement records the spelling of the junctions that it names.",
    "problems": "Every reader collects its faults here.",
    "notices": "Every reader collects its warnings here.",
    "doubts": "The reader of tables fills it. rbd.write writes its content as doubt statements.",
    "checks_of_amendments": "The reader of tables fills it, so that the amended functions are checked too.",
    "applied_amendments": "It records each amendment for the report, once the amendment is applied.",
    "settings": "The amendments fill it when they are applied.",
    "retired_types": "The amendments fill it when they are applied.",
    "whole_channels": "The reader of tables fills it, so that an amendment knows the parts of each tag.",
    "type_details": "The reader of tables fills it with texts for the report.",
    "function_details": "The reader of tables fills it with texts for the report.",
    "accounts": "The reader of tables fills it with what became of the cells.",
    "general_names": "The reader of tables fills it. Its findings are written as doubt statements.",
    "tag_details": "The reader of tables fills it with texts for the report.",
}
SILENT_IN_DIFF = {"title", "document", "revision", "note"}
MAY_NAME_ABSENT_TAGS = {
    "common_cause": "A common cause keeps all its members, so that it is not taken for the beta of a vote.",
    "pipe": "A pipe that no function uses is still a part of the piping.",
}

for_each_statement = pytest.mark.parametrize("statement", every_statement(), ids=lambda statement: statement.name)


def texts_of(statement):
    """Return the example model without the statement's example, and with it."""
    example = statement.example
    return [f"{EXAMPLE_MODEL}{example.beside}\n{text}\n" for text in (example.instead_of, example.text)]


@pytest.fixture
def models(statement, tmp_path):
    for name, content in statement.example.files.items():
        (tmp_path / name).write_text(content, encoding="utf-8")
    return [rbd.parse(text, folder=tmp_path) for text in texts_of(statement)]


def content(item):
    """Return what some declarations say, without their places in a file."""
    if dataclasses.is_dataclass(item):
        return {field.name: content(getattr(item, field.name)) for field in dataclasses.fields(item)}
    if isinstance(item, Location):
        return None
    if isinstance(item, dict):
        return {key: content(value) for key, value in item.items()}
    return [content(part) for part in item] if isinstance(item, list | tuple) else item


def stored(model, fields):
    return {name: content(getattr(model.declarations, name)) for name in fields}


def absent_nodes_named(statement, whole, part):
    """Return the nodes of a model that a part of that model lacks, although the part's statement still names them."""
    if statement.name in MAY_NAME_ABSENT_TAGS:
        return []
    stated = repr(stored(part, statement.fills))  # here a Reference reads as its name, and None for its place
    return [key for key in whole.nodes if key not in part.nodes and f"[{key!r}, None]" in stated]


def verdicts(model):
    return {
        verdict.block: (f"{verdict.result.pfd_avg:.9e}", verdict.status, verdict.conditions, verdict.justified)
        for verdict in rbd.verify(model)
    }


def test_every_field_of_the_declarations_belongs_to_a_statement():
    filled = {name for statement in every_statement() for name in statement.fills}
    fields = {field.name for field in dataclasses.fields(Declarations)}
    assert fields - filled == FIELDS_OF_NO_STATEMENT.keys(), "Name each new field in the fills of its statement."
    assert filled <= fields, "Add the field to Declarations."


def test_every_rule_of_the_grammar_belongs_to_a_statement():
    declared = [statement.name for statement in every_statement() if statement.rule]
    declared += [rule.partition(":")[0] for statement in every_statement() for rule in statement.inner_rules]
    rules = re.findall(r"^[?!]?([a-z_]+)[.\d]*:", grammar_text(), re.MULTILINE)
    assert sorted(rules) == sorted([*declared, *SHARED_RULES])


def test_the_statements_of_the_releases_are_found():
    keywords = {statement.keyword for statement in every_statement()}
    assert keywords >= {"default", "type", "beta", "pipe", "require", "justify", "doubt", "components", "workbook"}


def test_diff_is_silent_only_about_the_listed_statements():
    silent = {statement.name for statement in every_statement() if isinstance(statement.comparison, NotCompared)}
    assert silent == SILENT_IN_DIFF


@for_each_statement
def test_the_declaration_is_complete(statement):
    assert bool(statement.rule) != bool(statement.shares_rule)
    assert [other.name for other in every_statement()].count(statement.name) == 1
    for choice in (statement.write, statement.comparison):
        if isinstance(choice, Resolved | ByEffect | NotCompared):
            assert choice.reason


@for_each_statement
def test_the_manual_shows_the_keyword(statement):
    manual = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "docs").glob("*.md"))
    assert not statement.keyword or re.search(rf"(^|`){statement.keyword}[ (]", manual, re.MULTILINE)


@for_each_statement
def test_the_example_is_this_statement_and_fills_its_fields(statement):
    (tree,) = parse_statements(Source("example", "\n\n" + statement.example.text))
    assert (statement_of(tree), lines_before(tree)) == (statement, 2)
    old, new = (content(read_declarations(Source("example", text))) for text in texts_of(statement))
    assert new["problems"] == []
    assert {name for name in new if new[name] != old[name]} - FIELDS_OF_NO_STATEMENT.keys() == set(statement.fills)


@for_each_statement
def test_the_keyword_can_still_be_a_tag(statement):
    word = statement.keyword or "A"
    for text in (f"{word}: (pfd = 0.1)", f"{word} , B: (pfd = 0.1)", f"{word} = B\nB: (pfd = 0.1)"):
        model = rbd.parse(f"{text}\nMain = series(\n{word}\n)")
        assert rbd.evaluate(model).pfd_avg == pytest.approx(0.1)


@for_each_statement
def test_the_size_check_counts_no_more_components_than_there_are(statement, models):
    components = [data for data in models[1].graph.nodes.values() if data["kind"] == "component"]
    assert fewest_components(texts_of(statement)[1]) <= len(components)


@for_each_statement
def test_the_example_survives_write(statement, models):
    old, new = models
    written = rbd.write(new)
    assert written != rbd.write(old), "rbd.write drops the statement."
    again = rbd.parse(written)
    assert (rbd.write(again), verdicts(again)) == (written, verdicts(new))
    if not isinstance(statement.write, Resolved):
        assert statement in map(statement_of, parse_statements(Source("written", written)))
    if not isinstance(statement.comparison, ByEffect):
        assert stored(again, statement.fills) == stored(new, statement.fills), "rbd.write drops a part of it."


@for_each_statement
def test_one_block_can_be_written_alone(statement, models):
    """The text of one block must not hold a statement that names something outside that block."""
    new = models[1]
    for block in ("Trip", "Alarm"):
        alone = rbd.parse(rbd.write(new, block=block))
        assert verdicts(alone)[block] == verdicts(new)[block]
        assert absent_nodes_named(statement, new, alone) == [], "Write it only for the names in writing.used."


@for_each_statement
def test_the_example_survives_from_graph(statement, models):
    new = models[1]
    again = rbd.from_graph(new.graph)
    assert sorted(rbd.write(again).splitlines()) == sorted(rbd.write(new).splitlines())
    assert (verdicts(again), rbd.diff(new, again).changes) == (verdicts(new), ())
    fields = set(statement.fills) - {"tables"}  # a graph holds what the tables said, and does not read them again
    assert stored(again, fields) == stored(new, fields)


@for_each_statement
def test_a_function_can_be_removed_from_the_graph(statement, models):
    """The statements about the removed nodes must go with them."""
    new = models[1]
    for kept in ("Trip", "Alarm"):
        rest = rbd.from_graph(new.graph.subgraph(new.scope(kept).order).copy())
        assert verdicts(rest)[kept] == verdicts(new)[kept]
        assert absent_nodes_named(statement, new, rest) == [], "Give the statement a forget function."


@for_each_statement
def test_the_example_appears_in_diff(statement, models):
    old, new = models
    comparison = statement.comparison
    for found in (rbd.diff(old, new), rbd.diff(new, old)):
        assert bool(found.changes) != isinstance(comparison, NotCompared)
        if isinstance(comparison, ByEntries):
            assert comparison.kind in {change.kind for change in found.changes}
        moved = {block for block, _ in verdicts(old).items() ^ verdicts(new).items()}
        assert moved <= {item.block for item in found}, "The change must reach each function that it moves."


def diff_of_a_new_title(monkeypatch, compare):
    """Compare two models as if the title were a new statement that changes no node, and is compared in this way."""
    title = dataclasses.replace(TITLE, compare=compare)
    for module in ("log", "statements"):
        monkeypatch.setattr(f"rbd.analysis.changes.{module}.every_statement", lambda: (title,))
    return rbd.diff(rbd.parse(EXAMPLE_MODEL), rbd.parse(f'{EXAMPLE_MODEL}title "New"'))


def test_a_statement_that_declares_no_comparison_is_compared_and_reaches_every_function(monkeypatch):
    found = diff_of_a_new_title(monkeypatch, None)
    assert [(change.kind, str(change)) for change in found.changes] == [("title", 'statement added: title "New"')]
    assert [item.block for item in found] == ["Trip", "Alarm"]


@pytest.mark.parametrize(
    ("reach", "blocks"),
    [
        (Reach(functions=("ALARM",)), ["Alarm"]),
        (Reach(holders_of=("pt-1",)), ["Trip"]),
        (Reach(holders_of=("PT-1", "LT-7")), ["Trip", "Alarm"]),
        (Reach(holders_of=("PLC", "LT-7"), at_least=2), ["Alarm"]),
        (Reach(every_function=True, if_justified="betas"), []),
        (Reach(), []),
    ],
)
def test_a_change_reaches_the_functions_that_its_entry_names(monkeypatch, reach, blocks):
    def entries(model):
        return [Entry("title", "The title", model.declarations.title, reach)]

    found = diff_of_a_new_title(monkeypatch, ByEntries("title", entries))
    assert (len(found.changes), [item.block for item in found]) == (1, blocks)
