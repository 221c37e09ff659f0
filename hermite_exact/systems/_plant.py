"""The public plant."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from .._disk import read_bytes
from .._errors import InputError, reading
from .._text import printable
from ..arithmetic._element import Element, parameter, parameters_of
from ..files._array_files import read_variables
from ..linalg._products import characteristic_polynomial, transposed
from ..reading._facade import Facade, content, names_of
from ..reading._json import Decoder
from ..reading._names import Names
from ..reading._reader import Reader
from ..typing import GainLike, MatrixLike, NameLike, PlantLike
from ..values._exact import Exact, as_exact
from ..values._matrix import Matrix, as_matrix, rows_of
from ..values._polynomial import Polynomial, as_polynomial
from ..writing._printing import latex_text
from ._cells import cells_of, real_entries, size_text
from ._plant_file import discrete_time_error, plant_fields
from ._state_space import StateSpace


class Plant(Facade[StateSpace]):
    """The continuous-time plant dx/dt = Ax + Bu, y = Cx, with exact real entries.

    Parameters
    ----------
    A, B, C : matrix
        Nested lists, NumPy, SymPy (symbols too) or text such as ``"[0 1; -k 0]"``. A flat list
        serves for a single input or output. In place of all three, a python-control StateSpace.
    D : matrix, optional
        Must be zero.
    name : str, optional
        Shown in output.

    Examples
    --------
    >>> hx.Plant(hx.examples.NN1_A, hx.examples.NN1_B, hx.examples.NN1_C).closed_loop()
    s^3 + k1*s^2 + (-5*k1 + k2 - 13)*s + k2
    """

    __slots__ = ()

    def __init__(
        self,
        A: MatrixLike | PlantLike,
        B: MatrixLike | None = None,
        C: MatrixLike | None = None,
        D: MatrixLike | None = None,
        *,
        name: str | None = None,
    ) -> None:
        if B is None and C is None and all(hasattr(A, field) for field in "ABC"):
            if getattr(A, "dt", None):
                raise discrete_time_error()
            name = name or (A.name if isinstance(A, Plant) else None)
            A, B, C, D = (getattr(A, letter, D) for letter in "ABCD")  # type: ignore[assignment]
        if B is None or C is None:
            hint = "Plant.load(path)" if isinstance(A, str | os.PathLike) else "a state-space model"
            raise InputError(f"a plant needs A, B and C, or {hint}")
        reader, read = Reader(), []
        for what, matrix in (("A", A), ("B", B), ("C", C)):
            with reading(what):
                read.append(real_entries(reader, cells_of(matrix)))
        a, b, c = read
        n = len(a)
        if len(a[0]) != n:
            raise InputError(f"A: needs a square matrix; got {size_text(a)}")
        b = transposed(b) if len(b) == 1 and len(b[0]) == n else b
        c = transposed(c) if len(c[0]) == 1 and len(c) == n else c
        if len(b) != n:
            raise InputError(f"B: A is {n}x{n}, so B needs {n} rows; got {size_text(b)}")
        if len(c[0]) != n:
            raise InputError(f"C: A is {n}x{n}, so C needs {n} columns; got {size_text(c)}")
        with reading("D"):
            cells = [] if D is None else cells_of(D)
            if any(cells) and not all(
                x.is_zero() for row in real_entries(reader, cells) for x in row
            ):
                raise InputError(
                    "must be zero; design K without D, and then apply u = K (I + D K)^-1 y"
                )
        self._hold(StateSpace(a, b, c, None if name is None else str(name)), reader.names)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Plant:
        """Read a plant from JSON, .npz, .mat or MATLAB-style text; decimals are read exactly.

        Nothing in the file is executed or unpickled. Its name, or else the file's, is kept.
        """
        with reading(printable(str(path))):
            fields = plant_fields(read_variables(read_bytes(path)))
            return cls(**fields | {"name": fields["name"] or Path(path).stem})

    def __getstate__(self) -> tuple[Any, ...]:
        return self.A, self.B, self.C, self._content.name

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        A, B, C, name = state
        self._hold(StateSpace(rows_of(A), rows_of(B), rows_of(C), name), names_of(A))

    @property
    def A(self) -> Matrix:
        """The state matrix."""
        return as_matrix(self._content.A, self._names)

    @property
    def B(self) -> Matrix:
        """The input matrix."""
        return as_matrix(self._content.B, self._names)

    @property
    def C(self) -> Matrix:
        """The output matrix."""
        return as_matrix(self._content.C, self._names)

    @property
    def name(self) -> str | None:
        """The name, if it has one."""
        return self._content.name

    @property
    def states(self) -> int:
        """The number of states, n."""
        return len(self._content.A)

    @property
    def inputs(self) -> int:
        """The number of inputs, m; K is m by p."""
        return len(self._content.B[0])

    @property
    def outputs(self) -> int:
        """The number of outputs, p."""
        return len(self._content.C)

    @property
    def params(self) -> tuple[str, ...]:
        """The names of the symbols in A, B and C."""
        return self._names.arranged(parameters_of(self._content.values()))

    def open_loop(self, *, var: NameLike | None = None) -> Polynomial:
        """Return det(sI - A)."""
        return _polynomial(self, characteristic_polynomial(self._content.A), None, var)

    def closed_loop(self, K: GainLike | None = None, *, var: NameLike | None = None) -> Polynomial:
        """Return det(sI - A - BKC), as a sum over the minors of K.

        The cost is the number of those minors' terms; no determinant of symbols is expanded.

        Parameters
        ----------
        K : matrix, optional
            Inputs by outputs, with numbers, symbols or expressions; a symbol may stand in several
            places. None, as the whole or as an entry, is k1, k2, ..., which stack the columns.
        var : str or symbol, optional
            The variable; ``s`` by default.

        Examples
        --------
        >>> hx.Plant([[0, 1], [0, 0]], [0, 1], [[1, 0], [0, 1]]).closed_loop([-4, "k"])
        s^2 - k*s + 4
        """
        gain = read_gain(self, K)
        return _polynomial(self, self._content.loop(rows_of(gain)), gain, var)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Plant):
            return NotImplemented
        return (self.A, self.B, self.C) == (other.A, other.B, other.C)

    def __hash__(self) -> int:
        return hash(self.A)

    def __repr__(self) -> str:
        counts = (self.states, "state"), (self.inputs, "input"), (self.outputs, "output")
        sizes = ", ".join(f"{count} {noun}{'s' * (count != 1)}" for count, noun in counts)
        return f"Plant{'' if self.name is None else ' ' + printable(self.name)}: {sizes}"

    def _repr_latex_(self) -> str:
        shown = (f"{name} = {content(getattr(self, name)).display()}" for name in "ABC")
        return rf"$\displaystyle {latex_text(repr(self))} \quad " + r",\ ".join(shown) + "$"


def as_plant(plant: Any) -> Plant:
    """Return a Plant, or make one from a state-space model."""
    return plant if isinstance(plant, Plant) else Plant(plant)


def gain_cells(plant: Plant, matrix: Any) -> list[list[Any]]:
    """Return the cells of a matrix of inputs by outputs."""
    m, p = plant.inputs, plant.outputs
    cells = cells_of(matrix)
    if p == 1 and len(cells) == 1:
        cells = transposed(cells)
    if len(cells) != m or len(cells[0]) != p:
        raise InputError(
            f"{m} inputs and {p} outputs need a {m}x{p} matrix; got {size_text(cells)}"
        )
    return cells


def read_gain(plant: Plant, K: Any, what: str = "K") -> Matrix:
    """Read a gain. None, as the whole or as an entry, stands for k1, k2, ... by columns."""
    m, reader = plant.inputs, Reader(names=names_of(plant))
    with reading(what):
        cells = [[None] * plant.outputs] * m if K is None else gain_cells(plant, K)
        rows = real_entries(reader, [[0 if x is None else x for x in row] for row in cells])
        taken = {*plant.params, *parameters_of(x for row in rows for x in row)}
        for i, row in enumerate(cells):
            for j, cell in enumerate(row):
                if cell is None:
                    name = f"k{j * m + i + 1}"
                    if name in taken:
                        raise InputError(f"{name} is in use already; name the gains in K")
                    rows[i][j] = parameter(name)
    return as_matrix(rows, reader.names)


def loop_names(plant: Plant, gain: Matrix | None, var: NameLike | None) -> tuple[str, Names]:
    """Return the variable of a loop's polynomial, and its names, with the gains first."""
    reader = Reader(var, names=names_of(plant if gain is None else gain))
    gains = () if gain is None else tuple(p for p in gain.params if p not in plant.params)
    if reader.variable in (*gains, *plant.params):
        raise InputError(
            f"{reader.variable} is a symbol of the plant or of K; name the variable with var="
        )
    for x in content(plant).values():
        reader.quotient(x)
    return reader.variable, replace(reader.names, order=gains)


def _polynomial(
    plant: Plant, poly: list[Element], gain: Matrix | None, var: NameLike | None
) -> Polynomial:
    variable, names = loop_names(plant, gain, var)
    return as_polynomial(poly, variable, replace(names, floats=()))


def exact_rows(texts: list[list[str]], decode: Decoder, what: str) -> list[list[Exact]]:
    """Decode a matrix to public values, to be read as typed ones are."""
    return [[as_exact(x) for x in row] for row in decode.matrix(texts, what)]


def stored_plant(matrices: Sequence[list[list[str]]], decode: Decoder) -> Plant:
    """Return the plant of a document's A, B and C, each with the shape that it is stored with."""
    rows = [exact_rows(texts, decode, name) for texts, name in zip(matrices, "ABC", strict=True)]
    plant = Plant(*rows)
    if (len(rows[1]), len(rows[2][0])) != (plant.states,) * 2:
        raise InputError("the document is malformed: B or C is transposed")
    return plant
