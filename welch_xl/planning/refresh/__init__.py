"""The weekly refresh: a workbook's tables, moved on and filled from the extracts."""

from welch_xl.planning.refresh.week import Rolled, roll

__all__ = ["Rolled", "roll"]
