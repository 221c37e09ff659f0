"""The Corollary, and the two scalings.

Claims
    At simple roots of a, H^L is block diagonal: the only entry of a row that can be nonzero is
    a'(x) b(x), in the column of the conjugate node. (For roots of b, exchange a and b.) A root of
    multiplicity m gives an anti-triangular m by m block instead, with a_m(x) b(x) all along its
    anti-diagonal, and still no entry between different roots.

    With S_ii = |h_i|^(-1/2) those pairing entries get modulus 1. They are 1 or -1 where h_i is
    real, but not for a pair off both axes. Frequency scaling is a congruence: the Hermite matrix of
    rho^n q(s/rho) is rho S H^P S with S = diag(rho^(n-1), ..., 1).

Argument
    Put a(x) = a(y) = 0 in the Theorem. For repeated roots N(r, c) = 0 whenever r and c are below
    the multiplicities, so for x != y the recurrence gives t = 0. For x = y, each term of the
    Lemma's sum has a factor a_i with i <= r + c + 1, which is 0 unless i = m, and that happens
    only in the last term on the anti-diagonal. For the scaling, the form of rho^n a(u/rho) and
    rho^n b(u/rho) is rho^(2n-1) B(x/rho, y/rho); compare coefficients.

The machine checks
    The simple case, the moduli and the frequency scaling for all n; the blocks of repeated roots,
    from the package's formulas with a and b otherwise undefined, for any n and multiplicities up to
    8. Higher multiplicities rest on the prose.
"""

from collections.abc import Callable
from itertools import product

import sympy as sp

from hermite_exact.bezout.bases._formulas import block

from .tools import A, B, Expr, Point, Statement, a, b, c, n, quotient, r, vanishes, x, y


class _Root(Point):
    """A root of a, of a given multiplicity."""

    def __init__(self, value: Expr, multiplicity: int) -> None:
        super().__init__(value)
        self.multiplicity = multiplicity

    def __getitem__(self, order: Expr) -> tuple[Expr, Expr]:
        return A(order, self.x) * int(order >= self.multiplicity), B(order, self.x)


def _blocks(highest: int, pairing: Callable[[int], Expr]) -> bool:
    for m in range(1, highest + 1):
        own = block(_Root(x, m), _Root(x, m), m, m, meet=True)
        zeros = [own[i][j] for i, j in product(range(m), repeat=2) if i + j < m - 1]
        for other in range(1, highest + 1):
            zeros += [
                t for row in block(_Root(x, m), _Root(y, other), m, other, meet=False) for t in row
            ]
        if not vanishes(*zeros, *(own[i][m - 1 - i] - pairing(m) for i in range(m))):
            return False
    return True


def _unit_blocks(exponent: Expr) -> bool:
    size, angle = sp.Symbol("size", positive=True), sp.Symbol("angle", real=True)
    h = size * sp.exp(sp.I * angle)
    S = sp.diag(abs(h) ** exponent, abs(h.conjugate()) ** exponent)
    scaled = S * sp.Matrix([[0, h], [h.conjugate(), 0]]) * S
    real = [sign * size * abs(sign * size) ** (2 * exponent) - sign for sign in (1, -1)]
    return vanishes(*(scaled * scaled.H - sp.eye(2)), *real)


def _frequency(exponent: Callable[[Expr], Expr]) -> bool:
    rho = sp.Symbol("rho", positive=True)
    scaled = quotient(lambda u: rho**n * a(u / rho), lambda u: rho**n * b(u / rho))
    entry = rho ** (2 * n - 1) * (x / rho) ** r * (y / rho) ** c
    return vanishes(
        scaled - rho ** (2 * n - 1) * quotient(a, b, x / rho, y / rho),
        entry - rho * rho ** exponent(r) * x**r * y**c * rho ** exponent(c),
    )


def _pairing(m: int) -> Expr:
    return A(m, x) * B(0, x)


STATEMENTS = [
    Statement(
        "Corollary: block-diagonal form",
        "all n",
        "undefined functions",
        lambda h: _blocks(1, h),
        _pairing,
    ),
    Statement(
        "repeated roots: anti-triangular blocks",
        "all n, m <= 8",
        "undefined functions",
        lambda h: _blocks(8, h),
        _pairing,
    ),
    Statement(
        "scaled blocks have modulus 1", "all n", "indeterminate entry", _unit_blocks, -sp.S.Half
    ),
    Statement(
        "frequency scaling is a congruence",
        "all n",
        "undefined functions, symbolic n",
        _frequency,
        lambda i: n - 1 - i,
    ),
]
