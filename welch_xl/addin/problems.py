"""The Problems sheet: what is wrong with the input, with a link to each cell."""

import logging
from collections.abc import Sequence
from dataclasses import replace

from welch_xl.errors import Fault
from welch_xl.report.tabular import ColumnGroup, counted, table_sheet, text_columns
from welch_xl.workbook.live.book import OpenWorkbook

_log = logging.getLogger(__name__)

TITLE = "Problems"
_MOST_LINKS = 200  # each is several calls into Excel


def list_problems(workbook: OpenWorkbook, faults: Sequence[Fault]) -> str:
    """List the faults on a sheet, and return the one message that goes with it."""
    opening = (
        f"{counted(len(faults), 'problem')} must be mended first. Your inputs and last plan are unchanged."
    )
    places = [(fault.place.sheet, fault.place.cell) if fault.place else ("", "") for fault in faults]
    try:
        workbook.require_unprotected([TITLE])
        with workbook.at_work():
            rows = [(*place, fault.message) for place, fault in zip(places, faults, strict=True)]
            top = _draw(
                workbook, rows, "Click a cell's name to go to it. Mend it, then click the button again."
            )
            linked = enumerate(places[:_MOST_LINKS], top)
            workbook.link(TITLE, {f"B{row}": (sheet, cell or "A1") for row, (sheet, cell) in linked})
            workbook.show(TITLE)
    except Exception:
        _log.info("The problems could not be listed on a sheet", exc_info=True)
        return "\n\n".join([opening, *map(str, faults)])
    return (
        f"{opening}\n\n{faults[0]}\n\nThe sheet {workbook.ours(TITLE)} lists them, with links to their cells."
    )


def put_away_problems(workbook: OpenWorkbook) -> None:
    """Empty and hide a list that has been dealt with."""
    if (name := workbook.ours(TITLE)) and workbook[name].visible:
        _draw(workbook, [], "There are none.")
        workbook.hide(workbook[name])


def _draw(workbook: OpenWorkbook, rows: Sequence[Sequence[str]], note: str) -> int:
    """Returns the row of the first problem."""
    columns = [
        *text_columns("Sheet", "Cell"),
        ColumnGroup(["What is wrong, and what to do"], prose_width=110),
    ]
    sheet = table_sheet(TITLE, columns, rows, note=note)
    workbook.draw([replace(sheet, filter=None)])
    return sheet.frozen_rows + 1
