"""Encoding and decoding of bytes."""

from __future__ import annotations

import functools
import mmap
import warnings
from typing import TYPE_CHECKING, Any

from . import _native
from ._arguments import whole
from ._arrays import borrowable, elements, erasure_mask, is_masked, numeric
from ._decoded import DecodedStream, Failure
from ._errors import CodewordWarning, InputError
from ._numpy import np

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    from ._field import Field

Bytes = bytes | bytearray | memoryview | mmap.mmap


def item_size(format: str) -> int:
    """The bytes of a float, or else one."""
    return 4 if format in ("f32", "llr") else 1


def check_packing(field: Field, advice: str = "pass a list or an array") -> None:
    """Raises unless its symbols are made of bits."""
    if field.characteristic != 2:
        raise InputError(f"the symbols of GF({field.order}) do not pack into bytes; {advice}")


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


def laid_out(name: str, data: Any, format: str = "bytes") -> bytes | NDArray[np.uint8]:
    """Bytes, or an array of one axis as the bytes that it has in a format."""
    if isinstance(data, bytes):
        return data
    if is_bytes(data) or isinstance(data, str):
        return as_bytes(name, data)
    if format.endswith("text"):
        raise TypeError(f"the format {format} takes the bytes of a text; numbers need another format, or none")
    array = numeric(name, data)
    if array.ndim != 1:
        raise InputError(f"the {name} must have one axis, not the shape {array.shape}")
    if item_size(format) > 1:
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
    data = laid_out("message", message)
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
    marks = [] if erasures is None else [erasures]
    if is_masked(received):
        marks.append(np.ma.getmaskarray(received))
        received = received.filled(0)
    data = laid_out("stream", received, format)
    mask = functools.reduce(np.bitwise_or, (_mask(mark, len(data), format) for mark in marks)) if marks else None
    message, words, corrected, failures, hint = _native.decode_stream(code, data, mask, format, bool(keep_failed))
    if hint:
        warnings.warn(hint, CodewordWarning, stacklevel=3)
    lack = ""
    if length is not None and len(message) < length:
        lack = f"the stream ended after {len(message)} of {length} bytes"
    elif len(data) and not words and not message and format != "text" and length != 0:
        lack = "no word was found in the stream; check that the code and format= are those of the sender"
    return DecodedStream(message[:length], words, corrected, [Failure(*failure) for failure in failures], lack)


def _mask(erasures: ArrayLike, size: int, format: str) -> NDArray[np.uint8]:
    if is_bytes(erasures):
        mask = as_bytes("mask", erasures)
    else:
        each = item_size(format)
        mask = np.repeat(erasure_mask(erasures, (size // each,)), each) * np.uint8(255)
    if mask.size != size:
        raise InputError(f"the mask of erasures covers {mask.size} bytes, and the stream has {size}")
    return mask
