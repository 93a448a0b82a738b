"""The joint search for lots and sequences, and its lower bound. Sole importer of numba and highspy."""
