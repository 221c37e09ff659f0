"""Every way in, and every refusal."""

import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import flint
import gmpy2
import mpmath
import numpy as np
import pytest
import sympy as sp

import hermite_exact as hx

s, k = sp.symbols("s k")
TENTH = [sp.Integer(2), sp.Rational(1, 10), sp.Integer(-3)]


def coefficients(q, **options):
    return [c.to_sympy() for c in hx.Polynomial(q, **options).coeffs]


@pytest.mark.parametrize(
    "q",
    [
        "2s^2 + 0.1s - 3",
        "2*s**2 + 1e-1*s − 3",
        "2·s² + 1/10 s - 3",
        "2 z^2 + z/10 - 3",
        "[2 0.1 -3]",
        "[0, 2, 1/10, -3]",
        "2, .1, - 3",
        [0, 0, 2, 0.1, -3],
        (2, Fraction(1, 10), Decimal("-3.0")),
        ["2", "1/10", -3 + 0j],
        np.array([2, 0.1, -3]),
        np.array([[2, 0.1, -3]], dtype=np.float32),
        np.array([2, 0.1, -3], dtype=np.complex64),
        [np.int8(2), np.float16(0.1), np.longdouble(-3)],
        np.poly1d([2, 0.1, -3]),
        np.polynomial.Polynomial([-3, 0.1, 2]),
        np.polynomial.Polynomial([-0.9, 4.1, 2], domain=[0, 2]),
        np.polynomial.Chebyshev([-2, 0.1, 1]),
        np.polynomial.Legendre([Fraction(-7, 3), 0.1, Fraction(4, 3)]),
        2 * s**2 + 0.1 * s - 3,
        sp.Poly(TENTH, k),
        sp.Matrix([2, sp.Float("0.1", 50), -3]),
        flint.fmpq_poly([-30, 1, 20], 10),
        [flint.fmpz(2), flint.fmpq(1, 10), flint.arb(-3)],
        flint.fmpq_mpoly_ctx.get("s").from_dict({(2,): 2, (1,): flint.fmpq(1, 10), (0,): -3}),
        [mpmath.mpf(2), mpmath.mpf("0.1"), mpmath.mpc(-3, 0)],
        mpmath.matrix([2, 0.1, -3]),
        [gmpy2.mpz(2), gmpy2.mpq(1, 10), gmpy2.mpc(-3)],
        [2, gmpy2.mpfr("0.1", 200), -3],
        hx.from_roots([1]).__class__("2s^2 + 0.1s - 3"),
    ],
    ids=lambda q: type(q).__name__,
)
def test_one_polynomial_in_every_form(q):
    assert coefficients(q) == TENTH


def test_floats_of_any_precision_mean_their_decimal():
    with mpmath.workdps(50):
        tenth = mpmath.mpf("0.1")
    assert hx.Exact(tenth) == Fraction(1, 10)
    assert hx.Exact(0.1 + 0.2) == Fraction("0.30000000000000004")
    assert hx.Exact(Fraction(0.1)) != Fraction(1, 10)
    assert hx.Exact(mpmath.mpf("1e-400")) == Fraction(1, 10**400)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(s+1)(s+2)", [1, 3, 2]),
        ("-s^2 + 2^3^2", [-1, 0, 512]),
        ("2^-1 s + 2i", [sp.S.Half, 2 * sp.I]),
        ("k(s + 1)", [k, k]),
        ("π s + √2", [sp.pi, sp.sqrt(2)]),
        ("[1 - 2  k]", [-1, k]),
        ("sin(1) s + exp(1)", [sp.sin(1), sp.E]),
        (
            "E s^2 + S N s + lambda",
            [sp.Symbol("E"), sp.Symbol("S") * sp.Symbol("N"), sp.Symbol("lambda")],
        ),
    ],
)
def test_text(text, expected):
    assert coefficients(text) == expected


def test_the_variable_and_the_order_of_parameters():
    assert hx.hermite("s^2 + k10 s + k2").params == ("k2", "k10")
    assert hx.hermite("s^2 + k10 s + k2", params=["k10", "k2"]).params == ("k10", "k2")
    assert hx.hermite("z^2 + a z + b", discrete=True).params == ("a", "b")
    assert hx.hermite("s^2 + a s + 1", var="a").shape == (1, 1)
    assert hx.hermite("s^2 + i s + 1", params="i").params == ("i",)
    assert hx.bezoutian("x^2 + a", "a").shape == (2, 2)


