"""Water-filled tubes across the entering air, after Garcia Galindo (2017).

The tubes' walls are at the water's temperature, as nearly all the resistance is on the air's side.
Water condenses on them at the rate that the analogy of heat and mass transfer gives.
"""

import math
from collections.abc import Mapping
from typing import ClassVar, NamedTuple

import casadi

from solarchimney_fmu.contract.declarations import (
    Choice,
    HeldInput,
    Input,
    Output,
    Parameter,
    Value,
)
from solarchimney_fmu.contract.model import Requirement
from solarchimney_fmu.parts.clock import daily_window
from solarchimney_fmu.parts.inlet import Inlet
from solarchimney_fmu.physics import Expr, air, flow, moisture, smooth, tubes
from solarchimney_fmu.physics.constants import SEA_LEVEL_PRESSURE
from solarchimney_fmu.physics.materials import WATER

LEGIONELLA_RANGE = (20.0, 50.0)  # degC, in which it multiplies
_MIN_PITCH = 1.05  # tube diameters


class _Baffled(NamedTuple):
    """Fits to the thesis's CFD results: transfer units = factor x velocity^exponent."""

    loss_coefficient: float
    factor: float
    exponent: float


_BAFFLED = {"design_13": _Baffled(1028, 0.241, 0.57), "design_14": _Baffled(96, 0.607, -0.24)}
BAFFLED_INLET_WIDTH = 0.066  # m
_BAFFLED_VELOCITIES = (5.0, 7.5)  # m/s, between which those fits hold


