"""However another library takes one of our values, it is exact or correctly rounded."""

import decimal
import math
import operator
import subprocess
import sys
from fractions import Fraction

import flint
import gmpy2
import mpmath
import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import hermite_exact as hx
from hermite_exact import Exact

H, K = hx.hermite("s^2+s/3+1/7"), hx.hermite("s^2+k s/3+1/7")
EXPECTED = sp.diag(sp.Rational(1, 21), sp.Rational(1, 3))
ONE = Exact("sqrt(2) sqrt(3) / sqrt(6)")
fractions = st.builds(
    lambda p, q, tiny: Fraction(p, q) + tiny * Fraction(1, 10**70),
    st.integers(-(10**30), 10**30) | st.integers(-99, 99),
    st.sampled_from([1, 2, 8, 40, 7**30]),
    st.integers(-1, 1),
)


@pytest.mark.parametrize("make", [sp.Matrix, sp.ImmutableMatrix, sp.SparseMatrix, sp.sympify])
def test_sympy_constructors(make):
    assert make(H) == EXPECTED
    assert make(K) == EXPECTED * sp.Symbol("k")


@pytest.mark.parametrize("combine", [operator.add, operator.sub, operator.matmul])
@pytest.mark.parametrize("kind", [sp.Matrix, list, lambda rows: np.array(rows, dtype=object)])
def test_matrix_operators_from_either_side(kind, combine):
    rows, exact = [[1, 2], [3, 4]], sp.Matrix([[1, 2], [3, 4]])
    for mine, theirs in ((H, EXPECTED), (K, EXPECTED * sp.Symbol("k"))):
        assert hx.prove(combine(kind(rows), mine), combine(exact, theirs))
        assert hx.prove(combine(mine, kind(rows)), combine(theirs, exact))


def test_numpy_keeps_getting_doubles():
    assert np.array(H).tolist() == np.abs(H).tolist() == [[1 / 21, 0], [0, 1 / 3]]
    assert (np.array([7.0, 0.1]) @ H).tolist() == [1 / 3, 1 / 30]
    assert (np.full((2, 2), 0.7, np.float32) + H)[0, 0] == 157 / 210
    assert (np.array(H) == H).all()
    assert H @ np.array([21, 3]) == [[1], [1]]
    assert np.eye(2) @ K == K
    assert np.float32(0.1) * H == EXPECTED / 10
    with pytest.warns(hx.AmbiguityWarning, match="rounding of a float"):
        assert not hx.prove(np.eye(2) @ H, H)
    assert hx.prove(hx.Matrix(np.eye(2)) @ H, H)
    assert np.isnan(np.full((2, 2), np.nan) + H).all()
    total = np.zeros((2, 2))
    total += H
    assert total.tolist() == np.array(H).tolist()


def test_sympy_needs_no_numpy():
    script = (
        "import sys; sys.modules['numpy'] = None; import sympy, hermite_exact as hx;"
        "H = hx.hermite('s + 1/3'); print(sympy.Matrix(H), sympy.eye(1) + H, sympy.eye(1) @ H)"
    )
    output = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert output == "Matrix([[1/3]]) Matrix([[4/3]]) Matrix([[1/3]])\n"


@pytest.mark.parametrize("combine", [operator.add, operator.sub, operator.mul, operator.truediv])
@pytest.mark.parametrize(
    "tenth",
    [
        *(0.1, Fraction(1, 10), decimal.Decimal("0.1"), np.float32(0.1), np.float64(0.1)),
        *(mpmath.mpf("0.1"), gmpy2.mpq(1, 10), flint.fmpq(1, 10), sp.Rational(1, 10)),
    ],
    ids=lambda x: type(x).__name__,
)
def test_scalar_operators_from_either_side(tenth, combine):
    assert Exact(combine(tenth, Exact("1/3"))) == combine(Fraction(1, 10), Fraction(1, 3))
    assert Exact(combine(Exact("1/3"), tenth)) == combine(Fraction(1, 3), Fraction(1, 10))


def test_powers_with_an_exact_exponent():
    assert 2 ** Exact("1/2") == Exact("sqrt(2)")
    with pytest.raises(TypeError, match=r"Exact\(base\)"):
        (1 / 3) ** Exact(2)


@given(fractions)
def test_python_takes_a_disguised_fraction_as_it_takes_the_fraction(number):
    x = ONE * number
    for take in (math.floor, math.ceil, math.trunc, round, int, float, hash):
        assert take(x) == take(number)
    assert (round(x, 2), round(x, -1)) == (round(number, 2), round(number, -1))
    assert divmod(x, Fraction(1, 8)) == divmod(number, Fraction(1, 8))
    with decimal.localcontext(rounding=decimal.ROUND_DOWN):
        assert Fraction(format(x, ".2f")) == round(number, 2)


def test_values_beside_a_whole_number_or_a_tie():
    x = Exact("sqrt(10^16+2*10^8)")
    assert (math.floor(x), int(x), math.trunc(-x)) == (10**8, 10**8, -(10**8))
    assert (math.ceil(x), round(x)) == (10**8 + 1, 10**8 + 1)
    assert (
        f"{Exact('1/8+1e-60'):.2f} {Exact('1/8'):.2f} {Exact('1/8+1e-60'):.1e}"
        == "0.13 0.12 1.3e-1"
    )
    assert f"{Exact('1/3'):>5}|{Exact('k'):<3}|" == "  1/3|k  |"
    assert hash(Exact(10**60 + 1)) == hash(10**60 + 1)
    assert hash(Exact("1/2 + 1j")) == hash(0.5 + 1j)
