"""A week of `simulate` for each variant, against which its FMUs are judged."""

import functools

import fmpy

from support import CHICAGO, design, simulate
from variants import VARIANTS


@functools.cache
def simulated(variant):
    """The name of its main output, and a table of outputs and inputs."""
    room = {"room": {"temperature": 19}}
    table = simulate(design(**VARIANTS[variant]) | room, CHICAGO, period="05-10:05-16")
    table = table.filter(like="south.").rename(columns=lambda name: name.removeprefix("south."))
    main = "heat_flow" if "heat_flow" in table else "mass_flow"
    return main, table


def inputs_of(fmu, table):
    variables = fmpy.read_model_description(fmu).modelVariables
    return table[[v.name for v in variables if v.causality == "input" and v.name in table]]
