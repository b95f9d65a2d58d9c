"""Design files: reading and checking them, and the templates that they start from."""
