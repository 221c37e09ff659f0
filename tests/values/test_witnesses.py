"""A witness lies where all functions of the question are real, and all assumptions hold."""

import copy

import pytest
import sympy as sp

import hermite_exact as hx

E, M, P = hx.Exact, hx.Matrix, hx.Polynomial
s, k, m, t = sp.symbols("s k m t")
n, r = sp.Symbol("n", integer=True), sp.Symbol("r", negative=True)
HIDDEN_ZEROS = {  # a value, and what has to be real beside it
    "integer": (sp.sin(sp.pi * (n**2 + n) / 2), 1),
    "sign": (sp.sqrt(r**2 - 2 * r + 1) - 1 + r, 1),
    "logarithm": (sp.Abs(k - 3) - (k - 3), sp.log(k - 3)),
    "far": (sp.Abs(k - 1000) - (k - 1000), sp.sqrt(k - 1000)),
    "two parameters": (sp.Abs(k * m) + k * m, sp.log(k) + sp.log(-m)),
    "narrow": (sp.Abs(k - 3) + sp.Abs(k - 4) - 1, sp.log(k - 3) + sp.log(sp.Rational(31, 10) - k)),
    "a declared function": (sp.sqrt((sp.Function("g", negative=True)(t) - 1) ** 2, evaluate=False)
                            + sp.Function("g", negative=True)(t) - 1, 1),
}  # fmt: skip
QUESTIONS = {  # each is true
    "rank": lambda zero, real: M([[zero, real], [0, 1]]).rank() == 1,
    "direct rank": lambda zero, real: M([[zero, real], [0, 1]]).T.rank("direct") == 1,
    "nullspace": lambda zero, real: len(M([[zero, real], [0, 1]]).nullspace()) == 1,
    "prove": lambda zero, real: hx.prove([zero, real], [0, real]),
    "cancelled": lambda zero, real: hx.prove(E(zero) + E(real) - E(real)),
    "==": lambda zero, real: M([zero, real]) == M([0, real]),
    "scalars": lambda zero, real: E(zero) + real == real,
    "an entry": lambda zero, real: not M([zero, real])[0],
    "gcd": lambda zero, real: P(s + zero + real).gcd(s + real).degree == 1,
    "bezoutian": lambda zero, real: hx.bezoutian(s + zero + real, s + real).rank() == 0,
    "degree": lambda zero, real: P([zero, real]).degree == 0,
    "nodes": lambda zero, real: hx.hermite([1, 1, real], [0, zero]).rank("direct") == 2,
}


@pytest.mark.parametrize("pair", HIDDEN_ZEROS.values(), ids=HIDDEN_ZEROS)
@pytest.mark.parametrize("question", QUESTIONS.values(), ids=QUESTIONS)
def test_a_zero_on_the_domain_is_never_nonzero(question, pair):
    try:
        answer = question(*pair)
    except hx.UndecidedError:
        answer = "undecided"
    assert answer


@pytest.mark.parametrize(
    "ask",
    [
        lambda: M([[1, (-1) ** n], [(-1) ** n, 1]]).rank(),
        lambda: hx.prove("[sqrt(k^2), log(k)]", "[k, log(k)]"),
        lambda: hx.prove("sqrt(k)^2", "sqrt(k^2)"),
        lambda: hx.prove("(sin(m)^3)^(1/3)", "sin(m)"),
        lambda: hx.prove("log(k) + log(-k)", 1),
        lambda: hx.prove(copy.deepcopy(M("[sqrt(k), 1; 1, sqrt(k)]").det()), "sqrt(k^2) - 1"),
        lambda: P([sp.sin(sp.pi * k), 1, 1]).subs(k, n),
        lambda: E(1 / sp.sin(sp.pi * k)).subs(k, n),
        lambda: M([[sp.Abs(k - 100) + k - 100]]).rank(),
    ],
)
def test_what_stays_undecided(ask):
    with pytest.raises(hx.UndecidedError):
        ask()


@pytest.mark.parametrize(
    "real",
    [
        "log(k - 3) + log(3.001 - k)",
        "sqrt(k - 1e4)",
        "log(a) + log(-b) + log(c - a) + log(b - d) + log(e - c - 50) + sqrt(d - k)",
        "sqrt(1 - (k - 7)^2 - (m + 1)^2)",
        "log(log(k - pi))",
    ],
)
def test_small_domains_are_found(real):
    assert M([[real, 1], [0, "exp(k)"]]).rank() == 2
    verdict = hx.prove(["k^2", real], ["-1", real])
    assert E(real).subs(verdict.counterexample).imag == 0
    assert verdict.left == verdict.counterexample["k"] ** 2


@pytest.mark.parametrize(
    "fact",
    ["integer", "even", "odd", "prime", "composite", "negative", "irrational", "transcendental"],
)
def test_a_counterexample_has_the_declared_kind(fact):
    symbol = sp.Symbol("w", real=True, **{fact: True})
    for left in (symbol**2 + 1, sp.exp(symbol)):
        assert getattr(sp.sympify(hx.prove(left).counterexample["w"]), f"is_{fact}")
    assert M([[sp.exp(symbol) - 1 - symbol]]).rank() == 1


def test_a_counterexample_avoids_cancelled_poles():
    verdict = hx.prove("k^2 (k^2 - 1)(k^2 - 4)/((k^2 - 1)(k^2 - 4))", "2")
    assert abs(verdict.counterexample["k"]) > 2


def test_a_declared_sign_decides():
    assert M([[sp.sqrt(r**2 - 2 * r + 1) + 1 - r]]).rank() == 1
    assert E("sqrt(k^2) + k") + E("log(k)") != E("log(k)")


@pytest.mark.parametrize("value", ["sqrt(x^k)", "log(1 + x^k)", sp.log(n), sp.sqrt(n) - 1])
def test_plain_values_are_not_zero(value):
    assert E(value) != 0
    assert M([[value, 1], [1, "k"]]).rank() == 2
    assert not hx.prove(value)
