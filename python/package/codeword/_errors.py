"""The package's exceptions. Wrong types, division by zero and file errors raise Python's own."""


class CodewordError(Exception):
    """The base of the package's exceptions."""


class InputError(CodewordError, ValueError):
    """A spec, a word or another argument is at fault. The message says how, and what would do."""


class UncorrectableError(CodewordError):
    """Some data could not be recovered."""


class TooLargeError(CodewordError):
    """Some work is refused, since it could not end or would not fit in memory."""


class TimeLimitError(CodewordError, TimeoutError):
    """Some work was stopped by its `timeout`."""

    bounds: tuple[int, int] | None = None
    """After a search for the minimum distance, the lower and the upper bound that it reached."""


class CodewordWarning(UserWarning):
    """Something that is allowed and may not be meant, such as a catastrophic code."""
