"""Reading the matrices of a plant, cell by cell."""

from typing import Any

from .._errors import InputError
from .._limits import MAX_DEGREE, require
from ..arithmetic._element import Element
from ..reading._lists import as_rows, text_rows
from ..reading._reader import Reader

_MISSING = {"", "na", "n/a", "#n/a", "null", "none", "-", "?"}


def cells_of(matrix: Any) -> list[list[Any]]:
    return text_rows(matrix) if isinstance(matrix, str) else as_rows(matrix)


def real_entries(reader: Reader, cells: list[list[Any]]) -> list[list[Element]]:
    def read(i: int, j: int, cell: Any) -> Element:
        try:
            if cell is None or (isinstance(cell, str) and cell.strip().lower() in _MISSING):
                raise InputError("the cell is empty")
            value = reader.scalar(cell)
            if value.ring.generators and not value.is_real():
                raise InputError("needs a real value; got a complex one")
        except InputError as error:
            raise type(error)(f"row {i}, column {j}: {error}") from None
        return value

    if not (cells and cells[0]):
        raise InputError("the matrix is empty")
    require(max(len(cells), len(cells[0])), MAX_DEGREE, "the size of the matrix")
    return [[read(i, j, cell) for j, cell in enumerate(row, 1)] for i, row in enumerate(cells, 1)]


def size_text(rows: list[list[Any]]) -> str:
    return f"{len(rows)}x{len(rows[0]) if rows else 0}"
