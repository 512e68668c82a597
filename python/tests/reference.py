"""Slow and plain arithmetic that shares nothing with the package."""

import numpy as np


def multiply(a, b, modulus):
    """In GF(2^m), by shifts."""
    product = 0
    while b:
        product ^= a * (b & 1)
        a, b = a << 1, b >> 1
        a ^= modulus * (a.bit_length() == modulus.bit_length())
    return product


def reed_solomon(message, checks, modulus):
    """The systematic word with the roots α … α^checks, by long division."""
    generator, root = [1], 1
    for _ in range(checks):
        root = multiply(root, 2, modulus)
        generator = [a ^ multiply(b, root, modulus) for a, b in zip([*generator, 0], [0, *generator], strict=True)]
    rest = [*message] + [0] * checks
    for place in range(len(message)):
        factor = rest[place]
        for offset, coefficient in enumerate(generator):
            rest[place + offset] ^= multiply(coefficient, factor, modulus)
    return [*message, *rest[-checks:]]


def convolve(message, taps):
    return np.stack([np.convolve(message, row) % 2 for row in taps], axis=-1).ravel()


def damage(words, counts, order, random):
    """A copy with so many wrong symbols in each row."""
    ranks = random.random(words.shape).argsort(axis=-1)
    errors = random.integers(1, order, words.shape) * (ranks < np.reshape(counts, (-1, 1)))
    return ((words + errors) % order).astype(words.dtype)


def antipodal(words, width):
    bits = words[..., None] >> np.arange(width)[::-1] & 1
    return 2.0 * bits.reshape(*words.shape[:-1], -1) - 1
