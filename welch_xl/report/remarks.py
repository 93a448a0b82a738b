"""The planner's remarks on Sequences: each stays with its run, and is quoted if the run is gone."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date

from welch_xl.model.exceptions import Notice
from welch_xl.model.plan import Remark
from welch_xl.model.result import Result
from welch_xl.reading.cells.grid import Cell, shown

RowKey = tuple[str, date | None, str]  # a line, a week, and an item or a title such as Start-up


def remarks_of(result: Result) -> tuple[Remark, ...]:
    stored = result.problem.last_plan
    return stored.remarks if stored else ()


def beside_rows(
    keys: Sequence[RowKey], remarks: Iterable[Remark]
) -> tuple[dict[str, list[Cell]], list[Remark]]:
    """A cell for each row under each heading that has a remark, and the remarks whose row is not there."""
    rows = {key: row for row, key in reversed(list(enumerate(keys)))}
    columns: dict[str, list[Cell]] = {}
    lost = []
    for remark in remarks:
        if (row := rows.get((remark.line, remark.week, remark.item))) is None:
            lost.append(remark)
            continue
        if remark.heading not in columns:
            columns[remark.heading] = [None] * len(keys)
        cells = columns[remark.heading]
        cells[row] = remark.value if cells[row] is None else joined(cells[row], remark.value)
    return columns, lost


def joined(*cells: Cell) -> str | None:
    return ", ".join(c if isinstance(c, str) else shown(c) for c in cells if c is not None) or None


def with_lost_remarks(result: Result, lost: Iterable[Remark]) -> Result:
    """The result with an exception that quotes each. That of a week now past is only a note."""
    notices = []
    for remark in lost:
        past = remark.week is not None and remark.week < result.problem.settings.plan_start
        subject = "".join(
            f"{words} {part}"
            for words, part in ((" for", remark.item), (" on", remark.line), (" in the week of", remark.week))
            if part
        )
        why = "that week is past." if past else "the plan has no such run. Type it again where it belongs."
        message = f'{remark.place}: the remark "{joined(remark.value)}"{subject} was not carried over: {why}'
        notices.append(Notice("note" if past else "warning", message))
    details = result._details
    return replace(result, _details=replace(details, notices=(*details.notices, *notices)))
