"""The tags in one cell: their short forms, their ranges, and the logic that words, signs and votes give them."""

import pytest
from lark import Tree

from rbd.errors import Location, ModelError, Source
from rbd.exchange.tables.cells import logic
from rbd.exchange.tables.cells.phrases import find_tags, pieces_of
from rbd.exchange.tables.cells.ranges import count_tags_in_ranges, range_in
from rbd.exchange.tables.cells.tag_logic import (
    AND_BESIDE_OR,
    AND_UNDER_VOTE,
    OR_UNDER_VOTE,
    ORDER_OF_GROUPS,
    read_logic,
    tags_named_in,
)
from rbd.exchange.tables.cells.tags import listed_tags, looks_like_tag, written_tags
from rbd.exchange.tables.cells.votes import read_voting

DECLARED = {
    "trip",
    "b",
    "f&g",
    "f&g panel",
    "a+b",
    "a+b+c+d",
    "stop pump 1",
    "a+b+c+d+e",
    "k-4..1",
    "k-4 to 1",
    "no.",
    "p-1/2",
    "fan (1oo2)",
}
PLACE = Location(Source("plant.xlsx", sheet="Functions"), 7, 3)


def written(term):
    return term if isinstance(term, str) else f"{term.head}({'|'.join(map(written, term.children))})"


def reading(text, voting=""):
    """The logic of a cell, followed by its unread words and its cautions. A refused cell gives its error's code."""
    try:
        found = read_logic(text, DECLARED, read_voting(voting))
    except ModelError as error:
        return [problem.code for problem in error.problems]
    items = "|".join(map(written, found.items))
    return [f"{found.voting}({items})" if found.voting else items, *found.unread, *found.cautions]


