"""The exact check of H^P, on which those of all other bases stand."""

from flint import fmpq_poly, fmpz_mat, fmpz_poly

from .._errors import CheckError
from ..arithmetic import _polynomials as polys
from ..arithmetic._element import variable
from ._power_entries import PowerEntries, U, V


def fail(identity: str, where: str = "") -> CheckError:
    """Return the error for an identity that does not hold."""
    return CheckError(f"the check {identity} failed{where}; this is a bug, please report the input")


def check_power(power: PowerEntries) -> None:
    """Check the defining identity (u - v) B(u, v) = a(u) b(v) - a(v) b(u)."""
    if not _defining_identity_holds(power):
        raise fail("of the defining identity")


def _defining_identity_holds(power: PowerEntries) -> bool:
    packed = power.packed()
    if packed is not None:
        # u = z^(n+1), v = z keeps all monomials apart, and one variable is much faster than two.
        (B, d), width = packed, power.size + 1
        a, b = (
            fmpq_poly([c.as_rational() or 0 for c in poly]) for poly in (power.form.a, power.form.b)
        )
        f, g = a.numer(), b.numer()
        columns = fmpz_mat([[f[k], g[k]] for k in range(width)])
        right = fmpz_poly((columns * fmpz_mat([[0, 1], [-1, 0]]) * columns.transpose()).entries())
        return d == a.denom() * b.denom() and B.left_shift(width) - B.left_shift(1) == right
    form, u, v = power.form, variable(U), variable(V)
    step = -1 if form.discrete else 1
    a_u, b_u = (polys.in_variable(poly[::step], U) for poly in (form.a, form.b))
    a_v, b_v = (polys.in_variable(poly, V) for poly in (form.a, form.b))
    divisor = 1 - u * v if form.discrete else u - v
    return (divisor * power.bivariate()).equals(a_u * b_v - a_v * b_u)
