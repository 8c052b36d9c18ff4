"""What a user has chosen and brought: in the session, the address and the browser."""
