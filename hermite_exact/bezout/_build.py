"""The functions that make Bézout matrices."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from .._errors import InputError, reading
from .._format import Json
from .._limits import flag, valid_digits
from ..arithmetic._element import parameters_of
from ..reading._doubts import is_discrete
from ..reading._json import Decoder, list_field, loads, well_formed
from ..reading._names import Names, require_numbers
from ..reading._reader import Reader
from ..values._matrix import Matrix
from ._bezout_matrix import BezoutMatrix
from ._core import Core, Recipe
from ._form import Form, bezout_form, hermite_form
from ._recipe_json import decode_recipe
from .bases._nodes import Basis, target_basis


def _given_basis(reader: Reader, nodes: Any, size: int, subject: str) -> Basis | None:
    if nodes is None:
        return None
    with reading("nodes"):
        values = reader.nodes(nodes)
        if len(values) != size:
            raise InputError(f"{subject} {size}, so it needs {size} nodes; got {len(values)}")
    return Basis(values)


def read_target(reader: Reader, target: Any, form: Form) -> Form:
    """Read a target polynomial for a form; "self" is the form's own polynomial."""
    if isinstance(target, str) and target.strip() == "self":
        result = form
    else:
        result = hermite_form(reader.other_polynomial(target, "target"), form.discrete)
    with reading("target"):
        if result.size != form.size:
            raise InputError(
                f"q has degree {form.size}, so the target needs that too; got {result.size}"
            )
        require_numbers(parameters_of(result.a + result.b), "a target", "Polynomial.subs")
    return result


def checked_matrix(
    recipe: Recipe, kind: str, names: Names, digits: int | None, check: bool
) -> BezoutMatrix:
    """Build and check the matrix of a recipe."""
    digits = None if digits is None else valid_digits(digits)
    return BezoutMatrix._of(
        Core(replace(recipe, digits=digits, checked=flag(check, "check"))), kind, names
    )


def bezoutian(
    a: Any,
    b: Any,
    nodes: Any = None,
    *,
    var: Any = None,
    params: Any = None,
    digits: int | None = None,
    check: bool = True,
) -> BezoutMatrix:
    """Return Bez(a, b), the coefficients of (a(u) b(v) - a(v) b(u)) / (u - v), or V* Bez(a, b) V.

    The size is the larger degree, which must be at least 1. Row i belongs to u^i. It takes O(n^2)
    operations on coefficients.

    Parameters
    ----------
    a, b : polynomial
        Text, a list of coefficients from the highest degree down, or another library's polynomial.
    nodes, var, params, digits, check
        As for `hermite`.

    Examples
    --------
    >>> hx.bezoutian("u^2 - 1", "u + 2").tolist()
    [[1, 2], [2, 1]]
    """
    reader = Reader(var, params)
    form = bezout_form(*reader.polynomials(a=a, b=b))
    if form.size < 1:
        raise InputError("a, b: one of them needs degree at least 1; got two constants")
    basis = _given_basis(reader, nodes, form.size, "the larger degree is")
    return checked_matrix(Recipe(form, basis), "bezoutian", reader.names, digits, check)


