"""A step of a derivation, and how steps rest on each other."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

from sympy import Add, Expr, Min, Symbol

from rbd.analysis.derivation.symbols import symbols_of


@dataclass(eq=False)
class Step:
    """``name`` is the sum of ``parts``, which stand in the papers' order.

    ``closed`` is the same in the model's symbols alone, where that is short. ``subjects`` are the blocks
    or components that the step holds for.
    """

    name: str
    parts: tuple[Expr, ...]
    rule: str
    subjects: list[str] = field(default_factory=list)
    closed: Expr | None = None

    @cached_property
    def symbol(self) -> Symbol:
        return Symbol(self.name)

    @cached_property
    def expression(self) -> Expr:
        return Add(*self.parts)


def resting_on(steps: Iterable[Step], wanted: Iterable[Expr]) -> list[Step]:
    """The steps that some expressions rest on, in their order."""
    needed = set().union(*map(symbols_of, wanted))
    found = []
    for step in reversed(list(steps)):
        if step.symbol in needed:
            found.append(step)
            needed |= symbols_of(step.expression)
    return found[::-1]


def substituted(expression: Expr, values: dict[Symbol, Expr]) -> Expr:
    """As ``xreplace``, but without SymPy's slow attempt to decide each ``Min``."""
    if not expression.args:
        return values.get(expression, expression)
    arguments = [substituted(argument, values) for argument in expression.args]
    return Min(*arguments, evaluate=False) if isinstance(expression, Min) else expression.func(*arguments)
