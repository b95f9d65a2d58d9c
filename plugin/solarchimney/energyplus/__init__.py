"""The coupling to EnergyPlus: editing a building's IDF, running the engine, reading its output."""
