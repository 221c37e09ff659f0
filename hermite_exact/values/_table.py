"""The content of a `Matrix`: its exact entries, and how they are rounded and written."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial
from typing import Any, NamedTuple

from flint import acb, acb_mat, fmpq, fmpq_mat

from .._errors import InputError, UndecidedError
from .._format import Json
from .._lazy import lazy
from .._limits import MAX_MATRIX_TERMS, ONE_BY_ONE, SMALLER, require
from ..arithmetic._balls import working
from ..arithmetic._deferred import Deferred, Kept
from ..arithmetic._doubles import enclosed_doubles, quotients
from ..arithmetic._element import ZERO, Element, is_polynomial, parameters_of, variable
from ..arithmetic._ring import Generator, Parameter
from ..arithmetic._rounding import DOUBLES, Decimals, Grid, as_double, round_enclosed, rounded
from ..linalg import _solving as solving
from ..linalg._layers import Layers, Rows
from ..linalg._products import conjugate_transpose, shape_of
from ..linalg._spectrum import Inertia, condition, entry_balls, hermitian_inertia
from ..reading._names import require_numbers
from ..writing import _layout as layout
from ..writing._floats import Pair, decimal_text
from ..writing._json import Encoder, header
from ..writing._printing import Latex, Text

JSON_DIGITS = 17
LONGEST_EXPANDED = 40  # terms; a longer number is written from enclosures
Exponents = tuple[int, ...]
Terms = dict[Exponents, dict[tuple[int, int], Element]]


class Products(NamedTuple):
    """A matrix in doubles, as sums of products of two polynomials in its parameters."""

    exponents: list[Exponents]
    factors: list[list[complex]]  # the coefficients of each polynomial
    products: list[tuple[int, int, int, complex]]  # entry, row by row; two factors; a weight
    hermitian: bool


class Table:
    """Entries that are given. A subclass may compute them on demand, and enclose them faster."""

    digits: int | None = None  # what the matrix was built with

    def __init__(self, rows: Rows) -> None:
        self._rows = rows
        self.shape = shape_of(rows)

    # What a subclass may compute otherwise

    @lazy
    def present(self) -> set[str]:
        """The parameters that occur."""
        if isinstance(self._rows, Layers):
            return parameters_of(map(variable, self._rows.generators()))
        return parameters_of(x for row in self._rows for x in row)

    def entry(self, i: int, j: int) -> Element:
        """Return one entry."""
        return self._rows.entry(i, j) if isinstance(self._rows, Layers) else self._rows[i][j]

    def rows(self) -> Rows:
        """Return all entries."""
        return self._rows

    def layers(self) -> Layers | None:
        """Return all entries if they are at hand as layers."""
        return self._rows if isinstance(self._rows, Layers) else None

    def require_expandable(self) -> None:
        """Refuse to expand every entry if that is past the limit."""

    def is_long(self) -> bool:
        """Say whether the entries are long numbers, which are better expanded one by one."""
        return False

    def length(self, i: int, j: int) -> int:
        """Estimate the terms of an entry without making it; 0 only if it is zero."""
        return 1

    def enclosure(self) -> Callable[[int], acb_mat] | None:
        """Return a way to enclose all entries, if there is a quicker one than entry by entry."""
        return None

    def balls(self, precision: int) -> acb_mat:
        """Enclose a matrix without parameters."""
        return entry_balls(self.rows(), precision)

    def bits(self) -> int:
        """Return the size of the numbers that define the matrix."""
        return max(x.bits() for row in self.rows() for x in row)

    def assumes(self, operation: str) -> tuple[str, ...]:
        """Return the theorems on which a method of `Matrix`, given by its name, rests here."""
        return ()

    def determinant(self) -> Element:
        """Return the determinant of a square matrix."""
        return solving.determinant(self.rows())

    def is_singular(self) -> bool:
        """Decide whether a square matrix without parameters is singular."""
        return solving.is_singular(self.rows())

    def inverse(self) -> Table:
        """Return the inverse of a square matrix."""
        return Table(solving.inverse(self.rows()))

    def adjugate(self) -> Rows:
        """Return the adjugate of a square matrix."""
        return solving.adjugate(self.rows())

    def is_hermitian(self) -> bool:
        """Say whether a square matrix is known to be its own conjugate transpose."""
        return are_equal(self, Table(conjugate_transpose(self.rows())))

    def solve(self, right: Rows) -> Rows:
        """Return the inverse times another matrix."""
        return solving.solve(self.rows(), right)

    def rank(self) -> int:
        """Return the rank, for generic values of the parameters."""
        return solving.rank(self.rows())

    def nullspace(self) -> Rows:
        """Return a basis of the null space, one vector a row."""
        return solving.nullspace(self.rows())

    def inertia(self) -> Inertia:
        """Return the inertia of a square matrix without parameters."""
        return hermitian_inertia(self.rows())

    def cell(self, i: int, j: int, write: Text) -> str:
        """Write one entry."""
        return write(self.entry(i, j))

    def text(self, write: Text, params: tuple[str, ...]) -> str:
        """Write the matrix for a terminal."""
        return "\n".join([layout.text_matrix(self.cell, self.shape, write), *layout.legend(write)])

    def display(self) -> str:
        """Write the matrix for a notebook, elided if it is large."""
        return layout.fitted(self.cell, self.shape, Latex(glance=True))

    def expressions(self, symbols: Mapping[str, Any]) -> list[list[Any]]:
        """Write the matrix for SymPy."""
        from ..writing._sympy import to_sympy

        return [[to_sympy(x, symbols) for x in row] for row in self.rows()]

    def description(self, encode: Encoder) -> Json:
        """Return the fields that say what a document's matrix is."""
        return {"kind": "matrix"}

    def rounded_terms(
        self, params: tuple[str, ...], grid: Grid
    ) -> dict[Exponents, list[list[Pair]]]:
        """Return `terms`, rounded."""
        rows, columns = map(range, self.shape)
        zero = (fmpq(0), fmpq(0))
        return {
            alpha: [
                [rounded(part[i, j], grid) if (i, j) in part else zero for j in columns]
                for i in rows
            ]
            for alpha, part in self.terms(params).items()
        }

    def products(self, params: tuple[str, ...]) -> Products | None:
        """Return a short form of a matrix whose terms are too many, if it has one."""
        return None

    # What follows from those

    def real_minors(self, minors: list[Element]) -> list[Element]:
        """Let long principal minors of a Hermitian matrix know that they are real.

        They hold many roots at once, so that showing it from their terms takes minutes.
        """

        def known_real(x: Element) -> Element:
            return Deferred(lambda: x, lambda bits: acb(x.ball(bits).real))

        long = [len(x.num) > LONGEST_EXPANDED and x.is_constant() for x in minors]
        if self.present or not (any(long) and self.is_hermitian()):
            return minors
        return [known_real(x) if is_long else x for x, is_long in zip(minors, long, strict=True)]

    def condition(self, digits: int) -> fmpq | None:
        """Return the Frobenius condition number, or None for a singular matrix."""
        if self.is_singular():
            return None
        return condition(self.balls, self.shape[0] * self.bits(), digits)

    def difference(self, i: int, j: int, offset: Element, grid: Grid) -> Pair:
        """Round entry (i, j) minus a constant."""

        def exact() -> Element:
            return self.entry(i, j) if offset is ZERO else self.entry(i, j) - offset

        balls = self.enclosure()
        if balls is None:
            return rounded(exact(), grid)

        def enclose(precision: int) -> acb:
            ball: acb = balls(precision)[i, j]
            with working(precision):
                return ball if offset is ZERO else ball - offset.ball(precision)

        return round_enclosed(enclose, exact, grid)

    def rounded(self, grid: Grid, what: str) -> list[list[Pair]]:
        """Round every entry; ``what`` names the caller, for the error if there are parameters."""
        require_numbers(self.present, what)
        rows, columns = map(range, self.shape)
        return [[self.difference(i, j, ZERO, grid) for j in columns] for i in rows]

    def doubles(self) -> list[list[float]]:
        """Round the real parts and perhaps the imaginary parts, each as one list, row by row."""
        require_numbers(self.present, "to_numpy")
        layers, balls, width = self.layers(), self.enclosure(), self.shape[1]
        sides = None if layers is None else layers.sides()
        if sides is not None:
            return [quotients(top.entries(), d) for top, d in map(fmpq_mat.numer_denom, sides)]

        def slowly(k: int) -> Pair:
            return self.difference(*divmod(k, width), ZERO, DOUBLES)

        if balls is None:
            pairs = map(slowly, range(self.shape[0] * width))
            return [list(map(as_double, side)) for side in zip(*pairs, strict=True)]
        return enclosed_doubles(balls, lambda k: not self.length(*divmod(k, width)), slowly)

    def listed(self) -> Rows:
        """Return all entries for a user. Long numbers are expanded when their terms are needed."""
        if (layers := self.layers()) is not None:
            return layers.untouched()
        if not self.is_long():
            return self.rows()

        def entry(i: int, j: int) -> Element:
            if self.length(i, j) <= LONGEST_EXPANDED:
                return self.entry(i, j)
            return Deferred(partial(self.entry, i, j), lambda bits: self.balls(bits)[i, j])

        return [[entry(i, j) for j in range(self.shape[1])] for i in range(self.shape[0])]

    def terms(self, params: tuple[str, ...]) -> Terms:
        """Return the nonzero coefficients of each monomial in the parameters."""
        by: list[Generator] = [Parameter(name) for name in params]
        terms: Terms = {}
        for i, row in enumerate(self.rows()):
            for j, value in enumerate(row):
                if not is_polynomial(value):
                    raise InputError(
                        f"terms needs polynomials; entry ({i}, {j}) has a denominator or a "
                        "function of parameters, which sympy.lambdify takes"
                    )
                for exponents, coefficient in value.collect(by).items():
                    if not coefficient.is_zero():
                        terms.setdefault(exponents, {})[i, j] = coefficient
        size = len(terms) * self.shape[0] * self.shape[1]
        require(size, MAX_MATRIX_TERMS, "the number of entries of all terms together", SMALLER)
        return dict(sorted(terms.items(), key=lambda item: (sum(item[0]), [-e for e in item[0]])))

    def document(self, params: tuple[str, ...], digits: int | None = None) -> Json:
        """Return the entries exactly and, without parameters, as decimals."""
        encode, count = Encoder(), digits or self.digits or JSON_DIGITS
        description, entries = self.description(encode), {"exact": encode.matrix(self.rows())}
        fields: Json = {
            **header("matrix", encode.version),
            **description,
            "shape": list(self.shape),
            "params": list(params),
            "generators": encode.table,
            "decimal_digits": count,
            "entries": entries,
        }
        if not self.present:
            pairs = self.rounded(Decimals(count), "decimals")
            fields["entries"]["decimal"] = split_parts(pairs, lambda x: decimal_text(x, count))
        return fields


