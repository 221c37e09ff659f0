"""The one path that pickles of results name, so that no private module is part of a stored file."""

from ._classes import named as _named

__all__ = ["restore"]


def restore(name: str, *arguments: object) -> object:
    """Return a new instance of a class, for its stored state. Only ``pickle`` calls this."""
    cls = _named(name)
    return cls.__new__(cls, *arguments)
