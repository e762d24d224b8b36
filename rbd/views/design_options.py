"""Shows the design options of a function as text, as JSON and as a drawing."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from rbd.analysis.design_options.levers import VALVE
from rbd.analysis.design_options.result import FIGURES, DesignOption, Improvement, Move, Standing
from rbd.analysis.design_options.wording import and_list
from rbd.analysis.study import Study
from rbd.arguments import checked
from rbd.bands import figure
from rbd.errors import UsageError, printable
from rbd.model.parameters import HOURS_PER_YEAR
from rbd.notices import listing
from rbd.records import attributes
from rbd.views.layout import paragraph, sections, table
from rbd.views.plant_plan import money
from rbd.views.verdicts import margin_text

if TYPE_CHECKING:
    from rbd.views.diagram import Drawing

ALL_MET = "Every requirement is met, so no function needs a change."
_MOST_MOVES_NAMED = 2


def headline(found: Improvement) -> str:
    """Say what a function needs, and what it misses today."""
    if found.met:
        return f"{found.block} meets {found.target}, so it needs no change."
    missed = f"{found.block} does not meet {found.target}, because of its {and_list(found.shortfalls)}."
    return missed if found.options else f"{missed} No option was found."


def header(found: Improvement) -> list[str]:
    """Return the headings of the table that sets the options side by side."""
    quantity = "PFH (/h)" if found.high_demand else "PFDavg"
    return ["Option", quantity, "Margin", "HFT", "Trips a year", "Test cost", "Also changes"]


def rows(found: Improvement) -> list[list[str]]:
    """Return the row of the function as it is today, and then the row of each option."""
    of_options = (
        [str(number), *_figures(option), listing(option.moves, _MOST_MOVES_NAMED)]
        for number, option in enumerate(found.options, start=1)
    )
    return [["Today", *_figures(found.today), ""], *of_options]


def _figures(standing: Standing) -> list[str]:
    """The partial trip rate is shown where there is one, as in ``verify``."""
    trips = standing.partial_trip_rate or standing.spurious_trip_rate
    yearly_trips = "-" if trips is None else f"{trips * HOURS_PER_YEAR:#.3g}"
    margin = "-" if standing.margin is None else margin_text(standing.margin)
    return [_figure(standing.achieved), margin, str(standing.hft), yearly_trips, money(standing.test_cost)]


def _figure(number: float | None) -> str:
    return "-" if number is None else figure(number)


def matrix_text(option: DesignOption) -> str:
    """Say what the cause and effect matrix must take in, for an option that needs a change there."""
    return f"Change the cause and effect matrix too: {listing(option.matrix_changes)}."


def moves_text(option: DesignOption) -> str:
    """Say which other functions an option brings to their requirement, and which it makes worse."""

    def both_figures(move: Move) -> str:
        return f"{move.block} from {_figure(move.before)} to {_figure(move.after)}"

    now_met = [move.block for move in option.moved if move.met and not move.was_met]
    worse = [move for move in option.moved if move.before is not None and (move.after or 1.0) > move.before]
    sentences = (
        [f"With this option, {and_list(now_met)} {'is' if len(now_met) == 1 else 'are'} met too."] if now_met else []
    )
    if worse:
        sentences.append(f"It raises {and_list(list(map(both_figures, worse)))}.")
    return " ".join(sentences)


def conditions_text(found: Improvement) -> str:
    """Name the conditions that stay open with any option, and the options that have them."""
    numbers: dict[str, list[str]] = {}
    for number, option in enumerate(found.options, start=1):
        for name in option.conditions:
            numbers.setdefault(name, []).append(str(number))
    return " ".join(
        f"With {'every option' if len(of_options) == len(found.options) else f'option {and_list(of_options)}'}, "
        f"the condition {name} stays open."
        for name, of_options in numbers.items()
    )


def _option_text(number: int, option: DesignOption) -> str:
    lines = [f"{change.text}." for change in option.changes]
    if moves := moves_text(option):
        lines.append(f"({moves})")
    if option.matrix_changes:
        lines.append(f"({matrix_text(option)})")
    return "\n".join(paragraph(line, "      " if index else f"{number:>4}  ") for index, line in enumerate(lines))


def as_text(found: Improvement) -> str:
    """Return the options of one function for the terminal."""
    further = ["Add --all to search further."] * found.can_search_further
    remarks = filter(None, [conditions_text(found), *found.limits, *found.left_out, *further])
    return sections(
        paragraph(headline(found)),
        "\n".join(_option_text(number, option) for number, option in enumerate(found.options, start=1)),
        table(header(found), rows(found), "<>>>>><") if found.options else "",
        "\n".join(paragraph(sentence, "  ") for sentence in remarks),
    )


def as_entry(found: Improvement) -> dict[str, Any]:
    """Return the options of one function as an entry of the JSON output."""
    return {
        **attributes(found, "block", "target", "met", "high_demand", "shortfalls"),
        "today": attributes(found.today, *FIGURES),
        "options": [
            {
                **attributes(option, *FIGURES, "added_test_cost", "conditions", "added", "moves", "matrix_changes"),
                "moved": [move._asdict() for move in option.moved],
                "changes": [change._asdict() for change in option.changes],
            }
            for option in found.options
        ],
        **attributes(found, "limits", "left_out"),
    }


def commented_statements(option: DesignOption) -> list[str]:
    """Return the lines that add an option to a model, with the words of each change as a comment."""
    return [
        line
        for change in option.changes
        for line in ("", f"# {printable(f'{option.block}: {change.text}.')}", *change.statements)
    ]


@checked
def draw_option(option: DesignOption, *, view: str | None = None) -> Drawing:
    """Draw a function with one of its design options, and mark the tags that the option adds.

    Args:
        option: From :func:`rbd.improve`.
        view: ``"rbd"``, ``"tree"`` or ``"piping"``. The default is the piping if the option adds a valve to a network.

    Example:
        >>> import rbd
        >>> model = rbd.parse("XV-1: (pfd = 0.02)\\nTrip = XV-1\\nrequire Trip(sil = 2)")
        >>> "XV-1B" in rbd.draw_option(rbd.improve(model)[0].options[0]).svg
        True
    """
    from rbd.views.diagram import VIEWS, drawing_of
    from rbd.views.diagram.marks import Mark

    view = view or ("piping" if any(change.kind == VALVE for change in option.changes) else "rbd")
    if view not in VIEWS:
        raise UsageError(f"The view is one of {', '.join(VIEWS)}.", code="bad_view_or_depth")
    study = Study(option.model, option.block)
    added = [key for tag in option.added for key in (tag, f"{tag}/all") if key in study.scope.parents]
    return drawing_of(study, view, "exact", marks=dict.fromkeys(added, Mark.ADDED))
