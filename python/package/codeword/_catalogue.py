"""Lists of codes: the names in specs, and the cyclic codes of a length."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from . import _native
from ._arguments import whole
from ._code import Code, field_keys
from ._field import Field, as_field

if TYPE_CHECKING:
    from collections.abc import Iterator


@dataclass(frozen=True, kw_only=True)
class Family:
    """A name that specs can use. Its texts are for people, and may change."""

    name: str
    kind: Literal["code", "construction", "stage", "preset"]
    usage: str
    summary: str
    example: str
    keys: dict[str, str]
    """Each with its meaning."""
    decoders: dict[str, str]
    """The values of the key `decoder`, each with its meaning."""


def families() -> dict[str, Family]:
    """What `codeword list` shows: every code, construction, stage and preset, under its name.

    >>> "fcr" in families()["rs"].keys
    True
    """
    return {
        found["name"]: Family(**{**found, "keys": dict(found["keys"]), "decoders": dict(found["decoders"])})
        for found in _native.families()
    }


def cyclotomic_cosets(length: int, field: Field | int = 2) -> list[list[int]]:
    """The cosets of the roots of xⁿ − 1, as the spec key `roots` counts them.

    If the characteristic divides n, they are modulo what is left of n without that factor.

    >>> cyclotomic_cosets(7)
    [[0], [1, 2, 4], [3, 6, 5]]
    """
    return _native.Cycle(as_field(field)._native, whole("length", length, 1)).cosets()


def cyclic_codes(length: int, field: Field | int = 2, *, dimension: int | None = None) -> Iterator[Code]:
    """Every cyclic code of a length but the zero code, from the greatest dimension down, or those of one dimension.

    They are found as they are asked for, since they may be very many.

    >>> list(cyclic_codes(7, dimension=4))
    [Code('cyclic(7,g=x^3+x+1)'), Code('cyclic(7,g=x^3+x^2+1)')]
    """
    over, length = as_field(field), whole("length", length, 1)
    # Over a prime field, `alpha=` would name an element of the roots' field.
    cycle, keys = _native.Cycle(over._native, length), field_keys(over if over.degree > 1 else Field(over.order))
    wanted = None if dimension is None else whole("dimension", dimension, 1, length)
    return (Code(f"cyclic({length},g={generator}{keys})") for generator in _generators(cycle, wanted))


def _generators(cycle: _native.Cycle, dimension: int | None) -> Iterator[str]:
    # Each call starts from the first code again, so the pages double.
    done = 0
    while page := cycle.generators(dimension, done, 2 * done + 1):
        yield from page
        done += len(page)
