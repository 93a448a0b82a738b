"""Sources of the blank and example workbooks, and of the add-in's ribbon and VBA."""
