"""The command line. Each command calls the Python function of its name and prints the result."""

import argparse
import io
import signal
import sys
import warnings
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

import solarchimney
from solarchimney.errors import DesignWarning, InputError, SolarChimneyError, nearest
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
        with warnings.catch_warnings():
            warnings.simplefilter("always", DesignWarning)
            warnings.showwarning = lambda message, *_, **__: _warn(str(message))
            command(**options)
    except SolarChimneyError as error:
        print(f"Error: {error}", file=sys.stderr)
        return _BAD_INPUT if isinstance(error, InputError) else _FAILED
    except KeyboardInterrupt:
        print("Stopped.", file=sys.stderr)
        return _INTERRUPTED
    return 0


def _warn(*messages: str) -> None:
    for message in messages:
        print(f"Warning: {message}", file=sys.stderr)


def _init(**options: Any) -> None:
    text = solarchimney.init(**options)
    print(f"Wrote {options['output']}" if "output" in options else text.rstrip("\n"))


def _build(**options: Any) -> None:
    for path in solarchimney.build(**options):
        print(f"Wrote {path}")


def _attach(**options: Any) -> None:
    attached = solarchimney.attach(**options)
    print(terminal.of_attachment(attached))
    _warn(*attached.warnings)


def _run(**options: Any) -> None:
    _show(solarchimney.run(**options, progress=True))


def _demo(**options: Any) -> None:
    _show(solarchimney.demo(**options, progress=True))


def _show(results: "solarchimney.Results") -> None:
    print(terminal.of_results(results.summary, results.folder), flush=True)
    _warn(*results.summary["warnings"])


class _Parser(argparse.ArgumentParser):
    commands: Sequence[str] = ()

    def error(self, message: str) -> NoReturn:
        if self.commands and "invalid choice: '" in message:
            word = message.split("'")[1]
            message = f'"{word}" is not a command. {nearest(word, self.commands, "commands")}'
        super().error(message)


_ARGUMENTS: dict[str, tuple[list[str], dict[str, Any]]] = {
    "building": (["building"], {"metavar": "BUILDING", "help": "an EnergyPlus model (IDF)"}),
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

    def add(command: Callable[..., None], purpose: str, *names: str, **changes: Any) -> None:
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
    add(_build, "make an FMU of each chimney in a design", "design", "output", "fmi")
    add(
        _attach,
        "write a copy of a building with the chimneys in it, for plain EnergyPlus",
        *("building", "design", "output", "period"),
    )
    add(
        _run,
        "run a building in EnergyPlus with and without the chimneys",
        *("building", "design", "weather", "output", "period", "energyplus"),
    )
    parser.commands = list(commands.choices)
    return parser
