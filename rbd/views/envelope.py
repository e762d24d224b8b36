"""The JSON object that every command prints."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable
from typing import Any

from rbd.notices import Notice
from rbd.version import JSON_FORMAT


def as_json(results: list[dict[str, Any]], notices: Iterable[Notice], **extra: Any) -> str:
    """JSON has no infinity, so an infinite figure is null."""
    document = {
        "format": JSON_FORMAT,
        "warnings": [notice.in_full() for notice in notices],
        "results": results,
    }
    return json.dumps(_finite(document | extra), indent=2, allow_nan=False)


def _finite(item: Any) -> Any:
    if isinstance(item, dict):
        return {key: _finite(value) for key, value in item.items()}
    if isinstance(item, list | tuple):
        return [_finite(value) for value in item]
    return None if isinstance(item, float) and math.isinf(item) else item
