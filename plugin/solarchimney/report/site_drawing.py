"""A drawing of the building with its chimneys: from the air, and in plan."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from solarchimney.geometry.surfaces import Points, Surface
from solarchimney.report import plots
from solarchimney.report.display_units import Units

_FABRIC, _ZONE, _OPENING, _EDGE = "#ececec", "#b8d9ee", "#7f93a3", "#666666"
_ELEVATION, _SIDEWAYS = 25.0, 30.0  # degrees: of the view above the horizon, and off the glazing
_MAX_LABELS = 12


def site_drawing(
    surfaces: Sequence[Surface],
    zones: set[str],
    glazing: Mapping[str, Sequence[Points]],
    units: Units,
) -> plots.Picture:
    """`zones` are `folded` names, and `glazing` has each chimney's faces."""
    figure = plots.Plot(figsize=(plots.WIDTH, 3.0), layout="constrained")
    from_air, plan = figure.subplots(1, 2, width_ratios=(3, 2))
    first = Surface("", "", True, next(iter(glazing.values()))[0])
    azimuth = (first.azimuth if first.tilt > 1 else 180) - _SIDEWAYS
    _view(from_air, azimuth, _ELEVATION, [s for s in surfaces if s.outdoors], zones, glazing)
    _view(plan, 180, 90, surfaces, zones, glazing, units.value(1.0, "m"))
    from_air.set_axis_off()
    plan.set(xlabel=units.label("East", "m"), ylabel=units.label("North", "m"))
    plan.spines[["top", "right"]].set_visible(False)
    return plots.Picture("Where it stands: glazing in orange, the ventilated zone in blue", figure)


def _view(
    axes: Axes,
    azimuth: float,
    elevation: float,
    surfaces: Sequence[Surface],
    zones: set[str],
    glazing: Mapping[str, Sequence[Points]],
    scale: float = 1.0,
) -> None:
    turn, lift = math.radians(azimuth), math.radians(elevation)
    level = np.array([math.sin(turn), math.cos(turn), 0])
    towards = level * math.cos(lift) + (0, 0, math.sin(lift))
    right = np.cross((0, 0, 1), level)
    screen = scale * np.column_stack([right, np.cross(towards, right)])

    seen = [surface for surface in surfaces if surface.normal @ towards > 0.01]
    # In plan the zone is drawn last, as there may be storeys above it.
    seen.sort(
        key=lambda s: (elevation == 90 and s.zone in zones, s.vertices.mean(axis=0) @ towards)
    )
    colours, outlines = [], []
    for surface in seen:
        colours += [
            _ZONE if surface.zone in zones else _FABRIC,
            *[_OPENING] * len(surface.openings),
        ]
        outlines += [s.vertices @ screen for s in (surface, *(o.surface for o in surface.openings))]
    axes.add_collection(PolyCollection(outlines, facecolors=colours, edgecolors=_EDGE, lw=0.4))
    for name, faces in glazing.items():
        shapes = [corners @ screen for corners in faces]
        axes.add_collection(
            PolyCollection(shapes, fc=plots.SUN, ec=plots.WITHOUT, lw=1.5, alpha=0.85)
        )
        if len(glazing) <= _MAX_LABELS:
            top = (shapes[0][:, 0].mean(), shapes[0][:, 1].max())
            axes.annotate(
                plots.plain(name), top, (0, 4), textcoords="offset points", ha="center", size=8
            )
    axes.autoscale()
    axes.margins(0.08)
    axes.set_aspect("equal")
