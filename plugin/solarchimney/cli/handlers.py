"""A handler for each command. It calls the Python function of its name, and words the result."""

import textwrap
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import solarchimney
from solarchimney.cli import run_text, terminal
from solarchimney.cli.inspection_text import of_inspection
from solarchimney.report.display_units import Units


class Outcome(NamedTuple):
    text: str  # to print
    verdicts: Sequence[str] = ()  # for --strict
    warnings: Callable[[list[str]], list[str]] = list  # what to print of those that were raised


def init(**options: Any) -> Outcome:
    text = solarchimney.init(**options)
    return Outcome(f"Wrote {options['output']}" if "output" in options else text.rstrip("\n"))


def inspect(**options: Any) -> Outcome:
    return Outcome(of_inspection(solarchimney.inspect(**options)))


def build(**options: Any) -> Outcome:
    return Outcome("\n".join(f"Wrote {p}" for p in solarchimney.build(**options, progress=True)))


def attach(**options: Any) -> Outcome:
    return Outcome(terminal.of_attachment(solarchimney.attach(**options)))


def _results(
    summary: dict[str, Any], folder: Path, details: bool, options: dict[str, Any]
) -> Outcome:
    units = Units(options.get("units", "si"))
    return Outcome(
        run_text.of_results(summary, folder, units, details),
        [verdict["verdict"] for verdict in summary["compliance"]],
        lambda raised: run_text.warnings_of(raised, summary, units, details),
    )


def _in_units(options: dict[str, Any]) -> Callable[[list[str]], list[str]]:
    return lambda raised: [Units(options.get("units", "si")).sentence(text) for text in raised]


def run(details: bool = False, **options: Any) -> Outcome:
    results = solarchimney.run(**options, progress=True)
    return _results(results.summary, results.folder, details, options)


def demo(details: bool = False, **options: Any) -> Outcome:
    results = solarchimney.demo(**options, progress=True)
    return _results(results.summary, results.folder, details, options)


def simulate(details: bool = False, **options: Any) -> Outcome:
    table = solarchimney.simulate(**options)
    return _results(table.attrs["summary"], Path(options["output"]), details, options)


def sweep(**options: Any) -> Outcome:
    table, folder = solarchimney.sweep(**options, progress=True), Path(options["output"])
    cases = f"{len(table):,} case{'s' * (len(table) != 1)}"
    text = f"Wrote {cases} to {folder / 'sweep.csv'}\nReport: {folder / 'sweep.html'}"
    return Outcome(text, warnings=_in_units(options))


def size(**options: Any) -> Outcome:
    sized = solarchimney.size(**options, progress=True)
    lines = [f"Design: {sized.design}"] if sized.passes else []
    if not sized.passes and sized.summary["diagnosis"]["advised"]:
        lines = [f"Design with those changes: {sized.design.with_name('advised.toml')}"]
    lines.append(f"Report: {sized.design.with_name('size.html')}")
    paragraphs = [
        textwrap.fill(words, 100, break_on_hyphens=False) for words in sized.answer.split("\n\n")
    ]
    left_out = [rule["verdict"] for rule in sized.summary["rules"] if "note" in rule]
    return Outcome(
        "\n\n".join([*paragraphs, "\n".join(lines)]),
        ["pass" if sized.passes else "fail", *left_out],
        _in_units(options),
    )


def calibrate(**options: Any) -> Outcome:
    content = solarchimney.calibrate(**options, progress=True)
    return Outcome(terminal.of_calibration(content, Path(options["output"]), "fit" in options))


def train(**options: Any) -> Outcome:
    network = solarchimney.train(**options, progress=True)
    return Outcome(terminal.of_training(network, Path(options["output"])))


def validate(**options: Any) -> Outcome:
    checks = solarchimney.validate(**options, progress=True)
    return Outcome(terminal.of_checks(checks.to_dict("records"), checks.attrs["page"]))
