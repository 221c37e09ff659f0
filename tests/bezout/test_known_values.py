"""Values from the paper and from the conventions."""

import math
import pickle

import flint
import mpmath
import pytest
import sympy as sp

import hermite_exact as hx
from hermite_exact import examples
from tests import oracle

Q = "(s+1)(s+2)(s+3)"


@pytest.mark.parametrize(
    ("nodes", "expected"),
    [
        (None, [[66, 0, -6], [0, 60, 0], [-6, 0, 6]]),
        ([1, 1, 1], [[120, 60, 0], [60, 84, 12], [0, 12, 6]]),
        ([1, 2, 1], [[120, 180, 60], [180, 354, 156], [60, 156, 84]]),
        ("j, j, -j", [[144, -84j, 24], [84j, 84, -36j], [24, 36j, 144]]),
        (
            "[1+j 1+j 2]",
            [[210, 72 - 96j, 162 - 156j], [72 + 96j, 108, 156 - 36j], [162 + 156j, 156 + 36j, 354]],
        ),
        ([math.inf, "inf", sp.oo], [[6, 0, -6], [0, 60, 0], [-6, 0, 66]]),
    ],
)
def test_cubic(nodes, expected):
    assert hx.hermite(Q, nodes).to_numpy().tolist() == expected


def test_infinity_fills_up_a_part_of_lower_degree():
    H = hx.hermite(Q + "(s+4)", target="self", part="imag")
    assert H.nodes == (0, sp.sqrt(5), -sp.sqrt(5), math.inf)
    assert H.to_sympy() == sp.diag(1200, 12600, 12600, 10)


def test_nn5_is_exactly_block_diagonal():
    H = hx.hermite(examples.NN5_OPEN_LOOP, target="self")
    assert [x.minpoly().degree() for x in H.nodes] == [1, 6, 6, 6, 6, 6, 6]
    assert float(H[1, 1]) == pytest.approx(41032866e3, rel=1e-7)
    assert float(H[5, 6]) == pytest.approx(22222.878, rel=1e-7)
    assert float(H.cond()) == pytest.approx(2.09778e7, abs=50)
    scaled = H.scaled()
    assert scaled.to_sympy() == sp.diag(-1, 1, 1, 1, 1, sp.Matrix([[0, 1], [1, 0]]))
    assert (scaled.cond(), scaled.det(), scaled.check.method) == (7, 1, "exact")


def test_ac4_condition_numbers():
    H = hx.hermite(examples.AC4_OPEN_LOOP)
    assert round(float(H.cond()), 1) == 1158.2
    assert round(float(H.scaled(rho=0.35).cond()), 3) == 32.096
    assert round(float(H.scaled().cond()), 4) == 32.1005
    assert H.scaled().scaling[2, 2] ** 4 == 1 / hx.Exact("66.83775")


def test_three_equal_symbolic_nodes_give_the_six_formulas():
    x, f, g = sp.Symbol("x"), sp.symbols("a:4"), sp.symbols("b:4")

    def w(i, j):
        a, b = oracle.polynomial(f, x), oracle.polynomial(g, x)
        top = a.diff(x, i) * b.diff(x, j) - a.diff(x, j) * b.diff(x, i)
        return top / (math.factorial(i) * math.factorial(j))

    H = hx.bezoutian(f, g, nodes=[x, x, x]).to_sympy()
    printed = {
        (0, 0): w(1, 0),
        (0, 1): w(2, 0),
        (0, 2): w(3, 0),
        (1, 1): w(2, 1) + w(3, 0),
        (1, 2): w(3, 1) + w(4, 0),
        (2, 2): w(3, 2) + w(4, 1) + w(5, 0),
    }
    assert {
        place: sp.expand(H[place] - value) for place, value in printed.items()
    } == dict.fromkeys(printed, 0)


@oracle.needs_compleib
@pytest.mark.parametrize("name", [p["name"] for p in oracle.compleib_index() if p["states"] <= 60])
def test_every_plant_as_its_own_target(name):
    (plant,) = (p for p in oracle.compleib_index() if p["name"] == name)
    H = hx.hermite(oracle.compleib_matrices(name)[0].charpoly(), target="self")
    positive, zero, negative = H.inertia()
    assert H.check.method == "exact"
    assert positive - negative == plant["left"] - plant["right"]
    assert zero >= plant["axis"]


def test_tiny_entries_are_not_zero():
    H = hx.hermite("s^2 + 1e-400 s + 1")
    assert H[1, 1] != 0
    assert H.inertia() == (2, 0, 0)
    assert mpmath.nstr(H.evalf(5)[1, 1], 5) == "1.0e-400"
    close = hx.hermite(examples.NN5_OPEN_LOOP + " + 1e-400 s", target=examples.NN5_OPEN_LOOP)
    assert close[1, 3] != 0
    assert 0 < abs(close.evalf(10)[1, 3]) < mpmath.mpf("1e-390")


def test_nodes_equal_in_disguise_are_repeats():
    disguised = hx.hermite(Q, ["sqrt(6)", "sqrt(2) sqrt(3)", "sqrt(7 + 2 sqrt(6)) - 1"])
    assert disguised == hx.hermite(Q, ["sqrt(6)"] * 3)
    root = hx.roots("u^3 - 2")[0]
    assert hx.hermite(Q, [root, "2^(1/3)", 1]) == hx.hermite(Q, ["2^(1/3)", root, 1])


