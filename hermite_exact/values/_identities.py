"""Tools to prove or refute an identity of one's own."""

import random
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, cast

from flint import fmpq

from .._errors import InputError, UndecidedError, doubt
from .._limits import MAX_DEGREE, flag, whole_number
from .._text import natural_key, quoted
from ..arithmetic._element import Element, parameter, with_values
from ..arithmetic._ring import Parameter, ring_of
from ..arithmetic._root_sets import J
from ..arithmetic._rounding import DOUBLES, rounded
from ..arithmetic._witness import assignment_at
from ..reading._facade import content, names_of
from ..reading._lists import is_listlike
from ..reading._names import Names
from ..typing import MatrixLike, PolynomialLike
from ..writing._printing import latex_text
from ._exact import Exact, as_exact
from ._matrix import Matrix
from ._polynomial import Polynomial, as_polynomial
from ._table import doubtful_places


@dataclass(frozen=True, repr=False)
class Verdict:
    """Whether an identity, or stability on a box, holds; true in an ``if`` exactly when it does.

    Attributes
    ----------
    holds : bool
    entry : tuple or None
        For matrices, the first (row, column) that differs.
    counterexample : dict
        A whole number for every parameter, at which the two sides differ. Beside functions of
        parameters it may be a fraction, and an unknown function is a polynomial in #1, #2, ...
    left, right : Exact or None
        The two sides' values there.
    statement : str or None
        From `stable_for_all`, in place of the two sides: what was found.
    """

    holds: bool
    entry: tuple[int, int] | None = None
    counterexample: dict[str, int | Exact] = field(default_factory=dict)
    left: Exact | None = None
    right: Exact | None = None
    statement: str | None = None

    def __bool__(self) -> bool:
        return self.holds

    def __repr__(self) -> str:
        if self.holds:
            return f"proved: {self.statement or 'both sides are identically equal'}"
        place = "" if self.entry is None else f" in entry {self.entry}"
        point = ", ".join(f"{name} = {value}" for name, value in self.counterexample.items())
        found = self.statement or f"{self.left!r} != {self.right!r}"
        return f"refuted{place}: {found}{' at ' + point if point else ''}"

    def _repr_latex_(self) -> str:
        return f"${latex_text(repr(self))}$"


def _indeterminate(name: str, is_complex: bool) -> Element:
    return (
        parameter(f"{name}_re") + J * parameter(f"{name}_im")
        if flag(is_complex, "complex")
        else parameter(name)
    )


def generic_polynomial(degree: int, name: str = "q", *, complex: bool = False) -> Polynomial:
    """Return q_n s^n + ... + q_0 with indeterminate coefficients, real unless ``complex``.

    Examples
    --------
    >>> hx.generic_polynomial(2, "a")
    a2*s^2 + a1*s + a0
    """
    coefficients = [
        _indeterminate(f"{name}{k}", complex)
        for k in range(whole_number(degree, "degree", 0, MAX_DEGREE) + 1)
    ]
    return as_polynomial(coefficients, "s", Names())


def generic_nodes(pattern: int | str, *, complex: bool = False) -> list[Exact | float]:
    """Return indeterminate nodes: that many distinct ones, or ones that follow a pattern.

    In a pattern such as ``"x x z z* inf"`` a repeated name is a repeated node, and ``z*`` is the
    conjugate of z. A node is real unless its conjugate occurs or ``complex`` is set. A complex z
    is z_re + j z_im, so that z and z* are independent indeterminates.

    Examples
    --------
    >>> hx.generic_nodes("x x z*")
    [x, x, -1j*z_im + z_re]
    """
    if isinstance(pattern, str):
        words = pattern.replace(",", " ").split()
    else:
        words = [f"x{k + 1}" for k in range(whole_number(pattern, "pattern", 0, MAX_DEGREE))]
    nodes: list[Exact | float] = []
    for word in words:
        if not re.fullmatch(r"[^\W\d]\w*\*?", word):
            raise InputError(f"pattern: needs names, each with an optional *; got {quoted(word)}")
        name = word.removesuffix("*")
        value = _indeterminate(name, f"{name}*" in words or complex)
        nodes.append(
            float("inf")
            if name == "inf"
            else as_exact(value if word == name else value.conjugate())
        )
    return nodes


