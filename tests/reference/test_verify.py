import json
import pickle
import random
import re
from pathlib import Path

import numpy as np
import pytest

import hermite_exact as hx
from tests.feedback.test_hermitesof import NN1

VERSION_1 = Path(__file__).parent / "version-1"


@pytest.fixture
def case(tmp_path):
    hx.generate(tmp_path, polynomials=["s^4 + s^3 - 2s^2 + 3s + 5"], digits=6, export="npz")
    return tmp_path / "case-000000.json"


def test_version_1_opens_whole():
    """These files were stored with the first release. Never regenerate them."""
    result = hx.verify(VERSION_1)
    assert (result.files, result.problems) == (len(list(VERSION_1.glob("*.json"))) - 1, ())
    assert hx.load_case(VERSION_1 / "case-000000.json").q.degree == 3
    H = hx.hermite("s^3 + sqrt(2) s^2 + pi s + k", hx.roots("u^3 - 2")).scaled(at={"k": 1})
    assert hx.from_json((VERSION_1 / "matrix.json").read_bytes()) == H
    stored = pickle.loads((VERSION_1 / "results.pickle").read_bytes())
    assert stored[:5] == [H, H[0, 1], H.vandermonde(), NN1, NN1.closed_loop()]
    assert stored[5:] == [hx.certify(NN1, [8, 72]), H.check, (1, 0, 0), hx.prove(1, 2)]


def test_one_changed_digit_anywhere_is_caught(case):
    text = case.read_text()
    places = [match.start() for match in re.finditer(r"\d", text)]
    head = [k for k in places if k < text.index('"input"')]
    for k in {*head, *random.Random(0).sample(places, 150), *places[-150::5]}:
        case.write_text(text[:k] + str((int(text[k]) + 1) % 10) + text[k + 1 :])
        assert hx.verify(case.parent).problems, text[k - 60 : k + 20]


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (("H_lagrange", "exact", 1, 2), "7"),
        (("H_scaled", "decimal", "real", 0, 0), "0.999999"),
        (("V", "double", "real", 3, 1), 0.5),
        (("inertia", "zero"), 1),
        (("cond", "H_power", "double"), 2.0),
    ],
)
def test_the_case_and_the_entry_are_named(case, path, value):
    document = place = json.loads(case.read_text())
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value
    case.write_text(json.dumps(document))
    name = "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in path)[1:]
    (problem,) = hx.verify(case).problems
    assert problem.startswith(f"case-000000.json: {name} is ")


def test_a_file_saved_again_is_still_right(case):
    case.write_bytes(json.dumps(json.loads(case.read_text()), sort_keys=True).encode("utf-16"))
    assert hx.verify(case)


def test_a_changed_export_is_caught(case):
    arrays = dict(np.load(case.with_suffix(".npz")))
    arrays["H_power"][0, 0] += 1
    np.savez(case.with_suffix(".npz"), **arrays)
    assert "H_power in case-000000.npz differs" in hx.verify(case).problems[0]


def test_truncated_and_newer_files(case):
    text = case.read_text()
    for content, message in (
        (text[:-40], "truncated"),
        (text.replace('"version": 1', '"version": 99'), "upgrade"),
    ):
        case.write_text(content)
        with pytest.raises(hx.InputError, match=message):
            hx.verify(case)
        assert message in hx.verify(case.parent).problems[0]


def test_a_case_in_the_wrong_place_is_caught(tmp_path):
    first, second = (hx.generate(tmp_path / str(k), 3, k, degrees=2).folder for k in (1, 2))
    (second / "case-000001.json").replace(first / "case-000001.json")
    (first / "case-000002.json").write_bytes((first / "case-000000.json").read_bytes())
    assert [problem[:11] for problem in hx.verify(first).problems] == ["case-000001", "case-000002"]
