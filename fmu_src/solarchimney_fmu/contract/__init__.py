"""The model contract: what a model declares, and the system of equations that it becomes."""
