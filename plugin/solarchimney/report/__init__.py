"""Results for people to read: HTML pages, plots, tables and their units."""
