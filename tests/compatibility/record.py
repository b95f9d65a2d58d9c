"""Records a release, in the folder beside this file that has its version for a name.

    cd tests && python -m compatibility.record CHECKOUT

CHECKOUT is at the release's commit, and is what this Python has installed, with the test extra.
The folder must hold program.py, fmus.toml and measurements.csv: start from the last release's, and
add the functions, models, inlets and controls that are new. Only what they use is recorded.
"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np

import solarchimney
from compatibility import listing
from solarchimney.design.prices_table import KEYS as PRICED
from solarchimney.design.reader import read_design
from solarchimney.tables.quantities import ENERGY_UNITS, QUANTITIES

RELEASE = Path(__file__).parent / solarchimney.__version__
TRAININGS = {
    "measured": (RELEASE / "measurements.csv", {"activation": "half_tanh", "method": "cg"}),
    "chimney": ("single_channel", {"samples": 256}),
    "inlet": ("tube_bank", {"samples": 256, "method": "lbfgs"}),
    "surrogate": ("chimney_ann", {"samples": 1500, "iterations": 300}),
}
#: The keys that the reference page does not list.
OTHER_KEYS = {
    "chimney:single_channel": {
        "name": ["South 2"],
        "zone": ["Classroom", 101],
        "surface": ["South wall"],
        "position": [[4.5, -0.3, 0]],
        "uncertainty": [
            {"source": "A test", "gap": [0.2, 0.3], "inlet_loss": [1, 2]}
            | {"correlations": [["gap", "inlet_loss", -0.5]]}
        ],
    },
    "control:cooling": {"schedule": ["Occupancy"]},
    "room": {"temperature": ["ambient", "model", 24]},
    "costs": {n: [40] for n in ("steel", "aluminium", "copper", "concrete", "brick", "nickel")}
    | {"plain_stack": [{"fixed": 800}]},
    "prices": {"currency": ["EUR"]} | {key: [0.1] for key in PRICED.values()},
    "emission_factors": {key: [0.2] for key in PRICED.values() if key != "water"},
    "project": {"name": ["Oak Lane School"]},
    "compliance": {"zone": ["Classroom"], "category": ["I", "IV"], "cibse_tm52": [{"above": 2}]},
    "rule:rate": {"title": ["The brief"], "edition": ["2024"], "source": ["Section 4"]},
}


def write_lines(name, lines):
    (RELEASE / name).write_text("".join(f"{line}\n" for line in dict.fromkeys(lines)), "utf-8")


def write_json(name, content):
    (RELEASE / name).write_text(json.dumps(content, indent=1) + "\n", "utf-8")


def keep(source, name):
    (RELEASE / name).parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, RELEASE / name)


def candidate_keys(reference):
    """Each table and key, with its default and the ends of its range, or all its choices."""
    for table, key, default, span in listing.documented_keys(reference):
        if " to " in span:
            yield table, key, [json.loads(word) for word in (default, *span.split(" to "))]
        else:
            yield table, key, span.split(", ") if span else [True, False]
    rules, occupancies = reference.partition("## Named rules")[2].split("## Occupancies")
    yield "compliance", "rules", re.findall(r"(?m)^\| `(\w+)`", rules)
    names = ", ".join(re.findall(r"(?m)^\| [\d.]+ \| [\d.]+ \| (.*) \|", occupancies))
    yield "compliance", "occupancy", names.split(", ")
    for table, keys in OTHER_KEYS.items():
        yield from ((table, key, values) for key, values in keys.items())


def accepted_keys(reference):
    def is_accepted(*arguments):
        try:
            return bool(read_design(listing.design_with(*arguments)))
        except solarchimney.InputError:
            return False

    for table, key, values in candidate_keys(reference):
        if accepted := [value for value in values if is_accepted(table, key, value)]:
            yield f"{table} {key} {json.dumps(accepted)}"
        else:
            print(f"Left out, as no value is accepted: {table} {key}")


def weather_columns():
    """Each name and unit of a column, with a value, and the plain column that means the same."""
    for name, quantity in QUANTITIES.items():
        value = quantity.lowest + 0.35 * (quantity.highest - quantity.lowest)
        titles = dict.fromkeys((name, *quantity.aliases.split()), value)
        hourly = {unit: (0, joules / 3600) for unit, joules in ENERGY_UNITS.items()}
        for unit, (offset, factor) in (quantity.units | (hourly if name == "ghi" else {})).items():
            titles[f"{name} ({unit})"] = value / factor - offset
        for title, given in titles.items():
            column = [title, float(f"{given:.8g}"), name, float(f"{value:.8g}")]
            assert listing.is_read_as(*column), column
            yield json.dumps(column)


def record_network(name, scratch):
    source, options = TRAININGS[name]
    content = solarchimney.train(source, scratch, hidden=[3], **options)
    for file in ("network.json", "network.toml"):
        keep(scratch / file, f"networks/{name}/{file}")
    random = np.random.default_rng(0)
    asked = {i["name"]: random.uniform(i["lowest"], i["highest"]) for i in content["inputs"]}
    answers = listing.network_answers(scratch / "network.json", asked)
    write_json(f"networks/{name}/answers.json", {"inputs": asked, "outputs": answers})


def record_files(checkout, scratch, reference):
    def git(*words):
        return subprocess.check_output(["git", *words], cwd=checkout, text=True).splitlines()

    write_lines("commit.txt", git("rev-parse", "HEAD"))
    for name in git("ls-files", "examples", "energyplus_examples", ":!*.md"):
        keep(checkout / name, name)
    (RELEASE / "templates").mkdir(exist_ok=True)
    for name in ("wall", "roof", *re.findall(r'(?m)^## `type = "(\w+)"`', reference)):
        (RELEASE / f"templates/{name}.toml").write_text(solarchimney.init(name), "utf-8")
    for name in TRAININGS:
        record_network(name, scratch / name)
    for name in ("alone", "network", "building"):
        listing.sweep(RELEASE, name, scratch / "sweeps" / name)
        keep(scratch / "sweeps" / name / "sweep.jsonl", f"sweeps/{name}.jsonl")

    examples, days = RELEASE / "energyplus_examples", {"period": listing.PERIOD}
    building, design = examples / "classroom/classroom.idf", examples / "cooler/chimney.toml"
    keep(solarchimney.attach(building, design, scratch, **days).idf, "attached.idf")
    sized = solarchimney.size(examples / "sizing/chimney.toml", listing.WEATHER, scratch, **days)
    keep(sized.design, "sized.toml")
    designs = listing.designs(RELEASE)
    write_json("results.json", {name: listing.main_results(designs[name]) for name in designs})


def record_interface(scratch, reference):
    (RELEASE / "interface").mkdir(exist_ok=True)
    for name, lines in {
        "python": listing.python_names(),
        "flags": listing.flags(),
        "design_keys": accepted_keys(reference),
        "defaults": listing.defaults(reference),
        "weather_columns": weather_columns(),
        "fmu_variables": listing.fmu_variables(RELEASE, scratch / "fmus"),
        "modelica": listing.modelica_names(RELEASE, scratch / "modelica"),
        "results": listing.result_names(RELEASE, scratch / "program"),
    }.items():
        write_lines(f"interface/{name}.txt", lines)


if __name__ == "__main__":
    warnings.simplefilter("ignore", solarchimney.SolarChimneyWarning)
    page = (Path(sys.argv[1]) / "docs/reference.md").read_text("utf-8")
    with tempfile.TemporaryDirectory() as folder:
        record_files(Path(sys.argv[1]), Path(folder), page)
        record_interface(Path(folder), page)
