from dataclasses import fields, replace
from datetime import date

import pytest

from tests.cases import item, one_line
from welch_xl.model.item import Item
from welch_xl.model.line import Line
from welch_xl.model.plan import Plan
from welch_xl.model.problem import Settings
from welch_xl.model.reference import reference
from welch_xl.model.routing import FirmLot, Routing

PROBLEM = one_line([item("A", [5, 5])])
NAMES = {"code", "item", "home_line", "routings"}  # these tie the records to each other
NOT_PLANNED_FROM = {
    "safety_factors",  # only a scenario sets them, and its plan is never stored
    "timetable",  # gives clock times: its hours are the line's already
}


def another(value):
    if isinstance(value, tuple):
        return (*value, 1.0)
    if isinstance(value, dict):
        return {0: FirmLot(1)}
    if isinstance(value, str):
        return value + "x"
    if isinstance(value, date):
        return date.max
    return 1 if value is None else value + 1


@pytest.mark.parametrize(
    ("kind", "name"),
    [
        (kind, each.name)
        for kind in (Settings, Item, Routing, Line)
        for each in fields(kind)
        if each.name not in NAMES | NOT_PLANNED_FROM
    ],
)
def test_the_reference_covers_every_input(kind, name):
    def edited(record):
        return replace(record, **{name: another(getattr(record, name))}) if type(record) is kind else record

    (line,) = PROBLEM.lines
    other = replace(
        PROBLEM,
        settings=edited(PROBLEM.settings),
        items=tuple(map(edited, PROBLEM.items)),
        lines=(edited(replace(line, routings=tuple(map(edited, line.routings)))),),
    )
    assert reference(other, 0, Plan()) != reference(PROBLEM, 0, Plan())
