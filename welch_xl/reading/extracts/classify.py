"""Telling an extract's rows of data from its headings, totals and damaged rows."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import chain, compress, pairwise

from welch_xl.reading.cells.grid import Cell, is_blank
from welch_xl.reading.cells.numbers import readings
from welch_xl.reading.extracts import marks, wordings
from welch_xl.reading.extracts.columns import ParsedColumns
from welch_xl.reading.extracts.layout import text_of
from welch_xl.reading.extracts.ledger import Ledger

_WORD = re.compile(r"[a-zA-Z]{2}|\*")
_LABEL = re.compile(rf"\*.*|{marks.TOTAL_LABEL.pattern}|{marks.STATISTIC.pattern}", re.IGNORECASE)

Labels = dict[int, str]  # a row's filled cells, but for its quantities


def classify_rows(columns: ParsedColumns, known: Collection[str]) -> Ledger:
    """A code in ``known`` is an item, whatever it looks like."""
    return _Classifier(columns, known).classify()


def _line(row: Sequence[Cell]) -> str:
    return " ".join(filter(None, map(text_of, row)))


class _Classifier:
    def __init__(self, columns: ParsedColumns, known: Collection[str]) -> None:
        self._columns, self._layout, self._source = columns, columns.layout, columns.source
        self._rows = rows = columns.source.grid.rows
        self._known = known
        self._ledger = Ledger(columns)
        top = self._layout.heading_rows
        self._titles = {marks.pattern_of(line) for line in map(_line, rows[: top.stop]) if _WORD.search(line)}
        self._heading_rows = rows[top.start : top.stop] or [self._source.fields]
        self._item_headings = {_line(row[self._layout.item :][:1]) for row in self._heading_rows} - {""}
        self._places = self._layout.columns_like(wordings.PLACE)
        self._descriptions = self._layout.columns_like(wordings.DESCRIPTION)
        self._width = self._usual_width()
        self._marked = self._marked_rows()
        self._last_marked = max(self._marked, default=0)
        items = list(compress(columns.items, (amount is not None for amount in columns.amounts)))
        self._spaced_codes = any(" " in item and not marks.TOTAL_WORD.search(item) for item in set(items))
        # Where a code stands on row after row, it is not left out for being the same.
        self._grouped = self._source.printed or not any(
            item == after != "" for item, after in pairwise(items)
        )
        self._label_row = -1  # the last total's label that stood on a line of its own
        self._dateless_totals = False

    def _usual_width(self) -> int | None:
        """How many cells a row of delimited text has. Other forms cannot slip sideways."""
        if not self._source.delimited:
            return None
        if self._layout.headings:
            return len(self._layout.headings)
        widths = Counter(len(row) for row in self._rows if len(row) > self._layout.quantities[0])
        return max(sorted(widths), key=widths.__getitem__, default=0)

    def _marked_rows(self) -> set[int]:
        """The rows with a label, a page number or a heading in them."""
        columns = self._columns
        cells = set(chain.from_iterable(self._rows)) - columns.read.values.keys()
        texts = list(filter(_WORD.search, (cell for cell in cells if isinstance(cell, str))))
        worded: set[Cell] = {text for text in texts if marks.TOTAL_WORD.search(text)}
        if self._layout.date is not None:  # a product's name does not make a total of a row with a date
            worded &= {*columns.codes, *columns.column(self._layout.date)}
        marked = worded | {
            text for text in texts if _LABEL.fullmatch(text.strip()) or marks.PAGE.search(text)
        }
        marked |= {cell for cell, code in columns.codes.items() if code in self._item_headings}
        return {index for index, row in enumerate(self._rows) if not marked.isdisjoint(row)}

    def _too_long(self) -> set[int]:
        width, rows = self._width, self._rows
        if width is None or max(map(len, rows)) <= width:
            return set()
        # All rows may end in one more separator than the headings do.
        spare = min(
            (len(row) for row in rows[self._layout.heading_rows.stop :] if len(row) >= width), default=0
        )
        return {
            index
            for index, row in enumerate(rows)
            if len(row) > width and (len(row) > spare or not all(map(is_blank, row[width:])))
        }

    def _unusual_rows(self) -> set[int]:
        """The rows that are not plainly data: with a quantity, its keys, and nothing to give pause."""
        columns = self._columns
        keyed = columns.dated if self._layout.date is not None else columns.items
        unusual = {
            index for index, amount in enumerate(columns.amounts) if amount is None or not keyed[index]
        }
        if not self._grouped:
            return unusual | {index for index, item in enumerate(columns.items) if not item}
        for column in self._descriptions:
            named = zip(columns.items, columns.column(column), strict=True)
            unusual |= {index for index, (item, name) in enumerate(named) if name and not item}
        if self._layout.date is None:
            for column in (place for place in self._places if place > self._layout.item):
                cells = columns.column(column)
                unusual -= {
                    i for i in unusual if columns.amounts[i] is not None and self._is_placed(i, cells[i])
                }
        return unusual

    def _is_placed(self, index: int, place: Cell) -> bool:
        """Whether the row is one more warehouse or lot of the item above."""
        return not is_blank(place) and all(is_blank(self._columns.cell(index, c)) for c in self._descriptions)

    def classify(self) -> Ledger:
        ledger, rows, top = self._ledger, self._rows, self._layout.heading_rows.stop
        too_long = self._too_long()
        done = 0
        for index in sorted({*range(top), *self._unusual_rows(), *self._marked, *too_long}):
            if done < index:
                ledger.enter_data(done, index)
            done = index + 1
            if index in self._source.captions:
                ledger.enter_heading()
            elif not (line := _line(rows[index])):
                ledger.sums.mark_break()
            elif index < top:
                self._above_the_data(index)
            elif self._is_heading(index, line):
                ledger.enter_heading()
            elif index in too_long:
                ledger.rejected[index] = (
                    f"there are {len(rows[index])} cells, not {self._width}: a value holds the separator "
                    "and is not in quotes"
                )
            else:
                self._sort(index, line)
        ledger.enter_data(done, len(rows))
        ledger.sums.mark_break()
        return ledger

    def _filled(self, index: int) -> set[int]:
        return {column for column, cell in enumerate(self._rows[index]) if not is_blank(cell)}

    def _above_the_data(self, index: int) -> None:
        """A list that was sorted with its headings has data above them."""
        top, columns = self._layout.heading_rows, self._columns
        if (
            index < top.start
            and re.fullmatch(r"(?!\d+-\w+-\d+$)(?=.*\d)[\w-]+", columns.items[index])
            and readings(text_of(columns.cell(index, self._layout.quantities[-1])))
        ):
            self._ledger.rejected[index] = "this looks like data, but stands above the headings"
        else:
            self._ledger.enter_heading()

    def _is_heading(self, index: int, line: str) -> bool:
        columns = self._columns
        if columns.items[index] in self._item_headings:
            return line in map(_line, self._heading_rows)
        if columns.amounts[index] is not None and columns.items[index]:
            return bool(marks.PAGE.search(line)) and marks.pattern_of(line) in self._titles
        if columns.items[index] in self._known:
            return False
        return marks.pattern_of(line) in self._titles or any(
            mark(line) for mark in (marks.PAGE.search, marks.REMARK.search, marks.RULE.match)
        )

    def _sort(self, index: int, line: str) -> None:
        columns, ledger = self._columns, self._ledger
        item, amount, dated = columns.items[index], columns.amounts[index], columns.dated[index]
        texts = enumerate(map(text_of, self._rows[index]))
        labels = {column: text for column, text in texts if text and column not in self._layout.quantities}
        if item in self._item_headings:
            ledger.rejected[index] = "a second table with other headings starts here"
        elif self._is_statistic(item, labels):
            ledger.enter_heading()
        elif self._is_total(index, labels):
            if amount is None and index not in columns.unreadable:
                ledger.enter_heading()
                self._label_row = index if marks.TOTAL_WORD.search(line) else -1
            else:
                ledger.enter_total(index)
        elif amount is None:
            self._without_quantity(index, line)
        elif not dated and (self._is_dateless_total(index) if item else self._is_bare_total(index, labels)):
            ledger.enter_total(index)
        elif item or self._continues_the_group(index):
            ledger.enter_data(index, index + 1)
        else:
            ledger.rejected[index] = "there is no item"

    def _is_statistic(self, item: str, labels: Labels) -> bool:
        if item in self._known or not any(map(marks.STATISTIC.fullmatch, labels.values())):
            return False
        alone = len(labels) == 1 and item.lower() not in ("min", "max")
        return not item or (bool(marks.STATISTIC.fullmatch(item)) and (self._source.printed or alone))

    def _is_total(self, index: int, labels: Labels) -> bool:
        """A description may hold the word "total" too, so only a plain label is taken at its word."""
        columns, ledger, layout = self._columns, self._ledger, self._layout
        item = columns.items[index]
        if item in self._known:
            labels = {column: text for column, text in labels.items() if column != layout.item}
        worded = [column for column, text in labels.items() if marks.TOTAL_WORD.search(text)]
        starred = next(iter(labels.values()), "").startswith("*")
        if layout.item in worded or layout.date in worded or labels.get(layout.item, "").startswith("*"):
            return True
        if any(map(marks.TOTAL_LABEL.fullmatch, labels.values())):
            return True
        if not item:
            return starred or (
                bool(worded) and not columns.dated[index] and not self._describes(index, worded)
            )
        if not (worded or starred) or not ledger.rows:
            return False
        # With a code beside it, the mark makes a total only of a row that says less than the data do.
        above = ledger.rows[-1]
        if self._filled(above) <= self._filled(index) and not (starred and self._source.printed):
            return False
        if item == ledger.items[-1] and (starred or not self._describes(index, worded)):
            return True
        return not columns.dated[index] and ledger.rows_summed_by(index) > 1

    def _describes(self, index: int, worded: list[int]) -> bool:
        """Whether the words are only the name that the row of data above has too."""
        rows, cell = self._ledger.rows, self._columns.cell
        return bool(rows) and all(cell(rows[-1], column) == cell(index, column) for column in worded)

    def _is_dateless_total(self, index: int) -> bool:
        covered = self._ledger.rows_summed_by(index) if self._layout.date is not None else 0
        self._dateless_totals |= covered > 1
        return covered > 0 and self._dateless_totals

    def _is_bare_total(self, index: int, labels: Labels) -> bool:
        """A total with no label, rather than one more row of the item above."""
        ledger, layout = self._ledger, self._layout
        own = [column for column in labels if column > layout.item and column != layout.row_total]
        if 0 <= self._label_row == index - 1:
            return True
        if any(column in self._places for column in own):
            return False
        covered = ledger.rows_summed_by(index)
        if own:
            return covered > 1 or (covered == 1 and self._describes(index, own))
        # A row that shows nothing but its quantity is data only where a printed total will check it.
        return covered > 1 or bool(labels) or not self._source.printed or index > self._last_marked

    def _continues_the_group(self, index: int) -> bool:
        named = [column for column in self._descriptions if not is_blank(self._columns.cell(index, column))]
        return self._grouped and (not named or self._describes(index, named))

    def _without_quantity(self, index: int, line: str) -> None:
        """A zero printed as a blank, a group's key, a quantity that cannot be read, or just words."""
        columns, layout, ledger = self._columns, self._layout, self._ledger
        item = columns.items[index]
        coded = item[:1].isalnum() and not item.endswith(":") and (self._spaced_codes or " " not in item)
        data = coded or item in self._known
        if index in columns.unreadable:
            text = text_of(columns.unreadable[index][1])
            figures = text + text_of(columns.cell(index, layout.date))
            data = data or bool(re.search(r"\d", figures) or marks.NO_NUMBER.fullmatch(text))
        elif not item:
            data = columns.dated[index] and bool(ledger.rows) and bool(re.search(r"\d", line))
        elif data and self._width and not layout.weeks and len(self._rows[index]) <= layout.quantities[0]:
            data = item in self._known or bool(re.search(r"\d", line))
            if data:
                ledger.rejected[index] = "the row stops before its quantity"
        if data:
            ledger.enter_data(index, index + 1)
        else:
            ledger.enter_heading()
