"""Determinant, inertia and condition number, each from the matrix's structure."""

from itertools import combinations
from typing import NamedTuple

from flint import acb_mat, arb, fmpq

from .._errors import InputError, UndecidedError
from ..arithmetic import _guarded as guarded
from ..arithmetic import _polynomials as polys
from ..arithmetic._balls import bits_for, has_zero, midpoint, precisions, working
from ..arithmetic._element import ONE, ZERO, Element, product
from ..arithmetic._minpoly import minimal_polynomial
from ..arithmetic._radicals import absolute
from ..arithmetic._root_sets import bare_root
from ..arithmetic._rounding import Binary
from ._core import Core
from ._form import Form, cayley, hermite_form
from ._signature import signature
from .bases._nodes import Basis


class Inertia(NamedTuple):
    """The numbers of positive, zero and negative eigenvalues."""

    positive: int
    zero: int
    negative: int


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


def _node_polynomials(basis: Basis) -> list[tuple[list[Element], int]]:
    """Group the finite nodes into monic polynomials, each with its multiplicity.

    A complete set of conjugates becomes one polynomial, which avoids their splitting field.
    """
    groups: dict[tuple[str, int], tuple[list[Element], list[Element]]] = {}
    for node, multiplicity in zip(basis.points.values, basis.multiplicities, strict=True):
        if node is None:
            continue
        root, poly = bare_root(node), [-node, ONE]
        if root is not None:
            poly = list(root.root_set.coefficients)
        elif node.is_algebraic() and 1 < node.trimmed().ring.degree() <= 4:
            poly = polys.monic(polys.from_rational(minimal_polynomial(node)))
        key = ";".join(c.key() for c in poly), multiplicity
        groups.setdefault(key, (poly, []))[1].append(node)
    found = []
    for (_, multiplicity), (poly, nodes) in groups.items():
        complete = len(nodes) == len(poly) - 1
        found += [(p, multiplicity) for p in ([poly] if complete else [[-x, ONE] for x in nodes])]
    return found


def _vandermonde_squared(basis: Basis) -> Element:
    """Return |det V|^2, the product of |x - y|^(2 m_x m_y) over the pairs of finite nodes."""
    groups = _node_polynomials(basis)
    factors = [
        absolute(polys.resultant(f, polys.derivative(f))) ** (m * m)
        for f, m in groups
        if len(f) > 2
    ]
    for (f, m), (g, k) in combinations(groups, 2):
        resultant = polys.resultant(f, g)
        factors.append((resultant * resultant.conjugate()) ** (m * k))
    return _product(factors)


def _product(factors: list[Element]) -> Element:
    return (
        product(factors)
        if all(f.as_rational() is not None for f in factors)
        else guarded.product(factors)
    )


def determinant(core: Core) -> Element:
    """Return det(S)^2 |det V|^2 det H^P."""
    recipe = core.recipe
    if recipe.basis is not None and not recipe.basis.regular:
        return ZERO
    value = power_determinant(recipe.form)
    if value.is_zero():
        return ZERO
    if recipe.scaling is not None and recipe.target is not None:
        # The target's own H^L is block anti-triangular, so the |h_i| multiply to |det| of it.
        own = power_determinant(recipe.target)
        if not own.is_zero():
            return value / absolute(own)
    if recipe.basis is not None:
        value *= _vandermonde_squared(recipe.basis)
    return value * _product([s * s for s in recipe.scaling or ()])


def form_inertia(form: Form) -> Inertia:
    """Return the inertia of a real Bézoutian or of a Hermite matrix, without parameters."""
    if form.discrete:
        form = hermite_form(cayley(form.a))
    positive, negative = signature(form.a, form.b)
    return Inertia(positive, form.size - positive - negative, negative)


def _eliminate(rows: list[list[Element]]) -> Inertia:
    """Return the inertia of a Hermitian matrix, by congruences."""
    size = len(rows)
    signs: list[int] = []
    while True:
        count = range(len(rows))
        k = next((i for i in count if not rows[i][i].is_zero()), None)
        if k is None:
            pair = next(((i, j) for i in count for j in count if not rows[i][j].is_zero()), None)
            if pair is None:
                return Inertia(signs.count(1), size - len(signs), signs.count(-1))
            k, other = pair  # adding h times the other row, and column, makes the pivot 2 |h|^2
            h = rows[k][other]
            rows[k] = [x + h * y for x, y in zip(rows[k], rows[other], strict=True)]
            for row in rows:
                row[k] += row[other] * h.conjugate()
        signs.append(rows[k][k].sign())
        inverse, rest = polys.inverse(rows[k][k]), [i for i in count if i != k]
        rows = [[rows[i][j] - rows[i][k] * inverse * rows[k][j] for j in rest] for i in rest]


def inertia(core: Core) -> Inertia:
    """Return the inertia. By Sylvester's law it is that of H^P, wherever V is invertible."""
    form, basis = core.recipe.form, core.recipe.basis
    if form.is_hermitian and (basis is None or basis.regular):
        return form_inertia(form)
    count = range(core.size)
    rows = [[core.unscaled.entry(i, j) for j in count] for i in count]
    if not all(rows[i][j].equals(rows[j][i].conjugate()) for i in count for j in range(i + 1)):
        raise InputError(
            "inertia needs a Hermitian matrix; this Bézoutian of complex polynomials is not"
        )
    return _eliminate(rows)


def _frobenius(matrix: acb_mat) -> arb:
    return sum((x.real * x.real + x.imag * x.imag for x in matrix.entries()), arb(0)).sqrt()


def condition(core: Core, digits: int) -> fmpq | None:
    """Return |H|_F |H^-1|_F to ``digits`` digits, or None for a singular matrix."""
    recipe, wanted = core.recipe, bits_for(digits)
    if (recipe.basis and not recipe.basis.regular) or power_determinant(recipe.form).is_zero():
        return None
    size = core.size * max(value.bits() for value in recipe.values())
    for precision in precisions(1 << (wanted + 32).bit_length(), size):
        balls = core.balls(precision)
        with working(precision):
            value = _frobenius(balls) * _frobenius(balls.inv(nonstop=True))
        if not has_zero(value) and value.rel_accuracy_bits() > wanted + 8:
            return Binary(wanted).nearest(midpoint(value))
    raise UndecidedError(f"cannot find the condition number at {precision:,} bits")
