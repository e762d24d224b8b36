"""The changes to the data of components, each told of the type, default or tag that states it."""

from __future__ import annotations

from functools import cache, partial

from rbd.analysis.changes.findings import Change, Findings, differing, stated_text, text_of
from rbd.model.model import Model
from rbd.model.names import fold
from rbd.model.nodes import Component
from rbd.model.parameters import Value


def compare_inputs(old: Model, new: Model, found: Findings) -> None:
    earlier = {fold(key): node for key, node in old.nodes.items() if isinstance(node, Component)}
    known: dict[object, list[str]] = {}
    describe = cache(partial(_described, new))
    for after in new.nodes.values():
        if not isinstance(after, Component):
            continue
        name = fold(after.key)
        if (before := earlier.get(name)) is None:
            found.add(Change("input", (after.key,), "", None, describe(after.type, after.stated)), [name])
            continue
        if (pair := (before.stated, after.stated)) not in known:
            known[pair] = list(differing(before.values, after.values))
        is_retyped = bool(before.type and after.type and fold(before.type) != fold(after.type))
        if is_retyped:
            found.add(Change("input", (after.key,), "type", before.type, after.type), [name])
        for parameter in known[pair]:
            was, now = before.values.get(parameter), after.values.get(parameter)
            rank, owner = max(_stated_by(old, before, was), _stated_by(new, after, now), key=lambda item: item[0])
            subject = after.key if is_retyped and rank == _OF_TYPE else owner
            change = Change("input", (subject,), parameter, text_of(was), text_of(now))
            finding = found.add(change, [name], sort=subject if rank < _OF_TAG and not is_retyped else "")
            if was and now and not now.word and was.parameter == now.parameter:
                followers = [key for key, value in before.values.items() if value is was]
                finding.values[before.key] = dict.fromkeys(followers, now)


_OF_TYPE, _OF_TAG = 2, 3


def _stated_by(model: Model, component: Component, value: Value | None) -> tuple[int, str]:
    """How near to the component a value is stated, and by what. Of two statements, the nearer has changed."""
    if value is None:
        return 0, ""
    if not value.owner:
        return 1, "default"
    if value.owner in model.outline.types and value.owner != component.key:
        return _OF_TYPE, f"type {value.owner}"
    whole = component.key.rpartition("/")[0]
    return _OF_TAG, whole if whole in model.outline.wholes and value.owner not in model.outline.parts else component.key


def _described(model: Model, type_name: str | None, stated: tuple[Value, ...]) -> str:
    """A tag's type, and what it states itself."""
    own = (value for value in stated if value.owner and value.owner not in model.outline.types)
    return ", ".join([*([f"type {type_name}"] if type_name else []), *stated_text({v.parameter: v for v in own})])
