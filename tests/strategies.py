"""Random inputs, leaning toward repeats, conjugate pairs, zeros and degree drops."""

import sympy as sp
from hypothesis import strategies as st

k, m, x, y = sp.symbols("k m x y", real=True)
POINT = {
    k: sp.Rational(7, 11),
    m: sp.Rational(-13, 5),
    x: sp.Rational(17, 3),
    y: sp.Rational(2, 19),
}
_t = sp.Symbol("t")
CUBIC = [sp.CRootOf(_t**3 - _t - 1, i) for i in range(3)]
QUARTIC = [sp.CRootOf(_t**4 - _t**2 - 1, i) for i in range(4)]

rationals = st.builds(sp.Rational, st.integers(-6, 6), st.sampled_from([1, 1, 2, 3]))
gaussians = st.builds(lambda a, b: a + b * sp.I, rationals, rationals)


def _mixed(*specials):
    return st.builds(lambda a, b, c: a + b * c, rationals, rationals, st.sampled_from(specials))


COEFFICIENTS = {
    "rational": rationals,
    "complex": gaussians,
    "radical": _mixed(sp.sqrt(2), sp.sqrt(3), sp.sqrt(6), sp.I * sp.sqrt(2), sp.cbrt(2)),
    "root": _mixed(CUBIC[0], CUBIC[1], QUARTIC[1]),
    "transcendental": _mixed(sp.pi, sp.E, sp.log(2), sp.I * sp.pi),
    "polynomial": _mixed(k, m**2, k * m, sp.I * k, (k + m + 1) ** 2),
    "fraction": _mixed(k / m, 1 / (k + 1), sp.sqrt(2) / m),
}
FUNCTIONS = _mixed(
    sp.sqrt(k / -m),
    sp.exp(-k * m),
    sp.exp(k * m / 2),
    sp.cos(x),
    sp.sin(x),
    sp.log(k),
    sp.exp(sp.I * y),
)
NODES = {
    "rational": [0, 1, -1, 2, sp.Rational(1, 2)],
    "complex": [sp.I, -sp.I, 1 + sp.I, 1 - sp.I, 0, 2],
    "radical": [sp.sqrt(2), -sp.sqrt(2), sp.I * sp.sqrt(3), -sp.I * sp.sqrt(3), sp.cbrt(2), 1],
    "root": [*CUBIC, *QUARTIC, 0],
    "symbolic": [x, y, x + sp.I * y, x - sp.I * y, k, 1 / x, 1],
    "transcendental": [sp.pi, sp.I * sp.pi, -sp.I * sp.pi, 0],
    "infinite": [sp.oo, 0, 1, sp.I, x, CUBIC[1]],
}


@st.composite
def coefficient_lists(draw, kind, degree):
    lead = draw(COEFFICIENTS[kind].filter(lambda c: c != 0))
    return [lead, *draw(st.lists(COEFFICIENTS[kind], min_size=degree, max_size=degree))]


def node_lists(kind, count):
    pool = st.sampled_from([sp.sympify(node) for node in NODES[kind]])
    return st.lists(pool, min_size=count, max_size=count)


@st.composite
def root_lists(draw, longest=6):
    """Gaussian rational roots, often repeated, mirrored or on the axis."""
    roots = []
    for root in draw(st.lists(st.one_of(rationals, gaussians), min_size=1, max_size=longest // 2)):
        roots += draw(
            st.sampled_from([[root], [root, root], [root, root.conjugate()], [root, -root]])
        )
    return roots


def coefficients_of(roots):
    return sp.Poly(sp.prod(_t - r for r in roots), _t).all_coeffs()
