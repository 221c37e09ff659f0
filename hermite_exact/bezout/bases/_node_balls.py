"""The derivative formulas, and V, in ball arithmetic."""

import math

from flint import acb, acb_mat

from ...arithmetic._balls import working
from .._form import Form
from . import _formulas as formulas
from ._nodes import Nodes


def formula_balls(form: Form, nodes: Nodes, precision: int) -> acb_mat:
    """Enclose the matrix by the derivative formulas."""
    with working(precision):
        a, b = ([c.ball(precision) for c in poly] for poly in (form.a, form.b))
        rows, columns = [], []
        for node in nodes.points.values:
            y = acb(0) if node is None else node.ball(precision)
            rows.append(formulas.Site(a, b, y.conjugate(), form.discrete != (node is None)))
            columns.append(formulas.Site(a, b, y, node is None))
        partners, counts = nodes.partners(form.discrete), nodes.multiplicities
        blocks = [
            [
                formulas.block(x, y, counts[p], counts[q], partners[p] == q)
                for q, y in enumerate(columns)
            ]
            for p, x in enumerate(rows)
        ]
        places = list(zip(nodes.at, nodes.orders, strict=True))
        balls = acb_mat([[blocks[p][q][r][c] for q, c in places] for p, r in places])
        for i in range(form.size if form.is_hermitian else 0):
            balls[i, i] = acb(balls[i, i].real)  # which spares a zero test for the imaginary part
        return balls


def vandermonde_balls(nodes: Nodes, precision: int) -> acb_mat:
    """Enclose V."""
    size = len(nodes.listed)
    with working(precision):
        columns = []
        for node, r in zip(nodes.listed, nodes.orders, strict=True):
            if node is None:
                columns.append([acb(int(k == size - 1 - r)) for k in range(size)])
            else:
                x = node.ball(precision)
                columns.append(
                    [acb(0)] * r + [x ** (k - r) * math.comb(k, r) for k in range(r, size)]
                )
        return acb_mat(columns).transpose()
