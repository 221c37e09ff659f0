"""The Chebyshev polynomials of the first kind."""

import math

from flint import fmpq

from ...arithmetic._element import ONE, ZERO, Element
from ...linalg._layers import Rows
from ...linalg._products import tabulated
from ._recurrence import ThreeTermBasis


class ChebyshevBasis(ThreeTermBasis):
    """u T_0 = T_1, and u T_j = (T_(j+1) + T_(j-1))/2."""

    name = "chebyshev"
    title = "Chebyshev"

    def step(self, j: int) -> tuple[Element, Element, Element]:
        return (ONE / 2, ZERO, ONE / 2) if j else (ONE, ZERO, ZERO)

    def vandermonde(self) -> Rows:
        """Expand cos(t)^k = ((e^(jt) + e^(-jt))/2)^k by the binomial theorem."""

        def weight(k: int, j: int) -> fmpq:
            m, odd = divmod(k - j, 2)
            return fmpq(0) if m < 0 or odd else fmpq(math.comb(k, m) * (2 if j else 1), 2**k)

        return tabulated(self.size, weight)
