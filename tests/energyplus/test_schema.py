"""Our lists of EnergyPlus's classes and fields are complete, by the engine's own schema."""

import json
import re

import pytest

from solarchimney.energyplus.building.external_files import FILE_FIELDS
from solarchimney.energyplus.building.idf import Idf
from solarchimney.energyplus.building.schema import layouts, schema_files
from solarchimney.energyplus.engine.installation import find_engine
from solarchimney.energyplus.runs.zone_sources import IN_ZONE_VARIABLES, sources_of
from solarchimney.files.reading import Text


@pytest.fixture(scope="module")
def schema():
    return json.loads((find_engine().folder / "Energy+.schema.epJSON").read_bytes())["properties"]


def test_every_field_that_names_a_file_is_listed():
    naming = {
        (kind, field)
        for version in schema_files()
        for kind, layout in layouts(version).items()
        for field in layout.fixed + layout.extensible
        if re.search("file_?name$", field)
    }
    assert {(kind.lower(), field) for kind, field in FILE_FIELDS.items()} == naming


def test_every_class_of_zone_equipment_is_counted_or_warned_of(schema, tmp_path):
    (fields,) = schema["ZoneHVAC:EquipmentList"]["patternProperties"].values()
    unit = fields["properties"]["equipment"]["items"]["properties"]
    kinds = unit["zone_equipment_object_type"]["enum"]
    assert set(IN_ZONE_VARIABLES) - set(kinds) == {"AirTerminal:SingleDuct:Uncontrolled"}  # gone

    def is_warned_of(kind, fields=""):
        text = f"""ZoneHVAC:EquipmentConnections, Room, List; {kind}, Unit{fields};
            ZoneHVAC:EquipmentList, List, , {kind}, Unit, 1, 1;"""
        return sources_of(Idf(tmp_path, Text(text, "utf-8", "\n")), "Room", []).uncounted

    assert list(filter(is_warned_of, kinds)) == ["ZoneHVAC:ForcedAir:UserDefined"]
    assert is_warned_of("ZoneHVAC:OfALaterVersion")
    assert is_warned_of("WaterHeater:HeatPump:PumpedCondenser", ", , ZoneAndOutdoorAir")
