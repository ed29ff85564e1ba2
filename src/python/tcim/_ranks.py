"""The ranks of a communicator, or this process alone."""
from __future__ import annotations

import contextlib
import functools
import itertools
import sys
import weakref
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from . import _core
from ._errors import Cancelled, Error, InputError, RunError, TcimWarning

T = TypeVar("T")
PIECE_BYTES = 1 << 30  # MPI counts are 32-bit integers.
# Freeing a Ranks on a communicator takes all its ranks, so the interpreter's exit must not do it.
IN_USE: list[Ranks] = []
_core.keep_forever(IN_USE)


def for_the_others(error: BaseException) -> Exception:
    if isinstance(error, (InputError, TcimWarning, Cancelled)):
        return type(error)(str(error))
    return RunError(repr(error)) if isinstance(error, Exception) else Cancelled(f"another rank met {error!r}")


class Ranks:
    """Ranks must let go of shared graphs together, which no garbage collector promises. So each graph is held here
    too, until a later call finds that all ranks have dropped it.
    """

    def __init__(self, comm: Any = None) -> None:
        self.comm: Any = None if comm is None else comm.Dup()
        self.context = _core.Context() if comm is None else _core.context_on(comm.py2f())
        self.is_root: bool = comm is None or comm.rank == 0
        self._numbers = itertools.count()
        self._held: dict[int, _core.Graph] = {}
        self._dropped: set[int] = set()
        self._is_abandoned = False  # Whether the caller has freed the communicator.

    def hold(self, graph: _core.Graph, owner: object) -> None:
        if self.comm is not None:
            number = next(self._numbers)
            self._held[number] = graph
            weakref.finalize(owner, self._dropped.add, number)

    @contextlib.contextmanager
    def together(self) -> Iterator[None]:
        """If the block raises on any rank, all raise. If it was for a warning, they all raise that."""
        if self.comm is None:
            yield
            return
        try:
            yield
        except BaseException as error:
            warning = next((other for other in self._meet(for_the_others(error)) if isinstance(other, Warning)), None)
            if warning and isinstance(error, Error):
                raise warning from None
            raise
        if failures := self._meet(None):
            raise failures[0]

    def from_root(self, work: Callable[[], T]) -> T:
        """Rank 0 does the work, and every rank gets the result."""
        if self.comm is None:
            return work()
        self._free_abandoned()
        pickle = sys.modules["mpi4py.MPI"].pickle
        with self.together():
            own: Any = work() if self.is_root else None
            sent = pickle.dumps(own) if self.is_root and self.comm.size > 1 else b""
        size = self.comm.bcast(len(sent))
        with self.together():
            whole = memoryview(sent if self.is_root else bytearray(size))
        for first in range(0, size, PIECE_BYTES):
            self.comm.Bcast(whole[first:first + PIECE_BYTES])
        with self.together():
            result: T = own if self.is_root else pickle.loads(whole)
        return result

    def abandon(self) -> None:
        """A graph outlives its communicator. One that is still in use is freed by a later call."""
        self._is_abandoned = True
        self._free_abandoned()

    def _free_abandoned(self) -> None:
        """All ranks of this communicator are here, and so are those of any that lies within it."""
        for other in [other for other in IN_USE if other._is_abandoned and self._includes(other)]:
            other._meet(None)
            _core.free_released(other.context)
            if not other._held:
                IN_USE.remove(other)
                other.context = _core.Context()
                other.comm.Free()

    def _includes(self, other: Ranks) -> bool:
        ours, theirs = self.comm.Get_group(), other.comm.Get_group()
        places = type(theirs).Translate_ranks(theirs, list(range(theirs.size)), ours)
        ours.Free()
        theirs.Free()
        return sys.modules["mpi4py.MPI"].UNDEFINED not in places

    def _meet(self, own_failure: Exception | None) -> list[Exception]:
        failures, dropped = zip(*self.comm.allgather((own_failure, self._dropped.copy())))
        for number in sorted(set.intersection(*dropped)):
            self._dropped.remove(number)
            del self._held[number]
        return [failure for failure in failures if failure]


@functools.cache
def attribute_key() -> Any:
    mpi = sys.modules["mpi4py.MPI"]

    def when_freed(comm: Any, _: int, ranks: Ranks) -> None:
        # These two are freed only as MPI ends.
        if comm not in (mpi.COMM_WORLD, mpi.COMM_SELF):
            ranks.abandon()
    return mpi.Comm.Create_keyval(delete_fn=when_freed)


def library_name(version: str) -> str:
    return " ".join(version.strip("\0").splitlines()[0].split(",")[0].split())


def ranks_of(comm: Any) -> Ranks:
    if comm is None:
        return Ranks()
    if not _core.mpi_library():
        _core.context_on(0)  # It says how to get a build with MPI.
    mpi = sys.modules.get("mpi4py.MPI")
    if mpi is None or not isinstance(comm, mpi.Intracomm) or comm == mpi.COMM_NULL:
        raise InputError(f"comm= takes a communicator of mpi4py, such as MPI.COMM_WORLD, not {comm!r}")
    theirs, ours = library_name(mpi.Get_library_version()), library_name(_core.mpi_library())
    if not mpi.Is_initialized() or mpi.Is_finalized():
        raise InputError("comm= needs MPI to be running; call MPI.Init() first, and MPI.Finalize() last")
    if theirs != ours or not _core.mpi_is_running():
        raise InputError(f"mpi4py runs on {theirs}, but tcim was built with {'another copy of ' * (theirs == ours)}"
                         f"{ours}; build it on tcim's: pip install --force-reinstall --no-binary mpi4py mpi4py")
    ranks: Ranks | None = comm.Get_attr(attribute_key())
    if ranks is None:
        ranks = Ranks(comm)
        comm.Set_attr(attribute_key(), ranks)
        IN_USE.append(ranks)
    return ranks
