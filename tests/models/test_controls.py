import numpy as np
import pytest

from solarchimney_fmu.simulation.series import run_series
from support import model, steady


@pytest.mark.parametrize(
    ("room", "outdoors", "opening"),
    [
        (21, 15, 0),
        (24, 15, 0.5),
        (27, 15, 1),
        (27, 28, 0),
        (27, 26, 0.5),
        (27, 9, 0),
        (27, 11, 0.5),
    ],
)
def test_cooling_opens_through_its_bands(room, outdoors, opening):
    chimney = model(control={"type": "cooling", "setpoint": 22, "band": 4})
    found = steady(chimney, irradiance=500, room_temperature=room, ambient_temperature=outdoors)
    assert found["damper_position"] == pytest.approx(opening, abs=1e-6)


@pytest.mark.parametrize(
    ("first", "last", "open_at"),
    [(8, 17, range(9, 17)), (22, 6, [23, 0, 1, 2, 3, 4, 5]), (0, 24, range(24))],
)
def test_a_schedule_follows_the_hosts_clock(first, last, open_at):
    chimney = model(control={"type": "schedule", "open_hour": first, "close_hour": last})
    start = 200 * 86400 + 5 * 3600
    position = run_series(chimney, {"irradiance": np.full(48, 500)}, 3600, start=start)[
        "damper_position"
    ]
    hours = (6 + np.arange(48)) % 24
    is_open = np.isin(hours, open_at)
    assert position[is_open] == pytest.approx(1, abs=1e-3)
    assert position[~is_open & ~np.isin(hours, (first, last))] == pytest.approx(0, abs=1e-3)


def test_a_target_flow_is_held_within_its_band_while_the_draught_allows():
    chimney = model(control={"type": "flow", "target_flow": 0.04, "band": 0.1})
    for wind in (0, 3, 12):
        assert steady(chimney, irradiance=700, wind_speed=wind)["mass_flow"] == pytest.approx(
            0.04, rel=0.05
        )
    too_high = model(control={"type": "flow", "target_flow": 4})
    assert steady(too_high, irradiance=700)["damper_position"] == pytest.approx(1)


def test_the_damper_input_multiplies_the_control_and_leakage_passes_it():
    control = {"type": "schedule"}
    assert steady(model(control=control), irradiance=500, damper=0.3)[
        "damper_position"
    ] == pytest.approx(0.3)
    assert steady(model(damper_leakage=0.05), irradiance=500, damper=0)["damper_position"] == 0.05
