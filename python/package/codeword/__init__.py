"""Classical error-correcting codes, bit-exact with their standards and fast.

One string names a code, and every tool takes that string.

>>> code = Code("rs(255,223)")
>>> sent = code.encode(b"any length will do")
>>> code.decode(b"###" + sent[3:]).message
b'any length will do'
"""

from . import _native
from ._analysis import (
    Bounds,
    Equivalence,
    Polynomials,
    Reliability,
    SpectrumTerm,
    bounds,
    codewords,
    coset_weights,
    covering_radius,
    equivalence,
    generator_matrix,
    longest_burst,
    minimum_distance,
    parity_check_matrix,
    polynomials,
    properties,
    reliability,
    spectrum,
)
from ._code import Code
from ._crc import Crc, CrcDistance
from ._decoded import Decoded, DecodedStream, Failure
from ._errors import CodewordError, CodewordWarning, InputError, TimeLimitError, TooLargeError, UncorrectableError
from ._explanation import Explanation, explain
from ._field import Field
from ._files import FileReport, join, protect, repair, split, verify
from ._machine import kernel, set_threads, threads
from ._polynomial import Polynomial
from ._rates import ErrorRates
from ._simulation import simulate
from ._weights import weights

__version__: str = _native.VERSION

__all__ = [
    "Bounds",
    "Code",
    "CodewordError",
    "CodewordWarning",
    "Crc",
    "CrcDistance",
    "Decoded",
    "DecodedStream",
    "Equivalence",
    "ErrorRates",
    "Explanation",
    "Failure",
    "Field",
    "FileReport",
    "InputError",
    "Polynomial",
    "Polynomials",
    "Reliability",
    "SpectrumTerm",
    "TimeLimitError",
    "TooLargeError",
    "UncorrectableError",
    "bounds",
    "codewords",
    "coset_weights",
    "covering_radius",
    "equivalence",
    "explain",
    "generator_matrix",
    "join",
    "kernel",
    "longest_burst",
    "minimum_distance",
    "parity_check_matrix",
    "polynomials",
    "properties",
    "protect",
    "reliability",
    "repair",
    "set_threads",
    "simulate",
    "spectrum",
    "split",
    "threads",
    "verify",
    "weights",
]

# Tracebacks then show the public names.
for _kind in (CodewordError, CodewordWarning, *CodewordError.__subclasses__()):
    _kind.__module__ = __name__
