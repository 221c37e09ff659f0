"""The seeded families of polynomials and of nodes. Inputs are doubles wherever a family allows."""

import math
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeVar

from .. import examples
from .._errors import InputError
from ..stability._counts import is_stable, root_counts
from ..systems._plant import Plant
from ..typing import BasisName
from ..values._exact import Exact
from ..values._polynomial import Polynomial, from_roots

Item = TypeVar("Item")


@dataclass(frozen=True)
class Problem:
    """The inputs of a case: q, or a plant; nodes, or a target; and a value for each parameter."""

    q: Polynomial
    nodes: Sequence[Any] | None = None
    target: Polynomial | None = None
    plant: Plant | None = None
    at: Sequence[Any] = ()
    bases: tuple[BasisName, ...] = ()


class Draw:
    """Seeded choices. They use only random(), whose sequence Python promises to keep."""

    def __init__(self, seed: int, index: int) -> None:
        self._random = random.Random(f"{seed}/{index}").random

    def integer(self, low: int, high: int) -> int:
        """Return a whole number from low to high, inclusive."""
        return low + int((high - low + 1) * self._random())

    def choice(self, items: Sequence[Item]) -> Item:
        """Return one item."""
        return items[self.integer(0, len(items) - 1)]

    def sign(self) -> int:
        """Return 1 or -1."""
        return self.choice((1, -1))

    def sample(self, items: Sequence[Item], count: int) -> list[Item]:
        """Return distinct items in random order."""
        return sorted(items, key=lambda _: self._random())[:count]


def _as_doubles(q: Polynomial) -> Polynomial:
    """Round the coefficients to doubles, unless they are out of range."""
    values = [float(c) for c in q.coeffs]
    return (
        Polynomial(list(map(Fraction, values)))
        if values[0] and all(map(math.isfinite, values))
        else q
    )


def _left_roots(draw: Draw, count: int, largest: int, unit: Fraction = Fraction(1)) -> list[Exact]:
    roots: list[Exact] = []
    while len(roots) < count:
        real, imag = (Exact(draw.integer(1, largest) * unit) for _ in range(2))
        paired = len(roots) + 2 <= count and draw.sign() > 0
        roots += [-real + imag * 1j, -real - imag * 1j] if paired else [-real]
    return roots


def _random(draw: Draw, n: int) -> Polynomial:
    return Polynomial([Fraction(draw.sign() * draw.integer(1, 2**20), 2**18) for _ in range(n + 1)])


def _stable(draw: Draw, n: int) -> Polynomial:
    q = from_roots(_left_roots(draw, n, 12, Fraction(1, 4)))
    return rounded if is_stable(rounded := _as_doubles(q)) else q


def _wilkinson(draw: Draw, n: int) -> Polynomial:
    first, unit = draw.choice((1, 1, 2, 3)), Fraction(1, 2 ** draw.choice((0, 0, 1, 3)))
    return _as_doubles(from_roots([-k * unit for k in range(first, first + n)]))


