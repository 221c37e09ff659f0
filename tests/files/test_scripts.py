"""Scripts and workspaces: which plant they mean, and when that is in doubt."""

import io
import json
import warnings

import numpy as np
import pytest
import scipy.io

import hermite_exact as hx
from tests import oracle
from tests.files import scripts
from tests.octave import needs_octave, octave

A, B, C = [[0, 1], [-2, -3]], [[0], [1]], [[1, 0]]
USUAL = hx.Plant(A, B, C)
BC = "B = [0; 1]; C = [1 0];\n"
ABC = "A = [0 1; -2 -3]; " + BC


def document(**fields):
    return json.dumps({"A": A, "B": B, "C": C} | fields)


def workspace(**variables):
    buffer = io.BytesIO()
    scipy.io.savemat(buffer, variables)
    return buffer.getvalue()


def saved_ss(tsam, a=A):
    def instance(name, **fields):
        record = np.empty((1, 1), dtype=[(key, "O") for key in fields])
        record[0, 0] = tuple(fields.values())
        return scipy.io.matlab.MatlabObject(record, name)

    a, b, c = map(np.array, (a, B, C))
    return instance("ss", a=a, b=b, c=c, d=0, e=np.zeros((0, 0)), lti=instance("lti", tsam=tsam))


@pytest.fixture
def load(tmp_path):
    def from_content(content, model=None):
        path = tmp_path / "plant"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return hx.Plant.load(path, model=model)

    return from_content


@needs_octave
def test_random_scripts_give_the_plant_that_octave_gives(tmp_path):
    counts = scripts.outcomes(range(250), tmp_path)
    assert counts["equal"] > 2 * counts["refused"] > 0


@pytest.mark.parametrize(
    "content",
    [
        ABC + "figure\nhold on, grid on\nfprintf('%d\\n', 2); K = lqr(A, B, eye(2), 1);",
        ABC + "ts = 4; e = 2; [V, D] = eig(A); [K, S, E] = lqr(A, B, 1, 1);",
        ABC + "x = 0; for k = 1:15000, x(k) = foo(k); if x(k) > 1, break, end, end",
        ABC + "x = B; while true, x = A*x/7; y = zeros(30); end",
        "C = 0.5; A = [0 1; -1/C -3];" + BC,
        ABC + "if (2 < 1)\n A = 1;\nend\nfunction A = other()\nA = 1;\nend",
        ABC + "G = ss(A, B, C, 0, 'StateName', {'x', 'v'}); G.InputName = 'u'; step(G)",
        "load data\nsetup\n" + ABC,
        "E = 2e3; A = [0 1; -E/1000 -3];" + BC,
        "k = 1; A = [0 1; −2k -k(k+2)];" + BC,
        "k = 1; A = [0 1; -k(k+1) -3];" + BC,
        "k = 0.5; A = 2k*[0 1; -2 -3];" + BC,
        "A =\n Column 1:\n 0\n -2\n Column 2:\n 1\n -3\n" + BC,
        "s = tf('s'); G = 1/((s + 1)*(s + 2));",
        "G = zpk([], [-1 -2], 1)",
        "G = dss([0 2; -2 -3], [0; 1], [1 0], 0, [2 0; 0 1])",
        "a = 5; b = 6; c = 7; G = ss([0 1; -2 -3], [0; 1], [1 0], 0);",
        document(A=[[0, 2], [-2, -3]], E=[[2, 0], [0, 1]]),
        workspace(A=A, B=B, C=C, d=3, sys=saved_ss(0)),
    ],
)
def test_the_usual_plant(load, content):
    assert load(content) == USUAL


@pytest.mark.parametrize(
    ("content", "dt"),
    [
        (ABC + "G = ss(A, B, C, 0, 0.1);", "0.1"),
        (ABC + "G = ss(A, B, C, 0); G.Ts = 0.1;", "0.1"),
        (ABC + "G = ss(A, B, C, 0); set(G, 'Ts', 0.1);", "0.1"),
        (ABC + "step(ss(A, B, C, 0, -1))", True),
        ("G = tf(1, [1 3 2], 0.5)", "0.5"),
        (document(sampleTime=0.1), "0.1"),
        (document(time="discrete"), True),
        (workspace(sys=saved_ss(0.1)), "0.1"),
    ],
)
def test_a_model_tells_its_time_base(load, content, dt):
    assert load(content) == hx.Plant(A, B, C, dt=dt)


def test_feedthrough(load):
    for content in (ABC + "D = 2;", ABC + "D = 2; [V, D] = eig(A);", document(D=2)):
        assert load(content) == hx.Plant(A, B, C, 2)


