"""The public matrix of exact values."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, SupportsIndex, overload

from .._errors import InputError, reading
from .._extras import optional
from .._limits import valid_digits
from ..arithmetic._balls import bits_for
from ..arithmetic._guarded import substituted
from ..arithmetic._rounding import DOUBLES, Binary, Grid
from ..linalg._products import Rows, matrix_product, matrix_sum
from ..reading._facade import Facade, content, names_of, wrap
from ..reading._json import Decoder
from ..reading._lists import as_rows, is_flat, is_listlike
from ..reading._names import Names, require_numbers
from ..reading._reader import Reader
from ..typing import MatrixLike, ScalarLike, ValuesLike
from ..writing import _layout as layout
from ..writing._floats import Pair, to_complex, to_mpmath
from ..writing._json import Encoder, dumps
from ..writing._printing import Latex, Text
from ._comparison import Comparison, compare
from ._exact import Exact, as_exact, object_array
from ._table import Exponents, Table

if TYPE_CHECKING:
    import mpmath
    import numpy as np
    import sympy
    from numpy.typing import NDArray

_OPERATORS = ("add", "subtract", "multiply", "matmul")


class Matrix(Facade[Table]):
    """An immutable matrix of exact values, such as a Vandermonde or a scaling matrix.

    ``M[i, j]`` is an `Exact`; indices start at 0, and slices give a `Matrix`. ``==`` decides.
    ``+``, ``-``, ``@`` and ``*`` by a scalar are exact.

    Parameters
    ----------
    rows : matrix
        Nested lists, or a matrix of NumPy, SymPy, mpmath or python-flint.

    Examples
    --------
    >>> M = hx.Matrix([[1, "sqrt(2)"], [0.25, "k"]])
    >>> M[1, 0], M.params
    (1/4, ('k',))
    """

    __slots__ = ()

    def __init__(self, rows: MatrixLike) -> None:
        reader = Reader()
        with reading("rows"):
            table = [[reader.scalar(x, bare_unit=True) for x in row] for row in as_rows(rows)]
            if not (table and table[0]):
                raise InputError("the matrix is empty")
        self._hold(Table(table), reader.names)

    def __getstate__(self) -> tuple[Any, ...]:
        encode = Encoder()
        entries = encode.matrix(self._content.rows())
        return encode.table, entries, self._names.order, dict(self._names.symbols)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        table, entries, order, symbols = state
        decode = Decoder(table)
        self._hold(Table(decode.matrix(entries, "entries")), Names(order, symbols))

    # Entries

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""
        return self._content.shape

    @property
    def params(self) -> tuple[str, ...]:
        """The names of the parameters, in order."""
        return self._names.arranged(self._content.present)

    @overload
    def __getitem__(self, index: tuple[SupportsIndex, SupportsIndex]) -> Exact: ...
    @overload
    def __getitem__(
        self, index: tuple[slice, SupportsIndex | slice] | tuple[SupportsIndex, slice]
    ) -> Matrix: ...
    def __getitem__(self, index: tuple[Any, Any]) -> Exact | Matrix:
        if not (isinstance(index, tuple) and len(index) == 2):
            raise TypeError("a matrix takes two indices, as in H[i, j]")
        try:
            i, j = (range(count)[k] for count, k in zip(self.shape, index, strict=True))
        except IndexError:
            raise IndexError(
                f"{index} is outside a {self.shape[0]}x{self.shape[1]} matrix"
            ) from None
        if isinstance(i, int) and isinstance(j, int):
            return as_exact(self._content.entry(i, j), self._names)
        rows, columns = (k if isinstance(k, range) else [k] for k in (i, j))
        if not (rows and columns):
            raise IndexError("the slice is empty")
        return as_matrix([[self._content.entry(r, c) for c in columns] for r in rows], self._names)

    def __iter__(self) -> Iterator[list[Exact]]:
        return iter(self.tolist())

    def tolist(self) -> list[list[Exact]]:
        """Return the rows, as lists of `Exact`."""
        return [[as_exact(x, self._names) for x in row] for row in self._content.rows()]

    def diagonal(self) -> tuple[Exact, ...]:
        """Return the diagonal entries."""
        return tuple(self[i, i] for i in range(min(self.shape)))

    def subs(self, values: ValuesLike) -> Matrix:
        """Replace parameters as `BezoutMatrix.subs` does; names that do not occur are ignored."""
        reader = Reader(names=self._names)
        with reading("values"):
            assignment = reader.assignment(values, self.params, strict=False)
            rows = [[substituted(x, assignment) for x in row] for row in self._content.rows()]
        return as_matrix(rows, reader.names.without(assignment))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix):
            if not (isinstance(other, list | tuple) or hasattr(other, "tolist")):
                return NotImplemented
            other = Matrix(other)
        rows, columns = map(range, self.shape)
        return self.shape == other.shape and all(
            self._content.entry(i, j).equals(content(other).entry(i, j))
            for i in rows
            for j in columns
        )

    def __hash__(self) -> int:
        return hash((self.shape, self[0, 0]))

    # Arithmetic, for checking identities

    @property
    def T(self) -> Matrix:
        """The transpose."""
        return as_matrix(list(zip(*self._content.rows(), strict=True)), self._names)

    @property
    def H(self) -> Matrix:
        """The conjugate transpose."""
        return as_matrix(
            [[x.conjugate() for x in row] for row in content(self.T).rows()], self._names
        )

    def _operand(self, other: Any, rows: int, columns: int | None) -> tuple[Rows, Names]:
        matrix = other if isinstance(other, Matrix) else Matrix(other)
        if columns is None and matrix.shape == (1, rows) and is_flat(other):  # a vector
            matrix = matrix.T
        if matrix.shape != (rows, columns or matrix.shape[1]):
            raise InputError(
                "the sizes do not fit: {}x{} and {}x{}".format(*self.shape, *matrix.shape)
            )
        reader = Reader(names=self._names)
        reader.adopt(names_of(matrix))
        return content(matrix).rows(), reader.names

    def __matmul__(self, other: MatrixLike) -> Matrix:
        rows, names = self._operand(other, self.shape[1], None)
        return as_matrix(matrix_product(self._content.rows(), rows), names)

    def __add__(self, other: MatrixLike) -> Matrix:
        rows, names = self._operand(other, *self.shape)
        return as_matrix(matrix_sum(self._content.rows(), rows), names)

    def __sub__(self, other: MatrixLike) -> Matrix:
        rows, names = self._operand(other, *self.shape)
        return self + -as_matrix(rows, names)

    def __rmatmul__(self, other: MatrixLike) -> Matrix:
        return Matrix(other) @ self

    def __rsub__(self, other: MatrixLike) -> Matrix:
        return Matrix(other) - self if is_listlike(other) else NotImplemented

    def __radd__(self, other: MatrixLike) -> Matrix:
        return self + other if is_listlike(other) else NotImplemented

    def __neg__(self) -> Matrix:
        return self * -1

    def __mul__(self, other: ScalarLike) -> Matrix:
        if is_listlike(other):
            raise TypeError("* multiplies a matrix by a scalar; use @ for the product of matrices")
        reader = Reader(names=self._names)
        factor = reader.scalar(other, bare_unit=True)
        return as_matrix([[x * factor for x in row] for row in self._content.rows()], reader.names)

    __rmul__ = __mul__

    # Numbers

    def evalf(self, digits: int | None = None) -> mpmath.matrix:
        """Return an mpmath matrix with ``digits`` right digits in each part; zeros are exactly 0.

        The default is the ``digits`` that the matrix was built with, or else 15.
        """
        return _mpmath_matrix(
            self._content.rounded(Binary(bits_for(self._digits(digits) or 15)), "evalf")
        )

    def to_numpy(self) -> NDArray[np.float64 | np.complex128]:
        """Return a float64 array, or complex128 if an entry is not real, correctly rounded.

        As IEEE 754 has it, entries beyond the range of doubles become 0 or an infinity.
        """
        numpy = optional("numpy", "numeric")
        array: NDArray[np.complex128] = numpy.array(
            [[to_complex(x) for x in row] for row in self._content.rounded(DOUBLES, "to_numpy")]
        )
        return array if array.imag.any() else array.real.copy()

    @property
    def __array_interface__(self) -> dict[str, Any]:
        # SymPy would take __array__, and with it the doubles. It does not look for this.
        array = self.to_numpy()
        return {"version": 3, "shape": array.shape, "typestr": array.dtype.str, "data": array.data}

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        """Compute NumPy's operators exactly. An array of numbers gets that result, rounded.

        NumPy's other functions, and its ``+=``, get the doubles.
        """
        numpy = optional("numpy", "numeric")
        if method == "__call__" and not options and ufunc.__name__ in _OPERATORS:
            operands = [object_array(x) for x in inputs]
            if not any(isinstance(x, float | complex) for a in operands for x in a.flat):  # no NaN
                result = ufunc(*operands)
                exact = Matrix(result if result.ndim == 2 else result.ravel())
                arrays = [x for x in inputs if isinstance(x, numpy.ndarray) and x.ndim]
                if exact.params or all(array.dtype == object for array in arrays):
                    return exact
                return exact.to_numpy().reshape(result.shape)
        doubles = (numpy.asarray(x) if isinstance(x, Matrix) else x for x in inputs)
        return getattr(ufunc, method)(*doubles, **options)

    def terms(self, digits: int | None = None) -> dict[tuple[int, ...], mpmath.matrix]:
        """Return {alpha: H_alpha} for H(k) = sum of k^alpha H_alpha, as `evalf` would give them.

        Exponents follow `params`. Terms that are zero are left out.

        Examples
        --------
        >>> list(hx.hermite("s^2 + a s + b").terms())
        [(1, 0), (1, 1)]
        """
        grid = Binary(bits_for(self._digits(digits) or 15))
        return {alpha: _mpmath_matrix(rows) for alpha, rows in rounded_terms(self, grid).items()}

    def compare(self, X: MatrixLike) -> Comparison:
        """Return the error of a floating-point matrix, whose floats count at their binary value.

        Examples
        --------
        >>> report = hx.hermite([1, 3, 2]).compare([[6.0006, 1e-20], [0, 3]])
        >>> round(report.digits), report.worst, report.missed_zeros
        (4, (0, 0), ((0, 1),))
        """
        require_numbers(self._content.present, "compare")
        return compare(X, self.shape, lambda i, j, x: self._content.difference(i, j, x, Binary(60)))

    # Other output

    def to_sympy(self) -> sympy.ImmutableMatrix:
        """Return an immutable SymPy matrix, in the caller's own symbols."""
        import sympy

        return sympy.ImmutableMatrix([[x.to_sympy() for x in row] for row in self.tolist()])

    def _sympy_(self) -> sympy.ImmutableMatrix:
        return self.to_sympy()

    def to_json(self, digits: int | None = None) -> str:
        """Return JSON that `from_json` reads back exactly, with decimals of ``digits`` digits."""
        return dumps(self._content.document(self.params, self._digits(digits)))

    def to_latex(self, digits: int | None = None) -> str:
        """Return the matrix in LaTeX; with ``digits``, in decimals."""
        return layout.latex_matrix(self._printable().cell, self.shape, Latex(self._digits(digits)))

    def _digits(self, digits: int | None) -> int | None:
        return self._content.digits if digits is None else valid_digits(digits)

    def _printable(self) -> Table:
        if self._content.present:  # long numbers are shown by their digits, and not expanded
            self._content.require_expandable()
        return self._content

    def to_text(self, digits: int | None = None) -> str:
        """Return text for a terminal, as ``print`` shows it; with ``digits``, in decimals."""
        return self._printable().text(Text(self._digits(digits)), self.params)

    def __str__(self) -> str:
        return self.to_text()

    def __repr__(self) -> str:
        return self._content.text(Text(glance=True), self.params)

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self._content.display()}$"


def as_matrix(rows: Rows, names: Names) -> Matrix:
    """Return rows of elements as a public value."""
    return wrap(Matrix, Table(rows), names)


def rows_of(matrix: Matrix) -> Rows:
    """Return all entries of a public matrix."""
    return content(matrix).rows()


def _mpmath_matrix(rows: list[list[Pair]]) -> Any:
    import mpmath

    matrix = mpmath.matrix(len(rows), len(rows[0]))
    for i, row in enumerate(rows):
        for j, value in enumerate(row):
            if any(value):
                matrix[i, j] = to_mpmath(value)
    return matrix


def rounded_terms(matrix: Matrix, grid: Grid) -> dict[Exponents, list[list[Pair]]]:
    """Return the coefficient of each monomial in a public matrix's parameters, rounded."""
    return content(matrix).rounded_terms(matrix.params, grid)
