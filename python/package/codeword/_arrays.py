"""Whatever a caller passes as symbols, in the form that the native module borrows."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TypeGuard

from ._errors import InputError
from ._numpy import np

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, DTypeLike, NDArray


def symbol_type(order: int) -> type[np.uint8 | np.uint16]:
    """The type of the elements of a field."""
    return np.uint8 if order <= 256 else np.uint16


def borrowable(array: NDArray[Any], dtype: DTypeLike) -> NDArray[Any]:
    """The array itself if it has this type and lies in C order, and else a copy."""
    array = np.asarray(array, dtype, order="C")
    return array if array.flags.aligned else array.copy()


def is_masked(values: object) -> TypeGuard[np.ma.MaskedArray[Any, Any]]:
    """Whether it is a masked array. Asking `numpy.ma` would import that, and plain bytes need no NumPy at all."""
    return hasattr(values, "mask") and isinstance(values, np.ndarray)


def numeric(name: str, values: ArrayLike) -> NDArray[Any]:
    """An array of booleans, integers or floats."""
    if is_masked(values) and np.any(values.mask):
        raise InputError(f"the {name} cannot have masked entries; fill them in")
    try:
        array = np.frombuffer(values, np.uint8) if isinstance(values, bytes) else np.asarray(values)
    except ValueError:
        raise InputError(f"the rows of the {name} differ in length; pass such rows one at a time") from None
    if array.dtype.kind == "O" and all(isinstance(item, int | np.integer) for item in array.flat):
        try:
            array = array.astype(np.int64)
        except OverflowError:
            raise InputError(f"the {name} cannot hold integers of more than 64 bits") from None
    if array.dtype.kind not in "biuf":
        found = type(values).__name__ if array.ndim == 0 else f"an array of {array.dtype}"
        raise TypeError(f"the {name} must be an array or a list of real numbers, not {found}")
    return array


def elements(name: str, values: ArrayLike, order: int, advice: str = "") -> NDArray[Any]:
    """Elements of a field. Floats will do if they are whole, as those of `numpy.zeros` are."""
    array, dtype = numeric(name, values), symbol_type(order)
    kind = array.dtype.kind
    always_fits = kind == "b" or (kind == "u" and 256**array.itemsize <= order)
    if always_fits or array.size == 0:
        return borrowable(array, dtype)
    if (kind == "u" or array.min() >= 0) and array.max().item() < order:
        converted = borrowable(array, dtype)
        if kind != "f" or np.array_equal(converted, array):
            return converted
    with np.errstate(invalid="ignore"):
        wide = array.astype(np.float64)
        is_wrong = ~((wide >= 0) & (wide < order) & (array == np.floor(array) if kind == "f" else True))
    index = tuple(int(axis) for axis in np.unravel_index(np.argmax(is_wrong), array.shape))
    place = f" at {list(index)}" if index else ""
    raise InputError(
        f"{array[index]}{place} in the {name} is not in GF({order}), whose elements are the integers from 0 to "
        f"{order - 1}{advice if kind != 'u' else ''}"
    )


def matrix(name: str, values: ArrayLike, order: int) -> NDArray[np.uint16]:
    """A matrix with at least one entry."""
    array = elements(name, values, order)
    if array.ndim != 2 or array.size == 0:
        raise InputError(f"the {name} needs two axes and at least one entry, not the shape {array.shape}")
    return borrowable(array, np.uint16)


def last_axis(name: str, array: NDArray[Any]) -> int:
    """The length of each word in an array of them."""
    if array.ndim == 0:
        raise InputError(f"the {name} must be a sequence of symbols, not one number; write [{array}]")
    return int(array.shape[-1])


def erasure_mask(erasures: ArrayLike, shape: tuple[int, ...]) -> NDArray[np.bool_]:
    """A flag for each symbol. As in indexing, booleans are a mask and integers are positions."""
    if isinstance(erasures, tuple) and len(erasures) == 1:
        erasures = erasures[0]  # As `numpy.nonzero` gives positions.
    given = numeric("erasures", sorted(erasures) if isinstance(erasures, set | frozenset) else erasures)
    length = shape[-1]
    if given.dtype.kind == "b":
        if given.shape[-1:] == (length,):
            try:
                return np.broadcast_to(given, shape)
            except ValueError:
                pass
        raise InputError(f"the mask of erasures has the shape {given.shape}, which does not fit the shape {shape}")
    if given.size == 0:
        return np.zeros(shape, np.bool_)
    seems_a_mask = given.size == length > 2 and given.min() >= 0 and given.max() <= 1
    if given.dtype.kind == "f" or given.ndim > 1 or seems_a_mask:
        raise InputError(
            "erasures must be a mask of booleans, or one list of integer positions for all words; "
            "for a mask of numbers, pass mask.astype(bool)"
        )
    for position in (int(given.min()), int(given.max())):
        if not 0 <= position < length:
            raise InputError(f"the erased position {position} is outside the positions 0 to {length - 1}")
    mask = np.zeros(length, np.bool_)
    mask[given] = True
    return np.broadcast_to(mask, shape)
