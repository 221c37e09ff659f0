"""A state-space model of a transfer function."""

from .._errors import InputError, doubt
from ..arithmetic import _polynomials as polys
from ..arithmetic._element import ONE, ZERO, Element
from ..arithmetic._ring import Parameter
from ..linalg import _solving as solving
from ..linalg._layers import Rows
from ..linalg._products import block_diagonal, matrix_product, transposed
from ..linalg._solving import characteristic_polynomial
from ..reading._fractions import Fraction


def realization(num: polys.Coefficients, den: polys.Coefficients) -> tuple[Rows, Rows, Rows, Rows]:
    """Return A, B, C and D in controller form. Nothing cancels, so A has every pole as written."""
    num, den = polys.stripped(num), polys.stripped(den)
    n = len(den) - 1
    if n < 1:
        raise InputError("the transfer function has no pole, and so no state")
    if len(num) > len(den):
        raise InputError("the transfer function has more zeros than poles; loop takes such a one")
    top, bottom = ([c / den[-1] for c in polys.padded(p, n)] for p in (num, den))
    A = [[ONE if j == i + 1 else ZERO for j in range(n)] for i in range(n - 1)]
    C = [top[k] - top[n] * bottom[k] for k in range(n)]
    return [*A, [-c for c in bottom[:n]]], [*[[ZERO]] * (n - 1), [ONE]], [C], [[top[n]]]


def _observable_part(A: Rows, B: Rows, C: Rows) -> tuple[Rows, Rows, Rows]:
    """Take as the states a basis T of the rows of C, CA, CA^2, ..., in which T has a unit block."""
    seen, block = list(C), C
    for _ in A[1:]:
        block = matrix_product(block, A)
        seen += block
    hidden = solving.nullspace(seen)
    if not hidden or len(hidden) == len(A):
        return A, B, C
    T = solving.nullspace(hidden)
    kept = [max(k for k, x in enumerate(row) if not x.is_zero()) for row in T]
    top, outputs = ([[row[k] for k in kept] for row in M] for M in (matrix_product(T, A), C))
    return top, matrix_product(T, B), outputs


def matrix_realization(
    entries: list[list[Fraction]], x: Parameter
) -> tuple[Rows, Rows, Rows, Rows]:
    """Realize a transfer function as it is written, and a transfer matrix with the least states."""

    def of(value: Element) -> list[Element]:
        if x in value.denominator().generators() or any(
            x in g.ancestors for g in value.generators()
        ):
            raise InputError(f"it is not a rational function of {x.name}")
        return polys.stripped(polys.coefficients_in(value, x))

    if len(entries) == len(entries[0]) == 1:
        return realization(*map(of, entries[0][0]))
    blocks, direct, written = [], [], []
    for column in zip(*entries, strict=True):
        den = [ONE]
        for _, d in column:
            written.append(of(d))
            den = of(polys.in_variable(polys.divide(den, polys.gcd(den, of(d)))[0], x) * d)
        den = den if len(den) > 1 else [ONE, ONE]  # a state that no output sees, for a constant
        tops = (n * polys.in_variable(polys.divide(den, of(d))[0], x) for n, d in column)
        models = [realization(of(top), den) for top in tops]
        blocks.append((*models[0][:2], [model[2][0] for model in models]))
        direct.append([model[3][0][0] for model in models])
    A, B = (block_diagonal([block[k] for block in blocks]) for k in (0, 1))
    C = [[c for block in blocks for c in block[2][i]] for i in range(len(entries))]
    least = _observable_part(A, B, C)
    poles = characteristic_polynomial(least[0])
    if any(polys.divide(poles, den)[1] for den in written):
        doubt(
            "a pole that cancels in the transfer matrix was left out, and may still be in the "
            "plant; pass a state-space model to keep it, or cancel it yourself"
        )
    return *least, transposed(direct)
