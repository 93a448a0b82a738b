import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from welch_xl.reading.cells.grid import AmbiguousError, CellError, Unreadable
from welch_xl.reading.cells.numbers import NumberReader


def counts(cells):
    read = NumberReader(cells)
    read.mark = read.mark or ("" if read.marks_shown else read.mark_of_counts())
    return read


def alone(cell, **options):
    return NumberReader([cell], **options)(cell)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("  42 ", 42), ("000120", 120), ("1,234.5", 1234.5), ("1.234,5", 1234.5), ("1.234.567", 1234567),
        ("1 234", 1234), ("1\u202f234,5", 1234.5), ("1\u2019234.5", 1234.5), ("1,23,456", 123456),
        ("0.125", 0.125), ("0,125", 0.125), ("4096.000", 4096), (".00", 0), (" - ", 0), ("$ -", 0),
        ("59-", -59), ("59.00CR", -59), ("(59)", -59), ("\u221259", -59), ("+59", 59),
        ("-$1,200.50", -1200.5), ("12,5 €", 12.5), ("45,-", 45), ("1.5E+3", 1500), ("1e-05", 0.00001),
        ("97.5%", 0.975), ("\uff11\uff12", 12), ("'12", 12), ("", None),
    ],
)  # fmt: skip
def test_forms(text, value):
    assert alone(text) == value


@pytest.mark.parametrize(
    "cell",
    ["ten", "12 34", "1,2,3", "++++++", "12J", "nan", "inf", "1e999", "1_000", "5-6", "10²", "1½",
     "04.01.2027", "5k", "-(5)", True, float("nan"), Unreadable("#N/A")],
)  # fmt: skip
def test_what_is_no_number(cell):
    with pytest.raises(CellError, match="not a number"):
        alone(cell)


@pytest.mark.parametrize(("text", "value"), [("12}", -120), ("12R", -129), ("12{", 120), ("12A", 121)])
def test_a_host_s_signs(text, value):
    assert alone(text, host=True) == value


@pytest.mark.parametrize(
    ("other", "value"), [("2,5", 1234), ("2.5", 1.234), ("1.000.000", 1234), ("0.500", 1.234)]
)
def test_the_column_settles_the_mark(other, value):
    assert NumberReader(["1.234", other])("1.234") == value


@pytest.mark.parametrize("others", [[], ["12"], ["2,5", "2.5"]])
def test_two_readings_are_never_guessed_between(others):
    with pytest.raises(AmbiguousError):
        counts(["1.234", *others])("1.234")


def test_only_counts_are_known_to_be_grouped_by_their_padding():
    assert counts(["13.570", "483"])("13.570") == 13570
    assert NumberReader(["13.570", "483"]).mark == ""
    assert counts(["13.570", "4830"]).mark == ""


@settings(derandomize=True, database=None, deadline=None)
@given(
    st.lists(st.integers(-(10**9), 10**9), min_size=1, max_size=5),
    st.integers(0, 4),
    st.sampled_from([",.", ".,", " ,", "'."]),
)
def test_a_formatted_column_is_read_rightly_or_refused(wholes, decimals, marks):
    numbers = [whole / 10**decimals for whole in wholes]
    texts = [f"{number:,.{decimals}f}".translate(str.maketrans(",.", marks)) for number in numbers]
    read = counts(texts)
    if read.mark or not read.doubtful:
        assert [read(text) for text in texts] == numbers
    else:
        with pytest.raises(AmbiguousError):
            read(read.doubtful[0])
