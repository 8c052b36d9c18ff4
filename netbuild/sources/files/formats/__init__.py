"""One module a graph format, and `recognition`, which tells them apart."""
