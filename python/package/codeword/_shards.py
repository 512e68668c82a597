"""Shards, in memory and as files."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._arguments import whole
from ._errors import InputError, UncorrectableError
from ._streams import is_bytes, laid_out

if TYPE_CHECKING:
    from collections.abc import Iterable
    from pathlib import Path

    from numpy.typing import ArrayLike

    from ._arguments import AnyPath
    from ._streams import Bytes


class ShardCode:
    """An erasure code on `data + parity` shards of one length, of which any `data` give the rest.

    It has the Cauchy matrix of ISA-L, and up to 256 shards. It cannot tell that a shard is wrong, so keep a checksum
    of each; `split` and `join` do that for files.

    >>> code = ShardCode(data=3, parity=2)
    >>> parity = code.encode([b"any ", b"thre", b"e do"])
    >>> b"".join(code.rebuild([None, b"thre", None, *parity])[:3])
    b'any three do'
    """

    def __init__(self, data: int, parity: int) -> None:
        self._data, self._parity = whole("data", data, 1, 255), whole("parity", parity, 1, 255)
        self._native = _native.ShardCode(self._data, self._parity)

    @property
    def data(self) -> int:
        """The number of data shards."""
        return self._data

    @property
    def parity(self) -> int:
        """The number of parity shards."""
        return self._parity

    def encode(self, shards: Iterable[Bytes | ArrayLike]) -> list[bytes]:
        """The parity shards of the data shards, each of which is bytes or a row of an array."""
        given = _read(shards, self._data, "data shards")
        if any(shard is None for shard in given):
            raise TypeError("encode needs every data shard; rebuild takes None for those that are lost")
        return self._native.encode(given, _length(given))

    def rebuild(self, shards: Iterable[Bytes | ArrayLike | None]) -> list[bytes]:
        """All the shards, data first, from a list of them with `None` for each that is lost."""
        given = _read(shards, self._data + self._parity, "shards, with None for each that is lost")
        lost = sum(shard is None for shard in given)
        if lost > self._parity:
            raise UncorrectableError(f"{lost} shards are lost, and the code can rebuild {self._parity}")
        rebuilt = iter(self._native.rebuild(given, _length(given)))
        return [next(rebuilt) if shard is None else bytes(shard) for shard in given]

    def __eq__(self, other: object) -> bool:
        return self.__reduce__() == other.__reduce__() if isinstance(other, ShardCode) else NotImplemented

    def __hash__(self) -> int:
        return hash((self._data, self._parity))

    def __reduce__(self) -> tuple[Any, ...]:
        return ShardCode, (self._data, self._parity)

    def __repr__(self) -> str:
        return f"ShardCode(data={self._data}, parity={self._parity})"


def _read(shards: Iterable[Any], count: int, what: str) -> list[Any]:
    if is_bytes(shards) or isinstance(shards, str):
        raise TypeError(f"pass a list of {count} {what}, not one {type(shards).__name__}")
    given = list(shards)
    if len(given) != count:
        raise InputError(f"this code takes {count} {what}; there are {len(given)}")
    return [None if shard is None else laid_out("shard", shard) for shard in given]


def _length(shards: list[Any]) -> int:
    lengths = {len(shard) for shard in shards if shard is not None}
    if len(lengths) > 1:
        raise InputError(f"the shards have from {min(lengths)} to {max(lengths)} bytes; pad them to one length")
    return lengths.pop()


def split(
    path: AnyPath, directory: AnyPath | None = None, *, data: int = 10, parity: int = 4, force: bool = False
) -> list[Path]:
    """Cuts a file into `data + parity` shards, of which any `data` give it back, and returns their paths.

    They go into `directory`, or beside the file. Only `force` replaces the shards of other content.
    """
    name = os.fsdecode(path)
    directory = os.path.dirname(name) if directory is None else os.fsdecode(directory)
    return _native.split(name, whole("data", data, 1, 254), whole("parity", parity, 1, 254), directory, bool(force))


def join(
    shards: Iterable[AnyPath], output: AnyPath, *, keep_failed: bool = False
) -> list[Literal["intact", "damaged", "foreign", "unreadable"]]:
    """Writes the file that some shards hold, in any order, and returns the state of each.

    If any of the file is lost, this raises `UncorrectableError`; with `keep_failed` it first writes the rest.
    """
    if isinstance(shards, str | bytes | os.PathLike):
        raise TypeError("shards must be a list of paths, not one path")
    states, found, needed, lost = _native.join(list(map(os.fsdecode, shards)), os.fsdecode(output), bool(keep_failed))
    if lost:
        cause = f"there are {found} shards where {needed} are needed" if found < needed else "they are too damaged"
        rest = "the rest is written" if keep_failed else "nothing is written, and keep_failed=True writes the rest"
        raise UncorrectableError(f"{lost} bytes cannot be had from the shards, since {cause}; {rest}")
    return states
