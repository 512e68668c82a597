"""Cyclic redundancy checks."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from . import _native
from ._arguments import seconds, whole
from ._arrays import last_axis
from ._errors import InputError
from ._numpy import np
from ._streams import as_bytes

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    from ._streams import Bytes


class CrcDistance(NamedTuple):
    """The longest message for which a CRC keeps a Hamming distance."""

    distance: int
    message_bits: int
    """Without the checksum."""
    exact: bool
    """If not, the search ended there, and longer messages may keep it too."""


class Crc:
    """A CRC of up to 128 bits, by a name or an alias in the catalogue, or by a spec `crc(…)`.

    >>> hex(Crc("CRC-32").checksum(b"123456789"))
    '0xcbf43926'
    >>> Crc("crc(width=16,poly=0x1021)").name
    'CRC-16/XMODEM'
    """

    def __init__(self, name: str) -> None:
        if not isinstance(name, str):
            raise TypeError(f"a CRC is named by a string such as 'CRC-32', not by {type(name).__name__}")
        self._native = _native.Crc(name)

    @staticmethod
    def names() -> list[str]:
        """The names in the catalogue."""
        return _native.Crc.names()

    @property
    def spec(self) -> str:
        """The canonical spec."""
        return self._native.spec()

    @property
    def name(self) -> str | None:
        """Its name in the catalogue, if it is there."""
        return self._native.name()

    @property
    def width(self) -> int:
        """The bits in a checksum."""
        return self._native.width()

    def checksum(self, data: Bytes | ArrayLike, previous: int | None = None) -> int:
        """The checksum of some bytes. With that of `previous` bytes, it is the checksum of both together.

        >>> crc = Crc("CRC-32")
        >>> hex(crc.checksum(b"56789", crc.checksum(b"1234")))
        '0xcbf43926'
        """
        array = data if isinstance(data, bytes) else as_bytes("data", data)
        if not isinstance(array, bytes) and array.ndim != 1:
            raise InputError(f"the data needs one axis, not the shape {array.shape}; checksums() takes rows")
        previous = None if previous is None else whole("previous", previous, 0, 2**self.width - 1)
        return self._native.checksum(array, previous)

    def checksums(self, rows: ArrayLike) -> NDArray[Any]:
        """The checksum of the bytes along the last axis, for each row: `uint64`, or Python's integers if wider."""
        array = as_bytes("rows", rows)
        shape = int(np.prod(array.shape[:-1])), last_axis("rows", array)
        sums = np.array(self._native.checksum_rows(array.reshape(shape)), np.uint64 if self.width <= 64 else object)
        return sums.reshape(array.shape[:-1])[()]

    def distances(self, *, timeout: float | None = None) -> list[CrcDistance]:
        """Its Hamming distance by the length of the message. A `timeout` in seconds sets how long to search."""
        return [CrcDistance(*row) for row in self._native.distances(seconds(timeout))]

    def __eq__(self, other: object) -> bool:
        return self.spec == other.spec if isinstance(other, Crc) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.spec)

    def __reduce__(self) -> tuple[Any, ...]:
        return Crc, (self.spec,)

    def __repr__(self) -> str:
        return f"Crc({self.name or self.spec!r})"
