"""Which lines can make which items: the home routings on Items, the others on Routings, and the firm lots."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from welch_xl.errors import Fault, InputError, Place
from welch_xl.limits import MAX_GROUP_ITEMS, MAX_GROUP_LINES, MAX_GROUP_ROUTINGS, MAX_ITEMS_PER_LINE
from welch_xl.model.line import Line, line_groups
from welch_xl.model.problem import Settings
from welch_xl.model.routing import FirmLot, Routing
from welch_xl.reading.detect.block import Block
from welch_xl.reading.detect.findings import Findings, listing
from welch_xl.reading.tables.quantities import week_of

Routings = dict[str, dict[str, Routing]]  # by item and then by line, the home line first


def read_routings(
    items: Block,
    item_rows: Mapping[str, int],
    further: Block | None,
    lines: Collection[str],
    findings: Findings,
) -> Routings:
    """An item whose home line is faulty has no routings."""
    homes = _home_lines(items, item_rows, lines, findings)
    routings: Routings = {code: {} for code in item_rows}
    places = {}
    for code, line in homes.items():
        routings[code][line] = _routing(items, item_rows[code])
        places[code, line] = f"its home line on {items.grid.name}"
    for row in further.rows if further else ():
        assert further is not None
        code, line = further.text(row, "Item"), further.text(row, "Line")
        if code and code not in routings:
            message = (
                f"item {code} is not on Items. Correct the code, or add the item there with its home line."
            )
            findings.fault(further.place(row, "Item"), message)
        elif line and line not in lines:
            findings.fault(
                further.place(row, "Line"), f"line {line} is not on Lines. Type one of: {listing(lines)}."
            )
        elif (code, line) in places:
            findings.fault(
                further.place(row, "Line"),
                f"item {code} is routed to {line} twice: that is also {places[code, line]}. Delete this "
                "row, or correct its line.",
            )
        elif line and code in homes:
            routings[code][line] = _routing(further, row)
            _check_unit_cost(further, row, routings[code][homes[code]], findings)
            places[code, line] = f"in {further.place(row, 'Line').cell}"
    for line in lines:
        if (count := sum(line in own for own in routings.values())) > MAX_ITEMS_PER_LINE:
            message = (
                f"line {line} has {count:,} items, and the limit is {MAX_ITEMS_PER_LINE} a line. Plan "
                "items that run together as one, or leave out those with no demand."
            )
            raise InputError(Fault(Place(items.grid.name), message))
    return routings


def with_firm_lots(
    routings: Routings,
    block: Block,
    lines: Collection[str],
    settings: Settings,
    findings: Findings,
    *,
    complete: bool,
) -> Routings:
    """A lot with no line is on the home line. A 0 with no line is on every line.

    Unless the routings are ``complete``, one that a lot lacks may be among the faults already reported.
    """
    lots: dict[tuple[str, str], dict[int, FirmLot]] = {
        (code, line): {} for code, own in routings.items() for line in own
    }
    everywhere = []
    for row in block.rows:
        code, day, quantity = block.text(row, "Item"), block.day(row, "Week"), block.number(row, "Quantity")
        if not code or day is None or not 0 <= (week := week_of(day, settings)) < settings.weeks:
            continue
        if code not in routings:
            findings.fault(
                block.place(row, "Item"), f"item {code} is not on Items. Correct the code, or delete the row."
            )
            continue
        named = block.text(row, "Line")
        if not routings[code] or block.is_spoiled(row, "Line"):
            continue
        line = named or next(iter(routings[code]))
        if named and named not in lines:
            message = f"line {named} is not on Lines. Type one of: {listing(routings[code])}."
            findings.fault(block.place(row, "Line"), message)
        elif line not in routings[code] and not complete:
            continue
        elif line not in routings[code]:
            findings.fault(
                block.place(row, "Line"),
                f"item {code} cannot be made on {line}. Type one of: {listing(routings[code])}; or add a row "
                "on Routings.",
            )
        elif week in lots[code, line]:
            findings.fault(
                block.place(row, "Week"),
                f"item {code} has another firm lot{f' on {line}' * (len(routings[code]) > 1)} in the week of "
                f"{settings.week_starts[week]}, at {lots[code, line][week].place}. Add them up in one row.",
            )
        elif quantity is not None:
            lots[code, line][week] = FirmLot(quantity, block.place(row, "Quantity"))
            everywhere += [(code, week, lots[code, line][week])] * (not named and not quantity)
    for code, week, lot in everywhere:
        for line in routings[code]:
            if (other := lots[code, line].setdefault(week, lot)).quantity:
                findings.fault(
                    lot.place or Place(block.grid.name),
                    f"a 0 with no line forbids item {code} on every line, but {other.place} makes it on "
                    f"{line} in that week. Type the line that is meant, or delete one of the rows.",
                )
    return {
        code: {line: replace(routing, firm_lots=lots[code, line]) for line, routing in own.items()}
        for code, own in routings.items()
    }


def check_group_sizes(lines: Sequence[Line], further: Block) -> None:
    for group in line_groups(lines):
        sizes = (
            ("lines", len(group), MAX_GROUP_LINES),
            ("items", len({code for line in group for code in line.states}), MAX_GROUP_ITEMS),
            (
                "routings, the home ones included",
                sum(len(line.routings) for line in group),
                MAX_GROUP_ROUTINGS,
            ),
        )
        for noun, count, most in sizes:
            if count > most:
                message = (
                    f"the lines {listing([line.name for line in group])} share items, so they are planned as "
                    f"one group. It has {count:,} {noun}, and the limit is {most:,}. Delete routings "
                    "that are seldom used, so that the group falls into parts."
                )
                raise InputError(Fault(further.place(None, "Line"), message))


def _routing(block: Block, row: int) -> Routing:
    rate, min_lot, unit_cost = (
        block.number(row, column) or 0.0 for column in ("Rate", "Min lot", "Unit cost")
    )
    return Routing(block.text(row, "Item"), rate, min_lot, unit_cost=unit_cost)


def _check_unit_cost(further: Block, row: int, home: Routing, findings: Findings) -> None:
    if home.unit_cost and further.value(row, "Unit cost") is None:
        findings.warn(
            further.place(row, "Unit cost"),
            f"item {home.item} has a Unit cost on Items but none on {further.text(row, 'Line')}, so the plan "
            "takes it as free there. Type its Unit cost on that line, or 0.",
        )


def _home_lines(
    items: Block, item_rows: Mapping[str, int], lines: Collection[str], findings: Findings
) -> dict[str, str]:
    if len(lines) > 1 and not items.column("Line"):
        findings.fault(
            items.place(None, "Item"),
            f"there is no Line column, and there are {len(lines)} lines. Add it, and give each item its "
            "line.",
        )
        return {}
    homes = {}
    for code, row in item_rows.items():
        line = items.text(row, "Line") or (next(iter(lines)) if len(lines) == 1 else "")
        if line in lines:
            homes[code] = line
        elif lines and not items.is_spoiled(row, "Line"):
            what = f"is on line {line}, which is not on Lines" if line else "has no line"
            findings.fault(items.place(row, "Line"), f"item {code} {what}. Type one of: {listing(lines)}.")
    return homes
