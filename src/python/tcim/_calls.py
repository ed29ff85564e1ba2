"""What surrounds each call into the library: its turn, notes, warnings and a progress bar."""
from __future__ import annotations

import contextlib
import logging
import sys
import time
import warnings
from collections.abc import Iterator
from types import FrameType

from ._errors import TcimWarning
from ._ranks import Ranks
from ._turns import TURNS

SECONDS_WITHOUT_A_BAR = 0.5
BAR_WIDTH = 20


def warn(text: str) -> None:
    """Points at the caller's own line."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").split(".")[0] in ("tcim", "contextlib"):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, TcimWarning, stacklevel=level)


class Listener:
    def __init__(self, shows_bar: bool) -> None:
        self._shows_bar = shows_bar
        self._start = time.monotonic()
        self._width = 0  # of the bar that is shown

    def note(self, text: str) -> None:
        if logging.getLogger("tcim").isEnabledFor(logging.INFO):
            self.clear()
            logging.getLogger("tcim").info("%s", text)

    def warn(self, text: str) -> None:
        self.clear()
        warn(text)

    def poll(self) -> None:
        TURNS.poll()

    def progress(self, phase: str, done: int, total: int) -> None:
        if not self._shows_bar or time.monotonic() - self._start < SECONDS_WITHOUT_A_BAR:
            return
        share = min(1, done / total) if total else 0
        line = f"{phase} [{'#' * int(share * BAR_WIDTH):{BAR_WIDTH}}] " + (f"{share:.0%}" if total else f"{done:,}")
        print(f"\r{line:{self._width}}", end="", file=sys.stderr, flush=True)
        self._width = len(line)

    def clear(self) -> None:
        if self._width:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)
            self._width = 0


@contextlib.contextmanager
def listening(ranks: Ranks, progress: bool | None = None) -> Iterator[Listener]:
    """If the block raises on any of the ranks, all raise."""
    is_watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    listener = Listener(is_watched if progress is None else progress)
    with TURNS.turn(), ranks.together():
        try:
            yield listener
        finally:
            listener.clear()
