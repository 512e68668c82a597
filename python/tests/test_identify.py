import zlib

import numpy as np
import pytest
from reference import reed_solomon

from codeword import Code, InputError, identify


def test_words_as_an_array_a_stream_and_text(random):
    words = np.array([reed_solomon(random.bytes(20), 6, 0x11D) for _ in range(12)], np.uint8)
    words[0, 0] ^= 1
    text = "\n".join(word.tobytes().hex() for word in words)
    for found in identify(words), identify(words.tobytes(), length=26), identify(text):
        assert (Code(found[0].spec), found[0].matched, found[0].total) == (Code("rs(26,20)"), 11, 12)


def test_frames_of_different_lengths_show_their_crc(random):
    messages = [random.bytes(size) for size in range(5, 17)]
    best = identify([message + zlib.crc32(message).to_bytes(4, "little") for message in messages])[0]
    assert "CRC-32/ISO-HDLC" in best.spec
    assert (best.matched, best.unit) == (12, "word")


def test_soft_values_show_their_convolutional_code(random):
    bits = random.integers(0, 2, 500)
    sent = np.stack([np.convolve(bits, taps) % 2 for taps in ([1, 1, 1], [1, 0, 1])], axis=1).ravel()
    best = identify(2.0 * sent - 1, format="f32")[0]
    assert (best.spec, best.unit) == ("conv(3,[7,5],termination=stream)", "tick")


def test_random_words_have_no_code(random):
    assert identify(random.integers(0, 2, (30, 15))) == []


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: identify(b""), "empty"),
        (lambda: identify([]), "empty"),
        (lambda: identify([[0, 1]], length=2), "pass bytes"),
        (lambda: identify(b"abcd", length=2, bits=16), "leave one out"),
        (lambda: identify([0.5, -1.0]), "format='f32'"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
