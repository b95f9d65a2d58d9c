"""A Python FMU: the model's own source, wrapped by pythonfmu, for people who want to edit it."""

import json
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from solarchimney_fmu.contract.model import Model
from solarchimney_fmu.contract.system import assemble
from solarchimney_fmu.errors import SolarChimneyError
from solarchimney_fmu.export import description
from solarchimney_fmu.export.cache import digest
from solarchimney_fmu.export.compiler import freestanding_library
from solarchimney_fmu.export.documentation import page
from solarchimney_fmu.export.fmu import archive, identifier_for, token_for
from solarchimney_fmu.export.platforms import PLATFORMS
from solarchimney_fmu.neural_networks.feedforward import NeuralNetwork

_PACKAGE = Path(__file__).parents[1]
_NOT_NEEDED = shutil.ignore_patterns(
    "__pycache__", "export", "simulation", "c", "slave.py", "py.typed"
)
_REQUIREMENTS = "casadi>=3.7\nnumpy>=1.26\n"
_NEEDS = (
    "This FMU runs the Python source in its resources/ folder. Its host must be a Python 3.11 "
    "process, or a later one, on Linux or Windows, with casadi and numpy installed. Any other host "
    "must have that Python's shared library loaded first."
)


def python_fmu(model: Model, name: str) -> bytes:
    system, identifier = assemble(model), identifier_for(name)
    design = json.dumps(
        {"identifier": identifier, "model": model.recipe()}, indent=2, default=NeuralNetwork.as_data
    )
    with tempfile.TemporaryDirectory(prefix="solarchimney-") as temporary:
        folder = Path(temporary)
        # A host imports each name only once, so another version's script needs another name.
        entry = (_PACKAGE / "runtime/python/slave.py").read_text(encoding="utf-8")
        script = folder / f"solarchimney_slave_{digest([entry])[:8]}.py"
        script.write_text(entry, encoding="utf-8")
        shutil.copytree(_PACKAGE, folder / _PACKAGE.name, ignore=_NOT_NEEDED)
        (folder / "design.json").write_text(design, encoding="utf-8")
        (folder / "requirements.txt").write_text(_REQUIREMENTS, encoding="utf-8")
        extras = [path.name for path in folder.iterdir() if path != script]
        done = subprocess.run(
            [sys.executable, "-B", "-m", "pythonfmu", "build", "-f", script, "-d", "out", *extras],
            cwd=folder,
            capture_output=True,
            text=True,
            errors="replace",
        )
        if done.returncode:
            raise SolarChimneyError(f"pythonfmu could not build the FMU:\n{done.stderr[-4000:]}")
        with zipfile.ZipFile(folder / "out" / f"{identifier}.fmu") as built:
            files = {path: built.read(path) for path in sorted(built.namelist())}

    loader = (_PACKAGE / "runtime/c/python_loader.c").read_text(encoding="utf-8")
    for platform in (PLATFORMS["linux-x86_64"], PLATFORMS["windows-x86_64"]):
        binary = f"binaries/{platform.folder}/{identifier}{platform.suffix}"
        files[f"resources/pythonfmu{platform.suffix}"] = files[binary]
        files[binary] = freestanding_library(loader, platform)
    # pythonfmu's own description has no units, ranges or dependencies.
    identity = description.Identity(name, identifier, token_for(system, [design]), c_files=[])
    files["modelDescription.xml"] = description.model_description(system, identity, fmi=2)
    files["documentation/index.html"] = page(model, system, name, _NEEDS)
    return archive(files)
