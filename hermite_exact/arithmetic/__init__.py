"""Private layer: coefficient rings, algebraic numbers and enclosures, on FLINT alone."""

from . import _relations, _witness
from ._zero import Later

Later.simplified = _relations.simplified
Later.is_zero_function = _witness.is_zero_function
Later.sample_points = _witness.sample_points
