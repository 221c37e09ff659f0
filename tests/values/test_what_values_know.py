"""What a value knows is honoured, refused or warned of, and never dropped."""

import pickle
import random

import flint
import numpy as np
import pytest
import sympy as sp

import hermite_exact as hx

E, M, P = hx.Exact, hx.Matrix, hx.Polynomial
x, y, t, s, k, m = sp.symbols("x y t s k m")
f = sp.Function("f")


def warns(match):
    return pytest.warns(hx.AmbiguityWarning, match=match)


# Symbols


@pytest.mark.parametrize(
    ("left", "right"),
    [(sp.conjugate(x), x), (sp.re(x), x), (sp.im(f(t)), 0), (sp.Abs(x) ** 2, x**2)],
)
def test_a_plain_symbol_is_read_as_real_with_a_warning(left, right):
    with warns("read as real"):
        assert hx.prove(left, right)


def test_a_modulus_that_cancels_is_doubtful_at_once():
    with warns("read as real"):
        E(sp.Abs(x) ** 2)


def test_a_real_symbol_needs_no_warning():
    r = sp.Symbol("r", real=True)
    assert hx.prove(sp.conjugate(r, evaluate=False), r)
    assert hx.prove(sp.conjugate(x), x, params=[x])


@pytest.mark.parametrize(
    "ask",
    [
        hx.prove,
        lambda a, b: E(a) == b,
        lambda a, b: E(a) == E(b),
        lambda a, b: E(a) - E(b),
        lambda a, b: M([[a]]) == M([[b]]),
        lambda a, b: M([[a]]) == sp.Matrix([[b]]),
        lambda a, b: P([1, a]) == P([1, b]),
        lambda a, b: hx.prove(M([[a]]), [[b]]),
    ],
)
@pytest.mark.parametrize("pair", [(sp.Dummy("a"), sp.Dummy("a")), (x, sp.Symbol("x", real=True))])
def test_namesakes_are_refused(ask, pair):
    with pytest.raises(hx.InputError, match="two different SymPy symbols"):
        ask(*pair)


def test_a_namesake_as_a_key_is_doubtful():
    a = sp.Dummy("a")
    with warns("SymPy takes it for another"):
        assert E(a).subs(sp.Dummy("a"), 2) == 2
    with warns("SymPy takes it for another"):
        assert E(a).diff(sp.Dummy("a")) == 1
    assert E(a).subs("a", 2) == E(a).subs(a, 2) == 2


def test_other_declarations():
    p, n = sp.Symbol("p", positive=True), sp.Symbol("n", integer=True)
    assert hx.prove(sp.Symbol("o", zero=True))
    with pytest.raises(hx.InputError, match="parameters are real"):
        E(sp.Function("g", imaginary=True)(t))
    with warns("declared not to have it"):
        E(p).subs(p, -1)
    with warns("declared not to have it"):
        hx.hermite(s + n).subs(n, "sqrt(2)")
    with warns("n is declared integer"):
        hx.stable_intervals(s + n)
    with warns("n is declared integer"), pytest.raises(hx.UndecidedError, match="rules out"):
        hx.stable_for_all(s + n * (n - 1) + sp.Rational(1, 8), {n: (0, 1)})
    with warns("rules out by its sign"):
        assert hx.stable_intervals(s + 1 + sp.Symbol("w", nonnegative=True)) == [(-1, np.inf)]


# Substitution


def test_nested_subs():
    assert E(sp.Subs(x + sp.Subs(x * y, y, 3), x, 2)) == 8
    assert E(sp.Subs(sp.Subs(x * y + t, y, x), (x, t), (2, y))) == 4 + y
    assert E(sp.Subs(f(x).diff(x), x, 2)).subs(f(t), t**3) == 12


@pytest.mark.parametrize(
    "definition", [("f", "t^2"), (f, t**2), (f(x), x**2), (f, sp.Lambda(y, y**2))]
)
def test_a_function_is_defined(definition):
    assert E(f(t).diff(t)).subs(*definition) == 2 * t
    assert hx.hermite(s + f(t).diff(t)).subs(*definition) == [[2 * t]]


def test_a_definition_whose_argument_is_open_is_refused():
    with pytest.raises(hx.InputError, match="Lambda"):
        E(f(t) + f(x)).subs("f", "t^2")
    assert E(f(t) + f(x)).subs("f", 3) == 6


def test_a_value_for_one_of_several_calls_is_doubtful():
    with warns("at every argument"):
        assert E(f(t) - f(t - 1)).subs(f(t), x) == 0
    assert E(f(t) - f(t - 1)).subs(f(t), t) == 1


