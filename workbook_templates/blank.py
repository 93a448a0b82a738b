"""The tables of a planning workbook that is still to be filled in."""

from collections.abc import Iterable, Mapping
from datetime import date, timedelta

from welch_xl.choices import EXTRACT_TABLES
from welch_xl.model.line import IDLE
from welch_xl.reading.cells.grid import Cell, Table
from welch_xl.reading.detect.fields import TableSchema
from welch_xl.reading.tables import schema
from welch_xl.reading.tables.setting_fields import SETTING_FIELDS, VERSION

_DEMAND_WEEKS = 26  # the horizon and a quarter more, which safety weeks and refreshes draw on


def blank_tables(today: date | None = None) -> tuple[Table, ...]:
    """The plan starts on the coming Monday, or today if that is one."""
    today = today or date.today()
    start = today + timedelta(days=-today.weekday() % 7)
    matrix = ((schema.MATRIX_CORNER, IDLE, "*"), ((IDLE, None, None), ("*", None, None)))
    return (
        settings_table({"Plan start": start}),
        *(
            table_of(table_schema)
            for table_schema in (
                schema.LINES,
                schema.CALENDAR,
                schema.SHIFTS,
                schema.DOWNTIME,
                schema.ITEMS,
                schema.ROUTINGS,
            )
        ),
        Table(schema.DEMAND.name, ("Item", *demand_weeks(start)), ()),
        *map(table_of, (schema.ORDERS, schema.ADJUSTMENTS, schema.INVENTORY, schema.RECEIPTS)),
        Table(schema.SETUP_COSTS.name, *matrix),
        Table(schema.SETUP_HOURS.name, *matrix),
        table_of(schema.FIRM_LOTS),
        table_of(schema.SCENARIOS),
        extracts_table(),
    )


def demand_weeks(start: date) -> list[date]:
    return [start + timedelta(weeks=week) for week in range(_DEMAND_WEEKS)]


def settings_table(values: Mapping[str, Cell]) -> Table:
    values = {VERSION.name: schema.FORMAT_VERSION, **values}
    rows = [(field.name, values.get(field.name, field.default), field.note) for field in SETTING_FIELDS]
    return Table(schema.SETTINGS.name, ("Setting", "Value", "Notes"), tuple(rows))


def extracts_table() -> Table:
    return table_of(schema.EXTRACTS, [{"Table": table} for table in EXTRACT_TABLES])


def table_of(table_schema: TableSchema, records: Iterable[Mapping[str, Cell]] = ()) -> Table:
    """A table with all its columns, from rows that name the ones they fill."""
    headings = tuple(field.name for field in table_schema.columns)
    return Table(table_schema.name, headings, tuple(tuple(map(record.get, headings)) for record in records))
