"""In every mode of the objects that set it, the chimney gets the wind that EnergyPlus reports."""

import numpy as np
import pytest

from support import ONE_DAY, classroom, design, engine_output, run_without_report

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
    Schedule:Constant, Wet, Any number, 24; OutdoorAir:Node, Yard, -1, Dry, Wet, Breeze;"""


def run_with(folder, *edits, add):
    """The chimney's outlet is as high as the roof."""
    building = classroom(folder, *edits, add=f"{add} Output:Variable, Roof, {WIND}, Timestep;")
    return run_without_report(building, design(length=3.2), folder, period=ONE_DAY)


@pytest.mark.parametrize(("terrain", "objects"), MODES.values(), ids=MODES)
def test_the_wind_is_that_on_a_roof_as_high_as_the_outlet(tmp_path, terrain, objects):
    results = run_with(tmp_path, ("Suburbs,", f"{terrain},"), add=objects)
    on_roof = engine_output(results)[f"ROOF:{WIND}"]
    assert on_roof.mean() > 1
    np.testing.assert_allclose(results.timeseries["south.wind_speed"], on_roof, rtol=1e-4)


def test_a_zones_own_outdoor_air_is_the_chimneys(tmp_path):
    """It is twice as humid as the site's, which skews the mass flows that EnergyPlus reports."""
    local = "ZoneProperty:LocalEnvironment, Local, Classroom, Yard;"
    table = run_with(tmp_path, add=LOCAL_AIR + local).timeseries
    np.testing.assert_allclose(
        table[["south.wind_speed", "south.ambient_temperature"]] / [1.5, 31], 1
    )
    np.testing.assert_allclose(
        table["Classroom.ventilation_mass_flow"], table["south.mass_flow"].abs(), rtol=0.001
    )


def test_a_walls_own_outdoor_air_gets_a_warning(tmp_path):
    local = "SurfaceProperty:LocalEnvironment, Local, South wall, , , Yard;"
    (warning,) = run_with(tmp_path, add=LOCAL_AIR + local).summary["warnings"]
    assert '"South wall" has outdoor air of its own' in warning
