"""The output that we ask EnergyPlus for, and the table of results that is made from it."""

import re
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from solarchimney.common.timeseries import air_changes
from solarchimney.energyplus.building.idf import object_text
from solarchimney.energyplus.coupling.wiring import name_of
from solarchimney.energyplus.coupling.zone_fmu import Port, ZoneFmu
from solarchimney.energyplus.engine import output
from solarchimney.energyplus.engine.output import Request
from solarchimney.errors import SolarChimneyError
from solarchimney_fmu.contract.system import Role

_PRESSURE = ("Environment", "Site Outdoor Air Barometric Pressure")
_OUTDOORS = ("Environment", "Site Outdoor Air Drybulb Temperature")
_ZONE_VARIABLES = {
    "temperature": "Zone Mean Air Temperature",
    "operative": "Zone Operative Temperature",
    "occupants": "Zone People Occupant Count",
    "ventilation": "Zone Ventilation Mass Flow Rate",
    "infiltration": "Zone Infiltration Mass Flow Rate",
    "mechanical": "Zone Mechanical Ventilation Mass Flow Rate",
    "heating": "Zone Air System Sensible Heating Rate",
    "cooling": "Zone Air System Sensible Cooling Rate",
}
_FLOW_TOLERANCE = 0.01

#: The values of FMU variables through a run, by the names of their objects in the building.
PortValues = Mapping[str, np.ndarray]


def output_requests(zone_fmus: list[ZoneFmu]) -> list[str]:
    # EnergyPlus reads a key as a regular expression, in which "Office (east)" misses itself.
    return [
        object_text("Output:Variable", re.sub(r"[][*+?()|\\^${}]", ".", key), name, "Timestep")
        for key, name in _zones(zone_fmus)
    ]


def results_table(
    zone_fmus: list[ZoneFmu],
    with_chimneys: Path,
    without: Path,
    facts: Mapping[str, Mapping[str, float]],
    recorded: PortValues | None = None,
) -> pd.DataFrame:
    """Columns `<chimney>.<FMU variable>`, `<zone>.<measure>` and `<zone>.<measure>_without`.

    The FMUs' variables are read from EnergyPlus's output unless they have been `recorded`.
    """
    ports = [port for zone_fmu in zone_fmus for port in _ports(zone_fmu)]
    coupled = output.time_series(with_chimneys, [*map(_request, ports), *_zones(zone_fmus)])
    baseline = output.time_series(without, _zones(zone_fmus))

    def series(port: Port) -> pd.Series:
        if recorded is None:
            return coupled[_request(port)]
        return pd.Series(recorded[name_of(port)], coupled.index)

    columns: dict[str, pd.Series] = {}
    for zone_fmu in zone_fmus:
        zone, volume = zone_fmu.zone, facts[zone_fmu.zone]["volume"]
        coupled_zone, baseline_zone = (
            _zone_measures(run, zone, facts[zone]) for run in (coupled, baseline)
        )
        in_room = (coupled_zone["zone_temperature"], coupled[_PRESSURE], volume)
        for placed in zone_fmu.chimneys:
            own = {p.name: series(p) for p in _ports(zone_fmu) if p.placed is placed}
            own = {name: values for name, values in own.items() if not name.startswith("group.")}
            if len(zone_fmu.chimneys) > 1:
                own["status"] = own["status"] + series(zone_fmu.total("status"))
            own["air_changes"] = air_changes(own["mass_flow"], *in_room)
            columns |= {f"{placed.device.name}.{name}": values for name, values in own.items()}
        flow = series(zone_fmu.total("mass_flow")).abs()
        applied = (side["ventilation_mass_flow"] for side in (coupled_zone, baseline_zone))
        _check_flow(zone, flow, *applied)
        columns[f"{zone}.outdoor_temperature"] = coupled[_OUTDOORS]
        columns[f"{zone}.occupants"] = _read(coupled, zone, "occupants")
        columns[f"{zone}.chimney_air_changes"] = air_changes(flow, *in_room)
        for name in coupled_zone:
            columns |= {
                f"{zone}.{name}": coupled_zone[name],
                f"{zone}.{name}_without": baseline_zone[name],
            }
    return pd.DataFrame(columns)


def _ports(zone_fmu: ZoneFmu) -> list[Port]:
    return zone_fmu.ports(Role.INPUT) + zone_fmu.ports(Role.OUTPUT)


def _request(port: Port) -> Request:
    name = name_of(port)
    return ("EMS", name) if port.variable.role is Role.INPUT else (name, "Schedule Value")


def _zones(zone_fmus: list[ZoneFmu]) -> list[Request]:
    of_zones = (
        (zone_fmu.zone, name) for zone_fmu in zone_fmus for name in _ZONE_VARIABLES.values()
    )
    return [_PRESSURE, _OUTDOORS, *of_zones]


def _read(run: pd.DataFrame, zone: str, word: str) -> pd.Series:
    """EnergyPlus has no variable for people, or for a kind of air flow, that the zone lacks."""
    found: pd.Series = run.get((zone, _ZONE_VARIABLES[word]), pd.Series(0.0, index=run.index))
    return found


def _zone_measures(
    run: pd.DataFrame, zone: str, facts: Mapping[str, float]
) -> dict[str, pd.Series]:
    read = {word: _read(run, zone, word) for word in _ZONE_VARIABLES}
    # Of these, only the air systems' flow covers all copies of a multiplied zone.
    outdoor_air = (
        read["ventilation"] + read["infiltration"] + read["mechanical"] / facts["multiplier"]
    )
    in_room = (read["temperature"], run[_PRESSURE], facts["volume"])
    return {
        "zone_temperature": read["temperature"],
        "operative_temperature": read["operative"],
        "outdoor_air_changes": air_changes(outdoor_air, *in_room),
        "infiltration_air_changes": air_changes(read["infiltration"], *in_room),
        "ventilation_mass_flow": read["ventilation"],
        "heating_rate": read["heating"],
        "cooling_rate": read["cooling"],
    }


def _check_flow(zone: str, of_fmu: pd.Series, applied: pd.Series, without: pd.Series) -> None:
    """The zone must get the FMU's air: exactly, unless it has ventilation of its own as well."""
    excess, allowed = applied - of_fmu, _FLOW_TOLERANCE * of_fmu + 1e-6
    wrong = (excess < -allowed) if without.any() else (excess.abs() > allowed)
    if wrong.any():
        first = wrong.index[wrong][0]
        raise SolarChimneyError(
            f'EnergyPlus did not give "{zone}" the chimney\'s air in {wrong.sum()} steps, first on '
            f"{first:%m-%d at %H:%M} ({applied[first]:.3g} kg/s for {of_fmu[first]:.3g}). "
            "Something in the building overrides its ventilation objects, such as an "
            "AvailabilityManager:HybridVentilation or an EMS program."
        )
