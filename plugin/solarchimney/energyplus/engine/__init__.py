"""The EnergyPlus engine: finding it, running it, and reading its output."""

# Scripts that were copied from the examples import it from here.
from solarchimney.energyplus.engine.installation import find_engine as find_engine
