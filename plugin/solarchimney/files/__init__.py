"""Users' files and ours: decoding text, delimited tables, and writing without harm."""

import os
from typing import TypeAlias

PathLike: TypeAlias = str | os.PathLike[str]
