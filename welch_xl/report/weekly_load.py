"""Summary's load by line and week: a table that is coloured where a line is full, and its chart."""

from collections.abc import Sequence
from dataclasses import replace

from welch_xl.model.outcome import LineOutcome
from welch_xl.report import palette
from welch_xl.report.description import Area, Chart, Rule, Series, Style
from welch_xl.report.line_load import utilisation
from welch_xl.report.page import Page
from welch_xl.report.tabular import clean

WEEKS_ABREAST = 13
_COLOURS = (palette.BLUE, palette.ORANGE, "4E9A6B", "8E6BB0", palette.BRICK, palette.GREY)
_KEY = "Hours used over regular hours. Blue is 95% or more, amber is past 100%, and an empty week is closed."


def add_weekly_load(page: Page, lines: Sequence[LineOutcome], chart_place: Area) -> Chart:
    """A longer horizon goes on in further tables. If the chart cannot show all lines, the busiest lead."""
    loads = [(outcome.line.name, [utilisation([week]) for week in outcome.weeks]) for outcome in lines]
    if len(loads) > len(_COLOURS):
        loads.sort(key=lambda line: -sum(filter(None, line[1])))
    weeks, tables = [load.week for load in lines[0].weeks], []
    for first in range(0, len(weeks), WEEKS_ABREAST):
        shown = slice(first, first + WEEKS_ABREAST)
        rows = [(name, *figures[shown]) for name, figures in loads]
        table = page.table(("Load by line and week", *weeks[shown]), rows, palette.PERCENT, heading_height=20)
        tables.append(figures := replace(table, left=2))
        page.paint(figures, Style(palette.DAY), top=table.top - 1, bottom=table.top - 1)
        half_points = f"B{table.top}*200"
        page.rules += [
            Rule(figures, f"{half_points}>=201", palette.DOUBTFUL),
            Rule(figures, f"({half_points}>=189)*({half_points}<201)", palette.REMARKABLE),
        ]
    page.add([[_KEY]], 1, palette.ASIDE)
    charted = loads[: len(_COLOURS)]
    title = "Load by line and week" if charted == loads else f"Load of the {len(charted)} busiest lines"
    top = tables[0].top
    return Chart(
        title + f", first {WEEKS_ABREAST} weeks" * (len(tables) > 1),
        chart_place,
        categories=replace(tables[0], top=top - 1, bottom=top - 1),
        values=replace(tables[0], bottom=top + len(charted) - 1),
        series=tuple(
            Series(clean(name)[:80], colour, line=True)
            for (name, _), colour in zip(charted, _COLOURS, strict=False)
        ),
        series_in_rows=True,
        number_format=palette.PERCENT,
    )
