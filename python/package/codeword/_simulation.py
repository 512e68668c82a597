"""Error rates, on this machine or on many."""

from __future__ import annotations

import os
import time
from typing import TYPE_CHECKING, Any

from . import _native
from ._arguments import channel_model, whole
from ._arrays import numeric
from ._code import Code, as_code
from ._errors import InputError
from ._executor import Tasks
from ._rates import ErrorRates

if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from concurrent.futures import Executor

    from numpy.typing import ArrayLike

    from ._arguments import AnyPath
    from ._executor import DaskClient

_REPORT_SECONDS = 1.0
# About so much is lost with a worker, or goes on after Ctrl-C.
_JOB_SECONDS = 1.0
# On a large cluster the jobs grow longer, so that no scheduler gets more of them.
_MOST_JOBS_A_SECOND = 100


def simulate(
    codes: Code | str | Iterable[Code | str],
    *,
    ebn0: ArrayLike | None = None,
    crossover: ArrayLike | None = None,
    channel: str | Iterable[str] | None = None,
    hard: bool = False,
    errors: int = 100,
    max_frames: int | None = None,
    frame_bits: int = 1024,
    seed: int | None = None,
    checkpoint: AnyPath | None = None,
    executor: Executor | DaskClient | None = None,
    progress: Callable[[ErrorRates], object] | None = None,
) -> ErrorRates:
    """Measures error rates, with random messages and the real decoders.

    A seed gives the counts that it gives on the command line, with any threads or executor, and after any pause.

    Args:
        codes: One code or a list of them.
        ebn0: Gaussian noise at these Eb/N0 in dB: a number, a list, or a range such as `"2:5:0.5"`.
        crossover: Bits flip with these probabilities.
        channel: One model or a list, such as `"burst:100,4000"`. Beside `crossover`, the bare name `bsc`, `qsc`
            or `erasure`.
        hard: Gives decoders only the signs of Gaussian values.
        errors: The frame errors that end a point.
        max_frames: The frames that end a point which lacks its errors. By default about 2·10^7 bits sent for
            each error, so a low rate needs it.
        frame_bits: The message bits in a frame of a code that has no frames of its own.
        seed: By default the checkpoint's, or else a new one.
        checkpoint: A file that keeps the counts, also after Ctrl-C. If it exists, the run goes on from them.
        executor: A Dask `Client` or a `concurrent.futures` executor, which runs the frames in batches.
        progress: Is called with the rates so far about once a second, and at the end.

    >>> rates = simulate("repetition(3)", crossover=[0.1, 0.2], errors=10_000, seed=1)
    >>> rates.fer.round(2), rates.fer_theory.round(3)
    (array([0.03, 0.1 ]), array([0.028, 0.104]))
    """
    listed = [as_code(code) for code in ([codes] if isinstance(codes, Code | str) else codes)]
    shape = (-1,) if isinstance(codes, Code | str) else (len(listed), -1)
    channels = [] if channel is None else [channel] if isinstance(channel, str | float | int) else list(channel)
    if progress is not None and not callable(progress):
        raise TypeError(f"progress must be a function that takes the rates so far, such as print, not {progress!r}")
    settings: dict[str, Any] = {
        "ebn0": _levels("ebn0", ebn0),
        "crossover": _levels("crossover", crossover),
        "channels": list(map(channel_model, channels)),
        "hard": bool(hard),
        "errors": whole("errors", errors, 1),
        "max_frames": None if max_frames is None else whole("max_frames", max_frames, 1),
        "frame_bits": whole("frame_bits", frame_bits, 1),
        "seed": None if seed is None else whole("seed", seed, 0, 2**64 - 1),
        "checkpoint": None if checkpoint is None else os.fsdecode(checkpoint),
    }
    simulation = _native.Simulation([code._native for code in listed], settings)

    def rates() -> ErrorRates:
        return ErrorRates(simulation.points([code._name for code in listed]), shape)

    report = None if progress is None else lambda: progress(rates())
    if executor is None:
        _run_here(simulation, report)
    else:
        _run_on(executor, simulation, report)
    result = rates()
    if progress is not None:
        progress(result)
    return result


def _levels(name: str, levels: ArrayLike | None) -> list[float]:
    if levels is None:
        return []
    if isinstance(levels, str):
        return _native.sweep(levels)
    array = numeric(f"levels of {name}", levels)
    if array.ndim > 1 or array.size == 0:
        raise InputError(f"{name} must be one number or a list with at least one, not the shape {array.shape}")
    # To twelve digits, as in a typed range: the noise of a point follows from its level.
    return [float(f"{level:.11e}") + 0.0 for level in array.ravel().tolist()]


def _run_here(simulation: _native.Simulation, report: Callable[[], object] | None) -> None:
    simulation.run(None if report is None else _REPORT_SECONDS)
    while report is not None and not simulation.is_complete():
        report()
        simulation.run(_REPORT_SECONDS)


def _run_on(
    executor: Executor | DaskClient, simulation: _native.Simulation, report: Callable[[], object] | None
) -> None:
    report_time = time.monotonic() + _REPORT_SECONDS
    try:
        with Tasks[str](executor) as tasks:
            while not simulation.is_complete():
                seconds = max(_JOB_SECONDS, tasks.slots() / _MOST_JOBS_A_SECOND)
                while tasks.have_room() and (job := simulation.next_job(seconds)):
                    tasks.submit(_run_job, job)
                for findings in tasks.finished():
                    simulation.accept(findings)
                if report is not None and time.monotonic() >= report_time:
                    report()
                    report_time = time.monotonic() + _REPORT_SECONDS
    finally:
        simulation.save()


def _run_job(job: str) -> str:
    return _native.run_job(job)
