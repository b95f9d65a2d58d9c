"""The wind at a height on the site, by the same power law that EnergyPlus uses for walls."""

from solarchimney.energyplus.idf import Idf

# Exponent and boundary-layer thickness in m (ASHRAE Handbook, Fundamentals).
_TERRAINS = {
    "country": (0.14, 270.0),
    "suburbs": (0.22, 370.0),
    "urban": (0.22, 370.0),
    "city": (0.33, 460.0),
    "ocean": (0.10, 210.0),
}


def wind_ratio(idf: Idf, height: float) -> float:
    """The wind speed at `height` over that in the weather file."""
    building = idf.first("Building")
    exponent, layer = _TERRAINS.get(building[3].lower() if building else "", _TERRAINS["suburbs"])
    if site := idf.first("Site:HeightVariation"):
        exponent, layer = site.number(1, 0.22), site.number(2, 370.0)
    mast, mast_exponent, mast_layer = 10.0, *_TERRAINS["country"]
    if station := idf.first("Site:WeatherStation"):
        mast = station.number(1, mast)
        mast_exponent = station.number(2, mast_exponent)
        mast_layer = station.number(3, mast_layer)
    if min(height, layer, mast, mast_layer) <= 0:
        return 0.0
    return float((mast_layer / mast) ** mast_exponent * (height / layer) ** exponent)
