"""Points at which functions of parameters are real, to show that a value is not zero."""

import random
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache, partial

from flint import fmpq, fmpq_mat, fmpq_mpoly, fmpz

from .._errors import InputError, UndecidedError
from .._limits import MAX_DEGREE
from ._balls import START, has_zero
from ._element import (
    ONE,
    Element,
    Rewrite,
    clear_denominators,
    product,
    rational,
    rewritten,
    variable,
    with_values,
)
from ._relations import Rules
from ._ring import Generator, Parameter, Point, Ring, ring_of
from ._varying import Unknown, VaryingCall, formal, varying_call

_ATTEMPTS, _POINTS = 300, 8
_EXAMPLE_DEGREE = 7  # of the polynomial for an unknown function; higher derivatives stay undecided


def assignment_at(
    tower: Iterable[Generator], numbers: Mapping[str, fmpq]
) -> dict[Generator, Element]:
    """Return values for the parameters. A number for an unknown function picks a polynomial."""
    arity = Counter[str]()
    for g in tower:
        if isinstance(g, Unknown):
            arity[g.name] = max(arity[g.name], len(g.arguments))
    values: dict[Generator, Element] = {Parameter(n): rational(x) for n, x in numbers.items()}
    for name, count in arity.items():
        x = sum((variable(formal(k)) * (k + 1) for k in range(count)), values[Parameter(name)])
        values[Parameter(name)] = x**_EXAMPLE_DEGREE + x**2
    return values


@lru_cache(maxsize=128)
def sample_points(ring: Ring) -> list[Point]:
    """Return seeded points with the value of every indeterminate; the first has them positive."""
    free = [g for g in ring.generators if g.free]
    names = sorted(g.name for g in free if isinstance(g, Parameter))
    if not all(g.varying or isinstance(g, Parameter) for g in free):
        return []
    draw = random.Random(0)
    found: list[Point] = []
    wanted = _POINTS if len(names) < len(free) else 1
    for attempt in range(_ATTEMPTS):
        numbers = {
            name: fmpq(draw.randrange(2**19, 2**21), 1_048_573)
            * fmpq(2) ** draw.randint(-attempt // 8, attempt // 8)
            * (1 if attempt % 3 == 0 else -1 if attempt == 1 else draw.choice((1, -1)))
            for name in names
        }
        values = assignment_at(free, numbers)
        with suppress(InputError, ZeroDivisionError):  # a function is not real there
            found.append(
                {g: values[g] if g in values else with_values(variable(g), values) for g in free}
            )
        if len(found) == wanted:
            break
    return found


def _related_exponentials(tower: Sequence[Generator]) -> Rules | None:
    """Remove one exponential whose argument is a rational combination of the others'."""
    found = [g for g in tower if isinstance(g, VaryingCall) and g.name == "exp"]
    arguments, _ = clear_denominators([g.argument for g in found] or [ONE])
    terms = [x.num.to_dict() for x in arguments]
    table = [[t.get(monomial, 0) for t in terms] for monomial in {m for t in terms for m in t}]
    form, rank = fmpq_mat(table).rref()
    last = next((k for k in range(len(found)) if k >= rank or form[k, k] == 0), None)
    if last is None:
        return None
    ratios = [form[k, last] for k in range(last)]
    if max((x.height_bits() for x in ratios), default=0) > MAX_DEGREE.bit_length():
        return None

    def power(k: int, exponent: fmpz, rewrite: Rewrite) -> Element:
        return varying_call("exp", rewrite(found[k].argument) / ratios[k].q) ** int(exponent)

    rules: Rules = {found[k]: partial(power, k, x.q) for k, x in enumerate(ratios) if x.q > 1}
    rules[found[last]] = lambda f: product(power(k, x.p, f) for k, x in enumerate(ratios))
    return rules


def is_zero_function(ring: Ring, poly: fmpq_mpoly) -> bool:
    """Decide a value with functions of parameters whose normal form is not zero.

    It counts as not zero only if enclosures show that at every sample point. So sqrt(k^2) - k,
    which is zero for half of all k, stays undecided, and never serves as a pivot.
    """
    own = ring_of(ring.used(poly))
    points = sample_points(own)
    if not points:
        raise UndecidedError("found no parameter values at which all functions are real")
    for precision in (START, 16 * START):
        points = [at for at in points if has_zero(ring.ball(poly, precision, at))]
    if not points:
        return False
    rules = _related_exponentials(own.generators[::-1])
    if rules is not None:
        return rewritten(Element(ring, poly), rules).is_zero()
    raise UndecidedError(
        "cannot decide whether an expression in functions of parameters is zero: it seems to be, "
        "at some values or all, by a relation that is not used; simplify it with SymPy first"
    )
