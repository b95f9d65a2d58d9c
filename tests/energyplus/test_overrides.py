"""What would take the chimney's air from the zone is mended or refused, by `attach` as by `run`."""

import numpy as np
import pytest

import solarchimney
from support import (
    ONE_DAY,
    SAN_FRANCISCO,
    classroom,
    command,
    design,
    engine_output,
    eso,
    plain_energyplus,
    run_without_report,
)

VENTILATION = "CLASSROOM:Zone Ventilation Mass Flow Rate"
# With a limit of 0 m/s, this manager shuts all the zone's ventilation objects in any wind.
HYBRID = """ZoneHVAC:EquipmentConnections, Classroom, Units, Inlet, , Air, Return;
    ZoneHVAC:EquipmentList, Units, , ZoneHVAC:IdealLoadsAirSystem, Ideal, 1, 1;
    ZoneHVAC:IdealLoadsAirSystem, Ideal, , Inlet;
    ZoneVentilation:DesignFlowRate, Window, Classroom, Always, Flow/Zone, 0.5;
    Schedule:Constant, One, Any number, 1;
    AvailabilityManager:HybridVentilation, Hybrid, , Classroom, One, No, 0, 20, 30,
    20000, 30000, 15, 30, Always, , , One, Window;
    Output:Variable, *, Zone Ventilation Mass Flow Rate, Timestep;"""
NETWORK = """AirflowNetwork:MultiZone:Zone, Classroom;
    AirflowNetwork:MultiZone:Surface:Crack, Crack, 0.01, 0.65;
    AirflowNetwork:MultiZone:Surface, South wall, Crack, , 1;
    AirflowNetwork:MultiZone:Surface, East wall, Crack, , 1;"""
REFUSED = {
    "network only with the fan": (
        "AirflowNetwork:SimulationControl, N, MultizoneWithDistributionOnlyDuringFanOperation;",
        "Set its control to MultizoneWithDistribution",
    ),
    "moving site": ("Site:VariableLocation, Ship, , , Always;", "a fixed place and north axis"),
    "inverse model": ("HybridModel:Zone, H, Classroom, No, Yes;", "to measurements"),
}


@pytest.mark.parametrize("route", ["run", "cosimulate", "attach"])
def test_a_hybrid_ventilation_manager_shuts_the_window_but_not_the_chimney(tmp_path, route):
    arguments = (classroom(tmp_path, add=HYBRID), design())
    with pytest.warns(solarchimney.SolarChimneyWarning, match="does not shut the chimney"):
        if route == "attach":
            idf = solarchimney.attach(*arguments, tmp_path / "out", period=ONE_DAY).idf
            plain_energyplus(idf)
            reported = eso(idf.parent)
            flow = reported["SOLARCHIMNEY_SOUTH__MASS_FLOW:Schedule Value"]
        else:
            call = getattr(solarchimney, route)
            results = call(*arguments, SAN_FRANCISCO, tmp_path / "out", period=ONE_DAY)
            reported, flow = engine_output(results), results.timeseries["south.mass_flow"]
    assert flow.mean() > 0.05
    np.testing.assert_allclose(reported[VENTILATION], flow.abs(), rtol=0.01, atol=1e-6)


@pytest.mark.parametrize("route", ["run", "attach"])
@pytest.mark.parametrize(("objects", "said"), REFUSED.values(), ids=REFUSED)
def test_a_refusal_names_the_line_and_the_cure(tmp_path, route, objects, said):
    building = classroom(tmp_path, ("Version, 25.2;", f"Version, 25.2;\n{objects}"))
    (tmp_path / "d.toml").write_text(solarchimney.init())
    status, _, error = command(
        route, building, tmp_path / "d.toml", "-w", SAN_FRANCISCO, "-o", tmp_path / "out"
    )
    assert (status, (tmp_path / "out").exists()) == (2, False)
    assert f"{building}, line 6: " in error
    assert said in error


def test_a_network_that_is_switched_off_leaves_the_chimney_its_air(tmp_path):
    off = "AirflowNetwork:SimulationControl, Net, NoMultizoneOrDistribution;"
    results = run_without_report(classroom(tmp_path, add=NETWORK + off), design(), tmp_path)
    assert engine_output(results)[VENTILATION].mean() > 0.05