def hermite(
    q: Any,
    nodes: Any = None,
    *,
    target: Any = None,
    part: str | None = None,
    discrete: bool | None = None,
    var: Any = None,
    params: Any = None,
    digits: int | None = None,
    check: bool = True,
) -> BezoutMatrix:
    """Return the Hermite matrix H^P = Bez(Im q(ju), Re q(ju)), or H^L = V* H^P V.

    It is positive definite exactly when all roots of q lie in the open left half-plane. H^L comes
    from the derivative formulas, in O(n^2) operations, and needs no splitting field.

    Parameters
    ----------
    q : polynomial
        Of degree n >= 1: text, a list of coefficients from the highest degree down, or another
        library's polynomial. Parameters are real, and a float means its shortest decimal.
    nodes : list, optional
        The n nodes of a Lagrange basis: repeated, complex, algebraic, symbolic or ``math.inf``.
    target : polynomial or "self", optional
        Take the nodes from this polynomial of degree n: the roots of its part of full degree.
    part : "real" or "imag", optional
        The part of the target to use. The node at infinity fills up the missing nodes.
    discrete : bool
        Return the Schur-Cohn matrix, which is positive definite exactly when all roots lie inside
        the unit circle. With p the reciprocal conjugate of q, it holds the coefficients of
        (p(z)* p(w) - q(z)* q(w)) / (1 - z* w), and a target's parts are q + p and q - p.
        Unless this is said, a polynomial in z gets an `AmbiguityWarning`.
    var : str or symbol, optional
        The variable. By default ``s``, else the only name, else the only one of z, u, x.
    params : list, optional
        The order of the parameters. Listing ``i``, ``j`` or ``I`` makes it a parameter.
    digits : int, optional
        Use the arbitrary-precision fallback: run both routes on enclosures, to this many digits,
        and show decimals. A matrix with parameters keeps its exact check.
    check : bool
        Cross-check the result against V* H^P V; see `BezoutMatrix.check`.

    Examples
    --------
    >>> hx.hermite("(s+1)(s+2)(s+3)", nodes=[1, 2, 1])
    Hermite matrix, 3x3, in the Lagrange basis
    nodes: 1, 2, 1
    [ 120  180   60 ]
    [ 180  354  156 ]
    [  60  156   84 ]
    check: exact, H = V* H^P V
    """
    if nodes is not None and target is not None:
        raise InputError("nodes, target: give one of them, since a target fixes the nodes")
    if part is not None and target is None:
        raise InputError("part: picks a part of the target, and there is no target")
    reader = Reader(var, params)
    poly = reader.polynomial(q)
    form = hermite_form(poly, is_discrete(discrete, reader.variable))
    if target is None:
        recipe = Recipe(form, _given_basis(reader, nodes, form.size, "q has degree"))
    else:
        aim = read_target(reader, target, form)
        recipe = Recipe(form, target_basis(aim, part), aim)
    return checked_matrix(
        recipe, "schur-cohn" if discrete else "hermite", reader.names, digits, check
    )


def stored_names(document: Json) -> Names:
    """Return the order of a document's parameters."""
    return Reader(params=list_field(document["params"], "params")).names


def _stored_matrix(document: Json) -> Matrix:
    with well_formed():
        decode = Decoder(document["generators"])
        rows = decode.matrix(document["entries"]["exact"], "entries")
        if {(len(rows), len(row)) for row in rows} != {tuple(document["shape"])}:
            raise InputError("the entries do not have the stated shape")
        return Matrix._of_rows(rows, stored_names(document))


def rebuilt_matrix(document: Json) -> Matrix:
    """Return the matrix that a document's inputs give. A plain matrix has only its entries."""
    with well_formed():
        if document["kind"] == "matrix":
            return _stored_matrix(document)
        recipe = decode_recipe(document, Decoder(document["generators"]))
        names = stored_names(document)
    H = BezoutMatrix._of(Core(recipe), document["kind"], names)
    if recipe.target is not None and recipe.scaling is not None and H.scaled().scaling != H.scaling:
        raise InputError("the stored scaling is not the one that the target gives")
    return H


def from_json(source: str | bytes | Mapping[str, Any]) -> Matrix:
    """Read a matrix that `Matrix.to_json` wrote, exactly.

    A Bézout matrix is rebuilt from its inputs, and every stored entry is compared with it.

    Examples
    --------
    >>> H = hx.hermite("s^3 + 2s^2 + 3s + k", nodes=hx.roots("u^3 - 2"))
    >>> hx.from_json(H.to_json()) == H
    True
    """
    kind, document = loads(source)
    if kind != "matrix":
        raise InputError(f"needs a matrix document; got the format {kind[:40]!r}")
    rebuilt, stored = rebuilt_matrix(document), _stored_matrix(document)
    if rebuilt.shape != stored.shape:
        raise InputError("the entries do not have the shape that the inputs give")
    for i, row in enumerate(stored._table()):
        for j, value in enumerate(row):
            if not value.equals(rebuilt._entry(i, j)):
                raise InputError(f"the stored entry ({i}, {j}) is not what the stored inputs give")
    return rebuilt
