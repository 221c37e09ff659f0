"""Whatever an Exact can hold, it can conjugate, measure, store and get back from SymPy."""

import math
import pickle
from fractions import Fraction

import mpmath
import pytest
import sympy as sp

import hermite_exact as hx
from hermite_exact import Exact
from tests import constants, oracle

ELEVENTH = [f"exp(2j*pi*{k}/11)" for k in range(11)]


@pytest.mark.parametrize("seed", [*range(100), 12534])
def test_the_whole_grammar_against_mpmath(seed):
    constants.check(seed)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("exp(0.1)^2", "exp(0.2)"),
        ("exp(1e-300)^2", "exp(2e-300)"),
        ("exp(1 + sqrt(2))", "exp(1) exp(sqrt(2))"),
        ("sqrt(exp(1))", "exp(1/2)"),
        ("sin(1)^2 + cos(1)^2", "1"),
        ("cos(2)", "2 cos(1)^2 - 1"),
        ("cos(1j)", "(exp(1) + exp(-1))/2"),
        ("log(6)", "log(2) + log(3)"),
        ("log(exp(7j))", "7j - 2j pi"),
        ("log(-1 + 1j)", "log(2)/2 + 3j pi/4"),
        ("(2^sqrt(2))^sqrt(2)", "4"),
        ("0^pi", "0"),
        ("(sqrt(sqrt(pi)))^(-1/2) (pi/sqrt(3))^(2/3)", "pi^(13/24)/3^(1/3)"),
        ("cos(pi/1000)^2", "(1 + cos(pi/500))/2"),
        ("exp(2j pi/33)^3", "exp(2j pi/11)"),
        ("exp(2j pi/10007)^10007", "1"),
        ("cos(2 pi/1009)^2 + sin(2 pi/1009)^2", "1"),
        ("4 sin(pi/7) sin(2 pi/7) sin(3 pi/7)", "sqrt(7)/2"),
    ],
)
def test_relations_are_found_and_near_misses_are_not(left, right):
    x, y = Exact(left), Exact(right)
    assert (x, hash(x)) == (y, hash(y))
    assert x == x.to_sympy()
    assert x + Exact("1e-700") != y


def test_a_relation_up_to_a_branch_is_none():
    assert Exact("log(-1 + 1j) + log(1j)") != Exact("log(-1 - 1j)")
    assert Exact("exp(pi sqrt(163))") != 262537412640768744


@pytest.mark.parametrize("k", range(-10, 11))
def test_fifths_of_pi(k):
    assert float(Exact(f"cos({k} pi/5)")) == float(constants.mp.cospi(constants.mp.mpf(k) / 5))


def test_values_that_were_refused_or_wrong():
    assert str(abs(Exact("2+exp(1j)"))) == "sqrt(5 + 4*cos(1))"
    assert float(Exact("cos(1j)")) == 1.5430806348152437
    assert Exact("cos(pi/61)").minpoly().degree() == 30
    assert sum(hx.roots("u^11 - 1")) == 0
    y = abs(Exact("exp(2j*pi/5)+cos(1)"))
    assert y == y.to_sympy()
    assert hx.prove(0, hx.Matrix([[0, 0], [0, 0]]))
    x = Exact("(2/(-2)^(1/3))^(1/4)")
    assert (x * Exact("2*(-2)^(1/3)")).minpoly().all_coeffs() == [1, -4, 8]
    assert pickle.loads(pickle.dumps(x)) == x


@pytest.mark.parametrize(
    "text",
    ["exp(2j*pi/11)", "exp(-2j*pi/11)", "exp(3j*pi/8)", "1 + 3*cos(pi/9)", "cos(44*pi/2205)"],
)
def test_roots_of_unity_are_written_by_their_angles(text):
    assert str(Exact(text)) == text
    assert Exact(text).to_sympy() == sp.sympify(text.replace("j", "*I"))


def test_roots_of_unity_as_roots_and_as_nodes():
    assert hx.root_counts(hx.from_roots(ELEVENTH), True) == (0, 11, 0)
    q = list(range(1, 13))
    H, power = hx.hermite(q, ELEVENTH, discrete=True), oracle.schur_cohn(q)
    assert H.det() == power.det() * 11**11  # V* V = 11 I
    with mpmath.workdps(60):
        V = mpmath.matrix(
            [[mpmath.expjpi(mpmath.mpf(2 * i * k) / 11) for k in range(11)] for i in range(11)]
        )
        plain = V.H * oracle.numeric(power) * V
        S = mpmath.diag([abs(plain[i, i]) ** -0.5 for i in range(11)])
        oracle.assert_close(H.scaled().evalf(50), S * plain * S)


def test_nodes_and_gains_with_a_transcendental_phase():
    H = hx.hermite("z^2+z/2+1/3", ["exp(1j)", "exp(-1j)"], discrete=True).scaled()
    assert [str(x) for x in H.diagonal()] == ["1", "1"]
    ((low, high),) = hx.stable_intervals("s^2+s+1+k exp(-0.5j)")
    c, s = math.cos(0.5), math.sin(0.5)  # a root j w has w = k s, so k^2 s^2 - k c - 1 = 0
    ends = [(c + sign * math.sqrt(c * c + 4 * s * s)) / (2 * s * s) for sign in (-1, 1)]
    assert [float(low), float(high)] == pytest.approx(ends, rel=1e-14)


def test_euclid_over_radicals_and_pi():
    q = "(s-1j sqrt(2))(s+pi+1j)(s+sqrt(2))(s+2+3j)(s+3)(s+1-1j)(s+4)"
    assert hx.root_counts(q) == (6, 1, 0)


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize("other", ["sqrt(2)", "1j", "x + 2^(1/3)", hx.roots("u^3 - u - 1")[1]])
def test_entries_at_symbolic_nodes_are_polynomials(other, discrete):
    H = hx.hermite("s^3+3s+2", ["x", other, other], discrete=discrete)
    V, power = H.vandermonde(), hx.hermite("s^3+3s+2", discrete=discrete)
    assert H.terms() == (V.H @ power @ V).terms()


def test_a_symbolic_node_may_reach_an_algebraic_one():
    entry = hx.hermite("s^2+3s+2", ["x", "sqrt(2)"])[0, 1]
    assert (str(entry), entry.subs({"x": "sqrt(2)"})) == ("3*sqrt(2)*x + 6", Fraction(12))
