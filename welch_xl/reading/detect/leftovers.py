"""Accounting for the columns that are no field: what they hold, and how they change what the rows mean."""

import re
from collections import defaultdict
from collections.abc import Iterator

from welch_xl.model.exceptions import units
from welch_xl.reading.cells.codes import Codes
from welch_xl.reading.cells.date_forms import month_number
from welch_xl.reading.cells.dates import could_be_date
from welch_xl.reading.cells.grid import Cell, shown, text_of
from welch_xl.reading.cells.numbers import is_amount
from welch_xl.reading.detect import wordings
from welch_xl.reading.detect.block import Block, Column
from welch_xl.reading.detect.findings import Findings, listing
from welch_xl.reading.detect.headings import is_named
from welch_xl.reading.detect.marks import is_total
from welch_xl.reading.detect.names import Vocabulary, key, vocabulary_of
from welch_xl.reading.detect.options import setting
from welch_xl.reading.detect.periods import periods_of

_MOST_VALUES = 30  # in a column of statuses or key figures
_VALUES = Vocabulary(wordings.VALUES)
_PLANNING_TERM = re.compile(wordings.PLANNING_TERMS, re.IGNORECASE)
_LIKE_A_PERIOD = re.compile(
    r"(?<![a-z])(?:week|wk|w|cw|kw|month|m|period|p|q|h|fy)\W{0,2}\d|\d[-/.]\d|(?<!\d)20\d\d(?!\d)"
    r"|^(?:later|future|beyond|thereafter)",
    re.IGNORECASE,
)
_PLAIN_DATES = [key(word) for word in ("date", "datum", "fecha", "data", "day")]
_ENTERED = re.compile(r"entry|enter|creat|order|doc|post|updat|chang|erfass|angelegt", re.IGNORECASE)
_OPENING = re.compile(r"\b(?:op|opng?|opening|begin\w*|starting|anfang\w*|ini[tcz]ial\w*)\b", re.IGNORECASE)
_ORDERED = re.compile(r"ord|^(?:qty|quantity|menge)\W*$|auftrag|bestel|command|pedid", re.IGNORECASE)
_STILL_OPEN = re.compile(r"open|outstanding|remain|offen|rest|ouvert", re.IGNORECASE)
_DELIVERED = re.compile(
    r"shipped|delivered|invoiced|received|geliefert|livr[eé]|entregad|geleverd", re.IGNORECASE
)
_YES = ("x", "y", "yes", "true", "1", "ja", "j", "oui", "si", "sim")


def account_for_columns(block: Block, known: Codes | None, findings: Findings) -> None:
    """Tell of every filled column of a clean table that the plan does not use."""
    told = {
        found.place for found in (*findings.warnings, *findings.faults) if found.place and found.place.cell
    }
    conditions = block.options.conditions if block.options else []
    unused = []
    if block.schema.extract:
        _check_items(block, known, findings)
    for column in block.columns:
        if column.field or not column.sample or (block.dated and is_total(column.heading)):
            continue
        if any(is_named(condition.column, column.typed, column.number) for condition in conditions):
            continue
        place = block.place(None, column)
        if block.schema.extract:
            _check_meaning(block, column, known, findings)
        if place in told:
            continue
        if concern := _concern(block, column):
            findings.warn(place, f"{column.title} was not used, but {concern}")
        else:
            unused.append(column)
    if unused:
        titles = listing([column.title for column in unused], 40)
        findings.note(block.place(None, unused[0]), f"not used: {titles}.")


def _concern(block: Block, column: Column) -> str:
    """Why the planner may expect the column to count, and what to do about it."""
    week, options = block.required("date"), block.options
    guessed = (
        week and key(week.typed) in _PLAIN_DATES and block.schema.extract and not (options and options.date)
    )
    dates = guessed and column.mostly(could_be_date) and not column.mostly(is_amount)
    if week and dates and not _ENTERED.search(column.typed):
        remedy = f"name it in {setting('date')}" if options else "head it Week"
        return f"holds dates, as {week.title} does. If goods are due on these, {remedy}."
    if not any(map(is_amount, set(column.cells))):
        return ""
    dated = block.dated
    among = bool(dated) and dated[0].number < column.number < dated[-1].number + 2 * (not column.typed)
    if block.schema.across and (among or _LIKE_A_PERIOD.search(column.typed) or month_number(column.typed)):
        return (
            "looks like a period that cannot be read. Head a week like 2027-01-04, or a month like Jan 2027."
        )
    if used := block.required("quantity"):
        later = [c for c in block.columns if c.number > used.number and not c.field and c.mostly(is_amount)]
        if not week and _OPENING.search(used.typed) and column in later[1:][-1:]:
            remedy = f"name it in {setting('quantity')}" if options else "head it alone On hand"
            return f"may be a later stock than {used.title}. If it is, {remedy}."
        ordered = _ORDERED.search(used.typed) and not _STILL_OPEN.search(used.typed)
        if week and ordered and _DELIVERED.search(column.typed):
            return f"seems to be delivered already. All of {used.title} counts: give the open quantity."
    if _PLANNING_TERM.search(re.sub(r"_|(?<=[a-z])(?=[A-Z])", " ", column.typed)):
        return "holds figures that could matter to the plan. Allow for them in the columns that are read."
    return ""


