"""The names of parameters: their order, and the SymPy symbols that they came as."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from .._errors import InputError
from .._text import natural_key
from ..arithmetic._element import Element
from ..arithmetic._ring import Generator, Parameter
from ._numbers import library_of


def name_of(value: Any, what: str) -> str:
    """Return the name that a string, a SymPy symbol or a bare parameter stands for."""
    if isinstance(value, str) and value:
        return value
    if library_of(value) == "sympy" and getattr(value, "is_Symbol", False):
        return str(value.name)
    if library_of(value) == "hermite_exact" and getattr(value, "params", None) == (str(value),):
        return str(value)
    raise InputError(f"{what}: needs a name or a SymPy symbol; got {type(value).__name__}")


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


def require_numbers(names: Iterable[str], what: str, way_out: str = "subs") -> None:
    """Raise an InputError that lists the free parameters, if there are any."""
    listed = ", ".join(sorted(names, key=natural_key))
    if listed:
        raise InputError(
            f"{what} needs numbers, but these parameters are free: {listed}; use {way_out}"
        )
