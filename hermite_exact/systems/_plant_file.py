"""Finding a plant among the variables of a file.

A time base and an E belong to a model: an object, or the fields of a document. A variable that
only has such a name is a reason to warn.
"""

import re
from typing import Any

from .._errors import InputError, doubt, reading
from .._text import printable, quoted
from ..arithmetic._element import Element
from ..files._variables import KIND, MADE_FROM, OPAQUE, SAMPLED, Variables
from ..linalg._layers import Rows
from ..linalg._products import transposed
from ..linalg._solving import rank, solve
from ..reading._reader import Reader
from ..values._exact import as_exact
from ._cells import cells_of, real_entries
from ._realization import realization

_PERIOD = re.compile(r"ts|dt|tsam|tsample|sampl(e|ing)(time|period|interval)")
_FLAG = re.compile(r"(is)?discrete(time)?|time(base|domain)?|domain|type")
_LOOSE = "A"  # the name, for model=, of the matrices that are in no struct
_HOW = "name one with model= (--model)"


def _entries(value: Any) -> list[list[Element]]:
    return real_entries(Reader(), cells_of(value))


def _public(rows: Rows) -> list[list[Any]]:
    return [[as_exact(x) for x in row] for row in rows]


def _shape(value: Any) -> tuple[int, int]:
    """Return the size of a matrix; (0, 0) for anything else."""
    try:
        cells = [] if value is None or isinstance(value, InputError) else cells_of(value)
    except InputError:
        return 0, 0
    return (len(cells), len(cells[0])) if cells and cells[0] else (0, 0)


def _same(first: Any, second: Any) -> bool:
    """Say whether two fields hold one matrix."""
    if isinstance(first, InputError) or isinstance(second, InputError):
        return first is second
    if _shape(first) != _shape(second) or _shape(first) == (0, 0):
        return _shape(first) == _shape(second)
    try:
        rows = zip(_entries(first), _entries(second), strict=True)
    except InputError:
        return False
    return all(x is y or x.equals(y) for pair in rows for x, y in zip(*pair, strict=True))


def _is_multiple(value: Any, factor: int) -> bool:
    """Say whether a field is empty, or this multiple of the identity."""
    if isinstance(value, InputError):
        return False
    try:
        rows = _entries(value) if _shape(value) != (0, 0) else []
    except InputError:
        return False
    return all(x.equals(factor * (i == j)) for i, r in enumerate(rows) for j, x in enumerate(r))


def _time(value: Any, is_period: bool) -> Any:
    """Return what a field says: None for nothing or continuous time, True, or a sample time."""
    if isinstance(value, InputError):
        raise value
    word = re.sub(r"[\W_]|time", "", str(value).lower()) if _shape(value)[0] <= 1 else "?"
    if word in ("true", "yes", "discrete"):
        return True
    if word in ("", "false", "no", "none", "continuous"):
        return None
    if not is_period and word not in ("1", "10"):
        return None
    rows = _entries(value)
    if (len(rows), len(rows[0])) != (1, 1):
        raise InputError("needs one number")
    period = rows[0][0]
    if period.is_zero():
        return None
    return True if period.equals(-1) or not is_period else as_exact(period)  # MATLAB's -1


