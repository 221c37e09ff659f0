"""Correct rounding at ties, next to ties, and at both ends of the range of doubles.

A rational number times a 1 in disguise has a known rounding, but takes the route of enclosures.
"""

import math
import random
from decimal import ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction

import mpmath
import pytest
from flint import acb, acb_mat, arb, fmpq, fmpz

import hermite_exact as hx
from hermite_exact import Exact
from hermite_exact.arithmetic._balls import bounds, has_zero, only_overlap, working
from hermite_exact.arithmetic._doubles import enclosed_doubles, quotients
from hermite_exact.arithmetic._rounding import Binary, Decimals, decimal_exponent, rounded
from hermite_exact.reading._facade import content

ONE = "sqrt(2) sqrt(3)/sqrt(6)"
TWO = Fraction(2)
LARGEST = (2**53 - 1) * TWO**971


def double(x):
    """Python rounds a quotient of integers correctly, but raises where IEEE 754 overflows."""
    if abs(x) >= LARGEST + TWO**970:
        return math.inf if x > 0 else -math.inf
    return x.numerator / x.denominator


def flint(x):
    return fmpq(x.numerator, x.denominator)


def around(ties, bits):
    """Return each tie and a close number on either side of it, with both signs."""
    return [s * x * (1 + k * TWO**-bits) for x in ties for k in (-1, 0, 1) for s in (1, -1)]


def hard_doubles():
    ties = [
        1 + TWO**-53,  # down to even
        1 + 3 * TWO**-53,  # up to even
        1 - TWO**-54,  # up to a power of two, where the spacing changes
        TWO**-1075,  # between 0 and the smallest subnormal
        3 * TWO**-1075,
        5 * TWO**-1075,
        TWO**-1022 - TWO**-1075,  # between the subnormals and the normal numbers
        TWO**-1022 + TWO**-1075,
        LARGEST - TWO**970,
        LARGEST + TWO**970,  # between the largest double and overflow
    ]
    others = [0, 1, Fraction(1, 3), Fraction(5, 7), TWO**-1074, TWO**-1200, TWO**1100]
    return around(ties, 300) + [s * Fraction(x) for x in others for s in (1, -1)]


@pytest.mark.parametrize("one", ["1", ONE])
def test_doubles_at_ties_subnormals_and_overflow(one):
    one = Exact(one)
    for x in hard_doubles():
        assert float(one * x) == double(x)


def test_each_part_of_a_complex_number_is_rounded_by_itself():
    one, j, root = Exact(ONE), Exact("j"), Exact("sqrt(2)")
    for x in [*around([1 + TWO**-53, 1 + 3 * TWO**-53], 300), Fraction(0), TWO**-500]:
        hidden = one * (x + 1) - 1
        assert complex(hidden + j * root) == complex(double(x), math.sqrt(2))
        assert complex(root + j * hidden) == complex(math.sqrt(2), double(x))


@pytest.mark.parametrize("one", ["1", ONE])
def test_a_matrix_of_doubles(one):
    one, values = Exact(one), hard_doubles()
    for row in (values, [x for x in values if abs(x) < 2]):
        found = hx.Matrix([[one * x for x in row]]).to_numpy()
        assert found.tolist() == [[double(x) for x in row]]


def test_quotients_with_one_denominator():
    draw = random.Random(4)
    ordinary = [Fraction(draw.getrandbits(70), 3**40) for _ in range(40)]
    for values in (ordinary, hard_doubles(), [x for x in hard_doubles() if abs(x) < 2]):
        d = math.lcm(*(x.denominator for x in values))
        assert quotients([fmpz(int(x * d)) for x in values], fmpz(d)) == list(map(double, values))


def test_fractions_are_not_rounded_twice():
    draw = random.Random(1)
    row = [Fraction(draw.getrandbits(70), 3**40) for _ in range(40)]
    assert hx.Matrix([row]).to_numpy().tolist() == [[double(x) for x in row]]
    assert [float(Exact(x)) for x in row] == [double(x) for x in row]


@pytest.mark.parametrize("shift", [-1, 0, 1])
def test_doubles_from_enclosures_that_are_off_centre(shift):
    values = hard_doubles() + around([1 + TWO**-53, 1 + 3 * TWO**-53], 3000)
    pairs = [p for x in values for p in ((x, Fraction(1, 3)), (Fraction(0), x))]

    def ball(x, precision):
        error = abs(x) * TWO ** (8 - precision)
        return arb(flint(x + shift * error)) + arb(0, 2) * flint(error)

    def enclose(precision):
        with working(precision):
            return acb_mat([[acb(ball(x, precision), ball(y, precision)) for x, y in pairs]])

    found = enclosed_doubles(enclose, lambda k: not any(pairs[k]), lambda k: map(flint, pairs[k]))
    assert found == [[double(x) for x in side] for side in zip(*pairs, strict=True)]


