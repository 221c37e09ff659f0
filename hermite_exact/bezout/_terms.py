"""The rounded terms of H(k) in a Lagrange basis, without expanding its exact entries."""

from collections.abc import Callable
from functools import cache, partial

from flint import acb, acb_mat

from ..arithmetic._balls import working
from ..arithmetic._element import ZERO, Element
from ..arithmetic._ring import Parameter
from ..arithmetic._rounding import Grid, round_enclosed
from ..values._table import Exponents, Terms
from ..writing._floats import Pair
from ._recipe import Recipe


def congruent_terms(
    recipe: Recipe,
    entry: Callable[[int, int], Element],
    power: Terms,
    params: tuple[str, ...],
    grid: Grid,
) -> dict[Exponents, list[list[Pair]]]:
    """Round T* H^P_alpha T for T = V S, which the cross-check has shown to be H_alpha.

    The nodes and S are constants. An exact entry is expanded only to settle a zero or a tie.
    """
    count = range(recipe.form.size)

    @cache
    def change(precision: int) -> tuple[acb_mat, acb_mat]:
        with working(precision):
            T = acb_mat([[int(i == j) for j in count] for i in count])
            for i, factor in enumerate(recipe.scaling or ()):
                T[i, i] = factor.ball(precision)
            T = recipe.basis.vandermonde_balls(precision) * T
            return T.conjugate().transpose(), T

    @cache
    def expanded(i: int, j: int) -> dict[Exponents, Element]:
        return entry(i, j).collect([Parameter(name) for name in params])

    def term(alpha: Exponents) -> list[list[Pair]]:
        @cache
        def balls(precision: int) -> acb_mat:
            left, right = change(precision)
            with working(precision):
                middle = acb_mat(len(count), len(count))
                for place, value in power[alpha].items():
                    middle[place] = value.ball(precision)
                return left * middle * right

        def ball(i: int, j: int, precision: int) -> acb:
            return balls(precision)[i, j]

        def exact(i: int, j: int) -> Element:
            return expanded(i, j).get(alpha, ZERO)

        return [
            [round_enclosed(partial(ball, i, j), partial(exact, i, j), grid) for j in count]
            for i in count
        ]

    terms = {alpha: term(alpha) for alpha in power}
    return {
        alpha: rows for alpha, rows in terms.items() if any(any(x) for row in rows for x in row)
    }
