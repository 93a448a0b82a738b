"""The optimiser: simulated annealing of lots and sequences together. Sole importer of numba."""
