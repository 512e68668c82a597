"""Checks of plain arguments."""

import numbers
import operator
import os
from typing import Any

from ._errors import InputError

AnyPath = str | bytes | os.PathLike[str] | os.PathLike[bytes]

LARGEST = 2**63 - 1


def whole(name: str, value: Any, least: int = 0, most: int = LARGEST) -> int:
    """An integer within limits. A float such as 1e9 will do."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if not least <= number <= most:
        limits = f"at least {least}" if number < least and most == LARGEST else f"from {least} to {most}"
        raise InputError(f"{name} must be {limits}, not {number}")
    return number


def real(name: str, value: Any) -> float:
    """Any real number, and no text."""
    if not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, not {value!r}")
    return float(value)


def channel_model(model: Any) -> str:
    """The name of a channel, which the native module reads."""
    if not isinstance(model, str):
        raise TypeError(f"a channel is named by a string such as 'bsc:0.01', not by {type(model).__name__}")
    return model


def seconds(timeout: float | None) -> float | None:
    """A timeout."""
    if timeout is None:
        return None
    if not real("timeout", timeout) >= 0:
        raise InputError(f"timeout must be a number of seconds from 0 up, or None, not {timeout}")
    return float(timeout)
