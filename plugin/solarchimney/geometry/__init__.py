"""A building's surfaces, and where a chimney stands on them, whatever file they come from."""
