"""Determinants against resultants, and a step of Routh's table, on generic coefficients.

For deg a = n >= m = deg b, det Bez(a, b) = (-1)^(n(n-1)/2) a_n^(n-m) Res(a, b); the paper's "is the
resultant" omits that factor. For a real q, det H^P = q_n Res(a, b), and H^P is alpha b b' plus the
matrix of the next row of Routh's table. These are checked up to the stated sizes, and no further.
"""

from collections.abc import Callable
from typing import Any

import hermite_exact as hx

from .tools import Statement, bezout_by_division


def _det(rows: Any) -> hx.Exact:
    """Expand a determinant by Laplace's rule, row by row."""
    minors = {frozenset[int](): hx.Exact(1)}
    for row in rows:
        larger: dict[frozenset[int], hx.Exact] = {}
        for taken, minor in minors.items():
            for j, entry in enumerate(row):
                if j not in taken and entry != 0:
                    term = minor * entry * (-1) ** sum(k > j for k in taken)
                    larger[taken | {j}] = larger.get(taken | {j}, 0) + term
        minors = larger
    return sum(minors.values(), hx.Exact(0))


def _resultant(f: hx.Polynomial, g: hx.Polynomial) -> hx.Exact:
    """Return the determinant of Sylvester's matrix, with f's rows first."""
    rows = [
        [0] * k + list(poly.coeffs) + [0] * (count - 1 - k)
        for poly, count in ((f, g.degree), (g, f.degree))
        for k in range(count)
    ]
    return _det(rows)


def _determinant(factor: Callable[[int, int, Any], Any]) -> bool:
    for size in range(1, 6):
        for low in range(size + 1):
            f, g = hx.generic_polynomial(size, "a"), hx.generic_polynomial(low, "b")
            claimed = factor(size, low, f.coeffs[0]) * _resultant(f, g)
            if not _det(bezout_by_division(f, g)) == claimed == hx.bezoutian(f, g).det("direct"):
                return False
    return True


def parts(q: hx.Polynomial) -> tuple[hx.Polynomial, hx.Polynomial]:
    """Return Im q(ju) and Re q(ju)."""
    turned = [c * 1j ** ((q.degree - k) % 4) for k, c in enumerate(q.coeffs)]
    return hx.Polynomial([c.imag for c in turned]), hx.Polynomial([c.real for c in turned])


def _hermite_determinant(factor: Callable[[Any], Any]) -> bool:
    for size in range(2, 8):
        q = hx.generic_polynomial(size)
        claimed = factor(q.coeffs[0]) * _resultant(*parts(q))
        if not _det(bezout_by_division(*parts(q))) == claimed == hx.hermite(q).det("direct"):
            return False
    return True


def _routh_matrices(sign: int) -> bool:
    for size in range(2, 9):
        q = hx.generic_polynomial(size)
        coefficients, ratio = [*q.coeffs, 0], q.coeffs[0] / q.coeffs[1]
        following = [
            coefficients[k] - ratio * coefficients[k + 1] * (1 - k % 2) for k in range(1, size + 1)
        ]
        lower = parts(q)[size % 2]  # the part of degree n - 1
        rest = [[*row, 0] for row in hx.hermite(following)] + [[0] * size]
        vector = hx.Matrix([list(reversed(lower.coeffs))])
        if not hx.prove(hx.hermite(q), vector.T @ vector * (sign * ratio) + rest):
            return False
    return True


STATEMENTS = [
    Statement("a Routh step is a congruence", "n <= 8", "generic coefficients", _routh_matrices, 1),
    Statement(
        "det Bez = (-1)^(n(n-1)/2) a_n^(n-m) Res",
        "n <= 5",
        "generic coefficients",
        _determinant,
        lambda size, low, lead: (-1) ** (size * (size - 1) // 2) * lead ** (size - low),
    ),
    Statement(
        "det H^P = q_n Res(a, b)",
        "2 <= n <= 7",
        "generic coefficients",
        _hermite_determinant,
        lambda lead: lead,
    ),
]
