"""The panel in which the user puts devices out of service, and the banner that says so on every other tab."""

from __future__ import annotations

from functools import partial

from nicegui import ui

from rbd.analysis.outages.tags import tag_of
from rbd.app import content, outage
from rbd.app.page.background import Background, on_row_picked
from rbd.app.page.forms import FormDialog
from rbd.app.page.frame import Frame
from rbd.app.page.function import ON_SHAPE_PICKED
from rbd.app.page.redrawing import KeptItems, text_item
from rbd.app.page.widgets import box, focus, html_area, set_class
from rbd.errors import UsageError
from rbd.model.model import Model
from rbd.model.outage import State, is_tag
from rbd.notices import listing
from rbd.views.outages import STATES_IN_WORDS
from rbd.views.report.document import Paragraph, Status

TAB = "Out of service"
_ALL_IN_SERVICE = "Every device is in service. An outage changes nothing in the model."
_CHOICES = {
    State.BYPASSED.value: "Bypassed: it cannot act, or is held away from its safe position",
    State.TRIPPED.value: "Tripped: it has already acted, or is held in its safe position",
    State.FAILED.value: "Failed: it was found failed, and its twins may have failed too",
}


def _in_words(tag: str, state: State) -> str:
    return f"{tag} {STATES_IN_WORDS[state.value]}"


class OutageBanner:
    """Says that the figures of the other tabs do not hold while devices are out of service, and greys those figures."""

    def __init__(self, frame: Frame, page: ui.element) -> None:
        self._workbench, self._page = frame.workbench, page
        with box("notice-bar outage-banner").props("role=alert") as self._banner:
            self._text = ui.label()
            ui.button("Show the outage", on_click=lambda: frame.show_tab(TAB))
            ui.button("Return all to service", on_click=lambda: frame.workbench.set_outage({})).props("outline")
        self._banner.set_visibility(False)

    def refresh(self) -> None:
        """Name the devices that are out of service."""
        states = self._workbench.out_of_service
        self._banner.set_visibility(bool(states))
        set_class(self._page, "in-outage", bool(states))
        devices = listing([_in_words(tag, state) for tag, state in states.items()], 3)
        self._text.set_text(f"{devices}. The figures on this tab are for the intact plant, and do not hold meanwhile.")


class OutagePanel:
    """Shows what remains of each function that the outage reaches, and a diagram in which to pick more devices."""

    def __init__(self, frame: Frame) -> None:
        self._frame, self._workbench = frame, frame.workbench
        self._listed: outage.States | None = None
        self._functions: list[str] = []
        with box("pane padded outage") as self.pane:
            with box("form devices"):
                self._start = ui.button("Put a device out of service", on_click=lambda: self._ask(None))
                self._devices = KeptItems(box("device-list"))
            with box("outage-columns"):
                self._table = html_area("sheet pickable")
                with box("outage-function"):
                    with box("form"):
                        self._function = ui.select([], label="Function", on_change=self._function_chosen)
                        ui.label("Click a device to change its state.").classes("place")
                    self._diagram = html_area("sheet outage-diagram")
            self._remarks = html_area()
        self._assessing = Background[outage.Consequences](self._table, self._take, self._refuse)
        self._drawing = Background[str](self._diagram, self._diagram.set_content, self._refuse_drawing)
        on_row_picked(self._table, lambda index: self._workbench.choose(self._functions[index]))
        for event in ("click", "keydown"):
            self._diagram.on(event, lambda picked: self._device_picked(picked.args), js_handler=ON_SHAPE_PICKED)
        frame.inspector_extras.append(self._add_to_inspector)

    def refresh(self) -> None:
        """Assess the outage again if it or the model has changed. The figures of another outage go at once."""
        assessment, block, states = self._workbench.assessment, self._workbench.chosen, self._workbench.out_of_service
        if states != self._listed or assessment is None:
            self._assessing.cancel()
            self._drawing.cancel()
            self._show(outage.Consequences([], content.as_html([Paragraph("Assessing…")] if states else []), ""))
            self._list_devices(states)
        self._start.set_enabled(assessment is not None)
        if assessment is None or block is None:
            self._diagram.set_content("")
        elif self.pane.visible:
            self._function.set_options(list(assessment.studies), value=block)
            self._drawing.load((assessment, block), partial(outage.diagram_of, assessment.studies[block], states))
            if states:
                self._assessing.load(assessment, partial(outage.consequences_of, assessment.model, states))

    def _list_devices(self, states: outage.States) -> None:
        self._listed = states
        devices = [(device, partial(self._add_device, *device)) for device in states.items()]
        self._devices.show(devices or [text_item(_ALL_IN_SERVICE, "place")])

    def _add_device(self, tag: str, state: State) -> None:
        with box("device"):
            ui.label(_in_words(tag, state))
            button = ui.button(icon="close", color=None, on_click=partial(self._return_to_service, tag))
            button.props("flat dense").props.update(dict.fromkeys(("aria-label", "title"), f"Return {tag} to service"))

    def _show(self, consequences: outage.Consequences) -> None:
        self._functions = consequences.functions
        self._table.set_content(consequences.table)
        self._remarks.set_content(consequences.remarks)

    def _take(self, consequences: outage.Consequences) -> None:
        """Show a new assessment. If the outage does not reach the function on show, the most urgent takes its place."""
        self._show(consequences)
        if self.pane.visible and self._functions and self._workbench.chosen not in self._functions:
            self._workbench.choose(self._functions[0])

    def _refuse(self, message: str) -> None:
        refusal = Paragraph((Status("This outage has no figures.", "bad"), f" {message}"))
        self._show(outage.Consequences([], content.as_html([refusal]), ""))

    def _refuse_drawing(self, message: str) -> None:
        self._diagram.set_content(content.as_html([Paragraph(message)]))

    def _function_chosen(self) -> None:
        if self._function.value and self._function.value != self._workbench.chosen:
            self._workbench.choose(self._function.value)

    def _return_to_service(self, tag: str) -> None:
        focus(self._start)
        states = self._workbench.out_of_service
        self._workbench.set_outage({other: state for other, state in states.items() if other != tag})

    def _add_to_inspector(self, model: Model, key: str) -> None:
        if key in model.nodes and is_tag(model.nodes[key]):
            ui.button("Put out of service", on_click=lambda: self._ask(tag_of(key))).props("outline dense")

    def _device_picked(self, key: str) -> None:
        assessment = self._workbench.assessment
        if assessment and key in assessment.model.nodes and is_tag(assessment.model.nodes[key]):
            self._ask(tag_of(key))

    def _ask(self, tag: str | None) -> None:
        """Ask for the state of a device. Without a ``tag``, the form also asks for the device."""
        workbench = self._workbench
        if workbench.assessment is None:
            return

        async def put_out_of_service() -> None:
            if not (chosen := tag or device.value):
                raise UsageError("Choose a device.", code="no_tag_out_of_service")
            workbench.set_outage({**workbench.out_of_service, chosen: State(choice.value)})
            self._frame.show_tab(TAB)

        form = FormDialog(f"Put {tag or 'a device'} out of service", "Put out of service", put_out_of_service)
        with form.fields:
            if tag is None:
                device = ui.select(outage.devices_of(workbench.assessment), label="Device", with_input=True)
            choice = ui.radio(_CHOICES, value=workbench.out_of_service.get(tag or "", State.BYPASSED).value)
            choice.props("dense aria-label=State").classes("states")
