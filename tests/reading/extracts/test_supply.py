"""``welch-xl read`` on orders, receipts and stock with dates."""

from pathlib import Path

import pytest


@pytest.mark.parametrize(("table", "heading"), [("orders", "Due date"), ("receipts", "ETA")])
def test_firsts_of_months_are_not_spread(command, table, heading):
    Path("file.csv").write_text(f"Item,{heading},Open qty\nP,2027-03-01,450\nP,2027-04-01,20\n")
    done = command("read", "file.csv", "--as", table)
    assert done.stdout.split() == ["Item,Week,Quantity", "P,2027-03-01,450", "P,2027-03-29,20"]


@pytest.mark.parametrize(
    ("expiry", "told"), [("2027-03-21", 'Use by date from "Expiry"'), ("soon", "line 2")]
)
def test_stock_is_printed_as_totals_whatever_its_dates(command, expiry, told):
    Path("file.csv").write_text(f"Item,On hand,Expiry\nP,5,{expiry}\nP,7,2027-04-20\n")
    done = command("read", "file.csv", "--as", "inventory")
    assert done.stdout == "Item,On hand\nP,12\n"
    assert told in done.stderr
