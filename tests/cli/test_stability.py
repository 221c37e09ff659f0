import json

from tests.files.test_plant_files import SCRIPT


def test_counts(run):
    assert run("stability", "[1 2 1 2]")[1].splitlines() == [
        "not stable",
        "roots: 1 stable, 2 on the boundary, 0 unstable",
        "the boundary roots are simple",
        "read as: variable s; no parameters; stable in the half-plane Re s < 0",
    ]
    assert "multiplicity up to 2" in run("stability", "(z + 1)^2", "--discrete")[1]
    assert run("stability", "s + 2", "--decay", "1")[1].startswith("stable\n")
    assert json.loads(run("stability", "z - 2", "--radius", 3, "--format", "json")[1])["stable"]


def test_parameters(run):
    assert "  -5 < K < 31\n" in run("stability", "[1, 9, 12, 15+3*K]")[1]
    assert "(K - 1)^2 > 0" in run("stability", "s + (K-1)^2")[1]
    assert "for no values" in run("stability", "s^2 + k")[1]
    assert r"-\infty < k < 0" in run("stability", "s - k", "--format", "latex")[1]
    (piece,) = json.loads(run("stability", "s + 2 - k^2", "--format", "json")[1])["intervals"]
    assert piece["high"]["decimal"] == "1.4142135623730950"


def test_plants(run, tmp_path):
    (path := tmp_path / "nn1.m").write_text(SCRIPT)
    assert "1 stable, 1 on the boundary, 1 unstable" in run("stability", "--plant", path)[1]
    assert "  k2 > 0" in run("stability", "--plant", path, "--closed-loop")[1]
    assert run("stability", "s", "--plant", path)[0] == 2
