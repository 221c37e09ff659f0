"""The content of a `Plant`, and its fields in a document."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

from .._format import Json
from ..arithmetic._element import Element, Rewrite
from ..linalg._layers import Rows
from ._closed_loop import closed_loop


@dataclass(frozen=True, eq=False)
class StateSpace:
    """The matrices of dx/dt = Ax + Bu, y = Cx."""

    A: Rows
    B: Rows
    C: Rows
    name: str | None = None

    @property
    def matrices(self) -> dict[str, Rows]:
        """The matrices, by their letters."""
        return {"A": self.A, "B": self.B, "C": self.C}

    def values(self) -> list[Element]:
        """Return all entries."""
        return [x for rows in self.matrices.values() for row in rows for x in row]

    def mapped(self, change: Rewrite) -> StateSpace:
        """Return the system with every entry changed."""
        A, B, C = ([list(map(change, row)) for row in rows] for rows in self.matrices.values())
        return replace(self, A=A, B=B, C=C)

    def fields(self, write: Callable[[Rows], object]) -> Json:
        """Return the fields that define the system in any document."""
        return {letter: write(rows) for letter, rows in self.matrices.items()}

    def loop(self, K: Rows) -> list[Element]:
        """Return det(sI - A - BKC), from low to high."""
        return closed_loop(self.A, self.B, self.C, K)
