import pytest

import hermite_exact as hx
from proofs import __main__ as command
from proofs import audit, gains, remarks
from tests import oracle

AC4_PAIR = ["", " k1", " k2", " k1^2", " k1*k2", " k2^2"]
ERRATA = {
    "NN6 q(s,k)": {"k2*s^7", "k4*s^7", "k3*s^2"},
    "AC4 H^S(k)": {
        "(1,1) k1^2",
        "(1,2) k1",
        "(3,3) k2",
        "(4,4) k2",
        *(f"(2,3){m}" for m in AC4_PAIR),
    },
    "NN5 cond H^L": {"cond"},
    "AC4 rho": {"|q_0|", "rho"},
    "AC4 cond S H^P S, exact rho": {"cond"},
    "last example, as NN1": {"states", "inputs", "outputs", "degree"},
}


@oracle.needs_compleib
@pytest.mark.parametrize("item", audit.PRINTED["values"], ids=lambda item: item["name"])
def test_printed_digits_errata_aside(item):
    rows = audit.audit(item, oracle.COMPLEIB)
    wrong = {row.place.rpartition(": ")[2] for row in rows if row.verdict == "erratum"}
    assert wrong == ERRATA.get(item["name"], set())
    assert all(row.verdict == row.recorded for row in rows)


@oracle.needs_compleib
def test_the_one_unstable_gain():
    rows = [row for run in audit.PRINTED["runs"] for row in gains.audit(run, oracle.COMPLEIB)]
    (refuted,) = (row for row in rows if row.verdict == "refuted")
    assert refuted.place.startswith("Table 1, HE1, power")
    assert "[-1.5482 3.9063] gives" in refuted.exact
    assert all(row.verdict == row.recorded for row in rows)
    found = " ".join(row.exact for row in rows)
    assert all(x in found for x in ("99.40", "-53.", "0.982872", "0.878664", "9.05", "0.00816467"))


def test_verdicts():
    verdicts = [
        audit.verdict(printed, hx.Exact("1.23456")) for printed in ("1.235", "1.234", "1.236", "1")
    ]
    assert verdicts == ["matches", "last digit", "erratum", "erratum"]
    assert [row.verdict for row in remarks.audit(None)] == ["erratum"] * 5 + ["skipped"]


def test_the_printed_polynomial_stands_in():
    item = next(item for item in audit.PRINTED["values"] if item["name"] == "AC4 H^P")
    assert {row.verdict for row in audit.audit(item, None)} == {"matches", "rounding of q"}
    misprinted = item | {"printed": {"(1,1)": "88936.454"}}
    assert audit.audit(misprinted, None)[0][3:] == ("erratum", "matches")


def test_the_command_skips_without_plants_and_fails_on_a_surprise(monkeypatch, capsys):
    monkeypatch.setattr(command, "STATEMENTS", [])
    quick = [item for item in audit.PRINTED["values"] if item["plant"] not in ("AC4", "NN6")]
    monkeypatch.setitem(audit.PRINTED, "values", quick)
    assert command.main([]) == 0
    assert "skipped" in capsys.readouterr().out
    item = next(item for item in audit.PRINTED["values"] if item["name"] == "NN1 H^P(k)")
    monkeypatch.setitem(item["printed"], "(1,1) k2", "-14")
    assert command.main(["--brief"]) == 1
    assert "erratum: FAILED" in capsys.readouterr().out
