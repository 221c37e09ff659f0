"""Timing in a fresh process, so that no cache is warm and a time-out can be enforced."""

import multiprocessing
import os
import random
import resource
import time
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

TIME_OUT = 60.0
SHARED = Path(os.environ.get("HERMITE_EXACT_SHARED", Path(__file__).parents[2] / "shared"))
COMPLEIB = SHARED / "compleib"

# A job does its set-up when it is called, and returns the work to be timed.
Job = Callable[[], Callable[[], object]]


@dataclass(frozen=True)
class Timing:
    """The best time of a job, and the peak memory of its process."""

    seconds: float
    megabytes: float
    finished: bool = True

    def __str__(self) -> str:
        text = f"{self.seconds:.3g} s" if self.seconds >= 1 else f"{1000 * self.seconds:.3g} ms"
        return text if self.finished else f"over {text}"


def _child(job: Job, pipe: Connection) -> None:
    work = job()
    pipe.send(None)
    start = time.perf_counter()
    result = work()
    seconds = time.perf_counter() - start
    pipe.send(Timing(seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024))
    del result


def measure(job: Job, time_out: float = TIME_OUT, runs: int = 5) -> Timing:
    """Return the best of some runs, or of fewer once they have taken three seconds together."""
    context = multiprocessing.get_context("fork")
    timings: list[Timing] = []
    while len(timings) < runs and sum(t.seconds for t in timings) < 3:
        ours, theirs = context.Pipe()
        process = context.Process(target=_child, args=(job, theirs))
        process.start()
        theirs.close()
        try:
            ours.recv()
            if not ours.poll(time_out):
                return Timing(time_out, float("nan"), finished=False)
            timings.append(ours.recv())
        finally:
            process.kill()
            process.join()
    return min(timings, key=lambda t: t.seconds)


def side_by_side(ours: Job, theirs: Job, runs: int = 7) -> tuple[Timing, Timing]:
    """Return the best of some runs of each, taken in turns, so that drift hits both alike."""
    rounds: list[tuple[Timing, Timing]] = []
    while len(rounds) < runs and sum(x.seconds + y.seconds for x, y in rounds) < 15:
        rounds.append((measure(ours, runs=1), measure(theirs, runs=1)))
    mine, peer = (min(side, key=lambda t: t.seconds) for side in zip(*rounds, strict=True))
    return mine, peer


class Report:
    """Prints one line for each measurement, and counts the targets that were missed."""

    def __init__(self) -> None:
        self.missed = 0

    def line(self, text: str, met: bool | None = None) -> None:
        """Print a result; ``met`` says whether its target was reached."""
        self.missed += met is False
        print(f"  {text}{'' if met is None else '  [met]' if met else '  [MISSED]'}", flush=True)

    def has_plants(self) -> bool:
        """Say whether the COMPleib folder is there, and report the section as skipped if not."""
        if not COMPLEIB.is_dir():
            self.line("skipped: set HERMITE_EXACT_SHARED to a folder that holds compleib/")
        return COMPLEIB.is_dir()

    def faster(self, work: str, ours: Timing, peer: str, theirs: Timing, factor: float) -> None:
        """Report work that has to be ``factor`` times faster than a peer's."""
        ratio = theirs.seconds / ours.seconds
        text = f"{work}: {ours}; {peer} {theirs}; {ratio:,.0f}x faster (target {factor:,}x)"
        self.line(text, ours.finished and ratio >= factor)

    def within(self, work: str, ours: Timing, peer: str, theirs: Timing, factor: float) -> None:
        """Report work that may take at most ``factor`` times a peer's time."""
        ratio = ours.seconds / theirs.seconds
        text = f"{work}: {ours}; {peer} {theirs}; {ratio:.2f}x its time (at most {factor}x)"
        self.line(text, ours.finished and ratio <= factor)


def random_polynomial(degree: int) -> list[int]:
    """Return seeded signed 64-bit coefficients, from the highest degree down."""
    generator = random.Random(degree)
    return [generator.randrange(-(2**63), 2**63) for _ in range(degree + 1)]


def parts(q: list[Any]) -> tuple[list[Any], list[Any]]:
    """Return Im q(ju) and Re q(ju) for a real q, from the lowest degree up."""
    signed = [c * (-1) ** (k // 2) for k, c in enumerate(reversed(q))]
    return [c * (k % 2) for k, c in enumerate(signed)], [
        c * (1 - k % 2) for k, c in enumerate(signed)
    ]


def pari() -> Any:
    """Return PARI, with a stack that is large from the start, so that it never has to restart."""
    import cypari2

    return cypari2.Pari(size=4 * 10**9)
