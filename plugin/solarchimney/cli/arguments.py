"""The arguments of the command line. Each has the name of its Python function's argument."""

import argparse
from typing import Any


class _Varied(argparse.Action):
    """Gathers KEY=VALUES into a dictionary."""

    example = "length=1:4"
    split = staticmethod(str.partition)

    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: Any = None) -> None:
        found = vars(namespace).setdefault(self.dest, {})
        for text in values or ():
            key, mark, given = self.split(text, "=")
            if not mark or key in found:
                raise argparse.ArgumentError(
                    self,
                    f'"{text}" cannot be used. Give each key once, as in {self.example}.',
                )
            found[key] = given


class _Meant(_Varied):
    """A column's title may have an equals sign in it."""

    example = '"AirT=ambient_temperature (degF)"'
    split = staticmethod(str.rpartition)


def layers(text: str) -> list[int]:
    return [int(size) for size in text.split(",")]


def _one(metavar: str, meaning: str, **more: Any) -> dict[str, Any]:
    return {"metavar": metavar, "help": meaning, **more}


def _many(metavar: str, meaning: str, **more: Any) -> dict[str, Any]:
    return _one(metavar, meaning, **{"action": "extend", "nargs": "+"} | more)


def _switch(meaning: str) -> dict[str, Any]:
    return {"action": "store_true", "help": meaning}


#: By the words on the command line: what argparse is to make of them.
ARGUMENTS: dict[str, dict[str, Any]] = {
    "building": _one("BUILDING", "an EnergyPlus model (IDF or epJSON)"),
    "design": _one("DESIGN", "a design file (TOML)"),
    "measured": _one("MEASURED", "a logger's table of the weather and of what was measured"),
    "source": _one("SOURCE", "a CSV file of measurements, a design file, or a model's type"),
    "template": _one("TEMPLATE", "wall (the default), roof, or a model's type", nargs="?"),
    "-o --output": _one("DIR", "the folder to write to", required=True),
    "-w --weather": _one("EPW", "the weather file", required=True),
    "--activation": _one("NAME", "tanh (the default), half_tanh or algebraic"),
    "--building": _one("BUILDING", "an EnergyPlus model to run the chimney in"),
    "--chimney": _one("NAME", "the one to size, if the design has several"),
    "--columns": _many(
        "TITLE=MEANING",
        'what the table\'s columns mean, as in "AirT=ambient_temperature (degF)" BattV=ignore',
        action=_Meant,
    ),
    "--compare": _many(
        "NAME", "also run a plain_stack that takes no sun, an opening window, or both"
    ),
    "--confidence": _one(
        "SHARE", "of the error band's sample in which it must pass, as in 0.9", type=float
    ),
    "--details": _switch("print each room's and each chimney's figures, in place of the summary"),
    "--energyplus": _one("PATH", "the EnergyPlus to use: its program or its folder"),
    "--example": _one(
        "NAME",
        "classroom (the default), roof, three_cavity, cooler, pad, preheater, sizing, house or "
        "shaft",
    ),
    "--fit": _many("KEY", "to fit, as in inlet_loss absorber_absorptance (default: only compare)"),
    "--fmi": _one(
        "{1,2,3}", "the FMI version: 2 by default, 1 for EnergyPlus", type=int, choices=(1, 2, 3)
    ),
    "--hidden": _many("SIZES", "architectures to try, as in: 5 10 20,20", type=layers),
    "--inputs": _many("COLUMN", "to learn from (default: all other columns of numbers)"),
    "--iterations": _one("N", "at most, for each architecture", type=int),
    "--jobs": _one("N", "worker processes (default: enough for all cores)", type=int),
    "--method": _one("NAME", "lm, lbfgs or cg (default: lm, or lbfgs for much data)"),
    "--modelica": _switch("a Modelica package with a component for each, in place of FMUs"),
    "--period": _one("MM-DD:MM-DD", "run only these days, as in 07-01:07-14"),
    "--platform": _many(
        "NAME", "all, or some of linux, linux-aarch64, windows and macos (default: this one)"
    ),
    "--python": _switch("an FMU that runs the model's Python source, to edit"),
    "--rules": _many("NAME", "to meet (default: all rules of the design)"),
    "--samples": _one("N", "the size of a space-filling sample", type=int),
    "--scheduler": _one("ADDRESS", "of a Dask cluster to run the designs on"),
    "--seed": _one("N", "of all that is random (default: 0)", type=int),
    "--share": _one(
        "SHARE", "of the occupied hours that must meet the limit, as in 0.95", type=float
    ),
    "--step": _one("SECONDS", "a step that divides the weather's own", type=float),
    "--strict": _switch("end with status 3 if a rule fails"),
    "--targets": _many(
        "NAME", "to learn (default: a table's last column, or a model's main outputs)"
    ),
    "--transposition": _one("MODEL", "of sunlight onto the glazing: perez (the default) or reindl"),
    "--uncertainty": _switch("also run EnergyPlus at the low and the high end of the error band"),
    "--units": _one(
        "{si,ip}",
        "of the report and the terminal (default: si)",
        type=str.lower,
        choices=("si", "ip"),
    ),
    "--vary": _many(
        "KEY=VALUES", "as in length=1:4, length=1:4:7 or material=steel,brick", action=_Varied
    ),
    "--zone": _one("ZONE", "the zone of that building to ventilate"),
}
