"""The Settings table."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date, timedelta

from welch_xl.errors import Place
from welch_xl.model.problem import Settings
from welch_xl.reading.cells.grid import Cell, CellError, shown
from welch_xl.reading.detect.block import Block, Column
from welch_xl.reading.detect.fields import Field
from welch_xl.reading.detect.findings import Findings
from welch_xl.reading.detect.names import Vocabulary, vocabulary_of, wrong_unit
from welch_xl.reading.tables.clean import Cleaner
from welch_xl.reading.tables.schema import FORMAT_VERSION, SETTINGS
from welch_xl.reading.tables.setting_fields import SETTING_FIELDS
from welch_xl.reading.tables.versions import fields_in, not_read, stated_version

_FIELDS = {field.name: field for field in SETTING_FIELDS}


def clean_settings(block: Block, demand_dates: Sequence[Cell], cleaner: Cleaner) -> None:
    """Give each known setting its own name and a clean value. The planner's other rows are kept."""
    names, values = _columns(block)
    known = _names_in(block)
    rows: dict[str, int] = {}
    for row, typed in enumerate(names.cells):
        if match := known.match(typed):
            field = _FIELDS[match.name]
            if rows.setdefault(field.name, row) != row:
                first = block.place(rows[field.name], names).cell
                cleaner.findings.fault(
                    block.place(row, names), f"{field.name} is also set in {first}. Delete one of the rows."
                )
            if unit := wrong_unit(str(typed), field):
                cleaner.findings.fault(
                    block.place(row, names),
                    f'{shown(typed)} says "{unit}", but {field.name} means: {field.note} Convert the figure '
                    "and correct the name.",
                )
            names.cells[row] = field.name
            cells = [values.cells[row]]
            read = cleaner.reader(field, cells, block)
            if field.kind == "date":
                read = cleaner.notation.dates(cells, _weeks_of(demand_dates, cleaner))
            cleaner.clean_cell(block, row, values, field, read, _subject)
    for row, typed in enumerate(names.cells):
        if typed not in rows and values.cells[row] is not None:
            _point_out(block, row, set(rows), cleaner.findings)


def setting(block: Block, name: str) -> Cell:
    """A setting's clean value, or its default."""
    names, values = _columns(block)
    stated = name in names.cells and _FIELDS[name].since <= _version(block)
    value = block.value(names.cells.index(name), values) if stated else None
    return _FIELDS[name].default if value is None else value


def setting_date(block: Block, field: Field) -> date | None:
    return day if isinstance(day := setting(block, field.name), date) else None


def week_starts(block: Block | None) -> list[date]:
    """The plan's weeks; none if Plan start is not known."""
    if block is None or not isinstance(start := setting(block, "Plan start"), date):
        return []
    return [start + timedelta(weeks=week) for week in range(int(_number(block, "Weeks")))]


def read_settings(block: Block, findings: Findings) -> Settings | None:
    names, values = _columns(block)
    start = setting(block, "Plan start")
    if not isinstance(start, date):
        remedy = "the first day of week 1, such as 2027-01-04."
        if "Plan start" in names.cells:
            if not block.is_spoiled(row := names.cells.index("Plan start"), values):
                findings.fault(block.place(row, values), f"Plan start is empty. Type {remedy}")
        elif "Plan start" not in map(_names_in(block).misspelt, names.cells):
            findings.fault(Place(block.grid.name), f"there is no Plan start. Add a row for it, with {remedy}")
        return None
    settings = Settings(
        start,
        weeks=int(_number(block, "Weeks")),
        method=str(setting(block, "Method")),
        setup_estimate=str(setting(block, "Setup estimate")),
        effort=str(setting(block, "Effort")),
        frozen_weeks=int(_number(block, "Frozen weeks")),
        change_cost=_number(block, "Change cost"),
        late_demand=str(setting(block, "Late demand")),
    )
    if settings.frozen_weeks > settings.weeks:
        findings.warn(
            block.place(names.cells.index("Frozen weeks"), values),
            f"Frozen weeks is more than the plan's {settings.weeks} weeks, so a refresh can change no run. "
            "Lower it.",
        )
    return settings


def _version(block: Block) -> int:
    return stated_version(block) or FORMAT_VERSION


def _names_in(block: Block) -> Vocabulary:
    """The settings that the workbook's format version has."""
    return vocabulary_of(SETTINGS.name, fields_in(_version(block), SETTING_FIELDS))


def _columns(block: Block) -> tuple[Column, Column]:
    names, values = (block.column(field.name) for field in SETTINGS.columns)
    assert names is not None and values is not None  # noqa: PT018
    return names, values


def _number(block: Block, name: str) -> float:
    value = setting(block, name)
    assert isinstance(value, int | float)
    return float(value)


def _subject(block: Block, row: int, _: Column) -> str:
    return block.text(row, "Setting")


def _weeks_of(cells: Sequence[Cell], cleaner: Cleaner) -> list[date]:
    """The weeks that Demand spans, which settle a Plan start such as 04/01/2027."""
    read = cleaner.notation.dates(cells)
    days = []
    for cell in set(cells):
        with suppress(CellError):
            days.append(read(cell))
    known = [day for day in days if day]
    if not known:
        return []
    first = min(known)
    return [first + timedelta(weeks=week) for week in range(-1, (max(known) - first).days // 7 + 1)]


def _point_out(block: Block, row: int, present: set[str], findings: Findings) -> None:
    typed = block.value(row, "Setting")
    known = _names_in(block)
    misspelt = known.misspelt(typed)
    place = block.place(row, "Setting")
    if later := vocabulary_of(SETTINGS.name, SETTING_FIELDS).name_of(typed):
        findings.warn(place, not_read(f"the setting {shown(typed)}", _FIELDS[later], _version(block)))
    elif meant := misspelt or known.resembled(typed):
        tell = findings.fault if misspelt and meant not in present else findings.warn
        tell(
            place,
            f"the setting {shown(typed)} is not known, but looks like {meant}. If that is meant, name it "
            f"{meant}; if not, give it a name less like that.",
        )
    elif typed is not None:
        findings.warn(
            place,
            f"the setting {shown(typed)} is not known and was not used. Correct its name, or move it to "
            "another sheet.",
        )
