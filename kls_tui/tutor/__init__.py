"""The course: lessons, questions, grading and progress, with no user interface."""
