"""Grids of cells to a validated Problem. Knows neither Excel nor files."""
