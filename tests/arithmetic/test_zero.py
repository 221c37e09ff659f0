"""The zero test, on numbers that are all but zero and on zeros in disguise.

An enclosure of 256 bits settles any ordinary number, so each nonzero value here is far smaller than
that, and reaches the exact argument that it is aimed at.
"""

import math
from fractions import Fraction
from itertools import combinations

import mpmath
import pytest
import sympy as sp
from flint import fmpz_mat

import hermite_exact as hx
from hermite_exact import Exact
from hermite_exact.arithmetic._balls import bounds
from hermite_exact.arithmetic._root_sets import root_set
from hermite_exact.arithmetic._zero import field_degree, height
from hermite_exact.reading._facade import content


@pytest.fixture(autouse=True)
def _many_bits():
    with mpmath.workprec(3000):
        yield


def numeric(text):
    return sp.sympify(text)._to_mpmath(3000)


def just_below(x, bits=400):
    return Fraction(int(mpmath.floor(x * 2**bits)), 2**bits)


def real_root(q):
    """Return the real root of largest modulus."""
    return hx.roots(q)[0]


def decided(x):
    try:
        return x == 0
    except hx.UndecidedError:
        return None


@pytest.mark.parametrize("text", ["pi", "exp(1)", "log(3)", "sin(2)", "5^(1/3)", "cos(2*pi/7)"])
def test_an_enclosure_holds_its_constant(text):
    for g in content(Exact(text)).generators():
        assert not g.ball(64).is_exact()
    low, high = (
        mpmath.mpf(int(x.p)) / int(x.q) for x in bounds(content(Exact(text)).ball(64).real)
    )
    assert low < numeric(text) < high


# Liouville's bound


@pytest.mark.parametrize(
    "unit", ["2^(1/3) - 1", "sqrt(2) - 1", "2^(1/7) - 1", "sqrt(3) - sqrt(2)", "2 cos(3 pi/7)"]
)
def test_powers_of_a_small_unit_are_not_zero(unit):
    for n in (200, 280, 400, 560):
        x = Exact(f"({unit})^{n}")
        assert x > 0
        assert x * Exact("j") != 0
        assert x / 3**n != 0


@pytest.mark.parametrize(
    "generators",
    [
        {"sqrt(2)": 2},
        {"3^(1/7)": 7},
        {"sqrt(2)": 2, "sqrt(3)": 2, "sqrt(5)": 2},
        {"2^(1/3)": 3, "3^(1/3)": 3},
        {"sqrt(1 + 2^(1/5))": 10},
        {"2*cos(2*pi/11)": 5},
    ],
    ids=str,
)
def test_the_smallest_numbers_of_a_field_have_their_sign(generators):
    """In degree D, lattice reduction finds coefficients of h bits with a sum near 2^(h - D h)."""
    basis = [(Exact(1), mpmath.mpf(1))]
    for text, degree in generators.items():
        g, value = Exact(text), numeric(text)
        basis = [(x * g**k, y * value**k) for x, y in basis for k in range(degree)]
    for bits in (540, 700, 900, 1060):
        lattice = [
            [int(i == k) for k in range(len(basis))] + [int(y * 2**bits)]
            for i, (_, y) in enumerate(basis)
        ]
        row = [int(n) for n in fmpz_mat(lattice).lll().tolist()[0][:-1]]
        small = sum(n * x for n, (x, _) in zip(row, basis, strict=True))
        expected = sum(n * y for n, (_, y) in zip(row, basis, strict=True))
        assert mpmath.ldexp(1, -2 * bits) < abs(expected) < 2.0**-250
        assert small * int(mpmath.sign(expected)) > 0


def test_pell_convergents_lie_on_alternate_sides():
    p, q, root = 1, 1, Exact("sqrt(2)")
    for n in range(1, 900):
        p, q = p + 2 * q, p + q
        if n % 59 == 0:
            assert (root < Fraction(p, q), root > Fraction(p, q)) == (n % 2 == 1, n % 2 == 0)


