"""The package's own formulas, against the definitions and against the paper's special cases.

Coq proves the formulas for every size. That says nothing of this code, so here it runs, with its
built-in check off: on indeterminate coefficients and nodes against V* H^P V from the definitions,
and on undefined functions against the paper's six formulas for three equal nodes.
"""

from collections.abc import Callable
from functools import partial
from itertools import product

import sympy as sp

import hermite_exact as hx
from hermite_exact.bezout.bases._formulas import block

from .tools import (
    A,
    B,
    Expr,
    Point,
    Statement,
    congruence,
    formulas_agree,
    patterns,
    vanishes,
    x,
    y,
)

# Entry (r, c) is the sum of these Wronskians.
SIX_FORMULAS = {
    (0, 0): [(1, 0)],
    (0, 1): [(2, 0)],
    (0, 2): [(3, 0)],
    (1, 1): [(2, 1), (3, 0)],
    (1, 2): [(3, 1), (4, 0)],
    (2, 2): [(3, 2), (4, 1), (5, 0)],
}


def _distinct(size: int) -> list[list[hx.Exact]]:
    # An entry involves two nodes. Real ones give both branches; the others add each kind of pair.
    mixed = " ".join(["z", "z*", "w*", *(f"x{k}" for k in range(size))][:size])
    return [hx.generic_nodes(size), hx.generic_nodes(mixed)]


def _equal(size: int) -> list[list[hx.Exact]]:
    return [hx.generic_nodes("x " * size), hx.generic_nodes("z " * size, complex=True)]


def _six_formulas(printed: dict[tuple[int, int], list[tuple[int, int]]]) -> bool:
    H = block(Point(x), Point(x), 3, 3, meet=True)
    return vanishes(*(
        H[r][c] - sum(A(i, x) * B(j, x) - A(j, x) * B(i, x) for i, j in terms)
        for (r, c), terms in printed.items()
    ))  # fmt: skip


def _blocks(pairing: Callable[[int], Expr]) -> bool:
    for m, other in product(range(1, 9), repeat=2):
        root = Point(x, m)
        own, apart = block(root, root, m, m, True), block(root, Point(y, other), m, other, False)
        zeros = [own[i][j] for i, j in product(range(m), repeat=2) if i + j < m - 1]
        zeros += [own[i][m - 1 - i] - pairing(m) for i in range(m)]
        if not vanishes(*zeros, *sp.flatten(apart)):
            return False
    return True


def _at(what: str, largest: int, nodes: Callable[[int], list[list[hx.Exact]]]) -> Statement:
    check = partial(formulas_agree, range(1, largest + 1), nodes)
    return Statement(
        f"the package at {what}", f"n <= {largest}", "generic input", check, congruence
    )


STATEMENTS = [
    _at("distinct nodes", 10, _distinct),
    _at("equal nodes", 10, _equal),
    _at("every pattern of nodes", 6, lambda size: list(patterns(size))),
    Statement(
        "the package gives the six formulas",
        "n = 3",
        "undefined functions",
        _six_formulas,
        SIX_FORMULAS,
    ),
    Statement(
        "the package's blocks at repeated roots",
        "multiplicity <= 8",
        "undefined functions",
        _blocks,
        lambda m: A(m, x) * B(0, x),
    ),
]
