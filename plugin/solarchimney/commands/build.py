"""solarchimney build"""

from collections.abc import Sequence
from pathlib import Path

from solarchimney.common.progress import Progress
from solarchimney.design.design import Design
from solarchimney.design.document import DesignSource
from solarchimney.design.reader import read_design
from solarchimney.design.site_inputs import host_advice
from solarchimney.errors import InputError, nearest, warn
from solarchimney.files import PathLike
from solarchimney.files.writing import write_files
from solarchimney.modelica.package import Package, protect_own_models
from solarchimney.modelica.stale_fmus import mismatches
from solarchimney_fmu.contract.declarations import Input
from solarchimney_fmu.export.fmu import FMI_VERSIONS, native_fmu
from solarchimney_fmu.export.platforms import PLATFORM_NAMES, Platform
from solarchimney_fmu.export.python_fmu import python_fmu


def build(
    design: DesignSource,
    output: PathLike,
    *,
    fmi: int = 2,
    platform: str | Sequence[str] = (),
    python: bool = False,
    modelica: bool = False,
    progress: bool = False,
) -> list[Path]:
    """Write `<output>/<name>.fmu` for each chimney and device of the design; return the paths.

    `platform` is "all", or names such as "windows" and "linux-aarch64"; by default, this computer.
    With `python`, each FMU runs the model's Python source instead of compiled code.
    With `modelica` there are no FMUs: it writes the package `<output>/SolarChimney/package.mo`,
    and wrappers for imported FMUs in `<output>/SolarChimneyFMU.mo`.
    """
    if fmi not in FMI_VERSIONS:
        raise InputError(f"The FMI version must be 1, 2 or 3; it is {fmi!r}.")
    platforms = _platforms([platform] if isinstance(platform, str) else platform)
    if python and (fmi != 2 or platforms):
        raise InputError(
            "A Python FMU is always FMI 2.0, for Linux and Windows on x86-64. Leave out --fmi and "
            "--platform, or leave out --python."
        )
    if modelica and (fmi != 2 or platforms or python):
        raise InputError(
            "A Modelica package holds no FMU. Leave out --fmi, --platform and --python, and build "
            "any FMUs in a second command, without --modelica."
        )
    checked = read_design(design)
    if modelica:
        protect_own_models(Path(output))
        package = Package(checked)
        files, notes = package.files(), package.notes()
    else:
        files, notes = _fmus(checked, int(fmi), platforms, python, Progress(progress))
    write_files(Path(output), files)
    warn([*notes, *mismatches(Path(output), (device.name for device in checked.devices))])
    return [Path(output) / name for name in files]


def _fmus(
    checked: Design, fmi: int, platforms: list[Platform], python: bool, progress: Progress
) -> tuple[dict[str, bytes], list[str]]:
    """The files, and what their user must know."""
    files, notes = {}, []
    for device in (device.on_site(checked.site) for device in checked.devices):
        notes += device.advice() + host_advice(device)
        notes += [
            f'{room.label}: the schedule "{room.schedule}" belongs to the building and is not in '
            f"the FMU. Connect it to the input `{room.prefix}damper`."
            for room in device.rooms
            if room.schedule
        ]
        notes += [
            f"{device.name}: its control needs the room's people and size from the host. Connect "
            f"the inputs that start with `{prefix}`."
            for prefix, part in device.model.walk()
            if "occupants" in (item.name for item in part.declared(Input))
        ]
        slow = " (a platform's first build can take minutes)" * bool(platforms)
        progress.say(f"Building {device.name}{slow}")
        files[f"{device.name}.fmu"] = (
            python_fmu(device.model, device.name)
            if python
            else native_fmu(device.model, device.name, fmi, platforms)
        )
    return files, notes


def _platforms(texts: Sequence[str]) -> list[Platform]:
    found: list[Platform] = []
    for name in (word for text in texts for word in text.lower().replace(",", " ").split()):
        if name not in PLATFORM_NAMES:
            hint = nearest(name, list(PLATFORM_NAMES)[:9], "platforms")
            raise InputError(f'"{name}" is not a platform. {hint}')
        found += PLATFORM_NAMES[name]
    return list(dict.fromkeys(found))
