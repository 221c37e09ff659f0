import pickle
import re
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import jsonschema
import mpmath
import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import hermite_exact as hx
from hermite_exact.feedback import _impossible
from hermite_exact.feedback.search import _starts
from hermite_exact.feedback.search._float_plant import FloatPlant
from hermite_exact.feedback.search._node_matrix import NodeMatrix, stable_nodes
from tests import oracle
from tests.feedback.test_hermitesof import NN1, WIDE, load

FIXED_POLE = hx.Plant([[1, 1], [0, 2]], [[1], [0]], [[1, 0], [0, 1]])
# q = s^2 + (a + b) s - 2 (a + b) - 1: no gain exists, and none of the proofs applies
HOPELESS = hx.Plant([[0, 1], [1, 0]], [0, 1], [[2, -1], [2, -1]])


def abscissa(plant, gain):
    """From 60-digit eigenvalues: a route that shares nothing with the certificate."""
    closed = plant.A.to_sympy() + plant.B.to_sympy() * gain * plant.C.to_sympy()
    with mpmath.workdps(60):
        return max(pole.real for pole in mpmath.eig(oracle.numeric(closed))[0])


@oracle.needs_compleib
@pytest.mark.parametrize(
    "name", ["AC4", "AC7", "AC17", "REA3", "UWV", "NN5", "NN1", "HE1", "PAS", "NN6"]
)
def test_the_papers_plants(name):
    plant = load(name)
    design = hx.stabilize(plant)
    assert design.status == "stabilized"
    assert hx.verify(design.certificate, plant=plant)
    assert design.decay == pytest.approx(-float(abscissa(plant, design.gain)), rel=1e-14, abs=0)


@oracle.needs_compleib
@pytest.mark.parametrize("name", ["NN3", "REA4"])
def test_compleib_plants_without_a_gain(name):
    design = hx.stabilize(load(name))
    assert (design.status, design.gain) == ("impossible", None)
    assert hx.verify(design.certificate)


@settings(max_examples=25)
@given(
    st.integers(0, 10**6),
    st.integers(2, 6),
    st.integers(1, 3),
    st.integers(1, 3),
    st.sampled_from([0, 0.25]),
)
def test_a_planted_gain_is_found(seed, n, m, p, decay):
    draw = np.random.default_rng(seed)
    R, B, C, K = (draw.integers(-2, 3, size) for size in ((n, n), (n, m), (p, n), (m, p)))
    mask = (K != 0) | (draw.random((m, p)) < 0.5)
    stable = R - R.T - np.diag(draw.integers(1, 4, n))  # its symmetric part is at most -1
    plant = hx.Plant(stable - B @ K @ C, B, C)
    design = hx.stabilize(plant, decay, mask)
    assert design.status == "stabilized"
    assert abscissa(plant, design.gain) < -decay
    assert not np.array(design.gain)[~mask].any()
    assert all(sp.Rational(f"{float(k):.6g}") == k for k in design.gain)


def test_a_small_gain_with_a_real_margin():
    design = hx.stabilize(hx.Plant([[5]], [1], [1]))
    assert -11 <= design.gain[0] <= -9  # about the gain that mirrors the pole
    assert hx.stabilize(hx.Plant([[-5]], [1], [1])).gain == sp.zeros(1)


