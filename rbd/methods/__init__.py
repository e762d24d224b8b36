"""The methods. Each module has ``evaluate(scope, method)``; a closed form also has ``derive``."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from importlib import import_module

from rbd.errors import NotApplicableError, UsageError, printable
from rbd.methods import caveats
from rbd.methods.algebra import Algebra
from rbd.methods.closed_form import Figures
from rbd.methods.result import Result
from rbd.model.model import Model
from rbd.model.scope import Scope

_MODULES = {"groot": "groot", "groot-full": "groot", "t6a": "t6a", "iec": "iec", "exact": "exact"}
METHODS = tuple(_MODULES)


def method_named(name: str) -> str:
    method = name.lower().replace("_", "-")
    if method not in METHODS:
        raise UsageError(printable(f"There is no method named {name}. Use one of: {', '.join(METHODS)}."))
    return method


def evaluate(model: Model, method: str = "exact", *, block: str | None = None) -> Result:
    """Evaluate one block by ``groot``, ``groot-full``, ``t6a``, ``iec`` or ``exact``.

    ``block`` may be left out if the model has one function. A method that cannot represent the block
    raises :class:`rbd.NotApplicableError`. The result's ``warnings`` include the model's.
    """
    method = method_named(method)
    scope = model.scope(block)
    scope.require_data()
    with _naming(scope, method):
        result: Result = import_module(f"{__name__}.{_MODULES[method]}").evaluate(scope, method)
    return replace(result, warnings=(*model.warnings, *result.warnings, *caveats.for_every_method(scope)))


def derive(scope: Scope, method: str, algebra: Algebra) -> Figures:
    """Run a closed form's rules in any algebra."""
    if method == "exact":
        raise UsageError("exact integrates over time and has no formula. Use groot, groot-full, t6a or iec.")
    with _naming(scope, method):
        figures: Figures = import_module(f"{__name__}.{_MODULES[method]}").derive(scope, method, algebra)
    return figures


@contextmanager
def _naming(scope: Scope, method: str) -> Iterator[None]:
    try:
        yield
    except NotApplicableError as error:
        raise NotApplicableError(f"{method} does not apply to {scope.label}: {error}", str(error)) from None
