"""The wind's pressure on the two ends of a chimney's loop: the room's opening, and the outlet."""

import functools
import math
from collections.abc import Mapping
from typing import NamedTuple

import casadi

from solarchimney_fmu.contract.declarations import Choice, Input, Parameter, SettingError, Switch
from solarchimney_fmu.parts.cowls import COWLS
from solarchimney_fmu.parts.sunlit import Sunlit
from solarchimney_fmu.parts.wind_table import WindTableKey
from solarchimney_fmu.physics import Expr, smooth, wind_pressure

#: The value of a direction that is not known. Any negative one means the same.
UNKNOWN = -1.0
FIXED_KEYS = ("opening_pressure_coefficient", "outlet_pressure_coefficient")
#: m; the wind's profile is not followed below this.
LOWEST_WIND_HEIGHT = 1.0
_MOST_SHEAR = 10.0  # wind at the roof over that at the outlet: a city's, at 1,000 m over 1 m
_ON_THE_ROOF = 0.15  # m below the eaves, for a foot that still counts as standing there
#: m. An outlet that rises past the eaves by less could have the wall's pressure or the roof's.
CLEAR_OF_EAVES = 0.5


class Ends(NamedTuple):
    """1 for each end of the loop whose wind counts, and 0 for one that is taken to be in a calm."""

    opening: int
    outlet: int

    def across(self, at_opening: Expr, at_outlet: Expr) -> Expr:
        return self.opening * at_opening - self.outlet * at_outlet


BOTH_ENDS, OPENING_ONLY, OUTLET_ONLY = Ends(1, 1), Ends(1, 0), Ends(0, 1)


