"""The findings that need more than one cell: favourable blanks, and what several sheets or functions say together."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from rbd.codes import tables as codes
from rbd.exchange.tables.formats.grid import Row, cell_at
from rbd.exchange.tables.headings import vocabulary
from rbd.exchange.tables.headings.descriptions import word_among
from rbd.exchange.tables.headings.heading import Certainty, SheetKind
from rbd.exchange.tables.headings.vocabulary import MODEL, PARAMETER, PART, TYPE
from rbd.exchange.tables.ledger import Ledger, Message
from rbd.exchange.tables.review.holdings import Holdings
from rbd.exchange.tables.sheets.defaults import DefaultReader
from rbd.exchange.tables.sheets.sheet import RegisterSheet
from rbd.language.spelling import quoted
from rbd.model.building.defaults import Defaults
from rbd.model.declarations import Declarations, Values
from rbd.model.names import fold
from rbd.model.parameters import FOR_PLANS, OF_COMPONENTS, PARAMETERS, TAKEN_BY
from rbd.model.values.rates import form_of

_LIMITS_OF_A_PLAN = [name for name in FOR_PLANS if PARAMETERS[name].dimension == "interval"]
_WHAT_A_BLANK_MEANS = {
    "proof_coverage": "100%",
    "test_duration": "0",
    "p_tif": "0",
    "lambda_dr": "0",
    "renewal_time": "0",
    "mttr": "0",
    "demand": "low",
    "trip": "de-energise",
    PART: "-",
}
"""The columns in which a blank is favourable. An empty λDD says that there are no diagnostics, which is no omission."""


def warn_of_intervals_read_as_limits(sheets: Sequence[RegisterSheet], holdings: Holdings) -> None:
    """Open a finding if a column limits the proof test interval, and no column gives the interval itself.

    Registers also call the proof test interval a "maximum interval". Its tags would then take the default interval.
    """
    if any("proof_test" in sheet.columns for sheet in sheets):
        return
    for sheet in sheets:
        for column, parameter in sheet.parameters.items():
            if parameter.name not in _LIMITS_OF_A_PLAN or sheet.headings[column].certainty == Certainty.STATED:
                continue
            name = sheet.column_name(column)
            rows = [row.number for row in sheet.rows if cell_at(row, column).text]
            if rows and not name.lower().startswith(parameter.name):
                text = f'The column "{name}" in {sheet.label} only limits a plan, and no column gives the proof_test'
                choices = tuple(sheet.column_statement(column, meaning) for meaning in ("proof_test", parameter.name))
                cells = [(number, column) for number in rows]
                sheet.ledger.leave_open(
                    Message(codes.INTERVAL_AS_LIMIT, text, choices),
                    sheet.table.source,
                    cells,
                    holdings.reached_by(sheet, rows),
                )


def warn_of_favourable_blanks(sheet: RegisterSheet, holdings: Holdings) -> None:
    """Open a finding on an empty cell where most rows have a value, if nothing else gives that value.

    A dash says that there is no such thing, so only a cell that is wholly empty counts.
    """
    for column, heading in sheet.headings.items():
        if heading.meaning not in _WHAT_A_BLANK_MEANS or column in sheet.layout.of_function:
            continue
        if heading.meaning == PART and any(own == column for _, own in sheet.layout.origins):
            continue  # A read statement has made this column for a few rows.
        rows = [row.number for row in _blank_rows(sheet, column, heading.meaning)]
        names = holdings.reached_by(sheet, rows)
        if names and heading.meaning in PARAMETERS:
            names = _lacking(sheet.declared, names, heading.meaning, holdings)
        if names:
            name, taken = sheet.column_name(column), _WHAT_A_BLANK_MEANS[heading.meaning]
            taken_as = "no part" if heading.meaning == PART else taken
            text = f'Most rows in {sheet.label} fill "{name}", but an empty cell there is taken as {taken_as}'
            choices = tuple(f'read "" in {quoted(name)} as "{value}"' for value in ("VALUE", taken))
            code = codes.BLANK_COVERAGE if heading.meaning == "proof_coverage" else codes.FAVOURABLE_BLANK
            subjects = (own for number in rows for own in sheet.names_by_row[number])
            sheet.ledger.leave_open(Message(code, text, choices), sheet.table.source, (), names, subjects)


def _blank_rows(sheet: RegisterSheet, column: int, meaning: str) -> Iterator[Row]:
    """Yield the empty rows among rows that mostly have a value. Parts are compared only among tags of one model."""
    groups: dict[str, list[Row]] = defaultdict(list)
    for row in (row for row in sheet.rows if row.number in sheet.names_by_row):
        groups[fold(sheet.cell(row, MODEL).text or sheet.cell(row, TYPE).text) if meaning == PART else ""].append(row)
    for rows in groups.values():
        filled = {row.number for row in rows if cell_at(row, column).text}
        if sheet.kind == SheetKind.FUNCTIONS and meaning not in PARAMETERS:  # One row of a function is enough.
            with_value = {sheet.names_by_row[number][0] for number in filled}
            filled = {row.number for row in rows if sheet.names_by_row[row.number][0] in with_value}
        if 2 * len(filled) > len(rows):
            yield from (row for row in rows if row.number not in filled)


def _lacking(declared: Declarations, names: Sequence[str], parameter: str, holdings: Holdings) -> list[str]:
    """Return the tags under these names that have failure rates, and get a parameter from no row, type or default.

    A default for a role or a kind fills only the blanks of the devices that have that role or kind.
    """
    defaults = Defaults([declared.defaults], {target: [values] for target, values in declared.defaults_for.items()})
    types = {item.name: item for item in declared.types}
    components = {item.tag: item for item in declared.components}
    keys = {
        key
        for name in names
        for key in (holdings.under(name) if name in holdings.functions else holdings.components_of(name))
    }
    lacking = []
    for component in (component for tag, component in components.items() if tag in keys):
        own_type = types.get(component.type.name) if component.type else None
        parts = [(f"{component.tag}/{part.tag}", part) for part in own_type.parts] if own_type else []
        kind_of_tag = (component.values["kind"].word,) if parts and "kind" in component.values else ()
        for key, part in parts or [(component.tag, component)]:
            of_part = types.get(part.type.name) if part.type else None
            levels = [level.values for level in (components.get(key), part, of_part, component, own_type) if level]
            values = {name: value for level in levels for name, value in level.items()}
            levels += defaults.of_component(defaults.device(levels, kind_of_tag))
            if all(parameter not in level for level in levels) and form_of(values) and "pfd" not in values:
                lacking.append(component.tag)
    return lacking


def warn_of_devices_without_kind(declared: Declarations, defaults: DefaultReader) -> None:
    """Open a finding on the devices that do not say what they are, where the words of a default limit it to a kind."""
    if not defaults.limited_to_kinds:
        return
    with_kind = {item.name for item in declared.types if "kind" in item.values or item.parts}
    without_kind = [
        item
        for item in declared.components
        if "kind" not in item.values and not (item.type and item.type.name in with_kind) and "/" not in item.tag
    ]
    for sheet, row, parameter in defaults.limited_to_kinds:
        tags = [item.tag for item in without_kind if _may_depend_on(item.values, parameter)]
        if not tags:
            continue
        text = (
            f'The default "{sheet.cell(row, PARAMETER).text}" holds for some kinds of device, but these devices state '
            "no kind"
        )
        sheet.ledger.leave_open(Message(codes.UNREAD_DEFAULT, text), sheet.table.source, (), tags, tags)


def _may_depend_on(own_values: Values, parameter: str) -> bool:
    """Tell whether a default could bear on a component. A fixed probability has no use for a coverage, for example."""
    if "probability" not in own_values or parameter not in OF_COMPONENTS:
        return True
    return parameter in TAKEN_BY["probability"]


def warn_of_general_logic_solvers(declared: Declarations, ledger: Ledger, holdings: Holdings) -> None:
    """Open a finding where several layers of one scenario each have a general "Logic solver"."""
    solvers = {tag for tag, name in declared.general_names.items() if word_among(name, vocabulary.LOGIC_SOLVERS)}
    for scenario in declared.scenarios if solvers else ():
        held = [own for layer in scenario.layer_names if (own := sorted(holdings.under(layer) & solvers))]
        if len(held) > 1:
            text = (
                "Functions that guard one scenario have a logic solver with a general name, so they may share one "
                "logic solver"
            )
            choices = (f'read {quoted(declared.general_names[held[0][0]])} as "TAG"',)
            ledger.leave_open(
                Message(codes.GENERAL_LOGIC_SOLVER, text, choices),
                None,
                (),
                (tag for own in held for tag in own),
                [scenario.name],
            )
