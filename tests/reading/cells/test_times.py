"""Times of day, days of the week, and dates with times."""

from datetime import date, datetime

import pytest

from welch_xl.reading.cells.dates import DateReader
from welch_xl.reading.cells.formats import as_formatted
from welch_xl.reading.cells.grid import CellError, Unreadable
from welch_xl.reading.cells.times import moment_reader, time_reader, weekdays

TIMES = {
    "06:00": ["6:00", "06:00:00", " 6 AM", "6am", "6h", "0600", 600.0, 6.0, 0.25, "0.25", "0,25", "06.00"],
    "14:30": ["14:30", "2:30 p.m.", "14h30", "1430", "14.30", 14.5 / 24, as_formatted(14.5 / 24, "h:mm")],
    "08:00": [0.3333, "7:59:59.999"],
    "00:00": [0.0, "0:00", "12 am", "midnight"],
    "12:00": [0.5, "12 pm", "Noon"],
    "24:00": ["24:00", 24.0, 1.0, as_formatted(1.0, "h:mm")],
}


@pytest.mark.parametrize(("meant", "cell"), [(meant, cell) for meant in TIMES for cell in TIMES[meant]])
def test_a_time_of_day(meant, cell):
    assert time_reader([cell])(cell) == meant


def test_a_1_among_whole_hours_is_one_o_clock():
    assert time_reader([17.0, 1.0])(1.0) == "01:00"


@pytest.mark.parametrize(
    "cell", ["25:00", "6:60", "14 pm", 6.25, 6.5, -0.25, "early", date(2027, 3, 1), Unreadable("#N/A")]
)
def test_what_is_no_time_or_could_be_two_is_refused(cell):
    with pytest.raises(CellError):
        time_reader([cell])(cell)


@pytest.mark.parametrize(
    ("cell", "days"),
    [
        *[(cell, "01234") for cell in ("Mon-Fri", "monday to friday", "Mo \u2013 Fr", "Weekdays")],
        *[(cell, "02") for cell in ("Mon,Wed", "Mon; Wed", "Mon Wed", "Mondays and Weds.", "Wed/Mon")],
        *[(cell, "0123456") for cell in ("Mon-Sun", "Sun-Sat", "Daily", "every day")],
        ("Sat", "5"),
        ("Fri-Mon", "0456"),
        ("Mon-Tues, Thurs", "013"),
    ],
)
def test_days(cell, days):
    assert "".join(map(str, weekdays(cell))) == days


@pytest.mark.parametrize("cell", ["Mon-", "T", "Mon-Wed-Fri", "Mon-Fry", 5.0, ",", date(2027, 3, 1)])
def test_what_names_no_days_is_refused(cell):
    with pytest.raises(CellError):
        weekdays(cell)


@pytest.mark.parametrize(
    ("cell", "opens", "closes"),
    [
        *[(c, date(2027, 3, 2), None) for c in ("2027-03-02", 46448.0, datetime(2027, 3, 2), "2 Mar 2027")],
        *[
            (cell, datetime(2027, 3, 2, 18), None)
            for cell in ("2027-03-02T18:00", "2 Mar 2027 6pm", 46448.75, datetime(2027, 3, 2, 18))
        ],
        ("2027-03-02 00:00", date(2027, 3, 2), date(2027, 3, 1)),
        ("2027-03-02 24:00", date(2027, 3, 3), date(2027, 3, 2)),
    ],
)
def test_a_date_with_or_without_a_time(cell, opens, closes):
    read = [moment_reader(DateReader([]), closing=closing)(cell) for closing in (False, True)]
    assert read == [opens, closes or opens]


@pytest.mark.parametrize("cell", ["2027-03-02 25:00", "2027-03-02T10:00Z", "10:00"])
def test_a_time_is_never_passed_over(cell):
    with pytest.raises(CellError):
        moment_reader(DateReader([]), closing=False)(cell)
