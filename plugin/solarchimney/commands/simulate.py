"""solarchimney simulate"""

from pathlib import Path

import pandas as pd

from solarchimney.common.period import parse_period
from solarchimney.design.document import DesignSource
from solarchimney.design.reader import read_design
from solarchimney.errors import warn
from solarchimney.files import PathLike
from solarchimney.files.writing import protect_inputs, publishing, write_files
from solarchimney.report.display_units import Units
from solarchimney.report.run_report import Report
from solarchimney.results.specification import add_specification
from solarchimney.results.store import RESULT_FILES, result_files
from solarchimney.standalone.climate import climate_for
from solarchimney.standalone.results_table import results_alone
from solarchimney.standalone.room_reruns import room_reruns
from solarchimney.standalone.simulation import summary_of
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
    specification: bool = True,
) -> pd.DataFrame:
    """Run a design through EPW, TMY3 or CSV weather, or a table like that CSV, without a building.

    Returns the content of timeseries.csv, with that of summary.json in `attrs["summary"]`. These
    files and the report are written only if there is an `output` folder. `step`, in seconds,
    divides the weather's own. `transposition` is "perez" or "reindl". The report's `units` are
    "si" or "ip". `columns` says what the weather's columns mean, where their titles do not, as in
    {"AirT": "ambient_temperature (degF)", "Wind": "ignore"}. `specification=False` saves the
    reruns that find what the dampers and the insulation must be.
    """
    checked, shown_in = read_design(design), Units(units)
    climate = climate_for(checked, weather, parse_period(period), step, transposition, columns)
    results = results_alone(checked, climate)
    table, summary = results.table(), summary_of(checked, climate, results)
    if specification:
        add_specification(summary, room_reruns(checked, climate, table))
    if output is not None:
        folder = Path(output)
        protect_inputs([checked.path, climate.path], [folder / name for name in RESULT_FILES])
        files = result_files(table, summary, Report(table, summary, checked, shown_in).page())
        with publishing(folder):
            write_files(folder, files)
    warn(summary["warnings"])
    table.attrs["summary"] = summary
    return table
