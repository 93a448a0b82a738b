"""From grids, or from their clean tables, to a Problem."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from welch_xl.model.arrays import Floats
from welch_xl.model.item import Item
from welch_xl.model.problem import Problem
from welch_xl.reading.cells.grid import Grid, Table
from welch_xl.reading.detect.block import laid_out
from welch_xl.reading.detect.findings import Findings
from welch_xl.reading.detect.notation import Notation
from welch_xl.reading.tables.book import Book
from welch_xl.reading.tables.book_reader import read_book
from welch_xl.reading.tables.changeovers import changeovers
from welch_xl.reading.tables.clean import Cleaner
from welch_xl.reading.tables.matrix import Labels, read_matrix
from welch_xl.reading.tables.plant import read_plant
from welch_xl.reading.tables.scenarios import read_scenarios
from welch_xl.reading.tables.schema import SETTINGS, SETUP_COSTS
from welch_xl.reading.tables.settings import read_settings


@dataclass(frozen=True)
class LoadedProblem(Problem):
    """A problem with the tables that state it, which an output workbook repeats."""

    tables: tuple[Table, ...] = field(default=(), compare=False, repr=False)
    source: Path | None = field(default=None, compare=False, repr=False)  # never to be written to


def read_problem(grids: Sequence[Grid]) -> LoadedProblem:
    """The problem that the grids state. Raises ``InputError`` with everything that is wrong with them."""
    return build_problem(read_book(grids))


def build_problem(book: Book) -> LoadedProblem:
    """Check clean tables against each other. Raises ``InputError`` with the book's faults and those found."""
    findings = Findings(book.faults, book.warnings)
    block = book.blocks.get(SETTINGS)
    settings = read_settings(block, findings) if block else None
    items, outlook = read_plant(book, settings, findings)
    findings.raise_faults()
    assert settings is not None
    lines = tuple(line.within(settings.weeks) for line in outlook.lines)
    scenarios = read_scenarios(book, settings, items, outlook, findings)
    warnings = tuple(findings.warnings)
    return LoadedProblem(settings, items, lines, book.last_plan, warnings, book.tables(), scenarios=scenarios)


def problem_from(tables: Iterable[Table]) -> LoadedProblem:
    """The problem that a workbook with these tables, such as the example's, would be read as."""
    return read_problem([laid_out(table) for table in tables])


def read_changeovers(
    grid: Grid,
    codes: Sequence[str],
    *,
    families: Mapping[str, str] | None = None,
    starts_idle: bool = True,
    ends_idle: bool = True,
) -> Floats:
    """A labelled matrix on its own, by [from, to] with Idle last. Labels of other items are passed over."""
    families = families or {}
    findings = Findings()
    cleaner = Cleaner(Notation([grid], (), findings), {}, findings)
    matrix = read_matrix(
        grid.name,
        SETUP_COSTS,
        grid,
        Labels(codes, filter(None, families.values())),
        cleaner,
        from_corner=True,
    )
    items = [Item(code, holding_cost=0, demand=(), family=families.get(code, "")) for code in codes]
    found = changeovers(
        "", items, [matrix] if matrix else [], findings, starts_idle=starts_idle, ends_idle=ends_idle
    )
    findings.raise_faults()
    return found[0]
