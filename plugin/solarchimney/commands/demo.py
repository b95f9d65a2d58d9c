"""solarchimney demo"""

from pathlib import Path

from solarchimney.commands.run import run
from solarchimney.energyplus.engine import find_engine
from solarchimney.errors import InputError
from solarchimney.files import PathLike, write_files
from solarchimney.results.store import Results

_WEATHER = "USA_CA_San.Francisco.Intl.AP.724940_TMY3.epw"  # it comes with every EnergyPlus
_BUILDING, _DESIGN, _VERSION = "classroom.idf", "chimney.toml", (25, 2)


def demo(
    output: PathLike = "solarchimney-demo",
    *,
    weather: PathLike | None = None,
    energyplus: PathLike | None = None,
    progress: bool = False,
) -> Results:
    """Run a free-running classroom for a year, and leave its input files beside the results."""
    if weather is None:
        weather = find_engine(energyplus, _VERSION).weather_file(_WEATHER)
        if weather is None:
            raise InputError(f"This EnergyPlus lacks {_WEATHER}. Name an EPW file with -w.")
    example, folder = examples_folder() / "classroom", Path(output)
    results = run(
        example / _BUILDING,
        example / _DESIGN,
        weather,
        folder,
        energyplus=energyplus,
        progress=progress,
    )
    # Copies from an earlier demo may have been edited since, so they stay as they are.
    missing = [name for name in (_BUILDING, _DESIGN) if not (folder / name).exists()]
    write_files(folder, {name: (example / name).read_bytes() for name in missing})
    return results


def examples_folder() -> Path:
    """In a checkout, or else where the wheel puts it."""
    packages = Path(__file__).parents[2]
    checkout = packages.parent / "energyplus_examples"
    return checkout if checkout.is_dir() else packages / "solarchimney_examples"
