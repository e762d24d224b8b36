"""The numbers, units, votes and remarks in one cell, and the lengths beyond which a text is not analysed."""

from fractions import Fraction

import pytest

from rbd.exchange.tables.cells import measures
from rbd.exchange.tables.cells.decimals import AmbiguousNumberError, DecimalMarks
from rbd.exchange.tables.cells.remarks import split_brackets, split_value
from rbd.exchange.tables.cells.spelling import spelling_key, split_words
from rbd.exchange.tables.cells.votes import read_voting
from rbd.model.parameters import CRITERIA, PARAMETERS

EVERY_PARAMETER = PARAMETERS | CRITERIA


@pytest.mark.parametrize(
    ("text", "others", "separator", "expected"),
    [
        ("pending, see note", [], ";", "pending, see note"),
        ("-1,5 h", [], ";", "-1.5 h"),
        ("1,5 h\nnew", [], ";", "1.5 h\nnew"),
        ("0,125", [], ";", "0.125"),
        ("1,250e-7/h", [], ";", "1.250e-7/h"),
        ("1.250 %", [], ";", "1.250 %"),
        ("8 760 h", [], ";", "8760 h"),
        ("1'250", [], ";", "1250"),
        ("1.250.000", [], ";", "1250000"),
        ("1.250,5", [], ";", "1250.5"),
        ("1,250.5", [], ";", "1250.5"),
        ("1,250", ["0,5"], ";", "1.250"),
        ("1.250", [], ",", "1.250"),
        ("1,250", ["0,5"], ",", "1.250"),
        ("1,250", [], ",", None),
        ("1.250", [], ";", None),
        ("1,250", ["0.5"], ";", None),
        ("1,250", ["0,5", "0.5"], ";", None),
        ("1,250", ["2,500"], ";", None),
    ],
)
def test_a_number_with_two_readings_needs_the_only_decimal_mark_of_its_table(text, others, separator, expected):
    marks = DecimalMarks({0: [text], 1: others}, separator)
    if expected is None:
        with pytest.raises(AmbiguousNumberError):
            marks.with_decimal_point(text)
    else:
        assert marks.with_decimal_point(text) == expected


@pytest.mark.parametrize(
    ("text", "in_column", "separator", "is_settled"),
    [
        ("none", [], ";", True),
        ("1,25", [], ";", True),
        ("1,250", [], ";", False),
        ("1,250", ["0,7"], ";", True),
        ("1,250", ["0,7"], ",", True),
        ("1,250", ["2,500e-7"], ";", True),
        ("1,250", ["0.7"], ";", False),
        ("1,250", ["0,7", "1,000,000"], ";", False),
        ("1.250", [], ",", True),
        ("1.250", ["1.000.000"], ",", False),
    ],
)
def test_only_its_own_column_settles_the_mark_of_a_number(text, in_column, separator, is_settled):
    marks = DecimalMarks({0: [text, *in_column], 1: ["0,5"]}, separator)
    assert (marks.ambiguity(text, 0) == "") == is_settled


def test_the_explanation_of_an_ambiguous_number_gives_both_readings():
    assert DecimalMarks({}, ",").ambiguity("12.345 h", None) == (
        "12.345 h is ambiguous: it may mean 12.345 or 12345. Write 12345 for the second, or 12.3450 for the first."
    )


@pytest.mark.parametrize(
    ("parameter", "unit", "hours_or_factor"),
    [
        ("proof_test", "Std.", 1),
        ("proof_test", "in Wochen", 168),
        ("proof_test", "ans", 8760),
        ("proof_test", "", None),
        ("proof_test", "FIT", None),
        ("lambda_du", "pro Jahr", Fraction(1, 8760)),
        ("lambda_du", "1,0E-06/h", Fraction(1, 10**6)),
        ("dc", "Prozent", Fraction(1, 100)),
        ("dc", "-", 1),
        ("dc", "", 1),
        ("dc", "in", None),
    ],
)
def test_the_scale_of_a_unit(parameter, unit, hours_or_factor):
    assert measures.scale_of(PARAMETERS[parameter], unit) == hours_or_factor


RECOGNISERS = {
    measures.is_blank: (["", "–", "N/A"], ["none", "0"]),
    measures.says_none: (["None", "keine", "not applicable".ljust(19, ".")], ["", "no PST", "no".ljust(20, ".")]),
    measures.is_unit: (["h", "FIT", "%", "h".ljust(39)], ["", "barg", "h".ljust(40)]),
    measures.is_seconds_or_minutes: (["s", "Minuten"], ["", "h", "d", "barg"]),
    measures.is_figure: (
        ["5", "< 1e-3", "12h", "12 barg", "SC 3", "12*", "12 (a)", "quarterly", "1" * 59],
        ["", "1.2.2024", "3051S", "644D", "12barg", "3 way valve", "PT-1", "1" * 60],
    ),
}


