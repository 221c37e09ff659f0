"""Finding the relations between constants that their normal forms do not show.

After sines and cosines are written as exponentials, each transcendental generator is one side of
an equation y = exp(x). A relation n1 x1 + n2 x2 + ... = 0 with whole n removes one of them. Lattice
reduction only proposes the n; a zero test with fewer generators proves the relation. This is
Richardson's method. If Schanuel's conjecture holds there are no other relations, but no answer
depends on that.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple, TypeGuard

from flint import acb, arb, fmpq, fmpq_mpoly, fmpz_mat

from .._errors import LimitError
from .._limits import MAX_DEGREE
from . import _zero
from ._balls import START, has_zero, midpoint, working
from ._element import ONE, ZERO, Element, Rewrite, product, rewritten, variable
from ._functions import exp, principal_root
from ._radicals import Radical, radical
from ._ring import Generator, Ring, ring_of
from ._root_sets import J, Root
from ._transcendental import PI, Transcendental

Rules = dict[Generator, Callable[[Rewrite], Element]]
_LARGEST_COEFFICIENT = 8 * MAX_DEGREE  # of a relation; it becomes the exponent of a generator


class _Pair(NamedTuple):
    """y = exp(x), where the generator is x or y. The pair (j pi, -1) has none."""

    x: Element
    y: Element
    generator: Transcendental | None

    @property
    def is_exponential(self) -> bool:
        return self.generator is not None and self.generator.name == "exp"

    def root(self, n: int, rewrite: Rewrite) -> Element:
        """Return exp(x/n)."""
        if self.is_exponential:
            return exp(rewrite(self.x) / n)
        return principal_root(rewrite(self.y), n) if n > 1 else rewrite(self.y)


def _as_exponentials(g: Transcendental, rewrite: Rewrite) -> Element:
    e = exp(J * rewrite(g.argument))
    return (e + 1 / e) / 2 if g.name == "cos" else (1 / e - e) * J / 2


def _as_root_of_unity(g: Root, order: int, _: Rewrite) -> Element:
    with working(START):
        turn = midpoint(g.ball(START).arg() / (2 * arb.pi()))
    # A primitive root of this order is at a whole multiple of 1/order, which the ball singles out.
    return exp(2 * PI * J * fmpq((turn * order + fmpq(1, 2)).floor(), order))


def _proposals(pairs: list[_Pair], precision: int) -> Iterator[list[tuple[_Pair, int]]]:
    """Yield small relations that hold to twice the precision at which they were found."""
    with working(2 * precision):
        balls = [pair.x.ball(2 * precision) for pair in pairs]
        if not all(ball.is_finite() for ball in balls):
            return
        lattice = [
            [int(i == k) for k in range(len(pairs))]
            + [(midpoint(part) * 2**precision).floor() for part in (ball.real, ball.imag)]
            for i, ball in enumerate(balls)
        ]
        rows = [[int(n) for n in row[:-2]] for row in fmpz_mat(lattice).lll().tolist()]
        sums = [sum((ball * n for ball, n in zip(balls, row, strict=True)), acb(0)) for row in rows]
        close = [has_zero(total) and abs(total) < 1 for total in sums]
    for row, holds in zip(rows, close, strict=True):
        if holds and max(map(abs, row)) <= _LARGEST_COEFFICIENT:
            yield [(pair, n) for pair, n in zip(pairs, row, strict=True) if n]


def _removal(relation: list[tuple[_Pair, int]]) -> Rules | None:
    """Prove a proposed relation, and return the rules that remove its last generator."""
    *others, (last, m) = relation
    if last.generator is None:
        return None
    others, m = [(pair, n if m < 0 else -n) for pair, n in others], abs(m)
    x = sum((pair.x * n for pair, n in others), ZERO) / m
    if not last.is_exponential:
        # The sum is a multiple of 2 pi j if the product is 1, and it is known to be below 1.
        proved = product(pair.y**n for pair, n in others).equals(last.y**m)
        return {last.generator: partial(_given, x)} if proved else None
    if not last.x.equals(x):
        return None
    rules: Rules = {last.generator: lambda f: product(p.root(m, f) ** n for p, n in others)}
    for pair, _ in others:
        if pair.generator is not None and pair.is_exponential and m > 1:
            rules[pair.generator] = partial(lambda p, f: p.root(m, f) ** m, pair)
    return rules


def _of_radicals(radicals: list[Radical]) -> Iterator[Rules]:
    """Take real exponentials out of a radical, or see that two radicals are the same number."""
    for k, g in enumerate(radicals):
        inside = [h for h in g.base.generators() if _is_call(h, "exp") and h.conjugate() is None]
        powers = {h: n for h in inside if (n := min(g.base.collect([h]))[0])}
        if powers:
            x = sum((h.argument * n for h, n in powers.items()), ZERO)
            rest = g.base / product(variable(h) ** n for h, n in powers.items())
            image = radical(rest, g.degree) * exp(x / g.degree)
            yield {g: partial(_given, image)}
        for h in radicals[:k]:
            alike = h.degree == g.degree and h.ball(START).overlaps(g.ball(START))
            if alike and h.base.equals(g.base):
                yield {g: partial(_given, variable(h))}


def _given(image: Element, _: Rewrite) -> Element:
    return image


def _is_call(g: Generator, *names: str) -> TypeGuard[Transcendental]:
    return isinstance(g, Transcendental) and g.name in names


def _steps(tower: tuple[Generator, ...], precision: int) -> Iterator[Rules | None]:
    """Yield ways to simplify, the cheapest first. No generator comes before one of its parts."""
    yield {g: partial(_as_exponentials, g) for g in tower if _is_call(g, "sin", "cos")}
    yield {
        g: partial(_as_root_of_unity, g, int(order))
        for g in tower
        if isinstance(g, Root) and g.degree > 2 and g.root_set.integer is not None
        if (order := g.root_set.integer.is_cyclotomic())
    }
    yield from _of_radicals([g for g in tower if isinstance(g, Radical)])
    pairs = [_Pair(PI * J, -ONE, None)] + [
        _Pair(g.argument, variable(g), g) if g.name == "exp" else _Pair(variable(g), g.argument, g)
        for g in tower
        if _is_call(g, "exp", "log")
    ]
    if len(pairs) > 1:
        yield from map(_removal, _proposals(pairs, precision + 16 * len(pairs)))


def _simplified(ring: Ring, poly: fmpq_mpoly, precision: int) -> tuple[Ring, fmpq_mpoly] | None:
    try:
        tower = ring_of(ring.used(poly)).generators[::-1]
        rules = next(filter(None, _steps(tower, precision)), None)
        if rules is None:
            return None
        value = rewritten(Element(ring, poly), rules)
    except LimitError:  # the relation needs a root of too high a degree
        return None
    return value.ring, value.num


_zero.SIMPLIFIERS.append(_simplified)