class DeferredTable(Table):
    """Entries that are large, and so are made one by one. Numbers come from ``balls``."""

    def __init__(
        self,
        size: int,
        entry: Callable[[int, int], Element],
        balls: Callable[[int], acb_mat],
        terms: int,
    ) -> None:
        """``terms`` estimates the terms of one entry. No parameter occurs."""
        self.shape, self._terms = (size, size), terms
        self._entry, self._balls = Kept(entry), cache(balls)

    @lazy
    def present(self) -> set[str]:
        return set()

    def entry(self, i: int, j: int) -> Element:
        return self._entry[i, j]

    def layers(self) -> None:
        return None

    def rows(self) -> Rows:
        count = range(self.shape[0])
        what = "the number of terms of all entries"
        require(len(count) ** 2 * self._terms, MAX_MATRIX_TERMS, what, ONE_BY_ONE)
        return [[self.entry(i, j) for j in count] for i in count]

    def is_long(self) -> bool:
        return self._terms > LONGEST_EXPANDED

    def length(self, i: int, j: int) -> int:
        return self._terms

    def balls(self, precision: int) -> acb_mat:
        return self._balls(precision)

    def enclosure(self) -> Callable[[int], acb_mat]:
        return self.balls

    def cell(self, i: int, j: int, write: Text) -> str:
        if not self.is_long():
            return write(self.entry(i, j))
        return write.enclosed(lambda bits: self.balls(bits)[i, j], lambda: self.entry(i, j))


def split_parts(pairs: list[list[Pair]], write: Callable[[fmpq], Any]) -> Json:
    """Return {"real": rows}, and "imag" too unless every entry is real."""
    parts = {"real": 0, "imag": 1} if any(x[1] for row in pairs for x in row) else {"real": 0}
    return {name: [[write(x[k]) for x in row] for row in pairs] for name, k in parts.items()}


def doubtful_places(
    first: Table, second: Table
) -> Iterator[tuple[tuple[int, int], UndecidedError | None]]:
    """Yield the places at which two matrices of one shape differ, or with an error may differ."""
    mine, theirs = first.layers(), second.layers()
    if mine is not None and theirs is not None and mine.is_written_like(theirs):
        return
    rows, columns = map(range, first.shape)
    for place in ((i, j) for i in rows for j in columns):
        try:
            if not first.entry(*place).equals(second.entry(*place)):
                yield place, None
        except UndecidedError as error:
            yield place, error


def are_equal(first: Table, second: Table) -> bool:
    """Decide equality. One entry that differs settles it, even if another is undecidable."""
    if first.shape != second.shape:
        return False
    undecided = None
    for _, undecided in doubtful_places(first, second):
        if undecided is None:
            return False
    if undecided is not None:
        raise undecided
    return True
