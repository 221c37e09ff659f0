"""Constants as polynomials in one primitive element, modulo its minimal polynomial.

FLINT multiplies such polynomials many times faster than those in a tower of generators. Q is the
field of degree 1, and its numbers are FLINT's own. Where generators depend on each other, as
sqrt(2), sqrt(3) and sqrt(6) do, the modulus has factors and some numbers have no inverse.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, reduce
from itertools import zip_longest
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_mat, fmpz_poly

from .. import _long as long
from .._lazy import lazy
from ._element import ONE, ZERO, Element, product, variable
from ._ring import RATIONALS, Ring
from ._unity import redundant, root_of_unity

_LONGEST_COMPOSED = 48  # degree; past it, reducing on the way is quicker than at the end
_MOST_LAYERS = 6  # degree; past it, one long product is quicker than one for each two layers
_MOST_INVERSES = 4096  # that a field keeps; n nodes have up to n^2 differences


class Residue:
    """A number of a field, as a polynomial of lower degree than the modulus."""

    __slots__ = ("field", "poly")

    def __init__(self, poly: fmpq_poly, field: NumberField) -> None:
        self.poly = poly
        self.field = field

    def __add__(self, other: Residue) -> Residue:
        return Residue(self.poly + other.poly, self.field)

    def __sub__(self, other: Residue) -> Residue:
        return Residue(self.poly - other.poly, self.field)

    def __rsub__(self, other: int) -> Residue:
        return Residue(other - self.poly, self.field)

    def __neg__(self) -> Residue:
        return Residue(-self.poly, self.field)

    def __mul__(self, other: Residue | int) -> Residue:
        field = self.field
        if isinstance(other, int):
            return Residue(self.poly * other, field)
        poly = self.poly * other.poly
        return Residue(poly if len(poly) <= field.degree else poly % field.modulus, field)

    def __truediv__(self, other: Residue | int) -> Residue:
        if isinstance(other, int):
            return Residue(self.poly / other, self.field)
        if len(other.poly) <= 1:
            return Residue(self.poly / other.poly[0], self.field)
        return self * self.field.inverse(other)

    @property
    def conjugation(self) -> Callable[[Residue], Residue] | None:
        """The complex conjugation, where that is quicker than a product: for degree 2."""
        field, (c, b, *_) = self.field, self.field.modulus.coeffs()
        other = fmpq_poly([-b, -1])
        is_complex = field.degree == 2 and b * b < 4 * c
        return (lambda x: Residue(x.poly(other), field)) if is_complex else None

    def taylor(self, poly: Sequence[Residue]) -> Iterator[Residue]:
        """Yield p(x), p'(x), p''(x)/2!, ... here, for p from low to high, in few steps."""
        field, x, coefficients = self.field, self.poly, [c.poly for c in poly]
        layers = [
            fmpq_poly([c[k] for c in coefficients]) for k in range(max(map(len, coefficients)))
        ]
        for r in range(1, len(poly) + 1):
            if len(x) <= 1:
                yield Residue(fmpq_poly([p(x[0]) for p in layers]), field)
            else:
                parts = (field.composed(p, x).left_shift(k) for k, p in enumerate(layers))
                yield Residue(sum(parts, fmpq_poly()) % field.modulus, field)
            layers = [p.derivative() / r for p in layers]


