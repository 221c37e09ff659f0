"""What a basis buys: coefficient sizes and condition numbers, side by side."""

from dataclasses import dataclass, replace
from typing import Any

from flint import fmpq

from .._errors import InputError
from ..arithmetic._radicals import absolute_root
from ..arithmetic._rounding import Binary
from ..bezout._bezout_matrix import BezoutMatrix
from ..bezout._core import Core, Recipe
from ..values._exact import Exact
from ..writing._floats import short_text, to_mpmath
from ..writing._layout import Tabular


@dataclass(frozen=True)
class BasisScaling:
    """How one basis scales a matrix inequality. The figures are mpmath numbers.

    Attributes
    ----------
    basis : str
        ``"power"``, ``"frequency-scaled"`` or ``"lagrange"``.
    smallest, largest, spread
        The moduli of the extreme nonzero coefficients of H(k), and their ratio.
    cond, target_cond
        The Frobenius condition number of H at the given gains, and of the target's own matrix.
    matrix : BezoutMatrix
        H(k) in this basis.
    """

    basis: str
    smallest: Any
    largest: Any
    spread: Any
    cond: Any
    target_cond: Any
    matrix: BezoutMatrix


@dataclass(frozen=True, repr=False)
class ScalingReport(Tabular):
    """A `BasisScaling` each for ``power``, ``frequency`` and ``lagrange``; prints as a table."""

    power: BasisScaling
    frequency: BasisScaling
    lagrange: BasisScaling

    def _cells(self) -> list[list[str]]:
        fields = ("smallest", "largest", "spread", "cond", "target_cond")
        return [["basis", *fields]] + [
            [row.basis, *(short_text(getattr(row, name), 5) for name in fields)]
            for row in (self.power, self.frequency, self.lagrange)
        ]


def three_bases(H: BezoutMatrix) -> dict[str, BezoutMatrix]:
    """Return H in the power, the frequency-scaled and the scaled Lagrange basis of its target."""
    recipe = H._core.recipe if isinstance(H, BezoutMatrix) else None
    if recipe is None or recipe.target is None:
        raise InputError("H: needs a Hermite matrix with a target, as hermitesof gives by default")
    power = BezoutMatrix._of(Core(Recipe(recipe.form, checked=recipe.checked)), H._kind, H._names)
    q = recipe.target.polynomial()
    low = next(k for k, c in enumerate(q) if not c.is_zero())  # roots at 0 have no scale
    rho = absolute_root(q[-1] / q[low], max(1, len(q) - 1 - low))
    lagrange = H.scaled() if recipe.scaling is None else H
    return {"power": power, "frequency-scaled": power.scaled(Exact._of(rho)), "lagrange": lagrange}


def scaling_report(H: BezoutMatrix, at: Any = None) -> ScalingReport:
    """Compare the power, frequency-scaled and scaled Lagrange bases for a matrix with a target.

    The frequency scale comes from the target too. It expands all terms of H(k) in each basis.

    Parameters
    ----------
    H : BezoutMatrix
        From `hermitesof`, or from `hermite` with a target.
    at : mapping or list, optional
        The parameter values for the condition number; zeros by default.

    Examples
    --------
    >>> target = hx.from_roots(hx.examples.AC4_TARGET_ROOTS)
    >>> report = hx.scaling_report(hx.hermite(hx.examples.AC4_CLOSED_LOOP, target=target))
    >>> round(float(report.power.cond), 1), report.lagrange.target_cond
    (1158.2, mpf('4.0'))
    """
    import mpmath

    rows = []
    for basis, matrix in three_bases(H).items():
        terms = matrix._rounded_terms(Binary(24)).values()
        squares = [x * x + y * y for term in terms for row in term for x, y in row if x or y]
        ends = (end(squares, default=fmpq(0)) for end in (min, max))
        low, high = (mpmath.sqrt(to_mpmath((end, fmpq(0)))) for end in ends)
        cond = matrix.subs([0] * len(H.params) if at is None else at).cond()
        recipe = replace(matrix._core.recipe, form=H._core.recipe.target or H._core.recipe.form)
        own = BezoutMatrix._of(Core(recipe), H._kind, H._names).cond()
        rows.append(
            BasisScaling(basis, low, high, high / low if low else mpmath.inf, cond, own, matrix)
        )
    return ScalingReport(*rows)
