"""The Scenarios table, checked against the plant. Nothing that is wrong with it stops a plan."""

from collections.abc import Sequence
from dataclasses import replace

from welch_xl.choices import SCENARIO_CHANGES
from welch_xl.errors import Fault, Place
from welch_xl.limits import MAX_SCENARIOS
from welch_xl.model.item import Item
from welch_xl.model.problem import Settings
from welch_xl.model.scenario import BASE, Outlook, Scenario, ScenarioRow, Scenarios
from welch_xl.reading.cells.codes import Codes
from welch_xl.reading.cells.formats import Percentage
from welch_xl.reading.cells.grid import Cell, CellError, shown, text_of
from welch_xl.reading.detect.block import Block
from welch_xl.reading.detect.findings import Findings, listing
from welch_xl.reading.detect.names import key
from welch_xl.reading.tables.book import Book
from welch_xl.reading.tables.clean import Cleaner
from welch_xl.reading.tables.quantities import week_of
from welch_xl.reading.tables.schema import SCENARIOS

_ALL = ("", "*", "all")
_CHANGES = {(key(change), "%" in change): change for change in SCENARIO_CHANGES}
_CHANGES[key("overtime"), False] = "overtime hours"


def clean_scenarios(block: Block, cleaner: Cleaner) -> None:
    """Twenty per cent may be typed as 20 or as 20%, which Excel stores as 0.2. Elsewhere 20% is a fault."""
    changes, values = block.column("Change"), block.column("Value")
    assert changes
    assert values
    for row, (typed, cell) in enumerate(zip(changes.cells, values.cells, strict=True)):
        changes.cells[row] = (change := _change_named(typed)) or typed
        if isinstance(cell, Percentage):
            percent = round(100 * cell, 9)
            values.cells[row] = percent if "%" in change else f"{shown(percent)}%"
        elif isinstance(cell, str) and "%" in change and cell.strip(" %"):
            values.cells[row] = cell.strip().removesuffix("%").strip()
    cleaner.read(block)


def read_scenarios(
    book: Book, settings: Settings, items: Sequence[Item], outlook: Outlook, findings: Findings
) -> Scenarios:
    """``findings`` gets only a note that there are faults."""
    own, block = Findings(book.scenario_faults), book.blocks.get(SCENARIOS)
    named: dict[str, Scenario] = {}
    if block:
        reader = _RowReader(block, settings, items, outlook, own)
        for row in block.rows:
            name, found = block.text(row, "Scenario"), reader.read(row)
            if name and found:
                so_far = named.get(name.casefold(), Scenario(name, ()))
                named[name.casefold()] = replace(so_far, rows=(*so_far.rows, found))
        if len(named) > MAX_SCENARIOS:
            message = f"there are {len(named):,} scenarios, and the limit is {MAX_SCENARIOS}. Delete some."
            own.fault(Place(block.grid.name), message)
    if own.faults:
        first = own.faults[0]
        findings.note(first.place, f"{first.message} This stops Compare, but does not affect the plan.")
    return Scenarios(tuple(named.values()), tuple(own.faults) or _absence(book, bool(named)), outlook)


def _absence(book: Book, found: bool) -> tuple[Fault, ...]:
    if found:
        return ()
    remedy = (
        "On a sheet named Scenarios, type a row for each change under the headings Scenario, Change, Line, "
        "Item, From, To and Value."
    )
    if book.version < SCENARIOS.since:
        remedy = f"Set Format version to {SCENARIOS.since} on Settings. {remedy}"
    return (Fault(None, f"There are no scenarios to compare. {remedy}"),)


def _change_named(cell: Cell) -> str:
    text = text_of(cell).casefold().replace("percent", "%")
    return _CHANGES.get((key(text), "%" in text), "")


