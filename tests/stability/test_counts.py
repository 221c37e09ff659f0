import json

import control
import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import hermite_exact as hx
from tests import oracle
from tests.strategies import coefficients_of, rationals, root_lists

HAIR = sp.Rational(1, 10**30)
FIELD_CASES = [
    ([1, 3, 30, 30, 200], False, (2, 2, 0)),
    ([1, 1, 12, 22, 39, 59, 48, 38, 20], False, (2, 4, 2)),
    ([7, 0, 6, 7, 3, 53], False, (3, 0, 2)),
    ([1, 1, 2, 2, 1, 1], False, (1, 4, 0)),
    ([1, 2, 1, 2], False, (1, 2, 0)),
    ([1, "2*sqrt(2)", 1], False, (2, 0, 0)),
    ([1, -0.9, -0.22, 0.12], True, (2, 1, 0)),
]


def tally(sides):
    sides = [sp.sign(sp.expand(side)) for side in sides]
    return sides.count(-1), sides.count(0), sides.count(1)


@pytest.mark.parametrize(("q", "discrete", "counts"), FIELD_CASES)
def test_cases_from_the_field(q, discrete, counts):
    assert hx.root_counts(q, discrete) == counts
    assert hx.root_counts([f"-({c})" for c in q], discrete) == counts
    assert hx.is_stable(q, discrete) == (counts[1:] == (0, 0))


@pytest.mark.skipif(not (oracle.SHARED / "cases").is_dir(), reason="no folder of field cases")
def test_no_field_case_is_missing():
    cases = json.loads((oracle.SHARED / "cases" / "stability.json").read_text())
    listed = [
        (c["poly"], c.get("discrete", False), tuple(c["counts"])) for c in cases if "counts" in c
    ]
    assert listed == FIELD_CASES


def test_the_sign_of_the_resultant():
    # det Bez(b, a) = (-1)^3 Res(b, a) for the cubic b, and Res(b, a) = -7
    assert hx.bezoutian([1, 0, -7, 7], [1, 0]).det() == 7
    assert hx.bezoutian([1, 0], [1, 0, -7, 7]).det() == -7


@pytest.mark.parametrize("plant", oracle.compleib_index(), ids=lambda p: p["name"])
def test_pole_counts_of_compleib(plant):
    counts = hx.root_counts(hx.Plant.load(oracle.COMPLEIB / f"{plant['name']}.json"))
    assert counts == (plant["left"], plant["axis"], plant["right"])


@settings(max_examples=120)
@given(root_lists(10), st.data(), st.sampled_from([1, -3, sp.I, sp.sqrt(2)]), st.booleans())
def test_half_plane_from_known_roots(roots, data, lead, real):
    roots = [
        data.draw(
            st.sampled_from([r, r, sp.I * sp.im(r), sp.I * sp.im(r) + HAIR, r - sp.re(r) - HAIR])
        )
        for r in roots
    ]
    roots += [r.conjugate() for r in roots] if real else []
    decay = data.draw(st.sampled_from([0, 0, HAIR, -1, sp.Rational(1, 2)]))
    q = [lead * c for c in coefficients_of(roots)]
    assert hx.root_counts(q, decay=decay) == tally(sp.re(r) + decay for r in roots)
    on_it = [r for r in roots if sp.re(r) == -decay]
    assert hx.boundary_multiplicity(q, decay=decay) == max(map(on_it.count, on_it), default=0)


@settings(max_examples=120)
@given(st.data(), st.sampled_from([1, 1, 2, 1 + HAIR, sp.sqrt(2)]))
def test_disk_from_known_roots(data, radius):
    turns = st.sampled_from([1, -1, sp.I, -sp.I, (3 + 4 * sp.I) / 5, (3 - 4 * sp.I) / 5, 1 + sp.I])
    sizes = st.sampled_from([1, 1, 0, 2, sp.S.Half, 1 + HAIR, 1 - HAIR])
    roots = [
        sp.expand(a * b)
        for a, b in data.draw(st.lists(st.tuples(turns, sizes), min_size=1, max_size=7))
    ]
    q = coefficients_of(roots)
    assert hx.root_counts(q, True, radius=radius) == tally(
        r * r.conjugate() - radius**2 for r in roots
    )
    on_it = [r for r in roots if sp.expand(r * r.conjugate()) == radius**2]
    assert hx.boundary_multiplicity(q, True, radius=radius) == max(
        map(on_it.count, on_it), default=0
    )
    assert (hx.hermite(q, discrete=True).inertia().positive == len(roots)) == all(
        abs(r) < 1 for r in roots
    )


@given(root_lists(), rationals, st.sampled_from(["sqrt(2)", "2^(1/3)", "pi", "exp(1)"]))
def test_irrational_coefficients(roots, offset, scale):
    q = hx.from_roots([hx.Exact(r) * hx.Exact(scale) for r in roots] + [offset])
    assert hx.root_counts(q) == tally([*map(sp.re, roots), offset])


def test_a_transcendental_close_call():
    assert hx.is_stable("s^3 + s^2 + pi s + 3.14159265358979323846264338327950288")
    assert not hx.is_stable("s^3 + s^2 + pi s + 3.14159265358979323846264338327950289")


def test_systems_bring_their_time_base():
    assert hx.root_counts(control.ss([[0.5]], 1, 1, 3)) == (0, 0, 1)
    assert hx.root_counts(control.ss([[0.5]], 1, 1, 3, 0.1)) == (1, 0, 0)
    assert hx.root_counts(control.tf(1, [1, 0, -1], True)) == (0, 2, 0)
    assert (
        hx.root_counts(np.array([[0, 1], [-1, 0]]))
        == hx.root_counts(sp.Matrix([[0, 1], [-1, 0]]))
        == (0, 2, 0)
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: hx.root_counts("s + k"), "free: k; use stable_intervals"),
        (lambda: hx.is_stable("a s + b"), "free: a, b; use stability_conditions"),
        (lambda: hx.root_counts("s + 1", radius=2), "radius"),
        (lambda: hx.root_counts("s + 1", True, decay=2), "decay"),
        (lambda: hx.root_counts("s + 1", True, radius=0), "positive"),
        (lambda: hx.root_counts("s + 1", decay=1j), "real"),
        (lambda: hx.root_counts(control.tf(1, [1, 1]), True), "continuous-time"),
        (lambda: hx.root_counts(np.ones((2, 3))), "square"),
        (
            lambda: hx.stable_intervals("a s + b"),
            "got a, b; use stable_region or stability_conditions",
        ),
        (lambda: hx.stable_intervals("s + 1"), "got none; use is_stable"),
    ],
)
def test_bad_questions(call, message):
    with pytest.raises(hx.InputError, match=message):
        call()


@pytest.mark.parametrize(
    ("q", "discrete", "counts"),
    [
        ("(z - exp(0.1))(z - exp(-0.1))", True, (1, 0, 1)),
        ("z - exp(1j)", True, (0, 1, 0)),
        ("(s^2 + 1)(s + sqrt(2))^5 (s + sqrt(3))^5 (s + pi)^3 (s + 2^(1/3))^2", False, (15, 2, 0)),
        ("(s^2 + sqrt(2))^2 (s - sqrt(3) - sqrt(2))", False, (0, 4, 1)),
        ([[-2]], False, (1, 0, 0)),
        (np.array([[2.0]]), False, (0, 0, 1)),
    ],
)
def test_mixed_constants_and_the_smallest_matrix(q, discrete, counts):
    assert hx.root_counts(q, discrete) == counts
