import itertools
import pickle

import numpy as np
import pytest
from reference import multiply

from codeword import Field, InputError, Polynomial, TooLargeError


@pytest.mark.parametrize("modulus", [0x7, 0x11B, 0x1100B])
def test_binary_fields_agree_with_shifts(random, modulus):
    field = Field(1 << modulus.bit_length() - 1, modulus)
    a, b = random.integers(0, field.order, (90, 1)), random.integers(1, field.order, 70)
    products = field.multiply(a, b)
    assert products.tolist() == [[multiply(x, y, modulus) for y in b.tolist()] for x in a.ravel().tolist()]
    assert (field.divide(products, b) == a).all()
    assert np.array_equal(field.add(a, b), a ^ b)
    assert np.array_equal(field.power(field.primitive_element, field.log(b)), b)


@pytest.mark.parametrize("prime", [2, 7, 257, 65521])
def test_prime_fields_agree_with_integers(random, prime):
    field, (a, b) = Field(prime), random.integers(1, prime, (2, 6, 6))
    assert np.array_equal(field.subtract(a, b), (a - b) % prime)
    assert np.array_equal(field.matmul(a, b), a @ b % prime)
    assert np.array_equal(field.matmul(a, b[0]), a @ b[0] % prime)
    for exponent in 0, 1, -1, prime - 1, 1 - prime, 10**30, -(10**30):
        assert field.power(a[0], exponent).tolist() == [pow(x, exponent, prime) for x in a[0].tolist()]
    assert field.power(0, [0, 1, prime - 1]).tolist() == [1, 0, 0]


def test_matrices(random):
    field, matrix = Field(7), random.integers(0, 7, (3, 8))
    basis, reduced = field.null_space(matrix), field.row_reduce(matrix)
    assert basis.shape == (5, 8)
    assert not (matrix @ basis.T % 7).any()
    assert np.array_equal(matrix[:, reduced.astype(bool).argmax(axis=1)] @ reduced % 7, matrix)


def test_the_transform_is_the_sum_that_defines_it(random):
    values, powers = random.integers(0, 7, (4, 6)), 3 ** np.outer(range(6), range(6)) % 7
    assert np.array_equal(Field(7).transform(values), values @ powers % 7)
    assert np.array_equal(Field(7).transform(values @ powers % 7, inverse=True), values)


def test_polynomial_arithmetic(random):
    first, second = random.integers(1, 5, 900), random.integers(1, 5, 400)
    a, b = Polynomial(first, 5), Polynomial(second, 5)
    assert np.array_equal((a * b).coefficients, np.convolve(first, second) % 5)
    assert a // b * b + a % b == a
    assert (a % b).degree < b.degree
    gcd, s, t = a.extended_gcd(b)
    assert s * a + t * b == gcd == a.gcd(b)
    assert (2 * a - a, a + -a, a(1), a(0)) == (a, 0, first.sum() % 5, first[0])
    assert Polynomial("x+1", 5) ** 5 == Polynomial("x^5+1", 5)
    assert Polynomial("x^3+2x", 5).derivative() == Polynomial([2, 0, 3], 5)


def test_known_polynomials():
    assert [(Polynomial(g).is_irreducible(), Polynomial(g).order()) for g in (0x11B, 0x11D)] == [
        (True, 51),
        (True, 255),
    ]
    assert (Polynomial(0x11B).is_primitive(), Polynomial(0x11D).is_primitive()) == (False, True)
    assert Polynomial("x^23-1").factor() == [(Polynomial(g), 1) for g in (0b11, 0xAE3, 0xC75)]
    assert (len(list(Polynomial.irreducibles(8))), len(list(Polynomial.primitives(8)))) == (30, 16)
    assert pow(Polynomial("x"), 2**127, Polynomial("x^127+x+1")) == Polynomial("x")
    assert Polynomial(Field(16).polynomial, 16).roots().tolist() == [2, 3, 4, 5]
    assert [g.degree for g in itertools.islice(Polynomial.irreducibles(64), 2)] == [64, 64]
    assert Field(9).minimal_polynomial(3) == Field(9).polynomial


def test_equal_things_hash_alike_and_pickle():
    fields = [Field(2), Field(7), Field(7, primitive_element=5), Field(256), Field(256, 0x11B), Field(9, "x^2+1")]
    things = fields + [Polynomial([1, 1], field) for field in fields]
    assert len(set(things)) == len(things)
    assert pickle.loads(pickle.dumps(things)) == things == [eval(repr(thing)) for thing in things]


@pytest.mark.parametrize(
    ("call", "kind", "cause"),
    [
        (lambda: Field(6), InputError, "power of a prime"),
        (lambda: Field(2**40), InputError, "65536"),
        (lambda: Field(16, "x^4+1"), InputError, "reducible"),
        (lambda: Field(16, 3), InputError, "leading term"),
        (lambda: Field(16).add(16, 1), InputError, "0 to 15"),
        (lambda: Field(16).add([1, 2], [1, 2, 3]), InputError, "broadcast"),
        (lambda: Field(16).divide(1, [1, 0]), ZeroDivisionError, "zero"),
        (lambda: Field(16).power(0, -15), ZeroDivisionError, "negative"),
        (lambda: Field(16).log(0), InputError, "no logarithm"),
        (lambda: Field(16).matmul([1, 2], [[1, 2]]), InputError, "do not fit"),
        (lambda: Field(2).null_space(np.ones((1, 10**6))), TooLargeError, "limit"),
        (lambda: Polynomial(3) + Polynomial(3, 4), InputError, "different fields"),
        (lambda: Polynomial(3) // 0, ZeroDivisionError, "zero"),
        (lambda: Polynomial(3) ** 10**12, TooLargeError, "modulus"),
    ],
)
def test_bad_input_names_its_cause(call, kind, cause):
    with pytest.raises(kind, match=cause):
        call()
