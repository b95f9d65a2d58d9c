"""solarchimney train"""

import dataclasses
import json
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from solarchimney.common.progress import Progress
from solarchimney.design.reader import FORMAT_VERSION, read_design
from solarchimney.errors import InputError, nearest, warn
from solarchimney.files import PathLike
from solarchimney.files.writing import protect_inputs, publishing, write_files, writing_in
from solarchimney.studies.training import error_plots, measurements, sampling, surrogate
from solarchimney.studies.training.fitting import MIN_EXAMPLES, TrainingPlan, fit
from solarchimney.studies.variation import Span, Vary, variations
from solarchimney.tables.titles import Meanings
from solarchimney_fmu.contract.declarations import HeldInput
from solarchimney_fmu.contract.model import Model
from solarchimney_fmu.export.fmu import native_fmu
from solarchimney_fmu.models import catalogue
from solarchimney_fmu.models.chimney_ann import ChimneyAnn
from solarchimney_fmu.models.trained_network import SUPPLIED, TrainedChimney, TrainedNetwork
from solarchimney_fmu.parts.chimney import Chimney

_NETWORK, _FMU, _DESIGN = "network.json", "network.fmu", "network.toml"


def train(
    source: PathLike,
    output: PathLike,
    *,
    targets: Sequence[str] = (),
    inputs: Sequence[str] = (),
    vary: Vary | None = None,
    samples: int | None = None,
    hidden: Sequence[int | Sequence[int]] = (),
    method: str | None = None,
    activation: str | None = None,
    iterations: int | None = None,
    seed: int = 0,
    progress: bool = False,
    columns: Meanings | None = None,
    scheduler: str | None = None,
) -> dict[str, Any]:
    """Train a neural network, and write it with its plots, its FMU and a design that uses it.

    `source` is a CSV file of measurements, a design file, a model's type, or "chimney_ann". Each
    item of `hidden` is an architecture to try: a size, or one for each hidden layer. Returns the
    network's file without its weights; the errors are under ["about"]["test_errors"]. `columns`
    gives a table's columns other names or units, as in {"SlrW": "irradiance", "BattV": "ignore"}.
    A model is sampled on all cores, or on the Dask cluster of a `scheduler`.
    """
    if not isinstance(source, str | os.PathLike):
        raise InputError("The source must be a path or a type. Save a DataFrame with to_csv first.")
    folder, shown, notes = Path(output), Progress(progress), list[str]()
    is_shipped = str(source) == ChimneyAnn.kind
    sizes = [(item,) if isinstance(item, int) else tuple(item) for item in hidden]
    chosen = {"hidden": sizes or None, "method": method, "activation": activation}
    changes: dict[str, Any] = chosen | {"iterations": iterations, "seed": seed}
    plan = dataclasses.replace(
        surrogate.PLAN if is_shipped else TrainingPlan(),
        **{name: value for name, value in changes.items() if value is not None},
    )
    if samples is not None and not MIN_EXAMPLES <= samples <= sampling.MAX_SAMPLES:
        raise InputError(
            f"There must be {MIN_EXAMPLES} to {sampling.MAX_SAMPLES:,} samples, not {samples}."
        )
    names = (_NETWORK, _FMU, "parity.png", "errors.png")
    protect_inputs([Path(source)], [folder / name for name in names])
    targets, inputs = ([w] if isinstance(w, str) else w for w in (targets, inputs))

    if is_shipped:
        _refuse_unused(source, targets=targets, inputs=inputs, vary=vary, columns=columns)
        with shown.task("Sampling three_cavity") as on_progress:
            data = surrogate.examples(samples or surrogate.SAMPLES, seed, on_progress, scheduler)
    elif (model := _physical_model(source)) is not None:
        _refuse_unused(source, inputs=inputs, columns=columns)
        spans, count = _spans(vary), samples or sampling.SAMPLES
        with shown.task(f"Sampling {model.kind}") as on_progress:
            data = sampling.examples(model, spans, targets, count, seed, on_progress, scheduler)
    else:
        _refuse_unused(source, vary=vary, samples=samples, scheduler=scheduler)
        data = measurements.examples(Path(source), targets, inputs, notes, columns)
    with writing_in(folder), shown.task("Training") as on_progress:
        fitted = fit(data, plan, on_progress)

    shown.say("Building its FMU")
    sort = (ChimneyAnn if is_shipped else TrainedNetwork).fitted_to({"network": fitted.network})
    device = sort({"network": fitted.network})
    content = fitted.network.as_data()
    made = (
        json.dumps(content, indent=1).encode() + b"\n",
        native_fmu(device, "network", fmi=2),
        error_plots.parity(fitted, data),
        error_plots.errors(fitted, data),
    )
    # A design from an earlier training may have been edited since, so it stays as it is.
    design = {} if (folder / _DESIGN).exists() else {_DESIGN: _design_text(device).encode()}
    with publishing(folder):
        write_files(folder, dict(zip(names, made, strict=True)) | design)
    notes += device.ignored_weather() if isinstance(device, TrainedChimney) else []
    warn([*notes, *_warnings(content["about"]["test_errors"])])
    return {key: value for key, value in content.items() if key != "layers"}


def _physical_model(source: PathLike) -> Model | None:
    path = Path(source)
    if str(source) in catalogue():
        return catalogue()[str(source)]()
    if path.suffix.lower() == ".toml":
        design = read_design(path)
        device, *others = design.devices
        if others:
            raise InputError(f"{others[0].place()}: a design to train on must have one chimney.")
        return device.on_site(design.site).model
    if not path.suffix and not path.exists():
        hint = nearest(str(source), catalogue(), "types")
        raise InputError(f'"{source}" is neither a file nor the type of a model. {hint}')
    return None


def _spans(vary: Vary | None) -> dict[str, tuple[float, float]]:
    spans = {}
    for key, span in variations(vary).items():
        if not isinstance(span, Span):
            raise InputError(f"For training, {key} needs a span, as in {key}=1:4.")
        spans[key] = span[:2]
    return spans


def _refuse_unused(source: PathLike, **options: object) -> None:
    for name in (name for name, value in options.items() if value):
        raise InputError(f"--{name} does not apply to training on {source}. Leave it out.")


def _design_text(device: Model) -> str:
    lines = [
        f"format_version = {FORMAT_VERSION}",
        "",
        "[[chimney]]" if isinstance(device, Chimney) else "[[device]]",
        'name = "trained"',
        f'type = "{device.kind}"',
        f'network = "{_NETWORK}"',
        *(
            f"{item.name} = {item.default:.6g}  # {' '.join(item.description.split())}"
            for item in device.declared(HeldInput)
            if item.name not in SUPPLIED
        ),
    ]
    return "\n".join(lines) + "\n"


def _warnings(errors: dict[str, dict[str, float | None]]) -> list[str]:
    return [
        f"The neural network explains only {max(r2, 0):.0%} of the variance of {name} in the "
        "test examples. Do not rely on it: it needs more examples, or an input is missing."
        for name, scores in errors.items()
        if (r2 := scores["r2"]) is not None and r2 < 0.9
    ]
