"""The public face of the local solver."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from flint import arb

from .._errors import InputError, UndecidedError
from .._extras import optional
from ..arithmetic._balls import midpoint, precisions, working
from ..arithmetic._rounding import as_double
from ..reading._facade import content
from ..typing import MatrixLike, SolverStatus
from ..values._binary import binary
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
        The least eigenvalue of the exact H(k), computed with as much precision as its digits need.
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


def _least_eigenvalue(H: Matrix) -> float:
    """Return that of a Hermitian matrix of numbers, however small it is beside the entries.

    The QR algorithm is backward stable, so it errs by a few last bits of the matrix's norm.
    """
    for precision in precisions(128):
        balls = content(H).source.balls(precision)
        with working(precision):
            error = sum((abs(x) * arb(2) ** -precision + x.rad() for x in balls.entries()), arb(0))
            if error.is_finite():
                least = min(x.real.mid() for x in balls.mid().eig(algorithm="approx"))
                if abs(least) > error * 2**80 or as_double(midpoint(error * 2**80)) == 0:
                    return as_double(midpoint(least)) + 0.0
    raise UndecidedError(f"cannot find the least eigenvalue at {precision:,} bits")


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
    k = run.result()
    lam = _least_eigenvalue(H.subs(dict(zip(f.params, binary(k.tolist()), strict=True))))
    if run.status != "unbounded":
        run.history[-1] = run.inner, lam, run.history[-1][2]
    k.flags.writeable = False
    return Solution(k, lam, run.status, run.outer, run.inner, run.linesearch, tuple(run.history))
