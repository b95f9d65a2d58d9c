import numpy as np
import pvlib
import pytest

from solarchimney.weather.reader import read_weather
from solarchimney.weather.site import Site
from solarchimney.weather.sky import TRANSPOSITIONS, Sky
from support import CHICAGO, TAMPA


@pytest.mark.parametrize("transposition", TRANSPOSITIONS)
@pytest.mark.parametrize("weather", [CHICAGO, TAMPA])
def test_the_light_on_any_plane_is_what_pvlib_gives_for_that_plane(weather, transposition):
    table = read_weather(weather, Site()).table.query("zenith < 87 and dhi > 0")
    sky, outside = Sky(table, 0.3, transposition), pvlib.irradiance.get_extra_radiation(table.index)
    for plane in ((0, 0), (25, 100), (90, 0), (90, 180), (135, 270), (180, 0)):
        sun = (*plane, table["zenith"], table["azimuth"])
        light = (table["dni"], table["ghi"], table["dhi"], outside)
        theirs = pvlib.irradiance.get_total_irradiance(
            *sun, *light, albedo=0.3, model=transposition
        )
        ours = sky.on_plane(*plane)
        np.testing.assert_allclose(ours["irradiance"], theirs["poa_global"], atol=1e-9)
        beam = ours["beam_fraction"] * ours["irradiance"]
        np.testing.assert_allclose(beam, theirs["poa_direct"], atol=1e-9)
        np.testing.assert_allclose(ours["incidence_angle"], pvlib.irradiance.aoi(*sun), atol=1e-6)
