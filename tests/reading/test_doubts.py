"""Doubtful input warns, and each way out that a message names leads to the right answer.

Every other test runs with the warning as an error, which shows that clean input gets none.
"""

import math
import warnings
from fractions import Fraction

import control
import mpmath
import numpy as np
import pytest
import scipy.linalg
import scipy.signal
import scipy.sparse
import sympy as sp

import hermite_exact as hx

s, t, z = sp.symbols("s t z")
NARROW = scipy.signal.butter(10, 0.013)[1]


def doubted(message):
    return pytest.warns(hx.AmbiguityWarning, match=message)


@pytest.mark.parametrize(
    ("text", "name", "other"),
    [
        ("s^3 + 3s^2 + 2Ks + 4", "Ks", "K s"),
        ("s^2 + k1s + 1", "k1s", "k1 s"),
        ("s^3 + Kds^2 + s + 1", "Kds", "Kd s"),
        ("LCs^2 + s + 1", "LCs", "LC s"),
        ("s^2 + k_ps + 1", "k_ps", "k_p s"),
        ("s^2 + taus + 1", "taus", "tau s"),
        ("s^2 + sT + 1", "sT", "s T"),
        ("s^2 + js + 1", "js", "1j s"),
        ("s^2 + 2ζωₙs + 1", "ζωₙs", "ζωₙ s"),
        ("s^3 + s^2 + kTs + 1", "kTs", "kT s"),
        ("s^3 + s^2 + k1k2s + 1", "k1k2s", "k1k2 s"),
        ("z^2 + Kz + 1", "Kz", "K z"),
        ("s^3 + 2s2 + s + 1", "s2", "s^2"),
        ("s^3 + Ks2 + s + 1", "Ks2", "K s^2"),
        ("x^3 + x2 + x + 1", "x2", "x^2"),
    ],
)
def test_a_name_that_holds_the_variable(text, name, other):
    with pytest.warns(hx.AmbiguityWarning) as caught:
        assert hx.Polynomial(text).params == (name,)
    (warning,) = caught
    assert f"write {other} for that" in str(warning.message)
    assert warning.filename == __file__
    assert hx.Polynomial(text, params=name).params == (name,)
    assert name not in hx.Polynomial(text.replace(name, f" {other}")).params


def test_the_answers_with_and_without_the_space():
    with doubted("Ks was read as one name"):
        assert hx.stable_intervals("s^3 + 3s^2 + 2Ks + 4") == []
    assert hx.stable_intervals("s^3 + 3s^2 + 2K s + 4") == [(Fraction(2, 3), math.inf)]
    with doubted("superscript"):
        assert len(hx.stability_conditions("s3 + 2s2 + 9s + K")) == 1
    with doubted("give Ts in var="):
        assert hx.is_stable("Ts + 1")
    assert hx.is_stable("Ts + 1", var="Ts")
    with doubted("superscript"), pytest.raises(hx.InputError, match="may be the variable"):
        hx.Polynomial("s3 + 2s2 + K")
    with doubted("Euler"):
        assert hx.Polynomial("s + e^(-2)").params == ("e",)


@pytest.mark.parametrize(
    "text",
    [
        "s^2 + eps s + mass + bias + k_s + sigma",
        "(s - s1)(s - s2)",
        "z^2 + Ts z + zeta",
        "u^2 + tau u + mu",
        "s + k^2",
        "k s + k^2 + 1",
        "s^2 + 2 z w s + w^2",
        "(s + lambda)^2",
        "t s + 1",
        "s + e^2",
        "s^2 + Ts s + Loss",
        "m s + w^2",
        "(1 + a) s + a^2 + 1",
        "s + s_1 + s10 + s0",
        "[1, Ks, s2]",
    ],
)
def test_clean_text(text):
    with warnings.catch_warnings(action="error"):
        assert hx.Polynomial(text).degree > 0


def test_a_likelier_variable():
    q = (sp.Matrix([[-s, 2], [1, -1]]) - t * sp.eye(2)).det()
    with doubted("var='t' or var='s'"):
        assert hx.stability_conditions(q) == hx.stability_conditions(q, var=s)
    assert hx.stable_intervals(q, var=t) == [(2, math.inf)]
    assert hx.Polynomial(q, params=[t]).var == "s"
    for text in ("lambda^2 + x lambda + 1", "y^2 + s y + s", "z^2 + s z + 1/2"):
        with doubted("read as the variable"):
            hx.Polynomial(text)


@pytest.mark.parametrize("q", ["z + 3", z + 3, sp.Poly(z + 3), hx.Polynomial("z + 3")])
def test_z_with_no_word_on_the_time_base(q):
    for ask in (hx.is_stable, hx.root_counts, hx.hermite, hx.stability_conditions):
        with doubted("half-plane; give discrete=True"):
            assert ask(q) == ask(q, discrete=False) != ask(q, discrete=True)
    assert hx.is_stable(q, decay=1)


def test_a_system_with_no_time_base():
    with doubted("dt=None"):
        assert hx.is_stable(control.ss(-3, 1, 1, 0, None))
    assert not hx.is_stable(control.ss(-3, 1, 1, 0, None), True)
    with doubted("in spite of discrete=False"):
        assert not hx.is_stable(control.tf([1], [1, 3], 0.1), discrete=False)


