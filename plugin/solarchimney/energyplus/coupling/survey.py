"""What a building has that bears on a chimney, and all that would stop a run of it."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from solarchimney.energyplus.building.external_files import gather_external_files
from solarchimney.energyplus.building.geometry import Geometry
from solarchimney.energyplus.building.idf import Idf
from solarchimney.energyplus.building.run_periods import runs_of
from solarchimney.energyplus.building.versions import fit_to, input_errors
from solarchimney.energyplus.building.zone_equipment import is_conditioned
from solarchimney.energyplus.building.zones import ZoneFacts, volume_warnings, zones_of
from solarchimney.energyplus.coupling import preparation, refusals, time_step
from solarchimney.energyplus.coupling.named_objects import can_bear_a_chimney
from solarchimney.energyplus.engine.installation import find_engine, version_text
from solarchimney.errors import InputError, folded
from solarchimney.files import PathLike

_ZONE_COLUMNS = ["zone", "floor_area", "volume", "people", "multiplier", "conditioned"]
_HEIGHTS = ["bottom", "top"]
_SURFACE_COLUMNS = ["surface", "zone", "kind", "azimuth", "tilt", "area", "free_area"]
_MAX_ERRORS = 20


@dataclass(frozen=True)
class Inspection:
    """What `inspect` found. Lengths are in m, areas in m2, volumes in m3, angles in degrees."""

    #: The model's own, as in "25.2", if it states one.
    version: str | None
    #: The version of the EnergyPlus that would run it, if there is any.
    engine: str | None
    #: By name: floor_area, volume, people, multiplier, conditioned, and the heights of its
    #: bottom and top above the ground. All are for one copy.
    zones: pd.DataFrame
    #: The outside walls and roofs by name: zone, kind, azimuth, tilt, area and free_area, which
    #: is what windows, their frames and doors leave.
    surfaces: pd.DataFrame
    #: Each would stop a run; one that names a zone, only a run with a chimney there.
    problems: list[str]
    warnings: list[str]
    #: The days that a run without a `period` covers, as in "01-01:12-31".
    periods: list[str]


def survey(idf: Idf, energyplus: PathLike | None) -> Inspection:
    problems: list[str] = []
    warnings: list[str] = []

    @contextlib.contextmanager
    def noting_errors() -> Iterator[None]:
        try:
            yield
        except InputError as error:
            problems.append(str(error))

    version, release = idf.version and version_text(idf.version), None
    idf.remove_earlier_chimneys()
    with noting_errors():
        problems += refusals.awaiting_preprocessor(idf)
        problems += refusals.building_reasons(idf)
    with noting_errors():
        engine = find_engine(energyplus, idf.version, has_templates=idf.has_templates)
        release, fit = engine.release, fit_to(engine, idf)
        problems += fit.refusals
        warnings += fit.warnings
        if fit.version == engine.version[:2]:
            idf.version, errors = fit.version, input_errors(engine, idf) or []
            problems += [f"{idf.path}: EnergyPlus says: {e}" for e in errors[:_MAX_ERRORS]]
            if more := errors[_MAX_ERRORS:]:
                problems.append(f"{idf.path}: EnergyPlus finds {len(more)} more such errors.")
    for zone in idf.all("Zone"):
        with noting_errors():
            problems += refusals.zone_reasons(idf, zone.name)
    periods: list[str] = []
    with noting_errors():
        periods = [str(run.period) for run in runs_of(idf, None)]
    with noting_errors():
        time_step.own_steps_an_hour(idf)
    with noting_errors():
        problems += gather_external_files(idf).warnings  # EnergyPlus stops for a missing file
    with noting_errors():
        warnings += preparation.building_warnings(idf)

    zones, surfaces = list[ZoneFacts](), list[tuple[object, ...]]()
    heights: dict[str, tuple[float, float]] = {}
    with noting_errors():
        unread: list[InputError] = []
        geometry = Geometry(idf, unread)
        surfaces = list(_outside_surfaces(idf, geometry))
        problems += map(str, unread)
        if not unread:
            zones = zones_of(idf, geometry)
            heights = dict(_heights(zones, geometry))
            warnings += volume_warnings(idf, geometry, {zone.name for zone in zones})
            problems += [
                f'{idf.path}: the zone "{zone.name}" has no walls, roof or floor. Add them.'
                for zone in zones
                if not geometry.envelope.of_zone(folded(zone.name))
            ]
    zones = zones or [
        ZoneFacts(zone.name, math.nan, math.nan, math.nan, math.nan, is_conditioned(idf, zone.name))
        for zone in idf.all("Zone")
    ]
    unknown = (math.nan, math.nan)
    rows = [(*zone[: len(_ZONE_COLUMNS)], *heights.get(zone.name, unknown)) for zone in zones]
    return Inspection(
        version,
        release,
        pd.DataFrame(rows, columns=_ZONE_COLUMNS + _HEIGHTS).set_index("zone"),
        pd.DataFrame(surfaces, columns=_SURFACE_COLUMNS).set_index("surface"),
        list(dict.fromkeys(problems)),
        warnings,
        periods,
    )


def _heights(
    zones: list[ZoneFacts], geometry: Geometry
) -> Iterator[tuple[str, tuple[float, float]]]:
    for zone in zones:
        if own := geometry.envelope.of_zone(folded(zone.name)):
            yield zone.name, (min(s.bottom for s in own), max(s.top for s in own))


def _outside_surfaces(idf: Idf, geometry: Geometry) -> Iterator[tuple[object, ...]]:
    usable = list(filter(can_bear_a_chimney, geometry.envelope.surfaces))
    for zone in idf.all("Zone"):
        for s in (s for s in usable if s.zone == folded(zone.name)):
            azimuth, free = math.nan if s.is_level else s.azimuth, max(s.area - s.opening_area, 0)
            yield s.name, zone.name, geometry.kind_of(s), azimuth, s.tilt, s.area, free
