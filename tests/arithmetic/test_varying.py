"""Functions of parameters: what is decided is right, and a hidden relation is undecided."""

import json
import math
import pickle
import random

import jsonschema
import pytest
import sympy as sp

import hermite_exact as hx
from hermite_exact import Exact

k, m, p, t, K = sp.symbols("k m p t K")
f = sp.Function("f", real=True)
EXPRESSIONS = [
    *(sp.sqrt(k / m), sp.exp(-2 * k * m), sp.sin(k) ** 3 / sp.cos(m), sp.log(k + 1), 2**k, k**m),
    *(
        sp.exp(sp.I * k),
        sp.sqrt(1 + sp.sqrt(k)) * sp.cbrt(m),
        sp.tan(k / 2),
        sp.cosh(k),
        sp.Abs(k - m),
    ),
]


@pytest.mark.parametrize("expression", EXPRESSIONS, ids=str)
def test_values_derivatives_and_copies(expression):
    x, at = Exact(expression), {k: sp.Rational(7, 3), m: sp.Rational(2, 5)}
    real = expression.xreplace({k: sp.Symbol("k", real=True)})
    slope = real.diff(sp.Symbol("k", real=True)).xreplace({sp.Symbol("k", real=True): k})
    for ours, theirs in ((x, expression), (x.diff(k), slope)):
        expected = complex(theirs.subs(at).doit())
        assert complex(ours.subs(at)) == pytest.approx(expected, rel=1e-14)
        assert complex(ours.to_sympy().subs(at)) == pytest.approx(expected, rel=1e-14)
    assert x == pickle.loads(pickle.dumps(x)) == Exact(str(x)) == x.to_sympy()
    H = hx.hermite([1, expression, 2], [1j, x.real + 1])
    jsonschema.validate(document := json.loads(H.to_json()), hx.schema())
    assert (document["version"], hx.from_json(document)) == (2, H)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("sqrt(k/m)^2", "k/m"),
        ("sin(k)^2 + cos(-k)^2", "1"),
        ("exp(-a T)^2", "exp(-2 a T)"),
        ("exp(a/2) exp(a/3)", "exp(5a/6)"),
        ("exp(a + b)", "exp(a) exp(b)"),
        ("exp(1j w) exp(-1j w)", "1"),
    ],
)
def test_cheap_relations(left, right):
    assert hx.prove(left, right)
    assert hash(Exact(left)) == hash(Exact(right))
    assert not hx.prove(left, f"{right} + 1e-80")


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("sin(2k)", "2 sin(k) cos(k)"),
        ("sqrt(k) sqrt(m)", "sqrt(k m)"),
        ("log(k m)", "log(k) + log(m)"),
        ("exp(log(k))", "k"),
        (
            sp.sqrt(sp.expand((sp.Symbol("c", positive=True) + 1) ** 2)),
            sp.Symbol("c", positive=True) + 1,
        ),
    ],
)
def test_a_hidden_relation_gives_no_wrong_answer(left, right):
    gap = Exact(left) - Exact(right)
    for ask in (
        lambda: hx.prove(left, right),
        lambda: hx.Matrix([[left, right], [1, 1]]).rank(),
        lambda: hx.stability_conditions([1, gap, 1]),
    ):
        with pytest.raises(hx.UndecidedError):
            ask()


def test_counterexamples_lie_where_the_functions_are_real():
    verdict = hx.prove("sqrt(k^2)", "k")
    assert verdict.counterexample["k"] < 0
    assert abs(hx.prove("sqrt(1/2 - c^2)", "c").counterexample["c"]) < 1
    with pytest.raises(hx.InputError, match="not real"):
        hx.hermite("s^2 + sqrt(k) s + 1").subs({"k": -1})


def test_unknown_functions():
    H = hx.hermite([1, f(t), f(2 * t) * k])
    assert H.diff(t).to_sympy().doit() == sp.diag(k * f(t) * f(2 * t), f(t)).diff(t).doit().expand()
    assert Exact(H.diff(t, 2)[0, 0].to_sympy()) == H[0, 0].diff(t, 2)
    assert H.diff(t).subs({f(t): sp.sin(t)}) == sp.diag(
        k * sp.sin(t) * sp.sin(2 * t), sp.sin(t)
    ).diff(t)
    assert hx.from_json(H.diff(t).to_json()) == H.diff(t)
    assert hx.prove(H.det().diff(t), (H.adjugate() @ H.diff(t)).trace())  # Jacobi's formula
    assert not hx.prove(f(t), f(2 * t))
    assert str(H[1, 1].diff(t)) == "f'(t)"


def test_a_sampled_loop():
    conditions = hx.stability_conditions("z - exp(-p) + K(1 - exp(-p))", discrete=True)
    holds, draw = sp.lambdify((p, K), conditions), random.Random(0)
    for _ in range(300):
        a, gain = draw.uniform(0.01, 4), draw.uniform(-3, 9)
        assert all(c > 0 for c in holds(a, gain)) == (-1 < gain < 1 / math.tanh(a / 2))


def test_conditions_say_where_roots_are_real():
    A = [[-1, "sqrt(p)"], ["sqrt(p)", -2]]
    assert hx.stability_conditions(A) == [p, 2 - p]
    assert hx.stable_intervals(A) == hx.stable_intervals(hx.Plant(A, [0, 0], [0, 0])) == [(0, 2)]
    assert hx.stable_intervals("s^2 + (sqrt(k) + 1) s + 3 - sqrt(k)") == [(0, 9)]
    assert hx.stable_intervals("s + sqrt(1/k) - 2") == [(0, 0.25)]
    with pytest.raises(hx.InputError, match="use stability_conditions"):
        hx.stable_intervals("s + exp(k) - 2")
    with pytest.raises(hx.InputError, match="inside a function"):
        hx.is_stable("s + exp(-s)")