def diverges(coefficients):
    with mpmath.workdps(60):
        return max(map(abs, mpmath.polyroots(list(coefficients), maxsteps=900, extraprec=900))) > 1


@pytest.mark.parametrize(
    "form",
    [
        lambda a: a,
        list,
        np.poly1d,
        lambda a: np.polynomial.Polynomial(a[::-1]),
        lambda a: sp.Poly(list(a), z),
        lambda a: sum(c * z**k for k, c in enumerate(a[::-1])),
        lambda a: mpmath.matrix(list(a)),
        scipy.linalg.companion,
        lambda a: scipy.sparse.csr_array(scipy.linalg.companion(a)),
        lambda a: control.tf([1], a, 0.1),
        lambda a: scipy.signal.dlti([1], a),
        lambda a: control.ss(scipy.linalg.companion(a), np.ones((10, 1)), np.ones(10), 0, 0.1),
    ],
)
def test_computed_floats(form):
    assert diverges(NARROW)
    with doubted("10 stable roots.*hx.binary"):
        assert hx.is_stable(form(NARROW), True)
    assert not hx.is_stable(hx.binary(form(NARROW)), True)


def test_computed_floats_inside_our_own_objects():
    A = scipy.linalg.companion(NARROW)
    for q in (hx.Polynomial(NARROW), hx.Matrix(A), hx.Plant(A, [1] * 10, [1] * 10)):
        with doubted("computed floats"):
            assert hx.root_counts(q, True) == (10, 0, 0)
        with pytest.raises(hx.InputError, match="has read its floats"):
            hx.binary(q)
    with doubted("computed floats"):
        assert hx.hermite(NARROW, discrete=True).inertia() == (10, 0, 0)
    with doubted("computed floats"):
        hx.stable_intervals(hx.Plant(A, [1] + [0] * 9, [0] * 9 + [1]), True)
    assert hx.is_stable([repr(float(c)) for c in NARROW], True)
    assert hx.is_stable(scipy.signal.butter(4, 0.2)[1], True)
    assert hx.root_counts([1, -0.7, -0.3], True) == (1, 1, 0)  # typed, and so meant as decimals


def test_computed_floats_in_a_design():
    x = 0.1 + 0.2  # its decimal is below its binary value
    assert Fraction(repr(x)) < Fraction("0.300000000000000042") < Fraction(x)
    with doubted("'stabilized'.*'refuted'"):
        hx.certify(hx.Plant([[x]], [1], [1]), ["-0.300000000000000042"])
    assert (
        hx.certify(hx.Plant(hx.binary([[x]]), [1], [1]), ["-0.300000000000000042"]).status
        == "refuted"
    )


def test_binary_goes_wherever_floats_do():
    tenth = Fraction(0.1)
    assert hx.binary(0.1 + 0.1j) == hx.Exact(tenth) * (1 + 1j)
    assert hx.binary(np.float32(0.1)) == Fraction(float(np.float32(0.1)))
    assert hx.hermite("s^2 + s + 1", hx.binary([0.1, math.inf])).nodes == (tenth, math.inf)
    assert hx.hermite("s + k").subs(hx.binary({"k": 0.1})) == [[tenth]]
    assert hx.hermite("s + 0.1").compare(hx.binary(np.array([[0.1]]))).digits < 17
    assert hx.Plant([[0]], [[1, 0]], [1]).closed_loop(hx.binary([0.1, None])).coeffs == (1, -tenth)


def test_filters():
    sections = scipy.signal.butter(12, 0.2, output="sos")
    first_order = scipy.signal.butter(1, 0.2)
    forms = (sections, sections.tolist(), sections[:1], first_order, list(first_order))
    for q in (*forms, *map(hx.binary, forms)):
        with doubted("may be .* filter"):
            hx.root_counts(q, True)
    assert all(hx.is_stable(row[3:], True) for row in sections)
    assert sum(hx.root_counts(hx.Matrix(sections), True)) == 6
    for q in (sections[:3], scipy.signal.butter(3, 0.2)):
        with pytest.raises(hx.InputError, match=r"square.*may be .* filter"):
            hx.root_counts(q, True)


def test_hints_lead_to_the_right_answer():
    S = control.ss(1.5, 1, 1, 0, 0.1)
    with pytest.raises(hx.InputError, match=r"hx.loop\(G\)"):
        hx.stable_intervals(control.tf(S))
    assert hx.stable_intervals(hx.Plant(S.A, S.B, S.C, S.D), discrete=True) == [(-2.5, -0.5)]

    plant = hx.Plant([["s"]], [1], [0])
    with pytest.raises(hx.InputError, match="var="):
        hx.stable_intervals(plant)
    assert hx.stable_intervals(plant, var="x") == [(-math.inf, 0)]

    plant = hx.Plant([["a"]], [1], [1])
    with pytest.raises(hx.InputError, match="stable_intervals on its A"):
        hx.is_stable(plant)
    assert hx.stable_intervals(plant.A) == [(-math.inf, 0)]

    assert hx.root_counts("[0 1; -2 -3]") == hx.root_counts("[1; 3; 2]") == (2, 0, 0)
