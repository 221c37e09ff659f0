"""Every operation on matrices and polynomials, over each kind of entry, against SymPy.

Both sides are compared at one point, to 40 digits; SymPy cannot simplify most of these exactly.
"""

import mpmath
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import hermite_exact as hx
from tests import oracle
from tests.strategies import COEFFICIENTS, FUNCTIONS, POINT, coefficient_lists, k, m, node_lists

KINDS = COEFFICIENTS | {"function": FUNCTIONS}
every_kind = pytest.mark.parametrize("kind", KINDS)
s = sp.Symbol("s")


def number(x):
    return oracle.numeric(x.to_sympy() if hasattr(x, "shape") else [sp.sympify(x)], POINT)


def assert_same(ours, expected):
    expected = expected if hasattr(expected, "rows") else [expected]
    oracle.assert_close(
        number(ours),
        expected if isinstance(expected, mpmath.matrix) else oracle.numeric(expected, POINT),
        35,
    )


def matrices(kind, rows, columns):
    entry = st.one_of(KINDS[kind], KINDS[kind], st.just(sp.S.Zero))
    return st.lists(entry, min_size=rows * columns, max_size=rows * columns).map(
        lambda entries: sp.Matrix(rows, columns, entries)
    )


def numerical_rank(A):
    with mpmath.workdps(60):
        return sum(x > 1e-40 for x in mpmath.svd(oracle.numeric(A, POINT), compute_uv=False))


@every_kind
@settings(max_examples=6)
@given(data=st.data())
def test_square_matrices(kind, data):
    n = data.draw(st.sampled_from([3, 2, 1]))
    A, B = data.draw(matrices(kind, n, n)), data.draw(matrices(kind, n, 2))
    M = hx.Matrix(A)
    assert_same(M @ B, A @ B)
    assert_same(M**2 / 3 - M.H, A**2 / 3 - A.H)
    assert_same(M.trace(), A.trace())
    assert_same(M.det(), A.det(method="berkowitz"))
    assert_same(M.adjugate(), A.adjugate())
    assert_same(M.diff(k), A.diff(k))
    assert_same(M.charpoly()(5), (5 * sp.eye(n) - A).det(method="berkowitz"))
    assert_same(
        hx.Matrix(M.minors()),
        sp.Matrix([[A[:j, :j].det(method="berkowitz") for j in range(1, n + 1)]]),
    )
    if numerical_rank(A) < n:
        with pytest.raises(hx.InputError, match="singular"):
            M.inv()
    else:
        inverse = A.adjugate() / A.det(method="berkowitz")
        assert_same(M.inv(), inverse)
        assert_same(M.solve(B), inverse @ B)
        assert_same(M**-2, inverse**2)


@every_kind
@settings(max_examples=6)
@given(data=st.data())
def test_rank_null_space_and_ldl(kind, data):
    inner = data.draw(st.sampled_from([2, 1]))
    left, right = data.draw(matrices(kind, 3, inner)), data.draw(matrices(kind, inner, 3))
    M = hx.Matrix(left) @ right
    rank, vectors = numerical_rank(left @ right), M.nullspace()
    assert (M.rank(), len(vectors)) == (rank, 3 - rank)
    assert all(hx.prove(M @ v) for v in vectors)
    assert numerical_rank(sp.Matrix.hstack(*(v.to_sympy() for v in vectors))) == 3 - rank
    assert_same(M.adjugate(), (left @ right).adjugate())
    G = hx.Matrix(left) @ hx.Matrix(left).H
    L, D = G.ldl()
    assert_same(L @ D @ L.H, left @ left.H)
    assert (L.diagonal(), L[0, 1], L[0, 2], L[1, 2], hx.diag(D.diagonal())) == (
        (1, 1, 1),
        0,
        0,
        0,
        D,
    )


@pytest.mark.parametrize("kind", ["rational", "complex", "radical", "root", "transcendental"])
@settings(max_examples=6)
@given(data=st.data())
def test_spectra(kind, data):
    A = data.draw(matrices(kind, 2, 2))
    A = sp.diag(A + A.H, data.draw(st.sampled_from([0, -1, 2])))
    M = hx.Matrix(A)
    with mpmath.workdps(60):
        X = oracle.numeric(A)
        expected = mpmath.eighe(X, eigvals_only=True)
        found = sorted(x.evalf(50).real for x, count in M.eigenvals().items() for _ in range(count))
        oracle.assert_close(mpmath.matrix(found), expected)
        signs = [0 if abs(x) < 1e-40 else mpmath.sign(x) for x in expected]
        assert M.inertia() == tuple(map(signs.count, (1, 0, -1)))
        cond = mpmath.inf if 0 in signs else mpmath.mnorm(X, "f") * mpmath.mnorm(X**-1, "f")
        assert M.cond(30) == cond or abs(M.cond(30) / cond - 1) < 1e-29


