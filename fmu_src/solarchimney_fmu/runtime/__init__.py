"""What steps a model inside its FMU: c/ in a native one, and python/ in a Python FMU."""
