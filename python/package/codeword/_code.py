"""A code, named by its spec."""

from __future__ import annotations

import functools
import warnings
from typing import TYPE_CHECKING, Any, Literal, overload

from . import _native, _streams
from ._arrays import borrowable, elements, erasure_mask, is_masked, last_axis, matrix, numeric, symbol_type
from ._decoded import Decoded, DecodedStream
from ._errors import CodewordWarning, InputError
from ._field import Field, as_field
from ._numpy import np

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    from ._streams import Bytes

    _Format = Literal["bytes", "bits", "text", "i8", "u8", "f32", "llr", "soft-text", "llr-text"]


class Code:
    """Any code or chain that the command line takes. It is immutable, and pickles as its canonical spec.

    >>> code = Code("rs(7,3)")
    >>> word = code.encode([2, 1, 4])
    >>> word
    array([2, 1, 4, 4, 7, 1, 7], dtype=uint8)
    >>> word[:2] = 0
    >>> code.decode(word).message
    array([2, 1, 4], dtype=uint8)
    """

    def __init__(self, spec: str | Code) -> None:
        if not isinstance(spec, str | Code):
            raise TypeError(f"a code is named by a string such as 'rs(255,223)', not by {type(spec).__name__}")
        if isinstance(spec, Code):
            self._adopt(spec._native, spec._name)
            return
        self._adopt(_native.Code(spec), str(spec))
        for warning in self._native.warnings():
            warnings.warn(warning, CodewordWarning, stacklevel=2)

    def _adopt(self, native: _native.Code, name: str) -> None:
        self._native, self._name = native, name
        self._field, self._message_field = Field._of(native.field()), Field._of(native.message_field())
        self._latest_batch: _native.Batch | None = None

    @classmethod
    def from_generator(cls, generator: ArrayLike, field: Field | int = 2) -> Code:
        """The code `linear(G=…)`, in which the message m encodes to mG.

        >>> Code.from_generator([[1, 0, 1, 1], [0, 1, 1, 2]], field=3).encode([1, 1])
        array([1, 1, 2, 0], dtype=uint8)
        """
        return cls(_linear("G", generator, as_field(field)))

    @classmethod
    def from_parity_check(cls, parity_check: ArrayLike, field: Field | int = 2) -> Code:
        """The code `linear(H=…)`, whose words are orthogonal to the rows of H."""
        return cls(_linear("H", parity_check, as_field(field)))

    @property
    def spec(self) -> str:
        """The canonical spec, with every default spelled out."""
        return self._native.spec()

    @property
    def length(self) -> int:
        """n, the symbols in a word. For a chain or a convolutional code without frames, those of one period."""
        return self._native.length()

    @property
    def dimension(self) -> int:
        """k, the message symbols that give `length`."""
        return self._native.dimension()

    @property
    def rate(self) -> float:
        """The share of what is sent that is message."""
        return self._native.rate()

    @property
    def distance(self) -> int | None:
        """d, or the free distance, if it is known without the search of `minimum_distance`."""
        return self._native.distance()

    @property
    def radius(self) -> int | None:
        """t, the errors in a word that the decoder is sure to correct, for a block code by itself."""
        return self._native.radius()

    @property
    def field(self) -> Field:
        """The field of the symbols that are sent."""
        return self._field

    @property
    def message_field(self) -> Field:
        """The field of the message's symbols. It differs from `field` only in a chain."""
        return self._message_field

    @overload
    def encode(self, message: Bytes, *, format: _Format | None = None) -> bytes: ...  # type: ignore[overload-overlap]
    @overload
    def encode(self, message: ArrayLike, *, format: _Format) -> bytes: ...
    @overload
    def encode(self, message: ArrayLike) -> NDArray[Any]: ...
    def encode(self, message: Any, *, format: _Format | None = None) -> bytes | NDArray[Any]:
        """Encodes an array of messages, or bytes of any length.

        An array or a list has a message along its last axis, a symbol to an element, and gives an array of words.
        A string is one message as the command line's `--word` takes it. Bytes give the bytes that `codeword encode`
        writes, laid out in `format`.

        >>> Code("hamming(7,4)").encode([[1, 0, 0, 0], [1, 1, 1, 1]])
        array([[1, 0, 0, 0, 1, 0, 1],
               [1, 1, 1, 1, 1, 1, 1]], dtype=uint8)
        >>> Code("repetition(3)").encode(b"\\x81").hex()
        'e00007'
        """
        if format is not None or _streams.is_bytes(message):
            return _streams.encode(self._native, message, self._format(format))
        messages = self._messages(message)
        batch = self._batch(messages, messages.shape[-1], is_coded=False)
        words = np.empty((*messages.shape[:-1], batch.word_length), symbol_type(self._field.order))
        batch.encode(messages, words)
        return words

    @overload
    def decode(  # type: ignore[overload-overlap]
        self,
        received: Bytes,
        *,
        erasures: ArrayLike | None = None,
        format: _Format | None = None,
        length: int | None = None,
        keep_failed: bool = False,
    ) -> DecodedStream: ...
    @overload
    def decode(
        self,
        received: ArrayLike,
        *,
        erasures: ArrayLike | None = None,
        format: _Format,
        length: int | None = None,
        keep_failed: bool = False,
    ) -> DecodedStream: ...
    @overload
    def decode(self, received: ArrayLike, *, erasures: ArrayLike | None = None) -> Decoded: ...
    def decode(
        self,
        received: Any,
        *,
        erasures: ArrayLike | None = None,
        format: _Format | None = None,
        length: int | None = None,
        keep_failed: bool = False,
    ) -> Decoded | DecodedStream:
        """Decodes an array of words, or a stream. The input is left as it is.

        Args:
            received: An array or a list with a word along its last axis, or one word as a string with `?` for an
                erasure. Bytes are a stream, and so is an array of one axis that comes with a `format`.
            erasures: A mask of booleans that is true where a symbol is erased, or a list of positions that are
                erased in every word. The masked entries of a masked array are erased too. In a stream these count
                bytes or floats, and a mask of bytes erases the bits that are set in it.
            format: The layout of a stream: `bytes` by default, `bits`, `text`, or the soft `i8`, `u8`, `f32`, `llr`,
                `soft-text` and `llr-text`.
            length: The bytes that a stream's message has. Padding is trimmed, and a shorter message fails.
            keep_failed: Behind `sync`, keeps a frame that failed in `best_effort`.

        >>> Code("rs(7,3)").decode([0, 0, 0, 0, 7, 1, 7], erasures=[0, 1, 2, 3]).message
        array([2, 1, 4], dtype=uint8)
        >>> Code("repetition(3)").decode(bytes.fromhex("c01003")).message
        b'\\x81'
        """
        if format is not None or _streams.is_bytes(received):
            return _streams.decode(self._native, received, erasures, self._format(format), length, keep_failed)
        if length is not None or keep_failed:
            raise InputError("length= and keep_failed= are for streams; pass bytes, or slice the messages")
        words, erased = self._words(received, erasures)
        batch = self._batch(words, words.shape[-1], is_coded=True)
        messages, counts = self._room(words, batch)
        batch.decode(words, erased, messages, counts)
        return Decoded(messages, counts)

    def decode_soft(self, values: ArrayLike) -> Decoded:
        """Decodes an array with a value for each bit of a word along its last axis.

        A positive value stands for a **one**, so log-likelihood ratios need a minus. The size is the confidence, on
        any scale; 0 and NaN are erasures. The bits of a symbol come most significant first.

        >>> Code("golay(24,decoder=osd)").decode_soft([-0.1] * 5 + [1.0] * 19).message
        array([1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1], dtype=uint8)
        """
        if _streams.is_bytes(values):
            raise TypeError("soft values in bytes are a stream; use decode(data, format='i8'), or another format")
        if self._field.characteristic != 2:
            raise InputError(f"soft values are for bits, and the symbols of GF({self._field.order}) have none")
        array = numeric("soft values", values.filled(0) if is_masked(values) else values)
        if array.dtype.kind in "bu":
            raise InputError(
                f"soft values are negative for a zero, which {array.dtype} cannot be; "
                "pass 2.0 * bits - 1 for bits, or values - 128.0 for offset bytes"
            )
        length, rest = divmod(last_axis("soft values", array), self._field.degree)
        note = f", at {self._field.degree} soft values to a symbol" if self._field.degree > 1 else ""
        if rest:
            raise InputError(f"the last axis of the shape {array.shape} does not hold whole symbols{note}")
        batch = self._batch(array, length, is_coded=True, note=note)
        if array.size and _seem_bits(array):
            advice = "these soft values are all 0 or 1, and 0 is an erasure; bits go to decode, or as 2.0 * bits - 1"
            warnings.warn(advice, CodewordWarning, stacklevel=2)
        messages, counts = self._room(array, batch)
        with np.errstate(over="ignore"):
            array = borrowable(array, np.int8 if array.dtype == np.int8 else np.float32)
        batch.decode_soft(array, messages, counts)
        return Decoded(messages, counts)

    def _format(self, format: str | None) -> str:
        if format != "text":
            _streams.check_packing(self._field)
        return "bytes" if format is None else format

    def _messages(self, message: Any) -> NDArray[Any]:
        if isinstance(message, str):
            message = self._parse(message, is_message=True)[0]
        messages = elements("message", message, self._message_field.order)
        last_axis("message", messages)
        return messages

    def _words(self, received: Any, erasures: ArrayLike | None) -> tuple[NDArray[Any], NDArray[np.bool_] | None]:
        marks: list[Any] = [] if erasures is None else [erasures]
        if isinstance(received, str):
            received, positions = self._parse(received, is_message=False)
            marks.append(np.isin(np.arange(len(received)), positions))
        elif is_masked(received):
            marks.append(np.ma.getmaskarray(received))
            received = received.data
        words, erased = numeric("word", received), None
        last_axis("word", words)
        if marks:
            masks = [erasure_mask(mark, words.shape) for mark in marks]
            # A view can put other bytes than 0 and 1 into booleans, which Rust does not allow.
            erased = borrowable(functools.reduce(np.logical_or, masks).view(np.uint8) != 0, np.bool_)
        order, advice = self._field.order, "; soft values go to decode_soft, and erasures to erasures="
        try:
            return elements("word", words, order, advice), erased
        except InputError:
            if erased is None:
                raise
        # An erased symbol may hold anything, such as -1 or NaN.
        return elements("word", np.where(erased, 0, words), order, advice), erased

    def _parse(self, text: str, is_message: bool) -> tuple[list[int], list[int]]:
        try:
            return self._native.parse_word(text, is_message)
        except InputError as error:
            raise InputError(f"{error}\nA string lists the symbols of one word; data goes as bytes.") from None

    def _batch(self, array: NDArray[Any], length: int, is_coded: bool, note: str = "") -> _native.Batch:
        batch = self._latest_batch
        if batch is None or length != (batch.word_length if is_coded else batch.message_length):
            try:
                batch = self._native.batch(self._native.message_length(length) if is_coded else length)
            except InputError as error:
                layout = f"each {'word' if is_coded else 'message'} lies along the last axis of the shape {array.shape}"
                raise InputError(f"{error}; {layout}{note}") from None
            self._latest_batch = batch
        return batch

    def _room(self, words: NDArray[Any], batch: _native.Batch) -> tuple[NDArray[Any], NDArray[np.int64]]:
        shape, dtype = words.shape[:-1], symbol_type(self._message_field.order)
        return np.empty((*shape, batch.message_length), dtype), np.empty(shape, np.int64)

    def __eq__(self, other: object) -> bool:
        return self.spec == other.spec if isinstance(other, Code) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.spec)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self.spec,)

    def __str__(self) -> str:
        return self.spec

    def __repr__(self) -> str:
        return f"Code({self._name!r})"


def as_code(code: Code | str) -> Code:
    """Every tool takes a spec."""
    return code if isinstance(code, Code) else Code(code)


def field_keys(field: Field) -> str:
    """The keys that put a spec over this field, each after a comma."""
    if field == Field(field.order):
        return "" if field.order == 2 else f",q={field.order}"
    polynomial = f",field={field.polynomial}" if field.degree > 1 else ""
    return f",q={field.order}{polynomial},alpha={field.primitive_element}"


# A worker gets the same code with each task, and builds its tables once.
_built = functools.lru_cache(maxsize=16)(_native.Code)


# Pickles name this function.
def _restore(spec: str) -> Code:
    code = Code.__new__(Code)
    code._adopt(_built(spec), spec)
    return code


def _seem_bits(values: NDArray[Any]) -> bool:
    # The first value settles it for nearly all real soft values.
    return bool(values.flat[0] in (0, 1) and values.min() == 0 and values.max() == 1 and not np.any(values % 1))


def _linear(key: str, rows: ArrayLike, field: Field) -> str:
    text = ";".join(" ".join(map(str, row)) for row in matrix("matrix", rows, field.order).tolist())
    return f"linear({key}=[{text}]{field_keys(field)})"
