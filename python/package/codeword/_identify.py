"""The code of some captured words."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from . import _native, _streams
from ._arguments import whole
from ._arrays import elements, last_axis
from ._errors import InputError

if TYPE_CHECKING:
    from collections.abc import Sequence

    from numpy.typing import ArrayLike

    from ._streams import Bytes

# More than the search looks at.
_MOST_SYMBOLS = 2**21
_MOST_BYTES = 2**24


@dataclass(frozen=True, kw_only=True)
class Candidate:
    """A code that fits some samples."""

    spec: str
    matched: int
    """The words that are codewords as they stand; of a convolutional code, the ticks whose checks hold."""
    total: int
    """The words or ticks that were looked at."""
    unit: Literal["word", "tick"]
    preset: str | None
    """A preset that is this code, or has it among its stages."""
    part_of_preset: bool
    """That preset has more stages."""
    doubts: list[str]
    """What the samples leave open, and what would settle it."""


def identify(
    samples: ArrayLike | Bytes | Sequence[Bytes],
    *,
    length: int | None = None,
    bits: int | None = None,
    format: Literal["bytes", "bits", "i8", "u8", "f32", "llr"] | None = None,
) -> list[Candidate]:
    """The codes that some captured words may belong to, the best first. Random data has none.

    Args:
        samples: An array with a word along its last axis; a list with the bytes of each word, which for a CRC may
            differ in length; or text with a word a line. Bytes are a stream, and so is an array with a `format`.
        length: The bytes of a word in a stream. Without it or `bits`, only a convolutional code can be found.
        bits: The bits of a word in a stream.
        format: The layout of a stream, by default `bytes`.

    >>> identify(Code("qrcode(26,16)").encode(b"sixteen letters."), length=26)[0].spec
    'rs(26,16,field=0x11d,fcr=0)'
    """
    if format is not None or _streams.is_bytes(samples):
        layout = format or "bytes"
        stream = _streams.laid_out("samples", samples, layout)[:_MOST_BYTES]
        _check_size(len(stream))
        found = _native.identify_stream(stream, layout, _word_bits(length, bits, layout))
    elif length is not None or bits is not None:
        raise InputError("length= and bits= cut a stream into words; pass bytes, or leave them out")
    elif isinstance(samples, str):
        found = _native.identify_text(samples)
    else:
        found = _native.identify_words(_words(samples))
    return [Candidate(**candidate) for candidate in found]


def _check_size(size: int) -> None:
    if size == 0:
        raise InputError("the samples are empty; pass some captured words")


def _word_bits(length: int | None, bits: int | None, format: str) -> int | None:
    if length is None:
        return None if bits is None else whole("bits", bits, 1)
    if bits is not None:
        raise InputError("length= and bits= both give the size of a word; leave one out")
    length = whole("length", length, _streams.item_size(format), _MOST_BYTES)
    return 8 * length if format == "bytes" else length // _streams.item_size(format)


def _words(samples: Any) -> list[list[int]]:
    if isinstance(samples, list | tuple) and samples and all(map(_streams.is_bytes, samples)):
        words, room = [], _MOST_SYMBOLS
        for sample in samples:
            if room > 0:
                words.append(list(bytes(sample)))
                room -= len(sample)
        return words
    array = elements("samples", samples, 65536, "; soft values go as one axis, with format='f32'")
    length = last_axis("samples", array)
    _check_size(array.size)
    rows: list[list[int]] = array.reshape(-1, length)[: math.ceil(_MOST_SYMBOLS / length)].tolist()
    return rows
