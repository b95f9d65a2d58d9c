"""`Results`: what a run returns, and how it shows itself."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from solarchimney.report import notebook, plots
from solarchimney.report.run_plots import Context, RunPlots
from solarchimney.report.run_report import Report
from solarchimney.results.summary import Summary


@dataclass(frozen=True)
class Results:
    """What a run found, as it stands in `folder`. A notebook shows its main findings."""

    folder: Path
    #: The content of timeseries.csv, indexed by the end of each step.
    timeseries: pd.DataFrame
    #: The content of summary.json.
    summary: Summary

    # Without an annotation, so that it is no field: `Results` is public, with three.
    _context = Context()

    def figures(self) -> dict[str, Figure]:
        """The report's plots, drawn anew, by names such as "Classroom.durations".

        A zone has `overview`, `ventilation`, `durations`, `typical_week` and `worst_week` (or
        `whole_run`, under 14 days), and where they apply `comfort`, `loads`, `section` and
        `wind_rose`. A chimney has `operation`, and "site" draws the building. pyplot knows nothing
        of them, so they need no closing.

        Results that you put together yourself know neither the design nor the weather. They are
        drawn in SI units, without the rules' limits, `comfort`, `section`, `wind_rose` and "site".
        """
        pictures = RunPlots(self.timeseries, self.summary, self._context).all()
        return {name: plots.with_title(picture) for name, picture in pictures}

    def __repr__(self) -> str:
        counts = {
            "step": len(self.timeseries),
            "zone": len(self.summary.get("zones", ())),
            "verdict": len(self.summary.get("compliance", ())),
            "warning": len(self.summary.get("warnings", ())),
        }
        counted = ", ".join(f"{n:,} {word}{'s' * (n != 1)}" for word, n in counts.items())
        return f"<Results in {str(self.folder)!r}: {counted}>"

    def _repr_html_(self) -> str:
        return notebook.in_brief(self.summary, self.folder, self._context.units)


def results_of(report: Report, folder: Path) -> Results:
    """They draw the same figures as the report."""
    results = Results(folder, report.table, report.summary)
    object.__setattr__(results, "_context", report.context)
    return results
