"""The public matrix of exact values."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from flint import acb, acb_mat, fmpq

from .._errors import InputError, reading
from .._extras import optional
from .._format import Json
from .._limits import MAX_MATRIX_TERMS, SMALLER, require, valid_digits
from ..arithmetic._balls import bits_for, working
from ..arithmetic._element import ZERO, Element, parameters_of
from ..arithmetic._guarded import substituted
from ..arithmetic._ring import Parameter
from ..arithmetic._rounding import DOUBLES, Binary, Decimals, Grid, round_enclosed, rounded
from ..linalg._products import Rows, matrix_product, matrix_sum
from ..reading._json import Decoder
from ..reading._lists import as_rows, is_listlike
from ..reading._names import Names, require_numbers
from ..reading._reader import Reader
from ..writing import _layout as layout
from ..writing._floats import Pair, decimal_text, to_complex, to_mpmath
from ..writing._json import Encoder, dumps, header
from ..writing._printing import Latex, Text
from ._comparison import Comparison, compare
from ._exact import Exact, Frozen, object_array

JSON_DIGITS = 17
Exponents = tuple[int, ...]
Terms = dict[Exponents, dict[tuple[int, int], Element]]
_OPERATORS = ("add", "subtract", "multiply", "matmul", "equal", "not_equal")


class Matrix(Frozen):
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

    __slots__ = ("_names", "_present", "_rows", "_shape")
    _names: Names
    _present: set[str]
    _rows: Rows
    _shape: tuple[int, int]

    def __init__(self, rows: Any) -> None:
        reader = Reader()
        with reading("rows"):
            table = [[reader.scalar(x, bare_unit=True) for x in row] for row in as_rows(rows)]
            if not (table and table[0]):
                raise InputError("the matrix is empty")
        self._fill(table, reader.names)

    def _fill(self, rows: Rows, names: Names) -> None:
        present = parameters_of(x for row in rows for x in row)
        self._set(_rows=rows, _names=names, _present=present, _shape=(len(rows), len(rows[0])))

    @staticmethod
    def _of_rows(rows: Rows, names: Names) -> Matrix:
        self = object.__new__(Matrix)
        self._fill(rows, names)
        return self

    def __getstate__(self) -> tuple[Any, ...]:
        encode = Encoder()
        entries = [[encode(x) for x in row] for row in self._rows]
        return encode.table, entries, self._names.order, dict(self._names.symbols)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        table, entries, order, symbols = state
        decode = Decoder(table)
        self._fill([[decode(x) for x in row] for row in entries], Names(order, symbols))

    # What a subclass may compute otherwise

    def _entry(self, i: int, j: int) -> Element:
        return self._rows[i][j]

    def _cell(self, i: int, j: int, write: Text) -> str:
        return write(self._entry(i, j))

    def _enclosure(self) -> Callable[[int], acb_mat] | None:
        """Return a way to enclose all entries, if there is a quicker one than entry by entry."""
        return None

    def _require_expandable(self) -> None:
        """Refuse to expand every entry if that is past the limit."""

    def _description(self, encode: Encoder) -> Json:
        return {"kind": "matrix"}

    # Entries

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""
        return self._shape

    @property
    def params(self) -> tuple[str, ...]:
        """The names of the parameters, in order."""
        return self._names.arranged(self._present)

    def _table(self) -> list[list[Element]]:
        self._require_expandable()
        return [[self._entry(i, j) for j in range(self.shape[1])] for i in range(self.shape[0])]

    def __getitem__(self, index: tuple[Any, Any]) -> Any:
        if not (isinstance(index, tuple) and len(index) == 2):
            raise TypeError("a matrix takes two indices, as in H[i, j]")
        try:
            i, j = (range(count)[k] for count, k in zip(self.shape, index, strict=True))
        except IndexError:
            raise IndexError(
                f"{index} is outside a {self.shape[0]}x{self.shape[1]} matrix"
            ) from None
        if isinstance(i, int) and isinstance(j, int):
            return Exact._of(self._entry(i, j), self._names)
        rows, columns = (k if isinstance(k, range) else [k] for k in (i, j))
        if not (rows and columns):
            raise IndexError("the slice is empty")
        return self._of_rows([[self._entry(r, c) for c in columns] for r in rows], self._names)

    def __iter__(self) -> Iterator[list[Exact]]:
        return iter(self.tolist())

    def tolist(self) -> list[list[Exact]]:
        """Return the rows, as lists of `Exact`."""
        return [[Exact._of(x, self._names) for x in row] for row in self._table()]

    def diagonal(self) -> tuple[Exact, ...]:
        """Return the diagonal entries."""
        return tuple(self[i, i] for i in range(min(self.shape)))

    def subs(self, values: Any) -> Matrix:
        """Replace parameters as `BezoutMatrix.subs` does; names that do not occur are ignored."""
        reader = Reader(names=self._names)
        with reading("values"):
            assignment = reader.assignment(values, self.params, strict=False)
            rows = [[substituted(x, assignment) for x in row] for row in self._table()]
        return self._of_rows(rows, reader.names.without(assignment))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix):
            if not (isinstance(other, list | tuple) or hasattr(other, "tolist")):
                return NotImplemented
            other = Matrix(other)
        rows, columns = map(range, self.shape)
        return self.shape == other.shape and all(
            self._entry(i, j).equals(other._entry(i, j)) for i in rows for j in columns
        )

    def __hash__(self) -> int:
        return hash((self.shape, self[0, 0]))

    # Arithmetic, for checking identities

    @property
    def T(self) -> Matrix:
        """The transpose."""
        return self._of_rows(list(zip(*self._table(), strict=True)), self._names)

    @property
    def H(self) -> Matrix:
        """The conjugate transpose."""
        return self._of_rows([[x.conjugate() for x in row] for row in self.T._rows], self._names)

    def _operand(self, other: Any, rows: int, columns: int | None) -> tuple[Rows, Names]:
        matrix = other if isinstance(other, Matrix) else Matrix(other)
        if matrix.shape != (rows, columns or matrix.shape[1]):
            raise InputError(
                "the sizes do not fit: {}x{} and {}x{}".format(*self.shape, *matrix.shape)
            )
        reader = Reader(names=self._names)
        reader.adopt(matrix._names)
        return matrix._table(), reader.names

    def __matmul__(self, other: Any) -> Matrix:
        rows, names = self._operand(other, self.shape[1], None)
        return self._of_rows(matrix_product(self._table(), rows), names)

    def __add__(self, other: Any) -> Matrix:
        rows, names = self._operand(other, *self.shape)
        return self._of_rows(matrix_sum(self._table(), rows), names)

    def __sub__(self, other: Any) -> Matrix:
        rows, names = self._operand(other, *self.shape)
        return self + -self._of_rows(rows, names)

    def __rmatmul__(self, other: Any) -> Matrix:
        return Matrix(other) @ self

    def __rsub__(self, other: Any) -> Matrix:
        return Matrix(other) - self

    __radd__ = __add__

    def __neg__(self) -> Matrix:
        return self * -1

    def __mul__(self, other: Any) -> Matrix:
        if is_listlike(other):
            raise TypeError("* multiplies a matrix by a scalar; use @ for the product of matrices")
        reader = Reader(names=self._names)
        factor = reader.scalar(other, bare_unit=True)
        return self._of_rows([[x * factor for x in row] for row in self._table()], reader.names)

    __rmul__ = __mul__

    # Numbers

    def _difference(self, i: int, j: int, offset: Element, grid: Grid) -> Pair:
        """Round entry (i, j) minus a constant."""

        def exact() -> Element:
            return self._entry(i, j) if offset is ZERO else self._entry(i, j) - offset

        balls = self._enclosure()
        if balls is None:
            return rounded(exact(), grid)

        def enclose(precision: int) -> acb:
            ball: acb = balls(precision)[i, j]
            with working(precision):
                return ball if offset is ZERO else ball - offset.ball(precision)

        return round_enclosed(enclose, exact, grid)

    def _rounded(self, grid: Grid, what: str) -> list[list[Pair]]:
        require_numbers(self._present, what)
        rows, columns = map(range, self.shape)
        return [[self._difference(i, j, ZERO, grid) for j in columns] for i in rows]

    def evalf(self, digits: int | None = None) -> Any:
        """Return an mpmath matrix with ``digits`` right digits in each part; zeros are exactly 0.

        The default is the ``digits`` that the matrix was built with, or else 15.
        """
        return _mpmath_matrix(self._rounded(Binary(bits_for(self._digits(digits) or 15)), "evalf"))

    def _digits(self, digits: int | None) -> int | None:
        return None if digits is None else valid_digits(digits)

    def to_numpy(self) -> Any:
        """Return a float64 array, or complex128 if an entry is not real, correctly rounded.

        As IEEE 754 has it, entries beyond the range of doubles become 0 or an infinity.
        """
        numpy = optional("numpy", "numeric")
        array = numpy.array(
            [[to_complex(x) for x in row] for row in self._rounded(DOUBLES, "to_numpy")]
        )
        return array if array.imag.any() else array.real.copy()

    @property
    def __array_interface__(self) -> dict[str, Any]:
        # SymPy would take __array__, and with it the doubles. It does not look for this.
        array = self.to_numpy()
        return {"version": 3, "shape": array.shape, "typestr": array.dtype.str, "data": array.data}

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        """Keep NumPy's operators exact. Its other functions, and its ``+=``, get the doubles."""
        numpy = optional("numpy", "numeric")
        if method == "__call__" and not options and ufunc.__name__ in _OPERATORS:
            operands = [object_array(x) for x in inputs]
            if not any(isinstance(x, float | complex) for a in operands for x in a.flat):  # no NaN
                result = ufunc(*operands)
                if result.dtype != object:
                    return result
                if result.ndim == 2:
                    return Matrix(result)
                return Matrix(result.ravel()).to_numpy().reshape(result.shape)
        doubles = (numpy.asarray(x) if isinstance(x, Matrix) else x for x in inputs)
        return getattr(ufunc, method)(*doubles, **options)

    def _terms(self) -> Terms:
        by = [Parameter(name) for name in self.params]
        terms: Terms = {}
        for i, row in enumerate(self._table()):
            for j, value in enumerate(row):
                if not value.denominator().is_constant():
                    raise InputError(f"terms needs polynomials; entry ({i}, {j}) has a denominator")
                for exponents, coefficient in value.collect(by).items():
                    if not coefficient.is_zero():
                        terms.setdefault(exponents, {})[i, j] = coefficient
        size = len(terms) * self.shape[0] * self.shape[1]
        require(size, MAX_MATRIX_TERMS, "the number of entries of all terms together", SMALLER)
        return dict(sorted(terms.items(), key=lambda item: (sum(item[0]), [-e for e in item[0]])))

    def _rounded_terms(self, grid: Grid) -> dict[tuple[int, ...], list[list[Pair]]]:
        rows, columns = map(range, self.shape)
        terms, zero = self._terms(), (fmpq(0), fmpq(0))
        return {
            alpha: [
                [rounded(part[i, j], grid) if (i, j) in part else zero for j in columns]
                for i in rows
            ]
            for alpha, part in terms.items()
        }

    def terms(self, digits: int | None = None) -> dict[tuple[int, ...], Any]:
        """Return {alpha: H_alpha} for H(k) = sum of k^alpha H_alpha, as `evalf` would give them.

        Exponents follow `params`. Terms that are zero are left out.

        Examples
        --------
        >>> list(hx.hermite("s^2 + a s + b").terms())
        [(1, 0), (1, 1)]
        """
        grid = Binary(bits_for(self._digits(digits) or 15))
        return {alpha: _mpmath_matrix(rows) for alpha, rows in self._rounded_terms(grid).items()}

    def compare(self, X: Any) -> Comparison:
        """Return the error of a floating-point matrix, whose floats count at their binary value.

        Examples
        --------
        >>> report = hx.hermite([1, 3, 2]).compare([[6.0006, 1e-20], [0, 3]])
        >>> round(report.digits), report.worst, report.missed_zeros
        (4, (0, 0), ((0, 1),))
        """
        require_numbers(self._present, "compare")
        return compare(X, self.shape, lambda i, j, x: self._difference(i, j, x, Binary(60)))

    # Other output

    def to_sympy(self) -> Any:
        """Return an immutable SymPy matrix, in the caller's own symbols."""
        import sympy

        return sympy.ImmutableMatrix([[x.to_sympy() for x in row] for row in self.tolist()])

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def _values(self, encode: Encoder, digits: int) -> Json:
        """Return the entries exactly and, without parameters, as decimals."""
        values: Json = {"exact": [[encode(x) for x in row] for row in self._table()]}
        if not self._present:
            pairs = self._rounded(Decimals(digits), "decimals")
            values["decimal"] = split_parts(pairs, lambda x: decimal_text(x, digits))
        return values

    def _document(self, digits: int | None = None) -> Json:
        encode, count = Encoder(), self._digits(digits) or JSON_DIGITS
        return {
            **header("matrix"),
            **self._description(encode),
            "shape": list(self.shape),
            "params": list(self.params),
            "generators": encode.table,
            "decimal_digits": count,
            "entries": self._values(encode, count),
        }

    def to_json(self, digits: int | None = None) -> str:
        """Return JSON that `from_json` reads back exactly, with decimals of ``digits`` digits."""
        return dumps(self._document(digits))

    def to_latex(self, digits: int | None = None) -> str:
        """Return the matrix in LaTeX; with ``digits``, in decimals."""
        self._require_printable()
        return layout.latex_matrix(self._cell, self.shape, Latex(self._digits(digits)))

    def _require_printable(self) -> None:
        if self._present:  # long numbers are shown by their digits, and not expanded
            self._require_expandable()

    def _text(self, write: Text) -> str:
        return "\n".join([layout.text_matrix(self._cell, self.shape, write), *layout.legend(write)])

    def to_text(self, digits: int | None = None) -> str:
        """Return text for a terminal, as ``print`` shows it; with ``digits``, in decimals."""
        self._require_printable()
        return self._text(Text(self._digits(digits)))

    def __str__(self) -> str:
        return self.to_text()

    def __repr__(self) -> str:
        return self._text(Text(glance=True))

    def _glance(self) -> str:
        return layout.latex_matrix(self._cell, self.shape, Latex(glance=True))

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self._glance()}$"


def split_parts(pairs: list[list[Pair]], write: Callable[[fmpq], Any]) -> Json:
    """Return {"real": rows}, and "imag" too unless every entry is real."""
    parts = {"real": 0, "imag": 1} if any(x[1] for row in pairs for x in row) else {"real": 0}
    return {name: [[write(x[k]) for x in row] for row in pairs] for name, k in parts.items()}


def _mpmath_matrix(rows: list[list[Pair]]) -> Any:
    import mpmath

    matrix = mpmath.matrix(len(rows), len(rows[0]))
    for i, row in enumerate(rows):
        for j, value in enumerate(row):
            if any(value):
                matrix[i, j] = to_mpmath(value)
    return matrix
