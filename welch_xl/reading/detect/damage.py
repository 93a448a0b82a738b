"""Rows that have slipped: sideways in delimited text, or above the headings in a sorted list."""

import re
from collections import Counter

from welch_xl.errors import Place
from welch_xl.reading.cells.grid import address, is_blank, text_of
from welch_xl.reading.cells.numbers import is_figure
from welch_xl.reading.detect.block import Block, cell_at
from welch_xl.reading.detect.findings import Findings


def check_widths(block: Block, findings: Findings) -> None:
    """In a file parted by commas, 4,602 without quotes is two fields, and would be read as 4.

    A planner may type a remark past the headings; a host does not.
    """
    grid, index = block.grid, block.heading_row - block.grid.first_row
    if not grid.delimited:
        return
    widths = Counter(map(len, filter(None, grid.rows[index + 1 :])))
    width = max(
        map(len, grid.rows[max(index - 1, 0) : index + 1]),
        default=max(widths, key=widths.__getitem__, default=0),
    )
    spare = min((length for length in widths if length >= width), default=width)  # a separator at each end
    for row, number in enumerate(block.row_numbers if max(widths, default=0) > width else ()):
        more = grid.rows[number - grid.first_row][width:]
        typed = grid.decimal_mark and any(map(is_figure, more))
        if typed or (block.options and (width + len(more) > spare or not all(map(is_blank, more)))):
            findings.fault(
                block.place(row, block.columns[-1]),
                f"this row has more fields than there are headings: {width + len(more)}, not {width}. Put "
                "quotes round a number or text that holds the separator, or add the heading.",
            )


def check_ends(block: Block, findings: Findings) -> None:
    """A host writes every field of a record, so one that stops before its quantity was cut short."""
    grid, last = block.grid, block.required("quantity")
    if block.options and grid.delimited and last and None in last.cells:
        for row, number in enumerate(block.row_numbers):
            cells = grid.rows[number - grid.first_row]
            if len(cells) < last.number and re.search(r"\d", str(cells)):
                findings.fault(block.place(row, last), "the row stops before its quantity. Export it again.")


def check_top(block: Block, findings: Findings) -> None:
    """A list that was sorted with its headings has data above them."""
    grid, figure = block.grid, block.required("quantity") or block.dated[-1]
    for index, row in enumerate(grid.rows[: max(block.heading_row - grid.first_row, 0)]):
        code, amount = (cell_at(row, column.number - grid.first_column) for column in (block.key, figure))
        if is_figure(amount) and re.fullmatch(r"(?!\d+-\w+-\d+$)(?=.*\d)[\w-]+", text_of(code)):
            number = grid.first_row + index
            place = Place(grid.name, address(number, block.key.number))
            block.doubt(
                findings,
                Place(f"{grid.name}, {grid.row_name} {number}") if grid.row_name else place,
                "this looks like data, but stands above the headings and was not read. Move them to the top.",
            )
