"""Partly repeated nodes, which the paper leaves to the reader, and the node at infinity.

Claims
    The entry for repeat r of u_i and repeat c of u_j is the Taylor coefficient t(r, c) of B at
    (x, y) = (conj(u_i), u_j), and

        d00 t(r, c) + d10 t(r-1, c) + d01 t(r, c-1) + d11 t(r-1, c-1) = N(r, c),

    where N(r, c) = a_r(x) b_c(y) - a_c(y) b_r(x) and the d are the Taylor coefficients of the
    divisor x - y. For a node at infinity the same holds at 0 for the reversed polynomials
    u^n a(1/u) and u^n b(1/u), with the divisor 1 - x y, x y - 1 or y - x.

Argument
    That the entry is t(r, c) is shown in ``lemma``. Let E(r, c) be the difference of the two sides.
    E(0, 0) = 0 is the defining identity. Also dE(r, c)/dx = (r+1) E(r+1, c), and likewise in y; so
    by induction every E is 0. The recurrence determines t: by d00 where that is not 0, and
    otherwise by d01, which then is not.

    Reversal sends the coefficient of u^(n-1-r), which the r-th column at infinity picks, to
    Taylor coefficient r at 0. So entries at infinity are those of the reversed B, and that obeys
    the defining identity with the stated divisors.

The machine checks
    The base and both steps for all four divisors, taken from the package's own code, with r and c
    symbolic and a, b and B undefined; and the reversed identities, with n symbolic. The induction
    itself is prose. The run on generic input covers every pattern up to n = 6.
"""

from collections.abc import Callable
from functools import partial
from itertools import product

import sympy as sp

from hermite_exact.bezout.bases._formulas import Divisor, divisor, numerator

from .tools import (
    Expr,
    Point,
    Statement,
    T,
    a,
    b,
    c,
    congruence,
    formulas_agree,
    n,
    patterns,
    quotient,
    r,
    vanishes,
    x,
    y,
)

CHARTS = list(product([False, True], repeat=2))  # is the row reversed, and is the column


def _residual(d: Divisor, row: Expr, column: Expr) -> Expr:
    shifts = (0, 0), (1, 0), (0, 1), (1, 1)
    left = sum(f * T(row - i, column - j, x, y) for f, (i, j) in zip(d, shifts, strict=True))
    return left - numerator(Point(x), Point(y), row, column)


def _recurrence(divisor_of: Callable[[Point, Point], Divisor]) -> bool:
    for flip_row, flip_column in CHARTS:
        d = divisor_of(Point(x, flip_row), Point(y, flip_column))
        E = partial(_residual, d)
        defining = d.d00 * T(0, 0, x, y) - numerator(Point(x), Point(y), 0, 0)
        steps = E(r, c).diff(x) - (r + 1) * E(r + 1, c), E(r, c).diff(y) - (c + 1) * E(r, c + 1)
        if not vanishes(E(0, 0) - defining, *steps):
            return False
    return True


def _infinity(divisor_of: Callable[[Point, Point], Divisor]) -> bool:
    # u^(n-1-r) reversed is u^r
    differences = [sp.powsimp(x ** (n - 1) * x ** -(n - 1 - r)) - x**r]
    for flip_row, flip_column in CHARTS:
        u, left = (1 / x, x) if flip_row else (x, 1)
        v, right = (1 / y, y) if flip_column else (y, 1)
        reversed_form = left ** (n - 1) * right ** (n - 1) * quotient(a, b, u, v)
        reversed_numerator = left**n * right**n * (a(u) * b(v) - a(v) * b(u))
        d = divisor_of(Point(x, flip_row), Point(y, flip_column))
        differences.append(d.d00 * reversed_form - reversed_numerator)
    return vanishes(*differences)


STATEMENTS = [
    Statement(
        "any repeats: the Taylor recurrence",
        "all n",
        "induction, symbolic indices",
        _recurrence,
        divisor,
    ),
    Statement(
        "the node at infinity", "all n", "undefined functions, symbolic n", _infinity, divisor
    ),
    Statement(
        "the package at every pattern of nodes",
        "n <= 6",
        "generic a, b and nodes",
        partial(formulas_agree, range(1, 7), lambda size: list(patterns(size))),
        congruence,
    ),
]
