"""The IDF objects that make EnergyPlus load, feed and step the FMUs itself.

    sensors -> an EMS program -> EMS output variables -> the FMU's inputs
    the FMU's outputs -> actuated constant schedules -> the zone's objects of `wiring`

The outputs go through actuators because the two direct routes do not work in EnergyPlus 25.2:
`To:Schedule` writes into the building's own schedules, and a second `To:Variable` is fatal.
"""

from solarchimney.energyplus.building.external_files import IMPORT
from solarchimney.energyplus.building.idf import Idf
from solarchimney.energyplus.coupling import ems, interlock, network_wiring, sensing
from solarchimney.energyplus.coupling.ems import ACTUATOR, EMS, Erl, reported
from solarchimney.energyplus.coupling.placed_chimney import PlacedChimney
from solarchimney.energyplus.coupling.wiring import (
    GAINS,
    effect,
    flow_actuator,
    has_mixing,
    name_of,
)
from solarchimney.energyplus.coupling.zone_fmu import Port, ZoneFmu
from solarchimney_fmu.contract.system import Role


def import_objects(zone_fmus: list[ZoneFmu], idf: Idf) -> list[str]:
    objects = []
    if not idf.all("ExternalInterface"):
        objects.append(idf.new("ExternalInterface", "FunctionalMockupUnitImport"))
    for zone_fmu in zone_fmus:
        fmu = {"fmu_file_name": zone_fmu.fmu_file, "fmu_instance_name": "chimney"}
        objects += [f"! The inputs and outputs of {zone_fmu.fmu_file}.\n"]
        if zone_fmu.shaft is None:
            objects.append(
                idf.new(IMPORT, fmu_file_name=zone_fmu.fmu_file, fmu_timeout=0, fmu_loggingon=0)
            )
        for placed in zone_fmu.chimneys:
            objects += _feeding(
                idf, placed, [p for p in zone_fmu.ports(Role.INPUT) if p.placed is placed]
            )
        objects += [
            idf.new(
                f"{IMPORT}:From:Variable",
                output_variable_index_key_name="EMS",
                output_variable_name=name_of(port),
                fmu_variable_name=port.variable.name,
                **fmu,
            )
            for port in zone_fmu.ports(Role.INPUT)
        ]
        for port in zone_fmu.ports(Role.OUTPUT):
            name = name_of(port)
            objects += [
                ems.schedule(idf, name),
                reported(idf, name, "Schedule Value"),
                idf.new(
                    f"{IMPORT}:To:Actuator",
                    name=port.placed.named(f"set_{port.name}"),
                    fmu_variable_name=port.variable.name,
                    initial_value=0,
                    **ems.actuated(name, *ACTUATOR),
                    **fmu,
                ),
            ]
        objects += _acting(idf, zone_fmu)
        if signals := {p.placed.named("sensed_off"): name_of(p) for p in zone_fmu.interlocks}:
            objects += interlock.switching(idf, zone_fmu.switched, signals)
    return objects


def _feeding(idf: Idf, placed: PlacedChimney, ports: list[Port]) -> list[str]:
    sensors, names = sensing.sensors(placed), [name_of(port) for port in ports]
    read = {word: Erl(placed.named(f"sensed_{word}")) for word in sensors}
    read["month"] = Erl("Month")
    known = sensing.formulas(placed, read, lambda cosine: Erl(f"@RadToDeg (@ArcCos {cosine.text})"))
    return [
        *(ems.sensor(idf, read[word].text, *sensors[word]) for word in sensors),
        idf.new(f"{EMS}:GlobalVariable", *names),
        *ems.program(
            idf,
            placed.named("sense"),
            "EndOfZoneTimestepBeforeZoneReporting",
            [f"SET {name_of(port)} = {ems.erl(sensing.value_of(port, known))}" for port in ports],
        ),
        *(
            idf.new(
                f"{EMS}:OutputVariable",
                name=name,
                ems_variable_name=name,
                type_of_data_in_variable="Averaged",
                update_frequency="ZoneTimestep",
            )
            for name in names
        ),
        *(reported(idf, "EMS", name) for name in names),
    ]


def _acting(idf: Idf, zone_fmu: ZoneFmu) -> list[str]:
    placed = zone_fmu.chimneys[0]
    outputs = (
        zone_fmu.outdoor_air.name.removeprefix("group."),
        "supply_heat_flow",
        "supply_moisture_flow",
        "back_heat_flow",
    )
    sensors = {placed.named(f"sensed_{name}"): name_of(zone_fmu.total(name)) for name in outputs}
    mass, warmth, water, through_back = sensors
    pressure, outdoors, humidity, room = (
        placed.named(f"sensed_{word}") for word in ("pressure", "outdoors", "humidity", "room")
    )
    volume, heat, latent, back = (effect(zone_fmu, word) for word in ("volume_flow", *GAINS))
    moving_air = [o for one in zone_fmu.chimneys for o in network_wiring.working(idf, one)] or [
        ems.actuator(idf, volume, *flow_actuator(zone_fmu)),
        # EnergyPlus wants a volume and a latent heat, and turns them back with these same factors.
        *ems.program(
            idf,
            placed.named("ventilate"),
            "BeginTimestepBeforePredictor",
            [f"SET {volume} = (@Abs {mass}) / (@RhoAirFnPbTdbW {pressure} {outdoors} {humidity})"],
        ),
    ]
    if has_mixing(zone_fmu):
        read = {word: Erl(placed.named(f"sensed_{word}")) for word in sensing.sensors(placed)}
        used, mixing = placed.named("sensed_used_air_flow"), effect(zone_fmu, "used_air")
        sensors[used] = name_of(zone_fmu.total("used_air_flow"))
        warmth += f" + {sensing.used_air_heat(Erl(used), read).text}"
        between = " ".join(map(ems.erl, sensing.between_rooms(read)))
        line = f"SET {mixing} = {used} / (@RhoAirFnPbTdbW {pressure} {between})"
        moving_air += [
            ems.actuator(idf, mixing, mixing, *ACTUATOR),
            *ems.program(idf, placed.named("mix"), _before_gains(idf), [line]),
        ]
    return [
        *(ems.sensor(idf, n, key, "Schedule Value") for n, key in sensors.items()),
        *(ems.actuator(idf, name, name, *ACTUATOR) for name in (heat, latent, back)),
        *moving_air,
        *ems.program(
            idf,
            placed.named("supply"),
            _before_gains(idf),
            [
                f"SET {heat} = {warmth}",
                f"SET {latent} = {water} * (@HgAirFnWTdb {humidity} {room})",
                f"SET {back} = {through_back}",
            ],
        ),
    ]


def _before_gains(idf: Idf) -> str:
    """Old versions have no calling point there, so their gains follow one time step later."""
    if idf.version and idf.version < (9, 1):
        return "BeginTimestepBeforePredictor"
    return "BeginZoneTimestepAfterInitHeatBalance"
