import tomllib

import pytest

import solarchimney
from solarchimney.design.reader import read_design
from solarchimney.design.template import templates
from support import command

CLEAN = '[[chimney]]\nname = "Süd"\ntype = "single_channel"\nlength = 3\ngap = 0.2\n'


def refusal(tmp_path, text):
    (tmp_path / "design.toml").write_text(text, encoding="utf-8")
    status, _, error = command("build", tmp_path / "design.toml", "-o", tmp_path / "out")
    assert status == 2
    assert not (tmp_path / "out").exists()
    return error


@pytest.mark.parametrize("template", templates())
def test_a_template_is_valid_and_its_commented_keys_show_the_defaults(template):
    text = solarchimney.init(template)
    (device,) = read_design(tomllib.loads(text)).devices
    lines = [
        line[2:] if line[:2] == "# " and " = " in line[:40] else line for line in text.split("\n")
    ]
    (spelt_out,) = read_design(tomllib.loads("\n".join(lines))).devices
    assert [part.settings for _, part in spelt_out.model.walk()] == [
        part.settings for _, part in device.model.walk()
    ]
    assert "control" in device.model.parts or "[[device]]" in text


def test_an_accent_may_be_a_character_of_its_own_as_macos_saves_it():
    (device,) = read_design({"chimney": {"type": "tower", "name": "Su\u0308d"}}).devices
    assert device.name == "S\u00fcd"


def test_init_never_replaces_a_file(tmp_path):
    (tmp_path / "mine.toml").write_text("mine")
    assert command("init", "-o", tmp_path / "mine.toml").status == 2
    assert (tmp_path / "mine.toml").read_text() == "mine"


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")),
        CLEAN.replace("\n", "\r\n").encode(),
        CLEAN.replace("\n", "\r").encode(),
        CLEAN.replace("[[chimney]]", "[Chimney]")
        .replace("length", "LENGTH")
        .replace("single", "Single")
        .encode(),
    ],
)
def test_a_design_is_the_same_however_it_is_saved(tmp_path, content):
    (tmp_path / "design.toml").write_bytes(content)
    (device,) = read_design(tmp_path / "design.toml").devices
    assert (device.name, device.model.given) == ("Süd", {"length": 3, "gap": 0.2})


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("widht = 2", 'line 6: "widht" is not a key of single_channel. Did you mean "width"?'),
        ("width = -1", "line 6: width must be from 0.1 to 100 m; it is -1"),
        ("width = nan", "line 6: width must be from"),
        ('width = "2 m"', "line 6: width must be a number"),
        ("width = 1,5", "Write decimals with a point"),
        ("zone = Office", "Put text in quotes"),
        ("length = 4", "Give each key once"),
        ('material = "steal"', 'Did you mean "steel"?'),
        ("irradiance = 500", "irradiance is an input"),
        ("position = [1, 2]", "line 6: position must be x, y and z"),
        ("[chimney.control]\nsetpoint = 3", 'this control has no type. Add type = "cooling"'),
        (
            '[chimney.control]\ntype = "cooling"\ntilt = 3',
            'line 8: "tilt" is not a key of cooling. It is a key of the chimney',
        ),
        ("[rom]\nvolume = 3", 'Did you mean "room"?'),
        ("[room]\nvolume = 0", "line 7: volume must be from 1"),
        (
            "[room]\nheat_loss = 2",
            'line 7: heat_loss acts only in the room model. Add temperature = "model"',
        ),
        (CLEAN.replace("Süd", "SUD"), "too like"),
        (CLEAN.replace("Süd", "../x"), "cannot be a name"),
    ],
)
def test_a_mistake_is_named_with_its_line_and_the_fix(tmp_path, line, said):
    error = refusal(tmp_path, CLEAN + line)
    assert said in error
    assert "design.toml, line" in error


def test_all_mistakes_are_reported_at_once(tmp_path):
    assert refusal(tmp_path, CLEAN + "tilt = 91\nazimut = 1\nglazing = 3").count("design.toml") == 3


def test_a_newer_format_and_an_oversized_file_are_refused(tmp_path):
    assert "Install a newer solarchimney" in refusal(tmp_path, "format_version = 2\n" + CLEAN)
    assert "up to 1 MB" in refusal(tmp_path, CLEAN + "#" * 2**20)
    assert "up to 200" in refusal(tmp_path, CLEAN * 201)


def test_a_missing_file_gets_the_nearest_name(tmp_path):
    (tmp_path / "design.toml").write_text(CLEAN, encoding="utf-8")
    status, _, error = command("build", tmp_path / "desing.toml", "-o", tmp_path)
    assert (status, 'Did you mean "design.toml"?' in error) == (2, True)
