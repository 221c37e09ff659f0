"""The Legendre polynomials."""

from functools import cache

from flint import fmpq, fmpz

from ...arithmetic._element import ZERO, Element, rational
from ...linalg._layers import Rows
from ...linalg._products import tabulated
from ._recurrence import ThreeTermBasis


class LegendreBasis(ThreeTermBasis):
    """(2j + 1) u P_j = (j + 1) P_(j+1) + j P_(j-1)."""

    name = "legendre"
    title = "Legendre"

    def step(self, j: int) -> tuple[Element, Element, Element]:
        return rational(fmpq(j + 1, 2 * j + 1)), ZERO, rational(fmpq(j, 2 * j + 1))

    def vandermonde(self) -> Rows:
        """The weight of P_j in u^k is (j + 1/2) times the integral of u^k P_j over [-1, 1]."""
        factorial = cache(fmpz.fac_ui)

        def weight(k: int, j: int) -> fmpq:
            m, odd = divmod(k - j, 2)
            if m < 0 or odd:
                return fmpq(0)
            top = (2 * j + 1) * 2**j * factorial(k) * factorial(m + j)
            return fmpq(top, factorial(m) * factorial(k + j + 1))

        return tabulated(self.size, weight)
