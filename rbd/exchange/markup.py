"""XML with line numbers, read with entities and external references off, and within the limits."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler, feature_external_ges
from xml.sax.xmlreader import AttributesImpl, Locator

from defusedxml import DefusedXmlException
from defusedxml.expatreader import create_parser

from rbd import limits
from rbd.errors import Location, ModelError, Source, UsageError, printable
from rbd.files import digest

_NO_ELEMENT = re.compile(rb"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:]]>|\Z)|<\?.*?(?:\?>|\Z)", re.DOTALL)


@dataclass(eq=False, slots=True)
class Element:
    tag: str
    attributes: dict[str, str]
    location: Location
    children: list[Element] = field(default_factory=list)
    text: str = ""

    def get(self, name: str) -> str:
        return self.attributes.get(name, "").strip()

    def all(self, *tags: str) -> list[Element]:
        return [child for child in self.children if child.tag in tags]

    def walk(self, skipping: str = "") -> Iterator[Element]:
        """This element and all under it, in the order of the file."""
        pending = [self]
        while pending:
            element = pending.pop()
            if element.tag != skipping:
                yield element
                pending += reversed(element.children)


class _Builder(ContentHandler):
    def __init__(self, source: Source, parser: Locator) -> None:
        super().__init__()
        self._source = source
        self._parser = parser
        self._count = 0
        self.open = [Element("", {}, Location(source, 1))]

    def here(self) -> Location:
        return Location(self._source, self._parser.getLineNumber() or 1, (self._parser.getColumnNumber() or 0) + 1)

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        element = Element(name.rpartition(":")[2], dict(attrs.items()), self.here())
        self.open[-1].children.append(element)
        self.open.append(element)
        self._count += 1
        if len(self.open) > limits.NESTING + 10:  # room for the elements around a formula
            raise ModelError.at(element.location, f"Elements nest beyond the limit of {limits.NESTING:,} deep.")
        if self._count > limits.XML_ELEMENTS:
            raise _too_many(element.location)

    def endElement(self, name: str) -> None:
        self.open.pop()

    def characters(self, content: str) -> None:
        element = self.open[-1]
        if element.tag in ("label", "String") and len(element.text) < 2000:
            element.text += content


def _too_many(at: Location) -> ModelError:
    return ModelError.at(at, f"The file passes the limit of {limits.XML_ELEMENTS:,} elements.")


def _fewest_elements(data: bytes) -> int:
    """A count that needs no parsing. It is 0 where a '<' could be something else: in a DTD, UTF-16 or ISO 2022."""
    if data.count(b"<") <= limits.XML_ELEMENTS or any(mark in data for mark in (b"<!DOCTYPE", b"\0", b"\x1b")):
        return 0
    tags = _NO_ELEMENT.sub(b"", data)
    return tags.count(b"<") - tags.count(b"</")


def read_xml(data: bytes, name: str) -> Element:
    source = Source(name, sha256=digest(data))
    if _fewest_elements(data) > limits.XML_ELEMENTS:
        raise _too_many(Location(source, 1))
    # A DTD that the file only names is never fetched; any entity that it declares is refused.
    parser = create_parser(forbid_entities=True, forbid_external=False)
    parser.setFeature(feature_external_ges, False)
    builder = _Builder(source, parser)
    parser.setContentHandler(builder)
    try:
        # Expat lacks the multi-byte code pages, so Python decodes whatever an ASCII declaration names.
        declared = re.match(rb"""<\?xml[^>]*encoding=["']([\w.-]+)""", data)
        is_utf8 = not declared or declared[1].lower() == b"utf-8"
        parser.parse(io.StringIO(data.decode(declared[1].decode())) if declared and not is_utf8 else io.BytesIO(data))
    except SAXParseException as error:
        at = Location(source, error.getLineNumber() or 1, (error.getColumnNumber() or 0) + 1)
        raise ModelError.at(at, f"This is not well-formed XML: {error.getMessage()}.") from None
    except DefusedXmlException:
        raise ModelError.at(builder.here(), "The file declares an XML entity, which is refused. Remove it.") from None
    except (LookupError, ValueError):
        raise UsageError(
            printable(f"{name} is not in the encoding that it declares, or that is unknown. Save it as UTF-8.")
        ) from None
    return builder.open[0].children[0]