@pytest.mark.parametrize(
    ("plant", "options", "proof", "words"),
    [
        (FIXED_POLE, {}, "fixed-pole", "the pole 2,"),
        (
            hx.Plant([[0, 2, 0], [1, 0, 0], [1, 0, 0]], np.eye(3), [0, 0, 0]),
            {},
            "fixed-pole",
            "pole 0",
        ),
        (hx.Plant([["sqrt(2)", 0], [0, 1]], [0, 1], np.eye(2)), {}, "fixed-pole", "sqrt(2)"),
        (hx.Plant([[-1, 0], [0, 1]], [0, 1], np.eye(2)), {"decay": 1}, "fixed-pole", "Re s = -1"),
        (
            hx.Plant(np.diag([1, -1]), np.eye(2), np.eye(2)),
            {"mask": [[0, 1], [0, 1]]},
            "fixed-pole",
            "pole 1",
        ),
        (hx.Plant([[0, 1], [1, 0]], [0, 1], [2, -1]), {}, "single-gain", "empty"),
        (NN1, {"mask": [0, 1]}, "single-gain", "empty"),
        (NN1, {"mask": [0, 0]}, "fixed-pole", "pole 0"),
        (hx.Plant([[0, 1], [1, 0]], [0, 1], [[1, 0], [2, 0]]), {}, "coefficient", "s^1"),
    ],
)
def test_impossible_comes_with_a_proof(plant, options, proof, words):
    design = hx.stabilize(plant, **options)
    assert (design.status, design.certificate["proof"]) == ("impossible", proof)
    assert words in design.reason
    assert hx.verify(design.certificate)
    jsonschema.validate(design.certificate, hx.schema())
    other = hx.stabilize(
        hx.Plant(np.eye(plant.states), np.eye(plant.states), np.eye(plant.states))
    ).certificate
    assert not hx.verify(design.certificate | {"plant": other["plant"], "mask": other["mask"]})


def test_not_found_proves_nothing_and_stops_at_the_limit(monkeypatch, clock):
    monkeypatch.setattr(_impossible, "MOST_PARAMETERS", 1)  # as if the region were out of reach
    start = clock.time()
    design = hx.stabilize(HOPELESS, time_limit=3)
    assert (design.status, design.certificate) == ("not found", None)
    assert 2.5 < clock.time() - start <= 3
    assert 0 <= abscissa(HOPELESS, design.gain) < 1
    assert design.decay == pytest.approx(-float(abscissa(HOPELESS, design.gain)), rel=1e-14, abs=0)


def test_no_module_reads_the_real_clock(clock):
    root = Path(hx.__file__).parent
    pattern = re.compile(r"^\s*(import|from) time\b", re.MULTILINE)
    files = [path for path in root.rglob("*.py") if pattern.search(path.read_text("utf-8"))]
    names = [".".join(path.relative_to(root.parent).with_suffix("").parts) for path in files]
    assert names and all(sys.modules[name].time is clock for name in names)


@pytest.mark.parametrize(
    ("A", "dt", "figure"),
    [
        ([[0, 1, 0], [0, 0, 1], [-1, -3, -3]], None, 1),  # (s + 1)^3
        ([["-1e-30", 1], [-1, "-1e-30"]], None, 1e-30),
        ([["-1e-9", 0], [0, "-1e9"]], None, 1e-9),
        ([["-pi", 1], [0, "-pi"]], None, np.pi),
        ([[0, 1], ["-pi", "-sqrt(2)"]], None, np.sqrt(2) / 2),
        ([[1, 1], [-1, -1]], True, 0),
        ([[0, "1e-20"], ["-1e-20", 0]], True, 1e-20),
    ],
)
def test_the_reported_figure_has_all_its_digits(A, dt, figure):
    design = hx.stabilize(hx.Plant(A, [1] * len(A), [1] * len(A), dt=dt))
    assert (design.decay, design.radius) == ((None, figure) if dt else (figure, None))


def test_the_region_finds_what_the_search_misses(monkeypatch):
    monkeypatch.setattr(_starts, "attempt", lambda *arguments: None)
    design = hx.stabilize(hx.Plant(hx.examples.NN1_A, hx.examples.NN1_B, hx.examples.NN1_C))
    assert (design.status, design.method) == ("stabilized", "region")
    assert hx.verify(design.certificate)


def test_a_gain_from_the_exact_set_is_moved_off_its_edge(monkeypatch):
    """The set is k < -0.9999, whose sample is -1."""
    monkeypatch.setattr(_starts, "attempt", lambda *arguments: None)
    design = hx.stabilize(hx.Plant("0.9999", 1, 1))
    assert design.method == "intervals" and -3 < design.gain[0] < -2


def test_a_gain_that_only_floats_believe_is_never_reported(monkeypatch):
    monkeypatch.setattr(_impossible, "MOST_PARAMETERS", 1)
    monkeypatch.setattr(FloatPlant, "abscissa", lambda self, x: -1.0)
    monkeypatch.setattr(_starts, "polished", lambda model, x, deadline: x)
    assert hx.stabilize(HOPELESS, time_limit=0.5).status == "not found"