def test_the_size_may_be_all_in_the_generators():
    n = 10**300 + 7
    assert Exact(f"{n + 1}^(1/3)") > Exact(f"{n}^(1/3)")
    assert Exact(f"sqrt(1 + {n + 1}^(1/3))") > Exact(f"sqrt(1 + {n}^(1/3))")
    assert real_root(f"{n} (u^3 - 1) - 1") > 1
    assert real_root(f"u^3 - 1 - sqrt(2)/{n}") > 1
    assert real_root(f"u^3 + sqrt(2) u/{n} - 1") < 1
    assert real_root(f"(1 + 1/{n})^(1/3) u^3 - 1") < 1


def test_a_bound_of_many_bits_is_followed_to_its_end():
    assert Exact("(2^(1/3) - 1)^9000") > 0
    assert Exact("(2^(1/3) - 1)^9000 (sqrt(2) sqrt(3) - sqrt(6))") == 0


def true_height(poly):
    """Return the Weil height, in bits, of the roots of an irreducible polynomial over Z."""
    with mpmath.workprec(200):
        sizes = [max(1, abs(x)) for x in mpmath.polyroots(poly, maxsteps=500, extraprec=400)]
        return mpmath.log(abs(poly[0]) * mpmath.fprod(sizes), 2) / (len(poly) - 1)


def test_heights_and_degrees_are_upper_bounds():
    n, p, q = 10**9 + 7, 10**9 + 9, 10**9 + 21
    cube, root, big = Exact(f"{n}^(1/3)"), Exact("sqrt(2)"), Exact(f"sqrt({n})")
    turn = Exact("exp(2 pi j/5)")
    minimal_polynomials = [
        (cube, [1, 0, 0, -n]),
        (cube**2, [1, 0, 0, -(n**2)]),
        (root * n, [1, 0, -2 * n**2]),
        (root / n, [n**2, 0, -2]),
        (big * Exact(f"sqrt({p})"), [1, 0, -n * p]),
        (root / p + Fraction(1, q), [(p * q) ** 2, -2 * p**2 * q, p**2 - 2 * q**2]),
        (Exact(f"(1 + sqrt({n}))^(1/3)"), [1, 0, 0, -2, 0, 0, 1 - n]),
        (Exact("exp(2 pi j/25)"), [1, *[0, 0, 0, 0, 1] * 4]),
        (real_root("u^3 - u - 1"), [1, 0, -1, -1]),
        (real_root(f"u^3 + u + sqrt({n**5 + 1})"), [1, 0, 2, 0, 1, 0, -(n**5) - 1]),
        (turn**3, [1, 1, 1, 1, 1]),
        (real_root(f"u^3 - {n} u - 1"), [1, 0, -n, -1]),
        (real_root(f"{n} u^3 - u - 1"), [n, 0, -1, -1]),
        (real_root(f"u^3 + u + sqrt({n})"), [1, 0, 2, 0, 1, 0, -n]),
        (real_root(f"u^3 + sqrt({n}) u^2 + 1"), [1, 0, -n, 2, 0, 0, 1]),
    ]
    for x, poly in minimal_polynomials:
        value = content(x)
        assert height(value.ring, value.num) >= true_height(poly) - 1e-9
        assert field_degree(value.ring, value.num) >= len(poly) - 1


def test_the_height_of_a_root_with_small_coefficients():
    for poly in ([1, 0, -1, -1], [1, -1, -1, -1], [1, -3, -3, -3, -3, -3]):
        (g,) = content(real_root(poly)).generators()
        assert g.height() >= true_height(poly)


def test_signs_do_not_cancel_in_a_height():
    value = content(Exact("10^9 (sqrt(2) - 1)"))
    assert height(value.ring, value.num) >= true_height([1, 2 * 10**9, -(10**18)])


def test_past_the_limits_the_answer_is_undecided_and_not_wrong():
    assert decided(Exact("2^(1/128) * 3^(1/128) * 5^(1/128) - 30^(1/128)")) in (True, None)
    assert decided(Exact("cos(exp(-100000)) - 1")) in (False, None)
    tiny = "(exp(exp(-60000)) - 1)"
    assert decided(Exact(f"(sqrt(pi + 1 + 2 sqrt(pi)) + 1 + sqrt(pi)) {tiny}")) in (False, None)


