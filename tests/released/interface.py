"""The public interface as plain data. Run as a script, it prints that of the installed package."""

import argparse
import inspect
import json

import hermite_exact as hx
from hermite_exact.cli._main import _parser
from hermite_exact.reference._case import MATRICES

_NOT_INTERFACE = {
    *dir(object),
    *("__annotations__", "__dict__", "__module__", "__slots__", "__weakref__", "__setstate__"),
    *("__dataclass_fields__", "__dataclass_params__", "__match_args__", "__orig_bases__"),
    # NumPy and SymPy are tested on what they make of a matrix, whichever hook they use.
    "__array__",
}


def _arguments(function):
    """Return each argument as "name", "name=default" or, if it is keyword-only, "*name=..."."""
    return [
        "*" * (p.kind is p.KEYWORD_ONLY)
        + p.name
        + ("" if p.default is p.empty else f"={p.default!r}")
        for p in inspect.signature(function).parameters.values()
        if p.name != "self" and not p.name.startswith("_")
    ]


def _members(cls):
    inherited = {
        name for base in cls.__mro__ if base.__module__ == "builtins" for name in dir(base)
    }
    fields = getattr(cls, "__dataclass_fields__", ())
    for name in sorted({*dir(cls), *fields} - inherited - _NOT_INTERFACE):
        member = getattr(cls, name, None)
        if name.endswith("__"):
            yield name, None
        elif not name.startswith("_"):
            yield name, _arguments(member) if inspect.isroutine(member) else None


def _commands():
    (commands,) = (a for a in _parser()._actions if isinstance(a, argparse._SubParsersAction))
    for name, parser in commands.choices.items():
        yield f"hermite-exact {name}", [a.dest for a in parser._actions if not a.option_strings]
        for action in parser._actions:
            for option in action.option_strings:
                yield f"hermite-exact {name} {option}", None
                for choice in action.choices or (MATRICES if option == "--matrix" else ()):
                    yield f"hermite-exact {name} {option} {choice}", None


def interface():
    """Return {name: its arguments, or None} for all that a program can use."""
    found = {f"examples.{name}": None for name in hx.examples.__all__}
    for name in hx.__all__:
        value = getattr(hx, name)
        is_error = inspect.isclass(value) and issubclass(value, Exception)
        found[name] = _arguments(value) if callable(value) and not is_error else None
        if is_error:
            found |= {f"{name} is a {base.__name__}": None for base in value.__mro__[1:-1]}
        elif inspect.isclass(value):
            found |= {f"{name}.{member}": arguments for member, arguments in _members(value)}
    return found | dict(_commands())


if __name__ == "__main__":
    lines = (f" {json.dumps(name)}: {json.dumps(value)}" for name, value in interface().items())
    print("{\n" + ",\n".join(lines) + "\n}")
