"""The check of a public function's arguments against its own annotations."""

from __future__ import annotations

import inspect
import os
import reprlib
from collections import abc
from collections.abc import Callable
from functools import cache, wraps
from numbers import Integral, Real
from types import NoneType, UnionType
from typing import Any, Literal, ParamSpec, TypeVar, Union, get_args, get_origin

from rbd.errors import ArgumentError, printable

P = ParamSpec("P")
R = TypeVar("R")

_COLLECTIONS = (abc.Iterable, abc.Collection, abc.Sequence, list, tuple)
_WIDER: dict[object, type] = {int: Integral, float: Real}
_WORDS: dict[object, str] = {
    str: "a text",
    int: "a whole number",
    float: "a number",
    bool: "True or False",
    NoneType: "None",
    os.PathLike: "a path",
    abc.Mapping: "a mapping",
}


def checked(function: Callable[P, R]) -> Callable[P, R]:
    """Raise an ``ArgumentError`` that names any argument that is unknown, missing or of the wrong type.

    An annotation whose names are imported for type checkers only is not checked.

    >>> @checked
    ... def twice(count: int) -> int:
    ...     return 2 * count
    >>> twice("3")
    Traceback (most recent call last):
    rbd.errors.ArgumentError: twice(): count must be a whole number, not the str '3'.
    """
    signature = inspect.signature(function)

    @cache
    def expected(name: str) -> object:
        return _resolved(signature.parameters[name].annotation, inspect.unwrap(function).__globals__)

    @wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> R:
        try:
            bound = signature.bind(*args, **kwargs)
        except TypeError as error:
            names = ", ".join(name for name in signature.parameters if name != "self")
            raise ArgumentError(printable(f"{function.__name__}(): {error}. Its arguments are: {names}.")) from None
        for name, value in bound.arguments.items():
            if isinstance(value, abc.Iterator) and _fits([], expected(name)):  # checking would use it up
                bound.arguments[name] = value = list(value)
            is_many = signature.parameters[name].kind is inspect.Parameter.VAR_POSITIONAL
            for item in value if is_many else [value]:
                if not _fits(item, expected(name)):
                    raise wrong_type(function.__name__, name, _wanted(expected(name)), item)
        return function(*bound.args, **bound.kwargs)

    return call


def wrong_type(function: str, name: str, wanted: str, value: object) -> ArgumentError:
    """The error for one argument, for a check that no annotation can state."""
    hint = " Get one from rbd.load(path) or rbd.parse(text)." if wanted == "a Model" else ""
    return ArgumentError(printable(f"{function}(): {name} must be {wanted}, not {described(value)}.{hint}"))


def described(value: object) -> str:
    """A value's type, with the value itself if that is short."""
    kind = type(value).__name__
    if isinstance(value, os.PathLike):
        return f"the path {reprlib.repr(os.fspath(value))}"
    if isinstance(value, str | bytes | Real | list | tuple):
        return f"the {kind} {reprlib.repr(value)}"
    return "None" if value is None else f"a value of type {kind}"


def _resolved(annotation: object, names: dict[str, Any]) -> object:
    if annotation is inspect.Parameter.empty:
        return Any
    try:
        # An annotation is this package's own source, never a user's text.
        return eval(annotation, names) if isinstance(annotation, str) else annotation
    except NameError:
        return Any


def _fits(value: object, kind: object) -> bool:
    """As lenient as the functions are: NumPy's numbers are numbers, and anything iterable is a list."""
    origin, parts = get_origin(kind) or kind, get_args(kind)
    if origin in (Union, UnionType):
        return any(_fits(value, part) for part in parts)
    if origin is Literal:
        return any(isinstance(value, type(part)) for part in parts)
    if origin is bool:
        return value is None or isinstance(value, Integral) or hasattr(value, "dtype")
    if origin in _COLLECTIONS:
        if not isinstance(value, abc.Iterable) or isinstance(value, bytes | abc.Mapping):
            return False
        return not parts or all(_fits(item, parts[0]) for item in value)
    if origin is Any or not isinstance(origin, type) or getattr(origin, "_is_protocol", False):
        return True
    return isinstance(value, _WIDER.get(origin, origin))


def _wanted(kind: object) -> str:
    origin, parts = get_origin(kind) or kind, get_args(kind)
    if origin in (Union, UnionType):
        return " or ".join(dict.fromkeys(map(_wanted, parts)))
    if origin is Literal:
        return "one of " + ", ".join(map(repr, parts))
    if origin in _COLLECTIONS:
        return f"a list in which each item is {_wanted(parts[0])}" if parts else "a list"
    return _WORDS.get(origin) or f"a {getattr(origin, '__name__', origin)}"
