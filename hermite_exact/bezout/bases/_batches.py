"""Many numbers as one scalar, so that a formula runs once for a whole matrix.

The numbers are FLINT's rationals or balls. They come as *sides*: one list, or for Gaussian
rationals two lists, of the real and of the imaginary parts.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import repeat
from operator import add, mul, neg, sub, truediv
from typing import Any

Sides = Sequence[Sequence[Any]]


class Batch:
    """Numbers with entrywise arithmetic. The other operand is a like batch, or a whole number."""

    __slots__ = ("sides",)

    def __init__(self, *sides: Sequence[Any]) -> None:
        self.sides = sides

    def _sidewise(self, operation: Callable[[Any, Any], Any], others: Sequence[Any]) -> Batch:
        return Batch(
            *(list(map(operation, *pair)) for pair in zip(self.sides, others, strict=False))
        )

    def __add__(self, other: Batch) -> Batch:
        return self._sidewise(add, other.sides)

    def __sub__(self, other: Batch) -> Batch:
        return self._sidewise(sub, other.sides)

    def __rsub__(self, other: int) -> Batch:
        return (-self)._sidewise(add, [repeat(other), repeat(0)])

    def __neg__(self) -> Batch:
        return Batch(*(list(map(neg, side)) for side in self.sides))

    def __mul__(self, other: Batch | int) -> Batch:
        if isinstance(other, int):
            return self._sidewise(mul, [repeat(other)] * 2)
        if len(self.sides) == 1:
            return self._sidewise(mul, other.sides)
        (x, y), (u, v) = self.sides, other.sides
        return Batch(
            list(map(sub, map(mul, x, u), map(mul, y, v))),
            list(map(add, map(mul, x, v), map(mul, y, u))),
        )

    def __truediv__(self, other: Batch | int) -> Batch:
        if isinstance(other, int):
            return self._sidewise(truediv, [repeat(other)] * 2)
        if len(self.sides) == 1:
            return self._sidewise(truediv, other.sides)
        u, v = other.sides
        norms = [x * x + y * y for x, y in zip(u, v, strict=True)]
        return (self * Batch(u, list(map(neg, v))))._sidewise(truediv, [norms] * 2)


def packed(sides: Sides, places: Sequence[int]) -> Any:
    """Return the numbers at some places as one scalar. A single number is its own."""
    if len(sides) == len(places) == 1:
        return sides[0][places[0]]
    return Batch(*([side[k] for k in places] for side in sides))


def repeated(sides: Sides, place: int, count: int) -> Any:
    """Return `packed` of one place, ``count`` times."""
    return packed(sides, [place]) if count == 1 else Batch(*([x[place]] * count for x in sides))


def unpacked(scalar: Any) -> Sides:
    """Return the sides of what `packed` gave."""
    return scalar.sides if isinstance(scalar, Batch) else [[scalar]]
