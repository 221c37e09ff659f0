"""Both routes to a matrix in ball arithmetic: the arbitrary-precision fallback."""

import math
from collections.abc import Callable, Sequence

from flint import acb, acb_mat, arb

from .._errors import UndecidedError
from ..arithmetic._balls import bits_for, has_zero, precisions, working
from ..arithmetic._element import Element
from ._check import fail
from ._form import Form
from .bases import _formulas as formulas
from .bases._nodes import Basis


def entry_balls(entry: Callable[[int, int], Element], size: int, precision: int) -> acb_mat:
    """Enclose a matrix entry by entry."""
    return acb_mat([[entry(i, j).ball(precision) for j in range(size)] for i in range(size)])


def formula_balls(form: Form, basis: Basis, precision: int) -> acb_mat:
    """Enclose the matrix by the derivative formulas."""
    with working(precision):
        a, b = ([c.ball(precision) for c in poly] for poly in (form.a, form.b))
        rows, columns = [], []
        for node in basis.points.values:
            y = acb(0) if node is None else node.ball(precision)
            rows.append(formulas.Site(a, b, y.conjugate(), form.discrete != (node is None)))
            columns.append(formulas.Site(a, b, y, node is None))
        partners, counts = basis.partners(form.discrete), basis.multiplicities
        blocks = [
            [
                formulas.block(x, y, counts[p], counts[q], partners[p] == q)
                for q, y in enumerate(columns)
            ]
            for p, x in enumerate(rows)
        ]
        places = list(zip(basis.at, basis.orders, strict=True))
        balls = acb_mat([[blocks[p][q][r][c] for q, c in places] for p, r in places])
        for i in range(form.size if form.is_hermitian else 0):
            balls[i, i] = acb(balls[i, i].real)  # which spares a zero test for the imaginary part
        return balls


def vandermonde_balls(basis: Basis, precision: int) -> acb_mat:
    """Enclose V."""
    size = len(basis.nodes)
    with working(precision):
        columns = []
        for node, r in zip(basis.nodes, basis.orders, strict=True):
            if node is None:
                columns.append([acb(int(k == size - 1 - r)) for k in range(size)])
            else:
                x = node.ball(precision)
                columns.append(
                    [acb(0)] * r + [x ** (k - r) * math.comb(k, r) for k in range(r, size)]
                )
        return acb_mat(columns).transpose()


def congruence_balls(power: acb_mat, basis: Basis, precision: int) -> acb_mat:
    """Enclose V* H^P V."""
    V = vandermonde_balls(basis, precision)
    with working(precision):
        return V.conjugate().transpose() * power * V


def scaled_balls(balls: acb_mat, factors: Sequence[Element], precision: int) -> acb_mat:
    """Enclose S H S for the diagonal S."""
    with working(precision):
        s = [factor.ball(precision) for factor in factors]
        return acb_mat([[x * y * balls[i, j] for j, y in enumerate(s)] for i, x in enumerate(s)])


def check_enclosures(
    first: Callable[[int], acb_mat], second: Callable[[int], acb_mat], digits: int, size: int
) -> int:
    """Check that two routes agree to ``digits`` digits in every entry; return the bits it took.

    An entry that may be zero has to agree to that many digits of the smallest one that is not.
    """
    wanted = bits_for(digits)
    for precision in precisions(1 << (wanted + 32).bit_length(), size):
        pairs = list(zip(first(precision).entries(), second(precision).entries(), strict=True))
        if not all(x.overlaps(y) for x, y in pairs):
            raise fail("H = V* H^P V", " on enclosures")
        with working(precision):
            sizes = [None if has_zero(x) else x.abs_lower() for x, _ in pairs]
            smallest = min((s for s in sizes if s is not None), default=arb(2) ** -size)
            unit = arb(2) ** -wanted
            gaps = ((x - y).abs_upper() for x, y in pairs)
            if all(
                g < unit * (smallest if s is None else s) for g, s in zip(gaps, sizes, strict=True)
            ):
                return precision
    raise UndecidedError(f"cannot reach {digits} digits in every entry at {precision:,} bits")
