"""What a learner does on a page, and how it is graded. None of it knows about screens."""