@pytest.mark.parametrize("digits", [1, 3, 20])
def test_decimal_digits_agree_with_the_decimal_module(digits):
    context, top = Context(prec=digits, rounding=ROUND_HALF_EVEN), 10**digits
    ties = [
        Fraction(2 * n + 1, 2) * Fraction(10) ** exponent
        for n in (top // 10, top // 10 + 1, top - 1)
        for exponent in (-40, 0, 7)
    ]
    for one in (Exact(1), Exact(ONE)):
        for x in [*around(ties, 200), Fraction(0), Fraction(1000), Fraction(2, 3)]:
            expected = Fraction(context.divide(Decimal(x.numerator), Decimal(x.denominator)))
            assert rounded(content(one * x), Decimals(digits)) == (flint(expected), 0)


def test_binary_digits_agree_with_mpmath():
    for bits in (2, 3, 4, 5):
        for x in (Fraction(p, q) for p in range(-40, 41) for q in (1, 3, 7, 16)):
            pair = mpmath.libmp.from_rational(x.numerator, x.denominator, bits, "n")
            expected = fmpq(*map(int, mpmath.libmp.to_rational(pair)))
            assert Binary(bits).nearest(flint(x)) == expected


def test_the_decimal_exponent_at_powers_of_ten():
    for k in [*range(-70, 70), -4004, 4004]:
        power, nudge = fmpq(10) ** k, fmpq(1, 10**30)
        found = [decimal_exponent(power * c) for c in (1 - nudge, 1, 1 + nudge, -1, nudge - 1)]
        assert found == [k - 1, k, k, k, k - 1]


@pytest.mark.parametrize("digits", [1, 15, 400])
def test_evalf_has_the_digits_asked_for_after_cancellation(digits):
    with mpmath.workdps(digits + 30):
        small = (mpmath.sqrt(2) - 1) ** 300
        for text, expected in [
            ("(sqrt(2) - 1)^300", small),
            ("pi/(sqrt(2) - 1)^300", mpmath.pi / small),
        ]:
            assert abs(Exact(text).evalf(digits) / expected - 1) < mpmath.mpf(10) ** -digits / 2


def test_evalf_of_a_zero_in_disguise_is_exactly_zero():
    assert Exact(f"{ONE} - 1").evalf(20) == 0
    assert Exact(f"1/2 + j ({ONE} - 1)").evalf(20) == 0.5


def test_a_large_value_gets_the_precision_that_it_needs():
    tie = 1 + TWO**-53
    assert float(Exact("(sqrt(2) - 1)^30000") + tie) == 1 + 2.0**-52


@pytest.mark.parametrize("one", ["1", ONE, "log(4)/log(2)/2"])
def test_whole_parts_agree_with_fractions(one):
    one = Exact(one)
    points = [Fraction(n, 2) for n in (1, 2, 3, 4, 5, 2 * 10**40, 2 * 10**40 + 1)]
    for x in [*around(points, 300), Fraction(7, 3), Fraction(-8, 3), Fraction(0)]:
        for whole in (math.floor, math.ceil, int, round):
            assert whole(one * x) == whole(x)


def test_whole_parts_after_cancellation():
    small = Exact("(sqrt(2) - 1)^100")
    large = math.isqrt(2 * pell(100)[1] ** 2) + pell(100)[0]
    assert (math.floor(small), math.floor(-small), math.floor(1 / small)) == (0, -1, large)


def pell(n):
    """Return p and q with (1 + sqrt(2))^n = p + q sqrt(2)."""
    p, q = 1, 0
    for _ in range(n):
        p, q = p + 2 * q, p + q
    return p, q


def test_a_rational_number_in_disguise_hashes_as_itself():
    x, y = Exact("2^(1/3)"), hx.roots("u^3 - 2")[0]
    for r in (Fraction(1, 3), Fraction(-7, 5), Fraction(3**200 + 1, 7**150), Fraction(1, 7**150)):
        for one in (Exact(ONE), x / y, Exact("log(4)/log(2)/2")):
            assert hash(one * r) == hash(r)
    n = 7**150
    assert hash(1 / (x - y + n)) == hash(Fraction(1, n))
    for k in (2500, 4000):  # the first enclosure is wide, or is not finite
        assert hash(Exact(f"1/(3 + exp({k}) ({ONE} - 1))")) == hash(Fraction(1, 3))
    assert hash(Exact("exp(600 log(2/3))")) == hash(Fraction(2, 3) ** 600)


def test_a_number_next_to_a_rational_one_hashes_as_its_double():
    for text in ("1/3 + exp(-30000)", "1/3 + (sqrt(2) - 1)^100"):
        assert hash(Exact(text)) == hash(1 / 3)
    assert hash(Exact("1/3 + j")) == hash(complex(1 / 3, 1))


def test_the_helpers_on_balls():
    assert bounds(arb(3)) == (3, 3)
    low, high = bounds(arb(-0.75, 4))
    assert -5 < low <= fmpq(-19, 4) and fmpq(13, 4) <= high < 4
    assert [has_zero(x) for x in (arb(1, 2), arb(2, 1), arb("nan"), arb("inf"))] == [1, 0, 1, 1]
    candidates = [acb(0), acb(2), acb(3)]
    found = [only_overlap(acb(arb(*x)), candidates) for x in ((2, 0.5), (2.5, 1), (1, 0.5))]
    assert found == [1, None, None]
