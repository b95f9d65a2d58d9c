"""The terrain of a building's site and of its weather station."""

from solarchimney.energyplus.building.idf import Idf
from solarchimney.weather.wind import MAST_HEIGHT, TERRAINS, Terrain, wind_ratio


def site_wind_ratio(idf: Idf, height: float) -> float:
    """The wind speed at `height` over that in the weather file."""
    suburbs, mast, station = TERRAINS["suburbs"], MAST_HEIGHT, TERRAINS["country"]
    building = idf.first("Building")
    site = TERRAINS.get(building[3].lower() if building else "", suburbs)
    if given := idf.first("Site:HeightVariation"):
        site = Terrain(given.number(1, suburbs.exponent), given.number(2, suburbs.boundary_layer))
    if given := idf.first("Site:WeatherStation"):
        mast = given.number(1, mast)
        station = Terrain(
            given.number(2, station.exponent), given.number(3, station.boundary_layer)
        )
    return wind_ratio(height, site, mast, station)
