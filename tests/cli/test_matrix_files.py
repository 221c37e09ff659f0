"""The files that compare and check are given: as spreadsheets write them, and too large."""

import pytest

from hermite_exact.cli._main import main

Q = "(s+1)(s+2)(s+3)"
OCTAVE = "# name: Z\n# type: complex matrix\n# rows: 3\n# columns: 3\n"


@pytest.mark.parametrize(
    "text",
    [
        "66,0,(6)\n0,60,0\n(6),0,6\n",
        "(66),(0),(-6)\n(0),(60),(0)\n(-6),(0),(6)\n",
        "0,1,2\n66,0,-6\n0,60,0\n-6,0,6\n",
        OCTAVE + " (66,0) (0,0) (-6,0)\n (0,0) (60,0) (0,0)\n (-6,0) (0,0) (6,0)\n",
    ],
)
def test_compare_reads_the_matrix(tmp_path, text):
    (tmp_path / "H").write_text(text)
    assert main(["compare", str(tmp_path / "H"), Q, "--min-digits", "99"]) == 0


@pytest.mark.parametrize("text", ["1,2,3\n" * 5000, "1," * 5000], ids=["long", "wide"])
def test_compare_stops_reading_a_file_that_is_too_large(tmp_path, capsys, text):
    (tmp_path / "H").write_text(text)
    assert main(["compare", str(tmp_path / "H"), Q]) == 2
    assert "far more numbers than the 3x3" in capsys.readouterr().err


def test_check_does_not_read_a_huge_file_that_is_no_document(tmp_path, capsys):
    with (tmp_path / "x.json").open("wb") as file:
        file.truncate(2 * 10**8)
    assert main(["check", str(tmp_path / "x.json")]) == 2
    assert "not a complete JSON document" in capsys.readouterr().err
