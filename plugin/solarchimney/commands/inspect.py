"""solarchimney inspect"""

from solarchimney.energyplus.building.loading import BuildingSource, read_building
from solarchimney.energyplus.coupling.survey import Inspection, survey
from solarchimney.files import PathLike

__all__ = ["Inspection", "inspect"]


def inspect(building: BuildingSource, *, energyplus: PathLike | None = None) -> Inspection:
    """List a building's zones, its outside walls and roofs, and all that would stop a run.

    Nothing is simulated or written. `energyplus` is the engine's program or its folder.
    """
    return survey(read_building(building, energyplus), energyplus)
