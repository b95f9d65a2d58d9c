"""A run with shut chimneys, and its totals beside those in EnergyPlus's own tabular reports."""

import csv
import functools
import re
from typing import NamedTuple

import pandas as pd

from support import run_without_report

SHUT = {"type": "schedule", "schedule": "Shut damper"}
#: To be added to the building.
REPORTS = """
Schedule:Constant, Shut damper, , 0;
Output:Table:SummaryReports, SensibleHeatGainSummary, OutdoorAirDetails;
OutputControl:Table:Style, Comma, JtoKWH;
Output:Variable, *, Zone Infiltration Mass, RunPeriod;
Output:Variable, *, Zone Ventilation Mass, RunPeriod;
Output:Variable, *, Zone Mechanical Ventilation Mass, RunPeriod;
Output:Variable, *, Zone Air System Sensible Heating Energy, RunPeriod;
Output:Variable, *, Zone Air System Sensible Cooling Energy, RunPeriod;
"""
JOULES_A_KWH = 3.6e6
_BALANCE_WARNING = re.compile("heat balance|ACH more|not counted")
GAS_CONSTANT = 287.05  # J/(kg K), of dry air


class Totals(NamedTuple):
    """Over the run, for one copy of a zone."""

    heating: float  # kWh
    cooling: float  # kWh
    outdoor_air: float  # kg


def run_shut(building, zones, weather, folder, period, **keys):
    chimneys = [
        {"type": "single_channel", "name": f"c{number}", "zone": zone, "control": SHUT}
        for number, zone in enumerate(zones)
    ]
    return run_without_report(building, {"chimney": chimneys}, folder, weather, period, **keys)


def balance_warnings(results):
    return list(filter(_BALANCE_WARNING.search, results.summary["warnings"]))


def our_totals(results, zone):
    """With the chimney."""
    heat = results.summary["zones"][zone]["with_chimney"]
    air = air_mass(results, zone, results.timeseries[f"{zone}.outdoor_air_changes"])
    return Totals(heat["heating_kwh"], heat["cooling_kwh"], air)


def air_mass(results, zone, air_changes):
    """Over the run, in kg. Air changes are volumes of the room's air."""
    table, summary = results.timeseries, results.summary
    kelvin = table[f"{zone}.zone_temperature"] + 273.15
    density = table["c0.ambient_pressure"] / (GAS_CONSTANT * kelvin)
    hourly = air_changes * density * summary["zones"][zone]["volume"]
    return hourly.sum() * summary["step_seconds"] / 3600


def folder_of(results):
    return results.folder / "energyplus/with_chimney"


def reported_totals(folder, zone, copies):
    key = zone.upper()
    heat = _table(folder, "Annual Building Sensible Heat Gain Components").loc[key] / copies
    heating, cooling = (abs(heat.filter(regex=f"^HVAC.*{w}").sum()) for w in ("Heating", "Cooling"))
    sums = period_sums(folder)
    # That table has a terminal's heating and a fan coil's cooling even where they cancel.
    if heat.filter(like="Terminal Unit").any() and heat.filter(like="Zone Eq").any():
        names = (f"{key}:Zone Air System Sensible {w} Energy" for w in ("Heating", "Cooling"))
        heating, cooling = (sums[name] / JOULES_A_KWH for name in names)
    volumes = _table(folder, "Total Outdoor Air by Zone")["Total Ventilation and Infiltration [m3]"]
    if key in volumes:
        density = re.search(r"(?m)^Site:Location,.*,(.*)$", (folder / "eplusout.eio").read_text())
        air = volumes[key] * float(density[1])
    else:  # that table leaves out zones without people
        air = sum(sums.get(f"{key}:Zone {w} Mass", 0) for w in ("Infiltration", "Ventilation"))
        air += sums.get(f"{key}:Zone Mechanical Ventilation Mass", 0) / copies
    return Totals(heating, cooling, air)


@functools.cache
def period_sums(folder):
    """Every variable that is reported by run period, as "KEY:Name"."""
    eso = (folder / "eplusout.eso").read_text()
    dictionary, _, data = eso.partition("End of Data Dictionary")
    last = dict(re.findall(r"(?m)^(\d+),([^,\n]+)", data[data.rindex("\n5,") :]))
    entries = re.findall(r"(?m)^(\d+),\d+,(.*?),(.*?) \[.*!RunPeriod", dictionary)
    return {f"{key.upper()}:{name}": float(last[number]) for number, key, name in entries}


@functools.cache
def _table(folder, title):
    lines = (folder / "eplustbl.csv").read_text(errors="replace").splitlines()
    below = lines[lines.index(title) + 2 :]
    header, *rows = csv.reader(below[: below.index("")])
    by_zone = {row[1]: row[2:] for row in rows if len(row) == len(header)}
    table = pd.DataFrame.from_dict(by_zone, "index", columns=header[2:])
    return table.apply(pd.to_numeric, errors="coerce")