def _points(names: list[str], signs: Mapping[str, int], whole: bool) -> Iterator[dict[str, fmpq]]:
    """Yield small seeded points. A nonzero polynomial is rarely zero on a wide enough range."""
    draw = random.Random(0)
    for attempt in range(200 if names else 1):
        reach = 2 + attempt**2 // 4
        point = {}
        for name in names:
            size, sign = 1 + int(reach * draw.random()), (-1) ** (draw.random() < 0.3)
            below = 1 if whole or attempt % 2 == 0 else 1 + int(2 * reach * draw.random())
            point[name] = fmpq(size * signs.get(name, sign), below)
        yield point


def _counterexample(
    left: Element, right: Element, sides: Sequence[Matrix], entry: tuple[int, int] | None
) -> Verdict | None:
    """Return a point, of the signs that symbols declare, at which two values differ."""
    names = sorted({name for side in sides for name in side.params}, key=natural_key)
    signs = {n: sign for side in sides for n, (sign, _) in names_of(side).signs().items() if sign}
    tower = ring_of([*left.generators(), *right.generators()]).generators
    for point in _points(names, signs, not any(g.varying for g in tower)):
        values = assignment_at(tower, point)
        with suppress(InputError, UndecidedError, ZeroDivisionError):
            x, y = with_values(left, values), with_values(right, values)
            if not x.equals(y):
                found = {name: shown(values[Parameter(name)]) for name in names}
                return Verdict(False, entry, found, as_exact(x), as_exact(y))
    return None


def shown(value: Element) -> int | Exact:
    """Return a value of a counterexample."""
    number = value.as_rational()
    return int(number.p) if number is not None and number.q == 1 else as_exact(value)


def _doubt_rounding(x: Element, y: Element, floats: tuple[object, ...]) -> None:
    if (
        floats
        and x.is_constant()
        and y.is_constant()
        and rounded(x, DOUBLES) == rounded(y, DOUBLES)
    ):
        doubt(
            "the two sides were read exactly, and differ by no more than the rounding of a float; "
            "wrap a NumPy array as hx.Matrix(array) before you compute with it, or see compare"
        )


def _operand(x: Any) -> Any:
    """Put a polynomial's own variable in, also in a list, and keep text a scalar."""
    if isinstance(x, list | tuple):
        return list(map(_operand, x))
    return x(as_exact(parameter(x.var))) if isinstance(x, Polynomial) else x


def prove(left: PolynomialLike | MatrixLike, right: PolynomialLike | MatrixLike = 0) -> Verdict:
    """Decide whether two scalars, polynomials or matrices are equal for all parameter values.

    The decision is exact, by normal forms. Numbers are plugged in only afterwards, to give a false
    identity its counterexample. Beside a matrix, 0 stands for the zero matrix.

    Examples
    --------
    >>> q, nodes = hx.generic_polynomial(3), hx.generic_nodes("x z z*")
    >>> H = hx.hermite(q, nodes)
    >>> V = H.vandermonde()
    >>> hx.prove(H, V.H @ hx.hermite(q) @ V)
    proved: both sides are identically equal
    >>> hx.prove(H, V.T @ hx.hermite(q) @ V)
    refuted in entry (1, 0): ...
    """
    left, right = map(_operand, (left, right))
    first, second = (
        x if isinstance(x, Matrix) else Matrix(cast(MatrixLike, x)) for x in (left, right)
    )
    matrices = is_listlike(left) or is_listlike(right)
    if not is_listlike(right) and second[0, 0] == 0:
        second = first * 0
    elif not is_listlike(left) and first[0, 0] == 0:
        first = second * 0
    if first.shape != second.shape:
        raise InputError(
            "left, right: need one shape; got {}x{} and {}x{}".format(*first.shape, *second.shape)
        )
    for side in (first, second):
        content(side).require_expandable()
    undecided = None
    for place, error in doubtful_places(content(first), content(second)):
        x, y = content(first).entry(*place), content(second).entry(*place)
        verdict = _counterexample(x, y, (first, second), place if matrices else None)
        if verdict is not None:
            _doubt_rounding(x, y, names_of(first).floats + names_of(second).floats)
            return verdict
        undecided = error or UndecidedError(
            "the sides differ, but no small counterexample was found"
        )
    if undecided is not None:
        raise undecided
    return Verdict(True)
