"""Lot Plan: what is made, items by weeks."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

import numpy as np

from welch_xl.model.arrays import Floats
from welch_xl.model.outcome import Evaluation
from welch_xl.report.description import Area, Format, Rule, Sheet, Style
from welch_xl.report.palette import DAY, PALE, TOTAL, WHOLE
from welch_xl.report.tabular import (
    ColumnGroup,
    body_of,
    divider,
    fitting_format,
    table_sheet,
    text_columns,
    with_wrapped_note,
)


def lot_plan_sheet(evaluation: Evaluation, weeks: Sequence[date]) -> Sheet:
    descriptions = {outcome.item.code: outcome.item.description for outcome in evaluation.items}
    body = [
        (routing.item, descriptions[routing.item], outcome.line.name, *_figures(made[np.newaxis]))
        for outcome in evaluation.lines
        for routing, made in zip(outcome.line.routings, outcome.made, strict=True)
    ]
    made = np.vstack([outcome.made for outcome in evaluation.lines])
    totals = [("Total", None, outcome.line.name, *_figures(outcome.made)) for outcome in evaluation.lines]
    if len(totals) > 1:
        totals.append(("Total", "All lines", None, *_figures(made)))
    quantities = fitting_format(np.unique(made).tolist())
    groups = [
        *text_columns("Item", "Description", "Line"),
        ColumnGroup(weeks, quantities, heading_format=DAY),
        ColumnGroup(["Total"], quantities),
        ColumnGroup(["Runs"], WHOLE),
    ]
    note = f"Units to make in the week that starts on each date, from {weeks[0]} to {weeks[-1]}."
    sheet = with_wrapped_note(table_sheet("Lot Plan", groups, body, note=note, totals=totals))
    top, bottom, last_week = body_of(sheet).top, body_of(sheet).bottom, 3 + len(weeks)
    return replace(
        sheet,
        formats=(
            *sheet.formats,
            Format(Area(top, last_week + 1, bottom, last_week + 1), Style(bold=True)),
            Format(Area(len(sheet.rows) - len(totals) + 1, 1, len(sheet.rows), last_week + 2), TOTAL),
        ),
        rules=(
            Rule(Area(top, 4, bottom, last_week), f"D{top}>0", Style(fill=PALE)),
            divider(Area(top, 1, bottom, 3), "C"),
        ),
        frozen_columns=2,
    )


def _figures(made: Floats) -> tuple[float | None, ...]:
    """The weeks' quantities, their total and the number of runs. A week with nothing stays empty."""
    weekly = made.sum(axis=0).round(9).tolist()
    return (*(quantity or None for quantity in weekly), sum(weekly), int(np.count_nonzero(made)))
