"""A matrix for a terminal, a notebook, SymPy or a document."""

from collections.abc import Mapping
from typing import Any

from .._format import Json
from ..arithmetic._rounding import Decimals
from ..writing import _layout as layout
from ..writing._floats import decimal_text
from ..writing._json import Encoder, header
from ..writing._printing import Latex, Text
from ._rounded import rounded_rows, split_parts
from ._source import Source

JSON_DIGITS = 17


class Display:
    """Writes the entries of a source. A subclass may say more of the matrix."""

    digits: int | None = None  # what the matrix was built with

    def __init__(self, source: Source) -> None:
        self.source = source

    def cell(self, i: int, j: int, write: Text) -> str:
        """Write one entry."""
        return write(self.source.deferred(i, j))

    def text(self, write: Text, params: tuple[str, ...]) -> str:
        """Write the matrix for a terminal."""
        grid = layout.text_matrix(self.cell, self.source.shape, write)
        return "\n".join([grid, *layout.legend(write)])

    def notebook(self) -> str:
        """Write the matrix for a notebook, elided if it is large."""
        return layout.fitted(self.cell, self.source.shape, Latex(glance=True))

    def expressions(self, symbols: Mapping[str, Any]) -> list[list[Any]]:
        """Write the matrix for SymPy."""
        from ..writing._sympy import to_sympy

        return [[to_sympy(x, symbols) for x in row] for row in self.source.rows()]

    def description(self, encode: Encoder) -> Json:
        """Return the fields that say what a document's matrix is."""
        return {"kind": "matrix"}

    def document(self, params: tuple[str, ...], digits: int | None = None) -> Json:
        """Return the entries exactly and, without parameters, as decimals."""
        encode, count, source = Encoder(), digits or self.digits or JSON_DIGITS, self.source
        description, entries = self.description(encode), {"exact": encode.matrix(source.rows())}
        fields: Json = {
            **header("matrix", encode.version),
            **description,
            "shape": list(source.shape),
            "params": list(params),
            "generators": encode.table,
            "decimal_digits": count,
            "entries": entries,
        }
        if not source.present:
            pairs = rounded_rows(source, Decimals(count), "decimals")
            fields["entries"]["decimal"] = split_parts(pairs, lambda x: decimal_text(x, count))
        return fields