def test_symbols_come_back():
    positive, real = sp.Symbol("k", positive=True), sp.Symbol("k", real=True)
    for symbol in (positive, real, sp.Dummy("k")):
        H = hx.hermite(s**2 + symbol * s + 1)
        assert H.to_sympy() == sp.diag(symbol, symbol)
        assert H.subs({symbol: 2})[0, 0] == 2
    with pytest.raises(hx.InputError, match="both called k"):
        hx.hermite([1, positive, real])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"q": "0"}, "zero polynomial"),
        ({"q": [0, 0]}, "zero polynomial"),
        ({"q": 5}, "constant"),
        ({"q": "s - s + 1"}, "constant"),
        ({"q": ""}, "empty"),
        ({"q": None}, "NoneType"),
        ({"q": [1, True]}, "bool"),
        ({"q": {1: 2}}, "dict"),
        ({"q": [[1, 2], [3, 4]]}, "list"),
        ({"q": np.eye(2)}, "flat list"),
        ({"q": "1/s + 1"}, "not a polynomial"),
        ({"q": "sqrt(s)"}, "not a polynomial"),
        ({"q": "2^s"}, "not a polynomial"),
        ({"q": sp.sin(s)}, "not a polynomial"),
        ({"q": sp.Gt(s, 1)}, "GreaterThan"),
        ({"q": "s + tan(1)"}, "unknown function tan"),
        ({"q": "s + 1/0"}, "division by zero"),
        ({"q": [1, float("nan")]}, "finite"),
        ({"q": [1, mpmath.inf]}, "finite"),
        ({"q": [1, Decimal("NaN")]}, "finite"),
        ({"q": s + sp.nan}, "finite"),
        ({"q": "s + nan"}, "finite"),
        ({"q": [1, flint.arb(1, 0.5)]}, "enclosure"),
        ({"q": np.polynomial.Laguerre([1, 2])}, "convert"),
        ({"q": "s + j"}, "1j.*params="),
        ({"q": "a^2 + b"}, "var="),
        ({"q": "1/2s"}, "ambiguous"),
        ({"q": "s + 1/2j"}, "ambiguous"),
        ({"q": "s^2 + k[1] s + k[2]"}, "may be an index"),
        ({"q": "s^2 + K(1) s"}, "may be an index"),
        ({"q": "s + a_{0}"}, "may be an index"),
        ({"q": "z - 0,5"}, "with a point"),
        ({"q": "s", "nodes": "-1+j2"}, "write 2j"),
        ({"q": "s", "nodes": [sp.Symbol("z", complex=True)]}, "parameters are real"),
        ({"q": "1 2 3"}, "ambiguous"),
        ({"q": "[1 -2, 3]"}, "ambiguous"),
        ({"q": "[1 2; 3, 4]"}, "flat"),
        ({"q": "[1, s]"}, "holds the variable"),
        ({"q": "(s + 1"}, "missing"),
        ({"q": "s + "}, "expected"),
        ({"q": "__import__('os').system('true')"}, "cannot read"),
        ({"q": "s^4 + 1", "nodes": [1, 2, 3]}, "nodes: q has degree 4, so it needs 4 nodes; got 3"),
        ({"q": "s + 1", "nodes": [float("nan")]}, "finite"),
        ({"q": "s^2 + s", "target": "s + 1"}, "degree 2.*got 1"),
        ({"q": "s + 1", "target": "s + k"}, "free: k"),
        ({"q": "s + 1", "nodes": [1], "target": "s + 1"}, "one of them"),
        ({"q": "s + 1", "part": "real"}, "no target"),
        ({"q": "s + 1", "target": "self", "part": "even"}, "'real' or 'imag'"),
        ({"q": "s + 1", "digits": 0}, "at least 1"),
        ({"q": "s + 1", "digits": 2.5}, "whole number"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(hx.InputError, match=message):
        hx.hermite(**arguments)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: hx.hermite("s + 1", [1]).scaled(rho=2), "power basis"),
        (lambda: hx.hermite("s + 1").scaled(rho=-2), "positive"),
        (lambda: hx.hermite("s^2 + s").scaled(), "give rho"),
        (lambda: hx.hermite("s + k", target="s + 1").scaled(at={"k": 1}), "conflicts"),
        (lambda: hx.hermite("s + k").subs({"c": 1}), "c is not a parameter"),
        (lambda: hx.hermite("s + k").subs({"k": 1j}), "real"),
        (lambda: hx.hermite("s + k").to_numpy(), "free: k"),
        (lambda: hx.bezoutian(1, 2), "two constants"),
    ],
)
def test_conflicts(call, message):
    with pytest.raises(hx.InputError, match=message):
        call()


@pytest.mark.parametrize(
    "q",
    [
        "s^1000000000",
        "s^2001",
        "s^1500 * s^1500",
        "s + 9^9^9^9",
        "s + 1e999999999",
        "s + 1e-" + "9" * 5000,
        "(" * 5000 + "s" + ")" * 5000,
        "s" + "^1" * 5000,
        "(a+b+c+d+e+f+s)^400",
        "s + exp(exp(exp(10)))",
        "s + (1 + sqrt(2))^300000",
        "s + pi^300000",
        "s + 2^(1/1000000)",
        "(s + 1e90)^1000",
        s**1000000000,
        [1, Decimal("1e999999999")],
        [1, mpmath.mpf("1e999999999")],
        range(1, 10**12),
    ],
    ids=lambda q: str(q)[:24],
)
def test_limits(q):
    with pytest.raises(hx.LimitError, match="the limit is"):
        hx.hermite(q)


def test_the_largest_degree():
    assert hx.hermite("s^2000 + s + 1", check=False)[0, 0] == 1


def test_integers_past_pythons_digit_limit():
    digits = "7" * 6000
    H = hx.hermite(f"s + {digits}")
    assert all(digits in text for text in (str(H), str(H[0, 0]), H.to_latex(), H.to_json()))
    assert hx.from_json(H.to_json())[0, 0] == (10**6000 - 1) // 9 * 7


def test_the_core_imports_neither_sympy_nor_numpy():
    script = (
        "import sys, hermite_exact as hx;"
        "H = hx.hermite(hx.examples.NN5_OPEN_LOOP, target='self').scaled();"
        "str(H), H.to_latex(), H.to_json();"
        "print(sorted({'sympy', 'numpy', 'scipy'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n"


@pytest.mark.parametrize(
    "call",
    [
        lambda: hx.root_counts("z^2000 + z + 1", True, radius="1e-9999"),
        lambda: hx.root_counts("s^2000 + s + 1", decay="1e-99"),
        lambda: hx.hermite("s^2 + k^2000 s + 1").subs({"k": "1e99999"}),
        lambda: hx.Exact("k^400").subs({"k": "a + b + c + d + e + f + g"}),
    ],
)
def test_limits_on_margins_and_substitutions(call):
    with pytest.raises(hx.LimitError):
        call()
