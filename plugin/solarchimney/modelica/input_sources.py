"""Where each input of a component comes from, unless its connector is switched on."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from solarchimney.design.design import Device
from solarchimney.design.room_table import OccupiedRoom
from solarchimney.design.site_inputs import earth_tubes
from solarchimney.modelica.si_units import si_unit
from solarchimney.modelica.syntax import number
from solarchimney_fmu.contract.declarations import Input
from solarchimney_fmu.contract.model import Component
from solarchimney_fmu.contract.system import Variable
from solarchimney_fmu.models.earth_tube import SITE_KEYS
from solarchimney_fmu.models.trained_network import TrainedNetwork
from solarchimney_fmu.parts.sunlit import Sunlit


class Signal(NamedTuple):
    """Something that follows from the weather bus."""

    text: str  # in SI
    unit: str  # of a design
    #: Whether a constant in its place would mislead, so that without a bus it is a connector.
    is_needed: bool = False

    def for_input(self, variable: Variable) -> str:
        """A neural network's input may have no unit. It then takes the design's numbers."""
        if variable.unit == self.unit:
            return self.text
        return si_unit(variable.unit).from_design(f"({si_unit(self.unit).to_design(self.text)})")


_HUMIDITY = Signal("humidity_outdoors", "1", is_needed=True)
_WEATHER = {
    "ambient_temperature": Signal("TDryBul", "degC", is_needed=True),
    "inlet_temperature": Signal("TDryBul", "degC", is_needed=True),
    "sky_temperature": Signal("TBlaSky", "degC"),
    "ambient_pressure": Signal("pAtm", "Pa"),
    "wind_speed": Signal("winSpe", "m/s", is_needed=True),
    "inlet_humidity_ratio": _HUMIDITY,
    "outdoor_humidity_ratio": _HUMIDITY,
}
# A neural network's inputs of these names have the meaning of its training.
_OF_PHYSICAL_MODELS = {
    "wind_direction": Signal("winDir", "deg"),
    "day_of_year": Signal("Weather.day_of_year(cloTim)", "1"),
    "month": Signal("Weather.month(cloTim)", "1", is_needed=True),
}
_OF_A_FACE = {"irradiance": "W/m2", "beam_fraction": "1", "incidence_angle": "deg"}
_OF_THE_HOST = ("occupied", "occupants", "system_load", "heating_setpoint", "cooling_setpoint")
_EXAMPLE_GROUND = {"surface_mean_temperature": 11, "surface_amplitude": 10, "coldest_day": 20}


class Plane(NamedTuple):
    """A face of the glazing, with its angles as Modelica's expressions."""

    name: str
    tilt: str
    azimuth: str


class InputSources:
    """All are by the input's name in the FMU."""

    def __init__(self, device: Device, room: OccupiedRoom, names: Mapping[str, str]) -> None:
        self.planes: list[Plane] = []
        self.signals: dict[str, Signal] = {}
        #: Values that the design's `[room]` gives.
        self.values: dict[str, float] = {}
        #: Those that only the user can give, each with a value that does for an example.
        self.awaited = {f"{r.prefix}damper": 1.0 for r in device.rooms if r.schedule}
        #: What each must exceed. The FMU takes less to mean that a run finds it from the weather.
        self.least: dict[str, float] = {}
        of_room = {"room_volume": room.number("volume"), "floor_area": room.number("floor_area")}
        for prefix, part in device.model.walk():
            self.signals |= {prefix + key: signal for key, signal in _weather_for(part)}
            if isinstance(part, Sunlit):
                self._add_faces(prefix, part, names)
            if isinstance(part, TrainedNetwork):
                continue
            for item in part.declared(Input):
                if item.name in of_room:
                    self.values[prefix + item.name] = of_room[item.name]
                elif item.name in _OF_THE_HOST:
                    self.awaited[prefix + item.name] = item.default
        for prefix, tube in earth_tubes(device.model):
            self.awaited |= {prefix + key: _EXAMPLE_GROUND[key] for key in tube.unknown_site_keys()}
            self.least |= {prefix + key: limit for key, limit in SITE_KEYS.items()}

    def _add_faces(self, prefix: str, part: Sunlit, names: Mapping[str, str]) -> None:
        angle, (front, *others) = si_unit("deg"), part.faces()
        tilt = names.get(f"{prefix}tilt", angle.value(front.tilt))
        azimuth = names.get(f"{prefix}azimuth", angle.value(front.azimuth))
        half_turn = number(180 * angle.factor)
        turned = (f"{half_turn} - {tilt}", f"{azimuth} + {half_turn}")
        for face, angles in [(front, (tilt, azimuth)), *((back, turned) for back in others)]:
            plane = Plane(f"{prefix.replace('.', '_')}sun{face.suffix}", *angles)
            self.planes.append(plane)
            for key, unit in _OF_A_FACE.items():
                signal = Signal(f"{plane.name}.{key}", unit, key == "irradiance")
                self.signals[prefix + key + face.suffix] = signal


def _weather_for(part: Component) -> Iterator[tuple[str, Signal]]:
    yield from _WEATHER.items()
    if not isinstance(part, TrainedNetwork):
        yield from _OF_PHYSICAL_MODELS.items()
    if isinstance(part, Sunlit):
        yield "wind_speed", Signal("wind_ratio*winSpe", "m/s", is_needed=True)
