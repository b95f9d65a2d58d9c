"""From a model's equations to an FMU: generated C, its compilation, the XML and the archive."""
