"""What a planner's workbook holds that an output made from it does not: sheets, formulas and cell notes."""

import re
from collections.abc import Collection, Iterator
from pathlib import Path

from welch_xl.reading.cells.archive import DAMAGE, Archive, Attributes, RefusedError
from welch_xl.reading.cells.grid import RESULT_MARK
from welch_xl.reading.detect.findings import listing
from welch_xl.report import HEADING_NOTES, RESULT_SHEETS
from welch_xl.report.inputs import is_heading_note
from welch_xl.report.start_here import START_HERE
from welch_xl.workbook.file.write import AUTHOR

_RESULT_NAME = re.compile(
    rf"({'|'.join(RESULT_SHEETS)}|Comparison|Problems)( \(plan( \d+)?\))?", re.IGNORECASE
)
_FORMULA = re.compile(rb"<(\w{1,20}:)?f[ >/]")
_CONTENT = re.compile(rb"<(\w{1,20}:)?(v|f|is|drawing|legacyDrawing)[ >/]")
_SMALL_BYTES = 100_000  # a larger sheet is not searched for whether it is empty
_MOST_CELLS = 8


def left_behind(source: Path, carried: Collection[str]) -> list[str]:
    """A sentence on each kind of thing. ``carried`` names the sheets that the output's tables came from."""
    try:
        archive = Archive(source)
        with archive.zip:
            return list(_sentences(archive, source.name, carried))
    except (*DAMAGE, OSError, RefusedError):
        return [
            f"{source.name} could not be searched for sheets and formulas that the output does not carry."
        ]


def _sentences(archive: Archive, name: str, carried: Collection[str]) -> Iterator[str]:
    sheets, formulas, notes = [], [], []
    for sheet, part, is_result in _sheets(archive):
        if is_result or sheet in carried or sheet == START_HERE:
            if cells := _formulas(archive, part):
                formulas.append(f"{sheet}!{listing(cells, _MOST_CELLS)}")
            notes += [f'{sheet}!{cell} "{text}"' for cell, text in _notes(archive, part)]
        elif not _is_empty(archive, part):
            sheets.append(sheet)
    if sheets:
        yield f"These sheets are not carried to the output, and stay in {name}: {', '.join(sheets)}."
    if formulas:
        yield f"The output has no formulas. These stay in {name}: {'; '.join(formulas)}."
    if notes:
        yield f"These cell notes are not carried to the output, and stay in {name}: {listing(notes, 50)}."


def _sheets(archive: Archive) -> Iterator[tuple[str, str, bool]]:
    """Each sheet's name and part, and whether it is a result sheet. A renamed one is the planner's."""
    main = dict(archive.links("").values())["officeDocument"]
    links, elements = archive.links(main), archive.elements(main)
    marked = {found.get("localSheetId") for _, _, found, _ in elements if found.get("name") == RESULT_MARK}
    for index, sheet in enumerate(found for parent, _, found, _ in elements if parent == "sheets"):
        if link := links.get(sheet.get("id", "")):
            yield sheet["name"], link[1], str(index) in marked and bool(_RESULT_NAME.fullmatch(sheet["name"]))


def _is_empty(archive: Archive, part: str) -> bool:
    info = archive.parts[part.lower()]
    return info.file_size < _SMALL_BYTES and not _CONTENT.search(archive.zip.read(info))


def _formulas(archive: Archive, part: str) -> list[str]:
    cells: list[str] = []
    cell = ""

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal cell
        if tag == "c":
            cell = attributes.get("r", "a cell")
        elif tag == "f" and cell:
            cells.append(cell)

    def end(tag: str, text: str) -> None:
        nonlocal cell
        if tag == "c":
            cell = ""

    archive.parse(part, start, end, take_rows=lambda xml: not _FORMULA.search(xml))
    return cells


def _notes(archive: Archive, part: str) -> Iterator[tuple[str, str]]:
    """The cell and text of each note that welch-xl did not write."""
    try:
        comments = dict(archive.links(part).values())["comments"]
    except KeyError:
        return
    authors, pieces = [], []
    for _, tag, attributes, text in archive.elements(comments):
        if tag == "author":
            authors.append(text)
        elif tag == "t":
            pieces.append(text)
        elif tag == "comment":
            note = " ".join("".join(pieces).split())
            # The author marks those in another release's words; some programs do not keep it.
            ours = authors[int(attributes["authorId"])] == AUTHOR
            if not (ours or note in HEADING_NOTES or is_heading_note(note)):
                yield attributes["ref"], note
            pieces.clear()
