"""Endless generated questions, graded by the engine."""
