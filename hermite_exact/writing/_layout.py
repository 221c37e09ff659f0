"""Tables of written values, laid out for a terminal and for LaTeX."""

import re
from collections.abc import Callable, Iterable, Sequence

from ..arithmetic._element import Element
from ._printing import Latex, Text, latex_text

_WIDTH = 140  # a wider matrix is listed entry by entry
_GLANCE_SIZE = 10
_PAGE = 99  # digits that fit across a notebook at 1366 pixels, beside the file browser
_MOST_LISTED = 16
_LATEX_GAPS = (r"\cdots", r"\vdots", r"\ddots")
Cell = Callable[[int, int, Text], str]  # writes the entry in a row and a column


def shown(count: int, glance: bool) -> list[int | None]:
    """Return the indices to display; None stands for those left out."""
    if glance and count > _GLANCE_SIZE:
        return [*range(4), None, count - 2, count - 1]
    return list(range(count))


def listed(values: Sequence[Element | None], write: Text) -> str:
    """Write values with commas between them."""
    places = shown(len(values), write.glance)
    return write.alike(
        lambda: ", ".join(write.dots if i is None else write(values[i]) for i in places)
    )


def _cells(cell: Cell, shape: tuple[int, int], write: Text, gaps: Sequence[str]) -> list[list[str]]:
    rows, columns = (shown(count, write.glance) for count in shape)

    def written(i: int | None, j: int | None) -> str:
        gap = 2 * (i is None) + (j is None)
        return gaps[gap - 1] if i is None or j is None else cell(i, j, write)

    return write.alike(lambda: [[written(i, j) for j in columns] for i in rows])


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
    return _array(_cells(cell, shape, write, _LATEX_GAPS))


def _array(cells: list[list[str]]) -> str:
    body = " \\\\\n".join(" & ".join(row) for row in cells)
    return f"\\left[\\begin{{array}}{{{'c' * len(cells[0])}}}\n{body}\n\\end{{array}}\\right]"


def _width(latex: str) -> float:
    """Estimate the width of a formula, in digits."""
    latex = re.sub(r"[_^]\{([^{}]*)\}", lambda m: "0" * len(m[1]), latex)
    latex = re.sub(r"\\(mathrm|mathit|text|left|right|,)", "", latex).replace(r"\ldots", "000")
    latex = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", lambda m: max(m.groups(), key=len), latex)
    plain = re.sub(r"[{} ]", "", re.sub(r"\\[A-Za-z]+", "0", latex))
    return len(plain) + 1.4 * sum(map(plain.count, "+-")) - 0.4 * plain.count(".")


def _fits(cells: list[list[str]]) -> bool:
    return sum(2 + max(map(_width, column)) for column in zip(*cells, strict=True)) <= _PAGE


def wrapped(latex: str) -> list[str]:
    """Break a long sum or list into lines that fit a page, outside all brackets."""
    lines, depth = [""], 0
    for piece in re.split(r"(?= [+-] )|(?<=, )", latex):
        if depth == 0 and lines[-1] and _width(lines[-1] + piece) > _PAGE:
            lines.append(r"\qquad {}")
        lines[-1] += piece
        depth += sum(map(piece.count, ("{", r"\left"))) - sum(map(piece.count, ("}", r"\right")))
    return lines


def latex_lines(lines: Iterable[str]) -> str:
    """Stack lines, flush left."""
    return "\\begin{array}{l}\n" + " \\\\\n".join(lines) + "\n\\end{array}"


def displayed(latex: str) -> str:
    """Return a formula as a notebook's output, on as many lines as it needs."""
    lines = wrapped(latex)
    return f"$\\displaystyle {latex_lines(lines)}$" if len(lines) > 1 else f"${latex}$"


def fitted(cell: Cell, shape: tuple[int, int], write: Latex, name: str = "M") -> str:
    """Write a matrix for a notebook: with fewer digits if it is too wide, or entry by entry."""
    for digits, rounds in ((write.digits, False), (6, False), (4, False), (6, True), (3, True)):
        attempt = Latex(digits if rounds else None, glance=True)
        attempt.digits = digits
        cells = _cells(cell, shape, attempt, _LATEX_GAPS)
        if shape[1] > _GLANCE_SIZE and not _fits(cells):  # it is elided anyway
            cells = [[*row[:2], row[4], row[-1]] for row in cells]
        if _fits(cells):
            write.rounded |= attempt.rounded
            return _array(cells)
    rows, columns = (shown(count, True) for count in shape)
    cells = _cells(cell, shape, write, _LATEX_GAPS)
    entries = [
        f"{name}_{{{i},{j}}} = {text}"
        for i, row in zip(rows, cells, strict=True)
        for j, text in zip(columns, row, strict=True)
        if i is not None and j is not None and text != "0"
    ]
    rest = [latex_text("All other entries are 0.")] * (len(entries) < shape[0] * shape[1])
    if len(entries) > _MOST_LISTED or max(shape) > _GLANCE_SIZE:
        rest = [r"\vdots"]
    return latex_lines([line for entry in entries[:_MOST_LISTED] for line in wrapped(entry)] + rest)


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
