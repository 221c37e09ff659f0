"""Whole jobs: from the input to all values in the user's hands, with the cross-check."""

import random
from collections.abc import Callable
from functools import partial
from typing import Any
from unittest import mock

import flint

import hermite_exact as hx

from .harness import COMPLEIB, Job, Report, measure, pari, parts, random_polynomial, side_by_side

Work = Callable[[], object]

_NODES: dict[str, Callable[[int], list[Any]]] = {
    "0, 1, 2, ...": lambda n: list(range(n)),
    "k + j": lambda n: [complex(k, 1) for k in range(n)],
    "one node, repeated": lambda n: [3] * n,
}

_PAPERS_PLANTS = ("AC4", "AC7", "AC17", "REA3", "UWV", "NN5", "NN1", "HE1", "PAS", "NN6")
_GP_POWER = """(a, b) -> my(n = #a - 1, B);
    B = (Polrev(a, 'x) * Polrev(b, 'y) - Polrev(a, 'y) * Polrev(b, 'x)) / ('x - 'y);
    matconcat(vector(n, i, Colrev(polcoef(B, i - 1, 'x), n)))"""
_GP_VANDERMONDE = """(x, r) -> matrix(#x, #x, k, j,
    if(k > r[j], binomial(k - 1, r[j]) * x[j]^(k - 1 - r[j])))"""
_GP_SCALED = """(P, T, part) -> localprec(160); my(x = polrootsreal(Polrev(part)), V, W, s);
    V = matrix(#x, #x, k, j, x[j]^(k - 1)); W = T * V;
    s = vector(#x, i, 1 / sqrt(V[, i]~ * W[, i])); W = V~ * P * V;
    matrix(#x, #x, i, j, s[i] * W[i, j] * s[j])"""


