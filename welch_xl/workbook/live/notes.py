"""The notes that a planner has attached to cells. Excel leaves one where it is when its cell is rewritten."""

from collections.abc import Iterable, Mapping

import xlwings as xw

from welch_xl.reading.cells.grid import address
from welch_xl.workbook.live.optional import optional
from welch_xl.workbook.live.read import Position, area_of


def read_notes(sheet: xw.Sheet) -> dict[Position, str]:
    notes = {}
    with optional("reading the notes on cells"):
        for note in sheet.notes:
            cell = area_of(note.location)
            notes[cell.top, cell.left] = note.text
    return notes


def add_notes(sheet: xw.Sheet, notes: Mapping[Position, str]) -> None:
    for position, text in notes.items():
        sheet.range(address(*position)).add_note(text)


def delete_notes(sheet: xw.Sheet, positions: Iterable[Position]) -> None:
    for position in positions:
        if note := sheet.range(address(*position)).note:
            note.delete()
