"""Long work gives the same results in blocks and in another process, and can be stopped."""

import io
import os
import random
import signal
import sys
from itertools import count

import pytest
import sympy
from flint import acb, acb_mat, arb, ctx, fmpq, fmpq_mat, fmpq_mpoly_ctx, fmpq_poly, fmpz_mat

import hermite_exact as hx
from hermite_exact import _long as long
from hermite_exact.arithmetic import _polynomials as polys
from hermite_exact.arithmetic._balls import working

forks = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
HUGE = 1e30


def everything_is_long(monkeypatch, threshold=-1):
    for name, value in (("LONG", threshold), ("_FEW", 0), ("_FEW_TERMS", 0), ("_TERMS", 2)):
        monkeypatch.setattr(long, name, value)


def generic(letter, degree):
    return hx.Polynomial(" + ".join(f"{letter}{k}*s^{k}" for k in range(degree + 1)), var="s")


@pytest.mark.parametrize("threshold", [0.25, 10, 75])
@pytest.mark.parametrize("shape", [(7, 5, 9), (1, 8, 23), (23, 8, 1), (3, 0, 2)])
def test_a_product_in_blocks(monkeypatch, shape, threshold):
    everything_is_long(monkeypatch, threshold)
    draw, (m, k, n) = random.Random(0).randint, shape
    A, B = (fmpz_mat(p, q, [draw(-99, 99) for _ in range(p * q)]) for p, q in ((m, k), (k, n)))
    assert long.product(A, B) == A * B
    assert long.product(fmpq_mat(A) / 6, fmpq_mat(B) / 35) == fmpq_mat(A * B) / 210
    with working(100):
        assert long.product(acb_mat(A) / 3, acb_mat(B) * 3).contains(acb_mat(A * B))


@forks
def test_a_product_of_long_numbers_is_made_aside(monkeypatch):
    everything_is_long(monkeypatch)
    A = fmpq_mat([[3**20000, fmpq(1, 7)], [-1, 5**20000]])
    assert long.product(A, A) == A * A


@forks
def test_values_come_back_as_they_were(monkeypatch):
    everything_is_long(monkeypatch)
    x, y = fmpq_mpoly_ctx.get(("g", 2), "lex").gens()
    values = [(x - y / 3 + 1) ** 4, x * 0, fmpq_poly([1, fmpq(2, 3)]), fmpq_poly([])]
    values += [fmpq_mat([[fmpq(1, 3), -(7**9000)]]), fmpz_mat(0, 3), fmpz_mat(3, 0)]
    pid, found = long.aside(lambda: (os.getpid(), values), 0)
    assert pid != os.getpid()
    assert found == values
    assert found[0].context() is x.context()


@forks
def test_balls_come_back_no_smaller():
    with working(500):
        ball = acb(arb(2).sqrt())
    found, endless = long.aside(lambda: (ball, arb(0, "inf")), HUGE)
    assert found.contains(ball)
    assert found.real.mid() == ball.real.mid()
    assert found.rel_accuracy_bits() > 490
    assert found.imag.is_zero()
    assert not endless.is_finite()


@forks
@pytest.mark.parametrize(
    "question",
    [
        lambda M: (M.det(), M.inv(), M.adjugate(), M.charpoly(), M.minors(), M.ldl(), M.inertia()),
        lambda M: (M.rank(), M[:2, :].nullspace(), M.cond()),
        lambda M: hx.Polynomial("s^3 + k s + 1/2").resultant("s^2 - m/3"),
        lambda M: hx.Polynomial("s^3 + s + 1/2").discriminant(),
        lambda M: hx.Polynomial("(s + k)(s + 1)").gcd("(s + k)(s + 2)"),
        lambda M: hx.roots("(s^5 - s - 17)(s^2 - 3)^2"),
        lambda M: hx.roots("s^3 + sqrt(2) s + 19"),
        lambda M: hx.Exact("sqrt(2) + 3^(1/3)").minpoly(),
        lambda M: hx.stability_conditions("s^3 + k s^2 + m s + 1"),
        lambda M: hx.Plant(M, [[1], [0], [2]], [[1, 1, 0]]).closed_loop(),
    ],
)
def test_answers_do_not_depend_on_the_process(monkeypatch, question):
    M = hx.Matrix([[2, "1/3", 0], ["1/3", -1, 5], [0, 5, 7]])
    with monkeypatch.context() as patch:
        everything_is_long(patch, 0.5)
        found = str(question(M))
    assert found == str(question(M))


