"""The public polynomial, and the functions between polynomials and their roots."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from .._errors import InputError, reading
from .._limits import MAX_DEGREE, require
from ..arithmetic import _guarded as guarded
from ..arithmetic import _polynomials as polys
from ..arithmetic import _roots
from ..arithmetic._element import Element, parameter, parameters_of
from ..arithmetic._guarded import substituted
from ..arithmetic._ring import Parameter
from ..arithmetic._root_sets import bare_root
from ..reading._facade import Facade, Univariate, content, wrap
from ..reading._json import Decoder
from ..reading._names import Names, require_numbers
from ..reading._reader import Reader
from ..typing import ListLike, NameLike, NamesLike, PolynomialLike, ScalarLike, ValuesLike
from ..writing._json import Encoder
from ..writing._printing import Latex, Text
from ._exact import Exact, as_exact

if TYPE_CHECKING:
    import sympy


class Polynomial(Facade[Univariate]):
    """A polynomial in one variable with exact coefficients, which may hold parameters.

    Parameters
    ----------
    q : polynomial
        Text, a list of coefficients from the highest degree down, or another library's polynomial.
    var, params : optional
        The variable, and the order of the parameters.

    Examples
    --------
    >>> q = hx.Polynomial("(s + 1)(s + k)")
    >>> q.coeffs
    (1, k + 1, k)
    >>> q.subs({"k": 2})(-2)
    0
    """

    __slots__ = ()

    def __init__(
        self, q: PolynomialLike, *, var: NameLike | None = None, params: NamesLike | None = None
    ) -> None:
        reader = Reader(var, params)
        (poly,) = reader.polynomials(q=q)
        self._hold(Univariate(tuple(poly), reader.variable), reader.names)

    def __getstate__(self) -> tuple[Any, ...]:
        encode = Encoder()
        texts = [encode(c) for c in self._content.coefficients]
        names = self._names
        quotients = [encode(x) for x in names.quotients]
        return (
            encode.table,
            texts,
            self._content.variable,
            names.order,
            dict(names.symbols),
            *quotients,
        )

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        table, texts, variable, order, symbols, *quotients = state
        decode = Decoder(table)
        names = Names(order, symbols, tuple(map(decode, quotients)))
        self._hold(Univariate(tuple(map(decode, texts)), variable), names)

    @property
    def coeffs(self) -> tuple[Exact, ...]:
        """The coefficients, from the highest degree down."""
        return tuple(as_exact(c, self._names) for c in reversed(self._content.coefficients))

    @property
    def degree(self) -> int:
        """The degree in the variable; -1 for the zero polynomial."""
        return len(self._content.coefficients) - 1

    @property
    def var(self) -> str:
        """The name of the variable."""
        return self._content.variable

    @property
    def params(self) -> tuple[str, ...]:
        """The names of the parameters."""
        return self._names.arranged(parameters_of(self._content.coefficients))

    def __call__(self, point: ScalarLike) -> Exact:
        """Return the value at a point."""
        reader = Reader(names=self._names)
        with reading("point"):
            value = polys.evaluate(self._content.coefficients, reader.scalar(point, bare_unit=True))
        return as_exact(value, reader.names)

    def subs(self, values: ValuesLike) -> Polynomial:
        """Return the polynomial with parameters replaced, given as for `BezoutMatrix.subs`."""
        reader = Reader(names=self._names)
        with reading("values"):
            assignment = reader.assignment(values, self.params)
            if self._content.variable in parameters_of(assignment.values()):
                raise InputError(f"a value holds the variable {self._content.variable}")
            poly = polys.stripped([substituted(c, assignment) for c in self._content.coefficients])
        return as_polynomial(poly, self._content.variable, reader.names.without(assignment))

    def to_sympy(self) -> sympy.Expr:
        """Return a SymPy expression, in the caller's own symbols."""
        import sympy

        from ..writing._sympy import symbol_for

        x = symbol_for(self._content.variable, self._names.symbols)
        return sympy.Add(*(c.to_sympy() * x**k for k, c in enumerate(reversed(self.coeffs))))

    _sympy_ = to_sympy

    def to_latex(self) -> str:
        """Return LaTeX."""
        return Latex().polynomial(self._content.coefficients, self._content.variable)

    def __str__(self) -> str:
        return Text().polynomial(self._content.coefficients, self._content.variable)

    def __repr__(self) -> str:
        return Text(glance=True).polynomial(self._content.coefficients, self._content.variable)

    def _repr_latex_(self) -> str:
        return (
            f"${Latex(glance=True).polynomial(self._content.coefficients, self._content.variable)}$"
        )

    def __eq__(self, other: object) -> bool:
        return self.coeffs == other.coeffs if isinstance(other, Polynomial) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.coeffs)


def as_polynomial(poly: Sequence[Element], variable: str, names: Names) -> Polynomial:
    """Return coefficients, from low to high and with no leading zero, as a public value."""
    return wrap(Polynomial, Univariate(tuple(poly), variable), names)


def coefficients_of(q: Polynomial) -> tuple[Element, ...]:
    """Return the coefficients from low to high."""
    return content(q).coefficients


def with_roots(values: Sequence[Element], variable: str = "s") -> list[Element]:
    """Return the monic polynomial with these roots."""
    require(len(values), MAX_DEGREE, "the degree")
    if variable in parameters_of(values):
        raise InputError(f"a root holds the variable {variable}; name another with var=")
    x, left = parameter(variable), list(values)
    keys = [value.key() for value in left]
    factors = []
    # A complete set of conjugates goes in as its polynomial, and never as a splitting field.
    for roots in {g.root_set: None for value in values if (g := bare_root(value)) is not None}:
        members = [root.key() for root in roots.roots()]
        while set(members) <= set(keys):
            for member in members:
                del left[keys.index(member)], keys[keys.index(member)]
            factors.append(polys.in_variable(roots.coefficients, Parameter(variable)))
    left.sort(key=lambda value: [g.key for g in value.generators()])
    whole = guarded.product([*factors, *(x - value for value in left)])
    return polys.coefficients_in(whole, Parameter(variable))


def from_roots(
    roots: ListLike, *, var: NameLike | None = None, params: NamesLike | None = None
) -> Polynomial:
    """Return the monic polynomial (s - r1)(s - r2)... with the given roots.

    Parameters
    ----------
    roots : list or str
        Numbers or expressions; a bare ``I``, ``i`` or ``j`` is the imaginary unit.
    var, params : optional
        The variable (``s`` by default), and the order of the parameters.

    Examples
    --------
    >>> hx.from_roots([-1, "-1+2j", "-1-2j"])
    s^3 + 3*s^2 + 7*s + 5
    """
    reader = Reader(var, params)
    with reading("roots"):
        poly = with_roots(reader.numbers(roots), reader.variable)
    return as_polynomial(poly, reader.variable, reader.names)


def roots(q: PolynomialLike, *, var: NameLike | None = None) -> tuple[Exact, ...]:
    """Return the exact roots of a polynomial without parameters, repeated by multiplicity.

    The order is: zero; real roots by falling modulus, + before -; the others by falling modulus,
    then rising real part, upper before lower. The cost is one factorization and one isolation.

    Examples
    --------
    >>> x = hx.roots("u^3 - 2")[0]
    >>> x, x**3
    (1.259921050..., 2)
    """
    reader = Reader(var)
    poly = reader.polynomial(q)
    require_numbers(parameters_of(poly), "roots", "Polynomial.subs")
    return tuple(as_exact(root) for root, count in _roots.roots(poly) for _ in range(count))
