"""Results and input tables as a neutral description of sheets."""
