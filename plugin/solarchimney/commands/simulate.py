"""solarchimney simulate"""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from solarchimney.common.period import parse_period
from solarchimney.compliance.records import with_carbon_dioxide
from solarchimney.design.alternatives import alternatives
from solarchimney.design.document import DesignSource
from solarchimney.design.reader import read_design
from solarchimney.errors import warn
from solarchimney.files import PathLike
from solarchimney.files.writing import protect_inputs, publishing
from solarchimney.report.display_units import Units
from solarchimney.report.room_drawings import room_drawings
from solarchimney.report.run_plots import Context
from solarchimney.report.run_report import Report
from solarchimney.report.section import sections_without_building
from solarchimney.results.air_supply import add_air_supply
from solarchimney.results.findings import Findings
from solarchimney.results.store import RESULT_FILES, write_results
from solarchimney.standalone.climate import climate_for
from solarchimney.standalone.results_table import rooms_of
from solarchimney.standalone.room_reruns import room_reruns
from solarchimney.standalone.simulation import compared_results, outdoors_if_asked, summary_of
from solarchimney.tables.titles import Meanings
from solarchimney.weather.reader import WeatherSource


def simulate(
    design: DesignSource,
    weather: WeatherSource,
    output: PathLike | None = None,
    *,
    period: str | None = None,
    step: float | None = None,
    transposition: str = "perez",
    units: str = "si",
    columns: Meanings | None = None,
    compare: str | Sequence[str] = (),
    reruns: bool = True,
) -> pd.DataFrame:
    """Run a design through EPW, TMY3 or CSV weather, or a table like that CSV, without a building.

    Returns the content of timeseries.csv, with that of summary.json in `attrs["summary"]`. These
    files and the report are written only if there is an `output` folder. `step`, in seconds,
    divides the weather's own. `transposition` is "perez" or "reindl". The report's `units` are
    "si" or "ip". `columns` says what the weather's columns mean, where their titles do not, as in
    {"AirT": "ambient_temperature (degF)", "Wind": "ignore"}. `compare` is as for `run`.
    `reruns=False` saves the runs that find the sun's share, the error bands, and what the dampers
    and the insulation must be.
    """
    checked, shown_in = read_design(design), Units(units)
    others = alternatives(compare)
    climate = climate_for(checked, weather, parse_period(period), step, transposition, columns)
    results = compared_results(checked, climate, others)
    table, summary = results.table(), summary_of(checked, climate, results)
    sampled = {}
    if reruns:
        findings = Findings(checked, room_reruns(checked, climate, table), summary["zones"])
        table, sampled = findings.added(table, summary), findings.sampled_air()
    add_air_supply(summary, table, checked.compliance, sampled)
    table = with_carbon_dioxide(table, checked.compliance, summary["zones"], has_building=False)
    if output is not None:
        folder = Path(output)
        protect_inputs([checked.path, climate.path], [folder / name for name in RESULT_FILES])
        rooms, outdoors = rooms_of(checked), outdoors_if_asked(checked, climate)
        firsts = ((zone, chimneys[0]) for zone, chimneys in rooms.items())
        drawings = room_drawings(table, firsts, sections_without_building(checked, rooms), shown_in)
        context = Context(shown_in, checked.compliance, outdoors, of_rooms=drawings)
        files = Report(table, summary, checked, context).files()
        with publishing(folder):
            write_results(folder, files)
    warn(summary["warnings"])
    table.attrs["summary"] = summary
    return table
