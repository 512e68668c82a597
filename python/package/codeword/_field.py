"""Finite fields."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from . import _native
from ._arguments import whole
from ._arrays import borrowable, elements, last_axis, matrix, numeric, symbol_type
from ._errors import InputError, TooLargeError
from ._numpy import np

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    from ._polynomial import Polynomial

_MOST_ENTRIES = 2**30


class Field:
    """GF(p^m), with up to 65,536 elements.

    The element a0 + a1·x + a2·x² … is the integer a0 + a1·p + a2·p² …, so arrays of elements are plain arrays.
    The arithmetic broadcasts as NumPy's does.

    Args:
        order: q = p^m.
        polynomial: Any irreducible one of degree m over GF(p). By default the customary one, or Conway's.
        primitive_element: α. By default x, or else the least.

    >>> aes = Field(256, 0x11B)
    >>> aes.multiply(0x57, [0x83, 0x13]).tobytes().hex()
    'c1fe'
    >>> Field(9).polynomial
    Polynomial('x^2+2x+2', 3)
    """

    def __init__(
        self, order: int, polynomial: Polynomial | ArrayLike | None = None, primitive_element: int | None = None
    ) -> None:
        from ._polynomial import Polynomial

        native = _native.Field(whole("the order of a field", order, 2, 65536))
        if polynomial is not None:
            modulus = Polynomial(polynomial, native.characteristic())
            if modulus.degree != native.degree():
                raise InputError(
                    f"GF({order}) needs a polynomial of degree {native.degree()}, not {modulus}; "
                    "include the leading term"
                )
            native = _native.Field.with_polynomial(modulus._native)
        if primitive_element is not None:
            native = native.with_primitive_element(whole("primitive_element", primitive_element, 1, native.order() - 1))
        self._native = native

    @classmethod
    def _of(cls, native: _native.Field) -> Field:
        field = cls.__new__(cls)
        field._native = native
        return field

    @property
    def order(self) -> int:
        """q, the number of elements."""
        return self._native.order()

    @property
    def characteristic(self) -> int:
        """The prime p."""
        return self._native.characteristic()

    @property
    def degree(self) -> int:
        """m, the degree over the prime field."""
        return self._native.degree()

    @property
    def primitive_element(self) -> int:
        """α, whose powers are all elements but zero."""
        return self._native.primitive_element()

    @property
    def polynomial(self) -> Polynomial:
        """The polynomial over GF(p) by which products are reduced."""
        from ._polynomial import Polynomial

        return Polynomial._of(self._native.polynomial())

    def add(self, a: ArrayLike, b: ArrayLike) -> NDArray[Any]:
        """a + b."""
        return self._apply("add", a, b)

    def subtract(self, a: ArrayLike, b: ArrayLike) -> NDArray[Any]:
        """a − b."""
        return self._apply("subtract", a, b)

    def multiply(self, a: ArrayLike, b: ArrayLike) -> NDArray[Any]:
        """a · b."""
        return self._apply("multiply", a, b)

    def divide(self, a: ArrayLike, b: ArrayLike) -> NDArray[Any]:
        """a / b. A zero in b raises `ZeroDivisionError`."""
        return self._apply("divide", a, b)

    def power(self, a: ArrayLike, exponent: ArrayLike) -> NDArray[Any]:
        """a to any integer power, with 0^0 = 1.

        >>> Field(8).power(2, range(-1, 7))
        array([5, 1, 2, 4, 3, 6, 7, 5], dtype=uint8)
        """
        period = self.order - 1
        if isinstance(exponent, int) and abs(exponent) > period:
            exponent = exponent % period + (period if exponent > 0 else -2 * period)
        exponents = numeric("exponent", exponent)
        if exponents.dtype.kind == "f" and exponents.size:
            raise TypeError(f"the exponent must be an integer, not {exponents.dtype}")
        exponents = exponents.astype(np.uint64 if exponents.dtype.kind == "u" else np.int64)
        # Only 0 stays 0, so that the other powers of zero are zero.
        remainders = (exponents % period).astype(np.int64)
        powers = self._apply("power", a, np.where((remainders == 0) & (exponents != 0), period, remainders))
        if np.any((powers == 0) & (exponents < 0)):
            raise ZeroDivisionError("zero has no negative powers")
        return powers

    def log(self, a: ArrayLike) -> NDArray[np.int64]:
        """The exponent i below q − 1 with α^i = a."""
        try:
            return self._apply("log", a, 0).astype(np.int64)
        except ZeroDivisionError:
            raise InputError("zero is no power of α, so it has no logarithm") from None

    def minimal_polynomial(self, a: int) -> Polynomial:
        """The monic polynomial of least degree over GF(p) with the root a.

        >>> print(Field(16).minimal_polynomial(8))
        x^4+x^3+x^2+x+1
        """
        from ._polynomial import Polynomial

        a, product = whole("the element", a, 0, self.order - 1), Polynomial([1], self)
        for root in np.unique(self.power(a, self.characteristic ** np.arange(self.degree))):
            product *= Polynomial([int(self.subtract(0, root)), 1], self)
        return Polynomial(product.coefficients, self.characteristic)

    def transform(self, values: ArrayLike, *, inverse: bool = False) -> NDArray[Any]:
        """The Fourier transform along the last axis, whose length n divides q − 1.

        Entry j is Σ vᵢ·ω^(ij), with ω = α^((q−1)/n).

        >>> Field(5).transform([4, 2, 0, 0])
        array([1, 3, 2, 0], dtype=uint8)
        """
        rows = elements("values", values, self.order).astype(np.uint16)
        if last_axis("values", rows) == 0:
            raise InputError("a transform needs at least one value")
        self._native.transform(rows, bool(inverse))
        return self._narrowed(rows)

    def matmul(self, a: ArrayLike, b: ArrayLike) -> NDArray[Any]:
        """a @ b, where a has any number of axes and b has one or two.

        >>> Field(3).matmul([1, 1], [[1, 0, 1, 1], [0, 1, 1, 2]])
        array([1, 1, 2, 0], dtype=uint8)
        """
        left, right = elements("left factor", a, self.order), elements("right factor", b, self.order)
        if left.ndim == 0 or right.ndim not in (1, 2) or left.shape[-1] != len(right):
            raise InputError(f"the shapes {left.shape} and {right.shape} do not fit (..., k) @ (k, n), or (k,)")
        shape = left.shape[:-1] + right.shape[1:]
        if left.size == 0 or right.size == 0:
            return self._narrowed(np.zeros(shape))
        _check_size(left.size // len(right) * (right.size // len(right)))
        rows, columns = left.reshape(-1, len(right)), right.reshape(len(right), -1)
        product = self._native.matmul(borrowable(rows, np.uint16), borrowable(columns, np.uint16))
        return self._narrowed(product.reshape(shape))

    def row_reduce(self, a: ArrayLike) -> NDArray[Any]:
        """The reduced row echelon form of a matrix. Its rank is the number of rows that are not zero."""
        return self._narrowed(self._native.row_reduce(matrix("matrix", a, self.order)))

    def null_space(self, a: ArrayLike) -> NDArray[Any]:
        """A basis, as rows, of the vectors that are orthogonal to every row of a matrix."""
        rows = matrix("matrix", a, self.order)
        _check_size(rows.shape[1] * (rows.shape[1] - rows.shape[0]))
        return self._narrowed(self._native.null_space(rows))

    def _apply(self, operation: str, a: ArrayLike, b: ArrayLike) -> NDArray[Any]:
        left, right = elements("first operand", a, self.order), elements("second operand", b, self.order)
        try:
            left, right = np.broadcast_arrays(left, right)
        except ValueError:
            raise InputError(f"the shapes {left.shape} and {right.shape} cannot be broadcast together") from None
        result = np.array(left, np.uint16, order="C")
        self._native.apply(operation, result, borrowable(right, np.uint16).reshape(-1))
        return self._narrowed(result)

    def _narrowed(self, array: NDArray[Any]) -> NDArray[Any]:
        return array.astype(symbol_type(self.order), copy=False)[()]

    def _arguments(self) -> tuple[int, str, int]:
        return self.order, self._native.polynomial().text(), self.primitive_element

    def __eq__(self, other: object) -> bool:
        return self._arguments() == other._arguments() if isinstance(other, Field) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._arguments())

    def __reduce__(self) -> tuple[Any, ...]:
        return Field, self._arguments()

    def __repr__(self) -> str:
        return f"Field({self.order})" if self == Field(self.order) else f"Field{self._arguments()}"


def as_field(field: Field | int) -> Field:
    """An order stands for the field with the default polynomial."""
    return field if isinstance(field, Field) else Field(field)


def _check_size(entries: int) -> None:
    if entries > _MOST_ENTRIES:
        raise TooLargeError(f"a matrix of {entries} entries is too large: the limit is {_MOST_ENTRIES}")
