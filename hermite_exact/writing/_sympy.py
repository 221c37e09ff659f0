"""Exact values to SymPy expressions."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import sympy
from flint import fmpq, fmpq_mpoly, fmpz_poly

from .. import _long as long
from .._classes import register
from .._format import Json
from .._limits import MAX_TERMS, require
from ..arithmetic._balls import START
from ..arithmetic._element import Element, variable
from ..arithmetic._minpoly import minimal_polynomial
from ..arithmetic._polynomials import from_rational, monic
from ..arithmetic._ring import Ring
from ..arithmetic._root_sets import IMAGINARY_UNIT, Root, imaginary_part, root_set
from ..arithmetic._rounding import Binary, rounded
from ..arithmetic._unity import with_angles
from ..arithmetic._varying import spelled
from ..pickles import restore
from ..reading._facade import Facade, content
from ..reading._json import Decoder
from ..reading._reader import Reader
from ._json import Encoder
from ._printing import Latex, Text

# SymPy numbers complex roots by isolating them itself, which past this degree takes minutes.
_LARGEST_COMPLEX_ROOT_OF = 8


class IsolatedRoot(sympy.AtomicExpr):  # type: ignore[misc]
    """An exact root that CRootOf cannot name, or not in reasonable time. It evaluates quickly."""

    is_commutative = True
    is_number = True
    is_complex = True
    element: Element

    def __new__(cls, value: Element | tuple[list[Json], str] | Facade[Element]) -> "IsolatedRoot":
        """A pickle gives the value encoded or, from the first release, as an Exact."""
        self: IsolatedRoot = super().__new__(cls)
        if isinstance(value, tuple):
            value = Decoder(value[0])(value[1])
        self.element = value if isinstance(value, Element) else content(value)
        return self

    def __getnewargs__(self) -> tuple[tuple[list[Json], str]]:
        encode = Encoder()
        return ((encode.table, encode(self.element)),)

    def _hashable_content(self) -> tuple[str]:
        return (self.element.key(),)

    def _eval_evalf(self, precision: int) -> Any:
        real, imag = (
            sympy.Float(sympy.Rational(int(x.p), int(x.q)), precision=precision) if x else 0
            for x in rounded(self.element, Binary(precision))
        )
        return real + imag * sympy.I

    def _eval_is_extended_real(self) -> bool:
        return self.element.is_real()

    def _eval_conjugate(self) -> Any:
        return to_sympy(self.element.conjugate(), {})

    def _sympystr(self, printer: object) -> str:
        return f"IsolatedRoot({Text()(self.element)})"

    def _latex(self, printer: object) -> str:
        return rf"\left({Latex()(self.element)}\right)"


def integer_polynomial(poly: fmpz_poly) -> Any:
    """Return a polynomial over Z as a SymPy Poly in x."""
    return sympy.Poly([int(c) for c in reversed(poly.coeffs())], sympy.Symbol("x"))


def _real_root_of(value: Element, poly: fmpz_poly) -> Any:
    roots = root_set(monic(from_rational(poly)))
    index = roots.locate(value.ball)
    left = sum(roots.conjugate_index(k) == k for k in range(index))
    return sympy.CRootOf(integer_polynomial(poly), left)


@lru_cache(maxsize=256)
def _root(root: Root) -> Any:
    value, poly = variable(root), root.root_set.integer
    if poly is not None and root.conjugate() is None:
        return _real_root_of(value, poly)
    if poly is not None and root.ball(START).real.is_zero():
        turned = fmpz_poly([c * (-1) ** (k // 2) for k, c in enumerate(poly.coeffs())])
        return sympy.I * _real_root_of(imaginary_part(value), turned)
    if root.algebraic and value.ring.degree() <= _LARGEST_COMPLEX_ROOT_OF:
        poly = minimal_polynomial(value)
        for index in range(poly.degree()):
            candidate = sympy.CRootOf(integer_polynomial(poly), index)
            if Reader().scalar(candidate).equals(value):
                return candidate

    return IsolatedRoot(value)


def symbol_for(name: str, symbols: Mapping[str, Any]) -> Any:
    """Return the caller's own symbol of this name, or else a plain one."""
    return symbols[name] if name in symbols else sympy.Symbol(name)


class _InSympy:
    """The notation of SymPy, in the caller's own symbols."""

    def __init__(self, symbols: Mapping[str, sympy.Symbol]) -> None:
        self._symbols = symbols

    def parameter(self, name: str) -> sympy.Expr:
        return symbol_for(name, self._symbols)

    def pi(self) -> sympy.Expr:
        return sympy.pi

    def call(self, name: str, argument: Element) -> sympy.Expr:
        return getattr(sympy, name)(to_sympy(argument, self._symbols))

    def radical(self, base: Element, degree: int) -> sympy.Expr:
        # SymPy factors a rational radicand, and finds the sign of any other numerically.
        cheap = (base.as_rational() is not None or not base.is_constant()) and base.bits() < 400
        return sympy.Pow(to_sympy(base, self._symbols), sympy.Rational(1, degree), evaluate=cheap)

    def function(
        self, name: str, arguments: Sequence[Element], orders: Sequence[int]
    ) -> sympy.Expr:
        f, dummies = (
            self._symbols.get(name) or sympy.Function(name),
            [sympy.Dummy() for _ in orders],
        )
        value = f(*dummies).diff(*zip(dummies, orders, strict=True))
        point = [to_sympy(x, self._symbols) for x in arguments]
        return value.subs(list(zip(dummies, point, strict=True)))

    def root(self, root: Root) -> sympy.Expr:
        return sympy.I if root == IMAGINARY_UNIT else _root(root)


def _polynomial(ring: Ring, poly: fmpq_mpoly, symbols: Mapping[str, Any]) -> Any:
    images = {ring.index[g]: g.written(_InSympy(symbols)) for g in ring.used(poly)}
    return sympy.Add(*(
        sympy.Mul(
            sympy.Rational(int(c.p), int(c.q)),
            *(image ** int(exponents[i]) for i, image in images.items() if exponents[i]),
        )
        for exponents, c in poly.terms()
    ))  # fmt: skip


def to_sympy(value: Element, symbols: Mapping[str, Any]) -> Any:
    """Return the value as a SymPy expression."""
    value = with_angles(spelled(value))
    top = _polynomial(value.ring, value.num, symbols)
    return top if value.den.is_one() else top / _polynomial(value.ring, value.den, symbols)


register(restore, [IsolatedRoot])


def factored(value: Element, symbols: Mapping[str, sympy.Symbol]) -> sympy.Expr:
    """Return the product of the factors over Q, with the generators as indeterminates."""
    constant, factors = fmpq(1), []
    for poly, sign in ((value.num, 1), (value.den, -1)):
        require(len(poly), MAX_TERMS // 10, "the number of terms to factor")
        lead, found = long.factors(poly)
        constant *= lead**sign
        factors += [to_sympy(Element(value.ring, f), symbols) ** (sign * int(e)) for f, e in found]
    number, rest = sympy.Rational(int(constant.p), int(constant.q)), sympy.Mul(*factors)
    # SymPy would distribute a number over a single sum.
    return (
        sympy.Mul(number, rest, evaluate=False)
        if rest.is_Add and abs(number) != 1
        else number * rest
    )
