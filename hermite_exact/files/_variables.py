"""What every reader returns: values by name, with the fields of a struct as plant.A.

A value that cannot be read is its InputError, so that it matters only if it is needed. The keys
below are in brackets, which no variable's name is.
"""

from typing import Any

from .._errors import InputError

Variables = dict[str, Any]

# At the top: "script" or "workspace", whose names are anyone's variables; else they are fields.
# Below a name, as in "sys.(kind)": "ss" or "tf", for a model.
KIND = "(kind)"
MADE_FROM = "(made from)"  # the names that a script computed its A from
SAMPLED = "(sampled)"  # the line where a script makes a sampled copy of a model
OPAQUE = "(opaque)"  # a MAT-file holds a model in MATLAB's undocumented form


def unique(pairs: list[tuple[str, Any]]) -> Variables:
    """Return named values. A name that comes twice has none."""
    found: Variables = {}
    for name, value in pairs:
        found[name] = InputError("the file holds it more than once") if name in found else value
    return found


def saved_object(classname: str | None, fields: Variables) -> Any:
    """Return a struct, or an object of the control package with the fields that it inherits."""
    if classname == "tfpoly":
        return fields.get("poly")
    if classname not in ("ss", "tf"):
        return fields
    inherited = fields.pop("lti", {})
    return fields | (inherited if isinstance(inherited, dict) else {}) | {KIND: classname}
