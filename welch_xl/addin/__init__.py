"""The Excel add-in: its ribbon macros and worksheet functions, and how it is built and installed."""
