import pickle
import random
from fractions import Fraction

import control
import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import hermite_exact as hx
from hermite_exact.examples import NN1_A, NN1_B, NN1_C
from tests import oracle

a, b, c, s = sp.symbols("a b c s")
NN1 = hx.Plant(NN1_A, NN1_B, NN1_C)


def matrices(rows, columns, pool):
    cells = st.lists(st.sampled_from(pool), min_size=rows * columns, max_size=rows * columns)
    return cells.map(lambda values: sp.Matrix(rows, columns, values))


@given(st.data(), st.sampled_from([2, sp.Rational(-1, 3), c, sp.sqrt(2), 1 / c]))
def test_against_the_determinant(data, special):
    n, m, p = (data.draw(st.sampled_from(sizes)) for sizes in ([3, 4, 1], [2, 3, 1], [3, 2, 1]))
    A, B, C = (
        data.draw(matrices(*size, [1, 0, -1, 0, 3, special])) for size in ((n, n), (n, m), (p, n))
    )
    K = data.draw(matrices(m, p, [a, b, 0, 5, a + 1, a * b, sp.sqrt(3)]))
    point = {a: sp.Rational(3, 7), b: -5, c: sp.Rational(11, 2), s: sp.Rational(13, 3)}
    got = hx.Plant(A, B, C).closed_loop(K).to_sympy()
    with oracle.mpmath.workdps(60):
        expected = oracle.mpmath.det(oracle.numeric(s * sp.eye(n) - A - B * K * C, point))
    oracle.assert_close(oracle.numeric([got], point), oracle.mpmath.matrix([expected]))


@oracle.needs_compleib
@pytest.mark.parametrize(
    "plant",
    [p for p in oracle.compleib_index() if p["states"] <= 60 and p["inputs"] * p["outputs"] <= 24],
    ids=lambda p: p["name"],
)
def test_compleib_at_a_random_gain(plant):
    m, draw = plant["inputs"], random.Random(plant["name"])
    k = [Fraction(draw.randint(-99, 99), draw.randint(1, 99)) for _ in range(m * plant["outputs"])]
    A, B, C = oracle.compleib_matrices(plant["name"])
    expected = (A + B * oracle.flint_matrix([k[i::m] for i in range(m)]) * C).charpoly()
    q = hx.Plant.load(oracle.COMPLEIB / f"{plant['name']}.json").closed_loop()
    assert q.subs(k) == hx.Polynomial(expected)


def test_a_gain_too_large_to_expand_is_refused_with_the_way_out():
    plant = hx.Plant(np.diag(np.arange(11.0)), np.eye(11), np.eye(11))
    with pytest.raises(hx.LimitError, match=r"121 gains.* is [\d,]+; .*structured K"):
        hx.hermitesof(plant)
    expected = sp.expand(sp.prod(s - i - a for i in range(11)))
    assert sp.expand(plant.closed_loop(a * sp.eye(11)).to_sympy()) == expected


@pytest.mark.parametrize(
    "arguments",
    [
        (np.array(NN1_A, dtype=float), np.array([0, 0, 1]), sp.Matrix(NN1_C)),
        ("[0 1 0; 0 0 1; 0 13 0]", "[0; 0; 1]", "[[0, 5, -1], [-1, -1, 0]]"),
        (control.ss(NN1_A, NN1_B, NN1_C, 0),),
        (NN1.A, NN1.B, NN1.C, [0, 0]),
        (pickle.loads(pickle.dumps(NN1)),),
    ],
)
def test_one_plant_in_every_form(arguments):
    assert hx.Plant(*arguments) == NN1


def test_gains_stack_the_columns():
    plant = hx.Plant(np.zeros((2, 2)), np.eye(2), np.eye(2))
    k1, k2, k3, k4 = sp.symbols("k1:5")
    assert hx.hermitesof(plant)[1] == sp.Matrix([[k1, k3], [k2, k4]])
    assert plant.closed_loop([[None, 0], [1, None]]).params == ("k1", "k4")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: hx.Plant([[1, 2]], [1], [1]), "A: needs a square matrix; got 1x2"),
        (lambda: hx.Plant(NN1_A, [1, 2], NN1_C), "B needs 3 rows; got 1x2"),
        (lambda: hx.Plant(NN1_A, NN1_B, np.eye(2)), "C needs 3 columns; got 2x2"),
        (lambda: hx.Plant([[1j]], [1], [1]), "real"),
        (lambda: hx.Plant([[np.nan]], [1], [1]), "A: row 1, column 1: needs a finite"),
        (lambda: hx.Plant([], [], []), "empty"),
        (lambda: hx.Plant(NN1_A, NN1_B, NN1_C, 2), "D: needs the size 2x1"),
        (lambda: hx.Plant(1, 1, 1, dt=-1), "dt: needs a positive"),
        (lambda: hx.Plant(control.tf([1, 0, 0], [1, 1])), "more zeros than poles"),
        (lambda: hx.Plant("plant.json"), "Plant.load"),
        (lambda: NN1.closed_loop([[1], [2]]), "1x2 matrix; got 2x1"),
        (lambda: NN1.closed_loop(["s", 1]), "var="),
        (lambda: hx.Plant([["k1"]], [1], [1]).closed_loop(), "k1 is in use"),
    ],
)
def test_bad_plants(call, message):
    with pytest.raises(hx.InputError, match=message):
        call()