def stable_polynomial(degree: int, seed: int) -> list[int]:
    """Return a product of s^2 + 2xs + x^2 + y^2, from the highest degree down."""
    draw, product = random.Random(seed), flint.fmpz_poly([1])
    for _ in range(degree // 2):
        x, y = draw.randint(1, 30), draw.randint(1, 30)
        product *= flint.fmpz_poly([x * x + y * y, 2 * x, 1])
    return [int(c) for c in reversed(product.coeffs())]


def _gp(text: str) -> Any:
    return pari()(" ".join(text.split()))


def _ours_at(kind: str, n: int) -> Work:
    q, nodes = random_polynomial(n), _NODES[kind](n)
    return lambda: sum(map(sum, hx.hermite(q, nodes).tolist()))


def _pari_at(kind: str, n: int) -> Work:
    power, vandermonde, nodes = _gp(_GP_POWER), _gp(_GP_VANDERMONDE), _NODES[kind](n)
    points = _gp(str([f"{x.real:.0f}+{x.imag:.0f}*I" for x in nodes]).replace("'", ""))
    orders, q = [nodes[:k].count(x) for k, x in enumerate(nodes)], random_polynomial(n)

    def work() -> object:
        V = vandermonde(points, orders)
        return sum(map(sum, V.conj().mattranspose() * (power(*parts(q)) * V)))

    return work


def _at_a_target(n: int, finish: Callable[[Any], object]) -> Work:
    import numpy  # noqa: F401  (imports are not timed)
    import sympy  # noqa: F401

    q, target = stable_polynomial(n, 1), stable_polynomial(n, 2)
    return lambda: finish(hx.hermite(q, target=target))


def _pari_scaled(n: int) -> Work:
    power, scaled = _gp(_GP_POWER), _gp(_GP_SCALED)
    q, target = parts(stable_polynomial(n, 1)), parts(stable_polynomial(n, 2))
    return lambda: scaled(power(*q), power(*target), target[1])


def _sympy_theorem(n: int) -> Work:
    import sympy

    u, (q, target) = sympy.Symbol("u"), (parts(stable_polynomial(n, seed)) for seed in (1, 2))

    def work() -> object:
        a, b = (sympy.Poly(p[::-1], u).as_expr() for p in q)
        x = sympy.Poly(target[1][::-1], u).all_roots(radicals=False)
        A, B, slope = ([f.subs(u, z) for z in x] for f in (a, b, a.diff(u) * b - a * b.diff(u)))
        return sympy.ImmutableMatrix(
            n, n, lambda i, j: slope[i] if i == j else (A[i] * B[j] - A[j] * B[i]) / (x[i] - x[j])
        )

    return work


def _our_doubles(n: int) -> Work:
    import numpy  # noqa: F401

    q = random_polynomial(n)
    return lambda: hx.hermite(q).to_numpy()


def _pari_division(degree: int) -> Work:
    gp = pari()
    a, b = parts(random_polynomial(degree))
    au, bu, av, bv = (gp.Polrev(p, x) for x in "xy" for p in (a, b))
    difference = gp("x - y")
    return lambda: gp.divrem(au * bv - av * bu, difference)


def _the_papers_identity(H: Any) -> None:
    V = H.vandermonde()
    assert hx.prove(V.H @ hx.hermite(stable_polynomial(H.shape[0], 1)) @ V, H)


def _each_float(H: Any) -> list[float]:
    return [float(x) for row in H.tolist() for x in row]


def _for_a_plant(name: str, finish: Callable[[Any, Any], object]) -> Work:
    import scipy.linalg  # noqa: F401
    import sympy  # noqa: F401

    plant = hx.Plant.load(COMPLEIB / f"{name}.json")
    return lambda: finish(*hx.hermitesof(plant))


def _one_value(H: Any, K: Any) -> object:
    return hx.lambdify(H)([0.5] * len(K))


def _worst_error(name: str, few: int) -> float:
    """Return the worst normwise error of `lambdify` against exact values, at five random gains."""
    from hermite_exact.bezout import _table

    H, K = hx.hermitesof(hx.Plant.load(COMPLEIB / f"{name}.json"))
    draw = random.Random(0)
    with mock.patch.object(_table, "_FEW_MONOMIALS", few):
        f = hx.lambdify(H)
    gains = ([draw.gauss(0, 10.0**e) for _ in K] for e in range(-3, 2))
    return max(float(H.subs(hx.binary(k)).compare(f(k)).normwise) for k in gains)


def _row(report: Report, work: str, ours: Job, peer: str, theirs: Job, factor: float) -> None:
    mine, other = side_by_side(ours, theirs)
    report.within(f"{work}, {mine.megabytes:.0f} MB", mine, peer, other, factor)


def _alone(report: Report, work: str, job: Job) -> None:
    mine = measure(job)
    report.line(f"{work}, {mine.megabytes:.0f} MB: {mine}", mine.finished)


def run(report: Report) -> None:
    """Measure and report."""
    for kind, factor in zip(_NODES, (1, 1.5, 1.5), strict=True):
        jobs = partial(_ours_at, kind, 100), "PARI", partial(_pari_at, kind, 100)
        _row(report, f"degree 100 at {kind}, the sum of all entries", *jobs, factor)
    ours = partial(_at_a_target, 100, lambda H: H.scaled().to_numpy())
    _row(report, "degree 100 at a target, scaled", ours, "PARI", partial(_pari_scaled, 100), 1)
    jobs = partial(_our_doubles, 1000), "PARI's division", partial(_pari_division, 1000)
    _row(report, "H^P of degree 1,000, to_numpy", *jobs, 12)
    ours = partial(_at_a_target, 30, hx.Matrix.to_sympy)
    _row(report, "degree 30 at a target, to_sympy", ours, "SymPy", partial(_sympy_theorem, 30), 2)
    _alone(
        report, "prove at a target of degree 30", partial(_at_a_target, 30, _the_papers_identity)
    )
    _alone(report, "float of each entry at degree 100", partial(_at_a_target, 100, _each_float))
    for kind in list(_NODES)[:2]:
        for n in (20, 50, 100, 150, 200):
            mine, theirs = side_by_side(partial(_ours_at, kind, n), partial(_pari_at, kind, n))
            report.line(f"degree {n} at {kind}: {mine}, {mine.megabytes:.0f} MB; PARI {theirs}")
    if report.has_plants():
        ours, built = (partial(_for_a_plant, "AC9", f) for f in (_one_value, lambda H, K: H))
        _row(report, "AC9: hermitesof, lambdify and a value", ours, "hermitesof", built, 10)
        for work, finish in (
            ("lambdify and a value", _one_value),
            ("solve_pmi", lambda H, K: hx.solve_pmi(H)),
            ("matlab_function", hx.matlab_function),
        ):
            _alone(report, f"HE3: hermitesof, {work}", partial(_for_a_plant, "HE3", finish))
        values, terms = (max(_worst_error(p, few) for p in _PAPERS_PLANTS) for few in (0, 10**9))
        text = f"the paper's plants, worst error: {values:.1e} from values, {terms:.1e} from terms"
        report.line(text, values < 1e-14)
        report.line(f"AC9 and HE3: {max(_worst_error(p, 0) for p in ('AC9', 'HE3')):.1e}")
