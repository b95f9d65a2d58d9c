"""The command line. Each command calls the Python function of its name and prints the result."""

import argparse
import io
import signal
import sys
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NoReturn

import solarchimney
from solarchimney.errors import InputError, SolarChimneyError, SolarChimneyWarning, nearest
from solarchimney.results import terminal

_BAD_INPUT, _FAILED, _INTERRUPTED = 2, 1, 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    options = vars(_parser().parse_args(arguments))
    command = options.pop("command")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a zone's name may not fit the console
    # Being told to stop is then like Ctrl-C: the engines are ended and nothing is left half done.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with warnings.catch_warnings(record=True) as doubts:
            warnings.simplefilter("always", SolarChimneyWarning)
            print(command(**options), flush=True)
    except SolarChimneyError as error:
        print(f"Error: {error}", file=sys.stderr)
        return _BAD_INPUT if isinstance(error, InputError) else _FAILED
    except KeyboardInterrupt:
        print("Stopped.", file=sys.stderr)
        return _INTERRUPTED
    for doubt in doubts:
        if issubclass(doubt.category, SolarChimneyWarning):
            print(f"Warning: {doubt.message}", file=sys.stderr)
    return 0


def _init(**options: Any) -> str:
    text = solarchimney.init(**options)
    return f"Wrote {options['output']}" if "output" in options else text.rstrip("\n")


def _build(**options: Any) -> str:
    return "\n".join(f"Wrote {path}" for path in solarchimney.build(**options, progress=True))


def _attach(**options: Any) -> str:
    return terminal.of_attachment(solarchimney.attach(**options))


def _run(**options: Any) -> str:
    results = solarchimney.run(**options, progress=True)
    return terminal.of_results(results.summary, results.folder)


def _demo(**options: Any) -> str:
    results = solarchimney.demo(**options, progress=True)
    return terminal.of_results(results.summary, results.folder)


def _simulate(**options: Any) -> str:
    table = solarchimney.simulate(**options)
    return terminal.of_results(table.attrs["summary"], Path(options["output"]))


class _Parser(argparse.ArgumentParser):
    commands: Sequence[str] = ()

    def error(self, message: str) -> NoReturn:
        if self.commands and "invalid choice: '" in message:
            word = message.split("'")[1]
            message = f'"{word}" is not a command. {nearest(word, self.commands, "commands")}'
        super().error(message)


_ARGUMENTS: dict[str, tuple[list[str], dict[str, Any]]] = {
    "building": (
        ["building"],
        {"metavar": "BUILDING", "help": "an EnergyPlus model (IDF or epJSON)"},
    ),
    "design": (["design"], {"metavar": "DESIGN", "help": "a design file (TOML)"}),
    "output": (
        ["-o", "--output"],
        {"metavar": "DIR", "required": True, "help": "the folder to write to"},
    ),
    "weather": (
        ["-w", "--weather"],
        {"metavar": "EPW", "required": True, "help": "the weather file"},
    ),
    "period": (
        ["--period"],
        {"metavar": "MM-DD:MM-DD", "help": "run only these days, as in 07-01:07-14"},
    ),
    "energyplus": (
        ["--energyplus"],
        {"metavar": "PATH", "help": "the EnergyPlus to use: its program or its folder"},
    ),
    "template": (
        ["template"],
        {
            "metavar": "TEMPLATE",
            "nargs": "?",
            "help": "wall (the default), roof, or a model's type",
        },
    ),
    "platform": (
        ["--platform"],
        {
            "action": "extend",
            "nargs": "+",
            "metavar": "NAME",
            "help": "all, or some of linux, linux-aarch64, windows and macos (default: this one)",
        },
    ),
    "python": (
        ["--python"],
        {"action": "store_true", "help": "an FMU that runs the model's Python source, to edit"},
    ),
    "step": (
        ["--step"],
        {"type": float, "metavar": "SECONDS", "help": "a step that divides the weather's own"},
    ),
    "transposition": (
        ["--transposition"],
        {"metavar": "MODEL", "help": "of sunlight onto the glazing: perez (the default) or reindl"},
    ),
    "fmi": (
        ["--fmi"],
        {
            "type": int,
            "choices": (1, 2, 3),
            "help": "the FMI version: 2 by default, 1 for EnergyPlus",
        },
    ),
}


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="solarchimney",
        description="Solar chimneys as FMUs for EnergyPlus, Modelica and Python.",
        epilog="Start with: solarchimney demo",
    )
    parser.add_argument("--version", action="version", version=solarchimney.__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def add(command: Callable[..., str], purpose: str, *names: str, **changes: Any) -> None:
        # What the user leaves out is not passed on, so the function's own default holds.
        sub = commands.add_parser(
            command.__name__.strip("_"),
            help=purpose,
            description=f"{purpose[0].upper()}{purpose[1:]}.",
            argument_default=argparse.SUPPRESS,
        )
        sub.set_defaults(command=command)
        for name in names:
            flags, settings = _ARGUMENTS[name]
            sub.add_argument(*flags, **settings | changes.get(name, {}))

    add(
        _demo,
        "run the bundled classroom for a year in EnergyPlus",
        *("output", "weather", "energyplus"),
        output={"required": False, "help": "the folder to write to (default: solarchimney-demo)"},
        weather={"required": False, "help": "the weather file (default: San Francisco)"},
    )
    add(
        _init,
        "print a commented design file to start from",
        *("template", "output"),
        output={"required": False, "metavar": "FILE", "help": "write it to this new file instead"},
    )
    add(
        _build,
        "make an FMU of each chimney in a design",
        *("design", "output", "fmi", "platform", "python"),
    )
    add(
        _attach,
        "write a copy of a building with the chimneys in it, for plain EnergyPlus",
        *("building", "design", "output", "period", "energyplus"),
    )
    add(
        _run,
        "run a building in EnergyPlus with and without the chimneys",
        *("building", "design", "weather", "output", "period", "energyplus"),
    )
    add(
        _simulate,
        "run the chimneys through a weather file, without EnergyPlus",
        *("design", "weather", "output", "period", "step", "transposition"),
        weather={"metavar": "WEATHER", "help": "an EPW, TMY3 or CSV file"},
    )
    parser.commands = list(commands.choices)
    return parser
