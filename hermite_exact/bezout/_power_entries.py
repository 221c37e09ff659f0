"""The Bézoutian in the power basis.

Comparing the coefficients of u^i in (u - v) B(u, v) = a(u) b(v) - a(v) b(u) gives each row from
the one below it: B_(i-1)(v) = v B_i(v) + a_i b(v) - b_i a(v). The matrix is symmetric, so only the
lower triangle is computed.
"""

from collections.abc import Callable, Sequence
from itertools import repeat
from typing import TypeVar

from flint import fmpq, fmpq_mat, fmpz, fmpz_mat, fmpz_poly

from .._lazy import lazy
from ..arithmetic import _polynomials as polys
from ..arithmetic._doubles import quotients
from ..arithmetic._element import ZERO, Element, assemble, rational
from ..arithmetic._ring import Placeholder, ring_of
from ..linalg._layers import Layers, Rows
from ._form import Form

Item = TypeVar("Item")
U, V = Placeholder("u"), Placeholder("v")


def integer_rows(a: list[fmpz], b: list[fmpz]) -> list[fmpz_poly]:
    """Return the lower triangle of Bez(a, b) over Z, each row as a polynomial."""
    low_a, low_b = fmpz_poly(a), fmpz_poly(b)
    row, rows = fmpz_poly(), []
    for i in range(len(a) - 1, 0, -1):
        if i % 16 == 0:  # copying less often costs a few entries past the diagonal
            low_a, low_b, row = low_a.truncate(i), low_b.truncate(i), row.truncate(i)
        row = row.left_shift(1) + (low_b * a[i] - low_a * b[i])
        rows.append(row)
    return rows[::-1]


def general_rows(a: Sequence[Element], b: Sequence[Element]) -> list[list[Element]]:
    """Return the lower triangle of Bez(a, b)."""
    has_a, has_b = ([not c.num.is_zero() for c in poly] for poly in (a, b))
    row, rows = [ZERO] * len(a), []
    for i in range(len(a) - 1, 0, -1):
        row = [ZERO, *row[: i - 1]]
        for j in range(i):
            if has_a[i] and has_b[j]:
                row[j] += a[i] * b[j]
            if has_b[i] and has_a[j]:
                row[j] -= b[i] * a[j]
        rows.append(row)
    return rows[::-1]


def _integer_blocks(a: list[fmpz], b: list[fmpz]) -> list[list[fmpz_poly]]:
    """Return one triangle, or for a checkerboard the triangles of its even and its odd rows.

    For a = u f(u^2) and b = g(u^2) these are Bez(w f(w), g(w)) and Bez(f, g), in w = u^2.
    """
    for odd, even, sign in ((a, b, 1), (b, a, -1)):
        if not any(odd[::2]) and not any(even[1::2]):
            f, g = [sign * c for c in odd[1::2]], even[::2]
            zero = [fmpz(0)]
            return [
                integer_rows(zero + f, g + zero * (len(f) + 1 - len(g))),
                integer_rows(f + zero * (len(g) - len(f)), g),
            ]
    return [integer_rows(a, b)]


class PowerEntries:
    """All entries of a form in the power basis, computed at once."""

    def __init__(self, form: Form) -> None:
        self.form = form
        self.size = form.size
        a, b = polys.as_rational(form.a), polys.as_rational(form.b)
        self._rows: list[list[Element]] = []
        self._blocks: list[list[fmpz_poly]] = []
        if a is None or b is None:
            self._rows = general_rows(form.a, form.b)
        else:
            top, bottom = a.numer(), b.numer()
            degrees = range(self.size + 1)
            self._blocks = _integer_blocks([top[k] for k in degrees], [bottom[k] for k in degrees])
            self._denominator = a.denom() * b.denom()

    def entry(self, i: int, j: int) -> Element:
        """Return the coefficient of u^i v^j."""
        j, i = sorted((self.size - 1 - i if self.form.discrete else i, j))
        if self._rows:
            return self._rows[i][j]
        step = len(self._blocks)
        if (i - j) % step:
            return ZERO
        return rational(fmpq(self._blocks[i % step][i // step][j // step], self._denominator))

    def _spread(self, width: int, convert: Callable[[list[fmpz]], list[Item]]) -> list[Item]:
        """Convert the numerators of a rational form, and list them in rows of this width."""
        step, flat = len(self._blocks), convert([fmpz(0)]) * (self.size * width)
        for first, block in enumerate(self._blocks):
            for i, row in zip(range(first, self.size, step), block, strict=True):
                values = convert(row.coeffs()[: i // step + 1])
                end = first + step * len(values)
                flat[i * width + first : i * width + end : step] = values
                flat[first * width + i : end * width + i : step * width] = values
        if self.form.discrete:
            return [x for k in reversed(range(0, len(flat), width)) for x in flat[k : k + width]]
        return flat

    def layers(self) -> Layers | None:
        """Return all entries of a rational form."""
        return None if self._rows else self._over_q

    @lazy
    def _over_q(self) -> Layers:
        top = fmpz_mat(self.size, self.size, self._spread(self.size, list))
        return Layers.rational(fmpq_mat(top) / self._denominator)

    def doubles(self) -> list[float] | None:
        """Round a rational form, row by row: one triangle, and no zero of a checkerboard."""
        if self._rows:
            return None
        return self._spread(self.size, lambda values: quotients(values, self._denominator))

    def rows(self) -> Rows:
        """Return all entries."""
        count = range(self.size)
        return self.layers() or [[self.entry(i, j) for j in count] for i in count]

    def packed(self) -> tuple[fmpz_poly, fmpz] | None:
        """Return (P, d) with P(z)/d = B(z^(n+1), z), for a rational and continuous form."""
        if self._rows or self.form.discrete:
            return None
        return fmpz_poly(self._spread(self.size + 1, list)), self._denominator

    def bivariate(self) -> Element:
        """Return the sum of entry(i, j) U^i V^j."""
        if self._rows or self.form.discrete:
            places = [(i, j) for i in range(self.size) for j in range(self.size)]
            terms = {place: self.entry(*place) for place in places}
            return assemble({p: c for p, c in terms.items() if not c.num.is_zero()}, [U, V])
        ring, step = ring_of([U, V]), len(self._blocks)
        below: dict[tuple[int, ...], fmpz] = {}
        diagonal: dict[tuple[int, ...], fmpz] = {}
        for first, block in enumerate(self._blocks):
            for i, row in zip(range(first, self.size, step), block, strict=True):
                below.update(zip(zip(repeat(i), range(first, i, step)), row.coeffs(), strict=False))
                diagonal[i, i] = row[i // step]
        lower = ring.context.from_dict(below)
        upper = ring.relocated(lower, {0: 1, 1: 0})
        return Element(ring, (lower + upper + ring.context.from_dict(diagonal)) / self._denominator)
