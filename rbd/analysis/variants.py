"""A block with some of its parameters changed, for the questions that start with "what if"."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from rbd.analysis.study import Study, once
from rbd.errors import UsageError, printable
from rbd.language.settings import Address
from rbd.model.build import revised
from rbd.model.declarations import Setting
from rbd.model.nodes import Component
from rbd.model.parameters import INTERVALS, Value
from rbd.model.scope import Scope
from rbd.notices import Notice


def on_node(key: str, parameter: str, number: float) -> Setting:
    return Setting(f"{key}.{parameter}", (key,), Value(parameter, number, owner=key), on_node=True)


def stroked(scope: Scope) -> list[Component]:
    """The components of a block that have partial stroke tests."""
    return [component for component in scope.components if component.number("pst_coverage")]


@once
def without_strokes(study: Study) -> Study:
    return variant_of(study, [on_node(study.block, name, 0.0) for name in ("pst_coverage", "pst_duration")])


def variant_of(study: Study, settings: Sequence[Setting]) -> Study:
    """The same block under further settings."""
    return Study(revised(study.model, study.block, settings))


def follows(scope: Scope, setting: Setting) -> bool:
    """Whether any figure of a revised block depends on one of its settings."""
    value = setting.value
    if value.parameter not in INTERVALS:
        return value in scope.values
    return any(
        (item.kind == "rates" or item.bypass) and item.values.get(value.parameter) is value for item in scope.components
    )


def unfollowed(addresses: Iterable[Address]) -> UsageError:
    names = " or ".join(address.text for address in addresses)
    return UsageError(
        printable(
            f"Nothing follows {names}, so varying it would change nothing. A pfd does not follow a test interval "
            "(give lambda_du), pst needs pst_coverage, "
            "and a nearer value hides a default (name the block or type, as in Top.proof_test)."
        )
    )


def passed_over(blocks: list[str]) -> list[Notice]:
    return [Notice("Left out, because nothing in it follows the varied parameter", blocks, note=True)] if blocks else []