PHRASES = {
    "a declared name keeps its signs": ("F&G, XV-1", "F&G|XV-1"),
    "the longest declared name wins": ("XV-1, F&G panel", "XV-1|F&G panel"),
    "a declared name may have three signs": ("A+B+C+D, XV-1", "A+B+C+D|XV-1"),
    "a declared name with four signs is cut in a list": ("A+B+C+D+E, X1", "A+B+C+D|E|X1"),
    "a declared name that fills the cell is never cut": ("A+B+C+D+E", "A+B+C+D+E"),
    "a declared name keeps what looks like a vote": ("Fan (1oo2)", "Fan (1oo2)"),
    "a declared name keeps its slash": ("Close P-1/2", "P-1/2"),
    "a declared name keeps its full stop": ("Stop No. now", "No.", "now"),
    "a declared name keeps its action": ("X1, Stop pump 1", "X1|Stop pump 1"),
    "a declared name is no short form": ("PT-1A, B", "PT-1A|B"),
    "a declared name after an action is no short form": ("PT-1A, close B", "PT-1A|B"),
    "a declared name is no action": ("Trip XV-1", "Trip|XV-1"),
    "a declared name before brackets is no action": ("Trip (XV-1)", "Trip", "XV-1"),
    "a declared name is no faulty range": ("Close K-4..1 now", "K-4..1", "now"),
    "a declared name with spaces is no faulty range": ("Close K-4 to 1", "K-4 to 1"),
    "a short form follows the last tag": ("XV-1, PT-1A, C", "XV-1|PT-1A|PT-1C"),
    "a short form may follow an action": ("Close XV-11, stop 12", "XV-11|XV-12"),
    "an action before brackets is dropped": ("Close (XV-1 + XV-2)", "XV-1|XV-2"),
    "a name that starts with an action keeps its brackets as a remark": ("Trip valve (new)", "Trip", "valve", "new"),
    "words before brackets are a name": ("Stop valve (new)", "Stop valve", "new"),
    "an action alone is a name": ("XV-1, Close", "XV-1|Close"),
    "a letter after an action is a name": ("Close A", "A"),
    "two letters after an action are a name": ("Close AA", "AA"),
    "an action and a word are one name": ("Stop fan", "Stop fan"),
    "a word with a full stop is a name": ("Fans., XV-1", "Fans.|XV-1"),
    "a full stop is no part of a tag": ("XV-1.", "XV-1"),
    "a word with a slash needs no digit": ("Fan-A/C", "Fan-A|Fan-C"),
    "a mark after a name stays in the name": ("Fans*", "Fans*"),
    "a mark follows the other unread words": ("XV-1 later?", "XV-1", "later?"),
    "a figure among words is no tag": ("XV-1 at SIL2", "XV-1", "at SIL2"),
    "a vote among words is no tag": ("XV-1 as 2v3 soon", "XV-1", "as 2v3 soon"),
    "a short form among words is no tag": ("XV-1 near 2Q", "XV-1", "near 2Q"),
    "a tag among words may start with a digit": ("see 10-XV-1", "10-XV-1", "see"),
    "a dash between unlike tags is no range": ("XV-1 - PT-3", "XV-1|PT-3", "-"),
    "a verb after 'to' ends no range": ("XV-1 to vent", "XV-1", "to vent"),
    "an unlike tag after 'to' ends no range": ("PT-1 to XV-3", "PT-1|XV-3", "to"),
    "an unlike tag with a leading number ends no range": ("10-PT-1 to 10-XV-3", "10-PT-1|10-XV-3", "to"),
    "a word before 'to' starts no range": ("XV-1 up to 5", "XV-1", "up to 5"),
    "a range may stand among words": ("all of XV-1 to 3 now.", "XV-1|XV-2|XV-3", "all of now."),
    "a range may end a sentence": ("see XV-1 to 2.", "XV-1|XV-2", "see"),
    "a range of undeclared names with spaces is one name": ("GD 1 to 3", "GD 1 to 3"),
    "words after brackets are unread": ("(XV-1 + XV-2) later", "XV-1|XV-2", "later"),
    "a tag after brackets is read": ("(XV-1 + XV-2) XV-3", "XV-1|XV-2|XV-3"),
    "a tag in brackets after a tag is a remark": ("XV-1 (was XV-9)", "XV-1", "was XV-9"),
    "a tag in brackets after a comma is read": ("XV-1, (XV-9)", "XV-1|XV-9"),
    "brackets with a sign and no tag are unread": ("XV-1, (+)", "XV-1", "+"),
    "a sign that opens the cell is unread": ("or XV-1", "XV-1", "or"),
    "a sign that opens the cell joins nothing": ("or XV-1, XV-2", "XV-1|XV-2", "or"),
    "a comma that joins nothing says nothing": (", XV-1,", "XV-1"),
    "a comma before 'or' adds nothing": ("XV-1, or XV-2", "1oo2(XV-1|XV-2)"),
    "a new line after 'or' adds nothing": ("XV-1 or\nXV-2", "1oo2(XV-1|XV-2)"),
    "three alternatives are one vote": ("XV-1 or XV-2 or XV-3", "1oo3(XV-1|XV-2|XV-3)"),
    "'or' binds before 'and'": ("X1 or X2 and X3", "1oo2(X1|X2)|X3", AND_BESIDE_OR),
    "a caution is given once": ("X1/2 or X3 and X4", "1oo2(series(X1|X2)|X3)|X4", AND_BESIDE_OR),
    "a vote before its tags is a remark": ("X1, (1oo2) X2/3", "X1|X2|X3", "1oo2"),
    "a vote with words is a remark": ("X1/2 (1oo2 later), X3", "X1|X2|X3", "1oo2 later"),
    "a vote with groups is a remark": ("X1/2 (2 x 1oo2), X3", "X1|X2|X3", "2 x 1oo2"),
    "a 1oo1 leaves its tag as it is": ("X1 (1oo1), X2/3 (1oo2)", "X1|1oo2(X2|X3)"),
    "a vote may open the cell": ("1oo2: X1, X2", "1oo2(X1|X2)"),
    "a vote may end the cell": ("X1, X2 1oo2", "1oo2(X1|X2)"),
    "the words beside the last vote are unread": ("X1, X2 (1oo2 in the winter)", "1oo2(X1|X2)", "in the winter"),
    "twenty brackets may nest": ("(" * 20 + "X1" + ")" * 20, "X1"),
    "more brackets may not nest": ("(" * 21 + "X1" + ")" * 21, "bad_expression"),
    "a bracket must open": ("X1) or X2", "bad_expression"),
    "a vote needs its number of tags": ("X1/2 (2oo3), X3/4 (1oo2)", "bad_expression"),
    "a range counts upwards": ("XV-4 to XV-1", "bad_range"),
    "a range of two-digit numbers counts upwards": ("XV-24 to 21", "bad_range"),
    "a range of letters counts upwards": ("PT-1C to A", "bad_range"),
    "a range changes either the number or the letter": ("PT-1A to 2C", "bad_range"),
    "a faulty range may open a long cell": ("XV-4 to 1" + " now" * 30, "bad_range"),
    "dots always mean a range": ("XV-1..pump", "bad_range"),
    "a faulty range may stand among words": ("all of XV-4 to 1 now", "bad_range"),
    "a range with a dash has a limit": ("XV-1 - XV-1001", "range_too_long"),
    "a range with spaces has a limit": ("GD 1 to 1001", "range_too_long"),
}


