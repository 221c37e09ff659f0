"""Results are immutable, so threads may share them, lazy caches and all."""

import pickle
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import hermite_exact as hx
from hermite_exact.bezout.bases import _formulas
from tests.process import HUNG

REPEATED = [f"{k}+sqrt(2)+1j" for k in range(4)] * 3
MATRICES = {
    "repeated nodes": lambda: hx.hermite(list(range(1, 14)), REPEATED, check=False),
    "a target": lambda: hx.hermite([1, 2, 3, 4, 5, 6], target="s^5 + 3s^4 + s + 7", check=False),
    "scaled": lambda: hx.hermite("s^3 + pi s^2 + 1j s + 2", [1, 1, "2^(1/3)"]).scaled(),
    "abbreviated": lambda: hx.hermite("s^2 + (a+b+1)^2 s + (a-b)^3", ["x", "x"], check=False),
    "discrete": lambda: hx.hermite([9, 1, 2, 3], ["exp(1j)", 0, "inf"], discrete=True, digits=20),
}


@pytest.fixture
def frequent_switches():
    before = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    yield
    sys.setswitchinterval(before)


def everything(H):
    numeric = H.subs([2] * len(H.params)) if H.params else H
    return H.tolist(), numeric.to_numpy().tolist(), numeric.inertia(), pickle.dumps(H), str(H)


@pytest.mark.usefixtures("frequent_switches")
@pytest.mark.parametrize("make", MATRICES.values(), ids=MATRICES)
def test_four_threads_read_what_one_does(make):
    expected = everything(make())
    with ThreadPoolExecutor(4) as pool:
        for _ in range(4):
            assert list(pool.map(everything, [make()] * 4, timeout=HUNG)) == [expected] * 4


def test_a_thread_that_overtakes_another(monkeypatch):
    """Hold the first thread inside the Taylor coefficients while a second reads everything."""
    H, right, overtaken = MATRICES["repeated nodes"](), _formulas.taylor, []

    def taylor(poly, x):
        for r, value in enumerate(right(poly, x)):
            if r == 1 and not overtaken:
                overtaken.append(threading.Thread(target=lambda: overtaken.append(H.tolist())))
                overtaken[0].start()
                overtaken[0].join()
            yield value

    expected = hx.hermite(list(range(1, 14)), REPEATED).tolist()
    monkeypatch.setattr(_formulas, "taylor", taylor)
    assert [H.tolist(), *overtaken[1:]] == [expected] * 2


def test_an_interrupted_read_leaves_nothing_behind(monkeypatch):
    H, right = MATRICES["repeated nodes"](), _formulas.taylor

    def taylor(poly, x):
        yield next(right(poly, x))
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(_formulas, "taylor", taylor)
        H.tolist()
    assert H == hx.hermite(list(range(1, 14)), REPEATED)