def _check_items(block: Block, known: Codes | None, findings: Findings) -> None:
    """A report may list Forecast, Receipts and so on under each item, in the same column."""
    words = (cell for cell in set(block.key.cells) if isinstance(cell, str) and not re.search(r"\d", cell))
    figures = sorted(w for w in words if _VALUES.name_of(w) == "figure" and not (known and known.has_like(w)))
    if len(figures) > 1:
        block.doubt(
            findings,
            block.place(block.key.cells.index(figures[0]), block.key),
            f"{listing(list(map(shown, figures)), 4)} stand among the items, but look like kinds of figure. "
            "Give them a column of their own, with the item beside them.",
        )


def _check_meaning(block: Block, column: Column, known: Codes | None, findings: Findings) -> None:
    """Rows add up across warehouses and customers, but not across a status, a key figure or a unit."""
    role, cells = column.role, set(column.cells)
    if role == "unit" or (role == "snapshot" and not block.schema.across):
        seen: dict[str, set[str]] = defaultdict(set)
        for item, cell in set(zip(block.key.cells, column.cells, strict=True)) if len(cells) > 1 else ():
            seen[text_of(item)] |= {text_of(cell).upper()} - {""}
        if code := min((item for item in seen if item and len(seen[item]) > 1), default=""):
            mixed = (
                f"item {code}: rows of {listing(sorted(seen[code]), 4)} under {column.title} were added up."
            )
            findings.warn(
                block.place(column.cells.index(max(cells, key=text_of)), column), f"{mixed} Keep to one."
            )
        return
    if len(cells) > _MOST_VALUES or role in ("name", "customer", "document"):
        return
    kinds = {text_of(cell): _VALUES.name_of(cell) for cell in cells}
    if _VALUES.name_of(column.typed) == "stopped" and len(cells - {None}) < 3:  # a flag
        kinds |= {text: "stopped" for text in kinds if text.lower() in _YES}
    if role not in ("status", "key figure") and not any(kinds.values()):
        return
    totals = _totals_by(block, column, known)
    stopped = [text for text in totals if kinds[text] == "stopped"]
    figures = [text for text in totals if kinds[text] == "figure" and role != "place"]
    if not role and len(set(zip(block.key.cells, column.cells, strict=True))) == len(set(block.key.cells)):
        figures = []  # it describes the items, not their rows
    if not stopped and (len(totals) < 2 or not (figures or role in ("status", "key figure"))):
        return
    values = listing([f"{shown(text or None)} ({units(total)})" for text, total in totals.items()])
    remedy = "Delete the rows that should not count; if all should, delete the column."
    if block.options:
        name, wanted = column.typed or str(column.number), vocabulary_of(block.name, block.schema.columns)
        kept = (
            f"{name}<>{','.join(stopped)}"
            if stopped
            else f"{name}={min(totals, key=lambda text: not wanted.match(text))}"
        )
        remedy = f'Say which rows count in {setting("filter")}, such as "{kept}".'
    row = next(row for row in block.rows if text_of(column.cells[row]) in (stopped or totals))
    message = f"the rows differ in meaning, yet would all count: {column.title} holds {values}. {remedy}"
    if (stopped or len(figures) > 1) and role != "place" and (role or len(figures) > 1 or not figures):
        block.doubt(findings, block.place(row, column), message)
    else:
        findings.warn(block.place(row, column), message)


def _totals_by(block: Block, column: Column, known: Codes | None) -> dict[str, float]:
    """The quantities of the planned items, or of all if none is known, by what the column says of them."""
    totals: dict[Cell, float] = defaultdict(float)
    planned = {item for item in set(block.key.cells) if known and known.has_like(text_of(item))}
    for item, cell, quantity in _quantities(block, column):
        if isinstance(quantity, float) and quantity and (not known or item in planned):
            totals[cell] += quantity
    scale = 10**block.options.decimals if block.options else 1
    merged: dict[str, float] = defaultdict(float)
    for cell, total in totals.items():
        merged[text_of(cell)] += total / scale
    return merged


def _quantities(block: Block, column: Column) -> Iterator[tuple[Cell, Cell, Cell]]:
    for quantities, _ in periods_of(block):
        yield from zip(block.key.cells, column.cells, quantities.cells, strict=True)
