"""Isolating, refining, pairing and ordering roots, where the roots are known and very close."""

import random
from fractions import Fraction
from itertools import combinations

import mpmath
import pytest
from flint import acb, arb, fmpq

import hermite_exact as hx
from hermite_exact import Exact
from hermite_exact.arithmetic._balls import working
from hermite_exact.arithmetic._root_sets import RootSet, is_the_root, root_set
from hermite_exact.arithmetic._roots import in_order
from hermite_exact.reading._facade import content
from hermite_exact.stability._real_line import between, cells, real_roots, short_between


@pytest.fixture(autouse=True)
def _many_bits():
    with mpmath.workprec(4000):
        yield


def circle(centre, power, n):
    """Return the roots of (u - centre)^n = power."""
    return [centre + mpmath.root(mpmath.mpc(power), n, k) for k in range(n)]


def both_signs(squares):
    return [s * mpmath.sqrt(w) for w in squares for s in (1, -1)]


def ten(k):
    return mpmath.mpf(10) ** k


def quadratics(middles, constant):
    """Return the roots of u^2 - w u + constant, for each w."""
    return [w / 2 + s for w in middles for s in both_signs([w * w / 4 - constant])]


def nearly_above_each_other(shift):
    """Return the roots of (v^2 + 1)(v^2 + 4) + shift v, with v = u - 1."""
    return [1 + v for v in mpmath.polyroots([1, 0, 5, shift, 4], maxsteps=200, extraprec=100)]


# Each polynomial is monic and has no visible factor.
KNOWN = {
    "u^3 - 2": lambda: circle(0, 2, 3),
    "u^4 - 2": lambda: circle(0, 2, 4),
    "u^6 + 3": lambda: circle(0, -3, 6),
    "(u - 1)^3 - 2e-60": lambda: circle(1, 2 * ten(-60), 3),
    "(u - 1)^5 + 3e-120": lambda: circle(1, -3 * ten(-120), 5),
    "(u^2 + 1)^2 - 2e-80": lambda: both_signs(circle(-1, 2 * ten(-80), 2)),
    "(u^2 - 2)^2 + 3e-80": lambda: both_signs(circle(2, -3 * ten(-80), 2)),
    "(u^2 + 1)^3 - 2e-150": lambda: both_signs(circle(-1, 2 * ten(-150), 3)),
    "(u^2 - u + 1)^2 - 2e-80 u^2": lambda: quadratics(circle(1, 2 * ten(-80), 2), 1),
    "(u^2 + 1)^2 + 3e-80": lambda: both_signs(circle(-1, -3 * ten(-80), 2)),
    "((u-1)^2 + 1) ((u-1)^2 + 4) + 1e-80 (u-1)": lambda: nearly_above_each_other(ten(-80)),
    "((u-1)^2 + 1) ((u-1)^2 + 4) - 1e-80 (u-1)": lambda: nearly_above_each_other(-ten(-80)),
    "u^4 - pi": lambda: circle(0, +mpmath.pi, 4),
    "u^3 - 1j - 2": lambda: circle(0, 2 + 1j, 3),
    "u^4 - 1j - 2": lambda: circle(0, 2 + 1j, 4),
    "(u - 1j)^3 - 2": lambda: circle(1j, 2, 3),
    "u^3 - sqrt(2) * 1e-150": lambda: circle(0, mpmath.sqrt(2) * ten(-150), 3),
    "u^4 - sqrt(2) * 1e-200": lambda: circle(0, mpmath.sqrt(2) * ten(-200), 4),
    "(u - 1)^3 - sqrt(2) * 1e-90": lambda: circle(1, mpmath.sqrt(2) * ten(-90), 3),
    "u^3 - (sqrt(2) - 1)^100": lambda: circle(0, (mpmath.sqrt(2) - 1) ** 100, 3),
}


def grain(x):
    """Return a whole number that is the same for two computations of one value."""
    return int(mpmath.nint(mpmath.ldexp(x, 2000)))


def family(q):
    return root_set([content(c) for c in reversed(hx.Polynomial(q).coeffs)])


def small_ball(z):
    with working(4000):
        parts = (arb(fmpq(int(mpmath.ldexp(x, 3500)), 2**3500)) for x in (z.real, z.imag))
        return acb(*(x + arb(0, 1) / 2**3400 for x in parts))


