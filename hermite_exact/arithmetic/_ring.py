"""Polynomial rings over Q whose generators are parameters, constants and algebraic numbers.

A ring is Q[generators] modulo one monic relation for each generator that has one. A relation
mentions only its own generator and those that it is built from, which come later in the
lexicographic order. The relations are therefore a Gröbner basis, and division by each in turn
gives a normal form. A normal form of 0 proves a value zero. The converse fails when generators
depend on each other, as sqrt(2), sqrt(3) and sqrt(6) do; ``_zero`` decides those cases.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

from flint import acb, fmpq_mpoly, fmpq_mpoly_ctx

from .._lazy import lazy
from ._balls import working

if TYPE_CHECKING:
    from ._element import Element


class Generator:
    """One generator of a ring. Two generators are the same exactly when their keys are."""

    free = False  # an indeterminate: it has no value
    algebraic = False  # its value is an algebraic number
    pure_square_root = False  # its relation is g^2 = c, so g -> -g keeps the relation
    degree = 0  # of its relation; 0 where it has none

    def __init__(self, key: str, parts: Iterable[Element] = ()) -> None:
        self.key = key
        direct = {g for part in parts for g in part.generators()}
        self.ancestors: frozenset[Generator] = frozenset(
            direct.union(*(g.ancestors for g in direct))
        )
        self.depth: int = 1 + max((g.depth for g in direct), default=0)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Generator) and self.key == other.key

    def __hash__(self) -> int:
        return hash(self.key)

    def relation(self, ring: Ring) -> fmpq_mpoly:
        """Return the monic polynomial of ``ring`` that vanishes at this generator."""
        raise NotImplementedError

    def ball(self, precision: int) -> acb:
        """Return an enclosure that shrinks to the value as ``precision`` grows."""
        raise NotImplementedError

    def height(self) -> float:
        """Return an upper bound on the absolute logarithmic Weil height, in bits."""
        raise NotImplementedError

    def conjugate(self) -> Element | None:
        """Return the complex conjugate, or None if the generator is known to be real."""
        return None

    def siblings(self) -> str | None:
        """Return a key shared by generators that are distinct roots of one relation."""
        return None


class Parameter(Generator):
    """A real indeterminate that the user has named."""

    free = True

    def __init__(self, name: str) -> None:
        super().__init__(f"p{len(name)}:{name}")
        self.name = name


class Placeholder(Generator):
    """An indeterminate of our own, which cannot clash with a user's name."""

    free = True

    def __init__(self, name: str) -> None:
        super().__init__(f"_{name}")


class Ring:
    """The ring on some generators and on all that those are built from."""

    def __init__(self, generators: tuple[Generator, ...]) -> None:
        self.generators = generators
        self.index = {g: i for i, g in enumerate(generators)}
        self.context = fmpq_mpoly_ctx.get(("g", len(generators)), "lex")
        self.one = self.context.constant(1)
        self._bound = [(i, g.degree) for i, g in enumerate(generators) if g.degree]

    @lazy
    def relations(self) -> dict[int, fmpq_mpoly]:
        """The relation of each generator that has one, by the generator's index."""
        return {i: self.generators[i].relation(self) for i, _ in self._bound}

    def degree(self) -> int:
        """Return the product of the degrees of the relations."""
        return math.prod(degree for _, degree in self._bound)

    def variable(self, generator: Generator) -> fmpq_mpoly:
        """Return a generator as a polynomial."""
        return self.context.gen(self.index[generator])

    def reduce(self, poly: fmpq_mpoly) -> fmpq_mpoly:
        """Return the normal form of a polynomial."""
        if self._bound:
            degrees = poly.degrees()
            for i, degree in self._bound:
                if degrees[i] >= degree:
                    poly %= self.relations[i]
                    degrees = poly.degrees()
        return poly

    def norm(self, poly: fmpq_mpoly) -> fmpq_mpoly:
        """Eliminate every generator that has a relation; the result is a multiple of poly."""
        for i, relation in self.relations.items():
            if poly.degrees()[i] > 0:
                poly = self.reduce(relation.resultant(poly, i))
        return poly

    def adopt(self, poly: fmpq_mpoly, source: Ring) -> fmpq_mpoly:
        """Return a polynomial of ``source`` in this ring, which has every generator it uses."""
        if source is self:
            return poly
        if poly.is_constant():
            return self.context.constant(0 if poly.is_zero() else poly.leading_coefficient())
        return self.relocated(poly, _positions(source, self))

    def relocated(self, poly: fmpq_mpoly, places: dict[str | int, str | int]) -> fmpq_mpoly:
        """Return a polynomial in this ring, with its variable k moved to position places[k]."""
        if poly.context() is self.context:
            # project_to_context ignores the mapping within one context, so go through another.
            poly = poly.project_to_context(self._twin, {k: k for k in places})
        return poly.project_to_context(self.context, places)

    @lazy
    def _twin(self) -> fmpq_mpoly_ctx:
        return fmpq_mpoly_ctx.get(("h", len(self.generators)), "lex")

    def used(self, *polys: fmpq_mpoly) -> list[Generator]:
        """Return the generators that occur in the polynomials."""
        degrees = zip(*(p.degrees() for p in polys), strict=True)
        return [g for g, d in zip(self.generators, degrees, strict=True) if max(d) > 0]

    def split(self, poly: fmpq_mpoly, by: Sequence[Generator]) -> dict[tuple[int, ...], fmpq_mpoly]:
        """Return the coefficient of each monomial in the generators ``by``."""
        places = [self.index.get(g) for g in by]
        groups: dict[tuple[int, ...], dict[tuple[int, ...], object]] = {}
        for exponents, coefficient in poly.terms():
            rest = list(exponents)
            head = tuple(0 if i is None else int(rest[i]) for i in places)
            for i in places:
                if i is not None:
                    rest[i] = 0
            groups.setdefault(head, {})[tuple(rest)] = coefficient
        return {head: self.context.from_dict(terms) for head, terms in groups.items()}  # type: ignore[arg-type]

    def ball(self, poly: fmpq_mpoly, precision: int) -> acb:
        """Enclose the value of a polynomial that has no indeterminate."""
        with working(precision):
            tables = []
            for i, degree in enumerate(poly.degrees()):
                if degree > 0:
                    value = self.generators[i].ball(precision)
                    powers = [acb(1), value]
                    for k in range(2, int(degree) + 1):
                        powers.append(powers[k // 2] * powers[k - k // 2])
                    tables.append((i, powers))
            total = acb(0)
            for exponents, coefficient in poly.terms():
                term = acb(coefficient)
                for i, powers in tables:
                    term *= powers[exponents[i]]
                total += term
            return total


@lru_cache(maxsize=128)
def _ring(generators: frozenset[Generator]) -> Ring:
    closed = generators.union(*(g.ancestors for g in generators))
    return Ring(tuple(sorted(closed, key=lambda g: (-g.depth, g.key))))


def ring_of(generators: Iterable[Generator]) -> Ring:
    """Return the smallest ring that has all these generators."""
    wanted = frozenset(generators)
    return _ring(wanted) if wanted else RATIONALS


@lru_cache(maxsize=128)
def join(first: Ring, second: Ring) -> Ring:
    """Return the smallest ring that holds both rings."""
    return ring_of(first.generators + second.generators)


@lru_cache(maxsize=128)
def _positions(source: Ring, target: Ring) -> dict[str | int, str | int]:
    return {i: target.index[g] for g, i in source.index.items() if g in target.index}


RATIONALS = Ring(())
