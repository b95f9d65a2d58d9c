"""Records a release, in the folder beside this file that has its version for a name.

    cd tests && python -m compatibility.record CHECKOUT

CHECKOUT is at the release's commit, and is what this Python has installed, with the test extra.
The folder must hold program.py, fmus.toml and measurements.csv: start from the last release's.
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
from solarchimney.design.reader import read_design

RELEASE = Path(__file__).parent / solarchimney.__version__
TRAININGS = {
    "measured": (RELEASE / "measurements.csv", {"activation": "half_tanh", "method": "cg"}),
    "chimney": ("single_channel", {"samples": 256}),
    "inlet": ("tube_bank", {"samples": 256, "method": "lbfgs"}),
    "surrogate": ("chimney_ann", {"samples": 1500, "iterations": 300}),
}
CHIMNEYS = ("single_channel", "three_cavity", "tower", "chimney_ann")
INLETS = ("tube_bank", "air_heater")
#: The keys that the reference page does not list.
OTHER_KEYS = {
    "chimney:single_channel": {
        "name": ["South 2"],
        "zone": ["Classroom", 101],
        "surface": ["South wall"],
        "position": [[4.5, -0.3, 0]],
    },
    "control:cooling": {"schedule": ["Occupancy"]},
    "room": {"temperature": ["ambient", "model", 24]},
    "costs": {n: [40] for n in ("steel", "aluminium", "copper", "concrete", "brick", "nickel")},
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


def tables_under(heading):
    kind = "".join(re.findall(r'type = "(\w+)"', heading))
    if heading == "Every chimney":
        return [f"chimney:{kind}" for kind in CHIMNEYS]
    if not kind:
        return [heading.strip("`[]")]
    if "control" in heading or "Rules" in heading:
        return [f"{'control' if 'control' in heading else 'rule'}:{kind}"]
    if kind in CHIMNEYS:
        return [f"chimney:{kind}"]
    return [f"device:{kind}", *[f"inlet:{kind}"] * (kind in INLETS)]


def documented_keys(reference):
    """Each table and key, with its default and the ends of its range, or all its choices."""
    for heading, text in re.findall(r"(?ms)^## (.*?)\n(.*?)(?=^## |\Z)", reference):
        rows = "".join(re.findall(r"(?ms)^\| Key .*?(?:\n\n|\Z)", text))
        for key, default, span in re.findall(r"(?m)^\| `(\w+)` \| (\S+) \|.*?\| (.*?) ?\|", rows):
            if " to " in span:
                values = [json.loads(word) for word in (default, *span.split(" to "))]
            else:
                values = span.split(", ") if span else [True, False]
            yield from ((table, key, values) for table in tables_under(heading))
        if heading == "Named rules":
            yield "compliance", "rules", re.findall(r"(?m)^\| `(\w+)`", text)
        if heading.startswith("Occupancies"):
            names = ", ".join(re.findall(r"(?m)^\| [\d.]+ \| [\d.]+ \| (.*) \|", text))
            yield "compliance", "occupancy", names.split(", ")
    for table, keys in OTHER_KEYS.items():
        yield from ((table, key, values) for key, values in keys.items())


def accepted_keys(reference):
    def is_accepted(*arguments):
        try:
            return bool(read_design(listing.design_with(*arguments)))
        except solarchimney.InputError:
            return False

    for table, key, values in documented_keys(reference):
        if accepted := [value for value in values if is_accepted(table, key, value)]:
            yield f"{table} {key} {json.dumps(accepted)}"
        else:
            print(f"Left out, as no value is accepted: {table} {key}")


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
        "fmu_variables": listing.fmu_variables(RELEASE, scratch / "fmus"),
        "results": listing.result_names(RELEASE, scratch / "program"),
    }.items():
        write_lines(f"interface/{name}.txt", lines)


if __name__ == "__main__":
    warnings.simplefilter("ignore", solarchimney.SolarChimneyWarning)
    page = (Path(sys.argv[1]) / "docs/reference.md").read_text("utf-8")
    with tempfile.TemporaryDirectory() as folder:
        record_files(Path(sys.argv[1]), Path(folder), page)
        record_interface(Path(folder), page)
