"""The derivative formulas, and V, for all nodes at once: over Q or Q(j), on balls, or in SymPy.

Pairs of nodes that are alike, in their repeats and in whether they meet, form one batch.
"""

import math
import operator
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import accumulate, chain
from typing import Any

from flint import acb, acb_mat, fmpq_mat

from ...arithmetic._balls import working
from ...arithmetic._element import ONE, ZERO, Element
from ...arithmetic._root_sets import is_gaussian
from ...linalg._layers import Layers, Rows, gaussian_sides
from .._form import Form
from . import _formulas as formulas
from ._batches import Sides, packed, repeated, unpacked
from ._nodes import Nodes, conjugate

Lift = Callable[[Sequence[Element]], Sides]  # takes exact values to the numbers that are run on
Write = Callable[[Element], Any] | None  # takes exact values at the nodes to other scalars
Matrices = list[list[list[Any]]]  # the rows of each side


class _Taken(formulas.Site[Any]):
    """Some points of a site that is a batch; a point may be taken many times."""

    def __init__(self, site: formulas.Site[Any], places: Sequence[int], write: Write) -> None:
        self._site, self._places, self._write, self.flipped = site, places, write, site.flipped
        self.x = self._take(site.x)
        self._taken: dict[int, tuple[Any, ...]] = {}

    def _take(self, scalar: Any) -> Any:
        sides = unpacked(scalar)
        return packed([list(map(self._write, sides[0]))] if self._write else sides, self._places)

    def __getitem__(self, r: int) -> tuple[Any, ...]:
        if r not in self._taken:
            self._taken[r] = tuple(map(self._take, self._site[r]))
        return self._taken[r]


def _finite(nodes: Nodes) -> list[Element]:
    """Return the points, with 0 for infinity, where the reversed polynomials are expanded."""
    return [ZERO if x is None else x for x in nodes.points.values]


def _by_the_formulas(form: Form, nodes: Nodes, lift: Lift, write: Write = None) -> Matrices:
    n, points, counts = form.size, _finite(nodes), nodes.multiplicities
    images = [conjugate(x) or ZERO for x in points]
    numbers = lift([*form.a, *form.b, *points, *images])
    groups: dict[tuple[int, bool], list[int]] = defaultdict(list)
    for p, node in enumerate(nodes.points.values):
        groups[counts[p], node is None].append(p)

    def site(members: list[int], start: int, flipped: bool) -> formulas.Site[Any]:
        ab = [repeated(numbers, k, len(members)) for k in range(2 * n + 2)]
        x = packed(numbers, [2 * n + 2 + start + p for p in members])
        return formulas.Site(ab[: n + 1], ab[n + 1 :], x, flipped)

    columns = {kind: site(members, 0, kind[1]) for kind, members in groups.items()}
    starts, partners = [0, *accumulate(counts)], nodes.partners(form.discrete)
    half = form.is_hermitian and write is None  # then the blocks below the diagonal are mirrored
    found: Matrices = [[[None] * starts[-1] for _ in range(starts[-1])] for _ in numbers]
    for kind, members in groups.items():
        same = not form.discrete and all(images[p] is points[p] for p in members)
        row = columns[kind] if same else site(members, len(points), form.discrete != kind[1])
        for other, others in groups.items():
            pairs: dict[bool, list[tuple[int, int]]] = {False: [], True: []}
            for i, p in enumerate(members):
                for j, q in enumerate(others):
                    if p <= q or not half:
                        pairs[partners[p] == q].append((i, j))
            for meet in filter(pairs.get, (True, False)):
                left, right = zip(*pairs[meet], strict=True)
                corners = [(starts[members[i]], starts[others[j]]) for i, j in pairs[meet]]
                sites = _Taken(row, left, write), _Taken(columns[other], right, write)
                if meet:  # ask for the highest order first, so that no Horner step is done twice
                    sites[1][kind[0] + other[0] - 1]
                _place(formulas.block(*sites, kind[0], other[0], meet), corners, found)
    if half:
        _mirror(found)
    order = [starts[p] + r for p, r in zip(nodes.at, nodes.orders, strict=True)]
    if order == list(range(starts[-1])):
        return found
    return [[[rows[i][j] for j in order] for i in order] for rows in found]


