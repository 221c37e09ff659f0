"""The picture of a stable region of two parameters."""

from __future__ import annotations

import math
from collections.abc import Mapping
from itertools import chain
from typing import TYPE_CHECKING, Any

from flint import fmpq

from .._errors import InputError, LimitError, reading
from .._extras import optional
from .._limits import whole_number
from ..arithmetic._element import parameter, rational
from ..arithmetic._ring import Parameter
from ..pictures._axes import BLUE, ORANGE, axes, label
from ..reading._names import Names, name_of
from ..reading._substitution import assignment
from ..stability._cells import Point, Range, is_within
from ..stability._conditions import intervals
from ..stability._family import read_range
from ..stability._question import Question
from ..typing import MatrixLike, NameLike
from ..values._exact import as_exact
from ._decomposition import Decomposition, decomposed

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Pieces = list[tuple[float, float]]
_FILL = "#b9d9ee"
_WORK = 10.0  # estimated seconds; past it the picture has its lines alone
_LARGEST = 10**100
_THIN = 0.01  # of an axis


def _limits(given: Any, what: str) -> tuple[fmpq, fmpq]:
    with reading(what):
        low, high = read_range(given)
        if low is None or high is None or not low < high:
            raise InputError("needs two rational numbers, the lower one first")
    return low, high


def _section(question: Question, name: str, value: fmpq) -> Pieces:
    """Return the exact stable intervals on one line, with their ends rounded."""
    try:
        line = question.at({Parameter(name): rational(value)})
    except (InputError, ZeroDivisionError):  # q does not exist on this line
        return []
    return [
        (
            -math.inf if low is None else float(as_exact(low)),
            math.inf if high is None else float(as_exact(high)),
        )
        for low, high in intervals(line)
    ]


def _segments(
    places: list[float], sections: list[Pieces], reach: float
) -> list[list[tuple[float, float]]]:
    """Join each end to those near it on the next line. The other sweep has the steep parts."""
    ends = [[x for piece in pieces for x in piece if math.isfinite(x)] for pieces in sections]
    return [
        [(places[k], x), (places[k + 1], y)]
        for k in range(len(places) - 1)
        for x in ends[k]
        for y in ends[k + 1]
        if abs(x - y) <= reach
    ]


def _axis_names(names: tuple[str, ...], x: NameLike | None, y: NameLike | None) -> list[str]:
    chosen = [None if k is None else name_of(k, what) for k, what in ((x, "x"), (y, "y"))]
    rest = [name for name in names if name not in chosen]
    if len(rest) != chosen.count(None):
        raise InputError(f"x, y: need the two parameters, which are {' and '.join(names)}")
    return [name or rest.pop(0) for name in chosen]


def _extent(region: Decomposition, point: Point, k: int) -> tuple[float, float]:
    """Return the stable interval through a sample, along parameter k."""
    pieces = _section(region.question, region.question.unknowns[1 - k], point[1 - k])
    x = float(point[k])
    return min(pieces, key=lambda p: max(p[0] - x, x - p[1], 0), default=(x, x))


def _own_limits(region: Decomposition, k: int) -> tuple[fmpq, fmpq]:
    """Return a range that holds every sample, and the boundary near the samples."""
    names, points = region.question.unknowns, region.points
    values = [float(point[k]) for point in points] or [0.0]
    across = [point[1 - k] for point in points]
    if across:
        extents = (x for point in points[:20] for x in _extent(region, point, 1 - k))
        across += [fmpq(*x.as_integer_ratio()) for x in extents if math.isfinite(x)]
        first, last = min(across), max(across)
        across = across[: len(points)][:20] + [
            first + (last - first) * fmpq(i, 16) for i in range(1, 16)
        ]
    ends = [
        x for at in across for piece in _section(region.question, names[1 - k], at) for x in piece
    ]
    reach = 30 * max(map(abs, values)) or 30  # an asymptote's far end is left out
    values += [x for x in ends if abs(x) <= reach]
    pad = (max(values) - min(values)) / 8 or abs(values[0]) or 1
    low, high = (
        fmpq(*(x + side * pad * (3 if side * math.inf in ends else 1)).as_integer_ratio())
        for x, side in ((min(values), -1), (max(values), 1))
    )
    walls = region.ranges[k]
    return low if walls[0] is None else walls[0], high if walls[1] is None else walls[1]


def _clipped(pieces: Pieces, ends: Range) -> Pieces:
    low, high = (
        side * math.inf if x is None else float(x) for x, side in zip(ends, (-1, 1), strict=True)
    )
    return [(max(x, low), min(y, high)) for x, y in pieces if x < high and y > low]


