"""What the first rows of a table show. The readings draw on it."""
