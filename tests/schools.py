"""Schools of many classrooms, made of the example's one."""

import copy
import re

from solarchimney.design.document import load
from support import CLASSROOM, CLASSROOM_DESIGN

_OF_A_ROOM = (
    *("Zone", "BuildingSurface:Detailed", "FenestrationSurface:Detailed"),
    *("People", "Lights", "ElectricEquipment", "ZoneInfiltration:DesignFlowRate"),
)
#: m, of the chimneys in turn. The last is too narrow for a class.
WIDTHS = (2.0, 2.2, 1.6, 0.5)


def school(folder, zones, name="Hillside School"):
    """The building, whose rooms are heated and stand apart, and a design for it."""
    text = re.sub("!.*", "", CLASSROOM.read_text("utf-8"))
    objects = [[f.strip() for f in item.split(",")] for item in text.split(";") if item.strip()]
    own = [item for item in objects if item[0] in _OF_A_ROOM]
    made = [item for item in objects if item not in own]
    next(item for item in made if item[0] == "Building")[1] = name
    made.append(["HVACTemplate:Thermostat", "Stat", "", "21", "", "40"])
    (chimney,), chimneys = load(CLASSROOM_DESIGN).content["chimney"], []
    for number, zone in enumerate(zones):
        names = {item[1]: f"{item[1]} {number}" for item in own} | {"Classroom": zone}
        for kind, *fields in own:
            renamed = [names.get(field, field) for field in fields]
            if kind == "BuildingSurface:Detailed":
                renamed[1] = fields[1]
            origin = ["0", str(number % 8 * 25), str(number // 8 * 25), "0"]
            made.append([kind, *renamed, *origin * (kind == "Zone")])
        made.append(["HVACTemplate:Zone:IdealLoadsAirSystem", zone, "Stat"])
        chimneys.append(chimney | {"name": f"c{number}", "zone": zone, "width": WIDTHS[number % 4]})
    (folder / "school.idf").write_text("".join(",".join(item) + ";\n" for item in made), "utf-8")
    return folder / "school.idf", {
        "chimney": chimneys,
        "compliance": {
            "rules": ["cibse_tm52", "ashrae_62_1", "bb101_co2"],
            "occupancy": "classroom",
        },
        "prices": {"electricity": 0.25, "ideal_heating": 0.09, "ideal_cooling": 0.08},
        "emission_factors": {"electricity": 0.2, "ideal_heating": 0.21, "ideal_cooling": 0.07},
    }


def multiplied(summary, names, rules=1):
    """A summary with its rooms over again under these names, and each rule so many times."""
    found, zones = copy.deepcopy(summary), list(summary["zones"])
    found |= {"zones": {}, "chimneys": {}, "compliance": []}
    for number, name in enumerate(names):
        zone = zones[number % len(zones)]
        found["zones"][name] = summary["zones"][zone]
        chimney = next(one for one in summary["chimneys"].values() if one["zone"] == zone)
        found["chimneys"][f"c{number}"] = chimney | {"zone": name}
        for again, verdict in ((n, v) for n in range(rules) for v in summary["compliance"]):
            renamed = {key: f"{again}{verdict[key]}" for key in ("rule", "title") if again}
            found["compliance"] += [verdict | renamed | {"zone": name}] * (verdict["zone"] == zone)
    return found