@pytest.mark.parametrize("rule", PHRASES)
def test_a_cell_without_a_voting(rule):
    text, *expected = PHRASES[rule]
    assert reading(text) == expected


UNDER_A_VOTING = {
    "an empty cell keeps the vote": (",", "2 x 1oo2", "1oo2()"),
    "a 1oo1 needs every tag": ("X1 + X2", "1oo1", "1oo1(X1|X2)"),
    "a 1oo1 keeps the votes of the cell": ("X1/2 (1oo2), X3/4 (2oo2)", "1oo1", "1oo1(1oo2(X1|X2)|2oo2(X3|X4))"),
    "the last 'and' of a list is a comma": ("X1, X2 and X3", "1oo3", "1oo3(X1|X2|X3)"),
    "the last 'and' of a longer list is a comma": ("X1, X2, X3 and X4", "1oo4", "1oo4(X1|X2|X3|X4)"),
    "the last '+' of a list is no comma": ("X1, X2 + X3", "1oo2", "1oo2(X1|series(X2|X3))"),
    "an 'and' after a '+' is no comma": ("X1 + X2 and X3", "1oo2", "1oo2(series(X1|X2|X3))"),
    "one tag waits for later rows": ("X1", "1oo2", "1oo2(X1)"),
    "two 'and' make two channels": ("X1 and X2, X3 and X4", "1oo2", "1oo2(series(X1|X2)|series(X3|X4))"),
    "brackets make a channel": ("(X1, X2), X3", "1oo2", "1oo2(series(X1|X2)|X3)"),
    "'or' agrees with a 1oo2": ("X1 or X2", "1oo2", "1oo2(X1|X2)"),
    "'or' loses to a 2oo3": ("X1 or X2 or X3", "2oo3", "2oo3(X1|X2|X3)", OR_UNDER_VOTE),
    "'or' in a list agrees with a 1oo3": ("X1, X2 or X3", "1oo3", "1oo3(X1|X2|X3)"),
    "'or' in a list loses to a 2oo3": ("X1, X2 or X3", "2oo3", "2oo3(X1|X2|X3)", OR_UNDER_VOTE),
    "'and' agrees with a 2oo2": ("X1 and X2", "2oo2", "2oo2(X1|X2)"),
    "'+' loses to a 2oo3": ("X1 + X2 + X3", "2oo3", "2oo3(X1|X2|X3)", AND_UNDER_VOTE),
    "'and' over an 'or' agrees with a 2oo2": ("(X1 or X2) and X3", "2oo2", "2oo2(1oo2(X1|X2)|X3)"),
    "'and' over an 'or' is no 1oo2": ("(X1 or X2) and X3", "1oo2", "conflicting_votes"),
    "'and' over an 'or' is no 3oo3": ("(X1 or X2) and X3", "3oo3", "conflicting_votes"),
    "two votes may be the channels": ("X1/2 (2oo2), X3/4 (2oo2)", "1oo2", "1oo2(2oo2(X1|X2)|2oo2(X3|X4))"),
    "the votes of the cell are never dropped": ("X1/2 (2oo2), X3/4 (2oo2)", "1oo4", "conflicting_votes"),
    "later rows may give the other tags": ("X1 + X2", "2oo3", "2oo3(X1|X2)", AND_UNDER_VOTE),
    "brackets stay one channel of a longer list": ("(X1 + X2)", "2oo3", "2oo3(series(X1|X2))"),
    "too many tags stay as they are written": ("X1 + X2 + X3", "1oo2", "1oo2(series(X1|X2|X3))"),
    "the cell may repeat the vote": ("X1/2 (1oo2 if hot)", "1oo2 new", "1oo2(X1|X2)", "new if hot"),
    "the cell may repeat the vote of each group": ("X1/2, Y1/2 (1oo2)", "2 x 1oo2", "1oo2(X1|X2)|1oo2(Y1|Y2)"),
    "the cell may repeat the groups": ("X1/2, Y1/2 (2 x 1oo2)", "2 x 1oo2", "1oo2(X1|X2)|1oo2(Y1|Y2)"),
    "the cell may not give other groups": ("X1/2, Y1/2 (2 x 1oo2)", "1oo2", "conflicting_votes"),
    "brackets show the groups": ("(P1, Q2), (R3, S4)", "2 x 1oo2", "1oo2(P1|Q2)|1oo2(R3|S4)"),
    "phrases show the groups": ("X9/10, X11/12", "2 x 1oo2", "1oo2(X9|X10)|1oo2(X11|X12)"),
    "stems show the groups": ("X1A, X1C, X2A, X2C", "2 x 1oo2", "1oo2(X1A|X1C)|1oo2(X2A|X2C)"),
    "'and' may join the groups": ("X1/2 and Y1/2", "2 x 1oo2", "1oo2(X1|X2)|1oo2(Y1|Y2)"),
    "mixed stems show no groups": ("X1A, X2A, X1C, X2C", "2 x 1oo2", "1oo2(X1A|X2A)|1oo2(X1C|X2C)", ORDER_OF_GROUPS),
    "each group needs one stem": ("X1A, X1C, X1D, X2C", "2 x 1oo2", "1oo2(X1A|X1C)|1oo2(X1D|X2C)", ORDER_OF_GROUPS),
    "channels of several tags have no stem": (
        "X1, X2, P1 + P2, Q1 + Q2",
        "2 x 1oo2",
        "1oo2(X1|X2)|1oo2(series(P1|P2)|series(Q1|Q2))",
        ORDER_OF_GROUPS,
    ),
    "the order does not matter if all must act": ("X1 to 4", "2 x 2oo2", "2oo2(X1|X2)|2oo2(X3|X4)"),
    "'or' loses to the groups": ("X1/2 or Y1/2", "2 x 1oo2", "1oo2(X1|X2)|1oo2(Y1|Y2)", AND_BESIDE_OR, OR_UNDER_VOTE),
    "'+' in a group loses to its vote": ("X1 + X2, Y1 + Y2", "2 x 1oo2", "1oo2(X1|X2)|1oo2(Y1|Y2)", AND_UNDER_VOTE),
    "'+' in a group agrees with a 2oo2": ("X1 + X2, Y1 + Y2", "2 x 2oo2", "2oo2(X1|X2)|2oo2(Y1|Y2)"),
    "each group may repeat its vote": ("X1/2 (1oo2), Y1/2 (1oo2)", "2 x 1oo2", "1oo2(X1|X2)|1oo2(Y1|Y2)"),
    "a group may not have another vote": ("X1/2 (1oo2), Y1/2 (2oo2)", "2 x 1oo2", "conflicting_votes"),
    "a channel of a group may have a vote": (
        "X1/2 (2oo2), X3 (1oo1), Y1/2",
        "2 x 2oo2",
        "2oo2(2oo2(X1|X2)|X3)|2oo2(Y1|Y2)",
    ),
    "groups of one are a series": ("X1, X2, X3", "1oo1 per bearing", "X1|X2|X3"),
    "the tags may fill one group": ("X1/2", "1oo2 per bearing", "1oo2(X1|X2)"),
    "the tags must fill one group": ("X1", "1oo2 per bearing", "bad_groups"),
    "the tags must fill every group": ("X1/2/3", "1oo2 per bearing", "bad_groups"),
}


