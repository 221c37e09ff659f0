"""Determinant, inertia and condition number, each from the matrix's structure."""

from flint import acb_mat, arb, fmpq

from .._errors import InputError, UndecidedError
from ..arithmetic import _polynomials as polys
from ..arithmetic._balls import bits_for, has_zero, midpoint, precisions, working
from ..arithmetic._element import ZERO, Element
from ..arithmetic._guarded import affordable_product
from ..arithmetic._radicals import absolute
from ..arithmetic._rounding import Binary
from ..linalg._elimination import Inertia, hermitian_inertia
from ._form import Form, cayley, hermite_form
from ._signature import signature
from ._table import BezoutTable


def power_determinant(form: Form) -> Element:
    """Return det Bez(a, b) = (-1)^(n(n-1)/2) a_n^(n - deg b) Res(a, b), for deg a = n."""
    n = form.size
    a, b = polys.stripped(form.a), polys.stripped(form.b)
    sign = 1 if form.discrete else (-1) ** (n * (n - 1) // 2)  # reversing the rows cancels it
    if len(a) < len(b):
        a, b, sign = b, a, sign * (-1) ** n
    if len(a) <= n or not b:
        return ZERO
    return polys.resultant(a, b) * a[-1] ** (n + 1 - len(b)) * sign


def determinant(table: BezoutTable) -> Element:
    """Return det(S)^2 |det V|^2 det H^P."""
    recipe = table.recipe
    if not recipe.basis.invertible:
        return ZERO
    value = power_determinant(recipe.form)
    if value.is_zero():
        return ZERO
    if recipe.scaling is not None and recipe.basis.target is not None:
        # The target's own H^L is block anti-triangular, so the |h_i| multiply to |det| of it.
        own = power_determinant(recipe.basis.target)
        if not own.is_zero():
            return value / absolute(own)
    value *= recipe.basis.squared_determinant()
    return value * affordable_product([s * s for s in recipe.scaling or ()])


def form_inertia(form: Form) -> Inertia:
    """Return the inertia of a real Bézoutian or of a Hermite matrix, without parameters."""
    if form.discrete:
        form = hermite_form(cayley(form.a))
    positive, negative = signature(form.a, form.b)
    return Inertia(positive, form.size - positive - negative, negative)


def inertia(table: BezoutTable) -> Inertia:
    """Return the inertia. By Sylvester's law it is that of H^P, wherever V is invertible."""
    form, basis = table.recipe.form, table.recipe.basis
    if form.is_hermitian and basis.invertible:
        return form_inertia(form)
    count = range(table.size)
    rows = [[table.unscaled.entry(i, j) for j in count] for i in count]
    if not all(rows[i][j].equals(rows[j][i].conjugate()) for i in count for j in range(i + 1)):
        raise InputError(
            "inertia needs a Hermitian matrix; this Bézoutian of complex polynomials is not"
        )
    return hermitian_inertia(rows)


def _frobenius(matrix: acb_mat) -> arb:
    return sum((x.real * x.real + x.imag * x.imag for x in matrix.entries()), arb(0)).sqrt()


def condition(table: BezoutTable, digits: int) -> fmpq | None:
    """Return |H|_F |H^-1|_F to ``digits`` digits, or None for a singular matrix."""
    recipe, wanted = table.recipe, bits_for(digits)
    if not recipe.basis.invertible or power_determinant(recipe.form).is_zero():
        return None
    size = table.size * max(value.bits() for value in recipe.values())
    for precision in precisions(1 << (wanted + 32).bit_length(), size):
        balls = table.balls(precision)
        with working(precision):
            value = _frobenius(balls) * _frobenius(balls.inv(nonstop=True))
        if not has_zero(value) and value.rel_accuracy_bits() > wanted + 8:
            return Binary(wanted).nearest(midpoint(value))
    raise UndecidedError(f"cannot find the condition number at {precision:,} bits")
