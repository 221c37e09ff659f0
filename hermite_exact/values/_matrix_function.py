"""A matrix with parameters as a NumPy function with derivatives."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .._errors import InputError, LimitError
from .._extras import optional
from ..arithmetic._rounding import DOUBLES
from ..typing import MatrixLike
from ..writing._floats import to_complex
from ._matrix import Matrix, rounded_terms

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Doubles = NDArray[np.float64 | np.complex128]


def read_point(k: MatrixLike, params: tuple[str, ...], what: str = "k") -> NDArray[np.float64]:
    """Return values of the parameters as doubles. A matrix is read by columns."""
    numpy = optional("numpy", "numeric")
    try:
        point: NDArray[np.float64] = numpy.asarray(k, dtype=float).ravel(order="F")
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{what}: needs real numbers") from None
    if point.size != len(params):
        raise InputError(f"{what}: there are {len(params)} parameters; got {point.size} values")
    return point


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

    def __init__(
        self, params: tuple[str, ...], exponents: NDArray[np.int_], coefficients: Doubles
    ) -> None:
        self.params, self.exponents, self.coefficients = params, exponents, coefficients

    def _monomials(self, point: Any, *by: int) -> Any:
        """Return each k^alpha, differentiated by the listed parameters."""
        exponents = self.exponents.copy()
        factor: Any = 1.0
        for i in by:
            factor = factor * exponents[:, i]
            exponents[:, i] -= exponents[:, i] > 0
        return factor * (point**exponents).prod(axis=1)

    def _combine(self, weights: Any, *shape: int) -> Doubles:
        numpy = optional("numpy", "numeric")
        total: Doubles = numpy.tensordot(
            numpy.reshape(weights, (*shape, len(self.exponents))), self.coefficients, 1
        )
        return total

    def __call__(self, k: MatrixLike = ()) -> Doubles:
        """Return H(k). A matrix K is read by columns."""
        return self._combine(self._monomials(read_point(k, self.params)))

    def gradient(self, k: MatrixLike) -> Doubles:
        """Return the first derivatives, of shape (d, n, n)."""
        point, d = read_point(k, self.params), len(self.params)
        return self._combine([self._monomials(point, i) for i in range(d)], d)

    def hessian(self, k: MatrixLike) -> Doubles:
        """Return the second derivatives, of shape (d, d, n, n)."""
        point, d = read_point(k, self.params), len(self.params)
        return self._combine(
            [self._monomials(point, i, j) for i in range(d) for j in range(d)], d, d
        )

    def __repr__(self) -> str:
        terms, rows, columns = self.coefficients.shape
        return f"MatrixFunction: {rows}x{columns}, {terms} terms in {len(self.params)} parameters"


def as_ours(H: object) -> Matrix:
    if not isinstance(H, Matrix):
        raise InputError(f"H: needs a matrix of this package; got {type(H).__name__}")
    return H


def double_terms(H: Matrix) -> dict[tuple[int, ...], list[list[complex]]]:
    terms = rounded_terms(as_ours(H), DOUBLES)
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
    terms = double_terms(H)
    values = numpy.array(list(terms.values()))
    exponents = numpy.array(list(terms), dtype=int).reshape(len(terms), len(H.params))
    return MatrixFunction(H.params, exponents, values if values.imag.any() else values.real.copy())
