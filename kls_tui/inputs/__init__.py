"""Formulas, Python files, graph files and tour files, read into engine problems."""
