"""Arrays of words through every kind of code."""

import pickle

import numpy as np
import pytest
from reference import antipodal, convolve, damage, reed_solomon

import codeword
from codeword import Code, CodewordWarning, InputError, UncorrectableError

BLOCK_CODES = [
    "rs(255,223)",
    "rs(255,223,correct=4)",
    "rs(255,223,field=0x187,fcr=112,prim=11,basis=dual)",
    "rs(15,9,order=asc,systematic=false)",
    "rs(40,30,order=asc)",
    "rs(300,280)",
    "rs(12,6,q=13)",
    "extend(rs(15,11))",
    "bch(63,45)",
    "golay(11)",
    "golay(24)",
    "rm(2,5)",
    "preparata(3)",
    "pdf417(20,10)",
    "pocsag",
]
OTHERS = [
    "conv(7,[171,133])",
    "conv(7,[171,133],puncture=[110;101])",
    "lte(40)",
    "crc(CRC-16/ARC,k=32)",
    "rs(15,11) | interleave(2) | conv(3,[7,5])",
    "golay(11) | interleave(3)",
    "ccsds(depth=2)",
    "dvb",
    "cd-rom",
]


@pytest.mark.parametrize(("length", "dimension", "modulus"), [(255, 223, 0x11D), (15, 9, 0x13), (300, 290, 0x211)])
def test_reed_solomon_words_are_those_of_long_division(random, length, dimension, modulus):
    code = Code(f"rs({length},{dimension})")
    messages = random.integers(0, code.field.order, (3, dimension))
    words = code.encode(messages)
    assert words.tolist() == [reed_solomon(row, length - dimension, modulus) for row in messages.tolist()]
    assert words.dtype == (np.uint16 if length > 255 else np.uint8)


@pytest.mark.parametrize("length", [1, 13, 70_000])
def test_convolutional_words_are_convolutions(random, length):
    code, messages = Code("conv(4,[15,17])"), random.integers(0, 2, (2, length))
    words = code.encode(messages)
    assert np.array_equal(words, [convolve(row, [[1, 1, 0, 1], [1, 1, 1, 1]]) for row in messages])
    result = code.decode(damage(words, 2, 2, random))
    assert np.array_equal(result.message, messages)
    assert result.corrected.tolist() == [2, 2]


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("spec", BLOCK_CODES)
def test_each_word_has_its_own_count(random, spec, threads):
    codeword.set_threads(threads)
    code = Code(spec)
    messages = random.integers(0, code.field.order, (2500, code.dimension))
    counts = random.integers(0, code.radius + 1, 2500)
    received = damage(code.encode(messages), counts, code.field.order, random)
    before = received.copy()
    result = code.decode(received)
    assert np.array_equal(result.message, messages)
    assert np.array_equal(result.corrected, counts)
    assert np.array_equal(result.status, np.where(counts, "corrected", "clean"))
    assert np.array_equal(received, before)


@pytest.mark.parametrize("spec", BLOCK_CODES + OTHERS)
def test_hard_and_soft_words_come_back_in_any_shape(random, spec):
    code = pickle.loads(pickle.dumps(Code(spec)))
    assert code == Code(spec)
    length = code.dimension * (12 if spec.startswith("conv") else 1)
    messages = random.integers(0, code.message_field.order, (2, 3, length))
    words = code.encode(messages)
    assert np.array_equal(code.encode(messages[1, 2]), words[1, 2])
    assert np.array_equal(code.decode(words).message, messages)
    assert code.decode(words).ok.shape == (2, 3)
    assert code.decode(words[0, 0]).status == "clean"
    assert code.encode(messages[:0]).shape == (0, 3, words.shape[-1])
    assert code.decode(words[:, :0]).message.shape == (2, 0, length)
    if code.field.characteristic == 2:
        values = antipodal(words, code.field.degree)
        for soft in values, 1e-9 * values, (100 * values).astype(np.int8), (1000 * values).astype(int):
            assert np.array_equal(code.decode_soft(soft).message, messages)