# Facts about two roots


@pytest.mark.parametrize(
    "q",
    [
        [1, 0, -1, -1],
        [1, -1, -1, -1, 1],  # x and 1/x, on the real line and on the unit circle
        [1, 1, -3, -1, 1],  # x and -1/x
        [1, 0, 0, 0, -2],  # x and j x
        [1, 0, -1, 0, -1],  # x and -x
    ],
    ids=str,
)
def test_only_true_facts_about_two_roots_are_used(q):
    forms = [
        lambda x, y: x - y,
        lambda x, y: x + y,
        lambda x, y: x * x - y * y,
        lambda x, y: x * y - 1,
        lambda x, y: x * y + 1,
        lambda x, y: x * x * y * y + x * y - 2,
    ]
    values = mpmath.polyroots(q, maxsteps=200, extraprec=100)
    roots = [(x, min(values, key=lambda z: abs(z - complex(x)))) for x in hx.roots(q)]
    for (x, u), (y, v) in combinations(roots, 2):
        if u.imag:
            tiny = (
                x * x - just_below(2 * u.real) * x + just_below(abs(u) ** 2) + Fraction(1, 8**133)
            )
        else:
            tiny = x - just_below(u.real)
        for form in forms:
            assert (form(x, y) * tiny == 0) == (abs(form(u, v)) < 1e-50)


def test_equal_numbers_are_not_taken_for_distinct_roots():
    """Each x = y has x^3 - y^3 in normal form 0, which does not make x^2 + x y + y^2 zero."""
    plastic = real_root("u^3 - u - 1")
    for x, y, unit in [
        (Exact("2^(1/3)"), real_root("u^3 - 2"), Exact("2^(1/3) - 1")),
        (Exact("sqrt(2)"), Exact("(2 sqrt(2))^(1/3)"), Exact("sqrt(2) - 1")),
        (plastic, real_root([1, 0, 0, -1 - plastic]), plastic - 1),
    ]:
        assert x == y
        assert (x * x + x * y + y * y) * unit**400 != 0


def test_the_divided_difference_vanishes_at_distinct_roots():
    for x, y in combinations(hx.roots("u^3 - u - 1"), 2):
        assert x * x + x * y + y * y == 1


def test_roots_of_a_polynomial_whose_factors_do_not_show():
    """A sum of two such roots, or a root minus 1, can be zero, and is then no factor to cancel."""
    tiny = Exact("(sqrt(2) - 1)^400")
    for c in (Exact("sqrt(2)"), Exact("sqrt(2)/2")):
        z, x, y = sorted(hx.roots([1, -c, -c, c * c]), key=lambda w: w != c)
        assert (x + y, x * x, z) == (0, c, c)
        assert (x - c) * (y - c) * (x - y) * tiny != 0
        for w in (x, y):
            assert (w - c) * (z * z - c) * tiny != 0
    one, x, _ = hx.roots("(u - 1) (u^2 - 4 u + 5) + sqrt(2) sqrt(3) - sqrt(6)")
    assert (one * x - 1) * tiny != 0


def test_long_expressions_in_two_roots():
    x, y = hx.roots("u^9 - u - 1")[:2]
    divided_difference = sum(x**k * y ** (8 - k) for k in range(9)) - 1
    long = (x + 2 * y + 3) ** 16
    assert long != 0
    assert long * divided_difference == 0
    assert long * (divided_difference + Fraction(1, 2**400)) != 0


# Transcendental constants


@pytest.mark.parametrize(
    "text", ["pi", "exp(1)", "log(2)", "sin(1)", "sqrt(pi)", "sqrt(2 + exp(1)) + sqrt(3)"]
)
def test_a_constant_lies_between_its_close_neighbours(text):
    for bits in (400, 1500):
        low = just_below(numeric(text), bits)
        assert low < Exact(text) < low + Fraction(1, 2**bits)


