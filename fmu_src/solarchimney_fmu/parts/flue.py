"""What chimneys with flat, glazed channels share: their size, their convection and their losses."""

from collections.abc import Sequence

import casadi

from solarchimney_fmu.contract.declarations import Parameter
from solarchimney_fmu.parts.chimney import Chimney, Stream
from solarchimney_fmu.parts.glazing import Glazed
from solarchimney_fmu.parts.sunlit import Outline
from solarchimney_fmu.physics import Expr, convection, flow, radiation
from solarchimney_fmu.physics.constants import DEGREE

# In Bouchair's 2 m cavity the flow stopped growing at a gap of 0.3 m.
_WIDEST_GAP, _WIDEST_GAP_OVER_LENGTH = 0.3, 0.15


def widest_gap(length: float) -> float:
    """Up to which air fills a channel. Beyond it some turns back, which the models leave out."""
    return max(_WIDEST_GAP, _WIDEST_GAP_OVER_LENGTH * length)


class Flue(Glazed, Chimney):
    """A chimney of one or more flat channels side by side."""

    length = Parameter(2, "m", 0.2, 100, "Length of the channel, along the flow")
    width = Parameter(1, "m", 0.1, 100, "Width of the channel, in the plane of the glazing")
    gap = Parameter(0.25, "m", 0.01, 2, "Air gap from the glazing to the absorber")
    tilt = Parameter(90, "deg", 0, 90, "Tilt of the glazing from horizontal; 90 is a wall")
    azimuth = Parameter(
        180, "deg", 0, 360, "Azimuth that the glazing faces, clockwise from true north"
    )

    absorber_thickness = Parameter(0.001, "m", 1e-4, 0.5, "Thickness of the absorber")
    absorber_density = Parameter(7800, "kg/m3", 20, 20_000, "Density of the absorber")
    absorber_specific_heat = Parameter(450, "J/(kg.K)", 100, 5000, "Specific heat of the absorber")

    inlet_loss = Parameter(
        1.5, "1", 0, 1000, "Loss coefficient at the chimney's foot, for the entry and the turn"
    )
    outlet_loss = Parameter(
        1, "1", 1, 1000, "Loss coefficient at the chimney's outlet; more than 1 with a cowl"
    )
    inlet_area_ratio = Parameter(
        1, "1", 0.01, 1, "Free area at the chimney's foot, over width x gap"
    )
    outlet_area_ratio = Parameter(
        1, "1", 0.01, 1, "Free area at the chimney's outlet, over width x gap"
    )

    def gaps(self) -> list[float]:
        return [self.number("gap")]

    def rise(self) -> Expr:
        return self.length * casadi.sin(DEGREE * self.tilt)

    def absorber_capacity(self) -> Expr:
        """J/(m2 K)."""
        return self.absorber_density * self.absorber_specific_heat * self.absorber_thickness

    def convection_coefficients(
        self, stream: Stream, gap: Expr, fluid: Expr, faces: Sequence[Expr]
    ) -> list[Expr]:
        """W/(m2 K) at each face of a channel: natural and forced convection together."""
        diameter = flow.hydraulic_diameter(self.width, gap)
        reynolds = flow.reynolds(stream.mass_flow, gap * self.width, diameter, fluid)
        forced = convection.duct(reynolds, fluid, diameter)
        pressure = self.ambient_pressure
        return [
            convection.mixed(
                convection.plate(face, fluid, pressure, self.length, self.tilt), forced
            )
            for face in faces
        ]

    def exchange_factor(self, gap: Expr, first_emissivity: Expr, second_emissivity: Expr) -> Expr:
        view = radiation.view_factor(self.length, self.width, gap)
        return radiation.exchange_factor(first_emissivity, second_emissivity, view)

    def balance_channel_momentum(
        self, stream: Stream, gap: Expr, mean: Expr, leaving: Expr
    ) -> Expr:
        """Balance one channel's momentum, from its air's temperatures. Returns its draught."""
        section, diameter = gap * self.width, flow.hydraulic_diameter(self.width, gap)
        reynolds = flow.reynolds(stream.undamped, section, diameter, mean)
        friction = flow.darcy_factor(reynolds) * self.length / diameter
        foot, top = self.ends(stream, leaving)
        loss = sum(
            flow.local_loss(stream.undamped, coefficient, ratio * section, self.density(air))
            for coefficient, ratio, air in (
                (self.inlet_loss, self.inlet_area_ratio, foot),
                (friction, 1, mean),
                (self.outlet_loss, self.outlet_area_ratio, top),
            )
        )
        draught = self.draught(self.rise(), self.density(mean))
        self.set_momentum_balance(
            stream, draught=draught, loss=loss, inertance=self.length / section
        )
        return draught

    def section(self) -> float:
        return self.number("width") * sum(self.gaps())

    def outline(self) -> Outline:
        design = self.with_numbers()
        return Outline(design.width, design.length, sum(self.gaps()), design.rise())

    def advice(self) -> list[str]:
        notes, gap, widest = [], max(self.gaps()), widest_gap(self.number("length"))
        if gap > widest + 1e-9:
            notes.append(
                f"A gap of {gap:g} m is wide for this length. Beyond about {widest:.2g} m air "
                "turns back at the outlet, which the model leaves out, so it may overstate "
                "the flow."
            )
        if self.number("tilt") < convection.LOWEST_PLATE_TILT:
            notes.append(
                f"The convection law holds for tilts from {convection.LOWEST_PLATE_TILT:g} "
                f"degrees; at {self.number('tilt'):g} the flow is a rough estimate."
            )
        return notes + super().advice()