def test_a_rank_that_drops_modulo_the_prime():
    assert (
        long.rank(fmpq_mat([[(i == j) * (2**61 - 1) for i in range(60)] for j in range(60)])) == 60
    )
    assert long.rank(fmpq_mat([[i + j for i in range(60)] for j in range(60)])) == 2


@forks
def test_an_error_comes_back(monkeypatch):
    everything_is_long(monkeypatch)
    with pytest.raises(hx.InputError, match="singular"):
        hx.Matrix([[1, 2], [2, 4]]).inv()


@forks
def test_a_killed_process_is_reported():
    with pytest.raises(hx.LimitError, match="killed"):
        long.aside(lambda: os.kill(os.getpid(), signal.SIGKILL), HUGE)


@forks
def test_ctrl_c_ends_the_process(monkeypatch):
    children, fork = [], os.fork
    monkeypatch.setattr(os, "fork", lambda: children.append(fork()) or children[-1])

    def endless():
        os.kill(os.getppid(), signal.SIGINT)
        signal.pause()

    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            long.aside(endless, HUGE)
    finally:
        signal.signal(signal.SIGINT, handler)
    with pytest.raises(ChildProcessError):
        os.waitpid(children[0], os.WNOHANG)
    assert signal.SIGINT not in signal.pthread_sigmask(signal.SIG_BLOCK, ())


def test_without_a_process_the_work_is_done_in_place(monkeypatch):
    def refused():
        raise BlockingIOError

    with monkeypatch.context() as patch:
        patch.setattr(ctx, "threads", 2)
        assert long.aside(os.getpid, HUGE) == os.getpid()
    monkeypatch.setattr(os, "fork", refused, raising=False)
    assert long.aside(os.getpid, HUGE) == os.getpid()


@pytest.mark.parametrize(
    ("module", "terminal", "step", "shown"),
    [
        ("io", True, 1, True),
        ("ipykernel.iostream", False, 1, True),
        ("io", False, 1, False),
        ("io", True, 0, False),
    ],
)
def test_where_progress_shows(monkeypatch, clock, module, terminal, step, shown):
    stream = type("Stream", (io.StringIO,), {"__module__": module, "isatty": lambda _: terminal})()
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(clock, "time", count(0, step).__next__)
    assert list(long.watched(range(5), 5)) == [0, 1, 2, 3, 4]
    assert ("1/5" in stream.getvalue()) == shown


@pytest.mark.parametrize(("m", "n"), [(4, 4), (4, 5), (5, 4), (5, 5), (4, 7), (8, 4), (7, 5)])
def test_a_generic_resultant_is_sylvesters_determinant(m, n):
    draw = random.Random(m * n).randint
    a, b = generic("a", m), generic("b", n)
    at = {name: draw(1, 999) for name in a.params + b.params}
    rows = [
        [0] * i + [at[f"{c}{k}"] for k in range(degree, -1, -1)] + [0] * (shifts - 1 - i)
        for c, degree, shifts in (("a", m, n), ("b", n, m))
        for i in range(shifts)
    ]
    assert a.resultant(b).subs(at) == sympy.Matrix(rows).det()


@pytest.mark.parametrize(
    "question",
    [
        lambda: generic("a", 7).discriminant(),
        lambda: hx.hermite(generic("a", 7)).det(),
        lambda: generic("a", 4).resultant("sqrt(2) b s^5 + 1j c s^3 - d s/2 + pi"),
        lambda: (generic("a", 4) * "s").resultant(generic("b", 4) * "s"),
    ],
)
def test_the_expansion_agrees_with_flint(monkeypatch, question):
    found = question()
    monkeypatch.setattr(polys, "_MANY_SYMBOLS", 100)
    assert found == question()


def test_a_generic_determinant_of_degree_9_is_refused():
    with pytest.raises(hx.LimitError, match="minors of this resultant"):
        hx.bezoutian(generic("a", 9), generic("b", 9)).det()


def test_shared_symbols_are_not_refused(monkeypatch):
    monkeypatch.setattr(polys, "MAX_MATRIX_TERMS", 0)
    a = generic("a", 12)
    assert a.resultant(a * "s" + 1) == hx.Exact("a12^13")
