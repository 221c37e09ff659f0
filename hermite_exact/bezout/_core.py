"""A matrix behind the public type: what defines it, its entries on demand, and its check."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from flint import acb_mat

from .._lazy import lazy
from .._limits import MAX_MATRIX_BITS, MAX_MATRIX_TERMS, MAX_PRODUCTS, SMALLER, require
from ..arithmetic._element import ONE, ZERO, Element, parameters_of, variable
from ..arithmetic._ring import Generator, Parameter, Placeholder
from ..arithmetic._root_sets import Root
from . import _check as check
from . import _enclosures as enclosures
from ._form import Form
from ._power import PowerEntries
from .bases._nodes import Basis
from .bases._residues import LagrangeEntries

FALLBACK_DIGITS = 30


@dataclass(frozen=True, eq=False)
class Recipe:
    """All that defines a matrix. ``basis`` is None for the power basis."""

    form: Form
    basis: Basis | None = None
    target: Form | None = None
    scaling: tuple[Element, ...] | None = None
    digits: int | None = None
    checked: bool = True

    def values(self) -> list[Element]:
        """Return the coefficients, the finite nodes and the scale factors."""
        nodes = self.basis.points.values if self.basis else []
        finite = [node for node in nodes if node is not None]
        return [*self.form.a, *self.form.b, *finite, *(self.scaling or ())]

    def mapped(self, change: Callable[[Element], Element]) -> Recipe:
        """Return the recipe with every coefficient, node and scale factor changed."""
        return replace(
            self,
            form=self.form.mapped(change),
            basis=self.basis and self.basis.mapped(change),
            scaling=self.scaling and tuple(map(change, self.scaling)),
        )


def _monomials(form: Form) -> int:
    """Count the distinct monomials in the parameters, over all coefficients."""
    by = [Parameter(name) for name in parameters_of(form.a + form.b)]
    if not by:
        return 1
    found = set()
    for c in form.a + form.b:
        places = [c.ring.index.get(g) for g in by]
        found |= {tuple(0 if i is None else e[i] for i in places) for e in c.num.monoms()}
    return len(found)


def _abbreviated(form: Form) -> tuple[Form, dict[Generator, Element]]:
    """Replace each coefficient that has parameters by an indeterminate."""
    meanings: dict[Generator, Element] = {}

    def abbreviate(c: Element) -> Element:
        if c.is_constant():
            return c
        stand_in = Placeholder(f"c{len(meanings)}")
        meanings[stand_in] = c
        return variable(stand_in)

    return form.mapped(abbreviate), meanings


def scaled_entry(entry: Element, left: Element, right: Element) -> Element:
    """Return S_ii H_ij S_jj."""
    if entry.num.is_zero():
        return entry
    value = entry * (left * right)
    if left is right and len(value.den) > 1 and value.is_constant():  # 1 or -1 in disguise?
        return next((unit for unit in (ONE, -ONE) if value.equals(unit)), value)
    return value


class Unscaled:
    """The entries of H^P or H^L, checked when the object is made.

    Where the coefficients have more monomials than there are coefficients, as in a plant with many
    gains, the matrix is built and checked with an indeterminate for each coefficient. An entry is
    then expanded, as the image of that identity, only when it is asked for.
    """

    def __init__(self, recipe: Recipe) -> None:
        self.recipe = recipe
        self.size = n = recipe.form.size
        self._form = recipe.form
        self._meanings: dict[Generator, Element] = {}
        longest = max(len(c.num) for c in recipe.form.a + recipe.form.b)
        self._monomials = longest if longest > 20_000 else _monomials(recipe.form)
        if self._monomials > n + 1:
            self._form, self._meanings = _abbreviated(recipe.form)
        self.abbreviated = bool(self._meanings)
        self._require_affordable()
        self._known: dict[tuple[int, int], Element] = {}
        self._balls: dict[int, acb_mat] = {}
        self.precision: int | None = None
        self.fallback = self._needs_fallback()
        self._lagrange = LagrangeEntries(self._form, recipe.basis) if recipe.basis else None
        self._source = self._lagrange or self._power
        if recipe.checked:
            self._check()

    def _require_affordable(self) -> None:
        n, coefficients = self.size, self._form.a + self._form.b
        products = (
            n
            if self._meanings
            else min(self._monomials**2, n * max(len(c.num) for c in coefficients) ** 2)
        )
        require(n * n * products // 4, MAX_MATRIX_TERMS, "the number of terms in H^P", SMALLER)
        bits = max(c.bits() for c in coefficients) + 64
        if self.recipe.basis is not None:
            bits += n * max(
                (x.bits() for x in self.recipe.basis.points.values if x is not None), default=0
            )
        require(n * n * bits, MAX_MATRIX_BITS, "the size of the matrix in bits")

    def _needs_fallback(self) -> bool:
        recipe = self.recipe
        nodes = [x for x in recipe.basis.points.values if x is not None] if recipe.basis else []
        computed = recipe.target is not None
        transcendental = any(
            not g.algebraic and (computed or isinstance(g, Root))
            for x in nodes
            for g in x.generators()
        )
        return (transcendental or recipe.digits is not None) and not parameters_of(recipe.values())

    @lazy
    def _power(self) -> PowerEntries:
        return PowerEntries(self._form)

    def _check(self) -> None:
        if self.fallback:
            # In the power basis the formulas run at an n-fold node 0, where V is the identity.
            basis = self.recipe.basis or Basis([ZERO] * self.size)
            self.precision = enclosures.check_enclosures(
                lambda bits: enclosures.formula_balls(self._form, basis, bits),
                lambda bits: enclosures.congruence_balls(self._power_balls(bits), basis, bits),
                self.recipe.digits or FALLBACK_DIGITS,
                max(value.bits() for value in self.recipe.values()),
            )
        elif self._lagrange is None:
            check.check_power(self._power)
        else:
            check.check_lagrange(self._lagrange, self._power)

    def _power_balls(self, precision: int) -> acb_mat:
        return enclosures.entry_balls(self._power.entry, self.size, precision)

    def balls(self, precision: int) -> acb_mat:
        """Enclose a matrix without parameters, at O(n^2) operations whatever the nodes."""
        if precision not in self._balls:
            basis = self.recipe.basis
            self._balls[precision] = (
                self._power_balls(precision)
                if basis is None
                else enclosures.formula_balls(self._form, basis, precision)
            )
        return self._balls[precision]

    def residue(self, i: int, j: int) -> Element:
        """Return an entry before its nodes and long coefficients are put in."""
        return self._power.entry(i, j) if self._lagrange is None else self._lagrange.residue(i, j)

    def _products(self, value: Element) -> int:
        """Count the term-by-term products that expanding an abbreviated value takes."""
        index = value.ring.index
        lengths = [(index[g], len(c.num)) for g, c in self._meanings.items() if g in index]
        return sum(
            math.prod(t ** int(e[k]) for k, t in lengths if e[k]) for e in value.num.monoms()
        )

    def _expanded_terms(self, residue: Element) -> int:
        if not self._meanings:
            return len(residue.num)
        degrees = zip(residue.ring.generators, residue.num.degrees(), strict=True)
        shapes = math.prod(int(d) + 1 for g, d in degrees if d > 0 and g not in self._meanings)
        return min(self._products(residue), shapes * math.comb(self._monomials + 1, 2))

    def term_counts(self, indices: Sequence[int]) -> Iterator[int]:
        """Estimate the number of terms of each entry in these rows and columns."""
        counts: dict[int, tuple[Element, int]] = {}  # many entries share a residue
        for i in indices:
            for j in indices:
                residue = self.residue(i, j)
                if id(residue) not in counts:
                    counts[id(residue)] = residue, self._expanded_terms(residue)
                yield counts[id(residue)][1]

    def is_longer_than(self, terms: int, indices: Sequence[int]) -> bool:
        """Say whether these rows and columns have more terms than that; it stops early."""
        return any(total > terms for total in accumulate(self.term_counts(indices)))

    def entry(self, i: int, j: int) -> Element:
        """Return an exact entry."""
        if self._lagrange is None:
            if not self._meanings:
                return self._power.entry(i, j)
            if not self._form.discrete:
                i, j = sorted((i, j))
        if (i, j) not in self._known:
            value = self._source.entry(i, j)
            if self._meanings:
                what = "the number of products in expanding this entry"
                require(self._products(value), MAX_PRODUCTS, what, SMALLER)
                value = value.substitute(self._meanings)
            bits = self.precision
            if bits is not None and not value.ball(bits).overlaps(self.balls(bits)[i, j]):
                raise check.fail("H = V* H^P V", f" at entry ({i}, {j})")
            self._known[i, j] = value
        return self._known[i, j]


class Core:
    """The entries of S H S, or of H where the recipe has no scaling."""

    def __init__(self, recipe: Recipe, unscaled: Unscaled | None = None) -> None:
        self.recipe = recipe
        self.unscaled = unscaled or Unscaled(recipe)
        self.size = self.unscaled.size
        self._known: dict[tuple[int, int], Element] = {}
        self._balls: dict[int, acb_mat] = {}

    def entry(self, i: int, j: int) -> Element:
        """Return an exact entry. A scaled one is checked against S V* H^P V S as it is made."""
        s = self.recipe.scaling
        if s is None:
            return self.unscaled.entry(i, j)
        if (i, j) not in self._known:
            plain = self.unscaled.entry(i, j)  # checked to be the entry of V* H^P V
            value = scaled_entry(plain, s[i], s[j])
            if self.recipe.checked and not _is_product(value, s[i], plain, s[j]):
                raise check.fail("H = S V* H^P V S", f" at entry ({i}, {j})")
            self._known[i, j] = value
        return self._known[i, j]

    def balls(self, precision: int) -> acb_mat:
        """Enclose a matrix without parameters."""
        balls = self.unscaled.balls(precision)
        if self.recipe.scaling is None:
            return balls
        if precision not in self._balls:
            self._balls[precision] = enclosures.scaled_balls(balls, self.recipe.scaling, precision)
        return self._balls[precision]

    @lazy
    def is_numeric(self) -> bool:
        """Whether no parameter occurs."""
        return not parameters_of(self.recipe.values())

    @lazy
    def is_plain(self) -> bool:
        """Whether exact entries are at least as cheap to round as enclosures of the formulas."""
        recipe = self.recipe
        return recipe.basis is None or all(x.as_rational() is not None for x in recipe.values())

    def require_expandable(self) -> None:
        """Refuse to expand every entry if that is past the limit."""
        what = "the number of terms of the expanded matrix"
        require(sum(self.unscaled.term_counts(range(self.size))), MAX_MATRIX_TERMS, what, SMALLER)


def _is_product(value: Element, left: Element, middle: Element, right: Element) -> bool:
    """Decide value = left middle right, with value's denominator multiplied out."""
    if middle.num.is_zero():
        return value.is_zero()
    return value.numerator().equals(middle * (left * (right * value.denominator())))
