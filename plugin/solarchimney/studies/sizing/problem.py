"""What one sizing is asked to do, and where it runs."""

import dataclasses
from collections.abc import Mapping, Sequence
from pathlib import Path

from solarchimney.common.period import Period
from solarchimney.common.pools import Pool
from solarchimney.common.progress import Progress
from solarchimney.design.design import Design, Device
from solarchimney.design.editing import changed_content, portable_content
from solarchimney.design.reader import read_design
from solarchimney.energyplus.building.loading import BuildingSource
from solarchimney.energyplus.runs.building_study import BuildingStudy
from solarchimney.files import PathLike
from solarchimney.studies.sizing.space import Settings
from solarchimney.studies.variation import Variation
from solarchimney.tables.titles import Meanings


@dataclasses.dataclass(frozen=True)
class Problem:
    design: Design
    name: str  # of the chimney to size
    varied: Mapping[str, Variation]
    rule_names: Sequence[str]
    weather: Path
    period: Period | None
    progress: Progress
    pool: Pool
    columns: Meanings | None = None
    confidence: float | None = None
    building: BuildingSource | None = None
    energyplus: PathLike | None = None
    #: The keys with which a building is first run, where they differ from the design's.
    start: Settings = dataclasses.field(default_factory=dict)

    @property
    def device(self) -> Device:
        return next(device for device in self.design.devices if device.name == self.name)

    def design_with(self, settings: Settings) -> Design:
        """With those keys of the chimney to size."""
        devices = [d.changed(settings) if d.name == self.name else d for d in self.design.devices]
        return dataclasses.replace(self.design, devices=devices)

    def study(self, settings: Settings) -> BuildingStudy:
        """Of that design in the building."""
        assert self.building is not None
        where = self.weather, self.period, self.energyplus
        return BuildingStudy(self.building, self.design_with(settings), *where)

    def edited(self, changes: Mapping[str, object]) -> "Problem":
        """As if the design file had these keys."""
        content = changed_content(portable_content(self.design), changes)
        return dataclasses.replace(self, design=read_design(content))
