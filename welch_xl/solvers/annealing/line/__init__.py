"""The search of one line, in which a flow sizes the lots.

``search`` plans the stages, ``cooling`` runs one, and ``anneal`` is the compiled loop. It makes a move
(``moves``, ``ruin_recreate``, ``carry_over``) on the ``state``, sizes the lots (``flow``), and keeps the
result or takes it back (``undo_log``).
"""
