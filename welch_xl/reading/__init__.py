"""Files and sheets to a validated Problem."""
