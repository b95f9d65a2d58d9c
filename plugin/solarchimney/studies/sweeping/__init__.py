"""Many variants of one design, each run to a row of a table."""
