"""solarchimney init"""

from pathlib import Path

from solarchimney.design.template import design_text
from solarchimney.errors import InputError
from solarchimney.files import PathLike
from solarchimney.files.writing import write_files


def init(template: str = "wall", output: PathLike | None = None) -> str:
    """Return a commented design file, and write it to the new file `output` if that is given."""
    text = design_text(template)
    if output is not None:
        path = Path(output)
        if path.exists():
            raise InputError(f"{path} exists already. Name a new file, such as chimney.toml.")
        write_files(path.parent, {path.name: text.encode()})
    return text
