"""The ranks of a communicator, or this process alone."""
from __future__ import annotations

import functools
import itertools
import sys
import weakref
from collections.abc import Callable
from typing import Any, TypeVar

from . import _core
from ._errors import InputError, RunError

T = TypeVar("T")


class Ranks:
    """Ranks must let go of shared graphs together, which no garbage collector promises. So each graph is held here
    too, until a later call finds that all ranks have dropped it; and a Ranks on a communicator is never freed.
    """

    def __init__(self, comm: Any = None) -> None:
        self.comm: Any = None if comm is None else comm.Dup()
        self.context = _core.Context() if comm is None else _core.context_on(comm.py2f())
        self.is_root: bool = comm is None or comm.rank == 0
        self._numbers = itertools.count()
        self._held: dict[int, _core.Graph] = {}
        self._dropped: set[int] = set()

    def hold(self, graph: _core.Graph, owner: object) -> None:
        if self.comm is not None:
            number = next(self._numbers)
            self._held[number] = graph
            weakref.finalize(owner, self._dropped.add, number)

    def together(self, work: Callable[[], T]) -> T:
        """If `work` raises on any rank, all raise."""
        if self.comm is None:
            return work()
        try:
            result = work()
        except BaseException as error:
            self._meet(InputError(str(error)) if isinstance(error, InputError) else RunError(repr(error)))
            raise
        if failure := self._meet(None):
            raise failure
        return result

    def from_root(self, work: Callable[[], T]) -> T:
        """Rank 0 does the work, and every rank gets the result."""
        if self.comm is None:
            return work()
        pickle = sys.modules["mpi4py.MPI"].pickle
        own: list[T] = []

        def share() -> None:
            sent = None
            try:
                if self.is_root:
                    own.append(work())
                    sent = pickle.dumps(own[0]) if self.comm.size > 1 else None
            finally:
                sent = self.comm.bcast(sent)
            if sent and not self.is_root:
                own.append(pickle.loads(sent))
        self.together(share)
        return own[0]

    def _meet(self, own_failure: Exception | None) -> Exception | None:
        failures, dropped = zip(*self.comm.allgather((own_failure, self._dropped.copy())))
        for number in sorted(set.intersection(*dropped)):
            self._dropped.remove(number)
            del self._held[number]
        return next((failure for failure in failures if failure), None)


@functools.cache
def attribute_key() -> Any:
    return sys.modules["mpi4py.MPI"].Comm.Create_keyval()


def library_name(version: str) -> str:
    return " ".join(version.strip("\0").splitlines()[0].split(",")[0].split())


def ranks_of(comm: Any) -> Ranks:
    if comm is None:
        return Ranks()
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
        _core.keep_forever(ranks)
    return ranks
