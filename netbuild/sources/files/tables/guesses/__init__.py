"""Each module looks for one kind of table, and proposes roles for its columns."""
