"""The same input means the same at every function."""

import flint
import numpy as np
import pytest
import sympy as sp

import hermite_exact as hx

E, M, P = hx.Exact, hx.Matrix, hx.Polynomial
ROWS = [[0, 1], [-2, -3]]


@pytest.mark.parametrize(
    "text", ["[0 1; -2 -3]", "[[0, 1], [-2, -3]]", " [0, 1;\n -2, -3;] ", "[[0 1]\n [-2 -3]]"]
)
def test_a_matrix_as_text(text):
    assert M(text) == ROWS
    assert hx.prove(text, ROWS)
    assert hx.prove(text, text)
    assert hx.prove(M([[0, 0], [0, 0]]), text).entry == (0, 1)
    assert not hx.prove(text)
    assert hx.root_counts(text) == (2, 0, 0)
    assert P("s^2 + 3s + 2")(text) == [[0, 0], [0, 0]]
    assert hx.eye(2) @ text == ROWS == hx.Plant(text, [0, 1], [1, 0]).A
    assert M(ROWS).compare(text).normwise == 0
    for door in (E, P):
        with pytest.raises(hx.InputError):
            door(text)


@pytest.mark.parametrize("text", ["[0 5]", "[0, 5]", "0, 5", "(0, 5)", "[[0, 5]]"])
def test_a_list_as_text(text):
    assert hx.prove(text, text)
    assert not hx.prove(text)
    assert hx.prove(text, [0, 5])
    assert M(text) == [0, 5]
    assert P(text) == 5


def test_brackets_that_only_group():
    assert M("[a + b] c") == [[E("[a + b] c")]]
    assert P("s [s^2 + 2 s]").degree == 3
    assert hx.prove("[a + b] [a - b]", "a^2 - b^2")


@pytest.mark.parametrize(
    ("ask", "match"),
    [
        (lambda: E("[1 -2]"), "may be a list"),
        (lambda: hx.prove("[a b]-[b a]"), "may be a list"),
        (lambda: P("2*[1 -3]"), "may be a list"),
        (lambda: M([[sp.Symbol("I"), "I"]]), "imaginary unit"),
        (lambda: M(["[1 -2]", "[3 -4]"]), "may be a list"),
        (lambda: hx.root_counts("[1 2\n 3 4]"), "rows of a matrix"),
        (lambda: hx.diag("[1 2]"), "may be the diagonal"),
    ],
)
def test_text_with_two_shapes(ask, match):
    with pytest.warns(hx.AmbiguityWarning, match=match):
        ask()


@pytest.mark.parametrize(
    "ask",
    [
        lambda **params: hx.prove("(i+j)^2", "4 i j", **params),
        lambda **params: hx.prove("i", "j", **params),
        lambda **params: hx.prove("i k", sp.Symbol("k") * sp.I, **params),
        lambda **params: M("[[a,b,c],[d,e,f],[g,h,i]]", **params),
        lambda **params: M("[0 1; -k/I -c/I]", **params),
        lambda **params: M([["j", sp.Symbol("k")]], **params),
        lambda **params: E("j k - j k", **params),
        lambda **params: hx.hermite([1, 2, 3], ["x", "i"], **params),
        lambda **params: hx.from_roots("x + j y", **params),
    ],
)
def test_the_unit_beside_a_name(ask):
    with pytest.warns(hx.AmbiguityWarning, match="imaginary unit, and may be a name"):
        unit = ask()
    assert repr(ask(params="i j I")) != repr(unit) or unit == 0


def test_the_unit_alone_and_listed():
    assert hx.prove("j^2 exp(j pi)", 1)
    assert hx.hermite("s^2 + k s + 1", "j, -j").nodes == (1j, -1j)
    c, inertia, k = sp.symbols("c I k")
    A = M("[0 1; -k/I -c/I]", params="I")
    assert set(hx.stability_conditions(A)) == {k * inertia, c * inertia}
    assert (A * "I")[1, 0] == (A + "[0 0; k/I - k 0]")[1, 0] == -k


@pytest.mark.parametrize(
    "other",
    [
        np.poly1d([2, 1]),
        np.polynomial.Polynomial([1, 2]),
        flint.fmpz_poly([1, 2]),
        sp.Poly(2 * sp.Symbol("x") + 1),
    ],
    ids=lambda other: type(other).__name__,
)
def test_other_libraries_polynomials_in_a_proof(other):
    assert hx.prove(P("2x + 1"), other)
    assert hx.prove(other, "2x + 1")
    assert hx.prove(other, other)
    assert not hx.prove(P("x + 2"), other)


def test_text_calls_a_function_that_the_call_has():
    f, t = sp.Function("f"), sp.Symbol("t")
    assert hx.prove(f(t), "f(t)")
    assert hx.prove("f(t, 2) t", f(t, 2) * t)
    assert not hx.prove(f(t), "f(2t)")
    for ask in (lambda: hx.prove(f(t), "f t"), lambda: hx.prove(f(t), E("f t"))):
        with pytest.raises(hx.InputError, match="function"):
            ask()


def test_errors_name_the_arguments():
    with pytest.raises(hx.InputError, match=r"^right: "):
        hx.prove(1, "[1 2; 3]")
    with pytest.raises(hx.InputError, match=r"^left: "):
        hx.prove("1 +", 1)
