"""One way of seeing a file as cells."""

from collections.abc import Collection
from dataclasses import dataclass

from welch_xl.reading.cells.grid import Grid


@dataclass(frozen=True)
class Source:
    form: str  # such as "a printed report"
    grid: Grid  # named for the sheet, where the file has sheets
    sheet: bool = False  # a place in it is a cell
    row_name: str = "line"
    printed: bool = False  # a group's key stands on its first row only
    formatted: bool = False  # the numbers of a column are written with equally many decimals
    delimited: bool = False  # a row with too few or too many cells is damaged
    english: bool = False  # a report with no sign of a country that writes decimal commas
    guessed: bool = False  # the code page was guessed
    captions: Collection[int] = ()  # indexes of rows that are page headings; their cells are left out
    fields: tuple[str, ...] = ()  # the columns' names, from a description beside the file
    scaled: Collection[int] = ()  # columns whose decimals that description has settled
