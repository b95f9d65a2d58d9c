"""The result files."""

import importlib
import json
from pathlib import Path

import pandas as pd

from solarchimney.files.csv_output import as_csv, as_text
from solarchimney.files.writing import write_files, writing_in
from solarchimney.results.summary import Summary

RESULT_FILES = ("timeseries.csv", "summary.json", "report.html", "outdoor_air.csv")
#: Only a run with a required rate has this one.
OUTDOOR_AIR_FILE = RESULT_FILES[-1]
_ITS_START = b"zone,rule,start,end,"


def __getattr__(name: str) -> object:
    """A pickle of release 0.1.0 looks for `Results` here."""
    if name != "Results":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return importlib.import_module("solarchimney").Results


def result_files(
    table: pd.DataFrame, summary: Summary, report: bytes, outdoor_air: pd.DataFrame
) -> dict[str, bytes]:
    contents = [_csv(table), as_json(summary), report]
    contents += [] if outdoor_air.empty else [as_csv(outdoor_air)]
    return dict(zip(RESULT_FILES, contents, strict=False))


def write_results(folder: Path, files: dict[str, bytes]) -> None:
    """An earlier run's hours of outdoor air must not pass for this one's."""
    write_files(folder, files)
    earlier = folder / OUTDOOR_AIR_FILE
    with writing_in(folder):
        is_stale = OUTDOOR_AIR_FILE not in files and earlier.is_file()
        if is_stale and earlier.read_bytes().startswith(_ITS_START):
            earlier.unlink()


def as_json(content: Summary) -> bytes:
    return (json.dumps(content, indent=2, ensure_ascii=False, allow_nan=False) + "\n").encode()


def _csv(table: pd.DataFrame) -> bytes:
    headers = [as_text(name) for name in table.columns]
    header = pd.DataFrame(columns=["time", *headers]).to_csv(index=False, lineterminator="\n")
    row = "%s" + ",%.7g" * len(headers) + "\n"
    times = pd.DatetimeIndex(table.index).strftime("%Y-%m-%d %H:%M:%S")
    values = (table.to_numpy() + 0.0).tolist()  # adding zero removes the sign of -0
    return (header + "".join(row % (t, *v) for t, v in zip(times, values, strict=True))).encode()
