"""Products and characteristic polynomials of matrices with exact entries."""

from collections.abc import Sequence
from typing import TypeVar

from flint import fmpq_mat

from .._limits import MAX_PRODUCTS, require
from ..arithmetic import _polynomials as polys
from ..arithmetic._element import ONE, ZERO, Element

Item = TypeVar("Item")
Rows = Sequence[Sequence[Element]]


def rational_matrix(rows: Rows) -> fmpq_mat | None:
    """Return the matrix over Q if its entries are written as rationals."""
    values = [x.as_rational() for row in rows for x in row]
    numbers = [x for x in values if x is not None]
    return fmpq_mat(len(rows), len(rows[0]), numbers) if len(numbers) == len(values) else None


def matrix_product(left: Rows, right: Rows) -> list[list[Element]]:
    """Return the product of two matrices."""
    result = []
    for row in left:
        sums = [ZERO] * len(right[0])
        for x, other in zip(row, right, strict=True):
            if not x.num.is_zero():
                for j, y in enumerate(other):
                    if not y.num.is_zero():
                        require(
                            len(x.num) * len(y.num),
                            MAX_PRODUCTS // 10,
                            "the number of products in one entry",
                        )
                        sums[j] += x * y
        result.append(sums)
    return result


def matrix_sum(left: Rows, right: Rows) -> list[list[Element]]:
    """Return the sum of two matrices."""
    return [[x + y for x, y in zip(*rows, strict=True)] for rows in zip(left, right, strict=True)]


def faddeev(A: Rows) -> tuple[list[Element], list[Rows]]:
    """Return det(sI - A) and the coefficients of adj(sI - A), from low to high."""
    n = len(A)
    q0, adjugate = [ONE], []
    step = [[ONE if i == j else ZERO for j in range(n)] for i in range(n)]
    for k in range(1, n + 1):
        adjugate.append(step)
        step = matrix_product(A, step)
        q0.append(-sum((step[i][i] for i in range(n)), ZERO) / k)
        for i in range(n):
            step[i][i] += q0[-1]
    return q0[::-1], list(reversed(adjugate))


def characteristic_polynomial(A: Rows) -> list[Element]:
    """Return det(sI - A), from low to high."""
    over_q = rational_matrix(A)
    return faddeev(A)[0] if over_q is None else polys.from_rational(over_q.charpoly())


def diagonal(values: Sequence[Element]) -> list[list[Element]]:
    """Return the diagonal matrix of some values."""
    return [[x if i == j else ZERO for j in range(len(values))] for i, x in enumerate(values)]


def transposed(rows: Sequence[Sequence[Item]]) -> list[list[Item]]:
    """Return the columns as rows."""
    return [list(column) for column in zip(*rows, strict=True)]