@pytest.mark.parametrize("recognise", RECOGNISERS, ids=lambda function: function.__name__)
def test_what_a_cell_is_taken_for(recognise):
    accepted, refused = RECOGNISERS[recognise]
    assert [text for text in (*accepted, *refused) if recognise(text)] == accepted


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("12 months", "months"),
        ("1e-7/h", "/h"),
        ("12", ""),
        ("annual", ""),
        ("1" * 58 + "h", "h"),
        ("1" * 59 + "h", ""),
    ],
)
def test_the_unit_in_a_cell(text, unit):
    assert measures.unit_in(text) == unit


def test_the_currency_in_a_cell():
    assert [measures.currency_in(text) for text in ("€ 5", "5 USD", "5")] == ["€", "USD", ""]


@pytest.mark.parametrize(
    ("parameter", "text", "expected"),
    [
        ("rrf", "> 100", "100"),
        ("rrf", "< 100", "< 100"),
        ("pfd", "≤ 1e-3", "1e-3"),
        ("pfd", "> 1e-3", "> 1e-3"),
        ("sil", "≥ SIL-2", "2"),
        ("sc", "SC 3", "3"),
        ("test_cost", "500 EUR", "500"),
        ("demand", "continuous", "high"),
        ("device_type", "Typ B", "B"),
        ("proof_test", "halbjährlich", "6 months"),
        ("proof_test", "alle 2 Jahre", "2 y"),
        ("proof_test", "every", "every"),
        ("mttr", "quarterly", "quarterly"),
        ("test_group", "Jahr", "Jahr"),
    ],
)
def test_a_value_is_put_into_the_words_of_the_model_language(parameter, text, expected):
    assert measures.in_model_words(EVERY_PARAMETER[parameter], text) == expected


def test_a_bound_is_no_failure_data():
    assert measures.in_model_words(PARAMETERS["pfd"], "< 1e-3") == "< 1e-3"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Simplex", ("1oo1", 1, "")),
        ("1 out of 2D", ("1oo2D", 1, "")),
        ("two groups of 1oo2 (new)", ("1oo2", 2, "new")),
        ("2 x 1oo2, or 2 x 1oo2", ("1oo2", 2, "or 2 x 1oo2")),
        ("1oo2 @ night", None),
        ("1oo2 " + "z" * 195, ("1oo2", 1, "z" * 195)),
        ("1oo2 " + "z" * 196, None),
        ("1oo" + "2" * 16, ("1oo" + "2" * 16, 1, "")),
        ("1oo" + "2" * 17, None),
    ],
    ids=lambda value: str(value)[:30],
)
def test_the_vote_in_a_cell(text, expected):
    assert read_voting(text) == expected


@pytest.mark.parametrize(
    ("parameter", "text", "value", "remark"),
    [
        ("proof_test", "12 (1)", "12", "1"),
        ("proof_test", "12 (1) (new)", "12", "1; new"),
        ("proof_test", "12 (yr)", "12 yr", ""),
        ("proof_test", "12 (y)", "12", "y"),
        ("proof_test", "12 months planned", "12 months", "planned"),
        ("proof_test", "12 months\nplanned (new)", "12 months", "planned; new"),
        ("proof_test", "annually planned", "annually", "planned"),
        ("proof_test", "12 - planned", "12", "planned"),
        ("proof_test", "8 760 h (site)", "8 760 h", "site"),
        ("proof_test", "12 (new)", "12", "new"),
        ("pst", "none (no positioner)", "none", "no positioner"),
        ("pst", "- (later)", "-", "later"),
        ("proof_coverage", "90 (%)", "90 %", ""),
        ("sil", "2 assumed", "2", "assumed"),
        ("proof_test", "12 ( h )", "12", "h"),
    ],
)
def test_a_remark_is_set_apart_from_its_value(parameter, text, value, remark):
    assert split_value(EVERY_PARAMETER[parameter], text) == (value, remark)


@pytest.mark.parametrize(
    ("parameter", "text"),
    [
        ("test_group", "none (north)"),
        ("proof_test", "12  months"),
        ("proof_test", "12 (24)"),
        ("proof_test", "12 (new) (24 for valves)"),
        ("proof_test", "(see note)"),
        ("proof_test", "12 months or longer"),
        ("proof_test", "12 months 6 days"),
        ("proof_test", "1e999 h (new)"),
        ("pst", "n/a or 3 months"),
        ("demand", "medium (new)"),
    ],
)
def test_a_cell_without_one_clear_value_is_not_cut(parameter, text):
    assert split_value(EVERY_PARAMETER[parameter], text) == (text, "")


def test_empty_brackets_are_no_remark():
    assert split_brackets("TI ( ) [new] {old}") == ("TI", "new; old")


def test_case_accents_and_greek_letters_do_not_matter():
    assert (spelling_key("Bêta_D"), split_words("λDU, Prüf_β")) == ("betad", ["lambda", "du", "pruf", "beta"])
