"""The exact cross-checks. Nothing here sees the derivative formulas, only what they gave."""

from flint import fmpq_poly, fmpz_mat, fmpz_poly

from .._errors import CheckError
from ..arithmetic import _polynomials as polys
from ..arithmetic._element import ONE, ZERO, Element, variable
from ..arithmetic._ring import Generator
from ._power import PowerEntries, U, V
from .bases._nodes import Node
from .bases._residues import Block, LagrangeEntries, NodeClass


def fail(identity: str, where: str = "") -> CheckError:
    """Return the error for an identity that does not hold."""
    return CheckError(f"the check {identity} failed{where}; this is a bug, please report the input")


def check_power(power: PowerEntries) -> None:
    """Check the defining identity (u - v) B(u, v) = a(u) b(v) - a(v) b(u)."""
    if not _defining_identity_holds(power):
        raise fail("of the defining identity")


def _defining_identity_holds(power: PowerEntries) -> bool:
    packed = power.packed()
    if packed is not None:
        # u = z^(n+1), v = z keeps all monomials apart, and one variable is much faster than two.
        (B, d), width = packed, power.size + 1
        a, b = (
            fmpq_poly([c.as_rational() or 0 for c in poly]) for poly in (power.form.a, power.form.b)
        )
        f, g = a.numer(), b.numer()
        columns = fmpz_mat([[f[k], g[k]] for k in range(width)])
        right = fmpz_poly((columns * fmpz_mat([[0, 1], [-1, 0]]) * columns.transpose()).entries())
        return d == a.denom() * b.denom() and B.left_shift(width) - B.left_shift(1) == right
    form, u, v = power.form, variable(U), variable(V)
    step = -1 if form.discrete else 1
    a_u, b_u = (polys.in_variable(poly[::step], U) for poly in (form.a, form.b))
    a_v, b_v = (polys.in_variable(poly, V) for poly in (form.a, form.b))
    divisor = 1 - u * v if form.discrete else u - v
    return (divisor * power.bivariate()).equals(a_u * b_v - a_v * b_u)


def _times_columns(poly: Element, u: Generator, node: Node, count: int, size: int) -> list[Element]:
    """Multiply the coefficient vector of poly(u) by a node's first columns of V."""
    if node is None:
        coefficients = poly.collect([u])
        return [coefficients.get((size - 1 - r,), ZERO) for r in range(count)]
    products = [poly.substitute({u: node})]
    for r in range(1, count):
        poly = poly.derivative(u) / r
        products.append(poly.substitute({u: node}))
    return products


def _check_nodes(entries: LagrangeEntries) -> None:
    """Check that rows are read at the conjugate nodes, and that the right pairs meet."""
    points, discrete = entries.basis.points, entries.form.discrete
    for p, (node, row) in enumerate(zip(points.values, entries.row_values, strict=True)):
        if node is None or row is None:
            right, image = node is row, ZERO if discrete else None
        else:
            right, image = row.equals(node.conjugate()), row
            if discrete:
                image = None if row.is_zero() else 1 / row
        if not right or points.find(image) != entries.partners[p]:
            raise fail("H = V* H^P V", " at a conjugate node")


def _gap(block: Block, discrete: bool) -> Element:
    """Return a factor that vanishes exactly at the pairs of roots that a block is not for."""
    x, y = block.row.value, block.column.value
    if block.meet or x is None or y is None or not (block.row.stand_in or block.column.stand_in):
        return ONE
    return 1 - x * y if discrete else x - y


def check_lagrange(entries: LagrangeEntries, power: PowerEntries) -> None:
    """Check H = V* H^P V, as one identity for each residue."""
    _check_nodes(entries)
    size, bivariate = power.size, power.bivariate()
    halves: dict[NodeClass, list[Element]] = {}  # columns of H^P V
    for block in entries.blocks():
        row, column = block.row, block.column
        if column not in halves:
            halves[column] = _times_columns(bivariate, V, column.value, column.repeats, size)
        table, gap = entries.table(block), _gap(block, entries.form.discrete)
        for c, half in enumerate(halves[column]):
            for r, expected in enumerate(_times_columns(half, U, row.value, row.repeats, size)):
                got = table[r][c]
                if not (got.numerator() * gap).equals(expected * (got.denominator() * gap)):
                    raise fail("H = V* H^P V")
