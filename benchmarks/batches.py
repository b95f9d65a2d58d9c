"""Designs in a batch against the same designs alone, through hourly years."""

from unittest import mock

import numpy as np
from common import CHICAGO, CONTROLLED, SPANS, a_year, design, seconds, show

from solarchimney.design.reader import read_design
from solarchimney.standalone.climate import climate_for
from solarchimney.standalone.results_table import results_alone, results_in_batches
from solarchimney.studies.variation import sobol
from solarchimney_fmu.export import processor
from solarchimney_fmu.simulation import batch

LEVELS = {"the baseline": processor.BASELINE, "AVX2": processor.AVX2, "AVX-512": processor.AVX512}


def speed(kind: str, levels: dict[str, processor.Vectors], count: int) -> None:
    model, inputs = a_year(3600, type=kind)
    sizes = sobol({"length": (1, 3), "width": (0.5, 2), "gap": (0.15, 0.3)}, count, seed=0)
    runs = [batch.Run(type(model)(keys), inputs, 3600) for keys in sizes.to_dict("records")]
    alone = 1e3 * seconds(lambda: [run.alone() for run in runs[:8]], 2) / 8
    for name, vectors in levels.items():
        with mock.patch.object(batch, "own_vectors", return_value=vectors):
            each = 1e3 * seconds(lambda: list(batch.run_batch(enumerate(runs))), 3) / count
        figures = f"{each:.0f} ms", f"{alone:.0f} ms", f"{alone / each:.1f} times"
        show(f"A year of {kind} in a batch with {name}, against alone", *figures, "", True)


def agreement(count: int = 200) -> None:
    """A warm room, in which the flow can be stable either way, is the hardest case."""
    differences = []
    for keys, room in (({}, {"temperature": 22}), (CONTROLLED, {"temperature": "model"})):
        designs = [
            read_design(design(**keys, **sizes) | {"room": room})
            for sizes in sobol(SPANS, count // 2, seed=1).to_dict("records")
        ]
        climate = climate_for(designs[0], CHICAGO)
        for one, found in results_in_batches(designs, lambda d, c=climate: (d, c)):
            assert not isinstance(found, Exception)
            flows = (abs(r["south.mass_flow"]).sum() for r in (found, results_alone(one, climate)))
            differences.append(abs(np.divide(*flows) - 1))
    what = f"Yearly flow in a batch against alone: the worst of {count} designs"
    show(what, "", "", f"{100 * max(differences):.2g} %", "0.1 %", max(differences) <= 1e-3)


if __name__ == "__main__":
    *lower, own = list(LEVELS.items())[: list(LEVELS.values()).index(processor.own_vectors()) + 1]
    speed("single_channel", dict([*lower, own]), 64)
    speed("three_cavity", dict([own]), 32)
    speed("chimney_ann", dict([own]), 32)
    agreement()
