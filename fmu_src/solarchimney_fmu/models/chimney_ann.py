"""A neural-network surrogate of the three-cavity chimney.

The network gives the temperatures at which the chimney would settle under the present weather and
flows. The glass, the plates and the air lag behind those, and each cavity's
flow obeys its momentum balance. So dampers, inlets and reverse flow act as in the physical model.
"""

import functools
import json
from collections.abc import Sequence
from importlib import resources
from itertools import accumulate, pairwise
from typing import Any

import casadi

from solarchimney_fmu.contract.declarations import SettingError
from solarchimney_fmu.contract.model import EXTRAPOLATING, Requirement
from solarchimney_fmu.neural_networks import cavity_terms
from solarchimney_fmu.neural_networks.design_key import NetworkKey
from solarchimney_fmu.neural_networks.feedforward import Network, from_data
from solarchimney_fmu.parts.cavities import CAVITIES, SOLIDS, Cavities
from solarchimney_fmu.parts.chimney import Stream, mix
from solarchimney_fmu.physics import Expr, air, flow, passage
from solarchimney_fmu.physics.constants import STEFAN_BOLTZMANN, ZERO_CELSIUS

#: The network has seen only these values of these keys.
UNVARIED = {"tilt": 90.0, "glass_emissivity": 0.9}
# For the lags alone: a film inside a cavity, and the rise at which radiation is linearised.
_FILM, _USUAL_RISE = 4.0, 15.0
_STOPPING_CONDUCTANCE = 1000.0  # W/(m2 K)
_THICKEST_PLATE = 0.002  # m; up to this, the lag is too short for its error to matter
# Darcy's factor is the laminar one plus this, with the viscosity of air at 25 C.
_TURBULENT_FRICTION, _VISCOSITY = 0.022, 1.84e-5
# The solids need not be much more exact than the network is. The air and the flows must be, as
# they decide which way the air goes.
_NOMINAL_OF_SOLIDS = 500.0


@functools.cache
def shipped_network() -> Network:
    file = resources.files("solarchimney_fmu.neural_networks") / "chimney_ann.json"
    return from_data(json.loads(file.read_text(encoding="utf-8")))


