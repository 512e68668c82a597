"""Recovery files for all that lies under a directory. Trouble with one file does not stop the others."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeVar

from . import _native
from ._errors import CodewordError
from ._files import FileReport, protect, repair, verify

if TYPE_CHECKING:
    from collections.abc import Callable
    from pathlib import Path

    from ._arguments import AnyPath

T = TypeVar("T")

_MOST_NAMED = 20


@dataclass(frozen=True, kw_only=True)
class TreeReport:
    """The state of a directory before any repair. It is true if every protected file was read and was intact."""

    files: dict[Path, FileReport]
    """The report on each file that has a recovery file, even if the file is missing."""
    unprotected: list[Path]
    """The files that have none."""
    errors: list[Exception]
    """One for each file or directory that could not be read."""

    def __bool__(self) -> bool:
        return not self.errors and all(self.files.values())

    def __repr__(self) -> str:
        intact = sum(map(bool, self.files.values()))
        return (
            f"<TreeReport: {intact} intact, {len(self.files) - intact} damaged, "
            f"{len(self.unprotected)} unprotected, {len(self.errors)} unreadable>"
        )


def protect_tree(
    directory: AnyPath, *, redundancy: float | None = None, force: bool = False
) -> dict[Path, Literal["created", "kept", "updated", "missing"]]:
    """Calls `protect` for each file under a directory. Links and special files are passed over.

    A file of which only the recovery file is left is `"missing"`. If any file cannot be protected, this raises
    after it has done the others.
    """

    def protect_one(path: Path) -> Literal["created", "kept", "updated", "missing"]:
        return protect(path, redundancy=redundancy, force=force) if os.path.lexists(path) else "missing"

    paths, errors = _walk(directory)
    statuses = _each(paths, protect_one, errors)
    _raise_together(errors)
    return statuses


def verify_tree(directory: AnyPath) -> TreeReport:
    """Calls `verify` for each protected file under a directory."""
    return _report(directory, verify)


def repair_tree(directory: AnyPath) -> TreeReport:
    """Calls `repair` for each protected file under a directory.

    If any file cannot be restored, this raises after it has done the others.
    """
    report = _report(directory, repair)
    _raise_together(report.errors)
    return report


def _walk(directory: AnyPath) -> tuple[list[Path], list[Exception]]:
    name = os.fsdecode(directory)
    # It raises what Python would, unless this is a directory.
    os.scandir(name).close()
    return _native.walk(name)


def _each(paths: list[Path], work: Callable[[Path], T], errors: list[Exception]) -> dict[Path, T]:
    results = {}
    for path in paths:
        try:
            results[path] = work(path)
        except (CodewordError, OSError) as error:
            errors.append(error)
    return results


def _report(directory: AnyPath, work: Callable[[Path], FileReport]) -> TreeReport:
    paths, errors = _walk(directory)
    protected: list[Path] = []
    unprotected: list[Path] = []
    for path in paths:
        (protected if os.path.lexists(f"{path}.cw") else unprotected).append(path)
    if not protected and not errors:
        raise FileNotFoundError(f"{os.fsdecode(directory)} holds no recovery file; protect_tree() writes them")
    return TreeReport(files=_each(protected, work, errors), unprotected=unprotected, errors=errors)


def _raise_together(errors: list[Exception]) -> None:
    # A bad argument gives the same error for every file.
    causes = list(dict.fromkeys(map(str, errors)))
    if len(causes) > 1:
        more = [f"and {len(causes) - _MOST_NAMED} more"] if len(causes) > _MOST_NAMED else []
        raise type(errors[0])("\n".join([*causes[:_MOST_NAMED], *more])) from errors[0]
    if errors:
        raise errors[0]
