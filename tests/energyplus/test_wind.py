"""In every mode of the objects that set it, the chimney gets the wind that EnergyPlus reports."""

import numpy as np
import pytest

from support import (
    CLASSROOM,
    ONE_DAY,
    SAN_FRANCISCO,
    classroom,
    design,
    engine_output,
    mostly_slow,
    run_without_report,
)

WIND = "Surface Outside Face Outdoor Air Wind Speed"
MODES = {
    "ocean": ("Ocean", ""),
    "country": ("Country", ""),
    "urban": ("Urban", ""),
    "city": ("City", ""),
    "blank terrain": ("", ""),
    "own profile": ("City", "Site:HeightVariation, 0.3, 400;"),
    "no profile": ("City", "Site:HeightVariation, 0, 370, 0; Site:WeatherStation, 2, 0.3, 400;"),
    "blank exponent": ("City", "Site:HeightVariation, , 300;"),
    "blank thickness": ("City", "Site:HeightVariation, 0.3, , 0;"),
    "thickness left off": ("City", "Site:HeightVariation, 0.3;"),
    "own station": ("Suburbs", "Site:WeatherStation, 2, 0.3, 400;"),
    "station height only": ("Suburbs", "Site:WeatherStation, 25;"),
    "station without profile": ("Suburbs", "Site:WeatherStation, 10, 0, 0;"),
}
LOCAL_AIR = """Schedule:Constant, Breeze, Any number, 1.5; Schedule:Constant, Dry, Any number, 31;
    Schedule:Constant, Wet, Any number, 24; OutdoorAir:Node, Yard, -1, Dry, Wet, Breeze, Dry;"""


def run_with(folder, *edits, add):
    """The chimney's outlet is as high as the roof."""
    building = classroom(folder, *edits, add=f"{add} Output:Variable, Roof, {WIND}, Timestep;")
    return run_without_report(building, design(length=3.2), folder, period=ONE_DAY)


@pytest.mark.parametrize(
    ("terrain", "objects"), mostly_slow(MODES.values(), range(0, len(MODES), 4)), ids=MODES
)
def test_the_wind_is_that_on_a_roof_as_high_as_the_outlet(tmp_path, terrain, objects):
    results = run_with(tmp_path, ("Suburbs,", f"{terrain},"), add=objects)
    on_roof = engine_output(results)[f"ROOF:{WIND}"]
    assert on_roof.mean() > 1
    np.testing.assert_allclose(results.timeseries["south.wind_speed"], on_roof, rtol=1e-4)


def test_a_zones_own_outdoor_air_is_the_chimneys(tmp_path):
    """It is twice as humid as the site's, which skews the mass flows that EnergyPlus reports."""
    local = "ZoneProperty:LocalEnvironment, Local, Classroom, Yard;"
    results = run_with(tmp_path, add=LOCAL_AIR + local)
    table, names = results.timeseries, ("wind_speed", "wind_direction", "ambient_temperature")
    np.testing.assert_allclose(table[[f"south.{name}" for name in names]] / [1.5, 31, 31], 1)
    assert results.summary["chimneys"]["south"]["design"]["wind_exponent"] == 0
    np.testing.assert_allclose(
        table["Classroom.ventilation_mass_flow"], table["south.mass_flow"].abs(), rtol=0.001
    )


def test_a_walls_own_outdoor_air_gets_a_warning(tmp_path):
    local = "SurfaceProperty:LocalEnvironment, Local, South wall, , , Yard;"
    warnings = run_with(tmp_path, add=LOCAL_AIR + local).summary["warnings"]
    assert sum('"South wall" has outdoor air of its own' in text for text in warnings) == 1


def with_directions(folder, direction_of):
    """San Francisco, with the direction in each row replaced by a function of its hour."""
    lines = SAN_FRANCISCO.read_text().splitlines()
    rows = [line.split(",") for line in lines[8:]]
    rows = [",".join([*row[:20], str(direction_of(int(row[3]))), *row[21:]]) for row in rows]
    (folder / "turned.epw").write_text("\n".join([*lines[:8], *rows]))
    return folder / "turned.epw"


def test_the_direction_passes_through_north_and_a_missing_one_is_held(tmp_path):
    weather = with_directions(tmp_path, lambda hour: {2: 10, 3: 999}.get(hour, 340))
    results = run_without_report(CLASSROOM, design(length=3.2), tmp_path, weather, ONE_DAY)
    found = results.timeseries["south.wind_direction"].to_numpy()[5:18]
    np.testing.assert_allclose(found % 360, [340, 345, 350, 355, 0, 5, *[10] * 7], atol=1e-6)
    assert "puts the last good value there" in " ".join(results.summary["warnings"])


def test_weather_without_directions_is_not_taken_for_a_south_wind(tmp_path):
    weather = with_directions(tmp_path, lambda hour: 999)
    results = run_without_report(CLASSROOM, design(length=3.2), tmp_path, weather, ONE_DAY)
    assert (results.timeseries["south.wind_direction"] < 0).all()
    assert "direction is taken as unknown" in " ".join(results.summary["warnings"])


def test_wind_on_the_opening_helps_and_wind_on_an_outlet_below_the_eaves_reverses(tmp_path):
    weather = with_directions(tmp_path, lambda hour: 90 if hour % 6 < 3 else 180)
    table = run_without_report(CLASSROOM, design(opening_azimuth=90), tmp_path, weather).timeseries
    cause = table.shift(2)
    is_windy = cause["south.wind_speed"] > 3
    for direction, sign in ((90, 1), (180, -1)):
        flow = table["south.mass_flow"][is_windy & (cause["south.wind_direction"] == direction)]
        assert len(flow) > 5
        assert (sign * flow > 0.1).all()
