"""Polynomials over a finite field."""

from __future__ import annotations

import operator
from typing import TYPE_CHECKING, Any

from . import _native
from ._arguments import whole
from ._arrays import elements, symbol_type
from ._errors import InputError, TooLargeError
from ._field import Field, as_field
from ._numpy import np

if TYPE_CHECKING:
    from collections.abc import Iterator

    from numpy.typing import ArrayLike, NDArray

_HIGHEST_DEGREE = 2**22


class Polynomial:
    """An immutable polynomial, with the operators `+ - * // % **`, `divmod`, and `pow` with a modulus.

    Calling it gives its values, and `str` gives what a spec takes. An integer operand is a constant.

    Args:
        coefficients: A list with the **lowest** degree first; text such as `"x^3+x+1"`; or an integer whose digits
            in base q they are, such as `0b1011`.
        field: A field, or its order. By default GF(2).

    >>> g = Polynomial("x^3+x+1")
    >>> divmod(Polynomial("x^7-1"), g)
    (Polynomial('x^4+x^2+x+1'), Polynomial('0'))
    >>> Polynomial([1, 1, 0, 1], field=8)([2, 3])
    array([0, 6], dtype=uint8)
    """

    # NumPy's scalars then leave `scalar * polynomial` to us.
    __array_ufunc__ = None

    def __init__(self, coefficients: Polynomial | ArrayLike, field: Field | int | None = None) -> None:
        if isinstance(coefficients, Polynomial):
            over = coefficients.field if field is None else as_field(field)
            if over != coefficients.field and coefficients.field.order != over.characteristic:
                raise InputError(f"{coefficients!r} is not over {over!r}; pass its coefficients to read them there")
            coefficients = coefficients.coefficients
        else:
            over = as_field(2 if field is None else field)
        if isinstance(coefficients, str):
            self._native: _native.Polynomial = _native.Polynomial.parse(over._native, coefficients)
            return
        if isinstance(coefficients, int | np.integer):
            coefficients = _digits(int(coefficients), over.order)
        self._native = _native.Polynomial(over._native, _vector("coefficients", coefficients, over))

    @classmethod
    def _of(cls, native: _native.Polynomial) -> Polynomial:
        polynomial = cls.__new__(cls)
        polynomial._native = native
        return polynomial

    @classmethod
    def interpolate(cls, points: ArrayLike, values: ArrayLike, field: Field | int = 2) -> Polynomial:
        """The polynomial of least degree with these values at these distinct points.

        >>> print(Polynomial.interpolate([0, 2], [4, 3], field=5))
        2x+4
        """
        over = as_field(field)
        points, values = _vector("points", points, over), _vector("values", values, over)
        return cls._of(_native.Polynomial.interpolate(over._native, points, values))

    @classmethod
    def irreducibles(cls, degree: int, field: Field | int = 2) -> Iterator[Polynomial]:
        """Every monic irreducible polynomial of a degree, each found when it is asked for."""
        return cls._search(degree, field, primitive=False)

    @classmethod
    def primitives(cls, degree: int, field: Field | int = 2) -> Iterator[Polynomial]:
        """Those of the `irreducibles` that are primitive.

        >>> [str(polynomial) for polynomial in Polynomial.primitives(4)]
        ['x^4+x+1', 'x^4+x^3+1']
        """
        return cls._search(degree, field, primitive=True)

    @classmethod
    def _search(cls, degree: int, field: Field | int, primitive: bool) -> Iterator[Polynomial]:
        search = _native.Search(as_field(field)._native, whole("degree", degree, 1, _HIGHEST_DEGREE), primitive)
        return (cls._of(found) for found in iter(search.next, None))

    @property
    def field(self) -> Field:
        """The field of the coefficients."""
        return Field._of(self._native.field())

    @property
    def coefficients(self) -> NDArray[Any]:
        """Lowest degree first. The zero polynomial has none."""
        return np.array(self._native.coefficients(), symbol_type(self.field.order))

    @property
    def degree(self) -> int:
        """The degree, which is -1 for the zero polynomial."""
        return self._native.size() - 1

    def derivative(self) -> Polynomial:
        """The formal derivative."""
        return self._of(self._native.derivative())

    def gcd(self, other: Polynomial) -> Polynomial:
        """The monic greatest common divisor."""
        return self.extended_gcd(other)[0]

    def extended_gcd(self, other: Polynomial) -> tuple[Polynomial, Polynomial, Polynomial]:
        """The monic greatest common divisor, and s and t for which it is s·self + t·other."""
        gcd, s, t = self._native.extended_gcd(self._operand(other))
        return self._of(gcd), self._of(s), self._of(t)

    def factor(self) -> list[tuple[Polynomial, int]]:
        """The monic irreducible factors, each with its multiplicity.

        >>> Polynomial("x^6-1").factor()
        [(Polynomial('x+1'), 2), (Polynomial('x^2+x+1'), 2)]
        """
        return [(self._of(factor), power) for factor, power in self._native.factor()]

    def roots(self) -> NDArray[Any]:
        """The distinct roots in its field, ascending."""
        return np.array(self._native.roots(), symbol_type(self.field.order))

    def is_irreducible(self) -> bool:
        """Whether it has positive degree, and no factor of lower positive degree."""
        return self._native.is_irreducible()

    def is_primitive(self) -> bool:
        """Whether it is irreducible, and its roots generate the units of their field."""
        return self._native.is_primitive()

    def order(self) -> int | None:
        """The least positive e for which it divides x^e − 1. There is none if x is a factor."""
        return self._native.order()

    def __call__(self, points: ArrayLike) -> NDArray[Any]:
        """The value at each point."""
        values = elements("points", points, self.field.order).astype(np.uint16)
        self._native.evaluate(values)
        return self.field._narrowed(values)

    def _operand(self, other: Polynomial | int) -> _native.Polynomial:
        if isinstance(other, Polynomial):
            return other._native
        if not isinstance(other, int | np.integer):
            raise TypeError(f"the operand must be a Polynomial or an element of its field, not {other!r}")
        return Polynomial([other], self.field)._native

    def __add__(self, other: Polynomial | int) -> Polynomial:
        return self._of(self._native.add(self._operand(other)))

    def __radd__(self, other: int) -> Polynomial:
        return self + other

    def __sub__(self, other: Polynomial | int) -> Polynomial:
        return self._of(self._native.subtract(self._operand(other)))

    def __rsub__(self, other: int) -> Polynomial:
        return self._of(self._operand(other).subtract(self._native))

    def __neg__(self) -> Polynomial:
        return 0 - self

    def __mul__(self, other: Polynomial | int) -> Polynomial:
        factor = self._operand(other)
        _check_degree(self.degree + factor.size() - 1)
        return self._of(self._native.multiply(factor))

    def __rmul__(self, other: int) -> Polynomial:
        return self * other

    def __divmod__(self, other: Polynomial | int) -> tuple[Polynomial, Polynomial]:
        quotient, remainder = self._native.divide(self._operand(other))
        return self._of(quotient), self._of(remainder)

    def __floordiv__(self, other: Polynomial | int) -> Polynomial:
        return divmod(self, other)[0]

    def __mod__(self, other: Polynomial | int) -> Polynomial:
        return divmod(self, other)[1]

    def __pow__(self, exponent: int, modulus: Polynomial | None = None) -> Polynomial:
        exponent = operator.index(exponent)
        if exponent < 0:
            raise InputError("a polynomial has no negative powers; extended_gcd gives its inverse modulo another")
        if modulus is None:
            _check_degree(self.degree * exponent)
        power = Polynomial([1], self.field)
        for bit in f"{exponent:b}":
            power = power * power * self if bit == "1" else power * power
            power = power if modulus is None else power % modulus
        return power

    def __bool__(self) -> bool:
        return self.degree >= 0

    def __eq__(self, other: object) -> bool:
        if isinstance(other, int | np.integer):
            return self._native.coefficients() == ([other] if other else [])
        if not isinstance(other, Polynomial):
            return NotImplemented
        return self._native.coefficients() == other._native.coefficients() and self.field == other.field

    def __hash__(self) -> int:
        coefficients = self._native.coefficients()
        return hash(tuple(coefficients) if self.degree > 0 else sum(coefficients))

    def __reduce__(self) -> tuple[Any, ...]:
        return Polynomial, (self._native.coefficients(), self.field)

    def __str__(self) -> str:
        return self._native.text()

    def __repr__(self) -> str:
        field = self.field
        over = "" if field.order == 2 else f", {field.order if field == Field(field.order) else field}"
        return f"Polynomial({str(self)!r}{over})"


def _digits(number: int, base: int) -> list[int]:
    if number < 0:
        raise InputError(f"the digits of an integer are the coefficients, so it cannot be negative as {number} is")
    digits = []
    while number:
        number, digit = divmod(number, base)
        digits.append(digit)
    return digits


def _vector(name: str, values: ArrayLike, field: Field) -> list[int]:
    array = elements(name, values, field.order)
    if array.ndim != 1:
        raise InputError(f"the {name} need one axis, not the shape {array.shape}")
    listed: list[int] = array.tolist()
    return listed


def _check_degree(degree: int) -> None:
    if degree > _HIGHEST_DEGREE:
        raise TooLargeError(f"the degree {degree} is above the limit of {_HIGHEST_DEGREE}; pow() takes a modulus")
