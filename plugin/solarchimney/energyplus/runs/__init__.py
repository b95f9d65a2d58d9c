"""A building run with and without its chimneys, and the results of that."""
