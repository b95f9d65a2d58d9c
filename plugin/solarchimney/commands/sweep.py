"""solarchimney sweep"""

import dataclasses
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

import loky
import pandas as pd

from solarchimney.common import pools
from solarchimney.common.period import parse_period
from solarchimney.common.progress import Progress
from solarchimney.design.document import DesignSource
from solarchimney.design.reader import read_design
from solarchimney.energyplus.building.loading import BuildingSource, read_building
from solarchimney.energyplus.building.versions import engine_for
from solarchimney.errors import InputError, warn
from solarchimney.files import PathLike
from solarchimney.files.csv_output import as_csv
from solarchimney.files.writing import protect_inputs, publishing, write_files
from solarchimney.report.display_units import Units
from solarchimney.studies.sweeping import journal, worker
from solarchimney.studies.sweeping.cases import by_structure, designs
from solarchimney.studies.sweeping.inputs import Case, SweepInputs, pack_inputs
from solarchimney.studies.sweeping.outcomes import Outcomes
from solarchimney.studies.sweeping.surroundings import surroundings_of
from solarchimney.studies.sweeping.sweep_report import sweep_page
from solarchimney.studies.sweeping.tasks import finished_cases
from solarchimney.studies.variation import Vary, variations
from solarchimney.tables.titles import Meanings

_FILES = ("sweep.csv", "sweep.html")
_OF_SAVINGS = ("costs.", "prices.", "emission_factors.")
_DESIGNS_CHECKED_FIRST = 50
# A process takes two seconds to start. But a fifth of a case is Python, which threads take in turn.
_FEW_CORES, _FEW_CASES = 3, 500


def sweep(
    design: DesignSource,
    weather: PathLike | Sequence[PathLike],
    output: PathLike,
    *,
    vary: Vary | None = None,
    samples: int | None = None,
    seed: int = 0,
    building: BuildingSource | None = None,
    period: str | None = None,
    step: float | None = None,
    transposition: str = "perez",
    energyplus: PathLike | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: bool = False,
    columns: Meanings | None = None,
    units: str = "si",
) -> pd.DataFrame:
    """Run each variant of a design in each weather file, and return the content of sweep.csv.

    `vary` gives each key a list of values or a span, as in {"gap": [0.1, 0.2], "length": "1:4"}.
    All combinations are run, or else `samples` that fill the space. With a `building` they run in
    EnergyPlus. Cases that an earlier sweep into `output` has finished are not run again,
    unless another version of solarchimney ran them. `columns` and the page's `units` are as for
    `simulate`.
    """
    folder, shown, checked, varied = (
        Path(output),
        Progress(progress),
        read_design(design),
        variations(vary),
    )
    shown_in = Units(units)
    weathers = [
        Path(path) for path in ([weather] if isinstance(weather, str | os.PathLike) else weather)
    ]
    if jobs is not None and not 1 <= jobs <= 1000:
        raise InputError(f"The number of jobs must be from 1 to 1000; it is {jobs}.")
    if building is not None and (step is not None or transposition != "perez"):
        raise InputError("With a building, EnergyPlus sets the step and the sun. Leave both out.")
    if building is not None and columns:
        raise InputError("With a building the weather is an EPW file. Leave out --columns.")
    unread = _OF_SAVINGS if building is None else ("room.", "site.", "costs.plain_stack.")
    for key in (key for key in varied if key.lower().startswith(unread)):
        why = (
            "Costs and prices count only with --building, and against no chimney."
            if key.lower().startswith(_OF_SAVINGS)
            else "A building has its own room and site; keys such as compliance.occupants change "
            "what its rules ask."
        )
        raise InputError(f"--vary: {key} would change nothing in this sweep. {why}")
    protect_inputs([checked.path, *weathers], [folder / name for name in (*_FILES, journal.NAME)])
    values = designs(varied, samples, seed, len(weathers))
    options: dict[str, Any] = {
        "period": parse_period(period),
        "step": step,
        "transposition": transposition,
        "columns": columns or None,
    }
    inputs = pack_inputs(
        checked, weathers, building, varied, **options, energyplus=energyplus and str(energyplus)
    )

    def cases(rows: Sequence[tuple[Any, ...]] = values) -> Iterator[Case]:
        return (
            Case(w, dict(zip(varied, row, strict=True))) for w in inputs.weathers for row in rows
        )

    _refuse_if_all_are_wrong(inputs, list(varied), values)
    idf = None if building is None else read_building(building, energyplus)
    if idf is not None and scheduler is None:  # a cluster has engines of its own
        for note in engine_for(idf, energyplus)[1]:
            shown.say(f"Warning: {note}")
    with journal.opened(folder) as record:
        by_version = record.finished()
        finished = by_version.pop(inputs.version, set())
        in_order = by_structure(list(varied), values)

        def left() -> Iterator[Case]:
            return (case for case in cases(in_order) if inputs.key(case) not in finished)

        if notes := _rerun_warnings(inputs, left(), by_version, folder / journal.NAME):
            shown.say("Cases that another version of solarchimney finished are run again")
        count = sum(1 for _ in left())
        total = len(values) * len(weathers)
        title = f"Running {count:,} case{'s' * (count != 1)}"
        title += f" ({total - count:,} finished before)" * (count < total)
        with _workers(scheduler, jobs, inputs, count) as pool, shown.task(title) as on_progress:
            running = finished_cases(inputs, left(), count, pool)
            for done, (case, row) in enumerate(running, start=1):
                record.add(journal.Entry(inputs.key(case), row, inputs.version))
                on_progress(done / count)
        table = _table(inputs, cases, record)

    found = Outcomes(table, list(varied), inputs, checked, samples is not None, shown_in)
    around = surroundings_of(found, idf)
    worker.forget_files()
    contents = (as_csv(table.reset_index()), sweep_page(found, around))
    with publishing(folder):
        write_files(folder, dict(zip(_FILES, contents, strict=True)))
    if len(errors := table["error"][table["error"] != ""]) == len(table):
        raise InputError(f"Every case failed. The first: {errors.iloc[0]}")
    if len(errors):
        first = f"The first, case {errors.index[0]}: {errors.iloc[0]}"
        notes.append(f"{len(errors)} cases failed. {first}")
    warn(notes)
    return table


