"""The command line. Each command calls the Python function of its name and prints the result."""

import argparse
import io
import signal
import sys
import textwrap
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

import solarchimney
from solarchimney.arguments import ARGUMENTS
from solarchimney.errors import InputError, SolarChimneyError, SolarChimneyWarning, nearest
from solarchimney.results import terminal
from solarchimney.results.units import Units

_FAILED, _BAD_INPUT, _RULE_FAILED, _INTERRUPTED = 1, 2, 3, 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    options = vars(_parser().parse_args(arguments))
    command, is_strict = options.pop("command"), options.pop("strict", False)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a zone's name may not fit the console
    # Being told to stop is then like Ctrl-C: the engines are ended and nothing is left half done.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with warnings.catch_warnings(record=True) as doubts:
            warnings.simplefilter("always", SolarChimneyWarning)
            said = command(**options)
        print(said.text, flush=True)
    except SolarChimneyError as error:
        print(f"Error: {error}", file=sys.stderr)
        return _BAD_INPUT if isinstance(error, InputError) else _FAILED
    except KeyboardInterrupt:
        print("Stopped.", file=sys.stderr)
        return _INTERRUPTED
    for doubt in doubts:
        if issubclass(doubt.category, SolarChimneyWarning):
            print(f"Warning: {doubt.message}", file=sys.stderr)
    if is_strict and ("not assessed" in said.verdicts or not said.verdicts):
        cause = "a rule was not assessed" if said.verdicts else "the design has no [compliance]"
        print(f"Warning: {cause}, so --strict has not checked it.", file=sys.stderr)
    return _RULE_FAILED if is_strict and "fail" in said.verdicts else 0


class _Said(NamedTuple):
    text: str
    verdicts: Sequence[str] = ()


def _init(**options: Any) -> _Said:
    text = solarchimney.init(**options)
    return _Said(f"Wrote {options['output']}" if "output" in options else text.rstrip("\n"))


def _build(**options: Any) -> _Said:
    return _Said("\n".join(f"Wrote {p}" for p in solarchimney.build(**options, progress=True)))


def _attach(**options: Any) -> _Said:
    return _Said(terminal.of_attachment(solarchimney.attach(**options)))


def _results(summary: dict[str, Any], folder: Path, options: dict[str, Any]) -> _Said:
    text = terminal.of_results(summary, folder, Units(options.get("units", "si")))
    return _Said(text, [verdict["verdict"] for verdict in summary["compliance"]])


def _run(**options: Any) -> _Said:
    results = solarchimney.run(**options, progress=True)
    return _results(results.summary, results.folder, options)


def _demo(**options: Any) -> _Said:
    results = solarchimney.demo(**options, progress=True)
    return _results(results.summary, results.folder, options)


def _simulate(**options: Any) -> _Said:
    table = solarchimney.simulate(**options)
    return _results(table.attrs["summary"], Path(options["output"]), options)


def _sweep(**options: Any) -> _Said:
    table, folder = solarchimney.sweep(**options, progress=True), Path(options["output"])
    return _Said(
        f"Wrote {len(table):,} cases to {folder / 'sweep.csv'}\nPlots: {folder / 'sweep.html'}"
    )


def _size(**options: Any) -> _Said:
    sized = solarchimney.size(**options, progress=True)
    files = f"Design: {sized.design}\nReport: {sized.design.with_name('size.html')}"
    return _Said(
        f"{textwrap.fill(sized.answer, 100)}\n\n{files}", ["pass" if sized.passes else "fail"]
    )


def _train(**options: Any) -> _Said:
    network = solarchimney.train(**options, progress=True)
    return _Said(terminal.of_training(network, Path(options["output"])))


def _validate(**options: Any) -> _Said:
    checks = solarchimney.validate(**options, progress=True)
    return _Said(terminal.of_checks(checks.to_dict("records"), checks.attrs["page"]))


class _Parser(argparse.ArgumentParser):
    commands: Sequence[str] = ()

    def error(self, message: str) -> NoReturn:
        if self.commands and "invalid choice: '" in message:
            word = message.split("'")[1]
            message = f'"{word}" is not a command. {nearest(word, self.commands, "commands")}'
        super().error(message)


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="solarchimney",
        description="Solar chimneys as FMUs for EnergyPlus, Modelica and Python.",
        epilog="Start with: solarchimney demo",
    )
    parser.add_argument("--version", action="version", version=solarchimney.__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def add(command: Callable[..., _Said], purpose: str, words: str, **changes: Any) -> None:
        # What the user leaves out is not passed on, so the function's own default holds.
        sub = commands.add_parser(
            command.__name__.strip("_"),
            help=purpose,
            description=f"{purpose[0].upper()}{purpose[1:]}.",
            argument_default=argparse.SUPPRESS,
            allow_abbrev=False,  # or a new option could break a script that shortens an old one
        )
        sub.set_defaults(command=command)
        for word in words.split():
            flags = next(flags for flags in ARGUMENTS if word in flags.split())
            settings = ARGUMENTS[flags] | changes.get(flags.split()[-1].strip("-"), {})
            sub.add_argument(*flags.split(), **settings)

    def by_default(folder: str) -> dict[str, Any]:
        return {"required": False, "help": f"the folder to write to (default: {folder})"}

    any_weather = {"metavar": "WEATHER", "help": "an EPW, TMY3 or CSV file"}
    add(
        _demo,
        "run the bundled classroom for a year in EnergyPlus",
        "-o --example -w --energyplus --units",
        output=by_default("solarchimney-demo"),
        weather={"required": False, "help": "the weather file (default: San Francisco)"},
    )
    add(
        _init,
        "print a commented design file to start from",
        "template -o",
        output={"required": False, "metavar": "FILE", "help": "write it to this new file instead"},
    )
    add(_build, "make an FMU of each chimney in a design", "design -o --fmi --platform --python")
    add(
        _attach,
        "write a copy of a building with the chimneys in it, for plain EnergyPlus",
        "building design -o --period --energyplus",
    )
    add(
        _run,
        "run a building in EnergyPlus with and without the chimneys",
        "building design -w -o --period --energyplus --units --strict",
    )
    add(
        _simulate,
        "run the chimneys through a weather file, without EnergyPlus",
        "design -w -o --period --step --transposition --units --strict",
        weather=any_weather,
    )
    add(
        _sweep,
        "run many variants of a design, to one table",
        "design -w -o --vary --samples --seed --building --period --step --transposition "
        "--energyplus --jobs --scheduler",
        weather=any_weather | {"action": "extend", "nargs": "+", "help": "one or more files"},
    )
    add(
        _size,
        "find the smallest or cheapest chimney that meets a rule",
        "design -w -o --rules --share --vary --chimney --building --period --energyplus --strict",
        weather=any_weather,
    )
    add(
        _train,
        "train a neural network on a model or on measurements",
        "source -o --targets --inputs --vary --samples --hidden --method --activation "
        "--iterations --seed",
    )
    add(
        _validate,
        "compare the models with their papers and with measurements",
        "-o",
        output=by_default("solarchimney-validation"),
    )
    parser.commands = list(commands.choices)
    return parser
