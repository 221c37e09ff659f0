"""Stability conditions and stable intervals, for polynomials with parameters."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from .._errors import InputError
from ..arithmetic import _polynomials as polys
from ..arithmetic._element import ZERO, Element, parameter, rational, variable
from ..arithmetic._ring import Parameter
from ..arithmetic._varying import VaryingRoot
from ..bezout._form import hermite_form
from ..bezout._invariants import power_determinant
from ..typing import NameLike, NamesLike, ScalarLike, SystemLike
from ..values._exact import Exact, as_exact
from ..writing._printing import Text
from ._counts import locate
from ._criteria import cleared, criterion
from ._question import Question, read_question
from ._real_line import cells, real_roots
from ._simplify import Condition, simplified

if TYPE_CHECKING:
    import sympy

Interval = tuple[Element | None, Element | None]


def conditions(question: Question) -> list[Condition]:
    """Return the shortened criterion."""
    real = [x.numerator() * x.denominator() for x in question.positive]
    squares = [cleared([1 / d])[1] ** 2 for d in question.divisors]
    return simplified([*real, *criterion(question.poly), *squares], question.names.signs())


def _singular(q: list[Element]) -> list[Element]:
    """Return polynomials, one of which vanishes exactly where H^P is singular."""
    if not all(c.is_real() for c in q):
        return [power_determinant(hermite_form(q))]
    even, odd = polys.stripped(q[::2]), polys.stripped(q[1::2])
    return [q[0], q[-1], polys.resultant(even, odd) if even and odd else ZERO]


def _is_stable(q: list[Element]) -> bool:
    return not q[-1].is_zero() and locate(q)[0].stable == len(q) - 1


def intervals(question: Question) -> list[Interval]:
    """Return the stable intervals of at most one parameter; None is an infinite end.

    An eigenvalue of H^P changes sign only where H^P is singular, and there q is not stable. So one
    point decides each interval between those values.
    """
    if not question.unknowns:
        return [(None, None)] * _is_stable(question.poly)
    (name,) = question.unknowns
    q, denominator = cleared(question.poly)
    critical = [*_singular(q), denominator]
    critical += [cleared([1 / d])[1] for d in question.divisors if d.parameters() == {name}]
    if any(value.is_zero() for value in critical):
        return []
    critical += [part for x in question.positive for part in (x.numerator(), x.denominator())]
    side, nonzero = question.names.signs().get(name, (0, False))

    def holds(value: Element) -> bool:
        if nonzero and value.sign() * side < 0:
            return False
        try:
            there = question.at({Parameter(name): value})
        except (InputError, ZeroDivisionError):
            return False
        return all(x.sign() > 0 for x in there.positive) and _is_stable(there.poly)

    cuts = [_without_roots(value) for value in critical] + [parameter(name)] * nonzero
    spurious = any(g.varying for value in critical for g in value.generators())
    found: list[Interval] = []
    for low, high, point in cells(real_roots(cuts, name)):
        if holds(rational(point)):
            joins = spurious and low is not None and found and found[-1][1] is low and holds(low)
            found.append((found.pop()[0] if joins else low, high))
    return found


def _without_roots(value: Element) -> Element:
    """Return a polynomial in the parameter that vanishes wherever a value with roots in it does."""
    for g in value.ring.generators:
        if g.varying and g in value.generators():
            if isinstance(g, VaryingRoot):
                value = Element(value.ring, value.ring.characteristic(value.num, g)[0])
            if not isinstance(g, VaryingRoot) or value.is_zero():
                raise InputError(
                    f"the ends of the intervals solve equations in {Text()(variable(g))}, "
                    "which cannot be eliminated; use stability_conditions"
                )
    return value


def _conditions_gist(found: list[Condition]) -> str:
    which = "all" if not found else "some" if found[0].factors else "no"
    return f"stability for {which} values"


def _intervals_gist(found: list[Interval]) -> str:
    """Write the ends to a few digits: all digits differ whenever the floats do."""
    ends = [
        [
            f"{sign}inf" if x is None else f"{float(as_exact(x)):.4g}"
            for x, sign in zip(piece, "-+", strict=True)
        ]
        for piece in found
    ]
    return ", ".join(f"({low}, {high})" for low, high in ends) or "no interval"


def checked_conditions(question: Question) -> list[Condition]:
    """Return the conditions, with a warning if floats leave them in doubt."""
    return question.asked(conditions, _conditions_gist)


def checked_intervals(question: Question) -> list[Interval]:
    """Return the intervals, with a warning if floats leave them in doubt."""
    return question.asked(intervals, _intervals_gist)


def stability_conditions(
    q: SystemLike,
    discrete: bool | None = None,
    *,
    decay: ScalarLike | None = None,
    radius: ScalarLike | None = None,
    var: NameLike | None = None,
    params: NamesLike | None = None,
) -> list[sympy.Expr]:
    """Return SymPy polynomials that are all positive exactly when q is stable with its full degree.

    They are the Liénard-Chipart conditions, or for a complex q the minors of H^P, factored and
    shortened wherever the set stays the same. Signs that SymPy symbols declare are used. ``[]``
    means always stable, and ``[-1]`` never; longer lists can be empty sets too. With functions of
    parameters, the conditions also say that whatever is under a root or a logarithm is positive.

    Parameters
    ----------
    q : polynomial, square matrix or Plant
        A plant or a state-space model stands for its loop u = +Ky, with the gains k1, k2, ...; a
        transfer function stands for its poles. `loop` gives the textbooks' negative feedback.
    discrete, decay, radius, var
        As for `root_counts`; ``decay`` may be a parameter.
    params : list, optional
        As for `hermite`.

    Examples
    --------
    >>> hx.stability_conditions(["a", "b", "c", "d"])
    [a*d, a*b, -a*d + b*c]
    """
    import sympy

    question = read_question(q, discrete, decay, radius, var, params, loop=True)
    return [
        sympy.Mul(sign, *(as_exact(f, question.names).to_sympy() ** e for f, e in factors))
        for sign, factors in checked_conditions(question)
    ]


def stable_intervals(
    q: SystemLike,
    discrete: bool | None = None,
    *,
    decay: ScalarLike | None = None,
    radius: ScalarLike | None = None,
    var: NameLike | None = None,
    params: NamesLike | None = None,
) -> list[tuple[Exact | float, Exact | float]]:
    """Return all values of the one parameter for which q is stable, as open intervals.

    The ends are `Exact`, or ``math.inf`` with its sign. A value where the leading coefficient or a
    denominator vanishes is left out, and so is one that a SymPy symbol's strict sign excludes.
    For a plant with one gain, ``[]`` proves that no gain stabilizes it. The arguments are those of
    `stability_conditions`.

    Examples
    --------
    >>> hx.stable_intervals("s^3 + 9 s^2 + 12 s + 15 + 3 K")
    [(-5, 31)]
    """
    question = read_question(q, discrete, decay, radius, var, params, loop=True)
    if len(question.unknowns) != 1:
        got = ", ".join(question.unknowns)
        way_out = "stability_conditions" if got else "is_stable, or for a gain hx.loop(G)"
        raise InputError(f"this needs one parameter; got {got or 'none'}; use {way_out}")
    return [
        (
            -math.inf if low is None else as_exact(low),
            math.inf if high is None else as_exact(high),
        )
        for low, high in checked_intervals(question)
    ]
