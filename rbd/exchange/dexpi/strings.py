"""The texts of a DEXPI 2.0 file, which stand between tags, where ``read_xml`` keeps none."""

from __future__ import annotations

import io
import re
from xml.etree.ElementTree import ParseError

from defusedxml.ElementTree import iterparse

from rbd.errors import ModelError
from rbd.exchange.markup import Element

_LONGEST = 2000


def add_strings(root: Element, data: bytes) -> None:
    """Give each ``String`` its text. ``root`` was read from ``data``, which is thus known to be within the limits."""
    strings = (element for element in root.walk() if element.tag == "String")
    declared = re.match(rb"""<\?xml[^>]*encoding=["']([\w.-]+)""", data)
    try:
        stream = io.StringIO(data.decode(declared[1].decode())) if declared else io.BytesIO(data)
        opened = []
        for event, found in iterparse(stream, ("start", "end")):
            is_string = re.split("[:}]", found.tag)[-1] == "String"
            if is_string and event == "start":
                opened.append(next(strings))
            elif is_string:
                opened.pop().text = (found.text or "")[:_LONGEST]
            if event == "end":
                found.clear()
    except (ParseError, ValueError) as error:
        raise ModelError.at(root.location, f"This is not well-formed XML: {error}.") from None
