"""Tables of written values, laid out for a terminal and for LaTeX."""

from collections.abc import Callable, Sequence

from ..arithmetic._element import Element
from ._printing import Latex, Text, latex_text

_WIDTH = 140  # a wider matrix is listed entry by entry
_GLANCE_SIZE = 10
Cell = Callable[[int, int, Text], str]  # writes the entry in a row and a column


def shown(count: int, glance: bool) -> list[int | None]:
    """Return the indices to display; None stands for those left out."""
    if glance and count > _GLANCE_SIZE:
        return [*range(4), None, count - 2, count - 1]
    return list(range(count))


def listed(values: Sequence[Element | None], write: Text) -> str:
    """Write values with commas between them."""
    return ", ".join(
        write.dots if i is None else write(values[i]) for i in shown(len(values), write.glance)
    )


def _cells(cell: Cell, shape: tuple[int, int], write: Text, gaps: Sequence[str]) -> list[list[str]]:
    rows, columns = (shown(count, write.glance) for count in shape)
    return [
        [
            gaps[2 * (i is None) + (j is None) - 1] if i is None or j is None else cell(i, j, write)
            for j in columns
        ]
        for i in rows
    ]


def aligned(
    cells: Sequence[Sequence[str]], justify: Callable[[str, int], str] = str.rjust
) -> list[str]:
    """Return rows of text with their columns lined up."""
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["  ".join(map(justify, row, widths)) for row in cells]


def text_matrix(cell: Cell, shape: tuple[int, int], write: Text, name: str = "") -> str:
    """Write a matrix as a grid or, if that is too wide, as a list of its nonzero entries."""
    cells = _cells(cell, shape, write, ["..."] * 3)
    if sum(2 + max(map(len, column)) for column in zip(*cells, strict=True)) <= _WIDTH:
        return "\n".join(f"[ {line} ]" for line in aligned(cells))
    rows, columns = (shown(count, write.glance) for count in shape)
    lines = [
        f"{name}[{i}, {j}] = {text}"
        for i, row in zip(rows, cells, strict=True)
        for j, text in zip(columns, row, strict=True)
        if i is not None and j is not None and text != "0"
    ]
    if None in rows or None in columns:
        lines.append("...")
    elif len(lines) < shape[0] * shape[1]:
        lines.append("All other entries are 0.")
    return "\n".join(lines)


def latex_matrix(cell: Cell, shape: tuple[int, int], write: Latex) -> str:
    """Write a matrix as an array, which unlike bmatrix takes any number of columns."""
    cells = _cells(cell, shape, write, [r"\cdots", r"\vdots", r"\ddots"])
    body = " \\\\\n".join(" & ".join(row) for row in cells)
    return f"\\left[\\begin{{array}}{{{'c' * len(cells[0])}}}\n{body}\n\\end{{array}}\\right]"


def legend(write: Text) -> list[str]:
    """Return the line that explains the dots, if any number was written with them."""
    note = f"Numbers with ... are exact, and shown rounded to {write.digits} digits."
    return [note] if write.rounded else []


class Tabular:
    """A result that shows as a table of text, whose first row is the heading."""

    def _cells(self) -> list[list[str]]:
        raise NotImplementedError

    def __repr__(self) -> str:
        return "\n".join(line.rstrip() for line in aligned(self._cells(), str.ljust))

    def _repr_latex_(self) -> str:
        head, *rows = (" & ".join(map(latex_text, row)) for row in self._cells())
        body = " \\\\\n".join([head, "\\hline " + rows[0], *rows[1:]])
        return f"$\\begin{{array}}{{{'l' * len(self._cells()[0])}}}\n{body}\n\\end{{array}}$"
