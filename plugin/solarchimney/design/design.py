"""A checked design."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal, NamedTuple, cast

from solarchimney.compliance.rules import Compliance
from solarchimney.design.costs_table import Costs
from solarchimney.design.document import Document, KeyPath
from solarchimney.design.prices_table import Tariff
from solarchimney.design.room_table import OccupiedRoom
from solarchimney.design.uncertainty_table import GivenRanges, Sampling
from solarchimney.errors import InputError, nearest
from solarchimney.weather.site import Site
from solarchimney.weather.wind import SHELTER_OF, TERRAINS
from solarchimney_fmu.contract.model import Model, from_recipe
from solarchimney_fmu.export.fmu import identifier_for
from solarchimney_fmu.models.shaft import Shaft
from solarchimney_fmu.parts.chimney import Chimney
from solarchimney_fmu.parts.mixed_mode import INDEPENDENT
from solarchimney_fmu.rooms.window import Window

#: The name of a room that the design does not name.
ROOM = "room"
#: The key that holds both pressure coefficients in every wind.
FIXED = "fixed_pressure_coefficients"


class ShaftTooShort(InputError):
    """For the heights that its branches are taken to have."""


class BranchRoom(NamedTuple):
    """What a `[[chimney.branch]]` names, besides the keys of its model."""

    part: str
    zone: str
    schedule: str | None
    key: KeyPath


@dataclass(frozen=True)
class Device:
    """One `[[chimney]]` or `[[device]]` of a design, or a shaft as one of its branches sees it."""

    name: str
    model: Model
    document: Document
    key: KeyPath
    zone: str | None = None
    schedule: str | None = None  # the building's schedule that works the damper
    surface: str | None = None  # the wall or roof that it stands on
    position: tuple[float, ...] | None = None  # of the middle of its foot
    ranges: GivenRanges = field(default_factory=GivenRanges)
    branches: tuple[BranchRoom, ...] = ()
    #: Of a branch's variables in its shaft's FMU, as in "branch_1.".
    prefix: str = ""

    @functools.cached_property
    def rooms(self) -> list["Device"]:
        """Itself, and a device for each branch. That has its own columns, but is never run."""
        if not isinstance(shaft := self.model, Shaft):
            return [self]
        return [self] + [
            Device(
                *(f"{self.name}.{part}", shaft.seen_from(part), self.document, key, zone, schedule),
                prefix=f"{part}.",
            )
            for part, zone, schedule, key in self.branches
        ]

    @property
    def label(self) -> str:
        """For a message about its room's opening or damper."""
        if not (self.branches or self.prefix):
            return self.name
        return f"{self.name.partition('.')[0]} at {self.zone or ROOM}"

    @property
    def flow_column(self) -> str:
        """That of the flow through its outlet."""
        return f"{self.name}.{'outlet_' * bool(self.branches)}mass_flow"

    @property
    def identifier(self) -> str:
        return identifier_for(self.name)

    @property
    def chimney(self) -> Chimney:
        if not isinstance(self.model, Chimney):
            raise InputError(
                f'{self.place("type")}: "{self.name}" is a {self.model.kind}, which moves no air '
                "by itself. In a building it must be the [chimney.inlet] of a chimney."
            )
        return self.model

    @property
    def mixed_mode(self) -> str:
        control = self.chimney.control
        return str(control.settings.get("mixed_mode", INDEPENDENT)) if control else INDEPENDENT

    def changed(self, settings: Mapping[str, object], **parts: object) -> "Device":
        """A copy with some keys, as in "gap" or "inlet.gap", or some parts' recipes replaced."""
        recipe = self.model.recipe()
        recipe["parts"] |= parts
        for key, value in settings.items():
            part, _, name = key.rpartition(".")
            owner = recipe["parts"].get(part) if part in recipe["parts"] else recipe
            owner["settings"] = owner["settings"] | {key if owner is recipe else name: value}
        return replace(self, model=cast(Model, from_recipe(recipe)))

    def on_site(self, site: Site) -> "Device":
        """With what follows from a terrain that the design gives, for use without a building.

        The reader leaves this out, so that in a building the building's own terrain counts.
        """
        self._refuse_low_outlet()
        if "terrain" not in site.given or FIXED not in self.model.settings:
            return self
        exponent = TERRAINS[site.terrain].exponent
        implied = {"shelter": SHELTER_OF[site.terrain], "wind_exponent": exponent}
        return self.changed(implied | self.model.given)

    def _refuse_low_outlet(self) -> None:
        for part, zone, _, key in self.branches:
            assert isinstance(self.model, Shaft)
            branch = self.model.branches[part]
            if lacking := self.model.lacking_height(branch):
                raise ShaftTooShort(
                    f'{self.document.place(key)}: the opening of "{zone}" is taken to be '
                    f'{branch.number("opening_height"):g} m above the ground, and "{self.name}" '
                    f"ends {lacking:.1f} m too low for its grille. Make the chimney longer, or "
                    "give it and each branch their opening_height."
                )

    def place(self, *inner: str) -> str:
        return self.document.place((*self.key, *inner))

    def advice(self, on_weather: bool = False) -> list[str]:
        """`on_weather` is for a run whose inputs we supply, as opposed to an FMU's host."""
        return [
            f"{self.name}: {note}"
            for _, part in self.model.walk()
            for note in (*(part.weather_advice() if on_weather else ()), *part.advice())
        ]


@dataclass(frozen=True)
class Design:
    document: Document
    devices: list[Device]
    room: OccupiedRoom
    room_temperature: Literal["ambient", "model"] | float
    site: Site
    compliance: list[Compliance]
    costs: Costs
    sampling: Sampling
    window: Window
    tariff: Tariff
    plain_stack_costs: Costs
    project: str | None = None  # the name that [project] gives

    @property
    def path(self) -> Path | None:
        return self.document.path

    def project_name(self, of_building: str = "") -> str:
        """For a page's title: as given, or else the building's, or else the design file's."""
        return self.project or of_building or (self.path.stem if self.path else "Solar chimney")


def chosen(devices: Sequence[Device], name: str | None, purpose: str) -> Device:
    """The one that --chimney names, or the only one."""
    by_name = {device.name: device for device in devices}
    if name is None and len(by_name) == 1:
        (name,) = by_name
    if name not in by_name:
        hint = nearest(name or "", by_name, "chimneys")
        raise InputError(f"Pick the one {purpose} with --chimney. {hint}")
    return by_name[name]


def rooms_served(zone: str, chimneys: Sequence[Device]) -> dict[str, list[Device]]:
    """The rooms that share a pressure balance with `zone`, each with what ventilates it."""
    further = (room for device in chimneys for room in device.rooms[1:])
    return {zone: list(chimneys)} | {str(room.zone): [room] for room in further}
