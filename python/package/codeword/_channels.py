"""Damage by a channel's model, alone or between an encoder and a decoder."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, overload

from . import _native, _streams
from ._arguments import channel_model, whole
from ._arrays import elements, last_axis, symbol_type
from ._code import Code, as_code
from ._decoded import Failure
from ._errors import InputError
from ._field import Field, as_field
from ._numpy import np

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    from ._streams import Bytes


@overload
def channel(  # type: ignore[overload-overlap]
    model: str, sent: Bytes, field: Field | int | None = None, *, seed: int | None = None
) -> bytes: ...
@overload
def channel(model: str, sent: ArrayLike, field: Field | int, *, seed: int | None = None) -> NDArray[Any]: ...
def channel(
    model: str, sent: Any, field: Field | int | None = None, *, seed: int | None = None
) -> bytes | NDArray[Any]:
    """A damaged copy of some words or bytes. A seed gives the damage that it gives on the command line.

    `awgn` gives a float for each bit, which `decode_soft` takes, or of bytes the format `f32`. `erasure` gives a
    masked array, which `decode` takes.

    Args:
        model: Such as `"bsc:0.01"`, `"qsc:0.02"`, `"erasure:0.05"`, `"burst:100,4000"`, or `"awgn:2.5"` with
            Es/N0 in dB.
        sent: An array, whose words are sent one after another; or bytes.
        field: That of the symbols, such as `code.field`. An array needs it; for bytes it is GF(256) by default.

    >>> channel("bsc:1", [[0, 1], [2, 7]], field=8)
    array([[7, 6],
           [5, 0]], dtype=uint8)
    >>> channel("bsc:1", b"\\x0f").hex()
    'f0'
    """
    model, seed = channel_model(model), _seed(seed)
    if _streams.is_bytes(sent):
        over = as_field(256 if field is None else field)
        _streams.check_packing(over)
        received, mask, _ = _native.damage(model, _streams.laid_out("data", sent), over._native, "bytes", seed)
        if mask is not None:
            raise InputError("bytes cannot show erasures; pass numpy.frombuffer(data, 'uint8') with field=256")
        return received
    if field is None:
        raise TypeError("an array does not tell how many values a symbol has; pass field=code.field, or its order")
    over = as_field(field)
    words = elements("words", sent, over.order)
    last_axis("words", words)
    return (_strike_bits if over.characteristic == 2 else _strike_symbols)(model, words, over, seed)


def _strike_bits(model: str, words: NDArray[Any], field: Field, seed: int) -> NDArray[Any]:
    # Bytes need no unpacking, and so are their own digits.
    format, digits = ("bytes", 1) if field.order == 256 else ("bits", field.degree)
    shifts = np.arange(digits, dtype=words.dtype)[::-1]
    sent = words if digits == 1 else (words[..., None] >> shifts & 1).astype(np.uint8)
    received, mask, is_soft = _native.damage(model, sent.reshape(-1), field._native, format, seed)
    if is_soft:
        shape = (*words.shape[:-1], words.shape[-1] * field.degree)
        return np.frombuffer(received, "<f4").astype(np.float32).reshape(shape)

    def symbols(stream: bytes) -> NDArray[Any]:
        joined: NDArray[Any] = (np.frombuffer(stream, np.uint8).reshape(-1, digits) << shifts).sum(1, words.dtype)
        return joined.reshape(words.shape)

    return symbols(received) if mask is None else np.ma.array(symbols(received), mask=symbols(mask) != 0)


def _strike_symbols(model: str, words: NDArray[Any], field: Field, seed: int) -> NDArray[Any]:
    # Of the formats, only text holds the symbols of an odd field.
    text = "".join(f"{symbol}\n" for symbol in words.ravel().tolist())
    received, mask, _ = _native.damage(model, text.encode(), field._native, "text", seed)
    numbers = np.array(list(map(int, received.replace(b"?", b"-1").split())), np.int64).reshape(words.shape)
    symbols: NDArray[Any] = np.maximum(numbers, 0).astype(symbol_type(field.order))
    return symbols if mask is None else np.ma.array(symbols, mask=numbers < 0)


@dataclass(frozen=True, kw_only=True)
class Transmission:
    """What `transmit` found. It is true if it is `ok`."""

    received: bytes
    """What came out of the decoder, right or wrong."""
    ok: bool
    """That is what was sent, and no word failed."""
    wrong: int
    """The bytes that came back changed."""
    missing: int
    """The bytes that did not come back."""
    changed: int
    """The bits that the channel changed, or for `qsc` the symbols."""
    erased: int
    """The symbols that it erased."""
    words: int
    """The number of words, or behind `sync` of frames."""
    corrected: int
    """The symbols that the decoder changed or filled in."""
    failures: list[Failure]
    seed: int
    """The seed that repeats the damage."""

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return (
            f"<Transmission: {len(self.received)} bytes received, {self.wrong} wrong, {self.missing} missing; "
            f"{self.words} words, {len(self.failures)} failed>"
        )


def transmit(code: Code | str, message: Bytes, *, channel: str, seed: int | None = None) -> Transmission:
    """Encodes bytes, damages them, decodes them, and compares the result with what was sent.

    >>> transmit("rs(255,223)", bytes(1000), channel="burst:100,4000", seed=1)
    <Transmission: 1000 bytes received, 0 wrong, 0 missing; 5 words, 0 failed>
    """
    code, seed = as_code(code), _seed(seed)
    if not _streams.is_bytes(message):
        raise TypeError(f"the message must be bytes, not {type(message).__name__}; words go through channel()")
    _streams.check_packing(code.field, "send words through channel(), or use simulate()")
    found = _native.transmit(code._native, channel_model(channel), _streams.laid_out("message", message), seed)
    return Transmission(**{**found, "failures": [Failure(*failure) for failure in found["failures"]], "seed": seed})


def _seed(seed: int | None) -> int:
    return int.from_bytes(os.urandom(4), "big") if seed is None else whole("seed", seed, 0, 2**64 - 1)
