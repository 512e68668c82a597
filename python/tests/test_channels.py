import math
import pickle

import numpy as np
import pytest

import codeword
from codeword import Code, InputError, channel, transmit


def is_near(count, trials, chance):
    return abs(count - trials * chance) < 5 * math.sqrt(trials * chance * (1 - chance))


@pytest.mark.parametrize("order", [2, 8, 256, 1024])
def test_each_bit_of_a_symbol_flips_at_its_rate(random, order):
    sent = random.integers(0, order, (100, 200))
    flips = channel("bsc:0.1", sent, order, seed=1) ^ sent
    assert flips.max() < order
    assert all(is_near((flips >> bit & 1).sum(), sent.size, 0.1) for bit in range(order.bit_length() - 1))


@pytest.mark.parametrize("order", [2, 3, 8, 11, 256, 729, 1024])
def test_symbols_are_changed_or_erased_at_their_rate(random, order):
    sent = random.integers(0, order, (100, 100))
    changed, erased = channel("qsc:0.2", sent, order, seed=1), channel("erasure:0.2", sent, order, seed=1)
    assert is_near((changed != sent).sum(), sent.size, 0.2)
    assert changed.max() < order
    assert is_near(erased.mask.sum(), sent.size, 0.2)
    assert np.array_equal(erased.compressed(), sent[~erased.mask])


def test_gaussian_values_stand_for_the_bits_from_the_highest(random):
    sent = random.integers(0, 8, (100, 100))
    signal = 2.0 * (sent[..., None] >> [2, 1, 0] & 1).reshape(100, 300) - 1
    noise = channel("awgn:3", sent, 8, seed=1) - signal
    assert noise.var() == pytest.approx(1 / (2 * 10**0.3), rel=0.05)


def test_a_seed_gives_bytes_and_their_bits_the_same_damage(random):
    data = np.frombuffer(random.bytes(100_000), np.uint8)
    received = channel("burst:20,300", data.tobytes(), seed=7)
    assert received == np.packbits(channel("burst:20,300", np.unpackbits(data), 2, seed=7)).tobytes()
    assert received != channel("burst:20,300", data.tobytes(), seed=8)


def test_a_transmission_is_its_three_steps(random):
    code, data = Code("rs(255,223)"), random.bytes(223 * 40)
    sent = code.encode(data)
    received = channel("bsc:0.007", sent, seed=3)
    decoded, found = code.decode(received), transmit(code, data, channel="bsc:0.007", seed=3)
    assert 0 < len(found.failures) < found.words == 40
    assert (found.received, found.failures, found.corrected) == (
        decoded.best_effort,
        decoded.failures,
        decoded.corrected,
    )
    assert found.changed == sum((a ^ b).bit_count() for a, b in zip(sent, received, strict=True))
    assert found.wrong == sum(a != b for a, b in zip(data, found.received, strict=True))
    assert not found
    assert pickle.loads(pickle.dumps(found)) == found


def test_a_transmission_is_false_when_the_decoder_is_deceived():
    found = transmit("repetition(3)", b"abc", channel="bsc:1")
    assert (bool(found), found.failures, found.wrong) == (False, [], 3)
    assert transmit("repetition(3)", b"abc", channel="bsc:0")


def test_a_transmission_reports_the_seed_that_repeats_it():
    found = transmit("hamming(3)", bytes(500), channel="bsc:0.1")
    assert transmit("hamming(3)", bytes(500), channel="bsc:0.1", seed=found.seed) == found


@pytest.mark.parametrize(
    ("call", "kind", "cause"),
    [
        (lambda: channel("bsc:0.1", [0, 1]), TypeError, "field=code.field"),
        (lambda: channel(0.1, b"a"), TypeError, "such as 'bsc:0.01'"),
        (lambda: channel("bsc", b"a"), InputError, "bsc:P"),
        (lambda: channel("bsc:0.1", [0, 2], 2), InputError, "not in GF"),
        (lambda: channel("bsc:0.1", [0, 2], 3), InputError, "qsc or erasure"),
        (lambda: channel("qsc:0.1", b"a", 3), InputError, "pass a list"),
        (lambda: channel("erasure:0.1", b"a"), InputError, "cannot show erasures"),
        (lambda: transmit("golay(11)", b"a", channel="qsc:0.1"), InputError, "simulate"),
        (lambda: transmit("golay(23)", [0, 1], channel="bsc:0.1"), TypeError, "must be bytes"),
        (lambda: codeword.simulate("golay(23)", channel=0.1), TypeError, "such as 'bsc:0.01'"),
    ],
)
def test_bad_input_names_its_cause(call, kind, cause):
    with pytest.raises(kind, match=cause):
        call()