@pytest.mark.parametrize("rule", UNDER_A_VOTING)
def test_a_cell_under_a_voting(rule):
    text, voting, *expected = UNDER_A_VOTING[rule]
    assert reading(text, voting) == expected


@pytest.mark.parametrize(
    ("text", "tags", "names"),
    [("XV-1", ("XV-1",), ()), ("F&G panel, Main fan", ("F&G panel", "Main fan"), ("Main fan",))],
)
def test_a_cell_lists_its_tags_and_its_undeclared_names(text, tags, names):
    found = read_logic(text, DECLARED)
    assert (found.tags, found.names) == (tags, names)


def test_a_declared_name_neither_starts_nor_ends_with_a_blank_piece():
    pieces = pieces_of("(x) (y) , +z", {"(x)", "+z", "y)"})
    assert [piece.text for piece in pieces] == ["(", "x", ")", "(", "y)", ",", "+", "z"]


def test_a_range_among_words_needs_every_tag_to_be_likely():
    assert find_tags("K 1 to 3", {"k 1"}) == (["K 1"], "to 3")


@pytest.mark.parametrize(("count", "is_found"), [(6, True), (7, False)])
def test_a_declared_name_among_other_words_may_have_six_words(count, is_found):
    name = " ".join(["big"] * count)
    assert find_tags(f"the {name}", {name}).tags == [name] * is_found


