"""A user's building model: its text, geometry, run periods and external files."""
