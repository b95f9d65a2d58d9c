"""The section and the wind rose, measured on the paper."""

import itertools
import pickle
import re

import numpy as np
import pandas as pd
import pytest
import shapely
from matplotlib.backends.backend_agg import FigureCanvasAgg

from energyplus.blocks import attic, box, building
from solarchimney.design.reader import read_design
from solarchimney.energyplus.building.loading import read_building
from solarchimney.energyplus.coupling.coupled_building import couple
from solarchimney.energyplus.coupling.sections import sections_in
from solarchimney.report import plots
from solarchimney.report.display_units import SI, Units
from solarchimney.report.plots import Picture
from solarchimney.report.section import sections_without_building
from solarchimney.report.section_drawing import section_drawing
from solarchimney.report.wind_rose import wind_rose, winds_of
from solarchimney.standalone.results_table import rooms_of
from solarchimney_fmu.neural_networks.feedforward import Layer, NeuralNetwork, Range
from support import CHICAGO, CLASSROOM, CLASSROOM_DESIGN, ROOT, design, mostly_slow, run

IP = Units("ip")
EXAMPLES = ROOT / "energyplus_examples"
SI_UNIT = r"\d\s(m|mm|m²|m/s)(?!\w)"


def cut(path, given):
    return sections_in(couple(read_building(path), read_design(given), None))


def sketched(given):
    checked = read_design(given)
    return sections_without_building(checked, rooms_of(checked))


def drawn(picture, name):
    """The points of each line or area of that name."""
    found = [a for a in picture.figure.axes[0].get_children() if a.get_gid() == name]
    points = [a.get_xydata() if hasattr(a, "get_xydata") else a.get_xy() for a in found]
    return [own[~np.isnan(own[:, 0])] for own in points]


def words(picture):
    return " ".join(" ".join(text.get_text() for text in picture.figure.axes[0].texts).split())


def in_metres(picture, name, length):
    """From the glazing's foot and the ground. The glazing's `length` gives the scale."""
    foot, top = drawn(picture, "glazing")[0][:2]
    origin = (foot[0], drawn(picture, "ground")[0][0, 1])
    return (drawn(picture, name)[0] - origin) * length / np.hypot(*(top - foot))


def assert_legible(picture):
    figure = picture.figure
    renderer = FigureCanvasAgg(figure).get_renderer()
    boxes = {}
    for text in (text for text in figure.axes[0].texts if text.get_text()):
        assert text.get_fontsize() >= 9
        angle, anchor = text.get_rotation(), text.get_transform().transform(text.get_position())
        text.set_rotation(0)
        level = shapely.box(*text.get_window_extent(renderer).extents).buffer(-0.7)
        text.set_rotation(angle)
        boxes[text] = shapely.affinity.rotate(level, angle, tuple(anchor))
        assert shapely.box(*figure.bbox.extents).covers(boxes[text]), text
    for one, other in itertools.combinations(boxes, 2):
        assert not boxes[one].intersects(boxes[other]), (one, other)


def test_the_classroom_is_drawn_at_the_heights_of_its_idf():
    section = pickle.loads(pickle.dumps(cut(CLASSROOM, CLASSROOM_DESIGN)["Classroom"]))
    picture = section_drawing(section, SI)
    assert in_metres(picture, "glazing", 4) == pytest.approx(np.array([(0, 0.5), (0, 4.5)]))
    room = in_metres(picture, "room", 4)
    assert (*room.min(axis=0), room[:, 1].max()) == pytest.approx((0.3, 0, 3.2), abs=0.005)
    assert in_metres(picture, "opening", 4)[:4].mean(axis=0) == pytest.approx((0.3, 0), abs=0.005)
    assert in_metres(picture, "Roof", 4)[0, 1] == pytest.approx(3.2)
    for said in ("Gap 0.30 m", "2.00 m wide", "7.00 m across", "1.30 m above", "1.00 m², faces S"):
        assert said in words(picture)
    assert plots.png(plots.with_title(picture))
    inch_pound = words(section_drawing(section, IP))
    assert all(said in inch_pound for said in ("Gap 11.8 in.", "13.1 ft", "10.8 ft²", "+10.5 ft"))
    assert not re.search(SI_UNIT, inch_pound)


