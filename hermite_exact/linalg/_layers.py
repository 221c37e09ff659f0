"""A whole matrix as a sum of monomials times matrices over Q, so that FLINT does its arithmetic.

A rational matrix has one layer, and a Gaussian one has two: its real and its imaginary part.
Entries become `Element`s only when they are read.
"""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_mpoly

from .._lazy import lazy
from ..arithmetic._element import ONE, Element
from ..arithmetic._ring import RATIONALS, Generator, Ring, join, ring_of
from ..arithmetic._root_sets import IMAGINARY_UNIT, J

Monomial = tuple[int, ...]
Rows = Sequence[Sequence[Element]]

# Layers pay where they are few, and dense: at least one place in so many holds a term.
_MOST_LAYERS, _SPARSEST = 128, 16


class _Untouched(Element):
    """An entry that stays in its matrix until its first use."""

    __slots__ = ("_i", "_j", "_layers")

    def __init__(self, layers: Layers, i: int, j: int) -> None:
        self._layers, self._i, self._j = layers, i, j

    def __getattr__(self, name: str) -> object:
        if name not in Element.__slots__:
            raise AttributeError(name)
        value = self._layers.entry(self._i, self._j)
        self.ring, self.num, self.den = value.ring, value.num, value.den
        return getattr(value, name)


