"""Break a formula on purpose: the cross-check has to notice."""

import math

import pytest

import hermite_exact as hx
from hermite_exact.bezout import _power_entries, _scaling, _table
from hermite_exact.bezout.bases import _at_once, _formulas, _nodes, _residues

Q = "s^4 + 2s^3 + 5s^2 + (3 + 1j) s + 7"
QUARTIC = hx.roots("u^4 - u - 1")
NODES = {
    "rational": [1, 1, 1, 2],
    "complex": [1j, 1j, 1j, 2],
    "radical": ["1j sqrt(2)"] * 3 + [2],
    "algebraic": [QUARTIC[2]] * 3 + [QUARTIC[3]],
    "symbolic": ["x + 1j y"] * 3 + ["y"],
    "infinite": ["inf", "inf", "inf", 1j],
}
every_kind = pytest.mark.parametrize("nodes", NODES.values(), ids=NODES)
both_routes = pytest.mark.parametrize("digits", [None, 20])


@every_kind
@both_routes
def test_a_wrong_sign(monkeypatch, nodes, digits):
    right = _formulas.divisor
    monkeypatch.setattr(
        _formulas, "divisor", lambda x, y: right(x, y)._replace(d10=-right(x, y).d10)
    )
    with pytest.raises(hx.CheckError):
        hx.hermite(Q, nodes, digits=digits)


@every_kind
@both_routes
def test_a_missing_factorial(monkeypatch, nodes, digits):
    right = _formulas.taylor
    monkeypatch.setattr(
        _formulas, "taylor", lambda p, x: (c * math.factorial(r) for r, c in enumerate(right(p, x)))
    )
    with pytest.raises(hx.CheckError):
        hx.hermite(Q, nodes, digits=digits)


@pytest.mark.parametrize(
    ("module", "kind"),
    [
        (_at_once, "complex"),
        *((_residues, kind) for kind in ("radical", "algebraic", "symbolic")),
        *((_nodes, kind) for kind in ("complex", "radical", "algebraic", "symbolic")),
    ],
)
def test_a_missing_conjugation(monkeypatch, module, kind):
    monkeypatch.setattr(module, "conjugate", lambda node: node)
    with pytest.raises(hx.CheckError):
        hx.hermite(Q, NODES[kind])


def test_a_wrong_diagonal_at_own_nodes(monkeypatch):
    right = _formulas.together
    monkeypatch.setattr(_formulas, "together", lambda *a: [[-t for t in row] for row in right(*a)])
    with pytest.raises(hx.CheckError):
        hx.hermite(hx.examples.NN5_OPEN_LOOP, target="self")
    assert not hx.hermite(hx.examples.NN5_OPEN_LOOP, target="self", check=False).check


@both_routes
@pytest.mark.parametrize(
    ("rows", "q"), [("integer_rows", [1, 6, 11, 6]), ("general_rows", Q + "+pi")]
)
def test_a_wrong_power_basis(monkeypatch, rows, q, digits):
    right = getattr(_power_entries, rows)
    monkeypatch.setattr(_power_entries, rows, lambda a, b: right(b, a))
    with pytest.raises(hx.CheckError):
        hx.hermite(q, digits=digits)


def test_a_wrong_scaled_entry(monkeypatch):
    monkeypatch.setattr(_table, "scaled_entry", lambda entry, left, right: entry * left)
    with pytest.raises(hx.CheckError, match=r"S V\* H\^P V S"):
        hx.hermite(Q, [1, 2, 3, 4]).scaled()


def test_a_wrong_scale_factor(monkeypatch):
    right = _scaling.unit_factor
    monkeypatch.setattr(_scaling, "unit_factor", lambda h: 1 / right(h))
    with pytest.raises(hx.CheckError):
        hx.hermite(Q, target="self").scaled()
