"""A released design gives the released numbers, unless those have been found to be wrong."""

import json

import pandas as pd
import pytest

import solarchimney
from compatibility import listing
from support import ROOT

_TEMPLATES = (
    *("air_heater", "chimney_ann", "roof", "single_channel", "three_cavity", "tower"),
    *("tube_bank", "wall"),
)
_EXAMPLES = ("classroom", "cooler", "preheater", "roof", "sizing", "three_cavity")
#: By release, the designs whose results are corrected since, and "demo" if its results are.
#: docs/files.md must tell users what has changed, and why.
CORRECTED = {
    "0.1.0": {
        *(f"templates/{name}.toml" for name in _TEMPLATES),
        *(f"energyplus_examples/{name}/chimney.toml" for name in _EXAMPLES),
        *("networks/surrogate/network.toml", "sized.toml", "demo"),
    }
}
#: The same for defaults, each as in "chimney:tower inlet_loss".
CORRECTED_DEFAULTS = {"0.1.0": set()}


def test_its_designs_give_the_same_results_unless_they_are_corrected(release):
    released, changed = json.loads((release / "results.json").read_bytes()), set()
    for name, path in listing.designs(release).items():
        today = listing.main_results(path)
        if {key: today[key] for key in released[name]} != pytest.approx(released[name], rel=1e-3):
            changed.add(name)
    assert changed == CORRECTED.get(release.name, set()) - {"demo"}


def test_its_keys_have_the_same_defaults_unless_they_are_corrected(release):
    released = listing.recorded(release, "defaults")
    today = set(listing.defaults((ROOT / "docs/reference.md").read_text("utf-8")))
    changed = {line.rpartition(" ")[0] for line in released if line not in today}
    assert changed == CORRECTED_DEFAULTS.get(release.name, set())


def test_the_demo_has_every_digit_that_the_release_gives_on_this_machine(
    release, released_command, tmp_path
):
    """The release's own code runs beside today's, as processors differ in their last digits."""
    if "demo" in CORRECTED.get(release.name, ()):
        pytest.skip("its results are corrected")
    released_command("demo", "-o", tmp_path / "released")
    summary = json.loads((tmp_path / "released/summary.json").read_bytes())
    assert summary["solarchimney_version"] == release.name
    solarchimney.demo(tmp_path / "today")
    released, today = (
        pd.read_csv(tmp_path / name / "timeseries.csv", dtype=str) for name in ("released", "today")
    )
    pd.testing.assert_frame_equal(today[released.columns], released)
