"""The detector goes by a table's schema, not by which table it is."""

from collections import defaultdict
from datetime import date

import pytest

from welch_xl.errors import InputError
from welch_xl.reading.cells.codes import Codes
from welch_xl.reading.cells.delimited import read_delimited
from welch_xl.reading.detect.columns import find_table
from welch_xl.reading.detect.fields import Field, TableSchema
from welch_xl.reading.detect.findings import Findings
from welch_xl.reading.detect.notation import Notation
from welch_xl.reading.extracts import Options
from welch_xl.reading.extracts.importing import Import
from welch_xl.reading.tables.clean import Cleaner
from welch_xl.reading.tables.schema import ITEM, ON_HAND, QUANTITY, WEEK

ORDERS = TableSchema("Orders", "", (ITEM, WEEK, QUANTITY), extract="orders", across=True)
LOTS = TableSchema("Lots", "", (ITEM, ON_HAND, Field("Use by", "date", "")), extract="lots")


def orders(text):
    quantities = defaultdict(float)
    Import(ORDERS, read_delimited(text, "orders"), Options(), (), Codes(())).add_to(quantities)
    return quantities


@pytest.mark.parametrize(
    "text",
    ["SKU,Due,Open qty\nA,2027-02-01,3\nA,2027-03-01,4", "SKU,2027-02-01,2027-03-01\nA,3,4\nTotal,3,4"],
)
def test_a_table_that_is_not_monthly_is_never_spread(text):
    assert orders(text) == {("A", date(2027, 2, 1)): 3, ("A", date(2027, 3, 1)): 4}


def test_a_table_that_is_not_monthly_refuses_a_month():
    with pytest.raises(InputError, match="a month and not a date"):
        orders("SKU,Feb 2027,Mar 2027\nA,3,4")


def test_an_optional_date_beside_stock():
    grid = read_delimited("Item,Stock,Use by\nA,3,2027-02-01\nA,4,2027-03-01\nA,7,\nTotal,14,", "lots")
    findings = Findings()
    block = find_table(LOTS, grid, findings)
    Cleaner(Notation([grid], [block], findings), {"item": Codes(["A"])}, findings).read(block)
    assert block.table().rows == (("A", 3, date(2027, 2, 1)), ("A", 4, date(2027, 3, 1)), ("A", 7, None))
    assert findings.faults == findings.warnings == []
