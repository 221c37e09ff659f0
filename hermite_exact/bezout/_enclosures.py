"""Both routes to a matrix in ball arithmetic: the arbitrary-precision fallback."""

import operator
from collections.abc import Callable, Sequence

from flint import acb_mat, arb

from .._errors import UndecidedError
from ..arithmetic._balls import bits_for, has_zero, precisions, working
from ..arithmetic._element import Element
from ._check import fail


def congruence_balls(power: acb_mat, V: acb_mat, precision: int) -> acb_mat:
    """Enclose V* H^P V."""
    with working(precision):
        return V.conjugate().transpose() * power * V


def scaled_balls(balls: acb_mat, factors: Sequence[Element], precision: int) -> acb_mat:
    """Enclose S H S for the diagonal S."""
    with working(precision):
        s = [factor.ball(precision) for factor in factors]
        pairs = acb_mat(len(s), 1, s) * acb_mat(1, len(s), s)
        return acb_mat(len(s), len(s), list(map(operator.mul, pairs.entries(), balls.entries())))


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
