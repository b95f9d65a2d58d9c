import functools

import pytest

import solarchimney
from support import design
from variants import VARIANTS

FLAVOURS = {1: {"fmi": 1}, 2: {"fmi": 2}, 3: {"fmi": 3}, "python": {"python": True}}


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """Gives the path of a variant's FMU in one of the flavours."""

    @functools.cache
    def build(flavour, variant="wall"):
        folder = tmp_path_factory.mktemp("fmu")
        return solarchimney.build(design(**VARIANTS[variant]), folder, **FLAVOURS[flavour])[0]

    return build