def _place(block: list[list[Any]], corners: list[tuple[int, int]], found: Matrices) -> None:
    """Write each member of a block of batches at its corner."""
    for r, line in enumerate(block):
        for rows, side in zip(found, zip(*map(unpacked, line), strict=True), strict=True):
            for (i, j), values in zip(corners, zip(*side, strict=True), strict=True):
                rows[i + r][j : j + len(values)] = values


def _mirror(found: Matrices) -> None:
    """Fill the places of a Hermitian matrix that are still empty, which begin each row."""
    for side, rows in enumerate(found):
        flip = operator.neg if side else acb.conjugate if isinstance(rows[0][0], acb) else None
        for i, row in enumerate(rows):
            column = [rows[j][i] for j, x in enumerate(row[:i]) if x is None]
            row[: len(column)] = column if flip is None else map(flip, column)


def _vandermonde(nodes: Nodes, lift: Lift) -> Matrices:
    n, count = len(nodes.listed), len(nodes.points.values)
    numbers = lift([*_finite(nodes), ZERO, ONE])
    x, one = packed(numbers, range(count)), repeated(numbers, -1, count)
    powers = [unpacked(p) for p in accumulate([x] * (n - 1), lambda p, x: p * x, initial=one)]

    def column(s: int, p: int, r: int) -> list[Any]:
        zero, one = numbers[s][-2:]
        if nodes.points.values[p] is None:
            return [one if k == n - 1 - r else zero for k in range(n)]
        plain = [power[s][p] for power in powers[: n - r]]
        return [zero] * r + [x * math.comb(k, r) for k, x in enumerate(plain, r)] if r else plain

    places = list(zip(nodes.at, nodes.orders, strict=True))
    sides = ([column(s, p, r) for p, r in places] for s in range(len(numbers)))
    return [list(map(list, zip(*columns, strict=True))) for columns in sides]


def _as_layers(sides: Matrices) -> Layers:
    n = len(sides[0])
    return Layers.gaussian([fmpq_mat(n, n, list(chain(*rows))) for rows in sides])


def _enclosing(precision: int) -> Lift:
    def lift(values: Sequence[Element]) -> Sides:
        balls = [x.ball(precision) for x in values]
        return [[x.real for x in balls] if all(x.imag.is_zero() for x in balls) else balls]

    return lift


def formula_layers(form: Form, nodes: Nodes) -> Layers:
    """Return the matrix by the derivative formulas, where all numbers are Gaussian rationals."""
    return _as_layers(_by_the_formulas(form, nodes, gaussian_sides))


def formula_balls(form: Form, nodes: Nodes, precision: int) -> acb_mat:
    """Enclose the matrix by the derivative formulas."""
    with working(precision):
        balls = acb_mat(*_by_the_formulas(form, nodes, _enclosing(precision)))
        for i in range(form.size if form.is_hermitian else 0):
            balls[i, i] = acb(balls[i, i].real)  # which spares a zero test for the imaginary part
        return balls


def formula_expressions(form: Form, nodes: Nodes, write: Write) -> list[list[Any]]:
    """Return the matrix by the derivative formulas, from the values at the nodes as written."""
    return _by_the_formulas(form, nodes, lambda values: [values], write)[0]


def vandermonde(nodes: Nodes) -> Rows:
    """Return V."""
    if all(map(is_gaussian, _finite(nodes))):
        return _as_layers(_vandermonde(nodes, gaussian_sides))
    return _vandermonde(nodes, lambda values: [values])[0]


def vandermonde_balls(nodes: Nodes, precision: int) -> acb_mat:
    """Enclose V."""
    with working(precision):
        return acb_mat(*_vandermonde(nodes, _enclosing(precision)))
