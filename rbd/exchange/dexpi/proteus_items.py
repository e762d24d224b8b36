"""The equipment, components, actuators and connectors of a drawing in Proteus XML, which is DEXPI 1.x."""

from __future__ import annotations

from collections import defaultdict

from rbd.exchange.dexpi.sheet import Attributes, Connector, Equipment, Part, Sheet, clean, fail_action, tag_of
from rbd.exchange.markup import Element

CONNECTORS = ("PipeOffPageConnector", "PipeConnectorSymbol")
IN_LINE = (
    "PipingComponent",
    "Component",
    "Equipment",
    "ProcessInstrument",
    "InstrumentComponent",
    "InstrumentConnection",
    "PropertyBreak",
    *CONNECTORS,
)


def attributes(*elements: Element) -> Attributes:
    """DEXPI versions differ in the suffix of an attribute's name."""
    values: dict[str, str] = {}
    for element in elements:
        stated = (item for holder in element.all("GenericAttributes") for item in holder.children)
        for name, value in [("TagName", element.get("TagName")), *((a.get("Name"), a.get("Value")) for a in stated)]:
            if value:
                values.setdefault(name.removesuffix("AssignmentClass").removesuffix("Specialization"), value)
    return lambda name: clean(values.get(name, ""))


def port(node: str) -> str:
    return node.lstrip("+0") or node


def _associated(element: Element, *relations: str) -> list[str]:
    return [link.get("ItemID") for link in element.all("Association") if link.get("Type") in relations]


def _persistent(element: Element) -> str:
    return f"{element.get('Context')}/{element.get('Identifier')}" if element.get("Identifier") else ""


def _is_exchanger(equipment: Element, chambers: list[Element]) -> bool:
    """Equipment with no class is one only if it has a shell and tubes."""
    if kind := equipment.get("ComponentClass"):
        return "Exchanger" in kind
    names = " ".join(f"{chamber.get('ID')} {chamber.get('TagName')}" for chamber in chambers).lower()
    return "shell" in names and "tube" in names


class Items:
    """``parts`` has the part that each element is, or lies within."""

    def __init__(self, root: Element, sheet: Sheet) -> None:
        self._sheet = sheet
        self.elements = list(root.walk(skipping="ShapeCatalogue"))
        self.parent = {child: element for element in self.elements for child in element.children}
        self.parts: dict[Element, Part] = {}
        self._by_id: dict[str, list[Element]] = defaultdict(list)
        self._by_tag: dict[str, list[Element]] = defaultdict(list)
        for element in self.elements:
            self._by_id[element.get("ID")].append(element)
            self._add(element)
        for element in self.elements:
            if element.tag == "ActuatingSystem":
                self._actuate(element)
        for title in root.all("MetaData", "Drawing"):
            sheet.names.update([clean(title.get("Name")), attributes(title)("DrawingNumber")])

    def named(self, name: str) -> list[Element]:
        """A connection names its end by ID or by tag, and a nozzle's tag follows that of its equipment."""
        return (self._by_id.get(name) or self._by_tag.get(clean(name), [])) if name else []

    def is_inside(self, element: Element) -> bool:
        return self.parts.get(self.parent.get(element, element)) is self.parts[element]

    def _add(self, element: Element) -> None:
        holder = self.parent.get(element, element)
        is_chained = holder.tag == "PipingNetworkSegment"
        if element in self.parts:
            return
        if holder in self.parts and not is_chained:
            self.parts[element] = self.parts[holder]
        elif element.tag == "Equipment":
            self._add_equipment(element)
        elif element.tag in IN_LINE:
            self._add_component(element)

    def _add_component(self, element: Element) -> None:
        part = self.parts[element] = Part.described(clean(element.get("ComponentClass")), attributes(element))
        for points in element.all("ConnectionPoints"):
            inlet, outlet = port(points.get("FlowIn")), port(points.get("FlowOut"))
            part.inlet = inlet or ("2" if outlet == "1" else "1")
            part.outlet = outlet or ("1" if inlet == "2" else "2")
        self._sheet.parts.append(part)
        self._by_tag[part.tag].append(element)
        if element.tag in CONNECTORS or "PipeOffPageConnector" in part.kind or "PipeConnectorSymbol" in part.kind:
            self._add_connector(element, part)

    def _add_equipment(self, element: Element) -> None:
        within = list(element.walk(skipping="PipingNetworkSegment"))
        chambers = {item.get("ID"): item for item in within if "Chamber" in item.get("ComponentClass")}
        kind = clean(element.get("ComponentClass"))
        equipment = Equipment(tag_of(attributes(element)), kind, _is_exchanger(element, list(chambers.values())))
        self._sheet.equipment.append(equipment)
        self._by_tag[equipment.tag].append(element)
        self.parts.update(dict.fromkeys(within, Part(kind, equipment=equipment)))
        holding = defaultdict(list)
        for key, chamber in chambers.items():
            for item in _associated(chamber, "is the location of"):
                holding[item].append(key)
        for nozzle in (item for item in within if item.tag == "Nozzle"):
            stated = {*_associated(nozzle, "is located in"), *holding.pop(nozzle.get("ID"), ())} & chambers.keys()
            equipment.chambers.append(stated.pop() if len(stated) == 1 else "")
            self.parts[nozzle] = Part("Nozzle", equipment=equipment, chamber=equipment.chambers[-1])
            self._by_tag[f"{equipment.tag}-{clean(nozzle.get('TagName'))}"].append(nozzle)

    def _add_connector(self, element: Element, part: Part) -> None:
        holders = [element, *element.all("PipeOffPageConnectorReference")]
        attribute = attributes(*holders)
        crossings = element.all("CrossPageConnection")
        label, drawing = (clean(crossings[0].get(name)) if crossings else "" for name in ("LinkLabel", "DrawingName"))
        linked = (item for crossing in crossings for item in crossing.all("LinkedPersistentID"))
        connector = Connector(
            part,
            element.get("ID"),
            attribute("PipeConnectorNumber") or label or part.tag,
            tuple(item for holder in holders for item in _associated(holder, "refers to")),
            attribute("ReferencedDrawingNumber") or drawing,
            attribute("ReferencedConnectorNumber") or label,
            tuple(filter(None, map(_persistent, element.all("PersistentID")))),
            tuple(filter(None, map(_persistent, linked))),
        )
        self._sheet.connectors.append(connector)

    def _actuate(self, system: Element) -> None:
        within = [system, *(item for child in system.children for item in child.walk(skipping="ActuatingSystem"))]
        stated = {attributes(item)("FailAction") for item in within} - {""}
        actions = {fail_action(action) for action in stated or [""]}
        number = attributes(system)("ActuatingSystemNumber")
        for name in {name for item in within for name in _associated(item, "refers to")}:
            targets = self.named(name)
            if len(targets) == 1 and targets[0] in self.parts and not self.is_inside(targets[0]):
                self.parts[targets[0]].actuate(number, actions)
