"""Jobs, and waiting for them."""
