"""Systems as python-control, SymPy and scipy.signal hold them; loops; equations."""

import pickle
import random

import control
import numpy as np
import pytest
import scipy.signal as signal
import sympy as sp
from sympy.physics import control as symbolic

import hermite_exact as hx

s, z, k = sp.symbols("s z k")
DEN = [1, 5, 4, 0]
G = symbolic.TransferFunction(1, s * (s + 1) * (s + 4), s)
STATES = signal.tf2ss([1], DEN)
SYSTEMS = {
    "control tf": control.tf([1], DEN),
    "control ss": control.ss(*STATES),
    "scipy tf": signal.lti([1], DEN),
    "scipy zpk": signal.lti([], [0, -1, -4], 1),
    "scipy ss": signal.lti(*STATES),
    "sympy tf": G,
    "sympy series": symbolic.TransferFunction(1, s, s)
    * symbolic.TransferFunction(1, s**2 + 5 * s + 4, s),
    "sympy ss": symbolic.StateSpace(*(sp.Matrix(m.astype(int)) for m in STATES)),
    "sympy fraction": 1 / (s * (s + 1) * (s + 4)),
    "text": "1/(s(s+1)(s+4))",
    "partial fractions": "1/(4s) - 1/(3(s+1)) + 1/(12(s+4))",
    "ours": hx.Plant(*STATES),
}


@pytest.mark.parametrize("kind", SYSTEMS)
def test_the_gain_range(kind):
    system = SYSTEMS[kind]
    assert hx.stable_intervals(hx.loop(system)) == [(0, 20)]
    assert hx.stable_intervals(hx.loop(system, sign=1)) == [(-20, 0)]
    assert hx.stable_intervals(hx.Plant(system)) == [(-20, 0)]
    assert hx.certify(system, -3).status == "stabilized"
    if kind.split()[-1] not in ("fraction", "fractions", "text"):
        assert hx.root_counts(system) == (2, 1, 0)
        assert hx.hermite(system) == hx.hermite(DEN)
        assert hx.roots(system) == (0, -4, -1)


@pytest.mark.parametrize(
    "q",
    [
        "1 + k/(s(s+1)(s+4)) = 0",
        "s(s+1)(s+4) == -k",
        "k/s = -(s+1)(s+4)",
        sp.Eq(1 + k / (s * (s + 1) * (s + 4)), 0),
        symbolic.Feedback(
            G * symbolic.TransferFunction(k, 1, s), symbolic.TransferFunction(1, 1, s)
        ),
    ],
)
def test_equations_and_closed_loops(q):
    assert hx.stable_intervals(q) == [(0, 20)]


def test_a_loop_is_as_written():
    assert hx.loop("1/(2s + 2)") == hx.Polynomial("2s + 2 + k")
    assert hx.loop("K/(T (s + 1))", 1) == hx.Polynomial("T s + T + K")
    assert hx.loop("1/(s - 1)", "(s - 1)/(s + 2)") == hx.Polynomial("(s - 1)(s + 3)")
    assert hx.loop("(s - 1)/((s - 1)(s + 2))", 1) == hx.Polynomial("(s - 1)(s + 3)")
    assert hx.loop("1/s + 1/s^2").coeffs == (1, hx.Exact("k"), hx.Exact("k"))
    assert hx.loop("1/(1 + 1/(s + 1))", 0) == hx.Polynomial("s + 2")
    assert hx.loop("1/(s + 1)^2", "kp + ki/s + kd s") == hx.Polynomial(
        "s (s + 1)^2 + kd s^2 + kp s + ki"
    )
    assert hx.loop("1/(z - 2)").var == "z"
    assert not hx.is_stable(hx.Plant(control.tf([1, -1], [1, 1, -2])))


@pytest.mark.parametrize("seed", range(10))
def test_loops_against_python_control(seed):
    draw, dt = random.Random(seed), seed % 2 / 8
    G, C = (
        control.tf(
            [draw.randint(1, 9) for _ in range(n)], [1, *draw.choices(range(-9, 9), k=m)], dt
        )
        for n, m in ((2, 3), (3, 2))
    )
    q = hx.loop(control.ss(G) if seed > 5 else G, C)
    assert q.coeffs == tuple(control.feedback(G * C).den[0][0].tolist())
    assert (q.var, q.discrete) == (("z", True) if dt else ("s", False))


def test_the_time_base_is_carried():
    model = control.ss(1.5, 1, 1, 0, 0.1)
    plant, q = hx.Plant(model), hx.Plant(model).closed_loop()
    for x in (model, plant, q, 2 * q, hx.Polynomial(q), *pickle.loads(pickle.dumps([plant, q]))):
        assert hx.stable_intervals(x) == [(-2.5, -0.5)]
    assert hx.stable_intervals(hx.loop(signal.dlti([1], [1, -1.5]))) == [(0.5, 2.5)]
    assert hx.is_stable(q.subs([-1])) and hx.hermite(q) == hx.hermite(q.coeffs, discrete=True)
    assert (plant.dt, hx.Plant("1/(z - 2)").dt, hx.Plant(G).dt) == (0.1, True, 0)
    assert plant != hx.Plant(1.5, 1, 1) != hx.Plant(1.5, 1, 1, dt=True) != hx.Plant(1.5, 1, 1, dt=1)
    for wrong in (
        lambda: hx.stable_intervals(q, discrete=False),
        lambda: hx.hermite(plant, discrete=False),
        lambda: hx.stable_intervals(hx.loop(SYSTEMS["control tf"]), discrete=True),
        lambda: hx.Plant(model, dt=0.2),
        lambda: hx.loop(model, SYSTEMS["scipy tf"]),
        lambda: hx.loop(model, control.tf(1, [1, 1], 0.2)),
        lambda: hx.loop(model, "kp + ki/s"),
    ):
        with pytest.raises(hx.InputError, match="time"):
            wrong()
    assert hx.stable_intervals(hx.Plant(1.5, 1, 1), discrete=True) == [(-2.5, -0.5)]


