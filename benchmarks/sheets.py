"""A P&ID of many sheets in a row, joined at off-page connectors."""

from pathlib import Path

import rbd

STAGES = 20


def _connector(way: str, sheet: int, number: int) -> str:
    crossing = f'<CrossPageConnection DrawingName="D{sheet}" LinkLabel="{number}"/>'
    return f'<PipeConnectorSymbol ID="{way}">{crossing}</PipeConnectorSymbol>'


def _segment(name: str, start: str, end: str, item: str) -> str:
    return f'<PipingNetworkSegment ID="{name}">{item}<Connection FromID="{start}" ToID="{end}"/></PipingNetworkSegment>'


def _sheet(number: int, count: int) -> str:
    """Vessels in a row, with two valves in parallel between each and the next."""
    vessels = [
        f'<Equipment ID="e{n}" TagName="V{number}-{n}"><Nozzle ID="n{n}"/></Equipment>' for n in range(STAGES + 1)
    ]
    valve = '<PipingComponent ID="{0}" TagName="{0}" ComponentClass="BallValve"/>'
    segments = [
        _segment(f"s{n}{side}", f"n{n}", f"n{n + 1}", valve.format(f"XV{number}-{n}{side}"))
        for n in range(STAGES)
        for side in "AB"
    ]
    if number:
        segments.append(_segment("first", "In", "n0", _connector("In", number - 1, number)))
    if number + 1 < count:
        segments.append(_segment("last", f"n{STAGES}", "Out", _connector("Out", number + 1, number + 1)))
    system = f'<PipingNetworkSystem TagName="L{number}">{"".join(segments)}</PipingNetworkSystem>'
    return f'<PlantModel><Drawing Name="D{number}"/>{"".join(vessels)}{system}</PlantModel>'


def saved(count: int) -> list[Path]:
    paths = [Path(f"sheet{number}of{count}.xml") for number in range(count)]
    for number, path in enumerate(paths):
        path.write_text(_sheet(number, count), encoding="utf-8")
    return paths


def imported(paths: list[Path]) -> None:
    made = rbd.import_file(paths, sources=["V0-0"], sinks=[f"V{len(paths) - 1}-{STAGES}"], credit=["all"])
    assert not made.warnings, made.warnings
