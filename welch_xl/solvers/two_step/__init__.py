"""The published two-step method: MODS lot sizing, then NNVO sequencing."""
