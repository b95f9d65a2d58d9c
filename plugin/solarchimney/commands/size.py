"""solarchimney size"""

import contextlib
import dataclasses
import textwrap
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from solarchimney.common import pools
from solarchimney.common.period import parse_period
from solarchimney.common.progress import Progress
from solarchimney.compliance.method import HourByHour
from solarchimney.design.design import Design, chosen
from solarchimney.design.document import DesignSource
from solarchimney.design.editing import changed_content, changed_text, portable_content
from solarchimney.design.reader import read_design
from solarchimney.energyplus.building.loading import BuildingSource
from solarchimney.errors import InputError, warn
from solarchimney.files import PathLike
from solarchimney.files.csv_output import as_csv
from solarchimney.files.writing import protect_inputs, publishing, write_files, writing_in
from solarchimney.report.display_units import Units
from solarchimney.results.store import as_json
from solarchimney.studies.sizing.answer import FAILS, answer
from solarchimney.studies.sizing.confidence import check_confidence
from solarchimney.studies.sizing.diagnosis import diagnose
from solarchimney.studies.sizing.findings import Findings
from solarchimney.studies.sizing.page_answer import PageAnswer
from solarchimney.studies.sizing.problem import Problem
from solarchimney.studies.sizing.procedure import solve
from solarchimney.studies.sizing.size_report import size_page
from solarchimney.studies.sizing.size_summary import size_summary, trials_table
from solarchimney.studies.variation import Vary, variations
from solarchimney.tables.titles import Meanings
from solarchimney_fmu.contract.declarations import SettingError
from solarchimney_fmu.parts.chimney import Chimney

_SIZED, _ADVISED = "sized.toml", "advised.toml"
_FILES = (_SIZED, _ADVISED, "size.csv", "size.json", "size.html")
_ADVICE = "Your design with the changes that `size` advises."


@dataclasses.dataclass(frozen=True)
class Sized:
    """What `size` found. If no design `passes`, the rest describes the nearest, which fails."""

    passes: bool
    #: The keys that were varied, with their values.
    settings: dict[str, Any]
    cost: float
    share_met: float
    #: The design file with those values in it.
    design: Path
    #: The content of size.csv: each design that was tried.
    trials: pd.DataFrame
    #: All this in a few sentences.
    answer: str
    #: The share of the error band's sample in which it passes, if a confidence was asked for.
    confidence: float | None = None
    #: The content of size.json: each rule's verdict, hot rooms, and the causes of a failure.
    summary: dict[str, Any] = dataclasses.field(default_factory=dict)


def size(
    design: DesignSource,
    weather: PathLike,
    output: PathLike,
    *,
    rules: Sequence[str] = (),
    share: float | None = None,
    vary: Vary | None = None,
    chimney: str | None = None,
    building: BuildingSource | None = None,
    period: str | None = None,
    energyplus: PathLike | None = None,
    progress: bool = False,
    columns: Meanings | None = None,
    scheduler: str | None = None,
    confidence: float | None = None,
    units: str = "si",
) -> Sized:
    """Find the smallest chimney, or by `[costs]` the cheapest, that meets the design's rules.

    `rules` picks among its rules, and `share` replaces their share_of_hours. `vary`
    is as for `sweep`; by default the main sizes vary. With a `building`, EnergyPlus confirms it.
    `columns` is as for `simulate`. The search runs on all cores, or on the Dask cluster of a
    `scheduler`. With a `confidence`, the design must pass in that share of the error band's sample.
    If none passes, it looks for the cause, and writes a design that does as advised.toml.
    `units` are those of the page and of the `answer`, "si" or "ip".
    """
    folder, given, shown_in = Path(output), read_design(design), Units(units)
    protect_inputs([given.path, Path(weather)], [folder / name for name in _FILES])
    if building is not None and columns:
        raise InputError("With a building the weather is an EPW file. Leave out --columns.")
    check_confidence(confidence, given)
    changes = _share_as_changes(given, share)
    checked = given
    if changes:
        again = read_design(changed_content(portable_content(given), changes))
        checked = dataclasses.replace(given, compliance=again.compliance)
    chimneys = [device for device in checked.devices if isinstance(device.model, Chimney)]
    device = chosen(chimneys, chimney, "to size")
    names = [rules] if isinstance(rules, str) else rules
    varied, days, shown = variations(vary), parse_period(period), Progress(progress)
    with writing_in(folder):
        pass
    with pools.threads_or_cluster(scheduler) as pool:
        problem = Problem(
            *(checked, device.name, varied, names, Path(weather), days, shown, pool),
            *(columns, confidence, building, energyplus),
        )
        found = solve(problem)
        diagnosis = None if found.passes else diagnose(problem, found)

    cost_name = "cost" if checked.costs.given else "glazed area in m2"
    paragraphs, summary = answer(found, diagnosis, cost_name), size_summary(found, diagnosis)
    trials, advised = trials_table(found), diagnosis and diagnosis.advised

    def design_file(heading: list[str], best: Findings, keys: Mapping[str, object]) -> bytes:
        sizes = {f"{device.name}.{key}": value for key, value in best.best.settings.items()}
        lines = (line for words in heading for line in textwrap.wrap(words, 98))
        comment = "".join(f"# {line}\n" for line in lines)
        return f"{comment}\n{changed_text(given, {**changes, **keys, **sizes}, folder)}".encode()

    in_words = PageAnswer(found, diagnosis, shown_in)
    heading = paragraphs if found.passes else [paragraphs[0], FAILS]
    contents = {
        _SIZED: design_file(heading, found, {}),
        "size.csv": as_csv(trials),
        "size.json": as_json(summary),
        "size.html": size_page(in_words),
    }
    if advised and advised.found:
        contents[_ADVISED] = design_file([_ADVICE, *paragraphs], advised.found, advised.changes)
    with publishing(folder):
        write_files(folder, contents)
        if _ADVISED not in contents:
            _remove_old_advice(folder / _ADVISED)
    warn((advised.found if advised and advised.found else found).warnings)
    return Sized(
        found.passes,
        found.best.settings,
        found.best.cost,
        found.best.share_met,
        folder / _SIZED,
        trials,
        "\n\n".join(in_words.paragraphs() if shown_in.is_inch_pound else paragraphs),
        found.share_passing,
        summary,
    )


def _remove_old_advice(path: Path) -> None:
    """It would pass for this sizing's."""
    with contextlib.suppress(OSError):
        if path.read_bytes().startswith(f"# {_ADVICE}".encode()):
            path.unlink()


def _share_as_changes(design: Design, share: float | None) -> dict[str, object]:
    if share is None or not design.compliance:
        return {}
    try:
        changes: dict[str, object] = {
            "compliance.share_of_hours": HourByHour.share_of_hours.checked(share)
        }
    except SettingError:
        raise InputError(f"The share must be from 0.01 to 1, as in 0.95; it is {share}.") from None
    for table in design.compliance:
        common = table.basis.number("share_of_hours")
        for rule in table.rules:
            if rule.method.settings.get("share_of_hours", common) != common:
                raise InputError(
                    f"{table.place}: {rule.name} has its own share_of_hours. Change that, "
                    "and leave out --share."
                )
    return changes
