"""One module a command. Each holds the Python function of the same name."""
