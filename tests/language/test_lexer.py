"""The quick scanner must give what Lark's own lexer gives."""

import unicodedata

import pytest
from lark import Token

from rbd.language.catalogue import EXAMPLE_MODEL, every_statement
from rbd.language.syntax.parser import _keywords_in, _parse, _parser
from rbd.model.names import fold
from tests.support import MODELS, ROOT

FILES = [*sorted(MODELS.glob("*.rbd")), *sorted((ROOT / "tests" / "compatibility").glob("*/*.rbd"))]


def places(tree):
    tokens = tree.scan_values(lambda value: isinstance(value, Token))
    return [(token.type, token.value, token.line, token.column) for token in tokens]


@pytest.mark.parametrize("path", FILES, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_the_same_tree_and_places(path, monkeypatch):
    text = path.read_text(encoding="utf-8") + "\n"
    expected = _parser().parse(text)
    monkeypatch.setattr(_parser(), "parse", None)  # so that it cannot fall back
    found = _parse(text)
    assert (found, places(found)) == (expected, places(expected))


def test_a_parser_of_one_statement_reads_it_as_the_whole_parser_does():
    for statement in every_statement():
        text = f"{EXAMPLE_MODEL}{statement.example.beside}\n{statement.example.text}\n"
        assert _parser(_keywords_in(text)).parse(text) == _parser().parse(text), statement.name


def test_each_wide_character_compares_as_its_plain_character():
    wide = "".join(map(chr, range(ord("！"), ord("～") + 1)))
    assert fold(wide) == fold(unicodedata.normalize("NFKC", wide))