def test_a_symbol_that_is_gone_clashes_with_none():
    real = sp.Symbol("s", real=True)
    assert hx.roots(real**2 - 2)[0] + hx.roots(s**2 - 2)[1] == 0
    assert hx.hermite(real**2 + real + 1) == hx.hermite(s**2 + s + 1)
    assert hx.prove(hx.hermite(real + k)[0, 0], hx.hermite(s + k)[0, 0])
    assert E(real + 1).subs(real, 1) == E(s + 1).subs(s, 1)


def test_sets_of_parameters_know_what_has_cancelled():
    for q in (M("[-1-sqrt(k)^2, 0; 0, -1]"), P("s + 1") + E("sqrt(k)") ** 2):
        assert hx.stable_intervals(q) == [(0, np.inf)]
    assert hx.stable_intervals(M([["-1 - k^2/k"]])) == [(-1, 0), (0, np.inf)]


def test_pairs_that_sympy_takes_in_turn():
    with warns("all at once"):
        assert E(k).subs([(k, m), (m, 3)]) == m
    with warns("all at once"):
        E(k).subs([(k, 1), (k, 2)])
    assert E(k).subs({k: m, m: 3}) == E(k).subs([(m, 3), (k, m)]) == m
    assert E("k + 2m").subs([m, k]) == m + 2 * k


def test_the_order_of_parameters_is_kept():
    H = hx.hermite("s^2 + a s + b", params="b a")
    assert H.det().subs([1, 2]) == H.subs([1, 2]).det() == 4
    q = P("s^2 + a s + b", params="b a")
    for result in (
        *(H[0, 0], H.trace() + H[0, 0], H.minors()[1], 1 - H.det() ** 2, H.det().diff("a")),
        *(q(1), q.discriminant(), P(q.coeffs), M([[H[1, 1], H[0, 0]]]), H.charpoly()),
        *(pickle.loads(pickle.dumps(H.det())), E("a + b", params="b a"), M("[a b]", params="b a")),
    ):
        assert result.params == ("b", "a")
    assert H[1, 1].params == ("a",)


# A modulus, a unit


class Sage:
    """Iterates from low to high, as the polynomials of Sage and PARI do."""

    def degree(self):
        return 1

    def __iter__(self):
        return iter([2, 1])


@pytest.mark.parametrize(
    "value",
    [
        sp.Poly(x**2 + 1, x, modulus=5),
        sp.Poly(x**2 + y, x, y, modulus=5),
        sp.Poly(x**2 + y, x, domain=sp.GF(5)[y]),
        flint.nmod_poly([1, 2], 5),
        flint.nmod_mat([[1, 2]], 5),
        flint.fmpz_mod_poly_ctx(5)([1, 2]),
        np.array([1, 2], dtype="timedelta64[s]"),
        Sage(),
    ],
    ids=lambda value: type(value).__name__,
)
@pytest.mark.parametrize("door", [P, M, E, hx.prove, hx.root_counts, P("x + 2").gcd])
def test_a_modulus_or_a_unit_is_refused(value, door):
    with pytest.raises(hx.InputError):
        door(value)


def test_a_polynomial_of_pari_is_refused():
    with pytest.raises(hx.InputError, match="pass plain numbers, or text"):
        P(pytest.importorskip("cypari2").Pari()("x^2 + 1"))


# The time base

PLANT = hx.Plant([[0.5, 1], [0, 0.25]], [0, 1], [1, 0], dt=1)
SAMPLED = PLANT.closed_loop([[0]], var="x")
OPERATIONS = {
    "over": lambda q: q / 2,
    "from the left": lambda q: P(1) * q,
    "sum": lambda q: P(0) + q,
    "minus": lambda q: 0 - q,
    "power": lambda q: q**2,
    "quotient": lambda q: (q * q) // q,
    "remainder": lambda q: q % P("x^3"),
    "gcd": lambda q: P(q.coeffs, var="x").gcd(q),
    "diff": lambda q: q.diff(),
    "monic": lambda q: q.monic(),
    "composed": lambda q: q(P("2x")),
    "subs": lambda q: (q + "k").subs("k", 0),
    "pickle": lambda q: pickle.loads(pickle.dumps(q)),
    "target": lambda q: hx.hermite(q, target="self").target,
}


@pytest.mark.parametrize("operation", OPERATIONS.values(), ids=OPERATIONS)
def test_every_operation_keeps_the_time_base(operation):
    assert operation(SAMPLED).discrete is True
    assert hx.is_stable(operation(SAMPLED))


