"""Change the physics inside a Python FMU: here, glass of a higher refractive index."""

import tempfile
import zipfile
from pathlib import Path

import solarchimney

SOURCE = "resources/solarchimney_fmu/physics/optics.py"


def absorber_temperature(fmu: Path) -> float:
    with solarchimney.Stepper(fmu) as chimney:
        chimney.set(irradiance=700, wind_speed=3)
        chimney.step(7200)
        return chimney["absorber_temperature"]


with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
    (built,) = solarchimney.build({"chimney": [{"type": "single_channel"}]}, folder, python=True)
    edited = Path(folder) / "edited.fmu"
    with zipfile.ZipFile(built) as old, zipfile.ZipFile(edited, "w") as new:
        for name in old.namelist():
            content = old.read(name)
            if name == SOURCE:
                content = content.replace(b"REFRACTIVE_INDEX = 1.526", b"REFRACTIVE_INDEX = 2.2")
            new.writestr(name, content)
    print(f"As built: the absorber is at {absorber_temperature(built):.1f} C")
    print(f"Edited:   the absorber is at {absorber_temperature(edited):.1f} C")
