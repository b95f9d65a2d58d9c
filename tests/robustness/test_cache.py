import os
import random
import subprocess
import sys

import solarchimney
from support import design

DESIGN = '[[chimney]]\nname = "south"\ntype = "nusselt_ann"\n'


def test_a_cache_that_two_fill_at_once_or_that_is_damaged_gives_the_right_fmu(tmp_path):
    (tmp_path / "d.toml").write_text(DESIGN)
    cache = tmp_path / "cache"

    def building(name):
        words = [sys.executable, "-m", "solarchimney", "build", "d.toml", "-o", name]
        return subprocess.Popen(
            words, cwd=tmp_path, env=os.environ | {"SOLARCHIMNEY_CACHE": str(cache)}
        )

    assert [process.wait() for process in [building("first"), building("second")]] == [0, 0]
    chance, files = random.Random(0), [path for path in cache.rglob("*") if path.is_file()]
    assert len(files) > 10
    for path in files:
        content = path.read_bytes()
        path.write_bytes(chance.choice([b"", content[: len(content) // 2], content[::-1]]))
    assert building("after damage").wait() == 0

    (right,) = solarchimney.build(design(type="nusselt_ann"), tmp_path)
    for name in ("first", "second", "after damage"):
        assert (tmp_path / name / "south.fmu").read_bytes() == right.read_bytes()


def test_a_cache_that_cannot_be_written_only_costs_time(tmp_path, monkeypatch):
    (tmp_path / "a file").touch()
    monkeypatch.setenv("SOLARCHIMNEY_CACHE", str(tmp_path / "a file/cache"))
    with solarchimney.Stepper(design(type="nusselt_ann")) as fmu:
        assert 20 < fmu["nusselt_number"] < 80