def test_a_pitched_roof_is_cut_through_its_ridge(tmp_path):
    """The box is 6 m from south to north and 3 m high, under a ridge at 6 m."""
    path = building(tmp_path, box("Room", inner="top"), attic())
    keys = {"zone": "Room", "length": 4, "gap": 0.25, "stack_height": 1}
    (section,) = cut(path, design(**keys, opening_azimuth=0)).values()
    picture = section_drawing(section, SI)
    corners = np.vstack(section.fabric)
    assert corners[corners[:, 1].argmax()] == pytest.approx((3.25, 6), abs=0.005)
    assert in_metres(picture, "fabric", 4)[:, 1].max() == pytest.approx(6)
    north_wall = drawn(picture, "room")[0][:, 0].max()
    assert drawn(picture, "opening")[0][:4, 0].mean() == pytest.approx(north_wall, abs=0.1)
    assert "pitch 45°; outlet 1.00 m below its top" in words(picture)
    assert "Eaves +3.00 m" in words(picture)

    (section,) = cut(path, design(zone="Attic", surface="Attic south", length=2)).values()
    outline = shapely.Polygon(section.room.outline)
    assert outline.area == pytest.approx(6 * 3 / 2, rel=0.01)
    foot, top = drawn(section_drawing(section, SI), "glazing")[0]
    assert top[0] - foot[0] == pytest.approx(top[1] - foot[1])


def test_a_room_far_below_its_chimney_has_a_duct_and_a_break(tmp_path):
    path = building(tmp_path, box("Low", inner="top"), box("High", z=(3, 30)))
    (section,) = cut(path, design(zone="Low", surface="High top", length=2)).values()
    picture = section_drawing(section, SI)
    assert re.search(r"Duct, 27\.0\d m", words(picture))
    assert "Outlet +32.00 m" in words(picture)
    assert "31.00 m" in words(picture)
    assert np.ptp(in_metres(picture, "room", 2)[:, 1]) == pytest.approx(3, abs=0.005)
    assert in_metres(picture, "glazing", 2)[0, 1] < 10


@pytest.mark.parametrize(
    ("roof", "clearance"), [({}, "2.00 m "), ({"roof_height": 3.2}, "0.30 m*")]
)
def test_heights_that_miss_the_building_are_given_as_modelled(roof, clearance):
    keys = {"zone": "Classroom", "surface": "Roof", "opening_height": 1, "stack_height": 0.5}
    (section,) = cut(CLASSROOM, design(**keys, **roof, length=2)).values()
    said = words(section_drawing(section, SI))
    assert all(part in said for part in ("2.50 m*", "* As modelled", "Roof +3.20 m", clearance))


def test_each_room_of_a_shaft_is_marked_at_its_own_storey():
    sections = cut(EXAMPLES / "shaft/offices.idf", EXAMPLES / "shaft/chimney.toml")
    assert list(sections) == ["Ground floor", "First floor", "Second floor"]
    picture = section_drawing(sections["First floor"], SI)
    heights = in_metres(picture, "room", 9)[:, 1]
    assert (heights.min(), heights.max()) == pytest.approx((3.2, 6.4), abs=0.005)
    assert in_metres(picture, "glazing", 9)[:, 1] == pytest.approx([2.5, 11.5])
    assert "8.30 m" in words(picture)
    assert "shared shaft" in picture.title
    alone = sketched(EXAMPLES / "shaft/chimney.toml")
    assert [section.opening.height for section in alone.values()] == [0, 3, 6]


def test_an_airflow_network_has_no_single_opening():
    (section,) = cut(EXAMPLES / "house/house.idf", EXAMPLES / "house/chimney.toml").values()
    picture = section_drawing(section, SI)
    assert not drawn(picture, "opening")
    assert "AirflowNetwork" in words(picture)


def test_without_a_building_what_is_not_known_is_dashed_and_said():
    first, second = ({"type": "single_channel", "name": name} for name in "ab")
    section = sketched({"chimney": [first, second | {"opening_area": 2.5}]})["room"]
    picture = section_drawing(section, SI)
    (room,) = (a for a in picture.figure.axes[0].get_children() if a.get_gid() == "room")
    assert room.get_linestyle() not in ("-", "solid")
    assert "first of 2 chimneys" in picture.title
    for said in ("Roof height not given", "2.50 m², facing not known", "without a building"):
        assert said in words(picture)
    assert "across" not in words(picture)


def test_a_trained_neural_network_has_neither_figure():
    network = NeuralNetwork(
        [Range("irradiance", 0, 1000, "W/m2")],
        [Range("mass_flow", 0, 1, "kg/s")],
        [Layer(np.ones((1, 1)), np.zeros(1), "linear")],
    )
    given = design(type="network", network=network, zone="Classroom")
    assert sketched(given) == cut(CLASSROOM, given) == {}
    table = winds([270] * 2, [3] * 2, [0] * 2).drop(columns="wind_pressure")
    assert winds_of(table, read_design(given).devices[0]) is None