@every_kind
@settings(max_examples=5)
@given(data=st.data())
def test_polynomials(kind, data):
    nonzero = KINDS[kind].filter(lambda c: c != 0)
    a, b, g = (
        [data.draw(nonzero), *data.draw(st.lists(KINDS[kind], min_size=n, max_size=n))]
        for n in (2, 2, 1)
    )
    (p, q, common), (f, h) = (
        map(hx.Polynomial, (a, b, g)),
        (oracle.polynomial(c, s) for c in (a, b)),
    )
    assert_same((p * q - p**2 + 1).diff()(3), (f * h - f**2).diff(s).subs(s, 3))
    assert_same(p(q)(2), f.subs(s, h).subs(s, 2))
    assert divmod(p * q + common, q) == (p, common)
    x = sp.symbols("x:6")
    generic = sp.resultant(oracle.polynomial(x[:3], s), oracle.polynomial(x[3:], s), s)
    expected = generic.xreplace(dict(zip(x, a + b, strict=True)))
    assert_same(p.resultant(q), expected)
    assert_same(hx.sylvester(p, q).det(), expected)
    assert_same(p.discriminant(), a[1] ** 2 - 4 * a[0] * a[2])
    if abs(oracle.numeric([expected], POINT)[0]) > 1e-40:
        assert (p * common).gcd(q * common) == common.monic()
    assert p.companion().charpoly() == p.monic()
    assert hx.prove(p(p.companion()))
    assert hx.bezoutian(*p.parts()) == hx.hermite(p)


@pytest.mark.parametrize("kind", ["rational", "complex", "radical", "root", "symbolic", "infinite"])
@settings(max_examples=5)
@given(data=st.data())
def test_values_and_the_structure_at_nodes(kind, data):
    q, nodes = data.draw(coefficient_lists("complex", 3)), data.draw(node_lists(kind, 3))
    V = oracle.vandermonde(nodes)
    assert hx.from_values(nodes, list(sp.Matrix([q[:0:-1]]) @ V)) == hx.Polynomial(q[1:])
    discrete = data.draw(st.booleans())
    H = hx.hermite(q, nodes, discrete=discrete)
    H = H if H.params else H.scaled()
    rank = numerical_rank(H.to_sympy())
    assert H.rank() == rank == 3 - len(H.nullspace())
    if rank == 3:
        with mpmath.workdps(60):
            assert_same(H.inv(), number(H) ** -1)
            assert_same(H.solve([1, 2, 3]), number(H) ** -1 * mpmath.matrix([1, 2, 3]))


def test_degree_100_at_algebraic_nodes():
    q = hx.from_roots([-1 - j % 7 + sign * (1 + j) * 1j for j in range(50) for sign in (1, -1)])
    H = hx.hermite(q, target=q + q.diff())
    X = H.scaled().inv().to_numpy() @ H.scaled().to_numpy()
    assert (H.rank(), H.nullspace()) == (100, [])
    assert abs(X - hx.eye(100).to_numpy()).max() < 1e-9


def test_a_singular_matrix_at_algebraic_nodes():
    H = hx.hermite("(s^2 + 1)(s + 2)", hx.roots("u^3 - u - 1"))
    assert [bool(hx.prove(H @ v)) and v != 0 * v for v in H.nullspace()] == [True, True]


def test_textbook_tables():
    assert hx.routh("s^4 + 2s^3 + 3s^2 + 4s + 5")[:, :2] == [
        [1, 3],
        [2, 4],
        [1, 5],
        [-6, 0],
        [5, 0],
    ]
    assert hx.hurwitz([1, 2, 3, 4, 5]) == [[2, 4, 0, 0], [1, 3, 5, 0], [0, 2, 4, 0], [0, 1, 3, 5]]
    assert hx.Polynomial("s + 1").resultant("s^3") == -hx.Polynomial("s^3").resultant("s + 1") == -1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: hx.Matrix([[1, 2]]).det(), "det needs a square matrix; got 1x2"),
        (lambda: hx.hermite("s^2 + 1").inv(), "singular"),
        (lambda: hx.Matrix([[0, 1], [1, 0]]).ldl(), "pivot in row 0 is zero"),
        (lambda: hx.Matrix([[1, 2], [3, 4]]).ldl(), "Hermitian"),
        (lambda: hx.Matrix([[1, 2], [3, 4]]).solve([1, 2, 3]), "sizes do not fit"),
        (lambda: hx.Matrix([["k"]]).eigenvals(), "free: k"),
        (lambda: hx.eye(2) ** 0.5, "whole number"),
        (lambda: hx.routh("s^4 + s^3 + 2s^2 + 2s + 1"), r"s\^2 starts with a zero pivot"),
        (lambda: hx.Polynomial("s") + hx.Polynomial("z"), "in s and in z"),
        (lambda: hx.Polynomial("s") / hx.Polynomial("s + 1"), "remainder"),
        (lambda: hx.Matrix([["a b"]]).diff(), "needs a name"),
        (lambda: (hx.eye(2) * 3) ** 10**9, "the limit is"),
        (lambda: hx.Matrix(sp.Matrix(12, 12, sp.symbols("x:144"))).det(), "the limit is"),
    ],
)
def test_errors_name_their_cause(call, message):
    with pytest.raises(hx.InputError, match=message):
        call()


def test_the_habits_of_sympy():
    H = hx.hermite(s**2 + k * s + m)
    assert (
        H.subs(k, 3) == H.subs([(k, 3)]) == H.subs(zip([k], [3], strict=True)) == sp.diag(3 * m, 3)
    )
    assert sp.lambdify((k, m), H)(2, 5).tolist() == [[10, 0], [0, 2]]
    assert sp.lambdify(k, H[1, 1] ** 2)(3) == 9
    assert (sp.latex(H), sp.latex(H[0, 0])) == (H.to_latex(), "k m")
    assert (2 * H.det() + 2 * H[0, 0]).factor() == sp.factor(2 * k**2 * m + 2 * k * m)
    assert hx.Polynomial(s**2 - 1).gcd(s - 1) == s - 1
    with pytest.raises(AttributeError, match=r"call to_sympy\(\)"):
        H.jordan_form()
