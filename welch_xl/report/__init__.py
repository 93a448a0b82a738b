"""Results and input tables as a neutral description of sheets."""

from welch_xl.report.inputs import input_sheets
from welch_xl.report.results import HEADING_NOTES, RESULT_SHEETS, free_name, result_sheets

__all__ = ["HEADING_NOTES", "RESULT_SHEETS", "free_name", "input_sheets", "result_sheets"]
