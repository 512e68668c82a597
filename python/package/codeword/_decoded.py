"""What decoding gives."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from ._errors import UncorrectableError
from ._numpy import np

if TYPE_CHECKING:
    from numpy.typing import DTypeLike, NDArray


class Decoded:
    """The result of decoding an array of words. It is true if no word failed.

    `ok`, `status` and `corrected` have an entry for each word, so for one word they are scalars.

    >>> result = Code("repetition(4)").decode([[1, 1, 1, 1], [0, 1, 0, 0], [1, 1, 0, 0]])
    >>> result.status.tolist(), result.corrected.tolist()
    (['clean', 'corrected', 'failed'], [0, 1, -1])
    >>> result.best_effort[result.ok].tolist()
    [[1], [0]]
    """

    def __init__(self, best_effort: NDArray[Any], corrected: NDArray[np.int64]) -> None:
        self._best_effort, self._corrected = best_effort, corrected
        corrected.flags.writeable = False

    @property
    def message(self) -> NDArray[Any]:
        """The messages. If any word failed, this raises `UncorrectableError`."""
        if self:
            return self._best_effort
        failed = np.argwhere(self._corrected < 0)
        which = f"{len(failed)} of {self._corrected.size} words, first that at {failed[0].tolist()},"
        raise UncorrectableError(
            f"{which if self._corrected.ndim else 'the word'} could not be corrected; "
            "`.ok` tells which failed, and `.best_effort` has their messages as received"
        )

    @property
    def best_effort(self) -> NDArray[Any]:
        """The messages, with those of failed words as they were received."""
        return self._best_effort

    @property
    def ok(self) -> NDArray[np.bool_]:
        """Whether the word was decoded."""
        return self._corrected >= 0

    @property
    def status(self) -> NDArray[np.str_]:
        """`"clean"`, `"corrected"` or `"failed"`."""
        return np.array(["failed", "clean", "corrected"]).take(np.sign(self._corrected) + 1)

    @property
    def corrected(self) -> NDArray[np.int64]:
        """The symbols that were changed or filled in, or -1 if the word failed. A chain counts in its first code."""
        return self._corrected[()]

    def __bool__(self) -> bool:
        return bool(self.ok.all())

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.message, dtype) if copy else np.asarray(self.message, dtype)

    def __repr__(self) -> str:
        failed, clean, corrected = np.bincount(np.sign(self._corrected.ravel()) + 1, minlength=3)
        return f"<Decoded: {clean} clean, {corrected} corrected, {failed} failed>"


class Failure(NamedTuple):
    """A word of a stream, or a frame behind `sync`, that could not be corrected."""

    word: int
    """Its number, counted from 0."""
    input_offset: int | None
    """The byte of the input at which it starts, if it lies there in one piece."""
    output_offset: int | None
    """The byte of `best_effort` at which its message starts, unless that was left out."""


class DecodedStream:
    """The result of decoding bytes. It is true if all of them were recovered.

    >>> code = Code("rs(15,11,q=256)")
    >>> result = code.decode(b"???" + code.encode(b"a message of several words")[3:])
    >>> result.status, result.words, result.failures
    ('failed', 3, [Failure(word=0, input_offset=0, output_offset=0)])
    >>> result.best_effort
    b'???essage of several words'
    """

    def __init__(self, best_effort: bytes, words: int, corrected: int, failures: list[Failure], lack: str) -> None:
        self._best_effort, self._words, self._corrected, self._failures = best_effort, words, corrected, failures
        self._loss = lack
        if failures:
            self._loss = f"{len(failures)} of {words} words, first word {failures[0].word}, could not be corrected"

    @property
    def message(self) -> bytes:
        """The message. If any of it was not recovered, this raises `UncorrectableError`."""
        if self._loss:
            raise UncorrectableError(f"{self._loss}; `.best_effort` has what there is")
        return self._best_effort

    @property
    def best_effort(self) -> bytes:
        """The message, with that of failed words as it was received."""
        return self._best_effort

    @property
    def ok(self) -> bool:
        """Whether all of the message was recovered."""
        return not self._loss

    @property
    def status(self) -> Literal["clean", "corrected", "failed"]:
        """That of the worst word."""
        return "failed" if self._loss else "corrected" if self._corrected else "clean"

    @property
    def corrected(self) -> int:
        """The symbols that were changed or filled in, in all words that were decoded."""
        return self._corrected

    @property
    def words(self) -> int:
        """The number of words, or behind `sync` of frames."""
        return self._words

    @property
    def failures(self) -> list[Failure]:
        """The words that failed."""
        return self._failures

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return f"<DecodedStream: {self.status}, {self._words} words, {len(self._failures)} failed>"
