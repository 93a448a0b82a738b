"""The live back end: read and draw the workbook that is open in Excel, through xlwings."""
