"""Handing tasks to an executor, which does all the scheduling."""

from __future__ import annotations

import os
import time
from typing import TYPE_CHECKING, Any, Generic, Protocol, TypeVar

from . import _native
from ._errors import CodewordError

if TYPE_CHECKING:
    from collections.abc import Callable
    from concurrent.futures import Executor, Future

T = TypeVar("T")

# Without it, a wait on Windows would not hear Ctrl-C.
_TICK = 0.1
_RECOUNT_SECONDS = 10


class DaskClient(Protocol):
    """What is used of `dask.distributed.Client`."""

    def get_executor(self, **options: Any) -> Any: ...
    def nthreads(self) -> Any: ...


class Tasks(Generic[T]):
    """The tasks that are under way. Leaving its `with` cancels those that have not begun."""

    def __init__(self, executor: Executor | DaskClient) -> None:
        # Imported here to keep the package's start short.
        import queue

        if isinstance(executor, type) or not hasattr(executor, "submit"):
            raise TypeError(f"executor must be a Dask Client or a concurrent.futures.Executor, not {executor!r}")
        given: Any = executor
        self._given = given
        # Dask would take the same call from two runs for one task, and cancel it for both.
        self._executor = given.get_executor(pure=False) if self._is_dask() else executor
        self._pending: set[Future[T]] = set()
        self._done: queue.SimpleQueue[Future[T]] = queue.SimpleQueue()
        self._slots, self._recount_time = 1, 0.0

    def _is_dask(self) -> bool:
        return hasattr(self._given, "get_executor") and hasattr(self._given, "nthreads")

    def slots(self) -> int:
        """The tasks that can run at once. A cluster may grow or shrink."""
        if time.monotonic() >= self._recount_time:
            if self._is_dask():
                self._slots = max(1, sum(self._given.nthreads().values()))
            else:
                # Executors have no public word for their size; MPI's says `num_workers`.
                sizes = (getattr(self._given, name, None) for name in ("_max_workers", "num_workers"))
                self._slots = next((size for size in sizes if isinstance(size, int)), os.cpu_count() or 1)
            self._recount_time = time.monotonic() + _RECOUNT_SECONDS
        return self._slots

    def have_room(self) -> bool:
        """Whether a worker could soon be idle."""
        return len(self._pending) < 2 * max(1, self.slots())

    def submit(self, function: Callable[..., T], *arguments: Any) -> None:
        future = self._executor.submit(function, *arguments)
        self._pending.add(future)
        future.add_done_callback(self._done.put)

    def finished(self) -> list[T]:
        """The result of a task that has ended, or nothing after a short wait. A task's exception is raised here."""
        import queue

        try:
            future = self._done.get(timeout=_TICK)
        except queue.Empty:
            return []
        self._pending.remove(future)
        return [future.result()]

    def __bool__(self) -> bool:
        return bool(self._pending)

    def __enter__(self) -> Tasks[T]:
        return self

    def __exit__(self, *_: object) -> None:
        for future in self._pending:
            future.cancel()


def check_version(version: str) -> None:
    """Runs on a worker. Another release may cut work differently, and its results would not add up."""
    if version != _native.VERSION:
        raise CodewordError(f"a worker has codeword {_native.VERSION} and the caller {version}; install one on all")
