"""What a Bézout matrix says about itself: its check, its title and its basis."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..arithmetic._polynomials import as_rational, visible_factors
from ..arithmetic._roots import roots
from ..typing import CheckMethod
from ..writing import _layout as layout
from ..writing._printing import Text, latex_text
from ._recipe import TITLES, Recipe

_LARGEST_FACTORED = 200  # degree of a target; a display has to be quick


@dataclass(frozen=True)
class Check:
    """How a matrix was cross-checked.

    Attributes
    ----------
    method : str
        ``"exact"`` for an exact identity between two independent routes, ``"enclosure"`` where
        both routes ran on Arb enclosures (the fallback), ``"skipped"`` after ``check=False``.
    identity : str
        The identity that was checked.
    digits : int or None
        For the fallback, the digits to which every entry is known; None where it was not used.
    """

    method: CheckMethod
    identity: str
    digits: int | None = None

    def __bool__(self) -> bool:
        return self.method != "skipped"

    def _repr_latex_(self) -> str:
        return f"${latex_text(f'check: {self}')}$"

    def __str__(self) -> str:
        if self.method == "enclosure":
            return (
                f"enclosure, {self.identity} to {self.digits} digits (arbitrary-precision fallback)"
            )
        return f"exact, {self.identity}" if self else "skipped (check=False)"


def title(recipe: Recipe) -> str:
    """Say what kind of matrix it is."""
    n, scaled = recipe.form.size, "" if recipe.scaling is None else "scaled "
    return f"{TITLES[recipe.kind]}, {n}x{n}, in the {scaled}{recipe.basis.title} basis"


def basis_lines(recipe: Recipe, write: Text) -> Iterator[tuple[str, str]]:
    """Yield a target other than q, by its roots where those are short, and then the nodes."""
    target, nodes = recipe.basis.target, recipe.basis.nodes
    if target is not None and target is not recipe.form:
        poly = target.polynomial()
        rational = target.size <= _LARGEST_FACTORED and as_rational(poly) is not None
        if rational and all(len(f) <= 3 for f, _ in visible_factors(poly)):
            found = [x for x, m in roots(poly) for _ in range(m)]
            yield "target roots", layout.listed(found, write)
        else:
            yield "target", write.polynomial(poly, "z" if target.discrete else "s")
    if nodes is not None:
        yield "nodes", layout.listed(nodes, write)
