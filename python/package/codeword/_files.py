"""Recovery files and shards. Each function does what the command of its name does, for one file."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from . import _native
from ._arguments import real, whole
from ._errors import InputError, UncorrectableError

if TYPE_CHECKING:
    from collections.abc import Iterable
    from pathlib import Path

AnyPath = str | bytes | os.PathLike[str] | os.PathLike[bytes]


class FileReport(NamedTuple):
    """The state of a file before any repair. It is true if the file and its recovery file were both intact."""

    file: Literal["intact", "repairable", "lost", "unknown"]
    """It is `"unknown"` if too little of the recovery file is left to tell."""
    recovery: Literal["intact", "repairable", "lost", "unknown"]
    damaged_bytes: int
    """The bytes of the file that can be restored."""
    margin_used: float
    """The share of the parity, from 0 to 1, that the damage takes up where it is worst."""
    lost: list[range]
    """The bytes that cannot be restored."""
    edited: bool
    """Its modification time has changed too, so the damage may be an edit."""
    foreign: bool
    """The recovery file seems to be that of another file."""
    kept: Path | None
    """Where a repair has kept the version that it replaced, if that may have been edited."""

    def __bool__(self) -> bool:
        return self.file == self.recovery == "intact"


def _report(found: dict[str, Any]) -> FileReport:
    return FileReport(**{**found, "lost": [range(*ends) for ends in found["lost"]]})


def protect(
    path: AnyPath, *, redundancy: float | None = None, force: bool = False
) -> Literal["created", "kept", "updated"]:
    """Writes the recovery file `FILE.cw` beside a file, unless it is up to date, and says which it did.

    Args:
        redundancy: The parity in **percent**, from 1 to 100. By default 10, or what the recovery file has.
        force: Takes the file as right, even if its recovery file shows that it has rotted.
    """
    name = os.fsdecode(path)
    status = _native.protect(name, None if redundancy is None else real("redundancy", redundancy), bool(force))
    if status == "rotten":
        raise InputError(
            f"the content of {name} has changed and its modification time has not, which is rot; "
            "repair it, or pass force=True if the file is right"
        )
    if status == "obstructed":
        raise InputError(f"{name}.cw is destroyed, or is no recovery file; force=True replaces it")
    return status


def verify(path: AnyPath) -> FileReport:
    """Checks a file and its recovery file, and changes nothing."""
    return _report(_native.verify(os.fsdecode(path)))


def repair(path: AnyPath, output: AnyPath | None = None) -> FileReport:
    """Restores a file and its recovery file. If any of the file is lost, this raises `UncorrectableError`.

    With an `output`, it writes what can be had there, even if it then raises, and changes nothing else.
    """
    name, output = os.fsdecode(path), None if output is None else os.fsdecode(output)
    report = _report(_native.repair(name, output))
    if report.file in ("intact", "repairable"):
        return report
    if report.file == "unknown":
        raise UncorrectableError(f"too little of {name}.cw is left to check or to restore {name}")
    cause = f"{name}.cw is that of another file" if report.foreign else f"{sum(map(len, report.lost))} bytes are lost"
    rest = "nothing was changed, and output= writes what is left" if output is None else f"what is left is in {output}"
    raise UncorrectableError(f"{name} cannot be restored: {cause}; {rest}")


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
