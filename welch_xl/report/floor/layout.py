"""The grid that every page of the floor schedule shares.

Between the day and the quantities lie narrow slots. They are the Gantt chart's time axis, and the list's
text runs across them. Every cell has a shade, which stands in a hidden twin of the grid for conditional
formats to read. So live Excel is asked no more for many runs than for few.
"""

from dataclasses import dataclass, field
from enum import IntEnum

from welch_xl.report.description import Style, Value
from welch_xl.report.palette import GREY, HEADING
from welch_xl.report.timeline import RUN_COLOURS

SLOTS = 96
# Columns, from 0. The title has one to itself, because no conditional format can set a font's size.
TITLE, DAY, FIRST_SLOT = 0, 1, 2
NOTE, QUANTITY, MULTIPLES, MULTIPLE, BOX_LEFT, MADE, BOX_RIGHT, COLUMNS = range(
    FIRST_SLOT + SLOTS, FIRST_SLOT + SLOTS + 8
)


class Shade(IntEnum):
    """The runs' colours follow these."""

    HEADING = 1
    RULED = 2
    STRONG = 3  # ruled, and bold
    DARK = 4  # a changeover, or the side of a box
    SPARE = 5
    DOWN = 6


_RUN_COLOURS = RUN_COLOURS[:4]
STYLES = {
    Shade.HEADING: HEADING,
    Shade.RULED: Style(line_above=GREY),
    Shade.STRONG: Style(bold=True, line_above=GREY),
    Shade.DARK: Style(fill="3C444C"),
    Shade.SPARE: Style(fill="E6E8EB"),
    Shade.DOWN: Style(fill="E8A09A"),
    **{len(Shade) + 1 + number: Style(fill=colour) for number, colour in enumerate(_RUN_COLOURS)},
}


def run_shade(number: int) -> int:
    """The shade of the week's first run, its second, and so on from 1."""
    return len(Shade) + 1 + (number - 1) % len(_RUN_COLOURS)


@dataclass
class Row:
    """Values and shades by column."""

    values: dict[int, Value] = field(default_factory=dict)
    shades: dict[int, int] = field(default_factory=dict)

    def shade(self, first: int, stop: int, shade: int) -> "Row":
        self.shades |= dict.fromkeys(range(first, stop), int(shade))
        return self

    def cells(self) -> list[Value]:
        return [*map(self.values.get, range(COLUMNS)), *map(self.shades.get, range(COLUMNS))]
