"""Changes: how the plan differs from the last one, nearest week first."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from welch_xl.model.result import Change
from welch_xl.report.description import Format, Sheet, Style
from welch_xl.report.palette import DATE, PALE
from welch_xl.report.tabular import ColumnGroup, body_of, divider, fitting_format, table_sheet, text_columns

_KINDS = ("added", "dropped", "moved", "resized")
CHANGES_NOTES = (  # on the last headings
    "The item's demand now, less what it was, over the weeks that both plans cover.",
    "The item's stock on hand now, less what the last plan expected it to be.",
    "The part of the change in stock that is due to sales: + where less was shipped than expected. It is "
    "known where the item had no run, or where all its demand was orders.",
    "The rest of the change in stock: + where the line made more than was planned.",
)


def changes_sheet(changes: Sequence[Change], descriptions: Mapping[str, str]) -> Sheet:
    rerouted = any(change.old_line for change in changes)
    parts = 2 * any(change.from_sales is not None for change in changes)
    body = []
    figures: list[float] = []
    for change in sorted(changes, key=lambda change: change.week):
        names = (
            change.week,
            change.kind.capitalize(),
            change.line,
            change.item,
            descriptions.get(change.item),
            *[change.old_line] * rerouted,
        )
        quantities = (change.old_quantity, change.new_quantity, change.demand_change, change.stock_change)
        known = (change.from_sales, change.from_line)[:parts]
        body.append((*names, change.old_week, change.new_week, *quantities, *known))
        figures += quantities
    number_format = fitting_format(figures, 1)
    groups = [
        ColumnGroup(["Week"], DATE),
        *text_columns("Change", "Line", "Item", "Description", *["Old line"] * rerouted),
        ColumnGroup(["Old week", "New week"], DATE),
        ColumnGroup(["Old quantity", "New quantity"], number_format, least_width=13),
        ColumnGroup(
            ["Change in demand", "Change in stock", *["From sales", "From the line"][:parts]],
            f"+{number_format};-{number_format};0",
            least_width=12,
        ),
    ]
    sheet = table_sheet("Changes", groups, body, note=changes_in_words(changes))
    rows = body_of(sheet)
    first_cause = rows.right - parts - 1
    notes = {
        (rows.top - 1, column): note for column, note in enumerate(CHANGES_NOTES[: 2 + parts], first_cause)
    }
    causes = Format(replace(rows, left=first_cause), Style(fill=PALE))
    return replace(sheet, formats=(*sheet.formats, causes), rules=(divider(rows, "A"),), notes=notes)


def changes_in_words(changes: Sequence[Change]) -> str:
    if not changes:
        return "No run differs from the last plan."
    counts = Counter(change.kind for change in changes)
    parts = [f"{counts[kind]:,} {kind}" for kind in _KINDS]
    if counts["rerouted"]:
        parts.append(f"{counts['rerouted']:,} rerouted to another line")
    return f"Runs against the last plan: {', '.join(parts)}."
