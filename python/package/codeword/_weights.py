"""Weight distributions, on this machine or on many."""

from __future__ import annotations

import math
import time
from typing import TYPE_CHECKING

from . import _native
from ._arguments import seconds
from ._code import Code, as_code
from ._errors import TimeLimitError, TooLargeError
from ._executor import Tasks, check_version

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from ._executor import DaskClient

# About so much is lost with a worker, or goes on after Ctrl-C.
_PART_SECONDS = 2.0
_PARTS_A_SLOT = 4
_MOST_PARTS = 2**40
_HOUR = 3600.0


def weights(
    code: Code | str, *, executor: Executor | DaskClient | None = None, timeout: float | None = None
) -> list[int]:
    """The number of codewords of each weight from 0 to n.

    Args:
        executor: A Dask `Client` or a `concurrent.futures` executor, which counts the words in parts. Weights that
            have a formula, and those of a nonlinear code, are worked out here.
        timeout: Raises `TimeLimitError` after so many seconds. Work of over an hour needs it.

    >>> weights("hamming(7,4)")
    [1, 0, 0, 7, 7, 0, 0, 1]
    """
    code, timeout = as_code(code), seconds(timeout)
    analysis = _native.Analysis(code._native, timeout)
    if executor is None:
        return analysis.weights()
    deadline = time.monotonic() + (math.inf if timeout is None else timeout)
    with Tasks[list[int]](executor) as tasks:
        work = analysis.seconds_in_parts()
        if work is None:
            return analysis.weights()
        _admit(work, tasks.slots(), timeout)
        parts = max(math.ceil(work / _PART_SECONDS), _PARTS_A_SLOT * tasks.slots())
        total, submitted = [0] * (code.length + 1), 0
        while submitted < parts or tasks:
            if time.monotonic() > deadline:
                raise TimeLimitError(f"the count was stopped at part {submitted} of {parts}; allow a longer timeout")
            while submitted < parts and tasks.have_room():
                submitted += 1
                tasks.submit(_count, _native.VERSION, code, submitted, parts)
            for counts in tasks.finished():
                total = [so_far + count for so_far, count in zip(total, counts, strict=True)]
    return analysis.combine_weights(total)


def _admit(work: float, slots: int, timeout: float | None) -> None:
    if work > _MOST_PARTS * _PART_SECONDS:
        raise TooLargeError("the words of this code and of its dual are too many for any cluster to count")
    if timeout is None and work > _HOUR * slots:
        raise TooLargeError(
            f"the count would take about {work / _HOUR:.0f} core-hours, which is over an hour on {slots} workers' "
            "threads; add workers, or allow it with a timeout"
        )


def _count(version: str, code: Code, part: int, parts: int) -> list[int]:
    check_version(version)
    return _native.Analysis(code._native, None).weights_part(part, parts)
