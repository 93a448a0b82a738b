"""Where an extract's headings stand, and which columns hold the item, the date and the quantity."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from welch_xl.errors import InputError
from welch_xl.reading.cells.dates import could_be_date
from welch_xl.reading.cells.grid import Cell, is_blank, shown
from welch_xl.reading.cells.numbers import readings
from welch_xl.reading.extracts import wordings
from welch_xl.reading.extracts.forms.source import Source
from welch_xl.reading.extracts.marks import NO_NUMBER, TOTAL_LABEL, TOTAL_WORD
from welch_xl.reading.extracts.options import Options, setting

_TOP_ROWS = 120
_MOST_COLUMNS = 1_200  # three years of days
_DEEPEST = 3  # lines of headings


class NoLayoutError(InputError):
    """The table is not there, or not when the file is seen this way."""


@dataclass(frozen=True)
class Layout:
    """Columns are counted from 0. A wide table has a quantity column for each week, and no date column."""

    headings: tuple[str, ...]
    heading_rows: range
    item: int
    quantities: tuple[int, ...]
    date: int | None = None
    weeks: dict[int, Cell] = field(default_factory=dict)  # by column; the rest of quantities is past due
    row_total: int | None = None
    rank: int = 0  # how surely the quantity's heading names the table; 0 is best

    def columns_like(self, patterns: tuple[str, ...]) -> list[int]:
        return [
            column for column, text in enumerate(self.headings) if wordings.rank(text, patterns) is not None
        ]

    def name(self, column: int) -> str:
        heading = self.headings[column] if column < len(self.headings) else ""
        return f'"{heading}"' if heading else f"column {column + 1}"


def text_of(cell: Cell) -> str:
    return "" if cell is None else " ".join(cell.split()) if isinstance(cell, str) else shown(cell)


def find_layout(source: Source, table: str, options: Options) -> Layout:
    rows = source.grid.rows
    if max(map(len, (source.fields, *rows[:_TOP_ROWS]))) > _MOST_COLUMNS:
        raise NoLayoutError(f"the table has more than {_MOST_COLUMNS:,} columns. Export fewer.")
    finder = _Finder(table, options, source.grid.first_column)
    if source.fields and (layout := finder.layout([source.fields], range(0))):
        return layout
    if options.item.isdecimal() and (layout := finder.by_number(rows)):
        return layout
    blocks: list[range] = []
    for block in _heading_blocks(rows):
        if blocks and block.stop > blocks[0].stop + _DEEPEST - 1:
            break
        # What stands under the first headings is data, however it looks, unless they were a sparser title.
        apart = (
            blocks and block.start >= blocks[0].stop and _breadth(rows, block) <= _breadth(rows, blocks[0])
        )
        if not apart and finder.fits(rows[block.start : block.stop]):
            blocks.append(block)
    # The lowest and deepest block has the whole of each heading.
    for block in sorted(blocks, key=lambda block: (-block.stop, block.start)):
        if layout := finder.layout(rows[block.start : block.stop], block):
            return layout
    raise NoLayoutError(finder.what_is_missing(source))


def named_columns(name: str, headings: Sequence[str], first_column: int) -> list[int]:
    """The columns that a setting means by a heading or a number."""
    if name.isdecimal() and len(name) < 6:
        return [int(name) - first_column] if int(name) >= first_column else []
    wanted = wordings.squeezed(name)
    return [column for column, text in enumerate(headings) if wanted and wordings.squeezed(text) == wanted]


def _is_number(cell: Cell) -> bool:
    return isinstance(cell, int | float) or (isinstance(cell, str) and bool(readings(cell)))


def _heading_blocks(rows: Sequence[Sequence[Cell]]) -> Iterator[range]:
    """Runs of up to three rows that hold no numbers, unless those are their only dates."""
    filled = [[cell for cell in row if not is_blank(cell)] for row in rows[:_TOP_ROWS]]
    numbers = [list(filter(_is_number, row)) for row in filled]
    for last in range(len(filled)):
        for first in range(last, max(last - _DEEPEST, -1), -1):
            block = range(first, last + 1)
            figures = [cell for row in block for cell in numbers[row]]
            if not filled[first] or not all(map(_is_date, figures)):
                break
            if not figures or sum(any(map(_is_date, filled[row])) for row in block) == 1:
                yield block


def _is_date(cell: Cell) -> bool:
    return could_be_date(cell, host=True)


def _joined(block: Sequence[Sequence[Cell]]) -> tuple[str, ...]:
    return tuple(" ".join(map(text_of, cells)).strip() for cells in zip_longest(*block))


def _breadth(rows: Sequence[Sequence[Cell]], block: range) -> int:
    return sum(map(bool, _joined(rows[block.start : block.stop])))


class _Finder:
    def __init__(self, table: str, options: Options, first_column: int) -> None:
        self._first_column = first_column
        self._roles: dict[str, tuple[str, tuple[str, ...]]] = {"item": (options.item, wordings.ITEM)}
        if table == "demand":
            self._roles["date"] = (options.date, wordings.DATE)
        self._roles["quantity"] = (
            options.quantity,
            wordings.DEMAND if table == "demand" else wordings.ON_HAND,
        )
        self._may_be_wide = table == "demand" and not options.date and not options.quantity

    def _candidates(self, headings: Sequence[str]) -> dict[str, list[int]]:
        """For each role, the columns that suit it equally well. A column has one role."""
        found: dict[str, list[int]] = {}
        named = {
            role: named_columns(name, headings, self._first_column) for role, (name, _) in self._roles.items()
        }
        for role in sorted(self._roles, key=["item", "quantity", "date"].index):
            name, patterns = self._roles[role]
            taken = {column for columns in (*named.values(), *found.values()) for column in columns}
            ranks = {
                column: rank
                for column, text in enumerate(headings)
                if column not in taken and (rank := wordings.rank(text, patterns)) is not None
            }
            best = min(ranks.values(), default=0)
            found[role] = named[role] if name else [column for column in ranks if ranks[column] == best]
        return found

    def _weeks(self, block: Sequence[Sequence[Cell]], item: int) -> dict[int, Cell]:
        """The dates across the top of a wide table."""
        corner = [text_of(row[item]) for row in block if item < len(row) and not is_blank(row[item])]
        # A column given by number fits any row, so a code under its heading must not pass for more of it.
        coded = self._roles["item"][0].isdecimal() and (corner[1:] or re.search(r"\d\d", "".join(corner)))
        if not self._may_be_wide or coded:
            return {}
        dated = (
            {column: cell for column, cell in enumerate(row) if column != item and _is_date(cell)}
            for row in reversed(block)
        )
        return max(dated, key=len)

    def fits(self, block: Sequence[Sequence[Cell]]) -> bool:
        found = self._candidates(_joined(block))
        return all(found.values()) or bool(found["item"] and self._weeks(block, found["item"][0]))

    def layout(self, block: Sequence[Sequence[Cell]], rows: range) -> Layout | None:
        if not self.fits(block):
            return None
        headings = _joined(block)
        found = self._candidates(headings)
        weeks = self._weeks(block, found["item"][0])
        wide = len(weeks) > 1 or not all(found.values())
        for role, columns in found.items():
            if len(columns) > 1 and (role == "item" or not wide):
                either = " or ".join(f'"{headings[c]}" (column {c + self._first_column})' for c in columns)
                raise InputError(f"the {role} could be {either}. Say which in {setting(role)}.")
        if wide:
            return _wide_layout(headings, rows, found["item"][0], weeks)
        chosen = {role: columns[0] for role, columns in found.items()}
        if len(set(chosen.values())) < len(chosen):
            raise InputError(f"one column is named twice among {', '.join(chosen)}. Give each its own.")
        name, patterns = self._roles["quantity"]
        rank = 0 if name else wordings.rank(headings[chosen["quantity"]], patterns) or 0
        return Layout(headings, rows, chosen["item"], (chosen["quantity"],), chosen.get("date"), rank=rank)

    def by_number(self, rows: Sequence[Sequence[Cell]]) -> Layout | None:
        """With every column given by number, there need be no headings."""
        found = self._candidates(())
        if not all(found.values()):
            return None
        heading = range(0)
        for index, row in enumerate(rows[:_TOP_ROWS]):
            cells = {role: text_of(row[c]) if c < len(row) else "" for role, (c,) in found.items()}
            if readings(cells["quantity"], host=True) or _is_date(cells.get("date")):
                if all(cells.values()):
                    break
            elif (
                cells["item"]
                and cells["quantity"][:1].isalpha()
                and not NO_NUMBER.fullmatch(cells["quantity"])
            ):
                if re.search(r"\d{3}", cells["item"]):
                    break
                heading = range(index, index + 1)
        return self.layout(rows[heading.start : heading.stop] or [()], heading)

    def what_is_missing(self, source: Source) -> str:
        rows = source.grid.rows
        blocks = [rows[block.start : block.stop] for block in _heading_blocks(rows) if len(block) == 1]
        headings = source.fields or max(
            map(_joined, blocks),
            key=lambda texts: (sum(map(bool, self._candidates(texts).values())), sum(map(bool, texts))),
            default=(),
        )
        found = self._candidates(headings)
        seen = ", ".join(shown(text) for text in headings[:30] if text)
        missing = [
            f'{role} column "{name}"' if name else f"{role} column"
            for role, (name, _) in self._roles.items()
            if not found[role]
        ]
        remedies = " and ".join(setting(role) for role in self._roles if not found[role])
        return (
            f"no {' or '.join(missing)} was found"
            + (f" among the headings {seen}" if seen else ", and no row of headings")
            + f". Give the heading, or the column's number from 1, in {remedies}."
        )


def _wide_layout(headings: tuple[str, ...], rows: range, item: int, weeks: dict[int, Cell]) -> Layout:
    others = {column: text for column, text in enumerate(headings) if text and column not in (item, *weeks)}
    past_due = [column for column, text in others.items() if wordings.rank(text, wordings.PAST_DUE) == 0]
    for column, text in others.items():
        among = min(weeks) < column < max(weeks)
        beside = column in (min(weeks) - 1, max(weeks) + 1) and re.match(r"\d+[-/.]\d+[-/.]\d|#", text)
        if (among or beside) and not TOTAL_WORD.search(text):
            raise InputError(f"the heading {shown(text)} stands among the weeks, but is not a date. Mend it.")
    totals = [column for column, text in others.items() if TOTAL_LABEL.fullmatch(text)]
    row_total = totals[0] if len(totals) == 1 and not min(weeks) < totals[0] < max(weeks) else None
    return Layout(headings, rows, item, (*past_due, *weeks), weeks=weeks, row_total=row_total)
