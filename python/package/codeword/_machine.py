"""How the package uses this machine."""

from . import _native
from ._arguments import whole


def threads() -> int:
    """The threads that share a long call: one for each core, unless `set_threads` or `RAYON_NUM_THREADS` says else."""
    return _native.threads()


def set_threads(count: int | None) -> None:
    """Sets the threads for later calls in this process. `None` restores the default. No result depends on them."""
    _native.set_threads(None if count is None else whole("the number of threads", count, 1, 1024))


def kernel() -> str:
    """The vector instructions in use, such as `avx2`. The environment variable `CODEWORD_KERNEL` names slower ones."""
    return _native.kernel()
