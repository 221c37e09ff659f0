"""Handing H(k) to numerical tools: a NumPy function, .npz and .mat, and a MATLAB function file."""

import os
import re
from typing import Any

from .._errors import InputError, LimitError
from .._files import as_path, write_atomically
from ..arithmetic._element import parameter
from ..arithmetic._rounding import DOUBLES
from ..bezout._matrix import Matrix
from ..conversion._array_writers import mat_bytes, npz_bytes
from ..conversion._floats import optional, to_complex
from ..conversion._reader import reading

_KEYWORDS = frozenset(
    [
        "break",
        "case",
        "catch",
        "classdef",
        "continue",
        "do",
        "else",
        "elseif",
        "end",
        "for",
        "function",
        "global",
        "if",
        "otherwise",
        "parfor",
        "persistent",
        "return",
        "spmd",
        "switch",
        "try",
        "until",
        "while",
    ]
)


class MatrixFunction:
    """H(k) = sum of k^alpha H_alpha in doubles, with its derivatives; `lambdify` makes one.

    Attributes
    ----------
    params : tuple of str
        The order of the d entries of k.
    exponents : array of shape (terms, d)
    coefficients : array of shape (terms, n, n)
        Each number is the exact one, correctly rounded.
    """

    def __init__(self, params: tuple[str, ...], exponents: Any, coefficients: Any) -> None:
        self.params, self.exponents, self.coefficients = params, exponents, coefficients

    def _point(self, k: Any, what: str = "k") -> Any:
        numpy = optional("numpy", "numeric")
        try:
            point = numpy.asarray(k, dtype=float).ravel(order="F")
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"{what}: needs real numbers") from None
        if point.size != len(self.params):
            raise InputError(
                f"{what}: there are {len(self.params)} parameters; got {point.size} values"
            )
        return point

    def _monomials(self, point: Any, *by: int) -> Any:
        """Return each k^alpha, differentiated by the listed parameters."""
        exponents, factor = self.exponents.copy(), 1.0
        for i in by:
            factor = factor * exponents[:, i]
            exponents[:, i] -= exponents[:, i] > 0
        return factor * (point**exponents).prod(axis=1)

    def _combine(self, weights: Any, *shape: int) -> Any:
        numpy = optional("numpy", "numeric")
        return numpy.tensordot(
            numpy.reshape(weights, (*shape, len(self.exponents))), self.coefficients, 1
        )

    def __call__(self, k: Any = ()) -> Any:
        """Return H(k). A matrix K is read by columns."""
        return self._combine(self._monomials(self._point(k)))

    def gradient(self, k: Any) -> Any:
        """Return the first derivatives, of shape (d, n, n)."""
        point, d = self._point(k), len(self.params)
        return self._combine([self._monomials(point, i) for i in range(d)], d)

    def hessian(self, k: Any) -> Any:
        """Return the second derivatives, of shape (d, d, n, n)."""
        point, d = self._point(k), len(self.params)
        return self._combine(
            [self._monomials(point, i, j) for i in range(d) for j in range(d)], d, d
        )

    def __repr__(self) -> str:
        terms, rows, columns = self.coefficients.shape
        return f"MatrixFunction: {rows}x{columns}, {terms} terms in {len(self.params)} parameters"


def _ours(H: object) -> Matrix:
    if not isinstance(H, Matrix):
        raise InputError(f"H: needs a matrix of this package; got {type(H).__name__}")
    return H


def _double_terms(H: Matrix) -> dict[tuple[int, ...], list[list[complex]]]:
    terms = _ours(H)._rounded_terms(DOUBLES)
    if any(
        abs(part) >= 2**1024 for rows in terms.values() for row in rows for x in row for part in x
    ):
        raise LimitError("H: a coefficient is past the range of doubles; use a scaled basis")
    zero = {(0,) * len(H.params): [[0j] * H.shape[1]] * H.shape[0]}
    return {
        alpha: [[to_complex(x) for x in row] for row in rows] for alpha, rows in terms.items()
    } or zero


