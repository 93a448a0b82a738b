"""A sheet's cells as a door hands them over, and a table found among them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True)
class Unreadable:
    """A cell with no usable value: an error such as ``#N/A``, or a formula that was never calculated."""

    text: str


Cell = str | float | bool | date | Unreadable | None


@dataclass(frozen=True)
class Grid:
    """The used cells of one sheet or file. Rows may differ in length."""

    name: str
    rows: Sequence[Sequence[Cell]]
    first_row: int = 1
    first_column: int = 1
    marked: bool = False  # the sheet carries the mark of one that welch-xl drew


@dataclass(frozen=True)
class Table:
    """An input table made clean: known headings in their own spelling, real numbers and dates, codes as text.

    The planner's extra columns are kept. Written out from A1, it reads back as the same table.
    """

    name: str  # such as "Items" or "Setup Costs L2"
    headings: tuple[str | date, ...]
    rows: tuple[tuple[Cell, ...], ...]
    # Where it was read; empty for a table that was made, not read.
    sheet: str = ""
    heading_row: int = 1
    row_numbers: tuple[int, ...] = ()
    column_numbers: tuple[int, ...] = ()
