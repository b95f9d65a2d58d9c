"""On the weather reader and in a room of the Buildings library, in OpenModelica."""

import numpy as np
import pytest

import solarchimney
from modelica_tools import HELD_ROOM, in_openmodelica, library, write_trial
from support import design

pytestmark = pytest.mark.slow
DAY, JULY = 86400, 181 * 86400
EAST = design(length=4, width=2, azimuth=110, stack_height=0.5, opening_area=1)


def test_the_bus_gives_what_simulate_gives_and_a_bestest_room_is_cooled(tmp_path):
    weather = library("Buildings") / "Buildings/Resources/weatherdata"
    weather /= "USA_CO_Denver.Intl.AP.725650_TMY3.mos"
    body = f"""{HELD_ROOM} Held held;
        extends Buildings.ThermalZones.Detailed.Validation.BESTEST.Cases6xx.Case600FF(
          weaDat(filNam="{weather}"));
        SolarChimney.South alone, south(use_radiant_port=true);
        equation
        connect(weaDat.weaBus, alone.weather_bus); connect(alone.heat_port, held.port);
        connect(weaDat.weaBus, south.weather_bus); connect(south.heat_port, roo.heaPorAir);
        connect(south.radiant_port, roo.heaPorRad);"""
    write_trial(EAST, tmp_path, body)
    found, said = in_openmodelica(
        tmp_path, JULY + 14 * DAY, 600, start=JULY, before=["loadModel(Buildings)"], tolerance=1e-6
    )
    expected = solarchimney.simulate(
        EAST | {"room": {"temperature": 24}},
        weather.with_suffix(".epw"),
        period="07-01:07-14",
        step=600,
        reruns=False,
    )
    assert "too high for the site's altitude" not in said
    for name in ("irradiance", "wind_speed", "ambient_pressure", "mass_flow"):
        ours, theirs = found[f"alone.core.{name}"].iloc[1:], expected[f"south.{name}"]
        assert ours.mean() == pytest.approx(theirs.mean(), rel=0.02)
        assert np.corrcoef(ours, theirs)[0, 1] > 0.95
    # The room gets the heat of the air that is drawn, and the convective share of the back heat.
    air, outdoors = found["roo.heaPorAir.T"] - 273.15, found["south.core.ambient_temperature"]
    drawing = found[found["south.mass_flow"] > 0]
    cooling = (drawing["south.mass_flow"] * 1006 * (air - outdoors)).dropna()
    back = drawing["south.back_heat_flow"] + drawing["south.radiant_port.Q_flow"]
    np.testing.assert_allclose(drawing["roo.heaPorAir.Q_flow"], back - cooling, atol=0.01)
