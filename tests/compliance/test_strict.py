"""Verdicts on the command line."""

import pytest

from support import CHICAGO, command


@pytest.mark.parametrize(
    ("table", "flags", "status", "said"),
    [
        ("min_ach = 50", [], 0, "fail"),
        ("min_ach = 50", ["--strict"], 3, "fail"),
        ("min_ach = 0.5", ["--strict"], 0, "for the 3 days of the run only"),
        ('rules = ["cibse_tm52"]', ["--strict"], 0, "It needs a building"),
    ],
)
def test_strict_turns_a_failed_rule_into_status_3(tmp_path, table, flags, status, said):
    text = f'[[chimney]]\ntype = "single_channel"\n[room]\ntemperature = 40\n[compliance]\n{table}'
    (tmp_path / "d.toml").write_text(text)
    done = command(
        "simulate",
        tmp_path / "d.toml",
        "-w",
        CHICAGO,
        "-o",
        tmp_path,
        "--period",
        "07-01:07-03",
        *flags,
    )
    assert done.status == status
    assert said in done.out
    assert (tmp_path / "report.html").exists()
