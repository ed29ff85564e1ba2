"""The files that the program's output options write."""
from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

from ._calls import warn


def as_csv(names: Iterable[str], rows: Iterable[Sequence[Any]]) -> str:
    """A label that a spreadsheet would run as a formula gets a leading '."""
    def harmless(cell: Any) -> Any:
        return "'" + cell if isinstance(cell, str) and re.match(r"(?!-\d+$) *[-=+@\t]", cell) else cell
    text = io.StringIO()
    csv.writer(text).writerows([names, *(map(harmless, row) for row in rows)])
    return text.getvalue()


def write(files: dict[str, Path], **texts: Callable[[], str]) -> None:
    """A file that fails is only a warning, since raising would lose the result."""
    for name, file in files.items():
        try:
            file.write_bytes(texts[name]().encode())
        except OSError as error:
            warn(f"cannot write {file}: {error.strerror}; the result that is returned is whole")
