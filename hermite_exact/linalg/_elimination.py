"""Fraction-free elimination (Bareiss), once, for every kind of entry.

After k steps each entry is a minor of size k + 1, so the division by the pivot before is exact.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple, Protocol, TypeVar

from flint import fmpq_mpoly, fmpq_poly

from .._limits import MAX_PRODUCTS, require
from ..arithmetic import _polynomials as polys
from ..arithmetic._element import ONE, Element
from ..arithmetic._ring import ring_of
from ._products import Rows

Entry = TypeVar("Entry")


class Domain(Protocol[Entry]):
    """What elimination needs of its entries."""

    def cross(self, a: Entry, b: Entry, c: Entry, d: Entry, pivot: Entry) -> Entry:
        """Return (a b - c d)/pivot, which is known to be exact."""

    def is_zero(self, x: Entry) -> bool:
        """Decide whether an entry's value is zero."""


class RationalPolynomials:
    """Polynomials over Q in one variable."""

    def cross(
        self, a: fmpq_poly, b: fmpq_poly, c: fmpq_poly, d: fmpq_poly, pivot: fmpq_poly
    ) -> fmpq_poly:
        return (a * b - c * d) // pivot

    def is_zero(self, x: fmpq_poly) -> bool:
        return x.is_zero()


class Unreduced:
    """Polynomials in a ring's generators. Without their relations, the divisions stay exact."""

    def __init__(self, values: Iterable[Element]) -> None:
        self.ring = ring_of(g for value in values for g in value.generators())
        self.one = self.ring.one

    def enter(self, value: Element) -> fmpq_mpoly:
        """Return a value that has no denominator as an entry."""
        return value.moved(self.ring).num

    def leave(self, x: fmpq_mpoly) -> Element:
        """Return an entry as a value."""
        return Element(self.ring, self.ring.reduce(x))

    def cross(
        self, a: fmpq_mpoly, b: fmpq_mpoly, c: fmpq_mpoly, d: fmpq_mpoly, pivot: fmpq_mpoly
    ) -> fmpq_mpoly:
        work, what = len(a) * len(b) + len(c) * len(d), "the number of products in a minor"
        require(work, MAX_PRODUCTS // 10, what, "; fix some parameters first")
        return (a * b - c * d) / pivot

    def is_zero(self, x: fmpq_mpoly) -> bool:
        return self.leave(x).is_zero()


class Field:
    """Constants, which are divided by multiplying with an inverse."""

    def __init__(self) -> None:
        self._inverse = lru_cache(maxsize=1)(polys.inverse)

    def cross(self, a: Element, b: Element, c: Element, d: Element, pivot: Element) -> Element:
        return (a * b - c * d) * self._inverse(pivot)

    def is_zero(self, x: Element) -> bool:
        return x.is_zero()


def pivoted(
    rows: Iterable[Sequence[Entry]],
    top: Sequence[Entry],
    k: int,
    before: Entry,
    domain: Domain[Entry],
) -> list[list[Entry]]:
    """Clear column k of the rows with the row ``top``, and drop that column."""
    others = [j for j in range(len(top)) if j != k]
    return [[domain.cross(top[k], row[j], row[k], top[j], before) for j in others] for row in rows]


def last_pivot(
    rows: Sequence[Sequence[Entry]], before: Entry, domain: Domain[Entry]
) -> tuple[int, Entry]:
    """Return a sign and the pivot whose product is det(rows)/before^(n-1)."""
    rest, sign = list(rows), 1
    while len(rest) > 1:
        k = next((i for i, row in enumerate(rest) if not domain.is_zero(row[0])), None)
        if k is None:
            return 0, before
        top = rest.pop(k)
        rest, before, sign = [*pivoted(rest, top, 0, before, domain)], top[0], sign * (-1) ** k
    return sign, rest[0][0]


def leading_steps(
    rows: Sequence[Sequence[Entry]], one: Entry, domain: Domain[Entry]
) -> Iterator[Sequence[Sequence[Entry]]]:
    """Yield what is left before each step without exchanges. Its corner is a leading minor.

    It stops after a minor that is zero.
    """
    before = one
    while rows:
        yield rows
        top, *rest = rows
        if not rest or domain.is_zero(top[0]):
            return
        rows, before = pivoted(rest, top, 0, before, domain), top[0]


class Inertia(NamedTuple):
    """The numbers of positive, zero and negative eigenvalues."""

    positive: int
    zero: int
    negative: int


def hermitian_inertia(matrix: Rows) -> Inertia:
    """Return the inertia of a Hermitian matrix of constants, from the signs of symmetric pivots."""
    rows, before, field = [list(row) for row in matrix], ONE, Field()
    signs: list[int] = []
    while True:
        count = range(len(rows))
        k = next((i for i in count if not rows[i][i].is_zero()), None)
        if k is None:
            pair = next(((i, j) for i in count for j in count if not rows[i][j].is_zero()), None)
            if pair is None:
                return Inertia(signs.count(1), len(rows), signs.count(-1))
            k, other = pair  # adding h times the other row, and column, makes the pivot 2 |h|^2
            h = rows[k][other]
            rows[k] = [x + h * y for x, y in zip(rows[k], rows[other], strict=True)]
            for row in rows:
                row[k] += row[other] * h.conjugate()
        top = rows.pop(k)
        signs.append(top[k].sign() * before.sign())
        rows, before = pivoted(rows, top, k, before, field), top[k]
