"""Stable regions of plants, beside QEPCAD on their stability conditions."""

import shutil
import subprocess
from collections.abc import Callable
from contextlib import suppress
from functools import partial

import hermite_exact as hx

from .harness import COMPLEIB, Report, Timing, measure

Work = Callable[[], object]
_PLANTS = ("NN1", "AC4", "HE1", "NN5", "AC7", "PAS", "FS", "REA3")


def _plant(name: str) -> hx.Plant:
    return hx.Plant.load(COMPLEIB / f"{name}.json")


def _ours(name: str) -> Work:
    import tqdm  # noqa: F401  (imports are not timed)

    plant = _plant(name)

    def work() -> None:
        with suppress(hx.LimitError):
            hx.stable_region(plant).samples  # noqa: B018

    return work


def _qepcad(name: str) -> tuple[Timing, str]:
    """Ask whether the conditions hold on an open set. It stops at the first cell that does."""
    import sympy

    plant = _plant(name)
    gains = plant.closed_loop().params
    polys = (sympy.Poly(c).clear_denoms()[1].as_expr() for c in hx.stability_conditions(plant))
    formula = r" /\ ".join(f"{p} > 0".replace("**", "^").replace("*", " ") for p in polys)
    quantifiers = "".join(f"(E {k})" for k in gains)
    text = f"[]\n({','.join(gains)})\n0\n{quantifiers}[{formula}].\nmeasure-zero-error\nfinish\n"
    run = partial(subprocess.run, ["qepcad"], input=text, text=True, capture_output=True)
    try:
        words = run(timeout=20).stdout.split()
    except subprocess.TimeoutExpired:
        return Timing(20, 0, finished=False), "no answer"
    return measure(lambda: run), next((w for w in words if w in ("TRUE", "FALSE")), "aborted")


def run(report: Report) -> None:
    """Measure and report."""
    if not report.has_plants():
        return
    if shutil.which("qepcad") is None:
        report.line("skipped: install qepcad")
        return
    totals = [0.0, 0.0]
    for name in _PLANTS:
        mine, (theirs, answer) = measure(partial(_ours, name)), _qepcad(name)
        count = len(hx.stable_region(_plant(name)).samples)
        agrees = None if answer != ("FALSE" if count else "TRUE") else False
        report.line(f"{name}: {mine}, {count} samples; QEPCAD {theirs}, {answer}", agrees)
        totals = [totals[0] + mine.seconds, totals[1] + theirs.seconds]
    report.within("all eight", Timing(totals[0], 0), "QEPCAD", Timing(totals[1], 0), 1)
    for name in ("CM1_IS", "AC5"):
        try:
            outcome = f"{len(hx.stable_region(_plant(name)).samples)} samples"
        except hx.LimitError as error:
            outcome = str(error).partition(";")[0]
        report.line(f"{name}: {measure(partial(_ours, name))}, {outcome}")
