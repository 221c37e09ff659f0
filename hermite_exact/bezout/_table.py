"""The content of a `BezoutMatrix`: the entries of S H S, on demand."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache
from typing import Any, cast

from flint import acb_mat

from .._format import Json
from .._lazy import lazy
from .._limits import MAX_MATRIX_TERMS, ONE_BY_ONE, SMALLER, require
from .._text import printable
from ..arithmetic._balls import working
from ..arithmetic._deferred import Deferred, Kept
from ..arithmetic._element import ONE, Element, is_polynomial, parameters_of
from ..arithmetic._rounding import Grid
from ..linalg import _solving as solving
from ..linalg._layers import Layers, Rows
from ..linalg._products import conjugate_transpose, matrix_product, matrix_times, transpose
from ..linalg._spectrum import Inertia, hermitian_inertia
from ..values._table import LONGEST_EXPANDED, DeferredTable, Exponents, Products, Table
from ..writing import _layout as layout
from ..writing._floats import Pair
from ..writing._json import Encoder
from ..writing._printing import Latex, Text, latex_text
from . import _invariants as theorems
from ._check import fail
from ._enclosures import scaled_balls
from ._entries import FALLBACK_DIGITS, CheckedEntries
from ._invariants import (
    bezout_determinant,
    form_inertia,
    form_rank,
    power_determinant,
    power_inverse,
)
from ._products import node_products
from ._recipe import Recipe
from ._report import Check, basis_lines, title
from ._scaling import Scaling
from ._terms import congruent_terms
from .bases._at_once import formula_expressions
from .bases._basis import congruence
from .bases._power import PowerBasis

_GLANCE_TERMS = 30_000  # a display expands no more terms than this
_FEW_MONOMIALS = 40  # in q; their products are the terms of H
_ON_REQUEST = "(entries are expanded on request: H[i, j])"


def scaled_entry(entry: Element, left: Element, right: Element) -> Element:
    """Return S_ii H_ij S_jj."""
    if entry.num.is_zero():
        return entry
    value = entry * (left * right)
    if left is right and len(value.den) > 1 and value.is_constant():  # 1 or -1 in disguise?
        return next((unit for unit in (ONE, -ONE) if value.equals(unit)), value)
    return value


def _is_product(value: Element, left: Element, middle: Element, right: Element) -> bool:
    """Decide value = left middle right, with value's denominator multiplied out."""
    if middle.num.is_zero():
        return value.is_zero()
    return value.numerator().equals(middle * (left * (right * value.denominator())))


