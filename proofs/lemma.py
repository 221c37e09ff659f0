"""The Lemma: the entries of H^L when all nodes are equal.

Claims
    Count rows r and columns c from 0. The entry is the Taylor coefficient t(r, c) of B at
    (conj(u), u): that is the Lemma's first branch. For a real u = x it is

        L(r, c) = sum over k = 0..r of a_(c+1+k) b_(r-k) - a_(r-k) b_(c+1+k),

    where a_r = a^(r)(x)/r!. For three equal nodes these are the paper's six formulas.

Argument
    Column r of V holds binomial(k, r) u^(k-r), which is the r-th Taylor coefficient of u^k; so the
    entry of V* H^P V is t(r, c), term by term. At y = x the recurrence that ``general`` proves
    says t(r, c) = t(r-1, c+1) - N(r, c+1), with t(-1, .) = 0. L obeys the same: its term k = 0 is
    -N(r, c+1), and its term k + 1 is term k of L(r-1, c+1). Induction on r does the rest.

The machine checks
    The base and the step for V's columns, and the two identities between terms, with r, c and k
    symbolic; and the six formulas from the package's own code, with a and b undefined. Splitting
    the sum and the induction are prose. The run on generic input checks the whole, up to n = 10.
"""

from collections.abc import Callable
from functools import partial

import sympy as sp

import hermite_exact as hx
from hermite_exact.bezout.bases._formulas import block, numerator

from .tools import A, B, Expr, Point, Statement, c, congruence, formulas_agree, r, vanishes, x

k = sp.Symbol("k", integer=True)


def _columns(entry: Callable[[Expr], Expr]) -> bool:
    step = sp.combsimp(sp.powsimp(entry(r).diff(x) / (r + 1) / entry(r + 1)))
    return vanishes(entry(0) - x**k, step - 1)


def _sum(term: Callable[[Expr, Expr, Expr], Expr]) -> bool:
    first = term(r, c, 0) + numerator(Point(x), Point(x), r, c + 1)
    return vanishes(first, term(r, c, k + 1) - term(r - 1, c + 1, k))


def wronskian(i: Expr, j: Expr) -> Expr:
    """Return (a^(i) b^(j) - a^(j) b^(i)) / (i! j!)."""
    return A(i, x) * B(j, x) - A(j, x) * B(i, x)


def _example(printed: dict[tuple[int, int], list[tuple[int, int]]]) -> bool:
    H = block(Point(x), Point(x), 3, 3, meet=True)
    return vanishes(
        *(H[i][j] - sum(wronskian(*t) for t in terms) for (i, j), terms in printed.items())
    )


def _equal(size: int) -> list[list[hx.Exact]]:
    return [hx.generic_nodes("x " * size), hx.generic_nodes("z " * size, complex=True)]


SIX_FORMULAS = {
    (0, 0): [(1, 0)],
    (0, 1): [(2, 0)],
    (0, 2): [(3, 0)],
    (1, 1): [(2, 1), (3, 0)],
    (1, 2): [(3, 1), (4, 0)],
    (2, 2): [(3, 2), (4, 1), (5, 0)],
}
STATEMENTS = [
    Statement(
        "Lemma, non-real node",
        "all n",
        "induction, symbolic exponents",
        _columns,
        lambda order: sp.binomial(k, order) * x ** (k - order),
    ),
    Statement(
        "Lemma, real node",
        "all n",
        "induction, symbolic indices",
        _sum,
        lambda row, column, index: wronskian(column + 1 + index, row - index),
    ),
    Statement(
        "three equal nodes: the six formulas",
        "any a, b",
        "undefined functions",
        _example,
        SIX_FORMULAS,
    ),
    Statement(
        "the package at equal nodes",
        "n <= 10",
        "generic a, b and nodes",
        partial(formulas_agree, range(1, 11), _equal),
        congruence,
    ),
]
