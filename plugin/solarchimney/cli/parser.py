"""The commands, and which of the arguments each takes."""

import argparse
from collections.abc import Sequence
from typing import Any, NoReturn

from solarchimney.cli.arguments import ARGUMENTS
from solarchimney.errors import nearest
from solarchimney_fmu import __version__


class _Parser(argparse.ArgumentParser):
    commands: Sequence[str] = ()

    def error(self, message: str) -> NoReturn:
        if self.commands and "invalid choice: '" in message:
            word = message.split("'")[1]
            message = f'"{word}" is not a command. {nearest(word, self.commands, "commands")}'
        super().error(message)


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="solarchimney",
        description="Solar chimneys as FMUs for EnergyPlus, Modelica and Python.",
        epilog="Start with: solarchimney demo",
    )
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def add(command: str, purpose: str, words: str, **changes: Any) -> None:
        # What the user leaves out is not passed on, so the function's own default holds.
        sub = commands.add_parser(
            command,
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

    any_weather = {"metavar": "WEATHER", "help": "an EPW or CSV file, zipped or not"}
    add(
        "demo",
        "run the bundled classroom for a year in EnergyPlus",
        "-o --example -w --energyplus --units --details",
        output=by_default("solarchimney-demo"),
        weather={"required": False, "help": "the weather file (default: the example's own)"},
    )
    add(
        "inspect",
        "list a building's zones and walls, and all that would stop a run",
        "building --energyplus",
    )
    add(
        "init",
        "print a commented design file to start from",
        "template -o --building --zone",
        building={"help": "an EnergyPlus model to fit the chimney to"},
        output={"required": False, "metavar": "FILE", "help": "write it to this new file instead"},
    )
    add(
        "build",
        "make an FMU or a Modelica component of each chimney in a design",
        "design -o --fmi --platform --python --modelica",
    )
    add(
        "attach",
        "write a copy of a building with the chimneys in it, for plain EnergyPlus",
        "building design -o -w --period --energyplus",
        weather={"required": False, "help": "needed for an earth tube, or if it is sub-hourly"},
    )
    add(
        "run",
        "run a building in EnergyPlus with and without the chimneys",
        "building design -w -o --period --compare --uncertainty --energyplus --units --details "
        "--strict",
    )
    add(
        "simulate",
        "run the chimneys through a weather file, without EnergyPlus",
        "design -w -o --period --compare --step --transposition --columns --units --details "
        "--strict",
        weather=any_weather,
    )
    add(
        "sweep",
        "run many variants of a design, to one table",
        "design -w -o --vary --samples --seed --building --period --step --transposition "
        "--columns --energyplus --jobs --scheduler --units",
        weather=any_weather | {"action": "extend", "nargs": "+", "help": "one or more files"},
    )
    add(
        "size",
        "find the smallest or cheapest chimney that meets a rule",
        "design -w -o --rules --share --confidence --vary --chimney --building --period --columns "
        "--energyplus --scheduler --units --strict",
        weather=any_weather,
    )
    add(
        "calibrate",
        "set a model beside measurements, and fit its keys to them",
        "design measured -o --fit --chimney --period --columns",
        chimney={"help": "the chimney or device that was measured, if the design has several"},
    )
    add(
        "train",
        "train a neural network on a model or on measurements",
        "source -o --targets --inputs --vary --samples --hidden --method --activation "
        "--iterations --seed --columns --scheduler",
    )
    add(
        "validate",
        "compare the models with their papers and with measurements",
        "-o",
        output=by_default("solarchimney-validation"),
    )
    parser.commands = list(commands.choices)
    return parser
