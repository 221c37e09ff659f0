"""A state-space model of a transfer function."""

from .._errors import InputError
from ..arithmetic import _polynomials as polys
from ..arithmetic._element import ONE, ZERO
from ..linalg._layers import Rows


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
