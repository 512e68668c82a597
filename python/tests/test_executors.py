"""Work on other threads, processes and a Dask cluster gives exactly the local results."""

import multiprocessing
import os
import signal
import time
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import pytest
from dask.distributed import Client, LocalCluster, WorkerPlugin

import codeword
from codeword import TimeLimitError, TooLargeError, simulate, weights

CODES = ["bch(63,45)", "conv(5,[23,35])", "rs(15,11) | interleave(2)"]
SETTINGS = {"ebn0": [3, 5], "errors": 300, "seed": 11}
# The published weights 11, 12, 15 and 16 of the quadratic-residue code of length 47.
QR_47 = [4324, 12972, 178365, 356730]


@pytest.mark.parametrize(
    "start",
    [
        lambda: ThreadPoolExecutor(3),
        lambda: ProcessPoolExecutor(2, multiprocessing.get_context("fork")),
        lambda: ProcessPoolExecutor(2, multiprocessing.get_context("spawn")),
    ],
    ids=["threads", "fork", "spawn"],
)
def test_the_standard_executors(start):
    expected = simulate(CODES, **SETTINGS).records()
    with start() as executor:
        assert simulate(CODES, executor=executor, **SETTINGS).records() == expected
        counts = weights("qr(47)", executor=executor)
        assert [counts[weight] for weight in (11, 12, 15, 16)] == QR_47
        for spec in "bch(63,45)", "golay(11)", "repetition(2)", "rs(255,223)", "preparata(3)", "crc(CRC-8/ROHC,k=9)":
            assert weights(spec, executor=executor) == weights(spec)


class Idle(Executor):
    """Takes tasks and never starts them."""

    def __init__(self):
        self.futures = []

    def submit(self, *_):
        self.futures.append(Future())
        return self.futures[-1]


def test_a_timeout_cancels_the_parts_that_wait():
    executor = Idle()
    with pytest.raises(TimeLimitError):
        weights("qr(47)", executor=executor, timeout=0.5)
    assert executor.futures
    assert all(future.cancelled() for future in executor.futures)


@pytest.mark.parametrize(("spec", "cause"), [("qr(127)", "core-hours"), ("bch(255,131)", "any cluster")])
def test_a_count_without_end_is_refused(spec, cause):
    with pytest.raises(TooLargeError, match=cause):
        weights(spec, executor=Idle())


def test_a_worker_s_exception_reaches_the_caller():
    class Broken(Executor):
        def submit(self, *_):
            future = Future()
            future.set_exception(MemoryError("on the worker"))
            return future

    with pytest.raises(MemoryError, match="on the worker"):
        simulate(CODES, executor=Broken(), **SETTINGS)


class HoldTheThirdJob(WorkerPlugin):
    """Keeps one worker inside a job, so that the run cannot end until that worker is killed."""

    def __init__(self, victim, flag):
        self.victim, self.flag = victim, flag

    def setup(self, worker):
        if os.getpid() != self.victim:
            return
        run_job, jobs = codeword._native.run_job, []

        def run_or_hold(job):
            jobs.append(job)
            if len(jobs) == 3:
                Path(self.flag).touch()
                time.sleep(600)
            return run_job(job)

        codeword._native.run_job = run_or_hold


def test_a_dask_worker_is_killed_during_the_run(tmp_path):
    # Work for many jobs, so that each worker gets three.
    settings = {**SETTINGS, "ebn0": [3, 3.5, 4, 4.5, 5, 5.5]}
    expected, flag, at_the_kill = simulate(CODES, **settings), tmp_path / "holding", []
    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path)}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, processes=True, **options) as cluster,
        Client(cluster) as client,
    ):
        address, victim = min(client.run(os.getpid).items())
        assert victim != os.getpid()
        client.register_plugin(HoldTheThirdJob(victim, str(flag)))

        def kill_once(rates):
            if flag.exists() and not at_the_kill and rates.frames.any():
                at_the_kill.append(rates)
                os.kill(victim, signal.SIGKILL)

        rates = simulate(CODES, executor=client, progress=kill_once, **settings)

        assert 0 < at_the_kill[0].frames.sum() < expected.frames.sum()
        assert address not in client.nthreads()
        assert rates.records() == expected.records()
        assert weights("qr(47)", executor=client) == weights("qr(47)")
