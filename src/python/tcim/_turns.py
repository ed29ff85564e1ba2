"""The library takes one thread at a time, and must not be caught in mid-step by a fork or by the interpreter's exit."""
from __future__ import annotations

import atexit
import contextlib
import os
import threading
from collections.abc import Iterator

# A call polls ten times a second, unless it is waiting for input or for other ranks. It is not awaited for ever.
SECONDS_BEFORE_A_FORK = 5
SECONDS_BEFORE_THE_EXIT = 30


class Turns:
    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._changed = threading.Condition()
        self._running: int | None = None  # the thread that is in the library, unless it has paused for a fork
        self._forks = 0  # that are waiting
        self._exiting: int | None = None  # the thread that is ending the interpreter

    @contextlib.contextmanager
    def turn(self) -> Iterator[None]:
        with self._lock:
            outer = self._running
            try:
                self.poll()
                yield
            finally:
                with self._changed:
                    self._running = outer
                    self._changed.notify_all()

    def poll(self) -> None:
        """A call does this between its steps, where it holds no lock of HDF5 or of the C library."""
        if self._exiting not in (None, threading.get_ident()):
            raise SystemExit  # This ends a daemon thread in silence.
        with self._changed:
            self._running = None
            self._changed.notify_all()
            self._changed.wait_for(lambda: self._forks == 0)
            self._running = threading.get_ident()

    def before_fork(self) -> None:
        with self._changed:
            self._forks += 1
            self._changed.wait_for(lambda: self._running in (None, threading.get_ident()), SECONDS_BEFORE_A_FORK)

    def after_fork_in_parent(self) -> None:
        with self._changed:
            self._forks -= 1
            self._changed.notify_all()

    def after_fork_in_child(self) -> None:
        """The thread that had the turn does not exist here."""
        Turns.__init__(self)

    def before_exit(self) -> None:
        """Python would later kill a daemon thread as it came back from C++, which aborts the process."""
        self._exiting = threading.get_ident()
        if self._lock.acquire(timeout=SECONDS_BEFORE_THE_EXIT):
            self._lock.release()


TURNS = Turns()
atexit.register(TURNS.before_exit)
os.register_at_fork(before=TURNS.before_fork, after_in_parent=TURNS.after_fork_in_parent,
                    after_in_child=TURNS.after_fork_in_child)
