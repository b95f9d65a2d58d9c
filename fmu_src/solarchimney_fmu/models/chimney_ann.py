"""A neural-network surrogate of the three-cavity chimney.

The neural network gives the chimney's steady-state temperatures under the present weather and
flows. The glass, the plates and the air lag behind those, and each cavity's flow obeys its
momentum balance. So dampers, inlets and reverse flow act as in the physical model.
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
from solarchimney_fmu.neural_networks.design_key import NeuralNetworkKey
from solarchimney_fmu.neural_networks.feedforward import NeuralNetwork, from_data
from solarchimney_fmu.parts.cavities import CAVITIES, SOLIDS, Cavities
from solarchimney_fmu.parts.chimney import Stream, mix
from solarchimney_fmu.physics import Expr, air, flow, passage
from solarchimney_fmu.physics.constants import STEFAN_BOLTZMANN, ZERO_CELSIUS

#: The network has seen only these values of these keys.
UNVARIED = {"tilt": 90.0, "glass_emissivity": 0.9, "convection_factor": 1.0}
# For the linear heat balance: a cavity's convection coefficient, and the rise for radiation.
_USUAL_H, _USUAL_RISE = 4.0, 15.0
# For the lags: that coefficient in still air, and its rise with each kg/(m2 s).
_STILL_H, _H_PER_FLUX = 3.5, 3.0
_STOPPING_CONDUCTANCE = 1000.0  # W/(m2 K)
_THICKEST_PLATE = 0.002  # m; up to this, the lag is too short for its error to matter
# Darcy's factor is the laminar one plus this, with the viscosity of air at 25 C.
_TURBULENT_FRICTION, _VISCOSITY = 0.022, 1.84e-5
# The solids need not be much more exact than the network is. The air and the flows must be, as
# they decide which way the air goes.
_NOMINAL_OF_SOLIDS = 500.0


@functools.cache
def shipped_network() -> NeuralNetwork:
    file = resources.files("solarchimney_fmu.neural_networks") / "chimney_ann.json"
    return from_data(json.loads(file.read_text(encoding="utf-8")))


class ChimneyAnn(Cavities):
    """Neural-network surrogate of the three-cavity chimney."""

    kind = "chimney_ann"
    known_error = (
        "This is a surrogate. On unseen designs it is within 0.1 to 0.5 K RMS and 3 % of peak "
        "flow of the three-cavity model, which itself has not been compared with measurements. In "
        "a calm hour it can be 10 K off, as the flow may then go either way."
    )

    network = NeuralNetworkKey(
        "Neural network from `solarchimney train chimney_ann`; else the shipped one"
    )

    def __init__(self, *arguments: Any, **parts: Any) -> None:
        super().__init__(*arguments, **parts)
        if self.network is not None:
            names = tuple(item.name for item in self.network.inputs)
            if (names, len(self.network.outputs)) != (cavity_terms.INPUTS, sum(cavity_terms.SIZES)):
                raise SettingError(
                    "network", 'was not trained for chimney_ann; use type = "network"'
                )
            if self.series_version() not in range(1, cavity_terms.VERSION + 1):
                raise SettingError("network", "is of a later release. Install a newer solarchimney")

    def series_version(self) -> Any:
        return self.network.about.get("series_version", 1) if self.network else cavity_terms.VERSION

    def requirements(self) -> list[Requirement]:
        """Below this the surrogate is no longer merely inexact."""
        problem = 'must be at least 0.5 for the surrogate; else use type = "three_cavity"'
        return [Requirement("glass_emissivity", self.glass_emissivity - 0.5, problem)]

    def network_inputs(self) -> list[Expr]:
        ambient = self.ambient_temperature
        return [
            *self._linear_rises(bypass=1),
            *self._linear_rises(bypass=0),
            *(ambient, ambient - self.sky(), self.room_temperature - ambient),
            *(1 / self.outside_convection_coefficient(), self.ambient_pressure),
            *(self.absorber_emissivity, self.length, self.width, *self.widths()),
        ]

    def cavity_flows(
        self, streams: Sequence[Stream], features: Sequence[Expr]
    ) -> tuple[Expr, list[cavity_terms.CavityFlow]]:
        """The air at the foot, and how each stream ventilates its cavity."""
        ambient, area = self.ambient_temperature, self.length * self.width
        cavity_flows = [
            cavity_terms.cavity_flow(
                stream.magnitude, area, gap * self.width, self.series_version()
            )
            for stream, gap in zip(streams, self.widths(), strict=True)
        ]
        falling = [
            ambient + (1 - cavity_flow.bypass**2) * (one + other) / 2
            for cavity_flow, (one, other) in zip(cavity_flows, pairwise(features[:4]), strict=True)
        ]
        foot = self.mixed_at_foot(streams, falling)
        return foot, [
            cavity_flow._replace(excess=mix(foot - ambient, 0, stream.reversed))
            for cavity_flow, stream in zip(cavity_flows, streams, strict=True)
        ]

    def equations(self) -> None:
        ambient, area = self.ambient_temperature, self.length * self.width
        network, features = self.network or shipped_network(), self.network_inputs()
        solids = [
            self.state(
                name, "degC", f"Mean temperature of the {words}", ambient, _NOMINAL_OF_SOLIDS
            )
            for name, words in SOLIDS.items()
        ]
        airs = [
            self.temperature(f"{n}_air", f"Mean air temperature in the {n} cavity", ambient)
            for n in CAVITIES
        ]
        streams = self.streams(*(gap * self.width for gap in self.widths()))
        foot, cavity_flows = self.cavity_flows(streams, features)

        coefficients = network.symbolic(network.clipped(features, beyond=0.25))
        spans = pairwise([0, *accumulate(cavity_terms.SIZES)])
        steady = [
            ambient
            + offset
            + sum(c * term for c, term in zip(coefficients[first:end], series, strict=True))
            for (first, end), offset, series in zip(
                spans,
                cavity_terms.offsets(cavity_flows, features),
                cavity_terms.terms(cavity_flows),
                strict=True,
            )
        ]
        lag = [solid - target for solid, target in zip(solids, steady[::2], strict=True)]
        air_lag = [
            (1 - a.bypass) * (one + other) / 2
            for a, (one, other) in zip(cavity_flows, pairwise(lag), strict=True)
        ]
        # Far outside its training range, the network could cool a solid below all that is around.
        coldest = casadi.fmin(casadi.fmin(ambient, self.room_temperature), self.sky())
        moving = [
            _STILL_H + _H_PER_FLUX * stream.magnitude / (gap * self.width)
            for stream, gap in zip(streams, self.widths(), strict=True)
        ]
        gains = [
            casadi.fmax(
                gain,
                casadi.fmin(
                    _USUAL_H * (coldest - solid), _STOPPING_CONDUCTANCE * (coldest - solid)
                ),
            )
            for solid, gain in zip(
                solids, self._linearised_gains(lag, air_lag, moving), strict=True
            )
        ]
        self.stored_heat = area * self.store_heat(solids, gains, self.capacities())

        leaving = []
        for cavity, (fluid, cavity_flow) in enumerate(zip(airs, cavity_flows, strict=True)):
            entering, faces = ambient + cavity_flow.excess, solids[cavity : cavity + 2]
            # The air lags by seconds only, but when the weather jumps that decides its direction.
            target = steady[2 * cavity + 1] + air_lag[cavity]
            exchanged = 2 * (_USUAL_H + air.SPECIFIC_HEAT * streams[cavity].magnitude / area)
            capacity = passage.AIR_CAPACITY * self.widths()[cavity]
            self.set_rate(
                fluid, (_between(target, [entering, *faces]) - fluid) * exchanged / capacity
            )
            # The three streams share one loss to outdoors, so each has a third of the NTU.
            onward = 3 * cavity_flow.bypass / (1 + 2 * cavity_flow.bypass) * (fluid - entering)
            leaving.append(_between(fluid + onward, [fluid, *faces]))
        self.set_outputs(streams, foot, solids, airs, leaving)
        self.heat_loss = self.absorbed_solar - self.heat_to_air - area * sum(gains)

        is_untrained = network.is_outside(features)
        for key, value in UNVARIED.items():
            is_untrained = casadi.logic_or(is_untrained, self.expressions[key] != value)
        self.status = casadi.fmax(self.status, EXTRAPOLATING * is_untrained)

    def _linear_rises(self, bypass: float) -> list[Expr]:
        rises = casadi.SX.sym("rises", len(SOLIDS))
        solids = casadi.vertsplit(rises)
        airs = [(1 - bypass) * (one + other) / 2 for one, other in pairwise(solids)]
        conductances = -casadi.jacobian(
            casadi.vertcat(*self._linearised_gains(solids, airs, [_USUAL_H] * 3)), rises
        )
        front, *plates, back = self.sunlight()
        to_sky = self.loss_to_outdoors(self.ambient_temperature, self.glass_emissivity, 90)
        heat = casadi.vertcat(front - to_sky, *plates, back - to_sky)
        return list(casadi.vertsplit(casadi.ldl_solve(heat, *casadi.ldl(conductances, False))))

    def _linearised_gains(
        self, lag: Sequence[Expr], air_lag: Sequence[Expr], coefficients: Sequence[Expr]
    ) -> list[Expr]:
        """W/m2 into each solid: the chimney's heat balance, linearised about its steady state."""
        radiation = (
            4 * STEFAN_BOLTZMANN * (self.ambient_temperature + ZERO_CELSIUS + _USUAL_RISE) ** 3
        )
        outward = self.outside_convection_coefficient() + self.glass_emissivity * radiation
        gains = [-outward * lag[0], 0, 0, -outward * lag[-1]]
        for cavity, (factor, h) in enumerate(
            zip(self.exchange_factors(), coefficients, strict=True)
        ):
            across = factor * radiation * (lag[cavity] - lag[cavity + 1])
            gains[cavity] -= h * (lag[cavity] - air_lag[cavity]) + across
            gains[cavity + 1] -= h * (lag[cavity + 1] - air_lag[cavity]) - across
        return gains

    def balance_channel_momentum(
        self, stream: Stream, gap: Expr, mean: Expr, leaving: Expr
    ) -> Expr:
        """As in the physical model, with a simpler law of friction and one density."""
        section, diameter = gap * self.width, flow.hydraulic_diameter(self.width, gap)
        inside = self.density(mean)
        ends = self.foot_loss() + self.outlet_loss / self.outlet_area_ratio**2
        turbulent = ends + _TURBULENT_FRICTION * self.length / diameter
        laminar = 48 * _VISCOSITY * self.length / (diameter**2 * section)
        loss = flow.local_loss(stream.undamped, turbulent, section, inside)
        lighter_by = self.density(self.room_temperature) - inside
        in_plumes = self.plume_loss(stream.undamped, gap, lighter_by, inside)
        loss += laminar * stream.undamped / inside + in_plumes
        draught = self.draught(self.rise(), inside)
        self.set_momentum_balance(
            stream, draught=draught, loss=loss, inertance=self.length / section
        )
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
        if self.series_version() < cavity_terms.VERSION:
            notes.append(
                "Its neural network was trained on other laws of convection, so its plates are "
                "some kelvin too warm. Run `solarchimney train chimney_ann` again."
            )
        return notes + [
            f"The neural network was trained on {key} "
            f"{f'{low:g} only' if low == high else f'from {low:.3g} to {high:.3g}'}, and not on "
            f'{self.number(key):g}. Use type = "three_cavity".'
            for key, (low, high) in self.untrained_keys().items()
        ]


def _between(value: Expr, others: Sequence[Expr]) -> Expr:
    lowest, highest = (functools.reduce(pick, others) for pick in (casadi.fmin, casadi.fmax))
    return casadi.fmin(casadi.fmax(value, lowest), highest)
