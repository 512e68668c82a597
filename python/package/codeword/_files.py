"""Recovery files. Each function does what the command of its name does, for one file."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._arguments import real
from ._errors import InputError, UncorrectableError

if TYPE_CHECKING:
    from pathlib import Path

    from ._arguments import AnyPath


@dataclass(frozen=True, kw_only=True)
class FileReport:
    """The state of a file before any repair. It is true if the file and its recovery file were both intact."""

    status: Literal["intact", "repairable", "lost", "unknown"]
    """That of the file. It is `"unknown"` if too little of the recovery file is left to tell."""
    recovery: Literal["intact", "repairable", "lost", "unknown"]
    """That of its recovery file."""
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
        return self.status == self.recovery == "intact"


def _report(found: dict[str, Any]) -> FileReport:
    return FileReport(**{**found, "lost": [range(*ends) for ends in found["lost"]]})


def _file(path: AnyPath, function: str) -> str:
    name = os.fsdecode(path)
    if os.path.isdir(name):
        raise IsADirectoryError(f"{name} is a directory; {function}_tree() takes one")
    return name


def protect(
    path: AnyPath, *, redundancy: float | None = None, force: bool = False
) -> Literal["created", "kept", "updated"]:
    """Writes the recovery file `FILE.cw` beside a file, unless it is up to date, and says which it did.

    Args:
        redundancy: The parity in **percent**, from 1 to 100. By default 10, or what the recovery file has.
        force: Takes the file as right, even if its recovery file shows that it has rotted.
    """
    name = _file(path, "protect")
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
    return _report(_native.verify(_file(path, "verify")))


def repair(path: AnyPath, output: AnyPath | None = None) -> FileReport:
    """Restores a file and its recovery file. If any of the file is lost, this raises `UncorrectableError`.

    With an `output`, it writes what can be had there, even if it then raises, and changes nothing else.
    """
    name, output = _file(path, "repair"), None if output is None else os.fsdecode(output)
    report = _report(_native.repair(name, output))
    if report.status in ("intact", "repairable"):
        return report
    if report.status == "unknown":
        raise UncorrectableError(f"too little of {name}.cw is left to check or to restore {name}")
    cause = f"{name}.cw is that of another file" if report.foreign else f"{sum(map(len, report.lost))} bytes are lost"
    rest = "nothing was changed, and output= writes what is left" if output is None else f"what is left is in {output}"
    raise UncorrectableError(f"{name} cannot be restored: {cause}; {rest}")
