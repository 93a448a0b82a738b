"""The stated limits. Input past one of them is refused before it can take much time or memory."""

MOST_LINES = 200
MOST_ITEMS_A_LINE = 500
MOST_ITEMS = 10_000
MOST_WEEKS = 260  # in the horizon, and again in the demand that is used beyond it
MOST_ROWS = 1_048_576  # Excel's own limits
MOST_COLUMNS = 16_384
MOST_CELLS = 6_000_000  # in all the sheets that are read, empty cells left of a filled one included
MOST_UNZIPPED_BYTES = 1_000_000_000  # of the parts of a workbook that are read
MOST_CSV_BYTES = 50_000_000  # one table of a folder
LARGEST_NUMBER = 1e12  # whole units still add up exactly
