"""The content of a `Matrix`: its exact entries, and how they are rounded and written."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from flint import acb, acb_mat, fmpq

from .._errors import InputError
from .._format import Json
from .._lazy import lazy
from .._limits import MAX_MATRIX_TERMS, SMALLER, require
from ..arithmetic._balls import working
from ..arithmetic._element import ZERO, Element, parameters_of
from ..arithmetic._ring import Parameter
from ..arithmetic._rounding import Decimals, Grid, round_enclosed, rounded
from ..linalg._products import Rows
from ..reading._names import require_numbers
from ..writing import _layout as layout
from ..writing._floats import Pair, decimal_text
from ..writing._json import Encoder, header
from ..writing._printing import Latex, Text

JSON_DIGITS = 17
Exponents = tuple[int, ...]
Terms = dict[Exponents, dict[tuple[int, int], Element]]


class Table:
    """Entries that are given. A subclass may compute them on demand, and enclose them faster."""

    digits: int | None = None  # what the matrix was built with

    def __init__(self, rows: Rows) -> None:
        self._rows = rows
        self.shape = len(rows), len(rows[0])

    # What a subclass may compute otherwise

    @lazy
    def present(self) -> set[str]:
        """The parameters that occur."""
        return parameters_of(x for row in self._rows for x in row)

    def entry(self, i: int, j: int) -> Element:
        """Return one entry."""
        return self._rows[i][j]

    def rows(self) -> Rows:
        """Return all entries."""
        return self._rows

    def require_expandable(self) -> None:
        """Refuse to expand every entry if that is past the limit."""

    def enclosure(self) -> Callable[[int], acb_mat] | None:
        """Return a way to enclose all entries, if there is a quicker one than entry by entry."""
        return None

    def cell(self, i: int, j: int, write: Text) -> str:
        """Write one entry."""
        return write(self.entry(i, j))

    def text(self, write: Text, params: tuple[str, ...]) -> str:
        """Write the matrix for a terminal."""
        return "\n".join([layout.text_matrix(self.cell, self.shape, write), *layout.legend(write)])

    def display(self) -> str:
        """Write the matrix for a notebook, elided if it is large."""
        return layout.latex_matrix(self.cell, self.shape, Latex(glance=True))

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

    # What follows from those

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

    def terms(self, params: tuple[str, ...]) -> Terms:
        """Return the nonzero coefficients of each monomial in the parameters."""
        by = [Parameter(name) for name in params]
        terms: Terms = {}
        for i, row in enumerate(self.rows()):
            for j, value in enumerate(row):
                if not value.denominator().is_constant():
                    raise InputError(f"terms needs polynomials; entry ({i}, {j}) has a denominator")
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
            **header("matrix"),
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


def split_parts(pairs: list[list[Pair]], write: Callable[[fmpq], Any]) -> Json:
    """Return {"real": rows}, and "imag" too unless every entry is real."""
    parts = {"real": 0, "imag": 1} if any(x[1] for row in pairs for x in row) else {"real": 0}
    return {name: [[write(x[k]) for x in row] for row in pairs] for name, k in parts.items()}