class _Holder:
    """The fields of one model or struct, or the variables at the top of the file."""

    def __init__(self, variables: Variables, name: str | None = None) -> None:
        prefix = "" if name is None else name + "."
        self.name, self.is_top = _LOOSE if name is None else name, name is None
        self.kind = variables.get(prefix + KIND) if prefix else None
        own = {key[len(prefix) :]: x for key, x in variables.items() if key.startswith(prefix)}
        self.fields = {key: x for key, x in own.items() if "." not in key and key[:1] != "("}
        if self.kind is None and self.key("A") is None:
            self.kind = "tf" if self.key("num") and self.key("den") else None

    def key(self, name: str) -> str | None:
        """Return a field's key: spelled so, or else in another case."""
        others = (key for key in self.fields if key.lower() == name.lower())
        return name if name in self.fields else min(others, default=None)

    def raw(self, name: str) -> Any:
        return self.fields.get(self.key(name) or "")

    def get(self, name: str) -> Any:
        """Return a field, or None; or refuse because it is unknown."""
        value = self.raw(name)
        if isinstance(value, InputError):
            raise type(value)(f"{name}: {value}")
        return value

    def is_known(self) -> bool:
        return not any(isinstance(self.raw(x), InputError) for x in ("A", "B", "C", "num", "den"))

    def is_whole(self) -> bool:
        return all(map(self.key, "ABC"))

    def has_matrices_of(self, other: "_Holder") -> bool:
        return all(_same(self.raw(x), other.raw(x)) for x in "ABC")

    def times(self) -> list[str]:
        """Return the keys that may tell a time base, periods first."""
        plain = {key: re.sub(r"[\W_]", "", key.lower()) for key in self.fields}
        return [key for kind in (_PERIOD, _FLAG) for key in plain if kind.fullmatch(plain[key])]

    def time(self, key: str) -> Any:
        with reading(key):
            is_period = _PERIOD.fullmatch(re.sub(r"[\W_]", "", key.lower())) is not None
            if not is_period and "discrete" not in f"{key} {self.fields[key]}".lower():
                return None
            return _time(self.fields[key], is_period)

    def is_made_of(self, other: "_Holder", letters: str = "ABC") -> bool:
        """Say whether these matrices of a model are the other's, as far as that has them."""
        return all(
            x not in other.fields
            or any(_same(self.raw(x), other.fields[k]) for k in (x, x.lower()) if k in other.fields)
            for x in letters
        )

    def equals(self, other: "_Holder") -> bool:
        """Say whether two models are one."""
        if not all(_same(self.raw(x), other.raw(x)) for x in ("A", "B", "C", "num", "den", "E")):
            return False
        return all(
            _same(self.raw(x), other.raw(x))
            or (_is_multiple(self.raw(x), 0) and _is_multiple(other.raw(x), 0))
            for x in ("D", "Ts", "tsam", "dt", "unread")
        )


def _listed(holders: list[_Holder]) -> str:
    return ", ".join(printable(x.name)[:50] for x in holders[:12])


def _candidates(loose: _Holder, every: list[_Holder], is_script: bool) -> list[_Holder]:
    """Return what has the best claim to be the plant. A name in brackets is a nameless model."""
    models = [x for x in every if x.kind == "ss" and x.name[0] != "("]
    nameless = [x for x in every if x.name[0] == "("]
    if "A" in loose.fields:
        known = "".join(x for x in "ABC" if x == "A" or not isinstance(loose.raw(x), InputError))
        best = [x for x in models if x.is_made_of(loose, known)]
        best = best or [x for x in nameless if x.is_made_of(loose)]
        rivals = [x for x in models if x.is_known()]
        if is_script and rivals and not best and loose.is_known():
            raise InputError(
                f"it holds several plants: A, B and C are not those of {_listed(rivals)}; "
                f"{_HOW}, where the matrices are {_LOOSE}"
            )
        return best or [loose]
    structs = [x for x in every if x.kind is None]
    lower = [loose] * loose.is_whole()
    return (
        (models if is_script or not lower else [x for x in models if x.has_matrices_of(loose)])
        or [x for x in structs if "A" in x.fields and x.is_whole()]
        or [x for x in structs if "A" in x.fields]
        or [x for x in nameless if lower and x.has_matrices_of(loose)]
        or [x for x in every if x.kind == "tf" and lower and _shape(loose.raw("A")) == (1, 1)]
        or lower
        or [x for x in structs if x.is_whole()]
        or [x for x in every if x.kind == "tf"]
        or structs
        or [loose]
    )


def _is_rival(other: _Holder, chosen: _Holder) -> bool:
    """Say whether another plant of the file may be the one that is meant."""
    if other.kind == "tf":
        return other.is_known() and not other.is_top and not other.equals(chosen)
    if other.kind:
        return not other.equals(chosen)
    if not other.is_whole() or ("A" not in other.fields and _shape(other.raw("A"))[0] < 2):
        return False
    D = other.fields.get("D")
    another_d = _shape(D) != (0, 0) and not _is_multiple(D, 0) and not _same(D, chosen.raw("D"))
    return another_d or not other.has_matrices_of(chosen)


