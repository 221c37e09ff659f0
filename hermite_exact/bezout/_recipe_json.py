"""What defines a matrix, as fields of a JSON document."""

from collections import Counter
from collections.abc import Sequence

from .._errors import InputError
from .._format import Json
from .._limits import MAX_DEGREE, require, valid_digits
from ..arithmetic import _polynomials as polys
from ..arithmetic._element import Element
from ..reading._json import Decoder, list_field
from ..writing._json import Encoder
from ._core import Recipe
from ._form import Form, hermite_form
from ._report import TITLES
from ._scaling import frequency_factors
from .bases._nodes import Basis, target_basis


def encode_polynomial(poly: Sequence[Element], encode: Encoder) -> list[str]:
    """Return coefficients from the highest degree down."""
    return [encode(c) for c in reversed(poly)]


def decode_polynomial(texts: list[str], decode: Decoder) -> list[Element]:
    """Return coefficients from the lowest degree up."""
    require(len(list_field(texts, "a polynomial")) - 1, MAX_DEGREE, "the degree")
    return [decode(text) for text in reversed(texts)]


def encode_recipe(recipe: Recipe, encode: Encoder) -> Json:
    """Return the fields that define a matrix."""
    basis, target = recipe.basis, recipe.target
    return {
        "a": encode_polynomial(recipe.form.a, encode),
        "b": encode_polynomial(recipe.form.b, encode),
        "nodes": basis and [encode(node) for node in basis.nodes],
        "orders": basis and list(basis.orders),
        "target": target and encode_polynomial(target.polynomial(), encode),
        "scaling": recipe.scaling and [encode(factor) for factor in recipe.scaling],
        "digits": recipe.digits,
    }


def _has_nodes(target: Form, basis: Basis) -> bool:
    """Say whether a basis is the one that a part of the target gives."""
    for part in ("real", "imag"):
        try:
            own = target_basis(target, part)
        except InputError:
            continue
        if [basis.points.find(node) for node in own.nodes] == basis.at and basis.regular:
            return True
    return False


def _decode_form(fields: Json, decode: Decoder) -> Form:
    """Read a and b. Those of a Hermite matrix have to be the parts of a polynomial."""
    kind = fields["kind"]
    if kind not in TITLES:
        raise InputError(f"unknown kind of matrix: {str(kind)[:40]!r}")
    a, b = (tuple(decode_polynomial(fields[name], decode)) for name in "ab")
    if len(a) < 2 or len(b) != len(a):
        raise InputError("a and b need one length, of at least 2")
    stored = Form(a, b, kind == "schur-cohn")
    if kind == "bezoutian":
        return stored
    form = hermite_form(stored.polynomial(), stored.discrete)
    if not all(map(Element.equals, form.a + form.b, a + b)):
        raise InputError(f"a and b are not those of a {TITLES[kind]}")
    return stored


def _decode_basis(fields: Json, decode: Decoder) -> Basis:
    """Read nodes. Their orders count the repeats, also of nodes that a substitution has merged."""
    nodes = [decode.node(text) for text in list_field(fields["nodes"], "nodes")]
    seen: Counter[tuple[int, int]] = Counter()
    for point, order in zip(Basis(nodes).at, list_field(fields["orders"], "orders"), strict=True):
        if type(order) is not int or (order and seen[point, order - 1] <= seen[point, order]):
            raise InputError("the orders do not count the repeats of the nodes")
        seen[point, order] += 1
    return Basis(nodes, fields["orders"])


def _decode_scaling(texts: list[str], decode: Decoder, in_powers: bool) -> tuple[Element, ...]:
    factors = tuple(decode.vector(texts, "scaling"))
    if not all(s.is_real() and not s.is_zero() for s in factors):
        raise InputError("the scaling needs real factors that are not zero")
    if in_powers:
        powers = frequency_factors(factors[-2:][0], len(factors))
        if not all(map(Element.equals, factors, powers)):
            raise InputError("the scaling is not by the powers of one frequency")
    elif not all(s.is_constant() and s.sign() > 0 for s in factors):
        raise InputError("the scaling needs positive numbers")
    return factors


def decode_recipe(fields: Json, decode: Decoder) -> Recipe:
    """Read the fields that define a matrix, and refuse what no call could have made."""
    form = _decode_form(fields, decode)
    lists = [fields[name] for name in ("nodes", "orders", "scaling") if fields[name] is not None]
    if any(len(items) != form.size for items in lists):
        raise InputError("the lengths of a, b, the nodes and the scaling do not fit together")
    basis = target = scaling = None
    if fields["nodes"] is not None or fields["orders"] is not None:
        basis = _decode_basis(fields, decode)
    if fields["target"] is not None:
        poly = polys.stripped(decode_polynomial(fields["target"], decode))
        target = hermite_form(poly, form.discrete)
        fits = target.size == form.size and all(c.is_constant() for c in poly)
        if fields["kind"] == "bezoutian" or not (basis and fits and _has_nodes(target, basis)):
            raise InputError("the nodes are not those of the target")
    if fields["scaling"] is not None:
        scaling = _decode_scaling(fields["scaling"], decode, basis is None)
    if fields["check"] not in ("exact", "enclosure", "skipped"):
        raise InputError("check: needs exact, enclosure or skipped")
    digits = None if fields["digits"] is None else valid_digits(fields["digits"])
    return Recipe(form, basis, target, scaling, digits, fields["check"] != "skipped")
