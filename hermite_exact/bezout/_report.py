"""What a Bézout matrix says about itself, as text and as LaTeX."""

from dataclasses import dataclass
from functools import partial

from .._text import printable
from ..arithmetic._polynomials import as_rational, visible_factors
from ..arithmetic._roots import roots
from ..writing import _layout as layout
from ..writing._printing import Latex, Text, latex_text
from ._core import FALLBACK_DIGITS, Core

TITLES = {"bezoutian": "Bezoutian", "hermite": "Hermite matrix", "schur-cohn": "Schur-Cohn matrix"}
_LONGEST_EXPANDED = 40  # terms
_GLANCE_TERMS = 30_000  # a display expands no more terms than this


@dataclass(frozen=True)
class Check:
    """How a matrix was cross-checked.

    Attributes
    ----------
    method : str
        ``"exact"`` for an exact identity between two independent routes, ``"enclosure"`` where
        both routes ran on Arb enclosures (the fallback), ``"skipped"`` after ``check=False``.
    identity : str
        The identity that was checked.
    digits : int or None
        For the fallback, the digits to which every entry is known; None where it was not used.
    """

    method: str
    identity: str
    digits: int | None = None

    def __bool__(self) -> bool:
        return self.method != "skipped"

    def _repr_latex_(self) -> str:
        return f"${latex_text(f'check: {self}')}$"

    def __str__(self) -> str:
        if self.method == "enclosure":
            return (
                f"enclosure, {self.identity} to {self.digits} digits (arbitrary-precision fallback)"
            )
        return f"exact, {self.identity}" if self else "skipped (check=False)"


def check_of(core: Core) -> Check:
    """Return the record of a matrix's check."""
    recipe, fallback = core.recipe, core.unscaled.fallback
    identity = "H = V* H^P V" if recipe.scaling is None else "H = S V* H^P V S"
    if recipe.basis is None and not fallback:
        identity = "(u - v) B(u, v) = a(u) b(v) - a(v) b(u)"
        if recipe.form.discrete:
            identity = "(1 - z* w) B(z*, w) = p(z)* p(w) - q(z)* q(w), p the reciprocal of q"
        if recipe.scaling is not None:
            identity = f"H = S H^P S and {identity}"
    method = "skipped" if not recipe.checked else "enclosure" if fallback else "exact"
    return Check(method, identity, (recipe.digits or FALLBACK_DIGITS) if fallback else None)


def _title(core: Core, kind: str) -> str:
    basis = "power" if core.recipe.basis is None else "Lagrange"
    scaled = "" if core.recipe.scaling is None else "scaled "
    return f"{TITLES[kind]}, {core.size}x{core.size}, in the {scaled}{basis} basis"


def cell(core: Core, i: int, j: int, write: Text) -> str:
    """Write one entry. A long number comes from enclosures, unless it may be 1 or -1 by design."""
    basis = core.recipe.basis
    if basis is None or not core.is_numeric or j == basis.paired(i, core.recipe.form.discrete):
        return write(core.entry(i, j))
    if len(core.unscaled.residue(i, j).num) <= _LONGEST_EXPANDED:
        return write(core.entry(i, j))
    return write.enclosed(lambda precision: core.balls(precision)[i, j], lambda: core.entry(i, j))


def _is_heavy(core: Core) -> bool:
    """Say whether expanding the entries that a display shows could take noticeable time."""
    indices = [i for i in layout.shown(core.size, True) if i is not None]
    return not core.is_numeric and core.unscaled.is_longer_than(_GLANCE_TERMS, indices)


def _target(core: Core, write: Text) -> tuple[str, str] | None:
    """Describe a target other than q: by its roots where those are short, else as it is."""
    target = core.recipe.target
    if target is None or target is core.recipe.form:
        return None
    poly = target.polynomial()
    if (
        core.size <= 200
        and as_rational(poly) is not None
        and all(len(f) <= 3 for f, _ in visible_factors(poly))
    ):
        return "target roots", layout.listed([x for x, m in roots(poly) for _ in range(m)], write)
    return "target", write.polynomial(poly, "z" if target.discrete else "s")


def as_text(core: Core, kind: str, params: tuple[str, ...], write: Text) -> str:
    """Return the title, the nodes, the matrix and the check."""
    lines = [_title(core, kind)]
    if params:
        lines.append(f"parameters: {', '.join(map(printable, params))}")
    if target := _target(core, write):
        lines.append(": ".join(target))
    if core.recipe.basis is not None:
        lines.append(f"nodes: {layout.listed(core.recipe.basis.nodes, write)}")
    if core.recipe.scaling is not None and not write.glance:
        lines.append(f"scaling: diag({layout.listed(core.recipe.scaling, write)})")
    if write.glance and _is_heavy(core):
        lines.append("(entries are expanded on request: H[i, j])")
    else:
        lines.append(layout.text_matrix(partial(cell, core), (core.size, core.size), write, "H"))
    return "\n".join([*lines, f"check: {check_of(core)}", *layout.legend(write)])


def as_display(core: Core, kind: str) -> str:
    """Return the same for a notebook, with a large matrix elided."""
    write = Latex(glance=True)
    lines = [latex_text(_title(core, kind))]
    if target := _target(core, write):
        lines.append(rf"\text{{{target[0]}: }} {target[1]}")
    if core.recipe.basis is not None:
        lines.append(rf"\text{{nodes: }} {layout.listed(core.recipe.basis.nodes, write)}")
    if _is_heavy(core):
        lines.append(latex_text("(entries are expanded on request: H[i, j])"))
    else:
        if not core.is_numeric:  # keep a row of polynomials to about the width of a page
            write.digits, write.most_terms = 5, max(2, 24 // core.size)
        lines.append(layout.latex_matrix(partial(cell, core), (core.size, core.size), write))
    note = "; numbers with ... are exact, and shown rounded" if write.rounded else ""
    lines.append(latex_text(f"check: {check_of(core).method}{note}"))
    return "$\\displaystyle \\begin{array}{l}\n" + " \\\\\n".join(lines) + "\n\\end{array}$"
