"""The two back ends that read grids and draw sheets: files (openpyxl) and live Excel (xlwings)."""
