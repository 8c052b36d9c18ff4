"""Networks and their distances."""
