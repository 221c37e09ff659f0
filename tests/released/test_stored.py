"""What a release stored opens, whole. Each release wrote its folder: never regenerate one."""

import copy
import dataclasses
import pickle
import pickletools
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import hermite_exact as hx
from tests.released.stored import CONSTANTS, results, version_2

FOLDERS = sorted(Path(__file__).parent.glob("stored-*"))
every_release = pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)


def content(x):
    if isinstance(x, hx.Region):
        return x.conditions, x.samples
    if isinstance(x, hx.MatrixFunction):
        return x.params, x.exponents.tolist(), x.coefficients.tolist()
    if isinstance(x, hx.Solution):  # floating point, which differs between machines
        return x.status, np.round(x.k, 3).tolist(), round(x.lam, 3)
    if isinstance(x, Exception):
        return x.args
    if dataclasses.is_dataclass(x):
        return [getattr(x, f.name) for f in dataclasses.fields(x) if f.compare]
    return x


@every_release
def test_a_pickle_of_every_class(folder):
    stored, fresh = pickle.loads((folder / "classes.pickle").read_bytes()), results()
    assert len(stored) >= 25
    for name, x in stored.items():
        assert (type(x), content(x)) == (type(fresh[name]), content(fresh[name])), name
        assert name == "Solution" or repr(x) == repr(fresh[name])
    assert stored["Exact"].to_sympy() == fresh["Exact"].to_sympy()


@every_release
def test_constants_of_every_kind(folder):
    expected = [hx.Exact(x) for x in CONSTANTS]
    assert pickle.loads((folder / "constants.pickle").read_bytes()) == expected
    assert hx.from_json((folder / "constants.json").read_text()) == [expected]
    H = hx.from_json((folder / "nodes.json").read_text())
    assert H == hx.hermite("s^3 + 2s^2 + s + cos(pi/7)", ["exp(2j pi/7)", "exp(1j)", "x"])
    assert hx.verify(folder).problems == ()


@pytest.mark.parametrize(
    "folder", [f for f in FOLDERS if (f / "version-2.pickle").exists()], ids=lambda f: f.name
)
def test_version_2(folder, tmp_path):
    stored, fresh = pickle.loads((folder / "version-2.pickle").read_bytes()), version_2()
    assert {name: content(x) for name, x in stored.items()} == {
        name: content(x) for name, x in fresh.items()
    }
    assert stored["loop"].discrete is True
    assert stored["fraction"].params == ("b", "a")
    for name in ("functions", "chebyshev", "newton"):
        assert hx.from_json((folder / f"{name}.json").read_text()) == fresh[name]
    assert hx.verify(folder / "certificate.json").problems == ()
    grown = shutil.copytree(folder / "set", tmp_path / "set")
    hx.generate(grown, 3, seed=1, degrees=(3, 3))
    assert hx.verify(grown).problems == ()
    assert len(list(hx.load_cases(grown))) == 3


def test_every_class_that_pickles_is_among_them():
    classes = {name for name in hx.__all__ if isinstance(getattr(hx, name), type)}
    assert classes <= set(results())


def test_new_pickles_name_only_public_paths():
    fresh = results()
    words = [str(argument) for _, argument, _ in pickletools.genops(pickle.dumps(fresh))]
    assert {word for word in words if "hermite_exact." in word} == {"hermite_exact.pickles"}
    for name, x in pickle.loads(pickle.dumps(fresh)).items():
        assert content(x) == content(fresh[name]) == content(copy.deepcopy(x))


@every_release
def test_a_pickle_opens_before_the_package_is_imported(folder):
    script = "import pickle, sys; print(len(pickle.load(sys.stdin.buffer)))"
    data = (folder / "classes.pickle").read_bytes()
    assert int(subprocess.check_output([sys.executable, "-c", script], input=data)) >= 25
