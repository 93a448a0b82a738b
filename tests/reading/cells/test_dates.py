from datetime import date, datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from welch_xl.reading.cells.dates import DateReader
from welch_xl.reading.cells.grid import AmbiguousError, CellError

MONDAY = date(2027, 1, 4)
WEEKS = [MONDAY + timedelta(weeks=week) for week in range(13)]


@pytest.mark.parametrize(
    "cell",
    [
        datetime(2027, 1, 4, 6), 46391.0, 46391.25, "46391", 20270104.0, "2027-01-04", "2027/1/4",
        "2027-01-04T06:00:00Z", "04.01.2027", "4.1.27", "4. 1. 2027", "4-Jan-27", "04JAN2027",
        "Monday, January 4, 2027", "4th Jan 2027", "4. Januar 2027", "4 janv. 2027", "4 de enero de 2027",
        "2027年1月4日", "2027-W01", "KW 1/2027", "Week of 2027-01-04", "w/e 4 Jan 2027", "Mon 04/01/2027",
        "4-Jan", "Jan 4",
    ],
)  # fmt: skip
def test_forms(cell):
    assert DateReader([cell], weeks=WEEKS)(cell) == MONDAY


@pytest.mark.parametrize("cell", ["1270104", 127004.0, "2027004", "202701", "01.2027"])
def test_forms_that_only_hosts_write(cell):
    assert DateReader([cell], host=True)(cell) == MONDAY
    with pytest.raises(CellError, match="not a date"):
        DateReader([cell])(cell)


@pytest.mark.parametrize(
    "cell",
    ["2027-02-30", "Week 1", "Jan-27", "January 2027", "4 jui 2027", 13.0, 2027.0, True, date(1900, 1, 4)],
)
def test_what_is_no_date(cell):
    with pytest.raises(CellError, match="not a date"):
        DateReader([cell], weeks=WEEKS)(cell)


@pytest.mark.parametrize(
    ("others", "options", "month"),
    [
        (["1/18/2027"], {}, 1),
        (["18/1/2027", "46391"], {}, 4),
        (["1/11/2027"], {}, 1),
        ([], {"order": "dmy"}, 4),
        ([], {"usual_order": "dmy"}, 4),
        ([], {"weeks": WEEKS}, 1),
    ],
)
def test_what_settles_day_and_month(others, options, month):
    assert DateReader(["1/4/2027", *others], **options)("1/4/2027").month == month


@pytest.mark.parametrize("cells", [["6/5/2027"], ["5/3/2027"], ["1/4/2027", "13/1/2027", "1/13/2027"]])
def test_two_readings_are_never_guessed_between(cells):
    with pytest.raises(AmbiguousError, match="could be"):
        DateReader(cells, weeks=WEEKS)(cells[0])


def test_a_column_that_excel_half_converted_is_refused():
    swapped = date(2027, 4, 1)
    with pytest.raises(AmbiguousError, match="swapped"):
        DateReader([swapped, "18/01/2027"])(swapped)
    assert DateReader([MONDAY, "18/01/2027"])(MONDAY) == MONDAY


def test_a_date_without_a_year_crosses_the_new_year():
    read = DateReader(["28-Dec", "4-Jan"], weeks=[date(2026, 12, 21)])
    assert (read("28-Dec"), read("4-Jan")) == (date(2026, 12, 28), MONDAY)


@settings(derandomize=True, database=None, deadline=None)
@given(
    st.dates(date(2020, 1, 1), date(2050, 1, 1)),
    st.integers(3, 20),
    st.sampled_from(["%d/%m/%Y", "%m/%d/%Y", "%d-%m-%y", "%m/%d/%y", "%d.%m.%Y", "%d %b %y"]),
)
def test_weekly_dates_are_read_rightly_in_any_order_of_day_and_month(start, count, form):
    days = [start + timedelta(weeks=week) for week in range(count)]
    texts = [day.strftime(form) for day in days]
    assert list(map(DateReader(texts), texts)) == days