def test_rational_function_coefficients():
    c, k, m = sp.symbols("c k m")
    H = hx.hermite("s^2 + c/m s + k/m")
    assert H.to_sympy() == sp.diag(c * k / m**2, c / m)
    with pytest.raises(hx.InputError, match="denominator vanishes"):
        H.subs({"m": 0})
    with pytest.raises(hx.InputError, match="denominator"):
        H.terms()


def test_merged_nodes_are_substituted_entry_by_entry():
    H = hx.hermite(Q, ["x", "y", 2]).subs({"x": 1, "y": 1})
    assert H.tolist() == [[120, 120, 180], [120, 120, 180], [180, 180, 354]]
    assert (H.det(), H.inertia(), H.cond()) == (0, (2, 1, 0), mpmath.inf)


def test_a_degree_drop_keeps_the_size():
    H = hx.hermite("a s^2 + s + 1").subs({"a": 0})
    assert (H.tolist(), H.inertia(), H.det()) == ([[1, 0], [0, 0]], (1, 1, 0), 0)


def test_scaling_at_parameter_values():
    H = hx.hermite("s^2 + 3 s + k", nodes=[0, 1])
    assert H.scaled(at={"k": 2}).subs([2]).diagonal() == (1, 1)
    with pytest.raises(hx.InputError, match="free: k; use at="):
        H.scaled()
    assert hx.hermite("s^2 + 3 s + k").scaled(at={"k": 4}).scaling.diagonal() == (0.5, 1)


def test_scaling_pairs_repeats_in_reverse():
    H = hx.hermite("s^3 + s^2 + 4", target="self")  # a = -u^3, so the node 0 comes three times
    assert H.tolist() == [[0, 0, -4], [0, -4, 0], [-4, 0, 1]]
    assert H.scaled().tolist() == [[0, 0, -1], [0, -1, 0], [-1, 0, 0.25]]


@pytest.mark.parametrize("nodes", [None, [1, 1, "inf"], "x, 1j, -1j", hx.roots("u^3 - u - 1")])
def test_determinant_against_sympy(nodes):
    H = hx.hermite("2s^3 + s^2 + k s + 3", nodes)
    H = H.scaled(at={"k": 1} | ({"x": 2} if "x" in H.params else {}))
    at = dict.fromkeys(H.params, 5)
    with mpmath.workdps(60):
        assert (
            abs(
                H.det().subs(dict.fromkeys(H.det().params, 5)).evalf(50)
                / mpmath.det(H.subs(at).evalf(60))
                - 1
            )
            < 1e-45
        )


def test_terms_sum_to_the_matrix():
    H = hx.hermite(
        examples.AC4_CLOSED_LOOP, target=hx.from_roots(examples.AC4_TARGET_ROOTS)
    ).scaled()
    with mpmath.workdps(60):
        total = sum(
            (2**a * (-3) ** b * term for (a, b), term in H.terms(50).items()), mpmath.zeros(4)
        )
    oracle.assert_close(total, H.subs([2, -3]).evalf(50))


def test_fallback_for_transcendental_nodes():
    H = hx.hermite("s^7 + pi s^6 + 9s^5 + 11 s^4 + 5 pi s^3 + 7 s^2 + 3s + exp(-1)", target="self")
    assert (H.check.method, H.check.digits) == ("enclosure", 30)
    assert "fallback" in str(H)
    values = H.scaled().evalf(40)
    assert all(values[i, j] == 0 for i in range(7) for j in range(7) if i != j and max(i, j) < 5)
    assert abs(values[1, 1]) == 1
    assert pickle.loads(pickle.dumps(H)) == H


@pytest.mark.parametrize("nodes", [None, [1, 1, "1+1e-60"], ["pi", "j", "inf"]])
def test_digits_raise_the_precision_until_they_are_right(nodes):
    H = hx.hermite("s^3 + pi s^2 + sqrt(2) s + 1", nodes, digits=45)
    assert (H.check.method, H.check.digits) == ("enclosure", 45)
    exact = hx.hermite("s^3 + pi s^2 + sqrt(2) s + 1", nodes).to_sympy()
    oracle.assert_close(H.evalf(), oracle.numeric(exact), 44)


def test_what_enclosures_cannot_settle_is_undecided():
    assert hx.hermite("s^2 + (sin(1)^2 + cos(1)^2 - 1) s + 1").inertia() == (0, 2, 0)
    with pytest.raises(hx.UndecidedError):  # it is zero, by a relation of too high a degree
        hx.hermite("s^2 + (exp(log(2)/2003)^1000 exp(1003 log(2)/2003) - 2) s + 1").inertia()


def test_global_precisions_are_left_alone():
    before = flint.ctx.prec, mpmath.mp.prec
    hx.hermite(examples.NN5_OPEN_LOOP, target="self", digits=80).scaled().evalf(200)
    assert (flint.ctx.prec, mpmath.mp.prec) == before


def test_complex_bezoutians_have_no_inertia():
    with pytest.raises(hx.InputError, match="Hermitian"):
        hx.bezoutian("u^2 + 1j", "u + 1").inertia()
    assert hx.bezoutian("1j u^2 + 1j", "1j").inertia() == (1, 0, 1)


def test_a_sampled_pole_as_its_own_discrete_target():
    values = hx.hermite("(z - exp(-0.1))(z - 0.5)^5", target="self", discrete=True).evalf()
    assert all(
        (values[i, j] > 0) if i == j else (values[i, j] == 0) for i in range(6) for j in range(6)
    )
