"""From bytes to text or sheets, and from those to rows of cells."""
