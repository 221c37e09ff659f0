"""Tools to prove or refute an identity of one's own."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

from .._errors import InputError, UndecidedError, doubt, reading
from .._limits import MAX_DEGREE, flag, whole_number
from .._text import quoted
from ..arithmetic._balls import START, has_zero
from ..arithmetic._domain import NOT_THERE, Values, domain_of, require_one_role
from ..arithmetic._element import ZERO, Element, parameter, parameters_of, with_values
from ..arithmetic._ring import Parameter
from ..arithmetic._root_sets import J
from ..arithmetic._rounding import DOUBLES, rounded
from ..reading._doubts import doubt_real
from ..reading._facade import one_question
from ..reading._lists import kind_of
from ..reading._names import Names
from ..reading._reader import Reader
from ..typing import MatrixLike, NamesLike, PolynomialLike
from ..writing._layout import latex_lines
from ..writing._printing import latex_text
from ._exact import Exact, as_exact
from ._matrix import read_table
from ._polynomial import Polynomial, as_polynomial
from ._source import Given, Source, doubtful_places

_ATTEMPTS = 200  # points, in the search for a counterexample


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
    assumes : tuple of str
        The theorems that a shortcut used for either side, in words. The verdict holds given
        those, so it is no proof of them. ``method="direct"`` does without; see `Matrix.det`.
    """

    holds: bool
    entry: tuple[int, int] | None = None
    counterexample: dict[str, int | Exact] = field(default_factory=dict)
    left: Exact | None = None
    right: Exact | None = None
    statement: str | None = None
    assumes: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.holds

    def _finding(self) -> str:
        if self.holds:
            return f"proved: {self.statement or 'both sides are identically equal'}"
        place = "" if self.entry is None else f" in entry {self.entry}"
        point = ", ".join(f"{name} = {value}" for name, value in self.counterexample.items())
        found = self.statement or f"{self.left!r} != {self.right!r}"
        return f"refuted{place}: {found}{' at ' + point if point else ''}"

    def _caveats(self) -> list[str]:
        way_out = 'to assume nothing, compute both sides from entries, with method="direct"'
        return [f"assuming that {x}" for x in self.assumes] + [way_out] * bool(self.assumes)

    def __repr__(self) -> str:
        return "\n".join([self._finding(), *self._caveats()])

    def _repr_latex_(self) -> str:
        lines = list(map(latex_text, [self._finding(), *self._caveats()]))
        return f"${latex_lines(lines) if self.assumes else lines[0]}$"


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


def _differ(x: Element, y: Element) -> bool:
    """Say whether two constants plainly differ. Showing that they are equal could take long."""
    gap = x - y
    return gap.is_constant() and not (
        gap.is_zero()
        if gap.is_algebraic() and gap.ring.degree() <= 16
        else all(has_zero(gap.ball(bits + gap.bits())) for bits in (START, 16 * START))
    )


def _counterexample(
    left: Element, right: Element, points: Iterator[Values], names: Names, params: tuple[str, ...]
) -> Verdict | None:
    """Return the first point at which two values differ, and all that was read exists."""
    require_one_role(left - right)
    for values in points:
        with suppress(*NOT_THERE):
            x, y = with_values(left, values), with_values(right, values)
            if _differ(x, y) if params else not x.equals(y):
                for quotient in names.quotients:
                    with_values(quotient, values)
                found = {name: shown(values[Parameter(name)]) for name in params}
                return Verdict(False, None, found, as_exact(x), as_exact(y))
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


def _read_sides(reader: Reader, given: Mapping[str, Any]) -> tuple[list[Source], bool]:
    """Read two sides as matrices of one shape; also say whether they were given as matrices."""
    kinds: dict[str, str] = {}
    tables: dict[str, Source] = {}
    for what, x in given.items():
        with reading(what):
            kinds[what] = kind_of(x)
    # Text is read after what can tell it the functions, and a bare list of coefficients last.
    order = sorted(given, key=lambda w: (kinds[w] == "polynomial", isinstance(given[w], str)))
    with reader.together() as beside:
        for what in order:
            x = given[what]
            if kinds[what] == "polynomial":
                named = [parameter(p.var) for p in given.values() if isinstance(p, Polynomial)]
                others = [table.entry(0, 0) for table in tables.values()]
                with reading(what):
                    tables[what] = Given([[reader.in_variable_of(x, named or others)]])
            else:
                tables[what] = read_table(reader, x, what).source
            beside += map(parameter, tables[what].present)
    for what, other in (("right", "left"), ("left", "right")):
        if kinds[what] == "scalar" and tables[what].shape != tables[other].shape:
            rows, columns = tables[other].shape
            if tables[what].entry(0, 0).is_zero():
                tables[what] = Given([[ZERO] * columns] * rows)
    first, second = tables["left"], tables["right"]
    if first.shape != second.shape:
        raise InputError(
            "left, right: need one shape; got {}x{} and {}x{}".format(*first.shape, *second.shape)
        )
    return [first, second], any(kind in ("list", "matrix") for kind in kinds.values())


@one_question
def prove(
    left: PolynomialLike | MatrixLike,
    right: PolynomialLike | MatrixLike = 0,
    *,
    params: NamesLike | None = None,
) -> Verdict:
    """Decide whether two scalars, polynomials or matrices are equal for all parameter values.

    The decision is exact, by normal forms. Numbers are plugged in only afterwards, to give a false
    identity its counterexample. Beside a matrix, 0 stands for the zero matrix.

    A side that came from a shortcut, such as a Bézoutian's `det`, rests on a theorem. The verdict
    then names it in `Verdict.assumes`.

    Parameters
    ----------
    left, right : scalar, polynomial or matrix
    params : list, optional
        The order of the parameters. Listing ``i``, ``j`` or ``I`` makes it a parameter.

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
    reader = Reader(params=params)
    (first, second), matrices = _read_sides(reader, {"left": left, "right": right})
    names = reader.names
    listed = names.arranged(first.present | second.present)
    everything = {*listed, *parameters_of(names.quotients)}
    first.require_expandable()
    second.require_expandable()
    undecided = None
    for place, error in doubtful_places(first, second):
        x, y = first.entry(*place), second.entry(*place)
        points = domain_of([*x.generators(), *y.generators()]).points(everything, small=True)
        verdict = _counterexample(x, y, islice(points, _ATTEMPTS), names, listed)
        if verdict is not None:
            _doubt_rounding(x, y, names.floats)
            return replace(verdict, entry=place if matrices else None, assumes=names.assumes)
        undecided = error or UndecidedError(
            "the sides are not identical, but no counterexample was found among the values that "
            "the symbols allow, and at which all functions are real"
        )
    if undecided is not None:
        raise undecided
    doubt_real(reader.moduli, "Abs")
    return Verdict(True, assumes=names.assumes)
