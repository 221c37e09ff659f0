"""Bézout and Hermite matrices."""

from collections.abc import Callable
from functools import partial
from itertools import chain
from typing import Any

import flint

import hermite_exact as hx

from .harness import Report, measure, parts, random_polynomial

Work = Callable[[], object]


def _ours(degree: int, **options: Any) -> Work:
    q = random_polynomial(degree)
    return lambda: sum(map(bool, chain(*hx.hermite(q, **options).tolist())))


def _sympy_bezout(degree: int) -> Work:
    import sympy
    from sympy.polys.subresultants_qq_zz import bezout

    u = sympy.Symbol("u")
    a, b = (sympy.Poly(p[::-1], u).as_expr() for p in parts(random_polynomial(degree)))
    return lambda: bezout(a, b, u)


def _our_nn5() -> Work:
    def work() -> int:
        H = hx.hermite(hx.examples.NN5_OPEN_LOOP, target="self")
        zeros = sum(H[i, j] == 0 for i in range(7) for j in range(7))
        assert zeros == 42
        return zeros

    return work


def _sympy_nn5() -> Work:
    import sympy

    u = sympy.Symbol("u")
    q = [c.to_sympy() for c in hx.Polynomial(hx.examples.NN5_OPEN_LOOP).coeffs]
    a = sympy.Poly(parts(q)[0][::-1], u)
    power = hx.hermite(q).to_sympy()

    def work() -> int:
        nodes = a.all_roots(radicals=False)
        V = sympy.Matrix(7, 7, lambda i, j: nodes[j] ** i)
        return sum(bool(sympy.expand(entry).equals(0)) for entry in V.H * power * V)

    return work


def _flint_isolation(degree: int) -> Work:
    return flint.fmpz_poly(parts(random_polynomial(degree))[1 - degree % 2]).complex_roots


def run(report: Report) -> None:
    """Measure and report."""
    ours = measure(partial(_ours, 50))
    report.faster(
        "H^P, degree 50, checked", ours, "SymPy", measure(partial(_sympy_bezout, 50)), 200
    )
    report.faster(
        "H^L of NN5, 49 zero tests", measure(_our_nn5), "SymPy", measure(_sympy_nn5), 1000
    )
    for degree in (20, 50, 100, 150, 200):
        ours = measure(partial(_ours, degree, target="self"))
        isolation = measure(partial(_flint_isolation, degree))
        work = f"H^L, degree {degree}, own nodes, checked, {ours.megabytes:.0f} MB"
        if degree == 100:
            report.within(work, ours, "FLINT's isolation", isolation, 15)
            report.line("its memory is under 500 MB", ours.megabytes < 500)
        else:
            report.line(f"{work}: {ours}; FLINT's isolation {isolation}")