@pytest.mark.parametrize("q", KNOWN)
def test_each_enclosure_holds_the_root_of_its_number(q):
    """Stored files name a root by its number: by rising real part, then rising imaginary part."""
    expected = sorted(KNOWN[q](), key=lambda z: (grain(z.real), grain(z.imag)))
    roots = family(q)
    for k, z in enumerate(expected):
        for precision in (64, 128, 256, 512, 1024):
            ball = roots.root(k).ball(precision)
            assert ball.overlaps(small_ball(z))
            assert roots.ball(k, precision).overlaps(small_ball(z))
        assert ball.rel_accuracy_bits() > 600


@pytest.mark.parametrize("q", KNOWN)
def test_roots_their_order_and_their_conjugates(q):
    def rank(z):
        real = grain(z.imag) == 0
        return not real, -grain(abs(z)), grain(-z.real if real else z.real), -grain(z.imag)

    found = hx.roots(q)
    for x, z in zip(found, sorted(KNOWN[q](), key=rank), strict=True):
        assert abs(x.evalf(130) / z - 1) < ten(-129)
        assert abs(x.conjugate().evalf(130) / z.conjugate() - 1) < ten(-129)
    assert all(x != y for x, y in combinations(found, 2))


def test_a_root_is_refined_from_a_poor_start():
    """Newton's method may stop short, or run to another root; the enclosure has to show it."""
    roots, expected = family("u^3 - 5"), sorted(circle(0, 5, 3), key=lambda z: grain(z.imag))
    for k, z in zip((0, 2, 1), expected, strict=True):
        roots.ball(k, 64)
        starts = [w * (1 + c * ten(-e)) for w in expected for c in (1, 1j) for e in (1, 4, 5)]
        for start in starts:
            ball = roots._refined(k, acb(complex(start)), 128)
            assert ball.overlaps(small_ball(z))
            assert ball.rel_accuracy_bits() > 90


class Coarse(RootSet):
    """A root set whose first enclosures are given. They are true and disjoint, but wide."""

    def __init__(self, q, first):
        super().__init__(family(q).coefficients, f"coarse {q}")
        self.first = [acb(arb(z.real, r), arb(z.imag, s)) for z, r, s in first]

    def _isolate(self, precision):
        return self.first if precision == 64 else super()._isolate(precision)


def test_a_newton_step_is_not_a_bound_on_the_error():
    first = [(-0.85 - 1.48j, 0.3, 0.3), (-0.85 + 1.48j, 0.3, 0.3), (1.7, 0.3, 0.3)]
    roots = Coarse("u^3 - 5", first)
    roots.ball(2, 64)
    for start in (3, 3.5, 4):
        assert roots._refined(2, acb(start), 2).overlaps(small_ball(mpmath.cbrt(5)))


@pytest.mark.parametrize(
    ("q", "first", "conjugates"),
    [
        # The mirror image of the first enclosure meets the second, and also itself.
        ("u^2 + 1/9", [(0.5j, 0.1, 0.6), (-0.35j, 0.1, 0.1)], [1, 0]),
        # The same holds for its negative.
        ("u^2 - 1/8", [(0.5, 0.6, 0.1), (-0.35, 0.1, 0.1)], [0, 1]),
        ("u^2 + u + 1/3", [(-0.5 + 0.5j, 0.1, 0.6), (-0.5 - 0.3j, 0.1, 0.1)], [1, 0]),
    ],
)
def test_roots_are_not_paired_while_there_is_a_choice(q, first, conjugates):
    roots = Coarse(q, first)
    assert [roots.conjugate_index(k) for k in (0, 1)] == conjugates
    assert all(roots.ball(k, 64).rad() < 1e-9 for k in (0, 1))


def test_a_root_is_recognised_only_as_itself():
    x, y, z = hx.roots("u^3 - 2")
    cube, near = Exact("2^(1/3)"), Exact("2^(1/3) + 1e-100")
    pairs = [(cube, x), (3 * cube, 3 * x), (cube, y), (y, z), (near, x), (cube, 3 * x)]
    found = [is_the_root(content(a), content(b)) for a, b in pairs]
    assert found == [True, True, False, False, False, False]
    assert not is_the_root(content(cube), content(2 * cube))


