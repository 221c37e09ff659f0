"""What the pictures share."""

from typing import Any

from .._errors import InputError
from .._extras import optional
from .._text import printable

BLUE, ORANGE, GREEN, GREY = "#0072b2", "#d55e00", "#009e73", "#777777"


def axes(ax: Any, width: float = 6.0, height: float = 4.0) -> Any:
    """Return the caller's axes, or new ones."""
    if ax is not None:
        if not isinstance(ax, optional("matplotlib.axes", "plot").Axes):
            raise InputError(f"ax: needs one Matplotlib axes; got {type(ax).__name__}")
        return ax
    return optional("matplotlib.pyplot", "plot").subplots(
        figsize=(width, height), layout="constrained"
    )[1]


def label(text: str) -> str:
    """Return a user's name as plain text, which Matplotlib does not read as mathematics."""
    return printable(text).replace("$", r"\$")
