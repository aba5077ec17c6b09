"""A terminal tutor for local search."""
