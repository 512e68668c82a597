"""Every step that a decoder or an encoder takes for one word."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from . import _native
from ._code import Code, as_code
from ._errors import InputError
from ._numpy import np

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


class Explanation:
    """The working for one word. It prints as `--explain` does."""

    def __init__(self, text: str, latex: str, data: str, trellis: str | None) -> None:
        # Imported here to keep the package's start short.
        import json

        self._result: dict[str, Any] = json.loads(data)
        self._steps: list[dict[str, Any]] = self._result.pop("steps")
        self._latex, self._trellis = latex, trellis
        self._text = text + ("\n\nThe working is too long, and is cut short." if self._result["cut_short"] else "")

    @property
    def steps(self) -> list[dict[str, Any]]:
        """Each with its kind under `step`, its `title` and `depth`, and its `rows` or `values`."""
        return self._steps

    @property
    def result(self) -> dict[str, Any]:
        """The other keys of `--json`: `status`, `message`, `codeword`, `errors`, `reason` and `cut_short`."""
        return self._result

    @property
    def latex(self) -> str:
        """The same as LaTeX that needs no package."""
        return self._latex

    @property
    def trellis(self) -> str | None:
        """For a small convolutional code: the trellis with the chosen path, as the text of an SVG file."""
        return self._trellis

    def __repr__(self) -> str:
        return self._text


def explain(
    code: Code | str,
    received: ArrayLike | None = None,
    *,
    erasures: ArrayLike | None = None,
    message: ArrayLike | None = None,
) -> Explanation:
    """The steps of the real decoder for one received word, or those of the encoder for one `message`.

    >>> working = explain("rs(7,3)", "2144707")
    >>> working.result["errors"], [step["step"] for step in working.steps][:3]
    ([5], ['received', 'remainder', 'syndromes'])
    """
    code = as_code(code)
    if (received is None) == (message is None) or (received is None and erasures is not None):
        raise TypeError("explain takes either a received word, with any erasures, or message=")
    if received is None:
        return Explanation(*_native.explain_encoding(code._native, _one(code._messages(message))))
    words, erased = code._words(received, erasures)
    symbols = _one(words if erased is None else np.ma.array(words, mask=erased))
    return Explanation(*_native.explain_decoding(code._native, symbols))


def _one(words: NDArray[Any]) -> Any:
    if words.ndim != 1:
        raise InputError(f"explain shows one word, not the shape {words.shape}; pass one row")
    return words.tolist()
