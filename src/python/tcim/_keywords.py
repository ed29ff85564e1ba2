"""Checks the types of keywords, and puts them as the extension module takes them. The library checks their ranges."""
from __future__ import annotations

import numbers
import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, Union

import numpy

from ._errors import InputError

File = Union[str, "os.PathLike[str]"]
Check = Callable[[str, Any], Any]


def count(name: str, given: Any) -> int:
    if isinstance(given, bool) or not isinstance(given, numbers.Real) or not 0 <= int_or_nan(given) < 2**64:
        raise InputError(f"{name}={given!r} is not a count; give a whole number that is not negative")
    return int(int_or_nan(given))


def int_or_nan(number: Any) -> Any:
    return int(number) if isinstance(number, numbers.Integral) or float(number).is_integer() else float("nan")


def number(name: str, given: Any) -> float:
    try:
        if not isinstance(given, (str, bytes, bool)):
            return float(given)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{name}={given!r} is not a number; give one")


def size(name: str, given: Any) -> int:
    if not isinstance(given, str):
        return count(name, given)
    parts = re.fullmatch(r"(\d+\.?\d*)([KMGTP]?)I?B?", given.upper().replace(" ", ""))
    if not parts:
        raise InputError(f"{name}={given!r} is not a size; give bytes, or one such as '512M' or '8G'")
    return count(name, int(float(parts[1]) * 1024 ** " KMGTP".index(parts[2] or " ")))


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


def output(name: str, given: Any) -> Path:
    """Checked before the work, so that none is lost."""
    file = path(name, given)
    if file.is_dir() or not os.access(file if file.exists() else file.parent, os.W_OK):
        raise InputError(f"cannot write {file}; give {name}= a file in a folder that you may write to")
    return file


def text(name: str, given: Any) -> str:
    if isinstance(given, bool) or not isinstance(given, (str, numbers.Real)):
        raise InputError(f"{name}= takes a name or a number, not {given!r}")
    return str(given)


def texts(name: str, given: Any) -> list[str]:
    entries = given if isinstance(given, (list, tuple)) else text(name, given).split(",")
    return [text(name, entry) for entry in entries]


def one_of(*choices: str) -> Check:
    """They are in the order of the library's enumeration."""
    def place(name: str, given: Any) -> int:
        if not isinstance(given, str) or given.lower() not in choices:
            raise InputError(f"{name}={given!r} is not one of {', '.join(map(repr, choices))}")
        return choices.index(given.lower())
    return place


CHECKS: dict[str, Check] = {
    **dict.fromkeys("k seed samples max_samples runs nodes edges partitions".split(), count),
    **dict.fromkeys("epsilon ell certify checkpoint_every time_limit budget deadline head_start exponent".split(),
                    number),
    **dict.fromkeys("directed reverse header adoption timeline".split(), flag),
    **dict.fromkeys("model probability format lengths value_column cost_column".split(), text),
    "columns": texts,
    "memory": size,
    "checkpoint": path,
    "algorithm": one_of("tcim", "opim", "greedy-mc", "celf", "celf++", "single-discount"),
    "objective": one_of("spread", "block"),
    "diffusion": one_of("cascade", "threshold"),
    "placement": one_of("auto", "replicated", "partitioned"),
    "repeats": one_of("merge", "independent"),
}


def checked(**given: Any) -> dict[str, Any]:
    return {name: None if value is None else CHECKS[name](name, value) for name, value in given.items()}