class TubeBank(Inlet):
    """Bank of water-filled tubes that cools or warms the entering air."""

    kind = "tube_bank"
    template_keys: ClassVar[Mapping[str, Value]] = {
        "tube_diameter": 0.012,
        "transverse_pitch": 0.03,
        "longitudinal_pitch": 0.026,
        "rows": 5,
        "tubes_per_row": 30,
        "tube_length": 1.0,
        "water_temperature": 15.0,
    }
    known_error = (
        "The tube bank follows published correlations. Against two CFD studies, not measurements, "
        "its effectiveness is low by 0.02 to 0.09."
    )

    arrangement = Choice(
        "staggered",
        {
            "staggered": {},
            "inline": {"longitudinal_pitch": 0.024},
            "design_13": {
                "tube_diameter": 0.012,
                "rows": 5,
                "tubes_per_row": 4,
                "tube_length": 0.3,
            },
            "design_14": {
                "tube_diameter": 0.008,
                "rows": 9,
                "tubes_per_row": 6,
                "tube_length": 0.3,
            },
        },
        "Tube layout: a plain bank, or a baffled cooler of Garcia Galindo (2017)",
    )
    tube_diameter = Parameter(0.012, "m", 0.002, 0.2, "Outside diameter of the tubes")
    transverse_pitch = Parameter(
        0.024, "m", 0.003, 1, "Pitch between the tubes of a row, centre to centre"
    )
    longitudinal_pitch = Parameter(
        0.012, "m", 0.002, 1, "Pitch between the rows of tubes, centre to centre"
    )
    rows = Parameter(5, "1", 1, 200, "Number of rows of tubes, along the flow")
    tubes_per_row = Parameter(4, "1", 1, 2000, "Number of tubes in a row, across the flow")
    tube_length = Parameter(1, "m", 0.05, 20, "Length of each tube")
    water = Choice(
        "fixed",
        {"fixed": {}, "stored": {}},
        "Water always at water_temperature, or a tank that warms up and is refilled when drawn",
    )
    tank_volume = Parameter(0.1, "m3", 0, 1e4, "Volume of stored water, besides that in the tubes")
    draw_from = Parameter(7, "h", 0, 24, "Hour of the day from which stored water is drawn")
    draw_until = Parameter(
        22, "h", 0, 24, "Hour until which stored water is drawn; the next day's if before draw_from"
    )

    water_temperature = HeldInput(18, "degC", 0, 95, "Temperature of the water supply")
    water_draw = HeldInput(
        0.005, "kg/s", 0, 1000, "Water drawn from the tank, from draw_from to draw_until"
    )
    inlet_humidity_ratio = Input(
        0, "1", 0, 0.2, "Optional: humidity ratio of the entering air, kg/kg"
    )
    ambient_pressure = Input(
        SEA_LEVEL_PRESSURE, "Pa", 30_000, 120_000, "Optional: barometric pressure at the site"
    )

    effectiveness = Output(
        "1", "Effectiveness: the air's change of temperature over the most that is possible"
    )
    heat_transfer_coefficient = Output(
        "W/(m2.K)", "Mean convection coefficient on the air side of the tubes"
    )
    reynolds_number = Output("1", "Reynolds number on the tubes' diameter and the face velocity")
    condensation = Output("kg/s", "Mass flow of water that condenses on the tubes")
    tube_temperature = Output("degC", "Temperature of the water in the tubes")
    heat_to_water = Output("W", "Sensible and latent heat gain of the water")
    heat_drawn = Output("W", "Heat that the drawn water takes away")
    stored_heat = Output("J", "Heat in the stored water, counted from 0 C")
    legionella_risk = Output("1", "1 while the water is between 20 and 50 C, and else 0", 0, 1)

    def requirements(self) -> list[Requirement]:
        across, along = self._pitches()
        apart = f"must keep the tubes {_MIN_PITCH:g} diameters apart, centre to centre"
        nearest = (
            along
            if self.arrangement == "inline"
            else casadi.fmin(tubes.diagonal(across, along), 2 * along)
        )
        return [
            Requirement("transverse_pitch", across - _MIN_PITCH, apart),
            Requirement("longitudinal_pitch", nearest - _MIN_PITCH, apart),
            *(
                Requirement(key, casadi.floor(count) - count, "must be a whole number")
                for key, count in (("rows", self.rows), ("tubes_per_row", self.tubes_per_row))
            ),
        ]

    def equations(self) -> None:
        entering, tube = self.inlet_temperature, self.water_temperature
        if self.water == "stored":
            tube = self.temperature(
                "stored_water", "Water temperature in the tubes and the tank", tube
            )
        mean = (entering + tube) / 2
        moving = smooth.absolute(self.mass_flow, flow.CREEPING_FLUX * self._face() / 10)
        units = self.transfer_units(self.mass_flow, mean)
        self.effectiveness = -casadi.expm1(-units)
        self.outlet_temperature = entering + self.effectiveness * (tube - entering)
        self.heat_flow = moving * air.SPECIFIC_HEAT * (self.outlet_temperature - entering)
        self.pressure_drop = self.pressure_loss(
            self.mass_flow, (entering + self.outlet_temperature) / 2
        )

        vapour = casadi.fmin(moisture.saturation_pressure(tube), self.ambient_pressure / 2)
        excess = self.inlet_humidity_ratio - moisture.humidity_ratio(vapour, self.ambient_pressure)
        self._drying = self.effectiveness * smooth.maximum(excess, 0, 1e-4)
        self.condensation = moving * self._drying
        self.heat_to_water = moisture.LATENT_HEAT * self.condensation - self.heat_flow

        self.heat_drawn, self.stored_heat = self.heat_to_water, 0
        if self.water == "stored":
            drawn = self.water_draw * daily_window(self, self.draw_from, self.draw_until, 0.5)
            self.heat_drawn = drawn * WATER.specific_heat * (tube - self.water_temperature)
            volume = self.tank_volume + self._surface() * self.tube_diameter / 4
            capacity = WATER.density * WATER.specific_heat * volume
            self.stored_heat = self.store_heat(
                [tube], [self.heat_to_water - self.heat_drawn], [capacity]
            )
        self.tube_temperature = tube
        self.legionella_risk = casadi.logic_and(
            tube > LEGIONELLA_RANGE[0], tube < LEGIONELLA_RANGE[1]
        )
        self.reynolds_number = self._reynolds(self.mass_flow, mean)
        self.heat_transfer_coefficient = (
            units * self._capacity_rate(self.mass_flow) / self._surface()
        )

    def transfer_units(self, mass_flow: Expr, temperature: Expr) -> Expr:
        if baffled := _BAFFLED.get(self.arrangement):
            density = air.density(temperature, self.ambient_pressure)
            velocity = smooth.magnitude(mass_flow / self._face(), flow.CREEPING_FLUX) / density
            within = smooth.clip(velocity, *_BAFFLED_VELOCITIES, 0.1)
            return baffled.factor * within**baffled.exponent
        streamed = math.pi / 2
        nusselt = tubes.nusselt(
            streamed * self._reynolds(mass_flow, temperature),
            *self._pitches(),
            self.rows,
            self.arrangement == "staggered",
        )
        coefficient = nusselt * air.conductivity(temperature) / (streamed * self.tube_diameter)
        return coefficient * self._surface() / self._capacity_rate(mass_flow)

    def pressure_loss(self, mass_flow: Expr, temperature: Expr) -> Expr:
        if baffled := _BAFFLED.get(self.arrangement):
            coefficient = baffled.loss_coefficient
        else:
            reynolds, staggered = (
                self._reynolds(mass_flow, temperature),
                self.arrangement == "staggered",
            )
            coefficient = tubes.loss_coefficient(reynolds, *self._pitches(), self.rows, staggered)
        density = air.density(temperature, self.ambient_pressure)
        return flow.local_loss(mass_flow, coefficient, self._face(), density)

    def humidity_change(self) -> Expr:
        return -self._drying

    def _pitches(self) -> tuple[Expr, Expr]:
        return (
            self.transverse_pitch / self.tube_diameter,
            self.longitudinal_pitch / self.tube_diameter,
        )

    def _face(self) -> Expr:
        is_baffled = self.arrangement in _BAFFLED
        width = BAFFLED_INLET_WIDTH if is_baffled else self.tubes_per_row * self.transverse_pitch
        return width * self.tube_length

    def _surface(self) -> Expr:
        return math.pi * self.tube_diameter * self.tube_length * self.rows * self.tubes_per_row

    def _reynolds(self, mass_flow: Expr, temperature: Expr) -> Expr:
        return flow.reynolds(mass_flow, self._face(), self.tube_diameter, temperature)

    def _capacity_rate(self, mass_flow: Expr) -> Expr:
        return air.SPECIFIC_HEAT * smooth.magnitude(mass_flow, flow.CREEPING_FLUX * self._face())

    def advice(self) -> list[str]:
        notes, (across, along) = [], self.with_numbers()._pitches()
        if self.arrangement in _BAFFLED:
            notes.append(
                f"The cooler {self.arrangement} needs a fan: it was designed for 5 to 7.5 m/s, and "
                f"a chimney's 1 Pa drives {3000 * self.flow_at(1):.0f} m3/h through it. Outside "
                "those speeds its effectiveness is held at the nearer end's."
            )
        elif not (1.25 <= across <= 3.001 and 0.6 <= along <= 3.001):
            notes.append(
                "The tube bank's correlations hold for pitches of 1.25 to 3 diameters across and "
                f"0.6 to 3 along; these are {across:.2f} and {along:.2f}."
            )
        if LEGIONELLA_RANGE[0] < self.number("water_temperature") < LEGIONELLA_RANGE[1]:
            notes.append("Legionella multiplies in water above 20 C, as this is. Keep it cooler.")
        return notes