class InTheWind(Sunlit):
    """A device whose air comes in at a wall, and leaves at a wall or above the roof."""

    stack_height = Parameter(
        0, "m", 0, 200, "Height of the chimney's foot above the room's opening"
    )
    opening_height = Parameter(0, "m", -1000, 1000, "Height of the room's opening above the ground")
    opening_azimuth = Parameter(
        UNKNOWN,
        "deg",
        UNKNOWN,
        360,
        "Azimuth that the room's opening faces, clockwise from true north; -1 if it is not known",
    )
    outlet_azimuth = Parameter(
        UNKNOWN,
        "deg",
        UNKNOWN,
        360,
        "Azimuth of the wall at an outlet below the eaves; -1 for that of the glazing",
    )
    roof_height = Parameter(
        0, "m", 0, 2000, "Height of the roof's top above the ground; 0 if the outlet just clears it"
    )
    eaves_height = Parameter(
        0, "m", 0, 2000, "Height of the eaves above the ground; 0 for the same as roof_height"
    )
    roof_pitch = Parameter(0, "deg", 0, 90, "Slope of the building's roof, from horizontal")
    shelter = Choice(
        "normal",
        {name: {} for name in wind_pressure.SHELTERS},
        "Shielding of the building by its neighbours, after EN 16798-7; by default, from the "
        "terrain",
    )
    cowl = Choice("none", COWLS, "The terminal on the outlet; it sets outlet_loss")
    cowl_pressure_coefficient = Parameter(
        0, "1", -2, 2, "Wind pressure coefficient that a cowl adds, on the outlet's wind speed"
    )
    wind_pressure_table = WindTableKey(
        "Table of wind_direction and the coefficients at the opening and the outlet, in place of "
        "those of EN 16798-7"
    )
    wind_reference_height = Parameter(
        0, "m", 0, 2000, "Height of the wind to which wind_pressure_table refers; 0 for the roof's"
    )
    wind_exponent = Parameter(
        0.22, "1", 0, 1, "Exponent of the wind's profile with height; by default, from the terrain"
    )
    wind_speed_factor = Parameter(
        1, "1", 0, 10, "Correction of the speed of the wind that presses on the opening and outlet"
    )
    opening_pressure_coefficient = Parameter(
        0,
        "1",
        -2,
        2,
        "Fixed wind pressure coefficient at the room's opening, on the outlet's wind speed; "
        "it fixes both",
    )
    outlet_pressure_coefficient = Parameter(
        -0.25,
        "1",
        -2,
        2,
        "Fixed wind pressure coefficient at the outlet (suction is negative); it fixes both",
    )
    fixed_pressure_coefficients = Switch(
        False, "Whether the two fixed coefficients hold in every wind; by default, if one is given"
    )

    wind_direction = Input(
        UNKNOWN,
        "deg",
        -1e6,
        360,
        "Optional: direction that the wind blows from, clockwise from true north; negative if it "
        "is not known",
    )

    def rise(self) -> Expr:
        """m from the chimney's foot up to its outlet."""
        raise NotImplementedError

    def outlet_height(self) -> Expr:
        """m above the ground."""
        return self.opening_height + self.stack_height + self.rise()

    def top_of_roof(self) -> Expr:
        """m above the ground, or 0 if it is not known."""
        return casadi.fmax(self.roof_height, self.eaves_height)

    def eaves(self) -> Expr:
        """m above the ground, or 0 if it is not known."""
        return casadi.if_else(self.eaves_height > 0, self.eaves_height, self.roof_height)

    def above_roof(self) -> Expr:
        """1 for an outlet above the eaves, and 0 for one on a wall."""
        cleared = smooth.ramp((self.outlet_height() - self.eaves()) / wind_pressure.STEP_HEIGHT)
        return casadi.if_else(self.eaves() > 0, cleared, 1)

    def derived_defaults(self) -> Mapping[str, float]:
        found = dict(super().derived_defaults())
        given = [key for key in FIXED_KEYS if key in self.given]
        if given and not self.given.get("fixed_pressure_coefficients", True):
            raise SettingError(given[0], "needs fixed_pressure_coefficients. Remove one of them")
        if self.given.get("wind_pressure_table") and (
            given or self.settings["fixed_pressure_coefficients"]
        ):
            raise SettingError(
                "wind_pressure_table", "cannot be used with fixed coefficients. Remove one of them"
            )
        return found | {"fixed_pressure_coefficients": True} if given else found

    def short_of_clear(self) -> float:
        """m that a chimney up a wall lacks, to stand clear of the eaves. It is 0 if it does."""
        design = self.with_numbers()
        eaves, outlet = float(design.eaves()), float(design.outlet_height())
        is_on_roof = design.opening_height + design.stack_height >= eaves - _ON_THE_ROOF
        if eaves <= 0 or (is_on_roof and float(design.above_roof()) > 0.99):
            return 0.0
        return max(round(eaves + CLEAR_OF_EAVES - outlet, 6), 0.0)

    def advice(self) -> list[str]:
        notes = self.overridden("cowl")
        if self.wind_pressure_table is not None:
            return notes
        if self.number("wind_reference_height"):
            notes.append("wind_reference_height does nothing without a wind_pressure_table.")
        if not (lacking := self.short_of_clear()):
            return notes
        above = CLEAR_OF_EAVES - lacking
        where = f"Its outlet is {abs(above):.2f} m {'above' if above > 0 else 'below'} the eaves"
        advice = f"Raise it by {math.ceil(10 * lacking - 1e-3) / 10:.1f} m or more, to clear them."
        opening, outlet = map(self.number, FIXED_KEYS)
        if self.fixed_pressure_coefficients:
            if above <= 0 and outlet < min(opening, 0):
                notes.append(
                    f"{where}, but its fixed outlet_pressure_coefficient of {outlet:g} counts on "
                    f"suction in every wind, which a wall does not give. {advice} Or remove the "
                    "fixed coefficients."
                )
        elif above <= 0:
            notes.append(
                f"{where}, so it has the wind pressure of a wall, without a roof's suction. Wind "
                f"on that wall can stop or reverse the flow. {advice}"
            )
        else:
            notes.append(
                f"{where}. The result counts on the roof's suction, which is doubtful so near the "
                f"wall. {advice}"
            )
        return notes

    def coefficient_difference(self, ends: Ends = BOTH_ENDS) -> Expr:
        """The opening's pressure less the outlet's, over the dynamic pressure at the outlet."""
        fixed = ends.across(self.opening_pressure_coefficient, self.outlet_pressure_coefficient)
        cowl = ends.outlet * self.cowl_pressure_coefficient
        if self.fixed_pressure_coefficients:
            return fixed - cowl
        # A host that sets either coefficient of a built FMU fixes both, as a design does.
        is_set = casadi.logic_or(
            *(self.expressions[key] != self.keys()[key].default for key in FIXED_KEYS)
        )
        direction = casadi.SX.sym("direction")
        difference = self._difference_in(direction, ends) - cowl
        across = functools.partial(casadi.substitute, difference, direction)
        mean = wind_pressure.same_mean_flow(across, wind_pressure.ALL_ROUND)
        found = casadi.if_else(self.wind_direction < 0, mean, across(self.wind_direction))
        return casadi.if_else(is_set, fixed - cowl, found)

    def _difference_in(self, direction: Expr, ends: Ends) -> Expr:
        if self.wind_pressure_table is None:
            on_building = self._of_standard(direction, ends)
        else:
            points = [(angle, ends.across(*both)) for angle, *both in self.wind_pressure_table]
            on_building = wind_pressure.tabulated(points, direction)
        outlet = casadi.fmax(self.outlet_height(), LOWEST_WIND_HEIGHT)
        reference = casadi.if_else(self.top_of_roof() > 0, self.top_of_roof(), outlet)
        if self.wind_pressure_table is not None:
            given = self.wind_reference_height
            reference = casadi.if_else(given > 0, given, reference)
        speeds = casadi.fmin(smooth.power(reference / outlet, self.wind_exponent), _MOST_SHEAR)
        return on_building * speeds**2

    def _of_standard(self, direction: Expr, ends: Ends) -> Expr:
        shelter, height = wind_pressure.SHELTERS[self.shelter], self.outlet_height()
        clearance = casadi.if_else(self.top_of_roof() > 0, height - self.top_of_roof(), 0)
        on_roof = wind_pressure.roof(shelter, self.roof_pitch, clearance)
        glazing = self.expressions.get("azimuth", UNKNOWN)
        azimuth = casadi.if_else(self.outlet_azimuth < 0, glazing, self.outlet_azimuth)
        facing = casadi.if_else(
            azimuth < 0, wind_pressure.MEAN_FACING, wind_pressure.facing(azimuth, direction)
        )
        on_wall = wind_pressure.wall(shelter, height, facing)
        outlet = on_wall + self.above_roof() * (on_roof - on_wall)

        def across(facing: Expr) -> Expr:
            return ends.across(wind_pressure.wall(shelter, self.opening_height, facing), outlet)

        any_way = wind_pressure.same_mean_flow(across, wind_pressure.ALL_FACINGS)
        known = across(wind_pressure.facing(self.opening_azimuth, direction))
        return casadi.if_else(self.opening_azimuth < 0, any_way, known)