class _RowReader:
    def __init__(
        self, block: Block, settings: Settings, items: Sequence[Item], outlook: Outlook, findings: Findings
    ) -> None:
        self._block, self._settings, self._findings = block, settings, findings
        self._lines, self._items = {line.name: line for line in outlook.lines}, items
        self._members: dict[str, set[str]] = {}
        for item in items:
            self._members.setdefault(item.family or item.code, set()).add(item.code)
        self._members |= {item.code: {item.code} for item in items}
        self._labels = Codes(self._members)

    def read(self, row: int) -> ScenarioRow | None:
        """None if the row has a fault, be it one that cleaning has reported."""
        block, known = self._block, len(self._findings.faults)
        if block.text(row, "Scenario").casefold() == BASE.casefold():
            self._fault(row, "Scenario", "that name is for the plan without changes. Choose another.")
        change, value = block.text(row, "Change"), block.number(row, "Value")
        if change and change not in SCENARIO_CHANGES:
            remedy = f"Type one of: {', '.join(SCENARIO_CHANGES)}."
            self._fault(row, "Change", f"Change is {shown(change)}. {remedy}")
        line = self._named(row, "Line", Codes(self._lines), f"Lines. Type one of: {listing(self._lines)}")
        label = self._named(row, "Item", self._labels, "Items, as an item or a family. Correct it")
        first, last = block.day(row, "From"), block.day(row, "To")
        if first and last and last < first:
            self._fault(row, "To", f"To, {last}, is before From, {first}. Correct one of them.")
        spoiled = any(block.is_spoiled(row, column) for column in block.columns)
        if value is None or not change or spoiled or len(self._findings.faults) > known:
            return None
        weeks = (week_of(day, self._settings) if day else None for day in (first, last))
        codes = self._codes(change, line, label)
        found = ScenarioRow(change, value, block.place(row, "Value"), line, label, codes, *weeks)
        self._check(row, found)
        return None if len(self._findings.faults) > known else found

    def _named(self, row: int, column: str, known: Codes, remedy: str) -> str:
        """The code that a cell means; empty for all."""
        typed = self._block.text(row, column)
        try:
            if code := known.match(typed):
                return code
            if typed.casefold() not in _ALL:
                self._fault(row, column, f"{typed} is not on {remedy}, or leave it empty for all.")
        except CellError as error:
            self._fault(row, column, f"{column} {error}. Type it in full.")
        return ""

    def _codes(self, change: str, line: str, label: str) -> frozenset[str]:
        """A rate belongs to each line that can make an item. Demand and stock go with its home line."""
        codes = self._members[label] if label else {item.code for item in self._items}
        if not line:
            return frozenset(codes)
        if change == "rate %":
            return frozenset(codes.intersection(self._lines[line].states))
        return frozenset(item.code for item in self._items if item.home_line == line and item.code in codes)

    def _check(self, row: int, found: ScenarioRow) -> None:
        """That the columns make sense together."""
        change, weeks = found.change, self._settings.weeks
        if "hours" in change:
            if found.label:
                self._fault(row, "Item", f"{change} belong to a line, not to an item. Empty this cell.")
            return
        if not found.items:
            what = found.label or "any item"
            fault = f"cannot make {what}" if change == "rate %" else f"is not the home line of {what}"
            self._fault(row, "Line", f"{found.line} {fault}. Correct the line, or leave it empty.")
        if change == "rate %" and len(found.weeks(weeks)) < weeks:
            self._fault(
                row,
                "From" if (found.first_week or 0) > 0 else "To",
                "a rate holds for all the plan's weeks. Leave From and To empty, or for a slow spell take "
                "hours away in those weeks.",
            )
        if change == "rate %" and found.value < -99:
            remedy = "Type -99 or more. To stop a line, take its hours away."
            self._fault(row, "Value", f"rate % is {shown(found.value)}, which leaves no rate. {remedy}")
        elif "%" in change and found.value < -100:
            self._fault(row, "Value", f"{change} is {shown(found.value)}. Type -100 or more.")

    def _fault(self, row: int, column: str, message: str) -> None:
        name = self._block.text(row, "Scenario")
        self._findings.fault(self._block.place(row, column), f"scenario {name}: " * bool(name) + message)
