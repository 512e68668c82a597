"""The results of a simulation."""

from __future__ import annotations

import contextlib
import os
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._errors import InputError
from ._numpy import np

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ._arguments import AnyPath

_COUNTS = ("frames", "frame_errors", "failures", "miscorrections", "bit_errors")
_FLOATS = ("ebn0", "crossover", "fer", "fer_low", "fer_high", "ber", "ber_low", "ber_high", "fer_theory")
_FILES = (("", "csv"), ("ber", "svg"), ("ber", "png"), ("fer", "svg"), ("fer", "png"))


class ErrorRates:
    """What `simulate` found. It prints as a table, and a notebook shows its plot.

    Each array has an entry for each level of noise. For a list of codes, it has a row of those for each code.
    """

    seed: int
    """The seed that repeats the run."""
    ebn0: NDArray[np.float64]
    """In dB, or NaN where the noise is not Gaussian."""
    crossover: NDArray[np.float64]
    """The share of bits or symbols that any other channel strikes, or else NaN."""
    frames: NDArray[np.int64]
    frame_errors: NDArray[np.int64]
    """The failures and the miscorrections together."""
    failures: NDArray[np.int64]
    """The frames on which the decoder said that it had failed."""
    miscorrections: NDArray[np.int64]
    """The wrong frames that it passed as right."""
    bit_errors: NDArray[np.int64]
    fer: NDArray[np.float64]
    """The frame error rate. `fer_low` and `fer_high` are its interval of 95% confidence."""
    fer_low: NDArray[np.float64]
    fer_high: NDArray[np.float64]
    ber: NDArray[np.float64]
    """The bit error rate, with the same interval. Where the field has no bits, it counts symbols."""
    ber_low: NDArray[np.float64]
    ber_high: NDArray[np.float64]
    fer_theory: NDArray[np.float64]
    """What a formula gives, exactly or as an upper bound, or else NaN."""

    def __init__(self, points: _native.Points, shape: tuple[int, ...]) -> None:
        # Imported here to keep the package's start short.
        import json

        self._points: _native.Points | None = points
        self._files: dict[tuple[str, str], bytes | InputError] = {}
        self._records: list[dict[str, Any]] = [json.loads(line) for line in points.json()]
        self.seed = self._records[0]["seed"]
        for keys, dtype in (_COUNTS, np.int64), (_FLOATS, np.float64):
            for key in keys:
                setattr(self, key, np.array([record.get(key) for record in self._records], dtype).reshape(shape))

    def records(self) -> list[dict[str, Any]]:
        """A dictionary for each point with the keys of `--json`, as `pandas.DataFrame` takes them."""
        return [dict(record) for record in self._records]

    def plot(self, path: AnyPath, rate: Literal["ber", "fer"] | None = None) -> None:
        """Draws the curves into a file that ends in `.svg` or `.png`.

        By default it shows the frame error rate if the file's name has the word `fer`, and else that of bits.
        """
        name = os.fsdecode(path)
        ending = os.path.splitext(name)[1].lower()
        if ending not in (".svg", ".png"):
            raise InputError(f"a plot is SVG or PNG; end the name {name} in .svg or .png")
        if rate not in ("ber", "fer", None):
            raise InputError(f"rate must be 'ber' or 'fer', not {rate!r}")
        self._write(path, rate or _native.rate_named_in(name), ending[1:])

    def to_csv(self, path: AnyPath) -> None:
        """Writes a line for each of the `records`."""
        self._write(path, "", "csv")

    def _write(self, path: AnyPath, rate: str, ending: str) -> None:
        content = self._file(rate, ending)
        with open(os.fspath(path), "wb") as file:
            file.write(content)

    def _file(self, rate: str, ending: str) -> bytes:
        if self._points is not None:
            return self._points.csv() if ending == "csv" else self._points.plot(rate, ending)
        content = self._files[rate, ending]
        if isinstance(content, InputError):
            raise content
        return content

    def __getstate__(self) -> dict[str, Any]:
        # The native points cannot be pickled, so all that they could give goes in their place.
        files: dict[tuple[str, str], bytes | InputError] = {}
        for kind in _FILES:
            try:
                files[kind] = self._file(*kind)
            except InputError as error:
                files[kind] = error
        return {**vars(self), "_points": None, "_files": files}

    def _repr_svg_(self) -> str | None:
        with contextlib.suppress(InputError):
            return self._file("ber", "svg").decode()
        return None

    def __repr__(self) -> str:
        rows = [("code", "noise", "frames", "frame errors", "BER", "FER")]
        for point in self._records:
            noise = f"{point['ebn0']:g} dB" if "ebn0" in point else point["channel"]
            counts = f"{point['frames']}", f"{point['frame_errors']}"
            rows.append((point["code"][:60], noise, *counts, f"{point['ber']:.2e}", f"{point['fer']:.2e}"))
        first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
        return "\n".join("  ".join([name.ljust(first), *map(str.rjust, cells, widths)]) for name, *cells in rows)
