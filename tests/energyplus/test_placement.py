"""Where a chimney stands decides its sun, as EnergyPlus's own walls confirm."""

import re

import numpy as np
import pytest

import solarchimney
from support import CLASSROOM, classroom, design, engine_output, mostly_slow, quick_run, run

SUN = "Surface Outside Face Incident Solar Radiation Rate per Area"
REPORT_SUN = f"Output:Variable, *, {SUN}, Timestep;"
RULES = "UpperLeftCorner, Counterclockwise, Relative"
TURNED = ("0,             !- North Axis", "70,             !- North Axis")
MOVED = ("Zone, Classroom;", "Zone, Classroom, 25, 40, -15, 2;")


def assert_sun_of(surface, results):
    """Without the chimney, whose shadow would fall on it."""
    ours = results.timeseries["south.irradiance"]
    np.testing.assert_allclose(
        ours, engine_output(results, "without")[f"{surface.upper()}:{SUN}"], rtol=0.03, atol=0.5
    )


def clockwise(text):
    def backwards(found):
        vertices = re.split(r"[,;]\n", found[0])[:4]
        return ",\n".join(vertices[i] for i in (0, 3, 2, 1)) + ";\n"

    text = re.sub(r"(?m)(^  [\d.]+, [\d.]+, [\d.]+[,;]\n){4}", backwards, text)
    return text.replace("Counterclockwise", "Clockwise")


@pytest.mark.parametrize(
    ("edits", "azimuth"),
    mostly_slow(
        [
            ([], 180),
            ([TURNED], 250),
            ([TURNED, MOVED], 275),
            ([TURNED, MOVED, (RULES, RULES.replace("Relative", "World"))], 180),
            ([TURNED, ("Timestep, 6;", "Timestep, 6; Compliance:Building, 90;")], 340),
        ],
        quick=(2, 3),
    ),
)
def test_on_a_named_wall_it_turns_with_the_building(tmp_path, edits, azimuth):
    results = quick_run(classroom(tmp_path, *edits, add=REPORT_SUN), tmp_path, surface="south WALL")
    assert results.summary["chimneys"]["south"]["design"]["azimuth"] == azimuth
    assert_sun_of("South wall", results)


def test_clockwise_vertices_give_the_same_sun(tmp_path):
    building = classroom(tmp_path, TURNED, add=REPORT_SUN)
    building.write_text(clockwise(building.read_text()))
    assert_sun_of("South wall", quick_run(building, tmp_path, surface="South wall"))


def test_by_azimuth_it_finds_the_wall_that_truly_faces_that_way(tmp_path):
    results = quick_run(classroom(tmp_path, TURNED, add=REPORT_SUN), tmp_path, azimuth=160)
    assert 'against the wall "East wall"' in results.summary["chimneys"]["south"]["position"]
    assert_sun_of("East wall", results)


def test_it_lies_along_a_named_sloping_roof(tmp_path):
    sloping = (
        "  0, 7, 3.2,\n  0, 0, 3.2,\n  9, 0, 3.2,\n  9, 7, 3.2;",
        "0,7,10.2, 0,0,3.2, 9,0,3.2, 9,7,10.2;",
    )
    building = classroom(tmp_path, TURNED, sloping, add=REPORT_SUN)
    results = run(building, tmp_path, surface="Roof")  # the report draws it, too
    assert results.summary["chimneys"]["south"]["design"]["tilt"] == 45
    # The glazing is 0.25 m off the middle of the roof, and the opening 1 m above the floor.
    foot = (3.2 + 10.2) / 2 + (0.25 - 2 / 2) * 0.5**0.5
    assert results.summary["chimneys"]["south"]["design"]["stack_height"] == pytest.approx(foot - 1)
    assert_sun_of("Roof", results)


def test_a_flat_chimney_goes_on_the_roof(tmp_path):
    results = quick_run(classroom(tmp_path, add=REPORT_SUN), tmp_path, tilt=0)
    assert_sun_of("Roof", results)


def test_a_tall_neighbour_cuts_the_flow(tmp_path):
    neighbour = "Shading:Site:Detailed, Tower block, , 4, -40,-3,40, -40,-3,0, 50,-3,0, 50,-3,40;"
    sun_only = {"outlet_pressure_coefficient": 0, "stack_height": 0}
    free, shaded = (
        quick_run(building, tmp_path, period="10-06:10-07", **sun_only).timeseries.between_time(
            "11:00", "15:00"
        )
        for building in (CLASSROOM, classroom(tmp_path, add=neighbour))
    )
    assert shaded["south.irradiance"].sum() < 0.25 * free["south.irradiance"].sum()
    assert shaded["south.mass_flow"].sum() < 0.85 * free["south.mass_flow"].sum()


def test_at_given_coordinates_behind_the_building_it_is_in_its_shadow(tmp_path):
    building = classroom(
        tmp_path, TURNED, ("Adiabatic, , NoSun, NoWind", "Outdoors, , SunExposed, WindExposed")
    )
    in_front, behind = (
        quick_run(building, tmp_path, azimuth=250, position=[4.5, y, 0])
        .timeseries["south.beam_fraction"]
        .max()
        for y in (-0.3, 7.01)
    )
    assert behind < 0.1 < 0.6 < in_front


@pytest.mark.parametrize(
    ("surface", "said"),
    [("Sout wall", 'Did you mean "South wall"'), ("North wall", "is not an outside wall or roof")],
)
def test_a_wrong_surface_gets_the_nearest_right_one(tmp_path, surface, said):
    with pytest.raises(solarchimney.InputError, match=said):
        solarchimney.attach(CLASSROOM, design(surface=surface), tmp_path)