def _badly_scaled(draw: Draw, n: int) -> Polynomial:
    reach = max(1, min(12, 200 // n))
    return _as_doubles(
        from_roots(
            [-draw.integer(1, 7) * Fraction(2) ** draw.integer(-reach, reach) for _ in range(n)]
        )
    )


def _boundary(draw: Draw, n: int) -> Polynomial:
    w = draw.integer(1, 3)
    on_axis = draw.choice(
        [r for r in ([0], [w * 1j, -w * 1j], [w * 1j, -w * 1j], [1j, -1j] * 2) if len(r) <= n]
    )
    return from_roots([*on_axis, *_left_roots(draw, n - len(on_axis), 2)])


def _near_boundary(draw: Draw, n: int) -> Polynomial:
    """Move coefficients of a polynomial with boundary roots by one unit in the last place."""
    coefficients = list(_boundary(draw, n).coeffs)
    while root_counts(coefficients).boundary:
        k = draw.integer(max(1, n - 1), n)
        size = min(abs(float(coefficients[k])), 2.0**1000) or 1.0
        coefficients[k] += Fraction(draw.sign() * math.ulp(size))
    return Polynomial(coefficients)


def _singular(draw: Draw, n: int) -> Polynomial:
    """Mirror roots across the axis: H^P is singular, with no root on the axis unless n = 1."""
    mirrored = _left_roots(draw, min(n // 2, draw.integer(1, 2)), 3)
    rest = _left_roots(draw, n - 2 * len(mirrored), 2) if n > 1 else [Exact(0)]
    return from_roots([*mirrored, *(-x for x in mirrored), *rest])


def _plant(draw: Draw, n: int) -> Plant:
    m, p = draw.choice([(1, 2), (2, 1), (2, 2)][: 3 if n <= 4 else 2])
    A, B, C = (
        [[draw.integer(-2, 2) for _ in range(w)] for _ in range(h)]
        for h, w in ((n, n), (n, m), (p, n))
    )
    return Plant(A, B, C)


def _grid(draw: Draw, count: int, n: int) -> list[Fraction]:
    return [Fraction(k, 4) for k in draw.sample(range(-n - 4, n + 5), count)]


def _clustered(draw: Draw, n: int) -> list[Fraction]:
    centres, gap = _grid(draw, draw.integer(1, 2), n), Fraction(1, 2 ** draw.integer(14, 30))
    return [centres[k % len(centres)] + k * gap for k in range(n)]


def _partly_repeated(draw: Draw, n: int) -> list[Fraction]:
    points = _grid(draw, max(1, 2 * n // 3), n)
    return draw.sample(points + [draw.choice(points) for _ in range(n - len(points))], n)


def _complex(draw: Draw, n: int) -> list[Exact]:
    nodes: list[Exact] = []
    for real in _grid(draw, n, n):
        z = Exact(real) + Exact(Fraction(draw.integer(1, 8), 4)) * 1j
        nodes += draw.choice(([z], [z, z.conjugate()], [z, z.conjugate()], [z, z], [Exact(real)]))
    return nodes[:n]


POLYNOMIALS: dict[str, Callable[[Draw, int], Polynomial | Plant]] = {
    "random": _random,
    "stable": _stable,
    "wilkinson": _wilkinson,
    "badly-scaled": _badly_scaled,
    "near-boundary": _near_boundary,
    "boundary": _boundary,
    "singular": _singular,
    "pmi": _plant,
}
_GIVEN_NODES: dict[str, Callable[[Draw, int], Sequence[Any]]] = {
    "distinct": lambda draw, n: _grid(draw, n, n),
    "clustered": _clustered,
    "repeated": lambda draw, n: _grid(draw, 1, n) * n,
    "partly-repeated": _partly_repeated,
    "complex": _complex,
}
_MOST_DRAWS = 1000
PAPER_EXAMPLES = 5
FAMILIES = (*POLYNOMIALS, "paper")
NODES = (*_GIVEN_NODES, "own-target", "target")


def _point(draw: Draw, q: Polynomial) -> list[Fraction]:
    """Draw parameter values at which q exists and has its full degree."""
    reach = 16
    for _ in range(_MOST_DRAWS):
        at = [Fraction(draw.sign() * draw.integer(1, reach), 4) for _ in q.params]
        try:
            if q.subs(at).degree == q.degree:
                return at
        except InputError:  # a pole of a coefficient, or a function that is not real
            pass
        reach += 1
    raise InputError("found no parameter values at which the polynomial exists, with its degree")


def with_nodes(source: Polynomial | Plant, nodes: str, draw: Draw) -> Problem:
    """Give a polynomial or a plant its nodes."""
    plant, q = (source, source.closed_loop()) if isinstance(source, Plant) else (None, source)
    at = _point(draw, q)
    if nodes in _GIVEN_NODES:
        return Problem(q, _GIVEN_NODES[nodes](draw, q.degree), None, plant, at)
    target = q.subs(at) if nodes == "own-target" else from_roots(_left_roots(draw, q.degree, 2))
    return Problem(q, None, target, plant, at)


def paper_problem(number: int) -> Problem:
    """Return one of the paper's examples, with the paper's own nodes."""
    number %= PAPER_EXAMPLES
    if number < 2:
        q = Polynomial((examples.NN5_OPEN_LOOP, examples.AC4_OPEN_LOOP)[number])
        return Problem(q, target=q)
    if number == 2:
        target = from_roots(examples.AC4_TARGET_ROOTS)
        return Problem(
            Polynomial(examples.AC4_CLOSED_LOOP), target=target, at=["-0.050902", "-0.020985"]
        )
    if number == 3:
        q = Polynomial(examples.NN6_CLOSED_LOOP)
        return Problem(
            q, target=q.subs(examples.NN6_TARGET_GAIN), at=["1.3682", "4.8816", "44.959", "59.016"]
        )
    plant = Plant(examples.NN1_A, examples.NN1_B, examples.NN1_C)
    return Problem(plant.closed_loop(), None, from_roots([-1, -2, -3]), plant, [8, 72])
