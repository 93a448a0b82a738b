import pytest

from welch_xl.errors import InputError
from welch_xl.reading.cells.delimited import read_delimited


@pytest.mark.parametrize(
    ("text", "last_row"),
    [
        ("A1;4.096,00\nA2;3,5\n", ["A2", "3,5"]),
        ("Stock, by item\nMonday, early\nItem;Qty\nA1;3,5\n", ["A1", "3,5"]),
        ("Item,Name,Qty\nA1,Red; gold,3\nA2,A|B,4\n", ["A2", "A|B", "4"]),
        ("Item\tName\nA1\tRed, gold\n", ["A1", "Red, gold"]),
        ("Item|Qty\nA1|1,200\n", ["A1", "1,200"]),
        ("sep=~\nItem~Qty\nA,1~2\n", ["A,1", "2"]),
        ('Item, Name\nA1, "Red, gold"\n', ["A1", "Red, gold"]),
        ('Item,Name,Qty\nA1,"two\nlines",3\n', ["A1", "two\nlines", "3"]),
        ('Item,Name\n"=""007""",12" tray\n', ["007", '12" tray']),
    ],
)
def test_the_separator_is_told_from_the_content(text, last_row):
    assert read_delimited(text, "a.csv").rows[-1] == last_row


def test_a_quote_that_would_swallow_rows_is_refused():
    with pytest.raises(InputError, match="line 2 has a quotation mark"):
        read_delimited('Item,Name,Qty\nA1,"tray 12"",1\nA2,"tea",2\n', "a.csv")