def lambdify(H: Matrix) -> MatrixFunction:
    """Return H(k) as a NumPy function with derivatives, built from correctly rounded terms.

    Examples
    --------
    >>> f = hx.lambdify(hx.hermite("s^2 + a s + b"))
    >>> f([2, 3]).tolist(), f.gradient([2, 3])[0].tolist()
    ([[6.0, 0.0], [0.0, 2.0]], [[3.0, 0.0], [0.0, 1.0]])
    """
    numpy = optional("numpy", "numeric")
    terms = _double_terms(H)
    values = numpy.array(list(terms.values()))
    exponents = numpy.array(list(terms), dtype=int).reshape(len(terms), len(H.params))
    return MatrixFunction(H.params, exponents, values if values.imag.any() else values.real.copy())


def _literal(value: complex) -> str:
    return f"{value.real!r}+{value.imag!r}i".replace("+-", "-") if value.imag else repr(value.real)


def _comment(text: str) -> str:
    return "% " + ascii(text)[1:-1]


def matlab_function(H: Matrix, K: Any, name: str = "hermite_pmi", title: str = "") -> str:
    """Return a MATLAB and Octave function file that builds H from K.

    It uses only +, *, ^ and indexing, so K may be a YALMIP sdpvar too. A parameter that is not
    itself an entry of K is taken from a second argument, the vector p.

    Parameters
    ----------
    H, K
        As `hermitesof` returns them. K may be any matrix or list of the parameters.
    name : str
        The function's name, which must be the file's.
    title : str
        A comment for its head.

    Examples
    --------
    >>> print(hx.matlab_function(hx.hermite("s + k^2"), ["k"]))
    function H = hermite_pmi(K)
    ...
    H = K(1,1)^2*[1.0];
    end
    """
    name, title = str(name), "" if title is None else str(title)
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,62}", name) or name in _KEYWORDS:
        raise InputError(
            f"a MATLAB function needs a name of letters, digits and _; got {name[:70]!r}"
        )
    terms = _double_terms(H)
    with reading("K"):
        rows = Matrix(K)._table()
    places = {x.key(): f"K({i},{j})" for i, row in enumerate(rows, 1) for j, x in enumerate(row, 1)}
    others = [p for p in H.params if parameter(p).key() not in places]
    sources = [places.get(parameter(p).key()) or f"p({others.index(p) + 1})" for p in H.params]
    lines = [f"function H = {name}(K{', p' if others else ''})"]
    lines.append(_comment(f"H(K), written by hermite-exact{': ' if title else ''}{title}"))
    lines += [_comment(f"{source} is {p}") for p, source in zip(H.params, sources, strict=True)]
    for count, (alpha, values) in enumerate(terms.items()):
        powers = [x if e == 1 else f"{x}^{e}" for x, e in zip(sources, alpha, strict=True) if e]
        matrix = ";\n  ".join(", ".join(map(_literal, row)) for row in values)
        lines.append(f"H = {'H + ' if count else ''}{'*'.join([*powers, f'[{matrix}]'])};")
    return "\n".join([*lines, "end", ""])


def exported(H: Matrix, kind: str) -> bytes:
    """Return the terms of H as the content of an .npz or a .mat file."""
    numpy, f = optional("numpy", "numeric"), lambdify(H)
    if kind == "npz":
        params = numpy.array(f.params, dtype=str)
        return npz_bytes(
            {"params": params, "exponents": f.exponents, "coefficients": f.coefficients}
        )
    cells = numpy.array(f.params, dtype=object)
    pages = numpy.moveaxis(f.coefficients, 0, 2)
    return mat_bytes(
        {"params": cells, "exponents": f.exponents.astype(float), "coefficients": pages}
    )


def export(H: Matrix, path: str | os.PathLike[str], K: Any = None) -> None:
    """Write H(k) to a file, in the format that the file's suffix names.

    ``.npz`` and ``.mat`` hold ``params``, ``exponents`` and ``coefficients`` as in
    `MatrixFunction`; in a .mat the term's index comes last. ``.m`` is `matlab_function`, and needs
    K. ``.json`` is exact.
    """
    file = as_path(path)
    kind = file.suffix.lower().removeprefix(".")
    if kind in ("npz", "mat"):
        write_atomically(file, exported(H, kind))
    elif kind == "json":
        write_atomically(file, _ours(H).to_json())
    elif kind != "m":
        raise InputError(f"path: needs the suffix .npz, .mat, .m or .json; got {file.name!r}")
    elif K is None:
        raise InputError("K: a function file needs the K that hermitesof returned")
    else:
        write_atomically(file, matlab_function(H, K, file.stem))