@pytest.mark.parametrize("spec", ["rs(255,223)", "rs(255,223,decoder=euclid)"])
def test_a_failure_cannot_be_overlooked(random, spec):
    code, messages = Code(spec), random.integers(0, 256, (4, 223))
    received = damage(code.encode(messages), [0, 16, 17, 1], 256, random)
    result = code.decode(received)
    assert not result
    assert result.ok.tolist() == [True, True, False, True]
    assert result.corrected.tolist() == [0, 16, -1, 1]
    assert np.array_equal(result.best_effort, [messages[0], messages[1], received[2, :223], messages[3]])
    assert repr(result) == "<Decoded: 1 clean, 2 corrected, 1 failed>"
    for read in lambda: result.message, lambda: np.asarray(result), lambda: pickle.loads(pickle.dumps(result)).message:
        with pytest.raises(UncorrectableError, match=r"1 of 4 words, first that at \[2\]"):
            read()


def test_a_tie_of_a_textbook_decoder_is_a_failure():
    code = Code("conv([1+x+x^2+x^3,1+x^2+x^3],termination=truncate,decoder=exhaustive,window=4)")
    assert codeword.explain(code, "11000000000000").result["message"][0] is None
    assert code.decode("11000000000000").status == "failed"


def read_only(array):
    return np.frombuffer(array.astype(np.uint8).tobytes(), np.uint8).reshape(array.shape)


def unaligned(array):
    return np.frombuffer(b"\0" + array.astype(np.uint16).tobytes(), np.uint16, offset=1).reshape(array.shape)


@pytest.mark.parametrize("spec", ["hamming(7,4)", "rs(20,16)", "rs(20,16,m=16)"])
@pytest.mark.parametrize(
    "form",
    [
        np.ndarray.tolist,
        np.asfortranarray,
        read_only,
        unaligned,
        lambda array: np.repeat(array, 2, axis=1)[:, ::2],
        lambda array: array[::-1].copy()[::-1],
        lambda array: array.astype(object),
        lambda array: array.astype(float),
        lambda array: array.astype(">u2"),
        lambda array: memoryview(array.astype(np.int64)),
    ],
)
def test_the_form_of_an_array_does_not_matter(random, spec, form):
    code = Code(spec)
    messages = random.integers(0, min(code.field.order, 256), (5, code.dimension))
    words = code.encode(messages)
    assert np.array_equal(code.encode(form(messages)), words)
    if form is not read_only or code.field.order <= 256:
        assert np.array_equal(code.decode(form(words)).message, messages)


def test_booleans_and_text_are_words():
    code = Code("hamming(7,4)")
    assert code.encode(np.array([True, False, False, False])).tolist() == [1, 0, 0, 0, 1, 0, 1]
    assert code.decode("1?00 ?01").message.tolist() == [1, 0, 0, 0]


def test_erasures_in_every_form(random):
    code, messages = Code("rs(15,9)"), random.integers(0, 16, (4, 9))
    positions, mask = [0, 1, 2, 8, 13, 14], np.zeros((4, 15), bool)
    mask[:, positions] = True
    received = np.where(mask, -1, code.encode(messages).astype(int))
    results = [code.decode(received, erasures=marks) for marks in (positions, mask, mask[0], np.nonzero(mask[0]))]
    for result in *results, code.decode(np.ma.masked_less(received, 0)):
        assert np.array_equal(result.message, messages)
        assert result.corrected.tolist() == [6] * 4
    mask[2, 5] = True
    assert code.decode(received, erasures=mask).ok.tolist() == [True, True, False, True]


def test_soft_values_give_the_likeliest_codeword(random):
    code = Code("conv(3,[7,5])")
    messages = np.arange(256)[:, None] >> np.arange(8) & 1
    values = random.integers(-30, 31, (200, 20), np.int8)
    best = (values @ antipodal(code.encode(messages), 1).T).max(axis=1)
    found = antipodal(code.encode(code.decode_soft(values).message), 1)
    assert np.array_equal((found * values).sum(axis=1), best)


def test_a_word_of_floats_fares_as_it_would_alone(random):
    code = Code("conv(3,[7,5])")
    values = random.normal(size=(300, 400)) * random.uniform(0.7, 1.4, (300, 1))
    assert np.array_equal(code.decode_soft(values).message, [code.decode_soft(row).message for row in values])


