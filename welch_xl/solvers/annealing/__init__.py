"""The optimiser: simulated annealing of lots and sequences together. Sole importer of numba.

From the top: ``solve`` shares out the work, ``search`` plans the stages, ``cooling`` runs one, and ``anneal``
is the compiled loop. It makes a move (``moves``, ``ruin_recreate``, ``carry_over``) on the ``state``, sizes
the lots (``flow``, or ``packs``), and keeps the result or takes it back (``undo_log``).
"""
