"""How a table is described: its columns, each with its units and its range."""

from dataclasses import dataclass
from typing import Literal

from welch_xl.limits import LARGEST_NUMBER

# "item" and "line" are codes that refer to Items and Lines. A "quantity" is a number of units,
# and a "fraction" may be typed as 0.95, 95% or 95. A "time" is a time of day, and "days" are weekdays.
# "from" and "to" are the ends of a period: dates, with or without a time.
Kind = Literal[
    "code", "item", "line", "text", "number", "quantity", "whole", "fraction", "date", "choice",
    "time", "days", "from", "to",
]  # fmt: skip
NUMERIC = ("number", "quantity", "whole", "fraction")


@dataclass(frozen=True)
class Field:
    """A column of a table, or a setting."""

    name: str
    kind: Kind
    note: str
    required: bool = False
    choices: tuple[str, ...] = ()  # binding for a "choice"; for "text", only what a drop-down list offers
    minimum: float = 0.0
    maximum: float = LARGEST_NUMBER
    exclusive: bool = False  # the minimum and maximum themselves are not allowed
    default: str | float | None = None
    since: int = 1  # the first format version that has it


@dataclass(frozen=True, eq=False)
class TableSchema:
    """An input table. Its first column is its key. A matrix has no columns of its own."""

    name: str
    note: str
    columns: tuple[Field, ...] = ()
    required: bool = True
    extract: str = ""  # the kind of extract that refills the table; such a table's rows are added up
    retired_by: Field | None = None  # a refresh drops the rows whose date in this column has passed
    across: bool = False  # a column for each date may stand in for the date and quantity columns
    monthly: bool = False  # a quantity may be a month's, and is then spread over its days
    sparse: bool = False  # an item or a week without a row has none, so the table may be empty
    since: int = 1  # the first format version that has it


# Stands for each dated column of a table that has its weeks across.
DATED = Field("demand", "quantity", "Units needed in that week.", minimum=-LARGEST_NUMBER)
