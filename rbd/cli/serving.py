"""The command that opens the workbench."""

import sys
from importlib.util import find_spec

import click

from rbd.cli import console
from rbd.cli.options import examples
from rbd.errors import missing_extra


@click.command("app", epilog=examples("rbd app", "rbd app plant.xlsx", "rbd app models/heater.rbd --no-browser"))
@click.argument("model", required=False)
@click.option("--port", metavar="N", type=click.IntRange(0, 65535), default=0, help="Default: any that is free.")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def app(model: str | None, port: int, no_browser: bool) -> None:
    """Open the workbench in the browser.

    MODEL is a model file, a workbook, a P&ID, a folder or the name of an example. The workbench reads and writes
    only in the folder that holds it, or else in the current one.
    """
    if find_spec("nicegui") is None:
        raise missing_extra("The workbench", "NiceGUI", "app")
    from rbd.app.server import serve

    def announce(address: str, folder: str) -> None:
        print(address, flush=True)
        console.write(f"The workbench reads and writes only in {folder}. Ctrl-C stops it.", sys.stderr)

    serve(model, port, announce, open_browser=not no_browser)
