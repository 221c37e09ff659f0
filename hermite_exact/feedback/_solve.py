"""The public face of the local solver."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .._errors import InputError
from .._extras import optional
from ..typing import MatrixLike, SolverStatus
from ..values._matrix import Matrix
from ..values._matrix_function import is_hermitian, lambdify, read_point
from ..writing._layout import Tabular

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True, repr=False, eq=False)
class Solution(Tabular):
    """A local solution, in floating point. It proves nothing; `certify` does.

    Attributes
    ----------
    k : array
        The parameters, in the order of ``H.params``. If the problem is unbounded, the best
        feasible iterate with at most about ten times the norm of the first.
    lam : float
        The least eigenvalue of H(k).
    status : str
        ``"converged"``, ``"unbounded"``, ``"stalled"`` or ``"iteration limit"``.
    outer, inner, linesearch : int
        The numbers of multiplier updates, Newton steps and trial points.
    history : tuple
        (Newton steps so far, lam, norm of k) at the start and after each outer iteration.
    """

    k: NDArray[np.float64]
    lam: float
    status: SolverStatus
    outer: int
    inner: int
    linesearch: int
    history: tuple[tuple[int, float, float], ...]

    @property
    def converged(self) -> bool:
        """Whether a local optimum was reached. It is feasible only if ``lam`` is positive."""
        return self.status == "converged"

    def _cells(self) -> list[list[str]]:
        counts = [str(count) for count in (self.outer, self.inner, self.linesearch)]
        return [
            ["status", "lam", "outer", "inner", "linesearch", "k"],
            [self.status, f"{self.lam:.5g}", *counts, ", ".join(f"{x:.5g}" for x in self.k)],
        ]


def finite_number(value: Any, what: str) -> float:
    """Return a setting that is a finite number of at least 0."""
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not 0 <= number < math.inf:
        raise InputError(f"{what}: needs a finite number of at least 0")
    return number


def solve_pmi(H: Matrix, mu: float = 1e-5, start: MatrixLike | None = None) -> Solution:
    """Solve min mu |k| - lambda subject to H(k) >= lambda I, locally, by PENNON's method.

    H is any Hermitian matrix that is polynomial in its parameters. It needs the extra ``numeric``.
    The problem can be unbounded, which ``status`` reports.

    Parameters
    ----------
    H : Matrix
    mu : float
        The weight of the gain's norm.
    start : array, optional
        The first k, or a K that is read by columns; the origin by default.

    Examples
    --------
    >>> solution = hx.solve_pmi(hx.Matrix([["k", 0], [0, "4 - k"]]), mu=0.5)
    >>> solution.converged, round(solution.lam, 4)
    (True, 2.0)
    """
    numpy = optional("numpy", "numeric")
    optional("scipy", "numeric")
    from .search._pennon import Pennon

    weight, f = finite_number(mu, "mu"), lambdify(H)
    if not is_hermitian(f):
        raise InputError("H: needs a Hermitian matrix")
    if not f.params:
        raise InputError("H: has no parameters to solve for")
    first = read_point([0] * len(f.params) if start is None else start, f.params, "start")
    with numpy.errstate(all="ignore"):
        if not numpy.isfinite(f(first)).all():
            raise InputError("start: H is not finite there")
        run = Pennon(f, weight, first)
        run.run()
    k, lam = run.result()
    k.flags.writeable = False
    return Solution(k, lam, run.status, run.outer, run.inner, run.linesearch, tuple(run.history))
