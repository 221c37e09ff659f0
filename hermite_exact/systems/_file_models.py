"""The models among the variables of a file, and which of them is the plant."""

import re
from typing import Any

from .._errors import InputError, doubt, reading
from .._text import printable, quoted
from ..arithmetic._element import Element
from ..files._variables import KIND, OPAQUE, SAMPLED, Variables
from ..reading._reader import Reader
from ..values._exact import as_exact
from ._cells import cells_of, real_entries

_PERIOD = re.compile(r"ts|dt|tsam|tsample|sampl(e|ing)(time|period|interval)")
_FLAG = re.compile(r"(is)?discrete(time)?|time(base|domain)?|domain|type")
_LOOSE = "A"  # the name, for model=, of the matrices that are in no struct
_HOW = "name one with model= (--model)"


def entries_of(value: Any) -> list[list[Element]]:
    return real_entries(Reader(), cells_of(value))


def field_shape(value: Any) -> tuple[int, int]:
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
    if field_shape(first) != field_shape(second) or field_shape(first) == (0, 0):
        return field_shape(first) == field_shape(second)
    try:
        rows = zip(entries_of(first), entries_of(second), strict=True)
    except InputError:
        return False
    return all(x is y or x.equals(y) for pair in rows for x, y in zip(*pair, strict=True))


def is_multiple(value: Any, factor: int) -> bool:
    """Say whether a field is empty, or this multiple of the identity."""
    if isinstance(value, InputError):
        return False
    try:
        rows = entries_of(value) if field_shape(value) != (0, 0) else []
    except InputError:
        return False
    return all(x.equals(factor * (i == j)) for i, r in enumerate(rows) for j, x in enumerate(r))


def _time(value: Any, is_period: bool) -> Any:
    """Return what a field says: None for nothing or continuous time, True, or a sample time."""
    if isinstance(value, InputError):
        raise value
    word = re.sub(r"[\W_]|time", "", str(value).lower()) if field_shape(value)[0] <= 1 else "?"
    if word in ("true", "yes", "discrete"):
        return True
    if word in ("", "false", "no", "none", "continuous"):
        return None
    if not is_period and word not in ("1", "10"):
        return None
    rows = entries_of(value)
    if (len(rows), len(rows[0])) != (1, 1):
        raise InputError("needs one number")
    period = rows[0][0]
    if period.is_zero():
        return None
    return True if period.equals(-1) or not is_period else as_exact(period)  # MATLAB's -1


class Holder:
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

    def has_matrices_of(self, other: "Holder") -> bool:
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

    def is_made_of(self, other: "Holder", letters: str = "ABC") -> bool:
        """Say whether these matrices of a model are the other's, as far as that has them."""
        return all(
            x not in other.fields
            or any(_same(self.raw(x), other.fields[k]) for k in (x, x.lower()) if k in other.fields)
            for x in letters
        )

    def equals(self, other: "Holder") -> bool:
        """Say whether two models are one."""
        if not all(_same(self.raw(x), other.raw(x)) for x in ("A", "B", "C", "num", "den", "E")):
            return False
        return all(
            _same(self.raw(x), other.raw(x))
            or (is_multiple(self.raw(x), 0) and is_multiple(other.raw(x), 0))
            for x in ("D", "Ts", "tsam", "dt", "unread")
        )


def _listed(holders: list[Holder]) -> str:
    return ", ".join(printable(x.name)[:50] for x in holders[:12])


def _candidates(loose: Holder, every: list[Holder], is_script: bool) -> list[Holder]:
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
        or [x for x in every if x.kind == "tf" and lower and field_shape(loose.raw("A")) == (1, 1)]
        or lower
        or [x for x in structs if x.is_whole()]
        or [x for x in every if x.kind == "tf"]
        or structs
        or [loose]
    )


def _is_rival(other: Holder, chosen: Holder) -> bool:
    """Say whether another plant of the file may be the one that is meant."""
    if other.kind == "tf":
        return other.is_known() and not other.is_top and not other.equals(chosen)
    if other.kind:
        return not other.equals(chosen)
    if not other.is_whole() or ("A" not in other.fields and field_shape(other.raw("A"))[0] < 2):
        return False
    D = other.fields.get("D")
    another_d = field_shape(D) != (0, 0) and not is_multiple(D, 0) and not _same(D, chosen.raw("D"))
    return another_d or not other.has_matrices_of(chosen)


def chosen_model(variables: Variables, model: str | None) -> Holder:
    """Return the model that the user named, or else the one that the file is about."""
    keys = (re.fullmatch(r"(.+)\.([Aa]|num)", key) for key in variables)
    every = [Holder(variables, x) for x in dict.fromkeys(m[1] for m in keys if m)]
    every = [x for x in every if x.kind or x.key("A")]
    loose, named = Holder(variables), [x for x in every if x.name[0] != "("]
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
