"""Scaling entries to modulus 1, by the exact diagonal of S."""

from collections.abc import Iterable

from ..arithmetic._element import ONE, Element
from ..arithmetic._radicals import absolute_root
from ._check import fail

Scaling = tuple[Element, ...]


def unit_factor(h: Element) -> Element:
    """Return |h|^(-1/2)."""
    return 1 / absolute_root(h, 2)


def unit_factors(pairing: Iterable[Element]) -> Scaling:
    """Return S_ii = |h_i|^(-1/2), or 1 where h_i = 0, each checked against its definition."""
    factors, known = [], {}
    for h in pairing:
        key = h.key()
        if key not in known:
            known[key] = ONE if h.is_zero() else _checked_factor(h)
        factors.append(known[key])
    return tuple(factors)


def _checked_factor(h: Element) -> Element:
    factor = unit_factor(h)
    top, bottom = factor.numerator() ** 2, factor.denominator() ** 2
    if not (
        (top * h * h.sign()).equals(bottom)
        if h.is_real()
        else (top * top * (h * h.conjugate())).equals(bottom * bottom)
    ):
        raise fail("S_ii^2 |h_i| = 1")
    return factor