def test_polynomials_in_the_delay():
    assert hx.stable_intervals("1 - a z^-1") == hx.stable_intervals(1 - k / z) == [(-1, 1)]
    assert hx.stable_intervals("1 = a z^-2") == [(-1, 1)]
    assert hx.Polynomial("2 + z^-1 + 3/z^2").coeffs == (2, 1, 3)


@pytest.mark.parametrize(
    ("q", "cause"),
    [
        ("1/(s + 1)", "zeros.*poles"),
        ("1 + 1/s", "zeros.*poles"),
        ("(z - 2)/(z - 0.5)", "zeros.*poles"),
        ("p = s^2 + s + 1", "may name the right side"),
        ("G(s) = 1/(s + 1)", "may name the right side"),
        ("s + 1 = 2 = 3", "one equation"),
        ("s + 1 >= 0", "one equation"),
        ("s = s", "zero polynomial"),
    ],
)
def test_what_is_not_one_polynomial(q, cause):
    with pytest.raises(hx.InputError, match=cause):
        hx.is_stable(q)


def test_an_equation_that_cancels_is_doubtful():
    with pytest.warns(hx.AmbiguityWarning, match="cancels"):
        assert not hx.is_stable("1 + (s - 1)/((s - 1)(s + 2)) = 0")


def test_a_loop_that_is_not_well_posed():
    with pytest.raises(hx.InputError, match="well posed"):
        hx.loop("(s + 2)/(s + 1)", -1)
    with pytest.raises(hx.InputError, match="well posed"):
        hx.Plant(-1, 1, 1, 2).closed_loop(0.5)
    assert hx.certify(hx.Plant(-1, 1, 1, 2), 0.5).status == "refuted"


def test_a_transfer_matrix_gets_its_least_states():
    G = control.tf([[[1], [1, 0]], [[2], [3]]], [[[1, -1], [1, -1]], [[1, 1, -2], [1]]])
    plant = hx.Plant(G)
    assert plant.open_loop() == hx.Polynomial("(s - 1)^2 (s + 2)")
    assert hx.Plant(control.tf([[[1], [2]]], [[[1, -1], [1, -1]]])).states == 1
    value = plant.C @ (3 * hx.eye(3) - plant.A).solve(plant.B) + plant.D
    np.testing.assert_allclose(value.to_numpy(), G(3))
    with pytest.warns(hx.AmbiguityWarning, match="cancels"):
        assert hx.Plant(control.tf([[[1, -1], [1]]], [[[1, 1, -2], [1, 2]]])).states == 1


def test_small_denominators_are_no_poles():
    assert hx.loop("1/(s + 1)", "k (1 + 1/s)/(1 + 2/s)") == hx.Polynomial("(s + 1)(s + 2 + k)")
    assert hx.loop("(1/s)/(1 + 1/s)") == hx.Polynomial("s + 1 + k")
    assert hx.loop("1/(1/s)^2", "1/s^3") == hx.Polynomial("s^3 + s^2")
    assert hx.Plant("z^-1/(1 - 1.5 z^-1)").states == 1
    for q in (hx.loop("z^-1/(1 - 1.5 z^-1)"), "1 + k z^-1/(1 - 1.5 z^-1) = 0"):
        assert hx.stable_intervals(q) == [(0.5, 2.5)]
    assert not hx.is_stable(hx.loop("1/(1 + 2 z^-1)", 0))


@pytest.mark.parametrize(
    "pair",
    [
        (control.tf(1, [1, 1]), symbolic.TransferFunction(k, z, z)),
        (symbolic.TransferFunction(k, s, s), control.tf(1, [1, 0], 0.1)),
        ("1/(s + 2)", "1/(z - 1)"),
        (1 / (s + 2), 1 / z),
    ],
)
def test_s_and_z_do_not_mix(pair):
    with pytest.raises(hx.InputError, match="one time base"):
        hx.loop(*pair)


def test_what_a_system_leaves_open():
    G = control.tf(1, [1, 2], None)
    for call in (hx.loop, hx.Plant):
        with pytest.warns(hx.AmbiguityWarning, match="no time base"):
            call(G)
    assert hx.loop(G, "1/z").discrete and not hx.Plant(G, dt=0).dt
    with pytest.warns(hx.AmbiguityWarning, match="a parameter of G too"):
        hx.loop("1/(s + k)")
    with pytest.raises(hx.InputError, match="has no poles"):
        hx.is_stable(control.frd(control.tf(1, [1, 1]), [1, 2]))
