"""Small P&IDs for the tests, in both versions of DEXPI."""

TANKS = "".join(
    f'<Equipment ID="{tag}" TagName="{tag}" ComponentClass="Tank"><Nozzle ID="{tag}n"/></Equipment>'
    for tag in ("T1", "T2")
)


def generic(**values):
    stated = "".join(f'<GenericAttribute Name="{name}" Value="{value}"/>' for name, value in values.items())
    return f"<GenericAttributes>{stated}</GenericAttributes>"


def valve(tag):
    return f'<PipingComponent ID="{tag}" TagName="{tag}" ComponentClass="BallValve"/>'


def tee(name):
    return f'<PipingComponent ID="{name}" ComponentClass="PipeTee"/>'


def connection(start, end):
    """An end is an ID, with its node after a colon."""
    ends = ((side, *name.partition(":")[::2]) for side, name in (("From", start), ("To", end)) if name)
    stated = (f' {side}ID="{name}"' + (f' {side}Node="{node}"' if node else "") for side, name, node in ends)
    return f"<Connection{''.join(stated)}/>"


def segment(name, start, end, *items):
    return f'<PipingNetworkSegment ID="{name}">{"".join(items)}{connection(start, end)}</PipingNetworkSegment>'


def proteus(*segments, equipment=TANKS, drawing=""):
    return (
        f'<PlantModel><Drawing Name="{drawing}"/>{equipment}\n<PipingNetworkSystem ID="L" TagName="L">\n'
        + "\n".join(segments)
        + "</PipingNetworkSystem></PlantModel>"
    )


def thing(kind, name="", data=None, references=None, **components):
    inner = [f'<Data property="{key}"><String>{value}</String></Data>' for key, value in (data or {}).items()]
    inner += [f'<References property="{key}" objects="#{to}"/>' for key, to in (references or {}).items() if to]
    inner += [f'<Components property="{key}">{"".join(held)}</Components>' for key, held in components.items()]
    return f'<Object id="{name}" type="Plant/{kind}">{"".join(inner)}</Object>'


def tank2(tag):
    return thing("ProcessEquipment.Tank", tag, {"TagName": tag}, Nozzles=[thing("ProcessEquipment.Nozzle", f"{tag}n")])


def valve2(tag):
    return thing(
        "Piping.BallValve", tag, {"TagName": tag}, Nodes=[thing("Piping.PipingNode", f"{tag}:{n}") for n in "12"]
    )


def ends2(start, end):
    references = {}
    for side, name in (("Source", start), ("Target", end)):
        references |= {f"{side}Item": name.partition(":")[0], f"{side}Node": name if ":" in name else ""}
    return references


def segment2(name, pipes, *items):
    connections = [thing("Piping.Pipe", references=ends2(*pipe)) for pipe in pipes]
    return thing("Piping.PipingNetworkSegment", name, Connections=connections, Items=items)


def dexpi2(*segments, tanks=("T1", "T2"), drawing=""):
    system = thing("Piping.PipingNetworkSystem", "L", {"LineNumber": "L"}, Segments=segments)
    title = thing("Diagram.PlantMetaData", data={"DrawingNumber": drawing})
    plant = thing("PlantModel", TaggedPlantItems=map(tank2, tanks), PipingNetworkSystems=[system], MetaData=[title])
    return f"<Model>{plant}</Model>"
