"""Linear algebra, and the largest degree at which each classical identity takes under 10 s."""

import random
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import flint

import hermite_exact as hx
from tests.values import test_identities as ours

from .harness import Job, Report, measure, pari, parts

Work = Callable[[], object]
_SECONDS = 10.0


def _integers(seed: int) -> list[list[int]]:
    draw = random.Random(seed)
    return [[draw.randrange(-99, 100) for _ in range(60)] for _ in range(60)]


def _product(kind: Any, multiply: Callable[[Any, Any], Any], whole: bool) -> Work:
    rows = _integers(1), _integers(2)
    if whole:
        return lambda: multiply(*map(kind, rows)).tolist()
    return partial(multiply, *map(kind, rows))


def _our_inverse() -> Work:
    return lambda: hx.hermite(hx.generic_polynomial(7)).inv().tolist()


def _pari_inverse() -> Work:
    gp = pari()
    H = gp(str(hx.hermite(hx.generic_polynomial(7)).tolist()).replace("], [", ";")[1:-1])
    return lambda: H**-1


def _sympy_inverse() -> Work:
    return hx.hermite(hx.generic_polynomial(7)).to_sympy().to_DM().to_field().inv


class _Peer:
    """The identities on SymPy's DomainMatrix, over the field of the same indeterminates."""

    def __init__(self, n: int, identity: str) -> None:
        import sympy
        from sympy.polys.matrices import DomainMatrix

        self.n, self.sympy, self.DM = n, sympy, DomainMatrix
        single = identity in ("lyapunov", "hurwitz_minors", "routh_column")
        self.ring, *x = sympy.ring(f"x:{n + 1 if single else 2 * n + 1}", sympy.QQ)
        self.a, self.b = x[: n + 1], [*x[n + 1 :], self.ring.zero]
        self.domain = self.ring.to_domain()

    def matrix(self, entry: Callable[[int, int], Any]) -> Any:
        n = self.n
        rows = [[self.ring(entry(i, j)) for j in range(n)] for i in range(n)]
        return self.DM(rows, (n, n), self.domain)

    def bezout(self, a: list[Any], b: list[Any]) -> Any:
        def entry(i: int, j: int) -> Any:
            reach = range(min(j + 1, self.n - i))
            return sum(a[i + k + 1] * b[j - k] - a[j - k] * b[i + k + 1] for k in reach)

        return self.matrix(entry)

    def hermite(self) -> Any:
        return self.bezout(*parts(self.a[::-1]))

    def companion(self) -> Any:
        n, a = self.n, self.a
        return (
            self.matrix(lambda i, j: -a[i] if j == n - 1 else a[n] * (i == j + 1)).to_field() / a[n]
        )

    def barnett(self) -> bool:
        C, one = self.companion(), [1] + [0] * self.n
        value = C.eval_poly([C.domain.convert_from(c, self.domain) for c in self.b[::-1]])
        return (
            value * self.bezout(self.a, one).to_field() - self.bezout(self.a, self.b).to_field()
        ).is_zero_matrix

    def hankel_inverse(self) -> bool:
        X, _ = self.bezout(self.a, self.b).inv_den()
        return X[1:, :-1] == X[:-1, 1:]

    def planted_rank(self) -> bool:
        n, g = self.n, [*self.a[-2:], self.b[-2]]

        def times_g(p: list[Any]) -> list[Any]:
            return [
                sum(g[i] * p[k - i] for i in range(3) if 0 <= k - i < len(p)) for k in range(n + 1)
            ]

        H = self.bezout(times_g(self.a[: n - 1]), times_g(self.b[: n - 2]))
        return len(H.rref_den()[2]) == n - 2

    def determinant(self) -> bool:
        n, (ring, *_) = (
            self.n,
            self.sympy.ring((self.sympy.Symbol("u"), *self.ring.symbols), self.sympy.QQ),
        )
        a, b = (
            sum(c.set_ring(ring) * ring.gens[0] ** k for k, c in enumerate(p))
            for p in (self.a, self.b)
        )
        sign = (-1) ** (n * (n - 1) // 2)
        return self.bezout(self.a, self.b).det() == a.resultant(b) * self.a[n] * sign

    def lyapunov(self) -> bool:
        n, rows, C = self.n, self.hermite().to_list(), self.companion()
        X = self.matrix(lambda i, j: rows[i][j] * (-1) ** ((j - i) // 2 % 2)).to_field()
        w = [c * ((n - k) % 2) for k, c in enumerate(self.a[:n])]
        return (
            C * X + X * C.transpose() + self.matrix(lambda i, j: 2 * w[i] * w[j]).to_field()
        ).is_zero_matrix

    def hurwitz_minors(self) -> bool:
        n, H, a = self.n, self.hermite()[::-1, ::-1], dict(enumerate(self.a[::-1]))
        hurwitz = self.matrix(lambda i, j: a.get(2 * j - i + 1, 0))
        d = [1, *(hurwitz[:k, :k].det() for k in range(1, n + 1))]
        return all(H[: k + 1, : k + 1].det() == a[0] * d[k] * d[k + 1] for k in range(n))

    def routh_column(self) -> bool:
        H = self.hermite()[::-1, ::-1].to_field()
        falling, zero = [H.domain.convert_from(c, self.domain) for c in self.a[::-1]], H.domain.zero
        rows = [falling[::2], falling[1::2]]
        while len(rows) <= self.n:
            above, row = rows[-2:]
            rows.append(
                [
                    x - above[0] / row[0] * y
                    for x, y in zip(above[1:], [*row[1:], zero], strict=False)
                ]
            )
        return H.lu()[1].diagonal() == [rows[k][0] * rows[k + 1][0] for k in range(self.n)]

    def same_form(self) -> bool:
        sympy, u = self.sympy, self.sympy.Symbol("u")
        members = [sympy.chebyshevt_poly(j, u, polys=True) for j in range(self.n)]
        phi = self.matrix(lambda j, k: members[j].nth(k))
        V = self.DM.from_Matrix(phi.to_Matrix()).to_field().inv().convert_to(self.domain)
        power = self.bezout(self.a, self.b)
        return (phi.transpose() * (V.transpose() * power * V) * phi - power).is_zero_matrix


def _proof(prove: Callable[[], object]) -> Work:
    def work() -> None:
        try:
            holds = prove()
        except hx.LimitError:
            time.sleep(2 * _SECONDS)  # a refusal counts as not finishing
        assert holds

    return work


def _our_proof(identity: Callable[..., object], n: int) -> Work:
    options = {"bases": ["chebyshev"]} if identity is ours.same_form else {}
    return _proof(partial(identity, n, **options))


def _their_proof(name: str, n: int) -> Work:
    return _proof(getattr(_Peer(n, name), name))


def _reach(job: Callable[[int], Job]) -> int:
    """Raise the degree by one, and from 16 on by an eighth, until the time runs out."""
    done, n = 0, 3
    while measure(job(n), _SECONDS, runs=1).finished:
        done, n = n, n + max(1, n // 8)
    return done


def run(report: Report) -> None:
    """Measure and report."""
    for whole, what in ((False, "alone"), (True, "from lists to lists")):
        mine = measure(partial(_product, hx.Matrix, hx.Matrix.__matmul__, whole))
        theirs = measure(partial(_product, flint.fmpq_mat, flint.fmpq_mat.__mul__, whole))
        report.within(f"60x60 integer product, {what}", mine, "fmpq_mat", theirs, 10)
    mine = measure(_our_inverse)
    for peer, job in (("PARI", _pari_inverse), ("DomainMatrix", _sympy_inverse)):
        report.faster("inverse of the generic H^P, degree 7", mine, peer, measure(job), 5)
    for identity in ours.IDENTITIES:
        name = identity.__name__
        degrees = (
            _reach(partial(partial, prove, subject))
            for prove, subject in ((_our_proof, identity), (_their_proof, name))
        )
        report.line("{}: degree {} in 10 s; DomainMatrix {}".format(name, *degrees))
