"""Change the physics inside a Python FMU: here, McAdams's wind coefficient for Watmuff's."""

import tempfile
import zipfile
from pathlib import Path

import solarchimney

SOURCE = "resources/solarchimney_fmu/physics/convection.py"


def glass_temperature(fmu):
    with solarchimney.Stepper(fmu) as chimney:
        chimney.set(irradiance=700, wind_speed=3)
        chimney.step(7200)
        return chimney["glass_temperature"]


with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
    (built,) = solarchimney.build({"chimney": [{"type": "single_channel"}]}, folder, python=True)
    edited = Path(folder) / "edited.fmu"
    with zipfile.ZipFile(built) as old, zipfile.ZipFile(edited, "w") as new:
        for name in old.namelist():
            content = old.read(name)
            if name == SOURCE:
                content = content.replace(b"2.8 + 3.0 * speed", b"5.7 + 3.8 * speed")
            new.writestr(name, content)
    print(f"As built: the glass is at {glass_temperature(built):.1f} C")
    print(f"Edited:   the glass is at {glass_temperature(edited):.1f} C")