def draw(
    question: Question,
    region: Decomposition | None,
    xlim: Any,
    ylim: Any,
    gain: MatrixLike | None,
    ax: Axes | None,
    x: NameLike | None,
    y: NameLike | None,
    lines: int,
) -> Axes:
    """Do `plot_region`, with a region that may have been found already."""
    if len(question.params) != 2:
        raise InputError(f"q: needs two parameters; got {', '.join(question.params) or 'none'}")
    count = whole_number(lines, "lines", 2, 5000)
    if isinstance(xlim, Mapping):
        if len(xlim) != 2 or any(other is not None for other in (ylim, x, y)):
            raise InputError("xlim: a mapping names both axes, and stands for ylim, x and y too")
        (x, xlim), (y, ylim) = xlim.items()
    names = _axis_names(question.params, x, y)
    pairs = zip(names, (xlim, ylim), ("xlim", "ylim"), strict=True)
    given = {name: _limits(ends, what) for name, ends, what in pairs if ends is not None}
    walls = dict(zip(question.params, region.ranges if region else [(None, None)] * 2, strict=True))
    try:  # within the picture, so that each piece of it has a sample there
        region = region if region and not given else decomposed(question, given, False, _WORK)
    except (InputError, LimitError) as error:
        if len(given) < 2:
            raise type(error)(f"{error}; or give xlim and ylim") from None
        region = None
    numbers = [*chain(*given.values()), *chain(*region.points if region else ())]
    if any(abs(number) > _LARGEST for number in numbers):
        raise LimitError("the picture would reach past 1e100; rescale the parameters")
    order = [question.params.index(name) for name in names]
    ranges = [
        _own_limits(region, k) if region and name not in given else given[name]
        for name, k in zip(names, order, strict=True)
    ]
    with reading("gain"):
        point = None if gain is None else assignment(Names(), question.params, gain)[0]
        marked = point and [float(as_exact(point.get(Parameter(n), parameter(n)))) for n in names]
    ax, numpy = axes(ax, 5.5, 4.5), optional("numpy", "plot")
    grids = [
        [low + (high - low) * fmpq(2 * k + 1, 2 * count) for k in range(count)]
        for low, high in ranges
    ]
    columns, rows = (
        [
            _clipped(_section(question, name, at), walls[other]) * is_within(at, walls[name])
            for at in grid
        ]
        for name, other, grid in zip(names, names[::-1], grids, strict=True)
    )
    xs, ys = ([float(x) for x in grid] for grid in grids)
    box = [float(end) for ends in ranges for end in ends]
    fine = numpy.linspace(box[2], box[3], 4 * count)
    inside = [
        sum(((low < fine) & (fine < high) for low, high in pieces), 0 * fine) for pieces in columns
    ]
    palette = optional("matplotlib.colors", "plot").ListedColormap(["#ffffff00", _FILL])
    ax.imshow(
        numpy.transpose(inside),
        cmap=palette,
        vmin=0,
        vmax=1,
        extent=(box[0], box[1], box[2], box[3]),
        origin="lower",
        aspect="auto",
        interpolation="nearest",
    )
    boundary = _segments(xs, columns, 2.5 * (ys[1] - ys[0]))
    boundary += [
        [(x, y) for y, x in segment] for segment in _segments(ys, rows, 2.5 * (xs[1] - xs[0]))
    ]
    curve = numpy.array(
        [p for segment in boundary for p in (*segment, (math.nan, math.nan))]
    ).reshape(-1, 2)
    ax.fill([], [], color=_FILL, label="stable")
    ax.plot(*curve.T, color=BLUE, lw=1.5, solid_capstyle="round", label="exact boundary")
    thin = [
        [float(sample[k]) for k in order]
        for sample in (region.points if region else ())
        if region
        and all(map(is_within, sample, walls.values()))
        and any(
            (span := _extent(region, sample, k))[1] - span[0] < _THIN * float(high - low)
            for k, (low, high) in zip(order, ranges, strict=True)
        )
    ]
    if thin:
        ax.plot(*numpy.transpose(thin), "o", color=BLUE, ms=3, label="thin piece")
    if marked:
        ax.plot(*marked, "*", color=ORANGE, ms=13, label="gain")
    ax.set(
        xlim=box[:2],
        ylim=box[2:],
        xlabel=label(names[0]),
        ylabel=label(names[1]),
    )
    note = None if region else "pieces between the lines may be missing"
    ax.legend(
        loc="lower center",
        bbox_to_anchor=(0.5, 1),
        ncols=4,
        frameon=False,
        title=note,
        columnspacing=1,
    )
    return ax
