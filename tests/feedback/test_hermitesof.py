import numpy as np
import pytest
import sympy as sp

import hermite_exact as hx
from hermite_exact import examples
from hermite_exact.bezout.bases import _formulas
from tests import oracle

k1, k2 = sp.symbols("k1 k2")
NN1 = hx.Plant(examples.NN1_A, examples.NN1_B, examples.NN1_C)
WIDE = hx.Plant(
    *(np.random.default_rng(1).integers(-3, 4, size) for size in ((4, 4), (4, 3), (3, 4)))
)


def load(name):
    return hx.Plant.load(oracle.COMPLEIB / f"{name}.json")


def test_the_appendix():
    H, K = hx.hermitesof(examples.NN1_A, examples.NN1_B, examples.NN1_C, roots=[-1, -2, -3])
    assert K == sp.Matrix([[k1, k2]])
    printed = {
        (0, 0): {(0, 1): -0.196969697, (1, 1): -0.07575757576, (0, 2): 0.01515151515},
        (2, 1): {
            (1, 0): 0.2,
            (0, 1): -0.01818181818,
            (1, 1): -0.01212121212,
            (0, 2): 0.0007575757576,
            (2, 0): 0.04166666667,
        },
    }
    for place, terms in printed.items():
        got = {
            alpha: float(f"{float(m[place]):.10g}") for alpha, m in H.terms().items() if m[place]
        }
        assert got == terms
    H, _ = hx.hermitesof(NN1, basis="power")
    assert (H[0, 0], H[2, 1], H.scaling) == (-13 * k2 - 5 * k1 * k2 + k2**2, 0, None)


@oracle.needs_compleib
@pytest.mark.parametrize(("name", "degree"), [("UWV", 2), ("AC1", 5)])
def test_degree_in_the_gains(name, degree):
    assert max(map(sum, hx.hermitesof(load(name))[0].terms())) == degree


def test_the_default_target_moves_only_the_unstable_poles():
    assert hx.roots(hx.hermitesof(NN1)[0].target) == (-3.6056, -0.5, -0.5)
    plant = hx.Plant([[1, 2, 0], [-2, 1, 0], [0, 0, -1e-30]], [1, 0, 1], [1, 1, 1])
    H, _ = hx.hermitesof(plant, shift=-0.1)
    assert hx.roots(H.target) == (-1e-30, -0.1 + 2j, -0.1 - 2j)
    assert "target roots: -1e-30, -0.1 + 2j, -0.1 - 2j" in str(H)


def test_other_targets():
    H, _ = hx.hermitesof(NN1, gain=[8, 72])
    assert H.subs([8, 72]).to_sympy() == sp.eye(3)
    assert (
        hx.hermitesof(NN1, target="(s+1)(s+2)(s+3)")[0] == hx.hermitesof(NN1, roots="-1,-2,-3")[0]
    )
    first, again, other = (
        hx.hermitesof(WIDE, target="random", seed=s)[0].target for s in (1, 1, 2)
    )
    assert first == again != other
    assert hx.hermite(first).inertia() == (4, 0, 0)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"roots": [-1, -1 + 1j, -2 - 1j]}, "not closed under conjugation: -1 . 1j"),
        ({"roots": [-1]}, "needs 3 roots; got 1"),
        ({"roots": [-1, -2, -3], "gain": [1, 1]}, "give one"),
        ({"roots": [-1, -2, -3], "basis": "power"}, "no target"),
        ({"basis": "chebyshev"}, "basis"),
        ({"shift": 0.5}, "negative"),
        ({"gain": ["a", 1]}, "free: a"),
        ({"seed": -1}, "seed"),
    ],
)
def test_bad_targets(options, message):
    with pytest.raises(hx.InputError, match=message):
        hx.hermitesof(NN1, **options)


@pytest.mark.parametrize("basis", ["power", "lagrange"])
def test_lazy_entries_agree_with_the_definition(basis):
    H, K = hx.hermitesof(WIDE, basis=basis)
    assert type(H._content.source.route).__name__ == "Abbreviated"
    k = dict(zip(K.T, [2, -1, 3, 0, 1, 5, -2, 1, 4], strict=True))
    value = H.subs(k)
    assert not H._content.source._entries
    entry = H[1, 3]
    assert len(H._content.source._entries) == 1
    assert entry.subs({p: k[sp.Symbol(p)] for p in entry.params}) == value[1, 3]
    closed = WIDE.A.to_sympy() + WIDE.B.to_sympy() * K.subs(k) * WIDE.C.to_sympy()
    with oracle.mpmath.workdps(60):
        T = value.vandermonde().evalf(60) * (value.scaling.evalf(60) if value.scaling else 1)
        expected = T.H * oracle.numeric(oracle.hermite(closed.charpoly().all_coeffs())) * T
    oracle.assert_close(value.evalf(50), expected)


def test_a_lazy_matrix_is_checked_too(monkeypatch):
    right = _formulas.numerator
    monkeypatch.setattr(_formulas, "numerator", lambda *a: right(*a) * 2)
    with pytest.raises(hx.CheckError):
        hx.hermite(WIDE.closed_loop(), nodes=hx.roots("u^4 - u - 1"))


def test_terms_agree_with_the_exact_entries():
    H, _ = hx.hermitesof(NN1, roots=[1, -1 + 2j, -1 - 2j])
    assert H.terms(30) == H[:, :].terms(30)


def test_the_scaling_report():
    H, _ = hx.hermitesof(NN1, roots=[-1, -2, -3])
    report = hx.scaling_report(H, at=[6, 6])
    assert (report.power.smallest, report.power.largest, report.power.spread) == (1, 13, 13)
    assert report.lagrange.target_cond == 3
    assert float(report.power.target_cond) == pytest.approx(
        np.linalg.cond([[66, 0, -6], [0, 60, 0], [-6, 0, 6]], "fro")
    )
    assert float(report.lagrange.cond) == pytest.approx(
        np.linalg.cond(H.subs([6, 6]).to_numpy(), "fro")
    )
    assert report.frequency.matrix.scaling[1, 1] ** 3 == sp.Rational(1, 6)
    assert repr(report).startswith("basis")
