"""Refresh Week in the open workbook: all or nothing, and what it replaces is kept."""

from collections.abc import Collection, Sequence
from contextlib import ExitStack
from dataclasses import replace

from welch_xl.addin.results import Results
from welch_xl.errors import InputError, Note
from welch_xl.model.problem import Problem
from welch_xl.planning import planner
from welch_xl.planning.refresh import roll
from welch_xl.reading import tables
from welch_xl.reading.cells.grid import Grid
from welch_xl.report.tabular import counted
from welch_xl.workbook.live.book import OpenWorkbook
from welch_xl.workbook.live.rewrite import Rewrite

_PREVIOUS = "Previous {}"


def refresh_week(workbook: OpenWorkbook, grids: Sequence[Grid]) -> str:
    """Nothing is written until the extracts are read and the new plan exists."""
    workbook.say("Reading the extracts")
    rolled = roll(grids, folder=workbook.folder)
    rewrites = {
        new.name: Rewrite(workbook, grids, rolled.replaced.get(new.name), new) for new in rolled.changed
    }
    workbook.require_unprotected(
        [_PREVIOUS.format(name) for name in (*rewrites, "Sequences")] if rewrites else [],
        others=[rewrite.grid.name for rewrite in rewrites.values() if rewrite.grid.name in workbook.names],
        adding=any(rewrite.replaces_formulas for rewrite in rewrites.values()),
    )
    results = Results(workbook, grids, planner.replan(rolled.before, rolled.after, progress=workbook.say))
    for rewrite in rewrites.values():
        rewrite.require_writable()
    with workbook.at_work():
        told = _keep(workbook, rewrites, results.sequences) if rewrites else []
        with ExitStack() as undone_on_failure:
            for rewrite in rewrites.values():
                undone_on_failure.enter_context(rewrite.written())
            workbook.calculate()
            told += [sentence for rewrite in rewrites.values() for sentence in rewrite.overrule_formulas()]
            if (standing := _as_it_stands(workbook, rolled.after, rewrites)) != rolled.after:
                results = Results(
                    workbook, grids, planner.replan(rolled.before, standing, progress=workbook.say)
                )
            told += filter(None, [results.publish()])
        for name, rewrite in rewrites.items():
            rewrite.retire_rows()
            if previous := workbook.ours(_PREVIOUS.format(name)):
                told += rewrite.move_notes(previous)
    if warnings := [warning for warning in rolled.after.warnings if not isinstance(warning, Note)]:
        count = counted(len(warnings), "warning")
        told.append(f"Exceptions lists {count} about the input, the first being: {warnings[0]}")
    return "\n".join([*told, "", *rolled.report]).strip()


def _keep(workbook: OpenWorkbook, rewrites: dict[str, Rewrite], sequences: Grid | None) -> list[str]:
    kept, told = [], []
    for name, rewrite in rewrites.items():
        if rewrite.replaces_formulas:
            copy = workbook.copy_whole(rewrite.grid.name, f"{name} with formulas")
            told.append(f"{rewrite.grid.name} held formulas, so it is kept whole as {copy}.")
        if rewrite.grid.rows:
            sheet = workbook.keep_until_next_time(rewrite.grid, _PREVIOUS.format(name))
            if rewrite.refills:
                kept.append(name)
            else:
                workbook.hide(sheet)
    if sequences:
        workbook.keep_until_next_time(sequences, _PREVIOUS.format("Sequences"))
        kept.append("Sequences")
    names = ", ".join(str(workbook.ours(_PREVIOUS.format(name))) for name in kept)
    return ["The plan is refreshed." + (f" What was replaced is on: {names}." if kept else ""), *told]


def _as_it_stands(workbook: OpenWorkbook, meant: Problem, rewritten: Collection[str]) -> Problem:
    """The workbook read again: the planner's formulas may follow the new start or the new demand."""
    workbook.calculate()
    standing = tables.read_problem(workbook.read())
    if _figures(standing, rewritten) != _figures(meant, rewritten):
        raise InputError(
            "Nothing was refreshed, because the refilled sheets did not hold the new figures once they were "
            "written. Remove any filter from them, make an Excel table there a plain range, and click again."
        )
    return replace(standing, last_plan=meant.last_plan, warnings=meant.warnings)


def _figures(problem: Problem, names: Collection[str]) -> list[object]:
    """What the named tables say of each item."""
    figures: list[object] = []
    for item in problem.items:
        by_table = {
            "Demand": item.plain_forecast[: len(item.demand)],
            "Orders": (item.orders, item.past_due),
            "Inventory": (item.on_hand, item.dated_stock),
            "Receipts": item.receipts,
        }
        figures += [by_table[name] for name in by_table if name in names]
    return figures