def test_principal_roots_are_located_among_factors_and_denominators():
    for text, value, n in [
        ("-3 + 4 j", -3 + 4j, 2),
        ("-3 - 4 j", -3 - 4j, 4),
        ("-1 - j/10^50", -1 - 1j * ten(-50), 3),
        ("(1 + j)/pi", (1 + 1j) / mpmath.pi, 3),
        ("j pi^4", 1j * mpmath.pi**4, 3),
        ("(1 + j pi)^2", (1 + 1j * mpmath.pi) ** 2, 2),
        ("exp(1j)^2", mpmath.expj(2), 2),
        ("exp(2j)^2", mpmath.expj(4), 2),
        ("exp(2j)^3", mpmath.expj(6), 3),
        ("(exp(2j)/(pi + 1))^2", (mpmath.expj(2) / (mpmath.pi + 1)) ** 2, 2),
        ("exp(2 j)", mpmath.expj(2), 2),
        ("exp(4 j)", mpmath.expj(4), 2),
        ("exp(4 j)/pi^2", mpmath.expj(4) / mpmath.pi**2, 4),
    ]:
        assert abs(Exact(f"({text})^(1/{n})").evalf(70) - mpmath.root(value, n)) < ten(-69)


@pytest.mark.parametrize(
    ("q", "expected"),
    [
        ("u^3 (u - 2)^2 (u + 1)", ["0", "0", "0", "2", "2", "-1"]),
        ("(u - sqrt(2))^3 (u - 1)^2", ["sqrt(2)"] * 3 + ["1"] * 2),
        ("(u - sqrt(2) sqrt(3)) (u - sqrt(6)) (u - 1)", ["sqrt(6)", "sqrt(6)", "1"]),
        ("u^3 - u^2 + (sqrt(2) sqrt(3) - sqrt(6)) (u + 1)", ["0", "0", "1"]),
        ("(u - pi)^2 (u^2 + 2)^2", ["pi", "pi"] + ["j sqrt(2)"] * 2 + ["-j sqrt(2)"] * 2),
        ("u^2 + 6 u + 7", ["-3 - sqrt(2)", "-3 + sqrt(2)"]),
        ("u^3 - 2 u + sqrt(2) sqrt(3) - sqrt(6)", ["0", "sqrt(2)", "-sqrt(2)"]),
        ("3 u^2 - 6 u - 3", ["1 + sqrt(2)", "1 - sqrt(2)"]),
        ("u^2 - 2 u + 3", ["1 + j sqrt(2)", "1 - j sqrt(2)"]),
        ("u^2 - 2j", ["-1 - j", "1 + j"]),
        ("pi^3 u^3 - 2", [f"2^(1/3) exp({k} pi j/3)/pi" for k in (0, 2, -2)]),
        ("pi u^3 - 2", [f"(2/pi)^(1/3) exp({k} pi j/3)" for k in (0, 2, -2)]),
    ],
)
def test_multiplicities_and_closed_forms(q, expected):
    assert [complex(x) for x in hx.roots(q)] == [complex(Exact(x)) for x in expected]


def test_roots_over_a_denominator_keep_their_relation():
    assert [Exact("pi") * x**3 + x for x in hx.roots("pi u^3 + u - 2")] == [2, 2, 2]


def test_exact_and_enclosed_values_are_ordered_together():
    x, y, _ = hx.roots("u^3 - 2")
    tiny = Exact("(sqrt(2) - 1)^100")
    values = [content(z) for z in (x + tiny, x, x - tiny, 1 + tiny, Exact(1), 1 - tiny)]
    for i, k in combinations(range(len(values)), 2):
        assert in_order([values[i], values[k]]) == [0, 1]
        assert in_order([values[k], values[i]]) == [1, 0]
    assert in_order([content(y), content(y)]) == [0, 1]


