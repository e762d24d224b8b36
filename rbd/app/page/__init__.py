"""The page: a file for each panel. Each shows the ``Bench``, and is told to ``refresh`` when that changes."""

from __future__ import annotations

from nicegui import ui

from rbd.app.bench import Bench
from rbd.app.page.editor import Editor
from rbd.app.page.files import Files
from rbd.app.page.function import FunctionPanel
from rbd.app.page.inspector import Inspector
from rbd.app.page.parts import box, style_controls
from rbd.app.page.plant import Plant
from rbd.app.page.problems import Problems
from rbd.app.page.reports import report_menu
from rbd.app.page.studies import PlanPanel, UncertaintyPanel
from rbd.app.page.trial import TrialPanel
from rbd.model.parameters import Value

_TABS = ("Verdicts", "What if", "Test plan", "Uncertainty")


def build_page(bench: Bench) -> None:
    style_controls()

    def try_out(value: Value, tag: str) -> None:
        tabs.set_value("What if")
        trial.start_with(value, tag)

    with box("workbench") as whole:
        with box("bar", "header"):
            ui.label("rbd").classes("brand")
            files = Files(bench)
            report_menu(bench)
        with ui.splitter(value=40, limits=(15, 75)).classes("halves") as halves:
            with halves.before, box("half"):
                files.conflict_banner()
                editor = Editor(bench, files.save)
                inspector = Inspector(bench, editor.jump_to, try_out)
                problems = Problems(bench, editor.jump_to)
            with halves.after, box("half"):
                with box("tab-row"):
                    with ui.tabs(value=_TABS[0]).props("align=left") as tabs:  # type: ignore[arg-type]
                        for name in _TABS:
                            ui.tab(name)
                    ui.label("Working…").classes("working").props("role=status")
                stale = ui.label().classes("stale-banner").props("role=alert")
                with box("results"):
                    with box("pane") as verdicts:
                        plant, function = Plant(bench), FunctionPanel(bench, inspector.show)
                    trial, plan, spread = TrialPanel(bench), PlanPanel(bench), UncertaintyPanel(bench)

    def show_tab() -> None:
        for name, pane in zip(_TABS, (verdicts, trial.pane, plan.pane, spread.pane), strict=True):
            pane.set_visibility(name == tabs.value)
        trial.refresh()

    def refresh() -> None:
        with whole:
            whole.props["data-state"] = bench.state
            if bench.state != "working" or bench.assessment is None:  # or it would flicker at each keystroke
                stale.set_visibility(bench.state == "broken")
            stale.set_text(
                "STALE: the model has errors. These results are from its last good text."
                if bench.assessment
                else "There are no results until the errors are mended."
            )
            for panel in (files, plant, function, problems, inspector, trial, plan, spread, editor):
                panel.refresh()

    def connect() -> None:
        bench.listeners.add(refresh)
        refresh()

    stale.set_visibility(False)
    tabs.on_value_change(show_tab)
    show_tab()
    ui.context.client.on_connect(connect)
    ui.context.client.on_delete(lambda: bench.listeners.discard(refresh))
