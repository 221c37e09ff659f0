"""A user's program, which mypy checks. Each ignore marks a call that has to be an error."""

from fractions import Fraction
from typing import assert_type

import numpy as np
from numpy.typing import NDArray

import hermite_exact as hx
from hermite_exact.typing import DesignStatus, PolynomialLike


def margin(q: PolynomialLike) -> hx.Exact:
    return hx.hermite(q, discrete=False).det()


def right_calls() -> None:
    H = hx.hermite([1, Fraction(1, 2), "k"], nodes=[1j, 2.5], params="k")
    assert_type(H, hx.BezoutMatrix)
    assert_type(H[0, 0], hx.Exact)
    assert_type(H[:, 0], hx.Matrix)
    assert_type(H.subs({"k": 2}).to_numpy(), NDArray[np.float64 | np.complex128])
    assert_type(round(H[0, 0].subs([1]).real), int)
    assert_type(2 * H[0, 0] + Fraction(1, 3), hx.Exact)
    assert_type(H @ np.eye(2) - [[1, 0], [0, 1]], hx.Matrix)
    assert_type(hx.hermite(hx.Polynomial("s + 1"), target="self", part="imag"), hx.BezoutMatrix)
    assert_type(hx.is_stable(np.poly1d([1, 2]), decay=0.5), bool)
    assert_type(hx.root_counts(np.eye(2)).stable, int)
    plant = hx.Plant([[0, 1], [1, 0]], [0, 1], np.eye(2))
    assert_type(plant.closed_loop([None, -1]), hx.Polynomial)
    assert_type(hx.certify(plant, [-2, -1]).status, DesignStatus)
    assert_type(margin(np.array([1.0, 2.0])), hx.Exact)


def wrong_calls(design: hx.Design) -> None:
    hx.hermite(object())  # type: ignore[arg-type]
    hx.hermite("s + 1", target="self", part="imaginary")  # type: ignore[arg-type]
    hx.hermite("s + 1", nodes=3)  # type: ignore[arg-type]
    hx.hermite("s + 1", digits="30")  # type: ignore[arg-type]
    hx.hermitesof([[0]], [1], [1], basis="lagrangian")  # type: ignore[arg-type]
    hx.stabilize(3.5)  # type: ignore[arg-type]
    hx.hermite("s + 1")[0, 0].shape  # type: ignore[attr-defined]  # noqa: B018
    print(design.status == "stable")  # type: ignore[comparison-overlap]
