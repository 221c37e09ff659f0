"""Values of every kind that can be stored. Run as a script in a release, it writes the fixtures."""

import pickle
import sys
import tempfile
from pathlib import Path

import sympy as sp

import hermite_exact as hx

CONSTANTS = [
    *("exp(1j)", "exp(1 + 1j pi/3)", "exp(-0.1)", "cos(-1)", "sin(-2j)", "log(1 + 1j)", "log(-2)"),
    *("cos(pi/7)", "exp(2j pi/11)", "cos(pi/61)", "exp(2j pi/131)", "(-2)^(1/5)", "(1 + 1j)^(1/3)"),
    *("(2/(-2)^(1/3))^(1/4)", "sqrt(pi + 1j)/exp(2j)^(1/3)", "sqrt(2 + sqrt(3))/(k + pi)"),
]


def results():
    """Return one result of every class that pickles, by the name of the class."""
    plant = hx.Plant(hx.examples.NN1_A, hx.examples.NN1_B, hx.examples.NN1_C, name="NN1")
    H, _ = hx.hermitesof(plant, roots=[-1, -2, -3])
    report = hx.scaling_report(H, at=[8, 72])
    with tempfile.TemporaryDirectory() as folder:
        generated = hx.generate(folder, 1, polynomials="s^2 + k s + 2")._replace(folder=Path("set"))
        case = hx.load_case(Path(folder) / "case-000000.json")
    found = [
        *(hx.Exact(sp.Symbol("k", positive=True) + sp.sqrt(2)), H[:2, :], H, H.check, plant),
        *(plant.closed_loop(), report, report.power, generated, case, hx.lambdify(H)),
        *(hx.hermite("s + 1").compare([[1.5]]), hx.hermite("s + 1").inertia(), hx.root_counts("s")),
        *(
            hx.prove("k", 1),
            hx.certify(plant, [8, 72]),
            hx.verify(hx.certify(plant, [8, 72]).certificate),
        ),
        hx.stable_region("s^2 + (a - 1) s + b/a", within={"a": (0, None)}),
        hx.solve_pmi(hx.Matrix([["1 - k^2"]])),
        hx.roots("u^3 + pi u + 1")[0].to_sympy(),
        *(getattr(hx, name)("why") for name in hx.__all__ if name.endswith(("Error", "Warning"))),
    ]
    return {type(x).__name__: x for x in found}


def version_2():
    """Return values whose stored form needs version 2 of the format."""
    t = sp.Symbol("t", positive=True)
    plant = hx.Plant([[0.5, 1], [0, 1.25]], [0, 1], [1, 0], [[0.25]], dt=0.1)
    return {
        "functions": hx.hermite([1, "sqrt(k/m)", "exp(-k)", sp.Function("f")(t).diff(t)]),
        "chebyshev": hx.hermite("s^3 + 2s^2 + 3s + 1", basis="chebyshev").scaled(),
        "newton": hx.bezoutian("s^2 + k", "s - 1", ["x"], basis="newton"),
        "plant": plant,
        "loop": plant.closed_loop(),
        "fraction": hx.Polynomial("s + b/a", params="b a"),
        "design": hx.certify(plant, [[-0.2]]),
    }


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    (folder / "classes.pickle").write_bytes(pickle.dumps(results()))
    (folder / "constants.pickle").write_bytes(pickle.dumps([hx.Exact(x) for x in CONSTANTS]))
    (folder / "constants.json").write_text(hx.Matrix([CONSTANTS]).to_json())
    nodes = ["exp(2j pi/7)", "exp(1j)", "x"]
    H = hx.hermite("s^3 + 2s^2 + s + cos(pi/7)", nodes)
    (folder / "nodes.json").write_text(H.to_json())
    (folder / "version-2.pickle").write_bytes(pickle.dumps(newer := version_2()))
    for name in ("functions", "chebyshev", "newton"):
        (folder / f"{name}.json").write_text(newer[name].to_json())
    (folder / "certificate.json").write_text(newer["design"].to_json())
    hx.generate(folder / "set", 2, seed=1, degrees=(3, 3))