def test_codes_from_matrices(random):
    field = codeword.Field(9, "x^2+1")
    generator = np.hstack([np.eye(3, dtype=int), random.integers(0, 9, (3, 4))])
    assert np.array_equal(Code.from_generator(generator, field).encode(np.eye(3)), generator)
    assert Code.from_generator(generator, field).field == field
    assert Code.from_parity_check([[1, 1, 0], [1, 0, 1]]).encode([1]).tolist() == [1, 1, 1]


def test_facts():
    code = Code("RS(255, 223)")
    assert (code.length, code.dimension, code.distance, code.radius, code.rate) == (255, 223, 33, 16, 223 / 255)
    assert {code, Code(code.spec), Code(code)} == {code}
    assert (Code("ccsds").message_field.order, Code("ccsds").field.order, Code("ccsds").radius) == (256, 2, None)


def test_warnings():
    with pytest.warns(CodewordWarning, match="catastrophic"):
        Code("conv(3,[6,5])")
    with pytest.warns(CodewordWarning, match="bits go to decode"):
        Code("hamming(7,4)").decode_soft([1, 0, 0, 0, 1, 0, 1])


RS, CONVOLUTIONAL = Code("rs(7,3)"), Code("conv(3,[7,5])")


@pytest.mark.parametrize(
    ("call", "kind", "cause"),
    [
        (lambda: Code("rs(255,300)"), InputError, r"less than n.*\n    rs\(255,300\)\n {11}\^\^\^$"),
        (lambda: Code(7), TypeError, "named by a string"),
        (lambda: RS.encode([1, 2, 8]), InputError, r"8 at \[2\] .* 0 to 7"),
        (lambda: RS.encode([[1, 2, 3], [256, 0, 0]]), InputError, r"256 at \[1, 0\]"),
        (lambda: Code("rs(4,2)").encode(np.array([-1, 0], np.int8)), InputError, "-1 at"),
        (lambda: Code("rs(4,2,m=16)").encode([65536, 0]), InputError, "65536 at"),
        (lambda: RS.encode([1, 2, 2**70]), InputError, "64 bits"),
        (lambda: RS.encode([1, 2, 2.5]), InputError, "2.5 at"),
        (lambda: RS.encode([1, 2, np.nan]), InputError, "nan at"),
        (lambda: RS.encode([1, 2, 1j]), TypeError, "complex"),
        (lambda: RS.encode([[1, 2, 3], [1]]), InputError, "differ in length"),
        (lambda: RS.encode(np.zeros((3, 6))), InputError, r"length 3 is needed.*\(3, 6\)"),
        (lambda: RS.encode([]), InputError, "length 3 is needed"),
        (lambda: RS.encode(3), InputError, r"write \[3\]"),
        (lambda: RS.encode(None), TypeError, "NoneType"),
        (lambda: RS.encode("hello"), InputError, "data goes as bytes"),
        (lambda: RS.encode(np.ma.masked_equal([1, 2, 3], 2)), InputError, "masked"),
        (lambda: RS.decode([-1.0] * 7), InputError, "decode_soft"),
        (lambda: RS.decode([0] * 7, erasures=[7]), InputError, "position 7 is outside"),
        (lambda: RS.decode([0] * 7, erasures=[0, 1, 0, 0, 0, 0, 0]), InputError, r"astype\(bool\)"),
        (lambda: RS.decode([0] * 7, erasures=[True] * 6), InputError, r"shape \(6,\)"),
        (lambda: RS.decode([0] * 7, length=1), InputError, "for streams"),
        (lambda: RS.decode_soft([1.0] * 7), InputError, "3 soft values to a symbol"),
        (lambda: RS.decode_soft(np.ones(21, np.uint8)), InputError, "negative for a zero"),
        (lambda: Code("golay(11)").decode_soft([1.0] * 11), InputError, r"GF\(3\)"),
        (lambda: CONVOLUTIONAL.decode([0] * 7), InputError, "6 and 8"),
        (lambda: CONVOLUTIONAL.encode([]), InputError, "at least one symbol"),
        (lambda: Code("words([000;011;101])").encode([1, 1]), InputError, "has 3 words"),
    ],
)
def test_bad_input_names_its_cause(call, kind, cause):
    with pytest.raises(kind, match=cause):
        call()
