"""The light of the sun, the sky and the ground on a tilted plane."""

import functools

import numpy as np
import pandas as pd
import pvlib

from solarchimney.tables.quantities import Values
from solarchimney.weather.sun import LOWEST_SUN

TRANSPOSITIONS = ("perez", "reindl")
_PROBE_TILT = 60.0  # degrees; on a plane that faces the sun so, no part of the sky's light is 0


class Sky:
    """A weather table's light. What all planes have in common is worked out once."""

    def __init__(self, table: pd.DataFrame, albedo: float, transposition: str) -> None:
        zenith, self._azimuth = table["zenith"].to_numpy(), table["azimuth"].to_numpy()
        self._ghi, dni, self._dhi = (table[name].to_numpy() for name in ("ghi", "dni", "dhi"))
        self._is_up, self._raised = zenith < 90, np.minimum(zenith, LOWEST_SUN)
        self._dni, self._albedo = np.where(self._is_up, dni, 0.0), albedo
        self._transposition = transposition
        self._to_sun = _towards(zenith, self._azimuth)
        self._to_raised_sun = _towards(self._raised, self._azimuth)
        days = pd.DatetimeIndex(table.index).day_of_year.to_numpy()
        self._dni_extra = pvlib.irradiance.get_extra_radiation(days)

    def on_plane(self, tilt: float, azimuth: float) -> dict[str, Values]:
        """The inputs `irradiance`, `beam_fraction` and `incidence_angle` of a face."""
        cosine = np.clip(_dot(_towards(tilt, azimuth), self._to_sun), -1, 1)
        beam = self._dni * np.maximum(cosine, 0)
        ground = pvlib.irradiance.get_ground_diffuse(tilt, self._ghi, self._albedo)
        total = beam + self._diffuse(tilt, azimuth) + ground
        return {
            "irradiance": total,
            "beam_fraction": beam / np.maximum(total, 1e-6),
            "incidence_angle": np.arccos(cosine) * (180 / np.pi),
        }

    def _diffuse(self, tilt: float, azimuth: float) -> Values:
        with np.errstate(all="ignore"):
            if self._transposition == "perez":
                sky = np.maximum(_dot(self._perez_parts, self._views(tilt, azimuth)), 0)
            else:
                given = (self._raised, self._azimuth, self._dni, self._ghi, self._dhi)
                sky = pvlib.irradiance.get_sky_diffuse(
                    tilt, azimuth, *given, self._dni_extra, model=self._transposition
                )
        # Neither model covers twilight or a sky without light.
        even_sky = pvlib.irradiance.isotropic(tilt, self._dhi)
        return np.where(np.isfinite(sky) & self._is_up, sky, even_sky)

    @functools.cached_property
    def _perez_parts(self) -> list[Values]:
        """Perez's sky is even light, a disc about the sun and a band at the horizon.

        Each part is a plane's view of it times these, which pvlib gives through one plane.
        """
        found = pvlib.irradiance.perez(
            *(_PROBE_TILT, self._azimuth, self._dhi, self._dni, self._dni_extra),
            *(self._raised, self._azimuth, pvlib.atmosphere.get_relative_airmass(self._raised)),
            return_components=True,
        )
        named = {name.removeprefix("poa_"): values for name, values in found.items()}
        views = self._views(_PROBE_TILT, self._azimuth)
        parts = ("isotropic", "circumsolar", "horizon")
        return [named[part] / view for part, view in zip(parts, views, strict=True)]

    def _views(self, tilt: float, azimuth: Values | float) -> list[Values]:
        normal = _towards(tilt, azimuth)
        of_disc = np.maximum(_dot(normal, self._to_raised_sun), 0)
        return [1 + normal[2], of_disc, np.sin(np.radians(tilt))]


def _towards(zenith: Values | float, azimuth: Values | float) -> list[Values]:
    """East, north and up."""
    down, around = np.radians(zenith), np.radians(azimuth)
    return [np.sin(down) * np.sin(around), np.sin(down) * np.cos(around), np.cos(down)]


def _dot(first: list[Values], second: list[Values]) -> Values:
    return first[0] * second[0] + first[1] * second[1] + first[2] * second[2]