class Layers(Sequence[Sequence[Element]]):
    """The rows of the sum of monomial * parts[monomial]. Monomials are in normal form."""

    def __init__(
        self, ring: Ring, parts: Mapping[Monomial, fmpq_mat], shape: tuple[int, int]
    ) -> None:
        self.ring, self.shape = ring, shape
        self.parts = parts or {(0,) * len(ring.generators): fmpq_mat(*shape)}

    @classmethod
    def rational(cls, matrix: fmpq_mat) -> Layers:
        """Return a matrix over Q."""
        return cls(RATIONALS, {(): matrix}, (matrix.nrows(), matrix.ncols()))

    @classmethod
    def gaussian(cls, sides: Sequence[fmpq_mat]) -> Layers:
        """Return a matrix from its real part and, if there is one, its imaginary part."""
        return combined(zip((ONE, J), sides, strict=False), (sides[0].nrows(), sides[0].ncols()))

    @classmethod
    def of(cls, rows: Rows) -> Layers | None:
        """Return rows as layers, unless they have denominators or too many monomials."""
        if isinstance(rows, Layers):
            return rows
        flat, shape = [x for row in rows for x in row], (len(rows), len(rows[0]))
        if not all(x.den.is_one() for x in flat):
            return None
        ring = ring_of(g for r in {x.ring for x in flat} for g in r.generators)
        most = min(_MOST_LAYERS, 2 + _SPARSEST * sum(len(x.num) for x in flat) // len(flat))
        found: dict[Monomial, list[fmpq | int]] = {}
        for k, x in enumerate(flat):
            for monomial, c in ring.adopt(x.num, x.ring).terms():
                if monomial not in found:
                    if len(found) == most:
                        return None
                    found[monomial] = [0] * len(flat)
                found[monomial][k] = c
        return cls(ring, {m: fmpq_mat(*shape, values) for m, values in found.items()}, shape)

    # Entries

    def entry(self, i: int, j: int) -> Element:
        """Return one entry."""
        terms = {monomial: part[i, j] for monomial, part in self.parts.items()}
        return Element(self.ring, self.ring.context.from_dict(terms))

    @lazy
    def _rows(self) -> list[list[Element]]:
        ring, context, width = self.ring, self.ring.context, self.shape[1]
        polys: list[fmpq_mpoly] = []
        for monomial, part in self.parts.items():
            term = context.term(1, monomial)
            layer = map(term.__mul__ if any(monomial) else context.constant, part.entries())
            polys = list(map(operator.add, polys, layer) if polys else layer)
        flat = [Element(ring, poly) for poly in polys]
        return [flat[k : k + width] for k in range(0, len(flat), width)]

    def untouched(self) -> list[list[Element]]:
        """Return the rows, with entries that are taken out only when they are used."""
        rows, columns = map(range, self.shape)
        return [[_Untouched(self, i, j) for j in columns] for i in rows]

    def __len__(self) -> int:
        return self.shape[0]

    def __getitem__(self, index: Any) -> Any:
        return self._rows[index]

    def __iter__(self) -> Iterator[list[Element]]:
        return iter(self._rows)

    def generators(self) -> list[Generator]:
        """Return the generators that occur."""
        zero = fmpq_mat(*self.shape)
        used = [m for m, part in self.parts.items() if any(m) and part != zero]
        return [g for k, g in enumerate(self.ring.generators) if any(m[k] for m in used)]

    def over_q(self) -> fmpq_mat | None:
        """Return the matrix if its entries are written as rationals."""
        constant = (0,) * len(self.ring.generators)
        return None if self.generators() else self.parts.get(constant, fmpq_mat(*self.shape))

    def sides(self) -> list[fmpq_mat] | None:
        """Undo `gaussian`; None if the entries are not Gaussian rationals."""
        if any(g != IMAGINARY_UNIT for g in self.ring.generators):
            return None
        found = {sum(monomial): part for monomial, part in self.parts.items()}
        return [found[k] if k in found else fmpq_mat(*self.shape) for k in range(max(found) + 1)]

    # Arithmetic

    def terms(self) -> Iterator[tuple[Element, fmpq_mat]]:
        """Yield each monomial, as a value, with its matrix."""
        for monomial, part in self.parts.items():
            yield Element(self.ring, self.ring.context.term(1, monomial)), part

    def __add__(self, other: Layers) -> Layers:
        return combined([*self.terms(), *other.terms()], self.shape)

    def __matmul__(self, other: Layers) -> Layers:
        pairs = ((x * y, A * B) for x, A in self.terms() for y, B in other.terms())
        return combined(pairs, (self.shape[0], other.shape[1]), join(self.ring, other.ring))

    def times(self, factor: Element) -> Layers:
        """Multiply by a value that has no denominator."""
        return combined([(x * factor, A) for x, A in self.terms()], self.shape)

    def transposed(self) -> Layers:
        """Return the transpose."""
        return Layers(
            self.ring, {m: A.transpose() for m, A in self.parts.items()}, self.shape[::-1]
        )

    def conjugated(self) -> Layers | None:
        """Return the complex conjugate, unless that has denominators."""
        terms = [(x.conjugate(), A) for x, A in self.terms()]
        return combined(terms, self.shape) if all(x.den.is_one() for x, _ in terms) else None

    def is_written_like(self, other: Layers) -> bool:
        """Say whether all normal forms agree, which proves two matrices equal."""
        ring, zero = join(self.ring, other.ring), fmpq_mat(*self.shape)
        mine, theirs = (combined(x.terms(), x.shape, ring).parts for x in (self, other))
        return all(mine.get(m, zero) == theirs.get(m, zero) for m in {*mine, *theirs})


def combined(
    terms: Iterable[tuple[Element, fmpq_mat]], shape: tuple[int, int], ring: Ring | None = None
) -> Layers:
    """Return the sum of value * matrix, for values without denominators, all within ``ring``."""
    if ring is None:
        terms = list(terms)
        ring = ring_of(g for x, _ in terms for g in x.ring.generators)
    parts: dict[Monomial, fmpq_mat] = {}
    for x, matrix in terms:
        for monomial, c in x.moved(ring).num.terms():
            part = matrix if c == 1 else matrix * c
            parts[monomial] = parts[monomial] + part if monomial in parts else part
    return Layers(ring, parts, shape)


def gaussian_sides(values: Sequence[Element]) -> list[list[fmpq]]:
    """Return the real parts of Gaussian rationals and, unless all are real, the imaginary parts."""
    terms = [{sum(monomial): c for monomial, c in x.num.terms()} for x in values]
    return [[x.get(k, fmpq(0)) for x in terms] for k in range(1 + any(1 in x for x in terms))]
