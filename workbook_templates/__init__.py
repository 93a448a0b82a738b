"""Sources of the blank and example workbooks, and of the add-in."""

from workbook_templates.blank import blank_tables
from workbook_templates.example import example_tables

__all__ = ["blank_tables", "example_tables"]
