"""The stable region of two parameters."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from flint import fmpq

from .._errors import InputError, reading
from .._extras import optional
from .._limits import whole_number
from ..arithmetic._element import parameter, rational
from ..arithmetic._ring import Parameter
from ..reading._reader import Reader
from ..stability._conditions import intervals
from ..stability._question import Question, read_question
from ..typing import ListLike, MatrixLike, NameLike, NamesLike, ScalarLike, SystemLike
from ..values._exact import as_exact
from ._axes import BLUE, ORANGE, axes, label

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Pieces = list[tuple[float, float]]
_FILL = "#b9d9ee"


def _limits(given: Any, what: str) -> tuple[fmpq, fmpq]:
    with reading(what):
        ends = [x.as_rational() for x in Reader().numbers(given)]
        low, high = ends if len(ends) == 2 else (None, None)
        if low is None or high is None or not low < high:
            raise InputError("needs two rational numbers, the lower one first")
    return low, high


def _section(question: Question, name: str, value: fmpq) -> Pieces:
    """Return the exact stable intervals on one line, with their ends rounded."""
    try:
        line = question.at({Parameter(name): rational(value)})
    except ZeroDivisionError:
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


def plot_region(
    q: SystemLike,
    xlim: ListLike,
    ylim: ListLike,
    gain: MatrixLike | None = None,
    ax: Axes | None = None,
    *,
    discrete: bool | None = None,
    decay: ScalarLike | None = None,
    radius: ScalarLike | None = None,
    var: NameLike | None = None,
    params: NamesLike | None = None,
    lines: int = 300,
) -> Axes:
    """Draw the stable region of two parameters, with its boundary, and mark a gain.

    The boundary is not traced from samples of stability: on each of ``lines`` vertical and
    horizontal lines its points are the exact ends that `stable_intervals` gives.

    Parameters
    ----------
    q : polynomial, square matrix or Plant
        With two parameters; a plant stands for its closed loop.
    xlim, ylim : pair of numbers
        The ranges of the first and the second parameter.
    gain : pair of numbers, optional
        A point to mark, such as ``design.gain``.
    discrete, decay, radius, var, params
        As for `stability_conditions`.

    Examples
    --------
    >>> ax = hx.plot_region("z^2 + a z + b", (-3, 3), (-2, 2), discrete=True, lines=20)
    """
    question = read_question(q, discrete, decay, radius, var, params, loop=True)
    if len(question.params) != 2:
        raise InputError(f"q: needs two parameters; got {', '.join(question.params) or 'none'}")
    count, ranges = (
        whole_number(lines, "lines", 2, 5000),
        (_limits(xlim, "xlim"), _limits(ylim, "ylim")),
    )
    with reading("gain"):
        point = None if gain is None else Reader().assignment(gain, question.params)
        marked = point and [
            float(as_exact(point.get(Parameter(n), parameter(n)))) for n in question.params
        ]
    ax, numpy = axes(ax, 5.5, 4.5), optional("numpy", "plot")
    grids = [
        [low + (high - low) * fmpq(2 * k + 1, 2 * count) for k in range(count)]
        for low, high in ranges
    ]
    columns, rows = (
        [_section(question, name, x) for x in grid]
        for name, grid in zip(question.params, grids, strict=True)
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
    if marked:
        ax.plot(*marked, "*", color=ORANGE, ms=13, label="gain")
    ax.set(
        xlim=box[:2],
        ylim=box[2:],
        xlabel=label(question.params[0]),
        ylabel=label(question.params[1]),
    )
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, frameon=False)
    return ax
