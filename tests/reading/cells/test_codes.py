from datetime import date

import pytest

from welch_xl.reading.cells.codes import Codes, code_text
from welch_xl.reading.cells.grid import AmbiguousError, CellError, Unreadable


@pytest.mark.parametrize(
    ("cell", "code"),
    [(123456789012.0, "123456789012"), (10.5, "10.5"), ("\u200bA\xa0 1\n", "A 1"), ("e\u0301", "é")],
)
def test_codes_are_text(cell, code):
    assert code_text(cell) == code


@pytest.mark.parametrize("cell", [date(2027, 3, 4), Unreadable("#N/A"), 1234567890123456789.0])
def test_a_cell_that_has_lost_its_code(cell):
    with pytest.raises(CellError):
        code_text(cell)


def test_a_loose_match_must_be_unique():
    codes = Codes(["042", "0042", "ab"])
    assert [codes.match(code) for code in ("042", "AB", "43", "")] == ["042", "ab", None, None]
    with pytest.raises(AmbiguousError, match="042 or 0042"):
        codes.match("42")
