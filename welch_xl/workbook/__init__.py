"""The two doors that read grids and draw sheets: files (openpyxl) and live Excel (xlwings)."""
