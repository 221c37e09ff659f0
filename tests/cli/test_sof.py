import json
from fractions import Fraction

import jsonschema
import numpy as np
import pytest

import hermite_exact as hx
from tests.files.test_plant_files import SCRIPT


@pytest.fixture
def nn1(tmp_path):
    path = tmp_path / "nn1.m"
    path.write_text(SCRIPT)
    return path


def test_text(run, nn1):
    status, out, _ = run("sof", nn1, "--target-roots", "-1,-2,-3", "--report")
    assert status == 0
    assert "q(s, k) = s^3 + k1*s^2 + (-5*k1 + k2 - 13)*s + k2" in out
    assert "frequency-scaled" in out
    assert "target roots: -3.6056, -0.5, -0.5" in run("sof", nn1)[1]
    assert "parameters: g\n" in run("sof", nn1, "--structure", "[g 2*g]", "--basis", "power")[1]


def test_formats(run, nn1, tmp_path):
    H, _ = hx.hermitesof(hx.Plant.load(nn1), gain=[8, 72])
    assert hx.from_json(run("sof", nn1, "--target-gain", "8,72", "--format", "json")[1]) == H
    assert run("sof", nn1, "--format", "npz", "--output", tmp_path / "H.npz")[0] == 0
    assert np.load(tmp_path / "H.npz")["coefficients"].shape[1:] == (3, 3)
    assert run("sof", nn1, "--format", "matlab")[1].startswith("function H = hermite_pmi(K)")
    assert r"\text{Plant nn1" in run("sof", nn1, "--format", "latex")[1]


def test_bad_input(run, nn1):
    assert "needs --output" in run("sof", nn1, "--format", "mat")[2]
    assert run("sof", nn1.with_name("absent"))[0] == 2
    assert "conjugation" in run("sof", nn1, "--target-roots", "-1,-2,-3+j")[2]


def test_solve_and_check(run, nn1, tmp_path):
    proof = tmp_path / "proof.json"
    status, out, _ = run("sof", nn1, "--solve", "--decay", "0.5", "--certificate", proof)
    assert (status, out.splitlines()[1][:11]) == (0, "stabilized:")
    printed = [[Fraction(x) for x in out.splitlines()[3].strip("[]").split()]]
    assert [[Fraction(x) for x in row] for row in json.loads(proof.read_text())["gain"]] == printed
    assert run("check", proof, "--plant", nn1)[1].startswith("proved: K = [")
    assert "is an input" in run("sof", nn1, "--output", nn1)[2]
    assert "was not written" in run("sof", nn1, "--certify", "1,1", "--certificate", proof)[2]
    run("sof", nn1, "--solve", "--mask", "0,0", "--certificate", proof)
    assert run("check", proof)[1].startswith("proved: no gain with the mask [0 0] puts")
    assert run("sof", nn1, "--solve", "--mask", "0,1")[0] == 1
    assert run("sof", nn1, "--certify", "[8 72]")[0] == 0
    status, out, _ = run("sof", nn1, "--certify", "-1,1", "--format", "json")
    jsonschema.validate(json.loads(out), hx.schema())
    assert (status, json.loads(out)["status"]) == (1, "refuted")
    assert (
        run("sof", nn1, "--solve", "--basis", "power")[0] == run("sof", nn1, "--decay", 1)[0] == 2
    )


def test_ctrl_c_stops_cleanly(run, nn1, monkeypatch):
    def interrupted(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr("hermite_exact.feedback.search._starts.attempt", interrupted)
    assert run("sof", nn1, "--solve") == (130, "", "hermite-exact: interrupted\n")
