"""EnergyPlus, from the bottom up: its engine, a building, the coupling, and whole runs."""
