"""A mutant of a valid document is refused by name, or what it claims is true.

The truth comes from mpmath: it evaluates the mutant's own text by the rules of docs/data-format.md.
``python -m tests.reference.test_mutants COUNT`` tries that many mutants of each document.
"""

import copy
import hashlib
import json
import math
import random
import re
import sys
import tempfile
from collections import Counter
from functools import cache
from pathlib import Path

import pytest

import hermite_exact as hx
from tests.constants import TINY, mp

JUNK = [
    None,
    True,
    0,
    1,
    2,
    -1,
    1.0,
    10**30,
    "",
    "0",
    "1",
    "-1",
    "2",
    "inf",
    "1/0",
    "g0",
    "k",
    [],
    {},
]
GENERATORS = [
    {"kind": "log", "argument": "-2"},
    {"kind": "log", "argument": "1"},
    {"kind": "exp", "argument": "0"},
    {"kind": "cos", "argument": "-1"},
    {"kind": "radical", "base": "4", "degree": 2},
    {"kind": "radical", "base": "-4", "degree": 2},
    {"kind": "root", "polynomial": ["1", "0", "-4"], "index": 0},
    {"kind": "root", "polynomial": ["1", "0", "0", "0", "64"], "index": 3},
    {"kind": "imaginary-unit"},
]
POINT = mp.mpf(7) / 11  # the value of every parameter


def value(text, names):
    def polynomial(part):
        def factor(word):
            base, _, power = word.partition("^")
            top, _, bottom = base.partition("/")
            return (
                names[base] ** int(power or 1) if base in names else mp.mpf(top) / int(bottom or 1)
            )

        terms = part.replace(" - ", " + -").split(" + ")
        return sum(
            (-1) ** t.startswith("-") * math.prod(map(factor, t.lstrip("-").split("*")))
            for t in terms
        )

    quotient = re.fullmatch(r"\((.*)\)/\((.*)\)", text)
    return polynomial(quotient[1]) / polynomial(quotient[2]) if quotient else polynomial(text)


def generator(entry, names):
    kind = entry["kind"]
    if kind == "root":
        found = mp.polyroots([value(c, names) for c in entry["polynomial"]], 500, extraprec=500)
        return sorted(found, key=lambda x: (round(float(x.real), 9), float(x.imag)))[entry["index"]]
    if kind == "radical":
        return mp.root(value(entry["base"], names), entry["degree"])
    constants = {"parameter": POINT, "pi": +mp.pi, "imaginary-unit": mp.j}
    return (
        constants[kind] if kind in constants else getattr(mp, kind)(value(entry["argument"], names))
    )


def names_of(document):
    names = {}
    for entry in document["generators"]:
        names[entry["id"]] = generator(entry, names)
    return names


def table(rows, names):
    return mp.matrix([[value(x, names) for x in row] for row in rows])


def numbers(M):
    point = dict.fromkeys(M.params, "7/11")
    return mp.matrix([[x.subs(point).evalf(100) for x in row] for row in M])


def assert_same(A, B):
    assert mp.mnorm(A - B, 1) < 1e-60 * (1 + mp.mnorm(B, 1))


def assert_invariants(H):
    M, H = numbers(H), H.subs(["7/11"] * len(H.params))
    assert abs(mp.mpc(H.det().evalf(80)) - mp.det(M)) < 1e-50 * (1 + abs(mp.det(M)))
    if mp.mnorm(M - M.H, 1) < 1e-60:
        signs = [0 if abs(x) < 1e-50 else int(mp.sign(x)) for x in mp.eighe(M, eigvals_only=True)]
        assert H.inertia() == tuple(map(signs.count, (1, 0, -1)))


def matrix_claims(document, path):
    H = hx.from_json(document)
    stored = table(document["entries"]["exact"], names_of(document))
    assert_same(numbers(H), stored)
    if isinstance(H, hx.BezoutMatrix):
        assert_invariants(H)
        assert document["kind"] == "bezoutian" or mp.mnorm(stored - stored.H, 1) < 1e-60
    if hx.verify(path) and "decimal" in document["entries"]:
        for part, rows in document["entries"]["decimal"].items():
            exact = stored.apply(mp.re if part == "real" else mp.im)
            assert mp.mnorm(mp.matrix(rows) - exact, 1) <= 1e-15 * mp.mnorm(stored, 1)


def certificate_claims(document, path):
    if not hx.verify(document):
        raise hx.InputError("rejected")
    assert hx.verify(path)
    names, draw = names_of(document), random.Random(0)
    A, B, C = (table(document["plant"][name], names) for name in "ABC")

    def meets(K):
        poles = mp.eig(A + B * K * C)[0]
        return max(map(mp.re, poles)) < -mp.re(value(document["decay"], names)) - 1e-30

    if document["claim"] == "stabilized":
        assert meets(table(document["gain"], names))
    else:
        for _ in range(12):
            assert not meets(
                mp.matrix([[draw.gauss(0, 9) * x for x in row] for row in document["mask"]])
            )


def case_claims(document, path):
    case = hx.load_case(path)
    V, S = numbers(case.V), numbers(case.S)
    assert_same(numbers(case.H_scaled), S * V.H * numbers(case.H_power) * V * S)
    assert_invariants(case.H_lagrange)
    if hx.verify(path):
        for name in ("H_power", "V", "H_lagrange", "S", "H_scaled"):
            assert_same(
                table(document[name]["exact"], names_of(document)), numbers(getattr(case, name))
            )


