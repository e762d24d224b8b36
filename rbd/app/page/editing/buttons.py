"""Decides which actions the page offers for a block, a valve or a value, and adds their buttons."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from nicegui import ui

from rbd.app.editing import piping as piping_edits
from rbd.app.editing.design import Design
from rbd.app.editing.logic import vote_at
from rbd.app.origins import Entry, is_device
from rbd.app.page.editing import functions, logic, piping, values
from rbd.app.page.editing.launching import Action, action_button, handler
from rbd.app.page.redrawing import Item
from rbd.app.page.widgets import box
from rbd.app.state import WorkbenchState
from rbd.model.declarations import Declarations, NetworkDeclaration

Offers = Iterator[tuple[str, Action]]
"""The label of each button, with its action."""

_WAYS_TO_START: Sequence[tuple[str, Action, str]] = (
    ("New device type", values.add_type, "Enter the failure data of a device from its data sheet."),
    ("New function", functions.add_function, "Name its sensors, its logic solver, its final elements and its target."),
    ("Add a pipe", piping.add_pipe, "Draw the piping with its valves. The votes then follow from the pipes."),
)
_ACTIONS_ON_PIPING: Sequence[tuple[str, Action]] = (
    ("Add a pipe", piping.add_pipe),
    ("Add a valve", partial(piping.add_valve, None)),
    ("Add a junction", piping.add_junction),
    ("Remove a pipe", piping.remove_pipe),
)


def add_model_buttons(workbench: WorkbenchState) -> None:
    """Add the buttons that put something new into the model."""
    for label, action, _ in _WAYS_TO_START:
        action_button(workbench, label, action)


def add_start_page(workbench: WorkbenchState) -> None:
    """Add what an empty model shows: the same buttons, each with a sentence that explains the button."""
    ui.label("This model has no function yet").classes("dialog-title")
    ui.label("Start with the types of your devices. Then build a function from tags, or from piping.").classes("intro")
    for label, action, explanation in _WAYS_TO_START:
        with box("way-to-start"):
            ui.button(label, on_click=handler(workbench, action))
            ui.label(explanation)


def piping_buttons(workbench: WorkbenchState, design: Design, networks: Sequence[NetworkDeclaration]) -> Iterator[Item]:
    """Yield the buttons above a drawing of the piping, which shows the ``networks``."""
    for label, action in _ACTIONS_ON_PIPING:
        yield label, partial(action_button, workbench, label, action)
    key = (design, *(network.key for network in networks)) if networks else None
    yield key, partial(_add_button_for_ends, workbench, design, networks)


def _add_button_for_ends(workbench: WorkbenchState, design: Design, networks: Sequence[NetworkDeclaration]) -> None:
    """Add the button that picks or changes the sources and the sinks. For several networks it opens a menu."""
    label = "Change the sources and the sinks"
    if not networks:
        ui.button("Pick the sources and the sinks", on_click=handler(workbench, functions.add_function_of_piping))
    elif len(networks) == 1:
        action_button(workbench, label, partial(piping.change_network, networks[0].key, "beta"), design)
    else:
        with ui.button(label).props("outline dense"), ui.menu():
            for network in networks:
                change = handler(workbench, partial(piping.change_network, network.key, "beta"), design)
                ui.menu_item(_label_of_network(network), change)


def _label_of_network(network: NetworkDeclaration) -> str:
    sources, sinks = (", ".join(end.name for end in ends) for ends in (network.sources, network.sinks))
    return f"{network.key if network.named else Declarations.owner_of(network.key)}: {sources} to {sinks}"


def actions_on(design: Design, function: str | None, key: str) -> Offers:
    """Yield the actions on a tag, a block or a valve that the user has picked in the drawing of a function."""
    yield from _actions_on_valve(design, key)
    if design.built is None or key not in design.built.nodes:
        return
    node = design.built.nodes[key]
    if is_device(node):
        yield "Change values", partial(values.change_values, key, None)
        yield "Choose a type", partial(values.choose_type, key)
    if function and key in design.built.scope(function).parents:
        yield from _actions_on_logic(design, function, key)
    if design.built.is_assessed(key):
        yield "Change the target", partial(functions.change_target, key)
    if key in design.built.functions:
        yield "Remove the function", partial(functions.remove_function, key)


def _actions_on_valve(design: Design, key: str) -> Offers:
    if pipes := design.pipes_with(key):
        has_credit = all(key in pipe.items for pipe in pipes)
        label = "Take credit away" if has_credit else "Give credit"
        yield label, lambda form: piping_edits.set_credit(form.design, key, not has_credit)
        yield "Add a valve in line", partial(piping.add_valve, key)
        yield "Remove the valve", lambda form: piping_edits.remove_valve(form.design, key)


def _actions_on_logic(design: Design, function: str, key: str) -> Offers:
    """Yield the actions on the logic. Logic that follows from the piping or from a type cannot be changed here."""
    votes = design.model.outline.votes
    network = votes[key].network if key in votes else None
    if network:
        yield "Change the sources and the sinks", partial(piping.change_network, network, "beta")
    holders = [name for name in design.holders_of(key, function) if not (votes[name].network or votes[name].type)]
    if network not in (None, key) or not (holders or key == function):
        return
    vote = _nearest_vote(design, function, key)
    if vote == key:
        yield "Change the vote", partial(logic.change_vote, key, "beta")
        yield "Add a channel", partial(logic.add_channel, key)
        yield "Remove a channel", partial(logic.remove_channel, key)
    elif vote:
        yield "Add a channel to its vote", partial(logic.add_channel, vote)
    if vote != key and key != function:
        yield "Add a channel beside it", partial(logic.add_channel_beside, key)
    yield "Add in series", partial(logic.add_in_series, key)
    if holders and len(votes[holders[0]].children) > 1:
        yield "Remove", partial(logic.remove, key, holders[0])


def _nearest_vote(design: Design, function: str, key: str) -> str | None:
    """Return the vote that a node is, or in one of whose channels the node stands. A series is no such vote."""
    while key not in design.model.outline.votes or vote_at(design, key).series:
        holders = design.holders_of(key, function)
        if len(holders) != 1:
            return None
        key = holders[0]
    return None if vote_at(design, key).network else key


def action_on_value(design: Design, function: str | None, entry: Entry) -> Action | None:
    """Return the action that changes a value in the inspector, or None if the page has no form for that value."""
    if entry.common_cause:
        return partial(values.change_common_cause, entry.common_cause)
    if is_device(design.model.nodes[entry.holder]):
        return partial(values.change_values, entry.holder, entry.name)
    if network := vote_at(design, entry.holder).network:
        return partial(piping.change_network, network, entry.name)
    is_on_show = function and entry.holder in design.model.scope(function).parents
    return partial(logic.change_vote, entry.holder, entry.name) if is_on_show else None
