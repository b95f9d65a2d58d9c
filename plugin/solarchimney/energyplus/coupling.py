"""A building and a design, put together as the files that EnergyPlus runs."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from solarchimney.design.reader import Design, Device
from solarchimney.energyplus import wiring
from solarchimney.energyplus.geometry import Geometry
from solarchimney.energyplus.idf import Idf, read_idf
from solarchimney.energyplus.period import Period
from solarchimney.energyplus.placement import place
from solarchimney.energyplus.preparation import Preparation, prepare
from solarchimney.energyplus.wind import wind_ratio
from solarchimney.errors import InputError, nearest
from solarchimney_fmu.export.fmu import native_fmu

_SCHEDULE_CLASSES = ("Schedule:Compact", "Schedule:Constant", "Schedule:Year", "Schedule:File")


@dataclass(frozen=True)
class Coupling:
    idf: Idf
    preparation: Preparation
    links: list[wiring.Link]
    warnings: list[str]

    @property
    def zones(self) -> list[str]:
        return list(dict.fromkeys(link.zone for link in self.links))

    def without_chimneys(self, extra: Iterable[str] = ()) -> bytes:
        return self.idf.written([*self.preparation.additions, *extra])

    def with_chimneys(self, extra: Iterable[str] = ()) -> bytes:
        objects = [text for link in self.links for text in wiring.building_objects(link)]
        imports = wiring.import_objects(self.links)
        return self.without_chimneys([*wiring.shared_objects(), *objects, *imports, *extra])

    def fmus(self) -> dict[str, bytes]:
        return {
            link.fmu_file: native_fmu(link.device.model, link.device.name, fmi=1)
            for link in self.links
        }


def couple(building: Path, design: Design, period: Period | None) -> Coupling:
    idf = read_idf(building)
    preparation = prepare(idf, period)
    geometry = Geometry(idf)
    links = [_link(device, idf, geometry) for device in design.chimneys]
    warnings = [note for device in design.chimneys for note in device.advice()]
    warnings += [
        f'Each of the {count} chimneys on "{zone}" is taken to have an opening of its own.'
        for zone, count in Counter(link.zone for link in links).items()
        if count > 1
    ]
    return Coupling(idf, preparation, links, warnings)


def _link(device: Device, idf: Idf, geometry: Geometry) -> wiring.Link:
    zones = [zone[1] for zone in idf.all("Zone")]
    if device.zone is None and len(zones) > 1:
        raise InputError(
            f'{device.place()}: say which zone of {idf.path} "{device.name}" ventilates, as in '
            f'zone = "{zones[0]}".'
        )
    zone = _spelling(device.zone or zones[0], zones, "zone", idf, device.place("zone"))
    schedule = None
    if device.schedule:
        schedules = [item[1] for item in idf.all(*_SCHEDULE_CLASSES)]
        where = device.place("control", "schedule")
        schedule = _spelling(device.schedule, schedules, "schedule", idf, where)

    surfaces = [surface for surface in geometry.surfaces if surface.zone == zone.casefold()]
    if not surfaces:
        raise InputError(f'{idf.path}: the zone "{zone}" has no walls, roof or floor. Add them.')
    placement = place(device.model, surfaces, geometry.surfaces)
    return wiring.Link(
        device,
        zone,
        schedule,
        geometry.shading_vertices(placement.glazing),
        wind_ratio(idf, placement.outlet_height),
        placement.description,
    )


def _spelling(name: str, names: list[str], what: str, idf: Idf, place: str) -> str:
    """The building's own spelling of a name."""
    matches = [known for known in names if known.casefold() == name.casefold()]
    if not matches:
        hint = nearest(name, names, f"{what}s")
        raise InputError(f'{place}: {idf.path} has no {what} "{name}". {hint}')
    return name if name in matches else matches[0]