@pytest.mark.parametrize(
    "difference",
    [
        "log(6 + {e}) - log(2) - log(3)",
        "log(8 + {e}) - 3 log(2)",
        "2 log(8 + {e}) - 3 log(4)",
        "log(2/3 + {e}) + log(3/2)",
        "log(j + {e}) - j pi/2",
        "2 log(-1 + j + {e}) - log(-2 j) - 2 pi j",
        "log(exp(4 j) + {e}) - 4 j + 2 pi j",
        "exp(1 + sqrt(2) + {e}) - exp(1) exp(sqrt(2))",
        "exp(1/2 + {e})^2 - exp(1)",
        "exp(1/2 + {e}) exp(1/3) - exp(5/6)",
        "exp(2/3 + {e})^3 - exp(2)",
        "exp(log(2)/3 + {e}) - 2^(1/3)",
        "exp(log(2)/3 + {e}) log(2^20) - 20 log(2) * 2^(1/3)",
        "exp(2/3 + {e})^3 - exp(2) + log(1 + exp(1)) - log(1 + exp(-1)) - 1",
        "exp(1/2 + {e})^2 - exp(1) + log(exp(1/2)^41) - 41/2",
        "exp(2/3 + {e})^3 - exp(1)^2 + log(exp(2/3)^40) - 80/3",
        "sqrt(pi^(1/3) + {e}) - exp(log(pi)/6)",
        "sqrt(exp(1 + pi j sqrt(2) sqrt(12)/sqrt(6)) + {e}) - exp(1/2)",
        "exp(log(3) + {e}) - 3",
        "exp(2 log(-1 + j)/3 + {e}) - 2^(1/3) j",
        "exp(j pi sqrt(2) sqrt(3)/sqrt(24) + {e}) - j",
        "sin(1 + {e})^2 + cos(1)^2 - 1",
        "sin(2 + {e}) - 2 sin(1) cos(1)",
        "cos(1) + j sin(1) - exp(j + {e})",
        "sqrt(2 pi + {e}) - sqrt(2) sqrt(pi)",
        "sqrt(pi^2 - 3 pi + {e}) - sqrt(pi) sqrt(pi - 3)",
        "sqrt((3 - pi) (2 - pi) + {e}) - sqrt(pi - 3) sqrt(pi - 2)",
        "sqrt(8 - 2 pi + {e}) - sqrt(2) sqrt(4 - pi)",
        "(pi^2 + {e})^(1/3) - (pi^(1/3))^2",
        "(pi + {e})^(1/6) - sqrt(pi)/pi^(1/3)",
        "(pi + {e})^(1/4) (pi + {e})^(1/6) - (pi^(1/12))^5",
        "sqrt(pi + {e}) pi^(1/3) - (pi^(1/6))^5",
        "sqrt(pi^(1/3) + {e}) - pi^(1/6)",
        "sqrt(1 + sqrt(pi) + {e})^2 - sqrt(2 + pi + 2 sqrt(pi) - 1)",
        "sqrt(exp(1) + {e}) - exp(1/2)",
        "sqrt(log(2) + {e}) sqrt(2) - sqrt(log(4))",
        "sqrt(pi + 1 + 2 sqrt(pi) + {e}) - 1 - sqrt(pi)",
        "sqrt(sqrt(2) sqrt(3) + {e}) - sqrt(sqrt(6))",
        "pi (sqrt(2) sqrt(3) - sqrt(6)) + exp(1) (sqrt(2) sqrt(5) - sqrt(10 + {e}))",
        "k (sqrt(2) sqrt(3) - sqrt(6)) + m (sqrt(2) sqrt(5) - sqrt(10 + {e}))",
        "k (sqrt(2) sqrt(3) - sqrt(6)) + m {e}",
        "k {e} + m {e}",
    ],
)
def test_a_relation_holds_and_its_near_miss_does_not(difference):
    assert Exact(difference.format(e="(0)")) == 0
    assert Exact(difference.format(e="(2^(-400))")) != 0


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("tiny", ["sqrt(2) sqrt(3) - sqrt(6) + 2^(-400)", "(sqrt(2) - 1)^400"])
def test_a_logarithm_next_to_its_cut_keeps_its_branch(side, tiny):
    w = f"(-2 + ({side}) j ({tiny}))"
    difference = Exact(f"2 log({w}) - log({w}^2)")
    assert difference != 0
    assert difference == side * Exact("2 pi j")


