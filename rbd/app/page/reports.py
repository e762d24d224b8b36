"""The menu that downloads the report. It travels over the page's socket, so it has no address of its own."""

from __future__ import annotations

from functools import partial
from pathlib import PurePath

from nicegui import ui

from rbd.analysis.verification.verdict import to_assess
from rbd.app.bench import Bench
from rbd.app.page.parts import Progress, telling_errors
from rbd.model.model import Model
from rbd.notices import Notice
from rbd.views.report import fonts, pdf_writer, report_of

_KINDS = {"html": "Web page (.html)", "pdf": "PDF (.pdf)", "xlsx": "Workbook with live formulae (.xlsx)"}


def report_menu(bench: Bench) -> None:
    async def download(kind: str) -> None:
        await bench.settled()
        with telling_errors():
            model = bench.fresh().model
            data, warnings = await progress.run("Writing the report", partial(_written, model, kind))
            ui.download.content(data, f"{PurePath(model.declarations.sources[0].name).stem}-report.{kind}")
            for warning in warnings:
                ui.notify(str(warning), type="warning", multi_line=True, close_button="Close", timeout=0)

    with (
        ui.button("Report", icon="download", color=None).props("flat"),
        ui.menu().props("role=menu transition-duration=0"),
    ):
        for kind, name in _KINDS.items():
            ui.menu_item(name, partial(download, kind)).props("role=menuitem")
    progress = Progress()


def _written(model: Model, kind: str) -> tuple[bytes, list[Notice]]:
    if kind == "pdf":
        pdf_writer.require_typst()
    made = report_of(to_assess(model, None), detail="summary" if kind == "xlsx" else "normal")
    return made.render(kind), list(fonts.warnings(set(made.html))) if kind == "pdf" else []
