"""The `[site]` table of a design file: what `simulate` must know beyond the weather."""

from solarchimney.weather.wind import TERRAINS
from solarchimney_fmu.contract.declarations import Choice, Parameter
from solarchimney_fmu.contract.model import Component


class Site(Component):
    """Where the chimney stands. The first four keys override those of the weather file."""

    kind = "site"

    latitude = Parameter(
        0, "deg", -90, 90, "Latitude, north positive; needed for a CSV file that has ghi"
    )
    longitude = Parameter(
        0, "deg", -180, 180, "Longitude, east positive; needed for a CSV file that has ghi"
    )
    time_zone = Parameter(
        0, "h", -12, 14, "Time zone, ahead of UTC; needed for a CSV file that has ghi"
    )
    elevation = Parameter(
        0, "m", -500, 9000, "Elevation; it gives the pressure where the weather has none"
    )
    time_stamps = Choice(
        "end",
        {"end": {}, "middle": {}, "start": {}},
        "Where a CSV file's times lie in the intervals that its rows describe",
    )
    albedo = Parameter(0.2, "1", 0, 1, "Solar reflectance of the ground")
    terrain = Choice(
        "suburbs",
        {name: {} for name in TERRAINS},
        "Terrain of the site, which sets the wind's profile with height",
    )