class FieldMatrix:
    """A matrix over a field, as one rational matrix for each power of the primitive element."""

    def __init__(self, layers: list[fmpq_mat]) -> None:
        self.layers = layers

    def transposed(self) -> FieldMatrix:
        """Return the transpose."""
        return FieldMatrix([layer.transpose() for layer in self.layers])

    @lazy
    def cleared(self) -> tuple[list[fmpz_mat], fmpz]:
        """The layers over the integers, and their common denominator."""
        pairs = [layer.numer_denom() for layer in self.layers]
        common = reduce(fmpz.lcm, (d for _, d in pairs))
        return [top if d == common else top * (common // d) for top, d in pairs], common

    @lazy
    def bits(self) -> int:
        """The size of the sum of the moduli of any cleared entry's coefficients."""
        bits = max(fmpz_poly(layer.entries()).height_bits() for layer in self.cleared[0])
        return bits + len(self.layers).bit_length()

    def at(self, base: fmpz) -> fmpz_mat:
        """Put a whole number in for the primitive element of the cleared matrix."""
        found = self.cleared[0]
        while len(found) > 1:  # in pairs, so that long numbers are added only log(d) times
            pairs = [low + high * base for low, high in zip(found[::2], found[1::2], strict=False)]
            found, base = pairs + found[2 * len(pairs) :], base * base
        return found[0]


class NumberField:
    """A ring whose generators are all algebraic, as Q[w] modulo a monic polynomial over Z."""

    def __init__(self, ring: Ring, primitive: Element) -> None:
        """Raise ZeroDivisionError unless the powers of ``primitive`` span the ring."""
        self.ring, self.degree = ring, ring.degree()
        self.powers = [ONE.moved(ring)]
        for _ in range(self.degree):
            self.powers.append(self.powers[-1] * primitive.moved(ring))
        *terms, last = (dict(x.moved(ring).num.terms()) for x in self.powers)
        monomials = list({monomial: None for row in terms for monomial in row})
        if len(monomials) < self.degree:
            raise ZeroDivisionError
        images = fmpq_mat([[row.get(m, 0) for m in monomials] for row in terms]).inv().tolist()
        self._images = dict(zip(monomials, map(fmpq_poly, images), strict=True))
        lower = sum((self._images[m] * c for m, c in last.items()), fmpq_poly())
        self.modulus = fmpq_poly([0] * self.degree + [1]) - lower
        self._irrational = lru_cache(maxsize=256)(self._converted)  # nodes come again and again
        self._inverses: dict[tuple[int, ...], Residue] = {}

    def number(self, value: Element) -> Any:
        """Return a value of the ring, without a denominator, as a number of the field."""
        if (rational := value.as_rational()) is not None:
            return rational if self.degree == 1 else Residue(fmpq_poly([rational]), self)
        return self._irrational(value)

    def _converted(self, value: Element) -> Residue:
        value = value.substitute(redundant(self.ring))
        if not (value.den.is_one() and self.ring.index.keys() >= set(value.generators())):
            raise ValueError("the value is not a polynomial in the field's generators")
        terms = self.ring.adopt(value.num, value.ring).terms()
        return Residue(sum((self._images[m] * c for m, c in terms), fmpq_poly()), self)

    def composed(self, poly: fmpq_poly, x: fmpq_poly) -> fmpq_poly:
        """Return a polynomial that is poly(x) in the field; the longer x is, in the more steps."""
        step = max(1, _LONGEST_COMPOSED // x.degree())
        if len(poly) <= step:
            return poly(x)
        coefficients, power, value = poly.coeffs(), x**step % self.modulus, fmpq_poly()
        for k in reversed(range(0, len(poly), step)):
            value = (value * power + fmpq_poly(coefficients[k : k + step])(x)) % self.modulus
        return value

    def inverse(self, x: Residue) -> Residue:
        """Return 1/x, or raise ZeroDivisionError."""
        key = (*map(int, x.poly.numer().coeffs()), int(x.poly.denom()))
        if (found := self._inverses.get(key)) is None:
            common, cofactor, _ = x.poly.xgcd(self.modulus)
            if not common.is_one():
                raise ZeroDivisionError
            if len(self._inverses) >= _MOST_INVERSES:
                self._inverses = {}
            found = self._inverses[key] = Residue(cofactor, self)
        return found

    @lazy
    def is_field(self) -> bool:
        """Whether every number but 0 has an inverse."""
        return [count for _, count in self.modulus.factor()[1]] == [1]

    def matrix(self, rows: Sequence[Sequence[Any]]) -> FieldMatrix:
        """Return a square matrix of the field's numbers."""
        n, flat = len(rows), [x for row in rows for x in row]
        if self.degree == 1:
            return FieldMatrix([fmpq_mat(n, n, flat)])
        polys = [x.poly for x in flat]
        count = max(1, *map(len, polys))
        return FieldMatrix([fmpq_mat(n, n, [poly[k] for poly in polys]) for k in range(count)])

    @lazy
    def _growth(self) -> int:
        """The bits by which reducing a product of three numbers can lengthen its coefficients."""
        power, bits = fmpq_poly([1]), self.modulus.numer().height_bits() + self.degree.bit_length()
        for _ in range(3 * self.degree):
            power = power.left_shift(1) % self.modulus
            bits = max(bits, power.numer().height_bits())
        return bits

    def _product(self, A: list[fmpz_mat], B: list[fmpz_mat]) -> list[fmpz_mat]:
        """Multiply layer by layer, and reduce."""
        found: dict[int, fmpz_mat] = {}
        for i, X in enumerate(A):
            for k, Y in enumerate(B, i):
                found[k] = found[k] + long.product(X, Y) if k in found else long.product(X, Y)
        layers = list(found.values())
        while len(layers) > self.degree:
            top = layers.pop()
            for k, c in enumerate(self.modulus.numer().coeffs()[:-1], len(layers) - self.degree):
                layers[k] = layers[k] - top * c if c else layers[k]
        return layers

    def is_product(
        self, result: FieldMatrix, A: FieldMatrix, B: FieldMatrix, C: FieldMatrix
    ) -> bool:
        """Decide result = A B C over the integers; in a large field by Kronecker's substitution.

        Let w be a power of 2 that is over four times any coefficient of the modulus m, or of the
        remainder R of the difference. Then |R(w)| < m(w), and R(w) = 0 only for R = 0. So R = 0
        exactly when m(w) divides the difference at w.
        """
        (layers, e), (a, p), (b, q), (c, r) = (x.cleared for x in (result, A, B, C))
        d, n = p * q * r, layers[0].nrows()
        if self.degree <= _MOST_LAYERS:
            found = self._product(a, self._product(b, c))
            pairs = zip_longest(found, layers, fillvalue=fmpz_mat(n, n))
            return all(x == y if d == e else x * e == y * d for x, y in pairs)
        left = A.bits + B.bits + C.bits + 2 * n.bit_length() + e.bit_length()
        w = fmpz(2) ** (max(left, result.bits + d.bit_length()) + self._growth + 3)
        whole, m = long.product(A.at(w), long.product(B.at(w), C.at(w))), self.modulus.numer()(w)
        return not any(x % m for x in (whole * e - result.at(w) * d).entries())


def _candidates(ring: Ring) -> Iterator[Element]:
    """Yield likely primitive elements, those with the shortest powers first."""
    top = [
        variable(g) for g in ring.generators if not any(g in h.ancestors for h in ring.generators)
    ]
    yield product(top)
    order = math.lcm(*(g.order or 1 for g in ring.generators))
    for multiple in (3, 4, 8, 12, 24):  # these orders are written in square roots
        root = root_of_unity(fmpq(1, math.lcm(order, multiple)))
        if root is not None and root.ring.generators == ring.generators:
            yield root
    for step in range(1, 4):
        yield sum((variable(g) * (1 + step * k) for k, g in enumerate(ring.generators)), ZERO)


@lru_cache(maxsize=32)
def number_field(ring: Ring) -> NumberField | None:
    """Return the field of a ring of algebraic generators; None if no primitive element is found."""
    for primitive in _candidates(ring):
        try:
            field = NumberField(ring, primitive)
        except ZeroDivisionError:
            continue
        scale = field.modulus.denom()
        return field if scale == 1 else NumberField(ring, primitive * scale)
    return None


RATIONAL_FIELD = NumberField(RATIONALS, ONE)