def test_the_same_seed_gives_the_same_gain():
    with ProcessPoolExecutor(2) as pool:
        assert hx.stabilize(WIDE, 1, seed=5, executor=pool) == hx.stabilize(WIDE, 1, seed=5)


@pytest.mark.parametrize(
    ("field", "value", "message"),
    [
        ("gain", [["1", "1"]], "does not stabilize"),
        ("gain", [["8", "73"]], "polynomial is not"),
        ("gain_decimal", [["1", "1"]], "gain_decimal"),
        ("decay", "100", "does not stabilize"),
        ("mask", [[True, False]], "outside the mask"),
    ],
)
def test_a_changed_certificate_fails(field, value, message):
    design = pickle.loads(pickle.dumps(hx.certify(NN1, [8, 72])))
    jsonschema.validate(design.certificate, hx.schema())
    assert message in hx.verify(design.certificate | {field: value}).problems[0]
    assert "another plant" in hx.verify(design.certificate, plant=WIDE).problems[0]


def test_a_gain_on_the_boundary_is_refuted():
    # k1 (k2 - 5 k1 - 13) = k2 at (2, 46)
    assert hx.certify(NN1, [2, 46]).status == "refuted"
    assert hx.certify(NN1, [2, "46 + 1e-40"]).status == "stabilized"


@pytest.mark.parametrize("n", [3, 4])
def test_the_matrix_from_determinants_is_the_exact_one(n):
    A, B, C = WIDE.A.to_numpy()[:n, :n], WIDE.B.to_numpy()[:n], WIDE.C.to_numpy()[:2, :n]
    D = np.zeros((2, 3))
    model = FloatPlant(A, B, C, D, np.ones((3, 2), dtype=bool), np.ones((3, 2)), D)
    target, x = np.array([-1 + 2j, -1 - 2j, -3, -0.5][:n]), np.array([1, -2, 0.5, 0, 3, 1])
    matrix, nodes = NodeMatrix(model, np.full(6, 0.25), target), stable_nodes(target)
    own = hx.hermite(hx.from_roots(target), nodes)
    S = own.scaled().scaling
    np.testing.assert_allclose(own.scaled().to_numpy(), np.eye(n), atol=1e-12)
    exact = hx.lambdify(S @ hx.hermite(hx.Plant(A, B, C).closed_loop(), nodes) @ S)
    H, gradient = matrix.at(x)
    W, K = np.add.outer(np.arange(n), np.arange(n)) - 2.0, model.matrix(x)
    np.testing.assert_allclose(H, exact(K), rtol=1e-9)
    np.testing.assert_allclose(
        model.matrix(gradient(W)).ravel("F"), np.tensordot(exact.gradient(K), W), rtol=1e-9
    )


@pytest.mark.parametrize(
    "options",
    [{"decay": -1}, {"mask": [2, 0]}, {"mask": [1]}, {"time_limit": np.nan}, {"seed": -1}],
)
def test_bad_settings(options):
    with pytest.raises(hx.InputError, match=next(iter(options))):
        hx.stabilize(NN1, **options)


def test_irrational_entries_do_not_stall_the_exact_steps():
    A = "[0 1 0 0; -pi^2 sqrt(2) cos(0.3) 0; 0 0 0 1; sin(0.3) 0 -sqrt(3) 1]"
    design = hx.stabilize(hx.Plant(A, [0, 1, 0, 1], [1, 0, 1, 0]), time_limit=5)
    assert (design.status, design.certificate["proof"]) == ("impossible", "single-gain")


def test_a_cheap_proof_is_not_skipped_for_its_many_gains():
    """81 gains, but B and C have rank 1, so q(s, k) has 82 terms."""
    plant = hx.Plant([[0, 1], [1, 0]], [[0] * 9, [1] * 9], [[1, 0]] * 9)
    for limit in (4, 0):
        design = hx.stabilize(plant, time_limit=limit)
        assert (design.status, bool(hx.verify(design.certificate))) == ("impossible", True)
