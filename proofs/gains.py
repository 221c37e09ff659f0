"""Every gain that the paper prints: is it stabilizing, and is its lambda the printed one?

Stability is decided exactly, for the gain as it is printed. lambda is the least eigenvalue of H(K),
found at 80 digits from entries that are right to 80 digits. If it is not the printed one, but that
lies between the values at the corners and the centre of the box of gains that round to the printed
K, the *rounding of K* explains it. Otherwise it *differs*.
"""

from itertools import product
from pathlib import Path
from typing import Any

import mpmath

import hermite_exact as hx

from .audit import Json, Row, last_unit, load, shown, verdict


def _by_the_rule(plant: hx.Plant) -> list[hx.Exact]:
    """Apply the paper's rule to poles of 30 digits; hermitesof's own default keeps only five."""
    poles = [hx.Exact(pole.evalf(30)) for pole in hx.roots(plant.open_loop())]
    return [pole if pole.real < 0 else pole - pole.real - 0.5 for pole in poles]


def matrix_of(plant: hx.Plant, run: Json) -> hx.BezoutMatrix:
    """Return the H(k) of one run. Where no roots are printed, the paper's rule gives them."""
    if run["basis"] == "power":
        return hx.hermitesof(plant, basis="power")[0]
    return hx.hermitesof(plant, roots=run.get("roots") or _by_the_rule(plant))[0]


def least_eigenvalue(H: hx.BezoutMatrix, k: list[Any]) -> hx.Exact:
    """Return lambda at one gain."""
    with mpmath.workdps(80):
        return hx.Exact(min(mpmath.eigh(H.subs(k).evalf(80), eigvals_only=True)))


def _other_signs(H: hx.BezoutMatrix, k: list[str], printed: str) -> str:
    """Look for a misprinted sign: a choice of signs that gives the printed lambda."""
    for signs in product(("", "-"), repeat=len(k)):
        other = [sign + x.removeprefix("-") for sign, x in zip(signs, k, strict=True)]
        if verdict(printed, least_eigenvalue(H, other)) != "erratum":
            return f"; [{' '.join(other)}] gives the printed lambda"
    return ""


def audit(run: Json, folder: Path | None) -> list[Row]:
    """Return the rows for one gain."""
    place = f"{run['place']}, {run['plant']}, {run['basis']}, mu = {run['mu']}"
    plant = load(run["plant"], folder, "closed loop")
    if plant is None:
        return [Row(place, "", "", "skipped", "skipped")]
    H, recorded = matrix_of(plant, run), run.get("verdicts", {})
    k = [entry for column in zip(*run["K"], strict=True) for entry in column]
    counts = hx.root_counts(plant.closed_loop(run["K"]))
    stable = counts.stable == plant.states
    if stable != (H.subs(k).inertia().positive == plant.states):
        raise hx.CheckError(f"{place}: the root counts and the inertia disagree")
    value, printed = least_eigenvalue(H, k), run["lambda"]
    outcome = verdict(printed, value)
    exact = shown(value, printed)
    if outcome == "erratum":
        sides = [[hx.Exact(x) + side * last_unit(x) / 2 for side in (-1, 1)] for x in k]
        values = [value, *(least_eigenvalue(H, list(corner)) for corner in product(*sides))]
        slack = last_unit(printed) / 2
        within = min(values) - slack <= hx.Exact(printed) <= max(values) + slack
        outcome = "rounding of K" if within else "differs"
        exact += f" (box: {shown(min(values), printed)} to {shown(max(values), printed)})"
    return [
        Row(
            f"{place}: K",
            "[" + "; ".join(" ".join(row) for row in run["K"]) + "]",
            "{} stable, {} boundary, {} unstable".format(*counts)
            + ("" if stable else _other_signs(H, k, printed)),
            "certified" if stable else "refuted",
            recorded.get("K", "certified"),
        ),
        Row(f"{place}: lambda", printed, exact, outcome, recorded.get("lambda", "matches")),
    ]
