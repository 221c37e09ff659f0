import math
import pickle

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import hermite_exact as hx
from tests import oracle
from tests.strategies import rationals

a, b, c, d, k, K = sp.symbols("a b c d k K")
ONE_PARAMETER = [
    1,
    2,
    3,
    5,
    -1,
    0,
    k,
    k + 1,
    2 - k,
    (k - 1) ** 2,
    k**2 + 1,
    1 / k,
    3 / (k - 2),
    k**2 - 2,
    sp.sqrt(2),
]
IRRATIONAL = [1, 3, k, 1 / (k + sp.sqrt(2)), k / (1 - sp.cbrt(2)), 1 / (1 - sp.cbrt(2)) ** 2]
TWO_PARAMETERS = [1, 2, 7, -1, a, b, a * b, a + b, a - 1, b**2, a / b, (a - b) ** 2, a + 1]


def stable_at(q, point, discrete):
    values = [sp.sympify(x).subs(point) for x in q]
    if values[0] == 0 or not all(x.is_finite for x in values):
        return False
    return hx.is_stable(values, discrete)


def polynomials(pool):
    items = st.sampled_from(pool)
    return st.builds(
        lambda lead, rest: [lead, *rest],
        items.filter(bool),
        st.lists(items, min_size=1, max_size=5),
    )


@pytest.mark.parametrize(
    ("q", "expected"),
    [
        ([a, b, c, d], [a * b, b * c - a * d, a * d]),
        ("s^2 + lambda*s + E", [sp.Symbol("lambda"), sp.Symbol("E")]),
        ("s + (K - 1)^2", [(K - 1) ** 2]),
        ("s^2 + k s + k (k + 1) (k^2 - k + 1)", [k]),
        ("s^2 + c/a s + k/a", [a * c, a * k]),
        ("s/(k - 1) + 1/(k - 1)", [(k - 1) ** 2]),
        ("s^2 + k s - k", [-1]),
        ("s^2 + k", [-1]),
        ("s + k^2 + 1", []),
        ("s + a + 1j b", [a]),
    ],
)
def test_short_conditions(q, expected):
    assert set(hx.stability_conditions(q)) == set(expected)


def test_declared_signs_are_used():
    p, q, r, t = sp.symbols("p q r t", positive=True)
    assert hx.stability_conditions([p, q, r, t]) == [q * r - p * t]
    weak, negative = sp.Symbol("w", nonnegative=True), sp.Symbol("n", negative=True)
    assert hx.stability_conditions([1, weak, weak - negative]) == [weak]
    assert hx.stable_intervals([1, 1, 1 - p]) == [(0, 1)]


@settings(max_examples=150)
@given(polynomials([*TWO_PARAMETERS, a + sp.I * b]), st.booleans(), st.data())
def test_conditions_agree_with_is_stable(q, discrete, data):
    q[0] *= 9 if discrete else 1
    conditions = hx.stability_conditions(q, discrete)
    values = st.one_of(st.sampled_from([0, 1, 2, sp.S.Half]), rationals)
    for x, y in data.draw(st.lists(st.tuples(values, values), min_size=6, max_size=6)):
        point = {a: x, b: y}
        assert all(f.subs(point) > 0 for f in conditions) == stable_at(q, point, discrete)


@settings(max_examples=120)
@given(polynomials([*ONE_PARAMETER, k + sp.I]).filter(lambda q: sp.Tuple(*q).has(k)), st.booleans())
def test_intervals_agree_with_is_stable(q, discrete):
    assert_intervals_agree(q, discrete)


@settings(max_examples=25)
@given(
    st.lists(st.sampled_from(IRRATIONAL), min_size=2, max_size=3).filter(
        lambda q: sp.Tuple(*q).has(k)
    ),
    st.booleans(),
)
def test_intervals_with_irrational_denominators(q, discrete):
    assert_intervals_agree(q, discrete)


def assert_intervals_agree(q, discrete):
    q[0] *= 6 if discrete else 1
    pieces, conditions = hx.stable_intervals(q, discrete), hx.stability_conditions(q, discrete)
    ends = [x for piece in pieces for x in piece if isinstance(x, hx.Exact)]
    near = [
        sp.Rational(str(float(x))) + sp.Rational(side, 10**12) for x in ends for side in (-1, 1)
    ]
    for x in [*near, *(sp.Rational(i, 2) for i in range(-5, 7)), 1000, -1000]:
        stable = stable_at(q, {k: x}, discrete)
        assert any(low < hx.Exact(x) < high for low, high in pieces) == stable
        assert all(f.subs(k, x) > 0 for f in conditions) == stable
    for x in ends:
        try:
            at = hx.Polynomial(q).subs([x])
        except hx.InputError:
            continue  # a pole of a coefficient
        assert at.degree < len(q) - 1 or not hx.is_stable(at, discrete)


