"""The optimiser: simulated annealing of lots and sequences together. Sole importer of numba.

``solve`` shares out the work among the groups, and ``search`` takes each through two compiled searches:

- ``line/`` changes one line's runs, and sizes the lots by a flow, in fractions of a pack.
- ``group/`` holds its quantities, in whole packs, and moves them between weeks and lines.
"""
