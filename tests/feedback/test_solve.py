import mpmath
import numpy as np
import pytest

import hermite_exact as hx
from hermite_exact import examples
from tests.feedback.test_hermitesof import NN1
from tests.feedback.test_sampled import drawn


@pytest.mark.parametrize("seed", [None, 47, 57, 124])
def test_the_papers_ac4_optimum(seed):
    """A start that is off by 1e-9 takes another path, as another processor's rounding does."""
    start = seed and hx.binary(1e-9 * np.random.default_rng(seed).standard_normal(2))
    H = hx.hermite(
        examples.AC4_CLOSED_LOOP, target=hx.from_roots(examples.AC4_TARGET_ROOTS)
    ).scaled()
    solution = hx.solve_pmi(H, start=start)
    assert solution.converged
    assert solution.lam == pytest.approx(0.98287, abs=1e-5)
    assert solution.k == pytest.approx([-0.050902, -0.020985], abs=1e-6)
    assert 0 < solution.outer < solution.inner <= solution.linesearch
    assert solution.history[-1][1] == solution.lam > solution.history[0][1]


@pytest.mark.parametrize(
    ("rows", "mu", "start", "k", "lam"),
    [
        ([["1 + k - k^2"]], 2, [3], [0], 1),  # the optimum is at the kink of |k|
        ([["1 + k - k^2"]], 0.5, None, [0.25], 1.1875),
        ([["4 k - k^4", 0], [0, 100]], 0, [-2], [1], 3),
        ([["2 - a^2", "1j (b - 1)"], ["1j (1 - b)", "2 - a^2"]], 1e-5, [1, 3], [0, 1], 2),
        ([["-1 - k^2"]], 1e-5, [1], [0], -1),
    ],
)
def test_optima_known_in_closed_form(rows, mu, start, k, lam):
    solution = hx.solve_pmi(hx.Matrix(rows), mu, start)
    assert solution.converged
    assert solution.k == pytest.approx(k, abs=1e-3)
    assert solution.lam == pytest.approx(lam, abs=1e-4)


@pytest.mark.parametrize(("seed", "dt"), [(11, True), (12, None), (17, True), (24, True)])
def test_lam_is_right_where_doubles_lose_it(seed, dt):
    """With feedthrough these runs end where H(k) is small beside its terms."""
    H, _ = hx.hermitesof(drawn(seed, dt))
    solution = hx.solve_pmi(H)
    with mpmath.workdps(100):
        least = min(mpmath.eigh(H.subs(hx.binary(solution.k)).evalf(100), eigvals_only=True))
    assert solution.lam == pytest.approx(float(least), rel=1e-14, abs=0)


def test_an_unbounded_problem_says_so_and_gives_a_feasible_point():
    H, _ = hx.hermitesof(NN1, basis="power")
    solution = hx.solve_pmi(H, 1e-3, [0, 30])
    assert (solution.status, solution.converged) == ("unbounded", False)
    assert solution.lam == pytest.approx(np.linalg.eigvalsh(hx.lambdify(H)(solution.k))[0])
    assert hx.certify(NN1, solution.k).status == "stabilized"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((hx.Matrix([["k", 1], [0, 1]]),), "Hermitian"),
        ((hx.Matrix([[1]]),), "no parameters"),
        ((hx.Matrix([["k"]]), -1), "mu"),
        ((hx.Matrix([["k"]]), 1, [1, 2]), "start"),
        ((hx.Matrix([["k"]]), 1, [np.nan]), "start"),
        ((np.eye(2),), "H"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(hx.InputError, match=message):
        hx.solve_pmi(*arguments)
