"""The IDF objects that join one chimney's FMU to its zone.

    sensors -> an EMS program -> EMS output variables -> the FMU's inputs
    the FMU's outputs -> actuated constant schedules -> ventilation and heat in the zone

The outputs go through actuators because the two direct routes do not work in EnergyPlus 25.2:
`To:Schedule` writes into the building's own schedules, and a second `To:Variable` is fatal.
"""

import math
from dataclasses import dataclass

from solarchimney.design.reader import Device
from solarchimney.energyplus.geometry import Points
from solarchimney.energyplus.idf import number_text, object_text
from solarchimney_fmu.declarations import Input, Output

_IMPORT = "ExternalInterface:FunctionalMockupUnitImport"
_EMS = "EnergyManagementSystem"
_ANY_NUMBER = "SolarChimney_any_number"
_TRANSPARENT = "SolarChimney_transparent"


@dataclass(frozen=True)
class Link:
    """A chimney at its place in a building."""

    device: Device
    zone: str  # as the building spells it
    schedule: str | None  # likewise
    glazing: Points  # vertices, as the building's rules want them
    wind_ratio: float
    position: str

    @property
    def fmu_file(self) -> str:
        return f"{self.device.identifier}.fmu"

    def named(self, word: str) -> str:
        """The name of one of this chimney's objects."""
        return f"SolarChimney_{self.device.identifier}__{word}"

    @property
    def inputs(self) -> list[str]:
        return [variable.name for variable in self.device.model.declared(Input)]

    @property
    def outputs(self) -> list[str]:
        return [variable.name for variable in self.device.model.declared(Output)]


def shared_objects() -> list[str]:
    return [
        object_text("ScheduleTypeLimits", _ANY_NUMBER),
        # At exactly 1 EnergyPlus warns, wrongly, that it will ignore the surface.
        object_text("Schedule:Constant", _TRANSPARENT, _ANY_NUMBER, 0.999999),
    ]


def building_objects(link: Link) -> list[str]:
    """What the building needs to feed the chimney and to feel it, however the FMU is run."""
    return [
        f'! The chimney "{link.device.identifier}": sun, wind and temperatures for its inputs.\n',
        *_sensing(link),
        "! Its outputs, and their effect on the zone.\n",
        *_acting(link),
    ]


def import_objects(links: list[Link]) -> list[str]:
    """What makes EnergyPlus load and step the FMUs itself."""
    objects = ["! The FMUs.\n", object_text("ExternalInterface", "FunctionalMockupUnitImport")]
    for link in links:
        fmu = (link.fmu_file, "chimney")
        objects.append(object_text(_IMPORT, link.fmu_file, 0, 0))
        for name in link.inputs:
            objects.append(
                object_text(f"{_IMPORT}:From:Variable", "EMS", link.named(name), *fmu, name)
            )
        for name in link.outputs:
            actuator = (link.named(name), "Schedule:Constant", "Schedule Value")
            objects.append(
                object_text(
                    f"{_IMPORT}:To:Actuator", link.named(f"set_{name}"), *actuator, *fmu, name, 0
                )
            )
    return objects


