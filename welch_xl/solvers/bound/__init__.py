"""A proven lower bound on cost, from a mixed-integer programme. Sole importer of highspy."""
