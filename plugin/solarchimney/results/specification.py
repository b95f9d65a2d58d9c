"""What must be specified for a run's results to hold: `specification` in summary.json."""

from collections.abc import Iterable

from solarchimney.common.timeseries import columns_of
from solarchimney.errors import SolarChimneyError
from solarchimney.results.assumptions import assumptions
from solarchimney.results.diagnostics import insulation_limit
from solarchimney.results.flap import flap_finding
from solarchimney.results.leakage import leakage_findings
from solarchimney.results.reruns import Reruns
from solarchimney.results.summary import Summary


def add_specification(summary: Summary, rooms: Iterable[Reruns]) -> None:
    """A rerun that fails costs its finding and leaves a warning; the results themselves stand."""
    found: Summary = {"flaps": [], "leakage": [], "insulation": [], "assumptions": {}}
    for room in rooms:
        for device in room.chimneys:
            if ideals := assumptions(columns_of(room.table, device.name), device):
                found["assumptions"][device.name] = ideals
        try:
            if not room.is_in_network:
                found["flaps"] += filter(None, [flap_finding(room)])
                found["leakage"] += leakage_findings(room)
            found["insulation"] += _stagnation_findings(room)
        except SolarChimneyError as error:
            summary["warnings"].append(
                f"{room.zone}: its chimneys could not be run again with real dampers, so what must "
                f"be specified is not all known. {error}"
            )
    summary["specification"] = found


def _stagnation_findings(room: Reruns) -> list[Summary]:
    """Any damper can stick shut in the sun, and the insulation must outlast that."""
    limits = {
        device.name: limit
        for device in room.chimneys
        if (limit := insulation_limit(device)) is not None
        and any(
            served.model.settings["backdraught_damper"]
            or served.chimney.control is not None
            or room.table[f"{served.name}.damper_position"].min() < 1
            for served in device.rooms
        )
    }
    if not limits:
        return []
    shut, found = room.changed({}, shut=True), []
    for name, limit in limits.items():
        column = f"{name}.insulation_temperature"
        peak = float(room.table[column].max())
        stagnation = max(float(shut.table[column].max()), peak)
        if stagnation > limit:
            temperatures = {"peak_temperature": peak, "stagnation_temperature": stagnation}
            found.append({"chimney": name, "limit": limit} | temperatures)
    return found
