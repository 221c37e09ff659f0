"""The paper's two scalings, as the exact diagonal of S."""

from dataclasses import replace

from .._errors import InputError
from ..arithmetic._element import ONE, Element
from ..arithmetic._radicals import absolute_root
from ._check import fail
from ._core import Core, Recipe, Unscaled
from ._form import Form
from .bases._nodes import Basis


def default_rho(form: Form) -> Element:
    """Return |q_n / q_0|^(1/n)."""
    q = form.polynomial()
    if q[0].is_zero() or q[-1].is_zero():
        raise InputError("rho: the default |q_n/q_0|^(1/n) needs nonzero q_0 and q_n; give rho")
    return absolute_root(q[-1] / q[0], form.size)


def frequency_factors(rho: Element, size: int) -> tuple[Element, ...]:
    """Return (rho^(n-1), ..., rho, 1)."""
    powers = [ONE]
    for _ in range(size - 1):
        powers.append(powers[-1] * rho)
    return tuple(reversed(powers))


def unit_factor(h: Element) -> Element:
    """Return |h|^(-1/2)."""
    return 1 / absolute_root(h, 2)


def lagrange_factors(reference: Unscaled, basis: Basis) -> tuple[Element, ...]:
    """Return S_ii = |h_i|^(-1/2), or 1 where h_i = 0, for the pairing entries of ``reference``."""
    factors, known = [], {}
    for i in range(reference.size):
        h = reference.entry(i, basis.paired(i, reference.recipe.form.discrete))
        key = h.key()
        if key not in known:
            known[key] = ONE if h.is_zero() else _checked_factor(h, reference.recipe.checked)
        factors.append(known[key])
    return tuple(factors)


def _checked_factor(h: Element, checked: bool) -> Element:
    factor = unit_factor(h)
    if checked:
        square = factor * factor
        unit = square * h * h.sign() if h.is_real() else square * square * (h * h.conjugate())
        if not unit.equals(1):
            raise fail("S_ii^2 |h_i| = 1")
    return factor


def scaled(core: Core, factors: tuple[Element, ...]) -> Core:
    """Return S H S. Its pairing entries are made now, so that a failing check shows at once."""
    recipe = replace(core.recipe, scaling=factors)
    result = Core(recipe, core.unscaled)
    if recipe.checked and not core.unscaled.abbreviated:
        for i in range(core.size):
            result.entry(i, recipe.basis.paired(i, recipe.form.discrete) if recipe.basis else i)
    return result


def by_default(core: Core, at: Recipe | None = None) -> Core:
    """Scale by the target, else by the recipe ``at``, else by the matrix itself."""
    recipe = core.recipe
    if recipe.basis is None:
        return scaled(core, frequency_factors(default_rho((at or recipe).form), core.size))
    if recipe.target is not None and recipe.target is not recipe.form:
        at = replace(recipe, form=recipe.target, scaling=None)
    return scaled(
        core, lagrange_factors(core.unscaled if at is None else Unscaled(at), recipe.basis)
    )
