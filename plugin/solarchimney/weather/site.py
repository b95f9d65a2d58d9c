"""The `[site]` table of a design file: what `simulate` must know beyond the weather."""

from solarchimney.weather.wind import TERRAINS
from solarchimney_fmu.contract.declarations import Choice, Parameter
from solarchimney_fmu.contract.model import Component


class Site(Component):
    """Where the chimney stands. The first four keys override those of the weather file."""

    kind = "site"

    latitude = Parameter(0, "deg", -90, 90, "North is positive; for a CSV file that has ghi")
    longitude = Parameter(0, "deg", -180, 180, "East is positive; likewise")
    time_zone = Parameter(0, "h", -12, 14, "Of the file's times, ahead of UTC; likewise")
    elevation = Parameter(0, "m", -500, 9000, "Gives the pressure where the file has none")
    time_stamps = Choice(
        "end",
        {"end": {}, "middle": {}, "start": {}},
        "Where a CSV file's times lie in the intervals that its rows describe",
    )
    albedo = Parameter(0.2, "1", 0, 1, "Share of the sunlight that the ground reflects")
    terrain = Choice(
        "suburbs", {name: {} for name in TERRAINS}, "Sets how the wind weakens near the ground"
    )
