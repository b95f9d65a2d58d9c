"""Text in a code page that is not Western gets a message that names the encoding."""

import warnings

import pytest

import solarchimney
from solarchimney.files.reading import read_text
from support import classroom, command

FOREIGN = {
    "gbk": ("会议室", "GBK"),
    "cp932": ("かいぎしつ", "Shift JIS"),
    "cp949": ("회의실", "EUC-KR"),
    "cp950": ("會議室", "Big5"),
    "cp1251": ("Гостиная", "Windows-1251"),
    "cp1253": ("Αίθουσα", "Windows-1253"),
    "cp1256": ("غرفة", "Windows-1256"),
    "cp1255": ("כיתה", "Windows-1255"),
    "cp874": ("ห้องเรียน", "Windows-874"),
    "cp1250": ("Południe", "Windows-1250"),
    "cp1254": ("Sınıf", "Windows-1254"),  # noqa: RUF001
}
WESTERN = [
    "Habitación año, Salão, Küche Süd, Größe, Œil-de-bœuf, Dégagement, Åre, Ærø, Þórshöfn, Hääyö",
    "20 °C, 5 W/m², 3 m³/h, ±2 µm, ½ open, 5 €, £3, ¿Qué?, © 2020, 1ª planta",
    "“É” \u2013 «été» … à côté, ÉTÉ, ººººººº, ——————",
]


def warnings_on(folder, text, codec):
    (folder / "a.idf").write_bytes(f"! A title\nZone, {text};\n".encode(codec))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        read_text(folder / "a.idf", "building model", 1)
    return [str(warning.message) for warning in caught]


@pytest.mark.parametrize("codec", FOREIGN)
def test_the_warning_has_the_line_the_true_word_and_its_encoding(tmp_path, codec):
    word, name = FOREIGN[codec]
    (warning,) = warnings_on(tmp_path, word, codec)
    assert warning.startswith(f"{tmp_path / 'a.idf'}, line 2: ")
    assert f'"{word}" in {name}' in warning
    assert warning.endswith("Save the building model as UTF-8.")
    assert warnings_on(tmp_path, word, "utf-8") == []


def test_a_name_may_start_with_latin_letters(tmp_path):
    assert '"Zone会议室" in GBK' in warnings_on(tmp_path, "Zone会议室", "gbk")[0]


@pytest.mark.parametrize("text", WESTERN)
def test_western_text_gets_no_warning(tmp_path, text):
    assert warnings_on(tmp_path, text, "cp1252") == []


@pytest.mark.parametrize(
    ("codec", "zone", "name"),
    [
        *((codec, *FOREIGN[codec]) for codec in ("gbk", "cp932", "cp1251")),
        ("cp1250", "Učebna", "Windows-1250"),  # which would pass for a Western word
    ],
)
def test_a_zone_that_is_not_found_for_that_reason_names_the_encoding(tmp_path, codec, zone, name):
    building = classroom(tmp_path, ("Classroom", zone), encoding=codec)
    design = tmp_path / "d.toml"
    design.write_text(solarchimney.init().replace("Classroom", zone), encoding="utf-8")
    status, _, error = command("attach", building, design, "-o", tmp_path / "out")
    assert status == 2
    assert f"The building's encoding is {name}" in error.splitlines()[-1]
    assert error.endswith("Save it as UTF-8.\n")
