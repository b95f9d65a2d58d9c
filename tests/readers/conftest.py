import pytest

from solarchimney.weather.reader import read_weather
from solarchimney.weather.site import Site


@pytest.fixture
def read(tmp_path):
    """The weather in a text, with the keys of [site]."""

    def from_text(text, columns=None, period=None, **site):
        (tmp_path / "weather.csv").write_text(text, encoding="utf-8")
        return read_weather(tmp_path / "weather.csv", Site(site), period, columns=columns)

    return from_text