class ChimneyAnn(Cavities):
    """Neural-network surrogate of the three-cavity chimney."""

    kind = "chimney_ann"
    known_error = (
        "This is a surrogate. On unseen designs it is within 0.1 to 0.4 K RMS and 3 % of peak "
        "flow of the three-cavity model, which itself has not been compared with measurements. In "
        "a calm hour it can be 10 K off, as the flow may then go either way."
    )

    network = NetworkKey("A file from `solarchimney train chimney_ann`; else the shipped one")

    def __init__(self, *arguments: Any, **parts: Any) -> None:
        super().__init__(*arguments, **parts)
        if self.network is not None:
            names = tuple(item.name for item in self.network.inputs)
            if (names, len(self.network.outputs)) != (cavity_terms.INPUTS, sum(cavity_terms.SIZES)):
                raise SettingError(
                    "network", 'was not trained for chimney_ann; use type = "network"'
                )

    def requirements(self) -> list[Requirement]:
        """Below this the surrogate is no longer merely inexact."""
        problem = 'must be at least 0.5 for the surrogate; else use type = "three_cavity"'
        return [Requirement("glass_emissivity", self.glass_emissivity - 0.5, problem)]

    def network_inputs(self) -> list[Expr]:
        ambient = self.ambient_temperature
        return [
            *self._rough_rises(flushed=1),
            *self._rough_rises(flushed=0),
            *(ambient, ambient - self.sky(), self.room_temperature - ambient),
            *(1 / self.outside_film(), self.ambient_pressure),
            *(self.absorber_emissivity, self.length, self.width, *self.widths()),
        ]

    def airings(
        self, streams: Sequence[Stream], asked: Sequence[Expr]
    ) -> tuple[Expr, list[cavity_terms.Airing]]:
        """The air at the foot, and how each stream airs its cavity."""
        ambient, area = self.ambient_temperature, self.length * self.width
        airings = [
            cavity_terms.airing(stream.magnitude, area, gap * self.width)
            for stream, gap in zip(streams, self.widths(), strict=True)
        ]
        falling = [
            ambient + (1 - airing.flushed**2) * (one + other) / 2
            for airing, (one, other) in zip(airings, pairwise(asked[:4]), strict=True)
        ]
        foot = self.at_foot(streams, falling)
        return foot, [
            airing._replace(excess=mix(foot - ambient, 0, stream.reversed))
            for airing, stream in zip(airings, streams, strict=True)
        ]

    def equations(self) -> None:
        ambient, area = self.ambient_temperature, self.length * self.width
        network, asked = self.network or shipped_network(), self.network_inputs()
        solids = [
            self.state(name, "degC", f"Mean over the {name}", ambient, _NOMINAL_OF_SOLIDS)
            for name in SOLIDS
        ]
        airs = [
            self.temperature(f"{n}_air", f"Mean over the {n} cavity", ambient) for n in CAVITIES
        ]
        streams = self.streams(*(gap * self.width for gap in self.widths()))
        foot, airings = self.airings(streams, asked)

        coefficients = network.symbolic(network.clipped(asked, beyond=0.25))
        spans = pairwise([0, *accumulate(cavity_terms.SIZES)])
        settled = [
            ambient
            + offset
            + sum(c * term for c, term in zip(coefficients[first:end], series, strict=True))
            for (first, end), offset, series in zip(
                spans,
                cavity_terms.offsets(airings, asked),
                cavity_terms.terms(airings),
                strict=True,
            )
        ]
        behind = [solid - target for solid, target in zip(solids, settled[::2], strict=True)]
        air_behind = [
            (1 - a.flushed) * (one + other) / 2
            for a, (one, other) in zip(airings, pairwise(behind), strict=True)
        ]
        # Far outside its training range, the network could cool a solid below all that is around.
        coldest = casadi.fmin(casadi.fmin(ambient, self.room_temperature), self.sky())
        gains = [
            casadi.fmax(
                gain,
                casadi.fmin(_FILM * (coldest - solid), _STOPPING_CONDUCTANCE * (coldest - solid)),
            )
            for solid, gain in zip(solids, self._catching_up(behind, air_behind), strict=True)
        ]
        self.stored_heat = area * self.store(solids, gains, self.capacities())

        leaving = []
        for cavity, (fluid, airing) in enumerate(zip(airs, airings, strict=True)):
            entering, faces = ambient + airing.excess, solids[cavity : cavity + 2]
            # The air lags by seconds only, but when the weather jumps that decides its direction.
            target = settled[2 * cavity + 1] + air_behind[cavity]
            exchanged = 2 * (_FILM + air.SPECIFIC_HEAT * streams[cavity].magnitude / area)
            capacity = passage.AIR_CAPACITY * self.widths()[cavity]
            self.set_rate(
                fluid, (_between(target, [entering, *faces]) - fluid) * exchanged / capacity
            )
            # The three streams share one loss to outdoors, so each is flushed thrice as easily.
            onward = 3 * airing.flushed / (1 + 2 * airing.flushed) * (fluid - entering)
            leaving.append(_between(fluid + onward, [fluid, *faces]))
        self.finish(streams, foot, solids, airs, leaving)
        self.heat_loss = self.absorbed_solar - self.heat_to_air - area * sum(gains)

        is_untrained = network.is_outside(asked)
        for key, value in UNVARIED.items():
            is_untrained = casadi.logic_or(is_untrained, self.expressions[key] != value)
        self.status = casadi.fmax(self.status, EXTRAPOLATING * is_untrained)

    def _rough_rises(self, flushed: float) -> list[Expr]:
        rises = casadi.SX.sym("rises", len(SOLIDS))
        solids = casadi.vertsplit(rises)
        airs = [(1 - flushed) * (one + other) / 2 for one, other in pairwise(solids)]
        conductances = -casadi.jacobian(casadi.vertcat(*self._catching_up(solids, airs)), rises)
        front, *plates, back = self.sunlight()
        to_sky = self.lost_outdoors(self.ambient_temperature, self.glass_emissivity, 90)
        heat = casadi.vertcat(front - to_sky, *plates, back - to_sky)
        return list(casadi.vertsplit(casadi.ldl_solve(heat, *casadi.ldl(conductances, False))))

    def _catching_up(self, behind: Sequence[Expr], air_behind: Sequence[Expr]) -> list[Expr]:
        """W/m2 into each solid: the chimney's heat balance, linearised about its settled state."""
        radiation = (
            4 * STEFAN_BOLTZMANN * (self.ambient_temperature + ZERO_CELSIUS + _USUAL_RISE) ** 3
        )
        outward = self.outside_film() + self.glass_emissivity * radiation
        gains = [-outward * behind[0], 0, 0, -outward * behind[-1]]
        for cavity, factor in enumerate(self.exchange_factors()):
            across = factor * radiation * (behind[cavity] - behind[cavity + 1])
            gains[cavity] -= _FILM * (behind[cavity] - air_behind[cavity]) + across
            gains[cavity + 1] -= _FILM * (behind[cavity + 1] - air_behind[cavity]) - across
        return gains

    def drive(self, stream: Stream, gap: Expr, mean: Expr, leaving: Expr) -> Expr:
        """As in the physical model, with a simpler law of friction and one density."""
        section, diameter = gap * self.width, flow.hydraulic_diameter(self.width, gap)
        inside = self.density(mean)
        ends = (
            self.inlet_loss / self.inlet_area_ratio**2
            + self.outlet_loss / self.outlet_area_ratio**2
        )
        turbulent = ends + _TURBULENT_FRICTION * self.length / diameter
        laminar = 48 * _VISCOSITY * self.length / (diameter**2 * section)
        loss = flow.local_loss(stream.undamped, turbulent, section, inside)
        loss += laminar * stream.undamped / inside
        draught = self.draught(self.rise(), inside)
        self.accelerate(stream, draught=draught, loss=loss, inertance=self.length / section)
        return draught

    def untrained_keys(self) -> dict[str, tuple[float, float]]:
        """The keys that this design has outside the training range, each with that range."""
        ranges = {item.name: item[1:3] for item in (self.network or shipped_network()).inputs}
        ranges |= {key: (value, value) for key, value in UNVARIED.items()}
        return {
            key: (low, high)
            for key, (low, high) in ranges.items()
            if key in self.settings and not low <= self.number(key) <= high
        }

    def advice(self) -> list[str]:
        notes = super().advice()
        if self.number("absorber_thickness") > _THICKEST_PLATE:
            notes.append(
                "The surrogate's lag is approximate: while plates this thick warm up or cool down, "
                "they can be off by a tenth of their rise."
            )
        return notes + [
            f"The network was trained on {key} "
            f"{f'{low:g} only' if low == high else f'from {low:.3g} to {high:.3g}'}, and not on "
            f'{self.number(key):g}. Use type = "three_cavity".'
            for key, (low, high) in self.untrained_keys().items()
        ]


def _between(value: Expr, others: Sequence[Expr]) -> Expr:
    lowest, highest = (functools.reduce(pick, others) for pick in (casadi.fmin, casadi.fmax))
    return casadi.fmin(casadi.fmax(value, lowest), highest)
