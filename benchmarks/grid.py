"""Whole jobs beside PARI, over kinds of nodes and of coefficients, at the degrees that people use.

"Exact" ends with the sum of all entries, and "doubles" with Python's floats. PARI computes
V* H^P V once and checks nothing; for doubles it works with 40 + 2n digits.
"""

import random
import statistics
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import hermite_exact as hx

from .harness import Report, pari, parts, side_by_side

_DEGREES = (5, 12, 28)
_CONGRUENCE = r"""(a, b, left, right, r) -> my(n = #r, P, V);
    P = (Polrev(a, 'x) * Polrev(b, 'y) - Polrev(a, 'y) * Polrev(b, 'x)) \ ('x - 'y);
    P = matconcat(vector(n, i, Colrev(polcoef(P, i - 1, 'x), n)));
    V = (z -> matrix(n, n, k, j, if(k > r[j], binomial(k - 1, r[j]) * z[j]^(k - 1 - r[j]))));
    V(left)~ * P * V(right)"""


@dataclass(frozen=True)
class Kind:
    """Node k of n, and a coefficient from c and e: as we read them, and as PARI does.

    PARI's have ``{w}`` for an algebraic number. That is a root of ``modulus``, and in floating
    point ``value``. Its rows are read at ``conjugate``, where that is another text.
    """

    ours: str
    theirs: str = ""
    modulus: str = "w"
    value: str | None = "0"
    conjugate: str = ""
    coefficient: tuple[str, str] = ("{c}", "{c}")


KINDS = {
    "integers": Kind("{k}"),
    "fractions": Kind("{k}/7 + 1/{next}"),
    "repeated": Kind("{third}"),
    "Gaussian": Kind("{k}/2 + 3j", "{k}/2 + 3*I", conjugate="{k}/2 - 3*I"),
    "golden ratio": Kind("{next}*(1 + sqrt(5))/2", "{next}*(1 + {w})/2", "w^2 - 5", "sqrt(5)"),
    "fifth root": Kind("{k} + 3^(1/5)", "{k} + {w}", "w^5 - 3", "3^(1/5)"),
    "roots of unity": Kind(
        "exp(2j*pi*{k}/{n})", "{w}^{k}", "polcyclo({n}, w)", "exp(2*Pi*I/{n})", "{w}^-{k}"
    ),
    "Chebyshev extrema": Kind(
        "cos(pi*{k}/({n} - 1))",
        "({w}^{k} + {w}^-{k})/2",
        "polcyclo(2*{n} - 2, w)",
        "exp(Pi*I/({n} - 1))",
    ),
    "symbols": Kind("u{k}", value=None),
    "a root in q": Kind(
        "{k}", "", "w^2 - 3", "sqrt(3)", coefficient=("{c} + {e}*sqrt(3)", "{c} + {e}*{w}")
    ),
    "a gain in q": Kind("{k}", value=None, coefficient=("{c} + {e}*g",) * 2),
}


def _nodes(text: str, n: int, **more: str) -> list[str]:
    return [text.format(k=k, next=k + 1, third=k // 3, n=n, **more) for k in range(n)]


def _polynomials(text: str, n: int, **more: str) -> list[list[str]]:
    """Return enough polynomials to be timed. They share their nodes, as a user's series does."""
    draw = random.Random(n)
    return [
        [
            text.format(c=draw.getrandbits(20) + 1, e=draw.getrandbits(20), **more)
            for _ in range(n + 1)
        ]
        for _ in range(1 + 1500 // n**2)
    ]


def _ours(kind: Kind, n: int, exact: bool) -> Callable[[], object]:
    hx.hermite([1, 2, 3], [0, "sqrt(11)"]).to_numpy()  # imports are not timed
    nodes, series = _nodes(kind.ours, n), _polynomials(kind.coefficient[0], n)
    plain = [[int(c) if c.isdigit() else c for c in q] for q in series]
    if exact:
        return lambda: [sum(map(sum, hx.hermite(q, nodes).tolist())) for q in plain]
    return lambda: [hx.hermite(q, nodes).to_numpy() for q in plain]


def _theirs(kind: Kind, n: int, exact: bool) -> Callable[[], object]:
    gp = pari()
    gp("[x, y, w]")  # which fixes the order of the variables
    congruence = gp(" ".join(_CONGRUENCE.split()))
    w = f"Mod(w, {kind.modulus})" if exact else f"({kind.value})"
    w, text = w.format(n=n), kind.theirs or kind.ours
    left, right = (_nodes(x, n, w=w) for x in (kind.conjugate or text, text))
    orders = [right[:j].count(x) for j, x in enumerate(right)]
    series = _polynomials(kind.coefficient[1], n, w=w)

    def read(texts: list[str]) -> Any:
        return gp(f"localprec({40 + 2 * n}); {'' if exact else '1. * '}[{', '.join(texts)}]")

    def matrix(q: list[str]) -> Any:
        return congruence(*parts(list(read(q))), read(left), read(right), orders)

    if exact:
        return lambda: [sum(x for column in matrix(q) for x in column) for q in series]
    return lambda: [[complex(x) for column in matrix(q) for x in column] for q in series]


def run(report: Report) -> None:
    """Measure and report."""
    ratios = []
    for name, kind in KINDS.items():
        for exact in (True, False) if kind.value else (True,):
            jobs = ([partial(side, kind, n, exact) for side in (_ours, _theirs)] for n in _DEGREES)
            found = [x.seconds / y.seconds for x, y in (side_by_side(*pair, 3) for pair in jobs)]
            listed = ", ".join(f"{x:.1f}x at {n}" for x, n in zip(found, _DEGREES, strict=True))
            report.line(f"{name}, {'exact' if exact else 'doubles'}: {listed}", max(found) <= 10)
            ratios += found
    mean = statistics.geometric_mean(ratios)
    report.line(f"geometric mean: {mean:.1f}x PARI's time (at most 3x)", mean <= 3)