class BezoutTable(Table):
    """The entries of S H S, or of H where the recipe has no scaling."""

    def __init__(self, recipe: Recipe, unscaled: CheckedEntries | None = None) -> None:
        self.recipe = recipe
        self.unscaled = unscaled or CheckedEntries(recipe)
        self.size = recipe.form.size
        self.shape, self.digits = (self.size, self.size), recipe.digits
        self._known = Kept(self._scaled_entry)
        self._balls: dict[int, acb_mat] = {}

    @lazy
    def present(self) -> set[str]:
        return parameters_of(self.recipe.values())

    @property
    def check(self) -> Check:
        """The record of the check."""
        recipe, scaled = self.recipe, self.recipe.scaling is not None
        if self.unscaled.fallback:
            digits = recipe.digits or FALLBACK_DIGITS
            return Check("enclosure" if recipe.checked else "skipped", congruence(scaled), digits)
        identity = recipe.basis.identity(recipe.form, scaled)
        return Check("exact" if recipe.checked else "skipped", identity)

    def entry(self, i: int, j: int) -> Element:
        """Return an exact entry. A scaled one is checked against S V* H^P V S as it is made."""
        return self.unscaled.entry(i, j) if self.recipe.scaling is None else self._known[i, j]

    def _scaled_entry(self, i: int, j: int) -> Element:
        s = self.recipe.scaling or ()
        plain = self.unscaled.entry(i, j)  # checked to be the entry of V* H^P V
        value = scaled_entry(plain, s[i], s[j])
        if self.recipe.checked and not _is_product(value, s[i], plain, s[j]):
            raise fail("H = S V* H^P V S", f" at entry ({i}, {j})")
        return value

    def layers(self) -> Layers | None:
        return self.unscaled.layers() if self.recipe.scaling is None else None

    def rows(self) -> Rows:
        if (layers := self.layers()) is not None:
            return layers
        self.require_expandable()
        return [[self.entry(i, j) for j in range(self.size)] for i in range(self.size)]

    def require_expandable(self) -> None:
        advice = SMALLER if self.present else ONE_BY_ONE
        require(self._terms, MAX_MATRIX_TERMS, "the number of terms of the expanded matrix", advice)

    @lazy
    def _terms(self) -> int:
        whole = self.unscaled.layers() is not None
        return self.size**2 if whole else sum(self.unscaled.term_counts(range(self.size)))

    def is_long(self) -> bool:
        return not self.present and self._terms > max(
            LONGEST_EXPANDED * self.size**2, _GLANCE_TERMS
        )

    def length(self, i: int, j: int) -> int:
        """A pairing entry counts as short: scaled, it may be 1 or -1 by design."""
        terms = len(self.unscaled.residue(i, j).num)
        paired = j == self.recipe.basis.paired(i, self.recipe.form.discrete)
        return min(terms, 1) if paired else terms

    def scaled(self, factors: Scaling) -> BezoutTable:
        """Return S H S. Pairing entries are made now, so that a failing check shows at once.

        Of long ones the first has to do. Any other entry is checked when it is made.
        """
        recipe = replace(self.recipe, scaling=factors)
        result = BezoutTable(recipe, self.unscaled)
        for i in range(self.size) if recipe.checked and not self.unscaled.abbreviated else ():
            j = recipe.basis.paired(i, recipe.form.discrete)
            if i == 0 or len(self.unscaled.residue(i, j).num) <= LONGEST_EXPANDED // 2:
                result.entry(i, j)
        return result

    def scaled_by_default(self, at: Recipe | None = None) -> BezoutTable:
        """Scale by the target, else by the recipe ``at``, else by the matrix itself."""
        recipe, target = self.recipe, self.recipe.basis.target
        if target is not None and target is not recipe.form:
            at = replace(recipe, form=target, scaling=None)
        reference = self.unscaled if at is None else CheckedEntries(at)

        def entry(i: int, j: int) -> Element:
            """The terms of a long number cancel heavily, and the formulas do not."""
            value = reference.entry(i, j)
            if len(value.num) <= LONGEST_EXPANDED // 2:
                return value
            return Deferred(lambda: value, lambda bits: reference.balls(bits)[i, j])

        return self.scaled(recipe.basis.default_scaling(reference.recipe.form, entry))

    # Linear algebra. H = T* H^P T for T = V S, so what is known of H^P carries over.

    @lazy
    def _power(self) -> Rows:
        return BezoutTable(self.recipe.in_powers()).rows()

    @lazy
    def _inverse_change(self) -> list[tuple[list[Element], Element]]:
        """The rows of T^-1, each as entries and their divisor."""
        factors = self.recipe.scaling or (ONE,) * self.size
        rows = self.recipe.basis.inverse_vandermonde()
        pairs = [(row, d * s) for (row, d), s in zip(rows, factors, strict=True)]
        if all(d.as_rational() is not None for _, d in pairs):
            return [([x / d for x in row], ONE) for row, d in pairs]
        return pairs

    def _back(self, columns: Rows) -> Rows:
        """Return T^-1 times a matrix."""
        rows, divisors = zip(*self._inverse_change, strict=True)
        found = matrix_product(rows, columns)
        if all(d is ONE for d in divisors):
            return found
        return [[x / d for x in row] for row, d in zip(found, divisors, strict=True)]

    @property
    def _is_structured(self) -> bool:
        """Whether H^P is the easier matrix. At its own nodes H itself is block diagonal."""
        basis = self.recipe.basis
        return basis.invertible and basis.target is not self.recipe.form

    def bits(self) -> int:
        return max(value.bits() for value in self.recipe.values())

    def assumes(self, operation: str) -> tuple[str, ...]:
        recipe, basis = self.recipe, self.recipe.basis
        scaled = recipe.scaling is not None
        change = (theorems.CONGRUENCE,) * (scaled or not isinstance(basis, PowerBasis))
        by_target = (theorems.COROLLARY,) * (scaled and basis.target is not None)
        solves = self._is_structured and not self._is_plain
        counts = (theorems.INERTIA, *(theorems.SCHUR_COHN,) * recipe.form.discrete)
        det, inv = (theorems.DETERMINANT, *change, *by_target), (theorems.HANKEL, *change)
        return {
            "det": det,
            "inv": inv * self._is_structured,
            "adjugate": (theorems.HANKEL, *det) * self._is_structured,
            "solve": change * solves,
            "nullspace": change * solves,
            "rank": (theorems.RANK, *change) * basis.invertible,
            "inertia": (*counts, *change) if recipe.form.is_hermitian and basis.invertible else (),
        }[operation]

    def is_hermitian(self) -> bool:
        return self.recipe.form.is_hermitian

    def determinant(self) -> Element:
        return bezout_determinant(self.recipe)

    def adjugate(self) -> Rows:
        if not self._is_structured or (value := self.determinant()).is_zero():
            return super().adjugate()
        return matrix_times(self.inverse().rows(), value)

    def is_singular(self) -> bool:
        return not self.recipe.basis.invertible or power_determinant(self.recipe.form).is_zero()

    def rank(self) -> int:
        return form_rank(self.recipe.form) if self.recipe.basis.invertible else super().rank()

    def nullspace(self) -> Rows:
        if self.rank() == self.size:
            return []
        if self._is_plain or not self._is_structured:
            return super().nullspace()
        return transpose(self._back(transpose(solving.nullspace(self._power))))

    def inverse(self) -> Table:
        if not self._is_structured:
            return super().inverse()
        hankel = power_inverse(self.recipe.form, self._power)
        if isinstance(self.recipe.basis, PowerBasis) and self.recipe.scaling is None:
            return Table(hankel)
        rows, divisors = zip(*self._inverse_change, strict=True)
        if self.present or Layers.of(rows) is not None:
            return Table(self._back(conjugate_transpose(self._back(conjugate_transpose(hankel)))))
        half = cache(lambda i: matrix_product([rows[i]], hankel))

        def entry(i: int, j: int) -> Element:
            ((value,),) = matrix_product(half(i), conjugate_transpose([rows[j]]))
            return value / cast(Element, divisors[i] * divisors[j].conjugate())

        def balls(precision: int) -> acb_mat:
            with working(precision):
                return self.balls(precision).inv(nonstop=True)

        return DeferredTable(self.size, entry, balls, max(len(row[0].num) for row in rows) ** 2)

    def solve(self, right: Rows) -> Rows:
        if self._is_plain or not self._is_structured:
            return super().solve(right)
        rows, divisors = zip(*self._inverse_change, strict=True)
        scaled = [[x / d.conjugate() for x in row] for row, d in zip(right, divisors, strict=True)]
        return self._back(
            solving.solve(self._power, matrix_product(conjugate_transpose(rows), scaled))
        )

    def inertia(self) -> Inertia:
        """By Sylvester's law it is that of H^P, wherever V is invertible."""
        form = self.recipe.form
        if form.is_hermitian and self.recipe.basis.invertible:
            return form_inertia(form)
        count = range(self.size)
        return hermitian_inertia([[self.unscaled.entry(i, j) for j in count] for i in count])

    # Numbers

    def balls(self, precision: int) -> acb_mat:
        """Enclose a matrix without parameters."""
        balls = self.unscaled.balls(precision)
        if self.recipe.scaling is None:
            return balls
        precision = max(precision, self.unscaled.least_precision)
        if precision not in self._balls:
            self._balls[precision] = scaled_balls(balls, self.recipe.scaling, precision)
        return self._balls[precision]

    @lazy
    def _is_plain(self) -> bool:
        basis = self.recipe.basis
        rational = all(s.as_rational() is not None for s in self.recipe.scaling or ())
        return basis.is_plain(self.recipe.form) and (rational or isinstance(basis, PowerBasis))

    def enclosure(self) -> Callable[[int], acb_mat] | None:
        return None if self._is_plain else self.balls

    def doubles(self) -> list[list[float]]:
        found = self.unscaled.doubles() if self.recipe.scaling is None else None
        return super().doubles() if found is None else [found]

    def rounded_terms(
        self, params: tuple[str, ...], grid: Grid
    ) -> dict[Exponents, list[list[Pair]]]:
        basis, scaling = self.recipe.basis, self.recipe.scaling or ()
        if isinstance(basis, PowerBasis) or parameters_of([*basis.values(), *scaling]):
            return super().rounded_terms(params, grid)
        power = BezoutTable(self.recipe.in_powers()).terms(params)
        return congruent_terms(self.recipe, self.entry, power, params, grid)

    def products(self, params: tuple[str, ...]) -> Products | None:
        recipe, form, nodes = self.recipe, self.recipe.form, self.recipe.basis.as_nodes()
        if (
            nodes is None
            or self.unscaled.monomials <= _FEW_MONOMIALS
            or parameters_of([*recipe.basis.values(), *(recipe.scaling or ())])
            or not all(map(is_polynomial, form.a + form.b))
        ):
            return None
        return node_products(recipe, nodes, params)

    # Writing

    def description(self, encode: Encoder) -> Json:
        return {**self.recipe.fields(encode), "check": self.check.method}

    def expressions(self, symbols: Mapping[str, Any]) -> list[list[Any]]:
        """A long number stays the quotient that the formulas give, in the values at its nodes."""
        nodes, form, count = self.recipe.basis.as_nodes(), self.recipe.form, range(self.size)
        if nodes is None or not self.is_long():
            return super().expressions(symbols)
        from ..writing._sympy import to_sympy

        write = cache(lambda x: to_sympy(x, symbols))
        found, s = formula_expressions(form, nodes, write), self.recipe.scaling

        def entry(i: int, j: int) -> Any:
            if self.length(i, j) <= LONGEST_EXPANDED:
                return to_sympy(self.entry(i, j), symbols)
            return found[i][j] if s is None else write(s[i]) * found[i][j] * write(s[j])

        return [[entry(i, j) for j in count] for i in count]

    def cell(self, i: int, j: int, write: Text) -> str:
        """A long number comes from enclosures."""
        if self.present or self._is_plain or self.length(i, j) <= LONGEST_EXPANDED:
            return write(self.entry(i, j))
        return write.enclosed(lambda bits: self.balls(bits)[i, j], lambda: self.entry(i, j))

    def _is_heavy(self) -> bool:
        """Say whether expanding the entries that a display shows could take noticeable time."""
        indices = [i for i in layout.shown(self.size, True) if i is not None]
        return bool(self.present) and self.unscaled.is_longer_than(_GLANCE_TERMS, indices)

    def text(self, write: Text, params: tuple[str, ...]) -> str:
        lines = [title(self.recipe)]
        if params:
            lines.append(f"parameters: {', '.join(map(printable, params))}")
        lines += map(": ".join, basis_lines(self.recipe, write))
        if self.recipe.scaling is not None and not write.glance:
            lines.append(f"scaling: diag({layout.listed(self.recipe.scaling, write)})")
        if write.glance and self._is_heavy():
            lines.append(_ON_REQUEST)
        else:
            lines.append(layout.text_matrix(self.cell, self.shape, write, "H"))
        return "\n".join([*lines, f"check: {self.check}", *layout.legend(write)])

    def display(self) -> str:
        write = Latex(glance=True)
        lines = [latex_text(title(self.recipe))]
        for what, text in basis_lines(self.recipe, write):
            lines += layout.wrapped(rf"\text{{{what}: }} {text}")
        heavy = self._is_heavy()
        lines.append(
            latex_text(_ON_REQUEST) if heavy else layout.fitted(self.cell, self.shape, write, "H")
        )
        note = "; numbers with ... are exact, and shown rounded" if write.rounded else ""
        lines.append(latex_text(f"check: {self.check.method}{note}"))
        return layout.latex_lines(lines)
