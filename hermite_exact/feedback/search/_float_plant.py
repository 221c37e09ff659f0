"""A plant in doubles, for the search."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.linalg

Array = Any


@dataclass(frozen=True)
class FloatPlant:
    """A plant in doubles, shifted by the decay rate and balanced. K is ``units`` times a point."""

    A: Array
    B: Array
    C: Array
    mask: Array
    units: Array

    @classmethod
    def of(cls, A: Array, B: Array, C: Array, mask: Array, decay: float) -> "FloatPlant":
        """Balance the states, and scale each input and output to length 1."""
        # The loop through B and C counts a little, so that a triangular A is balanced too.
        n, links = len(A), np.abs(A) + np.outer(np.abs(B).sum(axis=1), np.abs(C).sum(axis=0)) * 1e-3
        scale = scipy.linalg.matrix_balance(links, permute=False, separate=True)[1][0]
        A, B, C = A * scale / scale[:, None], B / scale[:, None], C * scale
        inputs, outputs = (
            np.where(x > 0, x, 1) for x in (np.linalg.norm(B, axis=0), np.linalg.norm(C, axis=1))
        )
        return cls(
            A + decay * np.eye(n),
            B / inputs,
            C / outputs[:, None],
            mask,
            1 / np.outer(inputs, outputs),
        )

    def matrix(self, x: Array) -> Array:
        """Return the scaled gain with the free entries x."""
        K = np.zeros(self.mask.shape)
        K[self.mask] = x
        return K

    def gain(self, x: Array) -> Array:
        """Return the gain in the plant's own units."""
        return self.matrix(x) * self.units

    def point(self, K: Array) -> Array:
        """Return the free entries for a gain in the plant's own units."""
        return (K / self.units)[self.mask]

    def closed(self, x: Array) -> Array:
        """Return A + BKC."""
        return self.A + self.B @ self.matrix(x) @ self.C

    def abscissa(self, x: Array) -> float:
        """Return the largest real part of a pole, raised by what rounding errors may hide."""
        closed = self.closed(x)
        return float(np.linalg.eigvals(closed).real.max() + 1e-13 * np.abs(closed).max())

    def abscissa_with_gradient(self, x: Array) -> tuple[float, Array]:
        """Return the spectral abscissa and its gradient, which exists almost everywhere."""
        poles, left, right = scipy.linalg.eig(self.closed(x), left=True)
        k = poles.real.argmax()
        w, v = left[:, k].conj(), right[:, k]
        return poles[k].real, (np.outer(w @ self.B, self.C @ v) / (w @ v)).real[self.mask]
