"""Problems, moves, algorithms, run records and experiments. Python and NumPy only."""
