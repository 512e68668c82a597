import itertools
import pickle
from dataclasses import astuple

import numpy as np
import pytest

import codeword
from codeword import Code, InputError, TimeLimitError, TooLargeError


@pytest.mark.parametrize(("prime", "dimension", "length"), [(2, 7, 12), (3, 4, 7)])
def test_a_random_code_agrees_with_brute_force(random, prime, dimension, length):
    generator = np.hstack([np.eye(dimension, dtype=int), random.integers(0, prime, (dimension, length - dimension))])
    code = Code.from_generator(generator, prime)
    words = np.array(list(itertools.product(range(prime), repeat=dimension))) @ generator % prime
    space = np.array(list(itertools.product(range(prime), repeat=length)))
    weights, nearest = np.count_nonzero(words, axis=1), (space[:, None] != words).sum(axis=2).min(axis=1)
    assert np.array_equal(codeword.codewords(code), words)
    assert np.array_equal(codeword.generator_matrix(code), generator)
    assert codeword.parity_check_matrix(code).shape == (length - dimension, length)
    assert not (generator @ codeword.parity_check_matrix(code).T % prime).any()
    assert codeword.weights(code) == np.bincount(weights, minlength=length + 1).tolist()
    assert codeword.minimum_distance(code) == weights[1:].min()
    assert codeword.covering_radius(code) == nearest.max()
    assert codeword.coset_weights(code) == (np.bincount(nearest) // len(words)).tolist()
    undetected = ((0.1 / (prime - 1)) ** weights[1:] * 0.9 ** (length - weights[1:])).sum()
    assert codeword.reliability(code, 0.1).undetected == pytest.approx(undetected)


def test_counts_are_exact_integers():
    assert sum(codeword.weights("rs(255,223)")) == 256**223


def test_an_equivalence_maps_words_onto_words():
    first, second = "hamming(3)", "hamming(3,layout=positional)"
    mapped = codeword.codewords(first)[:, codeword.equivalence(first, second).permutation]
    assert sorted(mapped.tolist()) == sorted(codeword.codewords(second).tolist())
    assert codeword.equivalence(first, "rs(7,3)") is None


def test_facts_from_the_books():
    generator, check, _ = codeword.polynomials("golay(23)")
    assert (generator, generator * check) == (codeword.Polynomial(0xC75), codeword.Polynomial("x^23-1"))
    assert codeword.longest_burst("cyclic(15,g=x^6+x^3+x^2+x+1)") == 3
    assert codeword.spectrum("conv(3,[7,5])", 3) == [(5, 1, 1), (6, 2, 4), (7, 4, 12)]
    assert codeword.properties("conv(3,[7,5])") == {"catastrophic": False}
    assert astuple(codeword.bounds(7, 3)) == (4, 4, 4, 5, None, 4, 4)


def test_frames_without_a_tail_have_their_true_distance():
    # The last message bit sends only two bits.
    assert codeword.minimum_distance("conv(3,[7,5],frame=6,termination=truncate)") == 2


def test_a_timeout_gives_bounds_and_never_a_distance():
    with pytest.raises(TimeLimitError, match="≤ d ≤") as caught:
        codeword.minimum_distance("qr(199)", timeout=0.05)
    lower, upper = pickle.loads(pickle.dumps(caught.value)).bounds
    assert lower <= 31 <= upper


def test_explanations():
    working = codeword.explain("rs(7,3)", [2, 0, 4, 4, 7, 0, 7], erasures=[1])
    assert (working.result["message"], working.result["errors"]) == ([2, 1, 4], [1, 5])
    assert "Syndromes" in str(working)
    assert "\\begin{tabular}" in working.latex
    assert codeword.explain("hamming(3)", message="1000").result["codeword"] == [1, 0, 0, 0, 1, 0, 1]
    assert "erased" in codeword.explain("rs(7,3)", "?????17").result["reason"]
    assert codeword.explain("conv(3,[7,5])", "111011").trellis.startswith("<svg")


@pytest.mark.parametrize(
    ("call", "kind", "cause"),
    [
        (lambda: codeword.weights("ccsds"), InputError, "one block code"),
        (lambda: codeword.weights("bch(255,131)"), TooLargeError, "too many"),
        (lambda: codeword.weights("qr(47)", timeout=-1), InputError, "seconds"),
        (lambda: codeword.generator_matrix("preparata(3)"), InputError, "not linear"),
        (lambda: codeword.spectrum("rs(7,3)"), InputError, "convolutional"),
        (lambda: codeword.bounds(3, 5), InputError, "n comes first"),
        (lambda: codeword.explain("rs(7,3)", np.zeros((2, 7))), InputError, "one word"),
        (lambda: codeword.explain("rs(7,3)"), TypeError, "message="),
    ],
)
def test_bad_input_names_its_cause(call, kind, cause):
    with pytest.raises(kind, match=cause):
        call()
