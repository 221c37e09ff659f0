"""The Theorem: the entries of H^L = V* H^P V for distinct nodes.

Claim
    With x = conj(u_i) and y = u_j, the entry is (a(x) b(y) - a(y) b(x)) / (x - y) if x != y, and
    a'(x) b(x) - a(x) b'(x) if x = y.

Argument
    Entry (i, j) of V* H^P V is the sum of h_kl x^k y^l. By the definition of H^P that is the
    polynomial B(x, y), for which (x - y) B(x, y) = a(x) b(y) - a(y) b(x) identically. Divide by
    x - y for the first branch. For the second, differentiate in x and put y = x.

The machine checks
    That the defining identity and its derivative, with a, b and B undefined, have those solutions,
    and that the package's two formulas return them. The first sentence of the argument is prose;
    the run on generic input checks it too, up to n = 10.
"""

from collections.abc import Callable
from functools import partial

import sympy as sp

import hermite_exact as hx
from hermite_exact.bezout.bases._formulas import block

from .tools import A, B, Expr, Point, Statement, T, congruence, formulas_agree, vanishes, x, y

DEFINITION = (x - y) * T(0, 0, x, y) - (A(0, x) * B(0, y) - A(0, y) * B(0, x))


def _apart(entry: Callable[[], Expr]) -> bool:
    (solution,) = sp.solve(DEFINITION, T(0, 0, x, y))
    return vanishes(
        entry() - solution, block(Point(x), Point(y), 1, 1, meet=False)[0][0] - solution
    )


def _together(entry: Callable[[], Expr]) -> bool:
    (solution,) = sp.solve(DEFINITION.diff(x).subs(y, x), T(0, 0, x, x))
    return vanishes(entry() - solution, block(Point(x), Point(x), 1, 1, meet=True)[0][0] - solution)


def _distinct(size: int) -> list[list[hx.Exact]]:
    # An entry involves two nodes. Real ones give both branches; the others add each kind of pair.
    mixed = " ".join(["z", "z*", "w*", *(f"x{k}" for k in range(size))][:size])
    return [hx.generic_nodes(size), hx.generic_nodes(mixed)]


STATEMENTS = [
    Statement(
        "Theorem, first branch",
        "all n",
        "undefined functions",
        _apart,
        lambda: (A(0, x) * B(0, y) - A(0, y) * B(0, x)) / (x - y),
    ),
    Statement(
        "Theorem, second branch",
        "all n",
        "undefined functions",
        _together,
        lambda: A(0, x).diff(x) * B(0, x) - A(0, x) * B(0, x).diff(x),
    ),
    Statement(
        "the package at distinct nodes",
        "n <= 10",
        "generic a, b and nodes",
        partial(formulas_agree, range(1, 11), _distinct),
        congruence,
    ),
]
