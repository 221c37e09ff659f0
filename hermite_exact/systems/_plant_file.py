"""The arguments of a Plant, from the model that a file is about.

A time base and an E belong to a model: an object, or the fields of a document. A variable that
only has such a name is a reason to warn.
"""

import re
from typing import Any

from .._errors import InputError, doubt, reading
from .._text import printable
from ..files._variables import KIND, MADE_FROM, Variables
from ..linalg._layers import Rows
from ..linalg._products import transposed
from ..linalg._solving import rank, solve
from ..values._exact import as_exact
from ._file_models import Holder, chosen_model, entries_of, field_shape, is_multiple
from ._realization import realization


def _public(rows: Rows) -> list[list[Any]]:
    return [[as_exact(x) for x in row] for row in rows]


class _Plant:
    """The arguments of Plant, from one holder. Doubts are for a holder that nobody named."""

    def __init__(self, variables: Variables, holder: Holder, named: bool) -> None:
        self._variables, self._holder, self._named = variables, holder, named
        self._outer = Holder(variables)
        self._are_variables = KIND in variables
        self._is_loose = self._are_variables and holder.is_top

    def _doubt(self, message: str) -> None:
        if not self._named:
            doubt(f"{message}; to confirm this reading, say model={self._holder.name!r}")

    def _is_constant(self, key: str) -> bool:
        """Say whether a variable is a number that a script set before its A."""
        order, first = list(self._holder.fields), self._holder.key("A") or key
        return (
            self._is_loose
            and self._variables[KIND] == "script"
            and field_shape(self._holder.fields[key]) == (1, 1)
            and order.index(key) < order.index(first)
        )

    def required(self, name: str) -> Any:
        holder = self._holder
        key, first = holder.key(name), holder.key("A") or name
        cases = [(holder.key(x) or first).islower() for x in "ABC"]
        if key and key != first and cases.count(key.islower()) == 1 and self._is_constant(key):
            raise InputError(f"it has no matrix {name}: {key} is a constant, set before {first}")
        if key and name != "A" and self._went_into_a(key):
            self._doubt(f"{key} was read as the plant's matrix, but may be a constant of A")
        if key is None and holder.kind is None and self._outer.key(name):
            self._doubt(f"{holder.name} has no {name}; the one beside it was read as its own")
            holder = self._outer
        value = holder.get(name)
        if value is None:
            keys = [key for key in self._variables if "(" not in key]
            listed = ", ".join(printable(key)[:50] for key in keys[:12])
            raise InputError(f"it has no matrix {name}; it holds: {listed or 'nothing'}")
        return value

    def _went_into_a(self, key: str) -> bool:
        used = self._is_loose and key in self._variables.get(MADE_FROM, ())
        return used and field_shape(self._holder.fields[key]) == (1, 1)

    def feedthrough(self) -> Any:
        holder, outer = self._holder, self._outer
        key = holder.key("D") or holder.key("D22")
        if key is None:
            if holder.kind is None and not is_multiple(outer.fields.get("D"), 0):
                self._doubt(f"the D beside {holder.name} was not read as its feedthrough")
            return None
        if self._is_loose and not is_multiple(holder.fields[key], 0):
            stray = key.islower() and all(letter in holder.fields for letter in "ABC")
            if stray and (
                self._variables[KIND] == "script" or field_shape(holder.raw(key)) == (1, 1)
            ):
                return None
            constant = key == "d" and "A" in holder.fields and self._is_constant(key)
            if stray or constant or self._went_into_a(key):
                self._doubt(f"{key} was not read as the feedthrough, which ss(A, B, C, {key}) has")
                return None
        return holder.get(key)

    def time(self) -> Any:
        holder = self._holder
        if holder.raw("unread") is not None:
            raise holder.raw("unread")
        if self._is_loose:
            for key in holder.times():
                if key != "ts" and field_shape(holder.fields[key]) == (1, 1) and self._is_set(key):
                    self._doubt(
                        f"read in continuous time, though the file sets {key}; for discrete time, "
                        f"write ss(A, B, C, D, {key}) or call Plant(plant, dt=...)"
                    )
                    break
            return None
        beside = not (holder.times() or holder.kind == "ss" or self._are_variables)
        source = self._outer if beside else holder
        said = {key: x for key in source.times() if (x := source.time(key)) is not None}
        periods = [x for x in said.values() if x is not True]
        if any(x != periods[0] for x in periods):
            raise InputError(f"{' and '.join(said)} give different sample times")
        for key in source.times() if said else ():
            if key not in said and re.search("false|continuous", str(source.fields[key]).lower()):
                raise InputError(f"{key} says continuous time, and {next(iter(said))} discrete")
        if said and holder.kind is None and (self._are_variables or source.name != holder.name):
            self._doubt(
                f"read in discrete time, with {next(iter(said))} as the sample time of "
                f"{holder.name}; for continuous time, remove that field"
            )
        return periods[0] if periods else bool(said) or None

    def _is_set(self, key: str) -> bool:
        try:
            return self._holder.time(key) is not None
        except InputError:
            return False

    def without_e(self, A: Any, B: Any) -> tuple[Any, Any]:
        """Return E^-1 A and E^-1 B of a descriptor model."""
        holder = self._holder
        E = holder.get("E") if holder.kind else holder.raw("E")
        if is_multiple(E, 1) and field_shape(E) in ((0, 0), field_shape(A)):
            return A, B
        if isinstance(E, InputError) and not self._is_loose:
            holder.get("E")
        if field_shape(E) != field_shape(A):
            if holder.kind:
                raise InputError("E: needs the size of A")
            return A, B
        if self._is_loose:
            if holder.key("E") not in self._variables.get(MADE_FROM, ()):
                self._doubt("E was not read as part of the model, as it is in dss(A, B, C, D, E)")
            return A, B
        if holder.kind is None and self._are_variables:
            self._doubt(f"{holder.name} was read as E x' = A x + B u; if it is not, rename its E")
        matrices = []
        for name, value in (("E", E), ("A", A), ("B", B)):
            with reading(name):
                matrices.append(entries_of(value))
        e, a, b = matrices
        b = transposed(b) if len(b) == 1 and len(b[0]) == len(a) else b
        if len(e) != len(e[0]) or len(b) != len(a):
            return A, B  # Plant names the wrong size
        if rank(e) < len(e):
            raise InputError("E: is singular; such descriptor models are not handled")
        return _public(solve(e, a)), _public(solve(e, b))

    def matrices(self) -> list[Any]:
        holder = self._holder
        if holder.kind == "tf":
            polynomials = []
            for name in ("num", "den"):
                value = self.required(name)
                with reading(name):
                    rows = entries_of(value)
                    if len(rows) != 1:
                        raise InputError("needs one row of coefficients")
                polynomials.append(rows[0][::-1])
            return list(map(_public, realization(*polynomials)))
        A, B, C = map(self.required, "ABC")
        return [*self.without_e(A, B), C, self.feedthrough()]


def plant_fields(variables: Variables, model: str | None = None) -> dict[str, Any]:
    """Return the arguments of Plant, after making sure that the file means such a plant."""
    holder = chosen_model(variables, model)
    plant = _Plant(variables, holder, model is not None)
    found = dict(zip("ABCD", plant.matrices(), strict=True))
    label = holder.raw("name") if holder.key("name") else Holder(variables).raw("name")
    if getattr(label, "size", None) == 1:
        label = label.item()
    dt = plant.time()
    found["name"] = label if isinstance(label, str) else None
    return found if dt is None else found | {"dt": dt}
