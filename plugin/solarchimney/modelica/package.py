"""The files of a design's Modelica package, and what their user must know."""

from collections import defaultdict
from pathlib import Path

from solarchimney.design.design import ROOM, Design
from solarchimney.errors import InputError
from solarchimney.modelica.component import CLASSES, DeviceComponent
from solarchimney.modelica.functions import Functions
from solarchimney.modelica.syntax import Names, camel_case, render
from solarchimney.weather.sun import LOWEST_SUN
from solarchimney_fmu import __version__
from solarchimney_fmu.parts.wind import LOWEST_WIND_HEIGHT
from solarchimney_fmu.physics import air, conduction, moisture
from solarchimney_fmu.physics.constants import DEGREE

PACKAGE, WRAPPERS = "SolarChimney/package.mo", "SolarChimneyFMU.mo"
_MARK = "Written by solarchimney"
_EXAMPLE_LATITUDE = 45.0


class Package:
    def __init__(self, design: Design) -> None:
        self._design, self._functions, names = design, Functions(), Names(CLASSES)
        self.components = [
            DeviceComponent(
                device.on_site(design.site),
                names.new(camel_case(device.identifier)),
                design,
                self._functions,
            )
            for device in design.devices
        ]

    def files(self) -> dict[str, bytes]:
        values = {
            "mark": f"{_MARK} {__version__}",
            "version": __version__,
            "components": self.components,
            "room": self._design.room,
            "latitude": self._design.site.given.get("latitude", _EXAMPLE_LATITUDE) * DEGREE,
            "saturated": self._functions.path(moisture.saturated),
            "physics": self._functions.packages,
            "specific_heat": air.SPECIFIC_HEAT,
            "radiant_share": conduction.INSIDE_RADIANT_SHARE,
            "lowest_sun": LOWEST_SUN * DEGREE,
            "lowest_wind_height": LOWEST_WIND_HEIGHT,
        }
        templates = {PACKAGE: "package", WRAPPERS: "wrappers"}
        return {path: render(name, **values).encode() for path, name in templates.items()}

    def notes(self) -> list[str]:
        notes, by_room = [], defaultdict[str, list[str]](list)
        for component in self.components:
            device = component.device
            notes += device.advice()
            notes += [
                f"{device.name}: `{item.variable.name}` is `{item.name}` in Modelica, where its "
                "own name is taken."
                for item in (*component.all_inputs, *component.outputs)
                if item.name != item.variable.name.replace(".", "_")
            ]
            awaited = (item for item in component.inputs if item.awaited is not None)
            if connectors := [f"`{item.quantity.name}_in`" for item in awaited]:
                notes.append(
                    f"{device.name}: the design does not give all that it needs. In your model, "
                    f"connect {', '.join(connectors)}."
                )
            if component.is_chimney:
                by_room[device.zone or ROOM].append(component.name)
        return notes + [
            f'{" and ".join(names)} draw through the one opening of "{room}", and weaken each '
            "other. In your model, connect each one's `mass_flow` to the others' "
            "`other_chimney_flows`. Each needs the same opening and inlet in the design."
            for room, names in by_room.items()
            if len(names) > 1
        ]


def protect_own_models(folder: Path) -> None:
    """A user's own Modelica could well have our package's name."""
    for path in (folder / PACKAGE, folder / WRAPPERS):
        if path.is_file() and _MARK.encode() not in path.read_bytes():
            raise InputError(
                f"{path}: solarchimney did not write this file, and would replace it. Choose "
                "another output folder."
            )
