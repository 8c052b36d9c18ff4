"""One module for each way to read a table, and `chooser`, which picks among them."""
