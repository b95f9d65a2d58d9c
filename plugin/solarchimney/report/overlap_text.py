"""The hours in which a room's dampers and its system both ran, in words."""

from collections.abc import Mapping
from typing import Any

from solarchimney.results.overlap import OPEN


def zone_lines(zone: Mapping[str, Any]) -> list[str]:
    found = zone.get("overlap")
    if not found or not found["hours_open"]:
        return []
    cools, heats = (found[f"hours_open_while_{word}"] for word in ("cooling", "heating"))
    line = (
        f"The damper is over {100 * OPEN:g} % open for {found['hours_open']:,.1f} h. The system "
        f"cools in {cools:,.1f} of them ({100 * cools / found['hours_open']:.1f} %), and heats "
        f"in {heats:,.1f}."
    )
    if "hours_system_off" in found:
        off = found["hours_system_off"]
        line += f" The chimney keeps it off for {off:.0f} h in which it would have run."
    return [line]
