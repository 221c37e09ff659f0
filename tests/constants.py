"""Random constants from the whole grammar, each with its value by mpmath from the definitions.

``python -m tests.constants COUNT`` puts that many through every property, and reports.
"""

import math
import pickle
import random
import signal
import sys
import time
from collections import Counter
from fractions import Fraction
from multiprocessing import Pool

import mpmath

import hermite_exact as hx

mp = mpmath.mp.clone()
mp.dps = 120
TINY = mp.mpf(10) ** -90  # the oracle's own noise; nothing drawn here is this small but 0


def _snapped(z):
    """Drop the oracle's noise, so that a negative real number stays on its branch cut."""
    return mp.mpc(*(0 if abs(part) < TINY else part for part in (mp.re(z), mp.im(z))))


def _leaf(draw):
    p, q = draw.choice([-7, -3, -2, -1, 1, 2, 3, 5]), draw.choice([1, 1, 1, 2, 3, 10])
    n, x = draw.choice([3, 4, 5, 6, 7, 8, 9, 11, 12, 16]), mp.mpf(p) / q
    return draw.choice(
        [
            (f"({p}/{q})", x),
            (f"({p}/{q})", x),
            (f"({p}+{q}j)", mp.mpc(p, q)),
            (f"sqrt({p})", mp.sqrt(p)),
            (f"({p})^(1/3)", mp.power(p, mp.mpf(1) / 3)),
            ("pi", +mp.pi),
            (f"exp({p}j/{q})", mp.expj(x)),
            (f"exp({p}/{q})", mp.exp(x)),
            (f"log({p})", mp.log(p)),
            (f"exp(2j*pi*({p})/{n})", mp.expjpi(mp.mpf(2 * p) / n)),
            (f"cos(pi*({p})/{n})", mp.cospi(mp.mpf(p) / n)),
            (f"sin(pi*({p})/{n})", mp.sinpi(mp.mpf(p) / n)),
        ]
    )


def constant(draw, depth=2):
    """Return (text, value)."""
    if depth == 0 or draw.random() < 0.15:
        text, x = _leaf(draw)
        return text, _snapped(x)
    (a, x), kind = constant(draw, depth - 1), draw.choice("++--**//^^ff")
    if kind == "f":
        name = draw.choice(["sqrt", "sqrt", "exp", "log", "sin", "cos"])
        if x == 0 or abs(x) > 30:
            return a, x
        return f"{name}({a})", _snapped(getattr(mp, name)(x))
    if kind == "^":
        p, q = draw.choice([(2, 1), (3, 1), (-1, 1), (1, 2), (1, 3), (-1, 2), (2, 3), (1, 4)])
        return (a, x) if x == 0 else (f"({a})^({p}/{q})", _snapped(x ** (mp.mpf(p) / q)))
    b, y = constant(draw, depth - 1)
    if kind == "/" and y == 0:
        return a, x
    value = x + y if kind == "+" else x - y if kind == "-" else x * y if kind == "*" else x / y
    return f"(({a}){kind}({b}))", _snapped(value)


def assert_is(got, expected):
    """The digits are right in each part, and a part that is zero is exactly 0."""
    value, expected = mp.mpc(got.evalf(40)), _snapped(expected)
    for mine, theirs in ((value.real, expected.real), (value.imag, expected.imag)):
        assert abs(mine - theirs) <= abs(theirs) * mp.mpf(10) ** -38, (value, expected)


def _closed_under_arithmetic(x, value):
    assert_is(x, value)
    assert complex(x) == complex(value)
    assert_is(x.conjugate(), mp.conj(value))
    assert_is(abs(x), abs(value))
    assert abs(x) ** 2 == x * x.conjugate()
    assert x.real + 1j * x.imag == x != x + Fraction(1, 10**60)
    assert math.floor(x.real) == int(mp.floor(value.real + TINY))


def _closed_under_storage(x, value):
    copy = pickle.loads(pickle.dumps(x))
    assert_is(copy, value)
    assert (copy, hash(copy)) == (x, hash(x))
    assert "..." in str(x) or hx.Exact(str(x)) == x


def _closed_under_sympy(x, value):
    expression = x.to_sympy()
    assert x == expression
    assert_is(hx.Exact(expression), value)


def _gives_right_answers(x, value):
    expected = [0, 0, 0]
    for side in (mp.sign(value.real), -1):
        expected[1 + int(side)] += 1
    assert hx.root_counts(hx.from_roots([x, -1])) == tuple(expected)
    H = hx.hermite([1, 3, 2], [x, 1])  # H^P is diag(6, 3)
    assert_is(H[0, 0], 6 + 3 * abs(value) ** 2)
    assert_is(H[0, 1], 6 + 3 * mp.conj(value) if abs(value - 1) > TINY else 3)


PROPERTIES = (
    _closed_under_arithmetic,
    _closed_under_storage,
    _closed_under_sympy,
    _gives_right_answers,
)


def case(seed):
    draw = random.Random(seed)
    return constant(draw, draw.choice([1, 2, 2, 2, 3]))


def check(seed):
    text, value = case(seed)
    x = hx.Exact(text)
    for holds in PROPERTIES:
        holds(x, value)


class _Slow(BaseException):
    pass


def _stop(*_):
    raise _Slow


def _outcome(seed):
    signal.signal(signal.SIGALRM, _stop)
    signal.alarm(10)
    try:
        check(seed)
    except _Slow:
        return "over 10 s", seed, ""
    except (hx.UndecidedError, hx.LimitError) as error:
        return "refused", seed, str(error)
    except AssertionError as error:
        return "wrong", seed, str(error)
    except Exception as error:
        return "crashed", seed, repr(error)
    finally:
        signal.alarm(0)
    return "right", seed, ""


if __name__ == "__main__":
    start, counts = time.time(), Counter()
    with Pool(2) as pool:
        for outcome, seed, why in pool.imap_unordered(_outcome, range(int(sys.argv[1])), 10):
            counts[outcome] += 1
            if outcome != "right":
                print(outcome, seed, case(seed)[0], why[:100], flush=True)
    print(dict(counts), f"in {time.time() - start:.0f} s")
