import json

import jsonschema
import pytest

import hermite_exact as hx
from hermite_exact.cli._main import main


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["s^3 + a s^2 + b s + 1", "--region"], "a*b - 1 > 0"),
        (["s^3 + a s^2 + b s + 1", "--within", "a=0:1, b=-inf:1"], "empty"),
        (["s^2 + a s + b", "--for-all", "a=1:2, b=0.1:3"], "proved: stable for all 1 <= a <= 2"),
        (["s^2 + a s + b", "--for-all", "a=0:2, b=1"], "refuted: not stable at a = 0, b = 1"),
        (["(z - 1)(z - a)", "--discrete", "--marginal"], "-1 <= a < 1"),
        (["s + k", "--set"], "0 < k < inf"),
    ],
)
def test_each_kind_in_each_format(capsys, arguments, expected):
    def output(kind):
        assert main(["stability", *arguments, "--format", kind]) == 0
        return capsys.readouterr().out

    assert expected in output("text")
    assert output("latex").startswith(r"\begin{array}")
    jsonschema.validate(json.loads(output("json")), hx.schema())
