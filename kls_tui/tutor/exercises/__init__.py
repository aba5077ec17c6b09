"""Code exercises: starter files, and checking a learner's answers against the engine."""
