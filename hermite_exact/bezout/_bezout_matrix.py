"""The public Bézout matrix."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, Self

from flint import acb_mat, fmpq

from .._errors import InputError, reading
from .._format import Json
from .._limits import valid_digits
from ..arithmetic._element import ONE, ZERO, Element, parameters_of
from ..arithmetic._guarded import substituted
from ..arithmetic._rounding import Grid
from ..reading._doubts import binary_reading, doubt_floats
from ..reading._json import Decoder
from ..reading._names import Names, require_numbers
from ..reading._reader import Reader
from ..values._exact import Exact
from ..values._matrix import Exponents, Matrix
from ..values._polynomial import Polynomial
from ..writing._floats import Pair, to_mpmath
from ..writing._json import Encoder
from ..writing._printing import Text
from . import _invariants as invariants
from . import _report as report
from . import _scaling as scaling
from ._core import Core, Recipe
from ._invariants import Inertia
from ._recipe_json import decode_recipe, encode_recipe
from ._report import Check
from ._terms import congruent_terms
from .bases._nodes import Basis


class BezoutMatrix(Matrix):
    """A Bézoutian or a Hermite matrix, in the power basis or a Lagrange basis, perhaps scaled.

    `bezoutian` and `hermite` make one. It is a `Matrix` that knows its nodes and its check.
    """

    __slots__ = ("_core", "_kind")
    _core: Core
    _kind: str

    def __init__(self) -> None:
        raise TypeError("use hermite() or bezoutian() to make a BezoutMatrix")

    def _hold(self, core: Core, kind: str, names: Names) -> None:
        present = parameters_of(core.recipe.values())
        self._set(_core=core, _kind=kind, _names=names, _present=present, _shape=(core.size,) * 2)

    @classmethod
    def _of(cls, core: Core, kind: str, names: Names) -> Self:
        self = object.__new__(cls)
        self._hold(core, kind, names)
        return self

    def __getstate__(self) -> tuple[Any, ...]:
        encode = Encoder()
        return encode.table, self._description(encode), self._names.order, dict(self._names.symbols)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        table, fields, order, symbols = state
        self._hold(
            Core(decode_recipe(fields, Decoder(table))), fields["kind"], Names(order, symbols)
        )

    def _entry(self, i: int, j: int) -> Element:
        return self._core.entry(i, j)

    def _cell(self, i: int, j: int, write: Text) -> str:
        return report.cell(self._core, i, j, write)

    def _enclosure(self) -> Callable[[int], acb_mat] | None:
        return None if self._core.is_plain else self._core.balls

    def _require_expandable(self) -> None:
        self._core.require_expandable()

    def _rounded_terms(self, grid: Grid) -> dict[Exponents, list[list[Pair]]]:
        recipe = self._core.recipe
        nodes = recipe.basis.nodes if recipe.basis else ()
        if not nodes or parameters_of([*nodes, *(recipe.scaling or ())]):
            return super()._rounded_terms(grid)
        names = Names(self.params, self._names.symbols)
        power = self._of(Core(Recipe(recipe.form, checked=recipe.checked)), self._kind, names)
        return congruent_terms(self._core, power._terms(), self.params, grid)

    def _description(self, encode: Encoder) -> Json:
        return {
            "kind": self._kind,
            **encode_recipe(self._core.recipe, encode),
            "check": self.check.method,
        }

    def _digits(self, digits: int | None) -> int | None:
        return self._core.recipe.digits if digits is None else valid_digits(digits)

    def _text(self, write: Text) -> str:
        return report.as_text(self._core, self._kind, self.params, write)

    def _repr_latex_(self) -> str:
        return report.as_display(self._core, self._kind)

    @property
    def basis(self) -> str:
        """``"power"`` or ``"lagrange"``."""
        return "power" if self._core.recipe.basis is None else "lagrange"

    @property
    def nodes(self) -> tuple[Exact | float, ...] | None:
        """The nodes, with ``math.inf`` for the node at infinity; None in the power basis."""
        basis = self._core.recipe.basis
        if basis is None:
            return None
        return tuple(math.inf if x is None else Exact._of(x, self._names) for x in basis.nodes)

    @property
    def target(self) -> Polynomial | None:
        """The polynomial that gave the nodes, if one did; `roots` gives its roots."""
        target = self._core.recipe.target
        if target is None:
            return None
        return Polynomial._of(target.polynomial(), "z" if target.discrete else "s", Names())

    @property
    def check(self) -> Check:
        """How the matrix was cross-checked, and whether the fallback was used."""
        return report.check_of(self._core)

    @property
    def scaling(self) -> Matrix | None:
        """The diagonal matrix S of a scaled matrix S H S; None if the matrix is not scaled."""
        factors = self._core.recipe.scaling
        if factors is None:
            return None
        count = range(len(factors))
        return self._of_rows(
            [[factors[i] if i == j else ZERO for j in count] for i in count], self._names
        )

    def vandermonde(self) -> Matrix:
        """Return the V of H^L = V* H^P V; the identity in the power basis.

        Repeat r of a node x is the column (1/r!) d^r/dx^r (1, x, ..., x^(n-1)). Repeat r of the
        node at infinity is the unit vector of u^(n-1-r).

        Examples
        --------
        >>> hx.hermite([1, 6, 11, 6], nodes=[2, 2, "inf"]).vandermonde()
        [ 1  0  0 ]
        [ 2  1  0 ]
        [ 4  4  1 ]
        """
        n = self.shape[0]
        basis = self._core.recipe.basis or Basis([ZERO] * n)
        columns = []
        for node, r in zip(basis.nodes, basis.orders, strict=True):
            column, power = [ZERO] * n, ONE
            if node is None:
                column[n - 1 - r] = ONE
            else:
                for k in range(r, n):
                    column[k], power = power * math.comb(k, r), power * node
            columns.append(column)
        return self._of_rows(list(zip(*columns, strict=True)), self._names)

    def _at(self, reader: Reader, values: Any, recipe: Recipe) -> tuple[Recipe, Names]:
        assignment = reader.assignment(values, self.params)
        return recipe.mapped(lambda x: substituted(x, assignment)), reader.names.without(assignment)

    def subs(self, values: Any) -> BezoutMatrix:
        """Return the matrix at some values of its parameters, checked like the original.

        The coefficients are substituted first, so nothing symbolic is expanded. The size stays
        the same if the degree drops, and nodes that become equal do not turn into derivatives:
        the result is the entrywise substitution.

        Parameters
        ----------
        values : mapping or list
            Real values or expressions by name or symbol, or one value for each of `params`.

        Examples
        --------
        >>> hx.hermite("s^2 + k1 s + 1").subs({"k1": "0.5"})[0, 0]
        1/2
        """
        with reading("values"):
            recipe, names = self._at(Reader(names=self._names), values, self._core.recipe)
            if any(factor.is_zero() for factor in recipe.scaling or ()):
                raise InputError("a scale factor vanishes at these parameter values")
        return BezoutMatrix._of(Core(recipe), self._kind, names)

    def scaled(self, rho: Any = None, at: Any = None) -> BezoutMatrix:
        """Return S H S with the paper's scaling for this basis; S is exact, and is `scaling`.

        In the power basis S = diag(rho^(n-1), ..., 1). In a Lagrange basis S_ii = |h_i|^(-1/2),
        or 1 where h_i = 0, for the entry h_i of the target's matrix that pairs repeat r of a node's
        m repeats with repeat m-1-r of its conjugate, or else the diagonal one. With no target the
        matrix itself serves. Scaling a scaled matrix starts again from the unscaled one.

        Parameters
        ----------
        rho : positive number, optional
            For the power basis; by default the exact ``|q_n/q_0|^(1/n)``.
        at : mapping or list, optional
            The parameter values at which to find S, where there is no target and no rho.

        Examples
        --------
        >>> hx.hermite([1, 6, 11, 6], target="self").scaled().diagonal()
        (1, 1, 1)
        """
        core, reader = self._core, Reader(names=self._names)
        recipe = replace(core.recipe, scaling=None)
        if rho is not None and recipe.basis is not None:
            raise InputError(
                "rho: only the power basis is scaled by frequency; this matrix has nodes"
            )
        if at is not None and (rho is not None or recipe.target is not None):
            raise InputError(
                f"at: conflicts with {'the target' if rho is None else 'rho'}, which fixes S"
            )
        if rho is not None:
            with reading("rho"):
                value = reader.real(rho)
                if value.is_zero() or (value.is_constant() and value.sign() < 0):
                    raise InputError("needs a positive number")
            factors = scaling.frequency_factors(value, core.size)
            return self._of(scaling.scaled(core, factors), self._kind, reader.names)
        reference = None
        if at is not None:
            with reading("at"):
                reference, _ = self._at(reader, at, recipe)
        if recipe.target is None:
            require_numbers(parameters_of((reference or recipe).values()), "scaled", "at=")
        return self._of(scaling.by_default(core, reference), self._kind, self._names)

    def det(self) -> Exact:
        """Return the determinant, det(S)^2 |det V|^2 det H^P, at the cost of one resultant.

        Examples
        --------
        >>> hx.hermite("s^2 + a s + b").det()
        a^2*b
        """
        return Exact._of(invariants.determinant(self._core).trimmed(), self._names)

    def inertia(self) -> Inertia:
        """Return the numbers of (positive, zero, negative) eigenvalues, exactly, in O(n^2) steps.

        Examples
        --------
        >>> hx.hermite("(s + 1)(s - 2)(s^2 + 1)").inertia()
        Inertia(positive=1, zero=2, negative=1)
        """
        require_numbers(self._present, "inertia", "subs, or stability_conditions")
        found, form = invariants.inertia(self._core), self._core.recipe.form
        change = binary_reading(self._names) if form.is_hermitian else None
        if change is not None:
            other = invariants.form_inertia(form.mapped(change))
            if other != invariants.form_inertia(form):
                doubt_floats(found, other)
        return found

    def cond(self, digits: int = 15) -> Any:
        """Return the Frobenius condition number as an mpmath number; inf if H is singular.

        Examples
        --------
        >>> print(hx.hermite(hx.examples.AC4_OPEN_LOOP).cond())
        1158.15...
        """
        import mpmath

        require_numbers(self._present, "cond")
        value = invariants.condition(self._core, valid_digits(digits))
        return mpmath.inf if value is None else to_mpmath((value, fmpq(0)))
