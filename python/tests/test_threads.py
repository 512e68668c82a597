"""Ctrl-C, the GIL and forks."""

import json
import multiprocessing
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import codeword
from codeword import Code

# Only a failing test waits so long.
PATIENCE = 60

# Each call would take minutes. The interrupt comes from a thread that can run only while the call has released the GIL.
INTERRUPTED = """
import os, signal, sys, threading, time
from concurrent.futures import ThreadPoolExecutor
import numpy as np
from codeword import *

signal.signal(signal.SIGINT, signal.default_int_handler)
random = np.random.default_rng(1)
slow = Code("conv(16,[111653,145665],frame=485)")
{setup}
calling = threading.Event()

def interrupt():
    calling.wait()
    time.sleep(0.4)
    os.kill(os.getpid(), signal.SIGINT)

threading.Thread(target=interrupt).start()
sys.setswitchinterval(1000)
try:
    calling.set()
    {call}
except KeyboardInterrupt:
    print("interrupted", weights("hamming(3)"))
"""


def interrupted(call, setup=""):
    script = INTERRUPTED.format(call=call, setup=setup)
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=PATIENCE, check=False)
    return done.returncode, done.stdout, done.stderr


@pytest.mark.parametrize(
    ("call", "setup"),
    [
        ("weights('qr(97)', timeout=1e9)", ""),
        ("minimum_distance('qr(199)', timeout=1e9)", ""),
        ("simulate('golay(23)', crossover=0, max_frames=1e15)", ""),
        ("simulate('golay(23)', crossover=0, max_frames=1e15, executor=ThreadPoolExecutor(1))", ""),
        ("slow.decode_soft(noise)", "noise = random.integers(-99, 99, (100_000, 1000), np.int8)"),
        ("slow.decode(noise, format='i8')", "noise = random.integers(-99, 99, 10**8, np.int8)"),
        ("long.is_irreducible()", "long = Polynomial('x^132049+x^7000+1')"),
    ],
)
def test_ctrl_c_ends_a_long_call_and_leaves_the_package_usable(call, setup):
    assert interrupted(call, setup) == (0, "interrupted [1, 0, 0, 7, 7, 0, 0, 1]\n", "")


def test_ctrl_c_saves_the_checkpoint(tmp_path):
    path = tmp_path / "run.json"
    call = f"simulate('golay(23)', crossover=0, max_frames=1e15, checkpoint={str(path)!r})"
    assert interrupted(call)[1].startswith("interrupted")
    assert json.loads(path.read_text())["points"][0]["frames"] > 0


def test_ctrl_c_leaves_no_part_of_a_recovery_file(tmp_path):
    path = tmp_path / "sparse"
    with path.open("wb") as file:
        file.truncate(1 << 35)
    assert interrupted(f"protect({str(path)!r}, redundancy=1)")[1].startswith("interrupted")
    assert list(tmp_path.iterdir()) == [path]
    path.unlink()


@pytest.mark.parametrize("job", ["encode", "decode", "stream", "crc"])
def test_other_threads_run_during_a_call(random, job):
    code, crc, data = Code("rs(255,223)"), codeword.Crc("CRC-32"), random.bytes(223 * 255 * 40)
    array = np.frombuffer(data, np.uint8)
    call = {
        "encode": lambda: code.encode(array.reshape(-1, 223)),
        "decode": lambda: code.decode(array.reshape(-1, 255)),
        "stream": lambda: code.encode(data),
        "crc": lambda: crc.checksum(data),
    }[job]
    call()
    go, ran, interval = threading.Event(), [], sys.getswitchinterval()
    thread = threading.Thread(target=lambda: ran.append(go.wait()))
    # Now a thread gets the GIL only if another gives it up.
    sys.setswitchinterval(1000)
    try:
        thread.start()
        go.set()
        deadline = time.monotonic() + PATIENCE
        while not ran and time.monotonic() < deadline:
            call()
        assert ran
    finally:
        sys.setswitchinterval(interval)
        thread.join()


def work(code, words):
    result = code.decode(words)
    return result.corrected.sum(), codeword.weights("qr(47)"), code.decode(words.tobytes()).corrected


@pytest.fixture
def task(random):
    code = Code("rs(255,223)")
    words = code.encode(random.integers(0, 256, (9000, 223)))
    words[:, 7] ^= 1
    return code, words


def test_one_code_serves_many_threads(task):
    with ThreadPoolExecutor(4) as executor:
        results = [executor.submit(work, *task) for _ in range(8)]
    assert [result.result() for result in results] == [(9000, codeword.weights("qr(47)"), 9000)] * 8


@pytest.mark.parametrize("threads", [1, 2])
def test_a_forked_child_starts_its_own_threads(task, threads):
    codeword.set_threads(threads)
    expected = work(*task)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(work, task).get(PATIENCE) == expected


def test_a_long_call_does_not_hold_up_other_threads(task):
    results = []

    def other():
        time.sleep(0.2)
        results.append(work(*task)[0])
        signal.raise_signal(signal.SIGUSR1)

    def leave(*_):
        raise InterruptedError

    codeword.set_threads(2)
    previous, thread = signal.signal(signal.SIGUSR1, leave), threading.Thread(target=other)
    try:
        thread.start()
        with pytest.raises(InterruptedError):
            codeword.minimum_distance("qr(199)", timeout=PATIENCE)
    finally:
        thread.join()
        signal.signal(signal.SIGUSR1, previous)
    assert results == [9000]


def test_the_thread_count_can_be_set_and_reset():
    usual = codeword.threads()
    codeword.set_threads(usual + 1)
    assert codeword.threads() == usual + 1
    codeword.set_threads(None)
    assert codeword.threads() == usual
    with pytest.raises(codeword.InputError, match="from 1 to"):
        codeword.set_threads(0)


def test_work_on_bytes_leaves_the_slow_modules_alone():
    script = """
import sys, codeword
code = codeword.Code("rs(255,223)")
codeword.Crc("CRC-32").checksum(code.decode(code.encode(b"data")).message)
print({"numpy", "dask", "concurrent.futures", "json"} & set(sys.modules))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
