"""Excel 2003 XML workbooks, which many hosts write and name ``.xls``."""

from contextlib import suppress
from datetime import date
from functools import lru_cache
from xml.parsers import expat

from welch_xl.cells.formats import as_formatted
from welch_xl.cells.grid import NOT_CALCULATED, Cell, Grid, Unreadable
from welch_xl.cells.limits import MOST_CELLS, MOST_COLUMNS, MOST_ROWS
from welch_xl.errors import InputError


def read_xml(text: str) -> list[Grid]:
    book = _Book()
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = book.start, book.end
    parser.CharacterDataHandler = book.texts.append
    parser.StartDoctypeDeclHandler = _refuse_entities
    try:
        parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        raise InputError(
            f"the XML is damaged or cut short at line {error.lineno}. Download the extract again."
        ) from None
    return book.grids


def _refuse_entities(*_: object) -> None:
    raise InputError("the XML declares a document type or entities, as no workbook does. Export it again.")


@lru_cache(maxsize=256)
def _plain(name: str) -> str:
    return name.rpartition(":")[2]


class _Book:
    """Collects the cells as the parser passes them."""

    def __init__(self) -> None:
        self.grids: list[Grid] = []
        self.texts: list[str] = []
        self._rows: list[list[Cell]] = []
        self._row: list[Cell] = []
        self._cell: dict[str, str] = {}
        self._value: Cell = None
        self._type = self._style = ""
        self._formats: dict[str, str] = {}
        self._in_comment = False
        self._cells = 0

    def start(self, tag: str, prefixed: dict[str, str]) -> None:
        tag = _plain(tag)
        attributes = {_plain(name): prefixed[name] for name in prefixed} if prefixed else prefixed
        if tag == "Cell":
            self._cell, self._value = attributes, NOT_CALCULATED if "Formula" in attributes else None
        elif tag == "Data":
            self._type = attributes.get("Type", "")
            self.texts.clear()
        elif tag == "Row":
            self._rows += [[]] * (_count(attributes.get("Index", "0"), MOST_ROWS) - len(self._rows) - 1)
            self._row = []
            self._rows.append(self._row)
        elif tag == "Worksheet":
            self._cells += len(self._rows)
            self._rows = []
            self.grids.append(Grid(attributes.get("Name", ""), self._rows))
        elif tag == "Comment":
            self._in_comment = True
        elif tag == "Style":
            self._style = attributes.get("ID", "")
        elif tag == "NumberFormat":
            self._formats[self._style] = attributes.get("Format", "")
        if self._cells > MOST_CELLS:
            raise InputError(f"the workbook has more than {MOST_CELLS:,} cells. Export fewer rows.")

    def end(self, tag: str) -> None:
        tag = _plain(tag)
        if tag == "Data" and not self._in_comment:
            self._value = self._typed("".join(self.texts))
        elif tag == "Cell":
            cells = [self._value]
            if self._cell:
                skipped = _count(self._cell.get("Index", "0"), MOST_COLUMNS) - len(self._row) - 1
                merged = _count(self._cell.get("MergeAcross", "0"), MOST_COLUMNS)
                cells = [*[None] * skipped, self._value, *[None] * merged]
            self._row += cells
            self._cells += len(cells)
        elif tag == "Comment":
            self._in_comment = False

    def _typed(self, text: str) -> Cell:
        if self._type == "Number":
            with suppress(ValueError):
                number = float(text)
                zeros = text.startswith("0") and text.isdecimal()  # a code that the host calls a number
                codes = self._formats.get(self._cell.get("StyleID", ""), "")
                return text if zeros else as_formatted(number, codes) if codes.isdecimal() else number
        elif self._type == "DateTime":
            with suppress(ValueError):
                return date.fromisoformat(text[:10])
        return Unreadable(text) if self._type == "Error" else text


def _count(text: str, most: int) -> int:
    if not (text.isdecimal() and len(text) < 10 and int(text) <= most):
        raise InputError("the XML places a cell outside any sheet. Download the extract again.")
    return int(text)
