"""Finding a plant among the variables of a file."""

import re
from typing import Any

from .._errors import InputError, reading
from .._text import printable
from ..files._array_files import Variables
from ..reading._lists import as_rows
from ..reading._reader import Reader
from ..values._exact import Exact

_DISCRETE = (
    "the model is discrete-time, and static output feedback here is continuous-time; "
    "for its poles, use root_counts(..., discrete=True)"
)


def discrete_time_error() -> InputError:
    """Return the refusal of a discrete-time model."""
    return InputError(_DISCRETE)


class _Fields:
    """The variables of the one struct, or the top level, that holds an A."""

    def __init__(self, variables: Variables) -> None:
        self._variables = variables
        prefixes = {name[:-1] for name in variables if re.fullmatch(r"(.*\.)?A", name)} or {
            name[:-1] for name in variables if re.fullmatch(r"(.*\.)?a", name)
        }
        if len(prefixes) > 1 and "" not in prefixes:
            listed = ", ".join(sorted(printable(p[:-1]) for p in prefixes))
            raise InputError(f"it holds several plants ({listed}); save the one that you mean")
        self._prefix = min(prefixes, default="")

    def get(self, name: str) -> Any:
        """Return a field, spelled so or else in another case; None if it is absent."""
        for wanted in (self._prefix + name, name):
            others = [key for key in self._variables if key.lower() == wanted.lower()]
            # Beside capital A, B and C, a script's scalar d or e is not the matrix D or E.
            if name in ("D", "E") and all(self._prefix + m in self._variables for m in "ABC"):
                others = [key for key in others if not _is_script_scalar(self._variables[key])]
            key = wanted if wanted in self._variables else min(others, default=None)
            if key is not None:
                value = self._variables[key]
                if isinstance(value, InputError):
                    raise type(value)(f"{name}: {value}")
                return value
        return None

    def required(self, name: str) -> Any:
        """Return a field that a plant must have."""
        value = self.get(name)
        if value is None:
            listed = ", ".join(printable(key)[:50] for key in list(self._variables)[:12])
            raise InputError(f"it has no matrix {name}; it holds: {listed or 'nothing'}")
        return value


def _is_script_scalar(value: Any) -> bool:
    row = value[0] if isinstance(value, list) and len(value) == 1 else None
    return isinstance(row, list) and len(row) == 1 and isinstance(row[0], Exact)


def _is_set(value: Any) -> bool:
    """Say whether a sample time or a flag is there, and neither 0 nor false."""
    cells = [cell for row in as_rows([] if value is None else value) for cell in row]
    words = [str(cell).strip().lower() for cell in cells]
    if set(words) <= {"", "false", "no", "none", "continuous"}:
        return False
    return not all(
        word != "true" and Reader().scalar(cell).is_zero()
        for cell, word in zip(cells, words, strict=True)
    )


def plant_fields(variables: Variables, model: str | None = None) -> dict[str, Any]:
    """Return the arguments of Plant, after making sure that the file means such a plant."""
    fields = _Fields(variables)
    found = {name: fields.required(name) for name in "ABC"}
    for name in ("Ts", "dt", "tsam", "discrete", "sample_time", "sampling_time"):
        value = fields.get(name)
        with reading(name):
            if _is_set(value):
                raise discrete_time_error()
    descriptor = fields.get("E")
    with reading("E"):
        rows = as_rows([] if descriptor is None else descriptor)
        if rows and len(rows) == len(rows[0]):
            cells = ((x, int(i == j)) for i, row in enumerate(rows) for j, x in enumerate(row))
            if not all(Reader().scalar(x).equals(one) for x, one in cells):
                raise InputError("descriptor models are not handled; multiply A and B by E^-1")
    feedthrough = fields.get("D")
    label = fields.get("name")
    if getattr(label, "size", None) == 1:
        label = label.item()
    return found | {
        "D": fields.get("D22") if feedthrough is None else feedthrough,
        "name": label if isinstance(label, str) else None,
    }
