"""The Python package beside galois and komm. Start it with `bench/run python`."""

import math
import subprocess
import sys
import time
from collections.abc import Callable

import galois
import komm
import numpy as np

import codeword

# The sides take turns, so that a drift in the machine's speed touches both.
ROUNDS = 5
WORDS = 2048
FRAME_BITS = 1024
EBN0 = 3.0

# Each decodes one word with an error, from the start of Python.
FIRST_RESULTS = {
    "galois": """
import galois
code = galois.ReedSolomon(255, 223)
word = code.encode([7] * 223)
word[0] = 0
assert code.decode(word)[0] == 7
""",
    "array": """
import codeword
code = codeword.Code("rs(255,223)")
word = code.encode([7] * 223)
word[0] = 0
assert code.decode(word).message[0] == 7
""",
    "bytes": """
import codeword
code = codeword.Code("rs(255,223)")
assert code.decode(b"?" + code.encode(b"7" * 223)[1:]).message == b"7" * 223
""",
}


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """The shortest of some runs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def check(is_so: bool, fault: str) -> None:
    if not is_so:
        sys.exit(fault)


def row(job: str, peer: float, own: float, unit: str, target: int) -> str:
    verdict = "≥" if own / peer >= target else "BELOW"
    return f"| {job} | {peer:.3g} {unit} | {own:.0f}, {own / peer:.0f}× ({verdict} {target}×) |"


def reed_solomon() -> str:
    random, code, peer = np.random.default_rng(1), codeword.Code("rs(255,223)"), galois.ReedSolomon(255, 223)
    messages = random.integers(0, 256, (WORDS, 223), np.uint8)
    words = code.encode(messages)
    check(np.array_equal(words, peer.encode(messages)), "the codewords differ")
    for word in words:
        word[random.choice(255, 16, replace=False)] ^= random.integers(1, 256, 16, np.uint8)
    elements = peer.field(words)
    check(np.array_equal(code.decode(words).message, messages), "our messages are wrong")
    check(np.array_equal(peer.decode(elements), messages), "the messages of galois are wrong")
    sides = (lambda: peer.decode(elements), 1), (lambda: code.decode(words).message, 200)
    times = np.min([[seconds(*side) for side in sides] for _ in range(ROUNDS)], axis=0)
    return row("RS(255,223) decode, 16 errors a word; galois", *messages.size / times / 1e6, "MB/s", 2000)


def first_result() -> list[str]:
    def start(side: str, repeats: int) -> float:
        return seconds(lambda: subprocess.run([sys.executable, "-c", FIRST_RESULTS[side]], check=True), repeats)

    peer, own = start("galois", 2), {side: start(side, 20) for side in ("array", "bytes")}
    return [
        f"| first result, {side}; galois | {peer:.2f} s | {own:.3f} ({'≤' if own <= 0.2 else 'ABOVE'} 0.2 s) |"
        for side, own in own.items()
    ]


def simulation() -> str:
    # komm reads the taps from the other end.
    trellis = komm.ConvolutionalCode([[0o117, 0o155]])
    peer = komm.TerminatedConvolutionalCode(trellis, num_blocks=FRAME_BITS, mode="zero-termination")
    decoder, code = komm.ViterbiDecoder(peer, input_type="soft"), codeword.Code("conv(7,[171,133])")
    random, deviation = np.random.default_rng(1), math.sqrt(1 / (2 * peer.rate * 10 ** (EBN0 / 10)))
    peer_frames, own_frames, peer_errors, own_errors = 256, 50_000, [], []

    def send() -> tuple[np.ndarray, np.ndarray]:
        messages = random.integers(0, 2, (peer_frames, FRAME_BITS))
        words = peer.encode(messages)
        return messages, 1 - 2.0 * words + deviation * random.standard_normal(words.shape)

    def run_peer() -> None:
        messages, values = send()
        peer_errors.append((decoder.decode(values) != messages).any(axis=1).mean())

    def run_own() -> None:
        rates = codeword.simulate(
            code, ebn0=EBN0, errors=own_frames, max_frames=own_frames, frame_bits=FRAME_BITS, seed=1
        )
        own_errors.append(rates.fer[0])

    # The two draw different noise. So they must agree on values that both hold exactly, and in their error rates.
    messages, values = send()
    check(np.array_equal(code.encode(messages), peer.encode(messages)), "the codewords differ")
    values = np.round(16 * values).astype(np.int8)
    fits = [
        ((1 - 2.0 * code.encode(found)) * values).sum(axis=1)
        for found in (code.decode_soft(-values).message, decoder.decode(values.astype(float)))
    ]
    check(np.array_equal(*fits), "the decoders do not find equally likely words")

    times = np.min([[seconds(run_peer), seconds(run_own)] for _ in range(ROUNDS)], axis=0)
    scatter = math.sqrt(own_errors[0] / (ROUNDS * peer_frames))
    check(abs(np.mean(peer_errors) - own_errors[0]) < 4 * scatter, "the frame error rates differ")
    rates = np.array([peer_frames, own_frames]) * FRAME_BITS / times / 1e6
    return row("simulation of K=7 over AWGN; komm", *rates, "Mbit/s", 150)


if __name__ == "__main__":
    codeword.set_threads(1)
    heading = [f"| from Python | peer | {codeword.kernel()} |", "| --- | --- | --- |"]
    print(*heading, reed_solomon(), *first_result(), simulation(), sep="\n")
