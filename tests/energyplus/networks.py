"""Buildings with an AirflowNetwork, for a chimney to join."""

import re

from support import ROOT, classroom, reference_file

HOUSE = ROOT / "energyplus_examples/house/house.idf"
HOUSE_DESIGN = HOUSE.with_name("chimney.toml")
OUTWARD, INWARD = (f"AFN Linkage Node {a} to Node {b} Mass Flow Rate" for a, b in ("12", "21"))
LINK_FLOWS = f"Output:Variable, *, {OUTWARD}, Timestep; Output:Variable, *, {INWARD}, Timestep;"
NO_INFILTRATION = ("ZoneInfiltration:DesignFlowRate", "!")
_OUTPUTS = r"(?mi)^ *Output:(Variable|Meter)[^;]*;"


def edited(text, folder, *replacements, add=""):
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "building.idf").write_text(text + add)
    return folder / "building.idf"


def house(folder, *replacements, add=""):
    return edited(HOUSE.read_text(), folder, *replacements, add=add)


def example(name, folder, *replacements, add=""):
    """One of EnergyPlus's own, without its many outputs."""
    text = re.sub("!.*", "", reference_file(f"buildings/{name}.idf").read_text())
    return edited(re.sub(_OUTPUTS, "", text), folder, *replacements, add=add)


def ducted_house(folder, cycling, add=""):
    always = ("WithDistributionOnlyDuringFanOperation", "WithDistribution")
    path = example("AirflowNetwork_Simple_House", folder, always, add=add)
    if not cycling:
        return path
    ends = "Air Loop Inlet Node, Air Loop Outlet Node"
    branch = f"Branch, Air Loop Main Branch, , AirLoopHVAC:UnitaryHeatCool, Unit, {ends};"
    text = re.sub(r"Branch,\s+Air Loop Main Branch,[^;]*;", branch, path.read_text())
    text = re.sub(r"\n\s*(CoilSystem:Cooling:DX|SetpointManager:\S+),[^;]*;", "", text)
    unit = f"""AirLoopHVAC:UnitaryHeatCool, Unit, HVACAvailSched, {ends}, , 80, 1.18, 1.18, 0,
        LIVING ZONE, Fan:OnOff, Supply Fan 1, BlowThrough, Coil:Heating:Fuel, Main Heating Coil 1,
        Coil:Cooling:DX:SingleSpeed, ACDXCoil 1;"""
    return edited(text, folder, ("Fan:ConstantVolume", "Fan:OnOff"), add=unit)


def classroom_with_vent(folder, area, add=""):
    """Its only opening is a sharp-edged one at the floor, on which no wind presses."""
    network = f"""
    AirflowNetwork:SimulationControl, Net, MultizoneWithoutDistribution, Input, ExternalNode;
    AirflowNetwork:MultiZone:Zone, Classroom;
    FenestrationSurface:Detailed, Vent, Door, Partition, East wall, , , , 1, 4,
      9, 3, 0.04, 9, 3, 0.01, 9, 3.1, 0.01, 9, 3.1, 0.04;
    AirflowNetwork:MultiZone:Surface, Vent, Vent, Calm, 1;
    AirflowNetwork:MultiZone:Surface:EffectiveLeakageArea, Vent, {area}, 0.61, 4, 0.5;
    AirflowNetwork:MultiZone:Surface, East wall, Pinhole, Still, 1;
    AirflowNetwork:MultiZone:Surface:Crack, Pinhole, 1e-7, 0.65;
    AirflowNetwork:MultiZone:ExternalNode, Calm, 0, Calm; Curve:Linear, Calm, 0, 0, 0, 360;
    AirflowNetwork:MultiZone:ExternalNode, Still, 0, Still; Curve:Linear, Still, 0, 0, 0, 360;
    """
    return classroom(folder, NO_INFILTRATION, add=network + add)
