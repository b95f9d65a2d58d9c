import os

import hypothesis
import pytest

hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis.settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def own_cache(pytestconfig):
    """The tests keep their compiled files apart from the user's."""
    os.environ.setdefault("SOLARCHIMNEY_CACHE", str(pytestconfig.rootpath / ".pytest_cache/build"))
