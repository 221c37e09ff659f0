"""The names of parameters: their order, and the SymPy symbols that they came as."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from .._errors import InputError
from ..arithmetic._element import Element
from ..arithmetic._ring import Generator, Parameter
from ._numbers import library_of


def natural_key(name: str) -> list[tuple[int, str]]:
    """Return a sort key that puts k2 before k10."""
    parts = re.split(r"([0-9]+)", name)
    key = [(len(p.lstrip("0")), p.lstrip("0")) if k % 2 else (0, p) for k, p in enumerate(parts)]
    return [*key, (-1, name)]


def name_of(value: Any, what: str) -> str:
    """Return the name that a string, a SymPy symbol or a bare parameter stands for."""
    if isinstance(value, str) and value:
        return value
    if library_of(value) == "sympy" and getattr(value, "is_Symbol", False):
        return str(value.name)
    if isinstance(getattr(value, "_value", None), Element) and value.params == (str(value),):
        return str(value)
    raise InputError(f"{what}: needs a name or a SymPy symbol; got {type(value).__name__}")


def parameters_of(values: Iterable[Element | None]) -> set[str]:
    """Return the names of the parameters that occur in any of the values."""
    return {name for v in values if v is not None and v.ring.generators for name in v.parameters()}


@dataclass(frozen=True)
class Names:
    """What a result keeps of how it was written, beside its values.

    Attributes
    ----------
    order : the parameters that the caller has listed.
    symbols : the caller's SymPy symbols, by name.
    quotients : values met on the way. Their denominators must not vanish, even if they cancelled.
    floats : the floats that were read as their shortest decimals.
    """

    order: tuple[str, ...] = ()
    symbols: Mapping[str, Any] = field(default_factory=dict)
    quotients: tuple[Element, ...] = ()
    floats: tuple[Any, ...] = ()

    def arranged(self, present: Iterable[str]) -> tuple[str, ...]:
        """Return the listed names, then the other names present in natural order."""
        return (*self.order, *sorted(set(present) - set(self.order), key=natural_key))

    def without(self, replaced: Mapping[Generator, Element]) -> Names:
        """Return the same after values have been put in for some parameters."""
        below = (x.denominator().substitute(replaced) for x in self.quotients)
        return replace(
            self,
            order=tuple(n for n in self.order if Parameter(n) not in replaced),
            quotients=tuple(1 / d for d in below if not d.is_constant() and not d.is_zero()),
        )