def test_the_order_sees_a_difference_in_the_ninetieth_digit():
    zero = "(sqrt(2) sqrt(3) - sqrt(6))"
    ordered = [
        zero,
        "-sqrt(2) - 1e-90",
        f"sqrt(2) + j {zero}",
        "-sqrt(2)",
        "sqrt(2) - 1e-90",
        "1",
        "-1",
        f"1e-90 + {zero}",
        "(1 + j) sqrt(3) (1 + 1e-90)",
        "(-1 + j) sqrt(3)",
        "(-1 - j) sqrt(3)",
        "j sqrt(6)",
        "-j sqrt(2) sqrt(3)",
        "(1 + j) sqrt(3)",
        "(1 - j) sqrt(3)",
        f"1 + j (1e-90 + {zero})",
        "j/2",
        "1e-200 j sqrt(2) (1 + 1e-90)",
        "-1e-200 sqrt(2) (3 + 4 j)/5",
    ]
    values, draw = [content(Exact(x)) for x in ordered], random.Random(2)
    for _ in range(4):
        places = draw.sample(range(len(values)), len(values))
        assert [places[i] for i in in_order([values[k] for k in places])] == sorted(places)


def test_close_roots_of_different_polynomials_are_not_tied():
    x, y = hx.roots("u^3 - 2"), hx.roots("u^3 - 2 - 1e-60")
    found = hx.roots("(u^3 - 2) (u^3 - 2 - 1e-60)")
    assert [str(z.minpoly()) for z in found] == [
        str(z.minpoly()) for z in (y[0], x[0], *y[1:], *x[1:])
    ]
    values = [content(z) for z in (*x, *y)]
    assert in_order(values) == [3, 0, 4, 5, 1, 2]


# The real line


def test_real_roots_are_real_distinct_and_from_the_left():
    polynomials = [
        "(k^2 - 2)^2 (k^2 + 1)",
        "k - sqrt(2) - 1e-200",
        "k - sqrt(6)/sqrt(3)",
        "k - sqrt(2) + 1e-200",
        "k - 5 - 1j (sqrt(2) - 1)^200",
        "k - 3 - 1j (sqrt(2) sqrt(3) - sqrt(6))",
        "k (k + 7)",
    ]
    expected = ["-7", "-sqrt(2)", "0", "sqrt(2) - 1e-200", "sqrt(2)", "sqrt(2) + 1e-200", "3"]
    found = real_roots([content(Exact(p)) for p in polynomials], "k")
    assert len(found) == len(expected)
    assert all(x.equals(content(Exact(y))) for x, y in zip(found, expected, strict=True))


def test_a_narrow_stable_interval_is_found_and_a_narrow_gap_too():
    width = Exact("sqrt(2) * 1e-100")
    assert hx.stable_intervals("s + 2e-200 - (k - 1)^2") == [(1 - width, 1 + width)]
    (_, left), (right, _) = hx.stable_intervals("s - 2e-200 + (k - 1)^2")
    assert (left, right) == (1 - width, 1 + width)
    assert hx.stable_intervals("s - 2e-200 - (k - 1)^2") == []


def test_each_cell_has_its_point_strictly_inside():
    draw = random.Random(3)
    blurs = [
        Exact(0),
        Exact("sqrt(2) sqrt(3) - sqrt(6)"),
        Exact("1e19 (sqrt(2) sqrt(3) - sqrt(6))"),
    ]
    for _ in range(60):
        low = Fraction(draw.randint(-30, 30), draw.choice([1, 1, 7]))
        high = low + Fraction(draw.randint(1, 40), 10 ** draw.choice([0, 1, 18, 19, 60]))
        found = cells([content(x + draw.choice(blurs)) for x in (low, high)])
        a, b, c = (Fraction(int(x.p), int(x.q)) for _, _, x in found)
        assert a < low < b < high < c


def test_an_end_whose_first_enclosure_is_not_finite():
    end = Exact("pi") / Exact("pi (2^(1/3) - 1)^60 + exp(-200)")
    point = between(content(end), None)
    assert Fraction(int(point.p), int(point.q)) > end


def test_short_decimals_are_well_inside():
    ends = [fmpq(n, 8) for n in (-800, -17, -8, -7, -1, 0, 1, 7, 8, 9, 17, 800)]
    for low, high in combinations(ends, 2):
        margin = (high - low) / 8
        assert low + margin <= short_between(low, high) <= high - margin
    for end in ends:
        assert short_between(None, end) < end < short_between(end, None)
    assert short_between(None, None) == 0
