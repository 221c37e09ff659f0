"""Every number that the paper prints, recomputed from the plant.

A printed number *matches* if it is the exact one rounded to the printed digits. It is off in the
*last digit* if it is within one unit there, as after truncation. Anything else is an *erratum*.
``printed.json`` records the verdicts other than a match, and a different verdict fails the audit.

Without the plant, the printed polynomial stands in. It has eight digits, so a number may then be
off by the *rounding of q*: the sum of what half a unit in each coefficient changes.
"""

import json
import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import mpmath

import hermite_exact as hx

PRINTED = json.loads(Path(__file__).with_name("printed.json").read_text())
Json = dict[str, Any]
FROM_PRINT = "the printed polynomial"


class Row(NamedTuple):
    """One printed number beside the exact one."""

    place: str
    printed: str
    exact: str
    verdict: str
    recorded: str


def _of_polynomial(text: str) -> hx.Plant:
    """Return a plant with one input whose closed loop is a printed polynomial."""
    q = hx.Polynomial(text)
    open_loop = q.subs([0] * len(q.params))
    outputs = [[-c.diff(k) for c in q.coeffs[:0:-1]] for k in q.params or ["k"]]
    B = [0] * (q.degree - 1) + [1]
    return hx.Plant(open_loop.companion().T, B, outputs, name=FROM_PRINT)


def _printed_polynomial(name: str, needs: str) -> str | None:
    kinds = {"plant": [], "closed loop": ["CLOSED"], "open loop": ["CLOSED", "OPEN"]}[needs]
    return next(filter(None, (getattr(hx.examples, f"{name}_{k}_LOOP", "") for k in kinds)), None)


def load(name: str, folder: Path | None, needs: str = "plant") -> hx.Plant | None:
    """Return a plant, or where it is absent one that has the printed "open loop" or "closed loop".

    None if neither is there. The paper prints NN1 itself.
    """
    if name == "NN1":
        return hx.Plant(hx.examples.NN1_A, hx.examples.NN1_B, hx.examples.NN1_C)
    path = None if folder is None else folder / f"{name}.json"
    if path is not None and path.is_file():
        return hx.Plant.load(path)
    text = _printed_polynomial(name, needs)
    return None if text is None else _of_polynomial(text)


def _neighbours(text: str) -> Iterator[hx.Plant]:
    """Yield the plant with each printed coefficient moved by half a unit in its eighth digit."""
    for number in re.finditer(r"(?<![k^\d.])[\d.]+", text):
        value = Decimal(number[0])
        moved = value + Decimal(5).scaleb(value.adjusted() - 8)
        yield _of_polynomial(f"{text[: number.start()]}{moved}{text[number.end() :]}")


def last_unit(printed: str) -> hx.Exact:
    """Return one unit in the last printed digit. A small whole number is meant exactly."""
    if re.fullmatch(r"-?\d{1,2}", printed):
        return hx.Exact(0)
    return hx.Exact(10) ** Decimal(printed).as_tuple().exponent


def verdict(printed: str, exact: hx.Exact) -> str:
    """Compare exactly."""
    error, unit = abs(exact - hx.Exact(printed)), last_unit(printed)
    return "matches" if 2 * error <= unit else "last digit" if error <= unit else "erratum"


def shown(value: hx.Exact, printed: str) -> str:
    """Write a value with one digit more than was printed."""
    return str(
        mpmath.nstr(value.evalf(30), len(Decimal(printed).as_tuple().digits) + 1)
    ).removesuffix(".0")


def _matrix(plant: hx.Plant, item: Json) -> hx.BezoutMatrix:
    if not item.get("open_loop"):
        options = {key: item[key] for key in ("basis", "roots", "gain") if key in item}
        return hx.hermitesof(plant, **options)[0]
    H = hx.hermite(plant.open_loop(), target=None if item.get("basis") == "power" else "self")
    if "rho" in item:
        return H.scaled(None if item["rho"] == "exact" else item["rho"])
    return H.scaled() if item.get("scaled") else H


def _exponents(monomial: str, names: tuple[str, ...]) -> tuple[int, ...]:
    powers = {
        name: int(power or 1) for name, power in re.findall(r"([ks]\d*)(?:\^(\d))?", monomial)
    }
    return tuple(powers.get(name, 0) for name in names)


def _coefficients(H: hx.Matrix, order: list[int] | None = None) -> Callable[[str], Any]:
    """Return the lookup for keys such as "(3,2) k1*k2"."""
    terms = H.terms(40)

    def value(key: str) -> Any:
        place = re.match(r"\((\d),(\d)\)", key)
        i, j = (int(k) - 1 for k in place.groups()) if place else (0, 0)
        i, j = (order[i] - 1, order[j] - 1) if order else (i, j)
        term = terms.get(_exponents(key, H.params))
        return 0 if term is None else term[i, j]

    return value


def _listed(values: Any) -> Callable[[str], Any]:
    """Return the lookup for keys such as "4" and "4 imag"."""

    def value(key: str) -> Any:
        number, _, part = key.partition(" ")
        return getattr(values[int(number) - 1], part or "real")

    return value


def _recomputed(plant: hx.Plant, item: Json) -> Callable[[str], Any]:
    what = item["what"]
    if what in ("open loop", "closed loop"):
        q = plant.open_loop() if what == "open loop" else plant.closed_loop()
        return _coefficients(hx.Matrix([[q("s")]]))
    if what == "poles":
        return _listed(hx.roots(plant.open_loop()))
    if what == "rho":
        q = plant.open_loop()
        return {
            "|q_0|": abs(q(0)),
            "rho": hx.hermite(q).scaled().scaling[q.degree - 2, q.degree - 2],
        }.get
    if what == "sizes":
        degree = cache(lambda: max(map(sum, hx.hermitesof(plant, basis="power")[0].terms())))
        return lambda key: degree() if key == "degree" else getattr(plant, key)
    H = _matrix(plant, item)
    if what == "multiple":  # the target is not printed, but at the node 0 it only sets one factor
        value, (first, printed) = _coefficients(H), next(iter(item["printed"].items()))
        return lambda key: hx.Exact(value(key)) * hx.Exact(printed) / hx.Exact(value(first))
    if what == "cond":
        return lambda key: H.cond(40)
    return _listed(H.nodes) if what == "nodes" else _coefficients(H, item.get("order"))


def audit(item: Json, folder: Path | None) -> list[Row]:
    """Return the rows for one polynomial, matrix or list of the paper."""
    if item["what"] in ("open loop", "closed loop", "sizes"):  # print cannot vouch for itself
        needs = "plant"
    else:
        needs = "open loop" if item.get("open_loop") or item["what"] == "poles" else "closed loop"
    plant = load(item["plant"], folder, needs)
    if plant is None:
        return [Row(item["name"], "", "", "skipped", "skipped")]
    recomputed, rows = _recomputed(plant, item), []
    text = _printed_polynomial(item["plant"], needs) if plant.name == FROM_PRINT else None
    nearby = cache(lambda: [_recomputed(other, item) for other in _neighbours(text)])
    for key, printed in item["printed"].items():
        exact, recorded = hx.Exact(recomputed(key)), item.get("verdicts", {}).get(key, "matches")
        found = verdict(printed, exact)
        if text and found != recorded and recorded != "erratum":
            slack = sum(abs(hx.Exact(other(key)) - exact) for other in nearby())
            if abs(exact - hx.Exact(printed)) <= slack + last_unit(printed):
                found = recorded = "rounding of q"
        rows.append(Row(f"{item['name']}: {key}", printed, shown(exact, printed), found, recorded))
    return rows
