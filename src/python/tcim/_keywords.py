"""Checks the types of keywords, by the kinds that the table of options gives. The library checks their values."""
from __future__ import annotations

import inspect
import numbers
import os
import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, Union

import numpy

from . import _core
from ._errors import InputError
from ._nodes import as_written

File = Union[str, "os.PathLike[str]"]
F = TypeVar("F", bound=Callable[..., Any])
KINDS = _core.option_kinds()


def count(name: str, given: Any) -> int:
    if isinstance(given, bool) or not isinstance(given, numbers.Real) or not 0 <= int_or_nan(given) < 2**64:
        raise InputError(f"{name}={given!r} is not a count; give a whole number that is not negative")
    return int(int_or_nan(given))


def int_or_nan(number: Any) -> Any:
    return int(number) if isinstance(number, numbers.Integral) or float(number).is_integer() else float("nan")


def number(name: str, given: Any) -> float:
    try:
        if not isinstance(given, (str, bytes, bool)):
            return float(as_written(given))
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{name}={given!r} is not a number; give one")


def size(name: str, given: Any) -> int | str:
    return given if isinstance(given, str) else count(name, given)


def flag(name: str, given: Any) -> bool:
    if not isinstance(given, (bool, numpy.bool_)):
        raise InputError(f"{name}={given!r} is neither True nor False; give one of those")
    return bool(given)


def is_file(given: object) -> bool:
    return isinstance(given, (str, os.PathLike))


def path(name: str, given: Any) -> Path:
    if not is_file(given) or "\0" in os.fspath(given):
        raise InputError(f"{name}= takes the name of a file, not {given!r}")
    return Path(given).expanduser()


def text(name: str, given: Any) -> str:
    if isinstance(given, bool) or not isinstance(given, (str, numbers.Real)):
        raise InputError(f"{name}= takes a name or a number, not {given!r}")
    return str(given)


def texts(name: str, given: Any) -> list[str]:
    entries = given if isinstance(given, (list, tuple)) else text(name, given).split(",")
    return [text(name, entry) for entry in entries]


CHECKS: dict[str, Callable[[str, Any], Any]] = {
    check.__name__: check for check in (count, number, size, flag, path, text, texts)}


def checked(**given: Any) -> dict[str, Any]:
    return {name: None if value is None else CHECKS[KINDS[name]](name, value) for name, value in given.items()}


def documented(function: F) -> F:
    """Ends the docstring of a command with the help of each of its options."""
    entries = "".join(f"    {name}\n        {about}.\n" for name, about in _core.option_help(function.__name__))
    function.__doc__ = f"{inspect.getdoc(function)}\n\nParameters\n----------\n{textwrap.dedent(entries)}"
    return function