@cache
def originals():
    plant = hx.Plant([[0, 1], [-1, -1]], [0, -1], [1, 0])
    with tempfile.TemporaryDirectory() as folder:
        hx.generate(folder, 2, polynomials="s^2 + sqrt(2) s + k", plants=[plant], nodes="complex")
        cases = [(Path(folder) / f"case-00000{k}.json").read_text() for k in range(2)]
    matrices = {
        "nodes": hx.hermite("s^2+3s+2", [1, 2]),
        "merged": hx.bezoutian("u^3 + 1j", "u + 3", ["x", "x", 1]).subs([1]),
        "target": hx.hermite("s^2 + k s + pi", target="s^2 + s + 2").scaled(),
        "discrete": hx.hermite("3z^2 + z + 1j", [2, "inf"], discrete=True).scaled(),
        "power": hx.hermite("s^2 + s + 2").scaled(),
        "plain": hx.Matrix([["log(2)", "1/k"]]),
    }
    designs = {
        "stabilized": hx.certify(plant, ["log(2)"]),
        "fixed-pole": hx.stabilize(hx.Plant([[1, 1], [0, 2]], [1, 0], [[1, 0], [0, 1]])),
        "single-gain": hx.stabilize(hx.Plant([[0, 1], [1, 0]], [0, 1], [1, 0])),
        "coefficient": hx.stabilize(hx.Plant([[0, 1], [1, 0]], [0, 1], [[1, 0], [2, 0]])),
    }
    return {
        **{name: (json.loads(H.to_json()), matrix_claims) for name, H in matrices.items()},
        **{name: (design.certificate, certificate_claims) for name, design in designs.items()},
        **{f"case {k}": (json.loads(text), case_claims) for k, text in enumerate(cases)},
    }


def places(node):
    for key in node if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places(node[key])


def mutant(original, draw):
    document = copy.deepcopy(original)
    for _ in range(draw.choice([1, 1, 2])):
        # Most of a case is output, which load_case does not read.
        roots = [document] + [x for x in [document.get("input")] if isinstance(x, dict) and x]
        found = list(places(draw.choice(roots)))
        (node, key), (other, name), way = draw.choice(found), draw.choice(found), draw.random()
        if way < 0.1:
            del node[key]
        elif way < 0.3:
            node[key] = copy.deepcopy(other[name])
        elif way < 0.4:
            node[key] = node[key][0] if isinstance(node[key], list) and node[key] else [node[key]]
        elif way < 0.5 and isinstance(document.get("generators"), list):
            entry = copy.deepcopy(draw.choice(GENERATORS))
            x = mp.mpc(generator(entry, {}))
            parts = [
                mp.nstr(p, 30, strip_zeros=False) if abs(p) > TINY else "0"
                for p in (x.real, x.imag)
            ]
            document["generators"][:1] = [{"id": "g0", **entry, "decimal": parts}]
        else:
            node[key] = copy.deepcopy(draw.choice(JUNK))
    return document


def outcome(name, seed, path):
    original, claims = originals()[name]
    document = original if seed is None else mutant(original, random.Random(f"{name}/{seed}"))
    if "sha256" in document and seed is not None and seed % 2:
        rest = {key: x for key, x in document.items() if key != "sha256"}
        text = json.dumps(rest, sort_keys=True, separators=(",", ":"))
        document["sha256"] = hashlib.sha256(text.encode()).hexdigest()
    path.write_text(json.dumps(document))
    try:
        claims(document, path)
    except hx.InputError:
        return "refused"
    return "true"


NAMES = "nodes merged target discrete power plain stabilized fixed-pole single-gain coefficient"


@pytest.mark.parametrize("name", [*NAMES.split(), "case 0", "case 1"])
def test_mutants(name, tmp_path):
    assert outcome(name, None, tmp_path / "x.json") == "true"
    outcomes = [outcome(name, seed, tmp_path / "x.json") for seed in range(60)]
    assert "refused" in outcomes


def test_a_gain_that_is_not_real():
    document = hx.certify(hx.Plant([[0, 1], [-1, -1]], [0, -1], [1, 0]), ["log(2)"]).certificate
    assert (document["gain"], document["polynomial"]) == ([["g0"]], ["1", "1", "g0 + 1"])
    document["generators"][0]["argument"] = "-2"
    document["generators"][0]["decimal"][1] = mp.nstr(mp.pi, 30)
    with pytest.raises(hx.InputError, match="real"):
        hx.verify(document)


def test_text_is_not_a_matrix():
    document = hx.certify(hx.Plant([[1]], [1], [1]), [-2]).certificate
    document["plant"]["C"] = "1"
    with pytest.raises(hx.InputError, match="malformed"):
        hx.verify(document)


@pytest.mark.parametrize(
    ("name", "fields", "message"),
    [
        ("nodes", {"orders": [0, 1], "entries": {"exact": [["9", "3"], ["3", "3"]]}}, "orders"),
        ("merged", {"kind": "hermite"}, "not those of a Hermite"),
        ("nodes", {"kind": "schur-cohn"}, "not those of a Schur-Cohn"),
        ("nodes", {"scaling": ["0", "1"]}, "positive numbers"),
        ("power", {"scaling": ["2", "2"]}, "one frequency"),
    ],
)
def test_recipes_that_no_call_makes(name, fields, message):
    with pytest.raises(hx.InputError, match=message):
        hx.from_json(originals()[name][0] | fields)


if __name__ == "__main__":
    counts = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        for name in originals():
            for seed in range(int(sys.argv[1])):
                try:
                    counts[outcome(name, seed, Path(scratch) / "x.json")] += 1
                except Exception as error:
                    counts["false or crashed"] += 1
                    print(name, seed, repr(error)[:150], flush=True)
    print(dict(counts))