def _workers(
    scheduler: str | None, jobs: int | None, inputs: SweepInputs, count: int
) -> AbstractContextManager[pools.Pool]:
    if scheduler:
        return pools.cluster(scheduler)
    cores = loky.cpu_count()
    if jobs is None and not inputs.building and (cores <= _FEW_CORES or count <= _FEW_CASES):
        return pools.threads()
    # EnergyPlus runs twice for each case, side by side.
    jobs = jobs or cores // (2 if inputs.building else 1)
    return pools.processes(max(min(jobs, count), 1), worker.__name__)


def _rerun_warnings(
    inputs: SweepInputs, cases: Iterable[Case], finished: Mapping[str, set[str]], path: Path
) -> list[str]:
    """Why some of these cases are run although other versions have `finished` them, if any are."""
    if not finished:
        return []
    others = {version: dataclasses.replace(inputs, version=version) for version in finished}
    count, versions = 0, set[str]()
    for case in cases:
        ran_it = {v for v, other in others.items() if other.key(case) in finished[v]}
        count, versions = count + bool(ran_it), versions | ran_it
    if not count:
        return []
    return [
        f"{path}: {count:,} {'cases were' if count > 1 else 'case was'} run again, because the "
        f"results of solarchimney {' and '.join(sorted(versions))} may differ from those of "
        f"{inputs.version}. The old rows stay in this file, and sweep.csv has only the new ones."
    ]


def _refuse_if_all_are_wrong(
    inputs: SweepInputs, keys: list[str], values: list[tuple[Any, ...]]
) -> None:
    """As they are after a misspelt key."""
    errors = []
    for row in values[:: len(values) // _DESIGNS_CHECKED_FIRST + 1]:
        try:
            inputs.design(Case("", dict(zip(keys, row, strict=True))))
            return
        except InputError as error:
            errors.append(str(error).replace("design: ", "--vary: "))
    raise InputError(errors[0])


def _table(
    inputs: SweepInputs, cases: Callable[[], Iterator[Case]], record: journal.Journal
) -> pd.DataFrame:
    """It does not depend on the order in which the cases finished."""
    keys = [inputs.key(case) for case in cases()]
    wanted, rows, layouts = set(keys), {}, dict[tuple[str, ...], tuple[str, ...]]()
    for key, row, _ in record.entries():
        if key in wanted:
            rows[key] = layouts.setdefault(tuple(row), tuple(row)), tuple(row.values())
    named = dict.fromkeys(
        name for names in dict.fromkeys(rows[k][0] for k in keys) for name in names
    )
    columns = [name for name in named if name not in ("warnings", "error")] + ["warnings", "error"]
    by_name = (dict(zip(*rows[key], strict=True)) for key in keys)
    results = pd.DataFrame((tuple(map(row.get, columns)) for row in by_name), columns=columns)
    rows.clear()  # before the next table is made
    names = ["weather", *next(cases()).changes]
    varied = pd.DataFrame(((c.weather, *c.changes.values()) for c in cases()), columns=names)
    results = results.rename(columns={name: f"{name}_result" for name in varied.columns})
    table = varied.join(results.fillna({"warnings": "", "error": ""}))
    return table.set_axis(pd.RangeIndex(1, len(table) + 1, name="case"))
