"""What every basis provides. A new basis is a subclass in a module of its own.

For a basis phi write u^k = sum of V[k, j] phi_j(u). Then H = V* H^P V holds the coefficients of the
Bézoutian in that basis. Each basis finds H by a route of its own, which never sees H^P.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import ClassVar, Protocol

from flint import acb_mat

from ..._errors import InputError, reading
from ..._format import Json
from ...arithmetic._element import ONE, Element, Rewrite
from ...linalg import _solving as solving
from ...linalg._layers import Layers, Rows
from ...reading._json import Decoder, list_field
from ...typing import BasisName
from ...writing._json import Encoder
from .._form import Form
from .._scaling import Scaling
from ._nodes import Node, Nodes


class Entries(Protocol):
    """The exact entries of one form in one basis."""

    @property
    def symmetric(self) -> bool:
        """Whether entry (i, j) is known to be entry (j, i)."""

    def entry(self, i: int, j: int) -> Element:
        """Return an entry."""

    def residue(self, i: int, j: int) -> Element:
        """Return what an entry is made from, whose size tells the entry's."""

    def layers(self) -> Layers | None:
        """Return all entries, if they are at hand as whole matrices over Q."""

    def check(self) -> None:
        """Compare with an independent route, exactly; raise CheckError if they differ."""


class Basis(ABC):
    """A basis of the polynomials of degree below ``size``."""

    name: ClassVar[BasisName]  # as ``H.basis`` gives it
    title: ClassVar[str]  # as a sentence has it
    size: int
    nodes: tuple[Node, ...] | None = None
    target: Form | None = None  # the form whose part has the nodes as its roots
    invertible = True  # whether V is; a substitution can merge nodes

    @abstractmethod
    def entries(self, form: Form) -> Entries:
        """Return the exact entries, by the basis's own route."""

    @abstractmethod
    def enclosed(self, form: Form, precision: int) -> acb_mat:
        """Run the basis's own route on enclosures."""

    @abstractmethod
    def vandermonde(self) -> Rows:
        """Return V."""

    @abstractmethod
    def squared_determinant(self) -> Element:
        """Return |det V|^2."""

    @abstractmethod
    def default_scaling(self, form: Form, entry: Callable[[int, int], Element]) -> Scaling:
        """Return the diagonal of S for a form without parameters, given its entries."""

    @classmethod
    @abstractmethod
    def at(cls, size: int, nodes: Sequence[Node] | None) -> Basis:
        """Return the basis of this size, at the nodes that were given, if any were."""

    @classmethod
    def decoded(cls, fields: Json, decode: Decoder, form: Form) -> Basis:
        """Read what `fields` wrote, and refuse what no call could have made."""
        if fields["orders"] is not None or fields["target"] is not None:
            raise InputError("orders and a target need a Lagrange basis")
        texts = fields["nodes"]
        with reading("nodes"):
            nodes = None if texts is None else [decode.node(x) for x in list_field(texts, "nodes")]
            return cls.at(form.size, nodes)

    def fields(self, encode: Encoder) -> Json:
        """Return the fields of a document that define the basis."""
        return {"nodes": None, "orders": None, "target": None}

    def vandermonde_balls(self, precision: int) -> acb_mat:
        """Enclose V."""
        return acb_mat([[x.ball(precision) for x in row] for row in self.vandermonde()])

    def inverse_vandermonde(self) -> list[tuple[list[Element], Element]]:
        """Return the rows of V^-1, which are the basis's polynomials, each with a divisor."""
        return [(list(row), ONE) for row in solving.inverse(self.vandermonde())]

    def as_nodes(self) -> Nodes | None:
        """Return the nodes whose Lagrange basis this is, if there are such."""
        return None

    def values(self) -> list[Element]:
        """Return the values that define the basis."""
        return [node for node in dict.fromkeys(self.nodes or ()) if node is not None]

    def mapped(self, change: Rewrite) -> Basis:
        """Return the basis with those values changed."""
        return self

    def paired(self, i: int, discrete: bool) -> int:
        """Return the column of the entry in row i that the default scaling makes 1 in modulus."""
        return i

    def is_plain(self, form: Form) -> bool:
        """Say whether exact entries are at least as cheap to round as `enclosed` is to run."""
        return all(x.as_rational() is not None for x in (*form.a, *form.b, *self.values()))

    def needs_enclosures(self) -> bool:
        """Say whether the exact check is out of reach, so that it runs on enclosures."""
        return False

    def identity(self, form: Form, scaled: bool) -> str:
        """Return the identity that the exact check establishes."""
        return congruence(scaled)

    def require_scaling(self, factors: Scaling) -> None:
        """Refuse a stored scaling that `BezoutMatrix.scaled` could not have given."""
        if not all(s.is_constant() and s.is_real() and s.sign() > 0 for s in factors):
            raise InputError("the scaling needs positive numbers")


def congruence(scaled: bool) -> str:
    """Return the identity between a basis and the power basis."""
    return "H = S V* H^P V S" if scaled else "H = V* H^P V"
