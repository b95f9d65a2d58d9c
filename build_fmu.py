"""Build every model with its default design: DIR/fmi{1,2,3}/<type>.fmu."""

import argparse
from pathlib import Path

import solarchimney
from solarchimney_fmu.export.fmu import FMI_VERSIONS
from solarchimney_fmu.models import catalogue


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-o", "--output", type=Path, default=Path("dist/fmu"), metavar="DIR")
    output = parser.parse_args().output
    design = {"chimney": [{"name": kind, "type": kind} for kind in catalogue()]}
    try:
        for fmi in FMI_VERSIONS:
            for path in solarchimney.build(design, output / f"fmi{fmi}", fmi=fmi):
                print(f"Wrote {path}")
    except solarchimney.InputError as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
