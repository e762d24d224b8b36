"""Long loops report here; whoever shows progress listens. Nothing is shown by default."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")
Listener = Callable[[str, int, int], None]
"""Takes the task, the steps done and the steps in all."""

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def listening(listener: Listener | None) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def track(items: Sequence[Item], task: str) -> Iterator[Item]:
    """Yield the items and report each. Only the outermost loop with several items is reported."""
    listener = _listener.get()
    if listener is None or len(items) < 2:
        yield from items
        return
    _listener.set(None)
    try:
        for done, item in enumerate(items):
            listener(task, done, len(items))
            yield item
    finally:
        _listener.set(listener)


def pulse(task: str) -> None:
    """Report a step whose length is not known. A listener may raise here, as anywhere, to stop the work."""
    if listener := _listener.get():
        listener(task, 0, 0)
