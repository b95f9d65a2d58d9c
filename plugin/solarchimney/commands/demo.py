"""solarchimney demo"""

from pathlib import Path
from typing import Any

from solarchimney.commands.run import run
from solarchimney.compliance.sides import PLAIN_STACK
from solarchimney.energyplus.engine.installation import find_engine
from solarchimney.errors import InputError, nearest
from solarchimney.files import PathLike
from solarchimney.files.writing import write_files
from solarchimney.report.run_results import Results

# These come with every EnergyPlus.
_WEATHER = "USA_CA_San.Francisco.Intl.AP.724940_TMY3.epw"
_OTHER_WEATHER = {
    "cooler": "USA_VA_Sterling-Washington.Dulles.Intl.AP.724030_TMY3.epw",
    "pad": "USA_CO_Golden-NREL.724666_TMY3.epw",
}
_BUILDING, _DESIGN, _VERSION = "classroom.idf", "chimney.toml", (25, 2)


def demo(
    output: PathLike | None = None,
    *,
    example: str = "classroom",
    weather: PathLike | None = None,
    energyplus: PathLike | None = None,
    units: str = "si",
    progress: bool = False,
) -> Results:
    """Run a free-running classroom for a year, and leave its input files beside the results.

    It is run with the chimney, with a plain stack, and with neither.

    `example` picks the chimney, and its own building if it has one. The folder is
    solarchimney-demo, or named after another example.
    """
    designs = {path.parent.name: path for path in sorted(examples_folder().glob(f"*/{_DESIGN}"))}
    if example not in designs:
        raise InputError(f'"{example}" is not an example. {nearest(example, designs, "examples")}')
    own = designs[example].parent.glob("*.idf")
    building = next(own, designs["classroom"].with_name(_BUILDING))
    inputs = {building.name: building, _DESIGN: designs[example]}
    if weather is None:
        name = _OTHER_WEATHER.get(example, _WEATHER)
        if (weather := find_engine(energyplus, _VERSION).weather_file(name)) is None:
            raise InputError(f"This EnergyPlus lacks {name}. Name an EPW file with -w.")
        inputs["weather.epw"] = weather
    folder = Path(output or f"solarchimney-{'demo' if example == 'classroom' else example}")
    options: dict[str, Any] = {"energyplus": energyplus, "units": units, "progress": progress}
    results = run(building, inputs[_DESIGN], weather, folder, compare=PLAIN_STACK, **options)
    # Copies from an earlier demo may have been edited since, so they stay as they are.
    missing = {name: path for name, path in inputs.items() if not (folder / name).exists()}
    write_files(folder, {name: path.read_bytes() for name, path in missing.items()})
    return results


def examples_folder() -> Path:
    """In a checkout, or else where the wheel puts it."""
    packages = Path(__file__).parents[2]
    checkout = packages.parent / "energyplus_examples"
    return checkout if checkout.is_dir() else packages / "solarchimney_examples"
