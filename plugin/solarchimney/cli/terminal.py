"""The few lines that a command prints."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from solarchimney.report.calibration_tables import errors_grid, fitted_grid, wind_advice

if TYPE_CHECKING:
    from solarchimney.commands.attach import Attached


def of_calibration(content: Mapping[str, Any], folder: Path, has_design: bool) -> str:
    lines = []
    for grid, sides in ((fitted_grid(content), "<>>>><"), (errors_grid(content), "<<>>><>")):
        lines += [*aligned([grid.header, *grid.rows], sides), ""] if grid.rows else []
    lines += [*wind_advice(content), ""] if wind_advice(content) else []
    lines += [f"Design: {folder / 'calibrated.toml'}"] * has_design
    return "\n".join([*lines, f"Report: {folder / 'calibration.html'}"])


def of_training(network: Mapping[str, Any], folder: Path) -> str:
    about = network["about"]
    best = min(about["tried"], key=lambda tried: tried["scaled_validation_rmse"])
    rows = [
        [name, *("" if value is None else f"{value:.4g}" for value in scores.values())]
        for name, scores in about["test_errors"].items()
    ]
    return "\n".join(
        [
            f"Inputs: {', '.join(item['name'] for item in network['inputs'])}",
            f"Hidden neurons: {' and '.join(map(str, best['hidden']))}, trained by "
            f"{about['method']} on {about['examples']['training']} examples",
            "",
            f"Errors on {about['examples']['test']} examples that it never saw",
            *aligned([["", "RMSE", "MAE", "worst", "R", "R2"], *rows], "<>>>>>"),
            "",
            f"Wrote network.json, network.fmu, network.toml, parity.png and errors.png in {folder}",
        ]
    )


def of_checks(checks: Sequence[Mapping[Any, Any]], page: Path) -> str:
    rows = [list(map(str, check.values())) for check in checks]
    header = ["", "found", "target", "", "law chosen on it"]
    return "\n".join([*aligned([header, *rows], "<>><<"), "", f"Report: {page}"])


def aligned(rows: Sequence[Sequence[str]], sides: str) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(f"{c:{s}{w}}" for c, s, w in zip(row, sides, widths, strict=True)).rstrip()
        for row in rows
    ]


def of_attachment(attached: "Attached") -> str:
    return "\n".join(
        [
            *(f"{name} stands {position}." for name, position in attached.positions.items()),
            *(edit_lines(attached.edits) or ["None of the building's own objects is changed."]),
            *(f"Wrote {path}" for path in (attached.idf, *attached.other_periods, *attached.fmus)),
            *(f"Run it with the weather in {path}" for path in [attached.weather] if path),
        ]
    )


def edit_lines(edits: list[str]) -> list[str]:
    return ["Changed in the copy of the building:", *(f"  {e}" for e in edits)] if edits else []
