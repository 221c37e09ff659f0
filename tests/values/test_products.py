"""H(k) from the values at the nodes, against exact substitution."""

import pickle
import random

import mpmath
import pytest
import scipy.io

import hermite_exact as hx
from hermite_exact.bezout import _table
from tests.feedback.test_hermitesof import WIDE
from tests.octave import needs_octave, octave

Q = "s^4 + (a + b^2) s^3 + (a b - 2) s^2 + (3 + 1j c) s + a c^2 + 7"
MATRICES = {
    "power": lambda: hx.hermite(Q).scaled(3),
    "target": lambda: hx.hermite(Q, target="(s + 1)^4").scaled(),
    "repeats": lambda: hx.hermite(Q, [1j, -1j, 1j, "inf"]),
    "discrete": lambda: hx.hermite(Q, [0, "inf", 2j, 0.5j], discrete=True),
    "not hermitian": lambda: hx.bezoutian(Q, "s^2 + 1j a", [1, 1, "sqrt(2)", 1j]),
    "plant": lambda: hx.hermitesof(WIDE)[0],
}


@pytest.fixture
def by_products(monkeypatch):
    monkeypatch.setattr(_table, "_FEW_MONOMIALS", 0)


def point(H):
    draw = random.Random(0)
    return [draw.randint(-16, 16) / 8 for _ in H.params]


@pytest.mark.parametrize("kind", MATRICES)
def test_values_and_derivatives(by_products, kind):
    H = MATRICES[kind]()
    f, k, (x, y, *_) = hx.lambdify(H), point(H), H.params
    assert "from values at its nodes" in repr(f)
    at = dict(zip(H.params, k, strict=True))
    for got, exact in [
        (f(k), H),
        (pickle.loads(pickle.dumps(f))(k), H),
        (f.gradient(k)[1], H.diff(y)),
        (f.hessian(k)[0, 1], H.diff(x, y)),
        (f.hessian(k)[0, 0], H.diff(x, x)),
    ]:
        expected = exact.subs(at).to_numpy()
        assert abs(got - expected).max() <= 1e-14 * max(1, abs(expected).max())
    assert isinstance(f, hx.MatrixFunction)
    assert sorted(map(tuple, f.exponents.tolist())) == sorted(H.terms())


HARD_NODES = {
    "tiny repeats": [0, 0, 1e-9, 1e-9],
    "close": [1, "1.000000000001", 2, 3],
    "close repeats": [1, 1, "1.001", "1.001"],
    "tiny": [1e-9, 2e-9, -1e-9, 3e-9j],
    "huge": [1e9, 1e9, 2e9, -1e9j],
    "all sizes": [1e-9, 1e-9, 1e9, 1e9],
    "infinite": ["inf", "inf", 1e9, 1e-9],
    "near the circle": [1, "1.000001", "0.999999", 1],
}


@pytest.mark.parametrize("nodes", HARD_NODES.values(), ids=HARD_NODES)
@pytest.mark.parametrize("q", [Q, Q.replace("1j", "")], ids=["complex", "real"])
@pytest.mark.parametrize("discrete", [False, True])
def test_hard_nodes_cost_no_digits(by_products, nodes, q, discrete):
    H, k = hx.hermite(q, nodes, discrete=discrete), [0.3, 1.7, -0.9]
    assert H.subs(hx.binary(k)).compare(hx.lambdify(H)(k)).entrywise < 1e-12


def test_nearly_proportional_polynomials_cost_no_digits(by_products):
    k = [0.3, 1.7, -0.9]
    for H in (
        hx.bezoutian(Q, f"2({Q}) + 1e-14 s", [0, 1, 2, 3]),
        hx.hermite([1, "a", "b c", "a", "1 + 1e-12"], [0, 2, 3, 4], discrete=True),
    ):
        assert H.subs(hx.binary(k)).compare(hx.lambdify(H)(k)).normwise < 1e-13


def test_many_monomials_at_tiny_repeated_nodes():
    c = hx.Exact("+".join(f"k{k}" for k in range(1, 10))) ** 2
    f = hx.lambdify(hx.hermite([1, c, c + 1, c, c + 2], [0, 0, 1e-9, 1e-9]))
    assert "from values at its nodes" in repr(f)
    assert f([0.1] * 9)[1, 3] == pytest.approx(0.81 * 1.81 - 0.81 * 2.81, rel=1e-12)


def test_the_solver_takes_products_and_refuses_what_is_not_hermitian(by_products):
    H = MATRICES["plant"]()
    solution = hx.solve_pmi(H, mu=0.1)
    with mpmath.workdps(100):  # where the run ends, doubles may not resolve the least eigenvalue
        least = min(mpmath.eigh(H.subs(hx.binary(solution.k)).evalf(100), eigvals_only=True))
    assert solution.lam == pytest.approx(float(least), rel=1e-14, abs=0)
    with pytest.raises(hx.InputError, match="Hermitian"):
        hx.solve_pmi(MATRICES["not hermitian"]())


@needs_octave
def test_the_function_files_run_in_octave(by_products, tmp_path):
    matrices, script = [make() for make in MATRICES.values()], ""
    for k, H in enumerate(matrices):
        hx.export(H, tmp_path / f"f{k}.m", list(H.params))
        assert "sparse(" in (tmp_path / f"f{k}.m").read_text()
        script += f"H{k} = f{k}({point(H)}); "
    octave(script + "save('-v7', 'out.mat')", tmp_path)
    found = scipy.io.loadmat(tmp_path / "out.mat")
    for k, H in enumerate(matrices):
        assert H.subs(point(H)).compare(found[f"H{k}"]).normwise < 1e-14
