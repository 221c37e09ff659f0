"""H(k) from the values at the nodes, against exact substitution."""

import pickle
import random

import numpy as np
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


def test_close_nodes_are_expanded(by_products):
    H = hx.hermite(Q, [1, "1.000000000001", 2, 3])
    assert H.subs([1, 2, 3]).compare(hx.lambdify(H)([1, 2, 3])).normwise < 1e-15


def test_the_solver_takes_products_and_refuses_what_is_not_hermitian(by_products):
    H = MATRICES["plant"]()
    solution = hx.solve_pmi(H, mu=0.1)
    exact = H.subs(hx.binary(solution.k)).to_numpy()
    assert solution.lam == pytest.approx(np.linalg.eigvalsh(exact)[0])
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
