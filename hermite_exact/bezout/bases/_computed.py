"""Entries that are computed all at once, and checked by a product of whole matrices."""

from collections.abc import Callable

from ..._lazy import lazy
from ...arithmetic._element import Element
from ...linalg._layers import Layers, Rows
from ...linalg._products import conjugate_transpose, matrix_product
from ...values._table import Table, are_equal
from .._check import fail
from .._form import Form
from .._power_entries import PowerEntries
from ._basis import Basis


class Computed:
    """The entries that ``route`` gives, when the first one is needed."""

    symmetric = False

    def __init__(self, form: Form, basis: Basis, route: Callable[[], Rows]) -> None:
        self._form, self._basis, self._route = form, basis, route

    @lazy
    def _table(self) -> Table:
        try:
            return Table(self._route())
        except ZeroDivisionError:  # a right formula never divides by zero
            raise fail("H = V* H^P V") from None

    def entry(self, i: int, j: int) -> Element:
        return self._table.entry(i, j)

    residue = entry

    def layers(self) -> Layers | None:
        return self._table.layers()

    def check(self) -> None:
        V, power = self._basis.vandermonde(), PowerEntries(self._form).rows()
        expected = matrix_product(conjugate_transpose(V), matrix_product(power, V))
        if not are_equal(self._table, Table(expected)):
            raise fail("H = V* H^P V")
