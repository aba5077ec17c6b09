"""One file an exercise. Its starter is the same file without the last function's body."""