@pytest.mark.parametrize(
    "combine",
    [
        lambda p, q: p * q,
        lambda p, q: q + p,
        divmod,
        P.gcd,
        P.resultant,
        P.__call__,
        hx.bezoutian,
        lambda p, q: hx.hermite(p, target=q),
        lambda p, q: hx.hermite(q, target=p),
    ],
)
def test_two_time_bases_are_an_error(combine):
    continuous = hx.Plant([[-1, 1], [0, -2]], [0, 1], [1, 0], dt=0).open_loop(var="x")
    with pytest.raises(hx.InputError, match="continuous time, and one in discrete"):
        combine(SAMPLED, continuous)


@pytest.mark.parametrize(
    "part",
    [
        SAMPLED.coeffs,
        SAMPLED.companion(),
        PLANT.A,
        PLANT.A + PLANT.B @ PLANT.C * 0,
        PLANT.A.charpoly(),
        hx.from_roots(hx.roots(SAMPLED)),
        np.poly1d([1, -0.75, 0.125], variable="z"),
    ],
)
def test_parts_of_a_sampled_system_are_doubtful_in_continuous_time(part):
    with warns("read in continuous time"):
        assert not hx.is_stable(part)
    assert hx.is_stable(part, discrete=True)
    assert not hx.is_stable(part, discrete=False)


def test_other_uses_of_a_sampled_system():
    with warns("forgets that it is in discrete"):
        k + SAMPLED
    with warns("left half-plane"):
        hx.routh(SAMPLED)
    with warns("read in continuous time"):
        hx.Plant(PLANT.A, PLANT.B, PLANT.C)
    assert hx.Plant(PLANT.A, PLANT.B, PLANT.C, dt=1) == PLANT


# Python's protocols


def test_truth_equality_and_hashes():
    assert not P("s") % P("s")
    assert P("s")
    assert P("s + 1") != P("z + 1")
    assert not hx.prove(P("s + 1"), P("z + 1"))
    assert P("s + 1") == E("s + 1") == P("s + 1") == sp.Poly(s + 1)
    assert P("s + 1") == np.poly1d([1, 1])
    assert len({P("s + 1"), E("s + 1"), P("s + k", var="k").subs("s", 1) - "k" + E(0), 1}) == 2
    assert P("s + 1") * np.poly1d([1, 1]) == P("(s + 1)^2")
    assert 1 in hx.eye(2)
    assert np.array([0, 1]) in hx.eye(2)
    assert [0, 1] in hx.eye(2)
    assert 2 not in hx.eye(2)


def test_cond_takes_digits_and_no_norm():
    with warns("2-norm"):
        assert hx.eye(2).cond(2) == 2
    assert hx.eye(2).cond(digits=2) == hx.eye(2).cond(30) == 2


# Values that took long, or had no end


@pytest.mark.parametrize(
    ("base", "exponent"), [(1j, 1 + 1j), (-1j, 2 + 3j), (2j, 0.5 + 1j), (1 + 1j, 1 - 1j)]
)
def test_complex_powers(base, exponent):
    assert complex(E(base) ** exponent) == pytest.approx(base**exponent, rel=1e-13)


@pytest.mark.parametrize(
    "make",
    [
        lambda: M([[1 / (E("k") + i + j + 1j) for j in range(4)] for i in range(4)]),
        lambda: hx.hermite([1, 2, 3, 4, 5], target=[5, 2, 1, 1, -1], discrete=True),
    ],
)
def test_characteristic_polynomials_with_denominators(make):
    A = make()
    got = [complex(c.subs("k", 1)) for c in A.charpoly().coeffs]
    assert got == pytest.approx(list(np.poly(A[:, :].subs("k", 1).to_numpy())), rel=1e-6)


@pytest.mark.parametrize("q", [[1, 2 + 1j, 3, 4 - 2j, 5 + 1j], [7, 1, 2, 1, 1, 1j]])
def test_floats_of_minors_at_many_roots(q):
    H = hx.hermite(q, target="self", discrete=True)
    expected = [np.linalg.det(H.to_numpy()[:n, :n]).real for n in range(1, len(q))]
    assert [float(minor) for minor in H.minors()] == pytest.approx(expected)


def test_adjugates_against_sympy():
    draw = random.Random(0)
    for n in (1, 2, 2, 3, 3, 3, 4, 4):
        A = sp.Matrix(n, n, lambda i, j: draw.choice([0, 0, 1, 2, k, 1 / m, sp.sqrt(2), sp.I]))
        assert M(A).adjugate() == A.adjugate()
