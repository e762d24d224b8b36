"""The amendments of devices: to copy a tag, and to give a tag or a part another type."""

from __future__ import annotations

from rbd.model.building.amending.draft import WITH_PARTS, Draft
from rbd.model.declarations import ComponentDeclaration, Reference, TypeDeclaration
from rbd.model.names import fold, suggestion
from rbd.model.parameters import DATA_KIND_OF, names_where
from rbd.model.traversal import children_first

_OF_THE_PRODUCT = frozenset(
    [*DATA_KIND_OF, "dc", "kind", *names_where(lambda parameter: parameter.bears_on == "hardware")]
)
"""The values that describe a product, and so do not hold for another type."""


def copy_tag(original: Reference, copy: Reference, draft: Draft) -> None:
    """Declare a tag with the type, the values and the parts of another. A part that other tags share stays shared."""
    declared = draft.declared
    tag, name = draft.known(original).removesuffix(WITH_PARTS), draft.spelt(copy.name)
    members = draft.channel_members(tag)
    if tag in draft.blocks and not members:
        raise draft.refuse(f"{tag} is a block. Copy each of its tags.", "block_copied", original)
    if draft.part_of_type(tag):
        raise draft.refuse(f"{tag} is a part of a type. Copy its whole tag.", "part_of_a_type", original)
    if name in draft.components or name in draft.blocks or name in declared.whole_channels:
        raise draft.refuse(f"The model already has a {name}. Give the copy another name.", "defined_twice", copy)
    name = declared.names.first(name)
    draft.originals[name] = draft.originals.get(tag, tag)
    new_names = {
        member: name if member == tag else declared.names.unique(f"{name}/{member.removeprefix(f'{tag}/')}")
        for member in (draft.own_members(tag) if members else [tag])
    }
    for member, new_name in new_names.items():
        _copy_component(draft, member, new_name, copy)
    if members:
        _copy_channel(draft, tag, name, new_names)


def _copy_component(draft: Draft, tag: str, name: str, copy: Reference) -> None:
    """Copy the statement of one tag, and whatever is stated about the parts of its type."""
    declared = draft.declared
    own = draft.components.get(tag, ComponentDeclaration(tag, {}))
    draft.components[name] = own._replace(tag=name, location=copy.location)
    parts = [key for key in declared.names.values() if key.startswith(f"{tag}/") and draft.part_of_type(key)]
    for old in (tag, *parts):
        new = declared.names.first(name + old.removeprefix(tag))
        if old != tag and old in draft.components:
            draft.components.setdefault(new, draft.components[old]._replace(tag=new))
        if old in declared.tag_details:
            declared.tag_details[new] = declared.tag_details[old]
        draft.share_statements(old, new)
        draft.copies.append((old, new))


def _copy_channel(draft: Draft, tag: str, name: str, new_names: dict[str, str]) -> None:
    """Make the series of a copy and its parts, and put it wherever the model's text already uses the copy."""
    declared, original = draft.declared, draft.spelt(tag + WITH_PARTS)
    declared.whole_channels[name] = tuple(new_names.get(member, member) for member in draft.channel_members(tag))
    users = list(draft.parents.get(name, ()))
    whole = draft.with_parts(name)
    inner = [key for key in draft.under([original]) if key in draft.blocks]
    keys = dict(new_names)
    for key in inner:  # An amendment may have put votes into the channel of the original.
        keys[key] = whole if key == original else draft.fresh_key(whole)
        block = draft.blocks[key]._replace(key=keys[key], named=key == original)
        if draft.children(key):
            children = (child._replace(name=keys.get(child.name, child.name)) for child in draft.vote(key).children)
            block = draft.vote(key)._replace(key=block.key, named=block.named, children=tuple(children))
        draft.put(block)
        draft.share_statements(key, keys[key])
    draft.copies.append((original, whole))
    for vote in map(draft.vote, users):
        children = (child._replace(name=whole) if child.name == name else child for child in vote.children)
        draft.put(vote._replace(children=tuple(children)))
    declared.pipes = [
        pipe._replace(items=tuple(whole if item == name else item for item in pipe.items)) for pipe in declared.pipes
    ]


def change_type(subject: Reference, new_type: Reference, draft: Draft) -> None:
    """Give a tag or a part another type.

    The tag keeps its role, its tests and its coverages. Its own failure data and certified values described the old
    product, so they go if the new type has failure data.
    """
    declared, tag = draft.declared, draft.known(subject).removesuffix(WITH_PARTS)
    types = {fold(declaration.name): declaration for declaration in declared.types}
    new = types.get(fold(new_type.name))
    if new is None:
        hint = suggestion(new_type.name, (declaration.name for declaration in declared.types))
        raise draft.refuse(f"There is no type named {new_type.name}.{hint}", "unknown_type", new_type)
    if tag in draft.blocks or ((members := draft.channel_members(tag)) and tag not in members):
        message = f"{tag} holds several devices, so it has no type. Name one of its tags or parts."
        raise draft.refuse(message, "block_has_no_type", subject)
    own = draft.components.get(tag, ComponentDeclaration(tag, {}, None, subject.location))
    part = draft.part_of_type(tag)
    old = types.get(fold(of_type.name)) if (of_type := own.type or (part.type if part else None)) else None
    outdated = _OF_THE_PRODUCT if _has_failure_data(new) else frozenset()
    if part and not outdated.isdisjoint(part.values.keys() & DATA_KIND_OF.keys()):
        message = f"The type of the whole tag states the failure data of {tag}. Use set, or change that type."
        raise draft.refuse(message, "part_of_a_type", subject)
    values = {name: value for name, value in own.values.items() if name not in outdated}
    if old and "role" in old.values and "role" not in new.values:
        values.setdefault("role", old.values["role"])
    draft.components[tag] = own._replace(values=values, type=Reference(new.name, new_type.location))
    declared.settings = [
        item
        for item in declared.settings
        if not (item.on_node and item.targets == (tag,) and item.value.parameter in outdated)
    ]
    parts_of = {item.name: [part.type.name for part in item.parts if part.type] for item in declared.types}
    with_parts = set(children_first([new.name], lambda name: parts_of.get(name, ())))
    draft.extend_findings(tag, lambda doubt: not with_parts.isdisjoint(doubt.types))
    details = declared.tag_details.get(tag, {})
    declared.tag_details[tag] = {name: text for name, text in details.items() if name == "service"}
    draft.record = draft.record._replace(replaced=tuple(own.values[name] for name in own.values if name in outdated))
    if old:
        draft.note_earlier(f"type {old.name}")
        declared.retired_types.append(old.name)


def _has_failure_data(declaration: TypeDeclaration) -> bool:
    return bool(declaration.parts) or not DATA_KIND_OF.keys().isdisjoint(declaration.values)
