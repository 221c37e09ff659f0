"""Private layer: coefficient rings, algebraic numbers and enclosures, on FLINT alone."""

from . import _relations  # noqa: F401 - it completes the zero test, which it is itself built on
