import re

import numpy as np
import pytest
import scipy.io
import sympy as sp

import hermite_exact as hx
from tests.feedback.test_hermitesof import NN1, WIDE
from tests.octave import needs_octave, octave


def test_function_and_derivatives_against_sympy():
    H, K = hx.hermitesof(WIDE, basis="power", K=[["a", 0, 1], [0, "b", "a"], ["c", 0, "b"]])
    f, names, k = hx.lambdify(H), sp.symbols("a b c"), [0.5, 0, -2]
    exact, at = H.to_sympy(), dict(zip(names, k, strict=True))
    np.testing.assert_allclose(f(k), np.array(exact.subs(at), dtype=float), rtol=1e-13)
    for i, x in enumerate(names):
        np.testing.assert_allclose(
            f.gradient(k)[i], np.array(exact.diff(x).subs(at), dtype=float), rtol=1e-13
        )
        expected = np.array(exact.diff(x, names[1]).subs(at), dtype=float)
        np.testing.assert_allclose(f.hessian(k)[i, 1], expected, rtol=1e-13)
    with pytest.raises(hx.InputError, match="3 parameters; got 9"):
        f(np.zeros(K.shape))


def test_files_hold_correctly_rounded_terms(tmp_path):
    H, _ = hx.hermitesof(NN1, roots=[-1, -2, -3])
    hx.export(H, tmp_path / "H.npz")
    hx.export(H, tmp_path / "H.mat")
    arrays, mat = np.load(tmp_path / "H.npz"), scipy.io.loadmat(tmp_path / "H.mat")
    term = arrays["exponents"].tolist().index([0, 1])
    assert arrays["coefficients"][term, 0, 0] == mat["coefficients"][0, 0, term] == -13 / 66
    assert arrays["params"].tolist() == ["k1", "k2"]
    with pytest.raises(hx.InputError, match="suffix"):
        hx.export(H, tmp_path / "H.csv")
    with pytest.raises(hx.LimitError, match="range of doubles"):
        hx.lambdify(hx.hermite("s + 1e400 k"))


@needs_octave
@pytest.mark.parametrize(
    ("plant", "options", "gain"),
    [
        (WIDE, {}, [[1, 2, 3], [-1, 0.5, 2], [0, 4, -3]]),
        (WIDE, {"K": [[0, "a", 1], ["b", 0, 0], [0, "a", 0]]}, [[0, 2, 1], [-3, 0, 0], [0, 2, 0]]),
        (NN1, {"roots": [1, -1 + 2j, -1 - 2j]}, [[8, 72]]),
    ],
)
def test_the_function_file_runs_in_octave(tmp_path, plant, options, gain):
    H, K = hx.hermitesof(plant, **options)
    hx.export(H, tmp_path / "pmi.m", K)
    literal = "[" + ";".join(",".join(map(str, row)) for row in gain) + "]"
    octave(f"H = pmi({literal}); save('-v7', 'out.mat', 'H')", tmp_path)
    at = {x: value for x, value in zip(K, np.ravel(gain), strict=True) if x.is_Symbol}
    assert H.subs(at).compare(scipy.io.loadmat(tmp_path / "out.mat")["H"]).normwise < 1e-13


def test_names_stay_comments_and_the_code_stays_simple():
    name = sp.Symbol("x\nsystem('true')")
    H, K = hx.hermitesof(hx.Plant([[name]], [1], [1]), roots=[-1])
    text = hx.matlab_function(H, K, title="a\rb\u2028c")
    head, *code, end = (line for line in text.splitlines() if not line.startswith("% "))
    assert (head, end) == ("function H = hermite_pmi(K, p)", "end")
    assert all(
        re.fullmatch(r"H = (H \+ )?([Kp]\([\d,]+\)(\^\d+)?\*)*\[[-\d.e, ;]+\];", line)
        for line in code
    )
    with pytest.raises(hx.InputError, match="name"):
        hx.matlab_function(H, K, "f; system")