@pytest.mark.parametrize(
    ("text", "tags"),
    [
        ("see PT-1A, C", ["PT-1A", "PT-1C"]),
        ("see PT-1A, B", ["B", "PT-1A"]),
        ("PT-1A, later, C", ["PT-1A"]),
        ("XV-1 near PT-1A, C", ["XV-1", "PT-1A", "PT-1C"]),
        ('needs "UPS-1"!', ["UPS-1"]),
        ("Fan (1oo2)", ["Fan (1oo2)"]),
        ("see X-4..2", []),
        ("see " + "X" * 99 + "1", ["X" * 99 + "1"]),
        ("see " + "X" * 100 + "1", []),
    ],
    ids=lambda value: str(value)[:30],
)
def test_the_tags_that_a_remark_names(text, tags):
    assert tags_named_in(text, DECLARED) == tags


@pytest.mark.parametrize(
    ("text", "as_written", "tags"),
    [
        ("", [], []),
        ("F&G  panel", ["F&G panel"], ["F&G panel"]),
        ("PT-1A, B", ["PT-1A", "B"], ["PT-1A", "B"]),
        ("P-1/2; P-3/4", ["P-1/2", "P-3/4"], ["P-1/2", "P-3", "P-4"]),
        ("X-1, PT-9A/10A, C", ["X-1", "PT-9A/10A", "PT-10C"], ["X-1", "PT-9A", "PT-10A", "PT-10C"]),
        ("X-11 en 13 tot en met 14", ["X-11", "X-13 t/m 14"], ["X-11", "X-13", "X-14"]),
        ("X-1..1001", ["X-1..1001"], ["X-1..1001"]),
    ],
)
def test_the_tags_of_a_list(text, as_written, tags):
    assert (written_tags(text, DECLARED), listed_tags(text, DECLARED)) == (as_written, tags)


def test_a_tag_is_one_word_with_letters_and_digits():
    assert [text for text in ("XV-1", "XV 1", "XV", "101") if looks_like_tag(text)] == ["XV-1"]


