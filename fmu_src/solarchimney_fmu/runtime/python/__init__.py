"""The runtime of a Python FMU. It takes the same sub-steps as the C runtime."""
