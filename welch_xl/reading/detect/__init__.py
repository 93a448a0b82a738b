"""Finding a table in a grid, whether that is a sheet or an extract: its headings, rows and notation."""