AWKWARD = [
    {"tilt": 20, "length": 1, "stack_height": 9, "inlet": {"type": "earth_tube"}},
    {"type": "three_cavity", "geometry": "g4", "duct_length": 3, "roof_height": 9},
    {"type": "tower", "opening_area": 1, "stack_height": 2, "roof_height": 2},
    {"type": "tower", "cover": "glazed", "collector_radius": 120, "tower_height": 195},
    {"type": "chimney_ann", "opening_azimuth": 0},
    {"tilt": 0, "stack_height": 3},
    {"length": 0.2, "gap": 0.01, "zone": "A $very$ long name, of a zone that goes on and on"},
    {"opening_height": 120, "stack_height": 20, "duct_length": 18, "roof_height": 139},
    {"opening_height": -4, "length": 8, "eaves_height": 3, "roof_height": 3.9, "roof_pitch": 12},
    {"length": 62, "branch": [{"zone": f"Floor {number}"} for number in range(19)]},
]


@pytest.mark.parametrize(
    ("keys", "units"), mostly_slow(itertools.product(AWKWARD, (SI, IP)), {1, 3, 5})
)
def test_no_words_overlap_or_leave_the_sheet(keys, units):
    *_, section = sketched(design(**keys)).values()
    picture = section_drawing(section, units)
    assert_legible(picture)
    assert bool(re.search(SI_UNIT, words(picture))) == (units == SI)


def winds(directions, speeds, pressures):
    columns = {"wind_direction": directions, "wind_speed": speeds, "wind_pressure": pressures}
    hours = pd.date_range("2001-06-01", periods=len(speeds), freq="h")
    return pd.DataFrame(columns, hours, dtype=float)


def rose(table, units=SI, **keys):
    found = winds_of(table, read_design(design(**keys)).devices[0])
    return found and wind_rose(found, units)


def tips(picture, name):
    """How far each petal reaches to the right and up, from the middle of the compass."""
    letters = [t.get_position() for t in picture.figure.axes[0].texts if t.get_text() in "NESW"]
    petals = [points - np.mean(letters, axis=0) for points in drawn(picture, name)]
    return [petal[len(petal) * 3 // 4 - 1] for petal in petals]


def test_a_west_wind_is_on_the_left_and_a_north_wind_on_top():
    table = winds(
        [270] * 4 + [355, 5, 90, 0, 0, -1],
        [3] * 7 + [0, 0, 3],
        [1] * 4 + [-0.11, -2, -0.09, 0, 0, 1],
    )
    picture = rose(table, IP, azimuth=180, opening_azimuth=180)
    (west,), (north,), (east,) = (tips(picture, n) for n in ("Helps", "Opposes", "Does little"))
    assert np.array([west, north, east]) / east[0] == pytest.approx(
        np.array([(-4, 0), (0, 2), (1, 0)]), abs=1e-6
    )
    for said in ("Helps, 50 %", "Opposes, 20 %", "1.1 mph): 20 %", "No known direction: 10 %"):
        assert said in words(picture)
    assert_legible(picture)
    assert plots.png(plots.with_title(picture))


def test_a_rose_that_would_mislead_is_left_out_or_explained():
    table = winds([270, 90], [3, 3], [1, 1])
    assert rose(table.assign(wind_direction=-1.0)) is None
    assert rose(table.drop(columns="wind_direction")) is None
    assert rose(table.assign(wind_speed=0.0)) is None
    assert rose(table.assign(**{"link.pressure": 0.0})) is None
    assert "direction plays no part" in words(rose(table, outlet_pressure_coefficient=-0.3))
    assert "facing is not known" in words(rose(table))


def test_a_branch_has_its_own_pressure():
    table = winds([270, 270], [3, 3], [1, 1]).assign(**{"branch_1.wind_pressure": -1.0})
    own, branch = read_design(design(length=6, branch=[{"zone": "Upper"}])).devices[0].rooms
    assert "Helps, 100 %" in words(wind_rose(winds_of(table, own), SI))
    assert "Opposes, 100 %" in words(wind_rose(winds_of(table, branch), SI))


@pytest.mark.slow
def test_the_rose_of_a_run_agrees_with_its_summary(tmp_path):
    keys = {"zone": "Classroom", "length": 2, "opening_azimuth": 90}
    results = run(CLASSROOM, tmp_path, CHICAGO, "06-01:06-10", **keys)
    picture = Picture("", results.figures()["Classroom.wind_rose"])
    hours = results.summary["chimneys"]["south"]["hours_wind_opposes"]
    assert f"Opposes, {100 * hours / 240:.0f} %" in words(picture)
