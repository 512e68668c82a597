import numpy as np
import pytest
from reference import reed_solomon

import codeword
from codeword import Code, CodewordWarning, Failure, InputError, UncorrectableError

RS = Code("rs(255,223)")


def test_a_stream_is_words_and_then_a_shortened_one(random):
    data = random.bytes(300)
    expected = bytes(reed_solomon(data[:223], 32, 0x11D) + reed_solomon(data[223:], 32, 0x11D))
    for form in data, bytearray(data), memoryview(data), memoryview(data[::-1])[::-1]:
        assert RS.encode(form) == expected


@pytest.mark.parametrize("size", [0, 1, 256, 5000])
@pytest.mark.parametrize("format", ["bytes", "bits", "i8", "u8", "f32", "llr", "soft-text", "llr-text"])
@pytest.mark.parametrize("spec", ["rs(255,223)", "rs(15,11)", "bch(63,45)", "conv(7,[171,133])"])
def test_any_length_comes_back_in_any_format(random, spec, format, size):
    code, data = Code(spec), random.bytes(size)
    result = code.decode(code.encode(data, format=format), format=format)
    assert (result.message, result.status) == (data, "clean")


@pytest.mark.parametrize("threads", [1, 2])
def test_failed_words_are_listed_with_their_places(random, threads):
    codeword.set_threads(threads)
    data = random.bytes(223 * 9000)
    received = np.frombuffer(RS.encode(data), np.uint8).copy()
    received[:5] ^= 1
    received[255 * 8000 :][:40] ^= 1
    result = RS.decode(received.tobytes())
    assert (bool(result), result.status, result.words, result.corrected) == (False, "failed", 9000, 5)
    assert result.failures == [Failure(8000, 255 * 8000, 223 * 8000)]
    assert result.best_effort[: 223 * 8000] == data[: 223 * 8000]
    with pytest.raises(UncorrectableError, match="1 of 9000 words, first word 8000"):
        _ = result.message


def test_erasures_count_bytes(random):
    data = random.bytes(223 * 200)
    received, mask = bytearray(RS.encode(data)), np.zeros(255 * 200, bool)
    received[40_100:40_132], mask[40_100:40_132] = bytes(32), True
    assert not RS.decode(received)
    for erasures in mask, range(40_100, 40_132), mask.tobytes():
        assert RS.decode(received, erasures=erasures).message == data


def test_padding_is_announced_and_can_be_trimmed():
    code = Code("rm(1,4) | interleave(8)")
    with pytest.warns(CodewordWarning, match="length="):
        sent = code.encode(b"abc")
    assert code.decode(sent).message == b"abc\0\0"
    assert code.decode(sent, length=3).message == b"abc"
    with pytest.raises(UncorrectableError, match="after 5 of 6 bytes"):
        _ = code.decode(sent, length=6).message


def test_a_recording_is_found_amid_noise(random):
    code, data = Code("ccsds"), random.bytes(223 * 3)
    signal = np.concatenate([np.zeros(777), -np.frombuffer(code.encode(data, format="f32"), "<f4"), np.zeros(99)])
    recording = signal + 0.5 * random.normal(size=signal.size)
    assert code.decode(recording, format="f32").message == data
    assert code.decode((30 * recording).astype(np.int8), format="i8").message == data
    with pytest.raises(UncorrectableError, match="no word was found"):
        _ = code.decode(random.normal(size=9000), format="f32").message


def test_a_stream_in_another_format_gets_a_hint(random):
    code = Code("conv(7,[171,133])")
    floats = code.encode(random.bytes(200), format="f32")
    with pytest.warns(CodewordWarning, match="try the format f32"):
        code.decode(floats, format="i8")
    with pytest.raises(InputError, match="try the format f32"):
        code.decode(floats, format="bits")


def test_text_serves_any_field():
    code = Code("repetition(3,q=3)")
    assert code.encode(b"2\n1\n", format="text") == b"222\n111\n"
    assert code.decode(b"2?2\n101\n", format="text").message == b"2\n1\n"


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: RS.encode(b"a", format="hex"), "choose from bytes, bits"),
        (lambda: Code("golay(11)").encode(b"a"), "pass a list or an array"),
        (lambda: RS.decode(b"abc", format="f32"), "not whole floats"),
        (lambda: RS.decode(b"abc", format="bits"), "only 0 and 1"),
        (lambda: RS.decode([200], format="i8"), "-128 to 127"),
        (lambda: RS.decode(np.zeros((2, 255)), format="bytes"), "one axis"),
        (lambda: RS.decode(b"abc", erasures=b"a"), "covers 1 bytes"),
        (lambda: RS.decode(b"abc", length=-1), "at least 0"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