@pytest.mark.parametrize(
    ("q", "expected"),
    [
        ([1, 9, 12, "15+3*K"], [(-5, 31)]),
        ("s + (K - 1)^2", [(-math.inf, 1), (1, math.inf)]),
        ("s^2 + (k^2 - 2) s + 9 - k^2", [(-3, -sp.sqrt(2)), (sp.sqrt(2), 3)]),
        ("k s^2 + s + 1", [(0, math.inf)]),
        ("s + k^2 + 1", [(-math.inf, math.inf)]),
        ("s^3 + s^2 + pi s + k", [(0, sp.pi)]),
        ("s^3 + k s + 1", []),
        ("s + k (1e-40 - k)", [(0, 1e-40)]),
    ],
)
def test_intervals(q, expected):
    assert hx.stable_intervals(q) == expected


def test_margins_and_circles():
    assert hx.stable_intervals("(s + 2)(s + 5)", decay="alpha") == [(-math.inf, 2)]
    assert hx.stable_intervals("z + k", True, radius=0.5) == [(-0.5, 0.5)]


@oracle.needs_compleib
@pytest.mark.parametrize("name", ["NN3", "REA4"])
def test_plants_with_no_stabilizing_gain(name):
    assert hx.stable_intervals(hx.Plant.load(oracle.COMPLEIB / f"{name}.json")) == []


def test_a_state_matrix_with_eight_symbols():
    A = sp.Matrix([["-a", "b", 0, 1], ["c", "-d", 1, 0], [0, "e", "-f", 1], [1, 0, "g", "-h"]])
    conditions = hx.stability_conditions(A)
    for values in ([5, 1, 1, 5, 1, 5, 1, 5], [1, 3, 3, 1, 1, 5, 1, 5], [2, -9, 9, 1, 7, 1, -9, 1]):
        point = dict(zip(sp.symbols("a:h"), values, strict=True))
        expected = all(sp.re(x) < 0 for x in A.subs(point).charpoly().nroots())
        assert all(f.subs(point) > 0 for f in conditions) == expected


@pytest.mark.parametrize(
    ("q", "options", "stable", "unstable"),
    [
        ("s^2 + k s/(sqrt(2) - pi) + 1/(sqrt(2) - pi)^2", {}, -1, 1),
        ("(s + 1/cos(pi/7))^3 + k", {}, 10.9, 11),
        ("(s + 1)^3 + k", {"decay": "1/(1 + 2^(1/3))"}, 1.38, 1.39),
        ("s^2 + s/(sqrt(2) k + 1) + 1/(sqrt(2) k)", {}, 1, -1),
        ("(s + 1/(k + sqrt(2)))(s + 1)", {}, -1.41, -1.42),
        ("(s + k exp(2j))(s + 1)", {}, -1, 1),
    ],
)
def test_irrational_denominators(q, options, stable, unstable):
    conditions, pieces = hx.stability_conditions(q, **options), hx.stable_intervals(q, **options)
    for value, expected in ((stable, True), (unstable, False)):
        assert all(sp.re(f.subs(k, value).evalf(30)) > 0 for f in conditions) == expected
        assert any(low < value < high for low, high in pieces) == expected


@pytest.mark.parametrize(
    ("q", "options"),
    [
        ([[-1, "1/k"], [0, "-1-k^2"]], {}),
        ([[-1, "1/k"], [0, -1]], {}),
        (hx.Matrix([[-1, "1/k"], [0, -1]]), {}),
        ("s + 1/k + k^2 + 1", {"decay": "1/k"}),
        ("s + 1 + k/k", {}),
        ("s + 1 + k^2 + k^-1 - 1/k", {}),
        (pickle.loads(pickle.dumps(hx.Polynomial("s + k^2 + k/k"))), {}),
        ("s + k^3/k + 1", {}),
        (hx.Plant([[-1, "1/k"], [0, "-1-k^2"]], [0, 0], [0, 0]), {}),
        (hx.Plant([[-1, "1/k"], [0, "-1-k^2"]], [0, 0], [0, 0]).open_loop(), {}),
    ],
)
def test_a_denominator_that_cancels_still_excludes_its_zero(q, options):
    assert hx.stable_intervals(q, **options) == [(-math.inf, 0), (0, math.inf)]
    assert hx.stability_conditions(q, **options) == [sp.Symbol("k") ** 2]


def test_a_parameter_that_drops_out():
    assert hx.stable_intervals("s + 1/k + k + 1", decay="1/k") == [(-1, 0), (0, math.inf)]
    assert hx.stable_intervals(hx.Plant([[1, 0], [0, -1]], [1, 0], [0, 1])) == []
    for q in ("s + 1 + k - k", [[-1, "k"], [0, -1]], hx.Plant([[-1, 0], [0, -1]], [1, 0], [0, 1])):
        assert hx.stable_intervals(q) == [(-math.inf, math.inf)]
