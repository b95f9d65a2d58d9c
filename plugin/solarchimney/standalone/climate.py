"""Weather as the inputs of models."""

import functools
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib

from solarchimney.common.columns import Timeline
from solarchimney.common.period import Period
from solarchimney.design.design import Design
from solarchimney.design.site_inputs import earth_tubes, ground_keys, outlet_height
from solarchimney.errors import InputError, nearest
from solarchimney.tables.quantities import DIRECTION, Values
from solarchimney.tables.titles import Meanings
from solarchimney.weather.reader import Weather, WeatherSource, read_weather
from solarchimney.weather.sky import TRANSPOSITIONS, Sky
from solarchimney.weather.wind import TERRAINS, wind_ratio
from solarchimney.weather.yearly import Year, year_of
from solarchimney_fmu.contract.model import Model
from solarchimney_fmu.models.evaporative_pad import EvaporativePad
from solarchimney_fmu.models.trained_network import TrainedNetwork
from solarchimney_fmu.parts.controls import Control
from solarchimney_fmu.parts.sunlit import Face, Sunlit
from solarchimney_fmu.parts.wind import LOWEST_WIND_HEIGHT, UNKNOWN

_NOT_KNOWN = {"sky_temperature": -273.15, "humidity_ratio": 0.0, DIRECTION: UNKNOWN}
_SAME_PLANE = 5.0  # degrees between two normals
# A row holds the values at its step's end, which hides most of a damper's timed move within it.
_STEP_FOR_SCHEDULES = 600


@dataclass
class Climate:
    """The weather as models' inputs. It remembers the light on each plane, for the next design."""

    weather: Weather
    path: Path | None
    albedo: float
    terrain: str
    transposition: str

    def __post_init__(self) -> None:
        if self.transposition not in TRANSPOSITIONS:
            hint = nearest(self.transposition, TRANSPOSITIONS, "transpositions")
            raise InputError(f'"{self.transposition}" is not a transposition. {hint}')
        self.columns = {str(name): values.to_numpy() for name, values in self.weather.table.items()}
        self.timeline = Timeline(self.weather.table.index)
        #: With what the models take to mean "not known", where the file has no value.
        self._filled = {
            name: np.nan_to_num(self.columns[name], nan=unknown)
            for name, unknown in _NOT_KNOWN.items()
        }
        #: Whether the file holds the irradiance on the glazing, which is then used as it is.
        self.is_local = "irradiance" in self.columns

    def light(self, face: Face) -> dict[str, Values]:
        if self.is_local:
            name = f"irradiance{face.suffix}"
            return {"irradiance": self.columns.get(name, 0 * self.columns["irradiance"])}
        return self.timeline.remembered(face[:2], lambda: self._sky.on_plane(*face[:2]))

    @functools.cached_property
    def _sky(self) -> Sky:
        return Sky(self.weather.table, self.albedo, self.transposition)

    def inputs(self, model: Model) -> dict[str, Values]:
        """Whatever the weather has for a chimney or a device."""
        columns = self.columns
        found: dict[str, Values] = {
            n: columns[n]
            for n in ("ambient_temperature", "ambient_pressure", "damper")
            if n in columns
        }
        found["inlet_temperature"] = columns["ambient_temperature"]
        found["sky_temperature"] = self._filled["sky_temperature"]
        humidity = self._filled["humidity_ratio"]
        found |= {"inlet_humidity_ratio": humidity, "inlet.inlet_humidity_ratio": humidity}
        found |= self._of_the_ground(model)
        for prefix, part in model.walk():
            if isinstance(part, EvaporativePad) and not humidity.any():
                raise InputError(
                    f"{self._source}: it has no humidity, on which an evaporative pad's cooling "
                    "depends. Give it a column dew_point or relative_humidity, or use an EPW file."
                )
            for face in part.faces() if isinstance(part, Sunlit) else []:
                self._refuse_another_plane(face)
                found |= {
                    prefix + n + face.suffix: values for n, values in self.light(face).items()
                }
        found["wind_speed"] = columns["wind_speed"]
        if isinstance(model, Sunlit) and self.weather.has_station_wind:
            height = max(outlet_height(model), LOWEST_WIND_HEIGHT)
            found["wind_speed"] = found["wind_speed"] * wind_ratio(height, TERRAINS[self.terrain])
        # A neural network's input of this name has the unit of its training, and no "unknown".
        if not isinstance(model, TrainedNetwork):
            found[DIRECTION] = self._filled[DIRECTION]
        return found

    @property
    def _source(self) -> str:
        return str(self.path or self.weather.place)

    @functools.cached_property
    def _year(self) -> Year:
        return year_of(self.weather.whole, self._source)

    def _of_the_ground(self, model: Model) -> dict[str, Values]:
        found, derived = {}, ground_keys(model, lambda: self._year)
        for prefix, _ in earth_tubes(model):
            found[f"{prefix}day_of_year"] = self.timeline.remembered(
                "day_of_year", lambda: self.timeline.midpoints.day_of_year.to_numpy(float)
            )
        return found | {key: np.full(len(self.timeline.ends), v) for key, v in derived.items()}

    def _refuse_another_plane(self, face: Face) -> None:
        plane = self.weather.plane
        if plane and not face.suffix and pvlib.irradiance.aoi(*plane, *face[:2]) > _SAME_PLANE:
            raise InputError(
                f"{self._source}: its sunlight is on a plane of tilt "
                f"{plane.tilt:g} and azimuth {plane.azimuth:g}, and the glazing has {face.tilt:g} "
                f"and {face.azimuth:g}. Download the series for a slope of 0, which suits any "
                "glazing."
            )


def is_timed(design: Design) -> bool:
    parts = (part for device in design.devices for _, part in device.model.walk())
    return any(isinstance(part, Control) and part.is_timed for part in parts)


def climate_for(
    design: Design,
    source: WeatherSource,
    period: Period | None = None,
    step: float | None = None,
    transposition: str = "perez",
    columns: Meanings | None = None,
) -> Climate:
    preferred = _STEP_FOR_SCHEDULES if is_timed(design) else None
    weather = read_weather(source, design.site, period, step, columns, preferred)
    path = None if isinstance(source, pd.DataFrame) else Path(source)
    site = design.site
    return Climate(weather, path, site.number("albedo"), site.terrain, transposition.lower())
