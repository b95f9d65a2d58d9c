"""Has EnergyPlus check a model against its schema and convert it, without simulating."""

import subprocess
from collections.abc import Sequence
from pathlib import Path

from solarchimney.energyplus.engine.output import severe_errors


def converted(command: Sequence[str], model: Path) -> list[str]:
    """Writes the other format, of IDF and epJSON, beside the model. Returns the severe errors."""
    subprocess.run(
        [*command, "--convert-only", model.name],
        cwd=model.parent,
        stdin=subprocess.DEVNULL,
        capture_output=True,
    )
    return severe_errors(model.parent)