def _sensing(link: Link) -> list[str]:
    glazing = link.named("glazing")
    incident = "Surface Outside Face Incident {} Solar Radiation Rate per Area"
    sensors = {
        "beam": (glazing, incident.format("Beam")),
        "sky": (glazing, incident.format("Sky Diffuse")),
        "cosine": (glazing, "Surface Outside Face Beam Solar Incident Angle Cosine Value"),
        "ground": ("Environment", "Site Ground Reflected Solar Radiation Rate per Area"),
        "wind": ("Environment", "Site Wind Speed"),
        "sky_temperature": ("Environment", "Site Sky Temperature"),
        "pressure": ("Environment", "Site Outdoor Air Barometric Pressure"),
        "humidity": ("Environment", "Site Outdoor Air Humidity Ratio"),
        "outdoors": (link.zone, "Zone Outdoor Air Drybulb Temperature"),
        "room": (link.zone, "Zone Mean Air Temperature"),
    }
    if link.schedule:
        sensors["schedule"] = (link.schedule, "Schedule Value")
    read = {word: link.named(f"sensed_{word}") for word in sensors}

    # A shading surface receives no light from the ground, so that share is added here.
    ground_view = (1 - math.cos(math.radians(link.device.model.number("tilt")))) / 2
    formulas = {
        "irradiance": f"{read['beam']} + {read['sky']} + {number_text(ground_view)} * {read['ground']}",
        "beam_fraction": f"{read['beam']} / ({link.named('irradiance')} + 0.000001)",
        "incidence_angle": f"@RadToDeg (@ArcCos (0.999999 * {read['cosine']}))",
        "ambient_temperature": read["outdoors"],
        "room_temperature": read["room"],
        "wind_speed": f"{number_text(link.wind_ratio)} * {read['wind']}",
        "sky_temperature": read["sky_temperature"],
        "ambient_pressure": read["pressure"],
        "damper": read.get("schedule", "1"),
    }
    vertices = [", ".join(number_text(value) for value in vertex) for vertex in link.glazing]
    return [
        # It casts no shadow: the real chimney shades the wall behind it, but also warms it.
        object_text("Shading:Building:Detailed", glazing, _TRANSPARENT, 4, *vertices),
        *(object_text(f"{_EMS}:Sensor", read[word], *sensors[word]) for word in sensors),
        object_text(f"{_EMS}:GlobalVariable", *map(link.named, link.inputs)),
        *_program(
            link.named("sense"),
            "EndOfZoneTimestepBeforeZoneReporting",
            [f"SET {link.named(name)} = {formulas[name]}" for name in link.inputs],
        ),
        *(
            object_text(f"{_EMS}:OutputVariable", name, name, "Averaged", "ZoneTimestep")
            for name in map(link.named, link.inputs)
        ),
        *(object_text("Output:Variable", "EMS", link.named(n), "Timestep") for n in link.inputs),
    ]


def _acting(link: Link) -> list[str]:
    volume, mass = link.named("volume_flow"), link.named("sensed_mass_flow")
    outdoor_air = " ".join(link.named(f"sensed_{w}") for w in ("pressure", "outdoors", "humidity"))
    return [
        *(
            object_text("Schedule:Constant", link.named(name), _ANY_NUMBER, 0)
            for name in (*link.outputs, "volume_flow")
        ),
        *(
            object_text("Output:Variable", link.named(name), "Schedule Value", "Timestep")
            for name in link.outputs
        ),
        # EnergyPlus wants a volume, and turns it into mass with this same moist outdoor density.
        object_text(f"{_EMS}:Sensor", mass, link.named("mass_flow"), "Schedule Value"),
        object_text(f"{_EMS}:Actuator", volume, volume, "Schedule:Constant", "Schedule Value"),
        *_program(
            link.named("ventilate"),
            "BeginTimestepBeforePredictor",
            [
                f"SET density = @RhoAirFnPbTdbW {outdoor_air}",
                f"SET {volume} = (@Abs {mass}) / density",
            ],
        ),
        object_text(
            "ZoneVentilation:DesignFlowRate",
            *(link.named("air"), link.zone, volume, "Flow/Zone", 1, "", "", ""),
            *("Natural", 0, 1, 1, 0, 0, 0),
        ),
        # Air that comes down the chimney is not at the outdoor temperature.
        object_text(
            "OtherEquipment",
            *(link.named("heat"), "None", link.zone, link.named("supply_heat_flow")),
            *("EquipmentLevel", 1, "", "", 0, 0, 0),
        ),
    ]


def _program(name: str, calling_point: str, lines: list[str]) -> list[str]:
    return [
        object_text(f"{_EMS}:Program", name, *lines),
        object_text(f"{_EMS}:ProgramCallingManager", f"{name}_manager", calling_point, name),
    ]
