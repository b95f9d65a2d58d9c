"""What chimneys with flat, glazed channels share: their size, their convection and their losses."""

from collections.abc import Sequence

import casadi

from solarchimney_fmu.contract.declarations import Parameter
from solarchimney_fmu.parts.chimney import Chimney, Stream
from solarchimney_fmu.parts.glazing import Glazed
from solarchimney_fmu.parts.sunlit import Outline
from solarchimney_fmu.physics import Expr, convection, flow, optics, plumes, radiation
from solarchimney_fmu.physics.constants import DEGREE, GRAVITY

# In Bouchair's 2 m cavity the flow stopped growing at a gap of 0.3 m.
_WIDEST_GAP, _WIDEST_GAP_OVER_LENGTH = 0.3, 0.15


def widest_gap(length: float) -> float:
    """Beyond it some air turns back at the outlet, and the models' flow is too high."""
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

    frame_fraction = Parameter(
        0, "1", 0, 0.9, "Share of the glazing's area that its frame and glazing bars cover"
    )
    side_wall_opacity = Parameter(
        1, "1", 0, 1, "Share of the light that the channel's side walls stop; 0 if they are glazed"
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
        1, "1", 0.01, 100, "Free area of the slot at the chimney's foot, over width x gap"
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

    def sunlight_across(
        self, gap: Expr, irradiance: Expr, panes: int = 1, suffix: str = ""
    ) -> list[Expr]:
        """As `absorbed`, behind the frame and between the side walls of this `gap`.

        The side walls radiate again what they stop, to the absorber and the inner pane alike.
        """
        *outer, inner, absorber = self.absorbed(
            (1 - self.frame_fraction) * irradiance, panes, suffix
        )
        shaded = self.side_wall_opacity * optics.side_wall_share(
            self.expressions[f"beam_fraction{suffix}"],
            self.expressions[f"incidence_angle{suffix}"],
            gap / self.width,
        )
        return [*outer, inner + shaded / 2 * absorber, (1 - shaded / 2) * absorber]

    def convection_coefficients(
        self, stream: Stream, gap: Expr, fluid: Expr, faces: Sequence[Expr]
    ) -> list[Expr]:
        """W/(m2 K) at each face of a channel: natural plus forced convection."""
        diameter = flow.hydraulic_diameter(self.width, gap)
        reynolds = flow.reynolds(stream.mass_flow, gap * self.width, diameter, fluid)
        forced = convection.duct(reynolds, fluid, diameter)
        pressure = self.ambient_pressure
        return [
            self.convection_factor
            * (convection.plate(face, fluid, pressure, self.length, self.tilt) + forced)
            for face in faces
        ]

    def exchange_factor(self, gap: Expr, first_emissivity: Expr, second_emissivity: Expr) -> Expr:
        view = radiation.view_factor(self.length, self.width, gap)
        return radiation.exchange_factor(first_emissivity, second_emissivity, view)

    def foot_loss(self) -> Expr:
        """Dynamic pressures of the channel's flow that are lost at its foot.

        Air turns at the velocity of the slot, and contracts into the narrower of slot and channel.
        """
        contraction = casadi.fmin(self.inlet_loss, flow.CONTRACTION_LOSS)
        narrower = casadi.fmin(self.inlet_area_ratio, 1)
        return (
            contraction / narrower**2 + (self.inlet_loss - contraction) / self.inlet_area_ratio**2
        )

    def plume_loss(self, mass_flow: Expr, gap: Expr, lighter_by: Expr, at_top: Expr) -> Expr:
        """Pa more at the outlet of a wide gap. Its warming makes the air `lighter_by` kg/m3."""
        own_draught = GRAVITY * self.rise() * lighter_by
        outlet_gap = self.outlet_area_ratio * gap
        per_flow_squared = 1 / (2 * (outlet_gap * self.width) ** 2)
        dynamic = casadi.fmax(mass_flow, 0) ** 2 * per_flow_squared / at_top
        filled = plumes.filled_share(self.length, outlet_gap, self.tilt)
        return plumes.added_outlet_loss(own_draught, dynamic, filled)

    def balance_channel_momentum(
        self, stream: Stream, gap: Expr, mean: Expr, leaving: Expr
    ) -> Expr:
        """Balance one channel's momentum, from its air's temperatures. Returns its draught."""
        section, diameter = gap * self.width, flow.hydraulic_diameter(self.width, gap)
        reynolds = flow.reynolds(stream.undamped, section, diameter, mean)
        friction = flow.darcy_factor(reynolds) * self.length / diameter
        foot, top, inside = map(self.density, (*self.ends(stream, leaving), mean))
        lighter_by = self.density(self.room_temperature) - inside
        loss = (
            flow.local_loss(stream.undamped, self.foot_loss(), section, foot)
            + flow.local_loss(stream.undamped, friction, section, inside)
            + flow.local_loss(
                stream.undamped, self.outlet_loss, self.outlet_area_ratio * section, top
            )
            + self.plume_loss(stream.undamped, gap, lighter_by, top)
        )
        draught = self.draught(self.rise(), inside)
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
                "turns back at the outlet, and a wider gap draws no more by the sun. The model "
                "may overstate the flow there, above all in a sloping channel."
            )
        if self.number("tilt") < convection.LOWEST_PLATE_TILT:
            notes.append(
                f"The convection law holds for tilts from {convection.LOWEST_PLATE_TILT:g} "
                f"degrees; at {self.number('tilt'):g} the flow is a rough estimate."
            )
        return notes + super().advice()
