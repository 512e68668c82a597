"""Encoding and decoding of bytes."""

from __future__ import annotations

import mmap
import warnings
from typing import TYPE_CHECKING, Any

from . import _native
from ._arguments import whole
from ._arrays import borrowable, elements, erasure_mask, numeric
from ._decoded import DecodedStream, Failure
from ._errors import CodewordWarning, InputError
from ._numpy import np

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

Bytes = bytes | bytearray | memoryview | mmap.mmap

_FLOATS = ("f32", "llr")


def is_bytes(data: object) -> bool:
    """Whether it is plain bytes. A view of wider items or of several axes is an array."""
    if isinstance(data, memoryview):
        return data.ndim == 1 and data.format in ("B", "c")
    return isinstance(data, Bytes)


def as_bytes(name: str, data: Any) -> NDArray[np.uint8]:
    """Plain bytes where they lie, or an array of numbers from 0 to 255."""
    if isinstance(data, str):
        raise TypeError(f"the {name} must be bytes, not str; use str.encode()")
    if not is_bytes(data):
        return elements(name, data, 256)
    return np.frombuffer(data.tobytes() if isinstance(data, memoryview) and not data.contiguous else data, np.uint8)


def _laid_out(name: str, data: Any, format: str) -> bytes | NDArray[np.uint8]:
    if isinstance(data, bytes):
        return data
    if is_bytes(data) or isinstance(data, str):
        return as_bytes(name, data)
    array = numeric(name, data)
    if array.ndim != 1:
        raise InputError(f"a stream has one axis, not the shape {array.shape}; leave format= out for rows of words")
    if format in _FLOATS:
        with np.errstate(over="ignore"):
            return borrowable(array, "<f4").view(np.uint8)
    if format != "i8":
        return as_bytes(name, array)
    with np.errstate(invalid="ignore"):
        values = borrowable(array, np.int8)
    if values is not array and not np.array_equal(values, array):
        raise InputError("the format i8 has the integers from -128 to 127; use f32 for other values")
    return values.view(np.uint8)


def encode(code: _native.Code, message: Any, format: str) -> bytes:
    """The stream that `codeword encode` writes."""
    data = _laid_out("message", message, "bytes")
    coded, padding = _native.encode_stream(code, data, format)
    if padding:
        advice = "the message was padded with zeros to fill the last word; decode(..., length=len(message)) trims them"
        warnings.warn(advice, CodewordWarning, stacklevel=3)
    return coded


def decode(
    code: _native.Code, received: Any, erasures: ArrayLike | None, format: str, length: int | None, keep_failed: bool
) -> DecodedStream:
    """What `codeword decode` makes of a stream."""
    length = None if length is None else whole("length", length)
    if format == "text" and length is not None:
        raise InputError("length= is not for text, where nothing is padded")
    data = _laid_out("stream", received, format)
    mask = None if erasures is None else _mask(erasures, len(data), 4 if format in _FLOATS else 1)
    message, words, corrected, failures = _native.decode_stream(code, data, mask, format, bool(keep_failed))
    lack = ""
    if length is not None and len(message) < length:
        lack = f"the stream ended after {len(message)} of {length} bytes"
    elif len(data) and not words and not message and format != "text" and length != 0:
        lack = "no word was found in the stream; check that the code and format= are those of the sender"
    return DecodedStream(message[:length], words, corrected, [Failure(*failure) for failure in failures], lack)


def _mask(erasures: ArrayLike, size: int, item_size: int) -> NDArray[np.uint8]:
    if is_bytes(erasures):
        mask = as_bytes("mask", erasures)
    else:
        mask = np.repeat(erasure_mask(erasures, (size // item_size,)), item_size) * np.uint8(255)
    if mask.size != size:
        raise InputError(f"the mask of erasures covers {mask.size} bytes, and the stream has {size}")
    return mask
