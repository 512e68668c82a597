"""Distances, matrices and the other facts of a code.

What would take over an hour is refused with `TooLargeError`, unless a `timeout` in seconds allows it.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _native
from ._arguments import real, seconds, whole
from ._code import Code, as_code
from ._errors import InputError, TimeLimitError
from ._field import Field, as_field
from ._polynomial import Polynomial

if TYPE_CHECKING:
    from numpy.typing import NDArray


def _analysis(code: Code | str, timeout: float | None = None) -> _native.Analysis:
    return _native.Analysis(as_code(code)._native, seconds(timeout))


def minimum_distance(code: Code | str, *, timeout: float | None = None) -> int:
    """The minimum distance of a block code, or the free distance of a convolutional one.

    Frames that have no tail count as a block code, since they may lie nearer than the free distance.
    A search that its `timeout` ends raises `TimeLimitError`, with the `bounds` that it reached.

    >>> minimum_distance("qr(47)"), minimum_distance("conv(7,[171,133])")
    (11, 10)
    """
    code = as_code(code)
    analysis = _analysis(code, timeout)
    if code._native.keeps_free_distance():
        return code._native.free_distance()
    lower, upper = analysis.minimum_distance()
    if lower < upper:
        error = TimeLimitError(f"the search was stopped at {lower} ≤ d ≤ {upper}; allow a longer timeout")
        error.bounds = lower, upper
        raise error
    return lower


def generator_matrix(code: Code | str) -> NDArray[Any]:
    """G, whose row i is the codeword of the i-th unit message, less that of the zero message."""
    code = as_code(code)
    return code.field._narrowed(_analysis(code).generator())


def parity_check_matrix(code: Code | str) -> NDArray[Any]:
    """The H that the spec gave, or else one with the identity in the check positions.

    >>> parity_check_matrix("repetition(3)")
    array([[1, 1, 0],
           [1, 0, 1]], dtype=uint8)
    """
    code = as_code(code)
    return code.field._narrowed(_analysis(code).parity_check())


def codewords(code: Code | str) -> NDArray[Any]:
    """Every codeword as a row, in the order of the messages."""
    code = as_code(code)
    return code.field._narrowed(_analysis(code).codewords())


def covering_radius(code: Code | str, *, timeout: float | None = None) -> int:
    """The greatest distance of any word from the code."""
    return _analysis(code, timeout).covering()[0]


def coset_weights(code: Code | str, *, timeout: float | None = None) -> list[int]:
    """The number of cosets with each least weight, up to the covering radius.

    >>> coset_weights("golay(24)")
    [1, 24, 276, 2024, 1771]
    """
    counts = _analysis(code, timeout).covering()[1]
    if counts is None:
        raise InputError("this code is not linear, and has no cosets; it still has a covering_radius")
    return counts


def longest_burst(code: Code | str, *, timeout: float | None = None) -> int:
    """The longest burst that can always be corrected. In a cyclic code, bursts may go round the end."""
    return _analysis(code, timeout).longest_burst()


def properties(code: Code | str, *, timeout: float | None = None) -> dict[str, bool]:
    """Which of the named kinds of code it is. A convolutional code has the one key `catastrophic`.

    >>> properties("golay(23)")
    {'linear': True, 'cyclic': True, 'perfect': True, 'mds': False, 'self_dual': False, 'self_orthogonal': False}
    """
    code = as_code(code)
    analysis = _analysis(code, timeout)
    if code._native.is_convolutional():
        return {"catastrophic": code._native.is_catastrophic()}
    return analysis.properties()


class Polynomials(NamedTuple):
    """The polynomials of a cyclic code."""

    generator: Polynomial
    check: Polynomial | None
    """(xⁿ − 1)/g, unless the code is shortened."""
    idempotent: Polynomial | None
    """There is one if g and h are coprime."""


def polynomials(code: Code | str) -> Polynomials:
    """g, h and the idempotent of a cyclic code. Position 0 has the highest degree, unless the spec has `order=asc`.

    >>> print(polynomials("bch(15,7)").generator)
    x^8+x^7+x^6+x^4+1
    """
    generator, *others = _analysis(code).polynomials()
    return Polynomials(Polynomial._of(generator), *(other and Polynomial._of(other) for other in others))


@dataclass(frozen=True, kw_only=True)
class Reliability:
    """Exact chances for a word. One for which the code is too large is `None`."""

    correct: float | None
    """The word that was sent is the only nearest codeword."""
    incorrect: float | None
    """It is not. This keeps its digits where the other is nearly 1."""
    beyond_radius: float
    """There are more errors than the known distance is sure to correct."""
    undetected: float | None
    """The errors give another codeword."""


def reliability(code: Code | str, crossover: float, *, timeout: float | None = None) -> Reliability:
    """The chances if each symbol is wrong with the chance `crossover`, and is then any other alike.

    >>> round(reliability("repetition(3)", 0.1).incorrect, 9)
    0.028
    """
    return Reliability(**_analysis(code, timeout).reliability(real("crossover", crossover)))


class SpectrumTerm(NamedTuple):
    """The paths of one weight that leave state 0 and return to it."""

    weight: int
    paths: int
    bit_errors: int
    """The ones in all their messages."""


def spectrum(code: Code | str, terms: int = 10) -> list[SpectrumTerm]:
    """The distance spectrum of a convolutional code, from the free distance up.

    >>> spectrum("conv(7,[171,133])", 1)
    [SpectrumTerm(weight=10, paths=11, bit_errors=36)]
    """
    return [SpectrumTerm(*term) for term in as_code(code)._native.spectrum(whole("terms", terms, 1))]


class Equivalence(NamedTuple):
    """A map of one code onto another: the word w becomes `field.multiply(scales, w[permutation])`."""

    permutation: list[int]
    scales: list[int]
    """All 1 if a permutation alone will do."""


def equivalence(first: Code | str, second: Code | str, *, timeout: float | None = None) -> Equivalence | None:
    """A map of the first code onto the second, if there is one."""
    found = _analysis(first, timeout).equivalence(as_code(second)._native)
    return None if found is None else Equivalence(*found)


@dataclass(frozen=True, kw_only=True)
class Bounds:
    """Bounds on the dimension k of a linear code. The named ones are in their plain form."""

    lower: int
    """The best of the lower bounds."""
    upper: int
    """The best of the upper bounds."""
    hamming: int
    singleton: int
    plotkin: int | None
    griesmer: int
    gilbert_varshamov: int


def bounds(length: int, distance: int, field: Field | int = 2) -> Bounds:
    """Bounds on the dimension of the largest linear code with this length and distance.

    >>> bounds(23, 7).upper
    12
    """
    return Bounds(**_native.bounds(as_field(field)._native, whole("length", length), whole("distance", distance)))
