"""The names of parameters: their order, and the SymPy symbols that they came as."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from .._errors import InputError
from .._text import natural_key
from ..arithmetic._element import Element, with_values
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
    quotients : values met on the way. They have to exist, and their functions be real, even if
        they cancelled.
    floats : the floats that were read as their shortest decimals.
    """

    order: tuple[str, ...] = ()
    symbols: Mapping[str, Any] = field(default_factory=dict)
    quotients: tuple[Element, ...] = ()
    floats: tuple[Any, ...] = ()

    def arranged(self, present: Iterable[str]) -> tuple[str, ...]:
        """Return the listed names, then the other names present in natural order."""
        return (*self.order, *sorted(set(present) - set(self.order), key=natural_key))

    def signs(self) -> dict[str, tuple[int, bool]]:
        """Return the sign that each SymPy symbol declares, or 0, and whether it is nonzero."""
        return {
            name: (1 if x.is_nonnegative else -1 if x.is_nonpositive else 0, x.is_zero is False)
            for name, x in self.symbols.items()
            if not isinstance(x, type)  # a function
        }

    def without(self, replaced: Mapping[Generator, Element]) -> Names:
        """Return the same after values have been put in for some parameters."""
        quotients = []
        for x in self.quotients:
            with suppress(InputError, ZeroDivisionError):  # it has cancelled, so values exist there
                quotients.append(with_values(x, replaced))
        order = tuple(n for n in self.order if Parameter(n) not in replaced)
        return replace(
            self, order=order, quotients=tuple(x for x in quotients if not x.is_constant())
        )


def require_numbers(names: Iterable[str], what: str, way_out: str = "subs") -> None:
    """Raise an InputError that lists the free parameters, if there are any."""
    listed = ", ".join(sorted(names, key=natural_key))
    if listed:
        raise InputError(
            f"{what} needs numbers, but these parameters are free: {listed}; use {way_out}"
        )