@pytest.mark.parametrize(
    ("content", "message", "model"),
    [
        (ABC + "Ts = 0.1;", "continuous time, though the file sets Ts", "A"),
        (ABC + "E = [1 1; 0 1];", "E was not read", "A"),
        ("D = 3; A = [0 1; -2 -D];" + BC, "D was not read as the feedthrough", "A"),
        (ABC + "G = ss(A, B, C, 0); H = c2d(G, 1);", "sampled copy that line 2", "G"),
        (ABC + "G = ss(A, B, C, 0); W = ss(-1, 1, 1, 0);", "also holds W", "G"),
        (workspace(A=A, B=B, C=C, H=saved_ss(1, np.eye(2))), "also holds H", "A"),
    ],
)
def test_doubt_is_a_warning_that_a_name_ends(load, content, message, model):
    with pytest.warns(hx.AmbiguityWarning, match=message):
        assert load(content) == USUAL
    assert load(content, model) == USUAL


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (ABC + "if (rand > 0.5)\n A = 1;\nend", "A: line 2: .*if .rand"),
        (ABC + "if 0.1 + 0.2 == 0.3, A = -A; end", "rounding"),
        (ABC + "if foo(1), return, end\nB = -B;", "B: line 2"),
        (ABC + "x = 1; eval('A = 1')", "line 2: .*may change any variable"),
        ("k = 1;" + ABC + "x = [--k]; A = k*A;", "line 2: .*may change any variable"),
        (ABC + "other_script", "line 2: .*may change any variable"),
        (ABC + "f\nfunction f\nassignin('base', 'A', 1)\nend", "may change any variable"),
        ("global A\n" + ABC + "f(1)", "the global A"),
        (ABC + "D =\n[1]", "D: line 2"),
        (ABC + "D = foo(1);", "D: line 2"),
        (ABC + "G = ss(A, B, C, 0); G.InputDelay = 1;", "line 2: the property inputdelay"),
        (ABC + "if true\n", "line 2: if has no end"),
        (document(dt=0.1, discrete=False), "discrete says continuous time"),
        ("c = 3; A = -1; B = 1;", "c is a constant"),
        ("G = tf(1, [1 1]); K = tf(1, [1 0]);", r"several plants \(G, K\)"),
        ("A = -eye(2000);" + BC, "line 1: .*the limit is"),
    ],
)
def test_a_refusal_names_the_line(load, content, message):
    with pytest.raises(hx.InputError, match=message):
        load(content)


def test_a_large_array_is_refused_by_its_shape(load):
    buffer = io.BytesIO()
    np.savez_compressed(buffer, A=np.zeros((1900, 1900), "int8"), B=1, C=1)
    with pytest.raises(hx.LimitError):
        load(buffer.getvalue())


@needs_octave
def test_structs_in_octaves_text_stay_apart(tmp_path):
    octave(ABC + "P.B = B; P.C = C; P.z = {1, {2}}; Q.A = A; save x P Q; P.A = A; save y", tmp_path)
    with pytest.raises(hx.InputError, match="no matrix B"):
        hx.Plant.load(tmp_path / "x")
    assert hx.Plant.load(tmp_path / "y", model="P") == USUAL


@needs_octave
def test_names_survive_in_a_mat_file(tmp_path):
    H = hx.hermite("s^2 + ω_0 s + x_")
    hx.export(H, tmp_path / "h.mat")
    assert octave("load h.mat; printf('%s ', params{:})", tmp_path).split() == list(H.params)
    assert [x[0] for x in scipy.io.loadmat(tmp_path / "h.mat")["params"][0]] == list(H.params)


def test_names_survive_in_latex():
    latex = hx.Plant([["ω_0"]], ["x_"], ["x"])._repr_latex_()
    assert r"\omega_{0}" in latex
    assert r"\text{x\_}" in latex


FIELD = oracle.SHARED / "cases" / "files"
OTHERS = {
    "struct-replaced.m": [[0, 1], [-2, 3]],
    "constant-named-E.m": [[0, 1], [-630, -1]],
    "constant-named-c.m": None,
    "two-structs.mat": None,
    "oversized.npz": None,
}


@pytest.mark.parametrize("path", sorted(FIELD.glob("*.[mn]*")), ids=lambda p: p.name)
def test_files_from_the_field(path):
    if OTHERS.get(path.name, A) is None:
        with pytest.raises(hx.InputError):
            hx.Plant.load(path)
        return
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", hx.AmbiguityWarning)
        plant = hx.Plant.load(path)
    assert len(caught) == (path.name == "sampled-copy.m")
    if path.name == "display-in-columns.m":
        assert plant.states == 10
    elif path.name == "sampled-ss-object.mat":
        assert plant.dt == hx.Exact("0.1")
    else:
        outputs = np.eye(2) if path.name == "workspace-with-ss.mat" else C
        assert plant == hx.Plant(OTHERS.get(path.name, A), B, outputs)