def _chosen(variables: Variables, model: str | None) -> _Holder:
    """Return the model that the user named, or else the one that the file is about."""
    keys = (re.fullmatch(r"(.+)\.([Aa]|num)", key) for key in variables)
    every = [_Holder(variables, x) for x in dict.fromkeys(m[1] for m in keys if m)]
    every = [x for x in every if x.kind or x.key("A")]
    loose, named = _Holder(variables), [x for x in every if x.name[0] != "("]
    has_loose = loose.key("A") is not None
    if model is not None:
        choices = [loose] * has_loose + named
        for holder in (*choices, *every):
            if holder.name == model:
                return holder
        raise InputError(
            f"model: it holds no model {quoted(str(model))}; it holds: {_listed(choices) or 'none'}"
        )
    is_script = variables.get(KIND) == "script"
    best = _candidates(loose, every, is_script)
    if not all(best[0].equals(x) for x in best[1:]):
        if is_script or "A" not in loose.fields:
            raise InputError(f"it holds several plants ({_listed(best)}); {_HOW}")
        best = [loose]
    chosen = best[0]
    others = [x for x in (loose, *named) if x is not chosen and _is_rival(x, chosen)]
    is_plain = chosen.name[0] == "(" or chosen is loose
    read = "the matrices A, B and C" if is_plain else printable(chosen.name)
    say = f"model={_LOOSE if chosen is loose else chosen.name!r}"
    if others and chosen.is_known():
        doubt(f"read {read}, but the file also holds {_listed(others)}; {_HOW}, as in {say}")
    if SAMPLED in variables and chosen.is_known():
        doubt(
            f"read {read}, and not the sampled copy that line {variables[SAMPLED]} makes; "
            f"say {say}, or for the copy save its matrices with their sample time"
        )
    if OPAQUE in variables and chosen.key("A"):
        doubt(
            f"read {read}; the file also holds a MATLAB model object, which cannot be read and "
            f"may have a sample time; say {say}, or save struct(sys) in its place"
        )
    return chosen


class _Plant:
    """The arguments of Plant, from one holder. Doubts are for a holder that nobody named."""

    def __init__(self, variables: Variables, holder: _Holder, named: bool) -> None:
        self._variables, self._holder, self._named = variables, holder, named
        self._outer = _Holder(variables)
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
            and _shape(self._holder.fields[key]) == (1, 1)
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
        return used and _shape(self._holder.fields[key]) == (1, 1)

    def feedthrough(self) -> Any:
        holder, outer = self._holder, self._outer
        key = holder.key("D") or holder.key("D22")
        if key is None:
            if holder.kind is None and not _is_multiple(outer.fields.get("D"), 0):
                self._doubt(f"the D beside {holder.name} was not read as its feedthrough")
            return None
        if self._is_loose and not _is_multiple(holder.fields[key], 0):
            stray = key.islower() and all(letter in holder.fields for letter in "ABC")
            if stray and (self._variables[KIND] == "script" or _shape(holder.raw(key)) == (1, 1)):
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
                if key != "ts" and _shape(holder.fields[key]) == (1, 1) and self._is_set(key):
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
        if _is_multiple(E, 1) and _shape(E) in ((0, 0), _shape(A)):
            return A, B
        if isinstance(E, InputError) and not self._is_loose:
            holder.get("E")
        if _shape(E) != _shape(A):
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
                matrices.append(_entries(value))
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
                    rows = _entries(value)
                    if len(rows) != 1:
                        raise InputError("needs one row of coefficients")
                polynomials.append(rows[0][::-1])
            return list(map(_public, realization(*polynomials)))
        A, B, C = map(self.required, "ABC")
        return [*self.without_e(A, B), C, self.feedthrough()]


def plant_fields(variables: Variables, model: str | None = None) -> dict[str, Any]:
    """Return the arguments of Plant, after making sure that the file means such a plant."""
    holder = _chosen(variables, model)
    plant = _Plant(variables, holder, model is not None)
    found = dict(zip("ABCD", plant.matrices(), strict=True))
    label = holder.raw("name") if holder.key("name") else _Holder(variables).raw("name")
    if getattr(label, "size", None) == 1:
        label = label.item()
    dt = plant.time()
    found["name"] = label if isinstance(label, str) else None
    return found if dt is None else found | {"dt": dt}