@pytest.mark.parametrize(
    ("text", "tags"),
    [
        ("X-09A..10A", ["X-09A", "X-10A"]),
        ("X-9..x-10", ["X-9", "X-10"]),
        ("X-1a..B", ["X-1a", "X-1b"]),
        ("X-1A..b", ["X-1A", "X-1B"]),
        ("X-1..1", None),
        ("X-1..2..3", None),
        ("X-1..Y-2", None),
        ("X-1A..X-2B", None),
        ("X-A..pump", None),
        ("X/1..2", None),
        ("1-1..2", None),
        ("Bay 1..2", None),
        (f"X{10**17}..1", [f"X{10**17}", f"X{10**17 + 1}"]),
        (f"X{10**18}..1", None),
        (f"X{1:019}..X2", None),
        (f"X1..X{10**18}", None),
        ("X" * 99 + "1..2", ["X" * 99 + "1", "X" * 99 + "2"]),
        ("X" * 99 + "1.." + "X" * 99 + "2", None),
        ("X" * 97 + "9.." + "X" * 97 + "10", ["X" * 97 + "9", "X" * 97 + "10"]),
        ("X" * 97 + "9..." + "X" * 97 + "10", None),
        ("X" * 90 + "1.." + "0" * 100 + "2", None),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_a_range_joins_like_tags_and_counts_upwards(text, tags):
    found = range_in(text)
    assert (found and found.tags()) == tags


def test_a_range_may_hold_a_thousand_tags():
    assert (range_in("X1..1000").is_too_long, range_in("X1..1001").is_too_long) == (False, True)


@pytest.mark.parametrize(
    ("cells", "count"),
    [
        (["GD-701 to 706", "XV-21..4"], 6 + 4),
        (["A1-GD-5 to 9" + " now" * 30], 5),
        (["X-1..1"], 1),
        (["X-1..1000"], 1000),
        (["X-1..1001", "X-5..2", "0 to 600 bar"], 0),
        (["A-7, 10-GD-1 to 10-GD-40"], 40),
        (["GD-1 tot en met GD 30 near 90"], 30),
        (["see " * 30 + "GD-1 to 9"], 9),
    ],
)
def test_the_tags_in_ranges_are_counted_without_writing_them_out(cells, count):
    assert count_tags_in_ranges(cells) == count


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("X1/2 (1 von 2)", ("X1/2", "1oo2")),
        ("X1 (2 bar)", ("X1 (2 bar)", "")),
        ("X" * 994 + " 1oo2", ("X" * 994, "1oo2")),
        ("X" * 995 + " 1oo2", ("X" * 995 + " 1oo2", "")),
        ("X1 1oo2 X2 1oo2", ("X1 X2 1oo2", "1oo2")),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_the_vote_is_split_off_the_tags(text, expected):
    assert logic.split_off_voting(text) == expected


def words_of(items):
    tokens = list(Tree("cell", items).scan_values(lambda _: True))
    assert {(token.line, token.column) for token in tokens} == {(7, 3)}
    return " ".join(tokens)


def expression(text):
    return logic.expression_items(
        text, PLACE, lambda name, is_quoted: [name] if is_quoted else [name + "1", name + "2"]
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('A, 2oo3("B", C, beta = 5%)', "A1 A2 2oo3 B C1 C2 beta 5%"),
        ("isolate(fuel, firebox), A", "isolate fuel firebox A1 A2"),
    ],
)
def test_only_the_tags_of_an_expression_are_replaced(text, words):
    assert logic.is_expression(text)
    assert words_of(expression(text)) == words


@pytest.mark.parametrize("text", ["1oo2(A, B", "A); series(B", "A) = 1oo2(B, C"])
def test_an_expression_whose_brackets_do_not_pair_up_is_refused_at_its_cell(text):
    with pytest.raises(ModelError) as caught:
        expression(text)
    assert [(problem.code, problem.location) for problem in caught.value.problems] == [("bad_expression", PLACE)]


def test_the_logic_of_a_cell_becomes_syntax_with_the_names_of_its_channels():
    gate = logic.Gate("1oo2", (logic.Gate("series", ("a", "b")), "c"))
    assert words_of(logic.syntax_of([gate, "d"], PLACE, str.upper)) == "1oo2 series A B C D"


def test_the_outermost_votes_are_found_within_any_series():
    items = expression("A, series(1oo1(2oo3(B, 1oo2(C))), D, beta = 5%), isolate(fuel, firebox)")
    assert sorted(vote.children[0] for vote in logic.outermost_votes(items)) == ["2oo3", "isolate"]
