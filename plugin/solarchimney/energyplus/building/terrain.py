"""The wind and the outdoor air at a building, as its own objects set them."""

from solarchimney.energyplus.building.idf import Idf, IdfObject
from solarchimney.weather.wind import MAST_HEIGHT, SHELTER_OF, TERRAINS, Terrain, wind_ratio

_PROFILE = ("wind_speed_profile_exponent", "wind_speed_profile_boundary_layer_thickness")


def _terrain_name(idf: Idf) -> str:
    building = idf.first("Building")
    return name if building and (name := building["terrain"].lower()) in TERRAINS else "suburbs"


def shelter_of(idf: Idf) -> str:
    return SHELTER_OF[_terrain_name(idf)]


def site_profile(idf: Idf) -> Terrain:
    suburbs, site = TERRAINS["suburbs"], TERRAINS[_terrain_name(idf)]
    if given := idf.first("Site:HeightVariation"):
        # A blank field has its default, but one that is left off keeps the terrain's value.
        fields = [field for field in _PROFILE if given.index(field) < len(given)]
        site = Terrain(*map(given.number, fields, suburbs), *site[len(fields) :])
    return site


def site_wind_ratio(idf: Idf, height: float) -> float:
    """The wind speed at `height` over that in the weather file."""
    site, mast, station = site_profile(idf), MAST_HEIGHT, TERRAINS["country"]
    if site.exponent == 0:  # EnergyPlus then makes no correction at all
        return 1.0
    if given := idf.first("Site:WeatherStation"):
        mast = given.number("wind_sensor_height_above_ground", mast)
        station = Terrain(*map(given.number, _PROFILE, station))
    if station.exponent == 0:  # its other numbers then do not count, and may be 0
        station = station._replace(boundary_layer=1.0)
    return wind_ratio(height, site, mast, station)


def local_air_node(idf: Idf, zone: str) -> IdfObject | None:
    """The OutdoorAir:Node that gives the zone its outdoor air in place of the site's."""
    for local in idf.of_zone("ZoneProperty:LocalEnvironment", zone):
        return idf.named("OutdoorAir:Node", local["outdoor_air_node_name"])
    return None


def sets_wind(node: IdfObject | None) -> bool:
    return bool(node and node["wind_speed_schedule_name"])


def sets_wind_direction(node: IdfObject | None) -> bool:
    return bool(node and node["wind_direction_schedule_name"])
