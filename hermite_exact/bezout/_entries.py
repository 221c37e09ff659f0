"""The entries of an unscaled matrix, on demand, and when and how they are checked."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate

from flint import acb_mat

from .._limits import MAX_MATRIX_BITS, MAX_MATRIX_TERMS, MAX_PRODUCTS, SMALLER, require
from ..arithmetic._balls import START
from ..arithmetic._deferred import Kept
from ..arithmetic._element import Element, parameters_of, variable
from ..arithmetic._ring import Generator, Placeholder
from ..linalg._layers import Layers, Rows
from ..linalg._spectrum import entry_balls
from ._check import fail
from ._enclosures import check_enclosures, congruence_balls
from ._form import Form
from ._power_entries import PowerEntries
from ._recipe import Recipe

FALLBACK_DIGITS = 30


def _monomials(form: Form) -> int:
    """Count the distinct monomials in the parameters, over all coefficients."""
    by = list({g for c in form.a + form.b if c.ring.generators for g in c.indeterminates()})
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


class CheckedEntries:
    """The entries of a form in a basis, checked when the object is made.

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
        self.monomials = longest if longest > 20_000 else _monomials(recipe.form)
        if self.monomials > n + 1:
            self._form, self._meanings = _abbreviated(recipe.form)
        self.abbreviated = bool(self._meanings)
        self._require_affordable()
        self._known = Kept(self._expanded)
        self._balls: dict[int, acb_mat] = {}
        self.least_precision = 1 << (START + 3 * n // 2).bit_length()  # Horner loses a bit a step
        self.precision: int | None = None
        wanted = recipe.digits is not None or recipe.basis.needs_enclosures()
        self.fallback = wanted and not parameters_of(recipe.values())
        self._source = recipe.basis.entries(self._form)
        if recipe.checked:
            self._check()

    def _require_affordable(self) -> None:
        n, coefficients = self.size, self._form.a + self._form.b
        products = (
            n
            if self._meanings
            else min(self.monomials**2, n * max(len(c.num) for c in coefficients) ** 2)
        )
        require(n * n * products // 4, MAX_MATRIX_TERMS, "the number of terms in H^P", SMALLER)
        bits = max(c.bits() for c in coefficients) + 64
        bits += n * max((x.bits() for x in self.recipe.basis.values()), default=0)
        require(n * n * bits, MAX_MATRIX_BITS, "the size of the matrix in bits")

    def _check(self) -> None:
        if not self.fallback:
            self._source.check()
            return
        power, basis = PowerEntries(self._form), self.recipe.basis

        def congruent(bits: int) -> acb_mat:
            middle = entry_balls(power.rows(), bits)
            return congruence_balls(middle, basis.vandermonde_balls(bits), bits)

        size = max(value.bits() for value in self.recipe.values())
        digits = self.recipe.digits or FALLBACK_DIGITS
        self.precision = check_enclosures(self.balls, congruent, digits, size)

    def _table(self, entry: Callable[[int, int], Element]) -> Rows:
        return [[entry(i, j) for j in range(self.size)] for i in range(self.size)]

    def balls(self, precision: int) -> acb_mat:
        """Enclose a matrix without parameters, at O(n^2) operations whatever the basis."""
        precision = max(precision, self.least_precision)
        if precision not in self._balls:
            basis = self.recipe.basis
            self._balls[precision] = (
                entry_balls(self._table(self.entry), precision)
                if basis.is_plain(self._form) and not self.fallback
                else basis.enclosed(self._form, precision)
            )
        return self._balls[precision]

    def layers(self) -> Layers | None:
        """Return all entries, if they are at hand as whole matrices over Q."""
        return None if self._meanings or self.fallback else self._source.layers()

    def doubles(self) -> list[float] | None:
        """Round a rational H^P."""
        source = self._source
        return source.doubles() if isinstance(source, PowerEntries) and not self.fallback else None

    def residue(self, i: int, j: int) -> Element:
        """Return an entry before its nodes and long coefficients are put in."""
        return self._source.residue(i, j)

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
        return min(self._products(residue), shapes * math.comb(self.monomials + 1, 2))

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
        if self._source.symmetric:
            if not (self._meanings or self.fallback):  # nothing to add, and so nothing to keep
                return self._source.entry(i, j)
            i, j = sorted((i, j))
        return self._known[i, j]

    def _expanded(self, i: int, j: int) -> Element:
        value = self._source.entry(i, j)
        if self._meanings:
            what = "the number of products in expanding this entry"
            require(self._products(value), MAX_PRODUCTS, what, SMALLER)
            value = value.substitute(self._meanings)
        bits = self.precision
        if bits is not None and not value.ball(bits).overlaps(self.balls(bits)[i, j]):
            raise fail("H = V* H^P V", f" at entry ({i}, {j})")
        return value
