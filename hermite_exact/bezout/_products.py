"""H(k) from the values of a and b at the nodes, as the paper has it, with nothing expanded.

Those values are polynomials in k with as few terms as q has. Every entry is a short sum of products
of two of them, whose weights depend on the nodes and on the scaling alone.
"""

from __future__ import annotations

import cmath
import math
import operator
from collections.abc import Iterator
from functools import cache
from itertools import accumulate
from typing import Any, NamedTuple

from flint import acb, acb_mat, arb, fmpq

from .._errors import LimitError
from ..arithmetic._balls import START, working
from ..arithmetic._doubles import enclosed_doubles
from ..arithmetic._element import ONE, ZERO, Element
from ..arithmetic._ring import Parameter
from ..arithmetic._rounding import DOUBLES, rounded
from ..values._table import Products
from ._form import Form
from ._recipe import Recipe
from .bases import _formulas as formulas
from .bases._nodes import Nodes

_PRECISION = 256  # of the weights, which are products and quotients of nodes and their differences
_CLOSE = 2**-10  # nodes that agree to this share of their size cost three digits in a difference


class _Linear(dict[tuple[int, int], acb]):
    """A combination of the numerators N(r, c), as a scalar for the formulas."""

    def __sub__(self, other: _Linear) -> _Linear:
        return _Linear(self | {key: self.get(key, 0) - w for key, w in other.items()})

    def __mul__(self, factor: acb | int) -> _Linear:
        return _Linear({} if factor == 0 else {key: w * factor for key, w in self.items()})

    def __truediv__(self, divisor: acb | int) -> _Linear:
        return self * (1 / acb(divisor))


class _Value(NamedTuple):
    """Taylor coefficient ``order`` of a (0) or of b (1), perhaps reversed, at x."""

    part: int
    x: Element
    flipped: bool
    order: int


def are_apart(nodes: Nodes, discrete: bool) -> bool:
    """Say whether no divisor of the formulas is small beside its nodes, without being zero."""
    points = [x.ball(START) for x in nodes.points.values if x is not None]
    partners = nodes.partners(discrete)
    places = [p for p, x in enumerate(nodes.points.values) if x is not None]
    with working(START):
        return all(
            abs(1 - x.conjugate() * y) > _CLOSE
            if discrete
            else abs(x.conjugate() - y) > _CLOSE * abs(x)
            for p, x in zip(places, points, strict=True)
            for q, y in zip(places, points, strict=True)
            if partners[p] != q
        )


def _weighted(recipe: Recipe, nodes: Nodes) -> Iterator[tuple[int, _Value, _Value, acb]]:
    """Yield each product: the place of its entry, its two factors and its weight."""
    n, discrete, counts = recipe.form.size, recipe.form.discrete, nodes.multiplicities
    columns = [(ZERO, True) if x is None else (x, False) for x in nodes.points.values]
    rows = [(x.conjugate(), flipped != discrete) for x, flipped in columns]
    scale = [s.ball(_PRECISION) for s in recipe.scaling or ()] or [acb(1)] * n

    @cache
    def block(p: int, q: int) -> list[list[_Linear]]:
        row, column = (
            formulas.Site((), (), x.ball(_PRECISION), flipped)
            for x, flipped in (rows[p], columns[q])
        )
        solve: Any = formulas.together if nodes.partners(discrete)[p] == q else formulas.apart
        found: list[list[_Linear]] = solve(
            lambda r, c: _Linear({(r, c): acb(1)}),
            formulas.divisor(row, column),
            counts[p],
            counts[q],
        )
        return found

    places = list(enumerate(zip(nodes.at, nodes.orders, strict=True)))
    for i, (p, first) in places:
        for j, (q, second) in places:
            for (r, c), w in block(p, q)[first][second].items():
                for part, sign in ((0, 1), (1, -1)) if max(r, c) <= n else ():
                    factors = _Value(part, *rows[p], r), _Value(1 - part, *columns[q], c)
                    yield i * n + j, *factors, sign * scale[i] * w * scale[j]


class _Terms:
    """The coefficients of a and b as one matrix: a row for each, and a column for each monomial."""

    def __init__(self, form: Form, params: tuple[str, ...]) -> None:
        by = [Parameter(name) for name in params]
        self._size = form.size
        self._rows = [{} if c.num.is_zero() else c.collect(by) for c in form.a + form.b]
        self.exponents = sorted({alpha for row in self._rows for alpha in row}, reverse=True)
        self._balls = cache(self._enclosed)

    def _enclosed(self, precision: int) -> acb_mat:
        balls = acb_mat(len(self._rows), len(self.exponents))
        column = {alpha: k for k, alpha in enumerate(self.exponents)}
        for i, row in enumerate(self._rows):
            for alpha, c in row.items():
                balls[i, column[alpha]] = c.ball(precision)
        return balls

    def _functional(self, value: _Value) -> list[Element]:
        """Return the row that takes the coefficients of a and b to a value."""
        r, x, n = value.order, value.x, self._size
        powers = accumulate([x] * (n - r), operator.mul, initial=ONE)
        row = [ZERO] * r + [power * math.comb(k, r) for k, power in enumerate(powers, r)]
        row, rest = row[:: -1 if value.flipped else 1], [ZERO] * (n + 1)
        return rest + row if value.part else row + rest

    def rounded(self, value: _Value) -> tuple[list[complex], fmpq]:
        """Return a value's terms, correctly rounded in a unit that keeps them in range; and it."""
        row = self._functional(value)

        @cache
        def plain(precision: int) -> acb_mat:
            with working(precision):
                return acb_mat([[x.ball(precision) for x in row]]) * self._balls(precision)

        with working(START):
            total = sum((x.abs_upper() for x in plain(2 * START).entries()), arb(0))
        mantissa, exponent = total.mid().man_exp()
        unit = fmpq(2) ** int(exponent + mantissa.bit_length())

        @cache
        def enclose(precision: int) -> acb_mat:
            with working(precision):
                return plain(precision) * (1 / unit)

        def exactly(k: int) -> tuple[fmpq, fmpq]:
            pairs = zip(row, self._rows, strict=True)
            total = sum((x * terms.get(self.exponents[k], ZERO) for x, terms in pairs), ZERO)
            return rounded(total / unit, DOUBLES)

        return list(map(complex, *enclosed_doubles(enclose, lambda k: False, exactly))), unit


def node_products(recipe: Recipe, nodes: Nodes, params: tuple[str, ...]) -> Products:
    """Return the products for constant nodes and scaling, and coefficients that are polynomials."""
    terms, factors, products = _Terms(recipe.form, params), [], []

    @cache
    def factor(value: _Value) -> tuple[int | None, fmpq]:
        coefficients, unit = terms.rounded(value)
        if not any(coefficients):
            return None, unit
        factors.append(coefficients)
        return len(factors) - 1, unit

    with working(_PRECISION):
        for place, row, column, weight in _weighted(recipe, nodes):
            (left, first), (right, second) = factor(row), factor(column)
            if left is not None and right is not None:
                products.append((place, left, right, complex(weight * first * second)))
    if not all(cmath.isfinite(weight) for *_, weight in products):
        raise LimitError("H: a coefficient is past the range of doubles; use a scaled basis")
    return Products(terms.exponents, factors, products, recipe.form.is_hermitian)
