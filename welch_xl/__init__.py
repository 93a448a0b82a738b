"""Lot sizing and sequencing for production lines."""

__version__ = "1.0.0"
