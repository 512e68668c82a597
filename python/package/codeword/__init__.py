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
from ._catalogue import Family, cyclic_codes, cyclotomic_cosets, families
from ._channels import Transmission, channel, transmit
from ._code import Code
from ._crc import Crc, CrcDistance
from ._decoded import Decoded, DecodedStream, Failure
from ._errors import CodewordError, CodewordWarning, InputError, TimeLimitError, TooLargeError, UncorrectableError
from ._explanation import Explanation, explain
from ._field import Field
from ._files import FileReport, protect, repair, verify
from ._identify import Candidate, identify
from ._machine import kernel, set_threads, threads
from ._polynomial import Polynomial
from ._rates import ErrorRates
from ._shards import ShardCode, join, split
from ._simulation import simulate
from ._trees import TreeReport, protect_tree, repair_tree, verify_tree
from ._weights import weights

__version__: str = _native.VERSION

__all__ = [
    "Bounds",
    "Candidate",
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
    "Family",
    "Field",
    "FileReport",
    "InputError",
    "Polynomial",
    "Polynomials",
    "Reliability",
    "ShardCode",
    "SpectrumTerm",
    "TimeLimitError",
    "TooLargeError",
    "Transmission",
    "TreeReport",
    "UncorrectableError",
    "bounds",
    "channel",
    "codewords",
    "coset_weights",
    "covering_radius",
    "cyclic_codes",
    "cyclotomic_cosets",
    "equivalence",
    "explain",
    "families",
    "generator_matrix",
    "identify",
    "join",
    "kernel",
    "longest_burst",
    "minimum_distance",
    "parity_check_matrix",
    "polynomials",
    "properties",
    "protect",
    "protect_tree",
    "reliability",
    "repair",
    "repair_tree",
    "set_threads",
    "simulate",
    "spectrum",
    "split",
    "threads",
    "transmit",
    "verify",
    "verify_tree",
    "weights",
]

# Tracebacks then show the public names.
for _kind in (CodewordError, CodewordWarning, *CodewordError.__subclasses__()):
    _kind.__module__ = __name__
