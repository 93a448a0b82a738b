"""Grids of cells, and the numbers, dates and codes that people and host systems type in them."""
