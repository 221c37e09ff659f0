"""Each proof accepts its claim, and rejects a wrong variant of it."""

import pytest
import sympy as sp

import hermite_exact as hx
from hermite_exact.bezout.bases._formulas import divisor
from proofs import __main__ as command
from proofs import criterion, lemma, tools
from proofs.tools import A, B, b, n, x, y


def transposed(V, H):
    return V.T @ H @ V


WRONG = {
    "B is symmetric, bilinear and alternating": lambda f, g, u=x, v=y: (
        (f(u) * g(v) + f(v) * g(u)) / (u - v)
    ),
    "B is a polynomial": lambda G, d: x * G - y**d,
    "H^P is a checkerboard": -1,
    "det Bez = (-1)^(n(n-1)/2) a_n^(n-m) Res": lambda size, low, lead: lead ** (size - low),
    "det H^P = q_n Res(a, b)": lambda lead: 1,
    "Theorem, first branch": lambda: (A(0, x) * B(0, y) - A(0, y) * B(0, x)) / (y - x),
    "Theorem, second branch": lambda: A(1, x) * B(0, x) + A(0, x) * B(1, x),
    "the package at distinct nodes": transposed,
    "Lemma, non-real node": lambda r: (
        sp.binomial(lemma.k, r) * sp.factorial(r) * x ** (lemma.k - r)
    ),
    "Lemma, real node": lambda r, c, k: lemma.wronskian(c + 1 + k, r + k),
    "three equal nodes: the six formulas": lemma.SIX_FORMULAS | {(1, 1): [(2, 1)]},
    "the package at equal nodes": transposed,
    "any repeats: the Taylor recurrence": lambda row, column: divisor(row, column)._replace(d11=0),
    "the node at infinity": lambda row, column: divisor(row, tools.Point(column.x)),
    "the package at every pattern of nodes": transposed,
    "Corollary: block-diagonal form": lambda m: -A(m, x) * B(0, x),
    "repeated roots: anti-triangular blocks": lambda m: m * A(m, x) * B(0, x),
    "scaled blocks have modulus 1": -1,
    "frequency scaling is a congruence": lambda i: n - i,
    "criterion: stable implies definite": (criterion.p + criterion.p_star) / 2,
    "criterion: definite implies stable": 2 * (criterion.p + criterion.p_star),
    "a Routh step is a congruence": -criterion.alpha * b(x) * b(y),
    "the package under a Routh step": -1,
    "a stable target's nodes are real and interlace": -1,
}


@pytest.mark.parametrize("statement", command.STATEMENTS, ids=lambda s: s.name)
def test_a_wrong_variant_is_rejected(statement):
    assert not statement.check(WRONG[statement.name])


@pytest.mark.parametrize(
    "statement", [s for s in command.STATEMENTS if "generic" not in s.method], ids=lambda s: s.name
)
def test_the_claim_is_accepted(statement):
    assert statement.holds()


def test_patterns_of_two_nodes():
    # x x, x y, x z, z w, z z, z z*, and inf with x, z or inf
    assert len(list(tools.patterns(2))) == 9
    assert tools.formulas_agree(
        range(1, 4), lambda size: list(tools.patterns(size)), tools.congruence
    )


def test_a_false_identity_comes_with_a_counterexample():
    q = hx.generic_polynomial(3, complex=True)
    H = hx.hermite(q, hx.generic_nodes("x z z*"))
    assert hx.prove(H - H.H)
    verdict = hx.prove(H, H.T)
    i, j = verdict.entry
    at = H.subs(verdict.counterexample)
    assert not verdict
    assert at[i, j] == verdict.left != verdict.right == at[j, i]
    assert hx.prove(q, q)
    assert not hx.prove(q, hx.generic_polynomial(3))
    rare = hx.prove("(k^2 - 1)(k^2 - 4)(k^2 - 9) / (k - 4)", 0)
    assert abs(rare.counterexample["k"]) > 3
    with pytest.raises(hx.InputError, match="one shape"):
        hx.prove(H, [[1]])