def test_a_radical_is_not_split_into_factors_that_are_not_real():
    x, pi = hx.roots("u^3 - u - 1")[1], Exact("pi")
    for factor in (1, pi + 1):
        square = (pi + x) * (pi + x.conjugate()) * factor
        half = Fraction(1, 2)
        assert (4 * square) ** half == 2 * square**half


def test_the_only_conjugate_that_is_not_zero():
    """The exponents put s on both sides of 2^-256, where an enclosure only just holds 0."""
    for k in range(255, 261):
        s = Exact("pi") / 2**k
        low, high = root_set([content(Exact(c)) for c in (1 - s * s, -2, 1)]).roots()
        shift = content(s - 1)
        assert sorted((x + shift).is_zero() for x in (low, high)) == [False, True]


def test_a_zero_conjugate_does_not_make_a_number_zero():
    """|d| - d and |d| + d have one characteristic polynomial, and only one of them is zero."""
    for text in ("sqrt(pi)", "sqrt(2)"):
        low = just_below(numeric(text))
        for near, sign in ((low, 1), (low + Fraction(1, 2**400), -1)):
            d = Exact(text) - near
            size = (d * d) ** Fraction(1, 2)
            assert size - sign * d == 0
            assert size + sign * d != 0


def test_a_root_over_transcendental_constants_has_no_height():
    x = real_root("u^3 + u - pi")
    low = just_below(mpmath.findroot(lambda u: u**3 + u - mpmath.pi, 1.2))
    assert low < x < low + Fraction(1, 2**400)


@pytest.mark.parametrize("order", [5, 7, 9, 16])
def test_roots_of_a_cyclotomic_polynomial_are_the_right_roots_of_unity(order):
    for x in hx.roots(sp.cyclotomic_poly(order, sp.Symbol("u"))):
        k = round(math.atan2(float(x.imag), float(x.real)) * order / math.tau)
        assert x == Exact(f"exp(2 pi j ({k})/{order})")
        assert x != Exact(f"exp(2 pi j ({k})/{order}) + 2^(-400)")


@pytest.mark.parametrize("order", [5, 9, 16])
def test_a_quotient_of_roots_of_unity(order):
    x = Exact(f"2 + exp(2 pi j/{order})")
    assert 1 / x * x == 1


# Minimal polynomials


def test_the_minimal_polynomial_is_the_right_one_of_close_factors():
    n = 10**60
    zero, one = Exact("sqrt(2) sqrt(3) - sqrt(6)"), Exact("sqrt(2) sqrt(3) + sqrt(6)") ** 2 / 24
    assert (1 + zero / n).minpoly().all_coeffs() == [1, -1]
    assert (Exact("sqrt(5)") + one / n).minpoly().all_coeffs() == [n**2, -2 * n, 1 - 5 * n**2]
    x = real_root("u^3 - u - 1")
    assert (-x).minpoly().all_coeffs() == [1, 0, -1, 1]
    assert (x + 1).minpoly().all_coeffs() == [1, -3, 2, -1]
    assert (2 * real_root("u^4 - 2")).minpoly().all_coeffs() == [1, 0, 0, 0, -32]
    assert (2 * x).minpoly().all_coeffs() == [1, 0, -4, -8]
    assert (1 / x).minpoly().all_coeffs() == [1, 1, 0, -1]
    assert (x / (x + 1)).minpoly().all_coeffs() == [1, -1, 2, -1]
    assert real_root("u^3 + u + sqrt(2)").minpoly().all_coeffs() == [1, 0, 2, 0, 1, 0, -2]


def test_a_minimal_polynomial_where_a_conjugate_is_zero_over_zero():
    x, y = Exact("2^(1/3)"), real_root("u^3 - 2")
    quotient = (x * x + x * y + y * y) / (x * x * y + x * y * y + 2)  # 3 x^2/6, as x = y
    assert quotient.minpoly().all_coeffs() == [2, 0, 0, -1]
